//! Which slot a node branches on, and which levels that slot can afford.
//!
//! Under the tilted weights, moving a slot away from its place costs at least the swaps on the way. Whatever costs more
//! than the node's slack is left out.

use super::relaxation::{basis::Basis, matrix::Matrix, simplex::Simplex};
use crate::order::model::space::Level;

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

    #[inline]
    fn affords(&mut self, cost: f64) -> bool {
        if cost > self.slack && cost - self.slack < self.overshoot {
            self.overshoot = cost - self.slack;
        }
        cost <= self.slack
    }

    /// The place to branch on: the heaviest slot if the bound is `blurred`, else the one that the rows strain most.
    /// The places that can afford no other level go to `frozen`.
    pub fn place(&mut self, blurred: bool, frozen: &mut Vec<usize>) -> Option<usize> {
        let (tilted, heights, basis) = (self.tilted, &self.simplex.heights, self.basis);
        let (mut start, mut best) = (0usize, (f64::NEG_INFINITY, None));
        for run in basis.levels.chunk_by(Level::eq) {
            let end = start + run.len();
            for place in start..end {
                let cost = |other: usize| match tilted.get(other) {
                    Some(weight) => (tilted[place] - weight) * (heights[other] - heights[place]),
                    None => f64::INFINITY,
                };
                if !self.affords(cost(start.wrapping_sub(1)).min(cost(end))) {
                    frozen.push(place);
                    continue;
                }
                let merit = if blurred { -f64::from(basis.slots[place]) } else { self.strain(place) };
                if merit >= best.0 || best.1.is_none() {
                    best = (merit, Some(place));
                }
            }
            start = end;
        }
        best.1
    }

    /// How hard the active rows pull on a slot, times how far the relaxed solution has moved it.
    #[inline]
    fn strain(&self, place: usize) -> f64 {
        let column = self.matrix.column(self.basis.slots[place]);
        let pull: f64 = self
            .basis
            .active
            .iter()
            .map(|&constraint| (self.basis.multiplier(constraint) * column[constraint]).abs())
            .sum();
        pull * (1e-6 + (self.simplex.relaxed(place) - self.simplex.heights[place]).abs())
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
