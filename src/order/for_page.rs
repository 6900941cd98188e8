//! What the page needs from a [`Ranking`] beyond its public interface.
//!
//! The page keeps solutions in the engine's compact form, because it may hold millions of them. That form is a *gap*,
//! which a [`Scale`] turns into the exact value of L, and the *level* at each position, which is an index into
//! [`Ranking::elements`]. These methods convert to and from that form, so that the page need not know how the engine
//! works.

use super::{
    batch::{Batch, Detail},
    count::total::total,
    model::{
        matching::Shortage,
        scale::Scale,
        space::{Arrangement, Level},
    },
};
use crate::{Number, Ranking, Result};
use num_bigint::BigInt;
use std::time::Duration;

impl Ranking {
    /// Converts between gaps and values of L.
    pub(crate) fn scale(&self) -> &Scale {
        &self.model.scale
    }

    /// The gap of the worst arrangement. No solution has a larger one.
    pub(crate) fn span(&self) -> &BigInt {
        &self.model.space.span
    }

    /// Whether some arrangements may be infeasible.
    pub(crate) fn may_exclude(&self) -> bool {
        self.system.is_some()
    }

    /// Why a matrix of costs has no assignment at all, if that is so.
    pub(crate) fn shortage(&self) -> Option<&Shortage> {
        self.model.shortage.as_ref()
    }

    /// The number of arrangements, unless counting them takes longer than `time_limit`.
    pub(crate) fn arrangements_within(&self, time_limit: Duration) -> Result<BigInt> {
        total(&self.model.space, &mut self.cutoff_after(time_limit))
    }

    /// Whether `x` uses only the elements, and none of them too often.
    pub(crate) fn is_arrangement(&self, x: &[Number]) -> bool {
        self.model.read(x).is_ok()
    }

    /// The solution that has these levels at its positions.
    pub(crate) fn solution_with(&self, levels: &[Level]) -> Arrangement {
        self.model.arrangement(levels)
    }

    /// The level at each position of a solution.
    pub(crate) fn levels_of(&self, solution: &Arrangement) -> Vec<Level> {
        self.model.by_position(&solution.sequence)
    }

    /// An exact batch of these solutions.
    pub(crate) fn batch_of(&self, solutions: &[Arrangement]) -> Batch {
        let mut batch = Batch::new(&self.model, Detail::Exact);
        for solution in solutions {
            batch.push(solution);
        }
        batch
    }

    /// The line of a rule that the solution at `index` of a batch breaks, if it breaks any.
    pub(crate) fn broken_line(&self, batch: &Batch, index: usize) -> Option<usize> {
        self.system.as_ref()?.broken_in(batch, index)
    }
}
