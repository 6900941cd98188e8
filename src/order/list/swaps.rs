//! The walker for the paper's kind of problem, where the cost of a position is its coefficient times its element.
//!
//! It joins a [`Walk`], which finds the solutions, to a [`Store`], which keeps their permutations. The walk goes in
//! lexicographic order, so tied solutions need no sorting, and the same walk serves for a band and for one large tie.

use super::{
    band::Band,
    store::Store,
    walk::Walk,
    walker::{NextGap, Outcome, Request, Walker},
};
use crate::{
    Result,
    number::Int,
    order::{
        batch::{Batch, Detail},
        cutoff::Cutoff,
        model::space::Space,
    },
};

/// Permutations are written this many at a time, which is few enough to stay in the cache.
const WRITTEN_AT_A_TIME: usize = 256;
/// The steps of the walk between two reports of its work.
const STEPS_PER_REPORT: usize = 1024;

pub(super) struct Swaps<T> {
    walk: Walk<T>,
    store: Store,
    /// Whether the best solution is still to be put into a band. The walk starts on it, and so never steps to it.
    owes_best: bool,
}

impl<T: Int> Swaps<T> {
    pub fn new(space: Space<T>, detail: Detail) -> Self {
        let store = if detail == Detail::Values { Store::Nothing } else { Store::new(space.len()) };
        Self { walk: Walk::new(space, T::zero()), store, owes_best: false }
    }

    /// Continues the walk, and puts each solution into the band unless an earlier band had it.
    fn gather(&mut self, request: Request<T>, band: &mut Band<T>, cutoff: &mut Cutoff) -> Result<Outcome<T>> {
        let Request { low, room, .. } = request;
        loop {
            for _ in 0..STEPS_PER_REPORT {
                if !self.walk.advance() {
                    return Ok(Outcome::Ended { next_gap: self.walk.next_gap() });
                }
                if self.walk.gap() >= low {
                    let number = self.store.keep(&mut self.walk);
                    band.push(self.walk.gap(), number);
                    if band.len() == room {
                        return Ok(Outcome::Full);
                    }
                }
            }
            // A step takes about one unit of work for each byte of a gap.
            cutoff.spend(STEPS_PER_REPORT * low.footprint())?;
        }
    }
}

impl<T: Int> Walker<T> for Swaps<T> {
    fn is_lexicographic(&self) -> bool {
        true
    }

    fn bytes_per_solution(&self) -> usize {
        self.store.bytes_per_solution()
    }

    fn walk_band(
        &mut self,
        request: Request<T>,
        next_gap: NextGap,
        band: &mut Band<T>,
        cutoff: &mut Cutoff,
    ) -> Result<Outcome<T>> {
        debug_assert!(request.low.is_positive(), "the gap 0 is walked as a tie");
        self.store.clear();
        self.walk.restart(request.high.clone());
        if next_gap == NextGap::Ignore {
            self.walk.stop_tracking_next_gap();
        }
        let outcome = self.gather(request, band, cutoff)?;
        band.sort();
        Ok(outcome)
    }

    fn start_tie(&mut self, gap: &T) {
        self.walk.restart(gap.clone());
        self.owes_best = gap.is_zero();
    }

    fn walk_tie(&mut self, request: Request<T>, band: &mut Band<T>, cutoff: &mut Cutoff) -> Result<Outcome<T>> {
        self.store.clear();
        self.walk.forget_records();
        if self.owes_best {
            self.owes_best = false;
            band.push(request.low, self.store.keep(&mut self.walk));
            return Ok(Outcome::Full);
        }
        self.gather(request, band, cutoff)
    }

    fn write(&self, numbers: &[u32], batch: &mut Batch) {
        for some in numbers.chunks(WRITTEN_AT_A_TIME) {
            self.store.write(&self.walk.space.first, some, batch);
        }
    }
}
