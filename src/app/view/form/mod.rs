//! The form in which the problem is entered.
//!
//! This file copies what is typed into the [`State`], and writes the state back into the fields when something else has
//! changed it, such as a link or a file. The submodules show errors, completions, the menu "Add a rule", and the menus
//! for a problem from a table.

mod completion;
mod faults;
mod task;
mod templates;

pub(super) use faults::is_in_form;

use super::events::{Local, on};
use crate::{
    Sense,
    app::{
        dom::{after, el, key, listen},
        state::{Results, Store, link::State},
    },
};

/// A text field: its id, and where its text is in the state.
struct Field {
    id: &'static str,
    get: fn(&State) -> &String,
    set: fn(&mut State, String),
}

const FIELDS: [Field; 9] = [
    Field {
        id: "coefficients",
        get: |state| &state.fields.coefficients,
        set: |state, text| state.edit().coefficients = text,
    },
    Field { id: "elements", get: |state| &state.fields.elements, set: |state, text| state.edit().elements = text },
    Field {
        id: "constraints",
        get: |state| &state.fields.constraints,
        set: |state, text| state.edit().constraints = text,
    },
    Field {
        id: "capacities",
        get: |state| &state.fields.capacities,
        set: |state, text| state.edit().capacities = text,
    },
    Field { id: "names", get: |state| &state.fields.names, set: |state, text| state.edit().names = text },
    Field { id: "title", get: |state| &state.title, set: |state, text| state.title = text },
    Field { id: "note", get: |state| &state.note, set: |state, text| state.note = text },
    Field { id: "count", get: |state| &state.count, set: |state, text| state.count = text },
    Field { id: "goto", get: |state| &state.goto, set: |state, text| state.goto = text },
];

/// A browser takes seconds to lay out a longer text, so a field shows only this much and cannot be edited.
const MOST_SHOWN: usize = 400_000;
/// The most rows that a text area grows to.
const MOST_ROWS: usize = 7;
/// About how many letters fit in one of those rows.
const ROW_LETTERS: usize = 34;
/// Half a rank is another rank, and may take seconds to find, so "Go to" waits for Enter or this many milliseconds.
const GOTO_PAUSE: i32 = 600;

pub(super) struct Form {
    /// The state that the fields hold, and the count of loads when they were last all written.
    drawn: State,
    loads: u32,
    task: Local<task::Task>,
}

pub(super) fn wire() -> Local<Form> {
    on("form", "submit", |_, event| event.prevent_default());
    on("infeasible", "input", |store, _| {
        store.state.infeasible = el("infeasible").checked();
        store.state.row = None;
    });
    on("partial", "input", |store, _| store.state.edit().partial = el("partial").checked());
    on("min", "input", |store, _| store.state.edit().sense = "min".into());
    on("max", "input", |store, _| store.state.edit().sense = "max".into());
    faults::wire();
    templates::wire();
    completion::wire();

    let form = Local::new(|_| Form { drawn: State::default(), loads: 0, task: task::wire() });
    for id in FIELDS.map(|field| field.id) {
        let take = move || form.update(|form, store| form.take(store, id));
        let on_input = move |_: &_| {
            if id != "goto" {
                return take();
            }
            let typed = el(id).value();
            after(GOTO_PAUSE, move || {
                if el(id).value() == typed {
                    take();
                }
            });
        };
        listen(&el(id).0, "input", Box::new(on_input));
    }
    form.on("goto", "change", |form, store, _| form.take(store, "goto")).on("goto", "keydown", |form, store, event| {
        if key(event) == "Enter" {
            form.take(store, "goto");
            store.reveal = store.selected();
        }
    })
}

/// Gives a text area the rows that its text needs, for browsers that do not size it themselves.
fn fit(id: &str, text: &str) {
    let rows: usize = text.split('\n').take(MOST_ROWS).map(|line| 1 + line.len() / ROW_LETTERS).sum();
    el(id).set("rows", rows.min(MOST_ROWS) as u32);
}

impl Form {
    /// Takes what has been typed into a field.
    fn take(&mut self, store: &mut Store, id: &str) {
        let typed = el(id).value();
        let state = &mut store.state;
        let Some(field) = FIELDS.iter().find(|field| field.id == id && *(field.get)(state) != typed) else { return };
        (field.set)(&mut self.drawn, typed.clone());
        fit(id, &typed);
        (field.set)(state, typed);
        if matches!(id, "title" | "note") {
            return;
        }
        state.row = None;
        store.results.link_fault = None;
        // A sense that a link misspelt has no field of its own to be fixed in.
        if !state.fields.sense.is_empty() && state.fields.sense.parse::<Sense>().is_err() {
            state.edit().sense.clear();
        }
    }

    /// Writes whatever has changed other than by typing.
    fn write(&mut self, state: &State, is_new_problem: bool) {
        for Field { id, get, .. } in
            FIELDS.iter().filter(|field| is_new_problem || (field.get)(state) != (field.get)(&self.drawn))
        {
            let text = get(state);
            let cut = text
                .char_indices()
                .nth(MOST_SHOWN)
                .map(|(at, _)| text[..at].to_owned() + " … (too long to show or edit)");
            el(id).set("readOnly", cut.is_some()).set("value", cut.as_ref().unwrap_or(text));
            fit(id, text);
        }
        el("infeasible").set("checked", state.infeasible);
        el("log").set("checked", state.log);
        el("all").set("checked", state.all);
        el("vector").set("checked", state.vector);
        el("partial").set("checked", state.fields.partial);
        if is_new_problem {
            el("naming").set("open", !state.fields.names.is_empty());
            el("form").0.set_scroll_top(0);
        }
        self.drawn = state.clone();
    }

    pub fn draw(&mut self, state: &State, loads: u32, results: &Results) {
        let is_new_problem = std::mem::replace(&mut self.loads, loads) != loads;
        if is_new_problem || self.drawn != *state {
            self.write(state, is_new_problem);
        }
        // Until a sense is chosen, a formula such as `max 2x1 + x2` may set it.
        let is_maximised =
            results.run().map_or(state.fields.sense.parse() == Ok(Sense::Max), |run| run.description.maximised);
        el(if is_maximised { "max" } else { "min" }).set("checked", true);
        el("best-is").set("value", if is_maximised { "max" } else { "min" });
        el("infeasible-switch").show(state.fields.can_show_infeasible());

        let padding = results
            .shown
            .as_ref()
            .filter(|_| results.fault().is_none())
            .and_then(|run| run.description.padding.as_deref());
        let needs_partial = results.fault().is_some_and(|fault| fault.field == "partial");
        el("padding").say(padding);
        el("partial-switch").show(state.fields.partial || padding.is_some() || needs_partial);

        self.task.get().draw(state, results, is_new_problem);
        templates::draw(&state.fields, &results.outline);
        faults::draw(state, results);
    }
}
