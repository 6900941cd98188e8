//! Counts the solutions below and at any *gap*, or distance from the best value, up to a limit called the *budget*.
//!
//! A [`Counter`] builds its tables once, and can then be probed at many gaps. It usually meets in the middle: it
//! tabulates the gaps of the first halves of all solutions, and those of the second halves, and a probe counts the
//! combinations that add up to at most the given gap. [`Halves`] does that. For 12 distinct elements, there are only
//! 12 × 11 × … × 7 = 665 280 first halves, although there are 479 001 600 solutions. Where the numbers are small,
//! many gaps coincide, and the tables are much shorter still.
//!
//! This file chooses how to count:
//!
//! - The weights and the elements trade roles if that makes the tables smaller.
//! - A problem like a rank sum needs no such tables, because [`GaussianBinomial`] counts it in closed form.
//! - The tables use the narrowest integer type that holds their counts.
//!
//! See Horowitz and Sahni, "Computing partitions with applications to the knapsack problem" (1974).

use super::{
    census::Census,
    dynamic_programme::Copies,
    gaussian_binomial::GaussianBinomial,
    halves::Halves,
    total::{copies, factorials},
};
use crate::{
    Result,
    number::{Int, Width, with_int},
    order::{cutoff::Cutoff, model::space::Space},
};
use num_bigint::BigInt;
use num_traits::One;

/// What a [`Counter`] finds out about one gap.
pub(crate) struct Probe {
    /// The numbers of solutions below and at the probed gap.
    pub census: Census,
    /// The largest gap that some solution has, among those up to and including the probed gap.
    pub floor: BigInt,
    /// A gap above the probed one, with no solution strictly between the two. It need not have a solution itself.
    pub ceiling: BigInt,
}

/// A function that probes a gap. It owns its tables, and hides their kind and their integer type.
type Prober = Box<dyn Fn(&BigInt, &mut Cutoff) -> Result<Probe>>;

/// Counts the solutions at any gap from 0 to its budget.
pub(crate) struct Counter {
    /// Counts in the space that was asked about, or else in its transpose.
    prober: Prober,
    /// Converts the prober's counts to counts of the space that was asked about.
    ratio: Ratio,
}

impl Counter {
    /// Builds the tables for all gaps up to `budget`.
    pub fn new(space: &Space<BigInt>, budget: &BigInt, cutoff: &mut Cutoff) -> Result<Self> {
        let transposed = space.transposed();
        // The transpose counts each order of the leftovers, which are the elements that a solution does not use. That
        // can be divided out only if all solutions have the same number of such orders.
        let can_transpose = space.leftovers.is_empty() || !space.has_repeats();
        if can_transpose && ln_states(&transposed) < ln_states(space) {
            let ratio = Ratio::from_transpose(&transposed, space);
            Ok(Self { prober: prober(&transposed, budget, cutoff)?, ratio })
        } else {
            Ok(Self { prober: prober(space, budget, cutoff)?, ratio: Ratio::one() })
        }
    }

    /// Counts the solutions below and at `gap`, which must lie from 0 to the budget.
    pub fn probe(&self, gap: &BigInt, cutoff: &mut Cutoff) -> Result<Probe> {
        let mut probe = (self.prober)(gap, cutoff)?;
        probe.census.below = self.ratio.times(&probe.census.below);
        probe.census.equal = self.ratio.times(&probe.census.equal);
        Ok(probe)
    }
}

/// The natural logarithm of the number of states that the tables can have, which is one for each sub-multiset of the
/// elements. Repeated elements make it smaller: a, b, c, d has 16 sub-multisets, but a, a, b, b has only 9.
fn ln_states(space: &Space<BigInt>) -> f64 {
    space.multiplicities().iter().map(|&copies| f64::from(copies).ln_1p()).sum()
}

/// Builds the tables for `space` as it stands.
fn prober(space: &Space<BigInt>, budget: &BigInt, cutoff: &mut Cutoff) -> Result<Prober> {
    if let Some(closed_form) = GaussianBinomial::new(space, budget, cutoff)? {
        return Ok(Box::new(move |gap, _| Ok(closed_form.probe(gap))));
    }
    // This width holds every gap. Whether it holds the counts too is known only once the tables are built.
    let mut width = space.width();
    loop {
        if let Some(prober) = with_int!(width, T => halves_prober::<T>(space, budget, cutoff)?) {
            return Ok(prober);
        }
        width = match width {
            Width::Word => Width::Double,
            Width::Double | Width::Big => Width::Big,
        };
    }
}

/// Builds both halves in the integer type `T`. Returns `None` if that is too narrow for their counts.
fn halves_prober<T: Int>(space: &Space<BigInt>, budget: &BigInt, cutoff: &mut Cutoff) -> Result<Option<Prober>> {
    let Some(halves) = Halves::new(&space.narrowed(), T::from_big(budget), Copies::Capped, cutoff)? else {
        return Ok(None);
    };
    Ok(Some(Box::new(move |gap, cutoff| halves.probe(&T::from_big(gap), cutoff))))
}

/// A fraction that counts are multiplied by. The results are always whole numbers.
struct Ratio {
    numerator: BigInt,
    denominator: BigInt,
}

impl Ratio {
    fn one() -> Self {
        Self { numerator: BigInt::one(), denominator: BigInt::one() }
    }

    /// The ratio that converts a count of `transposed` to a count of `space`.
    ///
    /// The transpose does not tell equal weights apart, so the numerator multiplies by their orders. The space itself
    /// does not tell equal elements apart, or the orders of its leftovers, so the denominator divides by those.
    fn from_transpose(transposed: &Space<BigInt>, space: &Space<BigInt>) -> Self {
        Self {
            numerator: factorials(copies(transposed)),
            denominator: factorials(copies(space).chain([space.leftovers.len()])),
        }
    }

    fn times(&self, count: &BigInt) -> BigInt {
        count * &self.numerator / &self.denominator
    }
}
