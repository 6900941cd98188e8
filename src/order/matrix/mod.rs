//! The walks over a matrix of costs. [`model::matrix`](super::model::matrix) explains its reduced costs.
//!
//! Here a *row* is a row of the matrix, which is a slot. A *spare* is a copy of a level that no row has taken. All the spares
//! pay by one last row of the table, so they move between levels just as rows do.

mod completion;
pub(super) mod cycles;
pub(super) mod prefixes;
pub(super) mod window;
