//! A dynamic programme over (multiset of elements left, gap so far), one slot at a time.
//!
//! Prefixes that use the same elements have the same completions, so they are merged into one list of gaps and counts.
//! A prefix's gap is that of its best completion, which lets the lists drop whatever is over the budget.

use crate::{
    Result, limits,
    number::{Int, Width},
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
    },
};
use rustc_hash::FxHashMap;

/// Lists are merged in an array, without sorting, if its cells are at most this many times their entries.
const CELLS_PER_ENTRY: usize = 8;
/// The most cells of that array.
const MOST_CELLS: usize = 1 << 22;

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
}

impl<T: Int> Layer<T> {
    /// Whether the counts of the next layer fit in `T`. Each is a sum of at most one count for each level.
    pub fn can_deepen(&self) -> bool {
        Width::holding(self.count_bits + u64::from(limits::INDEX_BITS)) <= T::WIDTH
    }

    pub fn empty_prefix(space: &Space<T>) -> Self {
        let states = vec![(space.multiplicities().into(), vec![(T::zero(), T::one())])];
        Self { depth: 0, states, bytes: 0, count_bits: 1 }
    }

    /// The layer one slot deeper. Other data takes `held` bytes meanwhile.
    pub fn deeper(&self, space: &Space<T>, budget: &T, held: usize, cutoff: &mut Cutoff) -> Result<Self> {
        let state_bytes = 2 * space.heights.len() + 96;
        let mut bytes = 0;
        let mut arrivals = 0;
        let mut index: FxHashMap<Multiset, Vec<(usize, T)>> = FxHashMap::default();
        let mut left = Multiset::default();
        for (source, (multiset, gaps)) in self.states.iter().enumerate() {
            left.clone_from(multiset);
            for (level, cost) in choices(space, self.depth, multiset, budget.minus(&gaps[0].0)) {
                left[level] -= 1;
                arrivals += 2 * size_of::<(usize, T)>();
                match index.get_mut(&left) {
                    Some(sources) => sources.push((source, cost)),
                    None => {
                        index.insert(left.clone(), vec![(source, cost)]);
                        bytes += state_bytes;
                    }
                }
                left[level] += 1;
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
            let gaps = merger.merge(&lists, entries);
            count_bits = count_bits.max(gaps.iter().fold(T::zero(), |sum, (_, count)| sum + count).bits());
            bytes += gaps.len() * entry_bytes;
            states.push((multiset, gaps));
        }
        Ok(Self { depth: self.depth + 1, states, bytes, count_bits })
    }
}

/// Each level of `multiset` that `slot` can take for at most `room`, with what it adds to the gap.
pub(crate) fn choices<T: Int>(
    space: &Space<T>,
    slot: usize,
    multiset: &[u16],
    room: T,
) -> impl Iterator<Item = (usize, T)> {
    let (mut partner, mut previous, mut cost) = (slot, None, T::zero());
    let choice = move |(level, &count): (usize, &u16)| {
        if let Some(previous) = previous.replace(level as Level) {
            cost += space.swap_cost(slot, partner, previous, level as Level);
        }
        partner += usize::from(count);
        (cost <= room).then(|| (level, cost.clone()))
    };
    multiset.iter().enumerate().filter(|(_, count)| **count > 0).map_while(choice)
}

/// Buffers for adding up lists of gaps.
#[derive(Default)]
struct Merger<T> {
    /// All zero between calls.
    dense: Vec<T>,
    sparse: Gaps<T>,
}

impl<T: Int> Merger<T> {
    /// Adds up `lists`, each raised by its cost, which have `entries` entries in all.
    fn merge(&mut self, lists: &[(&[(T, T)], T)], entries: usize) -> Gaps<T> {
        let low = lists.iter().map(|(gaps, cost)| cost.plus(&gaps[0].0)).min().unwrap_or_default();
        let high = lists.iter().map(|(gaps, cost)| cost.plus(&gaps[gaps.len() - 1].0)).max().unwrap_or_default();
        self.sparse.clear();
        if let Some(range) =
            high.minus(&low).to_usize().filter(|&range| range < MOST_CELLS.min(CELLS_PER_ENTRY * entries))
        {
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
        self.sparse.clone()
    }
}
