//! Scaling a list of fractions to integers.

use super::{Number, gcd};
use crate::{Error, Result};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// A list written as `origin + step × multiple`, with integer multiples that share no factor.
pub(crate) struct Lattice {
    pub multiples: Vec<BigInt>,
    pub step: Number,
}

impl Lattice {
    /// The largest common denominator, in bits. The whole of 1/1, 1/2, …, 1/10 000 needs 14 447.
    const BITS: u64 = 32_768;

    pub fn new<'a>(numbers: impl Iterator<Item = &'a Number> + Clone, origin: &'a Number) -> Result<Self> {
        let mut common = origin.denominator().clone();
        for denominator in numbers.clone().map(Number::denominator).filter(|d| !d.is_one()) {
            common *= denominator / gcd(&common, denominator);
            if common.bits() > Self::BITS {
                return Err(Error::limit(
                    "These fractions have a common denominator of about 10 000 digits or more. Round them to decimals.",
                ));
            }
        }
        let scaled = |number: &Number| {
            if common.is_one() {
                number.numerator().clone()
            } else {
                &common / number.denominator() * number.numerator()
            }
        };
        let origin = scaled(origin);
        let mut multiples: Vec<BigInt> = numbers.map(|number| scaled(number) - &origin).collect();
        // Where the denominators differ, any few multiples share a long factor. Their sum does not, so it goes first.
        let mut factor = if common.is_one() { BigInt::ZERO } else { multiples.iter().sum::<BigInt>().abs() };
        for multiple in &multiples {
            if factor.is_one() {
                break;
            }
            factor = gcd(&factor, multiple);
        }
        if factor.is_zero() {
            factor = BigInt::one();
        } else if !factor.is_one() {
            multiples.iter_mut().for_each(|multiple| *multiple /= &factor);
        }
        Ok(Self { multiples, step: Number::ratio(factor, common) })
    }
}
