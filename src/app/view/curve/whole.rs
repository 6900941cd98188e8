//! Makes the [`Plot`] of value against rank over all ranks, far beyond the solutions that can be listed.
//!
//! A worker supplies an [`Overview`]: some points of the curve, with their ranks as logarithms to base 10. A stretch
//! that was counted exactly becomes a solid line, an estimated one a dashed line with a shaded margin, and an unknown
//! one a shaded box.

use super::{
    axis::padded,
    plot::{Plot, Point, with_edge_crossings},
    series::{Heights, View},
};
use crate::{
    app::state::run::Run,
    number::log10,
    shares::size::Size,
    survey::overview::{Mark, Overview, Stretch},
};
use num_bigint::BigInt;
use std::f64::consts::LN_10;

/// Where the logarithm of a rank lies across the curve of all ranks.
pub(super) struct Spread {
    log: bool,
    /// The logarithm of the last rank.
    last: f64,
}

impl Spread {
    pub fn new(overview: &Overview, log: bool) -> Self {
        Self { log, last: overview.marks.last().map_or(0.0, |mark| mark.rank) }
    }

    /// Past the range of doubles, a rank is drawn as a percentage of the last.
    fn in_percent(&self) -> bool {
        !self.log && self.last > 300.0
    }

    pub fn x_at(&self, rank: f64) -> f64 {
        if self.log {
            rank
        } else if self.in_percent() {
            10f64.powf(rank - self.last + 2.0)
        } else {
            10f64.powf(rank)
        }
    }
}

/// The curve of all ranks, with a mark where the table is.
pub(super) fn all(run: &Run, overview: &Overview, view: &View) -> Plot {
    let spread = Spread::new(overview, view.log);
    let overview = &overview.marks;
    let extent = padded(spread.x_at(0.0), spread.x_at(spread.last), 0.02);
    let range = view.range(&extent);
    let placed =
        |mark: &Mark, side: f64| (spread.x_at((mark.rank + side * mark.margin).clamp(0.0, spread.last)), mark.rise);
    let path = |marks: &[Mark], side: f64| -> Vec<Point> { marks.iter().map(|mark| placed(mark, side)).collect() };
    let inside = |point: &Point| (range.start..=range.end).contains(&point.0);

    let mut lines = Vec::new();
    let mut estimates = Vec::new();
    let mut margins = Vec::new();
    let mut start = 0;
    for part in overview[1..].chunk_by(|a, b| a.stretch == b.stretch && a.stretch != Stretch::Unknown) {
        let marks = &overview[start..=start + part.len()];
        start += part.len();
        let line = with_edge_crossings(&path(marks, 0.0), &range).into_iter().filter(inside).collect();
        let outline: Vec<_> = match part[0].stretch {
            Stretch::Counted => {
                lines.push(line);
                continue;
            }
            Stretch::Estimated => {
                estimates.push(line);
                path(marks, -1.0).into_iter().chain(path(marks, 1.0).into_iter().rev()).collect()
            }
            Stretch::Unknown => {
                let from = placed(&marks[0], -1.0);
                let to = placed(&marks[1], 1.0);
                vec![from, (to.0, from.1), to, (from.0, to.1), from]
            }
        };
        margins.push(with_edge_crossings(&outline, &range));
    }
    let mut parts = [lines, estimates, margins];
    let rises = parts.iter().flatten().flatten().filter(|point| inside(point)).map(|point| point.1);
    let Heights { offset, axis: y } =
        Heights::new(run, &BigInt::ZERO, rises.chain(overview.get(1).is_none().then_some(overview[0].rise)), view);
    for point in parts.iter_mut().flatten().flatten() {
        point.1 += offset;
    }
    let [lines, estimates, margins] = parts;

    let row = run.destination_row();
    let here = match (run.rank(row), run.standing.as_ref().and_then(|standing| standing.rank.as_ref())) {
        (Some(rank), _) => Some((log10(&rank), "the table")),
        (_, Some(Size::Estimated(rank))) => Some((rank.ln / LN_10, "the table (estimate)")),
        _ => None,
    };
    let mark = |(rank, label): (f64, &str)| ((spread.x_at(rank), run.rise(&run.gap(row)) + offset), label.to_owned());
    let mut x = view.rank_axis(if spread.in_percent() { "Rank, in % of all" } else { "Rank" }.into(), range);
    x.ticks.retain(|(tick, _)| *tick >= 0.0);
    let marks = here.filter(|_| row < run.len).map(mark).into_iter().collect();
    Plot { x, y, extent, offset, lines, dots: Vec::new(), estimates, margins, marks }
}
