//! The contract, carried out as plainly as it is written. It shares no code with the crate.

use num_rational::BigRational;
use permrank::{Constraint, Number, Problem, Sense};
use std::collections::BTreeSet;

pub type Ratio = BigRational;

#[derive(Clone, Debug)]
pub struct Case {
    pub coefficients: Vec<Ratio>,
    pub elements: Vec<Ratio>,
    pub constraints: Vec<(Vec<Ratio>, &'static str, Ratio)>,
    pub maximise: bool,
}

pub fn dot(a: &[Ratio], b: &[Ratio]) -> Ratio {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn number(ratio: &Ratio) -> Number {
    ratio.to_string().parse().unwrap()
}

pub fn ratio(number: &Number) -> Ratio {
    Ratio::new(number.numerator().clone(), number.denominator().clone())
}

pub fn numbers(ratios: &[Ratio]) -> Vec<Number> {
    ratios.iter().map(number).collect()
}

/// Every way to fill so many positions, followed by the elements left over in ascending order.
fn arrange(done: &mut Vec<Ratio>, rest: &[Ratio], positions: usize, all: &mut Vec<Vec<Ratio>>) {
    if done.len() == positions {
        let mut left = rest.to_vec();
        left.sort();
        return all.push([done.clone(), left].concat());
    }
    for element in rest.iter().collect::<BTreeSet<_>>() {
        let mut others = rest.to_vec();
        done.push(others.remove(rest.iter().position(|other| other == element).unwrap()));
        arrange(done, &others, positions, all);
        done.pop();
    }
}

impl Case {
    pub fn feasible(&self, x: &[Ratio]) -> bool {
        self.constraints.iter().all(|(row, op, rhs)| match *op {
            "<=" => dot(row, x) <= *rhs,
            ">=" => dot(row, x) >= *rhs,
            "<" => dot(row, x) < *rhs,
            ">" => dot(row, x) > *rhs,
            _ => dot(row, x) == *rhs,
        })
    }

    /// Every feasible row as (L, x), in the one order.
    pub fn listing(&self) -> Vec<(Ratio, Vec<Ratio>)> {
        let mut all = Vec::new();
        arrange(&mut Vec::new(), &self.elements, self.coefficients.len(), &mut all);
        all.retain(|x| self.feasible(x));
        let mut positions: Vec<usize> = (0..self.elements.len()).collect();
        positions.sort_by_key(|&position| (-self.coefficients.get(position).cloned().unwrap_or_default(), position));
        let mut rows: Vec<_> = all.into_iter().map(|x| (dot(&self.coefficients, &x), x)).collect();
        rows.sort_by_cached_key(|(value, x)| {
            (value.clone(), positions.iter().map(|&at| x[at].clone()).collect::<Vec<_>>())
        });
        rows.iter_mut().for_each(|(_, x)| x.truncate(self.coefficients.len()));
        if self.maximise {
            rows.reverse();
        }
        rows
    }

    pub fn problem(&self) -> Problem {
        let row = |(row, op, rhs): &(Vec<Ratio>, &str, Ratio)| {
            Constraint::new(numbers(row), op.parse().unwrap(), number(rhs))
        };
        Problem::new(numbers(&self.coefficients))
            .and_then(|problem| problem.with_partial(self.elements.len() > self.coefficients.len()))
            .and_then(|problem| problem.with_elements(numbers(&self.elements)))
            .and_then(|problem| problem.with_constraints(self.constraints.iter().map(row)))
            .unwrap()
            .with_sense(if self.maximise { Sense::Max } else { Sense::Min })
    }
}
