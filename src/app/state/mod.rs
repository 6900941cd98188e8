//! What a link holds, and what has come back from the workers.

pub(crate) mod address;
pub(crate) mod link;
pub(crate) mod run;
