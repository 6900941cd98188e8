//! Explains one step of the two-list method in words.
//!
//! A step moves the best *candidate* to the *results*, and makes the unseen neighbours of that vertex candidates. The
//! explanation has up to four parts: which vertex was taken, whether it tied with others, whether it satisfies the
//! constraints, and what it added to the candidates. For example:
//!
//! > Take (1, 2, 4, 3), the lowest candidate, with L = 71.65. It is feasible. It adds 1 new candidate.

use super::TwoLists;
use crate::app::text::format::{counted, shortened};

/// The most characters of a constraint that a sentence quotes.
const MAX_QUOTED_CHARS: usize = 60;

/// Whether a result satisfies the constraints.
pub(super) struct Feasibility {
    pub is_feasible: bool,
    /// The same in words, with the first constraint that it breaks.
    pub sentence: String,
}

impl TwoLists {
    /// Explains `step`, which is counted from 1. The method must have run that far.
    pub(super) fn explain_step(&self, step: usize) -> String {
        let mut sentences = vec![self.explain_choice(step)];
        sentences.extend(self.explain_tie(step));
        if let Some(feasibility) = self.feasibility(step) {
            sentences.push(feasibility.sentence);
        }
        sentences.push(self.explain_new_candidates(step));
        sentences.join(" ")
    }

    /// Says which vertex the step took, and why.
    fn explain_choice(&self, step: usize) -> String {
        let taken = self.result(step);
        let node = self.node(&taken.vertex, &taken.gap, step);
        let name = self.name_in_sentence(&node);
        let value = &node.value;
        let best = self.lowest_or_highest();
        if step > 1 {
            return format!("Take {name}, the {best} candidate, with L = {value}.");
        }
        format!(
            "Start at {name}, with L = {value}. That is the {best} of all: \
             the larger a coefficient, the {} its element{}.",
            self.smaller_or_larger(),
            self.leftovers_clause()
        )
    }

    /// Says how many other candidates had the same value when the step chose, if any did.
    fn explain_tie(&self, step: usize) -> Option<String> {
        let gap = &self.result(step).gap;
        let found_earlier = self.stored_by(step - 1);
        let tied = found_earlier.iter().filter(|entry| entry.gap == *gap && entry.is_candidate_after(step)).count();
        if tied == 0 {
            return None;
        }
        Some(format!("It ties with {}, and the rule for ties picks it.", counted(tied, "other")))
    }

    /// Says what the step added to the candidates. The first two steps introduce the idea of the method instead.
    fn explain_new_candidates(&self, step: usize) -> String {
        let stored = self.stored_by(step).len();
        let added = stored - self.stored_by(step - 1).len();
        // There are `step` results, and every other stored vertex is a candidate.
        if added == 0 && stored == step {
            return "No candidate is left, so every solution is listed.".into();
        }
        match step {
            1 => "Its neighbours, one swap away, are the first candidates.".into(),
            2 => "Looking at candidates is enough: every later solution has a neighbour that comes before it, \
                  so the next solution is always next to a result."
                .into(),
            _ if added == 0 => "It has no new neighbours.".into(),
            _ => format!("It adds {}.", counted(added, "new candidate")),
        }
    }

    /// Checks the result of `step` against the constraints. Returns `None` if the problem has none.
    pub(super) fn feasibility(&self, step: usize) -> Option<Feasibility> {
        if !self.is_constrained() {
            return None;
        }
        let taken = self.result(step);
        let x = self.row(&taken.vertex, &taken.gap).x;
        if let Some(constraint) = self.problem().broken_by(&x) {
            let (left, _, right) = constraint.sides(&x);
            let text = shortened(&constraint.text(), MAX_QUOTED_CHARS);
            let sentence = format!("It breaks “{text}”, with {left} against {right}.");
            return Some(Feasibility { is_feasible: false, sentence });
        }
        let sentence = if self.optimum_by(step) == Some(step) {
            "It is the first feasible result, so it is the optimum."
        } else {
            "It is feasible."
        };
        Some(Feasibility { is_feasible: true, sentence: sentence.into() })
    }

    /// The word for the best value of L.
    pub(super) fn lowest_or_highest(&self) -> &'static str {
        if self.is_minimising() { "lowest" } else { "highest" }
    }

    /// The word for the element that the best vertex pairs with the larger of two coefficients.
    pub(super) fn smaller_or_larger(&self) -> &'static str {
        if self.is_minimising() { "smaller" } else { "larger" }
    }

    /// A clause that says how unused elements are treated. It is empty if every element is used.
    pub(super) fn leftovers_clause(&self) -> &'static str {
        if self.has_leftovers() { ", with the leftovers at coefficient 0" } else { "" }
    }
}
