//! Counts all the solutions of a problem without constraints, whatever their values.
//!
//! Equal elements are *copies* of one *level*, and swapping two of them does not make a new solution. If every element
//! is used, the total is therefore a multinomial coefficient. The elements 1, 1, 2, 3 have 4! / (2! 1! 1!) = 12 orders.
//! If there are more elements than positions, the total comes from a [`generating_function`].

use super::generating_function;
use crate::{
    Result,
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
        sorting::sorted_by,
    },
};
use num_bigint::BigInt;
use num_traits::One;
use std::time::Duration;

/// The number of solutions.
pub(crate) fn total(space: &Space<BigInt>, cutoff: &mut Cutoff) -> Result<BigInt> {
    let stock: Vec<usize> = copies(space).collect();
    sequences(&stock, space.positions(), cutoff)
}

/// The number of solutions, with no time limit.
///
/// It is slow only if there are thousands of positions, some elements are left over, and several levels have many
/// copies.
pub(crate) fn patient_total(space: &Space<BigInt>) -> BigInt {
    // The only possible error is running out of time.
    total(space, &mut Cutoff::new(Duration::MAX)).unwrap_or_default()
}

/// The number of solutions, if it fits in a `usize`. This is quick even if the number is huge.
pub(crate) fn short_total(space: &Space<BigInt>) -> Option<usize> {
    // The orders of any one choice of elements are a lower bound. If that overflows, the total does too.
    let lower_bound = short_multinomial(&most_even_choice(space))?;
    if space.leftovers.is_empty() {
        // There is only one choice, which is to use every element.
        return Some(lower_bound);
    }
    patient_total(space).try_into().ok()
}

/// The number of distinct sequences of this `length` that can be drawn from a stock of elements.
///
/// `stock` has the number of copies of each level. None of those may be 0, and they must add up to at least `length`.
pub(crate) fn sequences(stock: &[usize], length: usize, cutoff: &mut Cutoff) -> Result<BigInt> {
    let elements: usize = stock.iter().sum();
    if elements == length {
        return Ok(factorials([length]) / factorials(stock.iter().copied()));
    }
    generating_function::count_sequences(stock, length, cutoff)
}

/// The number of copies of each level that occurs in the space.
pub(crate) fn copies(space: &Space<BigInt>) -> impl Iterator<Item = usize> {
    space.first.chunk_by(Level::eq).map(<[Level]>::len)
}

/// The product of the factorials of some numbers. For 2 and 3 it is 2! × 3! = 12.
pub(crate) fn factorials(numbers: impl IntoIterator<Item = usize>) -> BigInt {
    let mut product = BigInt::one();
    for number in numbers {
        for factor in 2..=number as u32 {
            product *= factor;
        }
    }
    product
}

/// Chooses elements for the positions as evenly as possible among the levels, because that choice has the most orders.
///
/// Returns how many copies it takes of each level, from the rarest level to the most common. For 7 positions and levels
/// with 1, 5 and 5 copies, it takes 1, 3 and 3.
fn most_even_choice(space: &Space<BigInt>) -> Vec<usize> {
    let mut choice = sorted_by(copies(space).collect(), Ord::cmp);
    let mut positions_left = space.positions();
    let mut levels_left = choice.len();
    for taken in &mut choice {
        *taken = (*taken).min(positions_left / levels_left);
        positions_left -= *taken;
        levels_left -= 1;
    }
    choice
}

/// The number of orders of all the elements in `stock`, if it fits in a `usize`.
fn short_multinomial(stock: &[usize]) -> Option<usize> {
    let mut orders: usize = 1;
    let mut length: u128 = 0;
    for &copies in stock {
        for copy in 1..=copies as u128 {
            // The new element can go in `length` places, and `copy` of those result in the same order.
            length += 1;
            orders = usize::try_from(orders as u128 * length / copy).ok()?;
        }
    }
    Some(orders)
}
