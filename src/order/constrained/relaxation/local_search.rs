//! A local search that finds incumbents long before branch and bound would. It proves nothing.
//!
//! It swaps elements to lower the value plus Σ penalty × violation. At a local minimum the penalties of the broken
//! constraints rise and the others fall, so the search keeps crossing the edge of the feasible set.

use super::matrix::Matrix;
use crate::order::model::space::Level;

/// At a local minimum, a broken constraint's penalty grows by a random share up to this, which breaks cycles.
const PENALTY_RISE: f64 = 0.6;
/// The other penalties shrink by this factor. It is gentle, so that what was learnt lasts for some rounds.
const PENALTY_DECAY: f64 = 0.93;
/// Within this range both the value and the violations still count in a sum of doubles.
const PENALTIES: (f64, f64) = (1e-3, 1e6);
/// It counts as a local minimum once one in so many slots has been tried in vain. Trying all costs more than it finds.
const SLOTS_PER_TRY: usize = 8;
/// Smaller gains and violations are taken for rounding error. The matrix has entries of about 1.
const LEAST_GAIN: f64 = 1e-12;
const LEAST_VIOLATION: f64 = 1e-10;

pub(super) struct LocalSearch<'a> {
    matrix: &'a Matrix,
    pub sequence: Vec<Level>,
    /// The slots that may change.
    free: Vec<u16>,
    /// By how much each constraint passes its right-hand side.
    excess: Vec<f64>,
    penalties: Vec<f64>,
    value: f64,
    /// The value of the best sequence that seemed feasible.
    best: f64,
    /// How many slots in succession have had no swap that helps.
    stuck: usize,
}

impl<'a> LocalSearch<'a> {
    pub fn new(matrix: &'a Matrix, sequence: Vec<Level>, free: Vec<u16>, rhs: impl Iterator<Item = f64>) -> Self {
        let mut excess: Vec<f64> = rhs.map(|rhs| -rhs).collect();
        for (slot, &level) in (0..).zip(&sequence) {
            let height = matrix.heights[usize::from(level)];
            excess.iter_mut().zip(matrix.column(slot)).for_each(|(excess, entry)| *excess += entry * height);
        }
        let penalties = vec![1.0; excess.len()];
        Self { matrix, sequence, free, excess, penalties, value: 0.0, best: f64::INFINITY, stuck: 0 }
    }

    /// Tries the swaps of one slot. Says whether the sequence now seems feasible, and better than any before.
    pub fn step(&mut self, random: &mut fastrand::Rng) -> bool {
        let slot = self.free[random.u32(..self.free.len() as u32) as usize];
        let penalty = self.cost(slot, slot);
        let costs = self.free.iter().map(|&other| (self.cost(slot, other), other));
        let (cost, other) = costs.fold((penalty, slot), |best, next| if next.0 < best.0 { next } else { best });
        if cost < penalty * (1.0 - LEAST_GAIN) - 4.0 * f64::EPSILON {
            self.swap(slot, other);
        } else {
            self.stuck += 1;
        }
        let feasible =
            (0..self.excess.len()).all(|constraint| self.violation(constraint, self.excess[constraint]) == 0.0);
        if self.stuck > self.free.len() / SLOTS_PER_TRY {
            self.stuck = 0;
            for constraint in 0..self.excess.len() {
                let factor = if self.violation(constraint, self.excess[constraint]) > 0.0 {
                    1.0 + PENALTY_RISE * random.f64()
                } else {
                    PENALTY_DECAY
                };
                self.penalties[constraint] = (self.penalties[constraint] * factor).clamp(PENALTIES.0, PENALTIES.1);
            }
        }
        let better = feasible && self.value < self.best - LEAST_GAIN;
        self.best = if better { self.value } else { self.best };
        better
    }

    #[inline(always)]
    fn violation(&self, constraint: usize, excess: f64) -> f64 {
        let violation = if self.matrix.equalities[constraint] { excess.abs() } else { excess };
        if violation > LEAST_VIOLATION { violation } else { 0.0 }
    }

    /// How much higher `other` is than `slot`, and what swapping them adds to the value.
    #[inline(always)]
    fn change(&self, slot: u16, other: u16) -> (f64, f64) {
        let (from, to) = (self.sequence[usize::from(slot)], self.sequence[usize::from(other)]);
        let rise = self.matrix.heights[usize::from(to)] - self.matrix.heights[usize::from(from)];
        (rise, rise * (self.matrix.weights[usize::from(slot)] - self.matrix.weights[usize::from(other)]))
    }

    /// The penalty after a swap, plus what the swap adds to the value.
    #[inline(always)]
    fn cost(&self, slot: u16, other: u16) -> f64 {
        let (rise, mut cost) = self.change(slot, other);
        let (up, down) = (self.matrix.column(slot), self.matrix.column(other));
        for constraint in 0..self.excess.len() {
            let excess = self.excess[constraint] + (up[constraint] - down[constraint]) * rise;
            cost += self.penalties[constraint] * self.violation(constraint, excess);
        }
        cost
    }

    fn swap(&mut self, slot: u16, other: u16) {
        let (rise, added) = self.change(slot, other);
        let entries = self.matrix.column(slot).iter().zip(self.matrix.column(other));
        self.excess.iter_mut().zip(entries).for_each(|(excess, (up, down))| *excess += (up - down) * rise);
        self.sequence.swap(slot.into(), other.into());
        (self.value, self.stuck) = (self.value + added, 0);
    }
}
