//! A vertex of the permutation polytope, kept as its differences from the first one so that a long one stays small.

use crate::{
    limits::INDEX_BITS as BITS,
    order::model::space::{Level, Space},
};
use num_bigint::BigInt;
use std::sync::Arc;

/// A code for each slot that differs, by increasing slot, and then a zero. The codes are chosen so that the derived
/// order is the lexicographic order of the sequences.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Vertex(Arc<[i32]>);

const MASK: i32 = (1 << BITS) - 1;

/// The edge on which slot `from`, which holds some level, trades with slot `to`, which holds the next level up.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub from: usize,
    pub to: usize,
    pub level: Level,
}

impl Swap {
    pub fn cost(self, space: &Space<BigInt>) -> BigInt {
        space.swap_cost(self.from, self.to, self.level, self.level + 1)
    }
}

impl Vertex {
    pub fn first() -> Self {
        Self([0].into())
    }

    /// The slots that differ from the first vertex, each with its level.
    pub fn differences(&self) -> impl Iterator<Item = (usize, Level)> {
        let decode = |&code: &i32| {
            let slot = if code < 0 { code >> BITS } else { !(code >> BITS) } & MASK;
            (slot as usize, (code & MASK) as Level)
        };
        self.0[..self.0.len() - 1].iter().map(decode)
    }

    pub fn sequence(&self, first: &[Level]) -> Vec<Level> {
        let mut sequence = first.to_vec();
        self.differences().for_each(|(slot, level)| sequence[slot] = level);
        sequence
    }

    pub fn after(&self, swap: Swap, first: &[Level]) -> Self {
        let mut levels: Vec<_> = self.differences().filter(|&(slot, _)| slot != swap.from && slot != swap.to).collect();
        for change in [(swap.from, swap.level + 1), (swap.to, swap.level)] {
            if first[change.0] != change.1 {
                levels.insert(levels.partition_point(|other| *other < change), change);
            }
        }
        Self::of(levels, first)
    }

    /// The vertex with these [`differences`](Self::differences).
    pub fn of(levels: impl IntoIterator<Item = (usize, Level)>, first: &[Level]) -> Self {
        // Two sequences are ordered by the first slot at which they differ. So a level below the first vertex's gets a
        // negative code that rises with the slot, and one above it a positive code that falls with the slot.
        let code = |(slot, level): (usize, Level)| {
            let place = if level < first[slot] { slot as i32 - (1 << BITS) } else { MASK - slot as i32 };
            (place << BITS) | i32::from(level)
        };
        Self(levels.into_iter().map(code).chain([0]).collect())
    }

    /// Every edge: each swap of two consecutive distinct elements, wherever they stand. The copies of a level among the
    /// leftovers count as one, and are not swapped with other leftovers.
    pub fn swaps(&self, space: &Space<BigInt>, first: &[Level]) -> Vec<Swap> {
        let mut slots = vec![Vec::new(); space.heights.len()];
        self.sequence(first).iter().enumerate().for_each(|(slot, &level)| slots[usize::from(level)].push(slot));
        let (mut swaps, leftovers) = (Vec::new(), space.leftovers);
        for (pair, level) in slots.windows(2).zip(0..) {
            // The copy that lies next to the other level stands for them all, which keeps the block sorted.
            let distinct = |slots: &[usize], last: bool| {
                let (left, mut placed): (Vec<_>, Vec<_>) = slots.iter().partition(|&&slot| leftovers.contains(slot));
                placed.extend(if last { left.last() } else { left.first() });
                placed
            };
            let higher = distinct(&pair[1], leftovers.descending);
            for from in distinct(&pair[0], !leftovers.descending) {
                let partners = higher.iter().filter(|&&to| !(leftovers.contains(from) && leftovers.contains(to)));
                swaps.extend(partners.map(|&to| Swap { from, to, level }));
            }
        }
        swaps
    }
}

/// The number of edges at each vertex, or with leftovers a bound on it.
pub(super) fn degree(space: &Space<BigInt>) -> usize {
    let (copies, n) = (space.multiplicities(), space.positions());
    let all = copies.windows(2).map(|pair| usize::from(pair[0]) * usize::from(pair[1])).sum();
    let most = usize::from(copies.iter().copied().max().unwrap_or(0));
    // Each edge has a position at one end, and two levels have at most n + 2 distinct slots.
    (2 * n * most).min(if copies.len() == 2 { (n + 2) * (n + 2) / 4 } else { all }).min(all)
}
