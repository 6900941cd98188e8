//! Tells the page how good one solution is: its rank, and how many solutions are better, as good and as extreme.
//!
//! Exact figures can take very long, so the answer is reported in stages, each of which improves on the last:
//!
//! 1. The exact rank, if that is quick to count.
//! 2. The numbers of solutions, counted or estimated, and an estimate of the rank if it is still unknown.
//! 3. The exact rank, from a longer count.
//! 4. The exact numbers of solutions, from a longer count.

use crate::{
    Ranking,
    order::model::space::Arrangement,
    shares::size::{Size, Sizer, Sizes, share},
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The time for the first attempt at an exact rank.
const QUICK_COUNT_TIME: Duration = Duration::from_millis(400);
/// The time for the stage that may estimate.
const ESTIMATE_TIME: Duration = Duration::from_secs(15);
/// The time for each longer count, if the solution is far from both ends of the order, where counts seldom succeed.
const TIME_FAR_FROM_ENDS: Duration = Duration::from_millis(1200);
/// A solution is near an end of the order if at most this fraction of the solutions lies between it and that end.
const NEAR_AN_END: f64 = 1e-4;

/// What is known so far about one solution.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Judgement {
    /// Its rank, counted from 1.
    pub rank: Option<Size>,
    /// How many solutions are better, as good and as extreme.
    pub sizes: Option<Sizes>,
}

/// Judges `solution`, whose rank may be known already, and calls `report` after each stage.
pub(crate) fn judge(
    ranking: &Ranking,
    solution: &Arrangement,
    known_rank: Option<BigInt>,
    report: impl Fn(&Judgement),
) {
    let rank = known_rank.or_else(|| count_rank(ranking, solution, QUICK_COUNT_TIME));
    let mut judgement = Judgement { rank: rank.map(Size::Exact), sizes: None };
    report(&judgement);

    add_estimates(&mut judgement, ranking, solution);
    report(&judgement);

    let time_limit = match &judgement.sizes {
        Some(sizes) if is_far_from_ends(sizes) => TIME_FAR_FROM_ENDS,
        _ => Ranking::DEFAULT_TIME_LIMIT,
    };
    if !matches!(judgement.rank, Some(Size::Exact(_))) {
        // If the rank cannot be counted in time, the sizes are not worth trying.
        let Some(rank) = count_rank(ranking, solution, time_limit) else { return };
        judgement.rank = Some(Size::Exact(rank));
        report(&judgement);
    }

    let has_estimated_sizes = judgement.sizes.as_ref().is_some_and(|sizes| sizes.as_good.exact().is_none());
    if has_estimated_sizes {
        let cutoff = &mut ranking.cutoff_after(time_limit);
        if let Ok(sizes) = Sizer::new(ranking, cutoff).with_allowance(u64::MAX).standing(solution) {
            judgement.sizes = Some(sizes);
            report(&judgement);
        }
    }
}

/// The exact rank of `solution`, unless it cannot be counted within `time_limit`.
fn count_rank(ranking: &Ranking, solution: &Arrangement, time_limit: Duration) -> Option<BigInt> {
    let earlier = ranking.index_of(solution, &mut ranking.cutoff_after(time_limit)).ok()?;
    Some(earlier + 1)
}

/// Fills in the sizes, and the rank if it is missing. Both may be estimates, and either stays `None` if it fails.
fn add_estimates(judgement: &mut Judgement, ranking: &Ranking, solution: &Arrangement) {
    let cutoff = &mut ranking.cutoff_after(ESTIMATE_TIME);
    let mut sizer = Sizer::new(ranking, cutoff);
    judgement.sizes = sizer.standing(solution).ok();
    if judgement.rank.is_some() {
        return;
    }
    // The number of earlier solutions serves as the rank. It is too small by 1, which is negligible at such ranks.
    let mut earlier = judgement.sizes.as_ref().and_then(|sizes| sizes.earlier);
    if earlier.is_none() {
        earlier = sizer.earlier(solution).unwrap_or(None);
    }
    judgement.rank = earlier.map(Size::Estimated);
}

fn is_far_from_ends(sizes: &Sizes) -> bool {
    let is_far_from_best = share(&sizes.as_good, &sizes.all).ln > NEAR_AN_END.ln();
    // For a small x, ln(1 − x) is about −x.
    let is_far_from_worst = share(&sizes.better, &sizes.all).ln < -NEAR_AN_END;
    is_far_from_best && is_far_from_worst
}
