//! The basis of the relaxation, which each node of the tree inherits from its parent.

use super::matrix::Matrix;
use crate::order::model::space::Level;

/// The relative size of the noise that is added to the weights, so that pivots do not stall on equal ones.
pub(crate) const NOISE: f64 = 1e-10;
/// Stands for no place, where a direction has lost its tie, and for no direction, where a place is not tied.
pub(crate) const NONE: usize = usize::MAX;

/// A vertex of the bound g, for the m constraints and the k slots that are still free. Its table is:
///
/// ```text
///                 m multipliers       k tilted weights, by place
///               ┌─────────────────┬─────────────────────────────┐
/// the vertex    │  λ₀  …  λₘ₋₁    │  t₀ ≥ t₁ ≥ … ≥ tₖ₋₁         │
/// direction 0   │ dλ₀  … dλₘ₋₁    │ dt₀   dt₁  …  dtₖ₋₁         │  opens the tie at places[0]
/// direction 1   │       …         │          …                  │  opens the tie at places[1]
///               └─────────────────┴─────────────────────────────┘
/// ```
///
/// There is one direction for each active constraint. In every direction dt = Aᵀdλ.
#[derive(Default)]
pub(crate) struct Basis {
    /// By descending tilted weight.
    pub slots: Vec<u16>,
    /// Ascending.
    pub levels: Vec<Level>,
    /// Line by line.
    pub table: Vec<f64>,
    /// For each direction, the place in `slots` that is tied with the next.
    pub places: Vec<usize>,
    /// The constraints whose multipliers may differ from zero.
    pub active: Vec<usize>,
}

impl Basis {
    /// The basis at λ = 0.
    pub fn new(matrix: &Matrix, levels: &[Level]) -> Self {
        let n = levels.len();
        let mut random = fastrand::Rng::with_seed(1);
        let noisy = |(slot, weight): (usize, &f64)| {
            weight + NOISE * (weight + matrix.unit) * (1.0 - (slot as f64 + random.f64()) / n as f64)
        };
        let multipliers = matrix.equalities.iter().map(|_| 0.0);
        let table = multipliers.chain(matrix.weights.iter().enumerate().map(noisy)).collect();
        Self { slots: (0..n as u16).collect(), levels: levels.to_vec(), table, ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.table.len() / (self.places.len() + 1)
    }

    pub fn multiplier(&self, constraint: usize) -> f64 {
        self.table[constraint]
    }

    pub fn bytes(&self) -> usize {
        8 * self.table.capacity() + 4 * self.slots.capacity()
    }

    /// Becomes `other`, less the slots at the places `gone` and one each of the levels `used`. Both lists ascend.
    pub fn copy_without(&mut self, other: &Self, gone: &[usize], used: &[Level]) {
        let constraints = other.width() - other.slots.len();
        self.slots.clear();
        extend_without(&mut self.slots, &other.slots, gone, 0);
        self.table.clear();
        for line in other.table.chunks_exact(other.width()) {
            extend_without(&mut self.table, line, gone, constraints);
        }
        self.levels.clone_from(&other.levels);
        let (mut kept, mut passed) = (0, 0);
        for &level in &other.levels {
            let is_used = used.get(passed) == Some(&level);
            self.levels[kept] = level;
            (kept, passed) = (kept + usize::from(!is_used), passed + usize::from(is_used));
        }
        self.levels.truncate(kept);
        let moved = |&place: &usize| {
            let before = gone.partition_point(|&other| other < place);
            if place == NONE || gone.get(before).is_some_and(|&next| next <= place + 1) { NONE } else { place - before }
        };
        self.places.clear();
        self.places.extend(other.places.iter().map(moved));
        self.active.clone_from(&other.active);
    }
}

#[inline(always)]
fn extend_without<V: Copy>(target: &mut Vec<V>, source: &[V], gone: &[usize], offset: usize) {
    let mut start = 0;
    for index in gone {
        if start < index + offset {
            target.extend_from_slice(&source[start..index + offset]);
        }
        start = index + offset + 1;
    }
    target.extend_from_slice(&source[start..]);
}
