//! Lists the solutions without constraints, from the best, by iterative deepening.
//!
//! A solution's *gap* is how far its value lies from the best. The listing walks all the solutions whose gap is within
//! a *budget*, sorts the new ones by gap, hands that *band* out, and raises the budget. Say the gaps are 0, 1, 3, 3, 4,
//! 7 and 8. The budget 0 gives the first solution, the budget 3 the next three, and the budget 8 the rest.
//!
//! Each walk passes all the earlier solutions again, so the budgets are chosen to make the bands grow geometrically.
//! All the walks together then cost little more than the last, and k solutions take about k steps of a walk, until
//! bands reach their memory limit. A single gap may have more solutions than a band can hold. Such a *tie* is walked in
//! order, a piece at a time.
//!
//! A [`Walker`] does the walking. See Korf, "Depth-first iterative-deepening" (1985).

mod assignments;
mod band;
mod store;
mod swaps;
pub(crate) mod walk;
mod walker;

use super::{
    batch::{Batch, Detail},
    cutoff::Cutoff,
    growth::Growth,
    matrix::{cycles::Cycles, prefixes::Prefixes},
    model::space::Space,
    source::Source,
};
use crate::{
    Result,
    number::{Int, with_int},
};
use assignments::Assignments;
use band::{Band, NARROW};
use num_bigint::BigInt;
use swaps::Swaps;
use walker::{NextGap, Outcome, Request, Walker};

/// The most memory for the solutions of one band. Sorting takes as much again.
const BAND_BYTES: usize = 96 << 20;
/// The most solutions in a band that is only counted in a histogram. This keeps one step of the listing short.
const MOST_IN_HISTOGRAM: usize = 1 << 24;
/// The most solutions of one tie that are fetched at a time.
const MOST_FROM_TIE: u64 = 1 << 14;

/// If the caller has set no limit, a band aims at this many times the solutions so far.
const OPEN_GROWTH: f64 = 3.0;
/// No band aims at more than this many times the solutions so far.
const MOST_GROWTH: f64 = 9.0;
/// A limit of more solutions than this counts as no limit.
const OPEN_ENDED: u64 = 1 << 40;
/// The band that should reach the caller's last solution aims this fraction past it, since falling short costs a whole
/// walk.
const OVERSHOOT: f64 = 0.02;
/// The band before that one aims at the caller's limit divided by this, which is near enough to predict the last budget
/// from.
const LAST_LEAP: f64 = 6.0;
/// A band aims to use at most this fraction of its memory.
const SAFE_FILL: f64 = 0.8;
/// Every band aims at this many solutions more, so that the first bands are not tiny.
const EXTRA_AIM: f64 = 8.0;
/// A walk is given up once its band holds `OVERFULL` times its aim, plus `LEAST_ROOM` solutions.
const OVERFULL: f64 = 4.0;
const LEAST_ROOM: usize = 1024;
/// A band with fewer solutions than this may be followed by a long stretch of gaps that no solution has.
const SPARSE: usize = 1000;

/// The listing of `space` without constraints, less its first `skipped` solutions, for batches of this `detail`.
pub(crate) fn banded(space: &Space<BigInt>, skipped: u64, detail: Detail) -> Box<dyn Source> {
    with_int!(space.width(), T => Box::new(BandedListing::<T>::new(space.narrowed(), skipped, detail)))
}

enum State<T> {
    /// The next band starts at this gap.
    Before(T),
    /// The walker is in the middle of the tie at this gap.
    Tied(T),
    /// Every solution has been found.
    Done,
}

/// The next walk: the largest gap that it accepts, and the number of solutions at which it is given up.
struct Plan<T> {
    budget: T,
    room: usize,
}

struct BandedListing<T> {
    walker: Box<dyn Walker<T>>,
    state: State<T>,
    band: Band<T>,
    /// How many solutions all the bands so far have held.
    found: u64,
    /// How many of the next solutions are not to be handed out.
    to_skip: u64,
    growth: Growth,
    /// The gap of the worst solution.
    span: T,
    /// The largest gap that is listed.
    ceiling: T,
}

impl<T: Int> BandedListing<T> {
    fn new(space: Space<T>, to_skip: u64, detail: Detail) -> Self {
        let span = space.span.clone();
        let walker: Box<dyn Walker<T>> = match &space.matrix {
            Some(matrix) => {
                let cycles = Cycles::new(matrix.from_best.clone());
                let prefixes = Prefixes::new(matrix.from_best.clone(), None, span.clone());
                Box::new(Assignments::new(&space, cycles, prefixes, detail))
            }
            None => Box::new(Swaps::new(space, detail)),
        };
        Self {
            walker,
            state: State::Before(T::zero()),
            band: Band::new(detail == Detail::Values),
            found: 0,
            to_skip,
            growth: Growth::default(),
            ceiling: span.clone(),
            span,
        }
    }

    /// Replaces the spent band with the next, which may be empty. The caller will take at most `expected` more
    /// solutions.
    fn refill(&mut self, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        match &self.state {
            State::Before(gap) | State::Tied(gap) if *gap > self.ceiling => self.state = State::Done,
            State::Before(low) => {
                let low = low.clone();
                if let Err(error) = self.walk_next_band(&low, expected, cutoff) {
                    // An unfinished band may lack solutions anywhere in its range, so none of it can be used.
                    self.band.reset(&low, &low);
                    return Err(error);
                }
                self.found += self.band.len() as u64;
            }
            State::Tied(gap) => {
                let room = expected.min(self.found).clamp(1, MOST_FROM_TIE) as usize;
                self.band.reset(gap, gap);
                let outcome = self.walker.walk_tie(Request { low: gap, high: gap, room }, &mut self.band, cutoff);
                // This walk continues from where it stops, so its solutions are kept even after an error.
                self.band.sort();
                self.found += self.band.len() as u64;
                if let Outcome::Ended { next_gap } = outcome? {
                    self.state = next_gap.map_or(State::Done, State::Before);
                }
            }
            State::Done => {}
        }
        Ok(())
    }

    /// Fills the band with the solutions from the gap `low` on. If that gap alone has too many, it starts on that tie
    /// instead.
    fn walk_next_band(&mut self, low: &T, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let Plan { budget: mut high, room } = self.plan(low, expected);
        let was_sparse = self.band.len() < SPARSE || (self.band.len() as u64) < self.found / 4;
        let next_gap = if was_sparse { NextGap::Track } else { NextGap::Ignore };

        // A lexicographic walker is just as quick on a tie as on a band, so it takes a single gap as a tie straight
        // away.
        while high > *low || !self.walker.is_lexicographic() {
            self.band.reset(low, &high);
            let request = Request { low, high: &high, room };
            let outcome = self.walker.walk_band(request, next_gap, &mut self.band, cutoff)?;
            let middle = low.plus(&high) >> 1;
            high = match outcome {
                Outcome::Ended { next_gap } => {
                    self.note_growth(&high);
                    self.state = next_gap.map_or(State::Done, State::Before);
                    return Ok(());
                }
                _ if high == *low => break,
                // This happens when costs differ wildly in size. Cutting at the first eighth of the solutions that were
                // met usually cuts far more than half, but only halving the range bounds the number of tries.
                Outcome::Full => (self.band.quantile(self.band.len() / 8).gap - T::one()).clamp(low.clone(), middle),
                Outcome::Stuck => middle,
            };
        }
        self.band.reset(low, low);
        self.walker.start_tie(low);
        self.state = State::Tied(low.clone());
        Ok(())
    }

    /// Plans the band that starts at the gap `low`.
    fn plan(&mut self, low: &T, expected: u64) -> Plan<T> {
        if self.found == 0 {
            return Plan { budget: T::zero(), room: LEAST_ROOM };
        }
        let is_histogram = self.band.is_values_only && low.to_u64().is_some_and(|low| low < NARROW / 2);
        let capacity = if is_histogram {
            MOST_IN_HISTOGRAM
        } else {
            BAND_BYTES / (Band::half_bytes_per_solution(&self.span) + self.walker.bytes_per_solution() / 2)
        };
        let aim = self.wanted(expected).min(SAFE_FILL * capacity as f64) + EXTRA_AIM;

        let found = self.found as f64;
        let last_budget = low.to_big() - 1;
        let mut budget = self.growth.raise(&last_budget, found.ln(), (found + aim).ln()).min(self.ceiling.to_big());
        if is_histogram {
            budget = budget.min(last_budget + NARROW);
        }
        Plan { budget: T::from_big(&budget), room: capacity.min((OVERFULL * aim) as usize + LEAST_ROOM) }
    }

    /// How many new solutions the next band should have, if memory allows.
    fn wanted(&self, expected: u64) -> f64 {
        let found = self.found as f64;
        let to_the_end = expected as f64 + OVERSHOOT * (found + expected as f64);
        if to_the_end < (MOST_GROWTH - 1.0) * found {
            to_the_end
        } else if expected > OPEN_ENDED {
            OPEN_GROWTH * found
        } else {
            ((found + to_the_end) / LAST_LEAP - found).min(MOST_GROWTH * found)
        }
    }

    /// Takes a sample at the middle of a whole band, which ends at the gap `high`. The upper half of the band shows
    /// best how fast the number of solutions is growing now.
    fn note_growth(&mut self, high: &T) {
        /// A sample of fewer solutions than this is too noisy.
        const LEAST_SAMPLE: usize = 100;
        let middle = self.band.quantile(self.band.len() / 2);
        if middle.through > LEAST_SAMPLE && middle.gap < *high {
            self.growth.note(&middle.gap.to_big(), (self.found as f64 + middle.through as f64).ln());
        }
    }
}

impl<T: Int> Source for BandedListing<T> {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        loop {
            self.to_skip -= self.band.skip(self.to_skip);
            if !self.band.is_spent() || matches!(self.state, State::Done) {
                break;
            }
            self.refill(expected.saturating_add(self.to_skip), cutoff)?;
        }
        let numbers = self.band.take(room, batch);
        if batch.detail > Detail::Values {
            self.walker.write(&numbers.collect::<Vec<u32>>(), batch);
        }
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        self.ceiling = T::from_big(ceiling).min(self.ceiling.clone());
        self.band.truncate(&self.ceiling);
    }
}
