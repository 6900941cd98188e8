//! The feasible listing from row 1. It sifts the free listing, as the paper does, for as long as feasible rows are
//! common there, and then hands over to branch and bound.

use super::{deepening, system::System};
use crate::{
    Result,
    number::{Int, with_int},
    order::{
        bands::bands,
        batch::{Batch, Detail, Source},
        chart::Chart,
        pool::Rounds,
        watch::Watch,
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

pub(crate) fn sieve(chart: &Chart, system: &Arc<System<BigInt>>) -> Box<dyn Source> {
    let (free, sifted) = (bands(&chart.space, 0, Detail::Exact), Batch::new(chart, Detail::Exact));
    let (exact, credit) = (system.clone(), chart.space.len().pow(2).min(1 << 14) / 64);
    with_int!(system.width(), T => Box::new(Sieve::<T> { system: system.narrowed(), exact, free, sifted, credit, search: None }))
}

struct Sieve<T> {
    system: System<T>,
    exact: Arc<System<BigInt>>,
    free: Box<dyn Source>,
    sifted: Batch,
    /// How many more infeasible rows it is worth sifting. Each feasible one earns about what searching for it costs.
    credit: usize,
    search: Option<Rounds>,
}

impl<T: Int> Source for Sieve<T> {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, watch: &mut Watch) -> Result<()> {
        let (n, start) = (self.system.space.len(), batch.len());
        while batch.len() == start {
            if let Some(search) = &mut self.search {
                return search.fill(batch, room, expected, watch);
            }
            watch.spend(self.sifted.len() * n * self.system.rows.len().min(8))?;
            self.sifted.clear();
            self.free.fill(&mut self.sifted, room.min(1 + (1 << 16) / n).min(self.credit + 1), u64::MAX, watch)?;
            let Some(last) = self.sifted.len().checked_sub(1) else { break };
            for row in 0..=last {
                let levels = self.sifted.levels_of(row);
                if self.system.broken(|slot| levels[usize::from(self.sifted.positions[slot])]).is_none() {
                    batch.copy(&self.sifted, row);
                    self.credit = (self.credit + 4 * n).min(1 << 22);
                } else {
                    self.credit = self.credit.saturating_sub(1);
                }
            }
            watch.progress.bound = self.sifted.gap(last);
            if self.credit == 0 {
                self.search = Some(Rounds::new(deepening(&self.exact, false), self.sifted.found(last)));
            }
        }
        Ok(())
    }
}
