//! Plain literals (`-8.4`, `1e-3`, `7/3`), and the limits on a number's size.

use super::Number;
use crate::{Error, Result, error::quote, limits};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::str::FromStr;

/// How long a literal may be.
#[derive(Clone, Copy)]
struct Room {
    digits: usize,
    exponent: i64,
}

/// The two sides of a fraction may each be past the limit on magnitude, if their quotient is not.
const IN_PROBLEM: Room = Room { digits: limits::DIGITS, exponent: 4 * limits::DIGITS as i64 };
/// Enough for 10 000!, the last rank, and for any value of L.
#[cfg(feature = "web")]
const IN_QUESTION: Room = Room { digits: 100_000, exponent: 100_000 };

/// The powers of ten that make a short decimal whole.
const POWERS: [i64; 7] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

impl Number {
    /// Reads a rank or a value of L, which may be far longer than a number in a problem.
    #[cfg(feature = "web")]
    pub(crate) fn parse_long(text: &str) -> Result<Self> {
        read(text, IN_QUESTION)
    }

    /// Takes a whole number from 1 up.
    #[cfg(feature = "web")]
    pub(crate) fn to_rank(&self) -> Result<num_bigint::BigUint> {
        let rank = self.to_integer().filter(|rank| rank.is_positive()).map(|rank| rank.magnitude().clone());
        rank.ok_or_else(|| {
            Error::input(format!("{} is not a rank. Give a whole number from 1 up.", quote(&self.to_string())))
        })
    }

    /// Passes a number that may stand in a problem.
    pub(crate) fn checked(self) -> Result<Self> {
        self.check().map(|()| self)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let (numerator, denominator) = (self.numerator(), self.denominator());
        // Sides of 199 bits or fewer are below 1e60, which settles nearly every number.
        if numerator.bits().max(denominator.bits()) < 200 {
            return Ok(());
        }
        let most = BigInt::from(10).pow(limits::DIGITS as u32);
        let in_range = numerator.abs() <= denominator * &most && numerator.abs() * &most >= *denominator;
        let spelling = self.spelling();
        if in_range && spelling.split('/').all(|side| significant(side) <= limits::DIGITS) {
            Ok(())
        } else {
            Err(past_limit(&spelling))
        }
    }

    /// A spelling that reads back: the exact string, unless only the fraction is within the limit on digits.
    pub(crate) fn spelling(&self) -> String {
        let mut text = Vec::new();
        self.spell(&mut text);
        String::from_utf8(text).unwrap_or_default()
    }

    /// Appends the spelling, which is ASCII. That of a short decimal allocates nothing.
    pub(crate) fn spell(&self, text: &mut Vec<u8>) {
        if self.is_zero() {
            return text.push(b'0');
        }
        if let Some((above, below)) = self.numerator().to_i64().zip(self.denominator().to_i64())
            && let Some(places) = (0..POWERS.len()).find(|&places| POWERS[places] % below == 0)
            && let Some(digits) = above.checked_mul(POWERS[places] / below)
        {
            return push_decimal(text, digits, places);
        }
        let decimal = self.decimal().filter(|decimal| significant(decimal) <= limits::DIGITS);
        text.extend_from_slice(decimal.unwrap_or_else(|| self.fraction()).as_bytes());
    }
}

/// Appends `digits / 10^places`, with all those places, of which there are few.
fn push_decimal(text: &mut Vec<u8>, digits: i64, places: usize) {
    let (mut bytes, mut start, mut rest) = ([b'.'; 21], 21, digits.unsigned_abs());
    for place in 1.. {
        bytes[start - 1] = b'0' + (rest % 10) as u8;
        (start, rest) = (start - 1 - usize::from(place == places), rest / 10);
        if rest == 0 && place > places {
            break;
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
        short(text).map_or_else(|| read(text, IN_PROBLEM)?.checked().map_err(|_| past_limit(text)), Ok)
    }
}

impl TryFrom<f64> for Number {
    type Error = Error;

    /// Takes the shortest decimal spelling of the double, so that `0.1` is one tenth.
    fn try_from(value: f64) -> Result<Self> {
        if value.fract() == 0.0 && value.abs() < 1e15 {
            return Ok((value as i64).into());
        }
        format!("{value:e}").parse()
    }
}

/// Reads a plain decimal that fits a machine word, as most cells of a table do, several times quicker than [`read`].
fn short(text: &str) -> Option<Number> {
    let (negative, digits) = split_sign(text);
    // Eighteen digits cannot overflow.
    let (mut value, mut scale) = (digits.len() <= 18).then_some((0i64, 0i64))?;
    for byte in digits.bytes() {
        match byte {
            b'0'..=b'9' => (value, scale) = (value * 10 + i64::from(byte - b'0'), scale * 10),
            b'.' if scale == 0 => scale = 1,
            _ => return None,
        }
    }
    (!matches!(digits, "" | "."))
        .then(|| Number::ratio(if negative { -value } else { value }.into(), scale.max(1).into()))
}

fn read(text: &str, room: Room) -> Result<Number> {
    let Some((above, below)) = text.split_once('/') else { return decimal(text, text, room) };
    decimal(above, text, room)?
        .checked_div(&decimal(below, text, room)?)
        .ok_or_else(|| Error::input(format!("{} divides by zero. Change its denominator.", quote(text))))
}

/// Reads `part` of the literal `whole`.
fn decimal(part: &str, whole: &str, room: Room) -> Result<Number> {
    let (mantissa, exponent) = part.split_once(['e', 'E']).unwrap_or((part, "0"));
    let (negative, mantissa) = split_sign(mantissa);
    let (shrinks, exponent) = split_sign(exponent);
    let (units, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || units.bytes().chain(places.bytes());
    if units.len() + places.len() == 0
        || exponent.is_empty()
        || !digits().chain(exponent.bytes()).all(|byte| byte.is_ascii_digit())
    {
        return Err(Error::input(format!("{} is not a number. Write one like 8.4, -3, 1e-3 or 1/3.", quote(whole))));
    }
    let Some(leading) = digits().position(|digit| digit != b'0') else { return Ok(Number::default()) };
    let trailing = digits().rev().take_while(|&digit| digit == b'0').count();
    let length = units.len() + places.len() - leading - trailing;
    let exponent = i64::from(exponent.parse::<u32>().unwrap_or(u32::MAX)) * if shrinks { -1 } else { 1 };
    let exponent = exponent + trailing as i64 - places.len() as i64;
    if length > room.digits || exponent.abs() > room.exponent {
        return Err(past_limit(whole));
    }
    let kept = digits().skip(leading).take(length).map(|digit| digit - b'0');
    let magnitude = match length {
        ..20 => kept.fold(0, |sum, digit| sum * 10 + u64::from(digit)).into(),
        _ => BigInt::from_radix_be(num_bigint::Sign::Plus, &kept.collect::<Vec<_>>(), 10).unwrap_or_default(),
    };
    let value = if negative { -magnitude } else { magnitude };
    let power = || BigInt::from(10).pow(exponent.unsigned_abs() as u32);
    Ok(match exponent {
        0 => value.into(),
        1.. => (value * power()).into(),
        _ => Number::ratio(value, power()),
    })
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn significant(decimal: &str) -> usize {
    decimal.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count()
}

pub(crate) fn past_limit(text: &str) -> Error {
    Error::limit(format!(
        "{} is past the limits of 60 significant digits and a size from 1e-60 to 1e60. Round or rescale it.",
        quote(text)
    ))
}
