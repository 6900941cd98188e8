//! Draws the lists of the tab "Step by step": the *results*, which are the permutations ranked so far; the *candidates*
//! for the next rank; and the neighbours of the latest result. It also shows the counters of work, and moves the
//! selection by key.

use crate::{
    app::{
        dom::{El, el, key, make},
        text::format::{grouped, rough},
    },
    lesson::{
        frame::{Estimates, Frame},
        node::{Node, Status},
    },
};
use wasm_bindgen::JsCast;

fn line(node: &Node, class: &str, before: &[El], after: &[El]) -> El {
    let label = make("td", "vertex", &node.label);
    let value = make("td", "value", &node.value);
    let line = make("tr", class, "");
    line.class("infeasible", node.breaks.is_some())
        .attribute("data-key", &node.key)
        .fill(&[before, &[label, value], after].concat());
    line
}

pub(crate) fn draw(frame: &Frame) {
    el("board").class(
        "long",
        frame.results.iter().chain(&frame.candidates).any(|node| node.label.len() > 15 || node.value.len() > 7),
    );
    el("constraint-marks").show(frame.optimum.is_some() || frame.results.iter().any(|node| node.breaks.is_some()));
    let aside = |text: &str| [make("td", "aside", text)];
    let result = |node: &Node| {
        let Status::Result(rank) = node.status else { return make("tr", "", "") };
        let (sign, meaning) = match node.breaks {
            Some(_) => ("✕", "infeasible".to_owned()),
            None if frame.optimum == Some(rank) => ("★", "first feasible: the optimum".into()),
            None => ("", String::new()),
        };
        let sign = aside(sign);
        sign[0].attribute("title", &meaning);
        line(node, if rank == frame.step { "current" } else { "" }, &aside(&format!("{}.", grouped(rank))), &sign)
    };
    let candidate =
        |node: &Node| line(node, if node.new { "new" } else { "" }, &[], &aside(if node.new { "new" } else { "" }));
    let neighbours = frame.neighbours.iter().map(|neighbour| {
        let (class, state) = match neighbour.node.status {
            _ if neighbour.node.new => ("new", "new".into()),
            Status::Result(rank) => ("", format!("seen: result {}", grouped(rank))),
            _ => ("", "seen: candidate".into()),
        };
        let change = if neighbour.change.is_empty() { String::new() } else { format!("({})", neighbour.change) };
        let after = [make("td", "aside", &change), make("td", "aside", &state)];
        line(&neighbour.node, class, &[make("td", "swap", &neighbour.swap)], &after)
    });
    let lists = [
        ("results", "Results", "last", frame.step, frame.results.iter().map(result).collect::<Vec<_>>()),
        (
            "candidates",
            "Candidates",
            if frame.veiled { "first" } else { "best" },
            frame.stored - frame.step,
            frame.candidates.iter().map(candidate).collect(),
        ),
        ("neighbours", "Neighbours of the vertex taken", "first", frame.degree, neighbours.collect()),
    ];
    for (id, title, part, all, lines) in lists {
        let shown = if lines.len() < all { format!("{part} {} of ", lines.len()) } else { String::new() };
        el(&format!("{id}-title")).text(&format!("{title} ({shown}{})", grouped(all)));
        el(id).fill(&lines);
    }

    let Estimates { stored, computed, operations } = frame.estimates;
    el("counters").text(&format!(
        "Vertices stored: {} (the paper’s estimate: {}). \
         Values computed: {} (the paper’s: {}, in about {} operations).",
        grouped(frame.stored),
        grouped(stored),
        grouped(frame.computed),
        grouped(computed),
        rough(operations.log10()),
    ));
}

fn lines(within: &El) -> Vec<(El, String)> {
    within
        .all("[data-key]")
        .into_iter()
        .filter_map(|line| Some((line.clone(), line.0.get_attribute("data-key")?)))
        .collect()
}

/// Highlights the entries of one vertex.
pub(crate) fn highlight(key: Option<&String>) {
    for (line, own) in lines(&el("lists")) {
        line.class("linked", key == Some(&own));
    }
}

/// The key of the entry above or below the `selected` one, in the list that has the focus. It scrolls there.
pub(super) fn choose(selected: Option<&String>, event: &web_sys::Event) -> Option<String> {
    let list = El(event.target()?.unchecked_into());
    let lines = lines(&list);
    let now = lines.iter().position(|(_, key)| selected == Some(key));
    let index = match key(event).as_str() {
        "ArrowDown" => now.map_or(0, |index| index + 1),
        "ArrowUp" => now.unwrap_or(lines.len()).wrapping_sub(1),
        _ => return None,
    };
    event.prevent_default();
    let (line, key) = lines.get(index)?;
    list.0.set_scroll_top(line.0.offset_top() - list.0.client_height() / 2);
    Some(key.clone())
}
