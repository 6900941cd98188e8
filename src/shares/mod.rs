//! Shares of the order, which are the p-values of permutation tests: exact where that is cheap, and else estimated.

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
use size::{Size, Sizer, Sizes};
use std::f64::consts::LN_10;

/// A share of all feasible rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// From 0 to 1.
    pub value: f64,
    /// The lower end of a 95% interval. It equals `value` where that is exact.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    /// The logarithm of the share, which can be too small for a double.
    pub log10: f64,
    /// The number of rows, if the share is exact.
    pub count: Option<BigUint>,
}

/// How good a row is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// The rows with a strictly better L.
    pub better: Share,
    /// Those, and the rows that tie: the one-sided p-value of a permutation test.
    pub as_good: Share,
    /// The rows at least as far from the mean of L, on either side: the two-sided p-value. Absent under constraints.
    pub as_extreme: Option<Share>,
}

impl Share {
    const NONE: Self = Self { value: 0.0, low: 0.0, high: 0.0, log10: f64::NEG_INFINITY, count: Some(BigUint::ZERO) };

    fn of(part: &Size, all: &Size) -> Self {
        let tally::Estimate { ln, margin } = size::share(part, all);
        match (part.exact(), all.exact()) {
            (Some(part), _) if *part == BigInt::ZERO => Self::NONE,
            (Some(part), Some(all)) => {
                let value = nearest(part.clone(), all.clone());
                let log10 = if value.is_normal() { value.log10() } else { ln / LN_10 };
                Self { value, low: value, high: value, log10, count: part.to_biguint() }
            }
            _ => {
                let [low, value, high] = [ln - margin, ln, ln + margin].map(|ln| ln.min(0.0).exp());
                Self { value, low, high, log10: ln / LN_10, count: None }
            }
        }
    }
}

impl Ranking {
    /// The share of the rows whose value lies in the closed range.
    ///
    /// It is exact where counting is cheap. Elsewhere it is a seeded estimate with a small relative error, so the same call
    /// gives the same figures. Where neither can be had, the error is one of time.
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
        let is_all = low == BigInt::ZERO && high == self.model.space.span;
        Ok(Share::of(&part, &if is_all { part.clone() } else { sizer.all()? }))
    }

    /// How good `x` is. Each share is exact or estimated as in [`share`](Self::share).
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// let standing = ranking.standing(&[1, 2, 4, 3].map(Number::from))?;
    /// assert_eq!((standing.as_good.value, standing.as_extreme.unwrap().value), (0.125, 0.25));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn standing(&self, x: &[Number]) -> Result<Standing> {
        let Sizes { all, better, as_good, as_extreme, .. } =
            Sizer::new(self, &mut self.cutoff()).standing(&self.read(x)?)?;
        let share = |part: Size| Share::of(&part, &all);
        Ok(Standing { better: share(better), as_good: share(as_good), as_extreme: as_extreme.map(share) })
    }
}
