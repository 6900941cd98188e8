//! Files, in and out.

pub(crate) mod encoding;
#[cfg(feature = "app")]
pub(crate) mod export;
pub(crate) mod json;
pub(crate) mod table;
