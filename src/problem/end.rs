//! The ways to end a listing at a value of the objective L, as opposed to after a number of solutions.

use crate::Number;

/// A value at which a listing ends. Solutions that tie are either all listed or all left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// After the last solution whose L is no worse than this.
    Until(Number),
    /// After the last solution whose L is better than this.
    Before(Number),
    /// After the last solution whose L is at most this far from the best solution's.
    Within(Number),
    /// Like `Within`, but the distance is this fraction of the absolute value of the best L. Use 1/20 for 5%.
    WithinShare(Number),
}
