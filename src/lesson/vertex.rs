//! A vertex of the permutation polytope, and the swaps that lead to its neighbours.
//!
//! A vertex is one permutation. The engine writes it as a *sequence*, which has the *level* (the number of a distinct
//! element) in each *slot* (a position, numbered by descending coefficient). The [two-list method](super::two_lists)
//! stores many vertices that are all close to the best one. So a [`Vertex`] holds only its *differences* from the best
//! vertex's sequence, which is passed around as `first`. If that is (0, 1, 2, 3), then (0, 2, 1, 3) is stored as "slot
//! 1 has level 2, and slot 2 has level 1".
//!
//! Vertices that tie are ordered by sequence, as words are in a dictionary. Each difference is packed into an integer
//! *code* in such a way that comparing two lists of codes has the same outcome:
//!
//! - A level below that of `first` has a negative code. The earlier its slot, the lower the code.
//! - A level above that of `first` has a positive code. The earlier its slot, the higher the code.
//! - Two codes for the same slot compare as their levels do.
//! - The list ends in a 0, which stands for "equal to `first` from here on".

use crate::{
    limits::INDEX_BITS,
    order::model::{
        leftovers::Leftovers,
        space::{Level, Space},
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

/// Every slot and every level is below this.
const INDEX_COUNT: i32 = 1 << INDEX_BITS;
/// The low bits of a code, which hold the level.
const LEVEL_MASK: i32 = INDEX_COUNT - 1;
/// The code that ends every vertex.
const END: i32 = 0;

/// A slot in which a vertex differs from the best vertex, and the level that it has there.
#[derive(Clone, Copy)]
pub(super) struct Difference {
    pub slot: usize,
    pub level: Level,
}

impl Difference {
    /// Packs the level into the low bits of a code, and a number that depends on the slot into the high bits.
    #[inline(always)]
    fn encode(self, first: &[Level]) -> i32 {
        debug_assert!(self.level != first[self.slot]);
        let slot = self.slot as i32;
        let high_bits = if self.level < first[self.slot] { slot - INDEX_COUNT } else { INDEX_COUNT - 1 - slot };
        (high_bits << INDEX_BITS) | i32::from(self.level)
    }

    #[inline(always)]
    fn decode(code: i32) -> Self {
        let high_bits = code >> INDEX_BITS;
        let slot = if code < 0 { high_bits + INDEX_COUNT } else { INDEX_COUNT - 1 - high_bits };
        Self { slot: slot as usize, level: (code & LEVEL_MASK) as Level }
    }
}

/// An edge of the polytope: two slots that hold consecutive levels exchange them.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    /// The lower of the two levels.
    pub level: Level,
    /// The slot that holds `level` before the swap.
    low_slot: usize,
    /// The slot that holds `level + 1` before the swap.
    high_slot: usize,
}

impl Swap {
    /// What the swap adds to the gap, which is the distance from the best value. This is negative if the vertex gets
    /// better.
    pub fn cost(self, space: &Space<BigInt>) -> BigInt {
        space.swap_cost(self.low_slot, self.high_slot, self.level, self.level + 1)
    }
}

/// The codes of the differences by increasing slot, followed by [`END`]. The derived comparison orders ties.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Vertex(Arc<[i32]>);

impl Vertex {
    /// The best vertex, which has no differences.
    pub fn first() -> Self {
        Self([END].into())
    }

    /// The vertex with these differences, which must come by increasing slot.
    fn from_differences(differences: &[Difference], first: &[Level]) -> Self {
        debug_assert!(differences.is_sorted_by(|a, b| a.slot < b.slot));
        let codes = differences.iter().map(|difference| difference.encode(first));
        Self(codes.chain([END]).collect())
    }

    /// The vertex that has this level in each slot.
    #[cfg(feature = "app")]
    pub fn from_sequence(sequence: &[Level], first: &[Level]) -> Self {
        let mut differences = Vec::new();
        for (slot, &level) in sequence.iter().enumerate() {
            if level != first[slot] {
                differences.push(Difference { slot, level });
            }
        }
        Self::from_differences(&differences, first)
    }

    /// Where it differs from the best vertex, by increasing slot.
    pub fn differences(&self) -> impl Iterator<Item = Difference> {
        let without_end = &self.0[..self.0.len() - 1];
        without_end.iter().map(|&code| Difference::decode(code))
    }

    /// The level in each slot.
    pub fn sequence(&self, first: &[Level]) -> Vec<Level> {
        let mut sequence = first.to_vec();
        for Difference { slot, level } in self.differences() {
            sequence[slot] = level;
        }
        sequence
    }

    /// The neighbour that `swap` leads to.
    pub fn after(&self, swap: Swap, first: &[Level]) -> Self {
        let is_untouched = |old: &Difference| old.slot != swap.low_slot && old.slot != swap.high_slot;
        let mut differences: Vec<Difference> = self.differences().filter(is_untouched).collect();
        let raised = Difference { slot: swap.low_slot, level: swap.level + 1 };
        let lowered = Difference { slot: swap.high_slot, level: swap.level };
        for change in [raised, lowered] {
            if change.level != first[change.slot] {
                let index = differences.partition_point(|other| other.slot < change.slot);
                differences.insert(index, change);
            }
        }
        Self::from_differences(&differences, first)
    }

    /// Every edge at this vertex, which is every swap of two consecutive levels, wherever they stand.
    ///
    /// If there are more elements than positions, extra slots hold the unused elements, called *leftovers*. They are
    /// kept sorted, because their order does not count. So two leftovers are never swapped with each other.
    pub fn swaps(&self, space: &Space<BigInt>, first: &[Level]) -> Vec<Swap> {
        let mut slots_of_level = vec![Vec::new(); space.heights.len()];
        for (slot, &level) in self.sequence(first).iter().enumerate() {
            slots_of_level[usize::from(level)].push(slot);
        }

        // Equal leftovers are interchangeable, so only one of them is swapped. To keep the leftovers sorted, it must be
        // the copy that lies nearest to where the other level belongs.
        let leftovers = space.leftovers;
        let low_copy = if leftovers.descending { LeftoverCopy::First } else { LeftoverCopy::Last };
        let high_copy = if leftovers.descending { LeftoverCopy::Last } else { LeftoverCopy::First };

        let mut swaps = Vec::new();
        for (pair, level) in slots_of_level.windows(2).zip(0..) {
            let low_slots = swappable_slots(&pair[0], leftovers, low_copy);
            let high_slots = swappable_slots(&pair[1], leftovers, high_copy);
            for &low_slot in &low_slots {
                for &high_slot in &high_slots {
                    if !(leftovers.contains(low_slot) && leftovers.contains(high_slot)) {
                        swaps.push(Swap { level, low_slot, high_slot });
                    }
                }
            }
        }
        swaps
    }
}

/// Which of several equal leftovers stands for them all.
#[derive(Clone, Copy)]
enum LeftoverCopy {
    First,
    Last,
}

/// Of the ascending `slots` of one level, returns those that are real positions, followed by at most one leftover.
#[inline(always)]
fn swappable_slots(slots: &[usize], leftovers: Leftovers, copy: LeftoverCopy) -> Vec<usize> {
    let (unused, mut swappable): (Vec<usize>, Vec<usize>) = slots.iter().partition(|&&slot| leftovers.contains(slot));
    swappable.extend(match copy {
        LeftoverCopy::First => unused.first(),
        LeftoverCopy::Last => unused.last(),
    });
    swappable
}

/// The number of neighbours of each vertex. If there are leftovers, the number varies and this is an upper bound.
///
/// Each copy of a level can be swapped with each copy of the next. So the elements 1, 2, 2, 3 make 1·2 + 2·1 = 4.
pub(super) fn max_degree(space: &Space<BigInt>) -> usize {
    let copies = space.multiplicities();
    let positions = space.positions();
    let all_pairs: usize = copies.windows(2).map(|pair| usize::from(pair[0]) * usize::from(pair[1])).sum();

    // Every swap involves a real position, whose partner is a copy of the level above or of the level below.
    let most_copies = usize::from(copies.iter().copied().max().unwrap_or(0));
    let bound = all_pairs.min(2 * positions * most_copies);
    if copies.len() != 2 {
        return bound;
    }

    // Two levels share the positions, and have one swappable leftover each. An even split makes the most pairs.
    let swappable = positions + 2;
    bound.min(swappable * swappable / 4)
}
