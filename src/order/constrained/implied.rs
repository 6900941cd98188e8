//! Derives further equalities from the given ones, by Gauss–Jordan elimination.
//!
//! Propagation looks at one constraint at a time, so it misses what follows only from several. From a + b + c = 9 and
//! a + b = 5, for example, it does not see that c = 4. In the same way, the lines of a 3 × 3 magic square imply its
//! centre.
//!
//! The variables are the heights (the elements, as integers) in the slots (the positions). They are eliminated in the
//! reverse of the [`closing_order`], so each result determines one slot from those that are filled before it. With m
//! equalities and n slots this takes about m²n steps.

use super::{closing_order::closing_order, inequality::Inequality};
use crate::{number::gcd, order::model::space::Space};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The most entries that the elimination may touch.
const MOST_WORK: usize = 200_000;

/// An equality with longer coefficients than this narrows next to nothing, and is left out.
const MOST_COEFFICIENT_BITS: u64 = 3;

/// Linear equations, each as its coefficient at every slot and then its right-hand side.
type Equations = Vec<Vec<BigInt>>;

/// The equalities with short coefficients, and the sum of all heights if that is fixed. Returns nothing if there are
/// too few to combine, or too many to afford.
fn equations(space: &Space<BigInt>, constraints: &[Inequality<BigInt>]) -> Equations {
    let is_short = |constraint: &&Inequality<BigInt>| {
        constraint.equality && constraint.terms.iter().all(|(_, term)| term.bits() <= MOST_COEFFICIENT_BITS)
    };
    let equalities: Vec<_> = constraints.iter().filter(is_short).collect();
    if equalities.len() < 2 || equalities.len().pow(2).saturating_mul(space.len()) > MOST_WORK {
        return Vec::new();
    }
    let dense = |equality: &&Inequality<BigInt>| {
        let mut equation = vec![BigInt::ZERO; space.len()];
        for (slot, term) in &equality.terms {
            equation[usize::from(*slot)] = term.clone();
        }
        equation.push(equality.rhs.clone());
        equation
    };
    let mut equations: Equations = equalities.iter().map(dense).collect();
    if space.leftovers.is_empty() {
        let mut total = vec![BigInt::from(1); space.len()];
        total.push(space.first.iter().map(|&level| space.height(level)).sum());
        equations.push(total);
    }
    equations
}

/// Eliminates `slot` from `equation` with the equation `pivot`, and divides the result by its common divisor.
fn eliminate(equation: &mut [BigInt], pivot: &[BigInt], slot: usize) {
    let factor = equation[slot].clone();
    if factor.is_zero() {
        return;
    }
    for (entry, other) in equation.iter_mut().zip(pivot) {
        *entry = &*entry * &pivot[slot] - other * &factor;
    }
    let divisor = equation.iter().fold(BigInt::ZERO, |divisor, entry| gcd(&divisor, entry));
    if divisor.is_positive() {
        for entry in equation {
            *entry /= &divisor;
        }
    }
}

/// An equation as a constraint, unless its numbers are too large to be of use.
fn as_constraint(mut equation: Vec<BigInt>, space: &Space<BigInt>) -> Option<Inequality<BigInt>> {
    let rhs = equation.pop()?;
    let terms: Vec<_> = (0..).zip(equation).filter(|(_, term)| !term.is_zero()).collect();
    // The left-hand side always lies between `-reach` and `reach`.
    let reach = terms.iter().map(|(_, term)| term.abs()).sum::<BigInt>() * space.heights.last()?;
    let is_small = terms.iter().all(|(_, term)| term.bits() <= MOST_COEFFICIENT_BITS) && rhs.abs() <= reach;
    is_small.then_some(Inequality { terms, rhs, equality: true, line: 0 })
}

/// For each slot that the equalities determine from those before it in the [`closing_order`], the equality that does
/// so.
pub(super) fn implied(space: &Space<BigInt>, constraints: &[Inequality<BigInt>]) -> Vec<Inequality<BigInt>> {
    let mut unused = equations(space, constraints);
    if unused.is_empty() {
        return Vec::new();
    }
    let mut pivots = Equations::new();
    let order = closing_order(space.len(), constraints);
    let unconstrained = (0..space.len()).filter(|slot| !order.contains(slot));
    for slot in unconstrained.chain(order.iter().rev().copied()) {
        let Some(index) = unused.iter().position(|equation| !equation[slot].is_zero()) else { continue };
        let pivot = unused.swap_remove(index);
        for equation in unused.iter_mut().chain(&mut pivots) {
            eliminate(equation, &pivot, slot);
        }
        pivots.push(pivot);
    }
    pivots.into_iter().filter_map(|equation| as_constraint(equation, space)).collect()
}
