//! Consecutive solutions of a listing, stored in flat arrays that can go to JavaScript without conversion.
//!
//! A batch with the two solutions (1, 2, 3) and (2, 1, 3) holds their two values, and the six element indices
//! `[0, 1, 2, 1, 0, 2]`. An exact batch also holds each solution's *gap*, the integer from which its exact value
//! follows.

use super::model::{
    self, Model,
    leftovers::Leftovers,
    rounding::Rounding,
    scale::Printer,
    space::{Arrangement, Level},
};
use crate::number::Int;
use num_bigint::{BigInt, Sign};
use std::fmt;

/// How many solutions to take at a time when they are only being passed through. That many stay in the processor's
/// cache.
pub(crate) fn solutions_at_a_time(positions: usize) -> usize {
    const CACHED_LEVELS: usize = 1 << 16;
    1 + CACHED_LEVELS / positions
}

/// How much of each solution a [`Batch`] holds. Each variant includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Detail {
    /// The value of L as a double.
    Values,
    /// The permutation too.
    Permutations,
    /// The exact value too.
    Exact,
}

/// Consecutive solutions of a listing.
pub struct Batch {
    pub(crate) detail: Detail,
    /// L for each solution, as the nearest double.
    pub(crate) values: Vec<f64>,
    /// For each solution in turn, the level (the index of the element) at each position.
    pub(crate) levels: Vec<Level>,
    /// For each solution in turn, its gap in `gap_bytes` bytes, with the least significant byte first.
    pub(crate) gaps: Vec<u8>,
    pub(crate) gap_bytes: usize,
    /// The position of each of the engine's slots. Positions from `width` on stand for leftovers, which are not stored.
    pub(crate) positions: Vec<u16>,
    /// The number of positions in a solution.
    pub(crate) width: usize,
    /// The levels of all the elements, in ascending order.
    all_levels: Vec<Level>,
    leftovers: Leftovers,
    rounding: Rounding,
    printer: Printer,
}

impl Batch {
    /// An empty batch for the solutions of this model.
    pub(crate) fn new(model: &Model, detail: Detail) -> Self {
        let words_per_gap = model.space.span.bits() as usize / u64::BITS as usize + 1;
        Self {
            detail,
            values: Vec::new(),
            levels: Vec::new(),
            gaps: Vec::new(),
            gap_bytes: words_per_gap * size_of::<u64>(),
            positions: model.positions.iter().map(|&position| position as u16).collect(),
            width: model.space.positions(),
            all_levels: model.space.first.clone(),
            leftovers: model.space.leftovers,
            rounding: Rounding::new(&model.scale, &model.space.span),
            printer: Printer::new(&model.scale),
        }
    }

    /// L for each solution, as the nearest double.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The permutations one after another, as indices into [`Ranking::elements`](crate::Ranking::elements).
    pub fn indices(&self) -> &[u16] {
        &self.levels
    }

    /// For each run of solutions that tie, their exact value and their number. It is empty without [`Detail::Exact`].
    pub fn exact_values(&self) -> impl Iterator<Item = (String, usize)> {
        let mut gaps = self.gaps.chunks_exact(self.gap_bytes).peekable();
        std::iter::from_fn(move || {
            let gap = gaps.next()?;
            let mut tied = 1;
            while gaps.next_if_eq(&gap).is_some() {
                tied += 1;
            }
            Some((self.printer.exact(&BigInt::from_bytes_le(Sign::Plus, gap)), tied))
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

    /// Adds the values of `count` solutions that have this gap. The caller adds their levels, if the batch holds
    /// levels.
    #[inline]
    pub(crate) fn push_gap<T: Int>(&mut self, gap: &T, count: usize) {
        let value = self.rounding.nearest(gap);
        self.values.extend(std::iter::repeat_n(value, count));
        if self.detail == Detail::Exact {
            for _ in 0..count {
                gap.write(self.gap_bytes, &mut self.gaps);
            }
        }
    }

    /// Adds one whole solution.
    pub(crate) fn push(&mut self, found: &Arrangement) {
        self.push_gap(&found.gap, 1);
        if self.detail == Detail::Values {
            return;
        }
        let start = self.levels.len();
        self.levels.resize(start + self.width, 0);
        let placed_slots = (0..self.leftovers.start).chain(self.leftovers.end..found.sequence.len());
        for slot in placed_slots {
            self.levels[start + usize::from(self.positions[slot])] = found.sequence[slot];
        }
    }

    /// Adds the solution at `index` of an exact batch.
    pub(crate) fn copy(&mut self, other: &Self, index: usize) {
        self.values.push(other.values[index]);
        if self.detail > Detail::Values {
            self.levels.extend_from_slice(other.levels_of(index));
        }
        if self.detail == Detail::Exact {
            self.gaps.extend_from_slice(other.bytes_of_gap(index));
        }
    }

    /// The level at each position of the solution at `index`.
    pub(crate) fn levels_of(&self, index: usize) -> &[Level] {
        &self.levels[index * self.width..][..self.width]
    }

    fn bytes_of_gap(&self, index: usize) -> &[u8] {
        debug_assert!(self.detail == Detail::Exact, "only an exact batch holds gaps");
        &self.gaps[index * self.gap_bytes..][..self.gap_bytes]
    }

    /// The gap of the solution at `index` of an exact batch.
    pub(crate) fn gap(&self, index: usize) -> BigInt {
        BigInt::from_bytes_le(Sign::Plus, self.bytes_of_gap(index))
    }

    /// How many solutions of an exact batch pass a `test`. Those that pass must all come before those that fail.
    pub(crate) fn partition_point(&self, test: &dyn Fn(&Arrangement) -> bool) -> usize {
        let mut undecided = 0..self.len();
        while !undecided.is_empty() {
            let middle = undecided.start.midpoint(undecided.end);
            if test(&self.arrangement(middle)) {
                undecided.start = middle + 1;
            } else {
                undecided.end = middle;
            }
        }
        undecided.start
    }

    /// The solution at `index` of an exact batch, in the engine's terms.
    pub(crate) fn arrangement(&self, index: usize) -> Arrangement {
        let positions = self.positions.iter().map(|&position| position.into());
        let mut sequence = model::sequence_of(&self.all_levels, positions, self.levels_of(index));
        self.leftovers.sort(&mut sequence);
        Arrangement { gap: self.gap(index), sequence }
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("detail", &self.detail).field("values", &self.values).finish_non_exhaustive()
    }
}
