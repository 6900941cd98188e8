//! The elements that a partial problem leaves over.
//!
//! They fill one *block* of slots, whose coefficient is 0, after the positions with that coefficient and before the
//! negative ones. So the best completion of a prefix is still the rest in ascending order, and gaps are as ever. Only the
//! order within the block does not count: a row has it sorted, and no search makes a move within it.
//!
//! The slots before the block are the *front*, and those after it the *back*. Once the front is filled, a *selection* of
//! what is left goes to the back and decides the block.

use std::{cmp::Ordering, ops::Range};

#[derive(Clone, Copy)]
pub(crate) struct Leftovers {
    /// The block's slots. In an ordinary problem they are none, at the very end.
    pub start: usize,
    pub end: usize,
    /// A row has its leftovers by ascending element, which is by descending level where the levels are mirrored.
    pub descending: bool,
}

impl Leftovers {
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

    /// Puts the block of a reading in its order.
    pub fn sort(self, reading: &mut [u16]) {
        let block = &mut reading[self.slots()];
        block.sort_unstable();
        if self.descending {
            block.reverse();
        }
    }

    /// The order of the blocks that two ascending selections leave. The more a selection takes of the level that the
    /// block lists first, the later that block comes if it ascends, and the sooner if it descends.
    pub fn compare(self, one: &[u16], other: &[u16]) -> Ordering {
        if self.descending { other.iter().rev().cmp(one.iter().rev()) } else { other.cmp(one) }
    }
}

/// The ascending levels of `all` without those of `part`, which ascend too.
pub(crate) fn without(all: &[u16], part: &[u16]) -> impl Iterator<Item = u16> {
    let mut part = part.iter().peekable();
    all.iter().filter(move |level| part.next_if_eq(level).is_none()).copied()
}
