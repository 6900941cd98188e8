//! What the page says of each step.

use super::TwoLists;
use crate::{
    Sense,
    app::text::format::{counted, shortened},
};

/// The most characters of a constraint that a sentence quotes.
const QUOTED: usize = 60;

impl TwoLists {
    /// The word for the best value.
    pub(super) fn best(&self) -> &'static str {
        if self.ranking.problem().sense() == Sense::Min { "lowest" } else { "highest" }
    }

    /// The sentence for `step`, by whose end so many vertices are `stored`.
    pub(super) fn sentence(&self, step: usize, stored: usize) -> String {
        let taken = &self.entries[self.results[step - 1]];
        let node = self.node(&taken.vertex, &taken.gap, step);
        let (label, value, best) = (self.called(&node), &node.value, self.best());
        let mut sentences = vec![match step {
            1 => {
                let element = if self.ranking.problem().sense() == Sense::Min { "smaller" } else { "larger" };
                let partial = !self.ranking.model.space.leftovers.is_empty();
                let leftovers = if partial { ", with the leftovers at coefficient 0" } else { "" };
                format!(
                    "Start at {label}, with L = {value}. That is the {best} of all: the larger a coefficient, the {element} its element{leftovers}."
                )
            }
            _ => format!("Take {label}, the {best} candidate, with L = {value}."),
        }];
        let rivals = self.entries[..stored].iter().filter(|entry| entry.found < step && entry.gap == taken.gap);
        match rivals.filter(|entry| entry.taken.is_none_or(|at| at > step)).count() {
            0 => {}
            tied => sentences.push(format!("It ties with {}, and the rule for ties picks it.", counted(tied, "other"))),
        }
        sentences.extend(self.feasibility(step).map(|(_, why)| why));
        let new = self.entries[..stored].iter().rev().take_while(|entry| entry.found == step).count();
        sentences.push(match (step, new) {
            (_, 0) if stored == step => "No candidate is left, so every row is listed.".into(),
            (1, _) => "Its neighbours, one swap away, are the first candidates.".into(),
            (2, _) => "Looking at candidates is enough: every later row has a neighbour that comes before it, so the next row is always next to a result.".into(),
            (_, 0) => "It has no new neighbours.".into(),
            _ => format!("It adds {}.", counted(new, "new candidate")),
        });
        sentences.join(" ")
    }

    /// Under constraints: whether the result of `step` is feasible, and that as a sentence.
    pub(super) fn feasibility(&self, step: usize) -> Option<(bool, String)> {
        let (taken, problem) = (&self.entries[self.results[step - 1]], self.ranking.problem());
        let x = problem.constraints().first().map(|_| self.row(&taken.vertex, &taken.gap).x)?;
        Some(match problem.broken_by(&x) {
            Some(constraint) => {
                let (left, _, right) = constraint.sides(&x);
                let text = shortened(&constraint.text(), QUOTED);
                (false, format!("It breaks “{text}”, with {left} against {right}."))
            }
            None if self.optimum(step) == Some(step) => {
                (true, "It is the first feasible result, so it is the optimum.".into())
            }
            None => (true, "It is feasible.".into()),
        })
    }

    /// The rank of the first feasible result up to `step`, under constraints.
    pub(super) fn optimum(&self, step: usize) -> Option<usize> {
        self.ranking.problem().constraints().first()?;
        Some(1 + self.results[..step].iter().position(|&index| self.breaks(&self.entries[index].vertex).is_none())?)
    }
}
