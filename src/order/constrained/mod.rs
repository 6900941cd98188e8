//! The listing under constraints.

mod branch_and_bound;
mod branching;
mod filter;
mod incumbents;
mod iterative_deepening;
mod local_search;
mod relaxation;
mod system;

pub(crate) use {filter::filtered, iterative_deepening::deepening, system::System};
