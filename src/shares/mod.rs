//! Finds what fraction of the solutions lies in a range of values. Such fractions are the p-values of permutation
//! tests.
//!
//! The coefficients 9, 8.4, 7, 5.95 and the elements 1, 2, 3, 4 have 24 permutations, whose values start 70.6, 71.2,
//! 71.65. So the fraction with a value of at most 71.65 is 3/24. A fraction is exact where counting is cheap. Otherwise
//! it is estimated from random draws, and comes with a 95% interval.
//!
//! This file has the public interface. The modules below it are, from the top down:
//!
//! | module | job |
//! |---|---|
//! | `size` | Chooses between counting and estimating. |
//! | `mean` | Computes the mean value, for two-sided p-values. |
//! | `estimate` | Estimates the number of solutions in one segment of the order. |
//! | `ladder` | Estimates ranks all along the order, for the page. |
//! | `aim` | Finds how strongly the draws must favour one end to hit a segment. |
//! | `tally` | Adds up draws into an estimate and its interval. |
//! | `sampler` | Makes the draws, and compares them with places in the order. |
//! | `shuffler` | Draws uniformly. |
//! | `tilt` | Draws so as to favour good values. |
//! | `costs` | Splits a value into one cost for each position, for `tilt`. |

mod aim;
mod costs;
mod estimate;
#[cfg(feature = "app")]
pub(crate) mod ladder;
mod mean;
mod sampler;
mod shuffler;
pub(crate) mod size;
pub(crate) mod tally;
#[cfg(test)]
mod tests;
mod tilt;

use crate::{Number, Ranking, Result, number::nearest};
use num_bigint::{BigInt, BigUint};
use size::{Size, Sizer};
use std::f64::consts::LN_10;
use tally::Estimate;

/// A fraction of all the feasible solutions. It is either exact or an estimate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// The fraction, from 0 to 1.
    pub value: f64,
    /// The lower end of a 95% confidence interval. It equals `value` if that is exact.
    pub low: f64,
    /// The upper end of that interval.
    pub high: f64,
    /// The logarithm of the fraction to base 10. It is accurate even where the fraction is too small for a double.
    pub log10: f64,
    /// The number of solutions, if the fraction is exact.
    pub count: Option<BigUint>,
}

/// How one solution compares with all the feasible solutions, by its value L.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// The solutions with a strictly better value.
    pub better: Share,
    /// The solutions with a better or an equal value. This is the one-sided p-value of a permutation test.
    pub as_good: Share,
    /// The solutions at least as far from the mean value, on either side. This is the two-sided p-value. It is `None`
    /// if the problem has constraints or forbidden cells.
    pub as_extreme: Option<Share>,
}

impl Share {
    /// Exactly no solutions.
    const NONE: Self = Self { value: 0.0, low: 0.0, high: 0.0, log10: f64::NEG_INFINITY, count: Some(BigUint::ZERO) };

    /// The fraction `part` / `all`. It is exact if both are, or if `part` is exactly 0.
    fn of(part: &Size, all: &Size) -> Self {
        let Estimate { ln, margin } = size::share(part, all);
        match (part.exact(), all.exact()) {
            (Some(part), _) if *part == BigInt::ZERO => Self::NONE,
            (Some(part), Some(all)) => {
                let value = nearest(part.clone(), all.clone());
                let log10 = if value.is_normal() { value.log10() } else { ln / LN_10 };
                Self { value, low: value, high: value, log10, count: part.to_biguint() }
            }
            _ => {
                let fraction = |ln: f64| ln.min(0.0).exp();
                Self {
                    value: fraction(ln),
                    low: fraction(ln - margin),
                    high: fraction(ln + margin),
                    log10: ln / LN_10,
                    count: None,
                }
            }
        }
    }
}

impl Ranking {
    /// The fraction of the feasible solutions whose value lies from `at_least` to `at_most` inclusive.
    ///
    /// It is exact where counting is cheap. Otherwise it is an estimate with a small relative error. The random draws
    /// have a fixed seed, so the same call always returns the same figures. If neither a count nor an estimate is
    /// possible within the time limit, the error has [`Code::Time`](crate::Code::Time).
    ///
    /// ```
    /// # use permrank::{Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// assert_eq!(ranking.share(None, Some(&"71.65".parse()?))?.value, 0.125);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn share(&self, at_least: Option<&Number>, at_most: Option<&Number>) -> Result<Share> {
        let (low, high) = self.gaps_between(at_least, at_most).into_inner();
        let cutoff = &mut self.cutoff();
        let mut sizer = Sizer::new(self, cutoff);
        let part = sizer.between(&low, &high)?;
        if part.exact() == Some(&BigInt::ZERO) {
            return Ok(Share::NONE);
        }
        let is_whole_order = low == BigInt::ZERO && high == self.model.space.span;
        let all = if is_whole_order { part.clone() } else { sizer.all()? };
        Ok(Share::of(&part, &all))
    }

    /// Compares the solution `x` with all the others. Each fraction is exact or estimated, as in
    /// [`share`](Self::share).
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// let standing = ranking.standing(&[1, 2, 4, 3].map(Number::from))?;
    /// assert_eq!(standing.as_good.value, 0.125);
    /// assert_eq!(standing.as_extreme.unwrap().value, 0.25);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn standing(&self, x: &[Number]) -> Result<Standing> {
        let solution = self.read(x)?;
        let sizes = Sizer::new(self, &mut self.cutoff()).standing(&solution)?;
        let share_of = |part: &Size| Share::of(part, &sizes.all);
        Ok(Standing {
            better: share_of(&sizes.better),
            as_good: share_of(&sizes.as_good),
            as_extreme: sizes.as_extreme.as_ref().map(share_of),
        })
    }
}
