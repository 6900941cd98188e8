//! Lists the assignments of the rows of a matrix of costs to its columns, by total cost.
//! [`model::matrix`](super::model::matrix) explains the *reduced costs* that the walks here use.
//!
//! [`cycles`] quickly finds all assignments within a budget, for a listing from the start. [`prefixes`] finds them in
//! lexicographic order, for large ties and for [`window`], which starts anywhere in the order.
//!
//! Here a *row* is a row of the matrix, which is a slot of the [`space`](super::model::space), and a *level* is a
//! column. The *gap* of an assignment is how much more it costs than the best one. Rows that go without a column take
//! one more level, which costs nothing. A *spare* is a place in a column that no row has taken, so the spares are the
//! space's leftovers. They all pay by one last row of the table, and so move between levels just as rows do.

mod completion;
pub(super) mod cycles;
pub(super) mod prefixes;
pub(super) mod window;
