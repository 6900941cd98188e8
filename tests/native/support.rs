//! Small helpers that many tests use: making a ranking, reading the reference cases, and converting answers.

use crate::brute::{Entry, ratio};
use num_traits::ToPrimitive;
use permrank::{Error, Number, Problem, Ranking, Result, Row};
use serde_json::Value;
use std::time::Duration;

/// The ranking of a problem, with no time limit. Tests make their rankings here, so a slow machine cannot fail them.
pub fn untimed(problem: Problem) -> Ranking {
    Ranking::new(problem).unwrap().time_limit(Duration::MAX)
}

/// The cases in the file `tests/cases/<name>.json`.
pub fn reference_cases(name: &str) -> Vec<Value> {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// A solution from the engine, in the brute force's terms.
pub fn entry(solution: Row) -> Entry {
    (ratio(&solution.value), solution.x.iter().map(ratio).collect())
}

/// A listing from the engine, in the brute force's terms.
pub fn entries(listing: impl Iterator<Item = Result<Row>>) -> Vec<Entry> {
    listing.map(|solution| entry(solution.unwrap())).collect()
}

/// The value of each solution as the nearest double, which is how a batch holds it.
pub fn doubles(listing: &[Entry]) -> Vec<f64> {
    listing.iter().map(|(value, _)| value.to_f64().unwrap()).collect()
}

/// The numbers with spaces between them, such as `1 2.5 1/3`.
pub fn spelt(numbers: &[Number]) -> String {
    numbers.iter().map(Number::to_string).collect::<Vec<_>>().join(" ")
}

/// The constraints that a problem's rules expand to, such as `x1 < 2; x2 - x3 >= 1`.
pub fn spelt_constraints(problem: &Problem) -> String {
    problem.constraints().iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

/// Puts text in double quotes, as both CSV files and rules do. A quote within it is doubled.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Asserts that the cause of an error contains the `words`.
#[track_caller]
pub fn assert_cause(error: &Error, words: &str) {
    assert!(error.cause().contains(words), "expected “{words}” in: {error}");
}
