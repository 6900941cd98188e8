//! The question that a tree search is asked, and the best solutions that it has met so far, which are its *incumbents*.
//!
//! A solution's *gap* is its distance from the unconstrained best value, and a search prunes whatever has a gap over
//! the *budget*. Say three solutions are wanted within the budget 50. Once the search has met the gaps 12, 20 and 31,
//! the budget falls to 31, so that only better solutions and the rest of that *tie* are still sought. If the tie proves
//! too large to hold, it is *given up*, and the budget falls to 30.

use super::system::System;
use crate::{
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::Leftovers,
            space::{Arrangement, Level},
        },
        pool::Pool,
    },
};
use num_bigint::BigInt;

pub(super) struct Incumbents<'a> {
    /// Only solutions that come after this one count.
    pub after: &'a Arrangement,
    /// Only solutions that start with these levels count.
    pub prefix: &'a [Level],
    /// The largest gap of interest. It falls as the pool fills.
    pub budget: BigInt,
    /// Every solution that counts and has a smaller gap than this is in the pool already.
    pub proven: BigInt,
    /// The best solutions so far.
    pub pool: Pool,
    /// How many solutions beyond those wanted the pool may hold before the search gives up its worst tie.
    patience: usize,
    /// Whether a solution over the budget is kept while the pool has room, for the sake of a later, larger budget.
    keeps_excess: bool,
    /// The least that a pruned node was over the budget by, in the system's floating-point units. It stays infinite if
    /// there is no solution over the budget.
    pub overshoot: f64,
}

impl<'a> Incumbents<'a> {
    /// Asks for the `wanted` best solutions. The caller sets the budget.
    pub fn best(after: &'a Arrangement, wanted: usize, patience: usize) -> Self {
        let proven = after.gap.clone();
        Self {
            after,
            prefix: &[],
            budget: proven.clone(),
            proven,
            pool: Pool::new(wanted),
            patience,
            keeps_excess: true,
            overshoot: f64::INFINITY,
        }
    }

    /// Asks for any `wanted` solutions that start with `prefix`, in the tie that begins at `start`.
    pub fn in_tie(start: &'a Arrangement, prefix: &'a [Level], wanted: usize) -> Self {
        Self { prefix, keeps_excess: false, ..Self::best(start, wanted, 0) }
    }

    /// The budget in the integers of a search.
    #[inline(always)]
    pub fn budget<T: Int>(&self) -> T {
        T::from_big(&self.budget)
    }

    /// Whether the pool's worst tie was given up, and so may lack solutions.
    pub fn is_crowded(&self) -> bool {
        self.pool.worst_gap().is_some() && self.pool.surplus() >= self.patience
    }

    /// Whether no solution that is still to be found could be within the budget.
    pub fn is_settled(&self) -> bool {
        self.budget < self.proven
    }

    /// Lowers the budget to the gap of the worst solution that is still wanted.
    pub fn tighten(&mut self) {
        if let Some(gap) = self.pool.worst_gap() {
            let enough = gap - i32::from(self.is_crowded());
            self.budget = enough.min(self.budget.clone());
        }
    }

    /// Takes in a sequence if it meets the constraints, and returns whether it does.
    pub fn offer_if_feasible<T: Int>(&mut self, system: &System<T>, sequence: &[Level], cutoff: &mut Cutoff) -> bool {
        let is_feasible = system.broken(|slot| sequence[slot]).is_none();
        if is_feasible {
            self.offer(system, system.space.gap(sequence), sequence, cutoff);
        }
        is_feasible
    }

    /// Takes in a sequence that is known to meet the linear constraints, and to have this `gap`.
    pub fn offer<T: Int>(&mut self, system: &System<T>, gap: T, sequence: &[Level], cutoff: &mut Cutoff) {
        if system.holes.broken(&|slot| sequence[slot]).is_some() {
            return;
        }
        let budget = self.budget();
        if gap > budget {
            self.pass_over(system.floats().gap(&gap.minus(&budget)));
        }
        self.keep(gap.to_big(), sequence, system.space.leftovers, cutoff);
    }

    /// Adds a solution to the pool if it counts and is good enough.
    fn keep(&mut self, gap: BigInt, sequence: &[Level], leftovers: Leftovers, cutoff: &mut Cutoff) {
        if gap > self.budget && !self.pool.worst_gap().map_or(self.keeps_excess, |worst| gap <= *worst) {
            return;
        }
        let mut found = Arrangement { gap, sequence: sequence.to_vec() };
        leftovers.sort(&mut found.sequence);
        if found > *self.after && found.sequence.starts_with(self.prefix) {
            if cutoff.progress.incumbent.as_ref().is_none_or(|best| found < *best) {
                cutoff.progress.incumbent = Some(found.clone());
            }
            self.pool.offer(found);
            self.tighten();
        }
    }

    /// Notes that a node was pruned for being this far over the budget.
    #[inline]
    pub fn pass_over(&mut self, overshoot: f64) {
        self.overshoot = self.overshoot.min(overshoot.min(f64::MAX));
    }
}
