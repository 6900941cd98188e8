//! Counting in closed form where two levels meet equally spaced weights, as in a rank sum.
//!
//! With k of one level and m of the other, the rows of each gap are the coefficients of the Gaussian binomial
//!
//! ```text
//! Π (1 − qᵐ⁺ⁱ) / (1 − qⁱ)   for i from 1 to k
//! ```
//!
//! After i factors it is a polynomial of degree im that reads the same backwards, so only its first half is worked out.

use crate::{
    Result, limits,
    order::{cutoff::Cutoff, model::space::Space},
};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive};

pub(super) struct GaussianBinomial {
    /// Every gap is a multiple of this.
    pub step: BigInt,
    /// The rows up to each multiple, as far as the budget or the span.
    pub through: Vec<BigUint>,
}

impl GaussianBinomial {
    /// Gives `None` unless the space is of that kind.
    pub fn new(space: &Space<BigInt>, budget: &BigInt, cutoff: &mut Cutoff) -> Result<Option<Self>> {
        let (runs, weights): (Vec<_>, _) = (space.first.chunk_by(u16::eq).take(3).collect(), &space.weights);
        let [low, high] = runs[..] else { return Ok(None) };
        let spacing = &weights[0] - &weights[1];
        if !(space.leftovers.is_empty()
            && spacing.is_positive()
            && weights.windows(2).all(|pair| &pair[0] - &pair[1] == spacing))
        {
            return Ok(None);
        }
        let step = spacing * (space.height(high[0]) - space.height(low[0]));
        let (k, m) = (low.len().min(high.len()), low.len().max(high.len()));
        let last = (budget / &step).to_usize().unwrap_or(usize::MAX).min(k * m);

        let mut terms = vec![BigUint::one()];
        let extend = |terms: &mut Vec<BigUint>, degree: usize, last: usize| {
            let bytes = 32 + terms[terms.len() - 1].bits() as usize / 8;
            limits::check_memory(bytes.saturating_mul(last))?;
            for power in terms.len()..=last {
                terms.push(degree.checked_sub(power).map(|mirror| terms[mirror].clone()).unwrap_or_default());
            }
            Ok(bytes)
        };
        for i in 1..=k {
            let bytes = extend(&mut terms, (i - 1) * m, last.min(i * m / 2))?;
            cutoff.spend(terms.len() * bytes / 4)?;
            for power in i..terms.len() {
                let (earlier, later) = terms.split_at_mut(power);
                later[0] += &earlier[power - i];
            }
            for power in (m + i..terms.len()).rev() {
                let (earlier, later) = terms.split_at_mut(power);
                later[0] -= &earlier[power - m - i];
            }
        }
        extend(&mut terms, k * m, last)?;
        for power in 1..terms.len() {
            terms[power] = &terms[power] + &terms[power - 1];
        }
        Ok(Some(Self { step, through: terms }))
    }
}
