//! A [`Plot`] describes a curve as axes, lines, dots and marks. This file draws one with the plotters crate, on a
//! canvas or as SVG, and converts between its coordinates and pixels.

use super::axis::Axis;
use crate::app::view::{
    canvas::{FONT, Palette, Units, colour},
    slide::Symbol,
    surface::Area,
};
use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use std::ops::Range;

pub(crate) type Point = (f64, f64);

/// A curve in the coordinates of its axes.
pub(crate) struct Plot {
    pub x: Axis,
    pub y: Axis,
    /// The range of `x` with no zoom.
    pub extent: Range<f64>,
    /// A point's y is its distance from a base value of L, plus this. It is that base value, or else 0 if doubles
    /// could not tell the values apart.
    pub offset: f64,
    /// The parts of the curve that are exact.
    pub lines: Vec<Vec<Point>>,
    /// Single solutions, each with whether it is feasible.
    pub dots: Vec<(Point, bool)>,
    /// The parts that are estimated.
    pub estimates: Vec<Vec<Point>>,
    /// Closed outlines within which the curve lies.
    pub margins: Vec<Vec<Point>>,
    /// Ringed points, with their labels. An empty label marks the selected solution.
    pub marks: Vec<(Point, String)>,
}

/// The room above the plotting area, in CSS pixels.
const TOP: f64 = 10.0;
/// The room to its right.
const RIGHT: f64 = 26.0;
/// The room below it, which holds the axis of ranks.
const BOTTOM: f64 = 48.0;
/// The room that a label needs above its point.
const LABEL: f64 = 28.0;

/// The room to its left for the title of the axis of values.
const Y_TITLE: f64 = 36.0;
/// The width of one digit in a label of that axis.
const DIGIT: f64 = 8.6;
/// Each [`Axis`] picks its own ticks, so plotters is allowed more than either can have.
const ANY_NUMBER_OF_TICKS: usize = 99;

impl Plot {
    /// The room to the left of the plotting area.
    fn left_margin(&self) -> f64 {
        let longest_label = self.y.ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        Y_TITLE + DIGIT * longest_label as f64
    }

    /// Where a point is on a canvas of this size, in CSS pixels.
    pub fn pixel(&self, (x, y): Point, (width, height): Point) -> Point {
        let left = self.left_margin();
        (
            left + self.x.fraction(x) * (width - left - RIGHT),
            height - BOTTOM - self.y.fraction(y) * (height - BOTTOM - TOP),
        )
    }

    /// How far across the plot a point lies, from 0 to 1, if it is `pixels` from the left of a canvas this wide.
    pub fn fraction_across(&self, pixels: f64, width: f64) -> f64 {
        ((pixels - self.left_margin()) / (width - self.left_margin() - RIGHT).max(1.0)).clamp(0.0, 1.0)
    }

    /// The x coordinate of a point that is `pixels` from the left of a canvas this wide.
    pub fn x_at(&self, pixels: f64, width: f64) -> f64 {
        self.x.range.start + self.fraction_across(pixels, width) * (self.x.range.end - self.x.range.start)
    }

    /// What each kind of thing in it stands for.
    pub fn legend(&self) -> Vec<(Symbol, &'static str)> {
        let has = |paths: &[Vec<Point>]| paths.iter().any(|path| !path.is_empty());
        let dotted = |feasible: bool| self.dots.iter().any(|dot| dot.1 == feasible);
        let selected = self.marks.iter().any(|(at, label)| label.is_empty() && self.x.range.contains(&at.0));
        let entries = [
            (has(&self.lines), Symbol::Line, "exact"),
            (has(&self.estimates), Symbol::Dashes, "estimated"),
            (has(&self.margins), Symbol::Band, "where the curve lies, with 95% confidence"),
            (dotted(true), Symbol::Dot, if dotted(false) { "feasible" } else { "a solution" }),
            (dotted(false), Symbol::Hollow, "infeasible"),
            (selected, Symbol::Ring, "selected"),
        ];
        entries.into_iter().filter(|entry| entry.0).map(|(_, symbol, label)| (symbol, label)).collect()
    }

    /// Returns `None` if the area is too small, or if the backend fails.
    pub fn draw(&self, root: Area, units: Units, palette: &Palette) -> Option<()> {
        let size = |pixels: f64| units.size(pixels);
        let [paper, ink, muted, line, edge, accent] =
            [&palette.paper, &palette.ink, &palette.muted, &palette.line, &palette.edge, &palette.accent]
                .map(|hex| colour(hex));
        let font = |colour: &RGBColor| (FONT, 14.0 * units.type_ratio).into_font().color(colour);
        root.fill(&paper).ok()?;
        let (width, height) = root.dim_in_pixel();
        let has_room = width > size(self.left_margin() + RIGHT + 20.0) && height > size(TOP + BOTTOM + 20.0);
        if !has_room {
            return None;
        }
        let mut chart = ChartBuilder::on(&root)
            .margin_left(size(3.0))
            .margin_top(size(TOP))
            .margin_right(size(RIGHT))
            .x_label_area_size(size(BOTTOM))
            .y_label_area_size(size(self.left_margin() - 3.0))
            .build_cartesian_2d(self.x.clone(), self.y.clone())
            .ok()?;
        chart
            .configure_mesh()
            .x_labels(ANY_NUMBER_OF_TICKS)
            .y_labels(ANY_NUMBER_OF_TICKS)
            .max_light_lines(0)
            .light_line_style(TRANSPARENT)
            .bold_line_style(line.mix(0.7).stroke_width(size(1.0)))
            .axis_style(edge.stroke_width(size(1.0)))
            .set_all_tick_mark_size(size(4.0))
            .label_style(font(&muted))
            .axis_desc_style(font(&ink))
            .x_desc(&self.x.title)
            .y_desc(&self.y.title)
            .draw()
            .ok()?;

        let area = chart.plotting_area();
        let stroke = accent.stroke_width(size(2.0));
        // The chart gives pixels of the whole backend, of which `root` may be only a part.
        let (left, top) = root.get_base_pixel();
        let pixel = |point: &Point| {
            let (x, y) = area.map_coordinate(point);
            (x - left, y - top)
        };
        for outline in &self.margins {
            area.draw(&Polygon::new(outline.clone(), accent.mix(0.25))).ok()?;
        }
        let pixels = |points: &[Point]| points.iter().map(pixel).collect::<Vec<_>>();
        let dashed = self.estimates.iter().flat_map(|line| dashes(&pixels(line), 7.0 * units.ratio));
        for path in self.lines.iter().map(|line| pixels(line)).chain(dashed) {
            root.draw(&PathElement::new(path, stroke)).ok()?;
        }
        let circle =
            |at: Point, radius: f64, style: ShapeStyle| root.draw(&Circle::new(pixel(&at), size(radius), style)).ok();
        for &(at, feasible) in &self.dots {
            circle(at, 4.0, if feasible { accent.filled() } else { paper.filled() })?;
            circle(at, 4.0, if feasible { accent } else { edge }.stroke_width(size(1.0)))?;
        }
        for (at, label) in self.marks.iter().filter(|(at, _)| self.x.range.contains(&at.0)) {
            circle(*at, 8.0, ink.stroke_width(size(2.0)))?;
            // The curve runs from corner to corner, so a label fits on the side that it turns away from.
            let (x, y) = pixel(at);
            let right = self.x.fraction(at.0) < 0.5;
            let rising = self.lines.iter().flatten().next().is_none_or(|first| self.y.fraction(first.1) < 0.5);
            let below = (right == rising && self.y.fraction(at.1) > 0.1) || y < size(LABEL) as i32;
            let anchor =
                Pos::new(if right { HPos::Left } else { HPos::Right }, if below { VPos::Top } else { VPos::Bottom });
            let offset = |forwards: bool| if forwards { 1 } else { -1 } * size(9.0) as i32;
            root.draw_text(label, &font(&ink).pos(anchor), (x + offset(right), y + offset(below))).ok()?;
        }
        root.present().ok()
    }
}

/// The path with a point added wherever it crosses an edge of `range`, so that it keeps its shape within.
pub(super) fn with_edge_crossings(path: &[Point], range: &Range<f64>) -> Vec<Point> {
    let mut points: Vec<_> = path.first().copied().into_iter().collect();
    for pair in path.windows(2) {
        let from = pair[0];
        let to = pair[1];
        for edge in if from.0 < to.0 { [range.start, range.end] } else { [range.end, range.start] } {
            if (from.0 < edge) != (to.0 < edge) {
                points.push((edge, from.1 + (to.1 - from.1) * ((edge - from.0) / (to.0 - from.0))));
            }
        }
        points.push(to);
    }
    points
}

/// Splits a path into straight dashes. One starts every `2 * length` pixels, and covers 60% of that distance.
fn dashes(path: &[(i32, i32)], length: f64) -> Vec<Vec<(i32, i32)>> {
    let mut dashes = vec![Vec::new()];
    let mut travelled = 0.0;
    for pair in path.windows(2) {
        let across = f64::from(pair[1].0 - pair[0].0);
        let down = f64::from(pair[1].1 - pair[0].1);
        let steps = across.hypot(down).ceil();
        for fraction in (0..steps as u32).map(|step| f64::from(step) / steps) {
            travelled += across.hypot(down) / steps;
            let point = (pair[0].0 + (fraction * across).round() as i32, pair[0].1 + (fraction * down).round() as i32);
            let index = (travelled / length / 2.0) as usize;
            dashes.resize(index + 1, Vec::new());
            if travelled / length % 2.0 < 1.2 {
                dashes[index].truncate(1);
                dashes[index].push(point);
            }
        }
    }
    dashes
}
