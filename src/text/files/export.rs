//! The ranking as a CSV or JSON file, written a row at a time.

use super::json::string;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Csv,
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
}

impl Format {
    pub fn head(self, names: &[String], with_infeasible: bool) -> String {
        if self == Self::Json {
            let names: Vec<_> = names.iter().map(|name| string(name)).collect();
            return format!("{{\"names\": [{}], \"rows\": [", names.join(", "));
        }
        let names: Vec<_> = names.iter().map(|name| cell(name)).collect();
        let head = format!("rank,L,gap,{}{}", names.join(","), if with_infeasible { ",breaks line" } else { "" });
        // Without a byte-order mark, spreadsheets read other letters in the local code page.
        if head.is_ascii() { head } else { format!("\u{feff}{head}") }
    }

    pub fn row(self, record: &Record, first: bool) -> String {
        let Record { rank, value, gap, x, breaks } = record;
        let line = |none: &str| breaks.map(|line| if line == 0 { none.into() } else { line.to_string() });
        if self == Self::Csv {
            let (rank, breaks) = (rank.as_deref().unwrap_or_default(), line("").map(|line| format!(",{line}")));
            return ["\r\n", rank, ",", value, ",", gap, ",", &x.join(","), &breaks.unwrap_or_default()].concat();
        }
        format!(
            "{}\n{{\"rank\": {}, \"exact\": \"{value}\", \"gap\": \"{gap}\", \"x\": [\"{}\"]{}}}",
            if first { "" } else { "," },
            rank.as_deref().map_or("null".into(), string),
            x.join("\", \""),
            line("null").map(|line| format!(", \"breaksLine\": {line}")).unwrap_or_default(),
        )
    }

    pub fn foot(self) -> &'static str {
        if self == Self::Csv { "\r\n" } else { "\n]}\n" }
    }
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
        };
        let file = |format: Format| {
            format.head(&names, true) + &format.row(&record, true) + &format.row(&record, false) + format.foot()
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
}
