//! The number of rows in some stretches of the order: counted where that is cheap, and else estimated.

use super::{
    estimate::{Stretch, estimate},
    mean::mean_gap,
    tally::Estimate,
};
use crate::{
    Code, Error, Number, Ranking, Result,
    number::ln,
    order::{cutoff::Cutoff, model::space::Arrangement},
};
use num_bigint::BigInt;

/// The work that a count is given before an estimate takes its place, which is some tenths of a second.
const CHEAP: u64 = 60_000_000;

#[derive(Clone)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Size {
    Exact(BigInt),
    Estimated(Estimate),
}

impl Size {
    pub fn exact(&self) -> Option<&BigInt> {
        if let Self::Exact(rows) = self { Some(rows) } else { None }
    }

    pub fn estimate(&self) -> Estimate {
        match self {
            Self::Exact(rows) => Estimate { ln: ln(rows), margin: 0.0 },
            Self::Estimated(estimate) => *estimate,
        }
    }

    /// Estimates may share their seed, so their errors are taken to add up.
    fn plus(&self, other: &Self) -> Self {
        if let Some((one, other)) = self.exact().zip(other.exact()) {
            return Self::Exact(one + other);
        }
        let parts = [self.estimate(), other.estimate()];
        let unit = parts[0].ln.max(parts[1].ln);
        let [one, other] = parts.map(|part| (part.ln - unit).exp());
        let margin = (one * parts[0].margin + other * parts[1].margin) / (one + other);
        Self::Estimated(Estimate { ln: unit + (one + other).ln(), margin })
    }
}

/// The rows of each kind, against one row.
#[derive(Clone)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Sizes {
    pub all: Size,
    pub better: Size,
    #[cfg_attr(not(feature = "app"), allow(dead_code, reason = "only the page estimates ranks"))]
    /// Those before the row in the one order. It is known only where it came with an estimate of the others.
    pub earlier: Option<Estimate>,
    pub as_good: Size,
    pub as_extreme: Option<Size>,
}

pub(crate) struct Sizer<'a, 'c> {
    pub ranking: &'a Ranking,
    pub cutoff: &'a mut Cutoff<'c>,
    /// The work that each count is given.
    pub allowance: u64,
}

impl<'a, 'c> Sizer<'a, 'c> {
    pub fn new(ranking: &'a Ranking, cutoff: &'a mut Cutoff<'c>) -> Self {
        Self { ranking, cutoff, allowance: CHEAP }
    }

    fn count(&mut self, low: &BigInt, high: &BigInt) -> Result<Option<Size>> {
        match self.cutoff.metered(self.allowance, |cutoff| self.ranking.count_gaps(low.clone(), high.clone(), cutoff)) {
            Err(error) if error.code() == Code::Limit => Ok(None),
            counted => Ok(counted?.map(Size::Exact)),
        }
    }

    /// The estimate; or where there is none, a count with all the time that is left.
    fn or_count(&mut self, estimate: Option<Estimate>, low: &BigInt, high: &BigInt) -> Result<Size> {
        let unsound = |_| {
            let cause = "These rows are too many to count in time, and too rare among random draws to estimate. Allow more time, or ask about a wider range.";
            Error::new(Code::Time, cause).in_field("time_limit")
        };
        match estimate {
            Some(estimate) => Ok(Size::Estimated(estimate)),
            None => self.ranking.count_gaps(low.clone(), high.clone(), self.cutoff).map(Size::Exact).map_err(unsound),
        }
    }

    fn estimated(&mut self, low: &BigInt, high: &BigInt) -> Result<Size> {
        let estimate = estimate(self.ranking, &[stretch(low, high)], self.cutoff)?[0];
        self.or_count(estimate, low, high)
    }

    /// The rows with a gap from `low` to `high`.
    pub fn between(&mut self, low: &BigInt, high: &BigInt) -> Result<Size> {
        self.count(low, high)?.map_or_else(|| self.estimated(low, high), Ok)
    }

    pub fn all(&mut self) -> Result<Size> {
        self.between(&BigInt::ZERO, &self.ranking.model.space.span)
    }

    /// An estimate of the rows before `row`.
    #[cfg(feature = "app")]
    pub fn earlier(&mut self, row: &Arrangement) -> Result<Option<Estimate>> {
        Ok(estimate(self.ranking, &[Arrangement::before(BigInt::ZERO)..row.clone()], self.cutoff)?[0])
    }

    pub fn standing(&mut self, row: &Arrangement) -> Result<Sizes> {
        let (all, zero, gap) = (self.all()?, &BigInt::ZERO, &row.gap);
        let counted = self.count(zero, &(gap - 1))?;
        let (better, earlier, as_good) = match counted {
            Some(better) => (better, None, self.between(zero, gap)?),
            None => {
                let nested =
                    [stretch(zero, gap), Arrangement::before(BigInt::ZERO)..row.clone(), stretch(zero, &(gap - 1))];
                let found = estimate(self.ranking, &nested, self.cutoff)?;
                (self.or_count(found[2], zero, &(gap - 1))?, found[1], self.or_count(found[0], zero, gap)?)
            }
        };
        let mut sizes = Sizes { all, better, earlier, as_good, as_extreme: None };
        if !self.ranking.problem().is_restricted() {
            sizes.as_extreme = Some(self.as_extreme(gap, &sizes)?);
        }
        Ok(sizes)
    }

    /// The row's own tail, and the one as far on the other side of the mean.
    fn as_extreme(&mut self, gap: &BigInt, sizes: &Sizes) -> Result<Size> {
        let (space, own) = (&self.ranking.model.space, Number::from(gap.clone()));
        let opposite = mean_gap(space, self.cutoff)? * Number::from(2) - &own;
        Ok(match own.cmp(&opposite) {
            std::cmp::Ordering::Equal => sizes.all.clone(),
            std::cmp::Ordering::Less => sizes.as_good.plus(&self.between(&opposite.ceil(), &space.span)?),
            std::cmp::Ordering::Greater => {
                let own = match sizes.all.exact().zip(sizes.better.exact()) {
                    Some((all, better)) => Size::Exact(all - better),
                    None => self.estimated(gap, &space.span)?,
                };
                own.plus(&self.between(&BigInt::ZERO, &opposite.floor())?)
            }
        })
    }
}

fn stretch(low: &BigInt, high: &BigInt) -> Stretch {
    Arrangement::before(low.clone())..Arrangement::before(high + 1)
}

/// The share that `part` is of `all`, which is at most 1.
pub(crate) fn share(part: &Size, all: &Size) -> Estimate {
    let (part, all) = (part.estimate(), all.estimate());
    Estimate { ln: (part.ln - all.ln).min(0.0), margin: part.margin.hypot(all.margin) }
}
