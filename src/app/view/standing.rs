//! How good a row is, in words. Each figure says whether it is exact or an estimate.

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

/// Each fact with its name. `filtered` says that only feasible rows count.
pub(super) fn judged(Judgement { rank, sizes }: &Judgement, filtered: bool) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    if let Some(Size::Estimated(rank)) = rank {
        let last = sizes.as_ref().and_then(|sizes| sizes.all.exact()).map_or(f64::INFINITY, crate::number::ln);
        facts.push(("Rank", estimated(*rank, last)));
    }
    let Some(Sizes { all, better, as_good, as_extreme, .. }) = sizes else { return facts };
    let kind = if filtered { "feasible permutation" } else { "permutation" };
    let rows = |part: &Size| {
        let percent = percent(share(part, all).ln / LN_10);
        match (part, all) {
            (Size::Exact(rows), _) if rows.is_zero() => "exact: none".into(),
            (Size::Exact(rows), Size::Exact(all)) if rows == all => format!("exact: all {}", counted(rows, kind)),
            (Size::Exact(rows), Size::Exact(_)) => format!("exact: {}, or {percent}", counted(rows, kind)),
            (Size::Exact(rows), _) => format!("exact: {}, and by an estimate {percent}", counted(rows, kind)),
            (Size::Estimated(rows), _) => format!("estimate: about {} {kind}s, or {percent}", rough(rows.ln / LN_10)),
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
    facts.extend([("Better", rows(better)), ("As good or better", rows(as_good)), ("p, one-sided", p_value(as_good))]);
    facts.extend(as_extreme.as_ref().map(|as_extreme| ("p, two-sided", p_value(as_extreme))));
    facts
}

fn counted(rows: &BigInt, kind: &str) -> String {
    format!("{} {kind}{}", count(rows), if *rows == 1.into() { "" } else { "s" })
}

fn percent(log: f64) -> String {
    match rough(log + 2.0) {
        all if all == "100" => "nearly 100%".into(),
        share => format!("about {share}%"),
    }
}

/// A figure whose logarithm is at `most` so much, with its margin.
fn estimated(Estimate { ln, margin }: Estimate, most: f64) -> String {
    let [low, likely, high] = [ln - margin, ln, ln + margin].map(|ln| rough(ln.min(most) / LN_10));
    format!("estimate: about {likely}, with a 95% margin of {low} to {high}")
}
