//! Lists the assignments of a matrix of costs that come after a given one. Three methods race, and the first to give a
//! solution does the rest of the listing.
//!
//! - [`Forwards`] lists from the best solution, and skips those up to the given one. It wins near the start of the
//!   order.
//! - [`Backwards`] lists the reverse order until it meets the given solution. It wins near the end.
//! - A search for solutions whose values lie in a narrow window is the only one that works in between.

use super::{
    batch::{Batch, Detail, solutions_at_a_time},
    batches::Batches,
    cutoff::Cutoff,
    model::space::{Arrangement, Level},
    ranking::Ranking,
    rounds::{Rounds, Search},
    scheduler::Scheduler,
    source::Source,
};
use crate::{Result, Ties};
use num_bigint::BigInt;
use std::collections::VecDeque;

/// The most memory for the solutions that [`Backwards`] holds.
const HELD_BYTES: usize = 64 << 20;
/// The bytes that one of those takes beyond its levels.
const SOLUTION_OVERHEAD: usize = 100;
/// The work of setting up the reverse order, for each cell of the matrix. It must find the best and the worst
/// assignment again.
const REVERSAL_WORK_PER_CELL: usize = 50;
/// Skipping a solution only copies its levels, and this many levels are copied in one unit of work.
const LEVELS_PER_WORK: usize = 4;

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

    // All three get equal turns, in the order of `sources`.
    let cells = ranking.model.space.positions() * ranking.model.elements.len();
    let mut scheduler = Scheduler::default();
    for set_up_work in [0, 0, REVERSAL_WORK_PER_CELL * cells] {
        scheduler.enter(0, set_up_work);
    }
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
    /// The latest solutions of the source.
    batch: Batch,
    /// How many of those have been skipped or handed out.
    taken: usize,
    last: Arrangement,
    ceiling: BigInt,
}

impl Source for Forwards {
    fn fill(&mut self, batch: &mut Batch, room: usize, _: u64, cutoff: &mut Cutoff) -> Result<()> {
        while self.taken == self.batch.len() {
            cutoff.spend(self.batch.levels.len() / LEVELS_PER_WORK)?;
            self.batch.clear();
            self.taken = 0;
            let size = solutions_at_a_time(self.batch.width);
            self.source.fill(&mut self.batch, size, u64::MAX, cutoff)?;
            if self.batch.len() == 0 {
                return Ok(());
            }
            self.taken = self.batch.partition_point(&|found| *found <= self.last);
        }
        let within_ceiling = self.batch.partition_point(&|found| found.gap <= self.ceiling);
        let end = within_ceiling.clamp(self.taken, self.taken.saturating_add(room));
        for index in self.taken..end {
            batch.copy(&self.batch, index);
        }
        self.taken = end;
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        self.ceiling = ceiling.min(&self.ceiling).clone();
        self.source.cap(ceiling);
    }
}

/// The reverse listing meets the solutions after `last` before it reaches that one. This keeps as many of them as fit,
/// and reads the reverse listing again when it has handed those out.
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
        let most = HELD_BYTES / (size_of::<Level>() * space.len() + SOLUTION_OVERHEAD);
        let reverse = match &mut self.reverse {
            Some(reverse) => reverse,
            None => {
                self.has_all = true;
                self.reverse.insert(self.ranking.reversed()?.ordered_batches(Detail::Exact))
            }
        };
        loop {
            let batch = reverse.next_with(solutions_at_a_time(space.positions()), cutoff)?;
            let later = batch.partition_point(&|found| space.opposite(found) > self.last);
            for index in 0..later {
                self.held.push_front(space.opposite(&batch.arrangement(index)));
            }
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
