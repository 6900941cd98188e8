//! Estimates how many feasible solutions lie in a segment of the order, by importance sampling.
//!
//! A segment may hold only one permutation in 10³⁰, which uniform draws would never find. So the draws are first aimed
//! at the segment, by [`aimed_sampler`]. Each draw that lands in it and satisfies the constraints is added to a
//! [`Tally`], which corrects for the aim. The relative error is then small however far out in a tail the segment lies.
//!
//! Draws go on in rounds until the *margin*, which is the relative half-width of the 95% interval, is small enough. If
//! half of the draws hit the segment and all are equally likely, a margin of 2.7% takes about 5 300 draws. Every
//! decision depends only on seeded draws and on counted work, never on the clock, so a question always gets the same
//! answer.

use super::{
    aim::aimed_sampler,
    sampler::{Boundary, Sampler},
    tally::{Estimate, Tally},
};
use crate::{
    Ranking, Result,
    order::{cutoff::Cutoff, model::space::Arrangement},
};
use num_bigint::BigInt;
use std::ops::Range;

/// The margin that is wanted at first.
const WANTED_MARGIN: f64 = 0.027;
/// After this much work, which takes about a second, the margin that is accepted grows in proportion to the work.
const WORK_AT_WANTED_MARGIN: f64 = 4e8;
/// The widest margin that is accepted for the outermost segment. The draws stop once the accepted margin passes it.
const WIDEST_MARGIN: f64 = 0.18;
/// An inner segment gets no draws of its own if its margin is at most this many times the accepted one. So the widest
/// margin of all is about 25%.
const INNER_TOLERANCE: f64 = 1.4;
/// The fewest draws in a round. The margin is checked after each round.
const LEAST_DRAWS_PER_ROUND: usize = 500;
/// A round of cheap draws is extended to about this much work.
const LEAST_WORK_PER_ROUND: usize = 10_000_000;

/// The solutions from one place in the order up to, but not including, another.
pub(super) type Segment = Range<Arrangement>;

/// The segment of the solutions whose gap, or distance from the best value, lies from `low` to `high` inclusive.
pub(super) fn gap_segment(low: &BigInt, high: &BigInt) -> Segment {
    Arrangement::before(low.clone())..Arrangement::before(high + 1)
}

/// The segment of the solutions that come before `solution`.
pub(super) fn segment_before(solution: &Arrangement) -> Segment {
    Arrangement::before(BigInt::ZERO)..solution.clone()
}

/// Estimates the number of feasible solutions in `segment`. Returns `None` if too few draws hit it.
pub(super) fn estimate(ranking: &Ranking, segment: Segment, cutoff: &mut Cutoff) -> Result<Option<Estimate>> {
    Ok(estimate_nested(ranking, &[segment], cutoff)?[0])
}

/// Like [`estimate`], for several segments of which each lies within the one before. Returns one result for each.
///
/// The segments use the same draws as far as they can, so that an inner one does not come out larger than an outer one.
/// One that needs draws of its own still can.
pub(super) fn estimate_nested(
    ranking: &Ranking,
    segments: &[Segment],
    cutoff: &mut Cutoff,
) -> Result<Vec<Option<Estimate>>> {
    let mut estimates = Vec::new();
    while estimates.len() < segments.len() {
        let found = estimate_outermost(ranking, &segments[estimates.len()..], cutoff)?;
        if found.is_empty() {
            // The segments inside this one would be hit even less often.
            break;
        }
        estimates.extend(found.into_iter().map(Some));
    }
    estimates.resize(segments.len(), None);
    Ok(estimates)
}

/// Draws until the first of the nested `segments` has an estimate. Returns that, followed by the estimates of as many
/// further segments as the same draws are enough for. Returns nothing if even the first has none.
fn estimate_outermost(ranking: &Ranking, segments: &[Segment], cutoff: &mut Cutoff) -> Result<Vec<Estimate>> {
    let mut sampler = aimed_sampler(ranking, &segments[0], cutoff)?;
    let mut targets: Vec<Target> = segments.iter().map(|segment| Target::new(segment, &sampler)).collect();
    let draws_per_round = LEAST_DRAWS_PER_ROUND.max(LEAST_WORK_PER_ROUND / sampler.work_per_draw());
    let work_at_start = cutoff.spent();
    let mut draws = 0;
    loop {
        for _ in 0..draws_per_round {
            draw_once(&mut sampler, &mut targets, cutoff)?;
        }
        draws += draws_per_round;

        let work = cutoff.spent() - work_at_start;
        let accepted_margin = WANTED_MARGIN * (work as f64 / WORK_AT_WANTED_MARGIN).max(1.0);
        if targets[0].estimate(draws, accepted_margin.min(WIDEST_MARGIN)).is_some() {
            let inner_margin = INNER_TOLERANCE * accepted_margin;
            return Ok(targets.iter().map_while(|target| target.estimate(draws, inner_margin)).collect());
        }
        if accepted_margin > WIDEST_MARGIN {
            return Ok(Vec::new());
        }
    }
}

/// Makes one draw. If it is feasible, adds it to each of the nested `targets` that it hits.
#[inline(always)]
fn draw_once(sampler: &mut Sampler, targets: &mut [Target], cutoff: &mut Cutoff) -> Result<()> {
    let draw = sampler.draw(cutoff)?;
    for (index, target) in targets.iter_mut().enumerate() {
        let is_hit = sampler.is_before(draw, target.end, cutoff)? && !sampler.is_before(draw, target.start, cutoff)?;
        if !is_hit {
            break;
        }
        // The constraints are tested only once, and only for a draw that hits the outermost segment.
        if index == 0 && !sampler.is_feasible(cutoff)? {
            break;
        }
        target.hits.add(draw.ln_importance);
    }
    Ok(())
}

/// A segment, and the feasible draws that have hit it.
struct Target<'a> {
    start: Boundary<'a>,
    end: Boundary<'a>,
    hits: Tally,
}

impl<'a> Target<'a> {
    fn new(segment: &'a Segment, sampler: &Sampler) -> Self {
        Self { start: sampler.boundary(&segment.start), end: sampler.boundary(&segment.end), hits: Tally::default() }
    }

    /// The estimate after this many `draws` in all, if its margin is at most `widest_margin`.
    fn estimate(&self, draws: usize, widest_margin: f64) -> Option<Estimate> {
        self.hits.estimate(draws).filter(|estimate| estimate.margin <= widest_margin)
    }
}
