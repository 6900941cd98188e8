//! The menu of example problems. The examples are the menu's options in `index.html`, and the value of each is the
//! fragment of a link. Picking one loads it as that link would, and the first is what the page opens on.

use super::events::on;
use crate::{
    app::{
        dom::{El, el},
        state::link::{State, Tab},
    },
    text::fields::Fields,
};
use std::rc::Rc;

thread_local! {
    static EXAMPLES: Vec<(El, Rc<Fields>)> = el("examples")
        .all("option[data-shows]")
        .into_iter()
        .map(|option| (option.clone(), State::read(&option.value()).0.fields))
        .collect();
}

/// The fragment that the page opens on.
pub(crate) fn home() -> String {
    EXAMPLES.with(|examples| examples.first().map(|(option, _)| option.value()).unwrap_or_default())
}

pub(super) fn wire() {
    on("examples", "input", |store, _| {
        let fragment = el("examples").value();
        if !fragment.is_empty() {
            let (example, _) = State::read(&fragment);
            let tab = if store.state.tab == Tab::Steps { Tab::Steps } else { example.tab };
            store.bring(State { tab, ..example });
        }
    });
}

pub(super) fn draw(fields: &Fields) {
    let example = EXAMPLES.with(|examples| Some(examples.iter().find(|(_, own)| **own == *fields)?.0.clone()));
    el("examples").set("value", example.as_ref().map(El::value).unwrap_or_default());
    el("shows").text(&example.and_then(|option| option.0.get_attribute("data-shows")).unwrap_or_default());
}
