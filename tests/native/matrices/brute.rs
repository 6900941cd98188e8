//! Random matrices of costs, and a brute force that tries every way of assigning their rows to columns.
//!
//! A solution x holds the column of each row, counted from 1, or 0 for a row with no column. Its value is the sum of
//! the costs of the cells that it uses. Solutions that tie are ordered by x, as words are in a dictionary.

use crate::{
    brute::{Comparison, Entry, Ratio, dot, number, sense},
    draw::{self, one_in, pick, power_of_ten, whole},
};
use fastrand::Rng;
use num_traits::Zero;
use permrank::{Constraint, Number, Problem};

/// A constraint in the brute force's terms. The first two kinds are *placements*.
#[derive(Debug)]
pub enum Rule {
    /// The row must get one of these elements.
    OneOf { row: usize, elements: Vec<i64> },
    /// The row must get none of these elements.
    NoneOf { row: usize, elements: Vec<i64> },
    /// A linear constraint on the elements.
    Linear(Comparison),
}

impl Rule {
    fn draw(rng: &mut Rng, rows: usize, columns: usize) -> Self {
        if rng.bool() { Self::draw_placement(rng, rows, columns) } else { Self::draw_linear(rng, rows, columns) }
    }

    pub fn draw_placement(rng: &mut Rng, rows: usize, columns: usize) -> Self {
        let is_one_of = one_in(rng, 3);
        let count = if is_one_of { 3 } else { rng.usize(1..3) };
        let elements = (0..count).map(|_| rng.i64(0..=columns as i64)).collect();
        let row = rng.usize(..rows);
        if is_one_of { Self::OneOf { row, elements } } else { Self::NoneOf { row, elements } }
    }

    /// An upper bound on a sum over some of the rows, which a random x meets exactly.
    fn draw_linear(rng: &mut Rng, rows: usize, columns: usize) -> Self {
        let mut coefficients = Vec::new();
        for _ in 0..rows {
            let coefficient = rng.i64(-2..3);
            coefficients.push(whole(if rng.bool() { coefficient } else { 0 }));
        }
        let x = draw::wholes(rng, rows, 1..columns as i64 + 1);
        let rhs = dot(&coefficients, &x);
        Self::Linear(Comparison { coefficients, relation: "<=", rhs })
    }

    pub fn holds(&self, x: &[Ratio]) -> bool {
        match self {
            Self::OneOf { row, elements } => elements.iter().any(|&element| x[*row] == whole(element)),
            Self::NoneOf { row, elements } => elements.iter().all(|&element| x[*row] != whole(element)),
            Self::Linear(comparison) => comparison.holds(x),
        }
    }

    /// The same constraint in the crate's terms.
    pub fn constraint(&self) -> Constraint {
        match self {
            Self::OneOf { row, elements } => Constraint::one_of(*row, elements.iter().copied().map(Number::from)),
            Self::NoneOf { row, elements } => Constraint::none_of(*row, elements.iter().copied().map(Number::from)),
            Self::Linear(comparison) => comparison.constraint(),
        }
    }
}

/// An assignment problem in the brute force's terms.
#[derive(Debug)]
pub struct Matrix {
    /// The cost of each cell, row by row. A forbidden cell is `None`.
    pub costs: Vec<Vec<Option<Ratio>>>,
    /// The most rows that each column can take.
    pub capacities: Vec<usize>,
    rules: Vec<Rule>,
    /// Whether the largest value is the best.
    maximise: bool,
}

impl Matrix {
    /// A matrix with no rules. It may have forbidden cells, capacities, and costs of very different sizes.
    pub fn draw(rng: &mut Rng, rows: usize, columns: usize) -> Self {
        let mut costs = draw::list(rng, rows * columns);
        rng.shuffle(&mut costs);
        if one_in(rng, 8) {
            for cost in &mut costs {
                *cost *= power_of_ten(30 * rng.i32(0..2));
            }
        }

        let forbidden_fraction = pick(rng, &[0.0, 0.0, 0.15, 0.4]);
        let mut cells = Vec::new();
        for cost in costs {
            cells.push(if rng.f64() < forbidden_fraction { None } else { Some(cost) });
        }

        let capacities = if rng.bool() { (0..columns).map(|_| rng.usize(0..4)).collect() } else { vec![1; columns] };
        let costs = cells.chunks(columns).map(|row| row.to_vec()).collect();
        Self { costs, capacities, rules: Vec::new(), maximise: rng.bool() }
    }

    /// A matrix of up to 6 rows and 7 columns. Half of them have rules.
    pub fn small(rng: &mut Rng) -> Self {
        let rows = rng.usize(1..7);
        let most_columns = if rows > 4 { 5 } else { 7 };
        let columns = rng.usize(1..=most_columns);
        let rule_count = rng.usize(..6).saturating_sub(2);
        let rules = (0..rule_count).map(|_| Rule::draw(rng, rows, columns)).collect();
        Self { rules, ..Self::draw(rng, rows, columns) }
    }

    /// Every solution, in the order of the ranking.
    pub fn listing(&self) -> Vec<Entry> {
        let rows_without_column = self.costs.len().saturating_sub(self.capacities.iter().sum());
        let mut room = vec![rows_without_column];
        room.extend_from_slice(&self.capacities);

        let mut listing = Vec::new();
        self.add_solutions(&mut Vec::new(), Ratio::zero(), &mut room, &mut listing);
        listing.sort();
        if self.maximise {
            listing.reverse();
        }
        listing
    }

    /// Adds every solution that starts with `x`, which has cost `total` so far.
    /// `room` says how many more rows can take each element, starting with the element 0.
    fn add_solutions(&self, x: &mut Vec<Ratio>, total: Ratio, room: &mut [usize], listing: &mut Vec<Entry>) {
        let Some(row) = self.costs.get(x.len()) else {
            if self.rules.iter().all(|rule| rule.holds(x)) {
                listing.push((total, x.clone()));
            }
            return;
        };
        let without_column = Some(Ratio::zero());
        for (element, cell) in std::iter::once(&without_column).chain(row).enumerate() {
            if let Some(cost) = cell
                && room[element] > 0
            {
                room[element] -= 1;
                x.push(whole(element as i64));
                self.add_solutions(x, &total + cost, room, listing);
                x.pop();
                room[element] += 1;
            }
        }
    }

    /// The same problem in the crate's terms.
    pub fn problem(&self) -> Problem {
        Problem::from_costs(self.costs.iter().map(|row| row.iter().map(|cell| cell.as_ref().map(number))))
            .and_then(|problem| problem.with_capacities(self.capacities.clone()))
            .and_then(|problem| problem.with_constraints(self.rules.iter().map(Rule::constraint)))
            .unwrap()
            .with_sense(sense(self.maximise))
    }
}
