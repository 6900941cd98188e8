//! The listing under constraints.

mod deepening;
mod dual;
mod sieve;
mod system;
mod tree;

pub(crate) use {deepening::deepening, sieve::sieve, system::System};
