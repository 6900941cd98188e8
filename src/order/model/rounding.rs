//! Values of L as the nearest doubles, mostly without big integers.

use super::scale::Scale;
use crate::number::{Int, Number, nearest};
use num_bigint::BigInt;
use num_traits::Signed;

pub(crate) struct Rounding {
    scale: Scale,
    method: Method,
}

enum Method {
    /// Every numerator and the denominator are exact as doubles, so one division rounds rightly.
    Divide { base: f64, unit: f64, denominator: f64 },
    /// The base and the unit to twice a double's precision. A sum stands if its error cannot change the rounding.
    Bracket { base: Pair, unit: Pair },
}

/// A number as the sum of a double and a far smaller one.
type Pair = (f64, f64);

fn pair(numerator: &BigInt, denominator: &BigInt) -> Pair {
    let head = nearest(numerator.clone(), denominator.clone());
    let exact = Number::from_bits(head);
    let rest = numerator * exact.denominator() - exact.numerator() * denominator;
    // The error terms of a tinier number would underflow. A NaN sends every value the slow way.
    let usable = head.abs() > 1e-250 || *numerator == BigInt::ZERO;
    (if usable { head } else { f64::NAN }, nearest(rest, denominator * exact.denominator()))
}

/// Knuth's sum with no error.
#[inline]
fn two_sum(a: f64, b: f64) -> Pair {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// Dekker's product with no error. Wasm has no fused multiply-add.
#[inline]
fn two_product(a: f64, b: f64) -> Pair {
    let halves = |number: f64| {
        let spread = number * 134_217_729.0;
        let high = spread - (spread - number);
        (high, number - high)
    };
    let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
    (product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
}

impl Rounding {
    pub fn new(scale: &Scale, span: &BigInt) -> Self {
        let Scale { base, unit, denominator } = scale;
        let method = if (base.abs() + unit.abs() * span).bits().max(denominator.bits()) <= 53 {
            Method::Divide { base: base.scaled(0), unit: unit.scaled(0), denominator: denominator.scaled(0) }
        } else {
            Method::Bracket { base: pair(base, denominator), unit: pair(unit, denominator) }
        };
        Self { scale: scale.clone(), method }
    }

    #[inline]
    pub fn nearest<T: Int>(&self, gap: &T) -> f64 {
        const WORD: i128 = 1 << 53;
        match (&self.method, gap.to_i128().filter(|&gap| gap < WORD * WORD)) {
            (Method::Divide { base, unit, denominator }, Some(gap)) => (base + unit * gap as i64 as f64) / denominator,
            (Method::Bracket { base, unit }, Some(whole)) => {
                let parts = two_sum((whole >> 53) as i64 as f64 * WORD as f64, (whole & (WORD - 1)) as i64 as f64);
                let rise = two_product(unit.0, parts.0);
                let (head, carry) = two_sum(base.0, rise.0);
                let tail = carry + base.1 + rise.1 + unit.0 * parts.1 + unit.1 * parts.0;
                let error = (base.0.abs() + rise.0.abs()) * 32.0 * f64::EPSILON * f64::EPSILON;
                let low = head + (tail - error);
                if low == head + (tail + error) { low } else { self.slowly(&gap.to_big()) }
            }
            _ => self.slowly(&gap.to_big()),
        }
    }

    #[cold]
    fn slowly(&self, gap: &BigInt) -> f64 {
        nearest(&self.scale.base + &self.scale.unit * gap, self.scale.denominator.clone())
    }
}
