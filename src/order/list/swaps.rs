//! The walker for costs that are products. One [`Walk`] serves for bands and for ties, since it goes in lexicographic order.

use super::{
    band::Band,
    store::Store,
    walk::Walk,
    walker::{Order, Outcome, Walker},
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

/// The permutations that are written at a time, which are few enough to stay in the cache.
const BLOCK: usize = 256;
/// The steps of the walk between two reports of its work.
const STEPS: usize = 1024;

pub(super) struct Swaps<T> {
    walk: Walk<T>,
    store: Store,
    /// Whether the walk stands on the first reading, and that is still to be gathered.
    owes_first: bool,
}

impl<T: Int> Swaps<T> {
    pub fn new(space: Space<T>, detail: Detail) -> Self {
        let store = if detail == Detail::Values { Store::Nothing } else { Store::new(space.len()) };
        Self { walk: Walk::new(space, T::zero()), store, owes_first: false }
    }

    fn gather(&mut self, order: Order<T>, band: &mut Band<T>, cutoff: &mut Cutoff) -> Result<Outcome<T>> {
        let Order { low, room, .. } = order;
        loop {
            for _ in 0..STEPS {
                if !self.walk.advance() {
                    return Ok(Outcome::Ended(self.walk.next_gap()));
                }
                if self.walk.gap() >= low {
                    let number = self.store.keep(&mut self.walk);
                    band.push(self.walk.gap(), number);
                    if band.rows == room {
                        return Ok(Outcome::Full);
                    }
                }
            }
            cutoff.spend(STEPS * low.footprint())?;
        }
    }
}

impl<T: Int> Walker<T> for Swaps<T> {
    fn is_lexicographic(&self) -> bool {
        true
    }

    fn bytes_per_solution(&self) -> usize {
        self.store.bytes_per_row()
    }

    fn walk_band(
        &mut self,
        order: Order<T>,
        look_out: bool,
        band: &mut Band<T>,
        cutoff: &mut Cutoff,
    ) -> Result<Outcome<T>> {
        debug_assert!(order.low.is_positive(), "the gap 0 is walked as a tie");
        self.store.clear();
        self.walk.restart(order.high.clone(), look_out);
        let outcome = self.gather(order, band, cutoff)?;
        band.sort();
        Ok(outcome)
    }

    fn start_tie(&mut self, gap: &T) {
        self.walk.restart(gap.clone(), true);
        self.owes_first = gap.is_zero();
    }

    fn walk_tie(&mut self, order: Order<T>, band: &mut Band<T>, cutoff: &mut Cutoff) -> Result<Outcome<T>> {
        self.store.clear();
        self.walk.forget_records();
        if std::mem::take(&mut self.owes_first) {
            band.push(order.low, self.store.keep(&mut self.walk));
            return Ok(Outcome::Full);
        }
        self.gather(order, band, cutoff)
    }

    fn write(&self, numbers: &[u32], batch: &mut Batch) {
        for block in numbers.chunks(BLOCK) {
            self.store.write(&self.walk.space.first, block, batch);
        }
    }
}
