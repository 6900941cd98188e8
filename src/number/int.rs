//! The integers that the engine runs on: machine words where they are wide enough, else big integers.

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

    /// Converts a value that fits.
    fn from_big(value: &BigInt) -> Self;

    fn to_big(&self) -> BigInt;

    /// The number of bits in the magnitude.
    fn bits(&self) -> u64;

    /// `self / 2^shift`, to within two units in the last place or 1e-300.
    fn scaled(&self, shift: i64) -> f64;

    /// Appends a value that is not negative, as `length` bytes with the least significant first.
    fn write(&self, length: usize, bytes: &mut Vec<u8>);

    /// The memory that a value of this size takes.
    fn footprint(&self) -> usize {
        // Work is counted by this too, so it must not depend on the size of a pointer.
        const BIG_OVERHEAD: usize = 40;
        if Self::WIDTH == Width::Big { BIG_OVERHEAD + self.bits() as usize / 8 } else { size_of::<Self>() }
    }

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Width {
    Word,
    Double,
    Big,
}

impl Width {
    /// The narrowest width that holds a sum of eight values of this many bits.
    pub fn holding(bits: u64) -> Self {
        match bits {
            ..=60 => Self::Word,
            61..=124 => Self::Double,
            _ => Self::Big,
        }
    }
}

/// Evaluates an expression with `$int` naming the integer type of a [`Width`].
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
                i64::try_from(*self).map_or_else(|_| *self as f64, |word| word as f64) * power_of_two(-shift)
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
        let dropped = self.bits().saturating_sub(62);
        let head = i64::from_big(&(self >> dropped));
        head as f64 * power_of_two(-62) * power_of_two(dropped as i64 + 62 - shift)
    }

    fn write(&self, length: usize, bytes: &mut Vec<u8>) {
        let end = bytes.len() + length;
        bytes.extend(self.iter_u32_digits().flat_map(u32::to_le_bytes));
        bytes.resize(end, 0);
    }
}

/// `2^exponent`, which is zero or infinite outside the normal range.
#[inline]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

/// The natural logarithm of a positive integer of any size.
pub(crate) fn ln(value: &BigInt) -> f64 {
    let shift = value.bits().saturating_sub(64) as i64;
    value.scaled(shift).ln() + shift as f64 * std::f64::consts::LN_2
}

#[cfg(feature = "app")]
pub(crate) fn log10(value: &BigInt) -> f64 {
    ln(value) / std::f64::consts::LN_10
}
