//! Numbers and lists of them, as people type and paste them.
//!
//! | module | job |
//! |---|---|
//! | [`spelling`] | the plain sign for each Unicode or LaTeX one |
//! | [`clean`] | a whole text in those plain signs |
//! | [`style`] | one number, once its decimal mark is known |
//! | [`marks`] | which mark that is |
//! | [`single`], [`cells`], [`list`] | a number by itself, a column and a list |

pub(crate) mod cells;
pub(crate) mod clean;
pub(crate) mod list;
mod lookalikes;
pub(crate) mod marks;
mod progression;
mod repeats;
pub(crate) mod single;
pub(crate) mod spelling;
pub(crate) mod style;
pub(crate) mod wrappers;
