//! Draws random permutations, either uniformly or favouring one end of the order, and tells where each draw lies.
//!
//! A sampler belongs to one [`Side`] of the order. The *depth* of a solution is how far its value lies from that end,
//! as a double. From the best end this is the solution's *gap*, and from the worst end it is the largest gap less its
//! own.
//!
//! A new sampler draws uniformly, with a [`Shuffler`]. Once it is *tilted* by some θ, it uses a [`Tilt`], and draws a
//! permutation with a probability roughly proportional to exp(−θ × depth). Either way a draw may break the constraints,
//! so the caller must test it. The seeds are fixed, so the same calls always return the same draws.

use super::{
    costs::allowed_costs,
    shuffler::Shuffler,
    tilt::{Tilt, TiltedDraw},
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

/// The seed of the tilted draws.
const SEED: u64 = 2;
/// A bound on the relative rounding error in the depth of a tilted draw or of a [`Boundary`].
const RELATIVE_ERROR: f64 = 1e-11;
/// Computing one term of a uniform draw's depth adds an error of at most this many times `f64::EPSILON`.
const EPSILONS_PER_TERM: usize = 16;

/// The work of any draw, whatever its length.
const WORK_PER_DRAW: usize = 40;
/// The work for each slot of a uniform draw, to shuffle it and add it to the depth.
const WORK_PER_SHUFFLED_SLOT: usize = 6;
/// The work for each slot of a draw whose gap is computed with big integers.
const WORK_PER_EXACT_SLOT: usize = 50;
/// The work of evaluating one term of a constraint.
const WORK_PER_TERM: usize = 20;
/// A test of feasibility stops at the first broken constraint, so only this many constraints are counted as work.
const CONSTRAINTS_PER_TEST: usize = 4;

/// An end of the order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Best,
    Worst,
}

/// What is known about a random permutation. The sampler holds the permutation itself, until the next draw.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    /// How far its value lies from the sampler's end of the order.
    pub depth: f64,
    /// A bound on the rounding error in `depth`.
    pub depth_error: f64,
    /// The logarithm of its *importance*, which is 1 divided by the probability of drawing it.
    pub ln_importance: f64,
}

/// A place in the order that draws are compared with.
#[derive(Clone, Copy)]
pub(super) struct Boundary<'a> {
    /// A solution, or a mark that sorts just before all the solutions of one gap.
    place: &'a Arrangement,
    /// The depth of that place, for the sampler that made this boundary.
    pub depth: f64,
}

pub(super) struct Sampler<'a> {
    ranking: &'a Ranking,
    side: Side,
    /// The logarithm of the number of permutations, feasible or not.
    ln_total: f64,
    /// Converts the engine's integers to doubles.
    floats: FloatUnits,
    /// The weight (the coefficient) of each slot, as a double.
    weights: Vec<f64>,
    /// The height (the element) of each level, as a double.
    heights: Vec<f64>,
    /// If the problem has a matrix, what each of its cells adds to the depth. Otherwise it is empty.
    matrix_cells: Vec<f64>,
    /// Makes the uniform draws.
    shuffler: Shuffler<'a>,
    /// Makes the tilted draws. It is `None` while the draws are uniform.
    tilt: Option<Tilt>,
    /// The random numbers for the tilted draws.
    random: fastrand::Rng,
    /// The level in each slot of the last draw.
    sequence: Vec<Level>,
    /// The work of testing one draw against the constraints.
    work_per_test: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(ranking: &'a Ranking, side: Side, cutoff: &mut Cutoff) -> Result<Self> {
        let space = &ranking.model.space;
        let floats = FloatUnits::of(space);
        let matrix_cells = match (&space.matrix, side) {
            (Some(matrix), Side::Best) => allowed_costs(&matrix.from_best, &space.span, floats),
            (Some(matrix), Side::Worst) => allowed_costs(&matrix.from_worst, &space.span, floats),
            (None, _) => Vec::new(),
        };
        let constraints = ranking.system.iter().flat_map(|system| &system.constraints);
        let terms_per_test: usize =
            constraints.take(CONSTRAINTS_PER_TEST).map(|constraint| constraint.terms.len()).sum();
        let mut sampler = Self {
            ranking,
            side,
            ln_total: ln(&total(space, cutoff)?),
            floats,
            weights: floats.weights(space),
            heights: floats.heights(space),
            matrix_cells,
            shuffler: Shuffler::new(space),
            tilt: None,
            random: fastrand::Rng::with_seed(SEED),
            sequence: space.first.clone(),
            work_per_test: WORK_PER_TERM * terms_per_test,
        };

        // A uniform draw would seldom miss every forbidden cell of a matrix. A tilted one avoids them, even at θ = 0.
        let has_forbidden_cells = ranking.system.as_ref().is_some_and(|system| !system.holes.is_empty());
        if space.matrix.is_some() && has_forbidden_cells {
            sampler.try_tilt(0.0, cutoff)?;
        }
        Ok(sampler)
    }

    /// The logarithm of the number of permutations, feasible or not.
    #[cfg(feature = "app")]
    pub fn ln_total(&self) -> f64 {
        self.ln_total
    }

    /// The level in each slot of the last draw. Any unused elements are in no particular order.
    #[cfg(feature = "app")]
    pub fn sequence(&self) -> &[Level] {
        &self.sequence
    }

    /// Tilts the later draws by `theta`. Returns `false`, and leaves them uniform, if the problem is too large for
    /// that.
    pub fn try_tilt(&mut self, theta: f64, cutoff: &mut Cutoff) -> Result<bool> {
        if self.tilt.is_none() {
            let space = &self.ranking.model.space;
            // A tilt always favours small gaps, so the worst end needs the space whose order is reversed.
            self.tilt = match self.side {
                Side::Best => Tilt::new(space, self.floats),
                Side::Worst => Tilt::new(&space.mirrored(), self.floats),
            };
        }
        let Some(tilt) = &mut self.tilt else { return Ok(false) };
        tilt.set(theta, cutoff)?;
        Ok(true)
    }

    /// The depth of the solutions that have this gap.
    pub fn depth_of(&self, gap: &BigInt) -> f64 {
        match self.side {
            Side::Best => self.floats.gap(gap),
            Side::Worst => self.floats.gap(&(&self.ranking.model.space.span - gap)),
        }
    }

    /// Prepares a place in the order for comparisons with this sampler's draws.
    pub fn boundary<'p>(&self, place: &'p Arrangement) -> Boundary<'p> {
        Boundary { place, depth: self.depth_of(&place.gap) }
    }

    pub fn work_per_draw(&self) -> usize {
        let work_on_slots = match &self.tilt {
            Some(tilt) => tilt.work_per_draw(),
            None => WORK_PER_SHUFFLED_SLOT * self.sequence.len(),
        };
        WORK_PER_DRAW + work_on_slots
    }

    /// Draws the next permutation.
    pub fn draw(&mut self, cutoff: &mut Cutoff) -> Result<Draw> {
        cutoff.spend(self.work_per_draw())?;
        let Some(tilt) = &mut self.tilt else { return Ok(self.draw_uniformly()) };
        let TiltedDraw { gap: depth, ln_importance } = tilt.draw(&mut self.sequence, &mut self.random);
        if self.side == Side::Worst {
            // The tilt works in the mirrored space, whose levels are numbered from the other end.
            let top_level = self.heights.len() as Level - 1;
            for level in &mut self.sequence {
                *level = top_level - *level;
            }
        }
        Ok(Draw { depth, depth_error: depth * RELATIVE_ERROR, ln_importance })
    }

    #[inline(always)]
    fn draw_uniformly(&mut self) -> Draw {
        self.shuffler.draw(&mut self.sequence);
        let depth = if self.matrix_cells.is_empty() { self.depth_by_products() } else { self.depth_by_matrix() };
        // The terms can cancel, so this error is absolute. Each of the n terms is below 1, and so each sum is below n.
        let slots = self.sequence.len();
        let depth_error = (slots * (slots + EPSILONS_PER_TERM)) as f64 * f64::EPSILON;
        Draw { depth: depth.abs(), depth_error, ln_importance: self.ln_total }
    }

    /// The last draw's sum of weight × height, less that sum at the sampler's end. From the worst end it is negative.
    #[inline(always)]
    fn depth_by_products(&self) -> f64 {
        let ascending = &self.ranking.model.space.first;
        let mut sum = 0.0;
        for (slot, &level) in self.sequence.iter().enumerate() {
            let level_at_end = match self.side {
                Side::Best => ascending[slot],
                Side::Worst => ascending[ascending.len() - 1 - slot],
            };
            sum += self.weights[slot] * (self.heights[usize::from(level)] - self.heights[usize::from(level_at_end)]);
        }
        sum
    }

    /// The sum of the cells of the matrix that the last draw uses.
    #[inline(always)]
    fn depth_by_matrix(&self) -> f64 {
        // The slots of unused elements come after the positions, and share one row.
        let last_row = self.ranking.model.space.positions();
        let levels = self.heights.len();
        let mut sum = 0.0;
        for (slot, &level) in self.sequence.iter().enumerate() {
            sum += self.matrix_cells[slot.min(last_row) * levels + usize::from(level)];
        }
        sum
    }

    /// Whether the last draw satisfies the constraints.
    pub fn is_feasible(&self, cutoff: &mut Cutoff) -> Result<bool> {
        cutoff.spend(self.work_per_test)?;
        let Some(system) = &self.ranking.system else { return Ok(true) };
        Ok(system.broken(|slot| self.sequence[slot]).is_none())
    }

    /// Whether `draw`, which must be the last draw, comes before `boundary` in the order from best to worst.
    ///
    /// The depths decide if they differ by more than their rounding errors. Otherwise exact integers do.
    pub fn is_before(&self, draw: Draw, boundary: Boundary, cutoff: &mut Cutoff) -> Result<bool> {
        let error = draw.depth_error + boundary.depth.abs() * RELATIVE_ERROR;
        if (draw.depth - boundary.depth).abs() > error {
            return Ok(match self.side {
                Side::Best => draw.depth < boundary.depth,
                Side::Worst => draw.depth > boundary.depth,
            });
        }
        cutoff.spend(WORK_PER_EXACT_SLOT * self.sequence.len())?;
        Ok(self.ranking.model.space.arrangement(self.sequence.clone()) < *boundary.place)
    }

    /// Whether `draw`, which must be the last draw, lies between `boundary` and the sampler's end of the order.
    pub fn reaches(&self, draw: Draw, boundary: Boundary, cutoff: &mut Cutoff) -> Result<bool> {
        let is_before = self.is_before(draw, boundary, cutoff)?;
        Ok(match self.side {
            Side::Best => is_before,
            Side::Worst => !is_before,
        })
    }
}

/// The mean and the variance of the depths of some draws.
pub(super) struct Moments {
    pub mean: f64,
    pub variance: f64,
}

impl Moments {
    pub fn of(depths: &[f64]) -> Self {
        let draws = depths.len() as f64;
        let mean = depths.iter().sum::<f64>() / draws;
        let variance = depths.iter().map(|depth| (depth - mean).powi(2)).sum::<f64>() / draws;
        Self { mean, variance }
    }

    pub fn standard_deviation(&self) -> f64 {
        self.variance.sqrt()
    }
}
