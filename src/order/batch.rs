//! Rows in bulk, as flat arrays, and the trait of whatever produces them.

use super::{
    cutoff::Cutoff,
    model::{
        self, Model,
        leftovers::Leftovers,
        rounding::Rounding,
        scale::Printer,
        space::{Arrangement, Level},
    },
};
use crate::{Result, number::Int};
use num_bigint::{BigInt, Sign};
use std::fmt;

/// How many rows of so many `positions` to take at a time where they are only passed through: 128 KiB stay in the cache.
pub(crate) fn rows_at_a_time(positions: usize) -> usize {
    1 + (1 << 16) / positions
}

/// Hands out the rows of a listing in order.
pub(crate) trait Source: Send {
    /// Adds from one to `room` rows to `batch`, or none at the end. The caller will take no more than `expected` rows
    /// from here on, which is only a hint. After an error, the next call goes on from the same row.
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()>;

    /// Ends the listing at the gap `ceiling`, which lies from −1 to the span, unless it ends sooner.
    fn cap(&mut self, ceiling: &BigInt);
}

/// How much of each row a [`Batch`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Detail {
    /// The value of L as a double.
    Values,
    /// That and the permutation.
    Permutations,
    /// Those and the exact value.
    Exact,
}

/// Consecutive rows of a listing.
pub struct Batch {
    pub(crate) detail: Detail,
    /// L for each row, as the nearest double.
    pub(crate) values: Vec<f64>,
    /// The level at each position, row by row.
    pub(crate) levels: Vec<Level>,
    /// The gap of each row in `gap_bytes` bytes, the least significant first.
    pub(crate) gaps: Vec<u8>,
    pub(crate) gap_bytes: usize,
    /// The position of each slot. Those from `width` on are of the leftovers, which a batch does not hold.
    pub(crate) positions: Vec<u16>,
    pub(crate) width: usize,
    /// All levels, ascending.
    first: Vec<Level>,
    leftovers: Leftovers,
    rounding: Rounding,
    printer: Printer,
}

impl Batch {
    pub(crate) fn new(model: &Model, detail: Detail) -> Self {
        Self {
            detail,
            values: Vec::new(),
            levels: Vec::new(),
            gaps: Vec::new(),
            gap_bytes: (model.space.span.bits() as usize / 64 + 1) * 8,
            positions: model.positions.iter().map(|&position| position as u16).collect(),
            width: model.space.positions(),
            first: model.space.first.clone(),
            leftovers: model.space.leftovers,
            rounding: Rounding::new(&model.scale, &model.space.span),
            printer: Printer::new(&model.scale),
        }
    }

    /// L for each row, as the nearest double.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The permutations row by row, as indices into [`Ranking::elements`](crate::Ranking::elements).
    pub fn indices(&self) -> &[u16] {
        &self.levels
    }

    /// L for each run of rows that tie, as an exact string, with the number of rows. Empty without [`Detail::Exact`].
    pub fn exact_values(&self) -> impl Iterator<Item = (String, usize)> {
        let mut gaps = self.gaps.chunks_exact(self.gap_bytes).peekable();
        std::iter::from_fn(move || {
            let gap = gaps.next()?;
            let rows = 1 + std::iter::from_fn(|| gaps.next_if_eq(&gap)).count();
            Some((self.printer.exact(&BigInt::from_bytes_le(Sign::Plus, gap)), rows))
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn clear(&mut self) {
        self.values.clear();
        self.levels.clear();
        self.gaps.clear();
    }

    /// Adds the values of `rows` rows that tie.
    #[inline]
    pub(crate) fn push_gap<T: Int>(&mut self, gap: &T, rows: usize) {
        let value = self.rounding.nearest(gap);
        self.values.extend(std::iter::repeat_n(value, rows));
        if self.detail == Detail::Exact {
            (0..rows).for_each(|_| gap.write(self.gap_bytes, &mut self.gaps));
        }
    }

    pub(crate) fn push(&mut self, found: &Arrangement) {
        self.push_gap(&found.gap, 1);
        if self.detail > Detail::Values {
            let start = self.levels.len();
            self.levels.resize(start + self.width, 0);
            for slot in (0..self.leftovers.start).chain(self.leftovers.end..found.reading.len()) {
                self.levels[start + usize::from(self.positions[slot])] = found.reading[slot];
            }
        }
    }

    /// Adds a row of an exact batch.
    pub(crate) fn copy(&mut self, other: &Self, row: usize) {
        self.values.push(other.values[row]);
        if self.detail > Detail::Values {
            self.levels.extend_from_slice(other.levels_of(row));
        }
        if self.detail == Detail::Exact {
            self.gaps.extend_from_slice(&other.gaps[row * self.gap_bytes..][..self.gap_bytes]);
        }
    }

    /// A row's level at each position.
    pub(crate) fn levels_of(&self, row: usize) -> &[Level] {
        &self.levels[row * self.width..][..self.width]
    }

    /// A row's gap, in an exact batch.
    pub(crate) fn gap(&self, row: usize) -> BigInt {
        BigInt::from_bytes_le(Sign::Plus, &self.gaps[row * self.gap_bytes..][..self.gap_bytes])
    }

    /// How many rows of an exact batch pass a `test`, where those that do come first.
    pub(crate) fn partition_point(&self, test: &dyn Fn(&Arrangement) -> bool) -> usize {
        let mut undecided = 0..self.len();
        while !undecided.is_empty() {
            let middle = undecided.start.midpoint(undecided.end);
            if test(&self.arrangement(middle)) { undecided.start = middle + 1 } else { undecided.end = middle }
        }
        undecided.start
    }

    /// A row of an exact batch.
    pub(crate) fn arrangement(&self, row: usize) -> Arrangement {
        let mut reading = model::reading(&self.first, self.positions.iter().map(|&at| at.into()), self.levels_of(row));
        self.leftovers.sort(&mut reading);
        Arrangement { gap: self.gap(row), reading }
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("detail", &self.detail).field("values", &self.values).finish_non_exhaustive()
    }
}
