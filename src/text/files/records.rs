//! Cuts the text of a CSV, TSV or Markdown table into rows of cells.

use crate::{Error, Result, limits};

/// Stands for the bars of a Markdown table.
pub(super) const MARKDOWN: u8 = b'|';

/// A row that is not empty.
#[derive(Clone)]
pub(crate) struct Record {
    pub line: usize,
    /// Without the empty ones at the end, which `width` counts too.
    pub cells: Vec<String>,
    pub width: usize,
    /// Whether it has no space and no quotation mark.
    pub tight: bool,
    /// Whether a quotation mark in it is never closed, and has taken later lines into its cell.
    unclosed: bool,
}

impl Record {
    fn new(line: usize, mut cells: Vec<String>, width: usize, raw: &str, unclosed: bool) -> Option<Self> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { line, cells, width, tight: !raw.trim().contains([' ', '"']), unclosed })
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub fn check(&self) -> Result<()> {
        let cause = "A quotation mark opens a cell here and is never closed. Close it, or remove it.";
        if self.unclosed {
            Err(Error::input(cause).on_line(self.line))
        } else {
            limits::check_columns(self.cells.len())
        }
    }
}

/// `text` with a line feed at the end of every line, and without what a spreadsheet puts around it.
pub(super) fn prepared(text: &str) -> Result<String> {
    let (mut plain, mut before, mut cells, mut quoted) = (Vec::with_capacity(text.len() + 1), 0, [0; 4], false);
    for byte in text.trim_end_matches('\u{1a}').bytes() {
        match byte {
            b'\n' | b'\r' => (cells, quoted) = ([0; 4], false),
            b'"' => quoted = !quoted,
            // Counting the cells that are not empty refuses a line that is far too wide before it is cut up.
            b',' | b';' | b'\t' | b'|' if byte != before && !quoted => {
                let count = &mut cells[b",;\t".iter().take_while(|&&mark| mark != byte).count()];
                *count += 1;
                limits::check_columns(*count / 2)?;
            }
            _ => {}
        }
        if (before, byte) != (b'\r', b'\n') {
            plain.push(if byte == b'\r' { b'\n' } else { byte });
        }
        before = byte;
    }
    plain.push(b'\n');
    // A spreadsheet may name its delimiter in a first line, which is left empty here to keep the others' numbers.
    let hint = if plain.starts_with(b"sep=") && plain.get(5) == Some(&b'\n') { 5 } else { 0 };
    Ok(String::from_utf8(plain.split_off(hint)).unwrap_or_default())
}

/// Up to `most` rows of a prepared text.
pub(super) fn records(text: &str, delimiter: u8, most: usize) -> Vec<Record> {
    if delimiter == MARKDOWN {
        return text.lines().zip(1..).filter(|(line, _)| !is_rule(line)).filter_map(markdown).take(most).collect();
    }
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut records, mut record) = (Vec::new(), csv::StringRecord::new());
    while records.len() < most && reader.read_record(&mut record).unwrap_or(false) {
        let Some(start) = record.position() else { break };
        let raw = text.get(start.byte() as usize..reader.position().byte() as usize).unwrap_or_default();
        // The reader lets a stray mark run on to the next one, or to the end. A true cell of several lines is quoted whole.
        let stray = |cell: &str| {
            cell.contains('\n')
                && (cell.starts_with(['\n', delimiter.into()])
                    || !raw.contains(&format!("\"{}\"", cell.replace('"', "\"\""))))
        };
        // A space after the delimiter hides a cell's quotation marks from the reader.
        let cell = |cell: &str| match cell.strip_prefix(" \"").and_then(|cell| cell.trim_end().strip_suffix('"')) {
            Some(quoted) => quoted.replace("\"\"", "\""),
            None => cell.trim().to_owned(),
        };
        let filled = record.len() - record.iter().rev().take_while(|cell| cell.is_empty()).count();
        let line = start.line() as usize + raw.bytes().take_while(|&byte| byte == b'\n').count();
        let cells = record.iter().take(filled).map(cell).collect();
        records.extend(Record::new(line, cells, record.len(), raw, record.iter().any(stray)));
    }
    records
}

/// Whether a line is the `|---|:-:|` under the header of a Markdown table.
pub(super) fn is_rule(line: &str) -> bool {
    line.contains('|')
        && line.contains('-')
        && line.bytes().all(|byte| b"|-:+ \t".contains(&byte))
        && (line.contains("--") || line.contains(':'))
}

fn markdown((line, number): (&str, usize)) -> Option<Record> {
    let line = line.trim().replace("\\|", "\0");
    let line = line.strip_prefix('|').unwrap_or(&line);
    let cell = |cell: &str| {
        let cell = cell.trim();
        let bare = ["**", "__", "`"].iter().find_map(|mark| cell.strip_prefix(mark)?.strip_suffix(mark));
        bare.unwrap_or(cell).replace('\0', "|")
    };
    let cells: Vec<_> = line.strip_suffix('|').unwrap_or(line).split('|').map(cell).collect();
    let width = cells.len();
    Record::new(number, cells, width, line, false)
}
