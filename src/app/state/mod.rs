//! The state that all views share.
//!
//! `link` holds what the user has entered and chosen, and `address` keeps that in the address bar. `results` and `run`
//! hold what the workers have answered. `store` owns both halves, and runs the loop that updates them.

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
