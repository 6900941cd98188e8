//! Presolve: each constraint as coprime integers on the heights, with its right-hand side rounded to match.

use super::{holes::Holes, implied::implied, inequality::Inequality};
use crate::{
    Constraint, Number, Placement, Problem, Relation, Result, limits,
    number::{Int, Lattice, Width},
    order::{
        batch::Batch,
        cutoff::Cutoff,
        model::{
            Model,
            floats::FloatUnits,
            space::{Level, Space},
        },
    },
};
use num_bigint::BigInt;
use num_traits::Signed;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct System<T> {
    pub space: Space<T>,
    pub constraints: Vec<Inequality<T>>,
    /// Equalities that follow from those, for propagation.
    pub implied: Vec<Inequality<T>>,
    pub holes: Arc<Holes>,
}

impl<T: Int> System<T> {
    /// Whether it rules nothing out.
    pub fn is_empty(&self) -> bool {
        self.constraints.is_empty() && self.holes.is_empty()
    }

    /// Whether all that it rules out is forbidden by the matrix of the space, so that a listing of that needs no filter.
    pub fn is_within_matrix(&self) -> bool {
        self.constraints.is_empty() && self.space.matrix.is_some()
    }

    /// The first linear constraint that is broken by the sequence with `level(slot)` in each slot.
    #[inline]
    pub fn first_broken(&self, level: impl Fn(usize) -> Level) -> Option<&Inequality<T>> {
        self.constraints.iter().find(|constraint| self.breaks(constraint, &level))
    }

    #[inline(always)]
    fn breaks(&self, constraint: &Inequality<T>, level: impl Fn(usize) -> Level) -> bool {
        let mut sum = T::zero();
        for (slot, coefficient) in &constraint.terms {
            sum += coefficient.times(self.space.height(level(usize::from(*slot))));
        }
        sum > constraint.rhs || (sum < constraint.rhs && constraint.equality)
    }

    /// The line of that constraint, or else of a hole that the sequence is in.
    #[inline]
    pub fn broken(&self, level: impl Fn(usize) -> Level) -> Option<usize> {
        let line = self.first_broken(&level).map(|constraint| constraint.line);
        if self.holes.is_empty() { line } else { line.or_else(|| self.holes.broken(&level)) }
    }

    /// Whether a prefix breaks a linear constraint whose last slot is its own last. The slots of the terms must ascend, as
    /// they do for a matrix.
    pub fn is_broken_at_end_of(&self, prefix: &[Level]) -> bool {
        let ends_here = |constraint: &&Inequality<T>| {
            constraint.terms.last().map_or(0, |(slot, _)| usize::from(*slot)) + 1 == prefix.len()
        };
        self.constraints.iter().filter(ends_here).any(|constraint| self.breaks(constraint, |slot| prefix[slot]))
    }

    /// About the work of checking one sequence.
    pub fn checking_work(&self) -> usize {
        4 * self.space.len() + self.terms()
    }

    pub fn terms(&self) -> usize {
        self.constraints.iter().map(|constraint| constraint.terms.len()).sum()
    }

    /// Converts between this system's integers and the doubles that the searches prune with.
    pub fn floats(&self) -> FloatUnits {
        FloatUnits::of(&self.space)
    }

    /// The line that a row of a batch breaks.
    pub fn broken_in(&self, batch: &Batch, row: usize) -> Option<usize> {
        let levels = batch.levels_of(row);
        self.broken(|slot| levels[usize::from(batch.positions[slot])])
    }
}

impl System<BigInt> {
    pub fn new(problem: &Problem, model: &Model, cutoff: &mut Cutoff) -> Result<Self> {
        // A search holds each term twice: by constraint and by slot.
        let terms: usize = problem.constraints().iter().map(|constraint| constraint.terms().len()).sum();
        limits::check_memory(2 * terms * BigInt::ZERO.footprint())?;
        let mut slots = vec![0; model.space.len()];
        for (&position, slot) in model.positions.iter().zip(0..) {
            slots[position] = slot;
        }
        let mut constraints = Vec::new();
        let mut holes = forbidden_cells(&model.space);
        if model.shortage.is_some() {
            constraints.push(impossible(0));
        }
        let mut bytes = 0;
        for constraint in problem.constraints() {
            // The model has made these a part of the matrix.
            if problem.costs().is_some() && constraint.only_position().is_some() {
                continue;
            }
            if let Some(placement) = constraint.placement() {
                cutoff.spend(20 * model.elements.len())?;
                constraints.extend(place(placement, constraint.line(), model, slots[placement.position], &mut holes));
                continue;
            }
            cutoff.spend(100 * model.space.slowdown() + 20 * constraint.terms().len())?;
            let scaled = inequality(constraint, model, &slots);
            let scaled = scaled.map_err(|error| error.in_field("constraints").on_line(constraint.line()))?;
            bytes +=
                scaled.iter().flat_map(|scaled| &scaled.terms).map(|(_, term)| 2 * term.footprint()).sum::<usize>();
            limits::check_memory(bytes)?;
            constraints.extend(scaled);
        }
        let implied = implied(&model.space, &constraints);
        Ok(Self { space: model.space.clone(), constraints, implied, holes: Arc::new(holes) })
    }

    pub fn width(&self) -> Width {
        let largest = self
            .constraints
            .iter()
            .chain(&self.implied)
            .flat_map(|constraint| &constraint.terms)
            .map(|(_, term)| term.bits())
            .max()
            .unwrap_or(0);
        let top = self.space.heights.last().map_or(0, BigInt::bits);
        Width::holding(self.space.bits().max(largest + top + (self.space.len() as i64).bits()))
    }

    pub fn narrowed<T: Int>(&self) -> System<T> {
        let narrow = |constraint: &Inequality<BigInt>| Inequality {
            terms: constraint.terms.iter().map(|(slot, term)| (*slot, T::from_big(term))).collect(),
            rhs: T::from_big(&constraint.rhs),
            equality: constraint.equality,
            line: constraint.line,
        };
        System {
            space: self.space.narrowed(),
            constraints: self.constraints.iter().map(narrow).collect(),
            implied: self.implied.iter().map(narrow).collect(),
            holes: self.holes.clone(),
        }
    }
}

/// The constraint 0 ≤ −1.
fn impossible(line: usize) -> Inequality<BigInt> {
    Inequality { terms: Vec::new(), rhs: BigInt::from(-1), equality: false, line }
}

/// The cells that the matrix of a space forbids, if it has one.
fn forbidden_cells(space: &Space<BigInt>) -> Holes {
    let mut holes = Holes::default();
    if let Some(table) = space.table() {
        for slot in 0..table.positions {
            let is_open: Vec<bool> = table.row(slot).iter().map(|cost| *cost <= space.span).collect();
            holes.close(slot, &is_open, 0);
        }
    }
    holes
}

/// The bounds that a placement sets on its `slot`, which every search can use. What it forbids between them goes to `holes`.
fn place(placement: &Placement, line: usize, model: &Model, slot: u16, holes: &mut Holes) -> Vec<Inequality<BigInt>> {
    let heights = &model.space.heights;
    let mut is_open = vec![!placement.are_allowed; heights.len()];
    for level in placement.elements.iter().filter_map(|element| model.level(element)) {
        is_open[level] = placement.are_allowed;
    }
    let (Some(low), Some(high)) = (is_open.iter().position(|&is| is), is_open.iter().rposition(|&is| is)) else {
        return vec![impossible(line)];
    };
    is_open[..low].fill(true);
    holes.close(slot.into(), &is_open[..high], line);

    let bound = |sign: i32, level: usize| Inequality {
        terms: vec![(slot, sign.into())],
        rhs: sign * &heights[level],
        equality: false,
        line,
    };
    let lower = (low > 0).then(|| bound(-1, low));
    lower.into_iter().chain((high + 1 < heights.len()).then(|| bound(1, high))).collect()
}

/// The integer form of a constraint, unless it plainly always holds.
///
/// The coefficients end up coprime and the right-hand side is rounded to match. That turns strict constraints into weak ones,
/// and exposes equalities that divisibility rules out.
fn inequality(constraint: &Constraint, model: &Model, slots: &[u16]) -> Result<Option<Inequality<BigInt>>> {
    let terms = constraint.terms();
    // Where nothing is left over the sum of x is fixed, so a constraint that names every position can shed what its
    // coefficients have in common.
    let zero = Number::default();
    let shared = if terms.len() == slots.len() { &terms[0].1 } else { &zero };
    let Lattice { multiples, step } = Lattice::new(terms.iter().map(|(_, coefficient)| coefficient), shared)?;
    let constant = &(shared * &model.sum) + &(&(&step * &model.elements[0]) * &multiples.iter().sum::<BigInt>().into());

    let reversed = matches!(constraint.relation(), Relation::AtLeast | Relation::Above);
    let rest = if reversed { &constant - constraint.rhs() } else { constraint.rhs() - &constant };
    let bound = rest.checked_div(&(&step * &model.rise.abs())).unwrap_or_default();
    let negated = reversed != model.rise.is_negative();
    let terms: Vec<_> = (terms.iter().zip(multiples))
        .filter(|(_, multiple)| *multiple != BigInt::ZERO)
        .map(|((position, _), multiple)| (slots[*position], if negated { -multiple } else { multiple }))
        .collect();

    let (equality, line) = (constraint.relation() == Relation::Equal, constraint.line());
    let rhs = match constraint.relation() {
        Relation::Below | Relation::Above => bound.ceil() - 1,
        _ => bound.floor(),
    };
    let reach =
        terms.iter().map(|(_, term)| term.abs()).sum::<BigInt>() * &model.space.heights[model.elements.len() - 1];
    if rhs < -&reach || (equality && (rhs > reach || bound.to_integer().is_none())) {
        return Ok(Some(impossible(line)));
    }
    Ok((equality || rhs < reach).then_some(Inequality { terms, rhs, equality, line }))
}
