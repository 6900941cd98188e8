//! How good one row is: its rank, and the share of all rows with a better value.

use super::sample::{Estimate, Sample};
use crate::{Ranking, number::log10, order::model::space::Arrangement};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use std::{cell::LazyCell, time::Duration};

/// The time that each exact count is given before an estimate is shown.
const MOMENT: Duration = Duration::from_secs(1);
/// With fewer draws than this on one side of a row, an estimate says little.
const FEW: usize = 10;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Figure<T> {
    Exact(T),
    Estimated { estimate: Estimate, draws: usize },
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Standing {
    pub rank: Figure<BigInt>,
    /// Absent if no draw of the sample was feasible.
    pub better: Option<Figure<Better>>,
}

/// The rows with a better value.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Better {
    pub rows: BigInt,
    pub log10_share: f64,
}

/// The standing of `row`, whose `rank` may be known already.
///
/// A sample sees almost nothing of the ends of the order. There the estimate goes to `meanwhile`, and counting goes on.
pub(crate) fn standing(
    ranking: &Ranking,
    row: &Arrangement,
    rank: Option<BigInt>,
    meanwhile: impl FnOnce(Standing),
) -> Standing {
    let sample = LazyCell::new(|| Sample::new(ranking));
    let earlier = || sample.rows.partition_point(|other| other < row);
    let estimated_share = || {
        let (better, draws) = (sample.rows.partition_point(|other| other.gap < row.gap), sample.rows.len());
        (draws > 0).then(|| Figure::Estimated { estimate: Estimate::share(better, draws), draws })
    };
    let write = |counts: &Counts| Standing {
        rank: match &counts.rank {
            Some(rank) => Figure::Exact(rank.clone()),
            None => Figure::Estimated { estimate: sample.rank(earlier()), draws: sample.draws },
        },
        better: counts.better.clone().map(Figure::Exact).or_else(estimated_share),
    };

    let mut counts = Counts { rank, better: None };
    counts.fill(ranking, row, MOMENT);
    if (counts.rank.is_none() || counts.better.is_none()) && earlier().min(sample.rows.len() - earlier()) < FEW {
        meanwhile(write(&counts));
        counts.fill(ranking, row, Ranking::DEFAULT_TIME_LIMIT);
    }
    write(&counts)
}

/// What is known exactly of a [`Standing`].
struct Counts {
    rank: Option<BigInt>,
    better: Option<Better>,
}

impl Counts {
    /// Tries each figure that is missing, for neither is always the easier one.
    fn fill(&mut self, ranking: &Ranking, row: &Arrangement, limit: Duration) {
        let ranking = ranking.clone().time_limit(limit);
        let count_up_to = |gap| ranking.count_gaps(BigInt::ZERO, gap, &mut ranking.cutoff()).ok();
        self.rank = self.rank.take().or_else(|| Some(ranking.index_of(row, &mut ranking.cutoff()).ok()? + 1));
        self.better = self.better.take().or_else(|| {
            let better = count_up_to(&row.gap - 1)?;
            let total = if better == BigInt::ZERO { 1.into() } else { count_up_to(ranking.model.space.span.clone())? };
            Some(Better { log10_share: log10(&better) - log10(&total), rows: better })
        });
    }
}
