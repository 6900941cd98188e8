//! A column of the problem's table, as formulas use it.
//!
//! `sum(Age)` needs a column as numbers, and `per Team` needs one as groups of rows with the same label.
//! [`TableColumn`] works out each form when it is first used, and keeps it. A *gap* is a cell that holds no number.

use super::{advice::JOINING_FILTERS, words::written};
use crate::{
    Column, Decimal, Error, Number, Result,
    error::quote,
    text::{
        nearest::{matches, nearest},
        numbers::{
            cells::{Numerals, describe_gaps, is_number},
            marks::Place,
        },
    },
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{borrow::Cow, cell::OnceCell};

/// What separates the labels of a cell such as `PG/SG`.
pub(super) const LABEL_SEPARATORS: [char; 4] = ['/', ',', ';', '|'];

pub(crate) struct TableColumn<'a> {
    column: Cow<'a, Column>,
    decimal: Option<Decimal>,
    groups: OnceCell<Groups>,
    numbers: OnceCell<Result<Numbers>>,
}

/// The rows of a column, grouped by what their cells say.
pub(crate) struct Groups {
    /// The distinct cells, in the order of their first rows.
    pub values: Vec<String>,
    /// For each row, the index of its cell in `values`.
    pub of_row: Vec<usize>,
}

/// A column of text, read as numbers.
struct Numbers {
    /// With 0 for a gap.
    values: Vec<Number>,
    gaps: Vec<usize>,
}

impl<'a> TableColumn<'a> {
    /// `decimal` is the mark of the numbers in a column of text, if that is known.
    pub fn new(column: Cow<'a, Column>, decimal: Option<Decimal>) -> Self {
        Self { column, decimal, groups: OnceCell::new(), numbers: OnceCell::new() }
    }

    pub fn header(&self) -> &str {
        self.column.header()
    }

    pub fn has_label(&self, typed: &str) -> bool {
        !matches(typed, &self.cells()).is_empty()
    }

    pub fn groups(&self) -> &Groups {
        self.groups.get_or_init(|| {
            let texts = self.column.texts();
            let mut indices = FxHashMap::default();
            let mut groups = Groups { values: Vec::new(), of_row: Vec::new() };
            for text in &texts {
                let index = *indices.entry(text.as_ref()).or_insert(groups.values.len());
                if index == groups.values.len() {
                    groups.values.push(text.to_string());
                }
                groups.of_row.push(index);
            }
            groups
        })
    }

    /// The value of each cell with 0 for a gap, and the rows of the gaps.
    pub fn numbers(&self) -> Result<(&[Number], &[usize])> {
        if let Some(values) = self.column.numbers() {
            return Ok((values, &[]));
        }
        match self.numbers.get_or_init(|| self.read_numbers()) {
            Ok(Numbers { values, gaps }) => Ok((values, gaps)),
            Err(error) => Err(error.clone()),
        }
    }

    /// Whether it has some text, and no number.
    pub fn holds_only_words(&self) -> bool {
        let cells = self.cells();
        cells.iter().any(|cell| !cell.is_empty()) && !cells.iter().any(|cell| is_number(cell))
    }

    fn cells(&self) -> Vec<&str> {
        self.column.labels().into_iter().flatten().map(String::as_str).collect()
    }

    fn read_numbers(&self) -> Result<Numbers> {
        let cells = self.cells();
        let numerals = Numerals::new(&cells);
        let gaps = numerals.gaps();
        let header = quote(self.header());
        if let Some(label) = cells.iter().find(|cell| !cell.is_empty()).filter(|_| gaps.len() == cells.len()) {
            let example = format!("sum({} = {})", written(self.header()), written(label));
            let cause = format!("The column {header} holds no numbers. Count by a label instead, as in {example}.");
            return Err(Error::input(cause));
        }
        let values = numerals.read(numerals.evidence.decide(self.decimal, Place::TextColumn)).map_err(|bad| {
            let row = bad.row;
            let error = bad.error(
                cells[row],
                "Write the number that you mean in its place. A program may set decimal to \".\" or \",\" instead.",
            );
            Error::new(error.code(), format!("In row {} of the column {header}, {}", row + 1, error.cause()))
        })?;
        Ok(Numbers { values, gaps })
    }

    /// Names the column, the number of its `gaps` and the first of them.
    pub fn describe_gaps(&self, gaps: &[usize]) -> String {
        let column = format!("The column {}", quote(self.header()));
        describe_gaps(&column, gaps.len(), self.cells()[gaps[0]], &format!("in row {}", gaps[0] + 1))
    }

    /// The one of the distinct `labels` that `typed` stands for.
    fn resolve<'l>(&self, typed: &str, labels: &[&'l str]) -> Result<&'l str> {
        let header = quote(self.header());
        let found = matches(typed, labels);
        let cause = match found[..] {
            [index] => return Ok(labels[index]),
            [one, other, ..] => format!(
                "More than one label in the column {header} is {}. Write {} or {}.",
                quote(typed),
                written(labels[one]),
                written(labels[other])
            ),
            [] if typed.split(' ').any(|word| word == "and" || word == "or") => JOINING_FILTERS.into(),
            [] if typed.starts_with(['<', '>']) => "In a filter, write “at most” as <= and “at least” as >=.".into(),
            [] => format!("No label in the column {header} is {}. {}", quote(typed), offer(typed, labels)),
        };
        Err(Error::input(cause))
    }

    /// The cell that `typed` stands for.
    pub fn label(&self, typed: &str) -> Result<&str> {
        let values: Vec<&str> = self.groups().values.iter().map(String::as_str).collect();
        self.resolve(typed, &values).map_err(|error| match self.listed_label(typed) {
            Ok(label) if matches(typed, &values).is_empty() => Error::input(format!(
                "No cell in the column {} is just {}. For the cells that list it, write {} has {}.",
                quote(self.header()),
                quote(typed),
                written(self.header()),
                written(label)
            )),
            _ => error,
        })
    }

    /// The label that `typed` stands for, among those that the cells list.
    pub fn listed_label(&self, typed: &str) -> Result<&str> {
        let mut seen = FxHashSet::default();
        let labels = self.groups().values.iter().flat_map(|cell| labels_in(cell));
        let labels: Vec<&str> = labels.filter(|&label| seen.insert(label)).collect();
        self.resolve(typed, &labels)
    }

    /// For each row, whether its cell passes the `test`.
    pub fn rows_where(&self, test: impl Fn(&str) -> bool) -> Vec<bool> {
        let Groups { values, of_row } = self.groups();
        let passes: Vec<bool> = values.iter().map(|value| test(value)).collect();
        of_row.iter().map(|&group| passes[group]).collect()
    }
}

/// The labels that a cell lists.
pub(crate) fn labels_in(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(LABEL_SEPARATORS).map(str::trim).filter(|label| !label.is_empty())
}

/// A sentence that offers the nearest of some `texts` to what was `typed`, or else the first few.
pub(super) fn offer(typed: &str, texts: &[&str]) -> String {
    const OFFERED: usize = 6;
    if let Some(nearest) = nearest(typed, texts) {
        return format!("The nearest is {}.", written(nearest));
    }
    let filled: Vec<&str> = texts.iter().copied().filter(|text| !text.is_empty()).collect();
    let first: Vec<String> = filled.iter().take(OFFERED).map(|text| quote(text)).collect();
    match filled.len() {
        0 => "There are none.".into(),
        1..=OFFERED => format!("The choices are {}.", first.join(", ")),
        count => format!("The choices are {} and {} more.", first.join(", "), count - OFFERED),
    }
}
