//! Lists the permutations x of given elements in order of L(x) = Σ αᵢxᵢ, exactly, under linear constraints.
//!
//! Describe a [`Problem`] and make its [`Ranking`]. The ranking lists the solutions in order, counts them, and finds
//! the rank of a solution or the solution at a rank. Each solution is a [`Row`], which is a permutation with its value
//! of L. All values are exact rational [`Number`]s.
//!
//! This lists the three smallest values of 9x₁ + 8.4x₂ + 7x₃ + 5.95x₄ over the permutations of 1, 2, 3, 4:
//!
//! ```
//! use permrank::{Problem, Ranking};
//!
//! let problem = Problem::parse("9, 8.4, 7, 5.95", "1..4")?;
//! let ranking = Ranking::new(problem)?;
//!
//! let mut values = Vec::new();
//! for row in ranking.rows().take(3) {
//!     values.push(row?.value.to_string());
//! }
//! assert_eq!(values, ["70.6", "71.2", "71.65"]);
//! # Ok::<(), permrank::Error>(())
//! ```

#[cfg(feature = "app")]
mod app;
mod error;
#[cfg(feature = "js")]
#[expect(unnameable_types, reason = "its types are exported to JavaScript, not to Rust")]
mod js;
mod lesson;
pub mod limits;
mod number;
mod order;
mod problem;
mod shares;
#[cfg(feature = "app")]
mod survey;
mod text;

pub use {
    error::{Code, Error, Result},
    lesson::TwoLists,
    num_bigint::{BigInt, BigUint},
    number::Number,
    order::{Batch, Batches, Detail, Ranking, Row, Rows, Solution, Ties},
    problem::{Column, Constraint, Costs, End, Missing, Placement, Problem, Relation, Rule, Sense},
    shares::{Share, Standing},
    text::{files::options::ParseOptions, numbers::marks::Decimal},
};

// This fails to compile unless every public type is `Send`, and every one but the two listings is `Sync` too.
const _: () = {
    const fn assert_send<T: Send>() {}
    const fn assert_send_and_sync<T: Send + Sync>() {}
    assert_send::<(Batches, Rows)>();
    assert_send_and_sync::<(Column, Constraint, Costs, End, Missing, Placement, Problem, Relation, Rule, Sense)>();
    assert_send_and_sync::<(Batch, Detail, Ranking, Row, Share, Solution, Standing, Ties, TwoLists)>();
    assert_send_and_sync::<(Code, Decimal, Error, Number, ParseOptions)>();
};

// The engine's unit tests borrow the brute force and the random problems of the integration tests. Those files refer to
// this crate by its name, so it needs that name here too.
#[cfg(test)]
extern crate self as permrank;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/native/brute.rs"]
mod brute;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/native/draw.rs"]
mod draw;
