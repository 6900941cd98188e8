//! Converts a problem to the plain JavaScript object that `parse` returns.
//!
//! Every other call accepts that object, and must read the same problem from it. So numbers are written as exact
//! strings, such as `"8.4"` or `"1/3"`. `ParsedProblem` and `ParsedMatrix` in `www/package/types.d.ts` document the
//! keys.

use super::output::to_js;
use crate::{Column, Constraint, Costs, Decimal, Missing, Number, Problem, limits};
use js_sys::{Array, JsString, Object};
use serde::Serialize;
use wasm_bindgen::JsValue;

/// A key that does not apply is left out, and not set to null.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Parsed<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    coefficients: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    elements: Option<Raw>,
    /// A problem has either this, or coefficients and elements.
    #[serde(skip_serializing_if = "Option::is_none")]
    costs: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    element_names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacities: Option<&'a [usize]>,
    constraints: Vec<DenseConstraint>,
    sense: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    missing: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<&'static str>,
    /// The columns of a table that became the coefficients, the elements or the names.
    #[serde(skip_serializing_if = "Option::is_none")]
    role_columns: Option<Raw>,
    /// The constraints that are not in `constraints`, as formulas. See [`must_stay_formula`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    more_constraints: Vec<String>,
    #[serde(skip_serializing_if = "str::is_empty")]
    title: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    note: &'a str,
}

/// A linear constraint with a coefficient for every position, including the zeros.
#[derive(Serialize)]
struct DenseConstraint {
    coefficients: Raw,
    op: &'static str,
    rhs: String,
}

/// A JavaScript value that has been built already, and that serde passes through unchanged.
#[derive(Serialize)]
struct Raw(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

pub(super) fn problem(problem: &Problem) -> JsValue {
    let mut constraints = Vec::new();
    let mut more_constraints = Vec::new();
    for line in problem.constraints().chunk_by(Constraint::shares_line_with) {
        if must_stay_formula(line, problem) {
            let formulas: Vec<String> = line.iter().map(Constraint::to_string).collect();
            more_constraints.push(formulas.join("; "));
        } else {
            constraints.extend(line.iter().map(|constraint| dense_constraint(constraint, problem.positions())));
        }
    }

    let costs = problem.costs();
    let has_coefficients = costs.is_none();
    to_js(&Parsed {
        coefficients: has_coefficients.then(|| Raw(exact_strings(problem.coefficients().iter()).into())),
        elements: has_coefficients.then(|| Raw(exact_strings(problem.elements().iter()).into())),
        costs: costs.map(matrix),
        element_names: costs.and_then(Costs::element_names),
        capacities: costs.filter(|costs| costs.has_capacities()).map(Costs::capacities),
        constraints,
        sense: problem.sense().as_str(),
        names: problem.names(),
        columns: columns_by_header(problem.columns()),
        partial: (has_coefficients && problem.is_partial()).then_some(true),
        missing: problem.missing().map(Missing::as_str),
        decimal: problem.cell_decimal.0.map(Decimal::as_str),
        role_columns: columns_by_header(&problem.role_columns.0),
        more_constraints,
        title: &problem.title.0,
        note: &problem.note.0,
    })
}

/// Whether the constraints that came from one `line` of text have to be returned as text too.
///
/// A placement, such as `x1 != 3`, is not linear and so has no coefficients. And a line counts only once towards the
/// limit on constraints, whereas each [`DenseConstraint`] counts by itself. If there were too many of those, the other
/// calls would refuse the result.
fn must_stay_formula(line: &[Constraint], problem: &Problem) -> bool {
    let has_placement = line.iter().any(|constraint| constraint.placement().is_some());
    let would_exceed_limit = line.len() > 1 && problem.constraints().len() > limits::CONSTRAINTS;
    has_placement || would_exceed_limit
}

/// Builds an array of exact strings. Passing one string for JavaScript to split is many times faster than passing each.
fn exact_strings<'a>(numbers: impl Iterator<Item = &'a Number>) -> Array {
    let mut bytes = Vec::new();
    for number in numbers {
        number.spell(&mut bytes);
        bytes.push(b',');
    }
    let joined = str::from_utf8(&bytes).unwrap_or_default().trim_end_matches(',');
    JsString::from(joined).split(",")
}

/// Builds an array of rows of exact strings, with null for each forbidden cell.
fn matrix(costs: &Costs) -> Raw {
    let placeholder = Number::default();
    let rows = Array::new();
    for row in 0..costs.rows() {
        let cells = costs.row(row);
        let strings = exact_strings(cells.iter().map(|cell| cell.as_ref().unwrap_or(&placeholder)));
        for (column, cell) in cells.iter().enumerate() {
            if cell.is_none() {
                strings.set(column as u32, JsValue::NULL);
            }
        }
        rows.push(&strings);
    }
    Raw(rows.into())
}

fn dense_constraint(constraint: &Constraint, positions: usize) -> DenseConstraint {
    DenseConstraint {
        coefficients: Raw(dense_coefficients(constraint.terms(), positions).into()),
        op: constraint.relation().as_str(),
        rhs: constraint.rhs().spelling(),
    }
}

/// Expands the non-zero `terms`, which come by increasing position, to an exact string for every position.
fn dense_coefficients(terms: &[(usize, Number)], positions: usize) -> Array {
    /// With more positions per term than this, it is faster to fill an array with zeros and then set each term.
    const SPARSE_POSITIONS_PER_TERM: usize = 8;
    if terms.len() * SPARSE_POSITIONS_PER_TERM < positions {
        let length = positions as u32;
        let strings = Array::new_with_length(length).fill(&"0".into(), 0, length);
        for (position, coefficient) in terms {
            strings.set(*position as u32, coefficient.spelling().into());
        }
        return strings;
    }
    let zero = Number::default();
    let mut coefficients = vec![&zero; positions];
    for (position, coefficient) in terms {
        coefficients[*position] = coefficient;
    }
    exact_strings(coefficients.into_iter())
}

/// Builds an object that maps each header to the cells of its column. Returns `None` if there are no columns.
fn columns_by_header(columns: &[Column]) -> Option<Raw> {
    if columns.is_empty() {
        return None;
    }
    let entries = Array::new();
    for column in columns {
        let cells = match column.numbers() {
            Some(numbers) => exact_strings(numbers.iter()).into(),
            None => to_js(&column.labels()),
        };
        entries.push(&Array::of2(&column.header().into(), &cells));
    }
    // Unlike setting each key in turn, this treats a header such as `__proto__` as an ordinary key.
    let object = Object::from_entries(&entries).ok()?;
    Some(Raw(object.into()))
}
