//! No input panics a reader, every span is within its text, and whatever is read survives a link and a JSON file.
#![no_main]

use permrank::{Decimal, Missing, ParseOptions, Problem};

const NAMED: &str = r#"{"coefficients": [4, 3, 2, 1], "names": ["a", "E", "b c", "хід"],
                        "columns": {"k": ["GK", "DF", "GK", ""], "c": [1, 2.5, 3, 4]}}"#;
const CHOICE: &str = r#"{"coefficients": [4, 3, 2, 1], "elements": "choose 2", "names": ["a", "per", "b c", "3M"],
                         "columns": {"k": ["GK", "DF", "GK/DF", ""], "c": [1, "NA", "1:05", 4]}, "missing": "exclude"}"#;
const MATRIX: &str = r#"{"costs": [[4, 9, null], [7, 2, 5]], "names": ["a", "in"], "elementNames": ["Mon", "2", "a"]}"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let options = ParseOptions::default().coefficients("c").decimal(Decimal::Comma).totals(true);
    let outcomes = [
        Problem::from_bytes(bytes),
        Problem::from_bytes_with(bytes, &options),
        Problem::from_bytes_with(bytes, &ParseOptions::default().coefficients("c").missing(Missing::Exclude)),
        Problem::from_bytes_with(bytes, &ParseOptions::default().matrix()),
        Problem::from_text(MATRIX).and_then(|problem| problem.subject_to(&text)),
        Problem::parse(&text, ""),
        Problem::parse("4 3 2 1", &text),
        Problem::parse("4 3 2 1", "").and_then(|problem| problem.subject_to(&text)),
        Problem::from_text(NAMED).and_then(|problem| problem.subject_to(&text)),
        Problem::from_text(&format!("#names=a,E,b c&columns=c:1,2,3&coefficients={text}")),
        Problem::from_text(&format!(
            "#names=Max,k,b c&columns=c:1,,3&missing=exclude&elements=choose 1&coefficients={text}"
        )),
    ];
    let of_choice = Problem::from_text(CHOICE).unwrap().subject_to(&text);
    if let Err(error) = &of_choice {
        assert!(error.span().is_none_or(|span| text.get(span).is_some()));
    }
    for problem in outcomes.into_iter().chain([of_choice]).flatten().filter(|problem| problem.positions() < 100) {
        assert_eq!(Problem::from_text(&problem.to_link().unwrap()).as_ref(), Ok(&problem));
        assert_eq!(Problem::from_text(&problem.to_json()), Ok(problem));
    }
});
