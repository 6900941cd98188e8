//! The polytope or the explored graph on its canvas: turning it, and pointing at its vertices.

use super::{Steps, pen::Pen};
use crate::{
    app::{
        App,
        dom::{capture, el, key, pointer},
        view::canvas::{Palette, sharp},
    },
    lesson::{
        frame::Frame,
        geometry::{Point, Turn},
        node::{Node, Status},
    },
    text::format::grouped,
};
use std::f64::consts::TAU;
use wasm_bindgen::JsCast;

pub(crate) struct Polytope {
    /// In radians.
    spin: f64,
    tip: f64,
    dragged_from: Option<(f64, f64)>,
    /// Where each vertex was drawn, in CSS pixels, and how near it is, from −1 to 1.
    drawn: Vec<Point>,
}

impl Default for Polytope {
    fn default() -> Self {
        Self { spin: 0.0, tip: Turn::TIP, dragged_from: None, drawn: Vec::new() }
    }
}

impl Polytope {
    fn turn(&mut self, across: f64, down: f64) {
        (self.spin, self.tip) = (self.spin + across, (self.tip + down).clamp(-TAU / 4.0, TAU / 4.0));
    }
}

pub(crate) fn wire() {
    el("polytope")
        .on("pointerdown", |app, event| {
            capture(&el("polytope"), event);
            (app.steps.polytope.dragged_from, app.steps.selected) =
                (Some(pointer(event)), vertex_at(app, pointer(event)));
        })
        .on("pointermove", |app, event| {
            let (x, y) = pointer(event);
            match app.steps.polytope.dragged_from.as_mut().map(|from| std::mem::replace(from, (x, y))) {
                Some(from) => app.steps.polytope.turn((x - from.0) / 120.0, (y - from.1) / 120.0),
                None => app.steps.hovered = vertex_at(app, (x, y)),
            }
        })
        .on("lostpointercapture", |app, _| app.steps.polytope.dragged_from = None)
        .on("pointerleave", |app, _| app.steps.hovered = None)
        .on("keydown", |app, event| {
            let (across, down) = match key(event).as_str() {
                _ if app.stored.frame.as_ref().is_none_or(|frame| frame.picture.dimension != Some(3)) => return,
                "ArrowLeft" => (-0.15, 0.0),
                "ArrowRight" => (0.15, 0.0),
                "ArrowUp" => (0.0, -0.15),
                "ArrowDown" => (0.0, 0.15),
                _ => return,
            };
            event.prevent_default();
            app.steps.polytope.turn(across, down);
        });
}

fn vertex_at(app: &App, (x, y): (f64, f64)) -> Option<String> {
    let distances = app.steps.polytope.drawn.iter().map(|at| (at[0] - x).hypot(at[1] - y) - at[2]);
    let nearest = distances.zip(&app.steps.listed.as_ref()?.picture.nodes).min_by(|a, b| a.0.total_cmp(&b.0))?;
    (nearest.0 < 18.0).then(|| nearest.1.0.key.clone())
}

pub(crate) fn draw(steps: &mut Steps, frame: &Frame) -> Option<()> {
    let (element, picture) = (el("polytope"), &frame.picture);
    let solid = picture.dimension == Some(3);
    let counts = format!("{}: {} vertices, {} edges.", picture.name, picture.nodes.len(), picture.edges.len());
    let counts = counts.replace(": 1 vertices", ": 1 vertex").replace(", 1 edges", ", 1 edge");
    el("shape").text(&format!("{counts}{}", if solid { " Drag to turn." } else { "" }));
    let keys = if solid { " The arrow keys turn it." } else { "" };
    element
        .class("solid", solid)
        .attribute("aria-label", &format!("{counts} L grows upwards. The lists give the state of each vertex.{keys}"));

    let ((canvas, ratio), (width, height)) = (sharp(&element), element.size());
    let pen = Pen { context: canvas.get_context("2d").ok()??.unchecked_into(), palette: Palette::now(), width };
    pen.context.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0).ok()?;
    pen.context.clear_rect(0.0, 0.0, width, height);
    let turn = if solid { Turn::new(steps.polytope.spin, steps.polytope.tip) } else { Turn::new(0.0, 0.0) };
    let reach = (width / 2.0 - 44.0, height / 2.0 - 34.0);
    let reach = if picture.dimension.is_some() { (reach.0.min(reach.1), reach.0.min(reach.1)) } else { reach };
    let project = |[x, y, z]: Point| [width / 2.0 + 10.0 + x * reach.0, height / 2.0 - y * reach.1, z];
    let drawn: Vec<Point> = picture.nodes.iter().map(|(_, point)| project(turn.apply(*point))).collect();

    let linked = picture.nodes.iter().position(|(node, _)| steps.linked() == Some(&node.key));
    pen.scene(frame, &drawn, linked);
    if picture.sloped {
        pen.arrow(turn.apply([0.0, 1.0, 0.0])[1]);
    }
    el("vertex-readout").show(false);
    if let Some(index) = linked {
        el("vertex-readout").point_out(
            (drawn[index][0], drawn[index][1]),
            (width, height),
            &describe(&picture.nodes[index].0),
        );
    }
    steps.polytope.drawn = drawn;
    Some(())
}

fn describe(node: &Node) -> String {
    let status = match node.status {
        Status::Result(rank) => format!("result {}", grouped(rank)),
        Status::Candidate => "candidate".into(),
        Status::Unseen => "unseen".into(),
    };
    let breaks = node.breaks.map(|line| format!(", breaks line {line}")).unwrap_or_default();
    format!("{}\nL = {}, {status}{breaks}", node.named, node.value)
}
