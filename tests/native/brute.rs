//! A brute force that says what the engine must answer. It tries every permutation, in exact fractions, and sorts them.
//!
//! A problem has coefficients α and elements. A *solution* x puts one element in each position and satisfies every
//! constraint. Its *value* is L(x) = Σ αᵢxᵢ. The *listing* is all the solutions, from the best value to the worst.
//!
//! Take the coefficients 1, 2, 3 and the elements 1, 2, 3. The listing starts with (3, 2, 1), whose value is 10. Next,
//! (2, 3, 1) and (3, 1, 2) tie at 11. Solutions that tie are compared element by element, starting at the position with
//! the largest coefficient. Here that is the third position, where 1 is less than 2, so (2, 3, 1) comes first.
//!
//! The cost grows as n! for n distinct elements, so n can be about 8. None of the arithmetic or searching is shared
//! with the crate. The crate's unit tests include this file too.

use num_rational::BigRational;
use num_traits::Zero;
use permrank::{Constraint, Number, Problem, Sense};
use std::cmp::Reverse;

/// An exact fraction, from a library that the crate's [`Number`] can be checked against.
pub type Ratio = BigRational;

/// One solution of a listing: its value, and then the element in each position.
pub type Entry = (Ratio, Vec<Ratio>);

/// A problem in the brute force's terms.
#[derive(Clone, Debug)]
pub struct Case {
    /// The coefficient of each position.
    pub coefficients: Vec<Ratio>,
    /// The elements, which may repeat. If there are more elements than positions, some are left over.
    pub elements: Vec<Ratio>,
    pub constraints: Vec<Comparison>,
    /// Whether the largest value is the best.
    pub maximise: bool,
}

impl Case {
    pub fn unconstrained(coefficients: Vec<Ratio>, elements: Vec<Ratio>, maximise: bool) -> Self {
        Self { coefficients, elements, constraints: Vec::new(), maximise }
    }

    pub fn without_constraints(&self) -> Self {
        Self { constraints: Vec::new(), ..self.clone() }
    }

    pub fn positions(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether `x` satisfies every constraint.
    pub fn feasible(&self, x: &[Ratio]) -> bool {
        self.constraints.iter().all(|constraint| constraint.holds(x))
    }

    /// Every solution, in the order of the ranking. Maximising reverses the whole order, ties included.
    pub fn listing(&self) -> Vec<Entry> {
        let mut unused = self.elements.clone();
        unused.sort();
        let mut listing = Vec::new();
        self.add_solutions(&mut Vec::new(), &mut unused, &mut listing);

        let tie_breakers = self.tie_breakers();
        listing.sort_by_cached_key(|(value, x)| {
            let deciding_elements: Vec<Ratio> = tie_breakers.iter().map(|&position| x[position].clone()).collect();
            (value.clone(), deciding_elements)
        });
        if self.maximise {
            listing.reverse();
        }

        // The leftover elements were needed only to break ties.
        for (_, x) in &mut listing {
            x.truncate(self.positions());
        }
        listing
    }

    /// Adds every solution that starts with `placed` and continues with some of `unused`, which must ascend.
    /// Each solution is followed by its leftover elements, in ascending order.
    fn add_solutions(&self, placed: &mut Vec<Ratio>, unused: &mut Vec<Ratio>, listing: &mut Vec<Entry>) {
        if placed.len() == self.positions() {
            if self.feasible(placed) {
                listing.push((dot(&self.coefficients, placed), [&placed[..], &unused[..]].concat()));
            }
            return;
        }
        for index in 0..unused.len() {
            let is_repeat = index > 0 && unused[index] == unused[index - 1];
            if is_repeat {
                continue;
            }
            placed.push(unused.remove(index));
            self.add_solutions(placed, unused, listing);
            unused.insert(index, placed.pop().unwrap());
        }
    }

    /// The positions in the order in which they break a tie: by descending coefficient, and then from left to right.
    /// Each leftover element counts as an extra position at the end, with the coefficient 0.
    fn tie_breakers(&self) -> Vec<usize> {
        let coefficient = |position: usize| self.coefficients.get(position).cloned().unwrap_or_else(Ratio::zero);
        let mut positions: Vec<usize> = (0..self.elements.len()).collect();
        positions.sort_by_key(|&position| (Reverse(coefficient(position)), position));
        positions
    }

    /// The same problem in the crate's terms.
    pub fn problem(&self) -> Problem {
        Problem::new(numbers(&self.coefficients))
            .and_then(|problem| problem.with_partial(self.elements.len() > self.positions()))
            .and_then(|problem| problem.with_elements(numbers(&self.elements)))
            .and_then(|problem| problem.with_constraints(self.constraints.iter().map(Comparison::constraint)))
            .unwrap()
            .with_sense(sense(self.maximise))
    }
}

/// A linear constraint, such as 2x₁ − x₃ ≤ 5.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// The coefficient of each position on the left-hand side.
    pub coefficients: Vec<Ratio>,
    /// One of `<=`, `>=`, `=`, `<` and `>`.
    pub relation: &'static str,
    /// The right-hand side.
    pub rhs: Ratio,
}

impl Comparison {
    pub fn holds(&self, x: &[Ratio]) -> bool {
        compares(&dot(&self.coefficients, x), self.relation, &self.rhs)
    }

    /// The same constraint in the crate's terms.
    pub fn constraint(&self) -> Constraint {
        Constraint::new(numbers(&self.coefficients), self.relation.parse().unwrap(), number(&self.rhs))
    }
}

/// Whether `left` stands in the `relation`, such as `<=`, to `right`.
pub fn compares<T: Ord>(left: &T, relation: &str, right: &T) -> bool {
    match relation {
        "<=" => left <= right,
        ">=" => left >= right,
        "=" => left == right,
        "<" => left < right,
        ">" => left > right,
        _ => panic!("{relation} is not a relation"),
    }
}

/// The sum of coefficient × element over the positions. Any further elements of `x` are ignored.
pub fn dot(coefficients: &[Ratio], x: &[Ratio]) -> Ratio {
    let mut sum = Ratio::zero();
    for (coefficient, element) in coefficients.iter().zip(x) {
        if !coefficient.is_zero() {
            sum += coefficient * element;
        }
    }
    sum
}

pub fn sense(maximise: bool) -> Sense {
    if maximise { Sense::Max } else { Sense::Min }
}

/// Converts a fraction through its text, so it must be within the crate's limit on digits.
pub fn number(ratio: &Ratio) -> Number {
    ratio.to_string().parse().unwrap()
}

pub fn numbers(ratios: &[Ratio]) -> Vec<Number> {
    ratios.iter().map(number).collect()
}

pub fn ratio(number: &Number) -> Ratio {
    Ratio::new(number.numerator().clone(), number.denominator().clone())
}
