//! The arithmetic operators of [`Number`].
//!
//! Each binary operator is written once, for two references. A macro at the end derives the forms that take values, and
//! the assigning forms such as `+=`. Every result is exact and in lowest terms.

use super::{Number, gcd};
use num_rational::BigRational;
use std::{borrow::Borrow, iter, ops};

impl Number {
    /// Divides by `other`. Returns `None` if that is zero.
    pub fn checked_div(&self, other: &Self) -> Option<Self> {
        if other.is_zero() {
            return None;
        }
        Some(Self::ratio(self.numerator() * other.denominator(), self.denominator() * other.numerator()))
    }
}

impl ops::Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        Number(-&self.0)
    }
}

impl ops::Add for &Number {
    type Output = Number;
    fn add(self, other: Self) -> Number {
        let ours = self.denominator();
        let theirs = other.denominator();
        if ours == theirs {
            return Number::ratio(self.numerator() + other.numerator(), ours.clone());
        }
        // Only a factor that the denominators share can cancel (Knuth, TAOCP 4.5.1), which keeps long sums fast.
        // In 1/6 + 1/10 they share 2. The sum is (1·5 + 1·3) / 30, and only that 2 needs to be tried against the 8.
        let shared = gcd(ours, theirs);
        let sum = self.numerator() * (theirs / &shared) + other.numerator() * (ours / &shared);
        let cancelled = gcd(&sum, &shared);
        Number(BigRational::new_raw(sum / &cancelled, ours / shared * (theirs / cancelled)))
    }
}

impl ops::Sub for &Number {
    type Output = Number;
    fn sub(self, other: Self) -> Number {
        self + &-other
    }
}

impl ops::Mul for &Number {
    type Output = Number;
    fn mul(self, other: Self) -> Number {
        Number::ratio(self.numerator() * other.numerator(), self.denominator() * other.denominator())
    }
}

impl iter::Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| &sum + &term)
    }
}

impl iter::Product for Number {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(1.into(), ops::Mul::mul)
    }
}

/// Like integer division, this panics if the divisor is zero. [`Number::checked_div`] does not.
impl ops::Div for &Number {
    type Output = Number;
    fn div(self, other: Self) -> Number {
        self.checked_div(other).expect("attempt to divide by zero")
    }
}

impl ops::Neg for Number {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// Derives the other forms of a binary operator from the one that takes two references.
macro_rules! forward {
    ($operator:ident $method:ident, $assigning:ident $assign:ident) => {
        forward!($operator $method, Number, Number);
        forward!($operator $method, Number, &Number);
        forward!($operator $method, &Number, Number);
        impl<Other: Borrow<Number>> ops::$assigning<Other> for Number {
            fn $assign(&mut self, other: Other) {
                *self = ops::$operator::$method(&*self, other.borrow());
            }
        }
    };
    ($operator:ident $method:ident, $left:ty, $right:ty) => {
        impl ops::$operator<$right> for $left {
            type Output = Number;
            fn $method(self, other: $right) -> Number {
                <&Number as ops::$operator>::$method(self.borrow(), other.borrow())
            }
        }
    };
}
forward!(Add add, AddAssign add_assign);
forward!(Sub sub, SubAssign sub_assign);
forward!(Mul mul, MulAssign mul_assign);
forward!(Div div, DivAssign div_assign);
