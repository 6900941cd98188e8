//! Maximises the bound g(λ) by a dual simplex method that only ever swaps neighbours in the order of tilted weights.
//!
//! Here g(λ) is the least value of t·x − λ·b over all arrangements x of the heights h (the elements). The constraints
//! are Ax ≤ b, and the *tilted weights* are t = w + Aᵀλ, where w are the coefficients. The [parent module](super) has
//! an example.
//!
//! A *place* p counts along the order of t, so t₀ ≥ t₁ ≥ … and h₀ ≤ h₁ ≤ …. While the order holds, g is linear:
//!
//! ```text
//! g(λ) = Σₚ tₚhₚ − λ·b          ∂g/∂λᵢ = eᵢ = Σₚ Aᵢₚhₚ − bᵢ, the *excess* of constraint i
//! ```
//!
//! So g is concave and piecewise linear, with a crease wherever two neighbours *tie*, tₚ = tₚ₊₁. At a [`Basis`], as
//! many pairs are tied as constraints are *active*. Each tie has a direction dλ that opens it at rate 1 and keeps the
//! others shut. One iteration is:
//!
//! 1. `settle`: the *flow* of each tie is f = −dλ·e. The relaxed solution has the height hₚ + f at place p, and
//!    hₚ₊₁ − f at place p + 1.
//! 2. `leaving`: take a tie with f < 0, as g rises along its direction. If there is none, `activate` the constraint
//!    that the relaxed solution breaks most. If it breaks none, λ is optimal.
//! 3. `climb`: the ratio test. Go to the least step (tₚ − tₚ₊₁) / (dtₚ₊₁ − dtₚ), or λᵢ / −dλᵢ. Passing a tie lowers the
//!    slope by (dtₚ₊₁ − dtₚ)(hₚ₊₁ − hₚ), so ties are passed while it stays positive, as in the long-step rule.
//! 4. `pivot`: eliminate the new tie, or the multiplier that has reached zero, from the other directions.
//!
//! An iteration costs about one pass over the table of the basis, and one over a row for each tie that it passes.
//!
//! If nothing blocks a step, g is unbounded and the node is infeasible. None of this needs to be accurate:
//! [`Simplex::certify`] derives a safe bound afresh from whatever λ it is given.

use super::{
    basis::{Basis, NONE},
    matrix::Matrix,
};
use crate::{Result, order::cutoff::Cutoff};

/// A violation, flow or slope below this fraction of its scale is taken for rounding error.
const TOLERANCE: f64 = 1e-9;
/// An entry below this fraction of the largest in its direction is too small to pivot on.
const PIVOT_TOLERANCE: f64 = 1e-10;
/// The most iterations for each column of the table. It only guards against cycling, as any λ gives a bound.
const ITERATIONS: usize = 20;
/// After passing this many ties one by one, a step passes the rest by sorting, which costs about as much.
const SWAPS_PER_SORT: usize = 16;
/// The most sorts in the search for the length of one such step.
const SORTS: usize = 64;
/// A larger multiplier could overflow the bound, so it is left out.
const LARGEST_MULTIPLIER: f64 = 1e250;
/// Taken off every bound, to cover underflow.
const UNDERFLOW_MARGIN: f64 = 1e-290;
/// What a leap multiplies its step by until the step first goes too far.
const LEAP_GROWTH: f64 = 4.0;
/// What it multiplies its step by from then on.
const LEAP_DECAY: f64 = 0.5;
/// The work of setting up for one slot, besides one unit for each constraint.
const SLOT_WORK: usize = 4;
/// The work of one sort in a leap, for each column of the table.
const SORT_WORK_PER_COLUMN: usize = 20;
/// The low bits of a sort key, which hold a place.
const PLACE_MASK: u64 = u16::MAX as u64;

/// The working state for one basis at a time.
#[derive(Default)]
pub(crate) struct Simplex {
    /// What the free slots may add to each constraint. The caller sets it.
    pub residuals: Vec<f64>,
    /// The height of each free level.
    pub heights: Vec<f64>,
    /// By how much the vertex, which pairs slots and levels in order, passes each residual.
    excess: Vec<f64>,
    /// The size of each constraint's terms, which its rounding errors are relative to.
    sizes: Vec<f64>,
    /// For each direction, the height that the relaxed solution moves across its tie. The bound falls at this rate.
    flows: Vec<f64>,
    /// For each place, the direction of its tie with the next.
    ties: Vec<usize>,
    /// A buffer that holds nothing between uses.
    scratch: Vec<f64>,
}

/// What stops a step along a direction.
#[derive(Clone, Copy)]
enum Block {
    /// This place ties with the next.
    Tie(usize),
    /// The multiplier of this constraint reaches zero.
    Multiplier(usize),
}

/// The result of [`Simplex::certify`].
pub(crate) struct Certificate {
    /// The free slots of a feasible solution add at least this much.
    pub bound: f64,
    /// The size of the terms of the bound, which its errors are relative to.
    pub size: f64,
}

/// A direction in which the bound rises.
struct Ascent {
    direction: usize,
    /// How fast the bound rises at first.
    slope: f64,
}

impl Simplex {
    /// Raises the bound until it is greatest or passes `enough`. If it can rise without end, takes it past `far`.
    pub fn solve(
        &mut self,
        matrix: &Matrix,
        basis: &mut Basis,
        enough: f64,
        far: f64,
        cutoff: &mut Cutoff,
    ) -> Result<()> {
        self.heights.clear();
        self.heights.extend(basis.levels.iter().map(|&level| matrix.heights[usize::from(level)]));
        self.measure(matrix, basis);
        cutoff.spend(basis.slots.len() * (self.residuals.len() + SLOT_WORK))?;
        for _ in 0..ITERATIONS * (basis.width() + 2) {
            let bound = self.rate(&basis.table[..basis.width()]);
            if bound > enough {
                break;
            }
            self.settle(matrix, basis);
            let Some(Ascent { direction, slope }) = self.leaving(matrix, basis) else { break };
            if !self.climb(matrix, basis, direction, slope, far - bound, cutoff)? {
                break;
            }
            cutoff.spend(basis.table.len())?;
        }
        Ok(())
    }

    /// Derives a bound that holds despite rounding. Fills `tilted` with the tilted weights, which descend.
    pub fn certify(&self, matrix: &Matrix, basis: &Basis, tilted: &mut Vec<f64>) -> Certificate {
        tilted.clear();
        tilted.extend(basis.slots.iter().map(|&slot| matrix.weights[usize::from(slot)]));
        let top = self.heights.last().unwrap_or(&0.0);
        let mut bound = 0.0;
        let mut size = tilted.iter().sum::<f64>() * top;
        for &constraint in &basis.active {
            let multiplier =
                if matrix.equalities[constraint] { basis.table[constraint] } else { basis.table[constraint].max(0.0) };
            if multiplier.abs() < LARGEST_MULTIPLIER {
                bound -= multiplier * self.residuals[constraint];
                size += multiplier.abs() * self.sizes[constraint];
                for (weight, &slot) in tilted.iter_mut().zip(&basis.slots) {
                    *weight += multiplier * matrix.column(slot)[constraint];
                }
            }
        }
        // No height is negative, so lowering the weights that are out of order only lowers the bound.
        let mut least = f64::INFINITY;
        for (weight, height) in tilted.iter_mut().zip(&self.heights) {
            least = if *weight < least { *weight } else { least };
            *weight = least;
            bound += least * height;
        }
        let largest = tilted.first().map_or(0.0, |first| first.abs().max(least.abs()));
        // Each operation on the way to the bound can add a relative rounding error. The count and the factor are
        // generous.
        let operations = (tilted.len() + basis.active.len() + 8) as f64;
        let error = 4.0 * f64::EPSILON * operations * (size + largest * top * tilted.len() as f64);
        Certificate { bound: bound - error - UNDERFLOW_MARGIN, size }
    }

    /// Whether the vertex seems to satisfy every constraint.
    pub fn vertex_fits(&self, matrix: &Matrix) -> bool {
        (0..self.excess.len()).all(|constraint| self.violation(matrix, constraint, self.excess[constraint]) == 0.0)
    }

    /// The height of the relaxed solution at a place.
    #[inline(always)]
    pub fn relaxed(&self, place: usize) -> f64 {
        let flow = |place: usize| self.ties.get(place).and_then(|&tie| self.flows.get(tie)).unwrap_or(&0.0);
        self.heights[place] + flow(place) - flow(place.wrapping_sub(1))
    }

    /// The bound at a row of the table, or its rate of change along one, in the present order.
    #[inline(always)]
    fn rate(&self, row: &[f64]) -> f64 {
        let (multipliers, weights) = row.split_at(self.residuals.len());
        dot(weights, &self.heights) - dot(multipliers, &self.residuals)
    }

    /// By how much a constraint with this excess is broken, or 0 if that could be rounding error.
    #[inline(always)]
    fn violation(&self, matrix: &Matrix, constraint: usize, excess: f64) -> f64 {
        let violation = if matrix.equalities[constraint] { excess.abs() } else { excess };
        if violation > TOLERANCE * self.sizes[constraint] { violation } else { 0.0 }
    }

    /// Works out the excess and the size of each constraint, and the tie at each place.
    fn measure(&mut self, matrix: &Matrix, basis: &Basis) {
        self.excess.clear();
        self.excess.extend(self.residuals.iter().map(|residual| -residual));
        self.sizes.clear();
        self.sizes.extend(self.residuals.iter().map(|residual| residual.abs()));
        let top = self.heights.last().unwrap_or(&0.0);
        for (&slot, height) in basis.slots.iter().zip(&self.heights) {
            for ((excess, size), entry) in self.excess.iter_mut().zip(&mut self.sizes).zip(matrix.column(slot)) {
                *excess += entry * height;
                *size += entry.abs() * top;
            }
        }
        self.ties.clear();
        self.ties.resize(basis.slots.len(), NONE);
        for (direction, &place) in basis.places.iter().enumerate().filter(|(_, place)| **place != NONE) {
            self.ties[place] = direction;
        }
        self.flows.clear();
    }

    /// Swaps the slots at `place` and the next place.
    fn swap(&mut self, matrix: &Matrix, basis: &mut Basis, place: usize) {
        let constraints = self.residuals.len();
        let width = basis.width();
        let rise = self.heights[place + 1] - self.heights[place];
        let columns = matrix.column(basis.slots[place]).iter().zip(matrix.column(basis.slots[place + 1]));
        for (excess, (up, down)) in self.excess.iter_mut().zip(columns) {
            *excess += (up - down) * rise;
        }
        basis.slots.swap(place, place + 1);
        for row in basis.table.chunks_exact_mut(width) {
            row.swap(constraints + place, constraints + place + 1);
        }
    }

    /// Finds the flows, and sorts each run of tied slots by relaxed height. Then the solution lies in the polytope
    /// exactly when no flow is negative.
    fn settle(&mut self, matrix: &Matrix, basis: &mut Basis) {
        let width = basis.width();
        self.flows.clear();
        self.flows.extend(basis.table.chunks_exact(width).skip(1).map(|row| -dot(&self.excess, row)));
        let tolerance = TOLERANCE * self.heights.last().unwrap_or(&0.0);
        for _ in 0..basis.places.len() {
            let mut is_sorted = true;
            for direction in 0..basis.places.len() {
                let place = basis.places[direction];
                let inversion = if place == NONE { 0.0 } else { self.relaxed(place) - self.relaxed(place + 1) };
                if inversion > tolerance {
                    is_sorted = false;
                    self.swap(matrix, basis, place);
                    self.flows[direction] -= inversion;
                    let own = (direction + 1) * width;
                    for entry in &mut basis.table[own..own + width] {
                        *entry = -*entry;
                    }
                    for side in [place.wrapping_sub(1), place + 1] {
                        if let Some(&tie) = self.ties.get(side).filter(|&&tie| tie != NONE) {
                            add_row(&mut basis.table, width, direction + 1, tie + 1, 1.0);
                        }
                    }
                }
            }
            if is_sorted {
                break;
            }
        }
    }

    /// Picks a direction in which the bound rises, and frees it of its tie. Returns `None` if the bound is at its
    /// greatest.
    fn leaving(&mut self, matrix: &Matrix, basis: &mut Basis) -> Option<Ascent> {
        let width = basis.width();
        let tolerance = TOLERANCE * self.heights.last().unwrap_or(&0.0);
        let mut steepest = None;
        let mut slope = tolerance;
        for (direction, (&place, &flow)) in basis.places.iter().zip(&self.flows).enumerate() {
            // A direction without a tie can be followed either way.
            if place == NONE && flow.abs() > tolerance {
                for entry in &mut basis.table[(direction + 1) * width..][..width] {
                    *entry *= -flow.signum();
                }
                return Some(Ascent { direction, slope: flow.abs() });
            }
            if -flow > slope {
                steepest = Some(direction);
                slope = -flow;
            }
        }
        let Some(direction) = steepest else { return self.activate(matrix, basis) };
        self.ties[basis.places[direction]] = NONE;
        basis.places[direction] = NONE;
        Some(Ascent { direction, slope })
    }

    /// Makes the most violated constraint active, with a direction that raises its multiplier and keeps every tie shut.
    fn activate(&mut self, matrix: &Matrix, basis: &mut Basis) -> Option<Ascent> {
        let constraints = self.residuals.len();
        let width = basis.width();
        if basis.active.len() == constraints {
            return None;
        }
        // `scratch` becomes the excess of each inactive constraint at the relaxed solution.
        self.scratch.clone_from(&self.excess);
        for (&place, flow) in basis.places.iter().zip(&self.flows).filter(|(place, _)| **place != NONE) {
            let columns = matrix.column(basis.slots[place]).iter().zip(matrix.column(basis.slots[place + 1]));
            for (excess, (up, down)) in self.scratch.iter_mut().zip(columns) {
                *excess += (up - down) * flow;
            }
        }
        for &constraint in &basis.active {
            self.scratch[constraint] = 0.0;
        }
        let violations = (0..constraints)
            .map(|constraint| (constraint, self.violation(matrix, constraint, self.scratch[constraint])));
        let (constraint, slope) =
            violations.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, violation)| *violation > 0.0)?;

        let sign = self.scratch[constraint].signum();
        let entry = |place: usize| sign * matrix.column(basis.slots[place])[constraint];
        let direction = basis.places.len();
        basis.table.extend((0..constraints).map(|other| if other == constraint { sign } else { 0.0 }));
        basis.table.extend((0..basis.slots.len()).map(entry));
        for (tie, &place) in basis.places.iter().enumerate().filter(|(_, place)| **place != NONE) {
            add_row(&mut basis.table, width, direction + 1, tie + 1, entry(place + 1) - entry(place));
        }
        basis.places.push(NONE);
        basis.active.push(constraint);
        Some(Ascent { direction, slope })
    }

    /// Follows a direction and pivots where it is blocked. If nothing blocks it, raises g by 2 × `far` and returns
    /// `false`.
    fn climb(
        &mut self,
        matrix: &Matrix,
        basis: &mut Basis,
        direction: usize,
        mut slope: f64,
        far: f64,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        let constraints = self.residuals.len();
        let width = basis.width();
        let own = (direction + 1) * width;
        for swaps in 0.. {
            let Some((step, block)) = self.blocking(matrix, basis, direction) else {
                add_row(&mut basis.table, width, 0, direction + 1, 2.0 * far / slope);
                return Ok(false);
            };
            add_row(&mut basis.table, width, 0, direction + 1, step);
            let Block::Tie(place) = block else {
                self.pivot(basis, direction, block);
                break;
            };
            // Two slots that are in no other tie simply pass each other while the bound still rises.
            let closing = basis.table[own + constraints + place + 1] - basis.table[own + constraints + place];
            slope -= closing * (self.heights[place + 1] - self.heights[place]);
            let is_alone = [place.wrapping_sub(1), place + 1]
                .iter()
                .all(|&side| self.ties.get(side).is_none_or(|&tie| tie == NONE));
            if !(is_alone && slope > TOLERANCE) {
                self.pivot(basis, direction, block);
                break;
            }
            self.swap(matrix, basis, place);
            cutoff.spend(width)?;
            if (swaps + 1) % SWAPS_PER_SORT == 0 && step > 0.0 {
                slope = self.leap(matrix, basis, direction, step, cutoff)?;
            }
        }
        Ok(true)
    }

    /// The ratio test. Returns the longest step along a direction that keeps the order and the signs, and what stops
    /// it.
    fn blocking(&self, matrix: &Matrix, basis: &Basis, direction: usize) -> Option<(f64, Block)> {
        let constraints = self.residuals.len();
        let width = basis.width();
        let point = &basis.table[..width];
        let row = &basis.table[(direction + 1) * width..][..width];
        let largest = row.iter().fold(0.0, |most: f64, entry| if entry.abs() > most { entry.abs() } else { most });
        let tiny = PIVOT_TOLERANCE * largest;
        // The shortest step is kept as the fraction `room / speed`, to spare the divisions.
        let mut room = 1.0;
        let mut speed = 0.0;
        let mut block = None;
        let pairs = point[constraints..].windows(2).zip(row[constraints..].windows(2)).zip(&self.ties);
        for (place, ((weights, rates), &tie)) in pairs.enumerate() {
            let distance = weights[0] - weights[1];
            let closing = rates[1] - rates[0];
            // `&` makes this one branch, where `&&` would make three.
            if (closing > tiny) & (tie == NONE) & (distance * speed < room * closing) {
                room = distance;
                speed = closing;
                block = Some(Block::Tie(place));
            }
        }
        for &constraint in basis.active.iter().filter(|&&constraint| !matrix.equalities[constraint]) {
            if -row[constraint] > tiny && point[constraint] * speed < room * -row[constraint] {
                room = point[constraint];
                speed = -row[constraint];
                block = Some(Block::Multiplier(constraint));
            }
        }
        block.map(|block| (room.max(0.0) / speed, block))
    }

    /// Eliminates what has blocked a direction from all the others. The direction then opens the new tie, or it is
    /// dropped along with the constraint whose multiplier has reached zero.
    fn pivot(&mut self, basis: &mut Basis, direction: usize, block: Block) {
        let constraints = self.residuals.len();
        let width = basis.width();
        let own = direction + 1;
        // A tie opens at the difference between two columns, and a multiplier grows by one column alone.
        let (column, next_factor) = match block {
            Block::Tie(place) => (constraints + place, 1.0),
            Block::Multiplier(constraint) => (constraint, 0.0),
        };
        let opening =
            |table: &[f64], row: usize| table[row * width + column] - next_factor * table[row * width + column + 1];
        let scale = 1.0 / opening(&basis.table, own);
        for entry in &mut basis.table[own * width..][..width] {
            *entry *= scale;
        }
        for other in (1..=basis.places.len()).filter(|&other| other != own) {
            let factor = -opening(&basis.table, other);
            add_row(&mut basis.table, width, other, own, factor);
        }
        match block {
            Block::Tie(place) => {
                basis.places[direction] = place;
                self.ties[place] = direction;
            }
            Block::Multiplier(constraint) => {
                for row in basis.table.chunks_exact_mut(width) {
                    row[constraint] = 0.0;
                }
                basis.table.drain(own * width..(own + 1) * width);
                basis.places.remove(direction);
                basis.active.retain(|&other| other != constraint);
                for tie in &mut self.ties {
                    if *tie != NONE && *tie > direction {
                        *tie -= 1;
                    }
                }
            }
        }
        self.flows.clear();
    }

    /// Passes many ties at once by sorting: the step grows while the bound still rises, and then halves. `last_step` is
    /// the length of the last single step. Returns the slope that is left.
    fn leap(
        &mut self,
        matrix: &Matrix,
        basis: &mut Basis,
        direction: usize,
        last_step: f64,
        cutoff: &mut Cutoff,
    ) -> Result<f64> {
        let constraints = self.residuals.len();
        let width = basis.width();
        let own = (direction + 1) * width;
        let shortest = SWAPS_PER_SORT as f64 * last_step;
        let mut step = 2.0 * shortest;
        let mut change = LEAP_GROWTH;
        let mut keys = vec![0u64; basis.slots.len()];
        for _ in 0..SORTS {
            cutoff.spend(SORT_WORK_PER_COLUMN * width)?;
            let point = &basis.table[..width];
            let row = &basis.table[own..own + width];
            let order = self.order_after(&point[constraints..], &row[constraints..], step, &mut keys);
            let rise: f64 = order.iter().zip(&self.heights).map(|(&old, height)| row[constraints + old] * height).sum();
            let signs_hold = basis
                .active
                .iter()
                .all(|&constraint| matrix.equalities[constraint] || point[constraint] + step * row[constraint] >= 0.0);
            if signs_hold && rise - dot(&self.residuals, row) > TOLERANCE && (change < 1.0 || !order.is_sorted()) {
                add_row(&mut basis.table, width, 0, direction + 1, step);
                self.reorder(matrix, basis, &order);
            } else {
                change = LEAP_DECAY;
            }
            step *= change;
            if step < shortest {
                break;
            }
        }
        Ok(self.rate(&basis.table[own..own + width]))
    }

    /// The places by descending tilted weight, once the `weights` have moved by `step` times their `rates`.
    #[inline(always)]
    fn order_after(&self, weights: &[f64], rates: &[f64], step: f64, keys: &mut [u64]) -> Vec<usize> {
        // A key has the tilted weight in its high bits, and the place in the others. Tied slots get the same high bits,
        // so that they stay together.
        let mut high = 0;
        for (place, key) in keys.iter_mut().enumerate() {
            if place == 0 || self.ties[place - 1] == NONE {
                high = descending_key(weights[place] + step * rates[place]) & !PLACE_MASK;
            }
            *key = high | place as u64;
        }
        keys.sort_unstable();
        keys.iter().map(|key| (key & PLACE_MASK) as usize).collect()
    }

    /// Moves the slots to new places. `order` has the old place for each new one.
    #[inline(always)]
    fn reorder(&mut self, matrix: &Matrix, basis: &mut Basis, order: &[usize]) {
        let constraints = self.residuals.len();
        let width = basis.width();
        for row in basis.table.chunks_exact_mut(width) {
            self.scratch.clear();
            self.scratch.extend(order.iter().map(|&old| row[constraints + old]));
            row[constraints..].copy_from_slice(&self.scratch);
        }
        basis.slots = order.iter().map(|&old| basis.slots[old]).collect();
        for (place, &old) in order.iter().enumerate().filter(|(_, old)| self.ties[**old] != NONE) {
            basis.places[self.ties[old]] = place;
        }
        self.measure(matrix, basis);
    }
}

/// An integer that is smaller for a larger number.
#[inline(always)]
fn descending_key(number: f64) -> u64 {
    let bits = number.to_bits();
    if number.is_sign_positive() { bits ^ (u64::MAX >> 1) } else { bits }
}

/// The dot product. `b` may be the longer.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums, so that the additions need not wait for each other.
    let mut sums = [0.0; 4];
    let (fours, rest) = a.as_chunks::<4>();
    let (others, other_rest) = b[..a.len()].as_chunks::<4>();
    for (a, b) in fours.iter().zip(others) {
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1], sums[2] + a[2] * b[2], sums[3] + a[3] * b[3]];
    }
    for (a, b) in rest.iter().zip(other_rest) {
        sums[0] += a * b;
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

/// Adds `factor` times one row of a table to another.
#[inline(always)]
fn add_row(table: &mut [f64], width: usize, target: usize, source: usize, factor: f64) {
    let (early, late) = table.split_at_mut(target.max(source) * width);
    let early = &mut early[target.min(source) * width..][..width];
    let late = &mut late[..width];
    let (target, source) = if target < source { (early, late) } else { (late, early) };
    for index in 0..width {
        target[index] += factor * source[index];
    }
}
