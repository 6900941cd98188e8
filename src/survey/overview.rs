//! L over the entire order: counted exactly from each end for as long as that is quick, and estimated in between.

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

/// The time that each exact part is given.
const MOMENT: Duration = Duration::from_millis(350);
/// An order of up to this many rows is listed whole. A longer one has its first `HEAD_ROWS` listed, and is then counted.
const LISTED_ROWS: usize = 1_000_000;
const HEAD_ROWS: usize = 1000;
/// About how many points are kept of each rung of estimates, and of each factor of e in the listed ranks.
const SAMPLED_POINTS: usize = 60;
const LISTED_POINTS: usize = 200;
/// Each counter should hold e³ times the rows of the last, and gives so many points.
const LN_GROWTH: f64 = 3.0;
const COUNTED_POINTS: u32 = 12;
/// Between estimated ranks that are further apart than this, as logarithms to base 10, no line is drawn.
const LONGEST_LINK: f64 = 0.3;

/// What is known of the curve between two marks.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Stretch {
    Counted,
    Estimated,
    /// Only that it rises from the one to the other.
    Unknown,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Mark {
    /// As a logarithm to base 10, with its margin at 95% confidence, which is 0 if it is exact.
    pub rank: f64,
    pub margin: f64,
    /// L less the unconstrained optimum.
    pub rise: f64,
    /// Since the mark before.
    pub stretch: Stretch,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Overview {
    pub marks: Vec<Mark>,
    /// Whether they are counted all the way to the last rank.
    pub whole: bool,
}

/// A rank, and the gap of its row.
type Point = (BigInt, BigInt);

pub(crate) fn overview(ranking: &Ranking) -> Overview {
    let space = &ranking.model.space;
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    let mut whole = list(ranking, &mut head).unwrap_or(false);
    if !whole && ranking.system.is_none() {
        let met = [(space, &mut head), (&space.mirrored(), &mut tail)]
            .map(|(space, points)| count(space, points, &mut ranking.cutoff_after(MOMENT)).is_ok());
        whole = met == [true; 2];
        let total = total(space, &mut ranking.cutoff_after(Duration::MAX)).unwrap_or_default();
        tail = tail.into_iter().rev().map(|(rank, gap)| (&total + 1 - rank, &space.span - gap)).collect();
        tail.retain(|point| head.last().is_none_or(|last| point > last));
    }
    let rise = |gap: &BigInt| ranking.model.scale.rise(gap);
    let exact =
        |(rank, gap): &Point| Mark { rank: log10(rank), margin: 0.0, rise: rise(gap), stretch: Stretch::Counted };
    let mut marks: Vec<_> = head.iter().map(exact).collect();
    if whole {
        marks.extend(tail.iter().map(exact));
        return Overview { marks, whole };
    }

    let gaps = head.last().map_or(BigInt::ZERO, |end| end.1.clone())
        ..=tail.first().map_or(space.span.clone(), |end| end.1.clone());
    let last_rank = tail.first().map_or(f64::INFINITY, |end| log10(&end.0));
    let points = ladder(ranking, &gaps, SAMPLED_POINTS, &mut ranking.cutoff()).unwrap_or_default();
    let estimates = points.into_iter().filter(|point| gaps.contains(&point.row.gap)).map(|point| Mark {
        rank: (point.rank.ln / LN_10).min(last_rank),
        margin: (point.rank.margin / LN_10).max(f64::MIN_POSITIVE),
        rise: rise(&point.row.gap),
        stretch: Stretch::Estimated,
    });
    for mark in estimates.chain(tail.first().map(exact)) {
        let before = marks.last().unwrap_or(&mark);
        let known = mark.rank - before.rank <= LONGEST_LINK || mark.rise == before.rise;
        if mark.rank >= before.rank {
            marks.push(Mark { stretch: if known { Stretch::Estimated } else { Stretch::Unknown }, ..mark });
        }
    }
    marks.extend(tail.iter().skip(1).map(exact));
    Overview { marks, whole }
}

/// Adds points from the listing, and says whether that came to its end.
fn list(ranking: &Ranking, points: &mut Vec<Point>) -> Result<bool> {
    let few = ranking.system.is_some() || ranking.arrangements_if_few().is_some_and(|total| total <= LISTED_ROWS);
    let (mut listing, mut cutoff) = (ranking.batches(Detail::Exact), ranking.cutoff_after(2 * MOMENT));
    let (mut rows, mut next) = (0, 0);
    while few || rows < HEAD_ROWS {
        let batch = listing.next_with(solutions_at_a_time(ranking.model.space.positions()), &mut cutoff)?;
        let Some(last) = batch.len().checked_sub(1) else { return Ok(true) };
        for row in 0..=last {
            if rows + row >= next || row == last {
                points.push(((rows + row + 1).into(), batch.gap(row)));
                next = rows + row + 1 + (rows + row) / LISTED_POINTS;
            }
        }
        rows += batch.len();
        cutoff.spend(batch.levels.len())?;
    }
    Ok(false)
}

/// Adds points from counters of growing budgets, up to the middle of the span.
fn count(space: &Space<BigInt>, points: &mut Vec<Point>, cutoff: &mut Cutoff) -> Result<()> {
    let mut growth = Growth::default();
    if points.is_empty() {
        points.push((1.into(), BigInt::ZERO));
    }
    let middle: BigInt = &space.span / 2;
    let (mut rows, mut low) = points[points.len() - 1].clone();
    while low < middle {
        let high = growth.raise(&low, ln(&rows), ln(&rows) + LN_GROWTH).min(middle.clone());
        let counter = Counter::new(space, &high, cutoff)?;
        for part in 1..=COUNTED_POINTS {
            let probe = counter.probe(&(&low + (&high - &low) * part / COUNTED_POINTS), cutoff)?;
            rows = probe.census.through();
            // A tie is a level stretch, from its first rank to its last.
            for rank in [(probe.census.below + 1u32).min(rows.clone()), rows.clone()] {
                points.extend(Some((rank, probe.floor.clone())).filter(|point| Some(point) > points.last()));
            }
        }
        low = high;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    /// The sum of five of 1, …, 50 runs from 15 to 240, and the subsets can be counted directly.
    #[test]
    fn counted_points_lie_on_the_curve() {
        let elements = "1 ".repeat(5) + &"0 ".repeat(45);
        let space = Ranking::new(Problem::parse("1..50", &elements).unwrap()).unwrap().model.space.clone();
        let mut subsets = vec![[0u64; 241]; 6];
        subsets[0][0] = 1;
        for item in 1..=50 {
            for (size, sum) in (1..=5).rev().flat_map(|size| (item..241).map(move |sum| (size, sum))) {
                subsets[size][sum] += subsets[size - 1][sum - item];
            }
        }
        let mut points = Vec::new();
        count(&space, &mut points, &mut Cutoff::new(Duration::MAX)).unwrap();
        assert!(points.len() > 1);
        for (rank, gap) in points {
            let sum = 15 + usize::try_from(gap).unwrap();
            let below: u64 = subsets[5][..sum].iter().sum();
            assert!(rank == (below + 1).into() || rank == (below + subsets[5][sum]).into());
        }
    }
}
