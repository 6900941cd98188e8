//! How far to raise a budget so that what it holds grows by a wanted factor.

use crate::number::ln;
use num_bigint::BigInt;

/// The exponent that is assumed until there are two points to fit.
const FIRST_POWER: f64 = 3.0;
/// A raise has stalled if the fitted exponent is below this.
const LEAST_POWER: f64 = 0.05;
/// A budget at most doubles, but each stall in succession doubles that factor, up to so many times.
const MOST_STALLS: i32 = 8;
const LEAST_FACTOR: f64 = 1.0 + 1.0 / 512.0;

/// Fits size = c × budget^power to the last two budgets and what they held.
#[derive(Clone, Default)]
pub(crate) struct Growth {
    /// The logarithms of the last budget and its size.
    last: Option<(f64, f64)>,
    /// How many raises in succession have changed nearly nothing.
    stalls: i32,
}

impl Growth {
    /// Takes it that `budget` held `e^size`, in place of what the last one held.
    pub fn note(&mut self, budget: &BigInt, size: f64) {
        self.last = Some((ln(&(budget + 1)), size));
    }

    /// A budget above `budget`, which held `e^size`, that should hold `e^target`.
    pub fn raise(&mut self, budget: &BigInt, size: f64, target: f64) -> BigInt {
        let now = ln(&(budget + 1));
        let power = match self.last.replace((now, size)) {
            Some((before, smaller)) if now > before => (size - smaller) / (now - before),
            _ => FIRST_POWER,
        };
        self.stalls = if power < LEAST_POWER { (self.stalls + 1).min(MOST_STALLS) } else { 0 };
        let most = 2f64.powi(self.stalls.max(1));
        let factor = ((target - size) / power.max(LEAST_POWER)).exp().clamp(LEAST_FACTOR, most);
        let raised: BigInt = ((budget + 1) * (factor * 4096.0) as u32) >> 12u64;
        (raised - 1u32).max(budget + 1)
    }
}
