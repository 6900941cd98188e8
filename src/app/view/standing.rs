//! Writes the facts in the card that say how good a solution is: its rank, how many solutions are better, and its
//! p-values.
//!
//! A worker supplies them as a [`Judgement`]. Each figure says whether it is exact or an estimate.

use crate::{
    app::text::format::{count, rough},
    shares::{
        size::{Size, Sizes, share},
        tally::Estimate,
    },
    survey::standing::Judgement,
};
use num_bigint::BigInt;
use num_traits::Zero;
use std::f64::consts::LN_10;

/// The most bits of a fraction's denominator that is written out.
const SHORT: u64 = 40;

/// Each fact with its name. `filtered` says that only feasible solutions count.
pub(super) fn judged(Judgement { rank, sizes }: &Judgement, filtered: bool) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    if let Some(Size::Estimated(rank)) = rank {
        let last = sizes.as_ref().and_then(|sizes| sizes.all.exact()).map_or(f64::INFINITY, crate::number::ln);
        facts.push(("Rank", estimated(*rank, last)));
    }
    let Some(Sizes { all, better, as_good, as_extreme, .. }) = sizes else { return facts };
    let kind = if filtered { "feasible permutation" } else { "permutation" };
    let amount = |part: &Size| {
        let percent = percent(share(part, all).ln / LN_10);
        match (part, all) {
            (Size::Exact(solutions), _) if solutions.is_zero() => "exact: none".into(),
            (Size::Exact(solutions), Size::Exact(all)) if solutions == all => {
                format!("exact: all {}", counted(solutions, kind))
            }
            (Size::Exact(solutions), Size::Exact(_)) => format!("exact: {}, or {percent}", counted(solutions, kind)),
            (Size::Exact(solutions), _) => format!("exact: {}, and by an estimate {percent}", counted(solutions, kind)),
            (Size::Estimated(solutions), _) => {
                format!("estimate: about {} {kind}s, or {percent}", rough(solutions.ln / LN_10))
            }
        }
    };
    let p_value = |part: &Size| {
        let share = share(part, all);
        match part.exact().zip(all.exact()) {
            Some((part, all)) if part == all => "exact: 1".into(),
            Some((part, all)) if all.bits() <= SHORT => format!("exact: {part}/{all} ≈ {}", rough(share.ln / LN_10)),
            Some(_) => format!("exact, rounded to {}", rough(share.ln / LN_10)),
            None => estimated(share, 0.0),
        }
    };
    facts.extend([
        ("Better", amount(better)),
        ("As good or better", amount(as_good)),
        ("p, one-sided", p_value(as_good)),
    ]);
    facts.extend(as_extreme.as_ref().map(|as_extreme| ("p, two-sided", p_value(as_extreme))));
    facts
}

fn counted(solutions: &BigInt, kind: &str) -> String {
    format!("{} {kind}{}", count(solutions), if *solutions == 1.into() { "" } else { "s" })
}

fn percent(log: f64) -> String {
    match rough(log + 2.0) {
        all if all == "100" => "nearly 100%".into(),
        share => format!("about {share}%"),
    }
}

/// An estimate with its margin. All three figures are capped at the number whose natural logarithm is `most`.
fn estimated(Estimate { ln, margin }: Estimate, most: f64) -> String {
    let [low, likely, high] = [ln - margin, ln, ln + margin].map(|ln| rough(ln.min(most) / LN_10));
    format!("estimate: about {likely}, with a 95% margin of {low} to {high}")
}
