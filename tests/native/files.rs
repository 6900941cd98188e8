//! Reading problems from CSV files, JSON files and links, and writing them back.

use crate::{
    brute::numbers,
    draw::{self, one_in, pick, seeded},
    support::{assert_cause, quoted},
};
use fastrand::Rng;
use permrank::{Code, Column, Problem, Sense};

fn unnamed() -> Problem {
    Problem::parse("9, 8.4, 7, 5.95", "1, 2, 2, 4").unwrap()
}

/// The same problem, with names that need quotes, are not ASCII, or look like a formula.
fn named() -> Problem {
    unnamed().with_names(["Ada", "B, \"b\"", "Ёж", "=1+1"].map(String::from).into()).unwrap()
}

/// The problem of [`named`] as a tidy table.
const CSV: &str = "coefficient,element,name\n9,1,Ada\n8.4,2,\"B, \"\"b\"\"\"\n7,2,Ёж\n5.95,4,=1+1\n";

#[test]
fn tables_with_names_as_people_save_them() {
    let with_byte_order_mark = format!("\u{feff}{}", CSV.replace('\n', "\r\n"));
    let with_title_and_blank_lines =
        format!("Coefficients\nmade on 3 May, 2024\n,,\n{}\n,,\n", CSV.replace("\n7", "\n\n7")).replace('\n', "\r");
    let with_index_column =
        "\tname\tcoefficient\telement\n0\tAda\t9\t1\n1\tB, \"b\"\t8,4\t2\n2\tЁж\t7\t2\n3\t=1+1\t5,95\t4";
    let (_, without_header) = CSV.split_once('\n').unwrap();
    for text in [CSV, &with_byte_order_mark, &with_title_and_blank_lines, with_index_column, without_header] {
        assert_eq!(Problem::from_bytes(text.as_bytes()), Ok(named()), "{text}");
    }

    let with_notes = "sep=;\nNAME ; Element;Coefficient;Note\nAda;1;9\n\"B, \"\"b\"\"\";2;8,4;ok\nЁж;2;7\n=1+1;4;5,95";
    let notes = Column::from_text("Note", ["", "ok", "", ""]);
    assert_eq!(Problem::from_bytes(with_notes.as_bytes()), named().with_columns([notes]));
}

#[test]
fn tables_of_coefficients_and_elements() {
    for text in [
        "9,1\n8.4,2\n7,2\n5.95,4",
        "sep=,\n9,1\n8.4,2\n7,2\n5.95,4",
        "My loads\n9;1\n8,4;2\n7;2\n5,95;4",
        "element,coefficient\n1,9\n2,\"8,4\"\n2,7\n4,\"5,95\"",
    ] {
        assert_eq!(Problem::from_text(text), Ok(unnamed()), "{text}");
    }
}

#[test]
fn a_markdown_table_may_have_a_rule_of_single_hyphens() {
    let problem = Problem::from_text("|name|coefficient|\n|-|-|\n|Ash|4|\n|Bay|7|").unwrap();
    assert_eq!(problem.coefficients(), [4.into(), 7.into()]);
}

#[test]
fn tables_of_coefficients_alone() {
    for text in [
        "9\n8,4\n7\n5,95",
        "coefficient\n9\n8,4\n7\n5,95",
        "coefficient,element\n9,\n8.4,\n7\n5.95,",
        "9, 8.4, 7, 5.95\n",
    ] {
        assert_eq!(Problem::from_text(text), Problem::parse("9, 8.4, 7, 5.95", ""), "{text}");
    }
}

#[test]
fn utf_16_is_read_in_either_byte_order_with_or_without_a_mark() {
    for text in [format!("\u{feff}{CSV}"), CSV.into(), format!("\u{feff}{}", named().to_json())] {
        for byte_order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(byte_order).collect();
            assert_eq!(Problem::from_bytes(&bytes), Ok(named()));
        }
    }
}

#[test]
fn a_legacy_encoding_is_refused_only_where_it_matters() {
    // A title in Windows-1251 is skipped, and the byte A0 is a no-break space.
    let title_in_1251 = b"\xc3\xf0\xf3\xe7\xfb\ncoefficient;element\n1\xa0000,5;1\n2;2";
    assert_eq!(Problem::from_bytes(title_in_1251), Problem::parse("1000.5, 2", ""));
    // A name or a number with an unknown character cannot be read.
    assert_eq!(Problem::from_bytes(b"coefficient,name\n1,caf\xe9\n2,tea").unwrap_err().field(), "encoding");
    assert_eq!(Problem::from_bytes(b"coefficient\n1\xe9\n2").unwrap_err().field(), "encoding");
    // Such a character in the title does not hide the real fault.
    assert_eq!(Problem::from_bytes(b"Caf\xe9s\ncoefficient\nx\n2").unwrap_err().line(), Some(3));
}

#[test]
fn broken_files_name_the_cause_and_the_line() {
    let files: [(&[u8], &str, Option<usize>); 13] = [
        (b"coefficient,element\n9,1\n\n8,4,2", "3 cells", Some(4)),
        (b"coefficient,element\n9,1\n8\n7,3", "empty", Some(3)),
        (b"coefficient\n9\n#N/A", "“#N/A”", Some(3)),
        (b"NaN\n9\n8", "NaN", Some(1)),
        (b"coefficient,elemnt\n9,1\n8,2", "“elemnt”", Some(1)),
        (b"coefficient,Coefficient\n9,1", "twice", Some(1)),
        (b"weight,value\n9,1\n8,2", "names no column", Some(1)),
        (b"8,4\n5,95", "decimal comma", Some(1)),
        (b"{\"coefficients\": [1,\n2,]}", "JSON", Some(2)),
        (b"{\"coefficients\": [1], \"constraint\": []}", "“constraint”", None),
        (b"{\"coefficients\": [1], \"coefficients\": [2]}", "twice", None),
        (b"PK\x03\x04", "workbook", None),
        (b" \n", "empty", None),
    ];
    for (bytes, cause, line) in files {
        let error = Problem::from_bytes(bytes).unwrap_err();
        assert_eq!(error.code(), Code::Input, "{error}");
        assert_eq!(error.line(), line, "{error}");
        assert_cause(&error, cause);
    }
}

#[test]
fn json_numbers_keep_every_digit() {
    let problem = Problem::from_text(r#"{"coefficients": [12345678901234567891, 0.10000000000000000001]}"#).unwrap();
    assert_eq!(problem, Problem::parse("12345678901234567891, 0.10000000000000000001", "").unwrap());
}

/// Every later release must open these.
#[test]
fn format_1_opens() {
    let problem = Problem::parse("9, 8.4, 7, 5.95", "").unwrap();
    let expected = problem.subject_to("x1 + x2 >= 6\nx3 <= 2").unwrap().with_sense(Sense::Max);
    let link = "#coefficients=9,8.4,7,5.95&elements=1..4&constraints=x1+x2>=6%0Ax3<=2&sense=max&count=24";
    let file = r#"{"coefficients": ["9", "8.4", "7", "5.95"], "elements": ["1", "2", "3", "4"],
                   "constraints": ["x1 + x2 >= 6", {"coefficients": [0, 0, 1, 0], "op": "<=", "rhs": 2}],
                   "sense": "max"}"#;
    let without_hash = &link[1..];
    let in_address = format!("https://example.org/a/?b=c{link}&v=1&later=%");
    let escaped_for_html = link.replace('&', "&amp;");
    for text in [link, without_hash, &in_address, &escaped_for_html, file] {
        assert_eq!(Problem::from_text(text).as_ref(), Ok(&expected), "{text}");
    }
}

/// Every later release must open this. Python's zlib packed it.
#[test]
fn format_2_opens_and_shows_any_damage() {
    let link = "#v=2&packed=eNqLjlZKzk9NS8tMzkzNKylW0lFQstSx0DPRMdcx1bM0VYrVUQCpyCsuKUrMhCqoMNSuMLKzNVOKjQUAWkQSVQz";
    let expected = Problem::parse("9, 8.4, 7, 5.95", "").unwrap().subject_to("x1 + x2 >= 6").unwrap();
    assert_eq!(Problem::from_text(&format!("https://example.org/{link}&tab=steps")), Ok(expected.clone()));

    for at in "#v=2&packed=".len()..link.len() {
        let cut_off = link[..at].to_owned();
        let other_letter = if &link[at..=at] == "A" { "Q" } else { "A" };
        let altered = [&link[..at], other_letter, &link[at + 1..]].concat();
        for damaged in [cut_off, altered] {
            match Problem::from_text(&damaged) {
                // A few bits of the stream are padding, so altering them changes nothing.
                Ok(read) => {
                    assert_eq!(damaged.len(), link.len(), "{damaged}");
                    assert_eq!(read, expected, "{damaged}");
                }
                Err(error) => assert_cause(&error, "damaged or cut off"),
            }
        }
    }
}

#[test]
fn a_compact_link_may_not_unpack_past_the_limit() {
    use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
    let stream = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 10_000_001], 1);
    let link = format!("#v=2&packed={}z", URL_SAFE_NO_PAD.encode(stream));
    assert_eq!(Problem::from_text(&link).unwrap_err().code(), Code::Limit);
}

#[test]
fn a_file_keeps_its_title_and_its_note() {
    let problem = Problem::from_text(r#"{"coefficients": [1, 2], "title": "Week 3", "note": "Read on."}"#).unwrap();
    let reopened = Problem::from_text(&problem.to_json()).unwrap();
    assert!(reopened.to_link().unwrap().ends_with("&title=Week%203&note=Read%20on%2E"));
}

#[test]
fn broken_links_are_refused() {
    for (link, cause) in [
        ("#coefficients=1,2&constraints=x1<6%", "cut off"),
        ("#coefficients=%D1", "cut off"),
        ("#v=2&coefficients=1", "no packed part"),
        ("#v=3&coefficients=1", "format"),
        ("#coefficients=1,2&constraints=x1<2&x2<=3", "%26"),
        ("#coefficients=1,2&constr", "cut off"),
        ("#coefficients=1,2&constraint=x1<2", "Write constraints"),
        ("#coefficients=1,2&constraints=x1<2&constraints=x2<3", "twice"),
    ] {
        assert_cause(&Problem::from_text(link).unwrap_err(), cause);
    }
}

/// Text for names, headers and labels, which a link or a file could easily garble.
const AWKWARD_TEXTS: [&str; 22] = [
    "", " ", "a", "a, b", "[\"", "<b>", "x\ny", "\t", "100%", "a&b=c", "#", "Ёж.", "*_(", "\\", "😀", "1", "1,250",
    "1.250", "a: b", "{", "x1", "max",
];

fn awkward_texts(rng: &mut Rng, count: usize) -> Vec<String> {
    (0..count).map(|_| pick(rng, &AWKWARD_TEXTS).to_owned()).collect()
}

/// A constrained problem that may have leftover elements, awkward names, columns, and a rule that refers to them.
fn awkward_problem(rng: &mut Rng) -> Problem {
    let n = rng.usize(1..8);
    let mut fork = rng.fork();
    let extra = rng.usize(..3) * rng.usize(..=n);
    let mut problem = draw::constrain(rng, draw::partial(&mut fork, n, extra)).problem();
    if rng.bool() {
        problem = problem.with_names(awkward_texts(rng, n)).unwrap();
    }

    let mut headers = AWKWARD_TEXTS.to_vec();
    headers.retain(|header| !header.trim().is_empty() && one_in(rng, 8));
    let mut columns = Vec::new();
    for &header in &headers {
        columns.push(match rng.u8(..3) {
            0 => Column::new(header, numbers(&draw::list(rng, n))),
            1 => Column::new(header, problem.coefficients().to_vec()),
            _ => Column::from_text(header, awkward_texts(rng, n)),
        });
    }
    problem = problem.with_columns(columns).unwrap();

    // This rule is not always valid: the column may hold labels, or the name may be empty.
    let summed = headers.first().map_or("x".into(), |header| quoted(header));
    let rule = format!("sum({summed}) >= {}", quoted(&problem.name(0)));
    match problem.clone().subject_to(&rule) {
        Ok(with_rule) if rng.bool() => with_rule,
        _ => problem,
    }
}

#[test]
fn links_and_json_lose_nothing() {
    seeded(1500, |rng| {
        let problem = awkward_problem(rng);
        let link = problem.to_link().unwrap();

        // Chat and mail programs end a link at these characters, and drop punctuation from its end.
        assert!(!link.contains(|character| " ()[]{}<>*_\"'\n".contains(character)), "{link}");
        assert!(link.ends_with(|character: char| character.is_ascii_alphanumeric()), "{link}");

        assert_eq!(Problem::from_text(&link).as_ref(), Ok(&problem), "{link}");
        assert_eq!(Problem::from_text(&problem.to_compact_link().unwrap()).as_ref(), Ok(&problem));
        assert_eq!(Problem::from_text(&problem.to_json()), Ok(problem));
    });
}
