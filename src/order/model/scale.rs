//! Converts between the value L of a solution and its *gap*, the integer that the engine uses in its place.
//!
//! The best solution without constraints has the gap 0, and worse solutions have larger gaps. For the coefficients 9,
//! 8.4, 7, 5.95 and the elements 1 to 4, L = (1412 + gap) / 20. So the best value is 70.6, and the gap 12 means 71.2.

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
    /// The scale `L = base + unit × gap`, with both fractions over their least common denominator.
    pub fn new(base: &Number, unit: &Number) -> Self {
        let denominator = base.denominator() / gcd(base.denominator(), unit.denominator()) * unit.denominator();
        let numerator_of = |number: &Number| &denominator / number.denominator() * number.numerator();
        Self { base: numerator_of(base), unit: numerator_of(unit), denominator }
    }

    /// The exact value of L at a gap.
    pub fn value(&self, gap: &BigInt) -> Number {
        Number::ratio(&self.base + &self.unit * gap, self.denominator.clone())
    }

    /// What a gap adds to L, as a double. It is negative when maximising.
    #[cfg(feature = "app")]
    pub fn rise(&self, gap: &BigInt) -> f64 {
        crate::number::nearest(&self.unit * gap, self.denominator.clone())
    }

    /// The scale that converts a difference between two gaps to the distance between their values.
    #[cfg(feature = "app")]
    pub fn of_distances(&self) -> Self {
        Self { base: BigInt::ZERO, unit: self.unit.abs(), denominator: self.denominator.clone() }
    }

    /// The gap at which L takes `value`. It need not be a whole number.
    pub fn gap(&self, value: &Number) -> Number {
        let above_base = value.numerator() * &self.denominator - &self.base * value.denominator();
        Number::ratio(above_base, &self.unit * value.denominator())
    }

    /// The largest gap that a listing with this `end` keeps, if its best solution has `best_gap`. It may be negative.
    pub fn ceiling(&self, end: &End, best_gap: &BigInt) -> BigInt {
        match end {
            End::Until(value) => self.gap(value).floor(),
            End::Before(value) => self.gap(value).ceil() - 1,
            End::Within(distance) => best_gap + self.gaps_in(distance),
            End::WithinShare(fraction) => best_gap + self.gaps_in(&(fraction * &self.value(best_gap).abs())),
        }
    }

    /// How many whole units of gap fit into a distance between two values.
    fn gaps_in(&self, distance: &Number) -> BigInt {
        Number::ratio(distance.numerator() * &self.denominator, distance.denominator() * self.unit.abs()).floor()
    }
}

/// Writes values of L as exact strings. If they are all decimals, it does so without reducing a fraction for each.
pub(crate) struct Printer {
    scale: Scale,
    /// If the values are decimals, the denominator has been made 10 to this power.
    places: Option<usize>,
}

impl Printer {
    pub fn new(scale: &Scale) -> Self {
        let Some((places, factor)) = power_of_ten(&scale.denominator) else {
            return Self { scale: scale.clone(), places: None };
        };
        let scale = Scale {
            base: &scale.base * &factor,
            unit: &scale.unit * &factor,
            denominator: &scale.denominator * &factor,
        };
        Self { scale, places: Some(places) }
    }

    /// The value at a gap, as a decimal such as `71.2` or a fraction such as `1/3`.
    pub fn exact(&self, gap: &BigInt) -> String {
        match self.places {
            Some(places) => decimal(&(&self.scale.base + &self.scale.unit * gap), places),
            None => self.scale.value(gap).to_string(),
        }
    }
}
