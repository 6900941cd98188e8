//! The part of a listing that depends on the kind of costs: how to find all the solutions within a budget.
//!
//! There are two walkers. `Swaps` serves where the cost is a coefficient times an element, and `Assignments` serves for
//! a matrix of costs. A walker puts each solution's gap into a [`Band`], which sorts them. It keeps the permutations
//! itself, under numbers that it gives to the band, and forgets them when its next walk starts.

use super::band::Band;
use crate::{
    Result,
    order::{batch::Batch, cutoff::Cutoff},
};

/// Asks a walk for the solutions whose gaps lie from `low` to `high`.
pub(super) struct Request<'a, T> {
    pub low: &'a T,
    pub high: &'a T,
    /// The walk stops once the band holds this many solutions.
    pub room: usize,
}

/// Whether a walk should find the least gap above its budget. That slows it, and pays only if the gap may be far away.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NextGap {
    Track,
    Ignore,
}

pub(super) enum Outcome<T> {
    /// The walk has found all that it was asked for. No later solution has a gap below `next_gap`, which is `None` if
    /// there are no later solutions.
    Ended { next_gap: Option<T> },
    /// The band has run out of room.
    Full,
    /// The walk met too many dead ends, and gave up.
    Stuck,
}

pub(super) trait Walker<T>: Send {
    /// Whether [`walk_band`](Self::walk_band) meets the solutions in lexicographic order.
    fn is_lexicographic(&self) -> bool;

    /// The memory that it takes to keep one permutation.
    fn bytes_per_solution(&self) -> usize;

    /// Puts the requested solutions into the `band`, and sorts it.
    fn walk_band(
        &mut self,
        request: Request<T>,
        next_gap: NextGap,
        band: &mut Band<T>,
        cutoff: &mut Cutoff,
    ) -> Result<Outcome<T>>;

    /// Prepares to walk the solutions of one gap, which may be too many to hold at once.
    fn start_tie(&mut self, gap: &T);

    /// Puts the next solutions of that tie into the `band`, in order. After an error, the next call continues from
    /// there.
    fn walk_tie(&mut self, request: Request<T>, band: &mut Band<T>, cutoff: &mut Cutoff) -> Result<Outcome<T>>;

    /// Adds the permutations that it keeps under these numbers to `batch`.
    fn write(&self, numbers: &[u32], batch: &mut Batch);
}
