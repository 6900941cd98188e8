//! A listing from a search that can start anywhere in the order. Each round asks it for more solutions than the last.

use super::{
    batch::{Batch, Source},
    cutoff::Cutoff,
    model::space::{Arrangement, Level},
};
use crate::{Result, Ties};
use num_bigint::BigInt;
use std::collections::{BTreeSet, VecDeque};

/// The most memory for the solutions of one round.
const ROUND_BYTES: usize = 96 << 20;
/// What a solution takes in a pool, beyond its levels and its gap.
const SOLUTION_OVERHEAD: usize = 200;
/// Each round repeats much of the last, so it asks for this many times the solutions so far, and at least `LEAST_WANTED`.
const GROWTH: usize = 7;
const LEAST_WANTED: usize = 32;
/// A round asks for all that the caller will take, if that is at most this many times its usual size.
const LAST_LEAP: usize = 5;

/// A search that can start anywhere in the order.
pub(crate) trait Search: Send {
    /// About `wanted` of the solutions that come straight after `last`. Gives none only at the end.
    fn following(&mut self, last: &Arrangement, wanted: usize, ties: Ties, cutoff: &mut Cutoff) -> Result<Following>;

    /// The largest gap that it looks at, which is at first the span. No `last` may lie past it.
    fn ceiling(&mut self) -> &mut BigInt;
}

#[derive(Default)]
pub(crate) struct Following {
    /// The next solutions, with none left out.
    pub ordered: Vec<Arrangement>,
    /// Some solutions of the tie after those. There are none unless the search was told that ties may come in any order.
    pub unordered: Vec<Arrangement>,
}

impl Following {
    pub fn in_order(ordered: Vec<Arrangement>) -> Self {
        Self { ordered, unordered: Vec::new() }
    }
}

pub(crate) struct Rounds {
    search: Box<dyn Search>,
    ties: Ties,
    /// Every solution up to this one has been found.
    last: Arrangement,
    /// The readings of the solutions after it that have been found too. They are all in one tie.
    early: BTreeSet<Vec<Level>>,
    ready: VecDeque<Arrangement>,
    found: usize,
}

impl Rounds {
    pub fn new(search: Box<dyn Search>, last: Arrangement, ties: Ties) -> Self {
        Self { search, ties, last, early: BTreeSet::new(), ready: VecDeque::new(), found: 0 }
    }

    /// The last solution that has been handed out, if those are exactly the ones up to it.
    pub fn frontier(&self) -> Option<&Arrangement> {
        (self.ready.is_empty() && self.early.is_empty()).then_some(&self.last)
    }

    /// How many new solutions to ask for, where the memory holds at `most` so many.
    fn round_size(&self, expected: u64, most: usize) -> usize {
        // One solution first, so that it comes as early as it can.
        if self.found == 0 {
            return 1;
        }
        let usual = (GROWTH * self.found).max(LEAST_WANTED).min(most);
        if expected <= (LAST_LEAP * usual).min(most) as u64 { expected.max(1) as usize } else { usual }
    }

    /// Searches once, and says whether the listing goes on.
    fn run_round(&mut self, expected: u64, most: usize, cutoff: &mut Cutoff) -> Result<bool> {
        let wanted = self.round_size(expected, most);
        // A tie that is too large to remember is finished in order, passing over the solutions that came early.
        if self.early.len() + wanted > most {
            self.ties = Ties::Ordered;
        }
        // The search may find the early solutions again.
        let asked = if self.ties == Ties::Any { wanted + self.early.len() } else { wanted };
        let Following { ordered, unordered } = self.search.following(&self.last, asked, self.ties, cutoff)?;
        let goes_on = !ordered.is_empty() || !unordered.is_empty();
        if let Some(last) = ordered.last() {
            self.last = last.clone();
        }
        self.ready.extend(ordered.into_iter().filter(|found| !self.early.remove(&found.reading)));
        // Part of a tie is handed out only where it is needed now. The next round may well find all of it.
        if self.ready.is_empty() || wanted as u64 == expected {
            self.ready.extend(unordered.into_iter().filter(|found| self.early.insert(found.reading.clone())));
        }
        self.found = (self.found + self.ready.len()).min(most);
        Ok(goes_on)
    }
}

impl Source for Rounds {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let most = ROUND_BYTES / (2 * batch.positions.len() + batch.gap_bytes + SOLUTION_OVERHEAD);
        while self.ready.is_empty()
            && self.last.gap <= *self.search.ceiling()
            && self.run_round(expected, most, cutoff)?
        {}
        self.ready.drain(..room.min(self.ready.len())).for_each(|found| batch.push(&found));
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        let own = self.search.ceiling();
        *own = ceiling.min(own).clone();
        self.ready.retain(|found| found.gap <= *ceiling);
    }
}
