//! Adds up random draws into an estimate of a number of solutions, with a confidence interval.
//!
//! Each draw has an *importance*, which is 1 divided by the probability of drawing that solution. To estimate how many
//! solutions have some property, add up the importances of the draws that have it, and divide by the number of all
//! draws. Say 400 of 1 000 draws have the property, and each has the importance 5 000. The estimate is then 2 000.
//!
//! Its accuracy depends on the *effective sample size*, (Σ importance)² / Σ importance². That is 400 here, and less
//! where the importances are uneven. The relative variance of the estimate is 1/400 − 1/1000, so the 95% interval is
//! about ±7.6%. See Owen, "Monte Carlo theory, methods and examples" (2013), chapter 9.

/// A 95% interval reaches this many standard errors to each side.
const STANDARD_ERRORS: f64 = 1.96;
/// With a smaller effective sample size than this, the variance cannot be judged, so there is no estimate.
const LEAST_EFFECTIVE_SIZE: f64 = 40.0;
/// Even if every draw has the property, some solutions may lack it. So the error always allows for this many draws
/// that could have turned out otherwise.
const DOUBTFUL_DRAWS: f64 = 2.0;

/// An estimate of a positive number, which may be far outside the range of a double.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Estimate {
    /// The natural logarithm of the estimated number.
    pub ln: f64,
    /// The true logarithm lies within this distance of `ln`, at 95% confidence. A margin of 0.03 means about ±3%.
    pub margin: f64,
}

/// Running sums over the draws that have some property.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The logarithm of the largest importance so far. The sums use that importance as their unit, to avoid overflow.
    ln_unit: f64,
    /// The sum of the importances.
    sum: f64,
    /// The sum of their squares.
    sum_of_squares: f64,
}

impl Tally {
    /// Adds a draw that has the property.
    pub fn add(&mut self, ln_importance: f64) {
        let is_first = self.sum == 0.0;
        if is_first || ln_importance > self.ln_unit {
            // This importance becomes the unit. The factor is capped because the first draw has no old unit to exceed.
            let factor = (self.ln_unit - ln_importance).min(0.0).exp();
            self.ln_unit = ln_importance;
            self.sum *= factor;
            self.sum_of_squares = self.sum_of_squares * factor * factor;
        }
        let importance = (ln_importance - self.ln_unit).exp();
        self.sum += importance;
        self.sum_of_squares += importance * importance;
    }

    /// Estimates how many solutions have the property, unless too few draws had it. `draws` counts all the draws,
    /// including those that were not added.
    pub fn estimate(&self, draws: usize) -> Option<Estimate> {
        let draws = draws as f64;
        let effective_size = self.sum * self.sum / self.sum_of_squares;
        // An empty tally has the effective size 0/0.
        if effective_size.is_nan() || effective_size < LEAST_EFFECTIVE_SIZE {
            return None;
        }
        let relative_variance = (1.0 / effective_size - 1.0 / draws).max(0.0) + (DOUBTFUL_DRAWS / draws).powi(2);
        let ln = self.ln_unit + (self.sum / draws).ln();
        Some(Estimate { ln, margin: STANDARD_ERRORS * relative_variance.sqrt() })
    }
}
