//! Lists the ways to extend a prefix of a solution by one position, with the cost of each.
//!
//! A solution puts a *level* (a distinct element) in each *slot* (a position), and the weights of the slots descend. So
//! the *best completion* of a prefix has the remaining levels in ascending order. The *cost* of a choice is how much it
//! adds to the value of the best completion.
//!
//! Take the weights 4, 3, 0, the elements 0, 1, 3 and the empty prefix. Each choice for the first slot is one swap away
//! from the one before, so it takes constant time:
//!
//! | first element | best completion | cost |
//! |---|---|---|
//! | 0 | 0, 1, 3 | 0 |
//! | 1 | 1, 0, 3 | 0 + (4 − 3)(1 − 0) = 1 |
//! | 3 | 3, 0, 1 | 1 + (4 − 0)(3 − 1) = 9 |
//!
//! If there are more elements than positions, the slots form a *front*, a *block* for the leftovers, and a *back*. A
//! prefix skips the block. In the back it can therefore also choose a lower level than the best completion has there,
//! by taking that level out of the block.

use crate::{
    number::Int,
    order::model::space::{Level, Space},
};

/// A level for the next position.
pub(super) struct Choice<T> {
    pub level: usize,
    /// How much worse the best completion becomes.
    pub cost: T,
}

/// The choices that cost at most `room`, for a prefix of `filled` positions that leaves `left[level]` copies of each
/// level.
pub(super) fn choices<'a, T: Int>(
    space: &'a Space<T>,
    filled: usize,
    left: &'a [u16],
    room: T,
) -> impl Iterator<Item = Choice<T>> {
    let completion = BestCompletion::new(space, filled, left);
    let is_affordable = move |choice: &Choice<T>| choice.cost <= room;
    // Costs never fall on the way out from the best level, so each direction can stop at its first expensive choice.
    let downwards = completion.lower_choices().take_while(is_affordable.clone());
    let upwards = completion.best_and_higher_choices().take_while(is_affordable);
    downwards.chain(upwards)
}

/// The best completion of a prefix. The elements that are left go in ascending order to the rest of the front, then to
/// the block, and then to the rest of the back.
struct BestCompletion<'a, T> {
    space: &'a Space<T>,
    /// How many copies of each level are left.
    left: &'a [u16],
    /// How many elements are left.
    elements: usize,
    /// The slot of the next position.
    next_slot: usize,
    /// How many slots of the front are still empty.
    empty_in_front: usize,
    /// How many slots of the back are still empty.
    empty_in_back: usize,
    /// The level that goes to the next slot.
    best_level: usize,
    /// How many of the elements that are left have at most that level.
    up_to_best: usize,
}

impl<'a, T: Int> BestCompletion<'a, T> {
    #[inline(always)]
    fn new(space: &'a Space<T>, filled: usize, left: &'a [u16]) -> Self {
        let block = space.leftovers;
        let is_in_front = filled < block.start;
        let next_slot = if is_in_front { filled } else { filled + block.len() };
        let empty_in_front = block.start.saturating_sub(filled);
        let empty_in_back = space.len() - next_slot.max(block.end);
        let elements =
            if block.is_empty() { empty_in_front } else { left.iter().map(|&copies| usize::from(copies)).sum() };

        // This many of the elements go to earlier slots than the next one, which can only be slots of the block.
        let skipped = if is_in_front { 0 } else { elements - empty_in_back };
        let mut best_level = 0;
        let mut up_to_best = 0;
        for (level, &copies) in left.iter().enumerate() {
            up_to_best += usize::from(copies);
            if up_to_best > skipped {
                best_level = level;
                break;
            }
        }
        Self { space, left, elements, next_slot, empty_in_front, empty_in_back, best_level, up_to_best }
    }

    /// The levels below the best one, in descending order. Each is in the block, and swaps with the next slot.
    #[inline(always)]
    fn lower_choices(&self) -> impl Iterator<Item = Choice<T>> + use<'a, T> {
        let Self { space, left, next_slot, best_level, .. } = *self;
        let levels = (0..best_level).rev().filter(move |&level| left[level] > 0);
        levels.map(move |level| {
            let cost = space.swap_cost(space.leftovers.start, next_slot, level as Level, best_level as Level);
            Choice { level, cost }
        })
    }

    /// The best level and those above it, in ascending order. The next slot swaps with the first copy of each in turn.
    #[inline(always)]
    fn best_and_higher_choices(self) -> impl Iterator<Item = Choice<T>> + use<'a, T> {
        let left = self.left;
        let best = Choice { level: self.best_level, cost: T::zero() };
        let higher_levels = (self.best_level + 1..left.len()).filter(move |&level| left[level] > 0);

        let mut held_level = self.best_level;
        let mut smaller_elements = self.up_to_best;
        let mut cost = T::zero();
        let higher = higher_levels.map(move |level| {
            let partner = self.slot_of(smaller_elements);
            cost += self.space.swap_cost(self.next_slot, partner, held_level as Level, level as Level);
            held_level = level;
            smaller_elements += usize::from(left[level]);
            Choice { level, cost: cost.clone() }
        });
        std::iter::once(best).chain(higher)
    }

    /// The slot of the element at `index`, when those that are left are in ascending order. All the slots of the block
    /// have the same weight, so its first slot stands for any of them.
    #[inline(always)]
    fn slot_of(&self, index: usize) -> usize {
        if index < self.empty_in_front {
            self.next_slot + index
        } else if index + self.empty_in_back < self.elements {
            self.space.leftovers.start
        } else {
            self.space.len() + index - self.elements
        }
    }
}
