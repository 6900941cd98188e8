//! Lists the feasible solutions in order, starting from the best.
//!
//! The simplest way is to *filter*: list the solutions without the constraints, and drop those that break one. That is
//! fastest while feasible solutions are common. Where they are rare, a branch-and-bound *search* is faster.
//!
//! A *credit* decides between the two. Each infeasible solution costs the filter one unit, and each feasible one earns
//! it two units per slot. With 40 slots, the credit starts at 25 and grows by 80 for each feasible solution, so the
//! filter keeps going while about one solution in 81 is feasible. When the credit runs out, the search takes over.
//!
//! The solutions that the search finds earn credit too. The filter spends it on following behind the search, and takes
//! over again if it catches up.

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

/// The largest credit at the start.
const FIRST_CREDIT: usize = 256;
/// A small problem is cheap to search, so with n slots the credit starts at no more than n² divided by this.
const FIRST_CREDIT_DIVISOR: usize = 64;
/// A check stops at the first broken constraint, so its work is counted for at most this many constraints.
const MOST_CHECKS_COUNTED: usize = 8;
/// The credit that a feasible solution earns for each slot. Searching for one costs at least as much as filtering that
/// many.
const CREDIT_PER_SLOT: usize = 2;
/// The largest credit, however many feasible solutions have earned it.
const MOST_CREDIT: usize = 1 << 24;

/// The listing of the solutions of `model` that satisfy `system`.
pub(crate) fn filtered(model: &Model, system: &Arc<System<BigInt>>, ties: Ties) -> Box<dyn Source> {
    let is_infeasible: Box<Test> = with_int!(system.width(), T => {
        let system = system.narrowed::<T>();
        Box::new(move |batch, index| system.broken_in(batch, index).is_some())
    });
    Box::new(Filter {
        is_infeasible,
        system: system.clone(),
        unconstrained: banded(&model.space, 0, Detail::Exact),
        candidates: Batch::new(model, Detail::Exact),
        credit: FIRST_CREDIT.min(model.space.len().pow(2) / FIRST_CREDIT_DIVISOR),
        search: None,
        ties,
        ceiling: model.space.span.clone(),
    })
}

/// Returns whether the solution at an index of a batch is infeasible.
type Test = dyn Fn(&Batch, usize) -> bool + Send;

struct Filter {
    is_infeasible: Box<Test>,
    system: Arc<System<BigInt>>,
    /// The listing without the constraints.
    unconstrained: Box<dyn Source>,
    /// The latest solutions from that listing.
    candidates: Batch,
    /// How many more infeasible solutions may be dropped before the search takes over.
    credit: usize,
    /// The search, while it is ahead of the filter.
    search: Option<Rounds>,
    ties: Ties,
    /// The largest gap that the caller wants.
    ceiling: BigInt,
}

impl Filter {
    /// Adds the credit for a number of feasible `solutions`.
    fn earn(&mut self, solutions: usize) {
        let earned = solutions.saturating_mul(CREDIT_PER_SLOT * self.system.space.len());
        self.credit = self.credit.saturating_add(earned).min(MOST_CREDIT);
    }

    /// Checks up to `room` candidates, and adds the feasible ones to `batch`. Returns `false` if there were none to
    /// check.
    fn sift(&mut self, batch: &mut Batch, room: usize, cutoff: &mut Cutoff) -> Result<bool> {
        // The work of the previous call is reported here, where an error loses no solutions.
        let positions = self.system.space.positions();
        cutoff.spend(self.candidates.len() * positions * self.system.constraints.len().min(MOST_CHECKS_COUNTED))?;
        self.candidates.clear();
        let wanted = room.min(solutions_at_a_time(positions)).min(self.credit + 1);
        self.unconstrained.fill(&mut self.candidates, wanted, u64::MAX, cutoff)?;
        let Some(last) = self.candidates.len().checked_sub(1) else { return Ok(false) };

        // Skip what the search has already listed. If any candidate is left, the filter has caught up.
        let mut start = 0;
        if let Some(frontier) = self.search.as_ref().and_then(Rounds::frontier) {
            let is_new = |index: &usize| self.candidates.arrangement(*index) > *frontier;
            if !is_new(&last) {
                self.credit = self.credit.saturating_sub(last + 1);
                return Ok(true);
            }
            start = (0..last).find(is_new).unwrap_or(last);
            self.search = None;
        }
        for index in start..=last {
            if (self.is_infeasible)(&self.candidates, index) {
                self.credit = self.credit.saturating_sub(1);
            } else {
                batch.copy(&self.candidates, index);
                self.earn(1);
            }
        }
        cutoff.progress.bound = self.candidates.gap(last);
        if self.credit == 0 {
            let search =
                Rounds::new(deepening(&self.system, Start::NearBest), self.candidates.arrangement(last), self.ties);
            self.search.insert(search).cap(&self.ceiling);
        }
        Ok(true)
    }
}

impl Source for Filter {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let start = batch.len();
        while batch.len() == start {
            // The filter can catch up only if the search has a frontier, up to which it has listed everything.
            if let Some(search) = &mut self.search
                && (self.credit == 0 || search.frontier().is_none())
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
        self.unconstrained.cap(ceiling);
        if let Some(search) = &mut self.search {
            search.cap(ceiling);
        }
    }
}
