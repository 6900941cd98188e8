//! Reads and writes a [`Number`] as a plain literal, such as `-8.4`, `1e-3` or `7/3`, and checks the limits on its
//! size.
//!
//! A number in a problem has at most 60 significant digits, and a magnitude from 1e-60 to 1e60 unless it is 0. Its
//! *spelling* is a literal that is within those limits and reads back as the same number. Looser forms, such as those
//! with a decimal comma or a percent sign, are handled in `text::numbers`.

use super::Number;
use crate::{Error, Result, error::quote, limits};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::str::FromStr;

/// How long a literal may be. This is checked before any arithmetic, so that `1e999999999` is refused at once.
#[derive(Clone, Copy)]
struct SizeLimit {
    /// The most significant digits.
    digits: usize,
    /// The largest power of ten, positive or negative, by which those digits may be scaled.
    exponent: i64,
}

/// The limit for a number in a problem. The exponent is generous, because each side of a fraction may be past the limit
/// on magnitude as long as the quotient is not.
const PROBLEM_LIMIT: SizeLimit = SizeLimit { digits: limits::DIGITS, exponent: 4 * limits::DIGITS as i64 };
/// The limit for a rank or a value of L. It is enough for the largest rank, which is the factorial of 10 000.
#[cfg(feature = "web")]
const LONG_LIMIT: SizeLimit = SizeLimit { digits: 100_000, exponent: 100_000 };

/// A decimal with few enough places to be made whole by one of these is spelled with machine arithmetic.
const POWERS_OF_TEN: [i64; 7] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

impl Number {
    /// Reads a rank or a value of L, which may be far longer than a number in a problem.
    #[cfg(feature = "web")]
    pub(crate) fn parse_long(text: &str) -> Result<Self> {
        read(text, LONG_LIMIT)
    }

    /// Converts the number to a rank. Fails unless it is a whole number from 1 up.
    #[cfg(feature = "web")]
    pub(crate) fn to_rank(&self) -> Result<num_bigint::BigUint> {
        if let Some(rank) = self.to_integer()
            && rank.is_positive()
        {
            return Ok(rank.magnitude().clone());
        }
        Err(Error::input(format!("{} is not a rank. Give a whole number from 1 up.", quote(&self.to_string()))))
    }

    /// Returns the number if it is within the limits for a number in a problem.
    pub(crate) fn checked(self) -> Result<Self> {
        self.check()?;
        Ok(self)
    }

    /// Fails if the number has too many digits for a problem, or is too large or too small.
    pub(crate) fn check(&self) -> Result<()> {
        /// An integer with at most this many bits is below 1e60. That settles nearly every number.
        const SAFE_BITS: u64 = 199;
        let numerator = self.numerator();
        let denominator = self.denominator();
        if numerator.bits().max(denominator.bits()) <= SAFE_BITS {
            return Ok(());
        }
        let largest = BigInt::from(10).pow(limits::DIGITS as u32);
        let is_in_range = numerator.abs() <= denominator * &largest && numerator.abs() * &largest >= *denominator;
        let spelling = self.spelling();
        if is_in_range && spelling.split('/').all(|side| significant_digits(side) <= limits::DIGITS) {
            Ok(())
        } else {
            Err(past_limit(&spelling))
        }
    }

    /// A literal that reads back as this number. It is a decimal if that ends within the limit on digits, and otherwise
    /// a fraction.
    pub(crate) fn spelling(&self) -> String {
        let mut text = Vec::new();
        self.spell(&mut text);
        String::from_utf8(text).unwrap_or_default()
    }

    /// Appends the [`spelling`](Self::spelling), which is ASCII. For a short decimal this needs no temporary string.
    pub(crate) fn spell(&self, text: &mut Vec<u8>) {
        if self.is_zero() {
            text.push(b'0');
            return;
        }
        if let Some(above) = self.numerator().to_i64()
            && let Some(below) = self.denominator().to_i64()
            && let Some(places) = POWERS_OF_TEN.iter().position(|power| power % below == 0)
            && let Some(digits) = above.checked_mul(POWERS_OF_TEN[places] / below)
        {
            push_decimal(text, digits, places);
            return;
        }
        let decimal = self.decimal().filter(|decimal| significant_digits(decimal) <= limits::DIGITS);
        text.extend_from_slice(decimal.unwrap_or_else(|| self.fraction()).as_bytes());
    }
}

/// Appends `digits / 10^places` with exactly that many places, which must be at most 6. So 5 with 2 places is `0.05`.
fn push_decimal(text: &mut Vec<u8>, digits: i64, places: usize) {
    /// The 19 digits of an `i64`, and a decimal point.
    const MAX_BYTES: usize = 20;
    debug_assert!(places < POWERS_OF_TEN.len());
    // The bytes are filled from the right, until the digits have run out and one of them stands before the point.
    let mut bytes = [0; MAX_BYTES];
    let mut start = MAX_BYTES;
    let mut rest = digits.unsigned_abs();
    let mut written = 0;
    while rest > 0 || written <= places {
        start -= 1;
        bytes[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        written += 1;
        if written == places {
            start -= 1;
            bytes[start] = b'.';
        }
    }
    if digits < 0 {
        text.push(b'-');
    }
    text.extend_from_slice(&bytes[start..]);
}

impl FromStr for Number {
    type Err = Error;

    /// Reads an integer, a decimal with a point, either with an exponent, or a fraction of two of those.
    fn from_str(text: &str) -> Result<Self> {
        if let Some(number) = read_short_decimal(text) {
            return Ok(number);
        }
        // The error quotes the number as the user wrote it.
        read(text, PROBLEM_LIMIT)?.checked().map_err(|_| past_limit(text))
    }
}

impl TryFrom<f64> for Number {
    type Error = Error;

    /// Takes the shortest decimal spelling of the double, so that `0.1` is one tenth.
    fn try_from(value: f64) -> Result<Self> {
        /// A whole double below this is exactly the integer that its shortest spelling says.
        const EXACT_INTEGERS: f64 = 1e15;
        if value.fract() == 0.0 && value.abs() < EXACT_INTEGERS {
            return Ok((value as i64).into());
        }
        format!("{value:e}").parse()
    }
}

/// Reads a decimal without an exponent that fits into a machine word, or returns `None` for any other text.
///
/// Most cells of a table are like that, and this is several times faster than [`read`].
fn read_short_decimal(text: &str) -> Option<Number> {
    /// This many digits cannot overflow an `i64`.
    const MAX_DIGITS: usize = 18;
    let (is_negative, digits) = split_sign(text);
    if digits.len() > MAX_DIGITS || matches!(digits, "" | ".") {
        return None;
    }
    let mut magnitude = 0i64;
    let mut denominator = 1i64;
    let mut is_after_point = false;
    for byte in digits.bytes() {
        match byte {
            b'0'..=b'9' => {
                magnitude = magnitude * 10 + i64::from(byte - b'0');
                if is_after_point {
                    denominator *= 10;
                }
            }
            b'.' if !is_after_point => is_after_point = true,
            _ => return None,
        }
    }
    let numerator = if is_negative { -magnitude } else { magnitude };
    Some(Number::ratio(numerator.into(), denominator.into()))
}

/// Reads a decimal, or a fraction of two decimals.
fn read(text: &str, limit: SizeLimit) -> Result<Number> {
    let Some((above, below)) = text.split_once('/') else { return read_decimal(text, text, limit) };
    let numerator = read_decimal(above, text, limit)?;
    let denominator = read_decimal(below, text, limit)?;
    numerator
        .checked_div(&denominator)
        .ok_or_else(|| Error::input(format!("{} divides by zero. Change its denominator.", quote(text))))
}

/// Reads a decimal with an optional exponent. It is a `part` of the literal `whole`, which any error quotes.
fn read_decimal(part: &str, whole: &str, limit: SizeLimit) -> Result<Number> {
    let (mantissa, exponent) = part.split_once(['e', 'E']).unwrap_or((part, "0"));
    let (is_negative, mantissa) = split_sign(mantissa);
    let (is_exponent_negative, exponent) = split_sign(exponent);
    let (units, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || units.bytes().chain(places.bytes());
    let digit_count = units.len() + places.len();
    if digit_count == 0 || exponent.is_empty() || !digits().chain(exponent.bytes()).all(|byte| byte.is_ascii_digit()) {
        return Err(Error::input(format!("{} is not a number. Write one like 8.4, -3, 1e-3 or 1/3.", quote(whole))));
    }

    // Rewrite the number as its significant digits times a power of ten. So 0.0250e1 becomes 25 × 10⁻².
    let Some(leading_zeros) = digits().position(|digit| digit != b'0') else { return Ok(Number::default()) };
    let trailing_zeros = digits().rev().take_while(|&digit| digit == b'0').count();
    let length = digit_count - leading_zeros - trailing_zeros;
    // An exponent that is too long to parse is certainly past the limit.
    let exponent = i64::from(exponent.parse::<u32>().unwrap_or(u32::MAX));
    let exponent = if is_exponent_negative { -exponent } else { exponent };
    let exponent = exponent + trailing_zeros as i64 - places.len() as i64;
    if length > limit.digits || exponent.abs() > limit.exponent {
        return Err(past_limit(whole));
    }

    /// This many digits cannot overflow a `u64`.
    const WORD_DIGITS: usize = 19;
    let significant = digits().skip(leading_zeros).take(length).map(|digit| digit - b'0');
    let magnitude = if length <= WORD_DIGITS {
        significant.fold(0, |sum, digit| sum * 10 + u64::from(digit)).into()
    } else {
        BigInt::from_radix_be(num_bigint::Sign::Plus, &significant.collect::<Vec<_>>(), 10).unwrap_or_default()
    };
    Ok(times_power_of_ten(if is_negative { -magnitude } else { magnitude }, exponent))
}

fn times_power_of_ten(integer: BigInt, exponent: i64) -> Number {
    if exponent == 0 {
        return integer.into();
    }
    let power = BigInt::from(10).pow(exponent.unsigned_abs() as u32);
    if exponent > 0 { (integer * power).into() } else { Number::ratio(integer, power) }
}

/// Returns whether the text starts with a minus, and the text without its sign.
fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// Counts the digits of a plain decimal, without its leading and trailing zeros.
fn significant_digits(decimal: &str) -> usize {
    decimal.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count()
}

/// The error for a number, written as `text`, that has too many digits or is too large or too small.
pub(crate) fn past_limit(text: &str) -> Error {
    Error::limit(format!(
        "{} is past the limits of 60 significant digits and a size from 1e-60 to 1e60. Round or rescale it.",
        quote(text)
    ))
}
