//! A problem as the text of the page's fields, which is also what a link holds.

use super::{
    draft::{Draft, Given, GivenRules, within, write_constraints},
    elements::{write_elements, write_list},
    formulas::words::written,
    labels::{read_columns, read_names, write_column, write_names},
    link::Link,
    roles::Role,
};
use crate::{Column, Decimal, Problem, Result, Sense};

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
    pub missing: String,
    /// The decimal mark of the numbers in columns of text.
    pub decimal: String,
    /// The headers by which rules may use the coefficients, the elements and the names, as a list like that of the names.
    pub headers: String,
}

impl Fields {
    /// The fields that a person would type for `problem`, with `joint` between the items of a list.
    pub fn of(problem: &Problem, joint: &str) -> Self {
        let constraints = problem.source.0.clone().unwrap_or_else(|| {
            let formulas = write_constraints(problem).join("\n");
            if joint.contains(' ') { formulas } else { formulas.replace(' ', "") }
        });
        let elements = write_elements(problem, joint);
        let implies_partial = elements.starts_with("choose any") || elements.contains("..");
        let (headers, other_columns) = role_headers(problem);
        let columns = problem.columns().iter().chain(other_columns);
        let columns: Vec<_> = columns.map(|column| write_column(column.header(), &column.texts(), joint)).collect();
        Self {
            coefficients: write_objective(problem, joint),
            elements,
            constraints,
            sense: if problem.sense() == Sense::Max { "max".into() } else { String::new() },
            names: problem.names().map(write_names).unwrap_or_default(),
            columns: columns.join("\n"),
            partial: problem.is_partial() && !implies_partial,
            missing: problem.missing().map(|missing| missing.to_string()).unwrap_or_default(),
            decimal: problem.cell_decimal.0.map(Decimal::as_str).unwrap_or_default().into(),
            headers: if headers.iter().all(String::is_empty) { String::new() } else { write_names(&headers) },
        }
    }

    pub fn from_link(link: &Link) -> Self {
        let text = |key: &str| link.get(key).unwrap_or_default().to_owned();
        Self {
            coefficients: text("coefficients"),
            elements: text("elements"),
            constraints: text("constraints"),
            sense: text("sense"),
            names: text("names"),
            columns: text("columns"),
            partial: link.is_on("partial"),
            missing: text("missing"),
            decimal: text("decimal"),
            headers: text("headers"),
        }
    }

    pub fn to_link(&self) -> Link {
        let mut link = Link::default();
        link.push("coefficients", &self.coefficients);
        link.push("elements", &self.elements);
        link.push("constraints", &self.constraints);
        link.push("sense", &self.sense);
        link.push("missing", &self.missing);
        link.push("decimal", &self.decimal);
        link.push("headers", &self.headers);
        link.push("names", &self.names);
        link.push("columns", &self.columns);
        link.push("partial", if self.partial { "1" } else { "" });
        link
    }

    #[cfg(feature = "app")]
    pub fn has_same_table(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.names == other.names && self.columns == other.columns && self.headers == other.headers)
    }

    /// Reads the problem. `decimal` settles the numbers that have two readings.
    pub fn problem(&self, decimal: Option<Decimal>) -> Result<Problem> {
        let columns = within("columns", || read_columns(&self.columns))?;
        let draft = Draft {
            coefficients: Given::Text(self.coefficients.clone()),
            elements: Given::Text(self.elements.clone()),
            rules: GivenRules::Text(self.constraints.clone()),
            sense: filled(&self.sense).map(str::parse).transpose()?,
            names: within("names", || read_names(&self.names))?,
            columns: columns.into_iter().map(|(header, cells)| Column::read(header, cells, decimal)).collect(),
            role_columns: Vec::new(),
            role_headers: within("headers", || read_names(&self.headers))?.unwrap_or_default(),
            partial: self.partial,
            missing: filled(&self.missing).map(str::parse).transpose()?,
            cell_decimal: within("decimal", || filled(&self.decimal).map(Decimal::read).transpose())?,
            decimal,
        };
        draft.problem()
    }
}

fn filled(field: &str) -> Option<&str> {
    Some(field.trim()).filter(|text| !text.is_empty())
}

/// Where a column holds the coefficients they are written as its sum, so that they follow an edit of the table.
fn write_objective(problem: &Problem, joint: &str) -> String {
    let can_be_named = |column: &&Column| !column.header().contains(|c: char| c.is_control() || "=:>→".contains(c));
    match problem.columns().iter().find(|column| column.numbers() == Some(problem.coefficients())).filter(can_be_named)
    {
        Some(column) => format!("sum({})", written(column.header())),
        None => write_list(problem.coefficients(), joint),
    }
}

/// The header of each role whose column still equals that part of the problem, so that a link need not repeat its cells.
///
/// The other role columns, if a rule uses them, must be written out like any column. They come second.
fn role_headers(problem: &Problem) -> ([String; 3], Vec<&Column>) {
    let mut headers: [String; 3] = Default::default();
    let mut others = Vec::new();
    for column in &problem.role_columns.0 {
        let header = column.header();
        if problem.columns().iter().any(|own| own.header() == header) {
            continue;
        }
        let is_free = |role: &Role| headers[*role as usize].is_empty() && Role::of_usual_header(header).is_none();
        match Role::ALL
            .into_iter()
            .filter(is_free)
            .find(|role| role.column_of(problem, header).as_ref() == Some(column))
        {
            Some(role) => headers[role as usize] = header.into(),
            None if problem.rules().any(|rule| rule.headers().iter().any(|used| used == header)) => others.push(column),
            None => {}
        }
    }
    (headers, others)
}
