//! The interface between a listing and the method that finds its solutions.

use super::{batch::Batch, cutoff::Cutoff};
use crate::Result;
use num_bigint::BigInt;

/// Produces the solutions of a listing in order, from the best to the worst.
pub(crate) trait Source: Send {
    /// Adds the next solutions to `batch`: at least one and at most `room`, or none if the listing has ended.
    ///
    /// `expected` is the most solutions that the caller will take from here on. It is only a hint, which lets the
    /// source search no further than it must. After an error, the next call continues from the same solution.
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()>;

    /// Leaves out every solution whose gap is above `ceiling`.
    ///
    /// The ceiling is at least −1, which leaves out everything, and at most the gap of the worst solution. An earlier,
    /// lower ceiling stays in force.
    fn cap(&mut self, ceiling: &BigInt);
}
