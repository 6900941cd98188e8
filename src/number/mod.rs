//! Exact numbers.
//!
//! Every coefficient, element and value in the public API is a [`Number`], which is a fraction of two big integers in
//! lowest terms. So 0.1 + 0.2 is exactly 0.3, and two values tie only if they are really equal. This file has the type,
//! with its comparison and printing. The other modules are:
//!
//! - `arithmetic`, which has its operators.
//! - `literal`, which reads and writes it as text, and checks the limits on its size.
//! - `lattice`, which scales a list of numbers to integers, because the searches work only on integers.
//! - `int`, which lets a search use the narrowest integer type that is wide enough.

mod arithmetic;
mod int;
mod lattice;
mod literal;

#[cfg(feature = "app")]
pub(crate) use int::log10;
pub(crate) use {
    int::{Int, Width, ln, power_of_two, with_int},
    lattice::Lattice,
    literal::past_limit,
};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
};

/// An exact rational number. It prints as a plain decimal, or as a reduced fraction where the decimal does not end.
///
/// ```
/// # use permrank::Number;
/// let sum = &"0.1".parse::<Number>()? + &Number::try_from(0.2)?;
/// assert_eq!(sum.to_string(), "0.3");
/// assert_eq!("14/6".parse::<Number>()?.to_string(), "7/3");
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone, Default, Eq)]
pub struct Number(BigRational);

impl Number {
    /// Reduces `numerator / denominator` to lowest terms. The denominator must not be zero.
    pub(crate) fn ratio(numerator: BigInt, denominator: BigInt) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        // Most fractions fit into machine words, where reducing is much faster. `i64::MIN` has no absolute value there.
        if let Some(above) = numerator.to_i64()
            && let Some(below) = denominator.to_i64()
            && below > 0
            && above > i64::MIN
        {
            let common = above.gcd(&below);
            return Self(BigRational::new_raw((above / common).into(), (below / common).into()));
        }
        // Dividing by a factor with the denominator's sign makes the denominator positive.
        let common = gcd(&numerator, &denominator) * denominator.signum();
        Self(BigRational::new_raw(numerator / &common, denominator / common))
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(&self) -> &BigInt {
        self.0.numer()
    }

    /// The denominator in lowest terms, which is positive.
    pub fn denominator(&self) -> &BigInt {
        self.0.denom()
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        nearest(self.numerator().clone(), self.denominator().clone())
    }

    /// The exact binary value of a finite double. For 0.1 that is slightly more than the 1/10 that `try_from` returns.
    pub(crate) fn exact_double(value: f64) -> Self {
        Self(BigRational::from_float(value).unwrap_or_default())
    }

    /// The number as an integer, if it is one.
    pub(crate) fn to_integer(&self) -> Option<&BigInt> {
        self.denominator().is_one().then(|| self.numerator())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.numerator().is_negative()
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> BigInt {
        self.numerator().div_floor(self.denominator())
    }

    pub(crate) fn ceil(&self) -> BigInt {
        -(-self).floor()
    }

    /// Writes the number as a plain decimal. Returns `None` if that would not end, as for 1/3.
    fn decimal(&self) -> Option<String> {
        let (places, factor) = power_of_ten(self.denominator())?;
        Some(decimal(&(self.numerator() * factor), places))
    }

    fn fraction(&self) -> String {
        format!("{}/{}", self.numerator(), self.denominator())
    }
}

/// Finds the least power of ten that `denominator` divides. Returns its exponent and the quotient, or `None` if the
/// denominator has a prime factor other than 2 and 5. For 40 it returns (3, 25), because 10³ = 40 × 25.
pub(crate) fn power_of_ten(denominator: &BigInt) -> Option<(usize, BigInt)> {
    let twos = denominator.trailing_zeros().unwrap_or(0) as u32;
    let odd_part = denominator >> twos;
    // The logarithm finds the only power of 5 that the odd part could be, and an exact comparison then decides.
    let fives = (ln(&odd_part) / 5f64.ln()).round() as u32;
    let five = BigInt::from(5);
    if odd_part != five.pow(fives) {
        return None;
    }
    let places = twos.max(fives);
    let quotient = five.pow(places - fives) << (places - twos);
    Some((places as usize, quotient))
}

/// Writes `digits / 10^places` as a plain decimal without trailing zeros. So −50 with 3 places is `-0.05`.
pub(crate) fn decimal(digits: &BigInt, places: usize) -> String {
    // A machine word prints faster than a big integer.
    let text = match digits.magnitude().to_u64() {
        Some(word) => word.to_string(),
        None => digits.magnitude().to_string(),
    };
    let (units, fraction) = text.split_at(text.len().saturating_sub(places));
    let sign = if digits.is_negative() { "-" } else { "" };
    let units = if units.is_empty() { "0" } else { units };
    let leading_zeros = "0".repeat(places - fraction.len());
    let fraction = fraction.trim_end_matches('0');
    if fraction.is_empty() { [sign, units].concat() } else { [sign, units, ".", &leading_zeros, fraction].concat() }
}

/// The double nearest to `numerator / denominator`.
pub(crate) fn nearest(numerator: BigInt, denominator: BigInt) -> f64 {
    BigRational::new_raw(numerator, denominator).to_f64().unwrap_or(f64::NAN)
}

/// The greatest common divisor.
///
/// `num_bigint` uses the binary algorithm, which is slow on numbers that are small, that differ greatly in length, or
/// that have a very large common factor. A few steps of Euclid's algorithm settle all of those cases, so they come
/// first.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    const EUCLID_STEPS: usize = 40;
    let (small, large) = if a.magnitude() < b.magnitude() { (a, b) } else { (b, a) };
    if small.is_zero() {
        return large.abs();
    }
    let mut rest = large.magnitude() % small.magnitude();
    let mut divisor = small.magnitude().clone();
    for _ in 0..EUCLID_STEPS {
        if let Some(divisor) = divisor.to_u64()
            && let Some(rest) = rest.to_u64()
        {
            return divisor.gcd(&rest).into();
        }
        if rest.is_zero() {
            break;
        }
        divisor %= &rest;
        std::mem::swap(&mut divisor, &mut rest);
    }
    divisor.gcd(&rest).into()
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_integer() {
            Some(integer) => f.pad(&integer.to_string()),
            None => f.pad(&self.decimal().unwrap_or_else(|| self.fraction())),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator() == other.denominator() {
            return self.numerator().cmp(other.numerator());
        }
        (self.numerator() * other.denominator()).cmp(&(other.numerator() * self.denominator()))
    }
}

/// A number is always in lowest terms, so equal ones have equal parts.
impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.numerator(), self.denominator()).hash(state);
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.numerator() == other.numerator() && self.denominator() == other.denominator()
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        Self(BigRational::from_integer(value))
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        BigInt::from(value).into()
    }
}
