//! The integer types that the searches run on.
//!
//! A search is generic over [`Int`], which is implemented for `i64`, `i128` and `BigInt`. Before it starts, the caller
//! works out how many bits its sums can need, and picks the narrowest [`Width`] that holds them. [`with_int`] then runs
//! the search with that type. So ordinary problems run on machine words, and long numbers are slower but still exact.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{NumAssignRef, NumRef, Signed, ToPrimitive};
use std::{hash::Hash, ops::Shr};

/// A signed integer of one [`Width`].
pub(crate) trait Int:
    Clone
    + Default
    + Hash
    + Integer
    + Signed
    + NumRef
    + NumAssignRef
    + ToPrimitive
    + From<i32>
    + From<i64>
    + Shr<u64, Output = Self>
    + Send
    + Sync
    + 'static
{
    const WIDTH: Width;

    /// Converts a big integer, and panics if it does not fit.
    fn from_big(value: &BigInt) -> Self;

    fn to_big(&self) -> BigInt;

    /// The number of bits in the magnitude.
    fn bits(&self) -> u64;

    /// Returns `self / 2^shift` as a double. The error is at most two units in the last place, or 1e-300 if that is
    /// more.
    fn scaled(&self, shift: i64) -> f64;

    /// Appends a value that is not negative, as `length` bytes with the least significant first.
    fn write(&self, length: usize, bytes: &mut Vec<u8>);

    /// Roughly how many bytes this value takes, including any on the heap.
    fn footprint(&self) -> usize {
        // Searches also measure their work by this. It is a constant so that results are the same on every platform.
        const BIG_OVERHEAD: usize = 40;
        if Self::WIDTH == Width::Big { BIG_OVERHEAD + self.bits() as usize / 8 } else { size_of::<Self>() }
    }

    /// Adds two references, which the operator traits above do not cover. `minus` and `times` are similar.
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.clone() + other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.clone() - other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.clone() * other
    }
}

/// One of the integer types, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Width {
    /// `i64`
    Word,
    /// `i128`
    Double,
    /// `BigInt`
    Big,
}

impl Width {
    /// The narrowest width that holds a sum of eight values of this many bits.
    pub fn holding(bits: u64) -> Self {
        // The sign takes one bit, and the sum of eight values takes three more.
        match bits {
            ..=60 => Self::Word,
            61..=124 => Self::Double,
            _ => Self::Big,
        }
    }
}

/// Evaluates an expression with `$int` naming the integer type of a [`Width`].
///
/// For example, `with_int!(width, T => search::<T>())` calls one of three copies of `search`.
macro_rules! with_int {
    ($width:expr, $int:ident => $body:expr) => {
        match $width {
            $crate::number::Width::Word => {
                type $int = i64;
                $body
            }
            $crate::number::Width::Double => {
                type $int = i128;
                $body
            }
            $crate::number::Width::Big => {
                type $int = num_bigint::BigInt;
                $body
            }
        }
    };
}
pub(crate) use with_int;

/// Implements [`Int`] for a primitive integer type.
macro_rules! machine_int {
    ($int:ty, $width:expr) => {
        impl Int for $int {
            const WIDTH: Width = $width;

            fn from_big(value: &BigInt) -> Self {
                value.try_into().expect("the width was chosen to hold every value")
            }

            fn to_big(&self) -> BigInt {
                (*self).into()
            }

            fn bits(&self) -> u64 {
                (Self::BITS - self.unsigned_abs().leading_zeros()).into()
            }

            #[inline]
            fn scaled(&self, shift: i64) -> f64 {
                // Converting an `i64` is one instruction, whereas converting an `i128` is a library call.
                let double = match i64::try_from(*self) {
                    Ok(word) => word as f64,
                    Err(_) => *self as f64,
                };
                double * power_of_two(-shift)
            }

            #[inline]
            fn write(&self, length: usize, bytes: &mut Vec<u8>) {
                let end = bytes.len() + length;
                bytes.extend_from_slice(&self.to_le_bytes());
                bytes.resize(end, 0);
            }
        }
    };
}
machine_int!(i64, Width::Word);
machine_int!(i128, Width::Double);

impl Int for BigInt {
    const WIDTH: Width = Width::Big;

    fn from_big(value: &BigInt) -> Self {
        value.clone()
    }

    fn to_big(&self) -> BigInt {
        self.clone()
    }

    fn bits(&self) -> u64 {
        BigInt::bits(self)
    }

    fn scaled(&self, shift: i64) -> f64 {
        /// The number of leading bits that are converted. They fit into an `i64`, and are more than a double keeps.
        const HEAD_BITS: i64 = 62;
        let dropped = self.bits().saturating_sub(HEAD_BITS as u64);
        let head = i64::from_big(&(self >> dropped));
        // Scaling in two steps keeps the second power of two from underflowing while the result is still in range.
        head as f64 * power_of_two(-HEAD_BITS) * power_of_two(dropped as i64 + HEAD_BITS - shift)
    }

    fn write(&self, length: usize, bytes: &mut Vec<u8>) {
        let end = bytes.len() + length;
        bytes.extend(self.iter_u32_digits().flat_map(u32::to_le_bytes));
        bytes.resize(end, 0);
    }
}

/// Returns `2^exponent`. Outside the range of normal doubles, the result is zero or infinity.
#[inline]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    // These describe the bits of a double. With a zero fraction, the least exponent means 0 and the largest infinity.
    const EXPONENT_BIAS: i64 = 1023;
    const MAX_BIASED_EXPONENT: i64 = 2047;
    const FRACTION_BITS: u32 = 52;
    let biased = (exponent + EXPONENT_BIAS).clamp(0, MAX_BIASED_EXPONENT);
    f64::from_bits((biased as u64) << FRACTION_BITS)
}

/// The natural logarithm of a positive integer of any size.
pub(crate) fn ln(value: &BigInt) -> f64 {
    // The value may be too large for a double, so it is scaled down first: ln v = ln(v / 2ˢ) + s ln 2.
    let shift = value.bits().saturating_sub(64) as i64;
    value.scaled(shift).ln() + shift as f64 * std::f64::consts::LN_2
}

/// The decimal logarithm of a positive integer of any size.
#[cfg(feature = "app")]
pub(crate) fn log10(value: &BigInt) -> f64 {
    ln(value) / std::f64::consts::LN_10
}
