//! Scales a list of fractions to the smallest integers that are spaced in the same proportions.
//!
//! Take the numbers 9, 8.4, 7.5 and the origin 7.5. Multiplied by their common denominator 10, their distances from the
//! origin are 15, 9, 0. Dividing by the common factor 3 leaves the *multiples* 5, 3, 0, and the *step* is 3/10.
//!
//! It takes at most two greatest common divisors per number.

use super::{Number, gcd};
use crate::{Error, Result};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// The most bits in a common denominator. That of 1/1, 1/2, …, 1/10 000 has 14 447.
const MAX_DENOMINATOR_BITS: u64 = 32_768;

/// A list of numbers, each written as `origin + step × multiple`.
pub(crate) struct Lattice {
    /// One for each number. They have no common factor, unless they are all 0.
    pub multiples: Vec<BigInt>,
    /// This is positive.
    pub step: Number,
}

impl Lattice {
    /// Fails if the common denominator is too long.
    pub fn new<'a>(numbers: impl Iterator<Item = &'a Number> + Clone, origin: &'a Number) -> Result<Self> {
        let denominator = common_denominator(numbers.clone(), origin)?;
        let to_integer = |number: &Number| {
            if denominator.is_one() {
                number.numerator().clone()
            } else {
                &denominator / number.denominator() * number.numerator()
            }
        };
        let origin = to_integer(origin);
        let mut multiples: Vec<BigInt> = numbers.map(|number| to_integer(number) - &origin).collect();
        let factor = common_factor(&multiples, &denominator);
        if !factor.is_one() {
            for multiple in &mut multiples {
                *multiple /= &factor;
            }
        }
        Ok(Self { multiples, step: Number::ratio(factor, denominator) })
    }
}

/// The least common multiple of the denominators of the numbers and the origin.
fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Number>, origin: &Number) -> Result<BigInt> {
    let mut common = origin.denominator().clone();
    for denominator in numbers.map(Number::denominator) {
        if denominator.is_one() {
            continue;
        }
        common *= denominator / gcd(&common, denominator);
        if common.bits() > MAX_DENOMINATOR_BITS {
            return Err(Error::limit(
                "These fractions have a common denominator of about 10 000 digits or more. Round them to decimals.",
            ));
        }
    }
    Ok(common)
}

/// The greatest common divisor of `integers` that were scaled by `denominator`, or 1 if they are all 0.
fn common_factor(integers: &[BigInt], denominator: &BigInt) -> BigInt {
    // If the numbers had different denominators, any few of the integers have a long factor in common, which makes each
    // step below slow. Their sum seldom has that factor, and including it does not change the result, so it goes first.
    let mut factor = if denominator.is_one() { BigInt::ZERO } else { integers.iter().sum::<BigInt>().abs() };
    for integer in integers {
        if factor.is_one() {
            break;
        }
        factor = gcd(&factor, integer);
    }
    if factor.is_zero() { BigInt::one() } else { factor }
}
