//! The dialog that appears when a table is opened. It asks what to rank by, what names the rows and what to find, and
//! says what is left out.
//!
//! [`show`] fills the dialog in from a worker's [`Preview`], and [`edited`] reads the user's answers back as
//! [`Choices`].

use crate::{
    Decimal,
    app::{
        dom::{El, el, make},
        files::{
            guess::Task,
            preview::{Choices, Preview, PreviewColumn},
        },
        text::format::{counted, grouped},
        view::ticks::{self, Tick},
    },
};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlDialogElement};

fn dialog() -> HtmlDialogElement {
    el("preview").0.unchecked_into()
}

pub(super) fn is_open() -> bool {
    dialog().open()
}

pub(super) fn close() {
    dialog().close();
}

fn is_matrix(preview: &Preview) -> bool {
    preview.choices.task == Some(Task::Assign)
}

fn costs(preview: &Preview) -> &[usize] {
    preview.choices.costs.as_deref().unwrap_or_default()
}

/// Opens the dialog, or brings it up to date. `from_field` says that the text was pasted into a field.
pub(super) fn show(preview: &Preview, name: &str, from_field: bool) {
    el("preview-title").text(if from_field { "Is this a table?" } else { name });
    el("preview-size").text(&format!(
        "{} and {}",
        counted(preview.rows, "row"),
        counted(preview.columns.len(), "column")
    ));
    el("as-list").show(from_field);
    show_sample(preview);
    show_questions(preview);
    show_matrix(preview);
    show_doubts(preview);
    el("preview-error").say(preview.outcome.as_ref().err().map(String::as_str));
    el("accept").set("disabled", preview.outcome.is_err());
    if !is_open() {
        let _ = dialog().show_modal();
    }
}

/// The first rows, with the columns of the names and of the ranking in front.
fn show_sample(preview: &Preview) {
    let names = preview.choices.names.as_deref().unwrap_or_default();
    let ranked = if is_matrix(preview) { costs(preview) } else { preview.choices.rank_by.as_slice() };
    let used = [names, ranked].concat();
    let in_front = used.iter().filter_map(|&index| preview.columns.iter().find(|column| column.index == index));
    let columns: Vec<&PreviewColumn> =
        in_front.chain(preview.columns.iter().filter(|column| !used.contains(&column.index))).collect();
    let cell = |tag: &str, column: &PreviewColumn, text: &str| {
        make(tag, "", text).class("used", used.contains(&column.index)).class("number", column.is_numeric).clone()
    };
    let headers: Vec<El> = columns.iter().map(|column| cell("th", column, &column.header)).collect();
    el("preview-headers").fill(&headers);
    let row = |row: usize| {
        let cells: Vec<El> = columns.iter().map(|column| cell("td", column, &column.first_cells[row])).collect();
        make("tr", "", "").fill(&cells).clone()
    };
    let rows = columns.first().map_or(0, |column| column.first_cells.len());
    el("preview-rows").fill(&(0..rows).map(row).collect::<Vec<_>>());
}

fn show_questions(preview: &Preview) {
    let choices = &preview.choices;
    let option = |column: &PreviewColumn| (column.index.to_string(), column.header.clone());
    let value = |column: Option<usize>| column.map(|column| column.to_string()).unwrap_or_default();

    let numeric: Vec<_> = preview
        .columns
        .iter()
        .filter(|column| column.is_numeric || Some(column.index) == choices.rank_by)
        .map(option)
        .collect();
    el("preview-rank-by").offer(&numeric, &value(choices.rank_by));
    el("preview-sense").set("value", if choices.is_highest == Some(true) { "max" } else { "min" });

    let names = choices.names.as_deref().unwrap_or_default();
    let all_after = |none: &str| -> Vec<_> {
        [(String::new(), none.into())].into_iter().chain(preview.columns.iter().map(option)).collect()
    };
    el("preview-names").offer(&all_after("Row numbers"), &value(names.first().copied()));
    el("preview-names-too").offer(&all_after("nothing else"), &value(names.get(1).copied()));
    el("preview-second-name").show(!names.is_empty());

    let task = match choices.task {
        Some(Task::Choose(count)) => {
            if !el("chosen").has_focus() {
                el("chosen").set("value", count.to_string());
            }
            "a-choice"
        }
        Some(Task::ChooseAny) => "any-choice",
        Some(Task::Arrange(_)) => "an-arrangement",
        Some(Task::Assign) => "an-assignment",
        Some(Task::Order) | None => "an-order",
    };
    el(task).set("checked", true);
    el("chosen").set("max", preview.rows as u32);
    el("task-rows").text(&format!("of {}", grouped(preview.rows)));
    let elements = preview.columns.iter().find(|column| Some(column.index) == preview.elements);
    el("arrangement-option").show(elements.is_some());
    el("arrangement-text")
        .text(&elements.map(|column| format!("The best way to give out {}", column.header)).unwrap_or_default());
}

/// The questions that only a matrix has.
fn show_matrix(preview: &Preview) {
    let names = preview.choices.names.as_deref().unwrap_or_default();
    let offered = preview.columns.iter().filter(|column| column.has_numbers && !names.contains(&column.index));
    let ticks: Vec<Tick> = offered
        .map(|column| Tick {
            value: column.index.to_string(),
            label: &column.header,
            is_on: costs(preview).contains(&column.index),
        })
        .collect();
    el("assignment-option").show(ticks.len() > 1 || is_matrix(preview));
    el("preview").class("matrix", is_matrix(preview));
    el("preview-rank-by").show(!is_matrix(preview));
    el("gaps-out-text").text(if is_matrix(preview) { "Forbid those pairings" } else { "Leave those rows out" });
    if is_matrix(preview) {
        ticks::show(&el("preview-costs"), &ticks);
        el("all-costs").set("checked", ticks.iter().all(|tick| tick.is_on));
    }
    if !el("preview-capacities").has_focus() {
        el("preview-capacities").set("value", preview.choices.capacities.as_str());
    }
}

fn show_doubts(preview: &Preview) {
    let choices = &preview.choices;
    el("headed").set("checked", choices.has_header == Some(true));
    el("preview-notes").say((!preview.notes.is_empty()).then(|| preview.notes.join(" ")).as_deref());

    let parts: Vec<_> =
        preview.parts.iter().enumerate().map(|(index, part)| (index.to_string(), part.clone())).collect();
    el("parts").show(!parts.is_empty());
    el("part").offer(&parts, &choices.part.to_string());

    el("totals-switch").show(preview.totals.is_some());
    el("totals-text").text(&format!("Leave out {}, as totals", preview.totals.as_deref().unwrap_or_default()));
    el("totals").set("checked", !choices.keeps_totals);

    el("gaps").show(preview.gaps.is_some());
    el("gaps-title").text(preview.gaps.as_deref().unwrap_or_default());
    el(if choices.counts_gaps_as_zero { "gaps-zero" } else { "gaps-out" }).set("checked", true);

    el("question").show(preview.doubt.is_some());
    if let Some(doubt) = &preview.doubt {
        el("question-title").text(&format!("What does “{}” mean?", doubt.cell));
        for (id, mark, value) in [("point", Decimal::Point, &doubt.point), ("comma", Decimal::Comma, &doubt.comma)] {
            el(id).set("checked", choices.decimal == Some(mark));
            el(&format!("{id}-text")).text(&format!("{value} (decimal {id})"));
        }
    }
}

/// The choices after an edit in the dialog.
pub(super) fn edited(preview: &Preview, event: &Event) -> Option<Choices> {
    let control = El(event.target()?.unchecked_into());
    let column = |id: &str| el(id).value().parse::<usize>().ok();
    let mut choices = preview.choices.clone();
    match control.0.id().as_str() {
        // These change which columns there are, so everything else is guessed again.
        "headed" => choices = Choices { has_header: Some(control.checked()), ..Choices::default() },
        "part" => choices = Choices { has_header: choices.has_header, part: column("part")?, ..Choices::default() },
        "preview-rank-by" => choices.rank_by = column("preview-rank-by"),
        "preview-sense" => choices.is_highest = Some(control.value() == "max"),
        "preview-names" | "preview-names-too" => {
            let first = column("preview-names");
            let keeps_second = control.0.id() == "preview-names-too";
            let second = column("preview-names-too").filter(|&second| keeps_second && first != Some(second));
            choices.names = Some(first.into_iter().chain(second).collect());
        }
        "a-choice" | "chosen" => choices.task = Some(Task::Choose(column("chosen").unwrap_or(1))),
        "any-choice" => choices.task = Some(Task::ChooseAny),
        "an-order" => {
            choices.task = Some(Task::Order);
            // The lowest total puts the rows with the largest values first, as people expect of an order.
            choices.is_highest = Some(false);
        }
        "an-arrangement" => choices.task = preview.elements.map(Task::Arrange),
        "an-assignment" => choices.task = Some(Task::Assign),
        "preview-capacities" => choices.capacities = control.value(),
        "all-costs" => {
            let all = preview.columns.iter().filter(|column| column.has_numbers && control.checked());
            choices.costs = Some(all.map(|column| column.index).collect());
        }
        "" => {
            choices.costs =
                Some(ticks::ticked(&el("preview-costs")).iter().filter_map(|index| index.parse().ok()).collect())
        }
        "totals" => choices.keeps_totals = !control.checked(),
        "gaps-out" => choices.counts_gaps_as_zero = false,
        "gaps-zero" => choices.counts_gaps_as_zero = true,
        "point" => choices.decimal = Some(Decimal::Point),
        "comma" => choices.decimal = Some(Decimal::Comma),
        _ => return None,
    }
    // An order and an assignment each have a usual sense of their own.
    let was_order = preview.choices.task == Some(Task::Order);
    let is_assignment = choices.task == Some(Task::Assign);
    if choices.task != Some(Task::Order) && (was_order || is_assignment != is_matrix(preview)) {
        choices.is_highest = None;
    }
    Some(choices)
}
