//! The picture in the tab "Step by step", in which each vertex is a permutation.
//!
//! It is the whole polytope for permutations of up to four elements, and otherwise the graph that has been explored so
//! far. This file turns it, projects it onto the canvas, and finds the vertex under the pointer. `pen` does the
//! painting.

use super::pen::Pen;
use crate::{
    app::{
        dom::{el, key},
        text::format::grouped,
        view::{
            canvas::{Palette, Units, sharp},
            slide::{self, Slide, Symbol},
            surface,
        },
    },
    lesson::{
        frame::Frame,
        geometry::{Point, Turn},
        node::{Node, Status},
    },
};
use std::f64::consts::TAU;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

pub(crate) struct Polytope {
    /// In radians.
    spin: f64,
    tip: f64,
    /// Whether what was drawn has three dimensions.
    solid: bool,
    pub dragged_from: Option<(f64, f64)>,
    /// The pixels that the pointer has gone since it went down.
    travelled: f64,
    /// Where each vertex was drawn, in CSS pixels, and how near it is, from −1 to 1; and its key.
    drawn: Vec<(Point, String)>,
}

impl Default for Polytope {
    fn default() -> Self {
        Self { spin: 0.0, tip: Turn::TIP, solid: false, dragged_from: None, travelled: 0.0, drawn: Vec::new() }
    }
}

/// The pixels of a drag that turn the solid by a radian.
const DRAG: f64 = 120.0;
/// The radians that a key turns it by.
const NUDGE: f64 = 0.15;
/// How near a vertex the pointer must be, in CSS pixels.
const REACH: f64 = 18.0;
/// The least distance between the vertices of a graph, where there is room.
const APART: f64 = 19.0;

impl Polytope {
    fn turn(&mut self, across: f64, down: f64) {
        self.spin += across;
        self.tip = (self.tip + down).clamp(-TAU / 4.0, TAU / 4.0);
    }

    pub fn grab(&mut self, at: (f64, f64)) {
        self.dragged_from = Some(at);
        self.travelled = 0.0;
    }

    /// Whether the last press was a drag, and not a click.
    pub fn was_turned(&self) -> bool {
        self.travelled > REACH / 2.0
    }

    /// Follows the pointer, and says whether it is dragging.
    pub fn drag(&mut self, (x, y): (f64, f64)) -> bool {
        let Some((from_x, from_y)) = self.dragged_from else { return false };
        self.dragged_from = Some((x, y));
        self.travelled += (x - from_x).hypot(y - from_y);
        self.turn((x - from_x) / DRAG, (y - from_y) / DRAG);
        true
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
        let element = el("polytope");
        let picture = &frame.picture;
        let solid = picture.dimension == Some(3);
        let counts = format!("{}: {} vertices, {} edges.", picture.name, picture.nodes.len(), picture.edges.len());
        let counts = counts.replace(": 1 vertices", ": 1 vertex").replace(", 1 edges", ", 1 edge");
        el("shape").text(&format!("{counts}{}", if solid { " Drag to turn." } else { "" }));
        let keys = if solid { " The arrow keys turn it." } else { "" };
        let slope = if picture.sloped { " L grows upwards." } else { "" };
        element
            .class("solid", solid)
            .attribute("aria-label", &format!("{counts}{slope} The lists give the state of each vertex.{keys}"));

        let (canvas, ratio) = sharp(&element);
        let (width, height) = element.size();
        let pen =
            Pen { context: canvas.get_context("2d").ok()??.unchecked_into(), palette: &Palette::of(&element), width };
        pen.context.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0).ok()?;
        pen.context.clear_rect(0.0, 0.0, width, height);
        let linked = picture.nodes.iter().position(|(node, _)| highlighted == Some(&node.key));
        let drawn = self.paint(&pen, frame, height, linked);
        el("vertex-readout").show(false);
        if let Some(index) = linked {
            el("vertex-readout").point_out(
                (drawn[index][0], drawn[index][1]),
                (width, height),
                &describe(&picture.nodes[index].0),
            );
        }
        self.solid = solid;
        self.drawn = drawn.into_iter().zip(picture.nodes.iter().map(|(node, _)| node.key.clone())).collect();
        Some(())
    }

    /// Returns the places of the vertices.
    fn paint(&self, pen: &Pen, frame: &Frame, height: f64, linked: Option<usize>) -> Vec<Point> {
        let picture = &frame.picture;
        let width = pen.width;
        let turn = if picture.dimension == Some(3) { Turn::new(self.spin, self.tip) } else { Turn::new(0.0, 0.0) };
        let reach = (width / 2.0 - 44.0, height / 2.0 - 28.0);
        let reach = if picture.dimension.is_some() { (reach.0.min(reach.1), reach.0.min(reach.1)) } else { reach };
        // A graph fills its corners, so it starts below the label of the arrow.
        let middle = height / 2.0 + if picture.dimension.is_some() { 0.0 } else { 10.0 };
        let project = |[x, y, z]: Point| [width / 2.0 + 10.0 + x * reach.0, middle - y * reach.1, z];
        let mut drawn: Vec<Point> = picture.nodes.iter().map(|(_, point)| project(turn.apply(*point))).collect();
        if picture.dimension.is_none() {
            part(&mut drawn, width);
        }
        pen.scene(frame, &drawn, linked);
        if picture.sloped {
            pen.arrow(turn.apply([0.0, 1.0, 0.0])[1]);
        }
        drawn
    }

    pub fn png(&self, frame: &Frame, slide: &Slide) -> Option<HtmlCanvasElement> {
        let canvas = slide::blank();
        let ratio = slide::SHARPNESS;
        let nodes = &frame.picture.nodes;
        let current = format!("result {}, the current one", grouped(frame.step));
        let mut legend = vec![(Symbol::Dot, &current[..]), (Symbol::InkDot, "result"), (Symbol::Diamond, "candidate")];
        legend
            .extend(nodes.iter().any(|(node, _)| node.status == Status::Unseen).then_some((Symbol::Hollow, "unseen")));
        legend.extend(nodes.iter().any(|(node, _)| node.breaks.is_some()).then_some((Symbol::Cross, "infeasible")));
        slide.draw(&surface::on_canvas(canvas.clone())?, Units::canvas(ratio), &legend)?;
        let context = canvas.get_context("2d").ok()??.unchecked_into();
        let pen = Pen { context, palette: &slide.palette, width: slide::INNER.0 - 40.0 };
        pen.context.set_transform(ratio, 0.0, 0.0, ratio, 20.0 * ratio, slide::HEAD * ratio).ok()?;
        self.paint(&pen, frame, slide::INNER.1, None);
        Some(canvas)
    }
}

/// Moves each vertex sideways, to the nearest place that is clear of those before it, or else to the clearest.
fn part(points: &mut [Point], width: f64) {
    for index in 1..points.len() {
        let [x, y, _] = points[index];
        let room =
            |x: f64| points[..index].iter().map(|other| (other[0] - x).hypot(other[1] - y)).fold(APART, f64::min);
        let places =
            (1..width as u32 / 2).map(|turn| x + 4.0 * f64::from(turn / 2) * if turn % 2 == 0 { 1.0 } else { -1.0 });
        let mut best = (room(x), x);
        for place in places.filter(|place| (48.0..width - 14.0).contains(place)) {
            if best.0 >= APART {
                break;
            }
            if room(place) > best.0 {
                best = (room(place), place);
            }
        }
        points[index][0] = best.1;
    }
}

fn describe(node: &Node) -> String {
    let status = match node.status {
        Status::Result(rank) => format!("result {}", grouped(rank)),
        Status::Candidate => "candidate".into(),
        Status::Unseen => "unseen".into(),
    };
    let breaks = if node.breaks.is_some() { ", infeasible" } else { "" };
    format!("{}\nL = {}, {status}{breaks}", node.named, node.value)
}
