//! What the crate says about rules: the sentence that reads each one back, hints, and the causes of errors.
//! The sentences, hints and causes that these tests expect are model-labelled.

use crate::support::assert_cause;
use permrank::{Code, Column, Missing, Number, Problem, Result};

/// The problem of choosing two of four players. The column Fat has two cells with no number.
fn squad() -> Problem {
    let file = r#"{
        "coefficients": [5, 4, 3, 2], "elements": "choose 2", "names": ["Ash", "Bay", "Elm Tree", "Fir"],
        "columns": {
            "Role": ["GK", "DF", "GK/DF", "FW"],
            "Team": ["Red", "Red", "Blue", "Blue"],
            "Age": [20, 31, 25, 40],
            "Salary": [9000, 20000, 30000, 15000],
            "Lap": ["1:05.32", "0:59", "1:10", "1:01"],
            "Fat": [1, null, "NA", 2]
        }
    }"#;
    Problem::from_text(file).unwrap()
}

#[test]
fn the_rules_of_an_order_speak_of_places() {
    let jobs = Problem::from_text("#coefficients=3,2,1&names=dig,pour,paint").unwrap();
    let problem = jobs.subject_to("pour > dig\n2 >= paint\ndig + 1 < paint").unwrap();
    let sentences: Vec<String> = problem.rules().map(|rule| rule.sentence()).collect();
    assert_eq!(sentences, ["pour comes after dig.", "paint is in place 2 or earlier.", "dig + 1 is less than paint."]);
}

#[test]
fn every_rule_is_read_back_as_a_sentence() {
    let pairs = [
        ("budget: sum(salary) <= 50k", "The total Salary is at most 50 000."),
        ("count <= 1 per team", "For each Team, at most 1 row is chosen."),
        ("count(Role has GK) = 1", "Exactly 1 chosen row has GK listed under Role."),
        ("1 <= count(Role in (GK, DF)) <= 2", "From 1 to 2 chosen rows have Role GK or DF."),
        ("count(Age > 30, Team != Red) = 0", "No chosen row has Age above 30 and Team other than Red."),
        ("25 >= avg(Age)", "The average Age is at most 25."),
        ("sum(Lap, Team = Red) < 2:00", "The total Lap of the chosen rows with Team Red is less than 120 seconds."),
        ("fill GK, DF/FW from Role", "The chosen rows fill the slots GK and DF/FW, one each, by their Role."),
        ("if ash then not Elm Tree", "If Ash is chosen, then Elm Tree is not chosen."),
        ("x2 = 0", "Bay is not chosen."),
        ("2 Ash - (Bay + Fir)/2 = x3", "2 × Ash − (Bay + Fir) / 2 equals Elm Tree."),
        ("1 0 -2 0 > 0", "Ash − 2 × Elm Tree is more than 0."),
    ];
    for (text, sentence) in pairs {
        let problem = squad().subject_to(text).unwrap();
        // Thousands are separated by a narrow no-break space, which is hard to see in the list above.
        let sentences: Vec<String> = problem.rules().map(|rule| rule.sentence().replace('\u{202f}', " ")).collect();
        assert_eq!(sentences, [sentence]);
    }
}

#[test]
fn excluding_rows_with_no_number_adds_a_rule_of_its_own() {
    let problem = squad().with_missing(Missing::Exclude).subject_to("sum(Fat) < 5\ncount(Role = GK) = 1").unwrap();
    let rules: Vec<_> = problem.rules().collect();
    assert_eq!(rules[1].sentence(), "The 2 rows with no number in Fat are left out.");
    // The rule that was typed second comes after it, and keeps its hint.
    assert!(rules[2].hint().unwrap().contains("Role has GK"));
}

#[test]
fn a_rule_that_may_not_say_what_was_meant_gets_a_hint() {
    for (text, hint) in [
        ("if Ash then Bay and Fir = 0", "always holds"),
        ("count >= 1 and count <= 2 per Team", "this rule only"),
        ("GK: count = 1", "add the filter Role = GK"),
        ("sum(Fat) < 5", "2 cells that are no numbers count as 0"),
    ] {
        let problem = squad().with_missing(Missing::Zero).subject_to(text).unwrap();
        let given = problem.rules().last().unwrap().hint();
        assert!(given.is_some_and(|given| given.contains(hint)), "{text}: {given:?}");
    }
}

#[test]
fn an_error_has_the_real_cause_and_the_span_at_fault() {
    // Each fault is a rule, the part of it that the error must point to, and some words of the cause.
    let faults = [
        ("abs(Ash - Bay) <= 1", "abs", "-3 <= x1 - x2 <= 3"),
        ("count(Role = GK) at most 3", "at", "as <="),
        ("no Ash", "no", "Ash = 0"),
        ("Ash or Bay", "or", "Ash + Bay >= 1"),
        ("Ash * Bay = 0", "Ash * Bay", "multiplies two variables"),
        ("Ash != Bay", "Bay", "use < or > between two positions"),
        ("Elm Tre = 1", "Elm Tre", "The nearest name is \"Elm Tree\""),
        ("Zebra = 1", "Zebra", "Check its spelling"),
        ("sum(Salry) <= 9", "Salry", "The nearest is Salary"),
        ("count(Role in (GK, MF)) = 1", "MF", "No label"),
        ("count <= 1 per Club", "Club", "No column"),
        ("sum(Fat) < 5", "Fat", "“Fat” has 2 cells that are not numbers. The first is empty, in row 2. Set missing"),
        ("sum(Salary) <= 2,500", "2,500", "could mean 2.5, or 2500"),
        ("avg(Age) + 1 <= 25", "avg(Age)", "stands alone"),
        ("x1 <= 1 x2 >= 1", "1 x2", "the two rules “x1 <= 1” and “x2 >= 1”"),
        ("x1<=1,3x2>=1", "1,3x2", "the two rules “x1<=1” and “3x2>=1”"),
        ("x1 + x2 <= 4 (2)", "(2)", "the number of the rule"),
        ("2. x1 + x2 <= 4", "2.", "the number of the rule"),
        ("2) x1 + x2 <= 4", "2)", "the number of the rule"),
        ("Ash => Bay", "=>", "if Ash then Bay"),
        ("x1 = {0,1}", "{0,1}", "A set of values"),
        ("count(Role = GK) = 1–2", "1–2", "could be a range"),
        ("sum(Role = GK, Role = DF) <= 1", "Role = DF", "Role in ("),
        ("if Ash and Bay then Fir", "and", "links one position to another"),
        ("count >= 1, <= 2", ",", "no left side"),
        ("- sum(Salary) <= 9", "- ", "the bullet of a list"),
        ("sum(Salary) <= 3.000", "3.000", "could mean 3, or 3000"),
        ("x1 <= 1.250 €", "1.250", "could mean 1250, or 1.25"),
        ("count(Team = Red) >= 50%", "50%", "not a number of rows"),
        ("sum(Salary) <= 200 + 10%", "200 + 10%", "a percentage of the first"),
        ("sum(Salary) = 150 - 200", "150 - 200", "could be a range"),
        ("count(Age >= 20–25) = 1", "20–25", "could be a range"),
        ("sum(Salary) = 200 +- 5", "200 +- 5", "a tolerance"),
        ("count = 1,2", "1,2", "A set of values"),
        ("x1<=2,3<=x2", "2,3", "two rules"),
        ("count(Role = GK or Role = DF) = 1", "GK or Role = DF", "cannot be joined"),
        ("count(Age > 20 and Age < 30) = 1", "and", "cannot be joined"),
        ("count per Team <= 2", "per", "at the end of a rule"),
        ("sum(Salary) <= 1.5M", "M", "no unit"),
        ("fill GK, DF", "F", "“from”"),
        (&format!("{}x1{} < 1", "(".repeat(5000), ")".repeat(5000)), "(", "more than 16 deep"),
    ];
    for (rule, at_fault, cause) in faults {
        // The comment and the label have characters of several bytes, since a span counts bytes.
        let text = format!("# “first”\r\nкап: {rule}");
        let error = squad().subject_to(&text).unwrap_err();
        assert_eq!(error.code(), Code::Input, "{rule}");
        assert_eq!(error.line(), Some(2), "{rule}");
        assert_eq!(error.label(), Some("кап"), "{rule}");
        assert_eq!(&text[error.span().unwrap()], at_fault, "{rule}: {error}");
        assert_cause(&error, cause);
    }
}

#[test]
fn rules_about_chosen_rows_need_the_elements_0_and_1() {
    let order = squad().with_elements((1..=4).map(Number::from)).unwrap();
    for text in ["count <= 2", "avg(Age) < 30", "fill GK from Role", "if Ash then Bay"] {
        assert_cause(&order.clone().subject_to(text).unwrap_err(), "the elements 0 and 1");
    }
    // Sums make sense for any elements, and here => is another spelling of >=.
    assert!(order.clone().subject_to("sum(x) <= 7 per Team; Ash => Bay").is_ok());
    // A row is excluded by giving it the element 0.
    let error = order.with_missing(Missing::Exclude).subject_to("sum(Fat) < 5").unwrap_err();
    assert_cause(&error, "no element is 0");
}

#[test]
fn a_line_counts_once_and_its_expansion_has_a_limit_of_its_own() {
    // There are 2 000 teams, so each line expands to 2 000 constraints. The limit is 20 000.
    let teams = Column::from_text("Team", (0..4000).map(|row| format!("t{}", row / 2)));
    let table = Problem::parse("1..4000", "choose 9").unwrap().with_columns([teams]).unwrap();
    let problem = table.clone().subject_to(&"count <= 1 per Team\n".repeat(10)).unwrap();
    assert_eq!(problem.constraints().len(), 20_000);
    assert_eq!(problem.rules().count(), 10);
    // Without its text, the problem still fits a link.
    let untyped = problem.keeping(|constraint| constraint.line() == 1);
    assert!(Problem::from_text(&untyped.to_link().unwrap()) == Ok(untyped));
    assert_eq!(table.subject_to(&"count <= 1 per Team\n".repeat(11)).unwrap_err().code(), Code::Limit);
}

/// Reads an objective over a table with a row named Max and a column named Max Speed.
/// Returns its sense and its coefficients, such as `min [1, 2, 0]`.
fn read_objective(formula: &str) -> Result<String> {
    let table = "names=Max,x,y&columns=Speed:1,2,3%0AMax Speed:4,5,6%0AFat:7,,9";
    let problem = Problem::from_text(&format!("#{table}&elements=choose 1&missing=exclude&coefficients={formula}"))?;
    Ok(format!("{} {:?}", problem.sense(), problem.coefficients()))
}

#[test]
fn the_objective_tells_a_sense_from_a_name() {
    assert_eq!(read_objective("Max + 2x").unwrap(), "min [1, 2, 0]");
    assert_eq!(read_objective("max: 3x + 2y;").unwrap(), "max [0, 3, 2]");
    assert_eq!(read_objective("max: Max Speed").unwrap(), "max [4, 5, 6]");
    assert_eq!(read_objective("Fat").unwrap(), "min [7, 0, 9]");
    for label in ["Zmax =", "Z_max =", "Max. Z =", "Maximum Z =", "Profit max:"] {
        assert_eq!(read_objective(&format!("{label} 3x1 + 2x2")).unwrap(), "max [3, 2, 0]", "{label}");
    }
    for doubtful in ["Max Speed", "Max - y"] {
        assert_cause(&read_objective(doubtful).unwrap_err(), "could be the sense");
    }
}

#[test]
fn the_objective_can_exclude_a_row_with_no_number() {
    let problem = Problem::from_text("#columns=Fat:7,,9&elements=choose 1&missing=exclude&coefficients=Fat").unwrap();
    assert_eq!(problem.constraints()[0].to_string(), "x2 = 0");
    assert_eq!(Problem::from_text(&problem.to_link().unwrap()), Ok(problem));
}
