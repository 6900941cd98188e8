//! The card of the selected row: how good it is, its neighbours in the order, and the slack of each constraint.

use super::{events::on, output::copy};
use crate::{
    app::{
        dom::{el, make},
        state::run::Run,
        worker::protocol::{Entry, Slack},
    },
    survey::{
        sample::Estimate,
        standing::{Better, Figure, Standing},
    },
    text::format::{count, grouped, rough},
};
use num_traits::Zero;

/// The most elements of a row that are written out. "Copy row" has them all.
const SHOWN: usize = 200;

pub(super) fn wire() {
    on("unselect", "click", |store, _| {
        if store.state.row.take().is_none() {
            store.go_to(String::new(), None);
        }
        el("rows").focus();
    });
    on("copy-row", "click", |store, _| {
        let Some(run) = store.results.run() else { return };
        let row = store.selected().map(|row| (run.rank(row), Entry { gap: run.gap(row), levels: run.levels(row) }));
        if let Some((rank, Entry { gap, levels })) = row.or(run.incumbent.clone().map(|best| (None, best))) {
            let rank = rank.map(|rank| rank.to_string()).unwrap_or_default();
            copy(&format!("{rank}\t{}\t{}", run.value(&gap), run.elements(&levels).join("\t")), "The row is copied.");
        }
    });
}

/// `counting` says that the standing of the destination is still being worked out.
pub(super) fn draw(run: Option<&Run>, selected: Option<usize>, slacks: &[Slack], counting: bool) {
    let unproven =
        run.filter(|run| run.optimum.is_none() && run.conflict.is_none()).and_then(|run| run.incumbent.as_ref());
    let (title, facts) = match (run, selected, unproven) {
        (Some(run), Some(row), _) => {
            let title = run.rank(row).map_or("This row".into(), |rank| format!("Rank {}", count(&rank)));
            (title, facts(run, row, slacks, counting))
        }
        (Some(run), None, Some(Entry { gap, levels })) => (
            "Best so far, not proven".into(),
            vec![("L".into(), run.value(gap)), ("x".into(), run.spelt(levels, SHOWN))],
        ),
        _ => Default::default(),
    };
    el("card").show(!facts.is_empty());
    el("unselect").show(selected.is_some());
    el("card-title").text(&title);
    el("facts").refill(
        &facts.iter().flat_map(|(name, fact)| [make("dt", "", name), make("dd", "", fact)]).collect::<Vec<_>>(),
    );
}

fn facts(run: &Run, row: usize, slacks: &[Slack], counting: bool) -> Vec<(String, String)> {
    let gap = run.gap(row);
    let mut facts = vec![("L".into(), format!("{} (gap to the best: {})", run.value(&gap), run.behind_best(&gap)))];
    let at_destination = run.destination.as_ref().is_some_and(|destination| destination.index == row);
    if at_destination {
        facts.extend(run.standing.iter().flat_map(|standing| judged(standing, run.is_filtered())));
        facts.extend(counting.then(|| ("Standing".into(), "counting exactly…".into())));
    }
    facts.push(("x".into(), run.spelt(&run.levels(row), SHOWN)));
    facts.extend(
        slacks.iter().map(|Slack { line, formula, verdict }| (format!("Line {line}"), format!("{formula}: {verdict}"))),
    );
    for (name, other) in [("Previous", row.wrapping_sub(1)), ("Next", row + 1)] {
        if at_destination && other < run.len {
            facts.push((
                name.into(),
                format!("{} (L = {})", run.spelt(&run.levels(other), 40), run.value(&run.gap(other))),
            ));
        }
    }
    facts
}

fn judged(standing: &Standing, filtered: bool) -> Vec<(String, String)> {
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
