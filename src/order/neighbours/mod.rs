//! Finds the solutions that follow any given one, without listing those before it. There are no constraints here.
//!
//! Solutions are ordered by *gap*, or distance from the best value. Those with the same gap form a *tie*, and are in
//! dictionary order. So the solutions after a given one are the rest of its tie, and then those with the next larger
//! gaps.
//!
//! Both are found by a depth-first search in dictionary order, which looks only for gaps within a *window*. It drops a
//! prefix if none of its completions can lie in the window, and it narrows the window as it finds solutions. Say the 2
//! solutions after the tie at the gap 40 are wanted. The window starts at 41 and runs to the worst gap. Once the search
//! has met the gaps 57 and 44, the window is 41 to 56. If it then meets 42, the window becomes 41 to 43.
//!
//! Where ties are large, the next solution differs only in the last few positions, and is found at once. Where they are
//! rare, the search takes exponential time. It then meets in the middle, with tables of all the gaps that the last
//! positions can add.
//!
//! | module | what it does |
//! |---|---|
//! | `path` | holds the current prefix, and moves to the next |
//! | `selections` | goes through the choices of which elements to use, if there are more elements than positions |
//! | `tails` | builds the tables for the last positions |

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

/// A step of the search takes about one operation on gaps for each slot after the prefix, and this many more.
const STEP_OVERHEAD: usize = 4;
/// An operation on gaps takes one unit of work for this many bytes of a gap.
const BYTES_PER_WORK: usize = 8;

/// A search for the solutions of `space` that follow any given one.
pub(crate) fn window(space: &Space<BigInt>) -> Box<dyn Search> {
    with_int!(space.width(), T => Box::new(WindowSearch::<T>::new(space.narrowed())))
}

/// The gaps that a search is looking for, from `low` to `high` inclusive.
struct Window<T> {
    low: T,
    high: T,
}

/// The gaps of the best and the worst completion of a prefix.
struct Reach<T> {
    best: T,
    worst: T,
}

struct WindowSearch<T> {
    space: Space<T>,
    /// Reordering the slots from `slot` on always changes the gap by a multiple of `divisors[slot]`.
    divisors: Vec<T>,
    tails: Tails<T>,
    /// The largest gap that is searched.
    ceiling: BigInt,
}

impl<T: Int> WindowSearch<T> {
    fn new(space: Space<T>) -> Self {
        Self { divisors: tail_divisors(&space.weights), tails: Tails::new(&space), ceiling: space.span.to_big(), space }
    }

    /// Finds the `wanted` best solutions in the window, among those that come after `start` in dictionary order. If
    /// `start` is empty, that is all of them.
    fn scan(&mut self, start: &[Level], mut window: Window<T>, wanted: usize, cutoff: &mut Cutoff) -> Result<Pool> {
        let slots = self.space.len();
        let mut pool = Pool::new(wanted);
        let mut path = Path::new(&self.space);
        // A prefix is not new if the search has just backed up to it, or if it is `start` itself.
        let mut is_new_prefix = start.is_empty();
        if start.is_empty() {
            path.descend(None);
        } else {
            path.follow(start, cutoff)?;
        }

        while window.low <= window.high
            && let Some(reach) = path.reach()
        {
            let depth = path.depth();
            cutoff.spend((slots - depth + STEP_OVERHEAD) * window.low.footprint() / BYTES_PER_WORK)?;
            self.tails.count_step(cutoff)?;

            let overlaps_window = is_new_prefix && reach.best <= window.high && reach.worst >= window.low;
            if overlaps_window && self.may_land_in(&window, &path.sequence[depth..], &reach.best) {
                if depth < slots {
                    path.descend(None);
                    continue;
                }
                let mut sequence = path.sequence.clone();
                self.space.leftovers.sort(&mut sequence);
                pool.offer(Arrangement { gap: reach.best.to_big(), sequence });
                if let Some(worst_gap) = pool.worst_gap() {
                    // The pool is full. A later solution with its worst gap would come after all that it holds.
                    window.high = T::from_big(worst_gap) - T::one();
                }
            }
            is_new_prefix = path.advance(&window, cutoff)?;
        }
        Ok(pool)
    }

    /// Whether some order of the ascending levels `tail` may complete a prefix to a gap in the window. If it returns
    /// `false`, there is certainly none.
    ///
    /// `best` is the gap of the best completion, and must not lie above the window.
    fn may_land_in(&self, window: &Window<T>, tail: &[Level], best: &T) -> bool {
        if *best >= window.low {
            return true;
        }
        if let Some(table) = self.tails.gaps(tail) {
            // The table's gaps assume another prefix. Its first entry corresponds to `best`.
            let shift = table[0].gap.minus(best);
            let low = window.low.plus(&shift);
            let high = window.high.plus(&shift);
            let first_not_below = table.partition_point(|entry| entry.gap < low);
            return table.get(first_not_below).is_some_and(|entry| entry.gap <= high);
        }
        // Every completion lies a multiple of the divisor above `best`. The last such gap that is not above the window
        // has to be inside it.
        let divisor = &self.divisors[self.space.len() - tail.len()];
        *divisor <= T::one() || window.high.minus(best) % divisor <= window.high.minus(&window.low)
    }
}

impl<T: Int> Search for WindowSearch<T> {
    fn following(&mut self, last: &Arrangement, wanted: usize, _: Ties, cutoff: &mut Cutoff) -> Result<Following> {
        let gap = T::from_big(&last.gap);
        let same_gap = Window { low: gap.clone(), high: gap.clone() };
        let rest_of_tie: Vec<_> = self.scan(&last.sequence, same_gap, wanted, cutoff)?.into_solutions().collect();
        if !rest_of_tie.is_empty() {
            return Ok(Following::in_order(rest_of_tie));
        }

        let larger_gaps = Window { low: gap + T::one(), high: T::from_big(&self.ceiling) };
        let pool = self.scan(&[], larger_gaps, wanted, cutoff)?;
        Ok(Following::in_order(pool.into_solutions().take(wanted).collect()))
    }

    fn ceiling(&mut self) -> &mut BigInt {
        &mut self.ceiling
    }
}

/// The greatest common divisor of the weights from each slot on. For 9, 6, 4 it returns 1, 2, 4 and a final 0, which is
/// for no weights at all.
fn tail_divisors<T: Int>(weights: &[T]) -> Vec<T> {
    let mut divisors = vec![T::zero(); weights.len() + 1];
    for slot in (0..weights.len()).rev() {
        let later = &divisors[slot + 1];
        divisors[slot] = if later.is_one() { T::one() } else { weights[slot].gcd(later) };
    }
    divisors
}
