//! The lazy listings that callers hold.

use super::{
    batch::{Batch, Detail, Source, rows_at_a_time},
    count::total::short_total,
    cutoff::Cutoff,
    model::{Model, Row, space::Arrangement},
};
use crate::Result;
use std::{fmt, iter::FusedIterator, sync::Arc, time::Duration};

/// A listing that comes as flat arrays, which is many times quicker than [`Rows`].
#[must_use = "listings are lazy and do nothing unless read"]
pub struct Batches {
    source: Box<dyn Source>,
    batch: Batch,
    /// The most rows still to come.
    left: u64,
    time_limit: Duration,
}

impl Batches {
    pub(crate) fn new(source: Box<dyn Source>, model: &Model, detail: Detail, time_limit: Duration) -> Self {
        Self { source, batch: Batch::new(model, detail), left: u64::MAX, time_limit }
    }

    /// Ends the listing after `rows` more. Knowing this, the engine searches no further than it must.
    pub fn limit(self, rows: u64) -> Self {
        Self { left: rows.min(self.left), ..self }
    }

    /// Sets the time that each further step may take. After a time error, the listing goes on from the same row.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Up to `most` rows, as many as can be had with one search. The batch is empty at the end.
    ///
    /// ```
    /// # use permrank::{Detail, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// assert_eq!(ranking.batches(Detail::Values).next_ready(1000)?.values()[0], 70.6);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn next_ready(&mut self, most: usize) -> Result<&Batch> {
        self.next_with(most, &mut Cutoff::new(self.time_limit))
    }

    /// The next `size` rows. There are fewer at the end, or if the time runs out after the first of them.
    ///
    /// ```
    /// # use permrank::{Detail, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// assert_eq!(ranking.batches(Detail::Values).next_full(3)?.values(), [70.6, 71.2, 71.65]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn next_full(&mut self, size: usize) -> Result<&Batch> {
        self.next_at_least(size, size, &mut Cutoff::new(self.time_limit))
    }

    /// The batch that was handed out last.
    pub fn current(&self) -> &Batch {
        &self.batch
    }

    pub(crate) fn next_with(&mut self, most: usize, cutoff: &mut Cutoff) -> Result<&Batch> {
        self.next_at_least(1, most, cutoff)
    }

    /// From `least` to `most` rows, or fewer at the end, or if a search fails after the first of them.
    pub(crate) fn next_at_least(&mut self, least: usize, most: usize, cutoff: &mut Cutoff) -> Result<&Batch> {
        self.batch.clear();
        loop {
            match self.extend(most, cutoff) {
                Ok(true) if self.batch.len() < least => {}
                Err(error) if self.batch.len() == 0 => return Err(error),
                _ => return Ok(&self.batch),
            }
        }
    }

    /// Adds rows towards a batch of `size`, and says whether it added any.
    fn extend(&mut self, size: usize, cutoff: &mut Cutoff) -> Result<bool> {
        let before = self.batch.len();
        let room = self.left.min((size - before) as u64) as usize;
        if room == 0 {
            return Ok(false);
        }
        cutoff.spend(1)?;
        self.source.fill(&mut self.batch, room, self.left, cutoff)?;
        let added = (self.batch.len() - before) as u64;
        self.left = if added == 0 { 0 } else { self.left - added };
        Ok(added > 0)
    }
}

/// A listing, one exact row at a time. It ends after an error.
#[must_use = "listings are lazy and do nothing unless read"]
pub struct Rows {
    batches: Batches,
    model: Arc<Model>,
    /// How many rows of the batch in hand are spent.
    taken: usize,
    /// Whether the limit of `batches` is the number of arrangements, as it is unless that is past `usize`.
    bounded: bool,
}

impl Rows {
    pub(crate) fn new(batches: Batches, model: Arc<Model>) -> Self {
        let total = short_total(&model.space);
        Self {
            batches: batches.limit(total.map_or(u64::MAX, |total| total as u64)),
            model,
            taken: 0,
            bounded: total.is_some(),
        }
    }
}

impl Iterator for Rows {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.taken == self.batches.batch.len() {
            self.taken = 0;
            if let Err(error) = self.batches.next_ready(1 + 4096 / self.model.space.positions()) {
                self.batches.left = 0;
                return Some(Err(error));
            }
        }
        let (batch, row) = (&self.batches.batch, self.taken);
        let row = (row < batch.len()).then(|| self.model.row_of(batch.levels_of(row), &batch.gap(row)))?;
        self.taken += 1;
        Some(Ok(row))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // An error ends the listing early, so only the rows in hand are certain.
        let (ready, left) = (self.batches.batch.len() - self.taken, self.batches.left);
        (ready, (self.bounded || left == 0).then(|| ready + left as usize))
    }
}

impl FusedIterator for Rows {}

impl fmt::Debug for Batches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batches")
            .field("current", &self.batch)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("size_hint", &self.size_hint()).finish_non_exhaustive()
    }
}

/// Reading through a listing in search of a place in it. After an error it goes on from where it was.
pub(crate) struct Passage {
    listing: Batches,
    passed: u64,
}

impl Passage {
    pub fn new(listing: Batches) -> Self {
        Self { listing, passed: 0 }
    }

    /// Reads up to the first row that `reached` holds for, given the rows before it; it must hold for all later ones too.
    /// Gives that number of rows, and that row.
    pub fn pass(
        &mut self,
        cutoff: &mut Cutoff,
        reached: &dyn Fn(u64, &Arrangement) -> bool,
    ) -> Result<(u64, Option<Arrangement>)> {
        loop {
            let batch = self.listing.next_with(rows_at_a_time(self.listing.batch.width), cutoff)?;
            let stops = |&row: &usize| reached(self.passed + row as u64, &batch.arrangement(row));
            let Some(last) = batch.len().checked_sub(1) else { return Ok((self.passed, None)) };
            if stops(&last) {
                let row = (0..last).find(stops).unwrap_or(last);
                return Ok((self.passed + row as u64, Some(batch.arrangement(row))));
            }
            self.passed += batch.len() as u64;
            cutoff.spend(batch.levels.len())?;
        }
    }
}
