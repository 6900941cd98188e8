//! Draws that favour small gaps: sequential importance sampling from a tilted matrix.
//!
//! Let Kᵢₗ = exp(−θ rᵢₗ), where r is the reduced cost of level l in slot i. These are not negative, and add up to the gap.
//! Sinkhorn's iteration scales K until each position expects one element. A draw then fills the positions in turn, and gives
//! a level with k copies left the odds Kᵢₗ Zₗ(k − 1) / Zₗ(k). Here
//!
//! ```text
//! Zₗ(k) = Σ μᵗ/t! δᵏ⁻ᵗ   for t from 0 to k
//! ```
//!
//! weighs the ways to use up k copies later: μ is what is left of the level's column below, and δ its entry among the
//! leftovers. With no leftovers the odds are Kᵢₗ k / μ. Whatever the odds, weighting a draw by the inverse of its
//! probability counts rows without bias. Good odds only make the weights even.

use crate::{
    Result,
    order::{
        cutoff::Cutoff,
        model::{
            floats::FloatUnits,
            matrix::Table,
            space::{Level, Space},
        },
    },
};
use num_bigint::BigInt;

/// The most cells, of positions times elements, in the table of odds.
const MOST_CELLS: usize = 8_000_000;
/// No entry is smaller, so that every row can be drawn and no odds overflow.
const LEAST_ENTRY: f64 = 1e-100;
/// Sinkhorn's iteration ends when no position's expectation is further than this from 1, or after so many rounds.
const BALANCE: f64 = 0.003;
const MOST_ROUNDS: usize = 300;

pub(super) struct Tilt {
    /// The slots that are positions, and those of the leftovers.
    slots: Vec<usize>,
    block: usize,
    copies: Vec<u16>,
    /// The reduced cost of each level, for each position and then for the leftovers, if there are any.
    costs: Vec<f64>,
    /// The indices of the cells that a matrix forbids. They are drawn only at a dead end, and their costs are set to 0.
    forbidden: Vec<usize>,
    /// The factor of each position, which the next θ starts from.
    scales: Vec<f64>,
    /// For each position, the odds of each level with each number of copies left.
    odds: Vec<f64>,
    /// The levels that a draw still has, each with its cell in a row of `odds` and its copies left.
    cells: Vec<u32>,
    open: Vec<(Level, u16)>,
    sums: Vec<f64>,
}

/// Z(k − 1) / Z(k) for k from 1 up.
fn ratios(mass: f64, leftover: f64) -> impl Iterator<Item = f64> {
    // The share of Z(k) in which no copy is left over.
    (1..).scan(1.0, move |none_left: &mut f64, copies: u32| {
        let used = mass * *none_left / f64::from(copies);
        let ratio = 1.0 / (leftover + used).max(LEAST_ENTRY);
        *none_left = if leftover > 0.0 { used * ratio } else { 1.0 };
        Some(ratio)
    })
}

/// The cost of each level in `slot`, less that of its own in the first row, with prices that make all of them 0 or more.
///
/// A level's price rises over the last one's by their difference in height times a weight between theirs, in the first row.
/// Only terms of one sign are added, so the costs are accurate however the numbers differ in size.
fn reduced_costs(space: &Space<BigInt>, slot: usize, falls: &[f64], rises: &[f64]) -> Vec<f64> {
    let mut costs = vec![0.0; space.heights.len()];
    let (mut fallen, mut cost) = (0.0, 0.0);
    for (pair, fall) in space.first.windows(2).zip(falls).skip(slot) {
        if pair[0] != pair[1] {
            cost += (fallen + fall / 2.0) * rises[usize::from(pair[0])];
            costs[usize::from(pair[1])] = cost;
        }
        fallen += fall;
    }
    (fallen, cost) = (0.0, 0.0);
    for (pair, fall) in space.first.windows(2).zip(falls).take(slot).rev() {
        if pair[0] != pair[1] {
            cost += (fallen + fall / 2.0) * rises[usize::from(pair[0])];
            costs[usize::from(pair[0])] = cost;
        }
        fallen += fall;
    }
    costs
}

/// The cells of a table as doubles, with 0 for those that are forbidden. A draw that has one of those is dropped
/// anyway, and so its depth need only be a typical one.
pub(super) fn allowed_costs(table: &Table<BigInt>, span: &BigInt, floats: FloatUnits) -> Vec<f64> {
    table.cells.iter().map(|cell| if cell > span { 0.0 } else { floats.gap(cell) }).collect()
}

impl Tilt {
    /// Returns `None` if the table would be too large.
    pub fn new(space: &Space<BigInt>, floats: FloatUnits) -> Option<Self> {
        (space.positions() * space.len() <= MOST_CELLS).then_some(())?;
        let falls: Vec<_> = space.weights.windows(2).map(|pair| floats.weight(&(&pair[0] - &pair[1]))).collect();
        let rises: Vec<_> = space.heights.windows(2).map(|pair| floats.height(&(&pair[1] - &pair[0]))).collect();
        let slots: Vec<_> = (0..space.len()).filter(|&slot| !space.leftovers.contains(slot)).collect();
        let costed = slots.iter().copied().chain(space.leftovers.slots().take(1));
        let (costs, forbidden) = match space.table() {
            Some(table) => {
                let forbidden = (0..table.cells.len()).filter(|&cell| table.cells[cell] > space.span).collect();
                (allowed_costs(table, &space.span, floats), forbidden)
            }
            None => (costed.flat_map(|slot| reduced_costs(space, slot, &falls, &rises)).collect(), Vec::new()),
        };
        Some(Self {
            scales: vec![1.0; slots.len()],
            slots,
            block: space.leftovers.start,
            copies: space.multiplicities(),
            costs,
            forbidden,
            odds: Vec::new(),
            cells: Vec::new(),
            open: Vec::new(),
            sums: Vec::new(),
        })
    }

    /// Makes the draws those of `theta`.
    pub fn set(&mut self, theta: f64, cutoff: &mut Cutoff) -> Result<()> {
        let (levels, positions) = (self.copies.len(), self.slots.len());
        let elements: usize = self.copies.iter().map(|&copies| usize::from(copies)).sum();
        cutoff.spend(10 * self.costs.len() + 4 * positions * elements)?;
        let mut entries: Vec<_> = self.costs.iter().map(|cost| (-theta * cost).exp().max(LEAST_ENTRY)).collect();
        self.forbidden.iter().for_each(|&cell| entries[cell] = LEAST_ENTRY);
        // Without leftovers, no level has an entry among them.
        if elements == positions {
            entries.truncate(positions * levels);
            entries.resize((positions + 1) * levels, 0.0);
        }
        let (entries, leftover) = entries.split_at(positions * levels);
        let add = |masses: &mut [f64], row: &[f64], scale: f64| {
            masses.iter_mut().zip(row).for_each(|(mass, entry)| *mass += scale * entry)
        };

        for _ in 0..MOST_ROUNDS {
            cutoff.spend(entries.len() + 4 * elements)?;
            let mut prices = vec![0.0; levels];
            entries.chunks(levels).zip(&self.scales).for_each(|(row, &scale)| add(&mut prices, row, scale));
            for ((price, &leftover), &copies) in prices.iter_mut().zip(leftover).zip(&self.copies) {
                *price = ratios(*price, leftover).nth(usize::from(copies) - 1).unwrap_or(0.0);
            }
            let mut balanced = true;
            for (row, scale) in entries.chunks(levels).zip(&mut self.scales) {
                let expected = *scale * row.iter().zip(&prices).map(|(entry, price)| entry * price).sum::<f64>();
                *scale = (*scale / expected).clamp(LEAST_ENTRY.sqrt(), LEAST_ENTRY.sqrt().recip());
                balanced &= (expected - 1.0).abs() < BALANCE;
            }
            if balanced {
                break;
            }
        }

        self.odds.resize(positions * elements, 0.0);
        let mut masses = vec![0.0; levels];
        for ((odds, row), &scale) in self.odds.chunks_mut(elements).zip(entries.chunks(levels)).zip(&self.scales).rev()
        {
            let mut odds = odds.iter_mut();
            for level in 0..levels {
                let ratios = ratios(masses[level], leftover[level]).take(self.copies[level].into());
                ratios.zip(&mut odds).for_each(|(ratio, odds)| *odds = row[level] * ratio);
            }
            add(&mut masses, row, scale);
        }
        Ok(())
    }

    /// The work of one draw.
    pub fn work(&self) -> usize {
        self.slots.len() * (12 + self.copies.len() / 2)
    }

    /// Replaces a sequence with the next draw. Gives its gap, and the logarithm of its weight.
    pub fn draw(&mut self, sequence: &mut [Level], random: &mut fastrand::Rng) -> (f64, f64) {
        let (levels, mut end) = (self.copies.len(), 0);
        self.open.clear();
        self.open.extend((0..).zip(self.copies.iter().copied()));
        self.cells.clear();
        self.cells.extend(self.copies.iter().map(|&copies| {
            end += u32::from(copies);
            end - 1
        }));
        self.sums.resize(levels, 0.0);
        let (mut gap, mut ln_weight, mut weight) = (0.0, 0.0, 1.0);
        for ((&slot, odds), costs) in
            self.slots.iter().zip(self.odds.chunks(sequence.len())).zip(self.costs.chunks(levels))
        {
            let mut sum = 0.0;
            for (through, &cell) in self.sums.iter_mut().zip(&self.cells) {
                sum += odds[cell as usize];
                *through = sum;
            }
            let aim = random.f64() * sum;
            let chosen = self.sums[..self.cells.len() - 1].partition_point(|&through| through <= aim);
            weight *= sum / odds[self.cells[chosen] as usize];
            if weight > 1e100 {
                (ln_weight, weight) = (ln_weight + weight.ln(), 1.0);
            }
            let (level, copies) = &mut self.open[chosen];
            (sequence[slot], gap) = (*level, gap + costs[usize::from(*level)]);
            if *copies == 1 {
                self.open.swap_remove(chosen);
                self.cells.swap_remove(chosen);
            } else {
                *copies -= 1;
                self.cells[chosen] -= 1;
            }
        }
        let left = self.open.iter().flat_map(|&(level, copies)| std::iter::repeat_n(level, copies.into()));
        for (slot, level) in (self.block..).zip(left) {
            (sequence[slot], gap) = (level, gap + self.costs[self.slots.len() * levels + usize::from(level)]);
        }
        (gap, ln_weight + weight.ln())
    }
}
