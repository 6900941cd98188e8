//! The search by domains: each slot keeps a range of levels, which the constraints narrow and an assignment bounds.

mod assignment;
mod branching;
pub(super) mod propagation;
mod root;
pub(super) mod search;
