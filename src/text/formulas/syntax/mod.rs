//! From the text of a formula to its tree.

mod arguments;
mod expression;
mod letters;
mod numeral;
pub(super) mod parser;
mod placement;
#[cfg(test)]
mod round_trip;
mod row;
mod rule;
pub(super) mod scanner;
pub(super) mod tree;
