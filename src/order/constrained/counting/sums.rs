//! The *question* that a count answers: how many sequences keep some linear sums within their ranges?
//!
//! A sequence has a *level* (the number of an element) in each *slot* (a position), and the sums are over the *heights*
//! (the elements, as integers) of those levels. While a count fills the slots, each sum has an [`Outlook`]. Say a sum
//! must be at most 10, and the empty slots will add from 2 to 5. At 9 it is broken, at 5 it is safe, and at 7 it is
//! still open.

use crate::{
    number::Int,
    order::{
        constrained::holes::Holes,
        model::space::{Level, Space},
    },
};
use std::sync::Arc;

/// `least ≤ Σ coefficient × height at slot ≤ most`. No term is at a slot of the leftovers.
#[derive(Clone)]
pub(super) struct Sum<T> {
    pub terms: Vec<(u16, T)>,
    pub least: T,
    pub most: T,
}

impl<T: Int> Sum<T> {
    /// How a sum stands that is at `so_far`, and will gain from `low` to `high` more.
    #[inline(always)]
    pub fn outlook(&self, so_far: &T, low: &T, high: &T) -> Outlook {
        let low = so_far.plus(low);
        let high = so_far.plus(high);
        if low > self.most || high < self.least {
            Outlook::Broken
        } else if low >= self.least && high <= self.most {
            Outlook::Safe
        } else {
            Outlook::Open
        }
    }
}

#[derive(PartialEq)]
pub(super) enum Outlook {
    /// It cannot end within its range.
    Broken,
    /// It may or may not end within its range.
    Open,
    /// It can no longer be broken, so it is no part of the state.
    Safe,
}

pub(super) struct Question<T> {
    pub space: Space<T>,
    pub sums: Vec<Sum<T>>,
    /// The range of gaps, if it matters and the space has a matrix. It has no terms, and every position is in the
    /// order.
    pub costs: Option<Sum<T>>,
    pub holes: Arc<Holes>,
    /// The least and the largest level of each slot.
    pub ranges: Vec<(Level, Level)>,
    /// The slots that a sum, a range or a hole restricts, in the order in which to fill them.
    pub order: Vec<usize>,
}

impl<T: Int> Question<T> {
    /// For each slot of the order, the sums that name it, each with the coefficient.
    pub fn columns(&self) -> Vec<Vec<(usize, T)>> {
        let mut columns = vec![Vec::new(); self.space.len()];
        for (index, sum) in self.sums.iter().enumerate() {
            for (slot, term) in &sum.terms {
                columns[usize::from(*slot)].push((index, term.clone()));
            }
        }
        self.order.iter().map(|&slot| std::mem::take(&mut columns[slot])).collect()
    }
}

/// Small counters, packed into few integers so that a key is short.
pub(super) struct Packed {
    /// The word and the unit of each counter.
    places: Vec<(usize, i64)>,
    words: Vec<i64>,
}

impl Packed {
    /// Counters that start at 0, and go up to these.
    pub fn new(most: impl Iterator<Item = u16>) -> Self {
        /// The bits that are used of each word.
        const WORD_BITS: u64 = 62;
        let mut places = Vec::new();
        let mut word = 0;
        let mut bits = 0;
        for width in most.map(|most| i64::from(most).bits()) {
            if bits + width > WORD_BITS {
                word += 1;
                bits = 0;
            }
            places.push((word, 1 << bits));
            bits += width;
        }
        Self { places, words: vec![0; word + 1] }
    }

    #[inline(always)]
    pub fn add(&mut self, counter: usize, change: i64) {
        let (word, unit) = self.places[counter];
        self.words[word] += change * unit;
    }

    pub fn write<T: Int>(&self, key: &mut Vec<T>) {
        key.extend(self.words.iter().map(|&word| T::from(word)));
    }
}
