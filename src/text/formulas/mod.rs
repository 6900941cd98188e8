//! Linear formulas: the objective and the constraints.

pub(crate) mod constraints;
mod linear;
pub(crate) mod objective;
mod references;
pub(crate) mod scope;
mod variables;
