//! Makes a listing out of a search that can find the k solutions after any given one.
//!
//! Each *round* asks the search for the solutions after the last one found, and hands them out. A search repeats much
//! of its earlier work, so the rounds grow quickly: they ask for 1 solution, then 32, then 231, and so on. The last
//! round then costs more than all the others together.
//!
//! If ties may come in any order, a round may also return part of the next tie. Those solutions are handed out *early*,
//! and are remembered so that a later round does not hand them out again.

use super::{
    batch::Batch,
    cutoff::Cutoff,
    model::space::{Arrangement, Level},
    source::Source,
};
use crate::{Result, Ties};
use num_bigint::BigInt;
use std::collections::{BTreeSet, VecDeque};

/// The most memory for the solutions of one round.
const ROUND_BYTES: usize = 96 << 20;
/// The bytes that a solution takes during a search, beyond its levels and its gap.
const SOLUTION_OVERHEAD: usize = 200;
/// A round usually asks for `GROWTH` times the solutions so far, and for at least `LEAST_WANTED`.
const GROWTH: usize = 7;
const LEAST_WANTED: usize = 32;
/// A round asks for all that the caller will take, if that is at most this many times its usual size.
const LAST_LEAP: usize = 5;

/// A search that can start anywhere in the order.
pub(crate) trait Search: Send {
    /// About `wanted` of the solutions that come straight after `last`. It returns none only at the end.
    fn following(&mut self, last: &Arrangement, wanted: usize, ties: Ties, cutoff: &mut Cutoff) -> Result<Following>;

    /// The largest gap that it looks at. At first that is the gap of the worst solution. No `last` may lie past it.
    fn ceiling(&mut self) -> &mut BigInt;
}

#[derive(Default)]
pub(crate) struct Following {
    /// The next solutions, with none left out.
    pub ordered: Vec<Arrangement>,
    /// Some solutions of the tie after those. There are none unless the search was told that ties may come in any
    /// order.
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
    /// The sequences of the solutions after it that have been found too. They are all in one tie.
    early: BTreeSet<Vec<Level>>,
    /// Solutions that have been found and are still to be handed out.
    ready: VecDeque<Arrangement>,
    /// How many solutions have been found, but at most as many as one round can hold.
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

    /// How many new solutions to ask for. The caller will take at most `expected`, and a round can hold at most `most`.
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
        for found in ordered {
            let came_early = self.early.remove(&found.sequence);
            if !came_early {
                self.ready.push_back(found);
            }
        }
        // Part of a tie is handed out only where it is needed now. The next round may well find all of it.
        if self.ready.is_empty() || wanted as u64 == expected {
            for found in unordered {
                let is_new = self.early.insert(found.sequence.clone());
                if is_new {
                    self.ready.push_back(found);
                }
            }
        }
        self.found = (self.found + self.ready.len()).min(most);
        Ok(goes_on)
    }
}

impl Source for Rounds {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let solution_bytes = size_of::<Level>() * batch.positions.len() + batch.gap_bytes + SOLUTION_OVERHEAD;
        while self.ready.is_empty() && self.last.gap <= *self.search.ceiling() {
            let goes_on = self.run_round(expected, ROUND_BYTES / solution_bytes, cutoff)?;
            if !goes_on {
                break;
            }
        }
        for found in self.ready.drain(..room.min(self.ready.len())) {
            batch.push(&found);
        }
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        let own = self.search.ceiling();
        *own = ceiling.min(own).clone();
        self.ready.retain(|found| found.gap <= *ceiling);
    }
}
