//! Reads a text that holds exactly one number, such as a cell or an option. Unlike in a list, a comma or a space in it
//! cannot separate two numbers.

use super::{
    clean::clean,
    marks::{Decimal, Evidence, Place},
    spelling::{CURRENCIES, GROUP},
};
use crate::{Number, Result};

/// The text as one cleaned word. It is all one number, so a space in it can only group thousands.
pub(crate) fn word(text: &str) -> String {
    if is_accounting_zero(text) {
        return "0".into();
    }
    let text = clean(text);
    let text = text.trim();
    // A spreadsheet puts an apostrophe before a number that it keeps as text.
    let text = text.strip_prefix('\'').unwrap_or(text);
    text.replace(" %", "%").replace(" / ", "/").replace("- ", "-").replace(' ', &GROUP.to_string())
}

/// Whether `text` is the `$-` or `- €` that a spreadsheet shows for no money.
pub(super) fn is_accounting_zero(text: &str) -> bool {
    text.contains(CURRENCIES) && clean(text).trim() == "-"
}

/// Reads one number, in any style that leaves no doubt.
pub(crate) fn number(text: &str, told: Option<Decimal>) -> Result<Number> {
    if told.is_none()
        && let Ok(number) = text.parse()
    {
        return Ok(number);
    }
    let word = word(text);
    Evidence::of([word.as_str()]).decide(told, Place::List).read(&word)
}

/// Reads a rank or a value of L, which may be far longer than a number in a problem.
#[cfg(feature = "web")]
pub(crate) fn long_number(text: &str) -> Result<Number> {
    crate::limits::check_text(text.len())?;
    Number::parse_long(text.trim()).or_else(|_| number(text, None))
}

/// Reads a count or a rank. That is a whole number, so `1,000` leaves no doubt.
#[cfg(feature = "app")]
pub(crate) fn whole(text: &str) -> Option<num_bigint::BigUint> {
    const LONGEST_GROUPED: usize = 100;
    let grouped = (text.len() <= LONGEST_GROUPED).then(|| super::style::Style::Point.read(&word(text)).ok());
    grouped.flatten().or_else(|| long_number(text).ok())?.to_rank().ok()
}
