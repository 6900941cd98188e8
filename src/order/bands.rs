//! The listing from row 1: walk within a budget, sort that band stably by gap, hand it out, raise the budget.

use super::{
    batch::{Batch, Detail, Source},
    growth::Growth,
    space::{Level, Space},
    walk::{Link, Walk},
    watch::Watch,
};
use crate::{
    Result,
    number::{Int, with_int},
};
use num_bigint::BigInt;

/// The most memory for the rows of one band. Sorting takes as much again.
const BAND_BYTES: usize = 96 << 20;
/// The rows of one tie that are fetched at a time.
const TIE_ROWS: usize = 1 << 14;

/// The unconstrained listing of `space`, less its first `skipped` rows.
pub(crate) fn bands(space: &Space<BigInt>, skipped: u64) -> Box<dyn Source> {
    with_int!(space.width(), T => Box::new(Bands::<T>::new(space.narrowed(), skipped)))
}

enum State<T> {
    /// The next band starts at this gap, which some row has.
    Before(T),
    /// The walk is among the rows of this one gap, which need no sorting and may be too many to hold.
    Tied(T),
    /// Every row has been found.
    Done,
}

struct Bands<T> {
    walk: Walk<T>,
    state: State<T>,
    /// The gap of each row in hand, and its link in `tree`.
    band: Vec<(T, u32)>,
    spare: Vec<(T, u32)>,
    tree: Vec<Link>,
    /// How many rows of `band` are spent.
    taken: usize,
    /// How many rows have been found in all.
    found: u64,
    to_skip: u64,
    growth: Growth,
}

impl<T: Int> Bands<T> {
    fn new(space: Space<T>, to_skip: u64) -> Self {
        Self {
            walk: Walk::new(space, T::zero()),
            state: State::Tied(T::zero()),
            band: vec![(T::zero(), u32::MAX)],
            spare: Vec::new(),
            tree: Vec::new(),
            taken: 0,
            found: 1,
            to_skip,
            growth: Growth::default(),
        }
    }

    /// Replaces the spent band with the next, which may be empty.
    fn refill(&mut self, linked: bool, expected: u64, watch: &mut Watch) -> Result<()> {
        self.band.clear();
        self.tree.clear();
        self.taken = 0;
        let outcome = match &self.state {
            State::Before(low) => {
                self.next_band(low.clone(), linked, expected, watch).inspect_err(|_| self.band.clear())
            }
            State::Tied(gap) => {
                self.walk.unlink();
                let rows = expected.min(self.found).clamp(1, TIE_ROWS as u64) as usize;
                self.gather(&gap.clone(), rows, linked, watch).map(drop)
            }
            State::Done => Ok(()),
        };
        self.found += self.band.len() as u64;
        outcome
    }

    fn next_band(&mut self, low: T, linked: bool, expected: u64, watch: &mut Watch) -> Result<()> {
        let most = BAND_BYTES / (self.walk.space.span.footprint() + 8);
        let found = self.found as f64;
        // The band that should reach the caller's last row aims a little past it, to spare one more walk.
        let wanted = expected as f64 + 0.04 * (found + expected as f64);
        // Each band walks through all earlier rows again, so they grow fast, and the last but one is a sixth of all.
        let short_of_it =
            if expected > 1 << 40 { 3.0 * found } else { ((found + wanted) / 6.0 - found).min(9.0 * found) };
        let aim = if wanted < 8.0 * found { wanted } else { short_of_it }.min(0.8 * most as f64) + 8.0;
        let budget = self.growth.raise(&(low.to_big() - 1), found.ln(), (found + aim).ln());
        let mut high = T::from_big(&budget.min(self.walk.space.span.to_big()));
        let room = most.min((4.0 * aim) as usize + 1024);
        while high > low {
            self.walk.restart(high.clone());
            if self.gather(&low, room, linked, watch)? {
                sort(&mut self.band, &mut self.spare, &low, &high);
                return Ok(());
            }
            // Overfull, as when coefficients differ wildly in size. Both cuts are needed: the first is usually far
            // deeper, and the second bounds the number of tries.
            let sample = self.band.iter().step_by(room / 8).map(|(gap, _)| gap).min().unwrap_or(&low);
            high = sample.minus(&T::one()).min(low.plus(&high) >> 1);
            self.band.clear();
            self.tree.clear();
        }
        self.walk.restart(low.clone());
        self.state = State::Tied(low);
        Ok(())
    }

    /// Walks on, keeping the rows from gap `low` up, until there are `room`. Says whether the walk has ended.
    fn gather(&mut self, low: &T, room: usize, linked: bool, watch: &mut Watch) -> Result<bool> {
        const STEPS: usize = 1024;
        loop {
            for _ in 0..STEPS {
                if !self.walk.advance() {
                    self.state = self.walk.next_gap().map_or(State::Done, State::Before);
                    return Ok(true);
                }
                if self.walk.gap() >= low {
                    let link = if linked { self.walk.link(&mut self.tree) } else { 0 };
                    self.band.push((self.walk.gap().clone(), link));
                    if self.band.len() == room {
                        return Ok(false);
                    }
                }
            }
            watch.spend(STEPS * low.footprint())?;
        }
    }
}

impl<T: Int> Source for Bands<T> {
    fn fill(&mut self, batch: &mut Batch, room: usize, expected: u64, watch: &mut Watch) -> Result<()> {
        let linked = batch.detail > Detail::Values;
        loop {
            let skipped = self.to_skip.min((self.band.len() - self.taken) as u64);
            self.taken += skipped as usize;
            self.to_skip -= skipped;
            if self.taken < self.band.len() || matches!(self.state, State::Done) {
                break;
            }
            self.refill(linked, expected.saturating_add(self.to_skip), watch)?;
        }
        let rows = &self.band[self.taken..];
        let rows = &rows[..room.min(rows.len())];
        self.taken += rows.len();
        for tie in rows.chunk_by(|a, b| a.0 == b.0) {
            batch.push_gap(&tie[0].0, tie.len());
        }
        if linked {
            write_levels(&self.walk.space.first, &self.tree, rows, batch);
        }
        Ok(())
    }
}

/// Rebuilds the permutation of each row, by making its moves on a copy of the first one.
fn write_levels<T>(first: &[Level], tree: &[Link], rows: &[(T, u32)], batch: &mut Batch) {
    let Batch { levels, positions, .. } = batch;
    let (n, block) = (first.len(), rows.len().min(1 + 8192 / first.len()));
    let mut template = vec![0; n];
    positions.iter().zip(first).for_each(|(&position, &level)| template[usize::from(position)] = level);
    let (template, mut moves) = (template.repeat(block), Vec::new());
    for rows in rows.chunks(block.max(1)) {
        let start = levels.len();
        levels.extend_from_slice(&template[..rows.len() * n]);
        Link::moves(tree, rows.iter().map(|row| row.1), &mut moves);
        for (row, link) in moves.iter().rev() {
            let place = |slot: u16| start + *row as usize * n + usize::from(positions[usize::from(slot)]);
            levels.swap(place(link.slot), place(link.partner));
        }
    }
}

/// Sorts by gap and then by link, which rises with the walk: by counting on the leading bits of the gap, then within
/// each bucket if those were not all the bits.
fn sort<T: Int>(band: &mut Vec<(T, u32)>, spare: &mut Vec<(T, u32)>, low: &T, high: &T) {
    let shift = high.minus(low).bits().saturating_sub((band.len() as i64).bits().min(18));
    let bucket = |gap: &T| gap.minus(low).leading(shift);
    let mut ends = vec![0u32; bucket(high) + 2];
    band.iter().for_each(|(gap, _)| ends[bucket(gap) + 1] += 1);
    (1..ends.len()).for_each(|index| ends[index] += ends[index - 1]);
    spare.clear();
    spare.resize(band.len(), Default::default());
    for row in band.drain(..) {
        let end = &mut ends[bucket(&row.0)];
        spare[*end as usize] = row;
        *end += 1;
    }
    std::mem::swap(band, spare);
    if shift > 0 {
        let mut start = 0;
        for end in ends {
            band[start..end as usize].sort_unstable();
            start = end as usize;
        }
    }
}
