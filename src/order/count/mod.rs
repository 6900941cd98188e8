//! Counting rows, and from that ranking and unranking them.

pub(crate) mod census;
mod descent;
pub(crate) mod dynamic_programme;
mod gaussian_binomial;
pub(crate) mod meet_in_the_middle;
pub(crate) mod total;
pub(crate) mod unrank;
