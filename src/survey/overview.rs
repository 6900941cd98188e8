//! Finds points on the curve of value against rank over the entire order, for the page to plot.
//!
//! There are usually far too many solutions to list, so the curve is put together from three parts:
//!
//! 1. The *head* is exact. It starts at the best solution, and is listed and then counted for as long as that is quick.
//! 2. The *tail* is exact too, and is counted from the worst solution. Under constraints there is none.
//! 3. Between them, unless they meet, ranks are estimated from random draws.
//!
//! Values are handled as *gaps*. The gap of a solution is how far its value lies from the best value without
//! constraints, as an integer, and the largest gap is the *span*.

use crate::{
    Detail, Ranking, Result,
    number::{ln, log10},
    order::{
        batch::solutions_at_a_time,
        count::{meet_in_the_middle::Counter, total::total},
        cutoff::Cutoff,
        growth::Growth,
        model::space::Space,
    },
    shares::ladder::ladder,
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use std::{f64::consts::LN_10, time::Duration};

/// The time for listing the head.
const LISTING_TIME: Duration = Duration::from_millis(700);
/// An order of up to this many solutions is listed whole, if time allows.
const MOST_LISTED_WHOLE: usize = 1_000_000;
/// Of a longer order, about this many solutions are listed before counting takes over.
const LISTED_BEFORE_COUNTING: usize = 1000;
/// About how many listed solutions become points while the rank grows by a factor of e.
const LISTED_POINT_DENSITY: usize = 200;

/// The time for counting from each end.
const COUNTING_TIME: Duration = Duration::from_millis(350);
/// Each counter aims to cover e to this power times as many solutions as the one before.
const LN_GROWTH_PER_COUNTER: f64 = 3.0;
/// The number of evenly spaced gaps at which each counter is asked for a rank.
const PROBES_PER_COUNTER: u32 = 12;

/// About how many points are kept from each set of random draws.
const POINTS_PER_RUNG: usize = 60;
/// The curve is unknown between two estimated ranks whose logarithms to base 10 differ by more than this. That is about
/// a factor of 2.
const LONGEST_ESTIMATED_STRETCH: f64 = 0.3;

/// What is known about the curve between two marks.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Stretch {
    /// Both marks belong to an exact part of the curve.
    Counted,
    /// At least one mark is an estimate, but they are close enough to be joined by a line.
    Estimated,
    /// All that is known is that the curve leads from one to the other without turning back.
    Unknown,
}

/// A point on the curve, in the form that the page plots.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Mark {
    /// The logarithm of the rank, to base 10.
    pub rank: f64,
    /// The true logarithm lies within this distance of `rank`, at 95% confidence. It is 0 only if the rank is exact.
    pub margin: f64,
    /// The value less the best value without constraints. It is negative when maximising.
    pub rise: f64,
    /// What is known about the curve from the previous mark to this one.
    pub stretch: Stretch,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Overview {
    /// The marks in order of rank.
    pub marks: Vec<Mark>,
    /// Whether the marks are exact all the way to the last rank.
    pub whole: bool,
}

/// An exact point on the curve. The derived comparison is the order along the curve.
#[derive(Clone, PartialEq, PartialOrd)]
struct Point {
    /// A rank, counted from 1.
    rank: BigInt,
    /// The gap of the solution at that rank.
    gap: BigInt,
}

impl Point {
    /// Whether it comes after all of `points`, which are in order.
    fn follows(&self, points: &[Self]) -> bool {
        points.last().is_none_or(|last| self > last)
    }

    fn to_mark(&self, ranking: &Ranking) -> Mark {
        let rise = ranking.model.scale.rise(&self.gap);
        Mark { rank: log10(&self.rank), margin: 0.0, rise, stretch: Stretch::Counted }
    }
}

/// The parts of the curve that are known exactly. Each is in order of rank.
struct ExactEnds {
    /// The points at the best end.
    head: Vec<Point>,
    /// The points at the worst end. They all come after the head.
    tail: Vec<Point>,
    /// Whether the two together cover the entire order.
    is_whole: bool,
}

/// Finds as much of the curve as time allows.
pub(crate) fn overview(ranking: &Ranking) -> Overview {
    let ends = exact_ends(ranking);
    let mut marks: Vec<Mark> = ends.head.iter().map(|point| point.to_mark(ranking)).collect();
    let mut tail_marks = ends.tail.iter().map(|point| point.to_mark(ranking));
    if !ends.is_whole {
        for mark in estimated_marks(ranking, &ends) {
            push_after_estimated_stretch(&mut marks, mark);
        }
        // The first mark of the tail is exact, but the stretch that leads to it is not.
        if let Some(mark) = tail_marks.next() {
            push_after_estimated_stretch(&mut marks, mark);
        }
    }
    marks.extend(tail_marks);
    Overview { marks, whole: ends.is_whole }
}

/// Lists and counts from the ends of the order. A step that fails or runs out of time keeps the points that it has
/// found.
fn exact_ends(ranking: &Ranking) -> ExactEnds {
    let mut head = Vec::new();
    let is_all_listed = add_listed_points(ranking, &mut head).unwrap_or(false);
    // The counters know nothing of constraints.
    if is_all_listed || ranking.system.is_some() {
        return ExactEnds { head, tail: Vec::new(), is_whole: is_all_listed };
    }

    // The mirrored space has the reverse order, so its head is the tail of this one.
    let space = &ranking.model.space;
    let mut mirrored_head = Vec::new();
    let head_outcome = add_counted_points(space, &mut head, &mut ranking.cutoff_after(COUNTING_TIME));
    let tail_outcome =
        add_counted_points(&space.mirrored(), &mut mirrored_head, &mut ranking.cutoff_after(COUNTING_TIME));

    let solutions = total(space, &mut ranking.cutoff_after(Duration::MAX)).unwrap_or_default();
    let mut tail = Vec::new();
    for mirrored in mirrored_head.into_iter().rev() {
        let point = Point { rank: &solutions + 1 - mirrored.rank, gap: &space.span - mirrored.gap };
        if point.follows(&head) {
            tail.push(point);
        }
    }
    ExactEnds { head, tail, is_whole: head_outcome.is_ok() && tail_outcome.is_ok() }
}

/// Lists solutions from the best, and adds some of them to `points`. Returns whether the listing came to its end.
fn add_listed_points(ranking: &Ranking, points: &mut Vec<Point>) -> Result<bool> {
    // Under constraints no counting follows, so the listing goes as far as it can.
    let wants_all =
        ranking.system.is_some() || ranking.arrangements_if_few().is_some_and(|total| total <= MOST_LISTED_WHOLE);
    let batch_size = solutions_at_a_time(ranking.model.space.positions());
    let mut listing = ranking.batches(Detail::Exact);
    let mut cutoff = ranking.cutoff_after(LISTING_TIME);
    let mut listed = 0;
    let mut next_point_at = 0;
    while wants_all || listed < LISTED_BEFORE_COUNTING {
        let batch = listing.next_with(batch_size, &mut cutoff)?;
        if batch.len() == 0 {
            return Ok(true);
        }
        for in_batch in 0..batch.len() {
            let index = listed + in_batch;
            // Any batch may turn out to be the last, so its last solution always becomes a point.
            if index >= next_point_at || in_batch == batch.len() - 1 {
                points.push(Point { rank: (index + 1).into(), gap: batch.gap(in_batch) });
                next_point_at = index + 1 + index / LISTED_POINT_DENSITY;
            }
        }
        listed += batch.len();
        cutoff.spend(batch.levels.len())?;
    }
    Ok(false)
}

/// Extends `points` by counting, up to the middle of the span.
///
/// A [`Counter`] can count the solutions up to any gap within its budget, but a larger budget takes more work. So each
/// counter has a somewhat larger budget than the last, and little is lost when the time runs out.
fn add_counted_points(space: &Space<BigInt>, points: &mut Vec<Point>, cutoff: &mut Cutoff) -> Result<()> {
    if points.is_empty() {
        points.push(Point { rank: 1.into(), gap: BigInt::ZERO });
    }
    let Point { rank: mut counted, gap: mut old_budget } = points[points.len() - 1].clone();
    let middle: BigInt = &space.span / 2;
    let mut growth = Growth::default();
    while old_budget < middle {
        let ln_counted = ln(&counted);
        let budget = growth.raise(&old_budget, ln_counted, ln_counted + LN_GROWTH_PER_COUNTER).min(middle.clone());
        let counter = Counter::new(space, &budget, cutoff)?;
        for step in 1..=PROBES_PER_COUNTER {
            let gap = &old_budget + (&budget - &old_budget) * step / PROBES_PER_COUNTER;
            let probe = counter.probe(&gap, cutoff)?;
            counted = probe.census.through();
            // The curve is flat from the first to the last solution with this gap, so both become points. If no
            // solution has it, the only point is the last solution below it, whose gap is the probe's floor.
            let first_rank = (probe.census.below + 1u32).min(counted.clone());
            for rank in [first_rank, counted.clone()] {
                let point = Point { rank, gap: probe.floor.clone() };
                if point.follows(points) {
                    points.push(point);
                }
            }
        }
        old_budget = budget;
    }
    Ok(())
}

/// Estimates marks between the head and the tail. There are none if the estimates fail.
fn estimated_marks(ranking: &Ranking, ends: &ExactEnds) -> Vec<Mark> {
    let head_end = ends.head.last();
    let tail_start = ends.tail.first();
    let low_gap = head_end.map_or(BigInt::ZERO, |point| point.gap.clone());
    let high_gap = tail_start.map_or(&ranking.model.space.span, |point| &point.gap).clone();
    let gaps = low_gap..=high_gap;
    let highest_rank = tail_start.map_or(f64::INFINITY, |point| log10(&point.rank));

    let mut marks = Vec::new();
    for drawn in ladder(ranking, &gaps, POINTS_PER_RUNG, &mut ranking.cutoff()).unwrap_or_default() {
        if gaps.contains(&drawn.solution.gap) {
            marks.push(Mark {
                rank: (drawn.rank.ln / LN_10).min(highest_rank),
                // A margin of 0 would claim that the rank is exact.
                margin: (drawn.rank.margin / LN_10).max(f64::MIN_POSITIVE),
                rise: ranking.model.scale.rise(&drawn.solution.gap),
                stretch: Stretch::Estimated,
            });
        }
    }
    marks
}

/// Adds a mark that does not continue an exact part, and decides whether a line can lead to it. The mark is dropped if
/// its rank is below that of the previous one, which the errors of estimates can cause.
fn push_after_estimated_stretch(marks: &mut Vec<Mark>, mark: Mark) {
    let previous = *marks.last().unwrap_or(&mark);
    if mark.rank >= previous.rank {
        let is_close = mark.rank - previous.rank <= LONGEST_ESTIMATED_STRETCH;
        let is_flat = mark.rise == previous.rise;
        let stretch = if is_close || is_flat { Stretch::Estimated } else { Stretch::Unknown };
        marks.push(Mark { stretch, ..mark });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    const CHOSEN: usize = 5;
    /// The sum of 1, …, 5.
    const LEAST_SUM: usize = 15;
    /// The sum of 46, …, 50.
    const LARGEST_SUM: usize = 240;

    /// For each sum, the number of ways to choose five of the numbers from 1 to 50.
    fn subsets_by_sum() -> [u64; LARGEST_SUM + 1] {
        let mut by_size = [[0; LARGEST_SUM + 1]; CHOSEN + 1];
        by_size[0][0] = 1;
        for number in 1..=50 {
            for size in (1..=CHOSEN).rev() {
                for sum in number..=LARGEST_SUM {
                    by_size[size][sum] += by_size[size - 1][sum - number];
                }
            }
        }
        by_size[CHOSEN]
    }

    #[test]
    fn counted_points_lie_on_the_curve() {
        let elements = "1 ".repeat(CHOSEN) + &"0 ".repeat(50 - CHOSEN);
        let ranking = Ranking::new(Problem::parse("1..50", &elements).unwrap()).unwrap();
        let mut points = Vec::new();
        add_counted_points(&ranking.model.space, &mut points, &mut Cutoff::new(Duration::MAX)).unwrap();
        assert!(points.len() > 1);

        // Each point must be the first or the last solution with its sum.
        let subsets = subsets_by_sum();
        for Point { rank, gap } in points {
            let sum = LEAST_SUM + usize::try_from(gap).unwrap();
            let below: u64 = subsets[..sum].iter().sum();
            assert!(rank == (below + 1).into() || rank == (below + subsets[sum]).into());
        }
    }
}
