//! The rows with gaps in one range: taken in as the walk meets them, bucket-sorted, and handed out in order.

use crate::{number::Int, order::batch::Batch};

/// A range of fewer gaps than this can be counted in a histogram that stays in the cache.
pub(crate) const NARROW: u64 = 1 << 17;

#[derive(Clone, Copy, Default)]
struct Entry {
    /// The leading bits of the gap, counted from the low end of the range.
    key: u64,
    /// How many rows came before it.
    arrival: u32,
    /// Its number in the store; or for a histogram, the number of its rows that are left.
    number: u32,
}

#[derive(Default)]
pub(crate) struct Band<T> {
    low: T,
    /// The bits that a key leaves out. If there are any, `wide` has each gap, by arrival.
    shift: u64,
    wide: Vec<T>,
    last_key: u64,
    entries: Vec<Entry>,
    spare: Vec<Entry>,
    /// Where only values are wanted and the range is narrow: the rows of each gap. Else it is empty.
    histogram: Vec<u32>,
    /// The rows taken in, and the entries that are spent.
    pub rows: usize,
    spent: usize,
}

impl<T: Int> Band<T> {
    /// The memory for a row with such a gap, before sorting doubles it.
    pub fn bytes_per_row(span: &T) -> usize {
        size_of::<Entry>() + if span.bits() > 63 { span.footprint() / 2 } else { 0 }
    }

    /// Empties the band, for rows from gap `low` to gap `high`.
    pub fn reset(&mut self, low: &T, high: &T, values_only: bool) {
        let width = high.minus(low);
        self.low.clone_from(low);
        self.shift = width.bits().saturating_sub(63);
        self.last_key = (width >> self.shift).to_u64().unwrap_or(0);
        (self.rows, self.spent) = (0, 0);
        self.wide.clear();
        self.entries.clear();
        self.histogram.clear();
        if values_only && self.last_key < NARROW {
            self.histogram.resize(self.last_key as usize + 1, 0);
        }
    }

    #[inline(always)]
    pub fn push(&mut self, gap: &T, number: u32) {
        let mut offset = gap.minus(&self.low);
        if self.shift > 0 {
            self.wide.push(gap.clone());
            offset = offset >> self.shift;
        }
        let key = offset.to_u64().unwrap_or(0);
        match self.histogram.get_mut(key as usize) {
            Some(rows) => *rows += 1,
            None => self.entries.push(Entry { key, arrival: self.rows as u32, number }),
        }
        self.rows += 1;
    }

    #[inline]
    fn gap(&self, entry: &Entry) -> T {
        self.wide.get(entry.arrival as usize).cloned().unwrap_or_else(|| self.low.plus(&T::from(entry.key as i64)))
    }

    /// Puts the rows in order. Those that tie keep the order in which they came.
    pub fn sort(&mut self) {
        let binned = self.histogram.iter().zip(0..).filter(|(rows, _)| **rows > 0);
        self.entries.extend(binned.map(|(&number, key)| Entry { key, arrival: 0, number }));
        if self.histogram.is_empty() && self.last_key > 0 {
            sort(&mut self.entries, &mut self.spare, self.last_key);
        }
        if self.shift > 0 {
            let wide = |entry: &Entry| (&self.wide[entry.arrival as usize], entry.arrival);
            self.entries
                .chunk_by_mut(|a, b| a.key == b.key)
                .for_each(|run| sort_by(run, &|a, b| wide(a).cmp(&wide(b))));
        }
    }

    /// In a sorted band that is no histogram, puts the rows of each tie in this `order` of their numbers.
    pub fn sort_ties(&mut self, order: &dyn Fn(u32, u32) -> std::cmp::Ordering) {
        let wide = |entry: &Entry| self.wide.get(entry.arrival as usize);
        for tie in self.entries.chunk_by_mut(|a, b| a.key == b.key && wide(a) == wide(b)).filter(|tie| tie.len() > 1) {
            sort_by(tie, &|a, b| order(a.number, b.number));
        }
    }

    /// In a sorted band: the gap of the row at `index`, and the number of rows up to that gap.
    pub fn quantile(&self, index: usize) -> (T, usize) {
        let (mut rows, mut gap) = (0, self.low.clone());
        for run in self.entries.chunk_by(|a, b| a.key == b.key) {
            rows += if self.histogram.is_empty() { run.len() } else { run[0].number as usize };
            if rows > index {
                gap = self.gap(&run[0]);
                break;
            }
        }
        (gap, rows)
    }

    /// In a sorted band, drops the rows past the gap `ceiling`.
    pub fn truncate(&mut self, ceiling: &T) {
        self.entries.truncate(self.entries.partition_point(|entry| self.gap(entry) <= *ceiling).max(self.spent));
    }

    pub fn is_spent(&self) -> bool {
        self.spent == self.entries.len()
    }

    /// Drops up to `most` rows of a band that is not a histogram, and gives their number.
    pub fn skip(&mut self, most: u64) -> u64 {
        let rows = most.min((self.entries.len() - self.spent) as u64);
        self.spent += rows as usize;
        rows
    }

    /// Adds the values of up to `room` rows to `batch`, and gives their numbers in the store.
    pub fn take(&mut self, room: usize, batch: &mut Batch) -> impl Iterator<Item = u32> + use<'_, T> {
        let (start, end) = (self.spent, batch.len() + room);
        while let Some(entry) = self.entries.get(self.spent).filter(|_| batch.len() < end) {
            let (gap, room) = (self.gap(entry), end - batch.len());
            if self.histogram.is_empty() {
                let ties = |other: &&Entry| other.key == entry.key && (self.shift == 0 || self.gap(other) == gap);
                let rows = self.entries[self.spent..].iter().take(room).take_while(ties).count();
                batch.push_gap(&gap, rows);
                self.spent += rows;
            } else {
                let left = &mut self.entries[self.spent].number;
                let rows = room.min(*left as usize);
                batch.push_gap(&gap, rows);
                *left -= rows as u32;
                self.spent += usize::from(*left == 0);
            }
        }
        self.entries[start..self.spent].iter().map(|entry| entry.number)
    }
}

/// The most leading bits of a key that pick its bucket. More buckets would not stay in the cache.
const BUCKET_BITS: u64 = 19;

/// Sorts stably by key: by counting on the leading bits, then within each bucket if those were not all the bits.
fn sort(entries: &mut Vec<Entry>, spare: &mut Vec<Entry>, last_key: u64) {
    let shift = (last_key as i64).bits().saturating_sub((entries.len() as i64).bits().min(BUCKET_BITS));
    let bucket = |key: u64| (key >> shift) as usize;
    let mut ends = vec![0u32; bucket(last_key) + 2];
    entries.iter().for_each(|entry| ends[bucket(entry.key) + 1] += 1);
    (1..ends.len()).for_each(|index| ends[index] += ends[index - 1]);
    spare.resize(entries.len(), Entry::default());
    for entry in entries.iter() {
        let end = &mut ends[bucket(entry.key)];
        spare[*end as usize] = *entry;
        *end += 1;
    }
    std::mem::swap(entries, spare);
    let mut start = 0;
    for end in ends.into_iter().filter(|_| shift > 0) {
        entries[start..end as usize].sort_unstable_by_key(|entry| (entry.key, entry.arrival));
        start = end as usize;
    }
}

/// One copy of the library's sort serves every width.
fn sort_by(entries: &mut [Entry], order: &dyn Fn(&Entry, &Entry) -> std::cmp::Ordering) {
    entries.sort_unstable_by(order);
}
