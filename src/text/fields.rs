//! [`Fields`] is a problem as plain text, with one string for each field of the page's form. A link holds the same
//! strings.
//!
//! This file converts the fields to and from a [`Link`], reads them as a [`Problem`], and writes any problem as fields
//! that read back.

use super::{
    draft::{Draft, Given, GivenRules, within, write_constraints},
    elements::{write_elements, write_list},
    formulas::words::written,
    labels::{read_columns, read_names, write_column, write_names},
    link::Link,
    matrix,
    roles::Role,
};
use crate::{Column, Constraint, Decimal, Missing, Problem, Result, Sense, problem::without_costs};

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
    /// The headers by which rules may use the coefficients, the elements and the names, as a list like that of the
    /// names.
    pub headers: String,
    /// The headers of the columns that are a matrix of costs, as such a list. The coefficients and elements are then
    /// empty.
    pub matrix: String,
    pub capacities: String,
}

impl Fields {
    /// The fields that a person would type for `problem`, with `joint` between the items of a list.
    pub fn of(problem: &Problem, joint: &str) -> Self {
        let constraints = problem.source.0.clone().unwrap_or_else(|| {
            let formulas = write_constraints(problem).join("\n");
            let needs_spaces =
                problem.constraints().iter().map(Constraint::placement).any(|placement| placement.is_some());
            if joint.contains(' ') || needs_spaces { formulas } else { formulas.replace(' ', "") }
        });
        let (headers, other_columns) = role_headers(problem);
        let columns = problem.columns().iter().chain(other_columns);
        let mut columns: Vec<_> = columns.map(|column| write_column(column.header(), &column.texts(), joint)).collect();
        let mut fields = Self::default();
        if let Some(costs) = problem.costs() {
            let headers: Vec<String> = (0..costs.columns()).map(|column| costs.name(column).into()).collect();
            let line =
                |(column, header): (usize, &String)| write_column(header, &matrix::cells_of(costs, column), joint);
            columns.splice(..0, headers.iter().enumerate().map(line));
            fields.matrix = write_names(&headers);
            fields.capacities = matrix::write_capacities(costs, joint);
        } else {
            fields.coefficients = write_objective(problem, joint);
            fields.elements = write_elements(problem, joint);
            let implies_partial = fields.elements.starts_with("choose any") || fields.elements.contains("..");
            fields.partial = problem.is_partial() && !implies_partial;
        }
        Self {
            constraints,
            sense: if problem.sense() == Sense::Max { "max".into() } else { String::new() },
            names: problem.names().map(write_names).unwrap_or_default(),
            columns: columns.join("\n"),
            missing: problem.missing().map(|missing| missing.to_string()).unwrap_or_default(),
            decimal: problem.cell_decimal.0.map(Decimal::as_str).unwrap_or_default().into(),
            headers: if headers.iter().all(String::is_empty) { String::new() } else { write_names(&headers) },
            ..fields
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
            matrix: text("matrix"),
            capacities: text("capacities"),
        }
    }

    pub fn to_link(&self) -> Link {
        let mut link = Link::default();
        link.push("coefficients", &self.coefficients);
        link.push("elements", &self.elements);
        link.push("matrix", &self.matrix);
        link.push("capacities", &self.capacities);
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
            || [&self.names, &self.columns, &self.headers, &self.matrix]
                == [&other.names, &other.columns, &other.headers, &other.matrix]
    }

    /// Reads the problem. `decimal` settles the numbers that have two readings.
    pub fn problem(&self, decimal: Option<Decimal>) -> Result<Problem> {
        let columns = within("columns", || read_columns(&self.columns))?;
        let mut columns = columns.into_iter().map(|(header, cells)| Column::read(header, cells, decimal)).collect();
        let missing = filled(&self.missing).map(str::parse).transpose()?;
        let cell_decimal = within("decimal", || filled(&self.decimal).map(Decimal::read).transpose())?;
        let draft = Draft {
            of_costs: within("matrix", || self.of_costs(&mut columns, missing, cell_decimal.or(decimal)))?,
            coefficients: Given::Text(self.coefficients.clone()),
            elements: Given::Text(self.elements.clone()),
            rules: GivenRules::Text(self.constraints.clone()),
            sense: filled(&self.sense).map(str::parse).transpose()?,
            names: within("names", || read_names(&self.names))?,
            columns,
            role_columns: Vec::new(),
            role_headers: within("headers", || read_names(&self.headers))?.unwrap_or_default(),
            partial: self.partial,
            missing,
            cell_decimal,
            decimal,
        };
        draft.problem()
    }

    #[cfg(feature = "app")]
    pub fn has_matrix(&self) -> bool {
        filled(&self.matrix).is_some()
    }

    /// Whether the page can list the permutations that break the constraints too, as the paper does.
    #[cfg(feature = "app")]
    pub fn can_show_infeasible(&self) -> bool {
        filled(&self.constraints).is_some() && !self.has_matrix()
    }

    /// The problem of the matrix, if there is one. Its columns are taken out of the others.
    fn of_costs(
        &self,
        columns: &mut Vec<Column>,
        missing: Option<Missing>,
        decimal: Option<Decimal>,
    ) -> Result<Option<Problem>> {
        let capacities = filled(&self.capacities).map(matrix::read_capacities).transpose()?;
        let Some(headers) = read_names(&self.matrix)? else {
            return capacities.map_or(Ok(None), |_| Err(without_costs().in_field("capacities")));
        };
        let problem = matrix::problem(matrix::take_columns(columns, &headers)?, missing, decimal)?;
        match capacities {
            Some(capacities) => matrix::with_capacities(problem, &capacities, false).map(Some),
            None => Ok(Some(problem)),
        }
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

/// The header of each role whose column still equals that part of the problem, so that a link need not repeat its
/// cells.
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
