//! The feasible listing from row 1. It sifts the free listing, as the paper does, where feasible rows are common
//! there, and hands over to branch and bound where they are not. The sifting goes on behind the search, at a share of
//! its cost, and takes over again if it catches up.

use super::{iterative_deepening::deepening, system::System};
use crate::{
    Result,
    number::with_int,
    order::{
        batch::{Batch, Detail, Source},
        cutoff::Cutoff,
        list::banded,
        model::Model,
        pool::RepeatedSearch,
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

pub(crate) fn filtered(model: &Model, system: &Arc<System<BigInt>>) -> Box<dyn Source> {
    let broken: Box<Test> = with_int!(system.width(), T => {
        let system = system.narrowed::<T>();
        Box::new(move |batch, row| system.broken_in(batch, row).is_some())
    });
    let (free, sifted) = (banded(&model.space, 0, Detail::Exact), Batch::new(model, Detail::Exact));
    let credit = model.space.len().pow(2).min(1 << 14) / 64;
    Box::new(Filter { broken, system: system.clone(), free, sifted, credit, search: None })
}

/// Says whether a row of a batch is infeasible.
type Test = dyn Fn(&Batch, usize) -> bool + Send;

struct Filter {
    broken: Box<Test>,
    system: Arc<System<BigInt>>,
    free: Box<dyn Source>,
    sifted: Batch,
    /// How many more rows it is worth sifting in vain. Each feasible row earns a part of what searching for it costs.
    credit: usize,
    search: Option<RepeatedSearch>,
}

impl Filter {
    fn earn(&mut self, rows: usize) {
        self.credit = self.credit.saturating_add(rows.saturating_mul(2 * self.system.space.len())).min(1 << 24);
    }

    /// Sifts up to `room` rows into `batch`, and says whether the free listing had any left.
    fn sift(&mut self, batch: &mut Batch, room: usize, cutoff: &mut Cutoff) -> Result<bool> {
        let n = self.system.space.len();
        cutoff.spend(self.sifted.len() * n * self.system.constraints.len().min(8))?;
        self.sifted.clear();
        self.free.fill(&mut self.sifted, room.min(1 + (1 << 16) / n).min(self.credit + 1), u64::MAX, cutoff)?;
        let Some(last) = self.sifted.len().checked_sub(1) else { return Ok(false) };
        let mut start = 0;
        if let Some(search) = &self.search {
            let is_new = |row: &usize| self.sifted.arrangement(*row) > *search.last();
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
        cutoff.progress.bound = self.sifted.gap(last);
        if self.credit == 0 {
            self.search = Some(RepeatedSearch::new(deepening(&self.system, false), self.sifted.arrangement(last)));
        }
        Ok(true)
    }
}

impl Source for Filter {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let start = batch.len();
        while batch.len() == start {
            if let Some(search) = self.search.as_mut().filter(|search| self.credit == 0 || !search.is_between()) {
                search.fill(batch, room, expected, cutoff)?;
                self.earn(batch.len() - start);
                break;
            }
            if !self.sift(batch, room, cutoff)? {
                break;
            }
        }
        Ok(())
    }
}
