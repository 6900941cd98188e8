//! The assignment bound: the least value of any sequence within the domains, with the other constraints in the costs.
//!
//! A *column* is one copy of a level. With multipliers λ and tilted weights t as in the relaxation, any prices v give
//!
//! ```text
//! w·x  ≥  Σⱼ vⱼ + Σᵢ min over the columns j in slot i's domain of (tᵢhⱼ − vⱼ) − λ·b
//! ```
//!
//! With a matrix, its cell is added to each tᵢhⱼ. A hole costs infinitely much.
//!
//! Shortest augmenting paths find the best v (Jonker and Volgenant, 1987), starting from the parent's. Nothing there needs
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

const NONE: u16 = u16::MAX;
/// A cost within this share of another is taken to equal it.
const TOLERANCE: f64 = 1e-12;
/// No multiplier grows past this, which keeps every figure finite.
const LARGEST_MULTIPLIER: f64 = 1e100;

/// The prices, the multipliers and the matching, which a node inherits.
#[derive(Default)]
pub(super) struct Dual {
    prices: Vec<f64>,
    multipliers: Vec<f64>,
    tilted: Vec<f64>,
    column_of: Vec<u16>,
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
    /// The height and the level of each column, and the first column of each level.
    heights: Vec<f64>,
    levels: Vec<Level>,
    starts: Vec<usize>,
    /// The cells of the matrix, which has a row for each of so many `positions` and one for the leftovers. Or else nothing.
    cells: Vec<f64>,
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
    distances: Vec<f64>,
    /// The slot from which each column was reached, and the columns that were, the settled ones first.
    sources: Vec<u16>,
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

    /// The `best` sequence without constraints, with prices that are halfway between those at which neighbours would swap.
    pub fn first(&self, best: &[Level]) -> Dual {
        let (n, weights, heights) = (self.weights.len(), &self.weights, &self.heights);
        let mut prices = vec![0.0; n];
        (1..n).for_each(|at| {
            prices[at] = prices[at - 1] + weights[at].midpoint(weights[at - 1]) * (heights[at] - heights[at - 1])
        });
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

    #[inline(always)]
    fn minimum(&self, dual: &Dual, slot: usize, range: (Level, Level)) -> f64 {
        let (columns, weight, mut least) = (self.columns(range), dual.tilted[slot], f64::INFINITY);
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
                (dual.column_of[slot], dual.slot_at[usize::from(column)]) = (NONE, NONE);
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
    /// longer than `limit`. Says `false` if there is no path, which shows a Hall set.
    fn augment(
        &mut self,
        dual: &mut Dual,
        domains: &Domains,
        slot: usize,
        limit: f64,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        for column in self.reached.drain(..) {
            (self.distances[usize::from(column)], self.sources[usize::from(column)]) = (f64::INFINITY, NONE);
        }
        let (mut from, mut offset, mut settled) = (slot, -self.minimum(dual, slot, domains.ranges[slot]), 0);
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
            let (mut nearest, mut length) = (usize::MAX, f64::INFINITY);
            for (index, &column) in self.reached.iter().enumerate().skip(settled) {
                let distance = self.distances[usize::from(column)];
                if distance < length || (distance == length && dual.slot_at[usize::from(column)] == NONE) {
                    (nearest, length) = (index, distance);
                }
            }
            let Some(column) = self.reached.get(nearest).map(|&column| usize::from(column)) else { return Ok(false) };
            if dual.slot_at[column] == NONE || length > limit {
                break (column, length);
            }
            self.reached.swap(settled, nearest);
            passed.push(std::mem::replace(&mut self.distances[column], f64::NEG_INFINITY));
            (from, settled) = (dual.slot_at[column].into(), settled + 1);
            offset = length - self.cost(dual, from, column);
        };
        self.reached
            .iter()
            .zip(passed)
            .for_each(|(&column, distance)| dual.prices[usize::from(column)] += distance - length);
        let mut column = if dual.slot_at[end] == NONE { end as u16 } else { NONE };
        while column != NONE {
            let source = self.sources[usize::from(column)];
            dual.slot_at[usize::from(column)] = source;
            column = std::mem::replace(&mut dual.column_of[usize::from(source)], column);
        }
        Ok(true)
    }

    fn certify(&mut self, dual: &mut Dual, domains: &Domains, cutoff: &mut Cutoff) -> Result<()> {
        let (mut bound, mut size, mut work) = (-self.least, self.least + self.weights.len() as f64, 0);
        for (slot, &range) in domains.ranges.iter().enumerate() {
            self.minima[slot] = self.minimum(dual, slot, range);
            bound += self.minima[slot] + dual.prices[slot];
            size += self.minima[slot].abs() + 2.0 * dual.prices[slot].abs();
            work += 4 + self.columns(range).len();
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
        let (Range { start: mut low, end: mut high }, most) = (self.columns(range), self.minima[slot] + slack);
        let mut is_dear = |column: usize| {
            let excess = self.cost(dual, slot, column) - most;
            if excess > 0.0 && excess < *overshoot {
                *overshoot = excess;
            }
            excess > 0.0
        };
        while low + 1 < high && is_dear(low) {
            low += 1;
        }
        while low + 1 < high && is_dear(high - 1) {
            high -= 1;
        }
        (self.levels[low], self.levels[high - 1])
    }

    /// Marks each of those levels, where there may be dearer ones between them.
    pub fn mark_affordable(&self, dual: &Dual, slot: usize, range: (Level, Level), slack: f64, levels: &mut [bool]) {
        let most = self.minimum(dual, slot, range) + slack;
        for column in self.columns(range) {
            levels[usize::from(self.levels[column])] |= self.cost(dual, slot, column) <= most;
        }
    }

    /// Takes Polyak's subgradient step, which would raise the bound to `target` if it were linear. Says `false` if the
    /// multipliers are at their best already.
    pub fn step(&mut self, dual: &mut Dual, domains: &Domains, target: f64, cutoff: &mut Cutoff) -> Result<bool> {
        self.subgradient.clear();
        for (constraint, &multiplier) in self.priced.iter().zip(&dual.multipliers) {
            let term = |&(slot, term): &(u16, f64)| term * self.heights[usize::from(dual.column_of[usize::from(slot)])];
            let excess = constraint.terms.iter().map(term).sum::<f64>() - constraint.rhs;
            let free =
                (constraint.equality || multiplier > 0.0 || excess > 0.0) && excess.abs() > TOLERANCE * constraint.size;
            self.subgradient.push(if free { excess } else { 0.0 });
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
            constraint.terms.iter().for_each(|&(slot, term)| dual.tilted[usize::from(slot)] += *multiplier * term);
            work += 2 * constraint.terms.len();
        }
        for (slot, &range) in domains.ranges.iter().enumerate() {
            let column = usize::from(dual.column_of[slot]);
            if self.cost(dual, slot, column) > self.minimum(dual, slot, range) + TOLERANCE {
                (dual.column_of[slot], dual.slot_at[column]) = (NONE, NONE);
            }
            work += 4 + self.columns(range).len();
        }
        dual.bound = f64::NEG_INFINITY;
        cutoff.spend(work).map(|()| true)
    }
}
