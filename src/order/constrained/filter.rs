//! The feasible listing from row 1. It sifts the free listing, as the paper does, where feasible rows are common
//! there, and hands over to branch and bound where they are not. The sifting goes on behind the search, at a share of
//! its cost, and takes over again if it catches up.

use super::{iterative_deepening::deepening, system::System};
use crate::{
    Result,
    number::with_int,
    order::{
        batch::{Batch, Detail, Source},
        cutoff::Watch,
        list::bands,
        model::Chart,
        pool::Rounds,
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

pub(crate) fn sieve(chart: &Chart, system: &Arc<System<BigInt>>) -> Box<dyn Source> {
    let broken: Box<Test> = with_int!(system.width(), T => {
        let system = system.narrowed::<T>();
        Box::new(move |batch, row| system.broken_in(batch, row).is_some())
    });
    let (free, sifted) = (bands(&chart.space, 0, Detail::Exact), Batch::new(chart, Detail::Exact));
    let credit = chart.space.len().pow(2).min(1 << 14) / 64;
    Box::new(Sieve { broken, system: system.clone(), free, sifted, credit, search: None })
}

/// Says whether a row of a batch is infeasible.
type Test = dyn Fn(&Batch, usize) -> bool + Send;

struct Sieve {
    broken: Box<Test>,
    system: Arc<System<BigInt>>,
    free: Box<dyn Source>,
    sifted: Batch,
    /// How many more rows it is worth sifting in vain. Each feasible row earns a part of what searching for it costs.
    credit: usize,
    search: Option<Rounds>,
}

impl Sieve {
    fn earn(&mut self, rows: usize) {
        self.credit = self.credit.saturating_add(rows.saturating_mul(2 * self.system.space.len())).min(1 << 24);
    }

    /// Sifts up to `room` rows into `batch`, and says whether the free listing had any left.
    fn sift(&mut self, batch: &mut Batch, room: usize, watch: &mut Watch) -> Result<bool> {
        let n = self.system.space.len();
        watch.spend(self.sifted.len() * n * self.system.rows.len().min(8))?;
        self.sifted.clear();
        self.free.fill(&mut self.sifted, room.min(1 + (1 << 16) / n).min(self.credit + 1), u64::MAX, watch)?;
        let Some(last) = self.sifted.len().checked_sub(1) else { return Ok(false) };
        let mut start = 0;
        if let Some(search) = &self.search {
            let is_new = |row: &usize| self.sifted.found(*row) > *search.last();
            if !is_new(&last) {
                self.credit = self.credit.saturating_sub(last + 1);
                return Ok(true);
            }
            (start, self.search) = ((0..last).find(is_new).unwrap_or(last), None);
        }
        for row in start..=last {
            if (self.broken)(&self.sifted, row) {
                self.credit = self.credit.saturating_sub(1);
            } else {
                batch.copy(&self.sifted, row);
                self.earn(1);
            }
        }
        watch.progress.bound = self.sifted.gap(last);
        if self.credit == 0 {
            self.search = Some(Rounds::new(deepening(&self.system, false), self.sifted.found(last)));
        }
        Ok(true)
    }
}

impl Source for Sieve {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, watch: &mut Watch) -> Result<()> {
        let start = batch.len();
        while batch.len() == start {
            if let Some(search) = self.search.as_mut().filter(|search| self.credit == 0 || !search.is_between()) {
                search.fill(batch, room, expected, watch)?;
                self.earn(batch.len() - start);
                break;
            }
            if !self.sift(batch, room, watch)? {
                break;
            }
        }
        Ok(())
    }
}
