//! One constraint, as the searches see it.

/// `Σ coefficient × height at slot ≤ rhs`, or `= rhs`.
#[derive(Clone)]
pub(crate) struct Inequality<T> {
    pub terms: Vec<(u16, T)>,
    pub rhs: T,
    pub equality: bool,
    /// The line of the constraint that it comes from.
    pub line: usize,
}
