//! Rounds the exact value of a solution to the nearest double, nearly always without big integers.
//!
//! A value is `(base + unit × gap) / denominator`, where all four are integers and only the gap varies. A listing
//! rounds millions of them, and a division of big integers would take longer than finding the solution did.
//!
//! - If the numerator and the denominator fit a double exactly, one division gives the nearest double. That covers a
//!   problem such as 9, 8.4, 7, 5.95, whose values are (1412 + gap) / 20.
//! - Otherwise the value is worked out to about 106 bits, with a bound on its error. If both ends of that interval
//!   round to the same double, it is the right one. In the rare case that they do not, big integers decide.
//!
//! See Dekker, "A floating-point technique for extending the available precision" (1971).

use super::scale::Scale;
use crate::number::{Int, Number, nearest};
use num_bigint::BigInt;
use num_traits::Signed;

/// A double holds every integer of this many bits.
const EXACT_BITS: u32 = f64::MANTISSA_DIGITS;
const EXACT_LIMIT: i128 = 1 << EXACT_BITS;
/// The error terms of a smaller number than this would underflow.
const SMALLEST_PRECISE: f64 = 1e-250;
/// The error of a precise value is at most this many times ε², relative to the sizes of its two terms.
const ERROR_FACTOR: f64 = 32.0;

pub(crate) struct Rounding {
    scale: Scale,
    method: Method,
}

enum Method {
    /// Every numerator and the denominator are exact as doubles.
    Divide { base: f64, unit: f64, denominator: f64 },
    /// The base and the unit, each already divided by the denominator.
    Bracket { base: Precise, unit: Precise },
}

impl Rounding {
    /// Prepares for the gaps from 0 to `span`.
    pub fn new(scale: &Scale, span: &BigInt) -> Self {
        let Scale { base, unit, denominator } = scale;
        let largest_numerator = base.abs() + unit.abs() * span;
        let method = if largest_numerator.bits().max(denominator.bits()) <= EXACT_BITS.into() {
            Method::Divide { base: base.scaled(0), unit: unit.scaled(0), denominator: denominator.scaled(0) }
        } else {
            Method::Bracket { base: Precise::ratio(base, denominator), unit: Precise::ratio(unit, denominator) }
        };
        Self { scale: scale.clone(), method }
    }

    /// The double that is nearest to the value of a solution with this gap.
    #[inline]
    pub fn nearest<T: Int>(&self, gap: &T) -> f64 {
        let short_gap = gap.to_i128().filter(|&gap| gap < EXACT_LIMIT * EXACT_LIMIT);
        let quick = match (&self.method, short_gap) {
            (Method::Divide { base, unit, denominator }, Some(gap)) => {
                // Converting through an i64 is much quicker than converting an i128.
                Some((base + unit * gap as i64 as f64) / denominator)
            }
            (Method::Bracket { base, unit }, Some(gap)) => bracket(*base, *unit, gap),
            (_, None) => None,
        };
        match quick {
            Some(value) => value,
            None => self.by_big_integers(&gap.to_big()),
        }
    }

    #[cold]
    fn by_big_integers(&self, gap: &BigInt) -> f64 {
        nearest(&self.scale.base + &self.scale.unit * gap, self.scale.denominator.clone())
    }
}

/// The double that is nearest to `base + unit × gap`, unless the error of the calculation could change it.
#[inline(always)]
fn bracket(base: Precise, unit: Precise, gap: i128) -> Option<f64> {
    let upper_half = (gap >> EXACT_BITS) as i64 as f64 * EXACT_LIMIT as f64;
    let lower_half = (gap & (EXACT_LIMIT - 1)) as i64 as f64;
    let gap = Precise::sum(upper_half, lower_half);
    let product = Precise::product(unit.head, gap.head);
    let sum = Precise::sum(base.head, product.head);
    let tail = sum.tail + base.tail + product.tail + unit.head * gap.tail + unit.tail * gap.head;

    let error = (base.head.abs() + product.head.abs()) * ERROR_FACTOR * f64::EPSILON * f64::EPSILON;
    let low = sum.head + (tail - error);
    let high = sum.head + (tail + error);
    if low == high { Some(low) } else { None }
}

/// A number with twice the precision of a double, as the sum of a double and a far smaller one.
#[derive(Clone, Copy)]
struct Precise {
    head: f64,
    tail: f64,
}

impl Precise {
    /// A fraction. If it is too small to be precise, the head is NaN, which makes every [`bracket`] fail.
    fn ratio(numerator: &BigInt, denominator: &BigInt) -> Self {
        let head = nearest(numerator.clone(), denominator.clone());
        let exact_head = Number::exact_double(head);
        let remainder = numerator * exact_head.denominator() - exact_head.numerator() * denominator;
        let tail = nearest(remainder, denominator * exact_head.denominator());
        let is_precise = head.abs() > SMALLEST_PRECISE || *numerator == BigInt::ZERO;
        Self { head: if is_precise { head } else { f64::NAN }, tail }
    }

    /// The exact sum of two doubles, by Knuth's method.
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let head = a + b;
        let part_from_b = head - a;
        Self { head, tail: (a - (head - part_from_b)) + (b - part_from_b) }
    }

    /// The exact product of two doubles, by Dekker's method. Wasm has no fused multiply-add, which would be simpler.
    #[inline]
    fn product(a: f64, b: f64) -> Self {
        let head = a * b;
        let a = Self::halves(a);
        let b = Self::halves(b);
        Self { head, tail: a.head * b.head - head + a.head * b.tail + a.tail * b.head + a.tail * b.tail }
    }

    /// Splits a double into two parts of 26 bits, whose products are exact.
    #[inline(always)]
    fn halves(number: f64) -> Self {
        const SPLITTER: f64 = ((1 << 27) + 1) as f64;
        let spread = number * SPLITTER;
        let head = spread - (spread - number);
        Self { head, tail: number - head }
    }
}
