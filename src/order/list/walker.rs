//! The one place where a listing depends on the kind of costs: how it finds the solutions within a budget.

use super::band::Band;
use crate::{
    Result,
    order::{batch::Batch, cutoff::Cutoff},
};

/// What a walk is to gather.
pub(super) struct Order<'a, T> {
    /// The least and the largest gap.
    pub low: &'a T,
    pub high: &'a T,
    /// The walk stops once the band has so many solutions.
    pub room: usize,
}

pub(super) enum Outcome<T> {
    /// The walk has ended. No solution that is still to come has a smaller gap than this. There is none if this is absent.
    Ended(Option<T>),
    /// The band has run out of room.
    Full,
    /// The walk has met too many dead ends, and was given up.
    Stuck,
}

/// Each walk forgets the permutations of the one before. It keeps those of its own under the numbers that it gives the band.
pub(super) trait Walker<T>: Send {
    /// Whether [`walk_band`](Self::walk_band) meets the solutions in lexicographic order.
    fn is_lexicographic(&self) -> bool;

    /// The memory for one permutation.
    fn bytes_per_solution(&self) -> usize;

    /// Puts solutions into the `band` and sorts it. `look_out` says that the next gap may be far away, and worth finding.
    fn walk_band(
        &mut self,
        order: Order<T>,
        look_out: bool,
        band: &mut Band<T>,
        cutoff: &mut Cutoff,
    ) -> Result<Outcome<T>>;

    /// Prepares to walk the solutions of one gap, which may be too many to hold.
    fn start_tie(&mut self, gap: &T);

    /// Puts the next solutions of that tie into the `band`, in order. After an error, the next call goes on from there.
    fn walk_tie(&mut self, order: Order<T>, band: &mut Band<T>, cutoff: &mut Cutoff) -> Result<Outcome<T>>;

    /// Adds the permutations that have these numbers to `batch`.
    fn write(&self, numbers: &[u32], batch: &mut Batch);
}
