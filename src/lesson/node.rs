//! One vertex as the lists and the picture show it.

use super::{two_lists::TwoLists, vertex::Vertex};
use crate::{
    Number,
    app::text::format::{self, shortened},
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

/// The most positions of a vertex that is written out in full.
const WRITTEN_OUT: usize = 8;
/// The most characters of a name in a longer one.
const NAME: usize = 16;

/// Which of the two lists a vertex is on.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Status {
    /// It has this rank.
    Result(usize),
    Candidate,
    Unseen,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Node {
    /// The elements in order, or for a long vertex how it differs from the first.
    pub label: String,
    /// The same, always with the names of the positions.
    pub named: String,
    pub value: String,
    pub status: Status,
    /// Whether this step added it.
    pub new: bool,
    /// The line of the first constraint that it breaks.
    pub breaks: Option<usize>,
    /// What it shares with no other vertex.
    pub key: String,
}

impl Node {
    /// Hides what a learner is to work out.
    pub(super) fn veil(&mut self) {
        if !matches!(self.status, Status::Result(_)) {
            (self.value, self.breaks) = ("?".into(), None);
        }
    }
}

impl TwoLists {
    pub(super) fn status(&self, vertex: &Vertex, step: usize) -> Status {
        match self.seen.get(vertex).map(|&index| &self.entries[index]).filter(|entry| entry.found <= step) {
            Some(entry) => entry.taken.filter(|&taken| taken <= step).map_or(Status::Candidate, Status::Result),
            None => Status::Unseen,
        }
    }

    pub(super) fn breaks(&self, vertex: &Vertex) -> Option<usize> {
        let sequence = vertex.sequence(&self.first);
        self.ranking.system.as_ref()?.broken(|slot| sequence[slot])
    }

    /// A vertex as a sentence names it.
    pub(super) fn called(&self, node: &Node) -> String {
        if self.ranking.problem().positions() <= WRITTEN_OUT { node.label.clone() } else { "this vertex".into() }
    }

    pub(super) fn node(&self, vertex: &Vertex, gap: &BigInt, step: usize) -> Node {
        let (model, problem) = (&self.ranking.model, self.ranking.problem());
        let name = |position: usize| format::name(problem, position);
        let (label, named) = if problem.positions() <= WRITTEN_OUT {
            let x = self.row(vertex, gap).x;
            let named: Vec<_> =
                x.iter().enumerate().map(|(position, element)| format!("{} = {element}", name(position))).collect();
            (format!("({})", x.iter().map(Number::to_string).collect::<Vec<_>>().join(", ")), named.join(", "))
        } else {
            let changes: Vec<_> = vertex
                .differences()
                .filter(|(slot, _)| !model.space.leftovers.contains(*slot))
                .map(|(slot, level)| (model.positions[slot], &model.elements[usize::from(level)]))
                .collect();
            let change = |(position, element): &(usize, _)| format!("{}={element}", shortened(&name(*position), NAME));
            let label = match changes.is_empty() {
                true => "the start; the others show what differs".to_owned(),
                false => changes.iter().map(change).collect::<Vec<_>>().join(" "),
            };
            (label.clone(), label)
        };
        Node {
            label,
            named,
            value: model.scale.value(gap).to_string(),
            status: self.status(vertex, step),
            new: self.seen.get(vertex).is_some_and(|&index| self.entries[index].found == step),
            breaks: self.breaks(vertex),
            key: vertex.differences().map(|(slot, level)| format!("{slot}:{level};")).collect(),
        }
    }
}
