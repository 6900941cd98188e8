//! Splits a *tie*, which is the set of solutions with one value, by the elements that its solutions use.
//!
//! If there are more elements than positions, the slots form a *front*, a *block* for the unused elements, and a
//! *back*. Once the front is filled, the elements that go to the back are called the *selection*. A tie is in
//! dictionary order and the block comes before the back, so the solutions that share a selection are consecutive. To
//! rank within the tie, one needs to know how many solutions each selection has.
//!
//! Say the elements 0, 1, 2, 3 remain, and the back has two slots with the coefficient −1. The tie at the value −3 then
//! has the selections (1, 2) and (0, 3), with two solutions each.
//!
//! Each pair of states in [`Halves`] uses one definite selection, so this takes about as long as counting the tie.

use super::{
    dynamic_programme::Copies,
    halves::{Halves, Nearest},
};
use crate::{
    Result, limits,
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
        sorting::sorted_by,
    },
};
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;

/// The work for each gap in a pair of states. The gaps are big integers here.
const WORK_PER_ENTRY: usize = 8;
/// The bytes that a selection takes, beyond its levels.
const SELECTION_OVERHEAD: usize = 100;

/// A choice of elements for the back.
pub(super) struct Selection {
    /// The levels of those elements, in ascending order.
    pub levels: Vec<Level>,
    /// How many of their orders are in the tie.
    pub solutions: BigInt,
}

/// The selections of the tie that lies `gap` above the best value, in the order of the ranking. The space must have no
/// front.
pub(super) fn selections(space: &Space<BigInt>, gap: &BigInt, cutoff: &mut Cutoff) -> Result<Vec<Selection>> {
    // Big integers cannot overflow, so the halves are always built.
    let Some(halves) = Halves::new(space, gap.clone(), Copies::Exact, cutoff)? else { return Ok(Vec::new()) };
    let stock = space.multiplicities();
    let bytes_per_selection = size_of::<Level>() * space.positions() + SELECTION_OVERHEAD;

    let mut counts: FxHashMap<Vec<Level>, BigInt> = FxHashMap::default();
    for pair in &halves.pairs {
        let solutions = halves.count_pair(pair, gap, &mut Nearest::default()).equal;
        cutoff.spend(WORK_PER_ENTRY * halves.entries(pair) + stock.len())?;
        if solutions.is_positive() {
            let levels = used_levels(&stock, &halves.prefix_state(pair).left, &halves.suffix_state(pair).left);
            *counts.entry(levels).or_default() += solutions;
            limits::check_memory(counts.len().saturating_mul(bytes_per_selection))?;
        }
    }

    let found = counts.into_iter().map(|(levels, solutions)| Selection { levels, solutions }).collect();
    Ok(sorted_by(found, |one, other| space.leftovers.compare(&one.levels, &other.levels)))
}

/// The levels that a prefix and a suffix use together, in ascending order.
///
/// Each argument has a number of copies for each level, but the suffix numbers the levels from the other end.
fn used_levels(stock: &[u16], left_by_prefix: &[u16], left_by_suffix: &[u16]) -> Vec<Level> {
    let mut levels = Vec::new();
    for (level, &copies) in stock.iter().enumerate() {
        let in_prefix = copies - left_by_prefix[level];
        let in_suffix = copies - left_by_suffix[stock.len() - 1 - level];
        levels.extend(std::iter::repeat_n(level as Level, usize::from(in_prefix + in_suffix)));
    }
    levels
}
