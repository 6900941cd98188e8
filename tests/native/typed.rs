//! Lists of numbers and constraints, as people type and paste them. The meanings that these tests expect are
//! model-labelled.

use crate::{
    draw::{pick, seeded},
    names::named_problem,
    support::{assert_cause, reference_cases, spelt, spelt_constraints, untimed},
};
use permrank::{Code, Number, Problem, Result, Sense};
use serde_json::json;

/// Reads a list of coefficients, and returns them with spaces between them.
fn read_list(text: &str) -> Result<String> {
    Ok(spelt(Problem::parse(text, "")?.coefficients()))
}

/// Reads constraints on a problem with four positions.
fn read_constraints(text: &str) -> Result<Problem> {
    Problem::parse("4, 3, 2, 1", "")?.subject_to(text)
}

/// A case expects a list of coefficients, or the number of feasible permutations, or the code of an error.
#[test]
fn the_reference_cases() {
    for case in reference_cases("typed") {
        let text = case["text"].as_str().unwrap();
        let is_list = case["field"] == "coefficients";
        let outcome = if is_list { Problem::parse(text, "") } else { read_constraints(text) };
        match outcome {
            Ok(problem) if is_list => {
                let coefficients: Vec<String> = problem.coefficients().iter().map(Number::to_string).collect();
                assert_eq!(json!(coefficients), case["expect"], "{text:?}");
            }
            Ok(problem) => assert_eq!(json!(untimed(problem).rows().count()), case["feasible"], "{text:?}"),
            Err(error) => assert_eq!(json!(error.code().as_str()), case["error"], "{text:?}"),
        }
    }
}

/// Checks that each text reads as the list that is paired with it. A failure reports every text that does not.
#[track_caller]
fn check_lists(pairs: &[(&str, &str)]) {
    let mut misread = Vec::new();
    for &(text, meant) in pairs {
        let read = read_list(text);
        if read.as_deref() != Ok(meant) {
            misread.push(format!("{text:?} means {meant}, but reads as {read:?}"));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}

#[test]
fn the_first_example_from_many_clipboards() {
    let texts = [
        "\u{feff}9;8,4;7;5,95;",
        "9,\n8.4,\n7,\n5.95,\n",
        "9, 8.4, 7, 5.95.",
        "\"9\",\"8,4\",\"7\",\"5,95\"",
        "9,\"8,4\",7,\"5,95\"",
        "['9', '8.4', '7', '5.95']",
        "\"9, 8.4, 7, 5.95\"",
        ">>> alpha = np.array([9, 8.4, 7, 5.95], dtype=np.float32)",
        "Out[3]: [np.float64(9.0), np.float64(8.4), np.int64(7), Decimal('5.95')]",
        "[9.00e+00 8.40e+00 7.00e+00 5.95e+00]",
        "[[9.  ]\n [8.4 ]\n [7.  ]\n [5.95]]",
        "[[9,8.4,7,5.95]]",
        "1. 9\n2. 8.4\n3. 7\n4. 5.95",
        "0:09, 0:08.4, 7, 00:00:05.95",
        "[Fraction(9, 1), Fraction(42, 5), 7, 119//20]",
        "0    9.00\n1    8.40\n2    7.00\n3    5.95\nName: a, dtype: float64",
        "[1] 9.00 8.40\n[3] 7.00 5.95",
        "alpha <- c(9L, 8.4, 7L, 5.95)",
        "с(9, 8.4, 7, 5.95)",
        "ans =\n\n  Columns 1 through 2\n\n    9.0000    8.4000\n\n  Columns 3 through 4\n\n    7.0000    5.9500\n",
        "a = [9 8.4; 7 5.95]';",
        "$\\alpha = \\left(9,\\ 8{,}4,\\; 7, \\frac{119}{20}\\right)^T$",
        "\\begin{pmatrix} 9 & 8.4 \\\\ 7 & 5.95 \\end{pmatrix}",
        "\\{9; 8,4; 7; 5,95\\}",
        "９，８．４，７，５．９５",
        "9,00\u{a0}€\t8,40\u{a0}€\t7,00\u{a0}€\t5,95\u{a0}€",
        "900%\n840%\n700 %\n595%",
        "9\u{a0}8.4\u{a0}7\u{a0}5.95",
        "9, 84×10⁻¹, 0.7 \\cdot 10^{1}, 595е-2",
        "L(х) = 9х1 + 8,4х2 + 7х3 + 5,95х4 → min",
        "\\min 9x_{1} + 8{,}4\\,x_2 + 7 x_3 + \\frac{119}{20} x_4",
        "f(x1, x2, x3, x4) = 7(x[3] + X1) + 2x1 + 8.4·x2\n + 119x4/20",
    ];
    check_lists(&texts.map(|text| (text, "9 8.4 7 5.95")));
}

#[test]
fn ranges_repeats_and_grouped_thousands() {
    let pairs = [
        ("3..1", "3 2 1"),
        ("-1..1, 7", "-1 0 1 7"),
        ("1 .. 3", "1 2 3"),
        ("1...3", "1 2 3"),
        ("1:3", "1 2 3"),
        ("1:2:6", "1 3 5"),
        ("10:11, 12:13", "10 11 12 13"),
        ("1:05, 1:17", "65 77"),
        ("$1,160,$3,220", "1160 3220"),
        ("list(range(1, 4))", "1 2 3"),
        ("1,2, ..., 4", "1 2 3 4"),
        ("1, 2, \\ldots, 4", "1 2 3 4"),
        ("0,5; 1; …; 2", "0.5 1 1.5 2"),
        ("2,4,…,8,10,20,…,40", "2 4 6 8 10 20 30 40"),
        ("[1 2 3 ... 6 7 8]", "1 2 3 4 5 6 7 8"),
        ("1,234,567; 2", "1234567 2"),
        ("1.234.567; 2.000", "1234567 2000"),
        ("1'234.5; 1_000", "1234.5 1000"),
        ("1 234,5; 2", "1234.5 2"),
        ("1 000\n2 500", "1000 2500"),
        ("1 234\t5 678", "1234 5678"),
        ("$1,234.50, $2,000.25", "1234.5 2000.25"),
        ("100,200,300", "100 200 300"),
        ("100 200 300", "100 200 300"),
        ("0,125; 0,250", "0.125 0.25"),
        ("1,5\n2,5", "1.5 2.5"),
        ("- 3; ½; 1 / 3", "-3 0.5 1/3"),
        ("x3 - x1", "-1 0 1"),
        ("x1 + x2 + ... + x4 - 2x7 - … - 2x5", "1 1 1 1 -2 -2 -2"),
        ("x1 = c(3, 4)", "3 4"),
        ("1 (2 times), 0 (3 times)", "1 1 0 0 0"),
        ("1,5 (2 times); 3", "1.5 1.5 3"),
        ("[1]*2 + [0] * 3", "1 1 0 0 0"),
        ("a = np.array(2*[0.5] + [7, 8] + [1,2]*2)", "0.5 0.5 7 8 1 2 1 2"),
        ("[1]*0 + [2]", "2"),
        ("c(rep(1, 2),5,rep(0,3))", "1 1 5 0 0 0"),
        ("c(rep(1:2, times = 2), rep(c(7, 8), each = 2), rep(c(1, 0), c(1, 2)))", "1 2 1 2 7 7 8 8 1 0 0"),
        ("```1 2```\n3", "1 2 3"),
        ("vec![0; 3]", "0 0 0"),
        ("1e60, -1e-60", &format!("1{} -0.{}1", "0".repeat(60), "0".repeat(59))),
    ];
    check_lists(&pairs);
}

#[test]
fn doubtful_lists_are_refused_with_the_reason() {
    // Each text is paired with some words of its cause. Where two causes are acceptable, a bar separates them.
    let pairs = [
        ("1,000; 2,500", "“1,000” could mean 1, or 1000"),
        ("1, 2,3, 4", "“2,3” could mean 2 and 3, or 2.3"),
        ("1,000", "could mean"),
        ("1.234; 2,5", "could mean"),
        ("100,200,300\n400,500,600", "could mean"),
        ("100 200\n300 400", "could mean"),
        ("100\u{a0}200\u{a0}300", "could mean"),
        ("1 000 2 500", "group thousands"),
        ("56; 55,5,55; 54,3", "“55,5,55” is not a number"),
        ("1 1/2\n2", "one number or two"),
        ("1½, 2", "not a number"),
        ("2\\frac{1}{2}, 3", "cannot be worked out|not a number"),
        ("1\t\t2", "missing"),
        ("1; ;2", "missing"),
        ("5\n(3)\n2", "negative"),
        ("-(1, 2)", "sign"),
        ("sqrt(2), 1", "“sqrt(”"),
        ("1×5, 0", "In “1×5” either number"),
        ("1 * 5", "[1]*5"),
        ("[1]*n", "“[1]*n” is not plainly"),
        ("2*[1, 2]", "not plainly a repeat"),
        ("[1 2]*3", "not plainly a repeat"),
        ("(5 times), 1", "not plainly a repeat"),
        ("[1, 2] + [3, 4]", "not a number"),
        ("3x1 - 2x2 = 5x3", "equation"),
        ("x1 - x2 = 7", "equation"),
        ("x1 = 7", "equation"),
        ("-L = 3x1 + x2", "equation"),
        ("2L = 3x1 + x2", "equation"),
        ("a - b = 7, 8", "not a number"),
        ("a 1 2 b = 3", "not a number"),
        ("5$3, 1", "not a number"),
        ("\u{ad}3, 1", "not a number"),
        ("Column 5 6 7\n1 2", "not a number"),
        ("1 2\n3 4 dtype: int64", "not a number"),
        ("[1, dtype, 2]", "not a number"),
        ("int(2.7), 1", "cannot be worked out"),
        ("matrix(1:4, 2)", "more than its list"),
        ("pd.Series([1, 2], [3, 4])", "more than its list"),
        ("x1 + x3 + … + x9", "not clear"),
        ("x1 + … + 2x4", "not clear"),
        ("x1 + … - x4", "not clear"),
        ("2(3), 4", "cannot be worked out"),
        ("[1, 2", "never closed"),
        ("1.0e+03 *\n 1.2 3.4", "scales"),
        ("1, 2, 4, ..., 64", "equal steps"),
        ("[1 2 3 ... 95 98 100]", "equal steps"),
        ("1, 2, ...", "equal steps"),
        ("1..2.5", "not a range"),
        ("1–5", "not a number"),
        ("2^3, 1", "not a number"),
        ("5'11, 6", "not a number"),
        ("0x10, 3", "before “3”"),
        ("[[9,8.4],[7,5.95]]", "a matrix"),
        ("[(0, 5), (6, 1)]", "a matrix"),
        ("2:30, 3:15", "a time of 150 seconds, or a range"),
        ("58\n1:12", "or a range"),
        ("$50,500", "could mean 50 and 500, or 50500"),
        ("1. 16, 2. 22", "could number the items"),
        ("1 16\n2 22\n3 23", "could count the lines"),
        ("2x1 + 3", "constant term 3"),
        ("x1 + x2^2", "“^2”"),
    ];
    let mut mishandled = Vec::new();
    for (text, causes) in pairs {
        let outcome = read_list(text);
        let is_refused = outcome.as_ref().is_err_and(|error| {
            error.code() == Code::Input && causes.split('|').any(|cause| error.cause().contains(cause))
        });
        if !is_refused {
            mishandled.push(format!("{text:?} should be refused with “{causes}”, but reads as {outcome:?}"));
        }
    }
    assert!(mishandled.is_empty(), "{}", mishandled.join("\n"));
}

#[test]
fn constraints_in_many_spellings() {
    let pairs = [
        ("2 x_1 − x_{3} \\leq 5", "2x1 - x3 <= 5"),
        ("х1 + 0,5х2 ⩾ 1,5 # heavy", "x1 + 0.5x2 >= 1.5"),
        ("3 ≤ x4 < 7", "x4 >= 3; x4 < 7"),
        ("x1 <= 2, x2 == 3;", "x1 <= 2; x2 = 3"),
        ("(x1 + x2)/3 => x4 - 1", "(1/3)x1 + (1/3)x2 - x4 >= -1"),
        ("1\t1\t0\t0\t>=\t6", "x1 + x2 >= 6"),
        ("1,1,0,0,<=,6", "x1 + x2 <= 6"),
        ("[1, -1, 0, 0] < 0", "x1 - x2 < 0"),
        ("2 <= 0,5 0 0 1 <= 4,5", "0.5x1 + x4 >= 2; 0.5x1 + x4 <= 4.5"),
        ("x1 - x1 = 0", "0x1 = 0"),
        ("x_1 + x_2 &\\ge 6 \\\\\nx_3 &\\le 2", "x1 + x2 >= 6; x3 <= 2"),
    ];
    for (text, meant) in pairs {
        assert_eq!(spelt_constraints(&read_constraints(text).unwrap()), meant);
    }
}

#[test]
fn a_malformed_constraint_is_refused_with_its_line() {
    for text in [
        "x1 != x2",
        "x1 <= ",
        "x1 x2 < 3",
        "1/x1 < 3",
        "x1 2 < 3",
        "y1 < 3",
        "x1 < 2,500",
        "(x1 < 3",
        "x1/0 < 1",
        "x1, x2 < 3",
    ] {
        let error = read_constraints(&format!("# note\n\n{text}")).unwrap_err();
        assert_eq!(error.code(), Code::Input, "{text}");
        assert_eq!(error.field(), "constraints", "{text}");
        assert_eq!(error.line(), Some(3), "{text}");
    }
}

#[test]
fn errors_give_the_field_the_line_the_text_and_both_counts() {
    let message = Problem::parse("1\n2\nthree", "").unwrap_err().to_string();
    assert!(message.starts_with("coefficients, line 3: “three” is not a number. Write"), "{message}");

    let message = Problem::parse("1 2 3", "1..4").unwrap_err().to_string();
    assert!(message.starts_with("elements: The counts differ: 3 coefficients but 4"), "{message}");
}

#[test]
fn a_formula_may_set_the_sense_and_leave_out_zeros() {
    let problem = Problem::parse("maximise 2x1 + x2", "1..3").unwrap();
    assert_eq!(spelt(problem.coefficients()), "2 1 0");
    assert_eq!(problem.sense(), Sense::Max);

    let contradiction = Problem::from_text("#coefficients=max%202x1&sense=min").unwrap_err();
    assert_cause(&contradiction, "says max");
}

#[test]
fn a_list_may_set_the_sense_too() {
    let senses = [
        ("max: 9, 8", Sense::Max),
        ("MAX L = 9, 8", Sense::Max),
        ("maximize c = [9, 8]", Sense::Max),
        ("profit to maximise: 9, 8", Sense::Max),
        ("9, 8 → max", Sense::Max),
        ("max\n9\n8", Sense::Max),
        ("max_cost = [9, 8]", Sense::Min),
        ("maximum: 9, 8", Sense::Min),
    ];
    for (text, sense) in senses {
        assert_eq!(Problem::parse(text, ""), Ok(Problem::parse("9, 8", "").unwrap().with_sense(sense)), "{text}");
    }
}

/// The limits are 10 000 positions, 60 digits, sizes from 1e-60 to 1e60, 10 MB of text and 1 000 constraints.
#[test]
fn limits_hold_on_both_sides() {
    let error_code = |outcome: Result<Problem>| outcome.err().map(|error| error.code());
    let digits = |count| "7".repeat(count);
    for within in ["1..10000", &"1 ".repeat(10_000), &format!("0.{}", digits(60)), "1e60", "1e-60", "x10000"] {
        assert_eq!(error_code(Problem::parse(within, "")), None);
    }
    let too_much_text = " ".repeat(10_000_001);
    for past in [
        "0..10000",
        &"1 ".repeat(10_001),
        &format!("0.{}", digits(61)),
        "1.1e60",
        "9e-61",
        "x10001",
        "[1]*10001",
        "1 (99999999999999999999 times)",
        &too_much_text,
    ] {
        assert_eq!(error_code(Problem::parse(past, "")), Some(Code::Limit));
    }
    assert_eq!(error_code(read_constraints(&"x1 < 9\n".repeat(1000))), None);
    assert_eq!(error_code(read_constraints(&"x1 < 9\n".repeat(1001))), Some(Code::Limit));
}

/// Fragments of every syntax that the readers know, separated by bars.
const FRAGMENTS: &str = "0|1|23|000|,|.|..|…|;| |\t|\n|\r|-|+|/|e|x|x1|_|^|10|(|)|[|]|{|}|\\|\\frac|\\\\|\
    '|\"|=|<|>|:|%|#|&|\u{a0}|½|²|₁|х|é|😀|\
    range(|dtype: |coefficient|element|name|coefficients=|\"coefficients\":|max|->|*|\0|1e59|\
    sum(|a|b c|k|rep(| times)|choose |\u{f0000}|⊗|```|//";

/// Random text is either read as a problem that survives a link, or refused with a field and a whole sentence.
#[test]
fn no_text_panics_a_reader() {
    let fragments: Vec<&str> = FRAGMENTS.split('|').collect();
    let with_names = named_problem();
    seeded(20_000, |rng| {
        let text: String = (0..rng.usize(..12)).map(|_| pick(rng, &fragments)).collect();
        for outcome in [
            Problem::parse(&text, ""),
            read_constraints(&text),
            with_names.clone().subject_to(&text),
            Problem::from_bytes(text.as_bytes()),
        ] {
            match outcome {
                Ok(problem) => assert_eq!(Problem::from_text(&problem.to_link().unwrap()), Ok(problem)),
                Err(error) => {
                    assert!(!error.field().is_empty(), "{text:?}: {error}");
                    assert!(error.cause().ends_with('.'), "{text:?}: {error}");
                }
            }
        }
    });
}
