//! Keeps the address bar in step with the state.
//!
//! Browsers refuse or drop writes that come too fast: Safari allows 100 in 30 s, and Chromium 200 in 10 s. So writes
//! are rationed, each is checked, and the latest state is tried again until it has been taken.

use super::link::State;
use crate::app::dom::{is_framed, window};
use js_sys::Date;
use wasm_bindgen::JsValue;

/// A longer pause in typing, in milliseconds, starts a new entry in the history.
const BURST: f64 = 1000.0;
/// The milliseconds between writes in the long run.
const PACE: f64 = 400.0;
/// How many writes may come at once.
const AT_ONCE: f64 = 20.0;
/// A longer fragment is slow to write, and Firefox refuses one of over a mebibyte. It is kept in the history's entry,
/// which a reload keeps too, and the address only says so.
const LONGEST: usize = 500_000;
/// What the address shows in place of such a fragment.
const KEPT: &str = "#too-long-for-the-address=1";

#[derive(Default)]
pub(crate) struct Address {
    /// The latest state, and the fragment that the browser last showed.
    state: State,
    fragment: String,
    /// While that state is still to be written: whether as a new entry in the history.
    pending: Option<bool>,
    /// When the problem was last edited, and when the writes so far will have been paid for at the `PACE`.
    edited: f64,
    paid: f64,
}

/// The fragment that the address stands for. One that was too long is absent where the address has been passed on.
pub(crate) fn fragment() -> Option<String> {
    let shown = window().location().hash().unwrap_or_default();
    if shown == KEPT { window().history().ok()?.state().ok()?.as_string() } else { Some(shown) }
}

impl Address {
    /// Whether something other than the page has changed the address.
    pub fn has_moved(&self) -> bool {
        fragment().unwrap_or_default() != self.fragment
    }

    /// Takes it that the address has been read as `state`.
    pub fn opened(&mut self, state: &State) {
        let fragment = fragment();
        let pending = (fragment.as_deref() == Some("")).then_some(false);
        *self = Self {
            state: state.clone(),
            fragment: fragment.unwrap_or_default(),
            pending,
            edited: 0.0,
            paid: self.paid,
        };
    }

    /// Makes the next edit a step of its own.
    pub fn settle(&mut self) {
        self.edited = 0.0;
    }

    /// Writes `state` if it can. If not, returns the milliseconds after which to try again.
    pub fn keep(&mut self, state: &State) -> Option<f64> {
        let now = Date::now();
        if *state != self.state {
            // A burst of typing is one step back. So is each jump, but a change of view is none.
            let edited = typed(state) != typed(&self.state);
            let new_entry = (edited && now - self.edited > BURST) || (!edited && state.goto != self.state.goto);
            self.edited = if edited { now } else { 0.0 };
            self.state = state.clone();
            self.pending = Some(new_entry || self.pending == Some(true));
        }
        // A frame shares its history with the page around it, whose Back it must leave alone.
        let new_entry = self.pending? && !is_framed();
        if self.paid < now + AT_ONCE * PACE {
            self.paid = self.paid.max(now) + PACE;
            let fragment = self.state.fragment();
            if write(&fragment, new_entry) {
                self.pending = None;
                self.fragment = fragment;
            }
        }
        self.pending.map(|_| PACE)
    }
}

fn typed(state: &State) -> impl PartialEq {
    (&state.fields, &state.count, &state.title, &state.note)
}

/// Says whether the browser took it.
fn write(wanted: &str, new_entry: bool) -> bool {
    let Ok(history) = window().history() else { return false };
    let (kept, shown) = if wanted.len() > LONGEST { (wanted.into(), KEPT) } else { (JsValue::NULL, wanted) };
    let outcome = if new_entry {
        history.push_state_with_url(&kept, "", Some(shown))
    } else {
        history.replace_state_with_url(&kept, "", Some(shown))
    };
    outcome.is_ok() && fragment().as_deref() == Some(wanted)
}
