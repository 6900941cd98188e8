//! A fuzz target that gives arbitrary bytes to every reader of text. It checks three things:
//!
//! - No input makes a reader panic.
//! - The span of an error in a rule lies within the text of the rules.
//! - A problem that was read is the same after it has been saved as a link or as JSON, and read again.
#![no_main]

use permrank::{Decimal, Missing, ParseOptions, Problem, Result};

/// A problem with names and columns that constraints can refer to.
const NAMED: &str = r#"{
    "coefficients": [4, 3, 2, 1],
    "names": ["a", "E", "b c", "хід"],
    "columns": {"k": ["GK", "DF", "GK", ""], "c": [1, 2.5, 3, 4]}
}"#;

/// A choice of rows from a table, with a missing number and with names that look like a keyword and a number.
const CHOICE: &str = r#"{
    "coefficients": [4, 3, 2, 1],
    "elements": "choose 2",
    "names": ["a", "per", "b c", "3M"],
    "columns": {"k": ["GK", "DF", "GK/DF", ""], "c": [1, "NA", "1:05", 4]},
    "missing": "exclude"
}"#;

/// A matrix of costs with a forbidden cell, and with a name that is both a row and a column.
const MATRIX: &str = r#"{
    "costs": [[4, 9, null], [7, 2, 5]],
    "names": ["a", "in"],
    "elementNames": ["Mon", "2", "a"]
}"#;

/// A problem with this many positions or more is not saved and read again, since that would slow the fuzzer down.
const TOO_MANY_POSITIONS: usize = 100;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    read_as_file(bytes);
    read_as_list(&text);
    read_as_objective(&text);
    read_as_rules(&text);
});

fn read_as_file(bytes: &[u8]) {
    check_round_trip(Problem::from_bytes(bytes));
    for options in [
        ParseOptions::default().coefficients("c").decimal(Decimal::Comma).totals(true),
        ParseOptions::default().coefficients("c").missing(Missing::Exclude),
        ParseOptions::default().matrix(),
    ] {
        check_round_trip(Problem::from_bytes_with(bytes, &options));
    }
}

/// Reads the text as the coefficients, and then as the elements.
fn read_as_list(text: &str) {
    check_round_trip(Problem::parse(text, ""));
    check_round_trip(Problem::parse("4 3 2 1", text));
}

/// Reads the text as a formula that can refer to names and columns.
fn read_as_objective(text: &str) {
    for table in ["names=a,E,b c&columns=c:1,2,3", "names=Max,k,b c&columns=c:1,,3&missing=exclude&elements=choose 1"] {
        check_round_trip(Problem::from_text(&format!("#{table}&coefficients={text}")));
    }
}

fn read_as_rules(text: &str) {
    for problem in [Problem::parse("4 3 2 1", ""), Problem::from_text(NAMED), Problem::from_text(MATRIX)] {
        check_round_trip(problem.unwrap().subject_to(text));
    }

    let outcome = Problem::from_text(CHOICE).unwrap().subject_to(text);
    if let Err(error) = &outcome
        && let Some(span) = error.span()
    {
        assert!(text.get(span).is_some());
    }
    check_round_trip(outcome);
}

/// Checks that a problem survives a link and a JSON file. Refusing the input is fine too.
fn check_round_trip(outcome: Result<Problem>) {
    let Ok(problem) = outcome else { return };
    if problem.positions() < TOO_MANY_POSITIONS {
        assert_eq!(Problem::from_text(&problem.to_link().unwrap()).as_ref(), Ok(&problem));
        assert_eq!(Problem::from_text(&problem.to_json()), Ok(problem));
    }
}
