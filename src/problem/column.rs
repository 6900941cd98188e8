//! A further fact about each position, for constraints to refer to.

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
    /// They do not all read as numbers.
    Labels(Vec<String>),
}

impl Column {
    /// A column of numbers.
    pub fn new(header: impl Into<String>, numbers: impl IntoIterator<Item = Number>) -> Self {
        Self { header: header.into(), cells: Cells::Numbers(numbers.into_iter().collect()) }
    }

    /// What constraints call it.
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

    pub(crate) fn len(&self) -> usize {
        self.numbers().map_or_else(|| self.labels().map_or(0, <[_]>::len), <[_]>::len)
    }

    /// Each cell as a text that reads back.
    pub(crate) fn texts(&self) -> Vec<Cow<'_, str>> {
        match &self.cells {
            Cells::Numbers(numbers) => numbers.iter().map(|number| number.spelling().into()).collect(),
            Cells::Labels(labels) => labels.iter().map(Into::into).collect(),
        }
    }
}
