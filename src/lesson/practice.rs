//! Marks a learner's answer in practice mode, where the learner names each next result of the two-list method.
//!
//! The *results* are the permutations listed so far, and the *candidates* are their neighbours, which are one swap
//! away. The right answer is the best candidate. Any other answer is told what is wrong with it: it is not a
//! permutation, it is a result already, it is not a candidate, its value of L is not the best, or it comes later in a
//! tie.

use super::{TwoLists, node::Status, vertex::Vertex};
use crate::{
    Error, Result,
    app::text::{
        format::{self, grouped, shortened},
        goto::{self, Goto},
    },
    order::model::space::Level,
};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

/// The most characters of a list within a sentence.
const MAX_LIST_CHARS: usize = 60;

/// What the learner does when asked for the next result.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Attempt {
    /// Types a permutation.
    Typed(String),
    /// Picks the vertex with this [key](super::node::Node::key), in a list or in the picture.
    Picked(String),
    /// Asks for a hint, having had this number of hints already.
    Hint(usize),
    /// Asks for the answer.
    Reveal,
}

/// The reply to an [`Attempt`].
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Verdict {
    /// The answer is wrong, for this reason.
    Wrong(String),
    Hint(String),
    /// The answer is right, or has been revealed.
    Row {
        /// Names the permutation, its rank and its value.
        sentence: String,
        /// If there are constraints, whether the permutation satisfies them, and a sentence that says so.
        feasibility: Option<(bool, String)>,
    },
}

impl TwoLists {
    /// Marks an attempt to name the result that follows `step`. Returns `None` if `step` is the last one.
    pub(crate) fn mark(&mut self, step: usize, attempt: &Attempt) -> Result<Option<Verdict>> {
        let reached = self.run_to(step.saturating_add(1))?;
        if reached <= step {
            return Ok(None);
        }
        let verdict = match attempt {
            Attempt::Typed(text) => match self.read_answer(text.trim()) {
                Ok(sequence) => self.judge(step, &sequence),
                Err(error) => Verdict::Wrong(format!("That is not a permutation. {}", error.cause())),
            },
            Attempt::Picked(key) => self.judge(step, &self.sequence_of_key(key)),
            Attempt::Hint(earlier_hints) => Verdict::Hint(self.hint(step, *earlier_hints)),
            Attempt::Reveal => self.judge(step, &self.result(step + 1).vertex.sequence(&self.first)),
        };
        Ok(Some(verdict))
    }

    /// Compares an answer with the result that follows `step`. The answer is a `sequence`, the engine's form of a
    /// permutation.
    fn judge(&self, step: usize, sequence: &[Level]) -> Verdict {
        let expected = self.result(step + 1);
        let vertex = Vertex::from_sequence(sequence, &self.first);
        let gap = self.space().gap(sequence);
        let node = self.node(&vertex, &gap, step);
        let name = capitalised(self.name_in_sentence(&node));
        let value = &node.value;
        let best = self.lowest_or_highest();

        match node.status {
            Status::Result(rank) => Verdict::Wrong(format!("{name} is already listed, as result {}.", grouped(rank))),
            Status::Unseen => Verdict::Wrong(format!(
                "{name} is no neighbour of a result. A neighbour differs by one swap of two consecutive elements."
            )),
            Status::Candidate if gap != expected.gap => {
                Verdict::Wrong(format!("{name} is a candidate, but with L = {value} it is not the {best}."))
            }
            Status::Candidate if vertex != expected.vertex => {
                let rule = self.tie_rule();
                Verdict::Wrong(format!("{name} has the {best} L, {value}, but comes later in its tie. {rule}"))
            }
            Status::Candidate => Verdict::Row {
                sentence: format!("{name} is solution {}, with L = {value}.", grouped(step + 1)),
                feasibility: self.feasibility(step + 1).map(|checked| (checked.is_feasible, checked.sentence)),
            },
        }
    }

    /// Reads a typed permutation in any form that the page's "Go to" box accepts, such as `2, 1, 3` or `213`.
    fn read_answer(&self, text: &str) -> Result<Vec<Level>> {
        match goto::read(text, self.problem()) {
            Ok(Goto::Permutation(x) | Goto::Number { digits: Some(x), .. }) => {
                self.problem().check_length(x.len(), "x")?;
                Ok(self.ranking.model.read(&x)?.sequence)
            }
            // The text was meant as a list, so the reader's own error says what is wrong with it.
            Err(error) if text.contains([',', '→']) => Err(error),
            // The rest includes ranks and values, which "Go to" accepts but which are not answers here.
            _ => {
                let best = self.row(&Vertex::first(), &BigInt::ZERO);
                let elements: Vec<String> = best.x.iter().map(ToString::to_string).collect();
                let example = shortened(&elements.join(", "), MAX_LIST_CHARS);
                Err(Error::input(format!("Give an element for each position, as in {example}.")))
            }
        }
    }

    /// The first hint says where to look for the result that follows `step`. Later hints add its value.
    fn hint(&self, step: usize, earlier_hints: usize) -> String {
        let expected = self.result(step + 1);
        let place = format!("It is a neighbour of result {}", grouped(expected.found_at));
        if earlier_hints == 0 {
            format!("{place}. Work out L for the candidates that are one swap from there.")
        } else {
            format!("{place}, and has L = {}.", self.ranking.model.scale.value(&expected.gap))
        }
    }

    /// Explains how ties are ordered: position by position, starting with the largest coefficient.
    fn tie_rule(&self) -> String {
        let model = &self.ranking.model;
        // Slots are the positions in that order, together with extra slots for any unused elements.
        let slots = (0..model.space.len()).filter(|&slot| !model.space.leftovers.contains(slot));
        // Every name has at least one character, so further names would be cut off anyway.
        let shown_slots = slots.take(MAX_LIST_CHARS);
        let names: Vec<_> = shown_slots.map(|slot| format::name(self.problem(), model.positions[slot])).collect();
        format!(
            "Compare {} in turn{}: at the first difference, the {} element goes first.",
            shortened(&names.join(", "), MAX_LIST_CHARS),
            self.leftovers_clause(),
            self.smaller_or_larger()
        )
    }
}

/// Makes the first character upper case, if it is an ASCII letter.
fn capitalised(mut text: String) -> String {
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Ranking, Sense};

    /// The verdict on a typed answer, as its debug text.
    fn verdict(coefficients: &str, sense: Sense, step: usize, text: &str) -> String {
        let ranking = Ranking::new(Problem::parse(coefficients, "").unwrap().with_sense(sense)).unwrap();
        format!("{:?}", TwoLists::new(&ranking).mark(step, &Attempt::Typed(text.into())).unwrap())
    }

    #[test]
    fn each_wrong_answer_is_told_why() {
        for (text, why) in [
            ("1, 2, 2, 4", "not a permutation"),
            ("1 2 3", "not a permutation"),
            ("1 2 3 4 1", "not a permutation"),
            ("7", "not a permutation"),
            ("last", "not a permutation"),
            ("1234", "already listed, as result 1"),
            ("4 3 2 1", "no neighbour"),
            ("(1, 3, 2, 4)", "L = 72 it is not the lowest"),
            ("1243", "is solution 3, with L = 71.65"),
        ] {
            let verdict = verdict("9, 8.4, 7, 5.95", Sense::Min, 2, text);
            assert!(verdict.contains(why), "{text}: {verdict}");
        }
        assert!(verdict("3 2 1", Sense::Min, 1, "213").contains("later in its tie. Compare x₁, x₂, x₃"));
        assert!(verdict("3 2 1", Sense::Min, 1, "132").contains("is solution 2"));
        assert!(verdict("3 2 1", Sense::Max, 1, "231").contains("the larger element goes first"));
        assert!(verdict("3 2 1", Sense::Max, 1, "312").contains("is solution 2"));
        assert_eq!(verdict("3 2 1", Sense::Min, 6, "123"), "None");
    }
}
