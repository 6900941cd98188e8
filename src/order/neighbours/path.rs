//! Holds the current prefix of a depth-first search through the solutions in dictionary order.
//!
//! A solution is a sequence with a *level* (the number of an element) in each *slot*. The path keeps a whole sequence:
//! the prefix, and then the remaining levels in ascending order. That is the best completion of the prefix, and the
//! remaining levels in descending order are the worst. The path tracks the *gap*, or distance from the best value, of
//! both.
//!
//! The search makes three kinds of move. With a bar after the prefix:
//!
//! ```text
//! 1 | 0 2 3   →   1 0 | 2 3    descend: the next slot takes the least level that is left
//! 1 0 | 2 3   →   1 2 | 0 3    raise: the last slot of the prefix swaps with the next larger level
//! 1 3 | 0 2   →   1 | 0 2 3    back up: the last level of the prefix returns to its place among the rest
//! ```
//!
//! If there are more elements than positions, the unused ones fill a *block* of slots whose order does not count. The
//! path treats the whole block as one choice, and [`Selections`] goes through its alternatives.

use super::{Reach, Window, selections::Selections};
use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
    },
};

/// The choice that was made for one slot, or for the whole block.
struct Choice<T> {
    /// The slot, or the last slot of the block.
    slot: usize,
    /// The gaps of the best and the worst completion of the prefix that ends with this choice.
    reach: Reach<T>,
    /// The slot that this one last swapped with, or at first the slot itself. Any larger level lies after it. The
    /// choice of the block does not use this.
    partner: usize,
}

pub(super) struct Path<'a, T> {
    space: &'a Space<T>,
    /// The prefix, followed by the remaining levels in ascending order.
    pub sequence: Vec<Level>,
    /// The choices that make up the prefix.
    choices: Vec<Choice<T>>,
    /// The alternatives for the block. It is present exactly while the prefix includes the block.
    selections: Option<Selections<'a, T>>,
}

impl<'a, T: Int> Path<'a, T> {
    /// A path with the empty prefix.
    pub fn new(space: &'a Space<T>) -> Self {
        Self { space, sequence: space.first.clone(), choices: Vec::new(), selections: None }
    }

    /// The number of slots in the prefix.
    pub fn depth(&self) -> usize {
        self.choices.last().map_or(0, |choice| choice.slot + 1)
    }

    /// The gaps of the best and the worst completion of the prefix, or `None` if the prefix is empty.
    #[inline(always)]
    pub fn reach(&self) -> Option<&Reach<T>> {
        self.choices.last().map(|choice| &choice.reach)
    }

    /// Extends the prefix by one slot, which takes the least level that is left.
    ///
    /// At the block, it extends the prefix by the whole block. That gets all the remaining levels but the ascending
    /// `selection`, which by default is the largest ones.
    pub fn descend(&mut self, selection: Option<&[Level]>) {
        let slot = self.depth();
        let block = self.space.leftovers;
        let best = self.reach().map_or_else(T::zero, |reach| reach.best.clone());
        if block.contains(slot) {
            let selection = selection.unwrap_or(&self.sequence[block.end..]);
            let selections = Selections::new(self.space, &self.sequence[slot..], best, selection);
            let reach = selections.write(&mut self.sequence[slot..]);
            self.selections = Some(selections);
            self.choices.push(Choice { slot: block.end - 1, reach, partner: slot });
        } else {
            let worst = self.space.spread(slot + 1, &self.sequence[slot + 1..]) + &best;
            self.choices.push(Choice { slot, reach: Reach { best, worst }, partner: slot });
        }
    }

    /// Extends the empty prefix until it is the whole sequence `target`, apart from the order within the block.
    pub fn follow(&mut self, target: &[Level], cutoff: &mut Cutoff) -> Result<()> {
        let mut selection = target[self.space.leftovers.end..].to_vec();
        selection.sort_unstable();
        while self.depth() < target.len() {
            let slot = self.depth();
            self.descend(Some(&selection));
            if !self.ends_with_block() {
                while self.sequence[slot] < target[slot] {
                    if !self.raise() {
                        break;
                    }
                }
            }
            cutoff.spend(target.len() - slot)?;
        }
        Ok(())
    }

    /// Replaces the last choice with its next alternative, and returns `true`. If no alternative can reach the window,
    /// it takes the choice back instead, and returns `false`.
    pub fn advance(&mut self, window: &Window<T>, cutoff: &mut Cutoff) -> Result<bool> {
        if self.ends_with_block() {
            return self.advance_block(window, cutoff);
        }
        // Raising never lowers the best gap, so it is of no use once that is above the window.
        let may_reach_window = self.reach().is_some_and(|reach| reach.best <= window.high);
        if may_reach_window && self.raise() {
            return Ok(true);
        }
        self.back_up();
        Ok(false)
    }

    /// Whether the last choice is that of the block.
    #[inline(always)]
    fn ends_with_block(&self) -> bool {
        self.selections.is_some() && self.depth() == self.space.leftovers.end
    }

    /// Does the work of [`advance`](Self::advance) where the last choice is that of the block.
    fn advance_block(&mut self, window: &Window<T>, cutoff: &mut Cutoff) -> Result<bool> {
        let tail = &mut self.sequence[self.space.leftovers.start..];
        if let Some(selections) = &mut self.selections
            && let Some(choice) = self.choices.last_mut()
        {
            if selections.advance(window, cutoff)? {
                choice.reach = selections.write(tail);
                return Ok(true);
            }
            tail.copy_from_slice(&selections.stock);
        }
        self.selections = None;
        self.choices.pop();
        Ok(false)
    }

    /// Swaps the last slot of the prefix with the next larger level that is left. Returns `false` if there is none.
    fn raise(&mut self) -> bool {
        let Some(choice) = self.choices.last_mut() else { return false };
        let sequence = &mut self.sequence;
        let slot = choice.slot;
        let level = sequence[slot];
        let Some(partner) = (choice.partner + 1..sequence.len()).find(|&other| sequence[other] > level) else {
            return false;
        };
        // The worst completion has the remaining levels in reverse, so there the larger level is in this slot.
        let partner_in_worst = sequence.len() + slot - partner;
        choice.reach.best += self.space.swap_cost(slot, partner, level, sequence[partner]);
        choice.reach.worst += self.space.swap_cost(slot, partner_in_worst, level, sequence[partner]);
        choice.partner = partner;
        sequence.swap(slot, partner);
        true
    }

    /// Removes the last slot from the prefix, and moves its level to its place among the remaining ones.
    #[inline(always)]
    fn back_up(&mut self) {
        let depth = self.depth();
        let level = self.sequence[depth - 1];
        let smaller = self.sequence[depth..].partition_point(|&other| other < level);
        self.sequence[depth - 1..depth + smaller].rotate_left(1);
        self.choices.pop();
    }
}
