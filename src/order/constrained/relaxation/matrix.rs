//! The problem in floating point, for the parts of the search that only guide or prune.
//!
//! It is to minimise Σ weight × height over the *slots* (the positions), under linear constraints on the heights. The
//! matrix here is that of the constraints. It has nothing to do with a matrix of costs.

/// The system in floating point, each constraint scaled so that its largest entry is about 1.
pub(crate) struct Matrix {
    /// Slot by slot, the entry of each constraint.
    pub entries: Vec<f64>,
    /// For each constraint, whether it is an equality. Otherwise it is an upper bound.
    pub equalities: Vec<bool>,
    /// The coefficient of each slot in the objective.
    pub weights: Vec<f64>,
    /// The distinct elements, ascending.
    pub heights: Vec<f64>,
    /// The least difference between the values of two solutions that do not tie.
    pub unit: f64,
}

impl Matrix {
    /// The entry of each constraint at a slot.
    #[inline(always)]
    pub fn column(&self, slot: u16) -> &[f64] {
        let constraints = self.equalities.len();
        &self.entries[usize::from(slot) * constraints..][..constraints]
    }
}
