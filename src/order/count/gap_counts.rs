//! Adds up lists of counts. Each list says how many prefixes of solutions have each *gap*, or distance from the best
//! value.
//!
//! The dynamic programme keeps one such list for each of its states. A new state's list is the sum of the lists of the
//! states that lead to it, each shifted by the cost of that step. With entries written as `gap: count`:
//!
//! ```text
//! {0: 1, 2: 1} shifted by 1  +  {0: 2, 4: 1} shifted by 3  =  {1: 1, 3: 3, 7: 1}
//! ```
//!
//! If the gaps lie close together, they are added up in an array, in linear time. Otherwise they are sorted.

use crate::number::Int;

/// The array is used only if it has at most this many cells for each entry of the lists.
const CELLS_PER_ENTRY: usize = 8;
/// The most cells in the array.
const MOST_CELLS: usize = 1 << 22;

/// One entry of a list. Every list has at least one entry, and its gaps strictly increase.
#[derive(Clone)]
pub(crate) struct GapCount<T> {
    pub gap: T,
    /// The number of prefixes that have this gap.
    pub count: T,
}

/// A list, and a cost that is to be added to each of its gaps.
pub(super) struct ShiftedList<'a, T> {
    pub gaps: &'a [GapCount<T>],
    pub cost: T,
}

impl<T: Int> ShiftedList<'_, T> {
    #[inline(always)]
    fn least_gap(&self) -> T {
        self.cost.plus(&self.gaps[0].gap)
    }

    #[inline(always)]
    fn largest_gap(&self) -> T {
        self.cost.plus(&self.gaps[self.gaps.len() - 1].gap)
    }
}

/// The sum of some lists.
pub(super) struct Merged<T> {
    pub gaps: Vec<GapCount<T>>,
    /// Whether the entries had to be sorted, which is more work than using the array.
    pub needed_sort: bool,
}

/// Adds up lists. It keeps its buffers from one call to the next.
pub(super) struct Merger<T> {
    /// The count of each gap, indexed by its distance from the least gap. Every cell is 0 between calls.
    cells: Vec<T>,
    /// The sum that is being built.
    sum: Vec<GapCount<T>>,
}

impl<T: Int> Merger<T> {
    pub fn new() -> Self {
        Self { cells: Vec::new(), sum: Vec::new() }
    }

    /// Adds up `lists`, whose lengths add up to `entries`.
    pub fn merge(&mut self, lists: &[ShiftedList<T>], entries: usize) -> Merged<T> {
        let low = lists.iter().map(ShiftedList::least_gap).min().unwrap_or_default();
        let high = lists.iter().map(ShiftedList::largest_gap).max().unwrap_or_default();
        let last_cell = high.minus(&low).to_usize().unwrap_or(usize::MAX);
        let needed_sort = last_cell >= MOST_CELLS.min(CELLS_PER_ENTRY * entries);

        self.sum.clear();
        if needed_sort {
            self.add_by_sorting(lists);
        } else {
            self.add_in_array(lists, &low, last_cell);
        }
        // The clone has no spare capacity, which matters because it is stored.
        Merged { gaps: self.sum.clone(), needed_sort }
    }

    /// Adds up lists whose shifted gaps all lie from `low` to `low + last_cell`.
    #[inline(always)]
    fn add_in_array(&mut self, lists: &[ShiftedList<T>], low: &T, last_cell: usize) {
        if self.cells.len() <= last_cell {
            self.cells.resize(last_cell + 1, T::zero());
        }
        for list in lists {
            let shift = list.cost.minus(low);
            for entry in list.gaps {
                let cell = entry.gap.plus(&shift).to_usize().unwrap_or(0);
                self.cells[cell] += &entry.count;
            }
        }
        for (cell, count) in self.cells[..=last_cell].iter_mut().enumerate() {
            if !count.is_zero() {
                self.sum.push(GapCount { gap: T::from(cell as i32) + low, count: std::mem::take(count) });
            }
        }
    }

    #[inline(always)]
    fn add_by_sorting(&mut self, lists: &[ShiftedList<T>]) {
        for list in lists {
            let shifted =
                |entry: &GapCount<T>| GapCount { gap: entry.gap.plus(&list.cost), count: entry.count.clone() };
            self.sum.extend(list.gaps.iter().map(shifted));
        }
        self.sum.sort_by(|a, b| a.gap.cmp(&b.gap));
        // Of several entries with the same gap, the first is kept and receives the counts of the others.
        self.sum.dedup_by(|later, kept| {
            let is_same_gap = later.gap == kept.gap;
            if is_same_gap {
                kept.count += &later.count;
            }
            is_same_gap
        });
    }
}
