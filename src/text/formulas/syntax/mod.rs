//! Parses the text of a formula into a syntax tree.
//!
//! `letters` yields plain characters, `scanner` joins them into tokens with the help of `numeral`, and `parser` builds
//! the types in `tree`. The parser's methods are spread over `rule`, `placement`, `row`, `expression` and `arguments`,
//! each of which states its part of the grammar.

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
