//! A column of further data about the positions, for rules to refer to.
//!
//! If the positions are players, then a column `Salary` has a number for each, and a column `Team` has a label for
//! each. Rules such as `sum(Salary) <= 50k` and `count <= 3 per Team` use them.

use crate::Number;
use std::borrow::Cow;

/// A header, and a number or a label for each position. [`Column::from_text`] makes one of labels.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Column {
    pub(crate) header: String,
    pub(crate) cells: Cells,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cells {
    Numbers(Vec<Number>),
    /// The cells as text, because at least one of them is not a number.
    Labels(Vec<String>),
}

impl Column {
    /// A column of numbers.
    pub fn new(header: impl Into<String>, numbers: impl IntoIterator<Item = Number>) -> Self {
        Self { header: header.into(), cells: Cells::Numbers(numbers.into_iter().collect()) }
    }

    /// The name by which rules refer to it.
    pub fn header(&self) -> &str {
        &self.header
    }

    /// Its cells, if they are all numbers.
    pub fn numbers(&self) -> Option<&[Number]> {
        if let Cells::Numbers(numbers) = &self.cells { Some(numbers) } else { None }
    }

    /// Its cells, unless they are all numbers.
    pub fn labels(&self) -> Option<&[String]> {
        if let Cells::Labels(labels) = &self.cells { Some(labels) } else { None }
    }

    /// The number of cells.
    pub(crate) fn len(&self) -> usize {
        match &self.cells {
            Cells::Numbers(numbers) => numbers.len(),
            Cells::Labels(labels) => labels.len(),
        }
    }

    /// Each cell as a text that reads back as the same cell.
    pub(crate) fn texts(&self) -> Vec<Cow<'_, str>> {
        match &self.cells {
            Cells::Numbers(numbers) => numbers.iter().map(|number| number.spelling().into()).collect(),
            Cells::Labels(labels) => labels.iter().map(Into::into).collect(),
        }
    }
}
