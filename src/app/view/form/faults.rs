//! Shows errors in the form. Each appears under its field, and the characters at fault are underlined in the field
//! itself.
//!
//! An error in the rule that is being typed is held back until the user pauses. An error that belongs to no field
//! appears in a general message.

use crate::app::{
    dom::{after, el, make},
    state::{
        Results, Store,
        link::{State, Tab},
        results::Typing,
        update,
    },
    view::events::on,
    worker::protocol::Fault,
};
use std::ops::Range;
use web_sys::Event;

/// The fields that have an `-error` element beside them.
const WITH_ERRORS: [&str; 9] =
    ["coefficients", "elements", "matrix", "capacities", "constraints", "names", "columns", "count", "goto"];
/// The fields that also have an `-underline` element behind them.
const WITH_UNDERLINES: [&str; 3] = ["coefficients", "elements", "constraints"];
/// An error in the line that is being typed waits for a pause of this many milliseconds.
const PAUSE: i32 = 1500;
/// An underline further into a text than this would take too long to lay out.
const FURTHEST_UNDERLINE: usize = 50_000;

pub(super) fn wire() {
    on("constraints", "input", hold_error);
    on("constraints", "blur", |store, _| store.results.typing = None);
    on("gaps-exclude", "click", |store, _| settle_gaps(store, "exclude"));
    on("gaps-count", "click", |store, _| settle_gaps(store, "zero"));
    on("missing", "input", |store, _| store.state.edit().missing = el("missing").value());
    // Every event is followed by a redraw, which keeps an underline in step with its field.
    for id in WITH_UNDERLINES {
        on(id, "scroll", |_, _| {});
    }
}

fn settle_gaps(store: &mut Store, missing: &str) {
    store.state.edit().missing = missing.into();
    el("missing-setting").show(true);
    el("missing").focus();
}

/// Notes the line that is being typed, until there is a pause.
fn hold_error(store: &mut Store, _: &Event) {
    let line = 1 + el("constraints").text_before_caret().matches('\n').count();
    let typing = Typing { line, since: js_sys::Date::now() };
    store.results.typing = Some(typing).filter(|_| el("constraints").has_focus());
    after(PAUSE, move || update(&mut |store| _ = store.results.typing.take_if(|latest| *latest == typing)));
}

/// The id of the field that shows a fault.
fn at_fault(fault: &Fault) -> &str {
    match fault.field.as_str() {
        "partial" => "elements",
        "costs" => "matrix",
        field => field,
    }
}

/// Whether a fault is shown within the form.
pub(crate) fn is_in_form(fault: &Fault) -> bool {
    WITH_ERRORS.contains(&at_fault(fault)) && fault.field != "goto"
}

pub(super) fn draw(state: &State, results: &Results) {
    let fault = results.fault();
    if fault.is_some_and(|fault| fault.field == "names") {
        el("naming").set("open", true);
    }
    for id in WITH_ERRORS {
        let own = fault.filter(|fault| at_fault(fault) == id);
        let message = el(&format!("{id}-error"));
        let is_new = own.is_some() && message.0.hidden();
        message.say(own.map(|fault| fault.message.as_str()));
        if id != "columns" && id != "matrix" {
            el(id).attribute("aria-invalid", &own.is_some().to_string());
        }
        if WITH_UNDERLINES.contains(&id) {
            // While the worker reads a new text, the span is still that of the old one.
            underline(id, own.and_then(|fault| fault.span.clone()).filter(|_| !results.is_reading));
        }
        if is_new {
            let _ = message.0.after_with_node_1(&el("gap-choices").0);
            message.reveal();
        }
    }
    let is_of_coefficients = fault.is_some_and(|fault| fault.field == "coefficients");
    el("as-matrix").show(is_of_coefficients && starts_nested(&state.fields.coefficients));
    el("grid-error").say(fault.map(|fault| fault.message.as_str()));
    el("gap-choices").show(fault.is_some_and(|fault| fault.is_of_gaps));
    el("missing-setting").show(!state.fields.missing.is_empty());
    el("missing").set("value", state.fields.missing.as_str());

    let of_tab = if state.tab == Tab::Steps { &results.lesson_fault } else { &results.ranking_fault };
    let of_tab = of_tab.as_ref().filter(|_| fault.is_none() && !results.is_fault_held());
    let elsewhere = fault.filter(|fault| !WITH_ERRORS.contains(&at_fault(fault))).or(of_tab);
    el("trouble").say(elsewhere.map(|fault| fault.message.as_str()));

    // What is left of the last good problem stays in view, but out of play.
    let is_unread = fault.is_some() && results.outdated;
    for (id, is_stale) in [("views", is_unread), ("statement", is_unread), ("board", is_unread || of_tab.is_some())] {
        el(id).class("stale", is_stale).set("inert", is_stale);
    }
}

/// Whether a text has a list within a list near its start. The worker finds out whether it is a matrix.
fn starts_nested(text: &str) -> bool {
    const SEEN: usize = 200;
    let signs: Vec<char> = text.chars().filter(|c| !c.is_whitespace()).take(SEEN).collect();
    signs.windows(2).any(|pair| pair[0] == pair[1] && "[{(".contains(pair[0]))
}

/// A text area cannot mark a part of its text. So a copy of the text lies behind it, unseen but for the mark.
fn underline(id: &str, span: Option<Range<usize>>) {
    let field = el(id);
    let behind = el(&format!("{id}-underline"));
    let span = span.filter(|span| span.end <= FURTHEST_UNDERLINE);
    behind.show(span.is_some());
    let Some(Range { start, end }) = span else { return };
    let text = js_sys::JsString::from(field.get("value"));
    let piece = |from: usize, to: usize| String::from(text.slice(from as u32, to as u32));
    // The text that follows decides where its line wraps.
    let pieces = [
        make("span", "", &piece(0, start)),
        make("mark", "", &piece(start, end)),
        make("span", "", &piece(end, end + 2000)),
    ];
    behind.fill(&pieces).pixels("width", field.size().0).pixels("height", field.size().1);
    behind.0.set_scroll_top(field.0.scroll_top());
}
