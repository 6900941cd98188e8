//! The web workers, which do all reading and searching so that the page stays responsive.
//!
//! `protocol` defines the jobs and their replies. `client` runs in the page, where it starts workers and sends them
//! jobs. `jobs` runs in the workers.

pub(crate) mod client;
mod jobs;
pub(crate) mod protocol;
