//! The listing under constraints.

mod branch;
mod corner;
mod deepening;
mod dual;
mod hunt;
mod repair;
mod sieve;
mod system;
mod tree;

pub(crate) use {deepening::deepening, sieve::sieve, system::System};
