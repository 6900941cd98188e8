//! Draws permutations at random, favouring those near the best one. This is sequential importance sampling.
//!
//! Uniform draws almost never come near the best permutation. A draw that is *tilted* by θ has a probability roughly
//! proportional to exp(−θ × gap), where the *gap* is how far its value lies from the best. It comes with its
//! *importance*, which is 1 divided by its exact probability. Adding up importances counts permutations without bias
//! whatever the probabilities are. Good probabilities only make the importances even, and so the estimates precise.
//!
//! Say there are two permutations, with the gaps 0 and 1. At θ = ln 3 they are drawn with the probabilities 3/4 and
//! 1/4, and have the importances 4/3 and 4. The mean importance is 2, which is their number.
//!
//! A gap is a sum of [`ReducedCosts`] rᵢₗ, one for each position i and the *level* l (the distinct element) that it
//! holds. The *kernel* is the matrix Kᵢₗ = exp(−θ rᵢₗ). Sinkhorn's iteration scales its rows until each position
//! expects one element. A draw then fills the positions in turn. A level with k copies left gets the odds
//! Kᵢₗ Zₗ(k − 1) / Zₗ(k), where
//!
//! ```text
//! Zₗ(k) = Σ μᵗ/t! δᵏ⁻ᵗ   for t from 0 to k
//! ```
//!
//! measures the ways to use up k copies later: t in later positions, and the rest as *leftovers*, which no position
//! uses. The *mass* μ is the sum of the level's scaled entries in the later positions, and δ is its entry for being
//! left over. Without leftovers the odds are simply Kᵢₗ k / μ.
//!
//! A round of Sinkhorn's iteration and a draw each take about positions × levels steps. See Beichl and Sullivan,
//! "Approximating the permanent via importance sampling with application to the dimer covering problem" (1999).

use super::costs::ReducedCosts;
use crate::{
    Result,
    order::{
        cutoff::Cutoff,
        model::{
            floats::FloatUnits,
            space::{Level, Space},
        },
    },
};
use num_bigint::BigInt;

/// The most cells in the table of odds, which has positions × elements of them.
const MOST_CELLS: usize = 8_000_000;
/// No entry of the kernel is smaller than this, so that every permutation can be drawn and no odds overflow.
const LEAST_ENTRY: f64 = 1e-100;
/// A product of factors of an importance is moved into a logarithm once it exceeds this, before it can overflow.
const LARGEST_PRODUCT: f64 = 1e100;
/// Sinkhorn's iteration ends once the number of elements that each position expects is this close to 1.
const BALANCE_TOLERANCE: f64 = 0.003;
/// It also ends after this many rounds.
const MOST_ROUNDS: usize = 300;

/// The work of one entry of the kernel, which takes an exponential.
const WORK_PER_ENTRY: usize = 10;
/// The work of one step of [`Ratios`], which takes two divisions.
const WORK_PER_RATIO: usize = 4;
/// The work of filling one position in a draw, apart from adding up the odds.
const WORK_PER_POSITION: usize = 12;

/// What a tilted draw yields besides its sequence.
pub(super) struct TiltedDraw {
    /// The gap, as a double.
    pub gap: f64,
    /// The logarithm of 1 divided by the probability of the draw.
    pub ln_importance: f64,
}

pub(super) struct Tilt {
    /// The slot of each position. The other slots of a sequence are one block, which holds the leftovers.
    position_slots: Vec<usize>,
    /// The first slot of that block.
    block_start: usize,
    /// The number of copies of each level.
    copies: Vec<u16>,
    costs: ReducedCosts,
    /// The factor by which each position's row of the kernel is scaled. The next θ starts from these factors.
    scales: Vec<f64>,
    /// One row for each position. It has the odds of level 0 with 1, 2, … copies left, then those of level 1, and so
    /// on.
    odds: Vec<f64>,
    /// The working memory of a draw, which is kept to save allocations.
    stock: Stock,
}

impl Tilt {
    /// Returns `None` if the table of odds would be too large. [`set`](Self::set) must be called before the first draw.
    pub fn new(space: &Space<BigInt>, floats: FloatUnits) -> Option<Self> {
        if space.positions() * space.len() > MOST_CELLS {
            return None;
        }
        let position_slots: Vec<usize> = (0..space.len()).filter(|&slot| !space.leftovers.contains(slot)).collect();
        Some(Self {
            block_start: space.leftovers.start,
            copies: space.multiplicities(),
            costs: ReducedCosts::new(space, &position_slots, floats),
            scales: vec![1.0; position_slots.len()],
            position_slots,
            odds: Vec::new(),
            stock: Stock::default(),
        })
    }

    /// Prepares the odds for draws that are tilted by `theta`.
    pub fn set(&mut self, theta: f64, cutoff: &mut Cutoff) -> Result<()> {
        let positions = self.position_slots.len();
        let elements: usize = self.copies.iter().map(|&copies| usize::from(copies)).sum();
        cutoff.spend(WORK_PER_ENTRY * self.costs.cells.len() + WORK_PER_RATIO * positions * elements)?;
        let entries = self.kernel_entries(theta, elements);
        let (position_rows, leftover_row) = entries.split_at(positions * self.copies.len());
        let kernel = Kernel { position_rows, leftover_row };

        for _ in 0..MOST_ROUNDS {
            cutoff.spend(position_rows.len() + WORK_PER_RATIO * elements)?;
            let was_balanced = self.balance(kernel);
            if was_balanced {
                break;
            }
        }
        self.tabulate_odds(kernel, elements);
        Ok(())
    }

    /// The entries exp(−θ × cost), in one row for each position and a last row for the leftovers.
    fn kernel_entries(&self, theta: f64, elements: usize) -> Vec<f64> {
        let mut entries: Vec<f64> =
            self.costs.cells.iter().map(|cost| (-theta * cost).exp().max(LEAST_ENTRY)).collect();
        // In practice, a forbidden cell is then drawn only when nothing else is left.
        for &cell in &self.costs.forbidden {
            entries[cell] = LEAST_ENTRY;
        }
        let positions = self.position_slots.len();
        if elements == positions {
            // Nothing can be left over, so the last row is all zeros.
            let levels = self.copies.len();
            entries.truncate(positions * levels);
            entries.resize((positions + 1) * levels, 0.0);
        }
        entries
    }

    /// Runs one round of Sinkhorn's iteration. Returns whether the rows were already balanced before it.
    fn balance(&mut self, kernel: Kernel) -> bool {
        let levels = self.copies.len();
        let mut masses = vec![0.0; levels];
        for (row, &scale) in kernel.position_rows.chunks(levels).zip(&self.scales) {
            add_scaled(&mut masses, row, scale);
        }

        // Each column gets the factor that uses up its level's copies. It takes the place of the column's mass.
        let mut factors = masses;
        for (level, factor) in factors.iter_mut().enumerate() {
            let mut ratios = Ratios::new(*factor, kernel.leftover_row[level]);
            for _ in 0..self.copies[level] {
                *factor = ratios.advance();
            }
        }

        let least_scale = LEAST_ENTRY.sqrt();
        let mut was_balanced = true;
        for (row, scale) in kernel.position_rows.chunks(levels).zip(&mut self.scales) {
            let row_sum: f64 = row.iter().zip(&factors).map(|(entry, factor)| entry * factor).sum();
            let expected_elements = *scale * row_sum;
            *scale = (*scale / expected_elements).clamp(least_scale, least_scale.recip());
            was_balanced &= (expected_elements - 1.0).abs() < BALANCE_TOLERANCE;
        }
        was_balanced
    }

    /// Fills the table of odds. It starts at the last position, because each row needs the masses of the rows after it.
    fn tabulate_odds(&mut self, kernel: Kernel, elements: usize) {
        let levels = self.copies.len();
        let positions = self.position_slots.len();
        self.odds.resize(positions * elements, 0.0);
        let mut later_masses = vec![0.0; levels];
        for position in (0..positions).rev() {
            let row = &kernel.position_rows[position * levels..][..levels];
            let mut cell = position * elements;
            for (level, &copies) in self.copies.iter().enumerate() {
                let mut ratios = Ratios::new(later_masses[level], kernel.leftover_row[level]);
                for _ in 0..copies {
                    self.odds[cell] = row[level] * ratios.advance();
                    cell += 1;
                }
            }
            add_scaled(&mut later_masses, row, self.scales[position]);
        }
    }

    /// The work of one draw. On average, a position has about half of the levels to choose from.
    pub fn work_per_draw(&self) -> usize {
        self.position_slots.len() * (WORK_PER_POSITION + self.copies.len() / 2)
    }

    /// Draws a permutation, and writes the level of each slot to `sequence`. The leftovers come in no particular order.
    pub fn draw(&mut self, sequence: &mut [Level], random: &mut fastrand::Rng) -> TiltedDraw {
        let levels = self.copies.len();
        let elements = sequence.len();
        debug_assert!(self.odds.len() == self.position_slots.len() * elements, "θ has been set");
        self.stock.refill(&self.copies);

        let mut gap = 0.0;
        // The importance so far is exp(ln_importance) × product. This saves taking a logarithm at every position.
        let mut ln_importance = 0.0;
        let mut product = 1.0;
        let rows = self.odds.chunks(elements).zip(self.costs.cells.chunks(levels));
        for (&slot, (odds, costs)) in self.position_slots.iter().zip(rows) {
            let choice = self.stock.take_random(odds, random);
            sequence[slot] = choice.level;
            gap += costs[usize::from(choice.level)];
            product *= choice.inverse_probability;
            if product > LARGEST_PRODUCT {
                ln_importance += product.ln();
                product = 1.0;
            }
        }

        let leftover_costs = &self.costs.cells[self.position_slots.len() * levels..];
        let mut slot = self.block_start;
        for unused in &self.stock.remaining {
            for _ in 0..unused.copies {
                sequence[slot] = unused.level;
                gap += leftover_costs[usize::from(unused.level)];
                slot += 1;
            }
        }
        TiltedDraw { gap, ln_importance: ln_importance + product.ln() }
    }
}

/// The matrix exp(−θ × cost) before scaling. Each row has one entry for each level.
#[derive(Clone, Copy)]
struct Kernel<'a> {
    /// The rows of the positions, one after another.
    position_rows: &'a [f64],
    /// The row that all the leftovers share.
    leftover_row: &'a [f64],
}

/// Adds `scale` times a row of the kernel to the masses of the levels.
#[inline(always)]
fn add_scaled(masses: &mut [f64], row: &[f64], scale: f64) {
    for (mass, entry) in masses.iter_mut().zip(row) {
        *mass += scale * entry;
    }
}

/// Computes Z(k − 1) / Z(k) of one level for k = 1, 2, …, without Z itself, which could overflow.
///
/// It uses the recurrence Z(k) = δ Z(k − 1) + μᵏ/k!.
struct Ratios {
    /// μ in the recurrence.
    mass: f64,
    /// δ in the recurrence.
    leftover_entry: f64,
    /// The last k.
    copies: u32,
    /// The fraction of Z(k) that comes from its term μᵏ/k!, in which no copy is left over.
    all_placed: f64,
}

impl Ratios {
    #[inline(always)]
    fn new(mass: f64, leftover_entry: f64) -> Self {
        Self { mass, leftover_entry, copies: 0, all_placed: 1.0 }
    }

    /// Moves on to the next k, and returns its ratio.
    #[inline(always)]
    fn advance(&mut self) -> f64 {
        self.copies += 1;
        // This is μᵏ/k! divided by Z(k − 1).
        let new_term = self.mass * self.all_placed / f64::from(self.copies);
        let ratio = 1.0 / (self.leftover_entry + new_term).max(LEAST_ENTRY);
        self.all_placed = if self.leftover_entry > 0.0 { new_term * ratio } else { 1.0 };
        ratio
    }
}

/// The elements that a draw has not placed yet.
#[derive(Default)]
struct Stock {
    /// The levels that still have copies, in no particular order.
    remaining: Vec<Remaining>,
    /// For each of those levels, the column of the table of odds that belongs to its number of copies.
    columns: Vec<u32>,
    /// For each of those levels, the sum of the odds up to and including its own. Any further entries are stale.
    running_totals: Vec<f64>,
}

/// A level, and how many of its copies have not been placed.
struct Remaining {
    level: Level,
    copies: u16,
}

/// The level that was drawn for one position.
struct Choice {
    level: Level,
    /// 1 divided by the probability of drawing that level.
    inverse_probability: f64,
}

impl Stock {
    /// Starts again with all the `copies` of each level.
    #[inline(always)]
    fn refill(&mut self, copies: &[u16]) {
        self.remaining.clear();
        self.columns.clear();
        let mut end_column = 0;
        for (level, &copies) in copies.iter().enumerate() {
            end_column += u32::from(copies);
            self.remaining.push(Remaining { level: level as Level, copies });
            self.columns.push(end_column - 1);
        }
        self.running_totals.resize(copies.len(), 0.0);
    }

    /// Draws a level by one position's row of `odds`, and removes one copy of it.
    #[inline(always)]
    fn take_random(&mut self, odds: &[f64], random: &mut fastrand::Rng) -> Choice {
        let mut total = 0.0;
        for (running_total, &column) in self.running_totals.iter_mut().zip(&self.columns) {
            total += odds[column as usize];
            *running_total = total;
        }
        let drawn = random.f64() * total;
        // The last total is left out of the search, so that rounding cannot lead past the last level.
        let last = self.columns.len() - 1;
        let index = self.running_totals[..last].partition_point(|&running_total| running_total <= drawn);
        let inverse_probability = total / odds[self.columns[index] as usize];

        let chosen = &mut self.remaining[index];
        let level = chosen.level;
        if chosen.copies == 1 {
            self.remaining.swap_remove(index);
            self.columns.swap_remove(index);
        } else {
            chosen.copies -= 1;
            self.columns[index] -= 1;
        }
        Choice { level, inverse_probability }
    }
}
