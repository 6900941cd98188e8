//! Lists the permutations x of given elements in order of L(x) = Σ αᵢxᵢ, exactly, under linear constraints.
//!
//! Describe a [`Problem`], make its [`Ranking`], and ask that for rows, counts, ranks and neighbours.
//!
//! ```
//! use permrank::{Problem, Ranking};
//!
//! let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "1..4")?)?;
//! let values = ranking.rows().take(3).map(|row| Ok(row?.value.to_string()));
//! assert_eq!(values.collect::<permrank::Result<Vec<_>>>()?, ["70.6", "71.2", "71.65"]);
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

// Every public type can move to another thread, and all but the listings under way can be shared.
const _: () = {
    const fn send<T: Send>() {}
    const fn share<T: Send + Sync>() {}
    send::<(Batches, Rows)>();
    share::<(Column, Costs, Decimal, End, Missing, ParseOptions, Placement, Rule, Share, Standing, Ties)>();
    share::<(Batch, Code, Constraint, Detail, Error, Number, Problem, Ranking, Relation, Row, Sense, Solution, TwoLists)>(
    );
};

// The unit tests that force one mechanism of the engine share the brute force of the other tests.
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
