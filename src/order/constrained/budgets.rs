//! Chooses the next budget for iterative deepening.
//!
//! A tree search finds every solution within a *budget*, which is a limit on the distance from the unconstrained best
//! value. If it finds too few, it runs again with a larger budget. Each search repeats the work of the last, so the
//! trees should grow by a steady factor. A budget's *reach* is how far it is above the lower bound at the root of the
//! tree. [`Growth`] fits a power law to the sizes of the trees at the last two reaches, and extrapolates it.

use crate::order::growth::Growth;
use num_bigint::BigInt;

/// The logarithm of the factor by which each tree should outgrow the last. Repeated work then stays near a quarter.
const LN_GROWTH: f64 = 1.5;
/// Once this many solutions are known, the growth of their number is fitted too.
const TELLING_SOLUTIONS: usize = 16;
/// The last budget aims at this many times the solutions that are needed.
const SOLUTIONS_MARGIN: f64 = 1.25;

#[derive(Default)]
pub(super) struct Budgets {
    steps: Growth,
    solutions: Growth,
}

/// The result of a search within one budget.
pub(super) struct Outcome {
    /// The size of its tree.
    pub steps: u64,
    /// The number of solutions from the root's bound up to the budget.
    pub solutions: usize,
    /// How many solutions are needed in all.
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
        // A search that ends just short of the solutions wanted is the most expensive to repeat, so it is skipped.
        if enough <= after_two_raises { enough } else { after_one_raise }
    }
}
