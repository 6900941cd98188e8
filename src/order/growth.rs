//! Predicts how far to raise a budget, so that the number of solutions within it reaches a target.
//!
//! A *budget* is the largest gap, or distance from the best value, that a search accepts. Near the best end of the
//! order, the number of solutions grows about as a power of the budget:
//!
//! ```text
//! solutions = c × (budget + 1)^power
//! ```
//!
//! The last two budgets give the power. Say the budget 9 held 100 solutions and the budget 19 held 800. The power is
//! then 3, so the budget 39 should hold 6 400. A wrong prediction only wastes time, and never changes a result.

use crate::number::ln;
use num_bigint::BigInt;

/// The power that is assumed until there are two samples to fit.
const FIRST_POWER: f64 = 3.0;
/// A raise has *stalled*, or added almost no solutions, if the fitted power is below this.
const LEAST_POWER: f64 = 0.05;
/// A raise at most doubles the budget. After k stalls in a row it may multiply it by 2ᵏ, where k is at most this.
const MOST_STALLS: i32 = 8;
/// A raise multiplies the budget by at least this.
const LEAST_FACTOR: f64 = 1.0 + 1.0 / 512.0;
/// The factor is applied to a big integer as a fixed-point number, with this many bits after the point.
const FACTOR_BITS: u32 = 12;

/// A budget plus 1, and the number of solutions within that budget, both as natural logarithms.
#[derive(Clone, Copy)]
struct Sample {
    ln_budget: f64,
    ln_solutions: f64,
}

impl Sample {
    fn new(budget: &BigInt, ln_solutions: f64) -> Self {
        Self { ln_budget: ln(&(budget + 1)), ln_solutions }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Growth {
    last: Option<Sample>,
    /// How many raises in a row have stalled.
    stalls: i32,
}

impl Growth {
    /// Replaces the last sample with a better one: `budget` held `e^ln_solutions` solutions.
    pub fn note(&mut self, budget: &BigInt, ln_solutions: f64) {
        self.last = Some(Sample::new(budget, ln_solutions));
    }

    /// Given that `budget` held `e^ln_solutions` solutions, returns a larger budget that should hold `e^ln_target`.
    pub fn raise(&mut self, budget: &BigInt, ln_solutions: f64, ln_target: f64) -> BigInt {
        let now = Sample::new(budget, ln_solutions);
        let power = match self.last.replace(now) {
            Some(before) if now.ln_budget > before.ln_budget => {
                (now.ln_solutions - before.ln_solutions) / (now.ln_budget - before.ln_budget)
            }
            _ => FIRST_POWER,
        };
        self.stalls = if power < LEAST_POWER { (self.stalls + 1).min(MOST_STALLS) } else { 0 };

        let largest_factor = 2f64.powi(self.stalls.max(1));
        let predicted_factor = ((ln_target - ln_solutions) / power.max(LEAST_POWER)).exp();
        let factor = predicted_factor.clamp(LEAST_FACTOR, largest_factor);
        let fixed_point = (factor * f64::from(1u32 << FACTOR_BITS)) as u32;
        let raised: BigInt = ((budget + 1) * fixed_point) >> u64::from(FACTOR_BITS);
        (raised - 1u32).max(budget + 1)
    }
}
