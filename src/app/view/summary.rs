//! The summary of the listing, its progress, and Stop.

use super::events::on;
use crate::app::{
    dom::el,
    state::{Results, Workers, run::Run},
    text::format::{count, counted, grouped},
    worker::protocol::{Description, Entry},
};
use num_bigint::BigInt;

pub(super) fn wire() {
    on("stop", "click", |store, _| store.stop());
}

/// `saving` is the share of a file that has been written.
pub(super) fn draw(results: &Results, workers: &Workers, saving: Option<f64>) {
    let busy = workers.listing.is_busy();
    let text = match (results.run(), results.fault()) {
        (None, Some(_)) => "Nothing is ranked until the error is mended.".into(),
        (None, None) if results.stopped => "Stopped before the problem was read.".into(),
        (None, None) => "Working…".into(),
        (Some(run), _) => describe(run, busy && run.milliseconds.is_none(), results.stopped) + &in_all(run, results),
    };
    el("summary").text(&text).attribute("aria-busy", &busy.to_string());
    let found = results
        .run()
        .filter(|run| busy && run.len > 1 && !run.description.ends_at_value)
        .map(|run| run.len as f64 / run.description.wanted as f64);
    match saving.or(found) {
        Some(share) => drop(el("progress").set("value", share.min(1.0))),
        None => drop(el("progress").0.remove_attribute("value")),
    }
    let empty = results.run().filter(|run| run.len == 0 && !busy).map(|run| match run.conflict {
        Some(_) => "There are no rows to list. Loosen or remove a constraint.",
        None if run.none_within => "There are no rows to list. Widen “How many”.",
        None if results.stopped => {
            "No rows are listed, since the search was stopped before it had proven the best one."
        }
        None => "",
    });
    el("empty").text(empty.unwrap_or_default()).show(empty.is_some_and(|text| !text.is_empty()));
    let working = saving.is_some() || workers.are_searching();
    el("progress").show(working);
    el("stop").set("disabled", !working);
}

fn describe(run: &Run, busy: bool, stopped: bool) -> String {
    let mut sentences: Vec<String> = stopped.then(|| "Stopped.".into()).into_iter().collect();
    sentences.extend(verdict(run, busy).map(|verdict| verdict + "\n"));
    sentences.extend(run.destination.as_ref().map(|destination| destination.note.clone()));
    if run.len > 0 {
        let (first, last) = (run.readable(&run.gap(0)), run.readable(&run.gap(run.len - 1)));
        let range = match () {
            () if run.description.flat => String::new(),
            () if first == last => format!(", L = {first}"),
            () => format!(", L from {first} to {last}"),
        };
        let time = match run.milliseconds {
            Some(milliseconds @ ..1000.0) => format!(", in {} ms", milliseconds.max(1.0)),
            Some(milliseconds) => format!(", in {:.1} s", milliseconds / 1000.0),
            None => String::new(),
        };
        let rows = counted(run.len, if run.is_filtered() { "feasible row" } else { "row" });
        sentences.push(format!("{rows}{}{range}{time}.", if busy { " so far" } else { "" }));
        let Description { wanted, ends_at_value, arrangements, .. } = &run.description;
        if *ends_at_value && run.len >= run.destination_row() + wanted && *arrangements != Some((*wanted).into()) {
            sentences.push("The page holds no more, though there may be more up to that value.".into());
        }
    } else if let Some(first) = run.first.as_ref().filter(|_| run.none_within) {
        sentences.push(format!("No row is as good as “How many” asks: the best has L = {}.", run.value(&first.gap)));
    } else if busy && (run.bound.is_none() || run.description.flat) && run.conflict.is_none() {
        sentences.push("Searching…".into());
    }
    sentences.join(" ").replace("\n ", "\n").trim_end().into()
}

/// How many rows are feasible, where that is known.
fn in_all(run: &Run, results: &Results) -> String {
    let Some(feasible) = &results.feasible else { return String::new() };
    let verb = if *feasible == 1.into() { "is" } else { "are" };
    let all = run.description.arrangements.as_ref().map(|all| format!(" of {}", count(all))).unwrap_or_default();
    format!(" In all, {}{all} {verb} feasible.", count(feasible))
}

/// What is known of the best feasible row.
fn verdict(run: &Run, busy: bool) -> Option<String> {
    if let Some(lines) = &run.conflict {
        let names: Vec<_> = lines.iter().map(grouped).collect();
        let blame = match &names[..] {
            [line] => format!(" Line {line} cannot hold."),
            [others @ .., last] if names.len() <= 12 => format!(" Lines {} and {last} conflict.", others.join(", ")),
            _ => String::new(),
        };
        return Some(format!("Infeasible: no permutation satisfies the constraints.{blame}"));
    }
    if run.description.flat {
        return None;
    }
    if let Some(Entry { gap, .. }) = &run.optimum {
        let (value, free) = (run.readable(gap), run.readable(&BigInt::ZERO));
        let rank = run.optimal_row().and_then(|row| run.rank(row)).map(|rank| format!(", at rank {}", grouped(rank)));
        let cost = if value == free { "nothing".into() } else { run.distance(gap, &BigInt::ZERO) };
        let rank = rank.unwrap_or_default();
        return Some(format!(
            "The optimum is {value}{rank}; the constraints cost {cost} against the free optimum, {free}."
        ));
    }
    let bound = run.value(run.bound.as_ref().filter(|_| run.description.constrained)?);
    let best = run.incumbent.as_ref().map(|best| run.value(&best.gap));
    Some(match (busy, best) {
        (true, Some(best)) => format!("Searching: proven bound {bound}, best so far {best}."),
        (true, None) => format!("Searching: proven bound {bound}, no feasible row yet."),
        (false, Some(best)) => {
            format!("No row is better than {bound}. The best that was found has {best}, and may not be the optimum.")
        }
        (false, None) => format!("No row is better than {bound}. No feasible row was found, though there may be one."),
    })
}
