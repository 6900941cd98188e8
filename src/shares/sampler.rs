//! Seeded, weighted draws of the arrangements: uniform, or tilted towards one end of the order.

use super::{
    shuffler::Shuffler,
    tilt::{Tilt, allowed_costs},
};
use crate::{
    Ranking, Result,
    number::ln,
    order::{
        count::total::total,
        cutoff::Cutoff,
        model::{
            floats::FloatUnits,
            space::{Arrangement, Level},
        },
    },
};
use num_bigint::BigInt;

/// A tilted draw's depth is right to within this share of itself.
const ROUNDING: f64 = 1e-11;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    First,
    Last,
}

#[derive(Clone, Copy)]
pub(super) struct Draw {
    /// How far its gap lies from the sampler's end of the order, in the sampler's units, and the most that this is off.
    pub depth: f64,
    pub doubt: f64,
    /// The mean of the weights of any set of draws, with 0 for the others, is the number of such rows.
    pub ln_weight: f64,
}

pub(super) struct Sampler<'a> {
    ranking: &'a Ranking,
    side: Side,
    pub ln_total: f64,
    floats: FloatUnits,
    weights: Vec<f64>,
    heights: Vec<f64>,
    /// The cells of a matrix, measured from the sampler's end of the order. It is empty if the costs are products.
    cells: Vec<f64>,
    shuffler: Shuffler<'a>,
    /// Absent while the draws are uniform.
    tilt: Option<Tilt>,
    random: fastrand::Rng,
    /// The last draw, with its leftovers in any order.
    pub sequence: Vec<Level>,
    /// The work of testing it against the constraints.
    test_work: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(ranking: &'a Ranking, side: Side, cutoff: &mut Cutoff) -> Result<Self> {
        let space = &ranking.model.space;
        let floats = FloatUnits::of(space);
        let table = space
            .matrix
            .as_ref()
            .map(|matrix| if side == Side::First { &matrix.from_best } else { &matrix.from_worst });
        let constraints = ranking.system.iter().flat_map(|system| &system.constraints);
        let mut sampler = Self {
            ranking,
            side,
            ln_total: ln(&total(space, cutoff)?),
            floats,
            weights: floats.weights(space),
            heights: floats.heights(space),
            cells: table.map_or(Vec::new(), |table| allowed_costs(table, &space.span, floats)),
            shuffler: Shuffler::new(space),
            tilt: None,
            random: fastrand::Rng::with_seed(2),
            sequence: space.first.clone(),
            test_work: 20 * constraints.take(4).map(|constraint| constraint.terms.len()).sum::<usize>(),
        };
        // Uniform draws would seldom miss every forbidden cell. Tilted ones steer clear of them, even at θ = 0.
        if table.is_some() && ranking.system.as_ref().is_some_and(|system| !system.holes.is_empty()) {
            sampler.tilt(0.0, cutoff)?;
        }
        Ok(sampler)
    }

    /// Makes a draw about exp(−θ × depth) times as likely. Says whether it could, which it cannot in a huge problem.
    pub fn tilt(&mut self, theta: f64, cutoff: &mut Cutoff) -> Result<bool> {
        let space = &self.ranking.model.space;
        self.tilt = self.tilt.take().or_else(|| match self.side {
            Side::First => Tilt::new(space, self.floats),
            Side::Last => Tilt::new(&space.mirrored(), self.floats),
        });
        self.tilt.as_mut().map_or(Ok(false), |tilt| tilt.set(theta, cutoff).map(|()| true))
    }

    pub fn depth_of(&self, gap: &BigInt) -> f64 {
        match self.side {
            Side::First => self.floats.gap(gap),
            Side::Last => self.floats.gap(&(&self.ranking.model.space.span - gap)),
        }
    }

    /// The work of one draw.
    pub fn work(&self) -> usize {
        40 + self.tilt.as_ref().map_or(6 * self.sequence.len(), Tilt::work)
    }

    pub fn draw(&mut self, cutoff: &mut Cutoff) -> Result<Draw> {
        cutoff.spend(self.work())?;
        if let Some(tilt) = &mut self.tilt {
            let (depth, ln_weight) = tilt.draw(&mut self.sequence, &mut self.random);
            if self.side == Side::Last {
                self.sequence.iter_mut().for_each(|level| *level = self.heights.len() as Level - 1 - *level);
            }
            return Ok(Draw { depth, doubt: depth * ROUNDING, ln_weight });
        }
        self.shuffler.draw(&mut self.sequence);
        let (first, n) = (&self.ranking.model.space.first, self.sequence.len());
        let positions = self.ranking.model.space.positions();
        let term = |slot: usize| {
            if !self.cells.is_empty() {
                return self.cells[slot.min(positions) * self.heights.len() + usize::from(self.sequence[slot])];
            }
            let own = first[if self.side == Side::First { slot } else { n - 1 - slot }];
            self.weights[slot] * (self.heights[usize::from(self.sequence[slot])] - self.heights[usize::from(own)])
        };
        let depth = (0..n).map(term).sum::<f64>().abs();
        Ok(Draw { depth, doubt: (n * (n + 16)) as f64 * f64::EPSILON, ln_weight: self.ln_total })
    }

    pub fn is_feasible(&self, cutoff: &mut Cutoff) -> Result<bool> {
        cutoff.spend(self.test_work)?;
        Ok(self.ranking.system.as_ref().is_none_or(|system| system.broken(|slot| self.sequence[slot]).is_none()))
    }

    /// Whether the last `draw` comes before `mark`, whose depth is given. Doubles decide only where they are sure.
    pub fn is_before(&self, draw: Draw, (mark, depth): (&Arrangement, f64), cutoff: &mut Cutoff) -> Result<bool> {
        if (draw.depth - depth).abs() > draw.doubt + depth.abs() * ROUNDING {
            return Ok((draw.depth < depth) == (self.side == Side::First));
        }
        cutoff.spend(50 * self.sequence.len())?;
        Ok(self.ranking.model.space.arrangement(self.sequence.clone()) < *mark)
    }
}

/// The mean and the variance of some depths.
pub(super) fn moments(depths: &[f64]) -> (f64, f64) {
    let mean = depths.iter().sum::<f64>() / depths.len() as f64;
    (mean, depths.iter().map(|depth| (depth - mean).powi(2)).sum::<f64>() / depths.len() as f64)
}
