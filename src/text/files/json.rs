//! Reads and writes problem files in JSON.
//!
//! Reading allows comments, and leaves the meaning of the keys to [`document`]. Numbers are read from their own text,
//! so no digit is lost to a double.

use crate::{
    Column, Costs, Error, Number, Problem, Result, limits,
    text::{
        document::{self, Shape, Value},
        draft::write_constraints,
        formulas::rules::lines,
        numbers::marks::Decimal,
    },
};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

/// Whether `text` starts as JSON does, after any comments. `{1, 2}` is a set of numbers.
pub(crate) fn is_json(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some(length) = comment(rest) {
        rest = rest[length..].trim_start();
    }
    let rest = rest.strip_prefix('[').unwrap_or(rest).trim_start().strip_prefix('{').map(str::trim_start);
    rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c)))
}

pub(crate) fn read(text: &str, decimal: Option<Decimal>) -> Result<Problem> {
    check_lists(text)?;
    let text = without_comments(text);
    let value = serde_json::from_str::<&RawValue>(&text).map_err(|error| broken(&error).on_line(error.line()))?;
    document::problem(&value, decimal)
}

/// The length of the comment that `text` starts with.
fn comment(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] | [b'#', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => text[2..].find("*/").map(|end| end + 4),
        _ => None,
    }
}

/// Keeps every line where it was.
fn without_comments(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find(['"', '/', '#']) {
        let mut escaped = false;
        let closes = |byte: u8| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        };
        let (kept, skipped) = match comment(&rest[at..]) {
            Some(length) => (at, length),
            None if rest[at..].starts_with('"') => {
                (rest[at + 1..].bytes().position(closes).map_or(rest.len(), |end| at + end + 2), 0)
            }
            // This is no JSON, as the parser will say.
            None => break,
        };
        plain.push_str(&rest[..kept]);
        plain.extend(rest[kept..kept + skipped].chars().map(|c| if c == '\n' { c } else { ' ' }));
        rest = &rest[kept + skipped..];
    }
    plain + rest
}

/// Refuses a list that is too long as soon as that shows, where the parser would first read to its end.
fn check_lists(text: &str) -> Result<()> {
    let mut items = 1;
    let mut quoted = false;
    let mut escaped = false;
    for byte in text.bytes() {
        match byte {
            b'"' if !escaped => quoted = !quoted,
            b'[' | b']' | b'{' | b'}' if !quoted => items = 1,
            b',' if !quoted => items += 1,
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
        limits::check_list(items)?;
    }
    Ok(())
}

fn broken(error: &serde_json::Error) -> Error {
    Error::input(format!("This is not valid JSON: {error}. Fix it there, or save the file again."))
}

impl Value for &RawValue {
    fn shape(&self) -> Result<Shape<Self>> {
        let text = self.get();
        match text.bytes().next() {
            Some(b'n') => Ok(Shape::Missing),
            Some(letter @ (b't' | b'f')) => Ok(Shape::Flag(letter == b't')),
            Some(b'"') => serde_json::from_str(text).map(Shape::Text).map_err(|error| broken(&error)),
            Some(b'[') => serde_json::from_str(text).map(Shape::List).map_err(|error| broken(&error)),
            Some(b'{') => {
                serde_json::Deserializer::from_str(text).deserialize_map(Members).map_err(|error| broken(&error))
            }
            _ => text.parse().map(Shape::Number),
        }
    }
}

/// Collects the members of a record, unread, and keeps keys that come twice.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Shape<&'a RawValue>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a record")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut record: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| record.next_entry().transpose()).collect::<Result<_, _>>().map(Shape::Record)
    }
}

/// `text` as a JSON string.
pub(crate) fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

pub(crate) fn write(problem: &Problem) -> String {
    let numbers = |numbers: &[Number]| list(&numbers.iter().map(Number::spelling).collect::<Vec<_>>());
    let mut entries = match problem.costs() {
        Some(costs) => matrix(costs),
        None => vec![("coefficients", numbers(problem.coefficients())), ("elements", numbers(problem.elements()))],
    };
    entries.push(("constraints", list(&constraint_lines(problem))));
    entries.push(("sense", string(problem.sense().as_str())));
    let filled = |text: &str| (!text.is_empty()).then(|| string(text));
    let optional = [
        ("title", filled(&problem.title.0)),
        ("note", filled(&problem.note.0)),
        ("partial", (problem.is_partial() && problem.costs().is_none()).then(|| "true".into())),
        ("missing", problem.missing().map(|missing| string(missing.as_str()))),
        ("decimal", problem.cell_decimal.0.map(|mark| string(mark.as_str()))),
        ("names", problem.names().map(list)),
        ("columns", columns(problem.columns())),
        ("roleColumns", columns(&problem.role_columns.0)),
    ];
    entries.extend(optional.into_iter().filter_map(|(key, value)| Some((key, value?))));
    let lines: Vec<_> = entries.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
    format!("{{\n{}\n}}\n", lines.join(",\n"))
}

/// The entries of a matrix. Its cells are many, so those that any program reads exactly go without quotation marks.
fn matrix(costs: &Costs) -> Vec<(&'static str, String)> {
    const EXACT_DIGITS: usize = 15;
    let cell = |cost: &Option<Number>| match cost.as_ref().map(Number::spelling) {
        Some(text) if text.len() <= EXACT_DIGITS && !text.contains('/') => text,
        Some(text) => string(&text),
        None => "null".into(),
    };
    let row = |row: usize| format!("    [{}]", costs.row(row).iter().map(cell).collect::<Vec<_>>().join(", "));
    let rows: Vec<String> = (0..costs.rows()).map(row).collect();
    let mut entries = vec![("costs", format!("[\n{}\n  ]", rows.join(",\n")))];
    entries.extend(costs.element_names().map(|names| ("elementNames", list(names))));
    if costs.has_capacities() {
        let capacities: Vec<String> = costs.capacities().iter().map(usize::to_string).collect();
        entries.push(("capacities", format!("[{}]", capacities.join(", "))));
    }
    entries
}

fn list(texts: &[impl AsRef<str>]) -> String {
    format!("[{}]", texts.iter().map(|text| string(text.as_ref())).collect::<Vec<_>>().join(", "))
}

/// The rules as they were typed, if those lines fit in a list of constraints.
fn constraint_lines(problem: &Problem) -> Vec<String> {
    let typed = problem.source.0.as_deref().map(|text| lines(text.trim_end()).map(String::from).collect::<Vec<_>>());
    typed
        .filter(|typed| typed.len() <= limits::CONSTRAINTS && *typed != [""])
        .unwrap_or_else(|| write_constraints(problem))
}

fn columns(columns: &[Column]) -> Option<String> {
    let entry = |column: &Column| format!("    {}: {}", string(column.header()), list(&column.texts()));
    let entries: Vec<_> = columns.iter().map(entry).collect();
    (!entries.is_empty()).then(|| format!("{{\n{}\n  }}", entries.join(",\n")))
}
