//! From the rows of the table, or from the overview of all ranks, to a [`Plot`].
//!
//! L is monotone in the rank, so a row for each pixel draws any number of rows faithfully.

use super::{
    axis::{Axis, padded},
    plot::{Plot, Point},
};
use crate::{
    app::state::run::Run,
    number::log10,
    survey::{
        overview::{Mark, Overview},
        sample::Estimate,
        standing::Figure,
    },
    text::format::count,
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
    fn rank_axis(&self, title: String, range: Range<f64>) -> Axis {
        match self.log {
            true => Axis::logarithmic(title, range, self.size.0 / 80.0),
            false => Axis::linear(title, range, self.size.0 / 110.0, 1.0),
        }
    }
}

/// The heights of a curve: L itself, or its rise from a base where doubles could not tell its values apart.
struct Heights {
    offset: f64,
    axis: Axis,
}

impl Heights {
    fn new(run: &Run, base: &BigInt, rises: impl Iterator<Item = f64>, view: &View) -> Self {
        let (low, high) =
            rises.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), rise| (low.min(rise), high.max(rise)));
        let value = run.description.scale.value(base).to_f64();
        let (offset, title) = match high > low && high - low < 1e-7 * value.abs() {
            true if run.value(base).len() < 20 => (0.0, format!("L − {}", run.value(base)).replace("− -", "+ ")),
            true => (0.0, "L less its first value".into()),
            false => (value, "Value L(x)".into()),
        };
        Self { offset, axis: Axis::linear(title, padded(low + offset, high + offset, 0.06), view.size.1 / 60.0, 0.0) }
    }
}

/// Where the rows of the table lie across the curve.
pub(crate) struct Ranks {
    /// The number that the first row is drawn at.
    first: f64,
    log: bool,
    title: String,
}

impl Ranks {
    pub fn new(run: &Run, log: bool) -> Self {
        let destination = run.destination_row();
        let (first, title) = match (
            run.first_rank.as_ref().and_then(|rank| rank.to_u32()).filter(|&rank| rank < 1_000_000_000),
            run.rank(destination),
        ) {
            (Some(rank), _) => (rank.into(), "Rank".into()),
            _ if log => (1.0, "Row of the table".into()),
            (_, Some(rank)) => (-(destination as f64), format!("Rows from rank {}", count(&rank))),
            _ => (-(destination as f64), "Rows from the place gone to".into()),
        };
        Self { first, log, title }
    }

    pub fn across(&self, row: usize) -> f64 {
        if self.log { (self.first + row as f64).log10() } else { self.first + row as f64 }
    }

    /// The nearest of so many rows.
    pub fn row(&self, across: f64, rows: usize) -> usize {
        (((if self.log { 10f64.powf(across) } else { across }) - self.first).round() as usize).min(rows - 1)
    }
}

/// The curve of the table's rows, of which there is at least one.
pub(crate) fn rows(run: &Run, view: &View, selected: Option<usize>) -> Plot {
    let ranks = Ranks::new(run, view.log);
    let range = view.zoom.clone().unwrap_or_else(|| padded(ranks.across(0), ranks.across(run.len - 1), 0.02));
    let samples = view.size.0.clamp(2.0, 2000.0) as u32;
    let sample = |index: u32| {
        ranks.row(range.start + (range.end - range.start) * f64::from(index) / f64::from(samples), run.len)
    };
    let mut shown: Vec<usize> = (0..=samples).map(sample).collect();
    shown.dedup();
    shown.retain(|&row| range.contains(&ranks.across(row)));

    let base = run.gap(0);
    let rise = |row: usize| run.rise(&(run.gap(row) - &base));
    let rises: Vec<f64> = shown.iter().map(|&row| rise(row)).collect();
    let Heights { offset, axis: y } = Heights::new(run, &base, rises.iter().copied(), view);
    let line: Vec<Point> = shown.iter().zip(rises).map(|(&row, rise)| (ranks.across(row), rise + offset)).collect();
    let roomy = shown.len() as f64 * 9.0 < view.size.0;
    let mark =
        |row: Option<usize>, label: &str| row.map(|row| ((ranks.across(row), rise(row) + offset), label.to_owned()));
    let mut x = view.rank_axis(ranks.title.clone(), range);
    x.ticks.retain(|(tick, _)| (ranks.across(0)..=ranks.across(run.len - 1)).contains(tick));
    Plot {
        x,
        y,
        offset,
        dots: line.iter().zip(&shown).filter(|_| roomy).map(|(&at, &row)| (at, run.breaks(row).is_none())).collect(),
        lines: vec![line],
        estimate: Vec::new(),
        margin: Vec::new(),
        marks: mark(run.optimal_row(), "first feasible").into_iter().chain(mark(selected, "")).collect(),
    }
}

/// Where the logarithm of a rank lies across the curve of all ranks.
pub(crate) struct Spread {
    log: bool,
    /// The logarithm of the last rank.
    last: f64,
}

impl Spread {
    pub fn new(overview: &Overview, log: bool) -> Self {
        let ranks = overview
            .head
            .iter()
            .chain(&overview.tail)
            .map(|mark| mark.rank)
            .chain(overview.middle.iter().map(|mark| mark.rank.likely));
        Self { log, last: ranks.fold(0.0, f64::max) }
    }

    /// Past the range of doubles, a rank is drawn as a percentage of the last.
    fn in_percent(&self) -> bool {
        !self.log && self.last > 300.0
    }

    pub fn across(&self, rank: f64) -> f64 {
        match self.log {
            true => rank,
            false => 10f64.powf(if self.in_percent() { rank - self.last + 2.0 } else { rank }),
        }
    }
}

/// The curve of all ranks, with a mark where the table is.
pub(crate) fn all(run: &Run, overview: &Overview, view: &View) -> Plot {
    let spread = Spread::new(overview, view.log);
    let range = view.zoom.clone().unwrap_or_else(|| padded(spread.across(0.0), spread.across(spread.last), 0.02));
    let placed = |points: &mut dyn Iterator<Item = Point>| -> Vec<Point> {
        points.map(|(rank, rise)| (spread.across(rank), rise)).filter(|point| range.contains(&point.0)).collect()
    };
    let point = |mark: &Mark| (mark.rank, mark.rise);
    let (head, tail) = (overview.head.iter().map(point), overview.tail.iter().map(point));
    let middle = |rank: fn(&Estimate) -> f64| overview.middle.iter().map(move |mark| (rank(&mark.rank), mark.rise));
    let mut bridge = head.clone().next_back().into_iter().chain(middle(|rank| rank.likely)).chain(tail.clone().next());
    let mut parts = [
        placed(&mut head.clone()),
        placed(&mut tail.clone()),
        if overview.draws > 0 { placed(&mut bridge) } else { Vec::new() },
        placed(&mut middle(|rank| rank.low).chain(middle(|rank| rank.high).rev())),
    ];
    let Heights { offset, axis: y } =
        Heights::new(run, &BigInt::ZERO, parts.iter().flatten().map(|point| point.1), view);
    parts.iter_mut().flatten().for_each(|point| point.1 += offset);
    let [head, tail, estimate, margin] = parts;

    let row = run.destination_row();
    let here = match (run.rank(row), run.standing.as_ref().map(|standing| &standing.rank)) {
        (Some(rank), _) => Some((log10(&rank), "the table")),
        (_, Some(Figure::Estimated { estimate: rank, .. })) => {
            Some((if rank.low > 0.0 { rank.likely } else { rank.high }, "the table (estimate)"))
        }
        _ => None,
    };
    let mark = |(rank, label): (f64, &str)| ((spread.across(rank), run.rise(&run.gap(row)) + offset), label.to_owned());
    // The title goes into a saved picture too, where the caption does not.
    let title = if spread.in_percent() { "Rank, in % of all" } else { "Rank" }.to_owned()
        + if estimate.is_empty() { "" } else { " (dashed: estimate)" };
    let x = view.rank_axis(title, range);
    let marks = here.filter(|_| row < run.len).map(mark).into_iter().collect();
    Plot { x, y, offset, lines: vec![head, tail], dots: Vec::new(), estimate, margin, marks }
}
