//! How good one row is: its rank, and the share of all rows with a better value.

use super::sample::{Estimate, Sample};
use crate::{
    Ranking, Result,
    order::{space::Found, watch::Watch},
    text::format::log10,
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use std::{cell::LazyCell, time::Duration};

/// The time that each exact count is given.
const MOMENT: Duration = Duration::from_millis(1200);

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Figure<T> {
    Exact(T),
    /// With the number of draws that it rests on.
    Estimated(Estimate, usize),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Standing {
    pub rank: Figure<String>,
    /// As a logarithm, with the number of those rows. Absent if no draw of the sample was feasible.
    pub better: Option<Figure<(f64, String)>>,
}

/// The standing of `row`, whose `rank` may be known already.
pub(crate) fn standing(ranking: &Ranking, row: &Found, rank: Option<BigInt>) -> Standing {
    let ranking = ranking.clone().time_limit(MOMENT);
    let sample = LazyCell::new(|| Sample::new(&ranking));
    let rank = rank.map_or_else(|| ranking.index_of(row, &mut Watch::new(MOMENT)).map(|index| index + 1), Ok);
    let exact_share = || -> Result<_> {
        let better = ranking.count_gaps(BigInt::ZERO, &row.gap - 1)?;
        let total = match better == BigInt::ZERO {
            true => 1.into(),
            false => ranking.count_gaps(BigInt::ZERO, ranking.chart.space.span.clone())?,
        };
        Ok(Figure::Exact((log10(&better) - log10(&total), better.to_string())))
    };
    let estimated_share = || {
        let (better, draws) = (sample.rows.partition_point(|other| other.gap < row.gap), sample.rows.len());
        (draws > 0).then(|| Figure::Estimated(Estimate::share(better, draws), draws))
    };
    Standing {
        better: rank.as_ref().ok().and_then(|_| exact_share().ok()).or_else(estimated_share),
        rank: match rank {
            Ok(rank) => Figure::Exact(rank.to_string()),
            Err(_) => Figure::Estimated(sample.rank(sample.rows.partition_point(|other| other < row)), sample.draws),
        },
    }
}
