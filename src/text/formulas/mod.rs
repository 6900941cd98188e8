//! Linear formulas: the objective and the constraints.

pub(crate) mod constraints;
mod linear;
pub(crate) mod objective;
