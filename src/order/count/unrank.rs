//! Ranking and unranking, without constraints: the gap by counting, and then the way into its tie.

use super::{
    census::{Wide, census, shallow_index},
    descent::{Descent, Goal},
    meet_in_the_middle::{Census, Counter},
    total::total,
};
use crate::{
    Result,
    number::{Int, ln},
    order::{cutoff::Cutoff, growth::Growth, model::space::Arrangement},
};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, One, Zero};

/// A budget aims this far past the rank, as a logarithm, since falling short costs another counter.
const LN_OVERSHOOT: f64 = 0.2;
/// After so many secant steps every other step bisects, which bounds their number.
const SECANT_STEPS: u32 = 12;

/// The number of rows before `row`.
pub(crate) fn index_of(space: &Wide, row: &Arrangement, cutoff: &mut Cutoff) -> Result<BigInt> {
    if &row.gap * 2 > space.span {
        return Ok(total(space, cutoff)? - 1 - index_of(&space.mirrored(), &space.opposite(row), cutoff)?);
    }
    if let Some(index) = shallow_index(space, row, cutoff)? {
        return Ok(index.into());
    }
    let Census { below, equal } = census(space, &row.gap, cutoff)?;
    let mut descent = Descent::new(space, row.gap.clone(), equal);
    while !descent.rows.is_one() {
        descent.choose(Goal::Sequence(&row.sequence), cutoff)?;
    }
    Ok(below + descent.passed)
}

/// The row with `index` rows before it, which must exist.
pub(crate) fn solution_at(space: &Wide, index: &BigInt, cutoff: &mut Cutoff) -> Result<Arrangement> {
    let (gap, Census { below, equal }) = match space.span.is_zero() {
        true => (BigInt::ZERO, census(space, &BigInt::ZERO, cutoff)?),
        false => quantile(space, index, cutoff)?,
    };
    let among_ties = index - below;
    let mut descent = Descent::new(space, gap.clone(), equal);
    while !descent.rest.is_empty() {
        descent.choose(Goal::Index(&among_ties), cutoff)?;
    }
    Ok(space.arrangement(descent.sequence))
}

/// The gap of the row at `index`, with its census.
fn quantile(space: &Wide, index: &BigInt, cutoff: &mut Cutoff) -> Result<(BigInt, Census)> {
    let target = ln(&(index + 1));
    let (mut low, mut high) = (BigInt::ZERO, BigInt::ZERO);
    let mut growth = Growth::default();
    let mut before = (BigInt::ZERO, 0.0);
    let (counter, mut probe) = loop {
        let counter = Counter::new(space, &high, cutoff)?;
        let probe = counter.probe(&high, cutoff)?;
        let through = probe.census.through();
        if through > *index {
            break (counter, probe);
        }
        before = (high.clone(), ln(&through));
        low = &high + 1;
        high = growth.raise(&high, before.1, target + LN_OVERSHOOT).min(space.span.clone());
    };
    // The secant method on the logarithm of the count, kept inside `low..=high`.
    let mut gap = high.clone();
    for round in 0.. {
        let through = probe.census.through();
        if through <= *index {
            low = probe.ceiling;
        } else if probe.census.below <= *index {
            break;
        } else {
            high = probe.floor.min(&gap - 1);
        }
        let size = ln(&through);
        let secant = BigInt::from_f64((&gap - &before.0).scaled(0) * (target - size) / (size - before.1));
        before = (gap.clone(), size);
        gap = match secant.filter(|_| round < SECANT_STEPS || round % 2 == 0) {
            Some(step) => (gap + step).clamp(low.clone(), high.clone()),
            None => (&low + &high) / 2,
        };
        probe = counter.probe(&gap, cutoff)?;
    }
    Ok((gap, probe.census))
}
