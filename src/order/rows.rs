//! The lazy listings that callers hold.

use super::{
    batch::{Batch, Detail, Source, rows_at_a_time},
    constrained::{System, filtered},
    count::total::short_total,
    cutoff::Cutoff,
    model::{Model, Row, space::Arrangement},
};
use crate::{End, Result, Ties};
use num_bigint::BigInt;
use std::{fmt, iter::FusedIterator, sync::Arc, time::Duration};

/// A listing that comes as flat arrays, which is many times quicker than [`Rows`].
#[must_use = "listings are lazy and do nothing unless read"]
pub struct Batches {
    source: Box<dyn Source>,
    batch: Batch,
    /// The most rows still to come.
    left: u64,
    time_limit: Duration,
    model: Arc<Model>,
    system: Option<Arc<System<BigInt>>>,
    /// Whether the next row is row 1.
    pub(super) at_first: bool,
    /// The ends that wait for row 1 to be known.
    ends: Vec<End>,
}

impl Batches {
    pub(crate) fn new(
        source: Box<dyn Source>,
        (model, system): (Arc<Model>, Option<Arc<System<BigInt>>>),
        detail: Detail,
        time_limit: Duration,
    ) -> Self {
        let batch = Batch::new(&model, detail);
        Self { source, batch, left: u64::MAX, time_limit, model, system, at_first: false, ends: Vec::new() }
    }

    /// Ends the listing at a value, past which the engine does not search.
    ///
    /// ```
    /// # use permrank::{Detail, End, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// let mut near = ranking.batches(Detail::Values).ending(End::Within(1.into()));
    /// assert_eq!(near.next_full(1000)?.values(), [70.6, 71.2]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn ending(mut self, end: End) -> Self {
        match end {
            End::Within(_) | End::WithinShare(_) if self.has_unknown_optimum() => self.ends.push(end),
            _ => self.cap(&self.model.scale.ceiling(&end, &BigInt::ZERO)),
        }
        self
    }

    /// Whether the gap of row 1 may be above 0.
    fn has_unknown_optimum(&self) -> bool {
        self.system.as_ref().is_some_and(|system| !system.is_within_matrix())
    }

    pub(crate) fn cap(&mut self, ceiling: &BigInt) {
        self.source.cap(ceiling.clamp(&(-1).into(), &self.model.space.span));
    }

    /// Finds row 1, and sets the ends that wait for it. If that row is the next, it goes into the batch.
    fn settle_ends(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        let mut first = Batch::new(&self.model, Detail::Exact);
        match &self.system {
            Some(system) if !self.at_first => {
                filtered(&self.model, system, Ties::Any).fill(&mut first, 1, 1, cutoff)?
            }
            _ => self.source.fill(&mut first, 1, 1, cutoff)?,
        }
        let gap = (first.len() == 1).then(|| first.gap(0));
        let ceilings = self.ends.drain(..).filter_map(|end| Some(self.model.scale.ceiling(&end, gap.as_ref()?)));
        let ceiling = ceilings.min().unwrap_or((-1).into());
        self.cap(&ceiling);
        if self.at_first && gap.is_some_and(|gap| gap <= ceiling) {
            self.batch.copy(&first, 0);
        }
        Ok(())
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
        self.next_with(most, &mut self.model.cutoff(self.time_limit))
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
        self.next_at_least(size, size, &mut self.model.cutoff(self.time_limit))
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
        if !self.ends.is_empty() {
            self.settle_ends(cutoff)?;
        }
        if self.batch.len() == before {
            self.source.fill(&mut self.batch, room, self.left, cutoff)?;
        }
        self.at_first = false;
        let added = (self.batch.len() - before) as u64;
        self.left = if added == 0 { 0 } else { self.left - added };
        Ok(added > 0)
    }
}

/// A listing, one exact row at a time. It ends after an error.
#[must_use = "listings are lazy and do nothing unless read"]
pub struct Rows {
    batches: Batches,
    /// How many rows of the batch in hand are spent.
    taken: usize,
    /// Whether the limit of `batches` is the number of arrangements, as it is unless that is past `usize`.
    bounded: bool,
}

impl Rows {
    pub(crate) fn new(batches: Batches) -> Self {
        let total = short_total(&batches.model.space);
        Self {
            batches: batches.limit(total.map_or(u64::MAX, |total| total as u64)),
            taken: 0,
            bounded: total.is_some(),
        }
    }

    /// Ends the listing at a value, as [`Batches::ending`] does. Call it before taking any row.
    pub fn ending(self, end: End) -> Self {
        Self { batches: self.batches.ending(end), ..self }
    }
}

impl Iterator for Rows {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.taken == self.batches.batch.len() {
            self.taken = 0;
            if let Err(error) = self.batches.next_ready(1 + 4096 / self.batches.model.space.positions()) {
                self.batches.left = 0;
                return Some(Err(error));
            }
        }
        let (batch, row) = (&self.batches.batch, self.taken);
        let row = (row < batch.len()).then(|| self.batches.model.row_of(batch.levels_of(row), &batch.gap(row)))?;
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
    /// Whether the listing comes in bands. One that is interrupted starts again, so only the clock may stop it.
    is_banded: bool,
}

impl Passage {
    pub fn new(listing: Batches) -> Self {
        Self { listing, passed: 0, is_banded: false }
    }

    /// The same for a listing from the first solution, where the caller has no need to bound the work of one step.
    pub fn from_start(listing: Batches) -> Self {
        Self { is_banded: !listing.has_unknown_optimum(), ..Self::new(listing) }
    }

    /// Reads up to the first row that `reached` holds for, given the rows before it; it must hold for all later ones too.
    /// Gives that number of rows, and that row.
    pub fn pass(
        &mut self,
        cutoff: &mut Cutoff,
        reached: &dyn Fn(u64, &Arrangement) -> bool,
    ) -> Result<(u64, Option<Arrangement>)> {
        loop {
            let size = rows_at_a_time(self.listing.batch.width);
            let mut step = |cutoff: &mut Cutoff| self.listing.next_with(size, cutoff).map(|_| ());
            if self.is_banded { cutoff.unmetered(step) } else { step(cutoff) }?;
            let batch = self.listing.current();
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
