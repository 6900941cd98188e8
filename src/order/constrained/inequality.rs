//! One linear constraint, in the integer form that the searches use.
//!
//! Its variables are the *heights* in the *slots*, which are the elements in the positions after scaling to integers.
//! [`System`](super::System) converts a problem's constraints to this form.

/// `Σ coefficient × height at slot ≤ rhs`, or `= rhs`.
#[derive(Clone)]
pub(crate) struct Inequality<T> {
    /// The slot and the coefficient of each term.
    pub terms: Vec<(u16, T)>,
    /// The right-hand side.
    pub rhs: T,
    /// Whether the sum must equal the right-hand side.
    pub equality: bool,
    /// The line of the input that it comes from, or 0 if there is none.
    pub line: usize,
}
