//! How good one row is: its rank, and the rows that are better, as good and as extreme.

use crate::{
    Ranking,
    order::model::space::Arrangement,
    shares::size::{Size, Sizer, Sizes, share},
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The time that an exact rank gets at first, and the time for the sizes.
const MOMENT: Duration = Duration::from_millis(400);
const SIZING: Duration = Duration::from_secs(15);
/// Within this share of an end of the order a longer count may well succeed, so it is tried behind the estimates.
const NEAR_AN_END: f64 = 1e-4;

/// Each part is absent while it is not known.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Judgement {
    pub rank: Option<Size>,
    pub sizes: Option<Sizes>,
}

/// Judges `row`, whose `rank` may be known already, and calls `report` each time that more is known.
pub(crate) fn judge(ranking: &Ranking, row: &Arrangement, rank: Option<BigInt>, report: impl Fn(&Judgement)) {
    let count_rank = |limit| Some(ranking.index_of(row, &mut ranking.cutoff_after(limit)).ok()? + 1);
    let rank = rank.or_else(|| count_rank(MOMENT)).map(Size::Exact);
    let mut known = Judgement { rank, sizes: None };
    report(&known);

    let cutoff = &mut ranking.cutoff_after(SIZING);
    let mut sizer = Sizer::new(ranking, cutoff);
    known.sizes = sizer.standing(row).ok();
    known.rank = known.rank.or_else(|| {
        let earlier = known.sizes.as_ref().and_then(|sizes| sizes.earlier);
        earlier.or_else(|| sizer.earlier(row).ok()?).map(Size::Estimated)
    });
    report(&known);

    let in_the_bulk = |sizes: &Sizes| {
        share(&sizes.as_good, &sizes.all).ln > NEAR_AN_END.ln() && share(&sizes.better, &sizes.all).ln < -NEAR_AN_END
    };
    let patience = if known.sizes.as_ref().is_some_and(in_the_bulk) { 3 * MOMENT } else { Ranking::DEFAULT_TIME_LIMIT };
    if known.rank.as_ref().and_then(Size::exact).is_none() {
        let Some(rank) = count_rank(patience) else { return };
        known.rank = Some(Size::Exact(rank));
        report(&known);
    }
    if known.sizes.as_ref().is_some_and(|sizes| sizes.as_good.exact().is_none()) {
        let cutoff = &mut ranking.cutoff_after(patience);
        if let Ok(sizes) = (Sizer { allowance: u64::MAX, ..Sizer::new(ranking, cutoff) }).standing(row) {
            report(&Judgement { sizes: Some(sizes), ..known });
        }
    }
}
