//! An order in which to fill the slots (the positions) so that constraints can be checked early.
//!
//! A constraint is *closed* once all its slots are filled. The order is greedy: it takes the constraint with the fewest
//! empty slots, fills them, and repeats. For constraints on the slots {0, 1, 2, 3}, {3, 4} and {2, 3, 5}, it fills 3
//! and 4, then 2 and 5, and then 0 and 1. For m constraints, choosing them takes about m² steps.

use super::inequality::Inequality;
use crate::order::sorting::sorted_by_key;
use std::cmp::Reverse;

/// The slots that some constraint names, in an order that closes each constraint as soon as it can.
pub(super) fn closing_order<T>(slots: usize, constraints: &[Inequality<T>]) -> Vec<usize> {
    let without_numbers = |constraint: &Inequality<T>| Inequality {
        terms: constraint.terms.iter().map(|(slot, _)| (*slot, ())).collect(),
        rhs: (),
        equality: constraint.equality,
        line: constraint.line,
    };
    order_by_closing(slots, &constraints.iter().map(without_numbers).collect::<Vec<_>>())
}

/// The coefficients do not matter, so one copy of this code serves every kind of integer.
fn order_by_closing(slots: usize, constraints: &[Inequality<()>]) -> Vec<usize> {
    // For each slot, the constraints that name it.
    let mut naming = vec![Vec::new(); slots];
    for (index, constraint) in constraints.iter().enumerate() {
        for (slot, _) in &constraint.terms {
            naming[usize::from(*slot)].push(index);
        }
    }
    // For each constraint, how many of its slots are empty.
    let mut left: Vec<_> = constraints.iter().map(|constraint| constraint.terms.len()).collect();
    let mut order = Vec::new();
    let mut is_filled = vec![false; slots];
    // Among those with the fewest empty slots, an equality comes first, and then a constraint that has been begun.
    let urgency = |left: &[usize], index: usize| {
        (left[index], !constraints[index].equality, left[index] == constraints[index].terms.len())
    };
    while let Some(next) = (0..left.len()).filter(|&index| left[index] > 0).min_by_key(|&index| urgency(&left, index)) {
        let named = constraints[next].terms.iter().map(|(slot, _)| usize::from(*slot));
        let empty: Vec<_> = named.filter(|&slot| !is_filled[slot]).collect();
        // The slot that is in the most begun constraints comes first.
        let begun =
            |slot: usize| naming[slot].iter().filter(|&&index| left[index] < constraints[index].terms.len()).count();
        for slot in sorted_by_key(empty, |&slot| Reverse((begun(slot), naming[slot].len()))) {
            is_filled[slot] = true;
            for &index in &naming[slot] {
                left[index] -= 1;
            }
            order.push(slot);
        }
    }
    order
}
