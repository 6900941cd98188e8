//! Two searches of the same rows take turns, and the first to end settles them.
//!
//! The simplex's bound is strong on dense constraints and blind to domains, and the search by domains is the other way
//! round. They share their incumbents. Whichever ends first gets a larger share of the work in the next search, so the
//! other soon costs little. Turns are counted in work and not in time, so the outcome is the same on every machine.

use super::{
    domains::search::DomainSearch, incumbents::Incumbents, relaxation::branch_and_bound::BranchAndBound, system::System,
};
use crate::{
    Code, Result,
    number::Int,
    order::{cutoff::Cutoff, pool::Pool},
};
use num_bigint::BigInt;

/// The work of the leader's first turn. Most searches end within it, and never set up the other.
const FIRST_TURN: u64 = 100_000;
/// The other search gets one part in 2 to the power of the lead, which is at most this.
const MOST_LEAD: i32 = 5;
/// The lead at first. It goes to the domains if they have much to propagate: equalities that imply others, or a
/// constraint on two slots for each slot, of which one on a single slot is worth several.
const SIMPLEX_LEAD: i32 = 4;
const DOMAINS_LEAD: i32 = -2;
const BOUND_WORTH: usize = 4;
/// After this much work with no feasible row, a dive looks for any, so that a stopped call has one to show.
const WORK_BEFORE_DIVE: u64 = 5_000_000;

pub(super) struct Portfolio<T> {
    simplex: BranchAndBound<T>,
    domains: Option<DomainSearch<T>>,
    floored: bool,
    /// Towards the simplex if positive, and the domains if not. Absent once the domains have run out of memory.
    lead: Option<i32>,
    /// The work that the search which is not in the lead has earned, and not yet had.
    owed: i64,
    /// The bound at the root by the domains and by the simplex, once that is known.
    bounds: [Option<BigInt>; 2],
    dive: Option<DomainSearch<T>>,
}

impl<T: Int> Portfolio<T> {
    /// `floored` says that the last constraint sets a least gap, which [`set_floor`](Self::set_floor) changes.
    pub fn new(system: System<T>, floored: bool) -> Self {
        let worth = |terms: usize| if terms == 1 { BOUND_WORTH } else { usize::from(terms == 2) };
        let worth: usize = system.constraints.iter().map(|constraint| worth(constraint.terms.len())).sum();
        let sparse = (worth >= system.space.positions() || !system.implied.is_empty()) && !floored;
        // The other search starts once it is owed the work of its first step.
        let first_step = system.space.len() * if sparse { system.constraints.len() } else { system.space.len() };
        let (lead, owed) = (Some(if sparse { DOMAINS_LEAD } else { SIMPLEX_LEAD }), -(first_step as i64));
        Self {
            simplex: BranchAndBound::new(system),
            domains: None,
            floored,
            lead,
            owed,
            bounds: [None, None],
            dive: None,
        }
    }

    pub fn system(&self) -> &System<T> {
        &self.simplex.system
    }

    pub fn set_floor(&mut self, gap: &BigInt) {
        self.simplex.set_last_rhs(-(self.system().space.least_value() + T::from_big(gap)));
        self.bounds[1] = None;
    }

    /// A gap that no feasible row is below, by the roots that have been solved.
    pub fn bound(&self) -> BigInt {
        self.bounds.iter().flatten().max().cloned().unwrap_or_default()
    }

    /// For each level, whether a slot may have it in a row with at most this gap, if the domains' root is solved.
    pub fn levels_within(&self, slot: usize, gap: &BigInt) -> Option<Vec<bool>> {
        let domains = self.domains.as_ref().filter(|_| self.bounds[0].is_some())?;
        Some(domains.levels_within(self.system(), slot, &T::from_big(gap)))
    }

    /// Solves the root of one search or the other.
    pub fn solve_root(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        self.take_turns(cutoff, &mut |portfolio, simplex, until, cutoff| portfolio.root(simplex, until, cutoff))
            .map(drop)
    }

    /// Searches the rows that the `incumbents` ask for.
    pub fn explore(&mut self, incumbents: &mut Incumbents<T>, cutoff: &mut Cutoff) -> Result<()> {
        // Each search counts only what it has passed over itself.
        let (mut started, mut overshoots, mut nodes) = ([false; 2], [f64::INFINITY; 2], [0; 2]);
        let (simplex, contested) = self.take_turns(cutoff, &mut |portfolio, simplex, until, cutoff| {
            let side = usize::from(simplex);
            portfolio.dive(until, incumbents, cutoff)?;
            if !portfolio.root(simplex, until, cutoff)? {
                return Ok(false);
            }
            let first = !std::mem::replace(&mut started[side], true);
            (incumbents.overshoot, incumbents.nodes) = (overshoots[side], nodes[side]);
            let ended = match portfolio.domains.as_mut().filter(|_| !simplex) {
                Some(domains) => {
                    first.then(|| domains.start());
                    domains.run(&portfolio.simplex.system, until, incumbents, cutoff)
                }
                None => {
                    first.then(|| portfolio.simplex.start(incumbents.prefix));
                    portfolio.simplex.run(until, incumbents, cutoff)
                }
            };
            (overshoots[side], nodes[side]) = (incumbents.overshoot, incumbents.nodes);
            ended
        })?;
        if contested {
            self.lead = self.lead.map(|lead| {
                (lead + if simplex { 1 } else { -1 } * if (lead > 0) == simplex { 1 } else { 3 })
                    .clamp(-MOST_LEAD, MOST_LEAD)
            });
        }
        Ok(())
    }

    /// Gives each search turns until one says that it has ended. Says whether that was the simplex, and whether the
    /// other had a turn.
    fn take_turns(&mut self, cutoff: &mut Cutoff, turn: &mut Turn<T>) -> Result<(bool, bool)> {
        let (start, mut contested) = (cutoff.spent(), false);
        let mut led = false;
        loop {
            let (leader, shift) = self.lead.map_or((true, 0), |lead| (lead > 0, lead.unsigned_abs()));
            let (yields, before) = (led && self.owed > 0 && self.lead.is_some(), cutoff.spent());
            let (simplex, work) =
                if yields { (!leader, self.owed as u64) } else { (leader, FIRST_TURN.max((before - start) / 4)) };
            (contested, led) = (contested || yields, !yields);
            match turn(self, simplex, before + work, cutoff) {
                Ok(true) => return Ok((simplex, contested)),
                Err(error) if error.code() == Code::Limit && !simplex => (self.lead, self.domains) = (None, None),
                other => drop(other?),
            }
            let spent = work.max(cutoff.spent() - before) as i64;
            self.owed += if yields { -spent } else { spent >> shift };
        }
    }

    /// Works on the root of one search, and says whether it is solved.
    fn root(&mut self, simplex: bool, until: u64, cutoff: &mut Cutoff) -> Result<bool> {
        let (side, work) = (usize::from(simplex), until.saturating_sub(cutoff.spent()));
        if self.bounds[side].is_none() {
            self.bounds[side] = cutoff.metered(work, |cutoff| match simplex {
                true => self.simplex.root_bound(cutoff),
                false => {
                    let system = &self.simplex.system;
                    let bound = self
                        .domains
                        .get_or_insert_with(|| DomainSearch::new(system, self.floored, false))
                        .root_bound(system, cutoff)?;
                    Ok(if bound.is_finite() { system.in_units(bound) } else { system.space.span.to_big() + 1 })
                }
            })?;
        }
        Ok(self.bounds[side].is_some())
    }

    /// While no feasible row is known, gives the dive a turn a quarter as long as the one that ends at `until`.
    fn dive(&mut self, until: u64, incumbents: &mut Incumbents<T>, cutoff: &mut Cutoff) -> Result<()> {
        let wanted = cutoff.progress.incumbent.is_none() && incumbents.prefix.is_empty();
        if !wanted || cutoff.spent() < WORK_BEFORE_DIVE || self.floored || self.lead.is_none() {
            return Ok(());
        }
        let (system, work) = (&self.simplex.system, until.saturating_sub(cutoff.spent()) / 4);
        let dive = self.dive.get_or_insert_with(|| DomainSearch::new(system, false, true));
        let (until, mut pool) = (cutoff.spent() + work, Pool::new(1));
        let mut any = Incumbents::new(incumbents.after, &[], system.space.span.clone(), &mut pool, 0);
        if cutoff.metered(work, |cutoff| dive.root_bound(system, cutoff))?.is_some() {
            match dive.run(system, until, &mut any, cutoff) {
                Err(error) if error.code() == Code::Limit => self.dive = None,
                other => drop(other?),
            }
        }
        Ok(())
    }
}

/// One turn of the simplex or of the domains, up to some work. It says whether that search has ended.
type Turn<'a, T> = dyn FnMut(&mut Portfolio<T>, bool, u64, &mut Cutoff) -> Result<bool> + 'a;
