//! The views. Each thing on the screen has a file or a folder here.
//!
//! A view typically has two functions. `wire` runs once, and adds the event handlers, which change the [`Store`].
//! `draw` runs in the frame after a change, and makes the view's part of `index.html` match the store. [`Views`] calls
//! them all, but draws only the tab that is open.

mod canvas;
mod card;
mod chrome;
mod curve;
mod events;
mod examples;
mod export;
mod form;
mod grid;
mod import;
mod menu;
mod output;
mod readings;
mod share;
mod slide;
mod standing;
mod steps;
mod summary;
mod surface;
mod table;
mod tabs;
mod ticks;
mod window;
mod words;

pub(super) use examples::home;

use super::{
    dom::{self, el},
    state::{Store, link::Tab, update},
};
use events::{Local, listen};
use std::cell::Cell;
use wasm_bindgen::prelude::*;

pub(super) struct Views {
    chrome: Local<chrome::Chrome>,
    form: Local<form::Form>,
    grid: Local<grid::Grid>,
    import: Local<import::Import>,
    table: Local<table::Table>,
    curve: Local<curve::Curve>,
    steps: Local<steps::Steps>,
    /// Whether the curve was left out of the last frame.
    curve_waits: Cell<bool>,
}

impl Views {
    pub fn wire() -> Self {
        let steps = steps::wire();
        output::wire();
        examples::wire();
        tabs::wire();
        summary::wire();
        card::wire();
        share::wire();
        menu::wire(steps);
        watch_the_screen();
        Self {
            chrome: chrome::wire(),
            form: form::wire(),
            grid: grid::wire(),
            import: import::wire(),
            table: table::wire(),
            curve: curve::wire(),
            steps,
            curve_waits: false.into(),
        }
    }

    pub fn draw(&self, store: &mut Store) {
        let state = &store.state;
        let results = &store.results;
        let workers = &store.workers;
        self.chrome.get().draw(state, results.fault().is_some_and(form::is_in_form));
        menu::draw(state);
        self.form.get().draw(state, store.loads, results);
        self.grid.get().draw(&state.fields);
        self.import.get().draw(&state.fields);
        examples::draw(&state.fields);
        tabs::draw(state.tab);
        readings::draw(results);
        let statement = results.shown.as_ref().map(|run| run.description.statement.as_str());
        el("statement").say(statement.filter(|_| state.tab != Tab::About));
        el("ranking").class("practising", state.practice);
        el("steps").class("unavailable", state.fields.has_matrix());
        match state.tab {
            Tab::Ranking if state.practice => {}
            Tab::Ranking => {
                let run = results.shown.as_ref();
                let selected = store.selected();
                table::hold_still(|| {
                    card::float(state.row.is_some());
                    summary::draw(results, workers, store.saving);
                    card::draw(
                        results,
                        &card::Options { selected, vector: state.vector, is_counting: workers.standing.is_busy() },
                    );
                });
                let chosen = state.row.is_some();
                let vector = state.vector;
                let reveal = &mut store.reveal;
                let new_rows =
                    run.is_some_and(|run| self.table.get().draw(table::Rows { run, selected, chosen, vector, reveal }));
                // New rows and the curve would make one long frame, so the curve waits for the next, but only once.
                self.curve_waits.set(new_rows && !self.curve_waits.get());
                if self.curve_waits.get() {
                    store.request_frame()
                } else {
                    self.curve.get().draw(&curve::Scene::of(store))
                }
            }
            Tab::Steps if state.fields.has_matrix() => {}
            Tab::Steps => self.steps.get().draw(state, results, store.loads),
            Tab::About => {}
        }
    }
}

/// Redraws when the theme, the pixel ratio or the room for a view changes.
fn watch_the_screen() {
    listen(&dom::window(), "resize", |_, _| {});
    if let Ok(Some(theme)) = dom::window().match_media("(prefers-color-scheme: dark)") {
        listen(&theme, "change", |_, _| {});
    }
    let redraw = Closure::<dyn Fn(JsValue)>::new(|_| update(&mut |_| {})).into_js_value();
    if let Ok(observer) = web_sys::ResizeObserver::new(redraw.unchecked_ref()) {
        for id in ["curve", "polytope", "rows", "grid-box"] {
            observer.observe(&el(id).0);
        }
    }
}
