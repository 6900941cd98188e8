//! The ranking as a CSV or JSON file, written a row at a time.

use crate::{Decimal, Number, text::files::json::string};

/// The most significant digits that a spreadsheet keeps.
const SPREADSHEET_DIGITS: usize = 15;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    /// With every number exact.
    Csv,
    /// CSV with numbers as a spreadsheet reads them, where this is the decimal mark.
    Spreadsheet(Decimal),
    Json,
}

/// A row, with every number as an exact string.
pub(crate) struct Record<'a> {
    /// Absent where it is not known exactly.
    pub rank: Option<String>,
    pub value: String,
    pub gap: String,
    pub x: Vec<&'a str>,
    /// In a listing with infeasible rows: the line that this one breaks, or 0.
    pub breaks: Option<usize>,
    /// The row in words, if it has any.
    pub answer: Option<String>,
}

impl Format {
    fn delimiter(self) -> &'static str {
        if self == Self::Spreadsheet(Decimal::Comma) { ";" } else { "," }
    }

    /// A spreadsheet would take a text such as `1/2` for a date.
    fn text(self, text: &str) -> String {
        let numeric = self != Self::Csv && text.starts_with(|c: char| c.is_ascii_digit());
        if numeric { cell(&format!("'{text}")) } else { cell(text) }
    }

    /// The start of the file, for rows like `first`.
    pub fn head(self, names: &[String], first: &Record) -> String {
        if self == Self::Json {
            let names: Vec<_> = names.iter().map(|name| string(name)).collect();
            return format!("{{\"names\": [{}], \"rows\": [", names.join(", "));
        }
        let last = [
            (first.breaks.is_some(), "breaks line"),
            (first.answer.is_some(), "answer"),
            (self != Self::Csv, "rounded from"),
        ];
        let last = last.into_iter().filter(|(wanted, _)| *wanted).map(|(_, header)| header.into());
        let cells = ["rank", "L", "gap"]
            .map(String::from)
            .into_iter()
            .chain(names.iter().map(|name| self.text(name)))
            .chain(last);
        let head = cells.collect::<Vec<_>>().join(self.delimiter());
        // Without a byte-order mark, spreadsheets read other letters in the local code page.
        if head.is_ascii() && first.answer.is_none() { head } else { format!("\u{feff}{head}") }
    }

    pub fn row(self, record: &Record, first: bool) -> String {
        let Record { rank, value, gap, x, breaks, answer } = record;
        let line = |none: &str| breaks.map(|line| if line == 0 { none.into() } else { line.to_string() });
        if self == Self::Json {
            return format!(
                "{}\n{{\"rank\": {}, \"exact\": \"{value}\", \"gap\": \"{gap}\", \"x\": [\"{}\"]{}{}}}",
                if first { "" } else { "," },
                rank.as_deref().map_or("null".into(), string),
                x.join("\", \""),
                line("null").map(|line| format!(", \"breaksLine\": {line}")).unwrap_or_default(),
                answer.as_ref().map(|answer| format!(", \"answer\": {}", string(answer))).unwrap_or_default(),
            );
        }
        let (mut text, mut exact) = (String::from("\r"), Vec::new());
        for (index, number) in [rank.as_deref().unwrap_or_default(), value, gap].iter().chain(x).enumerate() {
            text += if index == 0 { "\n" } else { self.delimiter() };
            let rounded = if self == Self::Csv { None } else { rounded(number) };
            let label =
                || ["rank", "L", "gap"].get(index).map_or_else(|| format!("x{}", index - 2), |label| (*label).into());
            exact.extend(rounded.is_some().then(|| format!("{} = {number}", label())));
            let shown = rounded.as_deref().unwrap_or(number);
            if self.delimiter() == ";" { text += &shown.replace('.', ",") } else { text += shown }
        }
        let exact = (self != Self::Csv).then(|| cell(&exact.join("; ")));
        for cell in [line(""), answer.as_ref().map(|answer| self.text(answer)), exact].into_iter().flatten() {
            text.extend([self.delimiter(), &cell]);
        }
        text
    }

    pub fn foot(self) -> &'static str {
        if self == Self::Json { "\n]}\n" } else { "\r\n" }
    }
}

/// An exact string to the digits that a spreadsheet keeps, unless it has no more than those.
fn rounded(exact: &str) -> Option<String> {
    let digits = || exact.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count();
    (exact.contains('/') || (exact.len() > SPREADSHEET_DIGITS && digits() > SPREADSHEET_DIGITS)).then_some(())?;
    let double = Number::parse_long(exact).ok()?.to_f64();
    // A rank may be past any double, and so past any spreadsheet.
    Some(if double.is_finite() { format!("{double:.*E}", SPREADSHEET_DIGITS - 1) } else { String::new() })
}

/// A text for the clipboard, as one cell that no spreadsheet takes for a formula.
pub(crate) fn clipboard_cell(text: &str) -> String {
    let plain = text.replace(['\t', '\r', '\n'], " ");
    if plain.trim_start().starts_with(['=', '+', '-', '@', '"']) { format!("'{plain}") } else { plain }
}

/// A name as a cell that no spreadsheet takes for a formula, even one that parts cells at semicolons.
fn cell(name: &str) -> String {
    if name.chars().all(char::is_alphanumeric) {
        return name.into();
    }
    let defuse = |part: &str| match part
        .trim_start_matches(|c: char| c.is_whitespace() || c == '"')
        .starts_with(['=', '+', '-', '@'])
    {
        true => format!("'{part}"),
        false => part.to_owned(),
    };
    format!(
        "\"{}\"",
        name.split_inclusive([';', '\t', '\r', '\n']).map(defuse).collect::<String>().replace('"', "\"\"")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_stay_numbers() {
        let names = ["=1+1", " @a", "-b", "c;+d", "e,\"f\""].map(String::from);
        let record = Record {
            rank: None,
            value: "-1.5".into(),
            gap: "0".into(),
            x: vec!["-1", "2", "3", "4", "1/3"],
            breaks: Some(2),
            answer: None,
        };
        let file = |format: Format| {
            format.head(&names, &record) + &format.row(&record, true) + &format.row(&record, false) + format.foot()
        };

        let csv = file(Format::Csv);
        let mut reader = csv::Reader::from_reader(csv.as_bytes());
        assert_eq!(
            *reader.headers().unwrap(),
            vec!["rank", "L", "gap", "'=1+1", "' @a", "'-b", "c;'+d", "e,\"f\"", "breaks line"]
        );
        assert_eq!(reader.records().next().unwrap().unwrap(), vec!["", "-1.5", "0", "-1", "2", "3", "4", "1/3", "2"]);

        let json: serde_json::Value = serde_json::from_str(&file(Format::Json)).unwrap();
        assert_eq!(json["names"], serde_json::json!(names));
        assert_eq!(
            json["rows"][1],
            serde_json::json!({"rank": null, "exact": "-1.5", "gap": "0", "x": record.x, "breaksLine": 2})
        );
    }

    #[test]
    fn a_spreadsheet_gets_its_own_numbers_and_is_told_which_are_rounded() {
        let (value, answer) = ("17/3".into(), Some("=a, 1/2".into()));
        let record = Record {
            rank: Some("1234567890123456".into()),
            value,
            gap: "0.5".into(),
            x: vec!["1", "0"],
            breaks: None,
            answer,
        };
        let format = Format::Spreadsheet(Decimal::Comma);
        assert_eq!(
            format.head(&["=a".into(), "1/2".into()], &record) + &format.row(&record, true),
            "\u{feff}rank;L;gap;\"'=a\";\"'1/2\";answer;rounded from\r\n\
             1,23456789012346E15;5,66666666666667E0;0,5;1;0;\"'=a, 1/2\";\"rank = 1234567890123456; L = 17/3\""
        );
    }
}
