//! Answers and errors in the shapes that `www/package/types.d.ts` declares.

use crate::{Code, Error, Number, Row};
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
struct Failure<'a> {
    code: &'static str,
    field: &'a str,
    line: Option<usize>,
    span: Option<[usize; 2]>,
    message: String,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let error = if error.code() == Code::Time { error.blaming("timeLimitMs") } else { error };
        to_js(&Failure {
            code: error.code().as_str(),
            field: error.field(),
            line: error.line(),
            span: error.utf16_span().map(|span| [span.start, span.end]),
            message: error.to_string(),
        })
    }
}
