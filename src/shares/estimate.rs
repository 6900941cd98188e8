//! Estimating the rows in a stretch of the order, to a small relative error however deep in a tail it lies.
//!
//! Pilot draws pick the end to tilt towards, and a θ at which about half of all draws reach the stretch. Draws then go on
//! until the interval is narrow. Every choice depends on seeded draws and on work, so the figures are always the same.

use super::{
    sampler::{Sampler, Side, moments},
    tally::{Estimate, Tally},
};
use crate::{
    Ranking, Result,
    order::{cutoff::Cutoff, model::space::Arrangement},
};
use std::ops::{Range, RangeInclusive};

const PILOT_DRAWS: usize = 128;
const MOST_PILOTS: usize = 80;
/// The share of the draws that should reach the stretch.
const REACHING: RangeInclusive<f64> = 0.3..=0.62;
/// The margin that is aimed at. Past the `PATIENT_WORK` it widens in proportion, up to the widest that is of any use.
const MARGIN: f64 = 0.027;
const WIDEST_MARGIN: f64 = 0.18;
const PATIENT_WORK: f64 = 4e8;
/// The draws between looks at the margin: so many, or more if they take less than this work.
const ROUND_DRAWS: usize = 500;
const ROUND_WORK: usize = 10_000_000;

/// The rows from one mark up to another.
pub(super) type Stretch = Range<Arrangement>;

/// The feasible rows in each stretch, where a sound estimate can be had. Each lies within the one before, and they share
/// their draws as far as they can, which keeps the estimates in that order.
pub(super) fn estimate(ranking: &Ranking, stretches: &[Stretch], cutoff: &mut Cutoff) -> Result<Vec<Option<Estimate>>> {
    let Some(widest) = stretches.first() else { return Ok(Vec::new()) };
    let mut sampler = aimed(ranking, widest, cutoff)?;
    let depths: Vec<_> = stretches
        .iter()
        .map(|stretch| [&stretch.start, &stretch.end].map(|mark| (mark, sampler.depth_of(&mark.gap))))
        .collect();
    let (mut tallies, mut draws, started) = (vec![Tally::default(); stretches.len()], 0, cutoff.spent());
    let (first, margin) = loop {
        for _ in 0..ROUND_DRAWS.max(ROUND_WORK / sampler.work()) {
            let draw = sampler.draw(cutoff)?;
            draws += 1;
            for (index, &[start, end]) in depths.iter().enumerate() {
                let within = sampler.is_before(draw, end, cutoff)? && !sampler.is_before(draw, start, cutoff)?;
                if !within || (index == 0 && !sampler.is_feasible(cutoff)?) {
                    break;
                }
                tallies[index].add(draw.ln_weight);
            }
        }
        let margin = MARGIN * ((cutoff.spent() - started) as f64 / PATIENT_WORK).max(1.0);
        let first = tallies[0].estimate(draws).filter(|first| first.margin <= margin.min(WIDEST_MARGIN));
        if first.is_some() || margin > WIDEST_MARGIN {
            break (first, margin);
        }
    };
    if first.is_none() {
        return Ok(vec![None; stretches.len()]);
    }
    let narrow = |tally: &Tally| tally.estimate(draws).filter(|estimate| estimate.margin <= 1.4 * margin);
    let mut estimates: Vec<_> = tallies.iter().map_while(narrow).map(Some).collect();
    estimates.extend(estimate(ranking, &stretches[estimates.len()..], cutoff)?);
    Ok(estimates)
}

/// A sampler whose draws often reach `stretch`.
fn aimed<'a>(ranking: &'a Ranking, stretch: &Stretch, cutoff: &mut Cutoff) -> Result<Sampler<'a>> {
    let mut sampler = Sampler::new(ranking, Side::First, cutoff)?;
    let mut pilot = Pilot::new(&mut sampler, Side::First, &stretch.end, cutoff)?;
    let mut aim = (Side::First, &stretch.end);
    if pilot.reaching >= *REACHING.start() {
        (sampler, aim) = (Sampler::new(ranking, Side::Last, cutoff)?, (Side::Last, &stretch.start));
        pilot = Pilot::new(&mut sampler, aim.0, aim.1, cutoff)?;
        if pilot.reaching >= *REACHING.start() {
            return Ok(sampler);
        }
    }
    let (bound, mut theta, mut low, mut high) = (sampler.depth_of(&aim.1.gap), 0.0, 0.0, f64::INFINITY);
    for _ in 0..MOST_PILOTS {
        *(if pilot.reaching < *REACHING.start() { &mut low } else { &mut high }) = theta;
        theta = match (low > 0.0, high.is_finite()) {
            (true, true) => (low * high).sqrt(),
            (false, true) => high / 4.0,
            (_, false) => theta + pilot.step(bound),
        };
        // A problem that is too large to tilt may still have the stretch in reach of uniform draws.
        if !theta.is_finite() || !sampler.tilt(theta, cutoff)? {
            break;
        }
        pilot = Pilot::new(&mut sampler, aim.0, aim.1, cutoff)?;
        if REACHING.contains(&pilot.reaching) || high < 1.01 * low {
            break;
        }
    }
    Ok(sampler)
}

struct Pilot {
    /// The share of the draws that lie between the sampler's end of the order and a mark.
    reaching: f64,
    mean: f64,
    variance: f64,
}

impl Pilot {
    fn new(sampler: &mut Sampler, side: Side, mark: &Arrangement, cutoff: &mut Cutoff) -> Result<Self> {
        let (mark, mut depths, mut reaching) = ((mark, sampler.depth_of(&mark.gap)), Vec::new(), 0.0);
        for _ in 0..PILOT_DRAWS {
            let draw = sampler.draw(cutoff)?;
            depths.push(draw.depth);
            reaching += f64::from(sampler.is_before(draw, mark, cutoff)? == (side == Side::First));
        }
        let (mean, variance) = moments(&depths);
        Ok(Self { reaching: reaching / PILOT_DRAWS as f64, mean, variance })
    }

    /// The rise in θ that would bring the mean depth to `bound` if depths had a gamma law, as they nearly do in a tail.
    /// It moves the mean by half a deviation at least, and divides it by a thousand at most.
    fn step(&self, bound: f64) -> f64 {
        let shrinking = if bound > self.mean / 1000.0 { self.mean / bound } else { 1000.0 };
        (self.mean / self.variance * (shrinking - 1.0)).max(0.5 / self.variance.sqrt())
    }
}
