//! A question of counting: sums that must lie in ranges, over sequences within domains.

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
        let (low, high) = (so_far.plus(low), so_far.plus(high));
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
    Broken,
    Open,
    /// It can no longer be broken, so it is no part of the state.
    Safe,
}

pub(super) struct Question<T> {
    pub space: Space<T>,
    pub sums: Vec<Sum<T>>,
    /// The range of gaps, if it matters and the space has a matrix. It has no terms, and every position is in the order.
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
            sum.terms.iter().for_each(|(slot, term)| columns[usize::from(*slot)].push((index, term.clone())));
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
        let (mut places, mut word, mut bits) = (Vec::new(), 0, 0);
        for width in most.map(|most| i64::from(most).bits()) {
            if bits + width > 62 {
                (word, bits) = (word + 1, 0);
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
