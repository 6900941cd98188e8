//! The way from a gap back to the value of L, exactly or as the nearest double.

use crate::number::{Int, Number, decimal, gcd, nearest, power_of_ten};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// `L = (base + unit × gap) / denominator`. The unit is negative when maximising.
#[derive(Clone)]
pub(crate) struct Scale {
    pub base: BigInt,
    pub unit: BigInt,
    pub denominator: BigInt,
}

impl Scale {
    pub fn new(base: &Number, unit: &Number) -> Self {
        let denominator = base.denominator() / gcd(base.denominator(), unit.denominator()) * unit.denominator();
        let over = |number: &Number| &denominator / number.denominator() * number.numerator();
        Self { base: over(base), unit: over(unit), denominator }
    }

    pub fn value(&self, gap: &BigInt) -> Number {
        Number::ratio(&self.base + &self.unit * gap, self.denominator.clone())
    }

    /// What a gap adds to L, as a double.
    pub fn rise(&self, gap: &BigInt) -> f64 {
        nearest(&self.unit * gap, self.denominator.clone())
    }

    /// The gap, not always whole, at which L takes `value`.
    pub fn gap(&self, value: &Number) -> Number {
        let above = value.numerator() * &self.denominator - &self.base * value.denominator();
        Number::ratio(above, &self.unit * value.denominator())
    }
}

/// Writes values of L as exact strings, without reducing a fraction each time if they are decimals.
pub(crate) struct Printer {
    scale: Scale,
    /// The power of ten that the denominator is, if it is one.
    places: Option<usize>,
}

impl Printer {
    pub fn new(scale: &Scale) -> Self {
        let Some((places, factor)) = power_of_ten(&scale.denominator) else {
            return Self { scale: scale.clone(), places: None };
        };
        let [base, unit, denominator] = [&scale.base, &scale.unit, &scale.denominator].map(|part| part * &factor);
        Self { scale: Scale { base, unit, denominator }, places: Some(places) }
    }

    pub fn exact(&self, gap: &BigInt) -> String {
        match self.places {
            Some(places) => decimal(&(&self.scale.base + &self.scale.unit * gap), places),
            None => self.scale.value(gap).to_string(),
        }
    }
}

/// Rounds values of L to the nearest double, mostly without big integers.
pub(crate) struct Rounding {
    scale: Scale,
    method: Method,
}

enum Method {
    /// Every numerator and the denominator are exact as doubles, so one division rounds rightly.
    Divide { base: f64, unit: f64, denominator: f64 },
    /// The base is `head + tail` to twice a double's precision. The sum stands if its error cannot change the rounding.
    Bracket { head: f64, tail: f64, unit: f64 },
}

impl Rounding {
    pub fn new(scale: &Scale, span: &BigInt) -> Self {
        let Scale { base, unit, denominator } = scale;
        let method = if (base.abs() + unit.abs() * span).bits().max(denominator.bits()) <= 53 {
            Method::Divide { base: base.scaled(0), unit: unit.scaled(0), denominator: denominator.scaled(0) }
        } else {
            let head = nearest(base.clone(), denominator.clone());
            let exact_head = Number::from_bits(head);
            let rest = base * exact_head.denominator() - exact_head.numerator() * denominator;
            let tail = nearest(rest, denominator * exact_head.denominator());
            let unit = Some(nearest(unit.clone(), denominator.clone())).filter(|unit| unit.is_normal());
            Method::Bracket { head, tail, unit: unit.unwrap_or(f64::NAN) }
        };
        Self { scale: scale.clone(), method }
    }

    #[inline]
    pub fn nearest<T: Int>(&self, gap: &T) -> f64 {
        match self.method {
            Method::Divide { base, unit, denominator } => {
                (base + unit * ToPrimitive::to_i64(gap).unwrap_or(0) as f64) / denominator
            }
            Method::Bracket { head, tail, unit } => {
                let rise = unit * gap.scaled(0);
                let error = (tail.abs() + rise.abs()) * 8.0 * f64::EPSILON;
                let low = head + (tail + rise - error);
                if low == head + (tail + rise + error) { low } else { self.slowly(&gap.to_big()) }
            }
        }
    }

    #[cold]
    fn slowly(&self, gap: &BigInt) -> f64 {
        nearest(&self.scale.base + &self.scale.unit * gap, self.scale.denominator.clone())
    }
}
