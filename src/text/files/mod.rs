//! Files: JSON problems, and tables in CSV, TSV or Markdown.

pub(crate) mod encoding;
pub(crate) mod json;
pub(crate) mod options;
mod records;
pub(crate) mod sheet;
pub(crate) mod table;
pub(crate) mod totals;

use super::{
    fields::Fields,
    link::{self, Link},
};
use crate::{Code, Error, Problem, Result, limits};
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
    let whole = |problem: Result<Problem>| match options.roles.iter().position(Option::is_some) {
        Some(_) if problem.is_ok() => {
            Err(Error::input("This is no table, so it has no column to name. Leave that option out."))
        }
        _ => Ok(Contents::Problem(problem?.into())),
    };
    if let Some(fragment) = link::fragment_of(text) {
        let (link, fault) = Link::read(fragment);
        return whole(fault.map_or_else(|| Fields::from_link(&link).problem(options.decimal), Err));
    }
    limits::check_text(text.len())?;
    let text = unfenced(text.trim_start_matches('\u{feff}'))?;
    if json::is_json(&text) {
        return whole(json::read(&text, options.decimal));
    }
    if text.trim().is_empty() {
        return Err(Error::input("The file is empty. Give a JSON, CSV or TSV file."));
    }
    let line = text.trim().trim_end_matches('\u{1a}');
    let line =
        line.strip_prefix("sep=").and_then(|rest| rest.get(1..)?.strip_prefix(['\n', '\r'])).unwrap_or(line).trim();
    if !line.contains('\n') && !line.contains('\r') {
        let list = Fields { coefficients: line.into(), ..Fields::default() }.problem(options.decimal);
        if list.as_ref().err().is_none_or(|error| error.code() == Code::Limit) {
            return whole(list);
        }
    }
    Ok(Contents::Table(text))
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
    let (mut inner, mut fences) = (String::new(), 0);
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
