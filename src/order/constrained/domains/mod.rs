//! The search by domains: each slot keeps a range of levels, which the constraints narrow and an assignment bounds.

mod assignment;
pub(super) mod propagation;
pub(super) mod search;
