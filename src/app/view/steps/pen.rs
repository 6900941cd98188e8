//! Paints the picture of the tab "Step by step" on a canvas: its edges, its vertices and their labels.
//!
//! `polytope` has already projected each vertex to a point, which is x and y in CSS pixels and a depth. Distant parts
//! are drawn fainter, and each label goes where it covers the least.

use crate::{
    app::{
        text::format::grouped,
        view::canvas::{FONT, Palette},
    },
    lesson::{
        frame::Frame,
        geometry::Point,
        node::{Node, Status},
    },
};
use std::f64::consts::TAU;
use web_sys::CanvasRenderingContext2d;

pub(super) struct Pen<'a> {
    pub context: CanvasRenderingContext2d,
    pub palette: &'a Palette,
    /// In CSS pixels.
    pub width: f64,
}

/// How far across the arrow stands.
const ARROW: f64 = 22.0;

impl Pen<'_> {
    pub fn scene(&self, frame: &Frame, drawn: &[Point], linked: Option<usize>) {
        let picture = &frame.picture;
        let palette = &self.palette;
        let node = |index: usize| &picture.nodes[index].0;
        let current = |index: usize| node(index).status == Status::Result(frame.step);
        let nearness = |depth: f64| (0.9 + 1.3 * depth).clamp(0.3, 1.0);
        for &(from, to) in &picture.edges {
            let walked = [from, to].iter().any(|&end| matches!(node(end).status, Status::Result(_)));
            let depth = drawn[from][2].midpoint(drawn[to][2]);
            let taken = current(from) || current(to);
            let colour = if taken {
                &palette.accent
            } else if walked {
                &palette.ink
            } else {
                &palette.muted
            };
            let width = if taken { 3.0 } else { 1.5 + 0.9 * depth };
            let opacity = if taken {
                nearness(depth).max(0.7)
            } else if picture.dimension.is_none() {
                0.25
            } else {
                nearness(depth)
            };
            self.context.set_global_alpha(opacity);
            self.path(&[(drawn[from][0], drawn[from][1]), (drawn[to][0], drawn[to][1])]);
            self.stroke(colour, width);
        }
        for (index, at) in drawn.iter().enumerate() {
            self.context.set_global_alpha(if current(index) { 1.0 } else { nearness(at[2]).max(0.55) });
            self.vertex(node(index), *at, current(index), linked == Some(index));
        }
        self.context.set_global_alpha(1.0);
        self.labels(frame, drawn, linked);
    }

    /// Labels go where they cover no vertex and no other label, the most telling ones first.
    fn labels(&self, frame: &Frame, drawn: &[Point], linked: Option<usize>) {
        let picture = &frame.picture;
        let palette = &self.palette;
        let node = |index: usize| &picture.nodes[index].0;
        let current = |index: usize| node(index).status == Status::Result(frame.step);
        let mut taken: Vec<[f64; 4]> = drawn.iter().map(|at| [at[0], at[1], 6.0, 6.0]).collect();
        taken.extend(picture.sloped.then_some([ARROW + 8.0, 16.0, 34.0, 8.0]));
        let middle = drawn.iter().map(|at| at[0]).sum::<f64>() / drawn.len() as f64;
        let turn_of = |index: usize| match node(index).status {
            _ if current(index) => 0,
            Status::Candidate => 1,
            Status::Result(_) => 2,
            Status::Unseen => 3,
        };
        for (index, at) in
            (0..4).flat_map(|turn| drawn.iter().enumerate().filter(move |(index, _)| turn_of(*index) == turn))
        {
            let text = match node(index).status {
                _ if picture.dimension.is_some() => compact(&node(index).label),
                Status::Result(rank) => grouped(rank),
                _ => continue,
            };
            let text = if frame.optimum.is_some_and(|rank| node(index).status == Status::Result(rank)) {
                text + "★"
            } else {
                text
            };
            self.font(current(index) || linked == Some(index));
            let half = self.context.measure_text(&text).map_or(20.0, |metrics| metrics.width() / 2.0);
            let side = half + if current(index) { 16.0 } else { 11.0 };
            let up = if current(index) { 22.0 } else { 17.0 };
            let outwards = if at[0] < middle { -side } else { side };
            let spots = [(outwards, 0.0), (0.0, -up), (0.0, up), (-outwards, 0.0), (outwards, -12.0), (outwards, 12.0)];
            let overlap = |spot: &[f64; 4]| -> f64 {
                let along = |other: &[f64; 4], axis: usize| {
                    (spot[axis + 2] + other[axis + 2] - (spot[axis] - other[axis]).abs()).max(0.0)
                };
                taken.iter().map(|other| along(other, 0) * along(other, 1)).sum()
            };
            let spots = spots.into_iter().map(|(x, y)| [at[0] + x, at[1] + y, half + 1.0, 8.0]);
            let spots = spots.filter(|spot| (half + 2.0..self.width - half).contains(&spot[0]));
            // A candidate may be the answer to a question, so it gets its label even where there is no free place.
            let is_needed = picture.dimension.is_some() && turn_of(index) <= 1;
            if let Some(spot) =
                spots.min_by(|a, b| overlap(a).total_cmp(&overlap(b))).filter(|spot| is_needed || overlap(spot) == 0.0)
            {
                let far = at[2] < -0.15 || node(index).status == Status::Unseen;
                let colour = if current(index) {
                    &palette.accent
                } else if far {
                    &palette.muted
                } else {
                    &palette.ink
                };
                self.write(&text, spot[0], spot[1], colour);
                // Two labels side by side need a space, or they read as one number.
                taken.push([spot[0], spot[1], half + 7.0, spot[3]]);
            }
        }
    }

    fn vertex(&self, node: &Node, [x, y, _]: Point, current: bool, linked: bool) {
        let palette = &self.palette;
        let (fill, stroke, radius) = match node.status {
            _ if current => (&palette.accent, &palette.accent, 6.0),
            Status::Result(_) => (&palette.ink, &palette.ink, 5.0),
            Status::Candidate => (&palette.paper, &palette.accent, 7.5),
            Status::Unseen => (&palette.paper, &palette.edge, 3.5),
        };
        match node.status {
            Status::Candidate => {
                self.path(&[(x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius), (x - radius, y)])
            }
            _ => self.circle(x, y, radius),
        }
        self.context.set_fill_style_str(fill);
        self.context.fill();
        self.stroke(stroke, 2.0);
        for (_, radius, colour) in
            [(current, 11.0, &palette.accent), (linked, 15.0, &palette.ink)].into_iter().filter(|ring| ring.0)
        {
            self.circle(x, y, radius);
            self.stroke(colour, 2.0);
        }
        for slant in [8.5, -8.5].into_iter().filter(|_| node.breaks.is_some()) {
            self.path(&[(x - 8.5, y - slant), (x + 8.5, y + slant)]);
            self.stroke(&palette.warn, 2.0);
        }
    }

    /// The direction in which L grows. Only the fraction `seen` of the arrow's length is left after the tilt.
    pub fn arrow(&self, seen: f64) {
        let x = ARROW;
        let foot = 110.0;
        let tip = foot - 12.0 - 66.0 * seen;
        self.path(&[(x, foot), (x, tip), (x - 6.0, tip + 9.0), (x, tip), (x + 6.0, tip + 9.0)]);
        self.stroke(&self.palette.ink, 2.0);
        self.font(true);
        self.write("L grows", x + 8.0, 16.0, &self.palette.ink);
    }

    fn path(&self, points: &[(f64, f64)]) {
        self.context.begin_path();
        for &(x, y) in points {
            self.context.line_to(x, y);
        }
    }

    fn circle(&self, x: f64, y: f64, radius: f64) {
        self.context.begin_path();
        let _ = self.context.arc(x, y, radius, 0.0, TAU);
    }

    fn stroke(&self, colour: &str, width: f64) {
        self.context.set_stroke_style_str(colour);
        self.context.set_line_width(width);
        self.context.set_line_join("round");
        self.context.stroke();
    }

    fn font(&self, bold: bool) {
        self.context.set_font(&format!("{} 15px {FONT}", if bold { 700 } else { 500 }));
        self.context.set_text_align("center");
        self.context.set_text_baseline("middle");
    }

    /// Writes with a halo, which keeps the edges behind from crossing the letters.
    fn write(&self, text: &str, x: f64, y: f64, colour: &str) {
        self.context.set_stroke_style_str(&self.palette.paper);
        self.context.set_line_width(4.0);
        self.context.set_fill_style_str(colour);
        let _ = self.context.stroke_text(text, x, y).and(self.context.fill_text(text, x, y));
    }
}

/// `(2, 1, 3)` as `213`, or with spaces if an element is longer than a digit.
fn compact(label: &str) -> String {
    let elements: Vec<_> = label.trim_matches(['(', ')']).split(", ").collect();
    elements.join(if elements.iter().all(|element| element.len() == 1) { "" } else { " " })
}
