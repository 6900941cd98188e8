//! Writes a solution in words for a row of the ranking's table, and marks how it differs from the best solution. A
//! choice that swaps one item, for example, reads "stove for lamp".

use crate::app::{
    dom::{El, make},
    text::wording::{Kind, Wording},
};

/// The most names of an order, or of the best choice, that a line spells out.
const MOST_NAMES: usize = 16;
/// The most changes that a line lists. It wraps, so that two solutions do not look the same.
pub(super) const MOST_CHANGES: usize = 60;

pub(super) fn shows_whole_order(wording: &Wording) -> bool {
    wording.kind == Kind::Order && wording.names.len() <= MOST_NAMES
}

/// What comes into a choice, and what goes out: "stove for lamp".
fn exchange(wording: &Wording, solution: &[u16], best: &[u16]) -> Vec<El> {
    let [coming, going] = wording.exchange(solution, best, MOST_CHANGES);
    let coming_part = make("ins", "", &coming);
    let going_part = make("del", "", &going);
    match (coming.is_empty(), going.is_empty()) {
        (false, false) => vec![coming_part, make("span", "joint", " for "), going_part],
        (false, true) => vec![make("span", "joint", "add "), coming_part],
        (true, _) => vec![make("span", "joint", "drop "), going_part],
    }
}

pub(super) fn line(wording: &Wording, solution: &[u16], best: &[u16]) -> Vec<El> {
    if solution == best {
        return vec![make("span", "", &wording.say(solution, MOST_NAMES))];
    }
    if wording.kind == Kind::Choice {
        return exchange(wording, solution, best);
    }
    if wording.kind == Kind::Assignment {
        return vec![make("span", "", &wording.changed_pairings(solution, best, MOST_CHANGES))];
    }
    if !shows_whole_order(wording) {
        return vec![make("span", "", &wording.differences(solution, best, " to place ", MOST_CHANGES))];
    }
    let mut parts = Vec::new();
    for position in wording.positions(solution) {
        parts.extend((!parts.is_empty()).then(|| make("span", "joint", " → ")));
        parts.push(make(
            "span",
            if solution[position] == best[position] { "" } else { "moved" },
            &wording.names[position],
        ));
    }
    parts
}
