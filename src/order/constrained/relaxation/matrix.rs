//! The problem in floating point, for the parts of the search that only guide or prune.

/// The system in floating point, each constraint scaled so that its largest entry is about 1.
pub(crate) struct Matrix {
    /// Slot by slot, the entry of each constraint.
    pub entries: Vec<f64>,
    pub equalities: Vec<bool>,
    pub weights: Vec<f64>,
    pub heights: Vec<f64>,
    /// The least difference between two gaps.
    pub unit: f64,
}

impl Matrix {
    #[inline(always)]
    pub fn column(&self, slot: u16) -> &[f64] {
        let constraints = self.equalities.len();
        &self.entries[usize::from(slot) * constraints..][..constraints]
    }
}
