//! Writes the sentences that sum up the ranking: how many solutions are listed, what is known of the best one, or why
//! there is none. It also shows the progress bar and the button "Stop" while a worker is searching.

use super::events::on;
use crate::app::{
    dom::el,
    state::{Results, Workers, run::Run},
    text::{
        format::{count, counted, grouped},
        wording::Kind,
    },
    worker::protocol::Description,
};
use num_bigint::BigInt;

/// The most rules of a conflict that are named.
const MOST_NAMED: usize = 4;

pub(super) fn wire() {
    on("stop", "click", |store, _| store.stop());
}

/// `saving` is the fraction of a file that has been written.
pub(super) fn draw(results: &Results, workers: &Workers, saving: Option<f64>) {
    let is_busy = workers.listing.is_busy();
    let text = match (results.run(), results.fault()) {
        (None, Some(_)) => "Nothing is ranked until the error is fixed.".into(),
        (None, None) if results.stopped => "Stopped before anything was found.".into(),
        (None, None) if results.is_fault_held() => "Waiting for the rest of the line…".into(),
        (None, None) => "Working…".into(),
        (Some(run), _) => describe(run, results, is_busy && run.milliseconds.is_none()),
    };
    el("summary").text(&text).attribute("aria-busy", &is_busy.to_string());
    el("summary").class("verdict", results.run().is_some_and(|run| run.conflict.is_some()));

    let counting_rows = results.run().filter(|run| is_busy && run.len > 1 && !run.description.ends_at_value);
    match saving.or(counting_rows.map(|run| run.len as f64 / run.description.wanted as f64)) {
        Some(done) => {
            el("progress").set("value", done.min(1.0));
        }
        None => {
            let _ = el("progress").0.remove_attribute("value");
        }
    }
    el("working").show(saving.is_some() || workers.are_searching());
    el("empty")
        .say(results.run().filter(|run| run.len == 0 && !is_busy).and_then(|run| why_empty(run, results.stopped)));
}

fn why_empty(run: &Run, is_stopped: bool) -> Option<&'static str> {
    if run.description.shortage.is_some() {
        Some("There is nothing to list. Allow more pairings, or raise a capacity.")
    } else if run.conflict.is_some() {
        Some("There is nothing to list. Loosen or remove a rule.")
    } else if run.none_within {
        Some("There is nothing to list. Widen “How many”.")
    } else {
        is_stopped
            .then_some("Nothing is listed, because the search was stopped before it had proven the best solution.")
    }
}

fn describe(run: &Run, results: &Results, is_busy: bool) -> String {
    let mut sentences: Vec<String> = results.stopped.then(|| "Stopped.".into()).into_iter().collect();
    sentences.extend(verdict(run, is_busy));
    sentences.extend(run.destination.as_ref().map(|destination| destination.note.clone()));
    if run.len > 0 {
        sentences.push(listed(run, is_busy));
        sentences.extend(unordered(run));
        sentences.extend(in_all(run, results.feasible.as_ref()));
        let Description { wanted, ends_at_value, arrangements, .. } = &run.description;
        if *ends_at_value && run.len >= run.destination_row() + wanted && *arrangements != Some((*wanted).into()) {
            sentences.push("The page holds no more, though there may be more up to that value.".into());
        }
    } else if let Some(first) = run.first.as_ref().filter(|_| run.none_within) {
        let best = run.readable(&first.gap);
        sentences.push(format!(
            "No solution is as good as “How many” asks. The best has {} = {best}.",
            run.description.measure
        ));
    } else if is_busy && (run.bound.is_none() || run.description.flat) && run.conflict.is_none() {
        sentences.push("Searching…".into());
    }
    sentences.join(" ")
}

/// How many solutions are listed, and their first and last values.
fn listed(run: &Run, is_busy: bool) -> String {
    let measure = &run.description.measure;
    let first = run.readable_at(0).0;
    let last = run.readable_at(run.len - 1).0;
    let range = if run.description.flat {
        String::new()
    } else if run.gap(0) == run.gap(run.len - 1) {
        format!(", {measure} {}{first}", if first.starts_with('≈') { "" } else { "= " })
    } else {
        format!(", {measure} from {first} to {last}")
    };
    let noun = if run.with_infeasible { "permutation" } else { "solution" };
    format!("{}{}{range}.", counted(run.len, noun), if is_busy { " so far" } else { "" })
}

fn unordered(run: &Run) -> Option<String> {
    match run.unordered {
        0 => None,
        all if all == run.len => Some("They tie, and are not yet in order.".into()),
        last => Some(format!("The last {} tie, and are not yet in order.", grouped(last))),
    }
}

/// How many solutions there are, where that is known and says something new.
fn in_all(run: &Run, feasible: Option<&BigInt>) -> Option<String> {
    let all = run.description.arrangements.as_ref();
    if !run.description.constrained {
        return all.filter(|&all| *all != run.len.into()).map(|all| format!("There are {} in all.", count(all)));
    }
    let feasible = feasible?;
    let verb = if *feasible == 1.into() { "is" } else { "are" };
    let of_all = all.map(|all| format!(" of {}", count(all))).unwrap_or_default();
    Some(format!(
        "In all, {}{of_all} {verb} {}.",
        count(feasible),
        if run.description.is_from_table { "allowed" } else { "feasible" }
    ))
}

/// What is known of the best feasible solution.
fn verdict(run: &Run, is_busy: bool) -> Option<String> {
    let rules = if run.description.is_from_table { "rules" } else { "constraints" };
    if let Some(lines) = &run.conflict {
        let names: Vec<String> =
            lines.iter().take(MOST_NAMED + 1).map(|&line| format!("“{}”", run.rules_on(line))).collect();
        let blame = match &names[..] {
            [only] => format!(" {only} cannot hold."),
            [others @ .., last] if names.len() <= MOST_NAMED => format!(" {} and {last} conflict.", others.join(", ")),
            _ => String::new(),
        };
        return Some(match &run.description.shortage {
            Some(shortage) => format!("There is no assignment. {shortage}{blame}"),
            None => format!("No solution meets all the {rules}.{blame}"),
        });
    }
    if run.description.flat {
        return None;
    }
    if let Some(optimum) = &run.optimum {
        // The card gives the best choice, and the best with no rules at all is of little interest beside it.
        if matches!(run.wording().kind, Kind::Choice | Kind::Assignment) && !run.with_infeasible {
            return None;
        }
        let rank = run.optimal_row().and_then(|row| run.rank(row)).map(|rank| format!(", at rank {}", grouped(rank)));
        let best = run.readable(&optimum.gap);
        let free = run.readable(&BigInt::ZERO);
        let without = if optimum.gap == BigInt::ZERO { "the same".into() } else { free };
        return Some(format!(
            "The optimum is {best}{}. Without the {rules}, it would be {without}.",
            rank.unwrap_or_default()
        ));
    }
    let bound = run.readable(run.bound.as_ref().filter(|_| run.description.constrained)?);
    if run.is_breaking_tie() {
        let tie = if run.len == 0 { " The solutions that tie for it are not yet in order." } else { "" };
        return Some(format!("The optimum is {bound}, and that is proven.{tie}"));
    }
    let best = run.incumbent.as_ref().map(|best| run.readable(&best.gap));
    Some(match (is_busy, best) {
        (true, Some(best)) => format!("Searching. The best so far is {best}, and none can be better than {bound}."),
        (true, None) => format!("Searching. There is no solution yet, and none can be better than {bound}."),
        (false, Some(best)) => {
            format!("The best that was found is {best}, and may not be the optimum. None is better than {bound}.")
        }
        (false, None) => format!("No solution was found, though there may be one. None is better than {bound}."),
    })
}
