//! Keeps the address bar in step with the state.

use super::link::State;
use crate::app::dom::window;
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

/// A longer pause in typing, in milliseconds, starts a new entry in the history.
const BURST: f64 = 1000.0;

pub(crate) fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

impl Address {
    /// Whether something other than the page has changed the address.
    pub fn has_moved(&self) -> bool {
        fragment() != self.fragment
    }

    /// The address as it stands, which has been read as `state`.
    pub fn standing_for(state: &State) -> Self {
        let mut address = Self { state: state.clone(), fragment: fragment(), edited: 0.0 };
        if address.fragment.is_empty() {
            address.write(false);
        }
        address
    }

    pub fn keep(&mut self, state: &State) {
        if *state == self.state {
            return;
        }
        // A burst of typing is one step back. So is each jump, but a change of view is none.
        let (old, now) = (&self.state, Date::now());
        let edited = (&state.fields, &state.count) != (&old.fields, &old.count);
        let new_entry = (edited && now - self.edited > BURST) || (!edited && state.goto != old.goto);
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
