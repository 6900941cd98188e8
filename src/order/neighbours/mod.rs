//! The rows that follow any given one, without constraints.
//!
//! A depth-first search in lexicographic order keeps a prefix only if its completions can reach a window of gaps, and
//! the window narrows as rows are found. Where ties abound, that ends within the last few slots. Where they do not, the
//! search meets in the middle: it builds tables of every gap that the last slots can make, one slot deeper whenever it has
//! spent about as long as that will take.

use super::{
    count::dynamic_programme::Layer,
    cutoff::Cutoff,
    model::space::{Arrangement, Level, Space},
    pool::{Pool, Search},
};
use crate::{
    Code, Result,
    number::{Int, with_int},
};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

pub(crate) fn window(space: &Space<BigInt>) -> Box<dyn Search> {
    with_int!(space.width(), T => Box::new(Window::<T>::new(space.narrowed())))
}

/// The choice made at one slot.
struct Choice<T> {
    /// The gaps of the best and the worst completion.
    best: T,
    worst: T,
    /// The slot that the last swap was with. Every later slot holds no less than this slot does.
    partner: usize,
}

struct Window<T> {
    space: Space<T>,
    /// For each slot, what all changes of gap from that slot on are multiples of.
    moduli: Vec<T>,
    tails: Tails<T>,
}

impl<T: Int> Window<T> {
    fn new(space: Space<T>) -> Self {
        let mut moduli = space.weights.clone();
        moduli.push(T::zero());
        for slot in (0..space.len()).rev() {
            moduli[slot] = if moduli[slot + 1].is_one() { T::one() } else { moduli[slot].gcd(&moduli[slot + 1]) };
        }
        Self { tails: Tails::new(&space), moduli, space }
    }

    /// The `wanted` best rows with a gap from `low` to `high`, among the readings that come after `start`.
    fn scan(&mut self, start: &[Level], low: T, mut high: T, wanted: usize, cutoff: &mut Cutoff) -> Result<Pool> {
        let n = self.space.len();
        let mut pool = Pool::new(wanted);
        let mut x = self.space.first.clone();
        let mut path = Vec::new();
        self.descend(&x, &mut path);
        for (slot, &level) in start.iter().enumerate() {
            while x[slot] < level {
                self.raise(&mut x, &mut path);
            }
            if slot + 1 < n {
                self.descend(&x, &mut path);
            }
            cutoff.spend(n - slot)?;
        }
        let mut fresh = start.is_empty();
        while let Some(choice) = path.last().filter(|_| low <= high) {
            let depth = path.len();
            cutoff.spend((n - depth + 4) * low.footprint() / 8)?;
            self.tails.count_step(cutoff)?;
            let hopeless = choice.best > high;
            if fresh && !hopeless && choice.worst >= low && self.can_hit(&x[depth..], &choice.best, &low, &high) {
                if depth < n {
                    self.descend(&x, &mut path);
                    continue;
                }
                pool.offer(Arrangement { gap: choice.best.to_big(), reading: x.clone() });
                // A tie met later also comes later in the order.
                high = pool.worst().map_or(high, |(gap, _)| T::from_big(gap) - T::one());
            }
            fresh = !hopeless && self.raise(&mut x, &mut path);
            if !fresh {
                let place = x[depth..].partition_point(|&level| level < x[depth - 1]);
                x[depth - 1..depth + place].rotate_left(1);
                path.pop();
            }
        }
        Ok(pool)
    }

    /// Gives the next slot the least level left.
    fn descend(&self, x: &[Level], path: &mut Vec<Choice<T>>) {
        let slot = path.len();
        let best = path.last().map_or_else(T::zero, |choice| choice.best.clone());
        path.push(Choice { worst: self.space.spread(slot + 1, &x[slot + 1..]) + &best, best, partner: slot });
    }

    /// Gives the last chosen slot the next larger level left, if there is one.
    fn raise(&self, x: &mut [Level], path: &mut [Choice<T>]) -> bool {
        let slot = path.len() - 1;
        let choice = &mut path[slot];
        let Some(partner) = (choice.partner + 1..x.len()).find(|&other| x[other] > x[slot]) else { return false };
        choice.best += self.space.swap_cost(slot, partner, x[slot], x[partner]);
        choice.worst += self.space.swap_cost(slot, x.len() + slot - partner, x[slot], x[partner]);
        choice.partner = partner;
        x.swap(slot, partner);
        true
    }

    /// Whether some arrangement of `tail`, whose best has gap `best`, may land in the window.
    fn can_hit(&self, tail: &[Level], best: &T, low: &T, high: &T) -> bool {
        if best >= low {
            return true;
        }
        if let Some(gaps) = self.tails.gaps(tail) {
            let shift = gaps[0].0.minus(best);
            let (low, high) = (low.plus(&shift), high.plus(&shift));
            return gaps.get(gaps.partition_point(|(gap, _)| *gap < low)).is_some_and(|(gap, _)| *gap <= high);
        }
        let modulus = &self.moduli[self.space.len() - tail.len()];
        *modulus <= T::one() || high.minus(best) % modulus <= high.minus(low)
    }
}

impl<T: Int> Search for Window<T> {
    fn following(&mut self, last: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<Vec<Arrangement>> {
        let gap = T::from_big(&last.gap);
        let tied: Vec<_> = self.scan(&last.reading, gap.clone(), gap.clone(), wanted, cutoff)?.into_rows().collect();
        if !tied.is_empty() {
            return Ok(tied);
        }
        let pool = self.scan(&[], gap + T::one(), self.space.span.clone(), wanted, cutoff)?;
        Ok(pool.into_rows().take(wanted).collect())
    }
}

/// Every gap that the last few slots can make, for each choice of levels to fill them.
struct Tails<T> {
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

    fn new(space: &Space<T>) -> Self {
        let backwards = space.backwards();
        Self {
            layer: Layer::empty_prefix(&backwards),
            backwards,
            index: FxHashMap::default(),
            countdown: Self::FIRST_STEPS,
        }
    }

    fn gaps(&self, tail: &[Level]) -> Option<&[(T, T)]> {
        (tail.len() == self.layer.depth).then(|| self.index.get(tail))?.map(|&state| &self.layer.states[state].1[..])
    }

    /// Counts a step of search, and grows the tables once the search has cost about what they will.
    #[inline]
    fn count_step(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        self.countdown -= 1;
        if self.countdown == 0 { self.grow(cutoff) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        self.countdown = u64::MAX;
        let (space, held) = (&self.backwards, crate::limits::SEARCH_BYTES - Self::MOST_BYTES);
        if self.layer.depth + 2 >= space.len() || !self.layer.can_deepen() {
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
        let space = Space::new((0..30).rev().map(|i| i * i).collect(), (0..30i64).collect(), (0..30).collect());
        let mut tails = Tails::new(&space);
        let mut cutoff = Cutoff::new(Duration::ZERO);
        assert!((0..1_000_000).any(|_| tails.count_step(&mut cutoff).is_err()));
        let (depth, mut cutoff) = (tails.layer.depth, Cutoff::new(Duration::MAX));
        assert!((0..1_000_000).any(|_| tails.count_step(&mut cutoff).is_ok() && tails.layer.depth > depth));
    }
}
