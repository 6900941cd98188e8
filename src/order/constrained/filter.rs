//! The feasible listing from row 1. It filters the unconstrained listing, as the paper does, while feasible rows are
//! common there, and hands over to branch and bound where they are not. The filter goes on behind the search, at a share
//! of its cost, and takes over again if it catches up.

use super::{
    iterative_deepening::{Start, deepening},
    system::System,
};
use crate::{
    Result, Ties,
    number::with_int,
    order::{
        batch::{Batch, Detail, solutions_at_a_time},
        cutoff::Cutoff,
        list::banded,
        model::Model,
        rounds::Rounds,
        source::Source,
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

/// The most infeasible rows that are passed before the first search. Small problems pass fewer: n² / 64.
const FIRST_CREDIT: usize = 256;
/// Searching for a row costs at least as much as filtering this many for each position.
const CREDIT_PER_POSITION: usize = 2;
/// The most infeasible rows in succession that are passed, however many feasible ones came before.
const MOST_CREDIT: usize = 1 << 24;

pub(crate) fn filtered(model: &Model, system: &Arc<System<BigInt>>, ties: Ties) -> Box<dyn Source> {
    let broken: Box<Test> = with_int!(system.width(), T => {
        let system = system.narrowed::<T>();
        Box::new(move |batch, row| system.broken_in(batch, row).is_some())
    });
    let (free, sifted) = (banded(&model.space, 0, Detail::Exact), Batch::new(model, Detail::Exact));
    let credit = FIRST_CREDIT.min(model.space.len().pow(2) / 64);
    Box::new(Filter {
        broken,
        system: system.clone(),
        free,
        sifted,
        credit,
        search: None,
        ties,
        ceiling: model.space.span.clone(),
    })
}

/// Says whether a row of a batch is infeasible.
type Test = dyn Fn(&Batch, usize) -> bool + Send;

struct Filter {
    broken: Box<Test>,
    system: Arc<System<BigInt>>,
    free: Box<dyn Source>,
    sifted: Batch,
    /// How many more infeasible rows may be passed before the search takes over. Each feasible row adds to it.
    credit: usize,
    search: Option<Rounds>,
    ties: Ties,
    ceiling: BigInt,
}

impl Filter {
    fn earn(&mut self, rows: usize) {
        self.credit = self
            .credit
            .saturating_add(rows.saturating_mul(CREDIT_PER_POSITION * self.system.space.len()))
            .min(MOST_CREDIT);
    }

    /// Sifts up to `room` rows into `batch`, and says whether the free listing had any left.
    fn sift(&mut self, batch: &mut Batch, room: usize, cutoff: &mut Cutoff) -> Result<bool> {
        let n = self.system.space.positions();
        cutoff.spend(self.sifted.len() * n * self.system.constraints.len().min(8))?;
        self.sifted.clear();
        self.free.fill(&mut self.sifted, room.min(solutions_at_a_time(n)).min(self.credit + 1), u64::MAX, cutoff)?;
        let Some(last) = self.sifted.len().checked_sub(1) else { return Ok(false) };
        let mut start = 0;
        if let Some(frontier) = self.search.as_ref().and_then(Rounds::frontier) {
            let is_new = |row: &usize| self.sifted.arrangement(*row) > *frontier;
            if !is_new(&last) {
                self.credit = self.credit.saturating_sub(last + 1);
                return Ok(true);
            }
            start = (0..last).find(is_new).unwrap_or(last);
            self.search = None;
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
            let search =
                Rounds::new(deepening(&self.system, Start::NearBest), self.sifted.arrangement(last), self.ties);
            self.search.insert(search).cap(&self.ceiling);
        }
        Ok(true)
    }
}

impl Source for Filter {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let start = batch.len();
        while batch.len() == start {
            if let Some(search) = self.search.as_mut().filter(|search| self.credit == 0 || search.frontier().is_none())
            {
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

    fn cap(&mut self, ceiling: &BigInt) {
        self.ceiling = ceiling.min(&self.ceiling).clone();
        self.free.cap(ceiling);
        self.search.iter_mut().for_each(|search| search.cap(ceiling));
    }
}
