//! The budgets of iterative deepening: how far to raise the next one.
//!
//! Each search repeats the work of the last, so the trees should grow by a steady factor. A budget's *reach* is how far it
//! is above the root's bound, and [`Growth`] fits a power law to the sizes of the trees at the last two reaches.

use crate::order::growth::Growth;
use num_bigint::BigInt;

/// The logarithm of the factor by which each tree should outgrow the last. Repeated work then stays near a quarter.
const LN_GROWTH: f64 = 1.5;
/// Once so many solutions are known, their number is fitted too, and the last budget aims a little past those wanted.
const TELLING_SOLUTIONS: usize = 16;
const SOLUTIONS_MARGIN: f64 = 1.25;

#[derive(Default)]
pub(super) struct Budgets {
    steps: Growth,
    solutions: Growth,
}

/// What a search within a budget has come to.
pub(super) struct Outcome {
    pub steps: u64,
    /// The solutions from the root's bound up to the budget, and how many are needed in all.
    pub solutions: usize,
    pub needed: usize,
}

impl Budgets {
    /// The reach to try after one that held too few solutions.
    pub fn next_reach(&mut self, reach: &BigInt, outcome: Outcome) -> BigInt {
        let size = (outcome.steps as f64 + 1.0).ln();
        let after_two_raises = self.steps.clone().raise(reach, size, size + 2.0 * LN_GROWTH);
        let after_one_raise = self.steps.raise(reach, size, size + LN_GROWTH);
        if outcome.solutions < TELLING_SOLUTIONS {
            return after_one_raise;
        }
        let aim = SOLUTIONS_MARGIN * outcome.needed as f64;
        let enough = self.solutions.raise(reach, (outcome.solutions as f64).ln(), aim.ln());
        // A search that ends just short of the solutions wanted is the dearest to repeat, so it is skipped.
        if enough <= after_two_raises { enough } else { after_one_raise }
    }
}
