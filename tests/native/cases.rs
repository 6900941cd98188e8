//! The engine against the reference cases in `tests/cases`, whose answers come from papers and other solvers.
//! The README in that folder describes each file and its sources.

use crate::support::{reference_cases, untimed};
use permrank::{BigUint, Detail, Number, Problem, Ranking, Row, Solution};
use serde_json::Value;
use std::time::Duration;

fn ranking_of(case: &Value) -> Ranking {
    untimed(Problem::from_text(&case["problem"].to_string()).unwrap())
}

/// Reads a number that is written as a JSON number or as a string.
fn number(value: &Value) -> Number {
    match value {
        Value::String(text) => text.parse().unwrap(),
        other => other.to_string().parse().unwrap(),
    }
}

fn numbers(list: &Value) -> Vec<Number> {
    list.as_array().unwrap().iter().map(number).collect()
}

fn is_hard(case: &Value) -> bool {
    case["hard"] == true
}

#[test]
fn whole_listings() {
    for case in reference_cases("listing") {
        let mut found = Vec::new();
        for solution in ranking_of(&case).rows() {
            let solution = solution.unwrap();
            let x: Vec<f64> = solution.x.iter().map(Number::to_f64).collect();
            found.push((solution.value.to_string(), x));
        }
        let expected: Vec<(String, Vec<f64>)> = serde_json::from_value(case["listing"].clone()).unwrap();
        assert_eq!(found, expected, "{}", case["name"]);
    }
}

/// The paper is Grebennik and Yurchenko (2007).
#[test]
fn the_first_million_values_of_the_papers_second_example() {
    let coefficients = "56 55.5 55 54.3 51 50.5 47 46 40 39.5 39 38 36.23 35.6 30 25.6 23.2 21 19.5 17.8 15.4 10.2";
    let mut batches = untimed(Problem::parse(coefficients, "").unwrap()).batches(Detail::Values);
    let values = batches.next_full(1_000_000).unwrap().values();
    assert_eq!(values[0], 7319.89);
    assert_eq!(values[999], 7323.79);
    assert_eq!(values[999_999], 7335.95);
}

#[test]
fn constrained_optima_and_runners_up() {
    for case in reference_cases("constrained") {
        if is_hard(&case) {
            continue;
        }
        let name = &case["name"];
        let ranking = ranking_of(&case);
        match ranking.solve().unwrap() {
            Solution::Optimal(best) => assert_eq!(best.value, number(&case["optimum"]), "{name}"),
            Solution::Infeasible => assert_eq!(case["status"], "infeasible", "{name}"),
            Solution::Stopped { .. } => panic!("{name} has no time limit"),
        }
        if case["best20"].is_array() {
            let best: Vec<Number> = ranking.rows().take(20).map(|solution| solution.unwrap().value).collect();
            assert_eq!(best, numbers(&case["best20"]), "{name}");
        }
    }
}

#[test]
fn applied_optima() {
    for case in reference_cases("applied") {
        let name = &case["name"];
        let ranking = ranking_of(&case);
        let Solution::Optimal(best) = ranking.solve().unwrap() else { panic!("{name} has a solution") };
        assert_eq!(best.value, number(&case["optimum"]), "{name}");
        assert!(ranking.problem().broken_by(&best.x).is_none(), "{name}");
    }
}

/// A limit of zero stops the search on any machine. The longer limit lets it improve its bound and find solutions
/// first, and there a machine that is fast enough to finish passes too.
#[test]
fn a_stopped_search_brackets_the_optimum() {
    let case = reference_cases("constrained").into_iter().find(is_hard).unwrap();
    let ranking = ranking_of(&case);
    let optimum = number(&case["optimum"]);
    for time_limit in [Duration::ZERO, Duration::from_millis(30)] {
        match ranking.clone().time_limit(time_limit).solve().unwrap() {
            Solution::Stopped { best, bound } => {
                assert!(bound <= optimum);
                if let Some(best) = best {
                    assert!(best.value >= optimum);
                    assert!(ranking.problem().broken_by(&best.x).is_none());
                }
            }
            Solution::Optimal(best) => {
                assert!(!time_limit.is_zero(), "a hard case cannot be solved in no time");
                assert_eq!(best.value, optimum);
            }
            Solution::Infeasible => panic!("the hard case has a solution"),
        }
    }
}

#[test]
fn counts_ranks_and_neighbours() {
    for case in reference_cases("locate") {
        let ranking = ranking_of(&case);
        let argument = &case["argument"];
        match case["call"].as_str().unwrap() {
            "count" => {
                let at_least = argument.get("atLeast").map(number);
                let at_most = argument.get("atMost").map(number);
                check_integer(&case, ranking.count(at_least.as_ref(), at_most.as_ref()).unwrap());
            }
            "rankOf" => check_integer(&case, ranking.rank_of(&numbers(argument)).unwrap()),
            "at" => {
                let rank: BigUint = number(argument).to_string().parse().unwrap();
                check_solution(&case, ranking.at(&rank).unwrap());
            }
            "next" => check_solution(&case, ranking.next(&numbers(argument)).unwrap()),
            "previous" => check_solution(&case, ranking.previous(&numbers(argument)).unwrap()),
            call => panic!("there is no call named {call}"),
        }
    }
}

/// Checks a count or a rank. The case holds it as a string, since it may be too large for a JSON number.
fn check_integer(case: &Value, found: BigUint) {
    assert_eq!(found.to_string(), case["expect"], "{}", case["name"]);
}

/// Checks a solution against a case that expects `null`, or an `exact` value, a permutation `x`, or both.
fn check_solution(case: &Value, found: Option<Row>) {
    let name = &case["name"];
    let expected = &case["expect"];
    assert_eq!(found.is_none(), expected.is_null(), "{name}");
    let Some(found) = found else { return };

    assert!(expected.get("exact").is_some() || expected.get("x").is_some(), "{name} expects nothing");
    if let Some(value) = expected.get("exact") {
        assert_eq!(found.value, number(value), "{name}");
    }
    if let Some(x) = expected.get("x") {
        assert_eq!(found.x, numbers(x), "{name}");
    }
}
