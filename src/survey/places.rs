//! Finds places in the order for the page's "Go to": the last solution, the first at a value, and the neighbours of a
//! solution.

use crate::{
    Detail, Number, Ranking, Result,
    order::model::space::Arrangement,
    shares::ladder::{Point, ladder},
};
use num_bigint::BigInt;
use std::time::Duration;

/// The worst feasible solution, if there is any.
pub(crate) fn last(ranking: &Ranking) -> Result<Option<Arrangement>> {
    let reversed = ranking.reversed()?;
    let first_of_reversed = reversed.first_of(reversed.batches(Detail::Exact), &mut ranking.cutoff())?;
    Ok(first_of_reversed.map(|found| ranking.model.space.opposite(&found)))
}

/// The first solution whose value is `value` or worse, if there is any.
pub(crate) fn first_reaching(ranking: &Ranking, value: &Number) -> Result<Option<Arrangement>> {
    let gap = ranking.model.scale.gap(value).ceil().max(BigInt::ZERO);
    if gap > ranking.model.space.span {
        return Ok(None);
    }
    let cutoff = &mut ranking.cutoff();
    let listing = ranking.resume(Arrangement::before(gap), Detail::Exact, cutoff)?;
    ranking.first_of(listing, cutoff)
}

/// Up to `most` of the solutions that come just before `solution`, in order. There are fewer if they take too long to
/// find.
pub(crate) fn just_before(ranking: &Ranking, solution: &Arrangement, most: usize) -> Result<Vec<Arrangement>> {
    const TIME_LIMIT: Duration = Duration::from_secs(2);
    let space = &ranking.model.space;
    let cutoff = &mut ranking.cutoff_after(TIME_LIMIT);
    let Ok(listing) = ranking.reversed()?.resume(space.opposite(solution), Detail::Exact, cutoff) else {
        return Ok(Vec::new());
    };
    let mut listing = listing.limit(most as u64);
    let mut earlier = Vec::new();
    while let Ok(batch) = listing.next_with(most, cutoff)
        && batch.len() > 0
    {
        earlier.extend((0..batch.len()).map(|index| space.opposite(&batch.arrangement(index))));
    }
    earlier.reverse();
    Ok(earlier)
}

/// A randomly drawn solution whose estimated rank is close to `e^ln_rank`, if one turns up.
pub(crate) fn drawn_near(ranking: &Ranking, ln_rank: f64) -> Option<Arrangement> {
    /// How many drawn solutions to consider from each rung of the ladder.
    const POINTS_PER_RUNG: usize = 500;
    /// The most by which the logarithms of the two ranks may differ. That is about a fifth of the rank.
    const CLOSE: f64 = 0.2;
    let all_gaps = BigInt::ZERO..=ranking.model.space.span.clone();
    let points = ladder(ranking, &all_gaps, POINTS_PER_RUNG, &mut ranking.cutoff()).ok()?;
    let distance = |point: &Point| (point.rank.ln - ln_rank).abs();
    let nearest = points.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    (distance(&nearest) < CLOSE).then_some(nearest.solution)
}
