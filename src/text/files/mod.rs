//! Reads a problem from the text of a file. This file tells a link, a JSON problem, a single list and a table apart.
//!
//! A table in CSV, TSV or Markdown goes through several steps. `records` splits it into cells, `layout` finds its
//! delimiter and its header, and the result is a `sheet`. Then `assignment` decides which column holds what, `totals`
//! finds the rows that only add up the others, and `table` builds the problem.

pub(crate) mod assignment;
pub(crate) mod encoding;
pub(crate) mod json;
mod layout;
pub(crate) mod nested;
pub(crate) mod options;
pub(crate) mod records;
pub(crate) mod sheet;
pub(crate) mod table;
pub(crate) mod totals;

use super::{
    fields::Fields,
    link::{self, Link},
};
use crate::{Code, Error, Problem, Result, Sense, limits};
use options::ParseOptions;
use std::borrow::Cow;

/// What a text turns out to be.
pub(crate) enum Contents<'a> {
    Problem(Box<Problem>),
    Table(Cow<'a, str>),
}

/// Reads a link, a JSON file, a list or a table.
pub(super) fn read(text: &str, options: &ParseOptions) -> Result<Problem> {
    let problem = contents(text, options).and_then(|contents| match contents {
        Contents::Problem(problem) => Ok(*problem),
        Contents::Table(text) => table::read(&text, options),
    });
    problem.map_err(|error| error.in_field("file"))
}

pub(crate) fn contents<'a>(text: &'a str, options: &ParseOptions) -> Result<Contents<'a>> {
    let whole = |problem: Problem| match options.all_headers().next() {
        Some(_) => Err(Error::input("This is no table, so it has no column to name. Leave that option out.")),
        None => Ok(Contents::Problem(problem.into())),
    };
    // A span would be in the text of one field, which the caller does not have apart from the rest.
    if let Some(fragment) = link::fragment_of(text) {
        let (link, fault) = Link::read(fragment);
        let problem = fault.map_or_else(|| Fields::from_link(&link).problem(options.decimal), Err);
        return whole(problem.map_err(Error::at_no_span)?);
    }
    limits::check_text(text.len())?;
    let text = unfenced(text.trim_start_matches('\u{feff}'))?;
    if let Some(table) = options.matrix.as_ref().and_then(|_| nested::as_table(&text)).transpose()? {
        return Ok(Contents::Table(table.into()));
    }
    if json::is_json(&text) {
        return whole(json::read(&text, options.decimal).map_err(Error::at_no_span)?);
    }
    if text.trim().is_empty() {
        return Err(Error::input("The file is empty. Give a JSON, CSV or TSV file."));
    }
    refuse_model(&text)?;
    if let Some(line) = only_line(&text).filter(|_| options.matrix.is_none()) {
        match (Fields { coefficients: line.into(), ..Fields::default() }).problem(options.decimal) {
            Ok(list) => return whole(list),
            Err(error) if error.code() == Code::Limit => return Err(error.at_no_span()),
            Err(_) => {}
        }
    }
    Ok(Contents::Table(text))
}

/// The one line of a text that has no other, apart from a spreadsheet's `sep=;`.
fn only_line(text: &str) -> Option<&str> {
    let text = text.trim().trim_end_matches('\u{1a}');
    let after_hint = text.strip_prefix("sep=").and_then(|rest| rest.get(1..)?.strip_prefix(['\n', '\r']));
    // In the wasm, two searches for one character are many times quicker than one search for either.
    Some(after_hint.unwrap_or(text).trim()).filter(|line| !line.contains('\n') && !line.contains('\r'))
}

/// Refuses a solver's model in the LP or MPS format, which would otherwise pass for a table of one column.
fn refuse_model(text: &str) -> Result<()> {
    const LINES: usize = 200;
    let is_comment = |line: &str| {
        line.is_empty() || line.starts_with(['\\', '*']) || line.starts_with("/*") || line.starts_with("//")
    };
    let lines: Vec<String> =
        text.lines().take(LINES).map(str::trim).filter(|line| !is_comment(line)).map(str::to_lowercase).collect();
    let has_line = |words: &[&str]| lines.iter().any(|line| words.contains(&line.trim_end_matches(':')));
    let first_line = lines.first().map_or("", String::as_str);
    let before_space = first_line.split(' ').next().unwrap_or_default();
    let first_word = before_space.split(':').next().unwrap_or_default();
    let starts_with_sense = first_word.parse::<Sense>().is_ok() || ["maximum", "minimum"].contains(&first_word);
    let has_comparison =
        lines.iter().skip(1).any(|line| ["<=", ">=", "=<", "=>"].iter().any(|sign| line.contains(sign)));
    // A table's first header may start with such a word too, as `Max Speed,Age` does.
    let heads_table =
        first_line.contains(',') || first_line.contains('\t') || first_line.trim_end_matches(';').contains(';');
    let is_lp =
        starts_with_sense && !heads_table && (has_comparison || has_line(&["subject to", "such that", "st", "s.t."]));
    if is_lp || (has_line(&["rows"]) && has_line(&["columns"])) {
        return Err(Error::input(
            "This is a solver's model in the LP or MPS format, which cannot be opened as a file. \
             Give its objective as the coefficients, and its constraints as the constraints.",
        ));
    }
    Ok(())
}

/// What is within a Markdown code block, on the lines where it was.
fn unfenced(text: &str) -> Result<Cow<'_, str>> {
    let is_fence = |line: &&str| {
        line.trim()
            .strip_prefix("```")
            .is_some_and(|language| language.bytes().all(|byte| byte.is_ascii_alphanumeric()))
    };
    if !text.contains('`') || text.lines().filter(is_fence).count() < 2 {
        return Ok(text.into());
    }
    let mut inner = String::new();
    let mut fences = 0;
    for (line, number) in text.lines().zip(1..) {
        fences += usize::from(is_fence(&line));
        if fences != 1 && !line.trim().is_empty() && !(fences == 2 && is_fence(&line)) {
            return Err(
                Error::input("This is outside the block between the ``` lines. Keep only the block.").on_line(number)
            );
        }
        inner.extend([if is_fence(&line) { "" } else { line }, "\n"]);
    }
    Ok(inner.into())
}
