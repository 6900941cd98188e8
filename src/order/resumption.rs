//! The listing after a given solution of a matrix, by whichever of three ways gives a solution first.
//!
//! Near the best end it is quickest to list from the start, and pass what comes before. Near the worst end it is quickest to
//! list the reverse order up to that solution. In between, only a search for windows of gaps can do it.

use super::{
    batch::{Batch, Detail, Source, rows_at_a_time},
    cutoff::Cutoff,
    model::space::Arrangement,
    ranking::Ranking,
    rounds::{Rounds, Search},
    rows::Batches,
    scheduler::Scheduler,
};
use crate::{Result, Ties};
use num_bigint::BigInt;
use std::collections::VecDeque;

/// The most memory for the solutions that the reverse listing holds, and what one takes beyond its levels.
const HELD_BYTES: usize = 64 << 20;
const SOLUTION_OVERHEAD: usize = 100;

/// The solutions of `ranking` after `last`. `windows` is the search for the middle of the order.
pub(super) fn resumption(ranking: &Ranking, windows: Box<dyn Search>, last: Arrangement) -> Box<dyn Source> {
    let forwards = Forwards {
        source: ranking.source(Detail::Exact, Ties::Ordered),
        batch: Batch::new(&ranking.model, Detail::Exact),
        taken: 0,
        last: last.clone(),
        ceiling: ranking.model.space.span.clone(),
    };
    let backwards = Backwards {
        ranking: ranking.clone(),
        reverse: None,
        held: VecDeque::new(),
        has_all: false,
        last: last.clone(),
        ceiling: ranking.model.space.span.clone(),
    };
    let windows = Rounds::new(windows, last, Ties::Ordered);
    let mut scheduler = Scheduler::default();
    scheduler.enter(0, 0);
    scheduler.enter(0, 0);
    // The reverse order must first solve both ends of the matrix again.
    scheduler.enter(0, 50 * ranking.model.space.positions() * ranking.model.elements.len());
    Box::new(Race { sources: vec![Box::new(forwards), Box::new(windows), Box::new(backwards)], scheduler })
}

/// Sources of the same solutions. The first to give any is kept.
struct Race {
    sources: Vec<Box<dyn Source>>,
    scheduler: Scheduler,
}

impl Source for Race {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        if let [winner] = &mut self.sources[..] {
            return winner.fill(batch, room, expected, cutoff);
        }
        let finish = self.scheduler.run(cutoff, &mut |turn, cutoff| {
            let source = &mut self.sources[turn.contender];
            Ok(cutoff.metered(turn.work, |cutoff| source.fill(batch, room, expected, cutoff))?.is_some())
        })?;
        self.sources = vec![self.sources.swap_remove(finish.winner)];
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        self.sources.iter_mut().for_each(|source| source.cap(ceiling));
    }
}

/// The listing from the start, less the solutions up to `last`.
struct Forwards {
    source: Box<dyn Source>,
    /// The latest solutions of the source, and how many of them have been passed or handed out.
    batch: Batch,
    taken: usize,
    last: Arrangement,
    ceiling: BigInt,
}

impl Source for Forwards {
    fn fill(&mut self, batch: &mut Batch, room: usize, _: u64, cutoff: &mut Cutoff) -> Result<()> {
        while self.taken == self.batch.len() {
            cutoff.spend(self.batch.levels.len() / 4)?;
            self.batch.clear();
            self.taken = 0;
            let size = rows_at_a_time(self.batch.width);
            self.source.fill(&mut self.batch, size, u64::MAX, cutoff)?;
            if self.batch.len() == 0 {
                return Ok(());
            }
            self.taken = self.batch.partition_point(&|found| *found <= self.last);
        }
        let end = self
            .batch
            .partition_point(&|found| found.gap <= self.ceiling)
            .clamp(self.taken, self.taken.saturating_add(room));
        (self.taken..end).for_each(|index| batch.copy(&self.batch, index));
        self.taken = end;
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        self.ceiling = ceiling.min(&self.ceiling).clone();
        self.source.cap(ceiling);
    }
}

/// The solutions after `last`, as the reverse listing meets them before it reaches that one.
struct Backwards {
    ranking: Ranking,
    /// The reverse listing, while it is being read.
    reverse: Option<Batches>,
    /// The latest solutions that it has given, in the order of the ranking.
    held: VecDeque<Arrangement>,
    /// Whether those reach to the end of the order.
    has_all: bool,
    last: Arrangement,
    ceiling: BigInt,
}

impl Backwards {
    /// Reads the reverse listing until it reaches `last`. After an error, the next call goes on from there.
    fn read(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        let space = &self.ranking.model.space;
        let most = HELD_BYTES / (2 * space.len() + SOLUTION_OVERHEAD);
        let reverse = match &mut self.reverse {
            Some(reverse) => reverse,
            None => {
                self.has_all = true;
                self.reverse.insert(self.ranking.reversed()?.ordered_batches(Detail::Exact))
            }
        };
        loop {
            let batch = reverse.next_with(rows_at_a_time(space.positions()), cutoff)?;
            let later = batch.partition_point(&|found| space.opposite(found) > self.last);
            (0..later).for_each(|index| self.held.push_front(space.opposite(&batch.arrangement(index))));
            self.has_all &= self.held.len() <= most;
            self.held.truncate(most);
            if later < batch.len() || later == 0 {
                self.reverse = None;
                return Ok(());
            }
            cutoff.spend(later * (space.len() + SOLUTION_OVERHEAD))?;
        }
    }
}

impl Source for Backwards {
    fn fill(&mut self, batch: &mut Batch, room: usize, _: u64, cutoff: &mut Cutoff) -> Result<()> {
        if self.reverse.is_some() || (self.held.is_empty() && !self.has_all) {
            self.read(cutoff)?;
        }
        let ready = self.held.iter().take(room).take_while(|found| found.gap <= self.ceiling).count();
        for found in self.held.drain(..ready) {
            batch.push(&found);
            self.last = found;
        }
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        self.ceiling = ceiling.min(&self.ceiling).clone();
    }
}
