//! Equalities that follow from the given ones, by Gauss–Jordan elimination. Each fixes a slot that propagation through
//! the given ones would leave open, as the corners of a magic square do.

use super::inequality::Inequality;
use crate::{
    number::gcd,
    order::{model::space::Space, sorting::sorted_by_key},
};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The most entries that the elimination may touch.
const WORK: usize = 200_000;

/// An equality with longer coefficients than this narrows next to nothing, and is left out.
const BITS: u64 = 3;

/// Linear equations, each as its coefficient at every slot and then its right-hand side.
type Equations = Vec<Vec<BigInt>>;

/// The equations of `constraints`, and that of the sum of all heights where it is known.
fn equations(space: &Space<BigInt>, constraints: &[Inequality<BigInt>]) -> Equations {
    let is_short = |constraint: &&Inequality<BigInt>| {
        constraint.equality && constraint.terms.iter().all(|(_, term)| term.bits() <= BITS)
    };
    let equalities: Vec<_> = constraints.iter().filter(is_short).collect();
    if equalities.len() < 2 || equalities.len().pow(2).saturating_mul(space.len()) > WORK {
        return Vec::new();
    }
    let dense = |equality: &&Inequality<BigInt>| {
        let mut equation = vec![BigInt::ZERO; space.len()];
        equality.terms.iter().for_each(|(slot, term)| equation[usize::from(*slot)] = term.clone());
        equation.push(equality.rhs.clone());
        equation
    };
    let sum = space.first.iter().map(|&level| space.height(level)).sum();
    let all = space.leftovers.is_empty().then(|| [vec![1.into(); space.len()], vec![sum]].concat());
    equalities.iter().map(dense).chain(all).collect()
}

/// Takes `slot` out of `equation` by `pivot`, and divides by what its entries share.
fn eliminate(equation: &mut [BigInt], pivot: &[BigInt], slot: usize) {
    let factor = equation[slot].clone();
    if !factor.is_zero() {
        equation.iter_mut().zip(pivot).for_each(|(entry, other)| *entry = &*entry * &pivot[slot] - other * &factor);
        let shared = equation.iter().fold(BigInt::ZERO, |shared, entry| gcd(&shared, entry));
        equation.iter_mut().filter(|_| shared.is_positive()).for_each(|entry| *entry /= &shared);
    }
}

/// The slots that some constraint names, in an order that closes each constraint as soon as it can: next comes a slot of
/// the one with the fewest left, an equality first, and among its slots the one that most begun constraints name.
pub(super) fn closing_order<T>(slots: usize, constraints: &[Inequality<T>]) -> Vec<usize> {
    let bare = |constraint: &Inequality<T>| Inequality {
        terms: constraint.terms.iter().map(|(slot, _)| (*slot, ())).collect(),
        rhs: (),
        equality: constraint.equality,
        line: constraint.line,
    };
    order_by_closing(slots, &constraints.iter().map(bare).collect::<Vec<_>>())
}

/// The coefficients do not matter, so one copy of this code serves every kind of integer.
fn order_by_closing(slots: usize, constraints: &[Inequality<()>]) -> Vec<usize> {
    let mut naming = vec![Vec::new(); slots];
    for (index, constraint) in constraints.iter().enumerate() {
        constraint.terms.iter().for_each(|(slot, _)| naming[usize::from(*slot)].push(index));
    }
    let mut left: Vec<_> = constraints.iter().map(|constraint| constraint.terms.len()).collect();
    let (mut order, mut placed) = (Vec::new(), vec![false; slots]);
    let urgency = |left: &[usize], index: usize| {
        (left[index], !constraints[index].equality, left[index] == constraints[index].terms.len())
    };
    while let Some(next) = (0..left.len()).filter(|&index| left[index] > 0).min_by_key(|&index| urgency(&left, index)) {
        let open: Vec<_> =
            constraints[next].terms.iter().map(|(slot, _)| usize::from(*slot)).filter(|&slot| !placed[slot]).collect();
        let begun =
            |slot: usize| naming[slot].iter().filter(|&&index| left[index] < constraints[index].terms.len()).count();
        for slot in sorted_by_key(open, |&slot| std::cmp::Reverse((begun(slot), naming[slot].len()))) {
            placed[slot] = true;
            naming[slot].iter().for_each(|&index| left[index] -= 1);
            order.push(slot);
        }
    }
    order
}

/// For each slot that the equalities determine from those before it in the [`closing_order`], the equality that does so.
pub(super) fn implied(space: &Space<BigInt>, constraints: &[Inequality<BigInt>]) -> Vec<Inequality<BigInt>> {
    let (mut open, mut done) = (equations(space, constraints), Equations::new());
    if open.is_empty() {
        return Vec::new();
    }
    let order = closing_order(space.len(), constraints);
    for slot in (0..space.len()).filter(|slot| !order.contains(slot)).chain(order.iter().rev().copied()) {
        let Some(index) = open.iter().position(|equation| !equation[slot].is_zero()) else { continue };
        let pivot = open.swap_remove(index);
        open.iter_mut().chain(&mut done).for_each(|equation| eliminate(equation, &pivot, slot));
        done.push(pivot);
    }
    let sparse = |mut equation: Vec<BigInt>| {
        let rhs = equation.pop()?;
        let terms: Vec<_> = (0..).zip(equation).filter(|(_, term)| !term.is_zero()).collect();
        let reach = terms.iter().map(|(_, term)| term.abs()).sum::<BigInt>() * space.heights.last()?;
        (terms.iter().all(|(_, term)| term.bits() <= BITS) && rhs.abs() <= reach).then_some(Inequality {
            terms,
            rhs,
            equality: true,
            line: 0,
        })
    };
    done.into_iter().filter_map(sparse).collect()
}
