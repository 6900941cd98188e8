//! A *band*: the solutions whose gaps lie in one range. It takes them in any order, sorts them, and hands them out.
//!
//! For each solution it holds the gap, and the number under which the walker keeps the permutation. The gap is stored
//! as a 63-bit *key*, which is its distance from the low end of the range. In the range from 100 to 199, the gap 142
//! has the key 42. Keys are spread fairly evenly, so a bucket sort takes about linear time. There are two special
//! cases:
//!
//! - If the range needs more than 63 bits, a key holds only the leading bits. The whole gaps are then kept too, and
//!   decide between equal keys.
//! - If only values are wanted and the range is narrow, the band just counts the solutions of each gap, in a histogram.

use crate::{number::Int, order::batch::Batch};
use std::cmp::Ordering;

/// A range of at most this many gaps can be counted in a histogram that stays in the cache.
pub(super) const NARROW: u64 = 1 << 17;
const KEY_BITS: u64 = 63;
/// The most leading bits of a key that pick its bucket. More buckets would not stay in the cache.
const BUCKET_BITS: u64 = 19;

#[derive(Clone, Copy, Default)]
struct Entry {
    key: u64,
    /// How many solutions were pushed before this one.
    arrival: u32,
    /// The walker's number for the solution. In a histogram, an entry stands for all the solutions of one gap, and this
    /// counts those that have not been handed out.
    number: u32,
}

#[derive(Default)]
pub(super) struct Band<T> {
    /// Whether no permutation will be asked for, which allows a histogram.
    pub is_values_only: bool,
    /// The low end of the range.
    low: T,
    /// How many low bits of a gap its key leaves out.
    dropped_bits: u64,
    /// If keys leave out any bits, the gap of each solution in order of arrival. Otherwise it is empty.
    whole_gaps: Vec<T>,
    /// The key of the high end of the range.
    last_key: u64,
    entries: Vec<Entry>,
    /// The second buffer of the bucket sort.
    spare: Vec<Entry>,
    /// The number of solutions with each key, if the band is a histogram. Otherwise it is empty.
    histogram: Vec<u32>,
    /// How many solutions have been pushed.
    len: usize,
    /// How many entries have been handed out or skipped.
    spent: usize,
}

impl<T: Int> Band<T> {
    pub fn new(is_values_only: bool) -> Self {
        Self { is_values_only, ..Self::default() }
    }

    /// Half the memory for one solution with a gap up to `span`. Sorting takes the other half.
    pub fn half_bytes_per_solution(span: &T) -> usize {
        let whole_gap = if span.bits() > KEY_BITS { span.footprint() / 2 } else { 0 };
        size_of::<Entry>() + whole_gap
    }

    /// Empties the band, and prepares it for the gaps from `low` to `high`.
    pub fn reset(&mut self, low: &T, high: &T) {
        let width = high.minus(low);
        self.low.clone_from(low);
        self.dropped_bits = width.bits().saturating_sub(KEY_BITS);
        self.last_key = (width >> self.dropped_bits).to_u64().unwrap_or(0);
        self.len = 0;
        self.spent = 0;
        self.whole_gaps.clear();
        self.entries.clear();
        self.histogram.clear();
        if self.is_values_only && self.last_key < NARROW {
            self.histogram.resize(self.last_key as usize + 1, 0);
        }
    }

    /// How many solutions have been pushed since the last reset.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn is_histogram(&self) -> bool {
        !self.histogram.is_empty()
    }

    /// Adds a solution whose gap lies in the range, and which the walker keeps under `number`.
    #[inline(always)]
    pub fn push(&mut self, gap: &T, number: u32) {
        debug_assert!(*gap >= self.low);
        let mut offset = gap.minus(&self.low);
        if self.dropped_bits > 0 {
            self.whole_gaps.push(gap.clone());
            offset = offset >> self.dropped_bits;
        }
        let key = offset.to_u64().unwrap_or(0);
        match self.histogram.get_mut(key as usize) {
            Some(count) => *count += 1,
            None => self.entries.push(Entry { key, arrival: self.len as u32, number }),
        }
        self.len += 1;
    }

    #[inline]
    fn gap(&self, entry: &Entry) -> T {
        match self.whole_gaps.get(entry.arrival as usize) {
            Some(gap) => gap.clone(),
            None => self.low.plus(&T::from(entry.key as i64)),
        }
    }

    /// Sorts the solutions by gap. Those that tie stay in order of arrival. The methods below need a sorted band.
    pub fn sort(&mut self) {
        if self.is_histogram() {
            for (key, &count) in self.histogram.iter().enumerate() {
                if count > 0 {
                    self.entries.push(Entry { key: key as u64, arrival: 0, number: count });
                }
            }
            return;
        }
        if self.last_key > 0 {
            bucket_sort(&mut self.entries, &mut self.spare, self.last_key);
        }
        if self.dropped_bits > 0 {
            let whole_key = |entry: &Entry| (&self.whole_gaps[entry.arrival as usize], entry.arrival);
            for same_key in self.entries.chunk_by_mut(|a, b| a.key == b.key) {
                sort_by(same_key, &|a, b| whole_key(a).cmp(&whole_key(b)));
            }
        }
    }

    /// Sorts the solutions within each tie, by this `order` of their numbers.
    pub fn sort_ties(&mut self, order: &dyn Fn(u32, u32) -> Ordering) {
        debug_assert!(!self.is_histogram());
        let whole_gap = |entry: &Entry| self.whole_gaps.get(entry.arrival as usize);
        for tie in self.entries.chunk_by_mut(|a, b| a.key == b.key && whole_gap(a) == whole_gap(b)) {
            if tie.len() > 1 {
                sort_by(tie, &|a, b| order(a.number, b.number));
            }
        }
    }

    /// The gap of the solution at `index`, and how many solutions lie up to that gap. It is approximate if keys leave
    /// out bits.
    pub fn quantile(&self, index: usize) -> Quantile<T> {
        let mut through = 0;
        for same_key in self.entries.chunk_by(|a, b| a.key == b.key) {
            through += if self.is_histogram() { same_key[0].number as usize } else { same_key.len() };
            if through > index {
                return Quantile { gap: self.gap(&same_key[0]), through };
            }
        }
        Quantile { gap: self.low.clone(), through }
    }

    /// Drops the solutions whose gap is above `ceiling`.
    pub fn truncate(&mut self, ceiling: &T) {
        let kept = self.entries.partition_point(|entry| self.gap(entry) <= *ceiling);
        self.entries.truncate(kept.max(self.spent));
    }

    /// Whether every solution has been handed out.
    pub fn is_spent(&self) -> bool {
        self.spent == self.entries.len()
    }

    /// Skips up to `most` solutions, and returns how many it skipped.
    pub fn skip(&mut self, most: u64) -> u64 {
        if !self.is_histogram() {
            let skipped = most.min((self.entries.len() - self.spent) as u64);
            self.spent += skipped as usize;
            return skipped;
        }
        let mut skipped = 0;
        while skipped < most && !self.is_spent() {
            skipped += self.spend_from_histogram(most - skipped);
        }
        skipped
    }

    /// Uses up to `most` of the solutions that the next entry of a histogram stands for, and returns how many.
    #[inline(always)]
    fn spend_from_histogram(&mut self, most: u64) -> u64 {
        let left = &mut self.entries[self.spent].number;
        let count = most.min(u64::from(*left));
        *left -= count as u32;
        if *left == 0 {
            self.spent += 1;
        }
        count
    }

    /// Adds the values of up to `room` solutions to `batch`. Returns the walker's numbers for them, which for a
    /// histogram mean nothing.
    pub fn take(&mut self, room: usize, batch: &mut Batch) -> impl Iterator<Item = u32> + use<'_, T> {
        let first_taken = self.spent;
        let full_len = batch.len() + room;
        while batch.len() < full_len && !self.is_spent() {
            let room = full_len - batch.len();
            let entry = self.entries[self.spent];
            let gap = self.gap(&entry);
            if self.is_histogram() {
                let count = self.spend_from_histogram(room as u64);
                batch.push_gap(&gap, count as usize);
            } else {
                // A whole tie goes at once, so that its value is rounded only once.
                let ties =
                    |other: &&Entry| other.key == entry.key && (self.dropped_bits == 0 || self.gap(other) == gap);
                let count = self.entries[self.spent..].iter().take(room).take_while(ties).count();
                batch.push_gap(&gap, count);
                self.spent += count;
            }
        }
        self.entries[first_taken..self.spent].iter().map(|entry| entry.number)
    }
}

/// A gap in a band, and the number of the band's solutions up to and including that gap.
pub(super) struct Quantile<T> {
    pub gap: T,
    pub through: usize,
}

/// A stable sort by key. It counts on the leading bits, and then sorts each bucket if those were not all the bits.
fn bucket_sort(entries: &mut Vec<Entry>, spare: &mut Vec<Entry>, last_key: u64) {
    // There are about as many buckets as entries.
    let bucket_bits = (entries.len() as i64).bits().min(BUCKET_BITS);
    let low_bits = (last_key as i64).bits().saturating_sub(bucket_bits);
    let bucket_of = |key: u64| (key >> low_bits) as usize;

    // At first this is where each bucket starts. It moves on as the bucket fills, and ends up where the bucket ends.
    let mut next_place = vec![0u32; bucket_of(last_key) + 2];
    for entry in entries.iter() {
        next_place[bucket_of(entry.key) + 1] += 1;
    }
    for bucket in 1..next_place.len() {
        next_place[bucket] += next_place[bucket - 1];
    }
    spare.resize(entries.len(), Entry::default());
    for entry in entries.iter() {
        let place = &mut next_place[bucket_of(entry.key)];
        spare[*place as usize] = *entry;
        *place += 1;
    }
    std::mem::swap(entries, spare);

    if low_bits > 0 {
        let mut start = 0;
        for end in next_place {
            entries[start..end as usize].sort_unstable_by_key(|entry| (entry.key, entry.arrival));
            start = end as usize;
        }
    }
}

/// The comparison is `dyn` so that the wasm has one copy of this sort, and not one for each integer type.
fn sort_by(entries: &mut [Entry], order: &dyn Fn(&Entry, &Entry) -> Ordering) {
    entries.sort_unstable_by(order);
}
