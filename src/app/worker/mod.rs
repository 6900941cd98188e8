//! The workers: the page's client, the protocol, and the jobs.

pub(crate) mod client;
mod jobs;
pub(crate) mod protocol;
