//! A [`Sheet`] is the table that was found within a text: its delimiter, its header and its rows.
//!
//! Its cells are still text, and its columns have no roles yet. This file also detects what would make reading it as
//! one table go wrong, such as a second header or a row with too many cells.

use super::{
    layout::{Sample, counts_up, layout},
    options::ParseOptions,
    records::{MARKDOWN, Record, is_rule, prepared, records},
};
use crate::{
    Error, Result, limits,
    text::{nearest::folded, numbers::cells::is_number},
};

/// The layout and the kind of each column are judged by this many rows at the top.
const SAMPLE: usize = 100;

pub(crate) struct Sheet {
    pub delimiter: u8,
    /// The rows above the table, such as a title.
    pub above: Vec<Record>,
    pub header: Option<Record>,
    pub rows: Vec<Record>,
}

impl Sheet {
    /// The `options` may name headers. `has_header` says whether there is a header, if the caller knows.
    pub fn find(text: &str, options: &ParseOptions, has_header: Option<bool>) -> Result<Self> {
        let text = prepared(text)?;
        let is_markdown = text.lines().take(SAMPLE).any(is_rule);
        let delimiters = if is_markdown { &[MARKDOWN][..] } else { b",;\t" };
        let sample = |&delimiter: &u8| Sample { delimiter, rows: records(&text, delimiter, SAMPLE) };
        let layout = layout(&delimiters.iter().map(sample).collect::<Vec<_>>(), options);

        let mut above = records(&text, layout.delimiter, limits::POSITIONS + SAMPLE + 2);
        above.iter().try_for_each(Record::check)?;
        let mut rows = above.split_off(layout.start);
        let has_header = has_header.unwrap_or(layout.has_header || is_markdown) && !rows.is_empty();
        let header = has_header.then(|| rows.remove(0));
        limits::check_positions(rows.len())?;
        Ok(Self { delimiter: layout.delimiter, above, header, rows })
    }

    /// Fails if reading this as one table would lose rows, or put cells in the wrong columns.
    pub fn check(&self) -> Result<()> {
        let Some(header) = &self.header else { return Ok(()) };
        if let Some(&second) = self.later_headers().first() {
            let second = &self.rows[second];
            let cause = "is a second header, so another table or section starts here. \
                         Keep one table, or join them under one header.";
            return Err(Error::input(format!("{} {cause}", second.quoted())).on_line(second.line));
        }
        if let Some(row) = self.data_above(header) {
            let cause = format!(
                "{} looks like a row of the table, but is above its header on line {}. \
                 Move the header to the top, or remove the row.",
                row.quoted(),
                header.line
            );
            return Err(Error::input(cause).on_line(row.line));
        }
        if let Some(row) = self.overlong_rows().first().map(|&row| &self.rows[row]) {
            let cells = row.cells.len();
            let headers = header.width;
            let cause =
                format!("This row has {cells} cells but the header has {headers}. Quote any cell that holds a comma.");
            return Err(Error::input(cause).on_line(row.line));
        }
        Ok(())
    }

    /// The first row of a table without a header, if it is like `Worker, 1, 2, 3` and so may be the header of a matrix.
    pub fn possible_header(&self) -> Option<&Record> {
        self.rows.first().filter(|row| self.header.is_none() && !is_number(row.cell(0)) && counts_up(row))
    }

    /// The indices of the rows that have more cells than the header.
    pub fn overlong_rows(&self) -> Vec<usize> {
        let width = self.header.as_ref().map_or(usize::MAX, |header| header.width);
        (0..self.rows.len()).filter(|&row| self.rows[row].cells.len() > width).collect()
    }

    /// The indices of the rows that head another table or section. Such a row has only words in the columns of numbers.
    /// One of those is a header again, or else they differ from one another and an empty line is above them.
    pub fn later_headers(&self) -> Vec<usize> {
        let Some(header) = &self.header else { return Vec::new() };
        let headers: Vec<String> =
            header.cells.iter().filter(|cell| !cell.is_empty()).map(|cell| folded(cell)).collect();
        let has_numbers = |&column: &usize| self.rows.iter().take(2).any(|row| is_number(row.cell(column)));
        let numeric: Vec<usize> = (0..self.width()).filter(has_numbers).collect();
        let is_header = |&index: &usize| {
            let row = &self.rows[index];
            if numeric.iter().any(|&column| is_number(row.cell(column))) {
                return false;
            }
            let words: Vec<String> = numeric.iter().map(|&column| folded(row.cell(column))).collect();
            let follows_empty_line = index > 0 && self.rows[index - 1].last_line + 1 < row.line;
            let are_all_different = words.len() > 1
                && (0..words.len())
                    .all(|at| words[at].contains(char::is_alphabetic) && !words[..at].contains(&words[at]));
            words.iter().any(|word| headers.contains(word)) || (follows_empty_line && are_all_different)
        };
        (0..self.rows.len()).filter(is_header).collect()
    }

    /// The first of two rows directly above the `header` that have numbers just where the table's first row has.
    fn data_above(&self, header: &Record) -> Option<&Record> {
        let [.., first, second] = &self.above[..] else { return None };
        let numbers_in = |row: &Record| -> Vec<bool> { row.cells.iter().map(|cell| is_number(cell)).collect() };
        let pattern = numbers_in(self.rows.first()?);
        let is_data = pattern.contains(&true) && numbers_in(first) == pattern && numbers_in(second) == pattern;
        (is_data && second.last_line + 1 == header.line).then_some(first)
    }

    /// Leaves out the rows with these indices, which ascend.
    pub fn remove(&mut self, rows: &[usize]) {
        let all = std::mem::take(&mut self.rows).into_iter().enumerate();
        self.rows = all.filter(|(index, _)| rows.binary_search(index).is_err()).map(|(_, row)| row).collect();
    }

    pub fn width(&self) -> usize {
        self.header.iter().chain(&self.rows).map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub fn header(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    pub fn column(&self, column: usize) -> Vec<&str> {
        self.rows.iter().map(|row| row.cell(column)).collect()
    }

    pub fn is_filled(&self, column: usize) -> bool {
        self.rows.iter().any(|row| !row.cell(column).is_empty())
    }

    /// Whether at least half of a column's filled cells are numbers, so that the others are likely gaps.
    pub fn is_mostly_numeric(&self, column: usize) -> bool {
        let filled = self.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).take(SAMPLE);
        let (numbers, others): (Vec<&str>, Vec<&str>) = filled.partition(|cell| is_number(cell));
        !numbers.is_empty() && numbers.len() >= others.len()
    }
}
