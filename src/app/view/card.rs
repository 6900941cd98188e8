//! The card that shows one solution in full: the selected one, or else the best.
//!
//! The answer comes first, in words or as a small table of the chosen rows. Below it are facts such as the value, the
//! distance from the best, and what is left over.

use super::{events::on, output::copy, standing::judged};
use crate::app::{
    dom::{El, el, make, window},
    files::export::clipboard_cell,
    state::{Results, run::Run},
    text::{
        format::{count, counted},
        wording::Kind,
    },
    worker::protocol::{ChosenColumn, ChosenRows, Entry},
};

/// The most parts of a solution that are written out. "Copy" has them all.
const SHOWN: usize = 200;
/// The most terms of L that are written out.
const TERMS: usize = 12;
/// The pixels under the card on a phone.
const CARD_MARGIN: f64 = 8.0;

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
        let rank = store.selected().or(run.best_row()).and_then(|row| run.rank(row));
        let mut cells = vec![rank.map(|rank| rank.to_string()).unwrap_or_default(), run.value(&gap)];
        let wording = run.wording();
        if wording.kind != Kind::Vector {
            cells.push(clipboard_cell(&wording.say(&levels, usize::MAX)));
        }
        if wording.kind == Kind::Vector || store.state.vector {
            cells.push(wording.x(&levels).join("\t"));
        }
        copy(&cells.join("\t"), "The solution is copied.".into());
    });
}

/// What the card shows besides the results.
pub(super) struct Options {
    pub selected: Option<usize>,
    /// Whether the reader has asked for x as numbers.
    pub vector: bool,
    /// Whether the standing of the destination is still being worked out.
    pub is_counting: bool,
}

/// On a phone, the card of a picked solution floats over the page. The page then scrolls back by the card's height, so
/// that nothing seems to move. Near the top it cannot scroll that far, and the rest of the card's place stays empty.
pub(super) fn float(is_picked: bool) {
    let card = el("card");
    let was_floating = card.0.class_list().contains("floating");
    // A link may pick a solution too, but then the card is in sight where it is.
    let is_floating = is_picked && (was_floating || el("views").has_focus());
    if is_floating != was_floating {
        let kept = if is_floating { card.height() + CARD_MARGIN - window().scroll_y().unwrap_or(0.0) } else { 0.0 };
        el("views").pixels("--kept", kept.max(0.0));
        card.class("floating", is_floating);
    }
}

pub(super) fn draw(results: &Results, options: &Options) {
    let featured = results.shown.as_ref().and_then(|run| Some((run, run.featured(options.selected)?)));
    el("card").show(featured.is_some());
    let Some((run, entry)) = featured else { return };
    let row = options.selected.or(run.best_row());
    let value = row.map_or_else(|| run.readable(&entry.gap), |row| run.readable_at(row).0);
    el("card-title").text(&title(run, options.selected));
    el("card-value").say((run.description.is_from_table && !run.description.flat).then_some(&value));
    el("unselect").show(options.selected.is_some());

    // The last table stays until the next has come, and fades if that takes more than a moment.
    let chosen = results.explanation.as_ref().and_then(|(_, explanation)| explanation.chosen.as_ref());
    let chosen = chosen.filter(|_| matches!(run.wording().kind, Kind::Choice | Kind::Assignment));
    el("chosen-box").show(chosen.is_some()).class("waiting", !results.is_explained && results.run().is_some());
    el("answer").show(chosen.is_none());
    match chosen {
        Some(chosen) => el("chosen-rows").refill(&table(chosen)),
        None => {
            let lead = if run.wording().kind == Kind::Vector { "x = " } else { "" };
            let answer = format!("{lead}{}", run.wording().say(&entry.levels, SHOWN));
            // A line breaks between the parts, and within one only if that is longer than the line.
            el("answer").refill(&answer.split_inclusive(", ").map(|part| make("span", "", part)).collect::<Vec<_>>());
        }
    }
    let facts = facts(run, &entry, &value, options);
    let pair = |(name, fact): &(&str, String)| [make("dt", "", name), make("dd", "", fact)];
    el("facts").refill(&facts.iter().flat_map(pair).collect::<Vec<_>>());
}

fn title(run: &Run, selected: Option<usize>) -> String {
    let is_proven = run.optimum.is_some() || !run.description.constrained;
    match selected {
        Some(row) => run.rank(row).map_or("This solution".into(), |rank| format!("Rank {}", count(&rank))),
        None if run.is_breaking_tie() && run.description.flat => "An answer".into(),
        None if run.is_breaking_tie() => "One of the best".into(),
        None if !is_proven => "Best so far, not proven".into(),
        None if run.description.flat => "The first answer".into(),
        None => "The best".into(),
    }
}

/// The head, the body and the foot of the table of chosen rows.
fn table(chosen: &ChosenRows) -> Vec<El> {
    // `line` is the index of the row within the body.
    let row = |tag: &str, line: Option<usize>, text: &dyn Fn(usize, &ChosenColumn) -> String| {
        let cell = |(index, column): (usize, &ChosenColumn)| {
            let text = text(index, column);
            let class = if index == chosen.names_column {
                "name"
            } else if column.is_numeric {
                "number"
            } else if index > chosen.names_column {
                "label"
            } else {
                ""
            };
            let cell = make(if text.is_empty() { "td" } else { tag }, class, &text);
            if line.is_some_and(|line| column.marked.contains(&line)) {
                cell.fill(&[make("mark", "", &text)]);
            }
            // A long label is cut short, to leave the room to the names.
            if class == "label" {
                cell.attribute("title", &text);
            }
            cell
        };
        make("tr", "", "").fill(&chosen.columns.iter().enumerate().map(cell).collect::<Vec<_>>()).clone()
    };
    let rows = chosen.columns[0].cells.len();
    let body: Vec<El> =
        (0..rows).map(|index| row("td", Some(index), &|_, column| column.cells[index].clone())).collect();
    let total = match (rows, chosen.more) {
        (0, _) => "Nothing is chosen".into(),
        (_, 0) => "Total".into(),
        (_, more) => format!("Total, with {}", counted(more, "more row")),
    };
    let foot = row("td", None, &|index, column| {
        if index == chosen.names_column { total.clone() } else { column.total.clone().unwrap_or_default() }
    });
    let head = row("th", None, &|_, column| breakable(&column.header));
    let mut parts = vec![make("thead", "", "").add(&head).clone(), make("tbody", "", "").fill(&body).clone()];
    // A whole matrix has no column to add up, and its total is in the card's title.
    if chosen.more > 0 || chosen.columns.iter().all(|column| column.marked.is_empty()) {
        parts.push(make("tfoot", "", "").add(&foot).clone());
    }
    parts
}

/// A header such as `AvgPointsPerGame`, with a place to break the line before each of its words.
fn breakable(header: &str) -> String {
    let mut text = String::new();
    for c in header.chars() {
        if (c.is_uppercase() && text.ends_with(char::is_lowercase)) || c == '[' || text.ends_with('_') {
            text.push('\u{200b}');
        }
        text.push(c);
    }
    text
}

/// Each further fact about a solution, with its name. `value` is its L as the card shows it.
fn facts(run: &Run, entry: &Entry, value: &str, options: &Options) -> Vec<(&'static str, String)> {
    let wording = run.wording();
    let mut facts = Vec::new();
    if !run.description.flat && !run.description.is_from_table {
        facts.push(("L", format!("{}{}", terms(run, entry), run.value(&entry.gap))));
    } else if value.starts_with('≈') {
        facts.push(("Exactly", run.value(&entry.gap)));
    }
    if let Some(row) = options
        .selected
        .filter(|_| !run.description.flat && run.first.as_ref().is_some_and(|first| first.gap != entry.gap))
    {
        facts.push(("Behind the best by", run.readable_at(row).1));
    }
    let is_destination = |row: &usize| run.destination.as_ref().is_some_and(|destination| destination.index == *row);
    let destination = options.selected.filter(is_destination);
    if destination.is_some() {
        facts.extend(run.standing.iter().flat_map(|standing| judged(standing, run.is_filtered())));
        facts.extend(options.is_counting.then(|| ("Standing", "counting…".into())));
    }
    if wording.kind != Kind::Choice {
        facts.extend(wording.left_over(&entry.levels, SHOWN / 5).map(|left| ("Left over", left)));
    }
    if wording.kind != Kind::Vector && options.vector {
        facts.push(("x", run.spelt(&entry.levels, SHOWN)));
    }
    // The ranking shows the neighbours of a choice or an order in words already.
    for (name, other) in destination.into_iter().flat_map(|row| [("Previous", row.wrapping_sub(1)), ("Next", row + 1)])
    {
        if other < run.len && !run.description.is_from_table {
            facts.push((name, format!("{} (L = {})", wording.say(&run.levels(other), 40), run.value(&run.gap(other)))));
        }
    }
    facts
}

/// The terms of L at a solution, and an equals sign.
fn terms(run: &Run, entry: &Entry) -> String {
    let coefficients = &run.description.coefficients;
    let x = run.wording().x(&entry.levels);
    let is_choice = run.wording().kind == Kind::Choice;
    let bracketed = |number: &str| if number.contains(['-', '/']) { format!("({number})") } else { number.into() };
    let term = |at: usize| {
        let coefficient = bracketed(&coefficients[at]);
        if is_choice { coefficient } else { format!("{coefficient}\u{a0}·\u{a0}{}", bracketed(x[at])) }
    };
    let positions = run.wording().positions(&entry.levels);
    let terms: Vec<_> = match positions[..] {
        [] => return String::new(),
        [_] if is_choice => return String::new(),
        [first, second, third, .., last] if positions.len() > TERMS => {
            vec![term(first), term(second), term(third), "…".into(), term(last)]
        }
        _ => positions.into_iter().map(term).collect(),
    };
    terms.join(" + ") + " = "
}
