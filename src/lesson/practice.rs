//! Marks a learner's answer for the next row.

use super::{TwoLists, node::Status, vertex::Vertex};
use crate::{
    Error, Result, Sense,
    app::text::{
        format::{grouped, name, shortened},
        goto::{self, Goto},
    },
    order::model::space::Level,
};
use serde::{Deserialize, Serialize};

/// The most characters of a list within a sentence.
const LISTED: usize = 60;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Attempt {
    Typed(String),
    /// The key of a node.
    Picked(String),
    /// Asks for a hint, after so many.
    Hint(usize),
    Reveal,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Verdict {
    Wrong(String),
    Hint(String),
    /// The next row, which was named or revealed. Under constraints: whether it is feasible, and why.
    Row {
        sentence: String,
        feasibility: Option<(bool, String)>,
    },
}

impl TwoLists {
    /// Marks an attempt at the row after `step`, if there is one.
    pub(crate) fn mark(&mut self, step: usize, attempt: &Attempt) -> Result<Option<Verdict>> {
        if self.run_to(step.saturating_add(1))? <= step {
            return Ok(None);
        }
        let next = &self.entries[self.results[step]];
        let sequence = match attempt {
            Attempt::Hint(given) => return Ok(Some(Verdict::Hint(self.hint(step, *given)))),
            Attempt::Reveal => next.vertex.sequence(&self.first),
            Attempt::Picked(key) => self.picked(key),
            Attempt::Typed(text) => match self.typed(text.trim()) {
                Ok(sequence) => sequence,
                Err(error) => {
                    return Ok(Some(Verdict::Wrong(format!("That is not a permutation. {}", error.cause()))));
                }
            },
        };
        let gap = self.ranking.model.space.gap(&sequence);
        let differences = sequence.into_iter().enumerate().filter(|&(slot, level)| self.first[slot] != level);
        let vertex = Vertex::of(differences, &self.first);
        let node = self.node(&vertex, &gap, step);
        let (mut label, value, best) = (self.called(&node), &node.value, self.best());
        label.get_mut(..1).map(str::make_ascii_uppercase);
        Ok(Some(Verdict::Wrong(match node.status {
            Status::Result(rank) => format!("{label} is already listed, as result {}.", grouped(rank)),
            Status::Unseen => format!(
                "{label} is no neighbour of a result. A neighbour differs by one swap of two consecutive elements."
            ),
            Status::Candidate if gap != next.gap => {
                format!("{label} is a candidate, but with L = {value} it is not the {best}.")
            }
            Status::Candidate if vertex != next.vertex => {
                format!("{label} has the {best} L, {value}, but comes later in its tie. {}", self.tie_rule())
            }
            Status::Candidate => {
                let sentence = format!("{label} is row {}, with L = {value}.", grouped(step + 1));
                return Ok(Some(Verdict::Row { sentence, feasibility: self.feasibility(step + 1) }));
            }
        })))
    }

    fn typed(&self, text: &str) -> Result<Vec<Level>> {
        let (model, problem) = (&self.ranking.model, self.ranking.problem());
        match goto::read(text, problem) {
            Ok(Goto::Permutation(x) | Goto::Number { digits: Some(x), .. }) => {
                problem.check_length(x.len(), "x")?;
                Ok(model.read(&x)?.sequence)
            }
            Err(error) if text.contains([',', '→']) => Err(error),
            _ => {
                let first: Vec<_> = self.row(&Vertex::first(), &0.into()).x.iter().map(ToString::to_string).collect();
                let example = shortened(&first.join(", "), LISTED);
                Err(Error::input(format!("Give an element for each position, as in {example}.")))
            }
        }
    }

    fn picked(&self, key: &str) -> Vec<Level> {
        let difference = |part: &str| {
            let (slot, level) = part.split_once(':')?;
            Some((slot.parse::<usize>().ok()?, level.parse::<Level>().ok()?))
        };
        let (mut sequence, levels) = (self.first.clone(), self.ranking.model.elements.len());
        for (slot, level) in key.split(';').filter_map(difference) {
            if slot < sequence.len() && usize::from(level) < levels {
                sequence[slot] = level;
            }
        }
        sequence
    }

    /// The first hint says where to look, and the second what to look for.
    fn hint(&self, step: usize, given: usize) -> String {
        let next = &self.entries[self.results[step]];
        let place = format!("It is a neighbour of result {}", grouped(next.found));
        match given {
            0 => format!("{place}. Work out L for the candidates that are one swap from there."),
            _ => format!("{place}, and has L = {}.", self.ranking.model.scale.value(&next.gap)),
        }
    }

    fn tie_rule(&self) -> String {
        let (model, problem) = (&self.ranking.model, self.ranking.problem());
        let slots = (0..model.space.len()).filter(|&slot| !model.space.leftovers.contains(slot));
        let names: Vec<_> = slots.take(LISTED).map(|slot| name(problem, model.positions[slot])).collect();
        let first = if problem.sense() == Sense::Min { "smaller" } else { "larger" };
        let order = shortened(&names.join(", "), LISTED);
        let leftovers = if model.space.leftovers.is_empty() { "" } else { ", with the leftovers at coefficient 0" };
        format!("Compare {order} in turn{leftovers}: at the first difference, the {first} element goes first.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Ranking};

    fn said(coefficients: &str, sense: Sense, step: usize, text: &str) -> String {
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
            ("1243", "is row 3, with L = 71.65"),
        ] {
            let said = said("9, 8.4, 7, 5.95", Sense::Min, 2, text);
            assert!(said.contains(why), "{text}: {said}");
        }
        assert!(said("3 2 1", Sense::Min, 1, "213").contains("later in its tie. Compare x₁, x₂, x₃"));
        assert!(said("3 2 1", Sense::Min, 1, "132").contains("is row 2"));
        assert!(said("3 2 1", Sense::Max, 1, "231").contains("the larger element goes first"));
        assert!(said("3 2 1", Sense::Max, 1, "312").contains("is row 2"));
        assert_eq!(said("3 2 1", Sense::Min, 6, "123"), "None");
    }
}
