//! Text that only the page reads or writes. None of it touches the DOM, so the workers use it too.

pub(crate) mod completion;
pub(crate) mod format;
pub(crate) mod goto;
pub(crate) mod how_many;
pub(crate) mod outline;
pub(crate) mod statement;
pub(crate) mod templates;
pub(crate) mod wording;
