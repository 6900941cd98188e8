//! Reads the distance from the best solution at which a listing ends, as in `within 2` or `within 5%`.

use crate::{End, Error, Number, Result};

/// The end at `distance` from the best solution. That is a fraction of its value if it was `written` as a percentage.
pub(crate) fn within(distance: Number, written: &str) -> Result<End> {
    if distance.is_negative() {
        return Err(Error::input("A distance from the best cannot be negative. Give 0 or more."));
    }
    let is_percentage = written.trim_end().ends_with(['%', '％']);
    Ok(if is_percentage { End::WithinShare(distance) } else { End::Within(distance) })
}
