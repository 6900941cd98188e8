//! Answers and errors in the shapes that `www/package/types.d.ts` declares.

use crate::{Code, Column, Constraint, Error, Number, Problem, Row};
use js_sys::{Array, JsString, Object};
use serde::Serialize;
use wasm_bindgen::JsValue;

pub(super) fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()
}

#[derive(Serialize)]
pub(super) struct Permutation {
    x: Vec<f64>,
    value: f64,
    exact: String,
}

impl From<Row> for Permutation {
    fn from(row: Row) -> Self {
        Self { x: row.x.iter().map(Number::to_f64).collect(), value: row.value.to_f64(), exact: row.value.to_string() }
    }
}

#[derive(Serialize)]
pub(super) struct Solution {
    status: &'static str,
    best: Option<Permutation>,
    bound: Option<f64>,
}

impl From<crate::Solution> for Solution {
    fn from(solution: crate::Solution) -> Self {
        // Rounding to the nearest double keeps order, so the bound holds for every row's `value` too.
        let (status, bound, best) = match solution {
            crate::Solution::Optimal(best) => ("optimal", Some(best.value.to_f64()), Some(best)),
            crate::Solution::Infeasible => ("infeasible", None, None),
            crate::Solution::Stopped { best, bound } => ("stopped", Some(bound.to_f64()), best),
        };
        Self { status, best: best.map(Permutation::from), bound }
    }
}

/// Its count is a string, which the wrapper makes a bigint.
#[derive(Serialize)]
pub(super) struct Share {
    value: f64,
    low: f64,
    high: f64,
    log10: f64,
    count: Option<String>,
}

impl From<crate::Share> for Share {
    fn from(crate::Share { value, low, high, log10, count }: crate::Share) -> Self {
        Self { value, low, high, log10, count: count.map(|count| count.to_string()) }
    }
}

#[derive(Serialize)]
struct Parsed<'a> {
    coefficients: Raw,
    elements: Raw,
    constraints: Vec<ParsedConstraint>,
    sense: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<bool>,
}

#[derive(Serialize)]
struct ParsedConstraint {
    coefficients: Raw,
    op: &'static str,
    rhs: String,
}

#[derive(Serialize)]
struct Raw(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

/// An array of exact strings. One string that JavaScript splits crosses many times quicker than each by itself.
fn exact_strings(numbers: &mut dyn Iterator<Item = &Number>) -> Raw {
    let mut joined = Vec::new();
    for number in numbers {
        number.spell(&mut joined);
        joined.push(b',');
    }
    Raw(JsString::from(str::from_utf8(&joined).unwrap_or_default().trim_end_matches(',')).split(",").into())
}

pub(super) fn problem(problem: &Problem) -> JsValue {
    let zero = Number::default();
    let constraint = |constraint: &Constraint| {
        let mut terms = constraint.terms().iter().peekable();
        let dense = |position| terms.next_if(|(at, _)| *at == position).map_or(&zero, |(_, term)| term);
        let coefficients = exact_strings(&mut (0..problem.positions()).map(dense));
        ParsedConstraint { coefficients, op: constraint.relation().as_str(), rhs: constraint.rhs().spelling() }
    };
    let column = |column: &Column| {
        let cells =
            column.numbers().map_or_else(|| to_js(&column.labels()), |numbers| exact_strings(&mut numbers.iter()).0);
        Array::of2(&column.header().into(), &cells)
    };
    // Unlike setting each key, this keeps a header such as `__proto__` a plain key.
    let columns = Object::from_entries(&problem.columns().iter().map(column).collect::<Array>());
    to_js(&Parsed {
        coefficients: exact_strings(&mut problem.coefficients().iter()),
        elements: exact_strings(&mut problem.elements().iter()),
        constraints: problem.constraints().iter().map(constraint).collect(),
        sense: problem.sense().as_str(),
        names: problem.names(),
        partial: problem.is_partial().then_some(true),
        columns: columns.ok().filter(|_| !problem.columns().is_empty()).map(|columns| Raw(columns.into())),
    })
}

#[derive(Serialize)]
struct Failure<'a> {
    code: &'static str,
    field: &'a str,
    line: Option<usize>,
    message: String,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let error = if error.code() == Code::Time { error.blaming("timeLimitMs") } else { error };
        to_js(&Failure {
            code: error.code().as_str(),
            field: error.field(),
            line: error.line(),
            message: error.to_string(),
        })
    }
}
