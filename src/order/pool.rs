//! The solution pool, which keeps the k best rows that a search has met.

use super::model::space::{Arrangement, Level};
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

/// Keeps the fewest whole ties that hold the `wanted` best rows.
pub(crate) struct Pool {
    pub wanted: usize,
    ties: BTreeMap<BigInt, BTreeSet<Vec<Level>>>,
    len: usize,
}

impl Pool {
    pub fn new(wanted: usize) -> Self {
        Self { wanted, ties: BTreeMap::new(), len: 0 }
    }

    pub fn offer(&mut self, found: Arrangement) {
        self.len += usize::from(self.ties.entry(found.gap).or_default().insert(found.reading));
        while let Some(worst) = self.ties.last_entry()
            && self.len - worst.get().len() >= self.wanted
        {
            self.len -= worst.remove().len();
        }
    }

    /// Once there are enough rows: the gap of the worst, and how many rows there are beyond those wanted.
    pub fn worst(&self) -> Option<(&BigInt, usize)> {
        let (gap, _) = self.ties.last_key_value().filter(|_| self.len >= self.wanted)?;
        Some((gap, self.len - self.wanted))
    }

    /// How many rows have at most this gap.
    pub fn within(&self, gap: &BigInt) -> usize {
        self.ties.range(..=gap).map(|(_, tie)| tie.len()).sum()
    }

    pub fn into_rows(self) -> impl Iterator<Item = Arrangement> {
        let rows = |(gap, tie): (BigInt, BTreeSet<_>)| {
            tie.into_iter().map(move |reading| Arrangement { gap: gap.clone(), reading })
        };
        self.ties.into_iter().flat_map(rows)
    }
}
