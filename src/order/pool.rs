//! The solution pool, which keeps the k best rows that a search has met, and the listing that repeats such searches.

use super::{
    batch::{Batch, Source},
    cutoff::Cutoff,
    model::space::{Arrangement, Level},
};
use crate::Result;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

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

/// A search that can start anywhere in the order.
pub(crate) trait Search: Send {
    /// About `wanted` of the rows that come straight after `last`, in order. Gives none only at the end.
    fn following(&mut self, last: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<Vec<Arrangement>>;

    /// The largest gap that it looks at, which is at first the span. No `last` may lie past it.
    fn ceiling(&mut self) -> &mut BigInt;
}

/// The listing that a [`Search`] gives when asked for more rows each time.
pub(crate) struct RepeatedSearch {
    search: Box<dyn Search>,
    last: Arrangement,
    ready: VecDeque<Arrangement>,
    found: usize,
}

impl RepeatedSearch {
    /// The most memory for the rows of one round.
    const BYTES: usize = 96 << 20;
    /// What a row takes in the pool, beyond its levels and its gap.
    const ROW_OVERHEAD: usize = 200;
    /// Each round repeats much of the last, so it asks for this many times the rows so far, and at least `LEAST_ROWS`.
    const GROWTH: usize = 7;
    /// It asks for all that the caller will take, if that is no more than so many times as many.
    const LAST_LEAP: usize = 5;
    const LEAST_ROWS: usize = 32;

    pub fn new(search: Box<dyn Search>, last: Arrangement) -> Self {
        Self { search, last, ready: VecDeque::new(), found: 0 }
    }

    /// The last row that has been found.
    pub fn last(&self) -> &Arrangement {
        &self.last
    }

    /// Whether every row that has been found has been handed out.
    pub fn is_between(&self) -> bool {
        self.ready.is_empty()
    }
}

impl Source for RepeatedSearch {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        if self.ready.is_empty() && self.last.gap <= *self.search.ceiling() {
            let most = Self::BYTES / (2 * batch.positions.len() + batch.gap_bytes + Self::ROW_OVERHEAD);
            // One row first, so that it comes as early as it can.
            let wanted = if self.found == 0 { 1 } else { (Self::GROWTH * self.found).max(Self::LEAST_ROWS).min(most) };
            let leap = if self.found == 0 { 1 } else { (Self::LAST_LEAP * wanted).min(most) };
            let wanted = if expected <= leap as u64 { expected.max(1) as usize } else { wanted };
            self.ready = self.search.following(&self.last, wanted, cutoff)?.into();
            self.found = (self.found + self.ready.len()).min(most);
            if let Some(last) = self.ready.back() {
                self.last = last.clone();
            }
        }
        self.ready.drain(..room.min(self.ready.len())).for_each(|found| batch.push(&found));
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        let own = self.search.ceiling();
        *own = ceiling.min(own).clone();
        self.ready.retain(|row| row.gap <= *ceiling);
    }
}
