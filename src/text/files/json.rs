//! Problem files in JSON. Numbers are read from their own text, so no digit is lost to a double.

use crate::{
    Error, Number, Problem, Result, limits,
    text::document::{self, Shape, Value},
};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

pub(crate) fn read(text: &str) -> Result<Problem> {
    check_lists(text)?;
    document::problem(&serde_json::from_str::<&RawValue>(text).map_err(|error| broken(&error).on_line(error.line()))?)
}

/// Refuses a list that is too long as soon as that shows, where the parser would first read to its end.
fn check_lists(text: &str) -> Result<()> {
    let (mut items, mut quoted, mut escaped) = (1, false, false);
    for byte in text.bytes() {
        match byte {
            b'"' if !escaped => quoted = !quoted,
            b'[' | b']' | b'{' | b'}' if !quoted => items = 1,
            b',' if !quoted => items += 1,
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
        limits::check_positions(items)?;
    }
    Ok(())
}

fn broken(error: &serde_json::Error) -> Error {
    Error::input(format!("This is not valid JSON: {error}. Mend it there, or save the file again."))
}

impl Value for &RawValue {
    fn shape(&self) -> Result<Shape<Self>> {
        let text = self.get();
        match text.bytes().next() {
            Some(b'n') => Ok(Shape::Missing),
            Some(b't' | b'f') => Ok(Shape::Other),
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
    let list =
        |texts: Vec<String>| format!("[{}]", texts.iter().map(|text| string(text)).collect::<Vec<_>>().join(", "));
    let numbers = |numbers: &[Number]| list(numbers.iter().map(Number::spelling).collect());
    let mut entries = vec![
        ("coefficients", numbers(problem.coefficients())),
        ("elements", numbers(problem.elements())),
        ("constraints", list(problem.constraints().iter().map(ToString::to_string).collect())),
        ("sense", string(problem.sense().as_str())),
    ];
    entries.extend(problem.names().map(|names| ("names", list(names.to_vec()))));
    let lines: Vec<_> = entries.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
    format!("{{\n{}\n}}\n", lines.join(",\n"))
}
