//! The page's side of files: the preview of a table that is being opened, and saved rankings.

pub(crate) mod export;
pub(crate) mod guess;
mod matrix;
pub(crate) mod paste;
pub(crate) mod preview;
