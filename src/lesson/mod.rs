//! The paper's own method, really run, and what the page shows of it.

#[cfg(feature = "app")]
pub(crate) mod exercise;
#[cfg(feature = "app")]
pub(crate) mod frame;
#[cfg(feature = "app")]
pub(crate) mod geometry;
#[cfg(feature = "app")]
pub(crate) mod node;
#[cfg(feature = "app")]
pub(crate) mod picture;
#[cfg(feature = "app")]
pub(crate) mod practice;
#[cfg(feature = "app")]
mod sentence;
mod two_lists;
mod vertex;

pub use two_lists::TwoLists;
