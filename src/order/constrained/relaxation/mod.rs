//! The Lagrangian relaxation, which bounds each node of the search.

pub(crate) mod basis;
pub(crate) mod matrix;
pub(crate) mod simplex;
