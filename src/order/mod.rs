//! The engine. It lists the solutions of a problem in order, counts them, and finds any one of them by rank.
//!
//! Start with [`Ranking`], which is the public interface, and then read `dispatch`, which picks a method for each
//! question. All methods work on integers, in the terms that [`model::space`] defines: slot, level, sequence and gap.
//!
//! | module | what it does |
//! |---|---|
//! | `model` | turns a problem into integers, and a solution back into exact numbers |
//! | `list` | lists solutions from the best, without constraints |
//! | `count` | counts solutions, and converts between a solution and its rank, without constraints |
//! | `neighbours` | finds the solutions that follow a given one, without constraints |
//! | `matrix` | walks the assignments of a matrix of costs |
//! | `constrained` | lists and counts under constraints |
//! | `cutoff`, `scheduler` | stop a search at its time limit, and let several methods take turns |

pub(crate) mod batch;
mod batches;
mod constrained;
pub(crate) mod count;
pub(crate) mod cutoff;
mod dispatch;
#[cfg(feature = "app")]
mod for_page;
pub(crate) mod growth;
mod list;
mod matrix;
pub(crate) mod model;
mod neighbours;
mod passage;
mod pool;
mod ranking;
mod resumption;
mod rounds;
mod rows;
mod scheduler;
pub(crate) mod sorting;
mod source;

pub use {
    batch::{Batch, Detail},
    batches::Batches,
    model::Row,
    ranking::{Ranking, Solution, Ties},
    rows::Rows,
};

// With the methods in `for_page`, these types are all that the page knows of the engine.
#[cfg(feature = "app")]
pub(crate) use {
    cutoff::{Cutoff, Progress},
    model::{
        scale::{Printer, Scale},
        space::{Arrangement, Level},
    },
};
