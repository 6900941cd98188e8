//! Converts the engine's integers to doubles, for the searches that prune in floating point and for random sampling.
//!
//! Weights and heights are the coefficients and the elements, as integers that are not negative. They can have
//! thousands of bits, which no double can hold. So each is divided by a power of two that brings the largest below 1.
//! With the weights 12, 5, 0 and the heights 0, 1, 3, the weights are divided by 2⁴ and the heights by 2². A gap is a
//! sum of weights times heights, so it is divided by 2⁶.

use super::space::Space;
use crate::number::Int;
use num_bigint::BigInt;
use num_traits::float::FloatCore;

/// The powers of two by which the numbers of one [`Space`] are divided.
#[derive(Clone, Copy)]
pub(crate) struct FloatUnits {
    pub weight_bits: i64,
    height_bits: i64,
}

/// The left side of a linear constraint, divided by a power of two that brings its largest coefficient below 1.
pub(crate) struct FloatTerms {
    /// The slot and the coefficient of each term.
    pub terms: Vec<(u16, f64)>,
    /// A sum of these terms, or the right side of the constraint, must be divided by 2 to this power.
    pub sum_bits: i64,
}

impl FloatUnits {
    pub fn of<T: Int>(space: &Space<T>) -> Self {
        let height_bits = space.heights.last().map_or(0, T::bits) as i64;
        let weight_bits = match space.matrix {
            // A matrix has no weights. This choice brings the largest gap below 1, and no allowed cell is larger than
            // that gap.
            Some(_) => space.span.bits() as i64 - height_bits,
            None => space.weights[0].bits() as i64,
        };
        Self { weight_bits, height_bits }
    }

    /// A gap is divided by 2 to this power.
    pub fn gap_bits(self) -> i64 {
        self.weight_bits + self.height_bits
    }

    #[inline]
    pub fn gap<T: Int>(self, gap: &T) -> f64 {
        gap.scaled(self.gap_bits())
    }

    pub fn weight<T: Int>(self, weight: &T) -> f64 {
        weight.scaled(self.weight_bits)
    }

    pub fn height<T: Int>(self, height: &T) -> f64 {
        height.scaled(self.height_bits)
    }

    /// The weight of each slot.
    pub fn weights<T: Int>(self, space: &Space<T>) -> Vec<f64> {
        space.weights.iter().map(|weight| self.weight(weight)).collect()
    }

    /// The height of each level.
    pub fn heights<T: Int>(self, space: &Space<T>) -> Vec<f64> {
        space.heights.iter().map(|height| self.height(height)).collect()
    }

    /// Converts the terms of a constraint, each a slot and the coefficient of the height in that slot.
    pub fn terms<T: Int>(self, terms: &[(u16, T)]) -> FloatTerms {
        let bits = terms.iter().map(|(_, coefficient)| coefficient.bits()).max().unwrap_or(0) as i64;
        FloatTerms {
            terms: terms.iter().map(|(slot, coefficient)| (*slot, coefficient.scaled(bits))).collect(),
            sum_bits: bits + self.height_bits,
        }
    }

    /// Converts a gap back, rounding up with no error. Returns 0 for a gap that is not finite.
    pub fn integer_gap(self, gap: f64) -> BigInt {
        if !gap.is_finite() {
            return BigInt::ZERO;
        }
        let (mantissa, exponent, sign) = gap.integer_decode();
        let mantissa = mantissa as i64 * i64::from(sign);
        let shift = i64::from(exponent) + self.gap_bits();
        if shift >= 0 {
            return BigInt::from(mantissa) << shift;
        }
        // A right shift rounds down, so shifting the negative and negating the result rounds up.
        (-(-mantissa >> (-shift).min(63))).into()
    }
}
