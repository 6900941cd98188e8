//! Converts between a solution and its *index*, the number of solutions before it. There are no constraints here.
//!
//! Solutions are ordered by *gap*, or distance from the best value, and those with the same gap form a *tie*. An index
//! is therefore the number of solutions with a smaller gap, plus an index within the tie. Say the gaps are 0, 1, 1, 3,
//! 3 and 4. The solution at the index 4 has the gap 3, since three solutions lie below that gap and five lie at or
//! below it. Within its tie it has the index 4 − 3 = 1.
//!
//! Finding the gap for an index is a search for a root, in two phases. The first builds [`Counter`]s for ever larger
//! budgets, until one reaches past the index. The second probes that counter by the secant method, which needs few
//! probes because the logarithm of the count is a fairly smooth function of the gap. The work within the tie is left to
//! [`descent`].

use super::{
    census::{Census, census, shallow_index},
    descent,
    meet_in_the_middle::{Counter, Probe},
    total::total,
};
use crate::{
    Result,
    number::{Int, ln},
    order::{
        cutoff::Cutoff,
        growth::Growth,
        model::space::{Arrangement, Space},
    },
};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, Zero};

/// A budget aims past the index by a factor with this natural logarithm, because falling short costs another counter.
const LN_OVERSHOOT: f64 = 0.2;
/// After this many secant steps, every other step is a bisection. That bounds the number of steps.
const SECANT_STEPS: u32 = 12;

/// The number of solutions before `solution`.
pub(crate) fn index_of(space: &Space<BigInt>, solution: &Arrangement, cutoff: &mut Cutoff) -> Result<BigInt> {
    // Counting is cheaper from the nearer end of the order.
    if &solution.gap * 2 > space.span {
        let last_index = total(space, cutoff)? - 1;
        let index_from_end = index_of(&space.mirrored(), &space.opposite(solution), cutoff)?;
        return Ok(last_index - index_from_end);
    }
    if let Some(index) = shallow_index(space, solution, cutoff)? {
        return Ok(index.into());
    }
    let Census { below, equal } = census(space, &solution.gap, cutoff)?;
    Ok(below + descent::index_in_tie(space, solution, equal, cutoff)?)
}

/// The solution that has `index` others before it. It must exist.
pub(crate) fn solution_at(space: &Space<BigInt>, index: &BigInt, cutoff: &mut Cutoff) -> Result<Arrangement> {
    let Tie { gap, census } = tie_at(space, index, cutoff)?;
    let index_in_tie = index - census.below;
    descent::solution_in_tie(space, gap, census.equal, &index_in_tie, cutoff)
}

/// A gap that some solution has, and the numbers of solutions below and at it.
struct Tie {
    gap: BigInt,
    census: Census,
}

/// The tie that contains the solution at `index`.
fn tie_at(space: &Space<BigInt>, index: &BigInt, cutoff: &mut Cutoff) -> Result<Tie> {
    if space.span.is_zero() {
        // Every solution has the same value.
        return Ok(Tie { gap: BigInt::ZERO, census: census(space, &BigInt::ZERO, cutoff)? });
    }
    Bracket::around(space, index, cutoff)?.narrow_to(index, cutoff)
}

/// A gap that has been probed.
struct Sample {
    gap: BigInt,
    /// The natural logarithm of the number of solutions with at most this gap.
    ln_through: f64,
}

impl Sample {
    /// How far from this gap the line through `previous` and this sample reaches `ln_target`. Returns `None` if the
    /// line is flat, or if the distance is too large for a float.
    fn secant_step(&self, previous: &Self, ln_target: f64) -> Option<BigInt> {
        let run = (&self.gap - &previous.gap).scaled(0);
        let rise = self.ln_through - previous.ln_through;
        BigInt::from_f64(run * (ln_target - self.ln_through) / rise)
    }
}

/// A range of gaps that contains the gap of the solution at some index.
struct Bracket {
    /// The least gap that the solution can have.
    low: BigInt,
    /// The largest gap that the solution can have.
    high: BigInt,
    /// A counter whose budget is `high`.
    counter: Counter,
    /// The result of probing `high`.
    probe: Probe,
    /// The last budget that fell short of the index. If none did, it is a stand-in with one solution at the gap 0.
    previous: Sample,
}

impl Bracket {
    /// Raises a budget until more than `index` solutions lie within it.
    fn around(space: &Space<BigInt>, index: &BigInt, cutoff: &mut Cutoff) -> Result<Self> {
        let ln_target = ln(&(index + 1));
        let mut growth = Growth::default();
        let mut low = BigInt::ZERO;
        let mut high = BigInt::ZERO;
        let mut previous = Sample { gap: BigInt::ZERO, ln_through: 0.0 };
        loop {
            let counter = Counter::new(space, &high, cutoff)?;
            let probe = counter.probe(&high, cutoff)?;
            let through = probe.census.through();
            if through > *index {
                return Ok(Self { low, high, counter, probe, previous });
            }
            previous = Sample { gap: high.clone(), ln_through: ln(&through) };
            low = &high + 1;
            high = growth.raise(&high, previous.ln_through, ln_target + LN_OVERSHOOT).min(space.span.clone());
        }
    }

    /// Probes gaps within the range, and shrinks it, until it finds the tie that contains the solution at `index`.
    fn narrow_to(self, index: &BigInt, cutoff: &mut Cutoff) -> Result<Tie> {
        let Self { mut low, mut high, counter, mut probe, mut previous } = self;
        let ln_target = ln(&(index + 1));
        let mut gap = high.clone();
        let mut steps = 0;
        loop {
            let through = probe.census.through();
            if through <= *index {
                low = probe.ceiling;
            } else if probe.census.below > *index {
                high = probe.floor.min(&gap - 1);
            } else {
                return Ok(Tie { gap, census: probe.census });
            }

            let latest = Sample { gap, ln_through: ln(&through) };
            let must_bisect = steps >= SECANT_STEPS && steps % 2 == 1;
            gap = match latest.secant_step(&previous, ln_target) {
                Some(step) if !must_bisect => (&latest.gap + step).clamp(low.clone(), high.clone()),
                _ => (&low + &high) / 2,
            };
            previous = latest;
            probe = counter.probe(&gap, cutoff)?;
            steps += 1;
        }
    }
}
