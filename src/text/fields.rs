//! A problem as the text of the page's fields, which is also what a link holds.

use super::{
    draft::{Draft, Given, constrain, within, write_elements, write_list},
    formulas::scope::written,
    labels::{read_columns, read_names, write_column, write_names},
    link::{KEYS, Link},
    numbers::marks::Decimal,
};
use crate::{Column, Problem, Result, Sense};

/// Any field may be empty, but not both the coefficients and the names.
#[derive(Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Fields {
    pub coefficients: String,
    pub elements: String,
    pub constraints: String,
    pub sense: String,
    pub names: String,
    pub columns: String,
    pub partial: bool,
}

impl Fields {
    /// The fields that a person would type for `problem`, with `joint` between the items of a list.
    pub fn of(problem: &Problem, joint: &str) -> Self {
        let column = |column: &Column| write_column(column.header(), &column.texts(), joint);
        let formulas = || {
            let text = problem.constraints().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n");
            if joint.contains(' ') { text } else { text.replace(' ', "") }
        };
        let elements = write_elements(problem, joint);
        // Where a column holds the coefficients, they then follow an edit of the table.
        let summed = problem.columns().iter().find(|column| column.numbers() == Some(problem.coefficients()));
        let summed = summed.filter(|column| !column.header().contains(|c: char| c.is_control() || "=:>→".contains(c)));
        Self {
            coefficients: summed.map_or_else(
                || write_list(problem.coefficients(), joint),
                |column| format!("sum({})", written(column.header())),
            ),
            constraints: problem.source.0.clone().unwrap_or_else(formulas),
            sense: if problem.sense() == Sense::Max { "max".into() } else { String::new() },
            partial: problem.is_partial() && !elements.starts_with("choose any") && !elements.contains(".."),
            elements,
            names: problem.names().map(write_names).unwrap_or_default(),
            columns: problem.columns().iter().map(column).collect::<Vec<_>>().join("\n"),
        }
    }

    pub fn from_link(link: &Link) -> Self {
        let [coefficients, elements, constraints, sense, names, columns, _] =
            KEYS.map(|key| link.get(key).unwrap_or_default().into());
        Self { coefficients, elements, constraints, sense, names, columns, partial: link.is_on("partial") }
    }

    pub fn to_link(&self) -> Link {
        let (mut link, partial) = (Link::default(), if self.partial { "1".into() } else { String::new() });
        let values =
            [&self.coefficients, &self.elements, &self.constraints, &self.sense, &self.names, &self.columns, &partial];
        KEYS.iter().zip(values).for_each(|(key, value)| link.push(key, value));
        link
    }

    /// Reads the problem. `decimal` settles the numbers that have two readings.
    pub fn problem(&self, decimal: Option<Decimal>) -> Result<Problem> {
        let columns = within("columns", || read_columns(&self.columns))?;
        let draft = Draft {
            coefficients: Given::Text(self.coefficients.clone()),
            elements: Given::Text(self.elements.clone()),
            sense: Some(self.sense.trim()).filter(|sense| !sense.is_empty()).map(str::parse).transpose()?,
            names: within("names", || read_names(&self.names))?,
            columns: columns.into_iter().map(|(header, cells)| Column::read(header, cells, decimal)).collect(),
            partial: self.partial,
            decimal,
        };
        constrain(draft.problem()?, &self.constraints, decimal)
    }
}
