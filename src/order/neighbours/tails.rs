//! Tables of every gap that the last few slots can make, built as the search earns them.

use crate::{
    Code, Result,
    number::Int,
    order::{
        count::dynamic_programme::Layer,
        cutoff::Cutoff,
        model::{
            leftovers::Leftovers,
            space::{Level, Space},
        },
    },
};
use rustc_hash::FxHashMap;

/// Every gap that the last few slots can make, for each choice of levels to fill them.
pub(super) struct Tails<T> {
    backwards: Space<T>,
    layer: Layer<T>,
    /// The state of each ascending tail.
    index: FxHashMap<Vec<Level>, usize>,
    /// The steps of search that are left before the next layer is built.
    countdown: u64,
}

impl<T: Int> Tails<T> {
    const MOST_BYTES: usize = 256 << 20;
    /// The steps of search before the first table. Where ties are common, a search ends sooner.
    const FIRST_STEPS: u64 = 20_000;
    /// A step of search takes about as long as building this many bytes of a table.
    const BYTES_PER_STEP: u64 = 32;

    pub fn new(space: &Space<T>) -> Self {
        // The order of any leftovers adds no gap, so here they are slots like the others.
        let backwards = Space { leftovers: Leftovers::none(space.len()), ..space.backwards() };
        Self {
            layer: Layer::empty_prefix(&backwards, false),
            backwards,
            index: FxHashMap::default(),
            countdown: Self::FIRST_STEPS,
        }
    }

    pub fn gaps(&self, tail: &[Level]) -> Option<&[(T, T)]> {
        (tail.len() == self.layer.depth).then(|| self.index.get(tail))?.map(|&state| &self.layer.states[state].1[..])
    }

    /// Counts a step of search, and grows the tables once the search has cost about what they will.
    #[inline]
    pub fn count_step(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        self.countdown -= 1;
        if self.countdown == 0 { self.grow(cutoff) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        self.countdown = u64::MAX;
        let (space, held) = (&self.backwards, crate::limits::SEARCH_BYTES - Self::MOST_BYTES);
        if self.layer.depth + 2 >= space.len() {
            return Ok(());
        }
        self.layer = match self.layer.deeper(space, &space.span, held, cutoff) {
            Err(error) if error.code() == Code::Limit => return Ok(()),
            // The caller may go on after a time error, and then the layer is tried again.
            Err(error) => {
                self.countdown = self.cost();
                return Err(error);
            }
            Ok(deeper) => deeper,
        };
        self.layer.forget_counts();
        let all = space.multiplicities();
        let tail = |left: &[u16]| -> Vec<Level> {
            let used = all.iter().zip(left).rev().map(|(all, left)| usize::from(all - left));
            used.zip(0..).flat_map(|(count, level)| std::iter::repeat_n(level, count)).collect()
        };
        self.index = self.layer.states.iter().map(|(left, _)| tail(left)).zip(0..).collect();
        self.countdown = self.cost();
        Ok(())
    }

    /// What the next layer takes to build, in steps of search.
    fn cost(&self) -> u64 {
        let choices = self.backwards.heights.len().min(self.backwards.len() - self.layer.depth);
        1 + self.layer.bytes as u64 * choices as u64 / Self::BYTES_PER_STEP
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn tables_grow_again_after_a_time_error() {
        let space = Space::new(
            (0..30).rev().map(|i| i * i).collect(),
            (0..30i64).collect(),
            (0..30).collect(),
            Leftovers::none(30),
        );
        let mut tails = Tails::new(&space);
        let mut cutoff = Cutoff::new(Duration::ZERO);
        assert!((0..1_000_000).any(|_| tails.count_step(&mut cutoff).is_err()));
        let (depth, mut cutoff) = (tails.layer.depth, Cutoff::new(Duration::MAX));
        assert!((0..1_000_000).any(|_| tails.count_step(&mut cutoff).is_ok() && tails.layer.depth > depth));
    }
}
