//! A file or a folder for each thing on the screen.

mod canvas;
pub(crate) mod card;
pub(crate) mod curve;
pub(crate) mod export;
pub(crate) mod form;
pub(crate) mod import;
pub(crate) mod share;
pub(crate) mod steps;
pub(crate) mod summary;
pub(crate) mod table;
pub(crate) mod tabs;
