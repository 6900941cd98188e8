//! Reads the cells of a table's column as numbers, all with the same decimal mark. A cell that holds no number, such as
//! a blank or `NA`, is a *gap*.

use super::{
    marks::{Decimal, Decision, Evidence, Place, Unread, mark_of_currency},
    single::{is_accounting_zero, word},
    style::{Style, plain_places},
};
use crate::{Column, Error, Number, Result, error::quote, problem::column::Cells};
use std::borrow::Cow;

pub(crate) fn is_number(cell: &str) -> bool {
    numeral(cell).is_some()
}

/// The cleaned word of a cell that is a number in some style.
fn numeral(cell: &str) -> Option<Cow<'_, str>> {
    if plain_places(cell).is_some() {
        return Some(cell.into());
    }
    // Most text shows at its first letter that it is no number, which saves cleaning it.
    if cell.is_empty() || cell.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    Some(word(cell)).filter(|word| Style::Point.fits(word) || Style::Comma.fits(word)).map(Cow::Owned)
}

/// A column whose cells are ready to be read.
pub(crate) struct Numerals<'a> {
    /// The cleaned word of each cell, or `None` for a gap.
    words: Vec<Option<Cow<'a, str>>>,
    pub evidence: Evidence,
}

/// A cell that is a number, but cannot be read with the rest of its column.
pub(crate) struct BadCell {
    pub row: usize,
    pub why: Unread,
}

impl<'a> Numerals<'a> {
    pub fn new(cells: &[&'a str]) -> Self {
        Self::of_words(cells.iter().map(|cell| numeral(cell)).collect(), cells)
    }

    /// There are none if the column has a gap. A clock time or a `$-` says more than its value, so those stay text too.
    pub fn if_stored_as_numbers(cells: &[&'a str]) -> Option<Self> {
        let says_more =
            |cell: &str| plain_places(cell).is_none() && (cell.contains([':', '：']) || is_accounting_zero(cell));
        let stored = |cell: &&'a str| numeral(cell).filter(|_| !says_more(cell)).map(Some);
        Some(Self::of_words(cells.iter().map(stored).collect::<Option<_>>()?, cells))
    }

    fn of_words(words: Vec<Option<Cow<'a, str>>>, cells: &[&str]) -> Self {
        let mut evidence = Evidence::of(words.iter().flatten().map(AsRef::as_ref));
        // A column of amounts has the sign in every cell, so its first number shows it.
        let first_number = cells.iter().zip(&words).find(|(_, word)| word.is_some());
        evidence.currency_mark = first_number.and_then(|(cell, _)| cell.chars().find_map(mark_of_currency));
        Self { words, evidence }
    }

    /// The rows of the gaps.
    pub fn gaps(&self) -> Vec<usize> {
        (0..self.words.len()).filter(|&row| self.words[row].is_none()).collect()
    }

    /// The value of each cell, with 0 for a gap.
    pub fn read(&self, decision: Decision) -> Result<Vec<Number>, BadCell> {
        let value = |(row, word): (usize, &Option<Cow<str>>)| match word {
            Some(word) => decision.try_read(word).map_err(|why| BadCell { row, why }),
            None => Ok(Number::default()),
        };
        self.words.iter().enumerate().map(value).collect()
    }
}

impl BadCell {
    /// The error for the `cell` in this row. `advice` says how to settle a cell that has two readings.
    pub fn error(self, cell: &str, advice: &str) -> Error {
        match self.why {
            Unread::NoNumber(error) if error.code() == crate::Code::Limit => error,
            Unread::NoNumber(_) => Error::input(format!(
                "{} does not have the same decimal mark as the rest of its column. Write them all in one way.",
                quote(cell)
            )),
            Unread::TwoReadings { point, comma } => {
                Error::input(format!("{} could mean {point}, or {comma}. {advice}", quote(cell)))
            }
        }
    }
}

/// Says which cells of a column are gaps, as in `The column “Sugar” has 3 cells that are not numbers. The first is …`.
pub(crate) fn describe_gaps(column: &str, count: usize, first: &str, first_place: &str) -> String {
    let first = if first.trim().is_empty() { "empty".into() } else { quote(first) };
    match count {
        1 => format!("{column} has 1 cell that is not a number. It is {first}, {first_place}."),
        _ => format!("{column} has {count} cells that are not numbers. The first is {first}, {first_place}."),
    }
}

/// The decimal mark that a problem must remember for its columns of text, because they do not show it by themselves.
///
/// Their numbers are read only when a rule uses them, and by then the file that settled the mark is gone.
pub(crate) fn mark_for_text_columns(columns: &[Column], told: Option<Decimal>, place: Place) -> Option<Decimal> {
    columns.iter().filter_map(Column::labels).find_map(|cells| {
        let evidence = Numerals::new(&cells.iter().map(String::as_str).collect::<Vec<_>>()).evidence;
        let mark = told.or(evidence.likely_mark(place));
        mark.filter(|_| evidence.is_open() && mark != evidence.likely_mark(Place::TextColumn))
    })
}

impl Column {
    /// A column of numbers if every cell reads as one beyond doubt, and else of labels.
    pub fn from_text(header: impl Into<String>, cells: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::read(header.into(), cells.into_iter().map(Into::into).collect(), None)
    }

    pub(crate) fn read(header: String, cells: Vec<String>, told: Option<Decimal>) -> Self {
        let texts: Vec<&str> = cells.iter().map(String::as_str).collect();
        let numerals = Numerals::if_stored_as_numbers(&texts);
        let numbers = numerals.and_then(|numerals| numerals.read(numerals.evidence.decide(told, Place::List)).ok());
        Self { header, cells: numbers.map_or(Cells::Labels(cells), Cells::Numbers) }
    }
}
