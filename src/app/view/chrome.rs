//! Draws what surrounds the form and the tabs: the title and the note that the author of a link has given, the button
//! that folds the form away, and the link "Open in full" of a page that is embedded in another.

use super::{
    events::{Local, on},
    output::{address_of, by_hand},
};
use crate::app::{
    dom::{El, document, el, is_framed, screen_is, window},
    state::link::State,
    text::format::shortened,
};

/// Where the form does not fit beside the views. `www/page.css` has the same width.
pub(super) const NARROW: &str = "(max-width: 900px)";
/// The most characters that are shown. The link has the rest.
const TITLE: usize = 200;
const NOTE: usize = 5000;

#[derive(Default)]
pub(super) struct Chrome {
    /// Whether the form is open, once the reader or an error has settled that.
    open: Option<bool>,
    whole_note: bool,
    had_fault: bool,
    /// The state that "Open in full" leads to.
    linked: Option<State>,
    /// The title of the document as it came.
    untitled: String,
}

pub(super) fn wire() -> Local<Chrome> {
    on("full", "click", |store, event| {
        event.prevent_default();
        let address = address_of(&State { embed: false, ..store.state.clone() }.fragment());
        match window().open_with_url_and_target(&address, "_blank") {
            Ok(Some(_)) => {}
            _ => by_hand("No new tab can be opened from here. Copy this address into one.", &address),
        }
    });
    Local::new(|_| Chrome { untitled: document().title(), ..Chrome::default() })
        .on("fold", "click", |chrome, store, _| chrome.open = Some(!chrome.is_open(&store.state)))
        .on("more", "click", |chrome, _, _| chrome.whole_note = !chrome.whole_note)
}

impl Chrome {
    fn is_open(&self, state: &State) -> bool {
        self.open.unwrap_or(!state.embed && !screen_is(NARROW))
    }

    /// `fault` says that the form has an error to show.
    pub fn draw(&mut self, state: &State, fault: bool) {
        if !std::mem::replace(&mut self.had_fault, fault) && fault && !self.is_open(state) && !el("form").has_focus() {
            self.open = Some(true);
        }
        let open = self.is_open(state);
        let title = shortened(state.title.trim(), TITLE);
        let note = state.note.trim();
        if let Some(body) = document().body().map(El) {
            body.class("embed", state.embed).class("titled", !title.is_empty() || !note.is_empty());
            body.class("open", open).class("shut", !open);
        }
        el("fold").text(if open { "Hide form" } else { "Edit problem" }).attribute("aria-expanded", &open.to_string());

        el("shown-title").show(!title.is_empty()).text(&title);
        let shown = el("shown-note");
        shown.show(!note.is_empty()).text(&shortened(note, NOTE)).class("whole", self.whole_note);
        let cut = !note.is_empty() && shown.0.scroll_height() > shown.0.client_height() + 1;
        el("more").show(!note.is_empty() && (cut || self.whole_note)).text(if self.whole_note {
            "Less"
        } else {
            "More"
        });
        let name = if title.is_empty() { self.untitled.clone() } else { format!("{title} – permrank") };
        if document().title() != name {
            document().set_title(&name);
        }

        let within = state.embed || is_framed();
        el("full").show(within);
        if within && self.linked.as_ref() != Some(state) {
            el("full").attribute("href", &address_of(&State { embed: false, ..state.clone() }.fragment()));
            self.linked = Some(state.clone());
        }
    }
}
