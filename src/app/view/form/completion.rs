//! The list of suggestions that appears under the field of rules while a name, a header or a label is typed.
//!
//! `text::completion` decides what to suggest. This file shows the list, moves through it by key, and inserts the
//! option that is picked.

use crate::app::{
    dom::{El, el, key, make, soon, target_attribute},
    state::Store,
    text::completion::{Completions, complete},
    view::events::Local,
};
use web_sys::Event;

#[derive(Default)]
struct List {
    completions: Completions,
    active: usize,
}

pub(super) fn wire() {
    Local::new(|_| List::default())
        .on("constraints", "input", |list, store, _| list.update(store))
        .on("constraints", "keydown", |list, _, event| list.press(event))
        .on("constraints", "blur", |list, _, _| list.close())
        .on("constraints", "click", |list, _, _| list.close())
        // On a press and not a click, so that the field keeps the focus.
        .on("completions", "mousedown", |list, _, event| {
            event.prevent_default();
            if let Some(index) = target_attribute(event, "data-index").and_then(|index| index.parse().ok()) {
                list.accept(index);
            }
        });
}

impl List {
    fn update(&mut self, store: &Store) {
        let field = el("constraints");
        let before = field.text_before_caret();
        let line = before.rsplit('\n').next().unwrap_or_default();
        let is_within_word = field.value()[before.len()..].starts_with(|c: char| c.is_alphanumeric() || c == '"');
        let is_wanted = field.has_focus() && !is_within_word && line.len() < 1000;
        self.completions = if is_wanted { complete(line, &store.results.outline) } else { Completions::default() };
        self.active = 0;
        self.draw();
    }

    fn close(&mut self) {
        self.completions = Completions::default();
        self.draw();
    }

    fn press(&mut self, event: &Event) {
        let count = self.completions.options.len();
        match key(event).as_str() {
            _ if count == 0 => return,
            "ArrowDown" => self.active = (self.active + 1) % count,
            "ArrowUp" => self.active = (self.active + count - 1) % count,
            "Enter" | "Tab" => self.accept(self.active),
            "Escape" => self.close(),
            "ArrowLeft" | "ArrowRight" | "Home" | "End" => return self.close(),
            _ => return,
        }
        event.prevent_default();
        self.draw();
    }

    fn accept(&mut self, index: usize) {
        let Completions { typed, options } = std::mem::take(&mut self.completions);
        let Some(option) = options.into_iter().nth(index) else { return };
        let end = el("constraints").text_before_caret().encode_utf16().count();
        let start = end.saturating_sub(typed.encode_utf16().count());
        // The store is in use until this handler returns, and the field's own handler needs it.
        soon(move || el("constraints").replace_text(start..end, &option));
        self.draw();
    }

    fn draw(&self) {
        let option = |(index, text): (usize, &String)| {
            let option = make("li", "", text.trim_matches('"'));
            option.attribute("role", "option").attribute("id", &format!("completion-{index}"));
            option
                .attribute("data-index", &index.to_string())
                .attribute("aria-selected", &(index == self.active).to_string());
            option
        };
        let options: Vec<El> = self.completions.options.iter().enumerate().map(option).collect();
        el("completions").fill(&options).show(!options.is_empty());
        if options.is_empty() {
            let _ = el("constraints").0.remove_attribute("aria-activedescendant");
        } else {
            el("constraints").attribute("aria-activedescendant", &format!("completion-{}", self.active));
        }
    }
}
