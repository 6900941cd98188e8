//! The handling of files that only the page needs: opening a table with the user's help, and saving a ranking.
//!
//! `paste` decides whether a pasted text is a table. `preview` reads a table for the import dialog, with default
//! answers from `guess` and help from `matrix`. `export` writes solutions as CSV or JSON. The readers that the library
//! also offers are in `crate::text::files`.

pub(crate) mod export;
pub(crate) mod guess;
mod matrix;
pub(crate) mod paste;
pub(crate) mod preview;
