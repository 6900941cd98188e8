//! Exact numbers: reading, scaling to integers, printing.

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
    /// `numerator / denominator`, where the denominator is not zero.
    pub(crate) fn ratio(numerator: BigInt, denominator: BigInt) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        if let Some((above, below)) =
            numerator.to_i64().zip(denominator.to_i64()).filter(|&(above, below)| below > 0 && above > i64::MIN)
        {
            let common = above.gcd(&below);
            return Self(BigRational::new_raw((above / common).into(), (below / common).into()));
        }
        let common = gcd(&numerator, &denominator) * denominator.signum();
        Self(BigRational::new_raw(numerator / &common, denominator / common))
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(&self) -> &BigInt {
        self.0.numer()
    }

    /// The denominator in lowest terms.
    pub fn denominator(&self) -> &BigInt {
        self.0.denom()
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        nearest(self.numerator().clone(), self.denominator().clone())
    }

    /// The exact binary value of a finite double, where `try_from` takes its shortest decimal spelling.
    pub(crate) fn from_bits(value: f64) -> Self {
        Self(BigRational::from_float(value).unwrap_or_default())
    }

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

    /// The plain decimal, if it ends.
    fn decimal(&self) -> Option<String> {
        power_of_ten(self.denominator()).map(|(places, factor)| decimal(&(self.numerator() * factor), places))
    }

    fn fraction(&self) -> String {
        format!("{}/{}", self.numerator(), self.denominator())
    }
}

/// The least power of ten that `denominator` divides, if there is one, and the quotient.
pub(crate) fn power_of_ten(denominator: &BigInt) -> Option<(usize, BigInt)> {
    let twos = denominator.trailing_zeros().unwrap_or(0) as u32;
    let odd = denominator >> twos;
    let fives = (ln(&odd) / 5f64.ln()).round() as u32;
    let (five, places) = (BigInt::from(5), twos.max(fives));
    (odd == five.pow(fives)).then(|| (places as usize, five.pow(places - fives) << (places - twos)))
}

/// `digits / 10^places` as a plain decimal.
pub(crate) fn decimal(digits: &BigInt, places: usize) -> String {
    let text = digits.magnitude().to_u64().map_or_else(|| digits.magnitude().to_string(), |word| word.to_string());
    let (units, fraction) = text.split_at(text.len().saturating_sub(places));
    let (zeros, fraction) = ("0".repeat(places - fraction.len()), fraction.trim_end_matches('0'));
    let (sign, units) = (if digits.is_negative() { "-" } else { "" }, if units.is_empty() { "0" } else { units });
    if fraction.is_empty() { [sign, units].concat() } else { [sign, units, ".", &zeros, fraction].concat() }
}

/// The double nearest to `numerator / denominator`.
pub(crate) fn nearest(numerator: BigInt, denominator: BigInt) -> f64 {
    BigRational::new_raw(numerator, denominator).to_f64().unwrap_or(f64::NAN)
}

/// The greatest common divisor. The library's binary method is slow on pairs that are small, lopsided or share most of their
/// digits. Some steps of Euclid's method settle all of those first.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    const EUCLID_STEPS: usize = 40;
    let (small, large) = if a.magnitude() < b.magnitude() { (a, b) } else { (b, a) };
    if small.is_zero() {
        return large.abs();
    }
    let mut rest = large.magnitude() % small.magnitude();
    let mut divisor = small.magnitude().clone();
    for _ in 0..EUCLID_STEPS {
        if let Some((divisor, rest)) = divisor.to_u64().zip(rest.to_u64()) {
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
        (self.numerator(), self.denominator()) == (other.numerator(), other.denominator())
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
