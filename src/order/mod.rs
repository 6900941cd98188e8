//! The engine: listing, constraints, counting and neighbours. `docs/method.md` is its map.

mod band;
mod bands;
pub(crate) mod batch;
pub(crate) mod chart;
mod constrained;
mod growth;
mod layer;
mod locate;
mod pool;
mod ranking;
mod rounding;
mod rows;
pub(crate) mod scale;
pub(crate) mod space;
mod store;
pub(crate) mod survey;
mod tally;
mod walk;
pub(crate) mod watch;
mod window;

pub use {
    batch::{Batch, Detail},
    chart::Row,
    ranking::{Ranking, Solution},
    rows::{Batches, Rows},
};
