//! The way from a gap back to the exact value of L.

use crate::{
    End,
    number::{Number, decimal, gcd, power_of_ten},
};
use num_bigint::BigInt;
use num_traits::Signed;

/// `L = (base + unit × gap) / denominator`. The unit is negative when maximising.
#[derive(Clone)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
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
    #[cfg(feature = "app")]
    pub fn rise(&self, gap: &BigInt) -> f64 {
        crate::number::nearest(&self.unit * gap, self.denominator.clone())
    }

    /// The gap, not always whole, at which L takes `value`.
    pub fn gap(&self, value: &Number) -> Number {
        let above = value.numerator() * &self.denominator - &self.base * value.denominator();
        Number::ratio(above, &self.unit * value.denominator())
    }

    /// The largest gap that a listing keeps, where row 1 has the gap `first`. It may be negative.
    pub fn ceiling(&self, end: &End, first: &BigInt) -> BigInt {
        let further = |by: &Number| {
            first + Number::ratio(by.numerator() * &self.denominator, by.denominator() * self.unit.abs()).floor()
        };
        match end {
            End::Until(value) => self.gap(value).floor(),
            End::Before(value) => self.gap(value).ceil() - 1,
            End::Within(distance) => further(distance),
            End::WithinShare(share) => further(&(share * &self.value(first).abs())),
        }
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
