//! The operators on a [`Number`], by reference and by value.

use super::{Number, gcd};
use num_rational::BigRational;
use std::{borrow::Borrow, iter, ops};

impl Number {
    /// The quotient, unless `other` is zero.
    pub fn checked_div(&self, other: &Self) -> Option<Self> {
        (!other.is_zero())
            .then(|| Self::ratio(self.numerator() * other.denominator(), self.denominator() * other.numerator()))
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
        let (ours, theirs) = (self.denominator(), other.denominator());
        if ours == theirs {
            return Number::ratio(self.numerator() + other.numerator(), ours.clone());
        }
        // Only a factor that the denominators share can cancel (Knuth, TAOCP 4.5.1), which keeps long sums quick.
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

/// Like an integer's, this panics if the divisor is zero. [`Number::checked_div`] does not.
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

/// The other forms of an operator that `&Number` has.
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
