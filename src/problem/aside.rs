//! A wrapper for fields that record how something was written, and not what it means.
//!
//! Two problems are equal if they mean the same, even if their titles differ or their constraints were typed on
//! different lines. Wrapping such fields in [`Aside`] lets the types that hold them derive `PartialEq` and `Hash`.

use std::hash::{Hash, Hasher};

/// A value that is equal to every other of its type, and adds nothing to a hash.
#[derive(Clone, Debug, Default)]
pub(crate) struct Aside<T>(pub T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Aside<T> {}

impl<T> Hash for Aside<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
