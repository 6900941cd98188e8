//! What the views share: what a link holds, and what has come back from the workers.

mod address;
pub(crate) mod link;
mod reading;
pub(crate) mod results;
pub(crate) mod run;
mod store;

pub(crate) use {
    results::Results,
    store::{Store, Workers, start, update},
};
