//! L over the entire order: counted exactly from each end for as long as that is quick, and sampled in between.

use super::sample::{Estimate, Sample};
use crate::{
    Detail, Ranking, Result,
    number::{ln, log10},
    order::{
        batch::rows_at_a_time,
        count::{
            meet_in_the_middle::Counter,
            total::{patient_total, short_total},
        },
        cutoff::Cutoff,
        growth::Growth,
        model::space::Space,
    },
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The time that each exact part is given.
const MOMENT: Duration = Duration::from_millis(500);
/// An order of up to this many rows is listed whole. A longer one has its first `HEAD_ROWS` listed, and is then counted.
const LISTED_ROWS: usize = 1_000_000;
const HEAD_ROWS: usize = 1000;
/// About how many points are kept of the sample, and of each factor of e in the listed ranks.
const SAMPLED_POINTS: usize = 300;
const LISTED_POINTS: usize = 200;
/// Each counter should hold e³ times the rows of the last, and gives so many points.
const LN_GROWTH: f64 = 3.0;
const COUNTED_POINTS: u32 = 12;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Mark<Rank = f64> {
    /// As a logarithm to base 10.
    pub rank: Rank,
    /// L less the unconstrained optimum.
    pub rise: f64,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Overview {
    /// Exact points from rank 1 on.
    pub head: Vec<Mark>,
    pub middle: Vec<Mark<Estimate>>,
    /// Exact points up to the last rank.
    pub tail: Vec<Mark>,
    /// The size of the sample, which is 0 if the exact points cover the whole order.
    pub draws: usize,
}

/// A rank, and the gap of its row.
type Point = (BigInt, BigInt);

pub(crate) fn overview(ranking: &Ranking) -> Overview {
    let space = &ranking.model.space;
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    let mut whole = list(ranking, &mut head).unwrap_or(false);
    if !whole && ranking.system.is_none() {
        let met =
            [(space, &mut head), (&space.mirrored(), &mut tail)].map(|(space, points)| count(space, points).is_ok());
        whole = met == [true; 2];
        let total = patient_total(space);
        tail = tail.into_iter().rev().map(|(rank, gap)| (&total + 1 - rank, &space.span - gap)).collect();
        tail.retain(|point| head.last().is_none_or(|last| point > last));
    }
    let rise = |gap: &BigInt| ranking.model.scale.rise(gap);
    let plotted = |points: &[Point]| -> Vec<_> {
        points.iter().map(|(rank, gap)| Mark { rank: log10(rank), rise: rise(gap) }).collect()
    };
    let mut overview = Overview { head: plotted(&head), tail: plotted(&tail), ..Overview::default() };
    if whole {
        overview.head.append(&mut overview.tail);
        return overview;
    }

    let sample = Sample::new(ranking);
    let stride = 1 + sample.rows.len() / SAMPLED_POINTS;
    // The ends of the sample, where the curve is steep, are taken more densely.
    let kept =
        |index: &usize| index.is_multiple_of(stride) || (index + 1).min(sample.rows.len() - index).is_power_of_two();
    let between = |Mark { rank, rise }: &Mark<Estimate>| {
        let past = |end: &Mark| (rank.likely > end.rank, rise.abs() >= end.rise.abs());
        overview.head.last().is_none_or(|end| past(end) == (true, true))
            && overview.tail.first().is_none_or(|end| !past(end).0 && rise.abs() <= end.rise.abs())
    };
    let point = |index: usize| Mark { rank: sample.rank(index + 1), rise: rise(&sample.rows[index].gap) };
    let middle = (0..sample.rows.len()).filter(kept).map(point).filter(between).collect();
    Overview { middle, draws: sample.draws, ..overview }
}

/// Adds points from the listing, and says whether that came to its end.
fn list(ranking: &Ranking, points: &mut Vec<Point>) -> Result<bool> {
    let few = ranking.system.is_some() || short_total(&ranking.model.space).is_some_and(|total| total <= LISTED_ROWS);
    let (mut listing, mut cutoff) = (ranking.batches(Detail::Exact), Cutoff::new(2 * MOMENT));
    let (mut rows, mut next) = (0, 0);
    while few || rows < HEAD_ROWS {
        let batch = listing.next_with(rows_at_a_time(ranking.model.space.positions()), &mut cutoff)?;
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
fn count(space: &Space<BigInt>, points: &mut Vec<Point>) -> Result<()> {
    let (mut cutoff, mut growth) = (Cutoff::new(MOMENT), Growth::default());
    if points.is_empty() {
        points.push((1.into(), BigInt::ZERO));
    }
    let middle: BigInt = &space.span / 2;
    let (mut rows, mut low) = points[points.len() - 1].clone();
    while low < middle {
        let high = growth.raise(&low, ln(&rows), ln(&rows) + LN_GROWTH).min(middle.clone());
        let counter = Counter::new(space, &high, &mut cutoff)?;
        for part in 1..=COUNTED_POINTS {
            let probe = counter.probe(&(&low + (&high - &low) * part / COUNTED_POINTS), &mut cutoff)?;
            rows = probe.census.through();
            points.extend(Some((rows.clone(), probe.floor)).filter(|point| Some(point) > points.last()));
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
        // Running out of time only leaves fewer points.
        let _ = count(&space, &mut points);
        assert!(points.len() > 1);
        for (rank, gap) in points {
            assert_eq!(rank, subsets[5][..=15 + usize::try_from(gap).unwrap()].iter().sum::<u64>().into());
        }
    }
}
