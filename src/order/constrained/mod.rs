//! Lists and counts the solutions of a problem that has constraints.
//!
//! - [`system`] converts the constraints to integers, and [`implied`] derives further equalities from them.
//! - [`filter`] lists from the best solution on. It drops the infeasible solutions from the unconstrained listing, and
//!   hands over to a search where too few are feasible.
//! - [`iterative_deepening`] is that search. It asks for all solutions within a *budget*, which is a limit on how far
//!   their value may lie from the unconstrained best, and raises the budget until it has enough.
//! - [`portfolio`] answers each such question by running several branch-and-bound searches in turns: [`choices`],
//!   [`precedences`], [`relaxation`] and [`domains`].
//! - [`counting`] counts the feasible solutions without listing them.
//!
//! The words *slot*, *weight*, *level*, *height*, *sequence* and *gap* are defined in [`space`](super::model::space).
//! `docs/method.md` describes the methods at more length.

mod budgets;
mod choices;
mod closing_order;
mod counting;
mod dive;
mod domains;
mod filter;
mod holes;
mod implied;
mod incumbents;
mod inequality;
mod iterative_deepening;
mod kinds;
mod large_tie;
mod portfolio;
mod precedences;
mod relaxation;
mod search;
mod system;
#[cfg(test)]
mod tests;

pub(crate) use {
    counting::Counting,
    filter::filtered,
    iterative_deepening::{Start, deepening},
    system::System,
};
