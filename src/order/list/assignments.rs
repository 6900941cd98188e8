//! The walker for a matrix of costs.
//!
//! Bands come from [`Cycles`], which is quick but meets the solutions in no useful order, so their ties are sorted
//! afterwards. A tie that is too large to hold comes from [`Prefixes`], which is slower but goes in lexicographic
//! order.

use super::{
    band::Band,
    walker::{NextGap, Outcome, Request, Walker},
};
use crate::{
    Result,
    number::Int,
    order::{
        batch::{Batch, Detail},
        cutoff::Cutoff,
        matrix::{
            cycles::{Cycles, Stop},
            prefixes::Prefixes,
        },
        model::space::{Level, Space},
    },
};

/// At first, a walk by cycles gives up after this many steps for each solution. Random matrices need far fewer.
const FIRST_PATIENCE: u64 = 300;

pub(super) struct Assignments<T> {
    span: T,
    cycles: Cycles<T>,
    /// The steps that a walk by cycles may take for each solution that it finds.
    patience: u64,
    prefixes: Prefixes<T>,
    store: Copies,
}

/// Permutations, one after another.
struct Copies {
    levels: Vec<Level>,
    /// The number of levels in each. It is 0 if only values are wanted.
    width: usize,
}

impl Copies {
    /// Adds a permutation, where `number` others are kept already. Returns the number to fetch it by.
    #[inline(always)]
    fn keep(&mut self, levels: &[Level], number: usize) -> u32 {
        self.levels.extend_from_slice(&levels[..self.width]);
        number as u32
    }

    #[inline(always)]
    fn get(&self, number: u32) -> &[Level] {
        &self.levels[number as usize * self.width..][..self.width]
    }
}

impl<T: Int> Assignments<T> {
    pub fn new(space: &Space<T>, cycles: Cycles<T>, prefixes: Prefixes<T>, detail: Detail) -> Self {
        let width = if detail == Detail::Values { 0 } else { space.positions() };
        let store = Copies { levels: Vec::new(), width };
        Self { span: space.span.clone(), cycles, patience: FIRST_PATIENCE, prefixes, store }
    }

    /// The outcome of a walk that has found every solution up to this gap.
    fn ended_at(&self, gap: &T) -> Outcome<T> {
        let next_gap = if *gap < self.span { Some(gap.plus(&T::one())) } else { None };
        Outcome::Ended { next_gap }
    }
}

impl<T: Int> Walker<T> for Assignments<T> {
    fn is_lexicographic(&self) -> bool {
        false
    }

    fn bytes_per_solution(&self) -> usize {
        // A vector may hold twice what it needs.
        2 * size_of::<Level>() * self.store.width
    }

    fn walk_band(
        &mut self,
        request: Request<T>,
        _: NextGap,
        band: &mut Band<T>,
        cutoff: &mut Cutoff,
    ) -> Result<Outcome<T>> {
        let store = &mut self.store;
        store.levels.clear();
        let mut gather = |gap: &T, levels: &[Level]| {
            if gap >= request.low {
                band.push(gap, store.keep(levels, band.len()));
            }
            band.len() < request.room
        };
        let outcome = match self.cycles.walk(request.high, self.patience, &mut gather, cutoff) {
            Ok(()) => self.ended_at(request.high),
            Err(Stop::Enough) => Outcome::Full,
            Err(Stop::Stuck) => Outcome::Stuck,
            Err(Stop::Failed(error)) => return Err(error),
        };
        band.sort();
        if matches!(outcome, Outcome::Ended { .. }) && self.store.width > 0 {
            band.sort_ties(&|one, other| self.store.get(one).cmp(self.store.get(other)));
        }
        Ok(outcome)
    }

    fn start_tie(&mut self, gap: &T) {
        self.prefixes.restart(gap.clone(), gap.clone(), &[]);
    }

    fn walk_tie(&mut self, request: Request<T>, band: &mut Band<T>, cutoff: &mut Cutoff) -> Result<Outcome<T>> {
        self.store.levels.clear();
        while band.len() < request.room {
            if !self.prefixes.advance(&|_| false, cutoff)? {
                // The tie was not endless after all, so the cycles may have been given up too soon.
                self.patience = self.patience.saturating_mul(2);
                return Ok(self.ended_at(request.high));
            }
            band.push(request.high, self.store.keep(self.prefixes.levels(), band.len()));
        }
        Ok(Outcome::Full)
    }

    fn write(&self, numbers: &[u32], batch: &mut Batch) {
        for &number in numbers {
            batch.levels.extend_from_slice(self.store.get(number));
        }
    }
}
