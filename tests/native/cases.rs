//! The reference cases, whose sources `tests/cases/README.md` gives.

use permrank::{Detail, Number, Problem, Ranking, Row, Solution};
use serde_json::{Value, json};
use std::time::Duration;

pub fn cases(name: &str) -> Vec<Value> {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn ranking(case: &Value) -> Ranking {
    Ranking::new(Problem::from_text(&case["problem"].to_string()).unwrap()).unwrap()
}

fn number(value: &Value) -> Number {
    value.as_str().map_or_else(|| value.to_string(), Into::into).parse().unwrap()
}

fn numbers(list: &Value) -> Vec<Number> {
    list.as_array().unwrap().iter().map(number).collect()
}

#[test]
fn whole_listings() {
    for case in cases("listing") {
        let plain = |row: Row| (json!(row.value.to_string()), row.x.iter().map(Number::to_f64).collect());
        let rows: Vec<(Value, Vec<f64>)> = ranking(&case).rows().map(|row| plain(row.unwrap())).collect();
        let expected: Vec<(Value, Vec<f64>)> = serde_json::from_value(case["listing"].clone()).unwrap();
        assert_eq!(rows, expected, "{}", case["name"]);
    }
}

pub const SECOND_EXAMPLE: &str =
    "56 55.5 55 54.3 51 50.5 47 46 40 39.5 39 38 36.23 35.6 30 25.6 23.2 21 19.5 17.8 15.4 10.2";

#[test]
fn the_papers_second_example() {
    let mut batches = Ranking::new(Problem::parse(SECOND_EXAMPLE, "").unwrap()).unwrap().batches(Detail::Values);
    let values = batches.next_full(1_000_000).unwrap().values();
    assert_eq!([values[0], values[999], values[999_999]], [7319.89, 7323.79, 7335.95]);
}

#[test]
fn constrained_optima_and_runners_up() {
    for case in cases("constrained").iter().filter(|case| case["hard"] != true) {
        let ranking = ranking(case);
        match ranking.solve().unwrap() {
            Solution::Optimal(best) => assert_eq!(best.value, number(&case["optimum"]), "{}", case["name"]),
            other => assert_eq!((other, &case["status"]), (Solution::Infeasible, &json!("infeasible"))),
        }
        if case["best20"].is_array() {
            let best: Vec<_> = ranking.rows().take(20).map(|row| row.unwrap().value).collect();
            assert_eq!(best, numbers(&case["best20"]), "{}", case["name"]);
        }
    }
}

#[test]
fn applied_optima() {
    for case in &cases("applied") {
        let ranking = ranking(case).time_limit(Duration::MAX);
        let Solution::Optimal(best) = ranking.solve().unwrap() else { panic!("{}", case["name"]) };
        assert_eq!(best.value, number(&case["optimum"]), "{}", case["name"]);
        assert!(ranking.problem().broken_by(&best.x).is_none(), "{}", case["name"]);
    }
}

#[test]
fn a_stopped_search_brackets_the_optimum() {
    let case = cases("constrained").into_iter().find(|case| case["hard"] == true).unwrap();
    let (ranking, optimum) = (ranking(&case), number(&case["optimum"]));
    let Solution::Stopped { best, bound } = ranking.clone().time_limit(Duration::from_millis(30)).solve().unwrap()
    else {
        panic!("the hard case needs a shorter time limit");
    };
    assert!(bound <= optimum);
    assert!(best.is_none_or(|best| best.value >= optimum && ranking.problem().broken_by(&best.x).is_none()));
}

#[test]
fn counts_ranks_and_neighbours() {
    for case in cases("locate") {
        let (ranking, argument, expected) = (ranking(&case), &case["argument"], &case["expect"]);
        let check = |row: Option<Row>| {
            assert_eq!(row.is_none(), expected.is_null(), "{}", case["name"]);
            let Some(row) = row else { return };
            assert!(expected.get("exact").is_some() || expected.get("x").is_some());
            assert!(expected.get("exact").is_none_or(|exact| number(exact) == row.value), "{}", case["name"]);
            assert!(expected.get("x").is_none_or(|x| numbers(x) == row.x), "{}", case["name"]);
        };
        match case["call"].as_str().unwrap() {
            "count" => {
                let [low, high] = ["atLeast", "atMost"].map(|key| argument.get(key).map(number));
                assert_eq!(
                    ranking.count(low.as_ref(), high.as_ref()).unwrap().to_string(),
                    *expected,
                    "{}",
                    case["name"]
                );
            }
            "rankOf" => {
                assert_eq!(ranking.rank_of(&numbers(argument)).unwrap().to_string(), *expected, "{}", case["name"])
            }
            "at" => check(ranking.at(&number(argument).to_string().parse().unwrap()).unwrap()),
            "next" => check(ranking.next(&numbers(argument)).unwrap()),
            _ => check(ranking.previous(&numbers(argument)).unwrap()),
        }
    }
}
