//! Lists each rule as a plain sentence, so that the user can check how it was understood. Beside it are the rule's
//! value in the solution that the card shows, and a mark for whether it holds.

use crate::app::{
    dom::{El, el, make},
    state::Results,
    text::format::counted,
    worker::protocol::{Reading, RuleValue},
};

/// The most rules that are listed. Past that, only those that are broken or in conflict are.
const MOST_SHOWN: usize = 40;

/// The list stands in the form, and also in the card for when the form is out of sight.
pub(super) fn draw(results: &Results) {
    for id in ["readings", "card-readings"] {
        el(id).refill(&items(results));
    }
}

fn items(results: &Results) -> Vec<El> {
    let Some(run) = results.shown.as_ref().filter(|_| results.fault().is_none()) else { return Vec::new() };
    let values = results.explanation_of(run).map_or(&[][..], |explanation| &explanation.rules);
    let conflict = run.conflict.as_deref().unwrap_or_default();
    let mut items = Vec::new();
    let mut hidden = 0;
    for (index, reading) in run.description.readings.iter().enumerate() {
        let value = values.get(index).filter(|_| run.conflict.is_none());
        let holds = if conflict.contains(&reading.line) { Some(false) } else { value.map(|value| value.holds) };
        if index < MOST_SHOWN || (holds == Some(false) && items.len() < 2 * MOST_SHOWN) {
            items.push(item(reading, value, holds));
        } else {
            hidden += 1;
        }
    }
    items.extend((hidden > 0).then(|| make("li", "more", &format!("And {}.", counted(hidden, "more rule")))));
    items
}

fn item(reading: &Reading, value: Option<&RuleValue>, holds: Option<bool>) -> El {
    let (class, sign, meaning) = match holds {
        Some(true) => ("holds", "✓", "Holds"),
        Some(false) => ("fails", "✕", "Fails"),
        None => ("", "•", "Rule"),
    };
    let mark = make("span", "sign", sign);
    mark.attribute("role", "img").attribute("aria-label", meaning);
    let text = make("span", "sentence", "");
    if let Some(label) = &reading.label {
        text.add(&make("b", "", &format!("{label}: ")));
    }
    text.add(&make("span", "", &reading.sentence));
    if let Some(value) = value.filter(|value| !value.value.is_empty()) {
        text.add(&make("span", "", " ")).add(&make("span", "value", &value.value));
    }
    if let Some(hint) = &reading.hint {
        text.add(&make("span", "advice", hint));
    }
    make("li", class, "").fill(&[mark, text]).clone()
}
