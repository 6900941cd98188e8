//! Counts solutions in closed form, where there are only two distinct elements and the weights are equally spaced.
//!
//! This is the null distribution of the Wilcoxon rank sum. Swapping two unequal neighbours always changes the value by
//! the same *step*, so every *gap* (distance from the best value) is a multiple of that. If one element has k copies
//! and the other has m, the number of solutions at j steps is the coefficient of qʲ in the Gaussian binomial
//!
//! ```text
//! Π (1 − qᵐ⁺ⁱ) / (1 − qⁱ)   for i from 1 to k
//! ```
//!
//! For k = m = 2 that is 1 + q + 2q² + q³ + q⁴. Its terms stand for 0011, 0101, both 0110 and 1001, 1010, and 1100.
//!
//! The product of the first i factors is a polynomial of degree i × m whose coefficients read the same backwards, so
//! only its first half is computed. In all this takes O(k²m) additions, and fewer if only small gaps are wanted.
//!
//! See Andrews, "The Theory of Partitions" (1976), chapter 3.

use super::{census::Census, meet_in_the_middle::Probe};
use crate::{
    Result, limits,
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
    },
};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive};

/// The bytes that a coefficient takes, beyond its digits.
const COEFFICIENT_OVERHEAD: usize = 32;
/// Applying one factor takes one unit of work for this many bytes of coefficients.
const BYTES_PER_WORK: usize = 4;

pub(super) struct GaussianBinomial {
    /// Every gap is a multiple of this.
    step: BigInt,
    /// `through[j]` is the number of solutions whose gap is at most j steps. It ends at the budget or at the worst
    /// solution, whichever comes first.
    through: Vec<BigUint>,
}

impl GaussianBinomial {
    /// Counts the solutions at every gap up to `budget`. Returns `None` if the closed form does not apply to the space.
    pub fn new(space: &Space<BigInt>, budget: &BigInt, cutoff: &mut Cutoff) -> Result<Option<Self>> {
        // A third run of equal elements is enough to rule the space out.
        let runs: Vec<&[Level]> = space.first.chunk_by(Level::eq).take(3).collect();
        let [low_run, high_run] = runs[..] else { return Ok(None) };
        if !space.leftovers.is_empty() {
            return Ok(None);
        }
        let Some(spacing) = equal_spacing(&space.weights) else { return Ok(None) };

        let step = spacing * (space.height(high_run[0]) - space.height(low_run[0]));
        let k = low_run.len().min(high_run.len());
        let m = low_run.len().max(high_run.len());
        let last_power = whole_steps(budget, &step).min(k * m);

        let mut through = coefficients(k, m, last_power, cutoff)?;
        for power in 1..through.len() {
            through[power] = &through[power] + &through[power - 1];
        }
        Ok(Some(Self { step, through }))
    }

    /// Counts the solutions below and at `gap`, which must lie from 0 to the budget.
    pub fn probe(&self, gap: &BigInt) -> Probe {
        let steps = whole_steps(gap, &self.step).min(self.through.len() - 1);
        let floor = &self.step * steps;
        let through = BigInt::from(self.through[steps].clone());
        let below = if floor < *gap {
            // No solution has exactly this gap.
            through.clone()
        } else if steps == 0 {
            BigInt::ZERO
        } else {
            BigInt::from(self.through[steps - 1].clone())
        };
        let equal = through - &below;
        let ceiling = (&floor + &self.step).max(gap + 1);
        Probe { census: Census { below, equal }, floor, ceiling }
    }
}

/// The distance from each weight to the next, if it is always the same and is not 0. It needs at least two weights.
fn equal_spacing(weights: &[BigInt]) -> Option<BigInt> {
    let spacing = &weights[0] - &weights[1];
    let is_equally_spaced = spacing.is_positive() && weights.windows(2).all(|pair| &pair[0] - &pair[1] == spacing);
    is_equally_spaced.then_some(spacing)
}

/// How many whole steps fit in `gap`, but at most `usize::MAX`.
fn whole_steps(gap: &BigInt, step: &BigInt) -> usize {
    (gap / step).to_usize().unwrap_or(usize::MAX)
}

/// The coefficients of the Gaussian binomial for `k` and `m`, from q⁰ to the given power of q.
fn coefficients(k: usize, m: usize, last_power: usize, cutoff: &mut Cutoff) -> Result<Vec<BigUint>> {
    let mut terms = vec![BigUint::one()];
    for i in 1..=k {
        let term_bytes = bytes_per_term(&terms);
        extend_by_symmetry(&mut terms, (i - 1) * m, last_power.min(i * m / 2))?;
        cutoff.spend(terms.len() * term_bytes / BYTES_PER_WORK)?;

        // Divide by 1 − qⁱ. This comes first so that no coefficient is ever negative.
        for power in i..terms.len() {
            let (earlier, later) = terms.split_at_mut(power);
            later[0] += &earlier[power - i];
        }
        // Multiply by 1 − qᵐ⁺ⁱ.
        for power in (m + i..terms.len()).rev() {
            let (earlier, later) = terms.split_at_mut(power);
            later[0] -= &earlier[power - m - i];
        }
    }
    extend_by_symmetry(&mut terms, k * m, last_power)?;
    Ok(terms)
}

/// Extends the first half of a symmetric polynomial of this `degree`, until it has the term for `last_power`.
fn extend_by_symmetry(terms: &mut Vec<BigUint>, degree: usize, last_power: usize) -> Result<()> {
    limits::check_memory(bytes_per_term(terms).saturating_mul(last_power))?;
    for power in terms.len()..=last_power {
        let term = if power <= degree { terms[degree - power].clone() } else { BigUint::ZERO };
        terms.push(term);
    }
    Ok(())
}

/// The memory for the last term, which in the first half of the polynomial is the largest.
fn bytes_per_term(terms: &[BigUint]) -> usize {
    COEFFICIENT_OVERHEAD + terms[terms.len() - 1].bits() as usize / 8
}
