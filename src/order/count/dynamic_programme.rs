//! A dynamic programme over (multiset of elements left, gap so far), one slot at a time.
//!
//! Prefixes that use the same elements have the same completions, so they are merged into one list of gaps and counts.
//! A prefix's gap is that of its best completion, which lets the lists drop whatever is over the budget.
//!
//! The slots of any leftovers are passed over. More copies of a level than there are positions left then make no
//! difference, so the multisets are cut down to that, and many more of them merge.

use crate::{
    Result, limits,
    number::{Int, Width},
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::Leftovers,
            space::{Level, Space},
        },
    },
};
use rustc_hash::FxHashMap;

/// Lists are merged in an array, without sorting, if its cells are at most this many times their entries.
const CELLS_PER_ENTRY: usize = 8;
/// The most cells of that array.
const MOST_CELLS: usize = 1 << 22;
/// Lists that have to be sorted take so many times that work on top.
const SORTING: usize = 4;
/// The work, for each level, of copying a new multiset to memory that is in no cache, hashing it again, and freeing it.
const NEW_STATE: usize = 4;

/// How many of each level are left.
pub(crate) type Multiset = Box<[u16]>;

/// Gaps in increasing order, each with its number of prefixes. Never empty.
pub(crate) type Gaps<T> = Vec<(T, T)>;

/// The prefixes of one length that are within a budget.
pub(crate) struct Layer<T> {
    pub depth: usize,
    pub states: Vec<(Multiset, Gaps<T>)>,
    pub bytes: usize,
    /// The bits in the largest number of prefixes that one state has.
    pub count_bits: u64,
    /// Whether the multisets are cut down to the positions left.
    merging: bool,
}

impl<T: Int> Layer<T> {
    /// Whether the counts of the next layer fit in `T`. Each adds up one count for each level, from one state or, where
    /// they merge, from any.
    pub fn can_deepen(&self) -> bool {
        let levels = self.states.first().map_or(0, |(left, _)| left.len() as i64);
        Width::holding(
            self.count_bits + levels.bits() + if self.merging { (self.states.len() as i64).bits() } else { 0 },
        ) <= T::WIDTH
    }

    /// Unless it is `merging`, each state says exactly what is left.
    pub fn empty_prefix(space: &Space<T>, merging: bool) -> Self {
        let merging = merging && !space.leftovers.is_empty();
        let most = if merging { space.positions() as u16 } else { u16::MAX };
        let states = vec![(
            space.multiplicities().into_iter().map(|copies| copies.min(most)).collect(),
            vec![(T::zero(), T::one())],
        )];
        Self { depth: 0, states, bytes: 0, count_bits: 1, merging }
    }

    /// Sets every count to 1, for a caller that needs only the gaps and no overflow.
    pub fn forget_counts(&mut self) {
        self.states.iter_mut().flat_map(|(_, gaps)| gaps).for_each(|(_, count)| *count = T::one());
    }

    /// The layer one slot deeper. Other data takes `held` bytes meanwhile.
    pub fn deeper(&self, space: &Space<T>, budget: &T, held: usize, cutoff: &mut Cutoff) -> Result<Self> {
        let state_bytes = 2 * space.heights.len() + 96;
        let mut bytes = 0;
        let mut arrivals = 0;
        let mut index: FxHashMap<Multiset, Vec<(usize, T)>> = FxHashMap::default();
        let mut left = Multiset::default();
        let most = (space.positions() - self.depth - 1) as u16;
        for (source, (multiset, gaps)) in self.states.iter().enumerate() {
            left.clone_from(multiset);
            if self.merging {
                left.iter_mut().for_each(|copies| *copies = most.min(*copies));
            }
            for (level, cost) in choices(space, self.depth, multiset, budget.minus(&gaps[0].0)) {
                let copies = std::mem::replace(&mut left[level], multiset[level] - 1);
                arrivals += 2 * size_of::<(usize, T)>();
                match index.get_mut(&left) {
                    Some(sources) => sources.push((source, cost)),
                    None => {
                        index.insert(left.clone(), vec![(source, cost)]);
                        bytes += state_bytes;
                        cutoff.spend(NEW_STATE * left.len())?;
                    }
                }
                left[level] = copies;
                cutoff.spend(state_bytes / 4)?;
            }
            limits::check_memory(held + self.bytes + bytes + arrivals)?;
        }

        let mut states = Vec::with_capacity(index.len());
        let mut count_bits = 0;
        let mut merger = Merger::default();
        for (multiset, sources) in index {
            let within = |(source, cost): (usize, T)| {
                let (gaps, room) = (&self.states[source].1, budget.minus(&cost));
                (&gaps[..gaps.partition_point(|(gap, _)| *gap <= room)], cost)
            };
            let lists: Vec<_> = sources.into_iter().map(within).collect();
            let entries: usize = lists.iter().map(|(gaps, _)| gaps.len()).sum();
            let entry_bytes = budget.footprint() + lists[0].0[0].1.footprint();
            let scratch = entries.saturating_mul(3 * entry_bytes).min(limits::MEMORY_BYTES);
            limits::check_memory(held + self.bytes + bytes + arrivals + scratch)?;
            cutoff.spend(entries * entry_bytes / 8)?;
            let (gaps, sorted) = merger.merge(&lists, entries);
            cutoff.spend(if sorted { SORTING * entries * entry_bytes / 8 } else { 0 })?;
            count_bits = count_bits.max(gaps.iter().fold(T::zero(), |sum, (_, count)| sum + count).bits());
            bytes += gaps.len() * entry_bytes;
            states.push((multiset, gaps));
        }
        Ok(Self { depth: self.depth + 1, states, bytes, count_bits, merging: self.merging })
    }
}

/// Each level of `multiset` that the next position can take for at most `room`, after so many are `filled`, with what it
/// adds to the gap.
pub(crate) fn choices<T: Int>(
    space: &Space<T>,
    filled: usize,
    multiset: &[u16],
    room: T,
) -> impl Iterator<Item = (usize, T)> {
    let (Leftovers { start, end, .. }, n) = (space.leftovers, space.len());
    // In the best completion, the levels go in ascending order to the front, the block and the back that are left.
    let (slot, front, back) = if filled < start {
        (filled, start - filled, n - end)
    } else {
        (filled + end - start, 0, n - (filled + end - start))
    };
    let size = if start == end { front } else { multiset.iter().map(|&copies| usize::from(copies)).sum() };
    let slot_of = move |index: usize| {
        if index < front {
            filled + index
        } else if index + back < size {
            start
        } else {
            n + index - size
        }
    };
    let own = if filled < start { 0 } else { size - back };
    let mut through = 0;
    let best = multiset.iter().position(|&copies| {
        through += usize::from(copies);
        through > own
    });
    let best = best.unwrap_or(0);

    let fall = move |level: usize| (level, space.swap_cost(start, slot, level as Level, best as Level));
    let lower = (0..best).rev().filter(|&level| multiset[level] > 0).map(fall);
    let (mut previous, mut cost) = (best, T::zero());
    let rise = move |level: usize| {
        cost += space.swap_cost(slot, slot_of(through), previous as Level, level as Level);
        (previous, through) = (level, through + usize::from(multiset[level]));
        (level, cost.clone())
    };
    let higher = [(best, T::zero())]
        .into_iter()
        .chain((best + 1..multiset.len()).filter(|&level| multiset[level] > 0).map(rise));
    let affordable = move |(_, cost): &(usize, T)| *cost <= room;
    lower.take_while(affordable.clone()).chain(higher.take_while(affordable))
}

/// Buffers for adding up lists of gaps.
#[derive(Default)]
struct Merger<T> {
    /// All zero between calls.
    dense: Vec<T>,
    sparse: Gaps<T>,
}

impl<T: Int> Merger<T> {
    /// Adds up `lists`, each raised by its cost, which have `entries` entries in all. Says whether that took a sort.
    fn merge(&mut self, lists: &[(&[(T, T)], T)], entries: usize) -> (Gaps<T>, bool) {
        let low = lists.iter().map(|(gaps, cost)| cost.plus(&gaps[0].0)).min().unwrap_or_default();
        let high = lists.iter().map(|(gaps, cost)| cost.plus(&gaps[gaps.len() - 1].0)).max().unwrap_or_default();
        self.sparse.clear();
        let range = high.minus(&low).to_usize().filter(|&range| range < MOST_CELLS.min(CELLS_PER_ENTRY * entries));
        if let Some(range) = range {
            self.dense.resize(self.dense.len().max(range + 1), T::zero());
            for (gaps, cost) in lists {
                let shift = cost.minus(&low);
                for (gap, count) in *gaps {
                    self.dense[gap.plus(&shift).to_usize().unwrap_or(0)] += count;
                }
            }
            let used = self.dense[..=range].iter_mut().enumerate().filter(|(_, count)| !count.is_zero());
            self.sparse.extend(used.map(|(offset, count)| (T::from(offset as i32) + &low, std::mem::take(count))));
        } else {
            for (gaps, cost) in lists {
                self.sparse.extend(gaps.iter().map(|(gap, count)| (gap.plus(cost), count.clone())));
            }
            self.sparse.sort_by(|a, b| a.0.cmp(&b.0));
            self.sparse.dedup_by(|later, kept| {
                let same = later.0 == kept.0;
                if same {
                    kept.1 += &later.1;
                }
                same
            });
        }
        (self.sparse.clone(), range.is_none())
    }
}
