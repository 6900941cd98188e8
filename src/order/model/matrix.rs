//! A matrix of costs in the engine's terms: for each slot and level, what that pairing adds to the gap.
//!
//! The costs are *reduced*: a number is taken from each row and each column, so that the cells of one best assignment
//! are 0 and no cell is negative. That changes every total by the same amount, so a sequence's gap is just the sum of
//! its cells.
//!
//! ```text
//! costs   4 9      reduced   0 5      The best assignment costs 6.
//!         7 2                5 0      The other costs 16, and has the gap 10.
//! ```

use super::{
    matching::{Optimum, Outcome, Shortage, cheapest},
    scale::Scale,
    space::{Level, Space},
};
use crate::{
    Costs, Number, Problem, Result, Sense,
    number::{Int, Lattice, Width, with_int},
    order::cutoff::Cutoff,
};
use num_bigint::BigInt;
use std::sync::Arc;

/// The reduced costs, measured from one end of the order.
pub(crate) struct Table<T> {
    /// A row for each position, and then one row that all the leftovers share. A pairing that is forbidden costs more
    /// than the span, so no budget can afford it.
    pub cells: Vec<T>,
    pub positions: usize,
    pub levels: usize,
    /// A sequence whose gap is 0.
    pub best: Vec<Level>,
}

impl<T: Int> Table<T> {
    /// The cost of each level in a slot.
    #[inline(always)]
    pub fn row(&self, slot: usize) -> &[T] {
        &self.cells[slot.min(self.positions) * self.levels..][..self.levels]
    }

    fn with_cells<U>(&self, cells: Vec<U>) -> Table<U> {
        Table { cells, positions: self.positions, levels: self.levels, best: self.best.clone() }
    }

    /// The same table with its levels numbered from the other end.
    fn mirrored(&self) -> Self {
        let mut table = self.with_cells(self.cells.clone());
        table.cells.chunks_mut(self.levels).for_each(<[T]>::reverse);
        table.best.iter_mut().for_each(|level| *level = self.levels as Level - 1 - *level);
        table
    }
}

#[derive(Clone)]
pub(crate) struct Matrix<T> {
    pub from_best: Arc<Table<T>>,
    /// By this table, the gap of a sequence is how far it lies below the span.
    pub from_worst: Arc<Table<T>>,
}

impl<T: Int> Matrix<T> {
    /// The matrix whose order is the exact reverse of this one's.
    pub fn mirrored(&self) -> Self {
        Self { from_best: self.from_worst.mirrored().into(), from_worst: self.from_best.mirrored().into() }
    }
}

impl Matrix<BigInt> {
    pub fn narrowed<T: Int>(&self) -> Matrix<T> {
        let narrow = |table: &Table<BigInt>| Arc::new(table.with_cells(table.cells.iter().map(T::from_big).collect()));
        Matrix { from_best: narrow(&self.from_best), from_worst: narrow(&self.from_worst) }
    }
}

/// The costs of the pairings that are allowed, as `origin + step × multiple`.
struct Multiples {
    /// For each position and level.
    cells: Vec<Option<BigInt>>,
    origin: Number,
    step: Number,
}

/// Gives `space` the reduced `costs` of a problem and their span, and returns the scale of its gaps. `elements` has the
/// element of each level.
///
/// Constraints on a single position are taken in here, as further forbidden cells.
pub(super) fn reduce(
    problem: &Problem,
    costs: &Costs,
    elements: &[Number],
    space: &mut Space<BigInt>,
    cutoff: &mut Cutoff,
) -> Result<Result<Scale, Shortage>> {
    let Multiples { cells, origin, step } = multiples(problem, costs, elements, cutoff)?;
    let copies = space.multiplicities();
    let is_maximised = problem.sense() == Sense::Max;
    // A price is a sum of costs along a path, so it is no longer than a total.
    let bits = cells.iter().flatten().map(BigInt::bits).max().unwrap_or(0) + 1 + (space.len() as i64).bits();
    let mut solve =
        |is_negated: bool| with_int!(Width::holding(bits), T => cheapest::<T>(&cells, is_negated, &copies, cutoff));
    let (best, worst) = match (solve(is_maximised)?, solve(!is_maximised)?) {
        (Outcome::Solved(best), Outcome::Solved(worst)) => (best, worst),
        (Outcome::Impossible(shortage), _) | (_, Outcome::Impossible(shortage)) => return Ok(Err(shortage)),
    };

    let unit = if is_maximised { -&step } else { step };
    let base = origin * Number::from(costs.rows() as i64) + &unit * Number::from(best.total.clone());
    space.span = -&worst.total - &best.total;
    let forbidden = &space.span + 1;
    space.matrix = Some(Matrix {
        from_best: table(best, costs.rows(), &forbidden).into(),
        from_worst: table(worst, costs.rows(), &forbidden).into(),
    });
    Ok(Ok(Scale::new(&base, &unit)))
}

fn multiples(problem: &Problem, costs: &Costs, elements: &[Number], cutoff: &mut Cutoff) -> Result<Multiples> {
    const WORK_PER_CELL: usize = 20;
    let zero = Number::default();
    let columns: Vec<Option<usize>> = elements.iter().map(|element| costs.column_of(element)).collect();
    let mut allowed: Vec<Option<&Number>> = Vec::with_capacity(costs.rows() * columns.len());
    // The element 0 stands for no column, and costs nothing.
    for row in (0..costs.rows()).map(|row| costs.row(row)) {
        allowed.extend(columns.iter().map(|column| column.map_or(Some(&zero), |column| row[column].as_ref())));
    }
    for constraint in problem.constraints() {
        let Some(position) = constraint.only_position() else { continue };
        cutoff.spend(WORK_PER_CELL * elements.len())?;
        for (cell, element) in allowed[position * elements.len()..].iter_mut().zip(elements) {
            *cell = cell.filter(|_| constraint.admits(element));
        }
    }

    let origin = allowed.iter().find_map(|&cell| cell).unwrap_or(&zero);
    let lattice = Lattice::new(allowed.iter().flatten().copied(), origin).map_err(|error| error.in_field("costs"))?;
    let mut multiples = lattice.multiples.into_iter();
    let cells = allowed.iter().map(|cell| cell.and_then(|_| multiples.next())).collect();
    Ok(Multiples { cells, origin: origin.clone(), step: lattice.step })
}

/// Gives the cost `forbidden` to the cells that the matching has marked as such with a negative number. A cell that is
/// dearer than the span is in no solution, so it gets that cost too, which keeps all cells short.
fn table(Optimum { mut reduced, sequence, .. }: Optimum, positions: usize, forbidden: &BigInt) -> Table<BigInt> {
    for cell in &mut reduced {
        if *cell < BigInt::ZERO || *cell > *forbidden {
            cell.clone_from(forbidden);
        }
    }
    Table { levels: reduced.len() / (positions + 1), cells: reduced, positions, best: sequence }
}
