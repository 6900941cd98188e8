//! Constraints and objectives that refer to positions by name, and to the columns of a table and the labels in them.
//! The meanings that these tests expect are model-labelled.

use crate::support::{assert_cause, spelt, spelt_constraints};
use permrank::{Code, Column, Number, Problem, Relation, Sense};

/// Names that are easily misread: some differ only in case, look like formulas or numbers, or occur twice.
const NAMES: [&str; 14] =
    ["a", "A", "b c", "Хід", "хід", "E", "N", "x1", "O'Neil \"#1\"", "b-c", "दिल्ली", "3M", "twin", "twin"];

/// A problem with these names, and with columns of numbers, of labels, and of both.
pub fn named_problem() -> Problem {
    let columns = [
        Column::new("Cost ($)", (1..=14).map(Number::from)),
        Column::from_text("k", ["GK", "DF", "GK", "a, b", "gk", "", "", "", "", "", "", "", "", "DF"]),
        Column::from_text("team", ["1", "2", "01", "3", "3", "3", "3", "3", "3", "3", "3", "3", "3", "3"]),
        Column::from_text("pay", ["1", "2", "n/a", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14"]),
    ];
    Problem::parse("1..14", "")
        .and_then(|problem| problem.with_names(NAMES.map(String::from).into()))
        .and_then(|problem| problem.with_columns(columns))
        .unwrap()
}

#[test]
fn names_and_sums_mean_their_positions() {
    let pairs = [
        ("a < A", "x1 - x2 < 0"),
        ("\"b c\" + “B  C” + b c <= 2 # b c", "3x3 <= 2"),
        ("Хід < хід < n", "x4 - x5 < 0; x5 - x7 < 0"),
        ("100E + 10N = 3a", "-3x1 + 100x6 + 10x7 = 0"),
        ("100E+10N=3a", "-3x1 + 100x6 + 10x7 = 0"),
        ("1e2 N + 2.5e1a >= 1,5", "25x1 + 100x7 >= 1.5"),
        ("x1 + 2\"x1\" + х2 + x_{3} > a", "x2 + x3 + 2x8 > 0"),
        ("\"O'Neil \"\"#1\"\"\" \\le b-c", "x9 - x10 <= 0"),
        ("दिल्ली + 3M + 2(a - N)/4 = 1", "0.5x1 - 0.5x7 + x11 + x12 = 1"),
        ("a < 2, A > 1 and N = 3; E ≥ 1", "x1 < 2; x2 > 1; x7 = 3; x6 >= 1"),
        ("sum(k = GK) = 1", "x1 + x3 = 1"),
        ("SUM(K = df) = sum(k = \"a, b\")", "x2 - x4 + x14 = 0"),
        ("2 <= sum(cost ($), k = GK) <= 20", "x1 + 3x3 >= 2; x1 + 3x3 <= 20"),
        ("sum(x, team = 1) + 2sum(team, k != \"\", team = 2) < 9", "x1 + 4x2 + x3 < 9"),
        ("sum(x) - x3 - … - x14 = 3", "x1 + x2 = 3"),
        ("a + ... + Хід >= 1", "x1 + x2 + x3 + x4 >= 1"),
        ("x4 > … > x1", "-x3 + x4 > 0; -x2 + x3 > 0; -x1 + x2 > 0"),
    ];
    for (text, meant) in pairs {
        let read = named_problem().subject_to(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(spelt_constraints(&read), meant);
    }
}

#[test]
fn what_is_unknown_or_doubtful_is_refused_with_the_nearest_match() {
    let pairs = [
        ("twin < 3", "Write x13 or x14"),
        ("ХІД < 3", "Write Хід or хід"),
        ("twine < 3", "The nearest name is twin"),
        ("Neil < 3", "The nearest name is \"O'Neil"),
        ("team < 3", "write sum(team)"),
        ("DF = 1", "write sum(k = DF)"),
        ("sum(teams) < 3", "The nearest is team"),
        ("sum(k = DG) = 1", "The nearest is DF"),
        ("sum(k = Gk) = 1", "Write GK or gk"),
        ("sum(k) = 1", "sum(k = GK)"),
        ("sum(pay) = 1", "1 cell that is not a number. It is “n/a”, in row 3. Set missing"),
        ("sum(team, pay) = 1", "a second column"),
        ("sum(team <= 1", "closing bracket"),
        ("\"b c < 1", "never closed"),
        ("100e+10n = a", "power of ten"),
        ("a * \"b c\" < 3", "“a * \"b c\"” multiplies"),
        ("a != A", "use < or > between two positions"),
    ];
    for (text, advice) in pairs {
        let error = named_problem().subject_to(&format!("a < 9\n{text}")).unwrap_err();
        assert_eq!(error.code(), Code::Input, "{text}: {error}");
        assert_eq!(error.line(), Some(2), "{text}: {error}");
        assert_cause(&error, advice);
    }
}

#[test]
fn a_constraint_keeps_its_text_and_its_two_sides() {
    let problem = named_problem().subject_to("2 ≤ a + 1 < 2 \"b c\" - 1 # why").unwrap();
    let [first, second] = problem.constraints() else { panic!("a chain of two comparisons is two constraints") };
    // Here a is 3, and "b c" is 5.
    let x: Vec<Number> = (3..17).map(Number::from).collect();

    assert_eq!(first.text(), "2 <= a + 1");
    assert_eq!(first.sides(&x), (2.into(), Relation::AtMost, 4.into()));
    assert_eq!(second.text(), "a + 1 < 2 \"b c\" - 1");
    assert_eq!(second.sides(&x), (4.into(), Relation::Below, 9.into()));
}

#[test]
fn the_objective_may_use_names_and_columns() {
    let objectives = [
        ("gain", "5 6 7", Sense::Min),
        ("max L = sum(Gain) - sum(Cost)/2", "4 5 5", Sense::Max),
        ("3a - b", "3 -1 0", Sense::Min),
    ];
    for (formula, coefficients, sense) in objectives {
        let link = format!("#names=a,b,c&columns=Gain: 5,6,7%0ACost: 2,2,4&coefficients={formula}");
        let problem = Problem::from_text(&link).unwrap();
        assert_eq!(spelt(problem.coefficients()), coefficients, "{formula}");
        assert_eq!(problem.sense(), sense, "{formula}");
    }
}

#[test]
fn a_link_and_a_file_keep_the_constraints_as_typed() {
    let problem = named_problem().subject_to("a<A<N").unwrap();
    assert!(problem.to_link().unwrap().contains("constraints=a%3CA%3CN"));
    assert!(problem.to_json().contains("[\"a<A<N\"]"));

    // Once the names change, the typed text would mean other positions, so the link must not use it.
    let renamed = problem.with_names(NAMES.into_iter().rev().map(String::from).collect()).unwrap();
    assert_eq!(Problem::from_text(&renamed.to_link().unwrap()), Ok(renamed));
}
