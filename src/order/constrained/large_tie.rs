//! Lists a tie in order, where it has too many solutions to find them all and sort them.
//!
//! A *tie* is the solutions of one value. Each is a sequence with a *level* (the number of an element) in each *slot*
//! (a position), and they are ordered as words are in a dictionary. So the first solution has the least level in slot 0
//! that any solution has, then the least in slot 1 that any with that start has, and so on. Each such question is one
//! tree search for *witnesses*, which are any solutions with a given prefix. Once the witnesses of a prefix are few
//! enough to be all of its solutions, they are sorted and returned. This takes up to one search for each slot and
//! level.

use super::{incumbents::Incumbents, portfolio::Portfolio};
use crate::{
    Result,
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::Leftovers,
            space::{Arrangement, Level},
        },
    },
};
use num_bigint::BigInt;
use std::ops::Range;

/// The most witnesses that are sought at a time.
const MOST_WITNESSES: usize = 128;

pub(super) struct LargeTie<'a> {
    portfolio: &'a mut Portfolio,
    /// The mark just before the tie.
    start: Arrangement,
    wanted: usize,
}

/// Some solutions of the tie that start with one prefix, in order. There is at least one.
struct Witnesses {
    solutions: Vec<Arrangement>,
    /// The length of that prefix.
    prefix: usize,
    /// Whether they are all the solutions that have it.
    are_all: bool,
}

/// The next solutions of a tie.
#[derive(Default)]
pub(super) struct Stretch {
    pub solutions: Vec<Arrangement>,
    /// Every later solution differs from the last of them within this many leading slots.
    pub open_slots: usize,
}

impl<'a> LargeTie<'a> {
    pub fn new(portfolio: &'a mut Portfolio, gap: &BigInt, wanted: usize) -> Self {
        Self { portfolio, start: Arrangement::before(gap.clone()), wanted: wanted.min(MOST_WITNESSES) }
    }

    /// Some solutions that come straight after `last`, or none at the end of the tie. An empty `last` is before them
    /// all. Only its first `open_slots` need to be tried with other levels.
    pub fn following(&mut self, last: &[Level], open_slots: usize, cutoff: &mut Cutoff) -> Result<Stretch> {
        if last.is_empty() {
            let Some(witnesses) = self.witnesses(&[], cutoff)? else { return Ok(Stretch::default()) };
            return self.descend(witnesses, 0, cutoff);
        }
        // The next solution keeps as long a prefix of the last as it can, and has a higher level in the slot after
        // that.
        let (open, closed) = last.split_at(open_slots.min(last.len()));
        let mut rest = closed.to_vec();
        rest.sort_unstable();
        for (slot, &level) in open.iter().enumerate().rev() {
            rest.insert(rest.partition_point(|&other| other <= level), level);
            if let Some(witnesses) = self.least_witnesses(&last[..slot], &rest, level + 1..Level::MAX, cutoff)? {
                return self.descend(witnesses, slot + 1, cutoff);
            }
        }
        Ok(Stretch::default())
    }

    /// The first solutions that agree with the `witnesses` in their first `settled` slots.
    fn descend(&mut self, mut witnesses: Witnesses, settled: usize, cutoff: &mut Cutoff) -> Result<Stretch> {
        let mut rest = witnesses.solutions[0].sequence[settled..].to_vec();
        rest.sort_unstable();
        for slot in settled..self.portfolio.system.space.len() {
            if witnesses.are_all {
                break;
            }
            let best = witnesses.solutions[0].sequence.clone();
            if let Some(better) = self.least_witnesses(&best[..slot], &rest, 0..best[slot], cutoff)? {
                witnesses = better;
            } else {
                witnesses.solutions.retain(|solution| solution.sequence[slot] == best[slot]);
                // Once most of the witnesses have gone other ways, the solutions with this prefix may be few enough.
                if 2 * witnesses.solutions.len() < self.wanted {
                    witnesses = self.witnesses(&best[..=slot], cutoff)?.unwrap_or(witnesses);
                }
            }
            let level = witnesses.solutions[0].sequence[slot];
            rest.remove(rest.partition_point(|&other| other <= level) - 1);
        }
        let open_slots = if witnesses.are_all { witnesses.prefix } else { usize::MAX };
        Ok(Stretch { solutions: witnesses.solutions, open_slots })
    }

    /// Witnesses for `prefix` followed by the least of the `levels` that has any. `rest` is what the prefix leaves,
    /// ascending.
    fn least_witnesses(
        &mut self,
        prefix: &[Level],
        rest: &[Level],
        levels: Range<Level>,
        cutoff: &mut Cutoff,
    ) -> Result<Option<Witnesses>> {
        let system = self.portfolio.system.clone();
        let slot = prefix.len();
        let budget = self.start.gap.clone();
        let is_possible = self.portfolio.possible_levels(slot, &budget);
        cutoff.spend(is_possible.len())?;
        for level in levels.start..levels.end.min(is_possible.len() as Level) {
            let index = rest.partition_point(|&other| other < level);
            let is_left = rest.get(index) == Some(&level);
            if !is_left
                || !is_possible[usize::from(level)]
                || !keeps_sorted(system.space.leftovers, prefix, rest, level)
            {
                continue;
            }
            // For products this is the best completion, and a higher level here can only make it worse.
            let completion = [prefix, &[level], &rest[..index], &rest[index + 1..]].concat();
            cutoff.spend(completion.len())?;
            if system.space.matrix.is_none() && system.space.gap(&completion) > budget {
                break;
            }
            if let Some(witnesses) = self.witnesses(&completion[..=slot], cutoff)? {
                return Ok(Some(witnesses));
            }
        }
        Ok(None)
    }

    /// Searches for solutions of the tie that start with `prefix`. Returns `None` if there are none.
    fn witnesses(&mut self, prefix: &[Level], cutoff: &mut Cutoff) -> Result<Option<Witnesses>> {
        let mut incumbents = Incumbents::in_tie(&self.start, prefix, self.wanted);
        cutoff.spend(self.portfolio.system.space.len())?;
        self.portfolio.explore(&mut incumbents, cutoff)?;
        let are_all = !incumbents.is_crowded();
        let solutions: Vec<_> = incumbents.pool.into_solutions().collect();
        Ok((!solutions.is_empty()).then_some(Witnesses { solutions, prefix: prefix.len(), are_all }))
    }
}

/// Whether `level` is a choice for the slot after `prefix`, given that the leftovers are sorted. There must be enough
/// levels beyond it in `rest` to fill their block.
fn keeps_sorted(leftovers: Leftovers, prefix: &[Level], rest: &[Level], level: Level) -> bool {
    let slot = prefix.len();
    if !leftovers.contains(slot) {
        return true;
    }
    let to_fill = leftovers.end - slot;
    let previous = prefix.last().filter(|_| slot > leftovers.start);
    // With no slots after the block, the prefix has decided it, and there is no other choice.
    if to_fill >= rest.len() {
        return false;
    }
    if leftovers.descending {
        previous.is_none_or(|&previous| level <= previous) && level >= rest[to_fill - 1]
    } else {
        previous.is_none_or(|&previous| level >= previous) && level <= rest[rest.len() - to_fill]
    }
}
