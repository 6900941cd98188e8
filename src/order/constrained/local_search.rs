//! A local search that finds good feasible rows long before branch and bound would. It proves nothing.
//!
//! It swaps elements to lower the value plus a weighted sum of violations. Where no swap helps, the weights of the
//! violated rows rise, or if there are none all weights fall, so the search keeps crossing the edge of feasibility.

use super::relaxation::matrix::Matrix;
use crate::order::model::space::Level;

pub(super) struct LocalSearch<'a> {
    matrix: &'a Matrix,
    pub reading: Vec<Level>,
    /// The slots that may change.
    free: Vec<u16>,
    /// By how much each row passes its right-hand side.
    excess: Vec<f64>,
    penalties: Vec<f64>,
    value: f64,
    /// The value of the best reading that seemed feasible.
    best: f64,
    /// How many slots in a row have had no swap that helps.
    stuck: usize,
}

impl<'a> LocalSearch<'a> {
    pub fn new(matrix: &'a Matrix, reading: Vec<Level>, free: Vec<u16>, rhs: impl Iterator<Item = f64>) -> Self {
        let mut excess: Vec<f64> = rhs.map(|rhs| -rhs).collect();
        for (slot, &level) in (0..).zip(&reading) {
            let height = matrix.heights[usize::from(level)];
            excess.iter_mut().zip(matrix.column(slot)).for_each(|(excess, entry)| *excess += entry * height);
        }
        let penalties = vec![1.0; excess.len()];
        Self { matrix, reading, free, excess, penalties, value: 0.0, best: f64::INFINITY, stuck: 0 }
    }

    /// Tries the swaps of one slot. Says whether the reading now seems feasible, and better than any before.
    pub fn step(&mut self, random: &mut fastrand::Rng) -> bool {
        let slot = self.free[random.u32(..self.free.len() as u32) as usize];
        let penalty = self.cost(slot, slot);
        let costs = self.free.iter().map(|&other| (self.cost(slot, other), other));
        let (cost, other) = costs.fold((penalty, slot), |best, next| if next.0 < best.0 { next } else { best });
        if cost < penalty * (1.0 - 1e-12) - 1e-15 {
            self.swap(slot, other);
        } else {
            self.stuck += 1;
        }
        let feasible =
            (0..self.excess.len()).all(|constraint| self.violation(constraint, self.excess[constraint]) == 0.0);
        if self.stuck > self.free.len() / 8 {
            self.stuck = 0;
            for constraint in 0..self.excess.len() {
                let factor = if self.violation(constraint, self.excess[constraint]) > 0.0 {
                    1.0 + 0.6 * random.f64()
                } else {
                    0.93
                };
                self.penalties[constraint] = (self.penalties[constraint] * factor).clamp(1e-3, 1e6);
            }
        }
        let better = feasible && self.value < self.best - 1e-12;
        self.best = if better { self.value } else { self.best };
        better
    }

    #[inline]
    fn violation(&self, constraint: usize, excess: f64) -> f64 {
        let violation = if self.matrix.equalities[constraint] { excess.abs() } else { excess };
        if violation > 1e-10 { violation } else { 0.0 }
    }

    /// How much higher `other` is than `slot`, and what swapping them adds to the value.
    #[inline]
    fn change(&self, slot: u16, other: u16) -> (f64, f64) {
        let height = |slot: u16| self.matrix.heights[usize::from(self.reading[usize::from(slot)])];
        let rise = height(other) - height(slot);
        (rise, rise * (self.matrix.weights[usize::from(slot)] - self.matrix.weights[usize::from(other)]))
    }

    /// The penalty after a swap, plus what the swap adds to the value.
    #[inline]
    fn cost(&self, slot: u16, other: u16) -> f64 {
        let (rise, added) = self.change(slot, other);
        let entries = self.matrix.column(slot).iter().zip(self.matrix.column(other));
        let constraints = entries.zip(&self.excess).zip(&self.penalties).enumerate();
        added
            + constraints
                .map(|(constraint, (((up, down), excess), penalty))| {
                    penalty * self.violation(constraint, excess + (up - down) * rise)
                })
                .sum::<f64>()
    }

    fn swap(&mut self, slot: u16, other: u16) {
        let (rise, added) = self.change(slot, other);
        let entries = self.matrix.column(slot).iter().zip(self.matrix.column(other));
        self.excess.iter_mut().zip(entries).for_each(|(excess, (up, down))| *excess += (up - down) * rise);
        self.reading.swap(slot.into(), other.into());
        (self.value, self.stuck) = (self.value + added, 0);
    }
}
