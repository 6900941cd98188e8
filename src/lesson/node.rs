//! Describes one vertex, which is one permutation, as the page's lists and picture show it at some step.
//!
//! The description is a [`Node`]: the vertex and its value of L as text, and which of the two lists it is on. A short
//! vertex is written in full, as `(2, 1, 3, 4)`. A long one is written as its differences from the best vertex, as
//! `x₁=2 x₂=1`.

use super::{
    TwoLists,
    vertex::{Difference, Vertex},
};
use crate::{
    Number,
    app::text::format::{self, shortened},
    order::model::space::Level,
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

/// A vertex with at most this many positions is written in full.
const MAX_POSITIONS_IN_FULL: usize = 8;
/// The most characters of a position's name in a list of differences.
const MAX_NAME_CHARS: usize = 16;

/// Which of the two lists a vertex is on.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Status {
    /// It has been listed, with this rank.
    Result(usize),
    /// It is a neighbour of a result, but has not been listed yet.
    Candidate,
    /// It is on neither list.
    Unseen,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Node {
    /// The elements in order, or the differences from the best vertex if there are many positions.
    pub label: String,
    /// Like the label, but always with the names of the positions, as in `x₁ = 2, x₂ = 1`.
    pub named: String,
    /// The exact value of L, or `?` if it is hidden.
    pub value: String,
    pub status: Status,
    /// Whether this step made it a candidate.
    pub new: bool,
    /// The line number of the first constraint that it breaks.
    pub breaks: Option<usize>,
    /// A text that identifies the vertex. The page sends it back when the learner picks this vertex.
    pub key: String,
}

impl Node {
    /// Hides the value and the feasibility of anything but a result, because the learner has to work those out.
    pub(super) fn veil(&mut self) {
        if !matches!(self.status, Status::Result(_)) {
            self.value = "?".into();
            self.breaks = None;
        }
    }
}

impl TwoLists {
    /// Describes a vertex as it is at the end of `step`. Its `gap` says how much worse it is than the best vertex.
    pub(super) fn node(&self, vertex: &Vertex, gap: &BigInt, step: usize) -> Node {
        let label;
        let named;
        if self.is_written_in_full() {
            let x = self.row(vertex, gap).x;
            label = in_brackets(&x);
            named = self.with_names(&x);
        } else {
            label = self.as_differences(vertex);
            named = label.clone();
        }

        let entry = self.seen.get(vertex).map(|&index| &self.entries[index]);
        let status = match entry {
            Some(entry) if entry.found_at <= step => entry.rank_by(step).map_or(Status::Candidate, Status::Result),
            _ => Status::Unseen,
        };
        Node {
            label,
            named,
            value: self.ranking.model.scale.value(gap).to_string(),
            status,
            new: entry.is_some_and(|entry| entry.found_at == step),
            breaks: self.broken_line(vertex),
            key: key_of(vertex),
        }
    }

    /// What a sentence calls a vertex. A list of differences would not read well there.
    pub(super) fn name_in_sentence(&self, node: &Node) -> String {
        if self.is_written_in_full() { node.label.clone() } else { "this vertex".into() }
    }

    fn is_written_in_full(&self) -> bool {
        self.problem().positions() <= MAX_POSITIONS_IN_FULL
    }

    /// Writes a permutation as `x₁ = 2, x₂ = 1, x₃ = 3`.
    fn with_names(&self, x: &[Number]) -> String {
        let mut parts = Vec::new();
        for (position, element) in x.iter().enumerate() {
            parts.push(format!("{} = {element}", format::name(self.problem(), position)));
        }
        parts.join(", ")
    }

    /// Writes the positions at which a vertex differs from the best one, as `x₁=2 x₂=1`.
    fn as_differences(&self, vertex: &Vertex) -> String {
        let model = &self.ranking.model;
        let mut parts = Vec::new();
        for Difference { slot, level } in vertex.differences() {
            // The slots that hold unused elements are not positions of the problem.
            if model.space.leftovers.contains(slot) {
                continue;
            }
            let name = format::name(self.problem(), model.positions[slot]);
            let element = &model.elements[usize::from(level)];
            parts.push(format!("{}={element}", shortened(&name, MAX_NAME_CHARS)));
        }
        if parts.is_empty() { "the start; the others show what differs".to_owned() } else { parts.join(" ") }
    }

    /// The level in each slot of the vertex with this [key](key_of). Any malformed part of the key is ignored.
    pub(super) fn sequence_of_key(&self, key: &str) -> Vec<Level> {
        let levels = self.ranking.model.elements.len();
        let mut sequence = self.first.clone();
        for Difference { slot, level } in key.split(';').filter_map(parse_difference) {
            if slot < sequence.len() && usize::from(level) < levels {
                sequence[slot] = level;
            }
        }
        sequence
    }
}

/// Writes a permutation as `(2, 1, 3)`.
fn in_brackets(x: &[Number]) -> String {
    let elements: Vec<String> = x.iter().map(Number::to_string).collect();
    format!("({})", elements.join(", "))
}

/// Writes `slot:level;` for each difference from the best vertex, in the engine's numbering of positions and elements.
fn key_of(vertex: &Vertex) -> String {
    vertex.differences().map(|Difference { slot, level }| format!("{slot}:{level};")).collect()
}

/// Reads one `slot:level` of a key.
fn parse_difference(text: &str) -> Option<Difference> {
    let (slot, level) = text.split_once(':')?;
    Some(Difference { slot: slot.parse().ok()?, level: level.parse().ok()? })
}
