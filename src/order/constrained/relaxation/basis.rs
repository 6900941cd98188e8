//! The basis of the simplex method that maximises the Lagrangian bound. Each node of the tree inherits its parent's.
//!
//! Each constraint has a multiplier λ, and each free slot (a position) has a *tilted weight* t = w + Aᵀλ, where w is
//! its coefficient. The slots are kept in descending order of t, and a *place* is an index in that order. Two
//! neighbours with equal t are *tied*. A *direction* is a change of λ that separates one tied pair and keeps the others
//! tied.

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
    /// The free slots, by descending tilted weight.
    pub slots: Vec<u16>,
    /// The levels (the numbers of the elements) that are left for them, ascending.
    pub levels: Vec<Level>,
    /// The table above, row by row.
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

    /// The length of a row of the table.
    pub fn width(&self) -> usize {
        self.table.len() / (self.places.len() + 1)
    }

    pub fn multiplier(&self, constraint: usize) -> f64 {
        self.table[constraint]
    }

    pub fn bytes(&self) -> usize {
        size_of::<f64>() * self.table.capacity() + (size_of::<u16>() + size_of::<Level>()) * self.slots.capacity()
    }

    /// Becomes `other`, less the slots at the places `gone` and one each of the levels `used`. Both lists ascend.
    pub fn copy_without(&mut self, other: &Self, gone: &[usize], used: &[Level]) {
        let constraints = other.width() - other.slots.len();
        self.slots.clear();
        extend_without(&mut self.slots, &other.slots, gone, 0);
        self.table.clear();
        for row in other.table.chunks_exact(other.width()) {
            extend_without(&mut self.table, row, gone, constraints);
        }
        self.levels.clone_from(&other.levels);
        // Every level is written, and a used one is then overwritten. That spares the loop an unpredictable branch.
        let mut kept = 0;
        let mut passed = 0;
        for &level in &other.levels {
            let is_used = used.get(passed) == Some(&level);
            self.levels[kept] = level;
            kept += usize::from(!is_used);
            passed += usize::from(is_used);
        }
        self.levels.truncate(kept);
        // A tie is lost if either of its slots has gone.
        let moved = |&place: &usize| {
            let before = gone.partition_point(|&other| other < place);
            if place == NONE || gone.get(before).is_some_and(|&next| next <= place + 1) { NONE } else { place - before }
        };
        self.places.clear();
        self.places.extend(other.places.iter().map(moved));
        self.active.clone_from(&other.active);
    }
}

/// Appends `source` to `target`, without the entries at `offset` plus each of the ascending indices `gone`.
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
