//! Keeps the address bar in step with the state, both ways.

use super::link::State;
use crate::app::{
    App,
    dom::{el, listen, window},
    view::form,
};
use js_sys::Date;
use wasm_bindgen::JsValue;

#[derive(Default)]
pub(crate) struct Address {
    /// The state that the address stands for, and how the browser spells it.
    state: State,
    fragment: String,
    /// When the problem was last edited.
    edited: f64,
}

pub(crate) fn wire(app: &mut App) {
    listen(&window(), "hashchange", |app, _| follow(app));
    listen(&window(), "popstate", |app, _| follow(app));
    open(app);
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

fn follow(app: &mut App) {
    if fragment() != app.address.fragment {
        open(app);
    }
}

fn open(app: &mut App) {
    let fragment = fragment();
    let (state, fault) =
        State::read(if fragment.contains('=') { fragment.clone() } else { form::first_example() }.as_str());
    app.load(state);
    app.broken_link = fault.map(Into::into);
    app.address = Address { state: app.state.clone(), fragment, edited: 0.0 };
    if app.address.fragment.is_empty() {
        app.address.write(false);
    }
    el("form").0.set_scroll_top(0);
}

impl Address {
    pub fn keep(&mut self, state: &State) {
        if *state == self.state {
            return;
        }
        // A burst of typing is one step back. So is each jump, but a change of view is none.
        let (old, now) = (&self.state, Date::now());
        let edited = (&state.fields, &state.count) != (&old.fields, &old.count);
        let new_entry = (edited && now - self.edited > 1000.0) || (!edited && state.goto != old.goto);
        self.edited = if edited { now } else { 0.0 };
        self.state = state.clone();
        self.write(new_entry);
    }

    /// Makes the next edit a step of its own.
    pub fn settle(&mut self) {
        self.edited = 0.0;
    }

    fn write(&mut self, new_entry: bool) {
        let (Ok(history), wanted) = (window().history(), self.state.fragment()) else { return };
        // A browser may refuse an address that is huge or comes too soon. "Copy link" does not depend on it.
        let _ = match new_entry {
            true => history.push_state_with_url(&JsValue::NULL, "", Some(&wanted)),
            false => history.replace_state_with_url(&JsValue::NULL, "", Some(&wanted)),
        };
        self.fragment = fragment();
    }
}
