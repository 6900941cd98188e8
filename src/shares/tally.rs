//! Adding up the weights of draws into an estimate of a number of rows.

/// So many standard errors on each side make a 95% interval.
const Z: f64 = 1.96;
/// With a smaller effective sample than this, the weights say too little of their own spread.
const LEAST_EFFECTIVE: f64 = 40.0;

/// A positive figure that may be far past any double.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Estimate {
    pub ln: f64,
    /// The logarithm lies within this of `ln`, at 95% confidence.
    pub margin: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The logarithm of the largest weight, which is the unit of the sums.
    ln_unit: f64,
    sum: f64,
    squares: f64,
}

impl Tally {
    pub fn add(&mut self, ln_weight: f64) {
        if self.sum == 0.0 || ln_weight > self.ln_unit {
            let factor = (self.ln_unit - ln_weight).min(0.0).exp();
            *self = Self { ln_unit: ln_weight, sum: self.sum * factor, squares: self.squares * factor * factor };
        }
        let weight = (ln_weight - self.ln_unit).exp();
        (self.sum, self.squares) = (self.sum + weight, self.squares + weight * weight);
    }

    /// The rows of the kind that was added, out of so many `draws` in all, if the estimate is sound.
    pub fn estimate(&self, draws: usize) -> Option<Estimate> {
        let (effective, draws) = (self.sum * self.sum / self.squares, draws as f64);
        // Where every draw was of the kind, a few rows in so many still may not be.
        let variance = (1.0 / effective - 1.0 / draws).max(0.0) + (2.0 / draws).powi(2);
        (effective >= LEAST_EFFECTIVE)
            .then(|| Estimate { ln: self.ln_unit + (self.sum / draws).ln(), margin: Z * variance.sqrt() })
    }
}
