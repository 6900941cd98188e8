//! Tests of the engine in a browser, where `usize` has 32 bits, the stack is small and the clock is the browser's.
//! The reference cases are described in `tests/cases/README.md`.
#![cfg(target_arch = "wasm32")]

use permrank::{Code, Detail, Number, Problem, Ranking, Solution};
use serde_json::Value;
use std::time::Duration;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

/// The ranking of a problem, with no time limit, so that a slow machine cannot fail a test.
fn untimed(problem: Problem) -> Ranking {
    Ranking::new(problem).unwrap().time_limit(Duration::MAX)
}

fn parse_cases(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap()
}

fn ranking_of(case: &Value) -> Ranking {
    untimed(Problem::from_text(&case["problem"].to_string()).unwrap())
}

#[wasm_bindgen_test]
fn reference_listings() {
    for case in parse_cases(include_str!("cases/listing.json")) {
        // Each solution of a case is written as [value, x].
        let solutions = case["listing"].as_array().unwrap();
        let expected: Vec<&str> = solutions.iter().map(|solution| solution[0].as_str().unwrap()).collect();
        let found: Vec<String> = ranking_of(&case).rows().map(|solution| solution.unwrap().value.to_string()).collect();
        assert_eq!(found, expected, "{}", case["name"]);
    }
}

/// The first four cases are enough here, since the native tests solve the others.
#[wasm_bindgen_test]
fn reference_optima() {
    for case in &parse_cases(include_str!("cases/constrained.json"))[..4] {
        let name = &case["name"];
        let Solution::Optimal(best) = ranking_of(case).solve().unwrap() else { panic!("{name} has a solution") };
        assert_eq!(best.value.to_string(), case["optimum"].to_string(), "{name}");
    }
}

#[wasm_bindgen_test]
fn ten_thousand_positions_fit_the_stack() {
    // Every permutation has the value 1 + 2 + … + 10 000, and the descending one is the last of that tie.
    let ranking = untimed(Problem::new(vec![Number::from(1); 10_000]).unwrap());
    assert_eq!(ranking.batches(Detail::Values).next_full(1000).unwrap().values(), [50_005_000.0; 1000]);
    let descending: Vec<Number> = (1..=10_000).rev().map(Number::from).collect();
    assert_eq!(ranking.rank_of(&descending).unwrap(), ranking.arrangements());
}

/// No machine can find the middle of these 40! permutations, so only the browser's clock can end the search.
#[wasm_bindgen_test]
fn the_time_limit_holds() {
    let coefficients = (1..=40).map(|base: i64| Number::from(base.pow(9) + base));
    let ranking = untimed(Problem::new(coefficients).unwrap()).time_limit(Duration::from_millis(10));
    let middle_rank = ranking.arrangements() / 2u32;
    assert_eq!(ranking.at(&middle_rank).unwrap_err().code(), Code::Time);
}
