//! Finds the rows of the problem's table that pass the filters of a call. In `sum(Salary, Role = GK, Age < 30)`, the
//! filters are `Role = GK` and `Age < 30`, and only the rows that pass both are added up.

use super::Evaluator;
use crate::{
    Error, Result,
    error::quote,
    text::{
        formulas::{
            syntax::tree::{Filter, Phrase, Test},
            table_column::{LABEL_SEPARATORS, labels_in},
            words::written,
        },
        numbers::single,
    },
};

impl Evaluator<'_> {
    pub(super) fn rows_that_pass(&mut self, filters: &[Filter], text: &str) -> Result<Vec<usize>> {
        let Some(positions) = self.scope.positions else {
            let cause = "It is not known here how many positions there are. Write a run, like x1 + … + x4.";
            return Err(Error::input(cause));
        };
        let mut rows: Vec<usize> = (0..positions).collect();
        // For each column that a filter has held to some labels, the rows that have those.
        let mut labelled: Vec<(&str, Vec<bool>)> = Vec::new();
        for filter in filters {
            self.spend(positions)?;
            let passes = self.test(filter, text)?;
            rows.retain(|&row| passes[row] != filter.is_negated);
            if matches!(filter.test, Test::OneOf(_)) && !filter.is_negated {
                let header = self.column(&filter.header)?.header();
                match labelled.iter().find(|(other, _)| *other == header) {
                    Some((_, earlier)) if !earlier.iter().zip(&passes).any(|(one, other)| *one && *other) => {
                        return Err(contradiction(header, filters[0].span.to(filter.span).of(text)).at(filter.span));
                    }
                    Some(_) => {}
                    None => labelled.push((header, passes)),
                }
            }
        }
        Ok(rows)
    }

    /// For each row, whether it passes the test of a `filter`, before any `not`.
    fn test(&mut self, filter: &Filter, text: &str) -> Result<Vec<bool>> {
        match &filter.test {
            Test::Compared(relation, bound) => {
                let bound = self.linear(bound, text)?.constant;
                Ok(self.numbers(&filter.header)?.iter().map(|cell| relation.allows(cell.cmp(&bound))).collect())
            }
            Test::Has(label) if label.text.contains(LABEL_SEPARATORS) => {
                let cause = format!(
                    "{} could mean any of these labels, or all of them. Give “has” one label. \
                     For all, repeat the filter.",
                    quote(&label.text)
                );
                Err(Error::input(cause).at(label.span))
            }
            Test::Has(label) => {
                let column = self.column(&filter.header)?;
                let label = column.listed_label(&label.text).map_err(|error| error.at(label.span))?;
                Ok(column.rows_where(|cell| labels_in(cell).any(|listed| listed == label)))
            }
            Test::OneOf(labels) => {
                let mut passes = vec![false; self.scope.positions.unwrap_or_default()];
                for label in labels {
                    self.spend(passes.len())?;
                    let equal = self.rows_equal_to(&filter.header, label).map_err(|error| error.at(label.span))?;
                    for (passes, equal) in passes.iter_mut().zip(equal) {
                        *passes |= equal;
                    }
                }
                Ok(passes)
            }
        }
    }

    /// For each row, whether its cell is `label`. Numbers are compared by value, so that `2.0` finds `2`.
    fn rows_equal_to(&mut self, header: &Phrase, label: &Phrase) -> Result<Vec<bool>> {
        let column = self.column(header)?;
        // A column of text is used as numbers here only if the problem says what to do about its gaps.
        let is_used_as_numbers = || match column.numbers() {
            Ok((values, gaps)) => gaps.is_empty() || (self.scope.missing.is_some() && 2 * gaps.len() < values.len()),
            Err(_) => false,
        };
        if let Ok(number) = single::number(&label.text, self.scope.decimal)
            && is_used_as_numbers()
        {
            let equal: Vec<bool> = self.numbers(header)?.iter().map(|cell| *cell == number).collect();
            if equal.contains(&true) {
                return Ok(equal);
            }
        }
        let label = column.label(&label.text)?;
        let lists_it_too = |cell: &&String| *cell != label && labels_in(cell).any(|listed| listed == label);
        if let Some(other) = column.groups().values.iter().find(lists_it_too) {
            self.notes.hint = Some(format!(
                "This compares whole cells with {}, so {} does not count as that. \
                 To look within cells, write {} has {}.",
                quote(label),
                quote(other),
                written(column.header()),
                written(label)
            ));
        }
        Ok(column.rows_where(|cell| cell == label))
    }
}

fn contradiction(header: &str, filters: &str) -> Error {
    Error::input(format!(
        "{} asks for all of these at once, which no row has. For any of them, write {} in (…, …).",
        quote(filters),
        written(header)
    ))
}
