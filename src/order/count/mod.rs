//! Counting rows, and from that ranking and unranking them.

pub(crate) mod dynamic_programme;
pub(crate) mod meet_in_the_middle;
pub(crate) mod unrank;
