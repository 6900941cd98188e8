//! Reading tables whose headers can be anything, as they come from spreadsheets and web pages.
//!
//! The options give some columns a *role*: they hold the coefficients, the elements or the names. The meanings that
//! these tests expect are model-labelled.

use crate::{
    draw::{pick, seeded},
    support::{assert_cause, quoted, spelt},
};
use fastrand::Rng;
use permrank::{Code, Column, Decimal, Missing, Number, ParseOptions, Problem, Result};

/// Reads a table, and returns its coefficients with spaces between them.
fn read(text: &str, options: ParseOptions) -> Result<String> {
    Ok(spelt(Problem::from_text_with(text, &options)?.coefficients()))
}

/// The options that take the coefficients from the column Points.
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
    let names = vec!["Atlas".into(), "Bolt".into()];
    let expected = Problem::parse("17.5, 9", "").unwrap().with_names(names).unwrap().with_columns(columns);
    for text in [
        "Squad,,\nName,Note,Points,Pay,Note,\nAtlas,,17.5,\"5,400\",x,drop\nBolt,a|b,9,900,1,",
        "Name;Note;Points;Pay;Note\nAtlas;;17,5;5.400;x\nBolt;a|b;9;900;1",
        "# Squad\n\nName | Note | **Points** | Pay | Note\n:--|--|--:|--|--\n\
         Atlas | | 17.5 | $5,400 | x\n`Bolt` | a\\|b | 9 | $900 | 1",
        "```csv\nName,Note,Points,Pay,Note\nAtlas,,17.5,5400,x\nBolt,a|b,9,900,1\n```",
    ] {
        assert_eq!(Problem::from_text_with(text, &points()), expected, "{text}");
    }
}

#[test]
fn a_missing_role_lists_the_numeric_columns_and_names_the_option() {
    let text = "Squad of 2024\nName,Pay,Points\nAtlas,5400,17.5\nBolt,900,9";
    let error = Problem::from_text(text).unwrap_err();
    assert_cause(&error, "are “Pay”, “Points”. Name one with the option coefficients");
    assert_eq!(error.line(), Some(2), "{error}");

    let misspelt = ParseOptions::default().coefficients("Ponts");
    assert_cause(&read(text, misspelt).unwrap_err(), "nearest is “Points”");
}

#[test]
fn numbers_with_two_readings_need_the_decimal_mark() {
    for text in ["name;points\na;950\nb;1.250", "name\tpoints\na\t950\nb\t1.250", "name,points\na,950\nb,\"1,250\""] {
        let error = read(text, points()).unwrap_err();
        assert_cause(&error, "option decimal");
        assert_eq!(error.line(), Some(3), "{error}");

        let mut readings = [Decimal::Point, Decimal::Comma].map(|mark| read(text, points().decimal(mark)).unwrap());
        readings.sort();
        assert_eq!(readings, ["950 1.25", "950 1250"]);
    }
    assert_eq!(read("points;pay\n1;950\n2;1.250", points()).unwrap_err().field(), "decimal");
    assert_eq!(read("name;points\na;$1,234\nb;$950", points()).unwrap(), "1234 950");
    assert_eq!(read("name,points\na,1.200 €\nb,950 €", points()).unwrap_err().field(), "decimal");
    assert_eq!(read("1,000; 2,500", ParseOptions::default().decimal(Decimal::Point)).unwrap(), "1000 2500");
    assert_eq!(read("950; 1.250", ParseOptions::default().decimal(Decimal::Comma)).unwrap(), "950 1250");
}

/// With the headers `coefficient` and `element`, a doubtful number or a bad byte in another column is no error.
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
        ("name,points\na,4\nb,6\nc,3\nTeam Totals,13.1", "4 6 3"),
        ("name,points,pay\na,4,1\nb,6,5\nc,3,2\nAll,13,8", "4 6 3"),
        ("name,points\na,4\nb,6\nc,3\nd,1\ne,7\nKaikki,21", "4 6 3 1 7"),
    ];
    for (text, meant) in tables {
        // The caller must say whether these rows are totals. If they are not, every row is a position.
        assert_eq!(read(text, points()).expect_err(text).field(), "totals", "{text}");
        assert_eq!(read(text, points().totals(true)).unwrap(), meant);
        assert_eq!(read(text, points().totals(false)).unwrap().split(' ').count(), text.lines().count() - 1);
    }

    let with_footnote = "name,points\na,4\nb,6\nTotal,10.1\nSource: a survey,";
    assert_eq!(read(with_footnote, points().missing(Missing::Exclude).totals(true)).unwrap(), "4 6");
}

#[test]
fn a_row_that_only_resembles_a_total_is_a_position() {
    for text in [
        "name,points\na,1\nb,2\nc,3",
        "points\n4\n6\n3\n13",
        "name,points\nlamp,4\nmap,6\nTotal Recall,7",
        "name,size,points\na,big,4\nb,small,6\nc,Average,7",
        "max speed,points\n<=30,4\n>=40,6",
    ] {
        assert!(read(text, points()).is_ok(), "{text}");
    }
}

/// A stray quote, a repeated header or text around a code fence could each hide a row. The error names the line.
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
        assert_eq!(read(text, points()).expect_err(text).line(), Some(line), "{text}");
    }
    // A quoted cell may still span lines, and a quote may stand for inches.
    assert_eq!(read("points,name\n4,\"two\nlines, \"\"x\"\"\"\n6,5\" pipe", points()).unwrap(), "4 6");
}

#[test]
fn the_limit_on_columns_holds_on_both_sides() {
    let table = |columns: usize| {
        let other_headers: Vec<String> = (1..columns).map(|column| format!("c{column}")).collect();
        format!("points,{}\n{}", other_headers.join(","), "1,".repeat(columns))
    };
    // A matrix of 1 000 columns needs one more for its names.
    assert!(read(&table(1001), points()).is_ok());
    for columns in [1002, 100_000] {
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

#[test]
fn missing_coefficients_need_a_decision() {
    let text = "Food;Points;Fat\nText;Number;Number\nOats;1,5;2\nRice;;3\nSalt;$-;4\nTea;1:05,5;1";
    let error = read(text, points()).unwrap_err();
    assert_cause(&error, "“Points” has 2 cells that are not numbers. The first is “Number”, on line 2. Set missing");

    assert_eq!(read(text, points().missing(Missing::Zero)).unwrap(), "0 1.5 0 0 65.5");

    // Excluding a row removes it from the other columns too.
    let problem = Problem::from_text_with(text, &points().missing(Missing::Exclude)).unwrap();
    assert_eq!(spelt(problem.coefficients()), "1.5 0 65.5");
    assert_eq!(spelt(problem.columns()[1].numbers().unwrap()), "2 4 1");
}

#[test]
fn a_column_with_missing_numbers_keeps_the_decimal_mark_of_its_file() {
    let problem =
        Problem::from_text_with("points;pay\n0,5;1.125\n1;NA\n2;950", &points().missing(Missing::Zero)).unwrap();
    assert_eq!(problem.columns()[0].labels().unwrap(), ["1.125", "NA", "950"]);
    for text in [problem.to_link().unwrap(), problem.to_json()] {
        let reopened = Problem::from_text(&text).unwrap().subject_to("sum(pay) < 9").unwrap();
        assert_eq!(reopened.constraints()[0].to_string(), "1125x1 + 950x3 < 9");
    }
}

#[test]
fn a_column_with_a_role_can_be_used_by_its_header() {
    let text = "Food,Size,Protein\nTea,S,1\nTea,L,2\nMilk,,7";
    let options = ParseOptions::default().coefficients("Protein");
    let joined = Problem::from_text_with(text, &options.clone().names_from(["Food", "Size"])).unwrap();
    assert_eq!(joined.names().unwrap(), ["Tea · S", "Tea · L", "Milk"]);
    for problem in [joined, Problem::from_text_with(text, &options.names("Food")).unwrap()] {
        for text in [problem.to_link().unwrap(), problem.to_json()] {
            let reopened = Problem::from_text(&text).unwrap().subject_to("sum(Protein, Food = Tea) < 9").unwrap();
            assert_eq!(reopened.columns(), problem.columns());
            assert_eq!(reopened.constraints()[0].to_string(), "x1 + 2x2 < 9");
        }
    }
}

/// A table with cells that need quotes, and others that look like a header or a total.
const FOODS: [[&str; 4]; 5] = [
    ["Name", "Note", "Points", "Fat"],
    ["Crème, light", "Points", "17.5", "NA"],
    ["Total Bran", "two\nlines", "9", "0.25"],
    ["\"Tea\"", "", "26.5", "3"],
    ["Rice; boiled", "ok", "4", ""],
];

/// Writes [`FOODS`] with a random delimiter, decimal mark, quoting and line ending, and perhaps titles and blank rows.
fn write_foods(rng: &mut Rng) -> String {
    let delimiter = pick(rng, &[",", ", ", ";", "\t"]);
    let has_decimal_commas = delimiter == ";" && rng.bool();
    let quotes_every_cell = rng.bool();
    let write_cell = |cell: &str| {
        let cell = if has_decimal_commas { cell.replace('.', ",") } else { cell.into() };
        if quotes_every_cell || cell.contains([',', ';', '"', '\n']) { quoted(&cell) } else { cell }
    };
    let mut rows: Vec<String> = FOODS.iter().map(|row| row.map(write_cell).join(delimiter)).collect();

    // A blank row is an empty line, or four empty cells.
    for _ in 0..rng.usize(..3) {
        let index = rng.usize(..=rows.len());
        let delimiters = pick(rng, &[0, 3]);
        rows.insert(index, delimiter.repeat(delimiters));
    }

    let mut lines = Vec::new();
    for title in ["Points", "Foods of 2024, by points"] {
        if rng.bool() {
            lines.push(title.to_owned());
        }
    }
    lines.extend(rows);
    lines.join(pick(rng, &["\n", "\r\n", "\r"]))
}

/// Encodes text as plain UTF-8, or as UTF-8 or UTF-16 with a byte order mark.
fn encode(rng: &mut Rng, text: &str) -> Vec<u8> {
    match rng.u8(..3) {
        0 => text.as_bytes().to_vec(),
        1 => format!("\u{feff}{text}").into_bytes(),
        _ => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    }
}

#[test]
fn a_table_is_the_same_however_it_is_saved() {
    seeded(300, |rng| {
        let text = write_foods(rng);
        let problem = Problem::from_bytes_with(&encode(rng, &text), &points().missing(Missing::Zero))
            .and_then(|problem| problem.subject_to("sum(Fat) < 9"))
            .unwrap_or_else(|error| panic!("{text}\n{error}"));

        assert_eq!(spelt(problem.coefficients()), "17.5 9 26.5 4", "{text}");
        assert_eq!(problem.names().unwrap(), ["Crème, light", "Total Bran", "\"Tea\"", "Rice; boiled"], "{text}");
        let notes = problem.columns()[0].labels().unwrap().join("|").replace('\r', "");
        assert_eq!(notes, "Points|two\nlines||ok", "{text}");
        assert_eq!(problem.constraints()[0].to_string(), "0.25x2 + 3x3 < 9", "{text}");
    });
}

#[test]
fn what_is_not_one_table_is_refused_with_the_reason() {
    let files = [
        ("Name,Points,Saves\nA,16,3\n\nName,Goals,Points\nC,1,23", "a second header"),
        ("Name,Points,Saves\nA,16,3\n\nClub,Founded,Seats\nC,1901,230", "a second header"),
        ("A,16\nB,22\nName,Points\nC,23", "above its header"),
        ("\\ A model\nMaximize\n obj: 3 x1 + 2 x2\nSubject To\n c1: x1 + x2 <= 4\nEnd", "LP or MPS"),
    ];
    for (text, cause) in files {
        let error = read(text, points().missing(Missing::Exclude)).unwrap_err();
        assert_cause(&error, cause);
    }
}
