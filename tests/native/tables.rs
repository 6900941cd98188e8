//! Tables with any headers. The meanings here are model-labelled.

use permrank::{Code, Column, Decimal, Number, ParseOptions, Problem, Result};

fn spelt(numbers: &[Number]) -> String {
    numbers.iter().map(Number::to_string).collect::<Vec<_>>().join(" ")
}

fn read(text: &str, options: ParseOptions) -> Result<String> {
    Ok(spelt(Problem::from_text_with(text, &options)?.coefficients()))
}

fn points() -> ParseOptions {
    ParseOptions::default().coefficients("points")
}

#[test]
fn columns_without_a_role_are_kept() {
    let columns = [
        Column::from_text("Note", ["", "a|b"]),
        Column::new("Pay", [5400, 900].map(Number::from)),
        Column::from_text("Note (5)", ["x", "1"]),
    ];
    let expected = Problem::parse("17.5, 9", "")
        .unwrap()
        .with_names(vec!["Atlas".into(), "Bolt".into()])
        .unwrap()
        .with_columns(columns);
    for text in [
        "Squad,,\nName,Note,Points,Pay,Note,\nAtlas,,17.5,\"5,400\",x,drop\nBolt,a|b,9,900,1,",
        "Name;Note;Points;Pay;Note\nAtlas;;17,5;5.400;x\nBolt;a|b;9;900;1",
        "# Squad\n\nName | Note | **Points** | Pay | Note\n:--|--|--:|--|--\nAtlas | | 17.5 | $5,400 | x\n`Bolt` | a\\|b | 9 | $900 | 1",
        "```csv\nName,Note,Points,Pay,Note\nAtlas,,17.5,5400,x\nBolt,a|b,9,900,1\n```",
    ] {
        assert_eq!(Problem::from_text_with(text, &points()), expected, "{text}");
    }
}

#[test]
fn a_missing_role_lists_the_numeric_columns_and_names_the_option() {
    let text = "Squad of 2024\nName,Pay,Points\nAtlas,5400,17.5\nBolt,900,9";
    let error = Problem::from_text(text).unwrap_err();
    assert!(
        error.cause().contains("are “Pay”, “Points”. Name one with the option coefficients") && error.line() == Some(2),
        "{error}"
    );
    assert!(
        read(text, ParseOptions::default().coefficients("Ponts")).unwrap_err().cause().contains("nearest is “Points”")
    );
}

#[test]
fn numbers_with_two_readings_need_the_decimal_mark() {
    for text in ["name;points\na;950\nb;1.250", "name\tpoints\na\t950\nb\t1.250", "name,points\na,950\nb,\"1,250\""] {
        let error = read(text, points()).unwrap_err();
        assert!(error.cause().contains("option decimal") && error.line() == Some(3), "{error}");
        let mut readings = [Decimal::Point, Decimal::Comma].map(|mark| read(text, points().decimal(mark)).unwrap());
        readings.sort();
        assert_eq!(readings, ["950 1.25", "950 1250"]);
    }
    assert_eq!(read("points;pay\n1;950\n2;1.250", points()).unwrap_err().field(), "decimal");
    assert_eq!(read("1,000; 2,500", ParseOptions::default().decimal(Decimal::Point)).unwrap(), "1000 2500");
    assert_eq!(read("950; 1.250", ParseOptions::default().decimal(Decimal::Comma)).unwrap(), "950 1250");
}

/// These opened when other columns were passed over, and still do.
#[test]
fn a_file_with_both_known_headers_opens_whatever_else_it_has() {
    let problem = Problem::from_bytes(b"coefficient;element;pay;note\n1;5;950;caf\xe9\n2;6;1.250;").unwrap();
    let labels: Vec<_> = problem.columns().iter().map(|column| column.labels().unwrap().join("|")).collect();
    assert_eq!(labels, ["950|1.25 or 1250", "caf\u{fffd}|"]);
    assert_eq!(Problem::from_bytes_with(b"points;note\n1;caf\xe9", &points()).unwrap_err().field(), "encoding");
}

#[test]
fn totals_are_never_taken_for_a_position() {
    let tables = [
        ("name,points\na,4\nb,6\nc,3\nTOTAL:,13", "4 6 3"),
        ("name;points\na;0,4\nb;0,6\nc;3\nУсього;4", "0.4 0.6 3"),
        ("name,points\na,4\nb,6\nc,3\n,13", "4 6 3"),
        ("name,points\nTotal,13\na,4\nb,6\nc,3", "4 6 3"),
        ("name,points\na,4\nb,6\nc,3\nTotal,13.1\nAverage,4.3", "4 6 3"),
        ("name,points\na,4\nb,6\nSubtotal A,10\nc,3\nd,2\nSubtotal B,5\nGrand total,15", "4 6 3 2"),
        ("name,points,pay\na,4,1\nb,6,5\nc,3,2\nAll,13,8", "4 6 3"),
        ("name,points\na,4\nb,6\nc,3\nd,1\ne,7\nKaikki,21", "4 6 3 1 7"),
    ];
    for (text, meant) in tables {
        assert_eq!(read(text, points()).map_err(|error| error.field().to_owned()), Err("totals".into()), "{text}");
        assert_eq!(read(text, points().totals(true)).unwrap(), meant);
        assert_eq!(read(text, points().totals(false)).unwrap().split(' ').count(), text.lines().count() - 1);
    }
    for text in ["name,points\na,1\nb,2\nc,3", "points\n4\n6\n3\n13", "name,points\nlamp,4\nmap,6\nTotal Recall,7"] {
        assert!(read(text, points()).is_ok(), "{text}");
    }
}

#[test]
fn no_row_vanishes() {
    let tables = [
        ("name,points\na,4\n\"b,6\nc,3", 3),
        ("points,name\n4,a\n6,\"b\n3,\"c\"\n5,d", 3),
        ("points,name\n4,a\n6,\"b\n3,\"c\n5,d", 3),
        ("points,name\n4,a\n6,\"\n3,\"\n5,d", 3),
        ("name,points\na,4\nname,points\nb,6", 3),
        ("See:\n```\nname,points\na,4\n```", 1),
    ];
    for (text, line) in tables {
        assert_eq!(read(text, points()).map_err(|error| error.line()), Err(Some(line)), "{text}");
    }
    assert_eq!(read("points,name\n4,\"two\nlines, \"\"x\"\"\"\n6,5\" pipe", points()).unwrap(), "4 6");
}

#[test]
fn the_limit_on_columns_holds_on_both_sides() {
    let table = |columns: usize| {
        (1..columns).fold("points".to_owned(), |header, column| format!("{header},c{column}"))
            + "\n"
            + &"1,".repeat(columns)
    };
    assert!(read(&table(1000), points()).is_ok());
    for columns in [1001, 100_000] {
        assert_eq!(read(&table(columns), points()).unwrap_err().code(), Code::Limit);
    }
}

#[test]
fn json_may_have_a_fence_and_comments() {
    for text in [
        "```json\n{\"coefficients\": [4, 6]}\n```",
        "// mine\n{ /* \" */ \"coefficients\": [4, 6], \"names\": [\"//\", \"#\\\"\"] } # end",
    ] {
        assert_eq!(read(text, ParseOptions::default()).unwrap(), "4 6", "{text}");
    }
}
