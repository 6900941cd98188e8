//! A problem in words, and a row, with what differs from row 1 marked.

use crate::{
    app::{
        dom::{El, make},
        text::{
            format::shortened,
            wording::{Kind, Wording},
        },
        worker::protocol::Description,
    },
    text::fields::Fields,
};

/// The most names that one line has.
const NAMES: usize = 16;

/// The most characters of the elements, and of the constraints, that a statement has.
const STATED: usize = 160;

/// The problem in one line, for where the form is not beside it.
pub(super) fn statement(fields: &Fields, read: &Description) -> String {
    let lines = fields.constraints.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines: Vec<_> = lines.take(STATED).map(|line| shortened(line, STATED)).collect();
    let part = |lead: &str, text: &str| (!text.is_empty()).then(|| format!("{lead} {}", shortened(text, STATED)));
    let aim = match (read.flat, read.maximised) {
        (true, _) => "Fill the positions".into(),
        (_, true) => format!("Maximise {}", read.formula),
        (_, false) => format!("Minimise {}", read.formula),
    };
    let parts = [Some(aim), part("elements:", fields.elements.trim()), part("subject to", &lines.join("; "))];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

/// What comes into a choice, and what goes out: "stove for lamp".
pub(super) fn exchange(wording: &Wording, row: &[u16], best: &[u16]) -> Vec<El> {
    let [coming, going] = wording.exchange(row, best, NAMES / 2);
    let (coming_part, going_part) = (make("ins", "", &coming), make("del", "", &going));
    match (coming.is_empty(), going.is_empty()) {
        (false, false) => vec![coming_part, make("span", "", " for "), going_part],
        (false, true) => vec![make("span", "", "add "), coming_part],
        (true, _) => vec![make("span", "", "drop "), going_part],
    }
}

/// A row as one line of the table.
pub(super) fn line(wording: &Wording, row: &[u16], best: &[u16]) -> Vec<El> {
    if row == best {
        return vec![make("span", "", &wording.say(row, NAMES))];
    }
    if wording.kind == Kind::Choice {
        return exchange(wording, row, best);
    }
    // A long order is shown from just before it first differs.
    let (order, moved) = (wording.positions(row), |position: usize| row[position] != best[position]);
    let start = order
        .iter()
        .position(|&position| moved(position))
        .unwrap_or(0)
        .saturating_sub(1)
        .min(order.len().saturating_sub(NAMES));
    let mut parts = Vec::new();
    for (place, &position) in order.iter().enumerate().skip(start).take(NAMES) {
        parts.extend((place > 0).then(|| make("span", "", if place == start { "… → " } else { " → " })));
        parts.push(make("span", if moved(position) { "moved" } else { "" }, &wording.names[position]));
    }
    parts.extend((start + NAMES < order.len()).then(|| make("span", "", " → …")));
    parts
}
