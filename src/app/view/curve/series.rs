//! Makes the [`Plot`] of value against rank for the solutions that are listed in the table.
//!
//! The value L is monotone in the rank, so sampling one solution per pixel draws any number of solutions faithfully.

use super::{
    axis::{Axis, padded},
    plot::{Plot, Point, with_edge_crossings},
    zoom::within,
};
use crate::app::{
    state::run::Run,
    text::format::{count, shortened},
};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::ops::Range;

/// How the curve is looked at.
pub(crate) struct View {
    pub log: bool,
    pub zoom: Option<Range<f64>>,
    /// In CSS pixels.
    pub size: Point,
}

impl View {
    /// What is shown of `extent`.
    pub fn range(&self, extent: &Range<f64>) -> Range<f64> {
        self.zoom.as_ref().and_then(|zoom| within(zoom, extent, self.log)).unwrap_or(extent.clone())
    }

    pub fn rank_axis(&self, title: String, range: Range<f64>) -> Axis {
        if self.log {
            Axis::logarithmic(title, range, self.size.0 / 80.0)
        } else {
            Axis::linear(title, range, self.size.0 / 110.0, 1.0)
        }
    }
}

/// The heights of a curve: L itself, or its rise from a base where doubles could not tell its values apart.
pub(super) struct Heights {
    pub offset: f64,
    pub axis: Axis,
}

impl Heights {
    pub fn new(run: &Run, base: &BigInt, rises: impl Iterator<Item = f64>, view: &View) -> Self {
        let (low, high) =
            rises.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), rise| (low.min(rise), high.max(rise)));
        let value = run.description.scale.value(base).to_f64();
        let are_too_close = high > low && high - low < 1e-7 * value.abs();
        let offset = if are_too_close { 0.0 } else { value };
        let title = if are_too_close && run.value(base).len() < 20 {
            format!("L − {}", run.value(base)).replace("− -", "+ ")
        } else if are_too_close {
            "L less its first value".into()
        } else if run.description.is_from_table {
            shortened(&run.description.measure, 20)
        } else {
            "Value L(x)".into()
        };
        Self { offset, axis: Axis::linear(title, padded(low + offset, high + offset, 0.06), view.size.1 / 60.0, 0.0) }
    }
}

/// Where the listed solutions lie across the curve.
pub(crate) struct Ranks {
    /// The number that the first of them is drawn at.
    first: f64,
    log: bool,
    title: String,
}

impl Ranks {
    pub fn new(run: &Run, log: bool) -> Self {
        let destination = run.destination_row();
        let small_first_rank =
            run.first_rank.as_ref().and_then(|rank| rank.to_u32()).filter(|&rank| rank < 1_000_000_000);
        let (first, title) = match (small_first_rank, run.rank(destination)) {
            (Some(rank), _) => (rank.into(), "Rank".into()),
            _ if log => (1.0, "Place in the list".into()),
            (_, Some(rank)) => (-(destination as f64), format!("Places from rank {}", count(&rank))),
            _ => (-(destination as f64), "Places from the one gone to".into()),
        };
        Self { first, log, title }
    }

    pub fn x_at(&self, row: usize) -> f64 {
        if self.log { (self.first + row as f64).log10() } else { self.first + row as f64 }
    }

    /// The row that is drawn nearest to `across`, in a table of `rows` rows.
    pub fn row(&self, across: f64, rows: usize) -> usize {
        (((if self.log { 10f64.powf(across) } else { across }) - self.first).round() as usize).min(rows - 1)
    }
}

/// The curve of the listed solutions, of which there is at least one.
pub(crate) fn rows(run: &Run, view: &View, selected: Option<usize>) -> Plot {
    let ranks = Ranks::new(run, view.log);
    let extent = padded(ranks.x_at(0), ranks.x_at(run.len - 1), 0.02);
    let range = view.range(&extent);
    let samples = view.size.0.clamp(2.0, 2000.0) as u32;
    let sample = |index: u32| {
        ranks.row(range.start + (range.end - range.start) * f64::from(index) / f64::from(samples), run.len)
    };
    // A solution beyond each edge lets the line run on to there.
    let before = sample(0).saturating_sub(1);
    let beyond = (sample(samples) + 1).min(run.len - 1);
    let mut shown: Vec<usize> = [before].into_iter().chain((0..=samples).map(sample)).chain([beyond]).collect();
    shown.dedup();

    let base = run.gap(0);
    let rise = |row: usize| run.rise(&(run.gap(row) - &base));
    let points: Vec<Point> = shown.iter().map(|&row| (ranks.x_at(row), rise(row))).collect();
    let inside = |point: &Point| (range.start..=range.end).contains(&point.0);
    let line: Vec<_> = with_edge_crossings(&points, &range).into_iter().filter(inside).collect();
    let Heights { offset, axis: y } = Heights::new(run, &base, line.iter().map(|point| point.1), view);
    let lifted = |(across, rise): Point| (across, rise + offset);
    let roomy = shown.len() as f64 * 9.0 < view.size.0;
    let dots = points.iter().zip(&shown).filter(|(at, _)| roomy && inside(at));
    let dots = dots.map(|(&at, &row)| (lifted(at), run.breaks(row).is_none())).collect();
    let mark =
        |row: Option<usize>, label: &str| row.map(|row| ((ranks.x_at(row), rise(row) + offset), label.to_owned()));
    let mut x = view.rank_axis(ranks.title.clone(), range);
    x.ticks.retain(|(tick, _)| (ranks.x_at(0)..=ranks.x_at(run.len - 1)).contains(tick));
    Plot {
        x,
        y,
        offset,
        extent,
        dots,
        lines: vec![line.into_iter().map(lifted).collect()],
        estimates: Vec::new(),
        margins: Vec::new(),
        marks: mark(run.optimal_row(), "first feasible").into_iter().chain(mark(selected, "")).collect(),
    }
}
