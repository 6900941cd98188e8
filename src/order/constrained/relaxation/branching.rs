//! Which slot a node branches on, and reduced-cost fixing: which levels that slot can still take.
//!
//! Moving the slot at place p to place q > p adds at least Σ (tₚ − tᵣ)(hᵣ − hᵣ₋₁) over p < r ≤ q to the bound, and likewise
//! for q < p. A level is left out if that is more than the node's *slack*, the budget less the bound.

use super::{basis::Basis, matrix::Matrix, simplex::Simplex};
use crate::order::model::{leftovers::Leftovers, space::Level};

/// Added to each distance, so that the multipliers still rank the slots that the relaxed solution has not moved.
const LEAST_DISTANCE: f64 = 1e-6;

pub(super) struct Choices<'a> {
    matrix: &'a Matrix,
    simplex: &'a Simplex,
    basis: &'a Basis,
    tilted: &'a [f64],
    slack: f64,
    /// The least by which something that was left out passes the slack.
    pub overshoot: f64,
}

impl<'a> Choices<'a> {
    pub fn new(matrix: &'a Matrix, simplex: &'a Simplex, basis: &'a Basis, tilted: &'a [f64], slack: f64) -> Self {
        Self { matrix, simplex, basis, tilted, slack, overshoot: f64::INFINITY }
    }

    #[inline(always)]
    fn affords(&mut self, cost: f64) -> bool {
        if cost > self.slack && cost - self.slack < self.overshoot {
            self.overshoot = cost - self.slack;
        }
        cost <= self.slack
    }

    /// What it adds to the bound to swap two places, which is infinite if there is no `other`.
    #[inline(always)]
    fn cost(&self, place: usize, other: usize) -> f64 {
        let Some(weight) = self.tilted.get(other) else { return f64::INFINITY };
        (self.tilted[place] - weight) * (self.simplex.heights[other] - self.simplex.heights[place])
    }

    /// The place to branch on: that of the largest weight if the bound is `imprecise`, else that of the best score.
    /// The places that can afford no other level go to `frozen`. The leftovers are never branched on.
    pub fn place(&mut self, imprecise: bool, leftovers: Leftovers, frozen: &mut Vec<usize>) -> Option<usize> {
        let basis = self.basis;
        let (mut start, mut best) = (0usize, (f64::NEG_INFINITY, None));
        for run in basis.levels.chunk_by(Level::eq) {
            let end = start + run.len();
            for place in start..end {
                if !self.affords(self.cost(place, start.wrapping_sub(1)).min(self.cost(place, end))) {
                    frozen.push(place);
                    continue;
                }
                if leftovers.contains(basis.slots[place].into()) {
                    continue;
                }
                let merit = if imprecise { -f64::from(basis.slots[place]) } else { self.score(place) };
                if merit >= best.0 || best.1.is_none() {
                    best = (merit, Some(place));
                }
            }
            start = end;
        }
        best.1
    }

    /// Σ |λᵢAᵢₚ| over the active constraints, times the distance from the relaxed height at place p to hₚ.
    #[inline(always)]
    fn score(&self, place: usize) -> f64 {
        let column = self.matrix.column(self.basis.slots[place]);
        let pull: f64 = self
            .basis
            .active
            .iter()
            .map(|&constraint| (self.basis.multiplier(constraint) * column[constraint]).abs())
            .sum();
        pull * (LEAST_DISTANCE + (self.simplex.relaxed(place) - self.simplex.heights[place]).abs())
    }

    /// Lists the levels that the slot at `place` can afford, those nearest to its relaxed height last.
    pub fn levels(&mut self, place: usize, affordable: &mut Vec<Level>) {
        let (tilted, heights, levels) = (self.tilted, &self.simplex.heights, &self.basis.levels);
        let [mut low, mut high] = [-1, 1].map(|step| {
            let (mut cost, mut from) = (0.0, place);
            while let Some(to) = from.checked_add_signed(step).filter(|&to| to < levels.len()) {
                cost += (tilted[place] - tilted[to]) * (heights[to] - heights[from]);
                if !self.affords(cost) {
                    break;
                }
                from = to;
            }
            from
        });
        let relaxed = self.simplex.relaxed(place);
        while levels[low] < levels[high] {
            let (level, end, step) = match relaxed - heights[low] > heights[high] - relaxed {
                true => (levels[low], &mut low, 1),
                false => (levels[high], &mut high, -1),
            };
            affordable.push(level);
            while levels[*end] == level {
                *end = end.wrapping_add_signed(step);
            }
        }
        affordable.push(levels[low]);
    }
}
