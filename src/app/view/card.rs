//! The card of the selected row, or else of the best: the answer in words, L worked out, and each constraint's two sides.

use super::{events::on, output::copy, standing::judged, words::exchange};
use crate::app::{
    dom::{El, el, make},
    files::export::clipboard_cell,
    state::run::Run,
    text::{format::count, wording::Kind},
    worker::protocol::{Entry, Slack},
};

/// The most parts of a row that are written out, and the most terms of L. "Copy row" has them all.
const SHOWN: usize = 200;
const TERMS: usize = 12;

pub(super) fn wire() {
    on("unselect", "click", |store, _| {
        if store.state.row.take().is_none() {
            store.go_to(String::new(), None);
        }
        el("rows").focus();
    });
    on("copy-row", "click", |store, _| {
        let Some(run) = store.results.run() else { return };
        let Some(Entry { gap, levels }) = run.featured(store.selected()) else { return };
        let rank = store.selected().or(run.best_row()).and_then(|row| run.rank(row)).map(|rank| rank.to_string());
        let mut cells = vec![rank.unwrap_or_default(), run.value(&gap), run.wording().x(&levels).join("\t")];
        cells.extend(
            (run.wording().kind != Kind::Vector).then(|| clipboard_cell(&run.wording().say(&levels, usize::MAX))),
        );
        copy(&cells.join("\t"), "The row is copied.");
    });
}

/// `counting` says that the standing of the destination is still being worked out.
pub(super) fn draw(run: Option<&Run>, selected: Option<usize>, slacks: &[Slack], counting: bool) {
    let featured = run.and_then(|run| Some((run, run.featured(selected)?)));
    el("card").show(featured.is_some());
    let Some((run, entry)) = featured else { return };
    let title = match selected {
        Some(row) => run.rank(row).map_or("This row".into(), |rank| format!("Rank {}", count(&rank))),
        None if run.description.flat && (run.optimum.is_some() || !run.description.constrained) => {
            "The first answer".into()
        }
        None if !run.description.constrained => "The best".into(),
        None if run.optimum.is_some() => "The best feasible".into(),
        None => "Best so far, not proven".into(),
    };
    el("card-title").text(&title);
    el("unselect").show(selected.is_some());
    let (wording, lead) = (run.wording(), if run.wording().kind == Kind::Vector { "x = " } else { "" });
    let answer = format!("{lead}{}", wording.say(&entry.levels, SHOWN));
    // A line breaks between the parts, and within one only if that is longer than the line.
    el("answer").refill(&answer.split_inclusive(", ").map(|part| make("span", "", part)).collect::<Vec<_>>());

    let mut facts = Vec::new();
    let mut add = |name: &str, class: &str, parts: &[El]| {
        facts.extend([make("dt", class, name), make("dd", class, "").fill(parts).clone()])
    };
    let plain = |text: &str| [make("span", "", text)];
    if let Some(best) = run
        .first
        .as_ref()
        .filter(|best| wording.kind == Kind::Choice && selected.is_some() && best.levels != entry.levels)
    {
        add("Against row 1", "", &exchange(wording, &entry.levels, &best.levels));
    }
    let behind = selected.map(|_| format!(" (gap to the best: {})", run.behind_best(&entry.gap)));
    if !run.description.flat {
        add(
            "L",
            "",
            &plain(&format!("{}{}{}", terms(run, &entry), run.readable(&entry.gap), behind.unwrap_or_default())),
        );
    }
    let at_destination =
        selected.filter(|&row| run.destination.as_ref().is_some_and(|destination| destination.index == row));
    if at_destination.is_some() {
        run.standing
            .iter()
            .flat_map(|standing| judged(standing, run.is_filtered()))
            .for_each(|(name, fact)| add(name, "", &plain(&fact)));
        counting.then(|| add("Standing", "", &plain("counting…")));
    }
    for Slack { text, verdict, holds } in slacks {
        add(text, if *holds { "holds" } else { "fails" }, &plain(verdict));
    }
    if let Some(left) = wording.left_over(&entry.levels, SHOWN / 5) {
        add("Left over", "", &plain(&left));
    }
    if wording.kind != Kind::Vector {
        add("x", "", &plain(&run.spelt(&entry.levels, SHOWN)));
    }
    for (name, other) in
        at_destination.into_iter().flat_map(|row| [("Previous", row.wrapping_sub(1)), ("Next", row + 1)])
    {
        if other < run.len {
            add(
                name,
                "",
                &plain(&format!("{} (L = {})", wording.say(&run.levels(other), 40), run.value(&run.gap(other)))),
            );
        }
    }
    el("facts").refill(&facts);
}

/// The terms of L at a row, and an equals sign.
fn terms(run: &Run, entry: &Entry) -> String {
    let (coefficients, x) = (&run.description.coefficients, run.wording().x(&entry.levels));
    let choice = run.wording().kind == Kind::Choice;
    let bracketed = |number: &str| if number.contains(['-', '/']) { format!("({number})") } else { number.into() };
    let term = |at: usize| {
        if choice {
            bracketed(&coefficients[at])
        } else {
            format!("{}×{}", bracketed(&coefficients[at]), bracketed(x[at]))
        }
    };
    let positions = run.wording().positions(&entry.levels);
    let terms: Vec<_> = match positions[..] {
        [] => return String::new(),
        [_] if choice => return String::new(),
        [first, second, third, .., last] if positions.len() > TERMS => {
            vec![term(first), term(second), term(third), "…".into(), term(last)]
        }
        _ => positions.into_iter().map(term).collect(),
    };
    terms.join(" + ") + " = "
}
