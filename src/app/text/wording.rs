//! Writes a solution with the user's own names, in place of a vector of numbers.
//!
//! The form depends on the [`Kind`] of problem. A choice reads `Ash, Elm`, an order `Elm → Ash → Bay`, an assignment
//! `Ash → Monday, Bay → Friday`, and any other problem with names `Ash = 2, Bay = 1`. This file also describes how a
//! solution differs from the best one.

use super::format::{grouped, name};
use crate::{Number, Problem, order::sorting::sorted_by_key};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Kind {
    /// The elements are 0 and 1.
    Choice,
    /// The elements are 1, …, n, and the positions have names.
    Order,
    /// The positions have names.
    Pairs,
    /// There is a matrix of costs.
    Assignment,
    Vector,
}

impl Kind {
    pub fn of(problem: &Problem) -> Self {
        if problem.costs().is_some() {
            return Self::Assignment;
        }
        let elements = problem.elements();
        let named = problem.names().is_some() || !problem.columns().is_empty();
        let mut seen = vec![false; problem.positions() + 1];
        let place = |element: &Number| usize::try_from(element.to_integer()?).ok().filter(|&place| place > 0);
        let is_new_place = |element| {
            place(element).and_then(|place| seen.get_mut(place)).is_some_and(|seen| !std::mem::replace(seen, true))
        };
        let are_places = elements.iter().all(is_new_place);
        if !are_places && elements.iter().all(|element| element.is_zero() || *element == 1.into()) {
            Self::Choice
        } else if !named {
            Self::Vector
        } else if are_places {
            Self::Order
        } else {
            Self::Pairs
        }
    }
}

/// What it takes to write the solutions of one problem. A solution is given as the index of the element at each
/// position.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Wording {
    pub kind: Kind,
    pub names: Vec<String>,
    /// The distinct elements, as exact strings.
    pub elements: Vec<String>,
    /// For an assignment, the name of the column that each of those stands for. It is empty for the 0 that stands for
    /// none.
    columns: Vec<String>,
    /// The copies of each element, if some are left over.
    stock: Vec<usize>,
}

impl Wording {
    pub fn new(problem: &Problem, elements: &[Number]) -> Self {
        let names = Self::names_of(problem);
        let mut stock = Vec::new();
        if problem.elements().len() > problem.positions() {
            let mut copies = FxHashMap::default();
            for element in problem.elements() {
                *copies.entry(element).or_default() += 1;
            }
            stock = elements.iter().map(|element| copies[element]).collect();
        }
        let column = |element: &Number| {
            let costs = problem.costs()?;
            Some(costs.column_of(element).map(|column| costs.name(column).into()).unwrap_or_default())
        };
        let columns = elements.iter().filter_map(column).collect();
        Self {
            kind: Kind::of(problem),
            stock,
            names,
            columns,
            elements: elements.iter().map(Number::to_string).collect(),
        }
    }

    /// What the page calls each position. Those that have the same name get the number of their row too.
    pub fn names_of(problem: &Problem) -> Vec<String> {
        let mut counts = FxHashMap::<&str, usize>::default();
        for name in problem.names().unwrap_or_default() {
            *counts.entry(name).or_default() += 1;
        }
        let called = |position: usize| match problem
            .names()
            .map(|names| names[position].as_str())
            .filter(|name| !name.is_empty())
        {
            Some(name) if counts[name] > 1 => format!("{name} (row {})", position + 1),
            None if !problem.columns().is_empty() || problem.costs().is_some() => format!("Row {}", position + 1),
            _ => name(problem, position),
        };
        (0..problem.positions()).map(called).collect()
    }

    /// `Ash → Monday`, or `Ash out` if that row of an assignment has no column.
    pub fn pairing(&self, position: usize, solution: &[u16]) -> String {
        match self.columns[usize::from(solution[position])].as_str() {
            "" => format!("{} out", self.names[position]),
            column => format!("{}\u{a0}→\u{a0}{column}", self.names[position]),
        }
    }

    /// The pairings of an assignment that `best` does not have, cut off after `most`. Rows that lose their column come
    /// last.
    pub fn changed_pairings(&self, solution: &[u16], best: &[u16], most: usize) -> String {
        let moved = (0..solution.len()).filter(|&position| solution[position] != best[position]);
        let (mut moved, dropped): (Vec<usize>, Vec<usize>) =
            moved.partition(|&position| self.x_at(solution, position) != "0");
        moved.extend(dropped);
        let more = (moved.len() > most).then(|| format!("and {} more", grouped(moved.len() - most)));
        let pairings: Vec<String> =
            moved.iter().take(most).map(|&position| self.pairing(position, solution)).chain(more).collect();
        pairings.join(self.joint(moved.iter().take(most)))
    }

    fn x_at(&self, solution: &[u16], position: usize) -> &str {
        &self.elements[usize::from(solution[position])]
    }

    /// Each position whose element is not the one that it has in `best`, with its name, the `joint` and that element.
    pub fn differences(&self, solution: &[u16], best: &[u16], joint: &str, most: usize) -> String {
        let moved: Vec<usize> = (0..solution.len()).filter(|&position| solution[position] != best[position]).collect();
        let change = |&position: &usize| {
            format!("{}{joint}{}", self.names[position], self.elements[usize::from(solution[position])])
        };
        let more = (moved.len() > most).then(|| format!("and {} more", grouped(moved.len() - most)));
        moved.iter().take(most).map(change).chain(more).collect::<Vec<_>>().join(", ")
    }

    pub fn x(&self, solution: &[u16]) -> Vec<&str> {
        solution.iter().map(|&index| self.elements[usize::from(index)].as_str()).collect()
    }

    /// The positions that the answer names, in the order in which it does.
    pub fn positions(&self, solution: &[u16]) -> Vec<usize> {
        let x = self.x(solution);
        let names_all = !matches!(self.kind, Kind::Choice | Kind::Assignment);
        let mut positions: Vec<_> = (0..x.len()).filter(|&at| names_all || x[at] != "0").collect();
        // Where some rows are picked for the columns, as for a relay, the columns give the order.
        if self.kind == Kind::Assignment && positions.len() < x.len() {
            positions = sorted_by_key(positions, |&at| (x[at].len(), x[at]));
        }
        if self.kind == Kind::Order {
            for (position, place) in x.iter().enumerate() {
                positions[place.parse::<usize>().unwrap_or(1) - 1] = position;
            }
        }
        positions
    }

    /// The answer, cut off after `most` of its parts.
    pub fn say(&self, solution: &[u16], most: usize) -> String {
        let positions = self.positions(solution);
        let x = self.x(solution);
        let part = |&position: &usize| match self.kind {
            Kind::Choice | Kind::Order => self.names[position].clone(),
            Kind::Pairs => format!("{} = {}", self.names[position], x[position]),
            Kind::Assignment => self.pairing(position, solution),
            Kind::Vector => x[position].into(),
        };
        let more = (positions.len() > most).then(|| format!("… ({} more)", grouped(positions.len() - most)));
        let parts: Vec<_> = positions.iter().take(most).map(part).chain(more).collect();
        if parts.is_empty() {
            "nothing".into()
        } else {
            parts.join(if self.kind == Kind::Order { " → " } else { self.joint(positions.iter().take(most)) })
        }
    }

    /// What a solution of a partial problem or an assignment leaves over, cut off after `most`.
    pub fn left_over(&self, solution: &[u16], most: usize) -> Option<String> {
        let mut left: Vec<String> = Vec::new();
        if self.stock.is_empty() {
            let has_no_column =
                |&position: &usize| self.kind == Kind::Assignment && self.x_at(solution, position) == "0";
            left.extend((0..solution.len()).filter(has_no_column).map(|position| self.names[position].clone()));
            // A few names out of many would say nothing.
            return (1..=most).contains(&left.len()).then(|| left.join(", "));
        }
        let mut stock = self.stock.clone();
        for &index in solution {
            stock[usize::from(index)] -= 1;
        }
        for (index, copies) in stock.into_iter().enumerate() {
            match self.columns.get(index) {
                Some(column) if copies > 1 => left.push(format!("{column} ({copies} places)")),
                column => left.extend(std::iter::repeat_n(column.unwrap_or(&self.elements[index]).clone(), copies)),
            }
        }
        if left.len() > most {
            left.splice(most.., ["…".to_owned()]);
        }
        Some(if left.is_empty() { "nothing".into() } else { left.join(", ") })
    }

    /// The names that a choice has and `best` has not, and the other way round. Each is cut off after `most`.
    pub fn exchange(&self, solution: &[u16], best: &[u16], most: usize) -> [String; 2] {
        [solution, best].map(|side| {
            let changed: Vec<_> = self.positions(side).into_iter().filter(|&at| solution[at] != best[at]).collect();
            let names = changed.iter().take(most).map(|&at| self.names[at].as_str());
            names
                .chain((changed.len() > most).then_some("…"))
                .collect::<Vec<_>>()
                .join(self.joint(changed.iter().take(most)))
        })
    }

    /// What goes between the names of some positions. A comma would not do if one of them has its own.
    fn joint<'a>(&self, mut positions: impl Iterator<Item = &'a usize>) -> &'static str {
        if positions.any(|&position| self.names[position].contains(',')) { "; " } else { ", " }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wording(elements: &str, distinct: &[i64]) -> Wording {
        let problem =
            Problem::parse("3 2 1", elements).unwrap().with_names(["a", "", "c"].map(String::from).into()).unwrap();
        Wording::new(&problem, &distinct.iter().copied().map(Number::from).collect::<Vec<_>>())
    }

    #[test]
    fn each_kind_of_solution_has_its_words() {
        assert_eq!(wording("choose 2", &[1, 0]).say(&[0, 1, 0], 9), "a, c");
        assert_eq!(wording("choose 2", &[1, 0]).exchange(&[0, 1, 0], &[0, 0, 1], 9), ["c", "x₂"]);
        assert_eq!(wording("3 1 2", &[1, 2, 3]).say(&[1, 2, 0], 9), "c → a → x₂");
        assert_eq!(wording("1 2 2", &[1, 2]).say(&[1, 0, 1], 2), "a = 2, x₂ = 1, … (1 more)");
    }
}
