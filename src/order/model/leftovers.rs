//! The elements that a solution leaves unused, in a *partial* problem, which has more elements than positions.
//!
//! The engine gives each such element an extra slot with the coefficient 0. The problem is then an ordinary one again,
//! except that the order within those slots does not count. Slots are sorted by descending coefficient, so the extra
//! ones form one *block*, just before the negative coefficients. With the coefficients 5, 2, −3 and five elements:
//!
//! ```text
//! coefficient   5  2 | 0  0  | −3
//!              front | block | back
//! ```
//!
//! A solution always has its block sorted, and no search swaps two slots of it. Once the *front* is filled, the levels
//! that go to the *back* are called the *selection*. The selection decides the block, which gets whatever remains.

use super::space::Level;
use std::{cmp::Ordering, ops::Range};

#[derive(Clone, Copy)]
pub(crate) struct Leftovers {
    /// The block is the slots `start..end`. A problem without leftovers has an empty block after its last slot.
    pub start: usize,
    pub end: usize,
    /// Whether the block is sorted by descending level. It is always sorted by ascending element, and levels are
    /// numbered downwards when maximising.
    pub descending: bool,
}

impl Leftovers {
    /// The empty block of a problem that has this many slots.
    pub fn none(slots: usize) -> Self {
        Self { start: slots, end: slots, descending: false }
    }

    #[inline(always)]
    pub fn slots(self) -> Range<usize> {
        self.start..self.end
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.end - self.start
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline(always)]
    pub fn contains(self, slot: usize) -> bool {
        self.start <= slot && slot < self.end
    }

    /// Sorts the block of a sequence.
    pub fn sort(self, sequence: &mut [Level]) {
        let block = &mut sequence[self.slots()];
        block.sort_unstable();
        if self.descending {
            block.reverse();
        }
    }

    /// Compares the blocks that two ascending selections leave, without building those blocks.
    ///
    /// From the levels 0, 1, 2, the selection (0) leaves the block (1, 2), and the selection (2) leaves (0, 1). So if
    /// blocks ascend, the smaller selection leaves the later block. If they descend, the same holds for selections read
    /// backwards.
    pub fn compare(self, one: &[Level], other: &[Level]) -> Ordering {
        if self.descending { other.iter().rev().cmp(one.iter().rev()) } else { other.cmp(one) }
    }
}

/// The levels of `all` without those of `part`, where both ascend. So 0, 0, 1, 2 without 0, 2 is 0, 1.
pub(crate) fn without(all: &[Level], part: &[Level]) -> impl Iterator<Item = Level> {
    let mut part = part.iter().peekable();
    all.iter().filter(move |level| part.next_if_eq(level).is_none()).copied()
}
