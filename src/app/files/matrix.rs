//! Tidies a table that is opened as a matrix of costs, in which each row is to be assigned a column.
//!
//! It takes out a row of capacities and settles the cells that hold no number. It also writes the notes with which the
//! import dialog tells the user what was left out.

use super::guess::has_word;
use crate::{
    app::text::format::counted,
    error::quote,
    text::{
        files::{records::Record, sheet::Sheet},
        numbers::cells::is_number,
    },
};

/// The most columns that a note names.
const MOST_NAMED: usize = 8;

/// Names the columns that have a header, but are left out of the matrix because they hold mostly text or nothing.
pub(super) fn describe_left_out(sheet: &Sheet, numeric: &[usize], names: &[usize], costs: &[usize]) -> Option<String> {
    let is_left_out = |column: &usize| ![numeric, names, costs].iter().any(|used| used.contains(column));
    let headers = (0..sheet.width()).filter(is_left_out).map(|column| sheet.header(column));
    let mut headers: Vec<String> = headers.filter(|header| !header.is_empty()).map(quote).collect();
    if headers.len() > MOST_NAMED {
        headers.splice(MOST_NAMED.., ["…".to_owned()]);
    }
    (!headers.is_empty()).then(|| format!("Left out, as they hold no costs: {}.", headers.join(", ")))
}

/// Removes the first or the last row if its name says that it holds the capacities of the columns.
pub(super) fn take_capacities(sheet: &mut Sheet, names: &[usize]) -> Option<Record> {
    let holds_capacities = |row: &Record| names.iter().any(|&column| has_word(row.cell(column), "capacity capacities"));
    let last = sheet.rows.len().checked_sub(1).filter(|&last| last > 0)?;
    let index = [last, 0].into_iter().find(|&index| holds_capacities(&sheet.rows[index]))?;
    Some(sheet.rows.remove(index))
}

/// Empties the cells of a matrix that have no number, or makes them 0, and describes them if there are any.
pub(super) fn settle_cells(sheet: &mut Sheet, costs: &[usize], counts_as_zero: bool) -> Option<String> {
    let mut count = 0;
    let mut example = None;
    let width = sheet.width();
    for row in &mut sheet.rows {
        row.cells.resize(width, String::new());
        for &column in costs {
            if !is_number(&row.cells[column]) {
                let cell = std::mem::replace(&mut row.cells[column], if counts_as_zero { "0" } else { "" }.into());
                count += 1;
                example = example.or((!cell.is_empty()).then(|| format!(" Line {} has {}.", row.line, quote(&cell))));
            }
        }
    }
    let verb = if count == 1 { "has" } else { "have" };
    (count > 0).then(|| format!("{} {verb} no number.{}", counted(count, "cell"), example.unwrap_or_default()))
}
