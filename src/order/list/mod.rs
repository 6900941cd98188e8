//! The unconstrained listing, by iterative deepening: [`walk`] every row within a budget, sort the new ones stably by
//! gap, hand that *band* out, and raise the budget.
//!
//! Each walk passes all earlier rows again, so the budgets are chosen to make the bands grow geometrically.

mod band;
mod store;
pub(crate) mod walk;

use super::{
    batch::{Batch, Detail, Source},
    cutoff::Cutoff,
    growth::Growth,
    model::space::Space,
};
use crate::{
    Result,
    number::{Int, with_int},
};
use band::{Band, NARROW};
use num_bigint::BigInt;
use store::Store;
use walk::Walk;

/// The most memory for the rows of one band. Sorting takes as much again.
const BAND_BYTES: usize = 96 << 20;
/// The most rows of a band that is only counted in a histogram, which keeps a step short.
const HISTOGRAM_ROWS: usize = 1 << 24;
/// The rows of one tie that are fetched at a time.
const TIE_ROWS: usize = 1 << 14;
/// A band aims at this many times the rows so far where the caller has set no limit, and at most at the second figure.
const OPEN_GROWTH: f64 = 3.0;
const MOST_GROWTH: f64 = 9.0;
/// A limit of more rows than this is as good as none.
const OPEN_ENDED: u64 = 1 << 40;
/// The band that should reach the caller's last row aims this share past it, since falling short costs a whole walk.
const OVERSHOOT: f64 = 0.02;
/// The band before that one ends when one in so many of the rows are found, which is near enough to aim from.
const LAST_LEAP: f64 = 6.0;
/// A band aims at no more than this share of its memory, and is given up at this many times its aim.
const SAFE_FILL: f64 = 0.8;
const OVERFULL: f64 = 4.0;
/// A band with fewer rows than this may be followed by a long stretch of gaps that no row has.
const SPARSE_ROWS: usize = 1000;

/// The rows whose permutations are written at a time, which is few enough to stay in the cache.
const BLOCK_ROWS: usize = 256;

/// The unconstrained listing of `space`, less its first `skipped` rows, for batches of this `detail`.
pub(crate) fn banded(space: &Space<BigInt>, skipped: u64, detail: Detail) -> Box<dyn Source> {
    with_int!(space.width(), T => Box::new(BandedListing::<T>::new(space.narrowed(), skipped, detail)))
}

enum State<T> {
    /// The next band starts at this gap.
    Before(T),
    /// The walk is among the rows of this one gap, which need no sorting and may be too many to hold.
    Tied(T),
    /// Every row has been found.
    Done,
}

struct BandedListing<T> {
    walk: Walk<T>,
    state: State<T>,
    band: Band<T>,
    store: Store,
    /// How many rows have been found in all.
    found: u64,
    to_skip: u64,
    growth: Growth,
    /// The largest gap that is listed.
    ceiling: T,
}

impl<T: Int> BandedListing<T> {
    fn new(space: Space<T>, to_skip: u64, detail: Detail) -> Self {
        let mut store = if detail == Detail::Values { Store::Nothing } else { Store::new(space.len()) };
        let (ceiling, mut walk, mut band) = (space.span.clone(), Walk::new(space, T::zero()), Band::default());
        band.push(&T::zero(), store.keep(&mut walk));
        Self { walk, state: State::Tied(T::zero()), band, store, found: 1, to_skip, growth: Growth::default(), ceiling }
    }

    fn reset(&mut self, low: &T, high: &T) {
        self.band.reset(low, high, matches!(self.store, Store::Nothing));
        self.store.clear();
    }

    /// Replaces the spent band with the next, which may be empty.
    fn refill(&mut self, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        match &self.state {
            State::Before(gap) | State::Tied(gap) if *gap > self.ceiling => {
                self.state = State::Done;
                Ok(())
            }
            State::Before(low) => {
                let low = low.clone();
                self.next_band(&low, expected, cutoff).inspect_err(|_| self.reset(&low, &low))?;
                self.found += self.band.rows as u64;
                Ok(())
            }
            State::Tied(gap) => {
                let (gap, rows) = (gap.clone(), expected.min(self.found).clamp(1, TIE_ROWS as u64));
                self.reset(&gap, &gap);
                self.walk.forget_records();
                // The walk goes on from where it stops, so even after a failure its rows stay.
                let outcome = self.gather(&gap, rows as usize, cutoff);
                self.band.sort();
                self.found += self.band.rows as u64;
                outcome.map(drop)
            }
            State::Done => Ok(()),
        }
    }

    /// The budget for the band from `low`, and the most rows that it may turn out to hold.
    fn plan(&mut self, low: &T, expected: u64) -> (T, usize) {
        let span = &self.walk.space.span;
        let binned = matches!(self.store, Store::Nothing) && low.to_u64().is_some_and(|low| low < NARROW / 2);
        let most = if binned {
            HISTOGRAM_ROWS
        } else {
            BAND_BYTES / (Band::bytes_per_row(span) + self.store.bytes_per_row() / 2)
        };
        let found = self.found as f64;
        let wanted = expected as f64 + OVERSHOOT * (found + expected as f64);
        let short_of_it = if expected > OPEN_ENDED {
            OPEN_GROWTH * found
        } else {
            ((found + wanted) / LAST_LEAP - found).min(MOST_GROWTH * found)
        };
        let aim =
            if wanted < (MOST_GROWTH - 1.0) * found { wanted } else { short_of_it }.min(SAFE_FILL * most as f64) + 8.0;
        let budget = self.growth.raise(&(low.to_big() - 1), found.ln(), (found + aim).ln()).min(self.ceiling.to_big());
        let budget = if binned { budget.min(low.to_big() + NARROW - 1) } else { budget };
        (T::from_big(&budget), most.min((OVERFULL * aim) as usize + 1024))
    }

    fn next_band(&mut self, low: &T, expected: u64, cutoff: &mut Cutoff) -> Result<()> {
        let (mut high, room) = self.plan(low, expected);
        // Tracking the least gap beyond the budget slows the walk, and only pays where bands are sparse.
        let look_out = self.band.rows < SPARSE_ROWS || (self.band.rows as u64) < self.found / 4;
        while high > *low {
            self.reset(low, &high);
            self.walk.restart(high.clone(), look_out);
            let whole = self.gather(low, room, cutoff)?;
            self.band.sort();
            let (gap, rows) = self.band.quantile(self.band.rows / if whole { 2 } else { 8 });
            if whole {
                // The top of the band tells best how fast the count is growing now.
                if rows > 100 && gap < high {
                    self.growth.note(&gap.to_big(), (self.found as f64 + rows as f64).ln());
                }
                return Ok(());
            }
            // Overfull, as when coefficients differ wildly in size. Cutting at the first octile of the rows met is
            // usually far deeper, but only halving the range bounds the number of tries.
            high = gap.minus(&T::one()).min(low.plus(&high) >> 1);
        }
        self.reset(low, low);
        self.walk.restart(low.clone(), true);
        self.state = State::Tied(low.clone());
        Ok(())
    }

    /// Walks on, keeping the rows from gap `low` up, until there are `room`. Says whether the walk has ended.
    fn gather(&mut self, low: &T, room: usize, cutoff: &mut Cutoff) -> Result<bool> {
        const STEPS: usize = 1024;
        loop {
            for _ in 0..STEPS {
                if !self.walk.advance() {
                    self.state = self.walk.next_gap().map_or(State::Done, State::Before);
                    return Ok(true);
                }
                if self.walk.gap() >= low {
                    let number = self.store.keep(&mut self.walk);
                    self.band.push(self.walk.gap(), number);
                    if self.band.rows == room {
                        return Ok(false);
                    }
                }
            }
            cutoff.spend(STEPS * low.footprint())?;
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
            let numbers: Vec<u32> = numbers.collect();
            numbers.chunks(BLOCK_ROWS).for_each(|block| self.store.write(&self.walk.space.first, block, batch));
        }
        Ok(())
    }

    fn cap(&mut self, ceiling: &BigInt) {
        self.ceiling = T::from_big(ceiling).min(self.ceiling.clone());
        self.band.truncate(&self.ceiling);
    }
}
