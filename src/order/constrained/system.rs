//! A problem's constraints in the integer form that the searches use, and the *presolve* that converts them to it.
//!
//! The engine calls a position a *slot*, numbers the distinct elements as *levels*, and scales them to integer
//! *heights*. Presolve rewrites each constraint in heights, divides its coefficients by their common divisor, and
//! rounds its right-hand side to match. With the elements 10, 20, 30, 40 and the heights 0, 1, 2, 3, for example:
//!
//! ```text
//! 2x₁ + 4x₂ < 150   →   20h₁ + 40h₂ < 90   →   h₁ + 2h₂ < 4.5   →   h₁ + 2h₂ ≤ 4
//! ```
//!
//! This makes strict constraints weak, and exposes equalities that divisibility rules out. A *placement*, such as
//! x₁ ≠ 30, lists the elements that one position may or may not have. It becomes bounds on the slot, and [`Holes`]
//! between those.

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

// Estimates of work, in the units of `Cutoff::spend`.
/// Checking a sequence, for each slot. Each term of a constraint adds one more unit.
const CHECK_WORK_PER_SLOT: usize = 4;
/// Converting a placement, for each distinct element.
const PLACEMENT_WORK_PER_LEVEL: usize = 20;
/// Converting the right-hand side of a constraint, if the numbers are short.
const CONSTRAINT_WORK: usize = 100;
/// Converting one term of a constraint.
const TERM_WORK: usize = 20;

/// A search holds each term twice: by constraint and by slot.
const COPIES_OF_TERM: usize = 2;

/// A space of solutions, and the constraints on them. `T` is an integer type that is wide enough for every sum.
#[derive(Clone)]
pub(crate) struct System<T> {
    pub space: Space<T>,
    pub constraints: Vec<Inequality<T>>,
    /// Equalities that follow from the constraints. They rule out nothing more, but they help propagation.
    pub implied: Vec<Inequality<T>>,
    /// The levels that single slots may not take.
    pub holes: Arc<Holes>,
}

impl<T: Int> System<T> {
    /// Whether it rules nothing out.
    pub fn is_empty(&self) -> bool {
        self.constraints.is_empty() && self.holes.is_empty()
    }

    /// Whether the cost matrix already forbids all that the system rules out, so that its listing needs no filter.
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

    /// The input line of a constraint or hole that rules out the sequence with `level(slot)` in each slot, if any does.
    #[inline]
    pub fn broken(&self, level: impl Fn(usize) -> Level) -> Option<usize> {
        let line = self.first_broken(&level).map(|constraint| constraint.line);
        if self.holes.is_empty() { line } else { line.or_else(|| self.holes.broken(&level)) }
    }

    /// Whether a prefix breaks a linear constraint whose last slot is its own last. The slots of the terms must ascend,
    /// as they do for a matrix.
    pub fn is_broken_at_end_of(&self, prefix: &[Level]) -> bool {
        let ends_here = |constraint: &&Inequality<T>| {
            constraint.terms.last().map_or(0, |(slot, _)| usize::from(*slot)) + 1 == prefix.len()
        };
        self.constraints.iter().filter(ends_here).any(|constraint| self.breaks(constraint, |slot| prefix[slot]))
    }

    /// About the work of checking one sequence.
    pub fn checking_work(&self) -> usize {
        CHECK_WORK_PER_SLOT * self.space.len() + self.terms()
    }

    /// The number of terms in all the constraints.
    pub fn terms(&self) -> usize {
        self.constraints.iter().map(|constraint| constraint.terms.len()).sum()
    }

    /// Converts between this system's integers and the doubles that the searches prune with.
    pub fn floats(&self) -> FloatUnits {
        FloatUnits::of(&self.space)
    }

    /// The input line of a constraint or hole that rules out the solution at `index` in a batch, if any does.
    pub fn broken_in(&self, batch: &Batch, index: usize) -> Option<usize> {
        let levels = batch.levels_of(index);
        self.broken(|slot| levels[usize::from(batch.positions[slot])])
    }
}

impl System<BigInt> {
    /// Presolves the constraints of a problem.
    pub fn new(problem: &Problem, model: &Model, cutoff: &mut Cutoff) -> Result<Self> {
        let terms: usize = problem.constraints().iter().map(|constraint| constraint.terms().len()).sum();
        limits::check_memory(COPIES_OF_TERM * terms * BigInt::ZERO.footprint())?;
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
                cutoff.spend(PLACEMENT_WORK_PER_LEVEL * model.elements.len())?;
                constraints.extend(place(placement, constraint.line(), model, slots[placement.position], &mut holes));
                continue;
            }
            cutoff.spend(CONSTRAINT_WORK * model.space.slowdown() + TERM_WORK * constraint.terms().len())?;
            let scaled = inequality(constraint, model, &slots);
            let scaled = scaled.map_err(|error| error.in_field("constraints").on_line(constraint.line()))?;
            for (_, term) in scaled.iter().flat_map(|scaled| &scaled.terms) {
                bytes += COPIES_OF_TERM * term.footprint();
            }
            limits::check_memory(bytes)?;
            constraints.extend(scaled);
        }
        let implied = implied(&model.space, &constraints);
        Ok(Self { space: model.space.clone(), constraints, implied, holes: Arc::new(holes) })
    }

    /// The narrowest integer type that holds every gap and the sum of every constraint.
    pub fn width(&self) -> Width {
        let terms = self.constraints.iter().chain(&self.implied).flat_map(|constraint| &constraint.terms);
        let term_bits = terms.map(|(_, term)| term.bits()).max().unwrap_or(0);
        let height_bits = self.space.heights.last().map_or(0, BigInt::bits);
        let sum_bits = term_bits + height_bits + (self.space.len() as i64).bits();
        Width::holding(self.space.bits().max(sum_bits))
    }

    /// The same system in the integer type `T`, which must be at least as wide as [`width`](Self::width).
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

/// Returns the bounds that a placement sets on its `slot`, and adds the levels that it forbids between them to `holes`.
fn place(placement: &Placement, line: usize, model: &Model, slot: u16, holes: &mut Holes) -> Vec<Inequality<BigInt>> {
    let heights = &model.space.heights;
    let mut is_open = vec![!placement.are_allowed; heights.len()];
    for level in placement.elements.iter().filter_map(|element| model.level(element)) {
        is_open[level] = placement.are_allowed;
    }
    let Some(low) = is_open.iter().position(|&is_open| is_open) else { return vec![impossible(line)] };
    let high = is_open.iter().rposition(|&is_open| is_open).unwrap_or(low);
    // The bounds rule out the levels outside `low..=high`, so those need no holes.
    is_open[..low].fill(true);
    holes.close(slot.into(), &is_open[..high], line);

    let bound = |sign: i32, level: usize| Inequality {
        terms: vec![(slot, sign.into())],
        rhs: sign * &heights[level],
        equality: false,
        line,
    };
    let mut bounds = Vec::new();
    if low > 0 {
        bounds.push(bound(-1, low));
    }
    if high + 1 < heights.len() {
        bounds.push(bound(1, high));
    }
    bounds
}

/// The integer form of a constraint, or `None` if it plainly always holds. `slots` has the slot of each position.
fn inequality(constraint: &Constraint, model: &Model, slots: &[u16]) -> Result<Option<Inequality<BigInt>>> {
    let terms = constraint.terms();
    // Without leftovers the sum of all x is fixed. A constraint that names every position can then subtract the same
    // amount from each coefficient, and treat that part as a constant.
    let zero = Number::default();
    let common = if terms.len() == slots.len() { &terms[0].1 } else { &zero };
    let Lattice { multiples, step } = Lattice::new(terms.iter().map(|(_, coefficient)| coefficient), common)?;
    // Each x is `elements[0] + rise × height`, so this is the left-hand side where every height is 0.
    let constant = &(common * &model.sum) + &(&(&step * &model.elements[0]) * &multiples.iter().sum::<BigInt>().into());

    let is_lower_bound = matches!(constraint.relation(), Relation::AtLeast | Relation::Above);
    let rest = if is_lower_bound { &constant - constraint.rhs() } else { constraint.rhs() - &constant };
    let bound = rest.checked_div(&(&step * &model.rise.abs())).unwrap_or_default();
    let is_negated = is_lower_bound != model.rise.is_negative();
    let terms: Vec<_> = (terms.iter().zip(multiples))
        .filter(|(_, multiple)| *multiple != BigInt::ZERO)
        .map(|((position, _), multiple)| (slots[*position], if is_negated { -multiple } else { multiple }))
        .collect();

    let equality = constraint.relation() == Relation::Equal;
    let line = constraint.line();
    let rhs = match constraint.relation() {
        Relation::Below | Relation::Above => bound.ceil() - 1,
        _ => bound.floor(),
    };
    // The left-hand side always lies between `-reach` and `reach`.
    let reach =
        terms.iter().map(|(_, term)| term.abs()).sum::<BigInt>() * &model.space.heights[model.elements.len() - 1];
    if rhs < -&reach || (equality && (rhs > reach || bound.to_integer().is_none())) {
        return Ok(Some(impossible(line)));
    }
    Ok((equality || rhs < reach).then_some(Inequality { terms, rhs, equality, line }))
}
