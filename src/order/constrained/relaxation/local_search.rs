//! A local search that finds feasible solutions long before branch and bound would. It proves nothing.
//!
//! It swaps the elements of two slots (positions) to lower the value plus Σ penalty × violation, with one penalty for
//! each constraint. A swap that adds 2 to the value and removes a violation of 1, for example, is made once that
//! constraint's penalty is above 2. At a local minimum the penalties of the broken constraints rise and the others
//! fall, so the search keeps crossing the edge of the feasible set. With n free slots and m constraints, a step takes
//! about nm operations.

use super::matrix::Matrix;
use crate::order::model::space::Level;

/// At a local minimum, a broken constraint's penalty grows by a random fraction up to this, which breaks cycles.
const PENALTY_RISE: f64 = 0.6;
/// The other penalties shrink by this factor. It is gentle, so that what was learnt lasts for some rounds.
const PENALTY_DECAY: f64 = 0.93;
/// With a smaller penalty, a violation would hardly count beside the value.
const LEAST_PENALTY: f64 = 1e-3;
/// With a larger penalty, the value would hardly count beside a violation.
const LARGEST_PENALTY: f64 = 1e6;
/// It counts as a local minimum once one slot in this many has been tried in vain. Trying all costs more than it finds.
const SLOTS_PER_TRY: usize = 8;
/// A smaller gain is taken for rounding error. The matrix has entries of about 1.
const LEAST_GAIN: f64 = 1e-12;
/// A smaller violation is taken for rounding error.
const LEAST_VIOLATION: f64 = 1e-10;

pub(super) struct LocalSearch<'a> {
    matrix: &'a Matrix,
    /// The level (the number of the element) in each slot.
    pub sequence: Vec<Level>,
    /// The slots that may change.
    free: Vec<u16>,
    /// By how much each constraint passes its right-hand side.
    excess: Vec<f64>,
    /// What each constraint costs for each unit of violation.
    penalties: Vec<f64>,
    /// The value of the sequence, less that of the one that the search started from.
    value: f64,
    /// The value of the best sequence that seemed feasible.
    best: f64,
    /// How many slots in succession have had no swap that helps.
    stuck: usize,
}

impl<'a> LocalSearch<'a> {
    /// Starts from `sequence`. `rhs` has the right-hand side of each constraint, scaled as the matrix is.
    pub fn new(matrix: &'a Matrix, sequence: Vec<Level>, free: Vec<u16>, rhs: impl Iterator<Item = f64>) -> Self {
        let mut excess: Vec<f64> = rhs.map(|rhs| -rhs).collect();
        for (slot, &level) in (0..).zip(&sequence) {
            let height = matrix.heights[usize::from(level)];
            for (excess, entry) in excess.iter_mut().zip(matrix.column(slot)) {
                *excess += entry * height;
            }
        }
        let penalties = vec![1.0; excess.len()];
        Self { matrix, sequence, free, excess, penalties, value: 0.0, best: f64::INFINITY, stuck: 0 }
    }

    /// Tries the swaps of one slot. Returns whether the sequence now seems feasible, and better than any before.
    pub fn step(&mut self, random: &mut fastrand::Rng) -> bool {
        let slot = self.free[random.u32(..self.free.len() as u32) as usize];
        let penalty = self.cost(slot, slot);
        let mut least_cost = penalty;
        let mut partner = slot;
        for &other in &self.free {
            let cost = self.cost(slot, other);
            if cost < least_cost {
                least_cost = cost;
                partner = other;
            }
        }
        if least_cost < penalty * (1.0 - LEAST_GAIN) - 4.0 * f64::EPSILON {
            self.swap(slot, partner);
        } else {
            self.stuck += 1;
        }
        let is_feasible =
            (0..self.excess.len()).all(|constraint| self.violation(constraint, self.excess[constraint]) == 0.0);
        if self.stuck > self.free.len() / SLOTS_PER_TRY {
            self.stuck = 0;
            self.adjust_penalties(random);
        }
        let is_better = is_feasible && self.value < self.best - LEAST_GAIN;
        if is_better {
            self.best = self.value;
        }
        is_better
    }

    /// Raises the penalties of the broken constraints, and lowers the others.
    #[inline(always)]
    fn adjust_penalties(&mut self, random: &mut fastrand::Rng) {
        for constraint in 0..self.excess.len() {
            let factor = if self.violation(constraint, self.excess[constraint]) > 0.0 {
                1.0 + PENALTY_RISE * random.f64()
            } else {
                PENALTY_DECAY
            };
            self.penalties[constraint] = (self.penalties[constraint] * factor).clamp(LEAST_PENALTY, LARGEST_PENALTY);
        }
    }

    #[inline(always)]
    fn violation(&self, constraint: usize, excess: f64) -> f64 {
        let violation = if self.matrix.equalities[constraint] { excess.abs() } else { excess };
        if violation > LEAST_VIOLATION { violation } else { 0.0 }
    }

    /// How much higher `other` is than `slot`, and what swapping them adds to the value.
    #[inline(always)]
    fn change(&self, slot: u16, other: u16) -> (f64, f64) {
        let from = self.sequence[usize::from(slot)];
        let to = self.sequence[usize::from(other)];
        let rise = self.matrix.heights[usize::from(to)] - self.matrix.heights[usize::from(from)];
        (rise, rise * (self.matrix.weights[usize::from(slot)] - self.matrix.weights[usize::from(other)]))
    }

    /// The penalty after a swap, plus what the swap adds to the value.
    #[inline(always)]
    fn cost(&self, slot: u16, other: u16) -> f64 {
        let (rise, mut cost) = self.change(slot, other);
        let up = self.matrix.column(slot);
        let down = self.matrix.column(other);
        for constraint in 0..self.excess.len() {
            let excess = self.excess[constraint] + (up[constraint] - down[constraint]) * rise;
            cost += self.penalties[constraint] * self.violation(constraint, excess);
        }
        cost
    }

    fn swap(&mut self, slot: u16, other: u16) {
        let (rise, added) = self.change(slot, other);
        let entries = self.matrix.column(slot).iter().zip(self.matrix.column(other));
        for (excess, (up, down)) in self.excess.iter_mut().zip(entries) {
            *excess += (up - down) * rise;
        }
        self.sequence.swap(slot.into(), other.into());
        self.value += added;
        self.stuck = 0;
    }
}
