//! A problem in the shape that `parse` returns, and its rules as `readBack` returns them.

use super::output::to_js;
use crate::{Column, Constraint, Costs, Decimal, Missing, Number, Problem, Rule, limits};
use js_sys::{Array, JsString, Object};
use serde::Serialize;
use wasm_bindgen::JsValue;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Parsed<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    coefficients: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    elements: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    costs: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    element_names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacities: Option<&'a [usize]>,
    constraints: Vec<ParsedConstraint>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    role_columns: Option<Raw>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    more_constraints: Vec<String>,
    #[serde(skip_serializing_if = "str::is_empty")]
    title: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    note: &'a str,
}

#[derive(Serialize)]
struct ParsedConstraint {
    coefficients: Raw,
    op: &'static str,
    rhs: String,
}

#[derive(Serialize)]
struct Raw(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

pub(super) fn problem(problem: &Problem) -> JsValue {
    // Each row would count towards the limit when the result is given back. So past it, long lines stay formulas.
    // A placement is no row at all.
    let fits_as_rows = problem.constraints().len() <= limits::CONSTRAINTS;
    let mut constraints = Vec::new();
    let mut more_constraints = Vec::new();
    for line in problem.constraints().chunk_by(Constraint::shares_line_with) {
        if (fits_as_rows || line.len() == 1) && line.iter().all(|constraint| constraint.placement().is_none()) {
            constraints.extend(line.iter().map(|constraint| row(constraint, problem.positions())));
        } else {
            more_constraints.push(line.iter().map(Constraint::to_string).collect::<Vec<_>>().join("; "));
        }
    }
    let has_products = problem.costs().is_none();
    to_js(&Parsed {
        coefficients: has_products.then(|| exact_strings(problem.coefficients().iter())),
        elements: has_products.then(|| exact_strings(problem.elements().iter())),
        costs: problem.costs().map(matrix),
        element_names: problem.costs().and_then(Costs::element_names),
        capacities: problem.costs().filter(|costs| costs.has_capacities()).map(Costs::capacities),
        constraints,
        sense: problem.sense().as_str(),
        names: problem.names(),
        columns: columns(problem.columns()),
        partial: (has_products && problem.is_partial()).then_some(true),
        missing: problem.missing().map(Missing::as_str),
        decimal: problem.cell_decimal.0.map(Decimal::as_str),
        role_columns: columns(&problem.role_columns.0),
        more_constraints,
        title: &problem.title.0,
        note: &problem.note.0,
    })
}

/// An array of exact strings. One string that JavaScript splits crosses many times quicker than each by itself.
fn exact_strings<'a>(numbers: impl Iterator<Item = &'a Number>) -> Raw {
    let mut joined = Vec::new();
    for number in numbers {
        number.spell(&mut joined);
        joined.push(b',');
    }
    Raw(JsString::from(str::from_utf8(&joined).unwrap_or_default().trim_end_matches(',')).split(",").into())
}

/// An array of rows of exact strings, with null for a forbidden cell.
fn matrix(costs: &Costs) -> Raw {
    let zero = Number::default();
    let row = |row: usize| {
        let cells = costs.row(row);
        let array: Array = exact_strings(cells.iter().map(|cell| cell.as_ref().unwrap_or(&zero))).0.into();
        for column in (0..cells.len()).filter(|&column| cells[column].is_none()) {
            array.set(column as u32, JsValue::NULL);
        }
        array
    };
    Raw((0..costs.rows()).map(row).collect::<Array>().into())
}

fn row(constraint: &Constraint, positions: usize) -> ParsedConstraint {
    /// With fewer terms than one in this many positions, it is quicker to set them one by one among zeros.
    const SPARSE: usize = 8;
    let terms = constraint.terms();
    let coefficients = if terms.len() * SPARSE < positions {
        let array = Array::new_with_length(positions as u32).fill(&"0".into(), 0, positions as u32);
        for (position, coefficient) in terms {
            array.set(*position as u32, coefficient.spelling().into());
        }
        Raw(array.into())
    } else {
        let zero = Number::default();
        let mut terms = terms.iter().peekable();
        exact_strings(
            (0..positions).map(|position| terms.next_if(|(at, _)| *at == position).map_or(&zero, |(_, term)| term)),
        )
    };
    ParsedConstraint { coefficients, op: constraint.relation().as_str(), rhs: constraint.rhs().spelling() }
}

/// An object with the cells of each column, unless there are no columns.
fn columns(columns: &[Column]) -> Option<Raw> {
    let entry = |column: &Column| {
        let cells = match column.numbers() {
            Some(numbers) => exact_strings(numbers.iter()).0,
            None => to_js(&column.labels()),
        };
        Array::of2(&column.header().into(), &cells)
    };
    // Unlike setting each key, this keeps a header such as `__proto__` a plain key.
    let object = Object::from_entries(&columns.iter().map(entry).collect::<Array>()).ok()?;
    (!columns.is_empty()).then(|| Raw(object.into()))
}

#[derive(Serialize)]
struct ReadBack<'a> {
    line: usize,
    text: String,
    label: Option<&'a str>,
    sentence: String,
    hint: Option<&'a str>,
}

pub(super) fn rules(problem: &Problem) -> JsValue {
    to_js(&problem.rules().map(read_back).collect::<Vec<_>>())
}

fn read_back(rule: Rule) -> ReadBack {
    ReadBack { line: rule.line(), text: rule.text(), label: rule.label(), sentence: rule.sentence(), hint: rule.hint() }
}
