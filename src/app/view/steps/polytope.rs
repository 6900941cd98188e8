//! The polytope or the explored graph on its canvas: turning it, and pointing at its vertices.

use super::pen::Pen;
use crate::{
    app::{
        dom::{el, key},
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
    /// Whether what was drawn has three dimensions.
    solid: bool,
    pub dragged_from: Option<(f64, f64)>,
    /// Where each vertex was drawn, in CSS pixels, and how near it is, from −1 to 1; and its key.
    drawn: Vec<(Point, String)>,
}

impl Default for Polytope {
    fn default() -> Self {
        Self { spin: 0.0, tip: Turn::TIP, solid: false, dragged_from: None, drawn: Vec::new() }
    }
}

/// The pixels of a drag that turn the solid by a radian, and the radians that a key turns it by.
const DRAG: f64 = 120.0;
const NUDGE: f64 = 0.15;
/// How near a vertex the pointer must be, in CSS pixels.
const REACH: f64 = 18.0;

impl Polytope {
    fn turn(&mut self, across: f64, down: f64) {
        (self.spin, self.tip) = (self.spin + across, (self.tip + down).clamp(-TAU / 4.0, TAU / 4.0));
    }

    /// Follows the pointer, and says whether it is dragging.
    pub fn drag(&mut self, (x, y): (f64, f64)) -> bool {
        let from = self.dragged_from.as_mut().map(|from| std::mem::replace(from, (x, y)));
        from.map(|from| self.turn((x - from.0) / DRAG, (y - from.1) / DRAG)).is_some()
    }

    pub fn press(&mut self, event: &web_sys::Event) {
        let (across, down) = match key(event).as_str() {
            _ if !self.solid => return,
            "ArrowLeft" => (-NUDGE, 0.0),
            "ArrowRight" => (NUDGE, 0.0),
            "ArrowUp" => (0.0, -NUDGE),
            "ArrowDown" => (0.0, NUDGE),
            _ => return,
        };
        event.prevent_default();
        self.turn(across, down);
    }

    /// The key of the vertex at a point.
    pub fn vertex_at(&self, (x, y): (f64, f64)) -> Option<String> {
        let distances = self.drawn.iter().map(|(at, key)| ((at[0] - x).hypot(at[1] - y) - at[2], key));
        let (distance, key) = distances.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance < REACH).then(|| key.clone())
    }

    pub fn draw(&mut self, frame: &Frame, highlighted: Option<&String>) -> Option<()> {
        let (element, picture) = (el("polytope"), &frame.picture);
        let solid = picture.dimension == Some(3);
        let counts = format!("{}: {} vertices, {} edges.", picture.name, picture.nodes.len(), picture.edges.len());
        let counts = counts.replace(": 1 vertices", ": 1 vertex").replace(", 1 edges", ", 1 edge");
        el("shape").text(&format!("{counts}{}", if solid { " Drag to turn." } else { "" }));
        let keys = if solid { " The arrow keys turn it." } else { "" };
        element.class("solid", solid).attribute(
            "aria-label",
            &format!("{counts} L grows upwards. The lists give the state of each vertex.{keys}"),
        );

        let ((canvas, ratio), (width, height)) = (sharp(&element), element.size());
        let pen = Pen { context: canvas.get_context("2d").ok()??.unchecked_into(), palette: Palette::now(), width };
        pen.context.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0).ok()?;
        pen.context.clear_rect(0.0, 0.0, width, height);
        let turn = if solid { Turn::new(self.spin, self.tip) } else { Turn::new(0.0, 0.0) };
        let reach = (width / 2.0 - 44.0, height / 2.0 - 34.0);
        let reach = if picture.dimension.is_some() { (reach.0.min(reach.1), reach.0.min(reach.1)) } else { reach };
        let project = |[x, y, z]: Point| [width / 2.0 + 10.0 + x * reach.0, height / 2.0 - y * reach.1, z];
        let drawn: Vec<Point> = picture.nodes.iter().map(|(_, point)| project(turn.apply(*point))).collect();

        let linked = picture.nodes.iter().position(|(node, _)| highlighted == Some(&node.key));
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
        (self.solid, self.drawn) =
            (solid, drawn.into_iter().zip(picture.nodes.iter().map(|(node, _)| node.key.clone())).collect());
        Some(())
    }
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
