//! Converts answers and errors to JavaScript objects.
//!
//! Each struct here is serialised field by field, so its field names are part of the API. They must match the types
//! that `www/package/types.d.ts` declares.

use crate::{Code, Error, Number, Row, Rule};
use serde::Serialize;
use wasm_bindgen::JsValue;

/// Converts a struct to a plain object, a list to an array, and `None` to null.
pub(super) fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()
}

/// A permutation with its value of the objective.
#[derive(Serialize)]
pub(super) struct Permutation {
    /// The element at each position, rounded to the nearest double.
    x: Vec<f64>,
    /// The value, rounded to the nearest double.
    value: f64,
    /// The exact value, as a decimal or a fraction.
    exact: String,
}

impl From<Row> for Permutation {
    fn from(row: Row) -> Self {
        Self { x: row.x.iter().map(Number::to_f64).collect(), value: row.value.to_f64(), exact: row.value.to_string() }
    }
}

/// The answer of `solve`.
#[derive(Serialize)]
pub(super) struct Solution {
    /// `"optimal"`, `"infeasible"`, or `"stopped"` if the time ran out.
    status: &'static str,
    /// The best feasible permutation that was found.
    best: Option<Permutation>,
    /// No feasible permutation has a better value. Rounding preserves order, so this holds for rounded values too.
    bound: Option<f64>,
}

impl From<crate::Solution> for Solution {
    fn from(solution: crate::Solution) -> Self {
        match solution {
            crate::Solution::Optimal(best) => {
                let best = Permutation::from(best);
                Self { status: "optimal", bound: Some(best.value), best: Some(best) }
            }
            crate::Solution::Infeasible => Self { status: "infeasible", best: None, bound: None },
            crate::Solution::Stopped { best, bound } => {
                Self { status: "stopped", best: best.map(Permutation::from), bound: Some(bound.to_f64()) }
            }
        }
    }
}

/// A fraction of the solutions, with the same fields as [`crate::Share`].
#[derive(Serialize)]
pub(super) struct Share {
    value: f64,
    low: f64,
    high: f64,
    log10: f64,
    /// The exact count in decimal digits, which `index.js` turns into a bigint.
    count: Option<String>,
}

impl From<crate::Share> for Share {
    fn from(share: crate::Share) -> Self {
        let crate::Share { value, low, high, log10, count } = share;
        Self { value, low, high, log10, count: count.map(|count| count.to_string()) }
    }
}

/// One item of the answer of `readBack`. Each field comes from the method of [`Rule`] with the same name.
#[derive(Serialize)]
pub(super) struct ReadBack<'a> {
    line: usize,
    text: String,
    label: Option<&'a str>,
    sentence: String,
    hint: Option<&'a str>,
}

impl<'a> From<Rule<'a>> for ReadBack<'a> {
    fn from(rule: Rule<'a>) -> Self {
        Self { line: rule.line(), text: rule.text(), label: rule.label(), sentence: rule.sentence(), hint: rule.hint() }
    }
}

/// The object that an export throws, from which `index.js` makes a `PermrankError`.
#[derive(Serialize)]
struct Failure<'a> {
    code: &'static str,
    field: &'a str,
    line: Option<usize>,
    /// The start and the end of the text at fault, as indices into a JavaScript string.
    span: Option<[usize; 2]>,
    message: String,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        // The time limit has a different name in JavaScript than in Rust.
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
