//! The engine: listing, constraints, counting and neighbours. `docs/method.md` is its map.

pub(crate) mod batch;
mod constrained;
pub(crate) mod count;
pub(crate) mod cutoff;
pub(crate) mod growth;
mod list;
mod matrix;
pub(crate) mod model;
mod neighbours;
mod pool;
mod ranking;
mod resumption;
mod rounds;
mod rows;
mod scheduler;
pub(crate) mod sorting;

pub use {
    batch::{Batch, Detail},
    model::Row,
    ranking::{Ranking, Solution, Ties},
    rows::{Batches, Rows},
};
