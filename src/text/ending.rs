//! The distance from row 1 at which a listing ends.

use crate::{End, Error, Number, Result};

/// The end at `distance` from row 1. That is a share of its L if it was `written` as a percentage.
pub(crate) fn within(distance: Number, written: &str) -> Result<End> {
    if distance.is_negative() {
        return Err(Error::input("A distance from the best cannot be negative. Give 0 or more."));
    }
    let is_percentage = written.trim_end().ends_with(['%', '％']);
    Ok(if is_percentage { End::WithinShare(distance) } else { End::Within(distance) })
}
