//! How something was written, as against what it means.

use std::hash::{Hash, Hasher};

/// A field that takes no part in comparing or hashing what holds it.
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
