//! The listing under constraints. `docs/method.md` shows how its parts fit together.

mod budgets;
mod choices;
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
