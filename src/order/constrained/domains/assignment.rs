//! The assignment bound: the least value of any sequence within the domains, with the other constraints in the costs.
//!
//! Each *slot* (a position) has a weight w, and a *domain*, which is the range of *levels* (elements) that it may take.
//! A *column* is one copy of a level, and has its height h. The constraints Ax ≤ b get multipliers λ, and the *tilted
//! weights* are t = w + Aᵀλ. Then any *prices* v of the columns give
//!
//! ```text
//! w·x  ≥  Σⱼ vⱼ + Σᵢ min over the columns j in slot i's domain of (tᵢhⱼ − vⱼ) − λ·b
//! ```
//!
//! With a matrix of costs, its cell is added to each tᵢhⱼ. A *hole*, a level that a slot may not take, has an infinite
//! cost.
//!
//! Take w = (4, 3, 0) and h = (0, 1, 3), where slot 0 may not have the height 0. The prices v = (0, 3, 3) add up to 6,
//! and the slots' minima are 1, 0 and −3. So the bound is 4, which the heights (1, 0, 3) attain.
//!
//! Shortest augmenting paths find the best v (Jonker and Volgenant, 1987), starting from the parent's. A path
//! takes up to n² steps, and only the slots that have lost their columns need one. Nothing there needs
//! to be accurate, since the bound is derived afresh from the prices, with a margin for rounding.

use super::propagation::Domains;
use crate::{
    Result,
    number::Int,
    order::{
        constrained::{holes::Holes, inequality::Inequality, system::System},
        cutoff::Cutoff,
        model::{floats::FloatTerms, space::Level},
    },
};
use std::{ops::Range, sync::Arc};

/// Stands for no slot or no column.
const NONE: u16 = u16::MAX;
/// A cost within this fraction of another is taken to equal it.
const TOLERANCE: f64 = 1e-12;
/// No multiplier grows past this, which keeps every figure finite.
const LARGEST_MULTIPLIER: f64 = 1e100;
/// The work of finding a slot's cheapest column, besides one unit for each column.
const SLOT_WORK: usize = 4;
/// The work of a subgradient step for each term, which it reads twice.
const TERM_WORK: usize = 2;

/// The prices, the multipliers and the matching, which a node inherits.
#[derive(Default)]
pub(super) struct Dual {
    /// The price of each column.
    prices: Vec<f64>,
    /// The multiplier of each priced constraint.
    multipliers: Vec<f64>,
    /// The tilted weight of each slot.
    tilted: Vec<f64>,
    /// The column that each slot is matched with, or `NONE`.
    column_of: Vec<u16>,
    /// The slot that each column is matched with, or `NONE`.
    slot_at: Vec<u16>,
    /// No sequence within the domains has a smaller gap, in the floating-point units.
    pub bound: f64,
}

impl Dual {
    pub fn copy(&mut self, other: &Self) {
        self.prices.clone_from(&other.prices);
        self.multipliers.clone_from(&other.multipliers);
        self.tilted.clone_from(&other.tilted);
        self.column_of.clone_from(&other.column_of);
        self.slot_at.clone_from(&other.slot_at);
        self.bound = other.bound;
    }
}

/// A constraint on several slots, scaled so that its largest entry is about 1.
struct Priced {
    terms: Vec<(u16, f64)>,
    rhs: f64,
    equality: bool,
    /// The sum of the sizes of its terms and its right-hand side, at most.
    size: f64,
}

/// The problem in floating point, and the working state of one solve.
pub(super) struct Assignment {
    weights: Vec<f64>,
    /// The height of each column.
    heights: Vec<f64>,
    /// The level of each column.
    levels: Vec<Level>,
    /// The first column of each level, and then the number of columns.
    starts: Vec<usize>,
    /// The cells of the matrix of costs, if there is one. It has a row for each position and one for the leftovers.
    cells: Vec<f64>,
    /// The number of slots that are not leftovers.
    positions: usize,
    holes: Arc<Holes>,
    /// Whether there is no matrix and no hole, so that every cost is just a product.
    is_plain: bool,
    priced: Vec<Priced>,
    /// The value from which gaps are measured.
    least: f64,
    /// For each slot, the least cost less price in its domain, as of the last bound.
    minima: Vec<f64>,
    /// For each constraint, by how much the last matching passes it, where a multiplier can follow that.
    subgradient: Vec<f64>,
    /// The length of the shortest path so far to each column.
    distances: Vec<f64>,
    /// The slot from which each column was reached.
    sources: Vec<u16>,
    /// The columns that have been reached, with the settled ones first.
    reached: Vec<u16>,
}

impl Assignment {
    /// Prices those of the `constraints` that name several slots. The domains take care of the others.
    pub fn new<T: Int>(system: &System<T>, constraints: &[Inequality<T>]) -> Self {
        let space = &system.space;
        let floats = system.floats();
        let priced = |constraint: &Inequality<T>| {
            let FloatTerms { terms, sum_bits } = floats.terms(&constraint.terms);
            let rhs = constraint.rhs.scaled(sum_bits);
            Priced { size: terms.len() as f64 + rhs.abs(), terms, rhs, equality: constraint.equality }
        };
        let starts =
            (0..=space.heights.len()).map(|level| space.first.partition_point(|&other| usize::from(other) < level));
        let cells = space.table().into_iter().flat_map(|table| &table.cells);
        Self {
            weights: floats.weights(space),
            heights: space.first.iter().map(|&level| floats.height(space.height(level))).collect(),
            levels: space.first.clone(),
            starts: starts.collect(),
            cells: cells.map(|cell| floats.gap(cell)).collect(),
            positions: space.positions(),
            holes: system.holes.clone(),
            is_plain: space.matrix.is_none() && system.holes.is_empty(),
            priced: constraints.iter().filter(|constraint| constraint.terms.len() > 1).map(priced).collect(),
            least: floats.gap(&space.least_value()),
            minima: vec![0.0; space.len()],
            subgradient: Vec::new(),
            distances: vec![f64::INFINITY; space.len()],
            sources: vec![NONE; space.len()],
            reached: Vec::new(),
        }
    }

    /// The `best` sequence without constraints, with prices that are halfway between those at which neighbours would
    /// swap.
    pub fn first(&self, best: &[Level]) -> Dual {
        let weights = &self.weights;
        let heights = &self.heights;
        let n = weights.len();
        let mut prices = vec![0.0; n];
        for at in 1..n {
            prices[at] = prices[at - 1] + weights[at].midpoint(weights[at - 1]) * (heights[at] - heights[at - 1]);
        }
        let mut next_column = self.starts.clone();
        let mut column_of = vec![NONE; n];
        let mut slot_at = vec![NONE; n];
        for (slot, &level) in best.iter().enumerate().filter(|&(slot, &level)| !self.holes.is_closed(slot, level)) {
            let column = &mut next_column[usize::from(level)];
            column_of[slot] = *column as u16;
            slot_at[*column] = slot as u16;
            *column += 1;
        }
        let multipliers = vec![0.0; self.priced.len()];
        Dual { prices, multipliers, tilted: weights.clone(), column_of, slot_at, bound: f64::NEG_INFINITY }
    }

    /// What a slot pays for a column, less the column's price.
    #[inline(always)]
    fn cost(&self, dual: &Dual, slot: usize, column: usize) -> f64 {
        let product = dual.tilted[slot] * self.heights[column] - dual.prices[column];
        if self.is_plain {
            return product;
        }
        let level = self.levels[column];
        if self.holes.is_closed(slot, level) {
            return f64::INFINITY;
        }
        let row = slot.min(self.positions) * (self.starts.len() - 1);
        product + self.cells.get(row + usize::from(level)).unwrap_or(&0.0)
    }

    #[inline(always)]
    fn columns(&self, (low, high): (Level, Level)) -> Range<usize> {
        self.starts[usize::from(low)]..self.starts[usize::from(high) + 1]
    }

    /// The level that a slot is matched with.
    #[inline(always)]
    pub fn level(&self, dual: &Dual, slot: usize) -> Level {
        self.levels[usize::from(dual.column_of[slot])]
    }

    /// Makes `sequence` the level of each slot in the matching.
    pub fn read(&self, dual: &Dual, sequence: &mut Vec<Level>) {
        sequence.clear();
        sequence.extend(dual.column_of.iter().map(|&column| self.levels[usize::from(column)]));
    }

    /// Whether every slot is matched within its domain.
    pub fn fits(&self, dual: &Dual, domains: &Domains) -> bool {
        dual.column_of.iter().zip(&domains.ranges).all(|(&column, &range)| self.columns(range).contains(&column.into()))
    }

    /// The least cost that a slot has for any column in a range of levels.
    #[inline(always)]
    fn minimum(&self, dual: &Dual, slot: usize, range: (Level, Level)) -> f64 {
        let columns = self.columns(range);
        let weight = dual.tilted[slot];
        let mut least = f64::INFINITY;
        if !self.is_plain {
            for cost in columns.map(|column| self.cost(dual, slot, column)) {
                least = if cost < least { cost } else { least };
            }
            return least;
        }
        // The compiler vectorises this loop.
        for (height, price) in self.heights[columns.clone()].iter().zip(&dual.prices[columns]) {
            let cost = weight * height - price;
            least = if cost < least { cost } else { least };
        }
        least
    }

    /// Matches every slot within its domain and sets the bound, which is infinite if that cannot be done. It may stop
    /// once the bound has passed `enough`.
    pub fn solve(&mut self, dual: &mut Dual, domains: &Domains, enough: f64, cutoff: &mut Cutoff) -> Result<()> {
        for (slot, &range) in domains.ranges.iter().enumerate() {
            let column = dual.column_of[slot];
            if column != NONE && !self.columns(range).contains(&column.into()) {
                dual.column_of[slot] = NONE;
                dual.slot_at[usize::from(column)] = NONE;
            }
        }
        for slot in 0..domains.ranges.len() {
            // The limit on a path is only a guess, so the path is sought again without it if the bound falls short.
            let mut limit = enough - dual.bound;
            while dual.column_of[slot] == NONE {
                if !self.augment(dual, domains, slot, limit, cutoff)? {
                    dual.bound = f64::INFINITY;
                    return Ok(());
                }
                if dual.column_of[slot] == NONE {
                    self.certify(dual, domains, cutoff)?;
                    if dual.bound > enough {
                        return Ok(());
                    }
                    limit = f64::INFINITY;
                }
            }
        }
        self.certify(dual, domains, cutoff)
    }

    /// Dijkstra's search from `slot` to a free column, which moves the prices. It matches the slot unless the path is
    /// longer than `limit`. Returns `false` if there is no path, which shows that some slots have too few columns
    /// between them.
    fn augment(
        &mut self,
        dual: &mut Dual,
        domains: &Domains,
        slot: usize,
        limit: f64,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        for column in self.reached.drain(..) {
            self.distances[usize::from(column)] = f64::INFINITY;
            self.sources[usize::from(column)] = NONE;
        }
        // The slot whose columns are scanned next, and what is added to its costs to make them distances.
        let mut from = slot;
        let mut offset = -self.minimum(dual, slot, domains.ranges[slot]);
        let mut settled = 0;
        // The distance of a settled column is kept aside, and replaced by one that nothing can better.
        let mut passed = Vec::new();
        let (end, length) = loop {
            let columns = self.columns(domains.ranges[from]);
            cutoff.spend(columns.len() + self.reached.len() - settled)?;
            for column in columns {
                let distance = offset + self.cost(dual, from, column);
                if distance < self.distances[column] {
                    self.distances[column] = distance;
                    if std::mem::replace(&mut self.sources[column], from as u16) == NONE {
                        self.reached.push(column as u16);
                    }
                }
            }
            // Among the nearest columns, a free one is best, since it ends the search.
            let mut nearest = usize::MAX;
            let mut length = f64::INFINITY;
            for (index, &column) in self.reached.iter().enumerate().skip(settled) {
                let distance = self.distances[usize::from(column)];
                if distance < length || (distance == length && dual.slot_at[usize::from(column)] == NONE) {
                    nearest = index;
                    length = distance;
                }
            }
            let Some(column) = self.reached.get(nearest).map(|&column| usize::from(column)) else { return Ok(false) };
            if dual.slot_at[column] == NONE || length > limit {
                break (column, length);
            }
            self.reached.swap(settled, nearest);
            passed.push(std::mem::replace(&mut self.distances[column], f64::NEG_INFINITY));
            settled += 1;
            from = dual.slot_at[column].into();
            offset = length - self.cost(dual, from, column);
        };
        for (&column, distance) in self.reached.iter().zip(passed) {
            dual.prices[usize::from(column)] += distance - length;
        }
        // If the path ends at a free column, each slot on it moves on to the column that it reached.
        let mut column = if dual.slot_at[end] == NONE { end as u16 } else { NONE };
        while column != NONE {
            let source = self.sources[usize::from(column)];
            dual.slot_at[usize::from(column)] = source;
            column = std::mem::replace(&mut dual.column_of[usize::from(source)], column);
        }
        Ok(true)
    }

    /// Sets the bound from the prices and the multipliers, with a margin for rounding.
    fn certify(&mut self, dual: &mut Dual, domains: &Domains, cutoff: &mut Cutoff) -> Result<()> {
        let mut bound = -self.least;
        // The size of the terms of the bound, which its rounding error is relative to.
        let mut size = self.least + self.weights.len() as f64;
        let mut work = 0;
        for (slot, &range) in domains.ranges.iter().enumerate() {
            self.minima[slot] = self.minimum(dual, slot, range);
            bound += self.minima[slot] + dual.prices[slot];
            size += self.minima[slot].abs() + 2.0 * dual.prices[slot].abs();
            work += SLOT_WORK + self.columns(range).len();
        }
        for (constraint, multiplier) in self.priced.iter().zip(&dual.multipliers) {
            bound -= multiplier * constraint.rhs;
            size += multiplier.abs() * constraint.size;
        }
        dual.bound = bound - 4.0 * f64::EPSILON * (self.weights.len() + self.priced.len() + 8) as f64 * size;
        cutoff.spend(work)
    }

    /// The levels that a slot can take for at most `slack` above the last bound, by their reduced costs. It lowers
    /// `overshoot` to the least by which another passes that.
    #[inline(always)]
    pub fn affordable(
        &self,
        dual: &Dual,
        slot: usize,
        range: (Level, Level),
        slack: f64,
        overshoot: &mut f64,
    ) -> (Level, Level) {
        let Range { start: mut low, end: mut high } = self.columns(range);
        let most = self.minima[slot] + slack;
        let mut is_too_costly = |column: usize| {
            let excess = self.cost(dual, slot, column) - most;
            if excess > 0.0 && excess < *overshoot {
                *overshoot = excess;
            }
            excess > 0.0
        };
        while low + 1 < high && is_too_costly(low) {
            low += 1;
        }
        while low + 1 < high && is_too_costly(high - 1) {
            high -= 1;
        }
        (self.levels[low], self.levels[high - 1])
    }

    /// Marks each level that a slot can take for at most `slack` above the bound. They need not form a range.
    pub fn mark_affordable(&self, dual: &Dual, slot: usize, range: (Level, Level), slack: f64, levels: &mut [bool]) {
        let most = self.minimum(dual, slot, range) + slack;
        for column in self.columns(range) {
            levels[usize::from(self.levels[column])] |= self.cost(dual, slot, column) <= most;
        }
    }

    /// Takes Polyak's subgradient step, which would raise the bound to `target` if it were linear. Returns `false` if
    /// the multipliers are at their best already.
    pub fn step(&mut self, dual: &mut Dual, domains: &Domains, target: f64, cutoff: &mut Cutoff) -> Result<bool> {
        self.subgradient.clear();
        for (constraint, &multiplier) in self.priced.iter().zip(&dual.multipliers) {
            let term = |&(slot, term): &(u16, f64)| term * self.heights[usize::from(dual.column_of[usize::from(slot)])];
            let excess = constraint.terms.iter().map(term).sum::<f64>() - constraint.rhs;
            // The multiplier of an inequality cannot fall below zero.
            let can_move =
                (constraint.equality || multiplier > 0.0 || excess > 0.0) && excess.abs() > TOLERANCE * constraint.size;
            self.subgradient.push(if can_move { excess } else { 0.0 });
        }
        let step = (target - dual.bound) / self.subgradient.iter().map(|excess| excess * excess).sum::<f64>();
        if !step.is_finite() {
            return Ok(false);
        }
        dual.tilted.clone_from(&self.weights);
        let mut work = 0;
        for ((constraint, multiplier), excess) in self.priced.iter().zip(&mut dual.multipliers).zip(&self.subgradient) {
            let least = if constraint.equality { -LARGEST_MULTIPLIER } else { 0.0 };
            *multiplier = (*multiplier + step * excess).clamp(least, LARGEST_MULTIPLIER);
            for &(slot, term) in &constraint.terms {
                dual.tilted[usize::from(slot)] += *multiplier * term;
            }
            work += TERM_WORK * constraint.terms.len();
        }
        // A slot whose column is no longer its cheapest must be matched again.
        for (slot, &range) in domains.ranges.iter().enumerate() {
            let column = usize::from(dual.column_of[slot]);
            if self.cost(dual, slot, column) > self.minimum(dual, slot, range) + TOLERANCE {
                dual.column_of[slot] = NONE;
                dual.slot_at[column] = NONE;
            }
            work += SLOT_WORK + self.columns(range).len();
        }
        dual.bound = f64::NEG_INFINITY;
        cutoff.spend(work)?;
        Ok(true)
    }
}
