//! The cells of a column, which are numbers if they all read as such in one style.

use super::{
    clean::FIRM_COMMA,
    marks::{self, Decimal, Style},
};
use crate::{Column, Error, Number, Result, error::quote, problem::column::Cells};

/// What the cells of one column can be read as.
pub(crate) enum Reading {
    /// With the decimal mark that they show, if they show one.
    Sure(Vec<Number>, Option<Decimal>),
    /// They are numbers with either decimal mark, and first differ in the cell at `index`.
    Either { point: Vec<Number>, comma: Vec<Number>, index: usize },
    /// The cell at `index` is no number.
    Labels { index: usize, error: Error },
}

pub(crate) fn is_number(cell: &str) -> bool {
    let word = marks::word(cell);
    [Style::Point, Style::Comma].iter().any(|style| style.read(&word).is_ok())
}

fn in_style(cells: &[&str], style: Style) -> Result<Vec<Number>, (usize, Error)> {
    let read = |(index, cell): (usize, &&str)| match cell.parse() {
        Ok(number) if style != Style::Comma || !cell.contains('.') => Ok(number),
        _ if cell.trim().is_empty() => Err((index, Error::input("This cell is empty. Fill it in, or remove the row."))),
        _ => style.read(&marks::word(cell)).map_err(|error| (index, error)),
    };
    cells.iter().enumerate().map(read).collect()
}

/// The numbers of a column in which either mark is a decimal one.
pub(crate) fn mixed(cells: &[&str]) -> Option<Vec<Number>> {
    in_style(cells, Style::Mixed).ok()
}

pub(crate) fn read(cells: &[&str]) -> Reading {
    let point = in_style(cells, Style::Point);
    let has_mark = |cell: &&str| match cell.is_ascii() {
        true => cell.bytes().any(|byte| matches!(byte, b',' | b'.')),
        false => cell.contains([',', FIRM_COMMA, '，', '.', '．']),
    };
    if !cells.iter().any(has_mark) {
        return point
            .map_or_else(|(index, error)| Reading::Labels { index, error }, |numbers| Reading::Sure(numbers, None));
    }
    // Decimal points among decimal commas are read too, as in 1.5 and 2,5.
    let mixed = || in_style(cells, Style::Mixed);
    let either = |point: Vec<Number>, comma: Vec<Number>, same: Option<Decimal>| match point
        .iter()
        .zip(&comma)
        .position(|(one, other)| one != other)
    {
        Some(index) => Reading::Either { point, comma, index },
        None => Reading::Sure(comma, same),
    };
    match (point, in_style(cells, Style::Comma)) {
        (Ok(point), Ok(comma)) => either(point, comma, None),
        (Ok(point), Err(_)) => Reading::Sure(point, Some(Decimal::Point)),
        (Err(_), Ok(comma)) => either(mixed().unwrap_or_else(|_| comma.clone()), comma, Some(Decimal::Comma)),
        (Err(one), Err(other)) => match mixed() {
            Ok(numbers) => Reading::Sure(numbers, Some(Decimal::Comma)),
            // The style that gets furthest shows the cell at fault.
            Err(third) => {
                let (index, error) =
                    [other, one].into_iter().fold(third, |best, next| if next.0 >= best.0 { next } else { best });
                Reading::Labels { index, error }
            }
        },
    }
}

/// The error for a cell that has two readings.
pub(crate) fn doubt(cell: &str, point: &Number, comma: &Number) -> Error {
    Error::input(format!("{} could mean {point}, or {comma}.", quote(cell)))
}

/// The numbers of a column, or the index of a cell that is none, and why. A point by itself is a decimal one unless
/// the column is `told` otherwise.
pub(crate) fn numbers(cells: &[&str], told: Option<Decimal>) -> Result<Vec<Number>, (usize, Error)> {
    match (read(cells), told) {
        (Reading::Sure(numbers, _), _) | (Reading::Either { comma: numbers, .. }, Some(Decimal::Comma)) => Ok(numbers),
        (Reading::Either { point, .. }, _) if told.is_some() || !cells.iter().any(|cell| cell.contains(',')) => {
            Ok(point)
        }
        (Reading::Either { point, comma, index }, _) => {
            let advice = "Write decimals with a point and thousands with no mark.";
            Err((index, doubt(cells[index], &point[index], &comma[index]).advising(advice)))
        }
        (Reading::Labels { index, error }, _) => Err((index, error)),
    }
}

impl Column {
    /// A column of numbers if every cell reads as one beyond doubt, and else of labels.
    pub fn from_text(header: impl Into<String>, cells: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::read(header.into(), cells.into_iter().map(Into::into).collect(), None)
    }

    pub(crate) fn read(header: String, cells: Vec<String>, told: Option<Decimal>) -> Self {
        let numbers = numbers(&cells.iter().map(String::as_str).collect::<Vec<_>>(), told);
        Self { header, cells: numbers.map_or(Cells::Labels(cells), Cells::Numbers) }
    }
}
