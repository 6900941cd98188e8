//! A listing as a Rust iterator. It fetches a batch of solutions at a time, and converts them to exact numbers one by
//! one.

use super::{batches::Batches, model::Row};
use crate::{End, Result};
use std::{fmt, iter::FusedIterator};

/// A batch holds about this many elements in all its solutions together.
const BATCH_ELEMENTS: usize = 4096;

/// A listing, one exact solution at a time. It ends after an error.
#[must_use = "listings are lazy and do nothing unless read"]
pub struct Rows {
    batches: Batches,
    /// How many solutions of the current batch have been handed out.
    taken: usize,
    /// Whether `batches` is limited to the number of arrangements. It is, unless that number is too large for a
    /// `usize`.
    is_bounded: bool,
}

impl Rows {
    pub(crate) fn new(batches: Batches) -> Self {
        let total = batches.ranking.arrangements_if_few();
        let limit = total.map_or(u64::MAX, |total| total as u64);
        Self { batches: batches.limit(limit), taken: 0, is_bounded: total.is_some() }
    }

    /// Ends the listing at a value, as [`Batches::ending`] does. Call it before taking any solution.
    pub fn ending(self, end: End) -> Self {
        Self { batches: self.batches.ending(end), ..self }
    }
}

impl Iterator for Rows {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.taken == self.batches.current().len() {
            self.taken = 0;
            let size = 1 + BATCH_ELEMENTS / self.batches.current().width;
            if let Err(error) = self.batches.next_ready(size) {
                self.batches.left = 0;
                return Some(Err(error));
            }
        }
        let batch = self.batches.current();
        if batch.len() == 0 {
            return None;
        }
        let row = self.batches.ranking.model.row_of(batch.levels_of(self.taken), &batch.gap(self.taken));
        self.taken += 1;
        Some(Ok(row))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // An error ends the listing early, so only the solutions in hand are certain.
        let in_hand = self.batches.current().len() - self.taken;
        let left = self.batches.left;
        let most = if self.is_bounded || left == 0 { Some(in_hand + left as usize) } else { None };
        (in_hand, most)
    }
}

impl FusedIterator for Rows {}

impl fmt::Debug for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("size_hint", &self.size_hint()).finish_non_exhaustive()
    }
}
