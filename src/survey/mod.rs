//! Answers the page's questions that go beyond listing solutions. Each answer has a time limit.
//!
//! | module | question |
//! |---|---|
//! | [`conflict`] | Which rules make the problem infeasible? |
//! | [`overview`] | How does the value grow from the first rank to the last? |
//! | [`places`] | Which solution is at a given place in the order? |
//! | [`standing`] | How good is a given solution? |

pub(crate) mod conflict;
pub(crate) mod overview;
pub(crate) mod places;
pub(crate) mod standing;
