//! No input panics a reader, and whatever is read survives a link and a JSON file.
#![no_main]

use permrank::Problem;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let constrained = Problem::parse("4 3 2 1", "").and_then(|problem| problem.subject_to(&text));
    for problem in [Problem::from_bytes(bytes), Problem::parse(&text, ""), constrained].into_iter().flatten() {
        if problem.positions() < 100 {
            assert_eq!(Problem::from_text(&problem.to_link().unwrap()).as_ref(), Ok(&problem));
            assert_eq!(Problem::from_text(&problem.to_json()), Ok(problem));
        }
    }
});
