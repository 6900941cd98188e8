//! Sets up a [`Sampler`] so that its draws often land in a given segment of the order.
//!
//! A sampler can be *tilted* by a number θ towards one end of the order. The larger θ is, the smaller is the typical
//! *depth* of a draw, which is its distance from that end. A draw *reaches* the segment if it lies in it or nearer to
//! that end. With too small a θ few draws reach the segment. With too large a θ they miss its inner edge, where most of
//! its solutions are. So the aim is a θ at which about half of the draws reach it.
//!
//! Each θ is tried with a *pilot*, which is a small number of draws. θ rises by predicted steps until too many draws
//! reach the segment, and is then found by bisection. Say θ = 2 lets 10% of the draws reach it and θ = 8 lets 90%. The
//! next pilot tries their geometric mean, 4.

use super::{
    estimate::Segment,
    sampler::{Boundary, Moments, Sampler, Side},
};
use crate::{Ranking, Result, order::cutoff::Cutoff};
use std::ops::RangeInclusive;

/// The number of draws in a pilot.
const DRAWS_PER_PILOT: usize = 128;
/// The most values of θ that are tried.
const MOST_PILOTS: usize = 80;
/// A θ is good enough if the fraction of its draws that reach the segment lies in this range.
const WANTED_REACH: RangeInclusive<f64> = 0.3..=0.62;
/// The bisection ends once its two ends differ by less than this factor.
const THETA_PRECISION: f64 = 1.01;
/// While every positive θ so far has been too large, the next is the smallest of them divided by this.
const RETREAT: f64 = 4.0;
/// A step in θ aims to divide the mean depth by at most this.
const MOST_SHRINKAGE: f64 = 1000.0;
/// A step in θ aims to move the mean depth by at least this many standard deviations.
const LEAST_SHIFT: f64 = 0.5;

/// Returns a sampler whose draws often reach `segment`, or the nearest to that which could be found.
pub(super) fn aimed_sampler<'a>(ranking: &'a Ranking, segment: &Segment, cutoff: &mut Cutoff) -> Result<Sampler<'a>> {
    let mut sampler = Sampler::new(ranking, Side::Best, cutoff)?;
    let mut edge = sampler.boundary(&segment.end);
    let mut pilot = Pilot::run(&mut sampler, edge, cutoff)?;
    if !pilot.falls_short() {
        // The segment does not lie in the tail at the best end. It may lie in the other one.
        sampler = Sampler::new(ranking, Side::Worst, cutoff)?;
        edge = sampler.boundary(&segment.start);
        pilot = Pilot::run(&mut sampler, edge, cutoff)?;
    }
    if pilot.falls_short() {
        tilt_towards(&mut sampler, edge, pilot, cutoff)?;
    }
    Ok(sampler)
}

/// Searches for a θ at which about half of the draws reach `edge`, and leaves `sampler` tilted by the last θ that it
/// tried. `pilot` is the result at θ = 0.
fn tilt_towards(sampler: &mut Sampler, edge: Boundary, mut pilot: Pilot, cutoff: &mut Cutoff) -> Result<()> {
    let mut theta = 0.0;
    let mut too_small = 0.0;
    let mut too_large = f64::INFINITY;
    for _ in 0..MOST_PILOTS {
        if pilot.falls_short() {
            too_small = theta;
        } else {
            too_large = theta;
        }

        if too_large.is_infinite() {
            theta += pilot.step_to(edge.depth);
        } else if too_small > 0.0 {
            theta = (too_small * too_large).sqrt();
        } else {
            theta = too_large / RETREAT;
        }

        // Failing to tilt is not an error, because the present draws may still hit the segment often enough.
        if !theta.is_finite() || !sampler.try_tilt(theta, cutoff)? {
            break;
        }
        pilot = Pilot::run(sampler, edge, cutoff)?;
        if WANTED_REACH.contains(&pilot.reach) || too_large < THETA_PRECISION * too_small {
            break;
        }
    }
    Ok(())
}

/// A summary of a few draws at one θ.
struct Pilot {
    /// The fraction of the draws that lie between the inner edge of the segment and the sampler's end of the order.
    reach: f64,
    depths: Moments,
}

impl Pilot {
    fn run(sampler: &mut Sampler, edge: Boundary, cutoff: &mut Cutoff) -> Result<Self> {
        let mut depths = Vec::new();
        let mut reaching: u32 = 0;
        for _ in 0..DRAWS_PER_PILOT {
            let draw = sampler.draw(cutoff)?;
            depths.push(draw.depth);
            if sampler.reaches(draw, edge, cutoff)? {
                reaching += 1;
            }
        }
        Ok(Self { reach: f64::from(reaching) / DRAWS_PER_PILOT as f64, depths: Moments::of(&depths) })
    }

    /// Whether too few of the draws reached the segment.
    fn falls_short(&self) -> bool {
        self.reach < *WANTED_REACH.start()
    }

    /// Predicts how much θ must rise to bring the mean depth down to `target`.
    ///
    /// In a tail, depths nearly follow a gamma distribution. Its rate is mean / variance, its mean is inversely
    /// proportional to that rate, and a rise in θ adds to the rate. So with the mean 10 and the variance 4, the rate is
    /// 2.5, and a rise of 2.5 halves the mean.
    fn step_to(&self, target: f64) -> f64 {
        let Moments { mean, variance } = self.depths;
        let shrinkage = if target > mean / MOST_SHRINKAGE { mean / target } else { MOST_SHRINKAGE };
        let rate = mean / variance;
        let least_step = LEAST_SHIFT / self.depths.standard_deviation();
        (rate * (shrinkage - 1.0)).max(least_step)
    }
}
