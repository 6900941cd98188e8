//! The listing under constraints.

mod counting;
mod domains;
mod filter;
mod implied;
mod incumbents;
mod inequality;
mod iterative_deepening;
mod portfolio;
mod relaxation;
mod system;
#[cfg(test)]
mod tests;

pub(crate) use {counting::Counting, filter::filtered, iterative_deepening::deepening, system::System};
