//! The *dive*: a search for good solutions that runs beside the exact search, so that a call that is stopped has one to
//! show.
//!
//! A search only looks at solutions within a *budget*, which limits their distance from the unconstrained best value.
//! The exact search raises its budget from below, and may meet no solution until its very end. The dive comes from
//! above: its budget is just under the best solution so far.

use super::{
    incumbents::Incumbents,
    kinds::{Builder, Kind},
    search::TreeSearch,
    system::System,
};
use crate::{Code, Result, order::cutoff::Cutoff};
use num_bigint::BigInt;

/// The dive waits for this much work. Most calls end sooner.
const WORK_BEFORE_DIVE: u64 = 5_000_000;
/// While there is no solution, the dive gets the work of each turn divided by this.
const SEEKING_DIVISOR: u64 = 4;
/// Once there is a solution, it gets the work of each turn divided by this.
const IMPROVING_DIVISOR: u64 = 8;

pub(super) struct Dive {
    kind: Kind,
    /// It is built at its first turn.
    search: Option<Box<dyn TreeSearch>>,
    /// The budget that the search under way was started with.
    budget: Option<BigInt>,
    /// Whether it has ended, or run out of memory.
    is_spent: bool,
}

impl Dive {
    pub fn new(kind: Kind) -> Self {
        Self { kind, search: None, budget: None, is_spent: false }
    }

    /// Dives for a fraction of a `turn`, if that is of use, and offers what it finds to the exact search's
    /// `incumbents`.
    pub fn assist(
        &mut self,
        system: &System<BigInt>,
        build: &Builder,
        turn: u64,
        incumbents: &mut Incumbents,
        cutoff: &mut Cutoff,
    ) -> Result<()> {
        if self.is_spent || cutoff.spent() < WORK_BEFORE_DIVE || !incumbents.prefix.is_empty() {
            return Ok(());
        }
        let (budget, work) = match &cutoff.progress.incumbent {
            None => (system.space.span.clone(), turn / SEEKING_DIVISOR),
            // The other searches improve their solutions by a local search.
            Some(best) if self.kind == Kind::Choices && incumbents.pool.wanted == 1 => {
                (&best.gap - 1, turn / IMPROVING_DIVISOR)
            }
            Some(_) => return Ok(()),
        };
        let mut own = Incumbents::best(incumbents.after, 1, 0);
        own.budget = budget;
        match self.run(build, work, &mut own, cutoff) {
            Err(error) if error.code() == Code::Limit => self.is_spent = true,
            outcome => outcome?,
        }
        for found in own.pool.into_solutions() {
            incumbents.offer(system, found.gap, &found.sequence, cutoff);
        }
        Ok(())
    }

    /// Continues the dive for about `work` units, and collects what it finds in `own`.
    fn run(&mut self, build: &Builder, work: u64, own: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        let until = cutoff.spent() + work;
        let search = self.search.get_or_insert_with(|| build(self.kind));
        if self.budget.is_none() {
            let Some(bound) = cutoff.metered(work, |cutoff| search.solve_root(cutoff))? else { return Ok(()) };
            self.is_spent = bound.is_none();
        }
        // A lower budget makes for fewer undecided variables, which is worth a new start.
        if !self.is_spent && self.budget.as_ref() != Some(&own.budget) {
            self.budget = Some(own.budget.clone());
            search.start(own);
        }
        while !self.is_spent && !own.is_settled() && cutoff.spent() < until {
            self.is_spent = !search.step(own, cutoff)?;
        }
        Ok(())
    }
}
