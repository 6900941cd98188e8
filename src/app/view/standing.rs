//! How good a row is, in words.

use crate::{
    survey::{
        sample::Estimate,
        standing::{Better, Figure, Standing},
    },
    text::format::{count, grouped, rough},
};
use num_traits::Zero;

/// Each fact with its name. `filtered` says that only feasible rows count.
pub(super) fn judged(standing: &Standing, filtered: bool) -> Vec<(String, String)> {
    let percent = |log: f64| match rough(log + 2.0) {
        all if all == "100" && log < 0.0 => "nearly 100%".into(),
        share => share + "%",
    };
    let estimated = |estimate: &Estimate, write: &dyn Fn(f64) -> String| {
        let (low, high) = (write(estimate.low), write(estimate.high));
        format!("estimate: about {}, with a 95% margin of {low} to {high}", write(estimate.likely))
    };
    let all = if filtered { "feasible permutations" } else { "permutations" };
    let mut facts = Vec::new();
    if let Figure::Estimated { estimate: rank, draws } = &standing.rank {
        // With no draw before it, a sample only bounds a rank.
        let rank = if rank.low == 0.0 {
            format!("estimate: below {}, at 95% confidence", rough(rank.high))
        } else {
            estimated(rank, &rough)
        };
        facts.push(("Rank".into(), format!("{rank}, from {} seeded draws", grouped(draws))));
    }
    facts.extend(standing.better.as_ref().map(|better| {
        let share = match better {
            Figure::Exact(better) if better.rows.is_zero() => "none".into(),
            Figure::Exact(Better { rows, log10_share }) => {
                format!("{} {all}, or about {}", count(rows), percent(*log10_share)).replace("about nearly", "nearly")
            }
            Figure::Estimated { estimate: share, .. } if share.low.is_infinite() => {
                format!("estimate: below {} of {all}", percent(share.high))
            }
            Figure::Estimated { estimate: share, .. } => {
                format!("{} of {all}", estimated(share, &percent).replace("nearly ", ""))
            }
        };
        ("Better".into(), share)
    }));
    facts
}
