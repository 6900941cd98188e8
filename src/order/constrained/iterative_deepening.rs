//! The solutions that follow a given one, in order, from tree searches that find them in no order.
//!
//! A solution's *gap* is its distance from the unconstrained best value, and a *tie* is the solutions of one gap. A
//! search is given a *budget*, and finds every solution whose gap is within it. If those are too few, the budget is a
//! proven bound, and the search runs again with a larger one. Say the root's bound is 100 and five solutions are
//! wanted: the budgets 100, 103 and 110 may hold none, two and nine. The last search lowers its budget as it goes, to
//! the fifth best so far. Trees grow quickly with the budget, so the last search costs more than all the others. See
//! Korf, "Depth-first iterative-deepening" (1985).
//!
//! The last tie may have too many solutions to hold. It is then put in order by [`LargeTie`], unless any order will do.

use super::{
    budgets::{Budgets, Outcome},
    incumbents::Incumbents,
    large_tie::{LargeTie, Stretch},
    portfolio::Portfolio,
    system::System,
};
use crate::{
    Result, Ties,
    order::{
        cutoff::Cutoff,
        model::space::Arrangement,
        rounds::{Following, Search},
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

/// Where a listing starts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Start {
    /// So few solutions come before it that a search can pass them one by one.
    NearBest,
    /// Any number of solutions may come before it, so the searches get a *floor* below which they do not look.
    Anywhere,
}

/// The search for the solutions of `system` that follow a given one.
pub(crate) fn deepening(system: &Arc<System<BigInt>>, start: Start) -> Box<dyn Search> {
    Box::new(IterativeDeepening::new(Portfolio::new(system.clone(), start == Start::Anywhere), start))
}

/// A tie counts as too large to hold once it has this many solutions beyond those wanted.
const PATIENCE: usize = 128;
/// The patience grows by this much for each solution that is wanted.
const PATIENCE_PER_SOLUTION: usize = 4;
/// It grows for at most this many solutions, which bounds the memory.
const MOST_PATIENT_SOLUTIONS: usize = 2000;

pub(super) struct IterativeDeepening {
    portfolio: Portfolio,
    start: Start,
    /// Whether the tie of the last solution may have many more.
    is_in_large_tie: bool,
    /// The rest of that tie differs from the last solution within this many leading slots.
    open_slots: usize,
    /// No solution still to come has a smaller gap, except those of that tie.
    next_gap: BigInt,
    /// The largest gap that the caller wants.
    ceiling: BigInt,
    /// How many solutions have been returned. Every later search passes them again.
    given: usize,
    budgets: Budgets,
}

impl IterativeDeepening {
    pub fn new(portfolio: Portfolio, start: Start) -> Self {
        let ceiling = portfolio.system.space.span.clone();
        Self {
            portfolio,
            start,
            is_in_large_tie: start == Start::Anywhere || ceiling == BigInt::ZERO,
            open_slots: usize::MAX,
            next_gap: BigInt::ZERO,
            ceiling,
            given: 0,
            budgets: Budgets::default(),
        }
    }

    /// Raises the budget until the `incumbents` have the solutions that they want, or all that there are.
    fn deepen(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        self.portfolio.raise_floor(&incumbents.after.gap);
        self.portfolio.solve_root(incumbents, cutoff)?;
        let mut origin = self.portfolio.bound();
        let mut proven = (&origin).max(&incumbents.after.gap).clone();
        if self.start == Start::Anywhere {
            // The floor hides all that lies below it, so the trees grow from there.
            origin = proven.clone();
            self.budgets = Budgets::default();
        }
        let mut budget = proven.clone();
        while proven <= self.ceiling {
            cutoff.progress.bound = proven.clone();
            incumbents.proven = proven.clone();
            incumbents.budget = (&budget).min(&self.ceiling).clone();
            incumbents.tighten();
            let steps = self.portfolio.explore(incumbents, cutoff)?;
            let has_enough = incumbents.pool.worst_gap().is_some_and(|gap| *gap <= budget);
            if has_enough || incumbents.overshoot.is_infinite() {
                break;
            }

            proven = &budget + 1;
            if self.portfolio.bound() > budget {
                // Another search has solved its root meanwhile, and found a better bound.
                origin = self.portfolio.bound();
                proven = origin.clone();
                budget = origin.clone();
                self.budgets = Budgets::default();
                continue;
            }
            let solutions =
                if self.start == Start::NearBest { self.given + incumbents.pool.within(&budget) } else { 0 };
            let outcome = Outcome { steps, solutions, needed: self.given + incumbents.pool.wanted };
            let reach = self.budgets.next_reach(&(&budget - &origin), outcome);
            // A budget that takes in no pruned node would only repeat the last search.
            budget = (&origin + reach).max(budget + self.portfolio.system.floats().integer_gap(incumbents.overshoot));
        }
        Ok(())
    }

    /// The best solutions after `after`. The last tie is left unordered if it was given up.
    fn best_after(&mut self, after: &Arrangement, wanted: usize, ties: Ties, cutoff: &mut Cutoff) -> Result<Following> {
        let patience = match ties {
            Ties::Ordered => PATIENCE + PATIENCE_PER_SOLUTION * wanted.min(MOST_PATIENT_SOLUTIONS),
            Ties::Any => 0,
        };
        let mut incumbents = Incumbents::best(after, wanted, patience);
        self.deepen(&mut incumbents, cutoff)?;
        let given_up = incumbents.pool.worst_gap().filter(|_| incumbents.is_crowded()).cloned();
        // The pool also has whatever was met by chance past the ceiling.
        let mut ordered: Vec<_> =
            incumbents.pool.into_solutions().take_while(|found| found.gap <= self.ceiling).collect();
        let whole = ordered.partition_point(|found| given_up.as_ref() != Some(&found.gap));
        let unordered = ordered.split_off(whole);
        Ok(Following { ordered, unordered })
    }

    /// Some solutions that come straight after `last` in its tie, or none at the end of the tie.
    fn next_in_tie(&mut self, last: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<Vec<Arrangement>> {
        cutoff.progress.bound = last.gap.clone();
        self.portfolio.raise_floor(&last.gap);
        let mut tie = LargeTie::new(&mut self.portfolio, &last.gap, wanted);
        let Stretch { solutions, open_slots } = tie.following(&last.sequence, self.open_slots, cutoff)?;
        self.open_slots = if solutions.is_empty() { usize::MAX } else { open_slots };
        Ok(solutions)
    }
}

impl Search for IterativeDeepening {
    fn following(&mut self, last: &Arrangement, wanted: usize, ties: Ties, cutoff: &mut Cutoff) -> Result<Following> {
        if self.is_in_large_tie && ties == Ties::Ordered {
            let ordered = self.next_in_tie(last, wanted, cutoff)?;
            if !ordered.is_empty() {
                return Ok(Following::in_order(ordered));
            }
            self.is_in_large_tie = false;
            self.next_gap = &last.gap + 1;
        }
        let after = Arrangement::before(self.next_gap.clone()).max(last.clone());
        if after.gap > self.ceiling {
            return Ok(Following::default());
        }

        let mut found = self.best_after(&after, wanted, ties, cutoff)?;
        // A tie that was given up is searched again next time. With ties in any order, the caller remembers which of
        // its solutions it has had.
        if let Some(first) = found.unordered.first() {
            self.next_gap = first.gap.clone();
        } else if let Some(last) = found.ordered.last() {
            self.next_gap = &last.gap + 1;
        }
        if ties == Ties::Ordered && !found.unordered.is_empty() {
            let sample = std::mem::take(&mut found.unordered);
            if found.ordered.is_empty() {
                cutoff.progress.unordered = sample;
                found.ordered =
                    self.next_in_tie(&Arrangement::before(self.next_gap.clone()).max(after), wanted, cutoff)?;
                self.is_in_large_tie = true;
            }
        }
        self.given += found.ordered.len();
        Ok(found)
    }

    fn ceiling(&mut self) -> &mut BigInt {
        &mut self.ceiling
    }
}
