//! Picks the method that answers each question about a [`Ranking`].
//!
//! Here a solution is an [`Arrangement`], its value is a *gap* (an integer distance from the best value without
//! constraints), and its *index* is its rank less 1.
//!
//! | question | without constraints | with constraints or a matrix |
//! |---|---|---|
//! | list from the best | `list` | `constrained`, or `list` if the matrix holds all the rules |
//! | list after a solution | `list` near the start, else `neighbours` | `constrained`, or `resumption` for a matrix |
//! | count, rank, unrank | `count` | a race between counting and reading through the listing |

use super::{
    batch::Detail,
    batches::Batches,
    constrained::{Counting, Start, System, deepening, filtered},
    count::{
        census::{census, shallow_index, walkable_solutions},
        total::total,
        unrank,
    },
    cutoff::Cutoff,
    list::banded,
    matrix,
    model::space::Arrangement,
    neighbours,
    passage::Passage,
    resumption::resumption,
    rounds::Rounds,
    scheduler::race,
    source::Source,
};
use crate::{Ranking, Result, Ties};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::sync::Arc;

impl Ranking {
    /// Whether the listing without constraints can include infeasible solutions. If not, the best solution has the gap
    /// 0.
    pub(super) fn needs_filter(&self) -> bool {
        self.system.as_ref().is_some_and(|system| !system.is_within_matrix())
    }

    /// The source of the listing from the best solution.
    pub(super) fn source(&self, detail: Detail, ties: Ties) -> Box<dyn Source> {
        match &self.system {
            Some(system) if self.needs_filter() => filtered(&self.model, system, ties),
            _ => banded(&self.model.space, 0, detail),
        }
    }

    /// The listing from the best solution with its ties in order, whatever [`ties`](Self::ties) says.
    pub(crate) fn ordered_batches(&self, detail: Detail) -> Batches {
        Batches::from_start(self, detail, Ties::Ordered)
    }

    /// The listing of the solutions that come after `last`, which is a solution or a mark from [`Arrangement::before`].
    pub(crate) fn resume(&self, last: Arrangement, detail: Detail, cutoff: &mut Cutoff) -> Result<Batches> {
        if last == Arrangement::before(BigInt::ZERO) {
            return Ok(self.ordered_batches(detail));
        }
        let space = &self.model.space;
        let source: Box<dyn Source> = match (&self.system, &space.matrix) {
            (Some(system), Some(costs)) => resumption(self, matrix::window::window(&self.model, costs, system), last),
            (Some(system), None) => Box::new(Rounds::new(deepening(system, Start::Anywhere), last, Ties::Ordered)),
            (None, _) => match shallow_index(space, &last, cutoff)? {
                Some(index) if last.is_mark() => banded(space, index, detail),
                Some(index) => banded(space, index + 1, detail),
                None => Box::new(Rounds::new(neighbours::window(space), last, Ties::Ordered)),
            },
        };
        Ok(Batches::new(self, source, detail))
    }

    /// The first solution of an exact listing, if it has any.
    pub(crate) fn first_of(&self, listing: Batches, cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        let mut listing = listing.limit(1);
        let batch = listing.next_with(1, cutoff)?;
        Ok((batch.len() == 1).then(|| batch.arrangement(0)))
    }

    /// The number of feasible solutions whose gap lies from `low` to `high`.
    pub(crate) fn count_gaps(&self, low: BigInt, high: BigInt, cutoff: &mut Cutoff) -> Result<BigInt> {
        if low > high {
            return Ok(BigInt::ZERO);
        }
        if let Some(system) = &self.system {
            let mut passage = Passage::new(self.resume(Arrangement::before(low.clone()), Detail::Exact, cutoff)?);
            let mut counting = Counting::new(system);
            let mut by_counting = |cutoff: &mut Cutoff| counting.count(low.clone()..=high.clone(), cutoff);
            let mut by_listing = |cutoff: &mut Cutoff| {
                let place = passage.find(cutoff, &|_, solution| solution.gap > high)?;
                Ok(place.index.into())
            };
            return race(cutoff, &mut [&mut by_counting, &mut by_listing]);
        }

        let space = &self.model.space;
        if low == high {
            return Ok(census(space, &low, cutoff)?.equal);
        }
        // A gap just outside the range is asked about, because one past either end of the order needs no counting.
        let up_to_high = census(space, &(high + 1), cutoff)?.below;
        let below_low = census(space, &(low - 1), cutoff)?.through();
        Ok(up_to_high - below_low)
    }

    /// The number of feasible solutions that come before `solution`.
    pub(crate) fn index_of(&self, solution: &Arrangement, cutoff: &mut Cutoff) -> Result<BigInt> {
        let Some(system) = &self.system else {
            return unrank::index_of(&self.model.space, solution, cutoff);
        };
        let mut passage = Passage::from_start(self.ordered_batches(Detail::Exact));
        let mut by_listing = |cutoff: &mut Cutoff| {
            let place = passage.find(cutoff, &|_, other| other >= solution)?;
            Ok(place.index.into())
        };
        let mut counting = Counting::new(system);
        if !counting.can_rank() {
            return by_listing(cutoff);
        }
        race(cutoff, &mut [&mut by_listing, &mut |cutoff| counting.index_of(solution, cutoff)])
    }

    /// The feasible solution that has `index` others before it, unless there are too few.
    pub(crate) fn unrank(&self, index: &BigInt, cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        let space = &self.model.space;
        if self.system.is_none()
            && let Some(skipped) = index.to_u64()
            && skipped < walkable_solutions(space)
        {
            let listing = Batches::new(self, banded(space, skipped, Detail::Exact), Detail::Exact);
            return self.first_of(listing, cutoff);
        }
        let index_from_end: BigInt = total(space, cutoff)? - 1 - index;
        if index_from_end.is_negative() {
            return Ok(None);
        }
        if let Some(system) = &self.system {
            return self.unrank_constrained(system, index, cutoff);
        }
        // Counting is cheaper from the nearer end.
        if index_from_end < *index {
            let mirrored = self.reversed()?.unrank(&index_from_end, cutoff)?;
            return Ok(mirrored.map(|found| space.opposite(&found)));
        }
        unrank::solution_at(space, index, cutoff).map(Some)
    }

    fn unrank_constrained(
        &self,
        system: &Arc<System<BigInt>>,
        index: &BigInt,
        cutoff: &mut Cutoff,
    ) -> Result<Option<Arrangement>> {
        // No listing can reach an index that is too large for a u64, so such an index only has to be out of its reach.
        let target = index.to_u64().unwrap_or(u64::MAX);
        let mut passage = Passage::from_start(self.ordered_batches(Detail::Exact).limit(target.saturating_add(1)));
        let mut by_listing = |cutoff: &mut Cutoff| Ok(passage.find(cutoff, &|index, _| index >= target)?.solution);
        let mut counting = Counting::new(system);
        if !counting.can_rank() {
            return by_listing(cutoff);
        }
        race(cutoff, &mut [&mut by_listing, &mut |cutoff| counting.solution_at(index, cutoff)])
    }
}
