//! The rows that follow any given one, without constraints.
//!
//! A depth-first search in lexicographic order keeps a prefix only if its completions can reach a window of gaps, and
//! the window narrows as rows are found. Where ties abound, that ends within the last few slots. Where they do not, the
//! search meets in the middle: it builds tables of every gap that the last slots can make, one slot deeper whenever it has
//! spent about as long as that will take.

mod path;
mod selections;
mod tails;

use super::{
    cutoff::Cutoff,
    model::space::{Arrangement, Level, Space},
    pool::Pool,
    rounds::{Following, Search},
};
use crate::{
    Result, Ties,
    number::{Int, with_int},
};
use num_bigint::BigInt;
use path::Path;
use tails::Tails;

pub(crate) fn window(space: &Space<BigInt>) -> Box<dyn Search> {
    with_int!(space.width(), T => Box::new(Window::<T>::new(space.narrowed())))
}

struct Window<T> {
    space: Space<T>,
    /// For each slot, what all changes of gap from that slot on are multiples of.
    moduli: Vec<T>,
    tails: Tails<T>,
    ceiling: BigInt,
}

impl<T: Int> Window<T> {
    fn new(space: Space<T>) -> Self {
        let mut moduli = space.weights.clone();
        moduli.push(T::zero());
        for slot in (0..space.len()).rev() {
            moduli[slot] = if moduli[slot + 1].is_one() { T::one() } else { moduli[slot].gcd(&moduli[slot + 1]) };
        }
        Self { tails: Tails::new(&space), moduli, ceiling: space.span.to_big(), space }
    }

    /// The `wanted` best rows with a gap from `low` to `high`, among the sequences that come after `start`.
    fn scan(&mut self, start: &[Level], low: T, mut high: T, wanted: usize, cutoff: &mut Cutoff) -> Result<Pool> {
        let (n, mut pool) = (self.space.len(), Pool::new(wanted));
        let mut path = Path::new(&self.space);
        let mut fresh = start.is_empty();
        if fresh {
            path.descend(None)
        } else {
            path.follow(start, cutoff)?
        }
        while let Some(choice) = path.choices.last().filter(|_| low <= high) {
            let depth = path.depth();
            cutoff.spend((n - depth + 4) * low.footprint() / 8)?;
            self.tails.count_step(cutoff)?;
            if fresh
                && choice.best <= high
                && choice.worst >= low
                && self.can_hit(&path.x[depth..], &choice.best, &low, &high)
            {
                if depth < n {
                    path.descend(None);
                    continue;
                }
                let mut sequence = path.x.clone();
                self.space.leftovers.sort(&mut sequence);
                pool.offer(Arrangement { gap: choice.best.to_big(), sequence });
                // A tie met later also comes later in the order.
                high = pool.worst_gap().map_or(high, |gap| T::from_big(gap) - T::one());
            }
            fresh = path.step(&low, &high, cutoff)?;
        }
        Ok(pool)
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
    fn following(&mut self, last: &Arrangement, wanted: usize, _: Ties, cutoff: &mut Cutoff) -> Result<Following> {
        let gap = T::from_big(&last.gap);
        let tied: Vec<_> =
            self.scan(&last.sequence, gap.clone(), gap.clone(), wanted, cutoff)?.into_solutions().collect();
        if !tied.is_empty() {
            return Ok(Following::in_order(tied));
        }
        let pool = self.scan(&[], gap + T::one(), T::from_big(&self.ceiling), wanted, cutoff)?;
        Ok(Following::in_order(pool.into_solutions().take(wanted).collect()))
    }

    fn ceiling(&mut self) -> &mut BigInt {
        &mut self.ceiling
    }
}
