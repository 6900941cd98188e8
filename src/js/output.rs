//! Answers and errors in the shapes that `www/package/types.d.ts` declares.

use crate::{Code, Constraint, Error, Number, Problem, Row};
use js_sys::Array;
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

#[derive(Serialize)]
struct Parsed<'a> {
    coefficients: Vec<String>,
    elements: Vec<String>,
    constraints: Vec<ParsedRow>,
    sense: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
}

#[derive(Serialize)]
struct ParsedRow {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    coefficients: Array,
    op: &'static str,
    rhs: String,
}

pub(super) fn problem(problem: &Problem) -> JsValue {
    let row = |constraint: &Constraint| {
        let positions = problem.positions() as u32;
        let coefficients = Array::new_with_length(positions).fill(&"0".into(), 0, positions);
        constraint
            .terms()
            .iter()
            .for_each(|(position, term)| coefficients.set(*position as u32, term.spelling().into()));
        ParsedRow { coefficients, op: constraint.relation().as_str(), rhs: constraint.rhs().spelling() }
    };
    to_js(&Parsed {
        coefficients: problem.coefficients().iter().map(Number::spelling).collect(),
        elements: problem.elements().iter().map(Number::spelling).collect(),
        constraints: problem.constraints().iter().map(row).collect(),
        sense: problem.sense().as_str(),
        names: problem.names(),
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
