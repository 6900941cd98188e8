//! The numbers of rows below and at a gap, without constraints. It works from the nearer end of the order: by walking if
//! the gap is shallow, and from a [`Counter`] if it is not.

use super::{
    meet_in_the_middle::{Census, Counter},
    total::total,
};
use crate::{
    Result,
    number::{Int, with_int},
    order::{
        cutoff::Cutoff,
        list::walk::Walk,
        model::{
            leftovers::Leftovers,
            space::{Arrangement, Space},
        },
    },
};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// A counter has at least n × levels states, and each costs as much as walking this many rows.
const ROWS_PER_STATE: u64 = 10;
/// The most rows that are walked, in machine words. That takes a fraction of a second.
const MOST_WALKED: u64 = 20_000_000;
/// Swapping back any set of descents that do not touch gives an earlier row. So with more descents than this, over 2²⁵
/// rows come earlier, which is too many to walk.
const MOST_DESCENTS: usize = 50;

pub(super) type Wide = Space<BigInt>;

/// How many rows it pays to walk through before turning to tables, whose states grow with n.
pub(crate) fn walkable_solutions(space: &Wide) -> u64 {
    let states = space.len() as u64 * space.heights.len() as u64;
    (ROWS_PER_STATE * states).min(MOST_WALKED / (1 + space.bits() / 64))
}

/// The number of rows before `row`, if it is shallow.
pub(crate) fn shallow_index(space: &Wide, row: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<u64>> {
    Ok(walk_to(space, row, cutoff)?.map(|[below, _, earlier]| below + earlier))
}

/// Walks up to the gap of `row`. Gives the rows below that gap, those at it, and those of the latter before `row`.
fn walk_to(space: &Wide, row: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<[u64; 3]>> {
    let Leftovers { start, end, .. } = space.leftovers;
    let (front, back) = (row.sequence.get(..start).unwrap_or_default(), row.sequence.get(end..).unwrap_or_default());
    if front.windows(2).chain(back.windows(2)).filter(|pair| pair[0] > pair[1]).count() > MOST_DESCENTS {
        return Ok(None);
    }
    with_int!(space.width(), T => {
        let gap = T::from_big(&row.gap);
        let mut walk = Walk::new(space.narrowed::<T>(), T::from_big(&row.gap));
        let (mut below, mut equal, mut earlier) = (0, 0, 0);
        for _ in 0..walkable_solutions(space) {
            if *walk.gap() < gap {
                below += 1;
            } else {
                let passed = earlier < equal || row.sequence.is_empty() || (walk.sequence()[..start] == *front && walk.sequence()[end..] == *back);
                earlier += u64::from(!passed);
                equal += 1;
            }
            if !walk.advance() {
                return Ok(Some([below, equal, earlier]));
            }
            cutoff.spend(gap.footprint())?;
        }
        Ok(None)
    })
}

/// The rows below and at any `gap`.
pub(crate) fn census(space: &Wide, gap: &BigInt, cutoff: &mut Cutoff) -> Result<Census> {
    if gap.is_negative() {
        return Ok(Census::default());
    }
    if gap * 2 > space.span {
        let far = census(&space.mirrored(), &(&space.span - gap), cutoff)?;
        return Ok(Census { below: total(space, cutoff)? - far.through(), equal: far.equal });
    }
    if space.span.is_zero() {
        return Ok(Census { below: BigInt::ZERO, equal: total(space, cutoff)? });
    }
    if let Some([below, equal, _]) = walk_to(space, &Arrangement::before(gap.clone()), cutoff)? {
        return Ok(Census { below: below.into(), equal: equal.into() });
    }
    Ok(Counter::new(space, gap, cutoff)?.probe(gap, cutoff)?.census)
}
