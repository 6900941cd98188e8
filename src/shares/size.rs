//! Finds how many feasible solutions lie in a range of values: exactly where that is cheap, and otherwise by an
//! estimate.
//!
//! Ranges are given in *gaps*. The gap of a solution is how far its value lies from the best value without constraints,
//! as an integer. The largest gap is the *span*. A [`Sizer`] tries three things in turn:
//!
//! 1. An exact count, with a small allowance of work.
//! 2. An estimate from random draws.
//! 3. If too few draws hit the range, an exact count with all the time that is left.

use super::{
    estimate::{estimate, estimate_nested, gap_segment, segment_before},
    mean::mean_gap,
    tally::Estimate,
};
use crate::{
    Code, Error, Number, Ranking, Result,
    number::ln,
    order::{cutoff::Cutoff, model::space::Arrangement},
};
use num_bigint::BigInt;
use std::cmp::Ordering;

/// The work that a count may take before an estimate replaces it. This is a few tenths of a second.
const USUAL_ALLOWANCE: u64 = 60_000_000;

/// A number of solutions.
#[derive(Clone)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Size {
    Exact(BigInt),
    Estimated(Estimate),
}

impl Size {
    /// The number, if it is exact.
    pub fn exact(&self) -> Option<&BigInt> {
        match self {
            Self::Exact(count) => Some(count),
            Self::Estimated(_) => None,
        }
    }

    /// The number as a logarithm with a margin of error, which is 0 if it is exact.
    pub fn estimate(&self) -> Estimate {
        match self {
            Self::Exact(count) => Estimate { ln: ln(count), margin: 0.0 },
            Self::Estimated(estimate) => *estimate,
        }
    }

    /// The sum of two sizes. Estimates use the same seed and so may not be independent. Their errors are added in full.
    fn plus(&self, other: &Self) -> Self {
        if let (Self::Exact(one), Self::Exact(other)) = (self, other) {
            return Self::Exact(one + other);
        }
        let one = self.estimate();
        let other = other.estimate();
        // Both are divided by the larger, so that they fit in doubles.
        let ln_unit = one.ln.max(other.ln);
        let one_scaled = (one.ln - ln_unit).exp();
        let other_scaled = (other.ln - ln_unit).exp();
        let sum = one_scaled + other_scaled;
        let margin = (one_scaled * one.margin + other_scaled * other.margin) / sum;
        Self::Estimated(Estimate { ln: ln_unit + sum.ln(), margin })
    }
}

/// The fraction `part` / `all`, capped at 1.
pub(crate) fn share(part: &Size, all: &Size) -> Estimate {
    let part = part.estimate();
    let all = all.estimate();
    Estimate { ln: (part.ln - all.ln).min(0.0), margin: part.margin.hypot(all.margin) }
}

/// How many feasible solutions compare in each way with one given solution.
#[derive(Clone)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Sizes {
    /// All the feasible solutions.
    pub all: Size,
    /// Those with a strictly better value.
    pub better: Size,
    /// Those that come before it in the order, which also sorts equal values. It is only ever a by-product of
    /// estimating `better` and `as_good`.
    #[cfg_attr(not(feature = "app"), allow(dead_code, reason = "only the page estimates ranks"))]
    pub earlier: Option<Estimate>,
    /// Those with a better or an equal value, including the solution itself.
    pub as_good: Size,
    /// Those at least as far from the mean value, on either side. It is `None` if any permutation may be ruled out,
    /// because the mean is then unknown.
    pub as_extreme: Option<Size>,
}

/// Counts or estimates the solutions of one ranking, within one time limit.
pub(crate) struct Sizer<'a, 'c> {
    ranking: &'a Ranking,
    cutoff: &'a mut Cutoff<'c>,
    /// The work that each count may take before an estimate replaces it.
    allowance: u64,
}

impl<'a, 'c> Sizer<'a, 'c> {
    pub fn new(ranking: &'a Ranking, cutoff: &'a mut Cutoff<'c>) -> Self {
        Self { ranking, cutoff, allowance: USUAL_ALLOWANCE }
    }

    /// Sets the work that each count may take before an estimate replaces it.
    #[cfg(any(test, feature = "app"))]
    pub fn with_allowance(self, allowance: u64) -> Self {
        Self { allowance, ..self }
    }

    /// The number of feasible solutions.
    pub fn all(&mut self) -> Result<Size> {
        self.between(&BigInt::ZERO, &self.ranking.model.space.span)
    }

    /// The number of feasible solutions whose gap lies from `low` to `high` inclusive.
    pub fn between(&mut self, low: &BigInt, high: &BigInt) -> Result<Size> {
        match self.count_if_cheap(low, high)? {
            Some(count) => Ok(Size::Exact(count)),
            None => self.estimate_or_count(low, high),
        }
    }

    /// Estimates the number of feasible solutions before `solution`. Returns `None` if too few draws hit them.
    #[cfg(feature = "app")]
    pub fn earlier(&mut self, solution: &Arrangement) -> Result<Option<Estimate>> {
        estimate(self.ranking, segment_before(solution), self.cutoff)
    }

    /// Compares `solution` with all the feasible solutions.
    pub fn standing(&mut self, solution: &Arrangement) -> Result<Sizes> {
        let mut sizes = self.one_sided_standing(solution)?;
        if !self.ranking.problem().is_restricted() {
            sizes.as_extreme = Some(self.as_extreme(&solution.gap, &sizes)?);
        }
        Ok(sizes)
    }

    /// Finds all the sizes but `as_extreme`.
    fn one_sided_standing(&mut self, solution: &Arrangement) -> Result<Sizes> {
        let all = self.all()?;
        let zero = &BigInt::ZERO;
        let own_gap = &solution.gap;
        let better_gap = &(own_gap - 1);
        if let Some(better) = self.count_if_cheap(zero, better_gap)? {
            let as_good = self.between(zero, own_gap)?;
            return Ok(Sizes { all, better: Size::Exact(better), earlier: None, as_good, as_extreme: None });
        }

        // These are the solutions that are as good, earlier and better. Estimating them together keeps them in order.
        let segments = [gap_segment(zero, own_gap), segment_before(solution), gap_segment(zero, better_gap)];
        let estimates = estimate_nested(self.ranking, &segments, self.cutoff)?;
        let &[as_good, earlier, better] = estimates.as_slice() else { unreachable!("each segment has one result") };
        let better = self.accept_or_count(better, zero, better_gap)?;
        let as_good = self.accept_or_count(as_good, zero, own_gap)?;
        Ok(Sizes { all, better, earlier, as_good, as_extreme: None })
    }

    /// The number of solutions at least as far from the mean as `gap` is. If the mean gap is 10 and `gap` is 3, those
    /// are the solutions with gaps up to 3, and those with gaps from 17.
    fn as_extreme(&mut self, gap: &BigInt, sizes: &Sizes) -> Result<Size> {
        let space = &self.ranking.model.space;
        let own = Number::from(gap.clone());
        let reflected = mean_gap(space, self.cutoff)? * Number::from(2) - &own;
        match own.cmp(&reflected) {
            Ordering::Equal => Ok(sizes.all.clone()),
            Ordering::Less => {
                let other_tail = self.between(&reflected.ceil(), &space.span)?;
                Ok(sizes.as_good.plus(&other_tail))
            }
            Ordering::Greater => {
                // A difference of two estimates would lose its precision, so this tail then gets an estimate of its
                // own.
                let own_tail = match (&sizes.all, &sizes.better) {
                    (Size::Exact(all), Size::Exact(better)) => Size::Exact(all - better),
                    _ => self.estimate_or_count(gap, &space.span)?,
                };
                let other_tail = self.between(&BigInt::ZERO, &reflected.floor())?;
                Ok(own_tail.plus(&other_tail))
            }
        }
    }

    /// Counts the solutions in a range of gaps. Returns `None` if that exceeds the allowance or a limit on size.
    fn count_if_cheap(&mut self, low: &BigInt, high: &BigInt) -> Result<Option<BigInt>> {
        let count = |cutoff: &mut Cutoff| self.ranking.count_gaps(low.clone(), high.clone(), cutoff);
        match self.cutoff.metered(self.allowance, count) {
            Err(error) if error.code() == Code::Limit => Ok(None),
            outcome => outcome,
        }
    }

    /// Estimates the solutions in a range of gaps, or counts them if too few draws hit the range.
    fn estimate_or_count(&mut self, low: &BigInt, high: &BigInt) -> Result<Size> {
        let estimate = estimate(self.ranking, gap_segment(low, high), self.cutoff)?;
        self.accept_or_count(estimate, low, high)
    }

    /// Returns `estimate` if there is one. Otherwise counts the range of gaps, with all the time that is left.
    fn accept_or_count(&mut self, estimate: Option<Estimate>, low: &BigInt, high: &BigInt) -> Result<Size> {
        if let Some(estimate) = estimate {
            return Ok(Size::Estimated(estimate));
        }
        let Ok(count) = self.ranking.count_gaps(low.clone(), high.clone(), self.cutoff) else {
            let message = "These solutions are too many to count in time, and too rare among random draws to estimate. \
                           Allow more time, or ask about a wider range.";
            return Err(Error::new(Code::Time, message).in_field("time_limit"));
        };
        Ok(Size::Exact(count))
    }
}
