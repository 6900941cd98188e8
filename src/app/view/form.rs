//! The form: its fields, its examples, its echo and its errors.

use super::import;
use crate::{
    Sense,
    app::{
        App,
        dom::{El, el, key, make},
        state::link::{State, Tab},
        worker::client::Lane,
    },
    text::fields::Fields,
};
use wasm_bindgen::JsCast;

/// The ids of the text fields. Each has an `-error` beside it.
const FIELDS: [&str; 6] = ["coefficients", "elements", "constraints", "names", "count", "goto"];

/// A browser takes seconds to lay out a longer text, so a field shows only this much and cannot be edited.
const MOST_SHOWN: usize = 400_000;

fn texts(state: &mut State) -> [&mut String; 6] {
    let fields = &mut state.fields;
    [
        &mut fields.coefficients,
        &mut fields.elements,
        &mut fields.constraints,
        &mut fields.names,
        &mut state.count,
        &mut state.goto,
    ]
}

pub(crate) fn wire() {
    el("form").on("submit", |_, event| event.prevent_default()).on("input", |app, event| {
        match event.target().map(|target| target.unchecked_into::<web_sys::Element>().id()).unwrap_or_default().as_str()
        {
            "examples" if !el("examples").value().is_empty() => {
                let (example, _) = State::read(&el("examples").value());
                let tab = if app.state.tab == Tab::Steps { Tab::Steps } else { example.tab };
                app.load(State { tab, ..example });
            }
            "infeasible" => (app.state.infeasible, app.state.row) = (el("infeasible").checked(), None),
            id @ ("min" | "max") => (app.state.fields.sense, app.state.row) = (id.into(), None),
            id => edit(app, id),
        }
        app.import.fault = None;
    });
    // Half a rank is another rank, and may take seconds to find, so this field waits for Enter or a pause.
    el("goto").on("change", |app, _| edit(app, "goto")).on("input", |_, _| {
        let typed = el("goto").value();
        crate::app::dom::after(600, move |app| {
            if el("goto").value() == typed {
                edit(app, "goto");
            }
        });
    });
    el("goto").on("keydown", |app, event| {
        if key(event) == "Enter" {
            edit(app, "goto");
            app.table.reveal = app.selected();
        }
    });
}

fn edit(app: &mut App, id: &str) {
    let Some(index) = FIELDS.iter().position(|field| *field == id) else { return };
    let (text, typed) = (&mut *texts(&mut app.state)[index], el(id).value());
    if *text != typed {
        *text = typed;
        (app.state.row, app.broken_link) = (None, None);
        // A sense that a link misspelt has no field of its own to be mended in.
        if app.state.fields.sense.parse::<Sense>().is_err() {
            app.state.fields.sense.clear();
        }
    }
}

thread_local! {
    /// The options of the menu, each with its problem.
    static EXAMPLES: Vec<(El, Fields)> = {
        let options = el("examples").0.child_nodes();
        let options = (0..options.length()).filter_map(|index| options.item(index)?.dyn_into().ok()).map(El);
        options.skip(1).map(|option| (option.clone(), State::read(&option.value()).0.fields)).collect()
    };
}

pub(crate) fn first_example() -> String {
    EXAMPLES.with(|examples| examples.first().map(|(option, _)| option.value()).unwrap_or_default())
}

pub(crate) fn write(state: &State) {
    for (id, text) in FIELDS.iter().zip(texts(&mut state.clone())) {
        let cut =
            text.char_indices().nth(MOST_SHOWN).map(|(at, _)| text[..at].to_owned() + " … (too long to show or edit)");
        el(id).set("readOnly", cut.is_some()).set("value", cut.as_ref().unwrap_or(text));
    }
    el(state.fields.sense.parse::<Sense>().unwrap_or_default().as_str()).set("checked", true);
    el("naming").set("open", !state.fields.names.is_empty());
    for (id, on) in [("infeasible", state.infeasible), ("log", state.log), ("all", state.all)] {
        el(id).set("checked", on);
    }
}

pub(crate) fn draw(app: &App) {
    let (state, stored) = (&app.state, &app.stored);
    let example =
        EXAMPLES.with(|examples| Some(examples.iter().find(|(_, fields)| *fields == state.fields)?.0.clone()));
    el("examples").set("value", example.as_ref().map(El::value).unwrap_or_default());
    el("shows").text(&example.and_then(|option| option.0.get_attribute("data-shows")).unwrap_or_default());
    // Until a sense is chosen, a formula such as `max 2x1 + x2` may set it.
    if let Some(run) = app.run() {
        el(if run.description.maximised { "max" } else { "min" }).set("checked", true);
    }
    el("infeasible-switch").show(!state.fields.constraints.trim().is_empty());

    let fault = app.broken_link.as_ref().or(stored.fault.as_ref());
    for id in FIELDS {
        let message = fault.filter(|fault| fault.field == id).map(|fault| fault.message.as_str());
        el(&format!("{id}-error")).text(message.unwrap_or_default()).show(message.is_some());
        el(id).attribute("aria-invalid", if message.is_some() { "true" } else { "false" });
    }
    if fault.is_some_and(|fault| fault.field == "names") {
        el("naming").set("open", true);
    }
    let side = stored
        .side_fault
        .as_ref()
        .filter(|(lane, _)| fault.is_none() && (*lane == Lane::Lesson) == (state.tab == Tab::Steps));
    let other = fault.filter(|fault| !FIELDS.contains(&fault.field.as_str())).or(side.map(|(_, fault)| fault));
    let trouble = import::trouble(app).or_else(|| other.map(|fault| vec![make("p", "", &fault.message)]));
    el("trouble").show(trouble.is_some()).refill(&trouble.unwrap_or_default());

    let unread = fault.is_some() && stored.outdated;
    let description =
        stored.run.iter().filter(|_| !unread).flat_map(|run| {
            [make("p", "formula", &run.description.formula), make("p", "hint", &run.description.facts)]
        });
    el("echo").refill(&description.collect::<Vec<_>>());
    // What is left of the last good problem stays in view, but out of play.
    for (id, stale) in [("views", unread), ("board", unread || side.is_some())] {
        el(id).class("stale", stale).set("inert", stale);
    }
}
