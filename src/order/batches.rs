//! A lazy listing that hands out its solutions in batches. A [`Source`] finds them, and this decides where the listing
//! ends.

use super::{
    batch::{Batch, Detail},
    cutoff::Cutoff,
    source::Source,
};
use crate::{End, Ranking, Result, Ties};
use num_bigint::BigInt;
use std::{fmt, time::Duration};

/// A listing that comes as flat arrays, which is many times quicker than [`Rows`](crate::Rows).
#[must_use = "listings are lazy and do nothing unless read"]
pub struct Batches {
    pub(super) ranking: Ranking,
    source: Box<dyn Source>,
    /// The batch that was handed out last.
    batch: Batch,
    /// The most solutions that are still to come.
    pub(super) left: u64,
    /// Whether the next solution is the best one.
    is_at_start: bool,
    /// The ends that are measured from the best value, while that value is not yet known.
    pending_ends: Vec<End>,
}

impl Batches {
    /// The listing of `ranking` from its best solution.
    pub(super) fn from_start(ranking: &Ranking, detail: Detail, ties: Ties) -> Self {
        Self { is_at_start: true, ..Self::new(ranking, ranking.source(detail, ties), detail) }
    }

    /// The listing of the solutions of `source`, which may start anywhere in the order.
    pub(super) fn new(ranking: &Ranking, source: Box<dyn Source>, detail: Detail) -> Self {
        Self {
            ranking: ranking.clone(),
            source,
            batch: Batch::new(&ranking.model, detail),
            left: u64::MAX,
            is_at_start: false,
            pending_ends: Vec::new(),
        }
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
        let is_relative = matches!(end, End::Within(_) | End::WithinShare(_));
        if is_relative && self.ranking.needs_filter() {
            self.pending_ends.push(end);
        } else {
            // Either the end does not depend on the best solution, or that solution is known to have the gap 0.
            self.cap(&self.ranking.model.scale.ceiling(&end, &BigInt::ZERO));
        }
        self
    }

    /// Leaves out every solution whose gap is above `ceiling`.
    pub(crate) fn cap(&mut self, ceiling: &BigInt) {
        self.source.cap(ceiling.clamp(&(-1).into(), &self.ranking.model.space.span));
    }

    /// Ends the listing after `rows` more solutions. Knowing this, the engine searches no further than it must.
    pub fn limit(self, rows: u64) -> Self {
        Self { left: rows.min(self.left), ..self }
    }

    /// Sets the time that each further step may take. After a time error, the listing continues from the same solution.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { ranking: self.ranking.time_limit(time_limit), ..self }
    }

    /// As many solutions as one search finds, up to `most`. The batch is empty at the end.
    ///
    /// ```
    /// # use permrank::{Detail, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// assert_eq!(ranking.batches(Detail::Values).next_ready(1000)?.values()[0], 70.6);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn next_ready(&mut self, most: usize) -> Result<&Batch> {
        self.next_with(most, &mut self.ranking.cutoff())
    }

    /// The next `size` solutions. There are fewer at the end, or if the time runs out after the first of them.
    ///
    /// ```
    /// # use permrank::{Detail, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// assert_eq!(ranking.batches(Detail::Values).next_full(3)?.values(), [70.6, 71.2, 71.65]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn next_full(&mut self, size: usize) -> Result<&Batch> {
        self.next_at_least(size, size, &mut self.ranking.cutoff())
    }

    /// The batch that was handed out last.
    pub fn current(&self) -> &Batch {
        &self.batch
    }

    /// Like [`next_ready`](Self::next_ready), under the caller's cutoff.
    pub(crate) fn next_with(&mut self, most: usize, cutoff: &mut Cutoff) -> Result<&Batch> {
        self.next_at_least(1, most, cutoff)
    }

    /// From `least` to `most` solutions. There are fewer at the end, or if a search fails after the first of them.
    pub(crate) fn next_at_least(&mut self, least: usize, most: usize, cutoff: &mut Cutoff) -> Result<&Batch> {
        self.batch.clear();
        loop {
            match self.extend(most, cutoff) {
                Ok(added) if added == 0 || self.batch.len() >= least => break,
                Ok(_) => continue,
                Err(error) if self.batch.len() == 0 => return Err(error),
                // The solutions in hand are not lost. The next call tries the search again.
                Err(_) => break,
            }
        }
        Ok(&self.batch)
    }

    /// Adds the solutions of one search to the batch, up to a batch of `size`. Returns how many it added.
    fn extend(&mut self, size: usize, cutoff: &mut Cutoff) -> Result<u64> {
        let before = self.batch.len();
        let room = self.left.min((size - before) as u64) as usize;
        if room == 0 {
            return Ok(0);
        }
        cutoff.spend(1)?;
        if !self.pending_ends.is_empty() {
            self.apply_pending_ends(cutoff)?;
        }
        if self.batch.len() == before {
            self.source.fill(&mut self.batch, room, self.left, cutoff)?;
        }
        self.is_at_start = false;
        let added = (self.batch.len() - before) as u64;
        self.left = if added == 0 { 0 } else { self.left - added };
        Ok(added)
    }

    /// Finds the best solution, and applies the ends that depend on it. If the listing starts there, it goes into the
    /// batch.
    fn apply_pending_ends(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        let mut best = Batch::new(&self.ranking.model, Detail::Exact);
        if self.is_at_start {
            self.source.fill(&mut best, 1, 1, cutoff)?;
        } else {
            self.ranking.source(Detail::Exact, Ties::Any).fill(&mut best, 1, 1, cutoff)?;
        }
        let ends = std::mem::take(&mut self.pending_ends);
        if best.len() == 0 {
            self.cap(&(-1).into());
            return Ok(());
        }

        let best_gap = best.gap(0);
        let mut ceiling = self.ranking.model.space.span.clone();
        for end in &ends {
            ceiling = ceiling.min(self.ranking.model.scale.ceiling(end, &best_gap));
        }
        self.cap(&ceiling);
        if self.is_at_start && best_gap <= ceiling {
            self.batch.copy(&best, 0);
        }
        Ok(())
    }
}

impl fmt::Debug for Batches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batches")
            .field("current", &self.batch)
            .field("time_limit", &self.ranking.time_limit)
            .finish_non_exhaustive()
    }
}
