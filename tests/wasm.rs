//! The engine where `usize` has 32 bits, the stack is small and the clock is the browser's.
#![cfg(target_arch = "wasm32")]

use permrank::{Code, Detail, Number, Problem, Ranking, Solution};
use serde_json::Value;
use std::time::Duration;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

fn rankings(cases: &str) -> impl Iterator<Item = (Ranking, Value)> {
    let ranking = |case: &Value| Ranking::new(Problem::from_text(&case["problem"].to_string()).unwrap()).unwrap();
    serde_json::from_str::<Vec<Value>>(cases).unwrap().into_iter().map(move |case| (ranking(&case), case))
}

#[wasm_bindgen_test]
fn reference_listings() {
    for (ranking, case) in rankings(include_str!("cases/listing.json")) {
        let expected = case["listing"].as_array().unwrap().iter().map(|row| row[0].as_str().unwrap());
        assert!(ranking.rows().map(|row| row.unwrap().value.to_string()).eq(expected), "{}", case["name"]);
    }
}

#[wasm_bindgen_test]
fn reference_optima() {
    for (ranking, case) in rankings(include_str!("cases/constrained.json")).take(4) {
        let Solution::Optimal(best) = ranking.solve().unwrap() else { panic!("{}", case["name"]) };
        assert_eq!(best.value.to_string(), case["optimum"].to_string());
    }
}

#[wasm_bindgen_test]
fn ten_thousand_positions_fit_the_stack() {
    let ranking = Ranking::new(Problem::new(vec![Number::from(1); 10_000]).unwrap()).unwrap();
    assert_eq!(ranking.batches(Detail::Values).next_full(1000).unwrap().values(), [50_005_000.0; 1000]);
    let last: Vec<_> = (1..=10_000).rev().map(Number::from).collect();
    assert_eq!(ranking.rank_of(&last).unwrap(), ranking.arrangements());
}

#[wasm_bindgen_test]
fn the_time_limit_holds() {
    let cubes = (1..=40).map(|base: i64| Number::from(base.pow(9) + base));
    let ranking = Ranking::new(Problem::new(cubes).unwrap()).unwrap().time_limit(Duration::from_millis(10));
    assert_eq!(ranking.at(&(ranking.arrangements() / 2u32)).unwrap_err().code(), Code::Time);
}
