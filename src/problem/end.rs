//! Where a listing ends, other than at a count of rows.

use crate::Number;

/// A value at which a listing ends. Whole ties are kept or left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// After the last row whose L is no worse than this.
    Until(Number),
    /// After the last row whose L is better than this.
    Before(Number),
    /// After the last row whose L is no further than this from row 1's.
    Within(Number),
    /// The same, as a share of the size of row 1's L: 1/20 for 5%.
    WithinShare(Number),
}
