//! Visits every solution whose gap is within a budget, in lexicographic order, by a depth-first walk.
//!
//! A solution is a *sequence*, which gives the level (the number of the element) in each slot. The weights of the slots
//! descend, so by the rearrangement inequality the best way to complete any prefix is with the remaining levels in
//! ascending order. The walk starts at the best sequence, which ascends throughout.
//!
//! A *move* at a slot swaps it with the first larger level after it. The levels after that slot still ascend
//! afterwards, and the gap does not fall. The walk never moves at an earlier slot than its last move. That leaves
//! exactly one way to reach each sequence, and the way leads only through sequences that are no worse. So the walk can
//! turn back at the budget, and needs no record of where it has been. For three slots, the moves form this tree:
//!
//! ```text
//! 012 ─┬─ 021                 by a move at slot 1
//!      └─ 102 ─┬─ 120         by a move at slot 0, and then one at slot 1
//!              └─ 201 ── 210  by two moves at slot 0, and then one at slot 1
//! ```
//!
//! Trying later slots first gives lexicographic order. A step looks at the slots between the last move and the end of
//! the part that has changed, which near the best solution are few. The moves at the slots after those never change, so
//! [`openings`] works them out once.
//!
//! This is reverse search (Avis and Fukuda, "Reverse search for enumeration", 1996). If some elements are left over, no
//! move is made at their slots, and the moves of [`selection`] take their place.

pub(super) mod moves;
mod openings;
mod selection;

use crate::{
    number::Int,
    order::model::space::{Level, Space},
};
use moves::{Change, MoveTree};
use openings::{Opening, openings};
use selection::SelectionMove;
use std::ops::Range;

/// The most slots in a sequence that counts as short.
pub(super) const SHORT: usize = 32;

/// Stands in for the number of a step that has not been added to a [`MoveTree`].
const UNRECORDED: u32 = MoveTree::ROOT - 1;

/// A swap of the levels in two slots, and the gap that it leads to.
struct Move<T> {
    slot: usize,
    partner: usize,
    gap: T,
}

/// Where a range of slots that is searched for a move starts.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// At the slot of the last move.
    AtLastMove,
    /// At a slot that has had no move of its own.
    AtUnmovedSlot,
}

/// A sequence on the path from the best one, and the move that led to it.
#[derive(Clone)]
struct Step<T> {
    gap: T,
    slot: u16,
    partner: u16,
    /// From this slot on, the sequence is *clean*: it is still the same as the best one.
    clean_from: u16,
    /// If one of the two slots belongs to the leftovers, this is the level that the other slot took.
    taken_level: Level,
    /// Its number in the [`MoveTree`].
    node: u32,
}

pub(crate) struct Walk<T> {
    pub space: Space<T>,
    /// One for each slot, and one past the end.
    openings: Vec<Opening<T>>,
    /// The current sequence, followed by entries that are larger than any level. Those end the scans without a test.
    sequence: Vec<Level>,
    current: Step<T>,
    /// The steps before the current one. The first is the best sequence.
    path: Vec<Step<T>>,
    budget: T,
    /// No clean slot from this one on has a move within the budget.
    affordable_end: usize,
    /// The least gap above the budget that has been seen, or a gap above the span if none has. `None` if it is not
    /// tracked.
    least_beyond: Option<T>,
    /// Those moves on the path that changed which elements are left over.
    selection_moves: Vec<SelectionMove>,
}

impl<T: Int> Walk<T> {
    /// A walk whose current sequence is the best one.
    pub fn new(space: Space<T>, budget: T) -> Self {
        let mut walk = Self {
            openings: openings(&space),
            space,
            sequence: Vec::new(),
            current: Step { gap: T::zero(), slot: 0, partner: 0, clean_from: 0, taken_level: 0, node: MoveTree::ROOT },
            path: Vec::new(),
            budget: T::zero(),
            affordable_end: 0,
            least_beyond: None,
            selection_moves: Vec::new(),
        };
        walk.restart(budget);
        walk
    }

    /// Goes back to the best sequence, with a new budget.
    pub fn restart(&mut self, budget: T) {
        self.sequence.clone_from(&self.space.first);
        self.sequence.resize(SHORT.max(self.space.len() + 1), Level::MAX);
        if let Some(root) = self.path.drain(..).next() {
            self.current = root;
        }
        self.selection_moves.clear();
        debug_assert!(budget <= self.space.span, "a cost above the span marks a slot that has no move");
        self.affordable_end = self.openings.partition_point(|opening| opening.cheapest <= budget);
        self.least_beyond = Some(self.space.span.plus(&T::one()));
        self.budget = budget;
    }

    /// Makes the walk quicker until its next restart. In return, [`next_gap`](Self::next_gap) is just the budget plus
    /// 1.
    pub fn stop_tracking_next_gap(&mut self) {
        self.least_beyond = None;
    }

    /// The gap of the current sequence.
    #[inline]
    pub fn gap(&self) -> &T {
        &self.current.gap
    }

    /// The current sequence, with its leftovers in any order.
    pub fn sequence(&self) -> &[Level] {
        &self.sequence[..self.space.len()]
    }

    /// The current sequence, if it is short, in a fixed size that takes only a few vector instructions to copy.
    #[inline(always)]
    pub fn short_sequence(&self) -> [u8; SHORT] {
        let mut short = [0; SHORT];
        for (byte, &level) in short.iter_mut().zip(&self.sequence[..SHORT]) {
            *byte = level as u8;
        }
        short
    }

    /// After a whole walk, a gap above the budget with no solution between the two. `None` if no solution is left.
    pub fn next_gap(&self) -> Option<T> {
        let gap = self.least_beyond.clone().unwrap_or_else(|| self.budget.plus(&T::one()));
        if gap <= self.space.span { Some(gap) } else { None }
    }

    /// Steps to the next sequence within the budget. Returns `false` at the end, after which it must be restarted.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        // The moves at this slot and all later ones have been tried, or cost too much.
        let mut untried_end = self.affordable_end.max(self.current.clean_from.into());
        note_unaffordable(&mut self.least_beyond, &self.current.gap, &self.openings[untried_end].cheapest);
        if !self.space.leftovers.is_empty() {
            return self.advance_with_leftovers(untried_end);
        }
        loop {
            let mut found = self.last_clean_move(untried_end);
            if found.is_none() {
                found = self.last_changed_move(self.current.slot.into()..untried_end, Start::AtLastMove);
            }
            if let Some(found) = found {
                self.make(found, 0);
                return true;
            }
            let Some(slot) = self.undo() else { return false };
            untried_end = slot;
        }
    }

    /// Makes a move. `taken_level` matters only if one of its slots belongs to the leftovers.
    #[inline(always)]
    fn make(&mut self, Move { slot, partner, gap }: Move<T>, taken_level: Level) {
        self.sequence.swap(slot, partner);
        let step = Step {
            gap,
            slot: slot as u16,
            partner: partner as u16,
            clean_from: self.current.clean_from.max(partner as u16 + 1),
            taken_level,
            node: UNRECORDED,
        };
        self.path.push(std::mem::replace(&mut self.current, step));
    }

    /// Takes back the last move, if there is one, and returns its slot.
    #[inline(always)]
    fn undo(&mut self) -> Option<usize> {
        let undone = std::mem::replace(&mut self.current, self.path.pop()?);
        self.sequence.swap(undone.slot.into(), undone.partner.into());
        Some(undone.slot.into())
    }

    /// The last affordable move at a clean slot before `end`. It jumps over the slots whose moves cost more.
    #[inline(always)]
    fn last_clean_move(&mut self, mut end: usize) -> Option<Move<T>> {
        let clean_from = usize::from(self.current.clean_from);
        if end <= clean_from {
            return None;
        }
        let room = self.budget.minus(&self.current.gap);
        let mut least_passed = &self.openings[clean_from].cheapest;
        let mut found = None;
        if *least_passed <= room {
            // The opening past the end costs more than any budget, so it stands for "nothing passed yet".
            least_passed = &self.openings[self.space.len()].cost;
            while end > clean_from {
                let opening = &self.openings[end - 1];
                if opening.cost <= room {
                    let gap = self.current.gap.plus(&opening.cost);
                    found = Some(Move { slot: end - 1, partner: opening.partner.into(), gap });
                    break;
                }
                least_passed = &opening.cost;
                end = opening.after_cheaper.into();
            }
        }
        note_unaffordable(&mut self.least_beyond, &self.current.gap, least_passed);
        found
    }

    /// The last affordable move at one of these `slots` that is not clean. The levels after the first of them must
    /// ascend.
    #[inline(always)]
    fn last_changed_move(&mut self, slots: Range<usize>, start: Start) -> Option<Move<T>> {
        let end = slots.end.min(self.current.clean_from.into());
        // Slots that hold equal levels have the same partner, so it is kept from one slot to the next. 0 means "not
        // known yet".
        let mut partner = 0;
        for slot in (slots.start..end).rev() {
            let level = self.sequence[slot];
            if slot == slots.start && start == Start::AtLastMove {
                // This slot has moved already. Nothing up to its last partner is larger than it now.
                partner = self.first_above(level, usize::from(self.current.partner) + 1);
            } else if level < self.sequence[slot + 1] {
                partner = slot + 1;
            } else if partner == 0 {
                partner = self.first_above(level, slot + 1);
            }
            if partner < self.space.len() {
                let gap = self.space.swap_cost(slot, partner, level, self.sequence[partner]) + &self.current.gap;
                if gap <= self.budget {
                    return Some(Move { slot, partner, gap });
                }
                note_unaffordable(&mut self.least_beyond, &gap, &T::zero());
            }
        }
        None
    }

    /// The first slot from `slot` on that holds more than `level`. None of those slots may hold less.
    #[inline(always)]
    fn first_above(&self, level: Level, mut slot: usize) -> usize {
        while self.sequence[slot] == level {
            let is_clean = slot >= self.current.clean_from.into();
            slot = if is_clean { self.openings[slot].partner.into() } else { slot + 1 };
        }
        slot
    }

    /// Adds the current sequence to `tree`, with whatever part of its path is not there yet. Returns its number in the
    /// tree.
    #[inline]
    pub(super) fn record(&mut self, tree: &mut MoveTree) -> u32 {
        let Some(last_recorded) = self.path.iter().rposition(|step| step.node != UNRECORDED) else {
            return MoveTree::ROOT;
        };
        let mut parent = self.path[last_recorded].node;
        for step in &mut self.path[last_recorded + 1..] {
            step.node = tree.add(parent, step.change(&self.space));
            parent = step.node;
        }
        self.current.node = tree.add(parent, self.current.change(&self.space));
        self.current.node
    }

    /// Must be called when the tree that [`record`](Self::record) is given has been emptied.
    pub fn forget_records(&mut self) {
        for step in self.path.iter_mut().chain([&mut self.current]).skip(1) {
            step.node = UNRECORDED;
        }
    }
}

impl<T> Step<T> {
    /// What this step's move did to the slots that are positions.
    #[inline(always)]
    fn change(&self, space: &Space<T>) -> Change {
        if space.leftovers.contains(self.slot.into()) {
            Change::Take { slot: self.partner, level: self.taken_level }
        } else if space.leftovers.contains(self.partner.into()) {
            Change::Take { slot: self.slot, level: self.taken_level }
        } else {
            Change::Swap { slot: self.slot, partner: self.partner }
        }
    }
}

/// Notes that a move from `gap` was not made, because its `cost` would pass the budget.
#[inline(always)]
fn note_unaffordable<T: Int>(least_beyond: &mut Option<T>, gap: &T, cost: &T) {
    if let Some(least) = least_beyond {
        *least = std::mem::take(least).min(gap.plus(cost));
    }
}
