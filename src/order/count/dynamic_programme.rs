//! Counts the prefixes of solutions by the elements that they leave and by their gap, one position at a time.
//!
//! The *gap* of a solution is the distance of its value from the best value. The gap of a prefix is that of its best
//! completion. It never falls as the prefix grows, so a prefix is dropped as soon as its gap is over a *budget*.
//!
//! Prefixes that leave the same elements have the same completions, so they are merged into one [`State`]. All the
//! states for one length of prefix form a [`Layer`]. With the weights 4, 3, 0 and the elements 0, 1, 3, the layer of
//! depth 2 is:
//!
//! | elements left | prefixes | their gaps |
//! |---|---|---|
//! | 3 | (0, 1) and (1, 0) | 0 and 1 |
//! | 1 | (0, 3) and (3, 0) | 6 and 9 |
//! | 0 | (1, 3) and (3, 1) | 10 and 12 |
//!
//! For n distinct elements, the layer of depth d has at most C(n, d) states. Each has at most d! gaps, and also at most
//! one for each integer up to the budget. Building a layer reads each gap of the layer before it at most n times.
//!
//! If there are more elements than positions, a prefix skips the slots that hold the leftovers. See also [`Copies`].

use super::{
    choices::{Choice, choices},
    gap_counts::{GapCount, Merger, ShiftedList},
};
use crate::{
    Result, limits,
    number::{Int, Width},
    order::{cutoff::Cutoff, model::space::Space},
};
use rustc_hash::FxHashMap;

/// The bytes that a state takes, beyond its multiset and its gaps.
const STATE_OVERHEAD: usize = 96;
/// Merging takes up to this many times the memory of the lists that are merged.
const MERGE_MEMORY_FACTOR: usize = 3;

/// Looking up a state takes one unit of work for this many of its bytes.
const LOOKUP_BYTES_PER_WORK: usize = 4;
/// The work, for each level, of copying a new multiset to memory that is in no cache, hashing it again, and freeing it.
const NEW_STATE_WORK: usize = 4;
/// Merging lists of gaps takes one unit of work for this many of their bytes.
const MERGE_BYTES_PER_WORK: usize = 8;
/// If the lists have to be sorted, that adds this many times the work of merging them.
const SORT_WORK_FACTOR: usize = 4;

/// The number of copies of each *level*, or distinct element.
pub(crate) type Multiset = Box<[u16]>;

/// How a state records the copies of each level that are left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Copies {
    /// It records exactly how many there are.
    Exact,
    /// It records no more copies than there are positions left. Any further copies could never be used, so this lets
    /// many more prefixes merge. It makes a difference only if there are more elements than positions.
    Capped,
}

/// All the prefixes of one length that leave the same elements.
pub(crate) struct State<T> {
    /// The elements that they leave.
    pub left: Multiset,
    /// How many of them have each gap, by increasing gap. It is never empty.
    pub gaps: Vec<GapCount<T>>,
}

impl<T> State<T> {
    /// The gap of the best of these prefixes.
    #[inline(always)]
    pub fn least_gap(&self) -> &T {
        &self.gaps[0].gap
    }
}

/// All the prefixes of one length whose gap is within a budget.
pub(crate) struct Layer<T> {
    /// The number of positions in each prefix.
    pub depth: usize,
    pub states: Vec<State<T>>,
    /// An estimate of the memory that the states take.
    pub bytes: usize,
    /// The bits in the largest number of prefixes that one state has.
    pub count_bits: u64,
    pub copies: Copies,
}

/// One way to reach a state of the next layer.
struct Step<T> {
    /// The index of the state that it starts from.
    source: usize,
    /// What it adds to each gap of that state.
    cost: T,
}

/// The states of the next layer, before their gaps are known.
struct Successors<T> {
    /// The steps that lead to each state.
    steps: FxHashMap<Multiset, Vec<Step<T>>>,
    /// The memory for the states, without their gaps.
    state_bytes: usize,
    /// The memory for the steps.
    step_bytes: usize,
}

impl<T: Int> Layer<T> {
    /// The layer of depth 0.
    pub fn empty_prefix(space: &Space<T>, copies: Copies) -> Self {
        let copies = if space.leftovers.is_empty() { Copies::Exact } else { copies };
        let mut left = space.multiplicities().into_boxed_slice();
        if copies == Copies::Capped {
            cap(&mut left, space.positions());
        }
        let state = State { left, gaps: vec![GapCount { gap: T::zero(), count: T::one() }] };
        Self { depth: 0, states: vec![state], bytes: 0, count_bits: 1, copies }
    }

    /// Whether the counts of the next layer are sure to fit in `T`.
    pub fn can_deepen(&self) -> bool {
        // A new state is reached by at most one step for each level. If copies are capped, each level can lead to it
        // from any number of states.
        let levels = self.states.first().map_or(0, |state| state.left.len());
        let mut bits = self.count_bits + (levels as i64).bits();
        if self.copies == Copies::Capped {
            bits += (self.states.len() as i64).bits();
        }
        Width::holding(bits) <= T::WIDTH
    }

    /// Sets every count to 1. A caller that needs only the gaps does this to keep the counts from overflowing.
    pub fn forget_counts(&mut self) {
        for state in &mut self.states {
            for entry in &mut state.gaps {
                entry.count = T::one();
            }
        }
    }

    /// Builds the layer whose prefixes are one position longer, and have a gap of at most `budget`.
    ///
    /// It fails if the two layers and `other_bytes` together would pass the memory limit.
    pub fn deeper(&self, space: &Space<T>, budget: &T, other_bytes: usize, cutoff: &mut Cutoff) -> Result<Self> {
        let Successors { steps, state_bytes, step_bytes } = self.successors(space, budget, other_bytes, cutoff)?;
        let held_bytes = other_bytes + self.bytes + step_bytes;
        let mut next = Self {
            depth: self.depth + 1,
            states: Vec::with_capacity(steps.len()),
            bytes: state_bytes,
            count_bits: 0,
            copies: self.copies,
        };
        let mut merger = Merger::new();
        for (left, steps) in steps {
            let lists: Vec<_> = steps.into_iter().map(|step| self.gaps_after(step, budget)).collect();
            let entries: usize = lists.iter().map(|list| list.gaps.len()).sum();
            let entry_bytes = budget.footprint() + lists[0].gaps[0].count.footprint();
            let merge_bytes = entries.saturating_mul(MERGE_MEMORY_FACTOR * entry_bytes).min(limits::MEMORY_BYTES);
            limits::check_memory(held_bytes + next.bytes + merge_bytes)?;

            cutoff.spend(entries * entry_bytes / MERGE_BYTES_PER_WORK)?;
            let merged = merger.merge(&lists, entries);
            if merged.needed_sort {
                cutoff.spend(SORT_WORK_FACTOR * entries * entry_bytes / MERGE_BYTES_PER_WORK)?;
            }

            let prefixes = merged.gaps.iter().fold(T::zero(), |sum, entry| sum + &entry.count);
            next.count_bits = next.count_bits.max(prefixes.bits());
            next.bytes += merged.gaps.len() * entry_bytes;
            next.states.push(State { left, gaps: merged.gaps });
        }
        Ok(next)
    }

    /// Finds every step that keeps some prefix within the budget, and groups the steps by the state that they lead to.
    fn successors(
        &self,
        space: &Space<T>,
        budget: &T,
        other_bytes: usize,
        cutoff: &mut Cutoff,
    ) -> Result<Successors<T>> {
        let bytes_per_state = size_of::<u16>() * space.heights.len() + STATE_OVERHEAD;
        // A vector that grows by doubling may be half empty.
        let bytes_per_step = 2 * size_of::<Step<T>>();
        let positions_left = space.positions() - self.depth - 1;

        let mut found = Successors { steps: FxHashMap::default(), state_bytes: 0, step_bytes: 0 };
        // The elements that are left after a step. One buffer serves for all the lookups.
        let mut target = Multiset::default();
        for (source, state) in self.states.iter().enumerate() {
            target.clone_from(&state.left);
            if self.copies == Copies::Capped {
                cap(&mut target, positions_left);
            }
            let room = budget.minus(state.least_gap());
            for Choice { level, cost } in choices(space, self.depth, &state.left, room) {
                let copies_if_not_chosen = target[level];
                target[level] = state.left[level] - 1;
                let step = Step { source, cost };
                found.step_bytes += bytes_per_step;
                match found.steps.get_mut(&target) {
                    Some(steps) => steps.push(step),
                    None => {
                        found.steps.insert(target.clone(), vec![step]);
                        found.state_bytes += bytes_per_state;
                        cutoff.spend(NEW_STATE_WORK * target.len())?;
                    }
                }
                target[level] = copies_if_not_chosen;
                cutoff.spend(bytes_per_state / LOOKUP_BYTES_PER_WORK)?;
            }
            limits::check_memory(other_bytes + self.bytes + found.state_bytes + found.step_bytes)?;
        }
        Ok(found)
    }

    /// The gaps of the step's source that are still within the budget after the step.
    #[inline(always)]
    fn gaps_after(&self, step: Step<T>, budget: &T) -> ShiftedList<'_, T> {
        let gaps = &self.states[step.source].gaps;
        let room = budget.minus(&step.cost);
        let affordable = gaps.partition_point(|entry| entry.gap <= room);
        ShiftedList { gaps: &gaps[..affordable], cost: step.cost }
    }
}

/// Lowers the copies of each level to at most the number of `positions` that they could fill.
#[inline(always)]
fn cap(multiset: &mut [u16], positions: usize) {
    for copies in multiset {
        *copies = (*copies).min(positions as u16);
    }
}
