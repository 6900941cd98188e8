//! The interface that every branch-and-bound search under constraints implements.
//!
//! A search answers *questions*. Each asks for the solutions whose *gap*, the distance from the unconstrained best
//! value, is within a *budget*. The [`Incumbents`] hold the question and collect the solutions. A search works in small
//! steps, so that several can take turns at one question.

use super::incumbents::Incumbents;
use crate::{Result, order::cutoff::Cutoff};
use num_bigint::BigInt;

/// A branch and bound that finds every solution within a budget, in no particular order.
///
/// It is used in this order: [`solve_root`](Self::solve_root) until that succeeds, and then, for each question,
/// [`start`](Self::start) and [`step`](Self::step) until there are no more steps. An error from a step ends that
/// question. The root may be solved again between questions.
pub(super) trait TreeSearch: Send {
    /// A gap that no solution is below, or `None` if there is no solution. After an error it goes on from where it was.
    fn solve_root(&mut self, cutoff: &mut Cutoff) -> Result<Option<BigInt>>;

    /// Says that no solution below this gap is wanted, although there may be very many. It is called before each
    /// attempt at the root. A search may ignore this, since the incumbents refuse those solutions anyway.
    fn set_floor(&mut self, _gap: &BigInt) {}

    /// Marks levels that the root shows to be impossible for a slot within a budget. This only saves questions.
    fn rule_out_levels(&self, _slot: usize, _budget: &BigInt, _is_possible: &mut [bool]) {}

    /// Prepares to search for the solutions that the `incumbents` ask for.
    fn start(&mut self, incumbents: &mut Incumbents);

    /// Opens about one node, and returns whether there are more. It offers the incumbents each solution that it meets,
    /// and tells them whenever it prunes for the budget. It may offer a solution twice. The budget may fall between
    /// steps.
    fn step(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<bool>;
}
