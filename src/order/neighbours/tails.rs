//! Keeps tables of all the gaps that the last few positions of a solution can add.
//!
//! A *gap* is a distance from the best value, and a *tail* is the elements that a prefix leaves for the last positions.
//! Say the last three weights are 4, 3, 0 and the tail is 0, 1, 3. Its six orders add 0, 1, 6, 9, 10 and 12 to the gap
//! of the best one. A search that needs to add from 2 to 5 can then drop the prefix after one binary search, without
//! trying any order.
//!
//! The tables are one [`Layer`] of the counting programme, built from the last position backwards, so they cover all
//! the tails of one length. Longer tails save more search, but their tables take exponentially more time and memory.
//! They therefore grow by one position only when the search has taken about as long as that will take. This keeps the
//! time for the tables in proportion to the time for the search.

use crate::{
    Code, Result, limits,
    number::Int,
    order::{
        count::{
            dynamic_programme::{Copies, Layer},
            gap_counts::GapCount,
        },
        cutoff::Cutoff,
        model::{
            leftovers::Leftovers,
            space::{Level, Space},
        },
    },
};
use rustc_hash::FxHashMap;

/// The most memory for the tables.
const MOST_BYTES: usize = 256 << 20;
/// The steps of search before the first table is built. Where many solutions have equal gaps, a search ends sooner.
const FIRST_STEPS: u64 = 20_000;
/// A step of search takes about as long as building this many bytes of a table.
const BYTES_PER_STEP: u64 = 32;
/// A number of steps that no search reaches.
const NEVER: u64 = u64::MAX;

pub(super) struct Tails<T> {
    /// The space with its slots and its levels numbered from the other end, so that its prefixes are the tails.
    backwards: Space<T>,
    /// The tables. Its depth is the length of the tails, and each of its states is one tail.
    layer: Layer<T>,
    /// The index in the layer of each tail, given as ascending levels of the original space.
    state_of_tail: FxHashMap<Vec<Level>, usize>,
    /// The steps of search that are left before the tables grow.
    steps_until_growth: u64,
}

impl<T: Int> Tails<T> {
    /// Starts with no tables.
    pub fn new(space: &Space<T>) -> Self {
        // The order of any unused elements does not change a gap, so their slots can be treated like all the others.
        let backwards = Space { leftovers: Leftovers::none(space.len()), ..space.backwards() };
        Self {
            layer: Layer::empty_prefix(&backwards, Copies::Exact),
            backwards,
            state_of_tail: FxHashMap::default(),
            steps_until_growth: FIRST_STEPS,
        }
    }

    /// The gaps of all the orders of the ascending `tail`, in increasing order, or `None` if there is no table for it.
    ///
    /// The gaps assume the best order of the prefix, so only their differences apply to another order. The counts have
    /// no meaning.
    pub fn gaps(&self, tail: &[Level]) -> Option<&[GapCount<T>]> {
        if tail.len() != self.layer.depth {
            return None;
        }
        let &state = self.state_of_tail.get(tail)?;
        Some(&self.layer.states[state].gaps)
    }

    /// Counts one step of the search, and grows the tables if it is time to.
    #[inline]
    pub fn count_step(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        self.steps_until_growth -= 1;
        if self.steps_until_growth == 0 { self.grow(cutoff) } else { Ok(()) }
    }

    /// Makes the tails one position longer. If they are long enough or memory is short, they stop growing for good.
    #[cold]
    fn grow(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        self.steps_until_growth = NEVER;
        let space = &self.backwards;
        // At least two slots are always left to the search.
        if self.layer.depth + 2 >= space.len() {
            return Ok(());
        }
        // Declaring the rest of the memory as taken limits the tables to `MOST_BYTES`.
        let other_bytes = limits::SEARCH_BYTES - MOST_BYTES;
        match self.layer.deeper(space, &space.span, other_bytes, cutoff) {
            Ok(deeper) => self.layer = deeper,
            Err(error) if error.code() == Code::Limit => return Ok(()),
            Err(error) => {
                // The caller may continue after a time error, and then this layer is tried again.
                self.steps_until_growth = self.steps_to_build_next();
                return Err(error);
            }
        }
        self.layer.forget_counts();
        self.index_tails();
        self.steps_until_growth = self.steps_to_build_next();
        Ok(())
    }

    /// Rebuilds `state_of_tail` for a new layer.
    fn index_tails(&mut self) {
        let stock = self.backwards.multiplicities();
        self.state_of_tail.clear();
        self.state_of_tail.reserve(self.layer.states.len());
        for (index, state) in self.layer.states.iter().enumerate() {
            let mut tail = Vec::with_capacity(self.layer.depth);
            // Reversing the levels of the backwards space numbers them as in the original one.
            for (level, (all, left)) in stock.iter().zip(&state.left).rev().enumerate() {
                tail.extend(std::iter::repeat_n(level as Level, usize::from(all - left)));
            }
            self.state_of_tail.insert(tail, index);
        }
    }

    /// About how long the next layer takes to build, in steps of search. It is at least 1.
    fn steps_to_build_next(&self) -> u64 {
        let slots_left = self.backwards.len() - self.layer.depth;
        let choices_per_state = self.backwards.heights.len().min(slots_left);
        1 + self.layer.bytes as u64 * choices_per_state as u64 / BYTES_PER_STEP
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn tables_grow_again_after_a_time_error() {
        const MOST_STEPS: usize = 1_000_000;
        let weights = (0..30).rev().map(|i| i * i).collect();
        let heights = (0..30i64).collect();
        let space = Space::new(weights, heights, (0..30).collect(), Leftovers::none(30));
        let mut tails = Tails::new(&space);

        let mut no_time = Cutoff::new(Duration::ZERO);
        assert!((0..MOST_STEPS).any(|_| tails.count_step(&mut no_time).is_err()));

        let depth_at_error = tails.layer.depth;
        let mut no_limit = Cutoff::new(Duration::MAX);
        assert!((0..MOST_STEPS).any(|_| tails.count_step(&mut no_limit).is_ok() && tails.layer.depth > depth_at_error));
    }
}
