//! Splits the text of a CSV, TSV or Markdown table into rows of cells, once its delimiter is given.
//!
//! The csv crate does the splitting, except for Markdown. This file also keeps each row's line number for error
//! messages, and detects a stray quotation mark that has swallowed later rows.

use crate::{Error, Result, limits};
use std::borrow::Cow;

/// Stands for the bars of a Markdown table.
pub(super) const MARKDOWN: u8 = b'|';

/// A row that is not empty.
#[derive(Clone)]
pub(crate) struct Record {
    pub line: usize,
    /// A quoted cell may run over several lines.
    pub last_line: usize,
    /// Without the empty ones at the end, which `width` counts too.
    pub cells: Vec<String>,
    pub width: usize,
    /// Whether it has no space and no quotation mark.
    pub is_tight: bool,
    /// Whether a quotation mark in it is never closed, and has taken later lines into its cell.
    is_unclosed: bool,
}

impl Record {
    /// There is none if every cell is empty. `raw` is the row as it stands in the file.
    fn new(line: usize, mut cells: Vec<String>, width: usize, raw: &str) -> Option<Self> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let raw = raw.trim().as_bytes();
        let last_line = line + raw.iter().filter(|&&byte| byte == b'\n').count();
        Some(Self {
            line,
            last_line,
            cells,
            width,
            is_tight: !raw.contains(&b' ') && !raw.contains(&b'"'),
            is_unclosed: false,
        })
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// Its filled cells in quotation marks, for a message.
    pub fn quoted(&self) -> String {
        let filled: Vec<&str> = self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
        crate::error::quote(&filled.join(", "))
    }

    pub fn check(&self) -> Result<()> {
        if self.is_unclosed {
            let cause = "A quotation mark opens a cell here and is never closed. Close it, or remove it.";
            return Err(Error::input(cause).on_line(self.line));
        }
        // One column may hold the names.
        limits::check_columns(self.cells.len().saturating_sub(1))
    }
}

/// `text` with a line feed at the end of every line, and without what a spreadsheet puts around it.
pub(super) fn prepared(text: &str) -> Result<String> {
    // Old programs end a file with this control character.
    let text = text.trim_end_matches('\u{1a}');
    refuse_wide_lines(text)?;
    let mut plain = with_line_feeds(text);
    // A spreadsheet may name its delimiter in a first line. That is left empty, so that the other lines keep their
    // numbers.
    if plain.starts_with("sep=") && plain.as_bytes().get(5) == Some(&b'\n') {
        plain.replace_range(..5, "");
    }
    Ok(plain)
}

/// Turns each `\r\n` and each lone `\r` into `\n`, and adds one more `\n` at the end.
///
/// It works on bytes, which is several times quicker than `str::replace` for a text of millions of short lines.
fn with_line_feeds(text: &str) -> String {
    let mut bytes = vec![b'\n'; text.len() + 1];
    let output = bytes.as_mut_slice();
    let mut length = 0;
    let mut before = 0;
    for &byte in text.as_bytes() {
        let ends_pair = before == b'\r' && byte == b'\n';
        if !ends_pair {
            output[length] = if byte == b'\r' { b'\n' } else { byte };
            length += 1;
        }
        before = byte;
    }
    bytes.truncate(length + 1);
    String::from_utf8(bytes).expect("only ASCII characters were changed")
}

/// Refuses a line that has far too many filled cells, before the work of splitting it.
fn refuse_wide_lines(text: &str) -> Result<()> {
    const DELIMITERS: &[u8; 4] = b",;\t|";
    let mut counts = [0; DELIMITERS.len()];
    let mut is_quoted = false;
    let mut before = 0;
    for byte in text.bytes() {
        if byte == b'\n' || byte == b'\r' {
            counts.fill(0);
            is_quoted = false;
        } else if byte == b'"' {
            is_quoted = !is_quoted;
        } else if !byte.is_ascii_alphanumeric()
            && let Some(kind) = DELIMITERS.iter().position(|&delimiter| delimiter == byte)
            && byte != before
            && !is_quoted
        {
            counts[kind] += 1;
            limits::check_columns(counts[kind] / 2)?;
        }
        before = byte;
    }
    Ok(())
}

/// Up to `most` rows of a prepared text.
pub(super) fn records(text: &str, delimiter: u8, most: usize) -> Vec<Record> {
    if delimiter == MARKDOWN {
        return text.lines().zip(1..).filter(|(line, _)| !is_rule(line)).filter_map(markdown).take(most).collect();
    }
    let text = without_spaces_before_quotes(text, delimiter.into());
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut records = Vec::new();
    let mut record = csv::StringRecord::new();
    while records.len() < most && reader.read_record(&mut record).unwrap_or(false) {
        let Some(start) = record.position() else { break };
        let raw = text.get(start.byte() as usize..reader.position().byte() as usize).unwrap_or_default();
        let empty_lines = raw.bytes().take_while(|&byte| byte == b'\n').count();
        let filled = record.len() - record.iter().rev().take_while(|cell| cell.is_empty()).count();
        let cells = record.iter().take(filled).map(|cell| cell.trim().to_owned()).collect();
        let is_unclosed =
            raw.contains('"') && record.iter().any(|cell| has_swallowed_rows(cell, raw, delimiter.into()));
        let row = Record::new(start.line() as usize + empty_lines, cells, record.len(), raw);
        records.extend(row.map(|row| Record { is_unclosed, ..row }));
    }
    records
}

/// Rewrites `A, "X, Y"` as `A,"X, Y"`, since the CSV reader takes a quotation mark only at the very start of a cell.
fn without_spaces_before_quotes(text: &str, delimiter: char) -> Cow<'_, str> {
    if !text.contains('"') || !text.contains(" \"") {
        return text.into();
    }
    let mut tight = String::with_capacity(text.len());
    let mut rest = text;
    while !rest.is_empty() {
        let indented = rest.trim_start_matches(' ');
        let ends_cell = |length: &usize| indented[*length..].trim_start_matches(' ').starts_with([delimiter, '\n']);
        let mut quoted = 0;
        if rest.starts_with('"') {
            quoted = quoted_length(rest).unwrap_or(rest.len());
        } else if let Some(length) = quoted_length(indented).filter(ends_cell) {
            rest = indented;
            quoted = length;
        }
        let cell_end = rest[quoted..].find([delimiter, '\n']).map_or(rest.len(), |at| quoted + at + 1);
        tight.push_str(&rest[..cell_end]);
        rest = &rest[cell_end..];
    }
    tight.into()
}

/// The length of the quoted text that `text` starts with, if that is closed.
fn quoted_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('"')?;
    loop {
        rest = rest.split_once('"')?.1;
        match rest.strip_prefix('"') {
            Some(after_doubled_mark) => rest = after_doubled_mark,
            None => return Some(text.len() - rest.len()),
        }
    }
}

/// Whether a `cell` of several lines is really a stray quotation mark, which the reader has let run on to the next one.
fn has_swallowed_rows(cell: &str, raw_row: &str, delimiter: char) -> bool {
    if !cell.contains('\n') {
        return false;
    }
    let is_quoted_whole = raw_row.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
    // Two ditto marks, each a cell by itself, do look like one quoted cell. But each of the lines is then a whole row.
    let has_lone_marks = cell.starts_with(['\n', delimiter]) && cell.ends_with(['\n', delimiter]);
    let mut widths = raw_row.trim_matches('\n').lines().map(|line| line.matches(delimiter).count());
    let first_width = widths.next().filter(|&width| width > 0);
    !is_quoted_whole || (has_lone_marks && widths.all(|width| Some(width) == first_width))
}

/// Whether a line is the `|---|:-:|` under the header of a Markdown table.
pub(super) fn is_rule(line: &str) -> bool {
    let has_only_rule_marks = line.bytes().all(|byte| b"|-:+ \t".contains(&byte));
    // `| - | - |` could be a row of empty cells, but `|-|-|` is how people type the shortest rule.
    let is_unlike_a_row = line.contains("--") || line.contains(':') || line.contains("|-|");
    line.contains('|') && line.contains('-') && has_only_rule_marks && is_unlike_a_row
}

fn markdown((line, number): (&str, usize)) -> Option<Record> {
    const ESCAPED_BAR: &str = "\0";
    let line = line.trim().replace("\\|", ESCAPED_BAR);
    let line = line.strip_prefix('|').unwrap_or(&line);
    let cell = |cell: &str| {
        let cell = cell.trim();
        let bare = ["**", "__", "`"].iter().find_map(|mark| cell.strip_prefix(mark)?.strip_suffix(mark));
        bare.unwrap_or(cell).replace(ESCAPED_BAR, "|")
    };
    let cells: Vec<_> = line.strip_suffix('|').unwrap_or(line).split('|').map(cell).collect();
    let width = cells.len();
    Record::new(number, cells, width, line)
}
