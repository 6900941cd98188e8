//! Writes a ranking as the text of a CSV or JSON file, one solution at a time.
//!
//! A file is [`Format::head`], then [`Format::row`] for each solution, and then [`Format::foot`]. Each solution has its
//! rank, its value, its distance from the best, its answer in words if it has one, and its elements. Names in a CSV
//! file are escaped so that a spreadsheet cannot take them for formulas. `view::export` drives the writing.

use crate::{Decimal, Number, text::files::json::string};

/// The most significant digits that a spreadsheet keeps.
const SPREADSHEET_DIGITS: usize = 15;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    /// With every number exact.
    Csv,
    /// CSV with numbers as the spreadsheets of one country read them.
    Spreadsheet {
        decimal: Decimal,
        delimiter: char,
    },
    Json,
}

/// A solution, with every number as an exact string.
pub(crate) struct Record<'a> {
    /// Absent where it is not known exactly.
    pub rank: Option<String>,
    pub value: String,
    pub gap: String,
    /// The solution in words, if it has any.
    pub answer: Option<String>,
    /// In a listing with infeasible permutations: the line that this one breaks, or 0.
    pub breaks: Option<usize>,
    pub x: Vec<&'a str>,
}

impl Format {
    /// The format for a language such as `de-CH`, which writes numbers with this `decimal` mark.
    pub fn for_spreadsheet(language: &str, decimal: Decimal) -> Self {
        // Switzerland and Liechtenstein separate cells with semicolons, though they write decimal points.
        let is_swiss = language.split('-').skip(1).any(|part| part == "CH" || part == "LI");
        Self::Spreadsheet { decimal, delimiter: if decimal == Decimal::Comma || is_swiss { ';' } else { ',' } }
    }

    fn joined(self, cells: &[String]) -> String {
        let delimiter = if let Self::Spreadsheet { delimiter, .. } = self { delimiter } else { ',' };
        cells.join(delimiter.encode_utf8(&mut [0; 4]))
    }

    /// A spreadsheet is told by an apostrophe to leave alone a text that it would take for a number or a date.
    fn text(self, text: &str) -> String {
        if self != Self::Csv && looks_like_a_value(text) { cell(&format!("'{text}")) } else { cell(text) }
    }

    /// The start of the file, for solutions like `first`. The `measure` is what their value is called.
    pub fn head(self, measure: &str, names: &[String], first: &Record) -> String {
        if self == Self::Json {
            let names: Vec<_> = names.iter().map(|name| string(name)).collect();
            return format!("{{\"names\": [{}], \"rows\": [", names.join(", "));
        }
        let mut cells = vec!["rank".into(), self.text(measure), "gap".into()];
        cells.extend(first.answer.is_some().then(|| "answer".into()));
        cells.extend(first.breaks.is_some().then(|| "breaks line".into()));
        cells.extend(names.iter().map(|name| self.text(name)));
        cells.extend((self != Self::Csv).then(|| "rounded from".into()));
        let head = self.joined(&cells);
        // Without a byte order mark, spreadsheets read other letters in the local code page.
        if head.is_ascii() && first.answer.is_none() { head } else { format!("\u{feff}{head}") }
    }

    pub fn row(self, record: &Record, is_first: bool) -> String {
        if self == Self::Json {
            return format!("{}\n{}", if is_first { "" } else { "," }, json_row(record));
        }
        let mut exact = Vec::new();
        let mut number = |number: &str, label: &dyn Fn() -> String| {
            let Self::Spreadsheet { decimal, .. } = self else { return number.to_owned() };
            let rounded = rounded(number).inspect(|_| exact.push(format!("{} = {number}", label())));
            rounded.as_deref().unwrap_or(number).replace('.', decimal.as_str())
        };
        let mut cells = vec![
            number(record.rank.as_deref().unwrap_or_default(), &|| "rank".into()),
            number(&record.value, &|| "L".into()),
            number(&record.gap, &|| "gap".into()),
        ];
        cells.extend(record.answer.as_ref().map(|answer| self.text(answer)));
        cells.extend(record.breaks.map(|line| if line == 0 { String::new() } else { line.to_string() }));
        cells.extend(
            record.x.iter().zip(1..).map(|(element, index): (_, usize)| number(element, &|| format!("x{index}"))),
        );
        cells.extend((self != Self::Csv).then(|| cell(&exact.join("; "))));
        format!("\r\n{}", self.joined(&cells))
    }

    pub fn foot(self) -> &'static str {
        if self == Self::Json { "\n]}\n" } else { "\r\n" }
    }
}

fn json_row(Record { rank, value, gap, answer, breaks, x }: &Record) -> String {
    let rank = rank.as_deref().map_or("null".into(), string);
    let answer = answer.as_ref().map(|answer| format!(", \"answer\": {}", string(answer))).unwrap_or_default();
    let breaks = match breaks {
        None => String::new(),
        Some(0) => ", \"breaksLine\": null".into(),
        Some(line) => format!(", \"breaksLine\": {line}"),
    };
    format!(
        "{{\"rank\": {rank}, \"exact\": \"{value}\", \"gap\": \"{gap}\"{answer}{breaks}, \"x\": [\"{}\"]}}",
        x.join("\", \"")
    )
}

/// An exact string to the digits that a spreadsheet keeps, unless it has no more than those.
fn rounded(exact: &str) -> Option<String> {
    let digits = || exact.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count();
    if !exact.contains('/') && (exact.len() <= SPREADSHEET_DIGITS || digits() <= SPREADSHEET_DIGITS) {
        return None;
    }
    let double = Number::parse_long(exact).ok()?.to_f64();
    // A rank may be past any double, and so past any spreadsheet.
    Some(if double.is_finite() { format!("{double:.*E}", SPREADSHEET_DIGITS - 1) } else { String::new() })
}

/// Whether a spreadsheet would take a text for a number, a date, a time or a truth value: `007`, `1/2`, `Sep 2`,
/// `TRUE`.
fn looks_like_a_value(text: &str) -> bool {
    const MONTHS: &str = "january february march april may june july august september october november december";
    let lower = text.trim().to_lowercase();
    let is_part_of_value = |word: &str| {
        ["e", "am", "pm"].contains(&word) || (word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word)))
    };
    let mut words = lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    ["true", "false"].contains(&lower.as_str())
        || (lower.contains(|c: char| c.is_ascii_digit()) && words.all(is_part_of_value))
}

/// A text for the clipboard, as one cell that no spreadsheet takes for a formula.
pub(crate) fn clipboard_cell(text: &str) -> String {
    let plain = text.replace(['\t', '\r', '\n'], " ");
    if plain.trim_start().starts_with(['=', '+', '-', '@', '"']) { format!("'{plain}") } else { plain }
}

/// A name as a cell that no spreadsheet takes for a formula, even one that separates cells at semicolons.
fn cell(name: &str) -> String {
    if name.chars().all(char::is_alphanumeric) {
        return name.into();
    }
    let defused = |part: &str| {
        let starts_formula =
            part.trim_start_matches(|c: char| c.is_whitespace() || c == '"').starts_with(['=', '+', '-', '@']);
        if starts_formula { format!("'{part}") } else { part.to_owned() }
    };
    let text: String = name.split_inclusive([';', '\t', '\r', '\n']).map(defused).collect();
    format!("\"{}\"", text.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_stay_numbers() {
        let names = ["=1+1", " @a", "-b", "c;+d", "e,\"f\""].map(String::from);
        let x = vec!["-1", "2", "3", "4", "1/3"];
        let record = Record { rank: None, value: "-1.5".into(), gap: "0".into(), answer: None, breaks: Some(2), x };
        let file = |format: Format| {
            format.head("L", &names, &record) + &format.row(&record, true) + &format.row(&record, false) + format.foot()
        };

        let csv = file(Format::Csv);
        let mut reader = csv::Reader::from_reader(csv.as_bytes());
        assert_eq!(
            *reader.headers().unwrap(),
            vec!["rank", "L", "gap", "breaks line", "'=1+1", "' @a", "'-b", "c;'+d", "e,\"f\""]
        );
        assert_eq!(reader.records().next().unwrap().unwrap(), vec!["", "-1.5", "0", "2", "-1", "2", "3", "4", "1/3"]);

        let json: serde_json::Value = serde_json::from_str(&file(Format::Json)).unwrap();
        assert_eq!(json["names"], serde_json::json!(names));
        assert_eq!(
            json["rows"][1],
            serde_json::json!({"rank": null, "exact": "-1.5", "gap": "0", "x": record.x, "breaksLine": 2})
        );
    }

    #[test]
    fn a_spreadsheet_gets_its_own_numbers_and_is_told_which_are_rounded() {
        let record = Record {
            rank: Some("1234567890123456".into()),
            value: "17/3".into(),
            gap: "0.5".into(),
            answer: Some("=a, 1/2".into()),
            breaks: None,
            x: vec!["1", "0"],
        };
        let format = Format::for_spreadsheet("de-DE", Decimal::Comma);
        assert_eq!(
            format.head("Points", &["=a".into(), "1/2".into()], &record) + &format.row(&record, true),
            "\u{feff}rank;Points;gap;answer;\"'=a\";\"'1/2\";rounded from\r\n\
             1,23456789012346E15;5,66666666666667E0;0,5;\"'=a, 1/2\";1;0;\"rank = 1234567890123456; L = 17/3\""
        );
        assert!(Format::for_spreadsheet("de-CH", Decimal::Point).row(&record, true).contains(";0.5;"));
    }

    /// These are model-labelled.
    #[test]
    fn only_a_text_that_would_be_changed_gets_an_apostrophe() {
        assert!(["007", "1/2", "Sep 2", "SEPT2", "2-Mar", "1e5", "3 PM", "true"].into_iter().all(looks_like_a_value));
        assert!(!["3M", "May", "7 Up", "Gizmo 2", "100% Bran"].into_iter().any(looks_like_a_value));
    }
}
