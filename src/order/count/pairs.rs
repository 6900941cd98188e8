//! Finds which prefixes and suffixes fit together into whole solutions.
//!
//! Prefixes and suffixes come in two [`Layer`]s. A *state* of a layer stands for all the orders of one set of elements,
//! and records how many copies of each *level* (distinct element) are left. The suffixes are built in the
//! [`backwards`](Space::backwards) space, so their levels are numbered from the other end.
//!
//! The *gap* of a solution is the distance of its value from the best value, and the gap of a prefix or a suffix is
//! that of its best completion. Adding the gaps of the two halves would count those completions too, so each pair of
//! states has an *offset* that corrects the sum.
//!
//! Take the weights 4, 3, 0 and the elements 0, 1, 3, whose best value is 3. The prefix (1) has the gap 1, from
//! (1, 0, 3). The suffix (0) has the gap 10, from (1, 3, 0). Together they form (1, 3, 0), so their offset is −1.

use super::{
    choices::{Choice, choices},
    dynamic_programme::{Copies, Layer, Multiset},
};
use crate::{
    Result, limits,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
    },
};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Two states such that any prefix of the one and any suffix of the other belong to exactly one solution.
pub(super) struct Pair<T> {
    /// The index of a state among the prefixes.
    pub prefix: usize,
    /// The index of a state among the suffixes.
    pub suffix: usize,
    /// The gap of such a solution is the gap of its prefix, plus the gap of its suffix, plus this.
    pub offset: T,
}

/// Pairs the states of a problem that uses all its elements. The layers must leave one slot between them.
///
/// A prefix and a level for that slot determine the elements of the suffix, so each pair takes one lookup.
pub(super) fn pairs_across_one_slot<T: Int>(
    space: &Space<T>,
    prefixes: &Layer<T>,
    suffixes: &Layer<T>,
    budget: &T,
    cutoff: &mut Cutoff,
) -> Result<Vec<Pair<T>>> {
    let stock = space.multiplicities();
    let mut suffix_that_uses: FxHashMap<Multiset, usize> = FxHashMap::default();
    suffix_that_uses.reserve(suffixes.states.len());
    for (suffix, state) in suffixes.states.iter().enumerate() {
        let used = stock.iter().zip(state.left.iter().rev()).map(|(all, left)| all - left).collect();
        suffix_that_uses.insert(used, suffix);
    }

    let mut pairs = Vec::new();
    for (prefix, state) in prefixes.states.iter().enumerate() {
        let mut rest = state.left.clone();
        let room = budget.minus(state.least_gap());
        for Choice { level, cost } in choices(space, prefixes.depth, &state.left, room) {
            rest[level] -= 1;
            if let Some(&suffix) = suffix_that_uses.get(&rest) {
                // The prefix's gap plus `cost` is the gap with the suffix in its best order. Any other order adds what
                // it has over that one.
                let offset = cost - suffixes.states[suffix].least_gap();
                pairs.push(Pair { prefix, suffix, offset });
            }
            rest[level] += 1;
            cutoff.spend(rest.len())?;
        }
    }
    Ok(pairs)
}

/// What [`pairs_across_leftovers`] needs to know about one state of the suffixes.
struct SuffixSummary<T> {
    /// The copies that it leaves of each level, with the levels numbered as for the prefixes.
    left: Vec<u16>,
    /// The part of a pair's offset that does not depend on the prefix.
    offset: T,
}

/// Pairs the states of a problem that has more elements than positions. The layers must cover all the positions.
///
/// A prefix does not determine the elements of its suffix here, so every two states are tested. The offset is the best
/// value, minus the value of the best completion of each half.
pub(super) fn pairs_across_leftovers<T: Int>(
    space: &Space<T>,
    prefixes: &Layer<T>,
    suffixes: &Layer<T>,
    budget: &T,
    cutoff: &mut Cutoff,
) -> Result<Vec<Pair<T>>> {
    let stock = space.multiplicities();
    let positions = space.positions();
    debug_assert!(prefixes.depth + suffixes.depth == positions);
    let best_value = least_value(space, 0..positions, &stock);

    let mut summaries = Vec::with_capacity(suffixes.states.len());
    for state in &suffixes.states {
        let left: Vec<u16> = state.left.iter().rev().copied().collect();
        let best_prefix_value = least_value(space, 0..prefixes.depth, &left);
        summaries.push(SuffixSummary { left, offset: best_value.minus(&best_prefix_value) });
    }

    // A count that is at its cap may be too low, but it is enough to fill the whole of the other half.
    let is_capped = prefixes.copies == Copies::Capped;
    let is_at_cap = |copies: u16, other_half: &Layer<T>| is_capped && usize::from(copies) == other_half.depth;

    let mut pairs = Vec::new();
    for (prefix, state) in prefixes.states.iter().enumerate() {
        let best_suffix_value = least_value(space, prefixes.depth..positions, &state.left);
        for (suffix, summary) in summaries.iter().enumerate() {
            // The halves use (stock − left) copies each, and together they may use at most the stock.
            let has_enough_copies = |level: usize| {
                state.left[level] + summary.left[level] >= stock[level]
                    || is_at_cap(state.left[level], suffixes)
                    || is_at_cap(summary.left[level], prefixes)
            };
            let offset = summary.offset.minus(&best_suffix_value);
            let least_gap = offset.plus(state.least_gap()) + suffixes.states[suffix].least_gap();
            if least_gap <= *budget && (0..stock.len()).all(has_enough_copies) {
                pairs.push(Pair { prefix, suffix, offset });
            }
        }
        cutoff.spend(positions + summaries.len() * stock.len())?;
        // A vector that grows by doubling may be half empty.
        let pair_bytes = 2 * pairs.len() * size_of::<Pair<T>>();
        limits::check_memory(prefixes.bytes + suffixes.bytes + pair_bytes)?;
    }
    Ok(pairs)
}

/// The least value that these `positions` can have, when they are filled from a `multiset` of levels.
///
/// The unused elements go to a *block* of extra slots. Positions are numbered like slots, but without the block, and
/// weights are measured from the weight of the block, so that it adds nothing. The positions before it then have
/// weights of at least 0, and take the lowest levels. Those after it have weights of at most 0, and take the highest.
fn least_value<T: Int>(space: &Space<T>, positions: Range<usize>, multiset: &[u16]) -> T {
    let block = space.leftovers;
    let value_of =
        |slot: usize, level: Level| space.weights[slot].minus(&space.weights[block.start]) * space.height(level);
    let front = positions.start..positions.end.min(block.start);
    let back = positions.start.max(block.start)..positions.end;

    let mut value = T::zero();
    for (position, level) in front.zip(ascending_levels(multiset)) {
        value += value_of(position, level);
    }
    for (position, level) in back.rev().zip(ascending_levels(multiset).rev()) {
        value += value_of(position + block.len(), level);
    }
    value
}

/// Each level, as often as the multiset has it. The multiset 2, 0, 1 has the levels 0, 0, 2.
#[inline(always)]
fn ascending_levels(multiset: &[u16]) -> impl DoubleEndedIterator<Item = Level> {
    multiset.iter().enumerate().flat_map(|(level, &copies)| std::iter::repeat_n(level as Level, copies.into()))
}
