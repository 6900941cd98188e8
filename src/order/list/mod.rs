//! The listing without constraints, by iterative deepening: walk every solution within a budget, sort the new ones by gap,
//! hand that *band* out, and raise the budget.
//!
//! Say the gaps are 0, 1, 3, 3, 4, 7 and 8. The budget 0 gives the first solution, the budget 3 the next three, and the budget
//! 8 the rest. Each walk passes all earlier solutions again, so the budgets are chosen to make the bands grow geometrically.
//! All the walks together then cost little more than the last. See Korf, "Depth-first iterative-deepening" (1985).
//!
//! A [`Walker`] does the walking, by swaps if the costs are products and by cycles if they are a matrix.

mod assignments;
mod band;
mod store;
mod swaps;
pub(crate) mod walk;
mod walker;

use super::{
    batch::{Batch, Detail, Source},
    cutoff::Cutoff,
    growth::Growth,
    matrix::{cycles::Cycles, prefixes::Prefixes},
    model::space::Space,
};
use crate::{
    Result,
    number::{Int, with_int},
};
use assignments::Assignments;
use band::{Band, NARROW};
use num_bigint::BigInt;
use swaps::Swaps;
use walker::{Order, Outcome, Walker};

/// The most memory for the solutions of one band. Sorting takes as much again.
const BAND_BYTES: usize = 96 << 20;
/// The most solutions in a band that is only counted in a histogram, which keeps a step short.
const MOST_IN_HISTOGRAM: usize = 1 << 24;
/// The most solutions of one tie that are fetched at a time.
const MOST_FROM_TIE: u64 = 1 << 14;
/// A band aims at this many times the solutions so far if the caller has set no limit, and never at more than `MOST_GROWTH`.
const OPEN_GROWTH: f64 = 3.0;
const MOST_GROWTH: f64 = 9.0;
/// A limit of more solutions than this is as good as none.
const OPEN_ENDED: u64 = 1 << 40;
/// The band that should reach the caller's last solution aims this fraction past it, since falling short costs a whole walk.
const OVERSHOOT: f64 = 0.02;
/// The band before that one aims at the caller's limit divided by this, which is near enough to aim from.
const LAST_LEAP: f64 = 6.0;
/// A band aims at no more than this fraction of its memory.
const SAFE_FILL: f64 = 0.8;
/// A band is given up once it holds `OVERFULL` times its aim, and `LEAST_ROOM` solutions more.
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
    /// The walker is among the solutions of this one gap, which may be too many to hold.
    Tied(T),
    /// Every solution has been found.
    Done,
}

struct BandedListing<T> {
    walker: Box<dyn Walker<T>>,
    state: State<T>,
    band: Band<T>,
    is_values_only: bool,
    /// How many solutions have been found in all.
    found: u64,
    to_skip: u64,
    growth: Growth,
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
            band: Band::default(),
            is_values_only: detail == Detail::Values,
            found: 0,
            to_skip,
            growth: Growth::default(),
            ceiling: span.clone(),
            span,
        }
    }

    /// Replaces the spent band with the next, which may be empty.
    fn refill(&mut self, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        match &self.state {
            State::Before(gap) | State::Tied(gap) if *gap > self.ceiling => self.state = State::Done,
            State::Before(low) => {
                let low = low.clone();
                let outcome = self.next_band(&low, expected, cutoff);
                outcome.inspect_err(|_| self.band.reset(&low, &low, self.is_values_only))?;
                self.found += self.band.rows as u64;
            }
            State::Tied(gap) => {
                let room = expected.min(self.found).clamp(1, MOST_FROM_TIE) as usize;
                self.band.reset(gap, gap, self.is_values_only);
                let outcome = self.walker.walk_tie(Order { low: gap, high: gap, room }, &mut self.band, cutoff);
                // The walk goes on from where it stops, so its solutions stay even after a failure.
                self.band.sort();
                self.found += self.band.rows as u64;
                if let Outcome::Ended(next_gap) = outcome? {
                    self.state = next_gap.map_or(State::Done, State::Before);
                }
            }
            State::Done => {}
        }
        Ok(())
    }

    /// The budget for the band from `low`, and the most solutions that it may turn out to hold.
    fn plan(&mut self, low: &T, expected: u64) -> (T, usize) {
        if self.found == 0 {
            return (T::zero(), LEAST_ROOM);
        }
        let is_histogram = self.is_values_only && low.to_u64().is_some_and(|low| low < NARROW / 2);
        let most = if is_histogram {
            MOST_IN_HISTOGRAM
        } else {
            BAND_BYTES / (Band::bytes_per_row(&self.span) + self.walker.bytes_per_solution() / 2)
        };
        let found = self.found as f64;
        let to_the_end = expected as f64 + OVERSHOOT * (found + expected as f64);
        let wanted = if to_the_end < (MOST_GROWTH - 1.0) * found {
            to_the_end
        } else if expected > OPEN_ENDED {
            OPEN_GROWTH * found
        } else {
            ((found + to_the_end) / LAST_LEAP - found).min(MOST_GROWTH * found)
        };
        let aim = wanted.min(SAFE_FILL * most as f64) + 8.0;
        let mut budget =
            self.growth.raise(&(low.to_big() - 1), found.ln(), (found + aim).ln()).min(self.ceiling.to_big());
        if is_histogram {
            budget = budget.min(low.to_big() + NARROW - 1);
        }
        (T::from_big(&budget), most.min((OVERFULL * aim) as usize + LEAST_ROOM))
    }

    /// Fills the band with the solutions from the gap `low` on. If even that one gap has too many, it starts on that tie.
    fn next_band(&mut self, low: &T, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let (mut high, room) = self.plan(low, expected);
        // Tracking the least gap beyond the budget slows the walk, and only pays where bands are sparse.
        let look_out = self.band.rows < SPARSE || (self.band.rows as u64) < self.found / 4;
        while high > *low || !self.walker.is_lexicographic() {
            self.band.reset(low, &high, self.is_values_only);
            let outcome = self.walker.walk_band(Order { low, high: &high, room }, look_out, &mut self.band, cutoff)?;
            let middle = low.plus(&high) >> 1;
            high = match outcome {
                Outcome::Ended(next_gap) => {
                    self.note_growth(&high);
                    self.state = next_gap.map_or(State::Done, State::Before);
                    return Ok(());
                }
                _ if high == *low => break,
                // This happens when costs differ wildly in size. Cutting at the first eighth of the solutions met is usually
                // far deeper, but only halving the range bounds the number of tries.
                Outcome::Full => (self.band.quantile(self.band.rows / 8).0 - T::one()).clamp(low.clone(), middle),
                Outcome::Stuck => middle,
            };
        }
        self.band.reset(low, low, self.is_values_only);
        self.walker.start_tie(low);
        self.state = State::Tied(low.clone());
        Ok(())
    }

    /// The upper half of a whole band, which ends at the gap `high`, tells best how fast the count is growing now.
    fn note_growth(&mut self, high: &T) {
        const TELLING: usize = 100;
        let (gap, solutions) = self.band.quantile(self.band.rows / 2);
        if solutions > TELLING && gap < *high {
            self.growth.note(&gap.to_big(), (self.found as f64 + solutions as f64).ln());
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
