//! The card of the selected row: how good it is, its neighbours in the order, and the slack of each constraint.

use super::share;
use crate::{
    app::{
        App,
        dom::{el, make},
        state::run::Run,
        worker::client::Lane,
    },
    survey::{
        sample::Estimate,
        standing::{Figure, Standing},
    },
    text::format::{count, grouped, rough},
};

/// The most elements of a row that are written out. "Copy row" has them all.
const SHOWN: usize = 200;

pub(crate) fn wire() {
    el("unselect").on("click", |app, _| {
        if app.state.row.take().is_none() {
            app.go_to(String::new());
        }
        let _ = el("rows").0.focus();
    });
    el("copy-row").on("click", |app, _| {
        let Some(run) = app.run() else { return };
        let row = app.selected().map(|row| (run.rank(row), (run.gap(row), run.levels(row))));
        if let Some((rank, (gap, levels))) = row.or(run.best.clone().map(|best| (None, best))) {
            let rank = rank.map(|rank| rank.to_string()).unwrap_or_default();
            share::copy(
                &format!("{rank}\t{}\t{}", run.value(&gap), run.elements(&levels).join("\t")),
                "The row is copied.",
            );
        }
    });
}

pub(crate) fn draw(app: &mut App) {
    let run = app.stored.run.as_ref();
    let unproven = run.filter(|run| run.optimum.is_none() && run.conflict.is_none()).and_then(|run| run.best.as_ref());
    let (title, facts) = match (run, app.selected(), unproven) {
        (Some(run), Some(row), _) => {
            let title = run.rank(row).map_or("This row".into(), |rank| format!("Rank {}", count(&rank)));
            (title, facts(app, run, row))
        }
        (Some(run), None, Some((gap, levels))) => (
            "Best so far, not proven".into(),
            vec![("L".into(), run.value(gap)), ("x".into(), run.spelt(levels, SHOWN))],
        ),
        _ => Default::default(),
    };
    el("card").show(!facts.is_empty());
    el("unselect").show(app.selected().is_some());
    el("card-title").text(&title);
    el("facts").refill(
        &facts.iter().flat_map(|(name, fact)| [make("dt", "", name), make("dd", "", fact)]).collect::<Vec<_>>(),
    );
}

fn facts(app: &App, run: &Run, row: usize) -> Vec<(String, String)> {
    let gap = run.gap(row);
    let mut facts = vec![("L".into(), format!("{} (gap to the best: {})", run.value(&gap), run.behind_best(&gap)))];
    let at_destination = run.destination.as_ref().is_some_and(|destination| destination.index == row);
    if at_destination {
        facts.extend(run.standing.iter().flat_map(|standing| judged(standing, run.is_filtered())));
        facts.extend(app.workers.is_busy(Lane::Standing).then(|| ("Standing".into(), "counting exactly…".into())));
    }
    facts.push(("x".into(), run.spelt(&run.levels(row), SHOWN)));
    facts.extend(
        app.stored.slacks.iter().map(|(line, formula, slack)| (format!("Line {line}"), format!("{formula}: {slack}"))),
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
    if let Figure::Estimated(rank, draws) = &standing.rank {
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
            Figure::Exact((_, rows)) if rows == "0" => "none".into(),
            Figure::Exact((share, rows)) => {
                format!("{} {all}, or about {}", count(&rows.parse().unwrap_or_default()), percent(*share))
                    .replace("about nearly", "nearly")
            }
            Figure::Estimated(share, _) if share.low.is_infinite() => {
                format!("estimate: below {} of {all}", percent(share.high))
            }
            Figure::Estimated(share, _) => format!("{} of {all}", estimated(share, &percent).replace("nearly ", "")),
        };
        ("Better".into(), share)
    }));
    facts
}
