//! No input panics a reader, and whatever is read survives a link and a JSON file.
#![no_main]

use permrank::{Decimal, ParseOptions, Problem};

const NAMED: &str = r#"{"coefficients": [4, 3, 2, 1], "names": ["a", "E", "b c", "хід"],
                        "columns": {"k": ["GK", "DF", "GK", ""], "c": [1, 2.5, 3, 4]}}"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let options = ParseOptions::default().coefficients("c").decimal(Decimal::Comma).totals(true);
    let outcomes = [
        Problem::from_bytes(bytes),
        Problem::from_bytes_with(bytes, &options),
        Problem::parse(&text, ""),
        Problem::parse("4 3 2 1", &text),
        Problem::parse("4 3 2 1", "").and_then(|problem| problem.subject_to(&text)),
        Problem::from_text(NAMED).and_then(|problem| problem.subject_to(&text)),
        Problem::from_text(&format!("#names=a,E,b c&columns=c:1,2,3&coefficients={text}")),
    ];
    for problem in outcomes.into_iter().flatten().filter(|problem| problem.positions() < 100) {
        assert_eq!(Problem::from_text(&problem.to_link().unwrap()).as_ref(), Ok(&problem));
        assert_eq!(Problem::from_text(&problem.to_json()), Ok(problem));
    }
});
