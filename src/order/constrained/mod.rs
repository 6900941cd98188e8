//! The listing under constraints.

mod filter;
mod incumbents;
mod iterative_deepening;
mod relaxation;
mod system;

pub(crate) use {filter::filtered, iterative_deepening::deepening, system::System};
