//! The form: its fields, how they were read, and their errors.

use super::events::{Local, on};
use crate::{
    Sense,
    app::{
        dom::{after, el, key, listen, make, target_attribute},
        state::{
            Results, Store,
            link::{State, Tab},
        },
        worker::protocol::{Fault, Words},
    },
};

/// A text field: its id, and where its text is in the state. Each that can be wrong has an `-error` beside it. All are read-only
/// in `index.html` so that nothing is typed, and lost, before the page has started.
struct Field {
    id: &'static str,
    get: fn(&State) -> &String,
    set: fn(&mut State, String),
}

const FIELDS: [Field; 8] = [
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
    Field { id: "names", get: |state| &state.fields.names, set: |state, text| state.edit().names = text },
    Field { id: "title", get: |state| &state.title, set: |state, text| state.title = text },
    Field { id: "note", get: |state| &state.note, set: |state, text| state.note = text },
    Field { id: "count", get: |state| &state.count, set: |state, text| state.count = text },
    Field { id: "goto", get: |state| &state.goto, set: |state, text| state.goto = text },
];

/// A browser takes seconds to lay out a longer text, so a field shows only this much and cannot be edited.
const MOST_SHOWN: usize = 400_000;
/// The rows of a text area, and about the letters of each.
const MOST_ROWS: usize = 5;
const ROW_LETTERS: usize = 34;
/// Half a rank is another rank, and may take seconds to find, so "Go to" waits for Enter or this many milliseconds.
const PAUSE: i32 = 600;

#[derive(Default)]
pub(super) struct Form {
    /// The state that the fields hold, and the count of loads when they were last all written.
    written: State,
    loads: u32,
    /// The id of the run whose vocabulary is offered.
    run: u32,
}

pub(super) fn wire() -> Local<Form> {
    on("form", "submit", |_, event| event.prevent_default());
    on("infeasible", "input", |store, _| {
        (store.state.infeasible, store.state.row) = (el("infeasible").checked(), None)
    });
    on("partial", "input", |store, _| store.state.edit().partial = el("partial").checked());
    on("missing", "input", |store, _| store.state.edit().missing = el("missing").value());
    on("min", "input", |store, _| store.state.edit().sense = "min".into());
    on("max", "input", |store, _| store.state.edit().sense = "max".into());
    on("vocabulary", "click", |_, event| {
        target_attribute(event, "data-word")
            .into_iter()
            .for_each(|word| after(0, el("constraints").insertion(word + " ")))
    });
    on("remove-table", "click", |store, _| {
        let fields = store.state.edit();
        (fields.names, fields.columns, fields.headers) = Default::default();
        el("coefficients").focus();
    });
    let form = Local::new(|_| Form::default());
    for id in FIELDS.map(|field| field.id) {
        let take = move || form.update(|form, store| form.take(store, id));
        let on_input = move |_: &_| {
            let typed = el(id).value();
            if id == "goto" { after(PAUSE, move || (el(id).value() == typed).then(take).unwrap_or(())) } else { take() }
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

/// The id of the field that shows a fault.
fn at_fault(fault: &Fault) -> &str {
    if fault.field == "partial" { "elements" } else { &fault.field }
}

/// Whether a fault is shown within the form.
pub(super) fn shows(fault: &Fault) -> bool {
    ["coefficients", "elements", "constraints", "names", "count", "columns"].contains(&at_fault(fault))
}

/// Quotes the text around the characters at fault in the constraints, and marks them.
fn show_place_at_fault(state: &State, fault: Option<&Fault>) {
    const AROUND: usize = 30;
    let span = fault.filter(|fault| fault.field == "constraints").and_then(|fault| fault.span.clone());
    el("at-fault").show(span.is_some());
    let Some(span) = span else { return };
    let units: Vec<u16> = state.fields.constraints.encode_utf16().collect();
    let piece =
        |start: usize, end: usize| String::from_utf16_lossy(units.get(start..end.min(units.len())).unwrap_or_default());
    let before = piece(span.start.saturating_sub(AROUND), span.start);
    let after = piece(span.end, span.end + AROUND);
    el("at-fault").fill(&[
        make("span", "", before.rsplit('\n').next().unwrap_or_default()),
        make("mark", "", &piece(span.start, span.end)),
        make("span", "", after.lines().next().unwrap_or_default()),
    ]);
}

/// Gives a text area the rows that its text needs, for browsers that do not size it themselves.
fn fit(id: &str, text: &str) {
    let rows: usize = text.split('\n').take(MOST_ROWS).map(|line| 1 + line.len() / ROW_LETTERS).sum();
    el(id).set("rows", rows.min(MOST_ROWS) as u32);
}

impl Form {
    /// Takes what has been typed into a field.
    fn take(&mut self, store: &mut Store, id: &str) {
        let (state, typed) = (&mut store.state, el(id).value());
        let Some(field) = FIELDS.iter().find(|field| field.id == id && *(field.get)(state) != typed) else { return };
        (field.set)(&mut self.written, typed.clone());
        fit(id, &typed);
        (field.set)(state, typed);
        if matches!(id, "title" | "note") {
            return;
        }
        (state.row, store.results.link_fault) = (None, None);
        // A sense that a link misspelt has no field of its own to be mended in.
        if !state.fields.sense.is_empty() && state.fields.sense.parse::<Sense>().is_err() {
            state.edit().sense.clear();
        }
    }

    /// Writes whatever has changed other than by typing.
    fn write(&mut self, state: &State, loads: u32) {
        let loaded = std::mem::replace(&mut self.loads, loads) != loads;
        if !loaded && self.written == *state {
            return;
        }
        for Field { id, get, .. } in
            FIELDS.iter().filter(|field| loaded || (field.get)(state) != (field.get)(&self.written))
        {
            let text = get(state);
            let cut = text
                .char_indices()
                .nth(MOST_SHOWN)
                .map(|(at, _)| text[..at].to_owned() + " … (too long to show or edit)");
            el(id).set("readOnly", cut.is_some()).set("value", cut.as_ref().unwrap_or(text));
            fit(id, text);
        }
        for (id, on) in [
            ("infeasible", state.infeasible),
            ("log", state.log),
            ("all", state.all),
            ("vector", state.vector),
            ("partial", state.fields.partial),
        ] {
            el(id).set("checked", on);
        }
        if loaded {
            el(state.fields.sense.parse::<Sense>().unwrap_or_default().as_str()).set("checked", true);
            el("naming").set("open", !state.fields.names.is_empty() && state.fields.columns.is_empty());
            el("form").0.set_scroll_top(0);
        }
        self.written = state.clone();
    }

    pub fn draw(&mut self, state: &State, loads: u32, results: &Results) {
        self.write(state, loads);
        // Until a sense is chosen, a formula such as `max 2x1 + x2` may set it.
        if let Some(run) = results.run() {
            el(if run.description.maximised { "max" } else { "min" }).set("checked", true);
        }
        el("infeasible-switch").show(!state.fields.constraints.trim().is_empty());

        let fault = results.fault();
        if fault.is_some_and(|fault| fault.field == "names") {
            el("naming").set("open", true);
        }
        for id in FIELDS.map(|field| field.id).into_iter().filter(|id| !matches!(*id, "title" | "note")) {
            let message = fault.filter(|fault| at_fault(fault) == id).map(|fault| fault.message.as_str());
            let error = el(&format!("{id}-error"));
            let is_new = message.is_some() && error.0.hidden();
            error.text(message.unwrap_or_default()).show(message.is_some());
            el(id).attribute("aria-invalid", if message.is_some() { "true" } else { "false" });
            is_new.then(|| error.reveal());
        }
        show_place_at_fault(state, fault);
        el("grid").show(!state.fields.columns.is_empty());
        el("invitation").show(state.fields.columns.is_empty());
        el("columns-error").say(fault.filter(|fault| fault.field == "columns").map(|fault| fault.message.as_str()));
        el("missing-question").show(!state.fields.missing.is_empty() || fault.is_some_and(|fault| fault.is_of_gaps));
        el("missing").set("value", state.fields.missing.as_str());
        let readings = results.run().into_iter().flat_map(|run| &run.description.readings);
        let sentences = readings.map(|reading| {
            make("li", "", &format!("{} {}", reading.sentence, reading.hint.as_deref().unwrap_or_default()))
        });
        el("readings").refill(&sentences.collect::<Vec<_>>());
        let padding =
            results.shown.as_ref().filter(|_| fault.is_none()).and_then(|run| run.description.padding.as_deref());
        el("padding").show(padding.is_some()).text(padding.unwrap_or_default());
        el("partial-switch")
            .show(state.fields.partial || padding.is_some() || fault.is_some_and(|fault| fault.field == "partial"));
        let of_tab = if state.tab == Tab::Steps { &results.lesson_fault } else { &results.ranking_fault };
        let of_tab = of_tab.as_ref().filter(|_| fault.is_none());
        let other = fault
            .filter(|fault| FIELDS.iter().all(|field| field.id != at_fault(fault)) && fault.field != "columns")
            .or(of_tab);
        el("trouble").show(other.is_some()).text(other.map_or("", |fault| &fault.message));

        let unread = fault.is_some() && results.outdated;
        let read = results.shown.iter().filter(|_| !unread).map(|run| &run.description);
        let lines = read.flat_map(|read| {
            [make("p", "formula", &read.formula), make("p", "hint", &read.facts)].into_iter().skip(read.flat.into())
        });
        el("echo").refill(&lines.collect::<Vec<_>>());
        let words = |Words { title, words, more }: &Words| {
            let word = |word: &String| {
                make("button", "", word).attribute("type", "button").attribute("data-word", word).clone()
            };
            let parts = [make("span", "", title)]
                .into_iter()
                .chain(words.iter().map(word))
                .chain(more.then(|| make("span", "", "…")));
            make("p", "", "").fill(&parts.collect::<Vec<_>>()).clone()
        };
        if let Some(run) = results.shown.as_ref().filter(|run| std::mem::replace(&mut self.run, run.id) != run.id) {
            el("vocabulary").refill(&run.description.vocabulary.iter().map(words).collect::<Vec<_>>());
        }
        // What is left of the last good problem stays in view, but out of play.
        for (id, stale) in [("views", unread), ("board", unread || of_tab.is_some())] {
            el(id).class("stale", stale).set("inert", stale);
        }
    }
}
