//! Which slot a node branches on, and reduced-cost fixing: which levels that slot can still take.
//!
//! The relaxation sorts a node's free *slots* (positions) by descending tilted weight t, and pairs them with the free
//! *levels* (elements) by ascending height h. A *place* is an index in those orders.
//!
//! Moving the slot at place p to place q > p adds at least Σ (tₚ − tᵣ)(hᵣ − hᵣ₋₁) over p < r ≤ q to the bound, and
//! likewise for q < p. A level is left out if that is more than the node's *slack*, the budget less the bound. With
//! t = (5, 3, 0) and h = (0, 1, 3), the first slot costs 2·1 = 2 at place 1 and 2 + 5·2 = 12 at place 2. So a slack of
//! 10 leaves it two levels.

use super::{basis::Basis, matrix::Matrix, simplex::Simplex};
use crate::order::model::{leftovers::Leftovers, space::Level};

/// Added to each distance, so that the multipliers still rank the slots that the relaxed solution has not moved.
const LEAST_DISTANCE: f64 = 1e-6;

/// The ways to branch at one node whose relaxation has been solved.
pub(super) struct Choices<'a> {
    matrix: &'a Matrix,
    simplex: &'a Simplex,
    basis: &'a Basis,
    /// The tilted weight at each place.
    tilted: &'a [f64],
    /// How much the bound may rise within the budget.
    slack: f64,
    /// The least by which something that was left out passes the slack.
    pub overshoot: f64,
}

impl<'a> Choices<'a> {
    pub fn new(matrix: &'a Matrix, simplex: &'a Simplex, basis: &'a Basis, tilted: &'a [f64], slack: f64) -> Self {
        Self { matrix, simplex, basis, tilted, slack, overshoot: f64::INFINITY }
    }

    /// Whether a cost is within the slack. If not, it counts towards the overshoot.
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

    /// The place to branch on: that of the largest weight if the bound `is_imprecise`, else that of the best score.
    /// The places that can afford no other level go to `frozen`. The leftovers are never branched on.
    pub fn place(&mut self, is_imprecise: bool, leftovers: Leftovers, frozen: &mut Vec<usize>) -> Option<usize> {
        let basis = self.basis;
        let mut best_place = None;
        let mut best_merit = f64::NEG_INFINITY;
        // Each run of places with the same level is `start..end`. The nearest other levels are just outside it.
        let mut start: usize = 0;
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
                let merit = if is_imprecise { -f64::from(basis.slots[place]) } else { self.score(place) };
                if merit >= best_merit || best_place.is_none() {
                    best_merit = merit;
                    best_place = Some(place);
                }
            }
            start = end;
        }
        best_place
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

    /// The furthest place to which the slot at `place` can afford to move, going in steps of `step`, which is 1 or −1.
    #[inline(always)]
    fn furthest(&mut self, place: usize, step: isize) -> usize {
        let tilted = self.tilted;
        let heights = &self.simplex.heights;
        let mut cost = 0.0;
        let mut from = place;
        while let Some(to) = from.checked_add_signed(step).filter(|&to| to < self.basis.levels.len()) {
            cost += (tilted[place] - tilted[to]) * (heights[to] - heights[from]);
            if !self.affords(cost) {
                break;
            }
            from = to;
        }
        from
    }

    /// Lists the levels that the slot at `place` can afford, those nearest to its relaxed height last.
    pub fn levels(&mut self, place: usize, affordable: &mut Vec<Level>) {
        let mut low = self.furthest(place, -1);
        let mut high = self.furthest(place, 1);
        let heights = &self.simplex.heights;
        let levels = &self.basis.levels;
        let relaxed = self.simplex.relaxed(place);
        while levels[low] < levels[high] {
            if relaxed - heights[low] > heights[high] - relaxed {
                let level = levels[low];
                affordable.push(level);
                while levels[low] == level {
                    low += 1;
                }
            } else {
                let level = levels[high];
                affordable.push(level);
                while levels[high] == level {
                    high -= 1;
                }
            }
        }
        affordable.push(levels[low]);
    }
}
