//! Exact numbers: reading, scaling to integers, printing.

mod int;
mod literal;

pub(crate) use {
    int::{Int, Width, ln, log10, with_int},
    literal::past_limit,
};

use crate::{Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::{cmp::Ordering, fmt, ops};

/// An exact rational number. It prints as a plain decimal, or as a reduced fraction where the decimal does not end.
///
/// ```
/// # use permrank::Number;
/// let sum = &"0.1".parse::<Number>()? + &Number::try_from(0.2)?;
/// assert_eq!(sum.to_string(), "0.3");
/// assert_eq!("14/6".parse::<Number>()?.to_string(), "7/3");
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Number(BigRational);

impl Number {
    /// `numerator / denominator`, where the denominator is not zero.
    pub(crate) fn ratio(numerator: BigInt, denominator: BigInt) -> Self {
        if denominator.is_one() {
            return numerator.into();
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

    pub(crate) fn divided_by(&self, other: &Self) -> Option<Self> {
        (!other.is_zero())
            .then(|| Self::ratio(self.numerator() * other.denominator(), self.denominator() * other.numerator()))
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

/// The greatest common divisor. The library's binary method is slow on small or lopsided pairs, so they go around it.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (small, large) = if a.magnitude() < b.magnitude() { (a, b) } else { (b, a) };
    if small.is_zero() {
        return large.abs();
    }
    let rest = large % small;
    match (small.magnitude().to_u64(), rest.magnitude().to_u64()) {
        (Some(small), Some(rest)) => small.gcd(&rest).into(),
        _ => small.gcd(&rest),
    }
}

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
        let scaled = |number: &Number| match common.is_one() {
            true => number.numerator().clone(),
            false => &common / number.denominator() * number.numerator(),
        };
        let origin = scaled(origin);
        let mut multiples: Vec<BigInt> = numbers.map(|number| scaled(number) - &origin).collect();
        let mut factor = multiples.iter().fold(BigInt::ZERO, |so_far, next| match so_far.is_one() {
            true => so_far,
            false => gcd(&so_far, next),
        });
        if factor.is_zero() {
            factor = BigInt::one();
        } else if !factor.is_one() {
            multiples.iter_mut().for_each(|multiple| *multiple /= &factor);
        }
        Ok(Self { multiples, step: Number::ratio(factor, common) })
    }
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

impl std::iter::Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| &sum + &term)
    }
}
