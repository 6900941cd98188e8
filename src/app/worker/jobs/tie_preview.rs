//! Decides which solutions of a large tie to show early.
//!
//! Solutions with the same value are ranked in a fixed order. Under constraints, finding that order can take far longer
//! than finding some of the solutions. Meanwhile the listing sends those as a *preview*, which the page shows without
//! ranks until the ordered solutions replace it.

use crate::{Batch, End, Ranking, order::Arrangement};
use num_bigint::BigInt;

/// A preview is only for those who are waiting to read it, so there is none past this many solutions.
pub(super) const PREVIEWED_SOLUTIONS: usize = 2000;

pub(super) struct TiePreview {
    /// The most solutions that a preview may still hold.
    room: usize,
    /// The value at which the listing ends, if any.
    end: Option<End>,
    /// The gap of the first solution that has been sent.
    first_gap: Option<BigInt>,
    /// The last solution that has been sent.
    last: Option<Arrangement>,
    /// Whether a preview has been sent since that solution.
    is_shown: bool,
}

impl TiePreview {
    pub fn new(wanted: usize, end: Option<End>) -> Self {
        Self { room: wanted.min(PREVIEWED_SOLUTIONS), end, first_gap: None, last: None, is_shown: false }
    }

    /// Whether no ordered solution has been sent yet.
    pub fn is_at_start(&self) -> bool {
        self.last.is_none()
    }

    /// Notes that a batch of ordered solutions, which is not empty, has been sent. They replace any preview.
    pub fn note_sent(&mut self, batch: &Batch) {
        self.room = self.room.saturating_sub(batch.len());
        self.first_gap.get_or_insert_with(|| batch.gap(0));
        self.last = Some(batch.arrangement(batch.len() - 1));
        self.is_shown = false;
    }

    /// Returns a preview of the `tied` solutions that come after the last one sent. Returns `None` if there are none,
    /// if a preview is showing already, or if the tie lies past the end of the listing.
    pub fn next_preview(&mut self, tied: &[Arrangement], ranking: &Ranking) -> Option<Batch> {
        let gap = &tied.first().filter(|_| !self.is_shown)?.gap;
        let ceiling = self.end.as_ref().map(|end| ranking.scale().ceiling(end, self.first_gap.as_ref().unwrap_or(gap)));
        if ceiling.is_some_and(|ceiling| *gap > ceiling) {
            return None;
        }
        let to_come = tied.iter().filter(|&solution| Some(solution) > self.last.as_ref());
        let batch = ranking.batch_of(&to_come.take(self.room).cloned().collect::<Vec<_>>());
        self.is_shown = batch.len() > 0;
        self.is_shown.then_some(batch)
    }
}
