//! Reading and writing matrices of costs and the rules about them. The meanings, sentences and causes that these tests
//! expect are model-labelled.

use super::brute::Matrix;
use crate::{draw::seeded, support::untimed};
use permrank::{Code, Number, ParseOptions, Problem, Result, TwoLists};

#[test]
fn a_matrix_survives_links_and_files() {
    // These could be taken for a repeat, a time, a list, JSON or a number.
    const NAMES: [&str; 7] = ["Mon", "9:00", "a, b", "Mon", "Хід", "[\"", "7"];
    seeded(200, |rng| {
        let matrix = Matrix::small(rng);
        let mut problem = matrix.problem();
        if rng.bool() {
            let names = NAMES[..matrix.capacities.len()].iter().map(|name| name.to_string()).collect();
            problem = problem.with_element_names(names).unwrap();
        }
        for text in [problem.to_link().unwrap(), problem.to_compact_link().unwrap(), problem.to_json()] {
            assert_eq!(Problem::from_text(&text).unwrap(), problem, "{text}");
        }
    });
}

fn read_matrix(table: &str) -> Result<Problem> {
    Problem::from_text_with(table, &ParseOptions::default().matrix())
}

/// A matrix with these `rules`. “Tue” is both a row and a column, and two columns have names that start with digits.
fn week(rules: &str) -> Result<Problem> {
    read_matrix(",Mon,Tue,Late shift,50FL,10\nAsh,4,9,2,3,7\nBay,3,1,2,3,8\nTue,8,2,7,6,4")?.subject_to(rules)
}

#[test]
fn rules_name_the_columns() {
    for (rule, meaning, sentence) in [
        ("Ash = Late shift", "x1 = 3", "Ash gets Late shift."),
        ("ash <> 50FL", "x1 != 4", "Ash does not get 50FL."),
        ("Tue != Tue", "x3 != 2", "Tue does not get Tue."),
        ("Bay in (\"10\", mon)", "x2 in (1, 5)", "Bay gets 10 or Mon."),
        ("x2 not in (1,3)", "x2 not in (1, 3)", "Bay does not get Mon or Late shift."),
        ("x1 ∈ {1..3}", "x1 in (1, 2, 3)", "Ash gets Mon, Tue or Late shift."),
        ("Ash < Bay", "x1 - x2 < 0", "Ash gets an earlier column than Bay."),
    ] {
        let problem = week(rule).unwrap();
        assert_eq!(problem.constraints()[0].to_string(), meaning);
        assert_eq!(problem.rules().next().unwrap().sentence(), sentence);
    }
}

#[test]
fn a_doubtful_rule_about_columns_is_refused() {
    for (rule, cause) in [
        ("Ash = Tue", "could be the row or the column"),
        ("Ash = 10", "could be the name of a column"),
        ("Ash in [1, 3]", "could be two elements"),
        ("Ash != Bay", "“Bay” is not an element"),
        ("Ash != Mun", "No row or column is called “Mun”"),
        ("Mon != Ash", "“Mon” is a column"),
        ("Ash = 2 * Mon", "multiplies the name of a column"),
        ("Ash in ()", "something is missing"),
        ("Mon <= 2", "names a column but no row"),
        ("Ash != Mon + Mon", "adds up the names of columns"),
        ("count <= 2", "an assignment has none"),
    ] {
        let error = week(rule).unwrap_err();
        assert!(error.to_string().contains(cause), "{rule}: {error}");
    }
}

#[test]
fn a_bad_matrix_gets_an_error_that_names_its_field() {
    for (entries, field, cause) in [
        (r#""costs": [[1, 2], [3]]"#, "costs", "Row 2 has 1 cost, but row 1 has 2"),
        (r#""costs": [[1, "two"]]"#, "costs", "Row 1, column 2"),
        (r#""costs": [1, 2]"#, "costs", "a list of rows"),
        (r#""costs": [[]]"#, "costs", "no costs"),
        (r#""costs": [[1]], "elements": [1]"#, "elements", "in place of"),
        (r#""costs": [[1, 2]], "names": ["a", "b"]"#, "names", "1 row of costs but 2 names"),
        (r#""costs": [[1, 2]], "elementNames": ["a"]"#, "elementNames", "2 columns of costs but 1"),
        (r#""costs": [[1, 2]], "capacities": [1]"#, "capacities", "2 columns of costs but 1"),
        (r#""costs": [[1, 2]], "capacities": -1"#, "capacities", "whole numbers"),
        (r#""costs": [[1, 2]], "capacities": [1, 0.5]"#, "capacities", "whole numbers"),
        (r#""coefficients": [1], "capacities": 2"#, "capacities", "has no costs"),
    ] {
        let error = Problem::from_text(&format!("{{{entries}}}")).unwrap_err();
        assert_eq!(error.field(), field, "{entries}: {error}");
        assert!(error.to_string().contains(cause), "{entries}: {error}");
    }
}

#[test]
fn endless_rows_stop_at_the_limit() {
    let endless = std::iter::repeat(std::iter::repeat_n(Number::from(1), 1000));
    assert_eq!(Problem::from_costs(endless).unwrap_err().code(), Code::Limit);
}

#[test]
fn a_question_that_does_not_fit_the_matrix_is_refused() {
    let ranking = untimed(Problem::from_text(r#"{"costs": [[1, null], [2, 3]]}"#).unwrap());

    let forbidden_cell = ranking.rank_of(&[2.into(), 1.into()]).unwrap_err();
    assert!(forbidden_cell.to_string().contains("may not have"), "{forbidden_cell}");

    // The two-list method needs coefficients and elements.
    let wrong_method = TwoLists::new(&ranking).next().unwrap().unwrap_err();
    assert!(wrong_method.to_string().contains("product"), "{wrong_method}");
}

#[test]
fn a_header_of_numbers_is_never_read_as_costs() {
    let shape = |problem: Problem| problem.costs().map(|costs| (costs.rows(), costs.columns()));

    // An empty corner shows that the first line is a header.
    assert_eq!(shape(read_matrix(",0,1,2\n0,4,9,1\n1,7,2,5").unwrap()), Some((2, 3)));

    // Here nothing shows it, until the caller says which column holds the names.
    let hours = "Who,9:00,10:00,11:00\nAsh,4,9,1\nBay,7,2,5";
    let error = read_matrix(hours).unwrap_err();
    assert!(error.to_string().contains("could be the header, or a row"), "{error}");
    let with_names = ParseOptions::default().names("Who").matrix();
    assert_eq!(shape(Problem::from_text_with(hours, &with_names).unwrap()), Some((2, 3)));
}

#[test]
fn a_short_row_of_a_table_is_refused() {
    let error = read_matrix("Who,Mon,Tue,Wed\nAsh,4,9,\nBay,7,2").unwrap_err();
    assert_eq!(error.line(), Some(3), "{error}");
}
