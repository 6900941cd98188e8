//! Lets the branch-and-bound searches that suit a problem take turns at each *question*. A question asks for the
//! solutions whose *gap*, the distance from the unconstrained best value, is within a budget.
//!
//! No one bound is strong everywhere. The relaxation, for instance, sees dense constraints and is blind to deadlines,
//! and the search by domains is the other way round. The searches collect their solutions in the same [`Incumbents`],
//! and the first to end settles the question. It then gets more of the work next time, so the others soon cost little.
//! The [`Dive`] runs beside them, so turns stay short even where there is only one search.

use super::{
    dive::Dive,
    incumbents::Incumbents,
    kinds::{Builder, Kind, builder, suitable},
    search::TreeSearch,
    system::System,
};
use crate::{
    Code, Result,
    order::{
        cutoff::Cutoff,
        scheduler::{Scheduler, Turn},
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

/// One of the searches.
struct Member {
    kind: Kind,
    /// It is built at its first turn, and dropped if it runs out of memory.
    search: Option<Box<dyn TreeSearch>>,
    /// Once its root is solved: a gap that no solution is below, or `None` if there is no solution.
    bound: Option<Option<BigInt>>,
    /// How far it is with the current question, once it has started on that.
    effort: Option<Effort>,
}

/// What one search has done for a question. Each counts only what it has passed over itself.
#[derive(Clone, Copy)]
struct Effort {
    steps: u64,
    /// The least by which a node that it pruned was over the budget.
    overshoot: f64,
}

pub(super) struct Portfolio {
    pub system: Arc<System<BigInt>>,
    build: Builder,
    members: Vec<Member>,
    scheduler: Scheduler,
    /// The least gap of interest, where there may be very many solutions below it.
    floor: Option<BigInt>,
    dive: Dive,
}

impl Member {
    /// Works on the root for about `work` units, and returns whether it is solved.
    fn solve_root(&mut self, build: &Builder, floor: Option<&BigInt>, work: u64, cutoff: &mut Cutoff) -> Result<bool> {
        if self.bound.is_none() {
            let search = self.search.get_or_insert_with(|| build(self.kind));
            if let Some(floor) = floor {
                search.set_floor(floor);
            }
            self.bound = cutoff.metered(work, |cutoff| search.solve_root(cutoff))?;
        }
        Ok(self.bound.is_some())
    }

    /// Goes on with the question until the `cutoff` has seen the work `until`. Returns whether the search has ended.
    fn search(&mut self, until: u64, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<bool> {
        let Some(search) = &mut self.search else { return Ok(false) };
        incumbents.overshoot = self.effort.map_or(f64::INFINITY, |effort| effort.overshoot);
        let mut steps = self.effort.map_or(0, |effort| effort.steps);
        if self.effort.is_none() {
            search.start(incumbents);
        }
        let mut has_more = true;
        while has_more && !incumbents.is_settled() && cutoff.spent() < until {
            has_more = search.step(incumbents, cutoff)?;
            steps += 1;
        }
        self.effort = Some(Effort { steps, overshoot: incumbents.overshoot });
        Ok(!has_more || incumbents.is_settled())
    }

    /// Passes on the outcome of a turn, and frees the search if it is out of memory.
    fn after_turn(&mut self, outcome: Result<bool>) -> Result<bool> {
        if outcome.as_ref().is_err_and(|error| error.code() == Code::Limit) {
            self.search = None;
            self.bound = None;
        }
        outcome
    }
}

impl Portfolio {
    /// `has_floor` says that there may be too many solutions below those wanted to pass them one by one.
    pub fn new(system: Arc<System<BigInt>>, has_floor: bool) -> Self {
        let kinds = suitable(&system, has_floor);
        Self::of(system, &kinds, has_floor)
    }

    /// The portfolio of these searches, each with its handicap.
    pub fn of(system: Arc<System<BigInt>>, kinds: &[(Kind, i32)], has_floor: bool) -> Self {
        let mut scheduler = Scheduler::default();
        for &(kind, handicap) in kinds {
            scheduler.enter(handicap, kind.set_up(&system));
        }
        let members = kinds.iter().map(|&(kind, _)| Member { kind, search: None, bound: None, effort: None }).collect();
        let dive = Dive::new(if kinds[0].0 == Kind::Choices { Kind::Choices } else { Kind::DivingDomains });
        Self {
            build: builder(&system, has_floor),
            system,
            members,
            scheduler,
            floor: has_floor.then_some(BigInt::ZERO),
            dive,
        }
    }

    /// Says that no solution below this gap is wanted any more.
    pub fn raise_floor(&mut self, gap: &BigInt) {
        if let Some(floor) = self.floor.as_mut().filter(|floor| **floor != *gap) {
            floor.clone_from(gap);
            for member in &mut self.members {
                member.bound = None;
            }
        }
    }

    /// A gap that no solution is below, by the roots that have been solved.
    pub fn bound(&self) -> BigInt {
        let bounds = self.members.iter().filter_map(|member| member.bound.clone());
        bounds.map(|bound| bound.unwrap_or_else(|| &self.system.space.span + 1)).fold(BigInt::ZERO, BigInt::max)
    }

    /// For each level, whether the roots that have been solved let a slot have it within a budget.
    pub fn possible_levels(&self, slot: usize, budget: &BigInt) -> Vec<bool> {
        let mut is_possible = vec![true; self.system.space.heights.len()];
        for member in self.members.iter().filter(|member| matches!(member.bound, Some(Some(_)))) {
            if let Some(search) = &member.search {
                search.rule_out_levels(slot, budget, &mut is_possible);
            }
        }
        is_possible
    }

    /// Solves the root of at least one search.
    pub fn solve_root(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        self.scheduler.run(cutoff, &mut |Turn { contender, work, is_alone }, cutoff| {
            if self.floor.is_none() && !is_alone {
                self.dive.assist(&self.system, &self.build, work, incumbents, cutoff)?;
            }
            let member = &mut self.members[contender];
            let work = if is_alone { u64::MAX } else { work };
            let outcome = member.solve_root(&self.build, self.floor.as_ref(), work, cutoff);
            member.after_turn(outcome)
        })?;
        Ok(())
    }

    /// Finds the solutions that the `incumbents` ask for. Returns the number of steps that the winning search took, and
    /// leaves its overshoot in the incumbents.
    pub fn explore(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<u64> {
        for member in &mut self.members {
            member.effort = None;
        }
        let mut steps = 0;
        let finish = self.scheduler.run(cutoff, &mut |Turn { contender, work, .. }, cutoff| {
            if self.floor.is_none() {
                self.dive.assist(&self.system, &self.build, work, incumbents, cutoff)?;
            }
            let member = &mut self.members[contender];
            let until = cutoff.spent() + work;
            let outcome = match member.solve_root(&self.build, self.floor.as_ref(), work, cutoff) {
                Ok(true) if member.bound == Some(None) => {
                    incumbents.overshoot = f64::INFINITY;
                    Ok(true)
                }
                Ok(true) => member.search(until, incumbents, cutoff),
                unsolved => unsolved,
            };
            steps = member.effort.map_or(0, |effort| effort.steps);
            member.after_turn(outcome)
        })?;
        self.scheduler.reward(finish);
        Ok(steps)
    }
}
