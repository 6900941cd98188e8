//! Counts the solutions below and at one *gap*, or distance from the best value. There are no constraints here.
//!
//! Say the solutions have the gaps 0, 1, 1, 3, 3 and 4. The *census* of the gap 3 is then 3 below and 2 equal, and that
//! of the gap 2 is 3 below and 0 equal.
//!
//! A gap in the worse half of the range is counted from the worst end. If only a few solutions lie between the gap and
//! that nearer end, it is called *shallow*, and a [`Walk`] simply visits them all. Otherwise a [`Counter`] builds
//! tables.

use super::{meet_in_the_middle::Counter, total::total};
use crate::{
    Result,
    number::{Int, with_int},
    order::{
        cutoff::Cutoff,
        list::walk::Walk,
        model::space::{Arrangement, Level, Space},
    },
};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// One state in the tables of a counter takes about as long as walking this many solutions.
const SOLUTIONS_PER_STATE: u64 = 10;
/// The most solutions that are walked, if a gap fits in one machine word. That takes a fraction of a second.
const MOST_WALKED: u64 = 20_000_000;
/// A solution is not shallow if more than this many pairs of neighbouring slots are *inverted*, or in descending order.
///
/// At least half of those pairs do not overlap, and swapping any subset of them results in an earlier solution. So
/// more than 2²⁵ solutions come earlier, which is more than [`MOST_WALKED`].
const MOST_INVERTED_PAIRS: usize = 50;

/// The numbers of solutions below and at one gap.
#[derive(Default)]
pub(crate) struct Census {
    /// The number of solutions with a smaller gap.
    pub below: BigInt,
    /// The number of solutions with exactly this gap.
    pub equal: BigInt,
}

impl Census {
    /// The number of solutions with at most this gap.
    pub fn through(&self) -> BigInt {
        &self.below + &self.equal
    }
}

/// Counts the solutions below and at `gap`. It may be any integer, even one outside the range of the solutions.
pub(crate) fn census(space: &Space<BigInt>, gap: &BigInt, cutoff: &mut Cutoff) -> Result<Census> {
    if gap.is_negative() {
        return Ok(Census::default());
    }
    if gap * 2 > space.span {
        let from_worst = census(&space.mirrored(), &(&space.span - gap), cutoff)?;
        let below = total(space, cutoff)? - from_worst.through();
        return Ok(Census { below, equal: from_worst.equal });
    }
    if space.span.is_zero() {
        // Every solution has the gap 0, which is the gap that was asked about.
        return Ok(Census { below: BigInt::ZERO, equal: total(space, cutoff)? });
    }
    if let Some(tally) = tally_if_shallow(space, &Arrangement::before(gap.clone()), cutoff)? {
        return Ok(Census { below: tally.below.into(), equal: tally.equal.into() });
    }
    let counter = Counter::new(space, gap, cutoff)?;
    Ok(counter.probe(gap, cutoff)?.census)
}

/// The number of solutions before `target`, or `None` if there are too many up to its gap to walk through them.
pub(crate) fn shallow_index(space: &Space<BigInt>, target: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<u64>> {
    let tally = tally_if_shallow(space, target, cutoff)?;
    Ok(tally.map(|tally| tally.below + tally.earlier_in_tie))
}

/// How many solutions can be walked in about the least time that a [`Counter`] would take.
pub(crate) fn walkable_solutions(space: &Space<BigInt>) -> u64 {
    let counter_states = space.len() as u64 * space.heights.len() as u64;
    let words_per_gap = 1 + space.bits() / 64;
    (SOLUTIONS_PER_STATE * counter_states).min(MOST_WALKED / words_per_gap)
}

/// What a walk finds out about its target.
#[derive(Default)]
struct Tally {
    /// The number of solutions with a smaller gap than the target.
    below: u64,
    /// The number of solutions with the same gap as the target.
    equal: u64,
    /// How many of the latter come before the target.
    earlier_in_tie: u64,
}

/// The parts of a sequence that identify a solution. The slots between them hold the unused elements, in any order.
#[derive(PartialEq)]
struct Positions<'a> {
    front: &'a [Level],
    back: &'a [Level],
}

impl<'a> Positions<'a> {
    /// Both parts are empty if the sequence is.
    #[inline(always)]
    fn of(space: &Space<BigInt>, sequence: &'a [Level]) -> Self {
        Self {
            front: sequence.get(..space.leftovers.start).unwrap_or_default(),
            back: sequence.get(space.leftovers.end..).unwrap_or_default(),
        }
    }

    /// How many pairs of neighbouring slots are in descending order.
    fn inverted_pairs(&self) -> usize {
        let neighbours = self.front.windows(2).chain(self.back.windows(2));
        neighbours.filter(|pair| pair[0] > pair[1]).count()
    }
}

/// Walks through the solutions up to the gap of `target`. Returns `None` if they are too many.
///
/// The target is a solution, or a mark from [`Arrangement::before`], which comes before all the solutions with its gap.
fn tally_if_shallow(space: &Space<BigInt>, target: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<Tally>> {
    if Positions::of(space, &target.sequence).inverted_pairs() > MOST_INVERTED_PAIRS {
        return Ok(None);
    }
    with_int!(space.width(), T => tally_by_walking::<T>(space, target, cutoff))
}

/// Does the walk of [`tally_if_shallow`] in the integer type `T`.
fn tally_by_walking<T: Int>(space: &Space<BigInt>, target: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<Tally>> {
    let gap = T::from_big(&target.gap);
    let target_positions = Positions::of(space, &target.sequence);
    let mut walk = Walk::new(space.narrowed::<T>(), gap.clone());
    let mut tally = Tally::default();
    // The walk is in dictionary order, so it meets the solutions with any one gap in the order of the ranking.
    let mut has_reached_target = target.is_mark();
    for _ in 0..walkable_solutions(space) {
        if *walk.gap() < gap {
            tally.below += 1;
        } else {
            tally.equal += 1;
            has_reached_target = has_reached_target || Positions::of(space, walk.sequence()) == target_positions;
            if !has_reached_target {
                tally.earlier_in_tie += 1;
            }
        }
        if !walk.advance() {
            return Ok(Some(tally));
        }
        cutoff.spend(gap.footprint())?;
    }
    Ok(None)
}
