//! What the page asks beyond rows. Each answer has a time limit, and says so if it is an estimate.

pub(crate) mod conflict;
pub(crate) mod overview;
pub(crate) mod places;
pub(crate) mod standing;
