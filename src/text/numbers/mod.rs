//! Numbers and lists of them, as people type and paste them.

pub(crate) mod cells;
pub(crate) mod clean;
pub(crate) mod list;
pub(crate) mod marks;
mod progression;
mod repeats;
pub(crate) mod wrappers;
