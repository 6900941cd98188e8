//! The paper's own method, really run, and what the page shows of it.

pub(crate) mod frame;
pub(crate) mod geometry;
pub(crate) mod node;
pub(crate) mod picture;
mod two_lists;
mod vertex;

pub use two_lists::TwoLists;
