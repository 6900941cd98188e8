//! Keeps the best solutions that a search has found so far.
//!
//! A pool never splits a *tie*, which is a set of solutions with the same gap. Say 3 solutions are wanted, and it is
//! offered the gaps 5, 2, 5 and 5. It keeps all four, because without the tie at 5 it would have too few. Once it is
//! offered 1 and 4 as well, it drops that whole tie.

use super::model::space::{Arrangement, Level};
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

/// Holds the fewest whole ties that contain the `wanted` best solutions.
pub(crate) struct Pool {
    pub wanted: usize,
    /// The sequences of the solutions, by gap.
    ties: BTreeMap<BigInt, BTreeSet<Vec<Level>>>,
    /// The number of solutions in all the ties.
    len: usize,
}

impl Pool {
    pub fn new(wanted: usize) -> Self {
        Self { wanted, ties: BTreeMap::new(), len: 0 }
    }

    /// Adds a solution, unless it is there already. Then drops the ties that are no longer needed.
    pub fn offer(&mut self, found: Arrangement) {
        let is_new = self.ties.entry(found.gap).or_default().insert(found.sequence);
        if is_new {
            self.len += 1;
        }
        while let Some(worst) = self.ties.last_entry()
            && self.len - worst.get().len() >= self.wanted
        {
            self.len -= worst.remove().len();
        }
    }

    /// The gap of the worst solution, once the pool holds all the solutions that are wanted.
    pub fn worst_gap(&self) -> Option<&BigInt> {
        if self.len < self.wanted {
            return None;
        }
        self.ties.last_key_value().map(|(gap, _)| gap)
    }

    /// How many more solutions it holds than are wanted. They all tie with the worst.
    pub fn surplus(&self) -> usize {
        self.len.saturating_sub(self.wanted)
    }

    /// How many of its solutions have at most this gap.
    pub fn within(&self, gap: &BigInt) -> usize {
        self.ties.range(..=gap).map(|(_, tie)| tie.len()).sum()
    }

    /// The solutions in order: by gap, and within a tie by sequence.
    pub fn into_solutions(self) -> impl Iterator<Item = Arrangement> {
        self.ties
            .into_iter()
            .flat_map(|(gap, tie)| tie.into_iter().map(move |sequence| Arrangement { gap: gap.clone(), sequence }))
    }
}
