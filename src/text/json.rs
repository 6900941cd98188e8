//! Problem files in JSON. Numbers are read from their own text, so no digit is lost to a double.

use super::document::{self, Shape, Value};
use crate::{Error, Number, Problem, Result, limits};
use serde::de::{Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

pub(super) fn read(text: &str) -> Result<Problem> {
    document::problem(&serde_json::from_str::<&RawValue>(text).map_err(|error| broken(&error).on_line(error.line()))?)
}

fn broken(error: &serde_json::Error) -> Error {
    Error::input(format!("This is not valid JSON: {error}. Mend it there, or save the file again."))
}

impl Value for &RawValue {
    fn shape(&self) -> Result<Shape<Self>> {
        let text = self.get();
        let mut parser = serde_json::Deserializer::from_str(text);
        match text.bytes().next() {
            Some(b'n') => Ok(Shape::Missing),
            Some(b't' | b'f') => Ok(Shape::Other),
            Some(b'"') => serde_json::from_str(text).map(Shape::Text).map_err(|error| broken(&error)),
            Some(b'[') => parser.deserialize_seq(Members).map_err(|error| broken(&error)),
            Some(b'{') => parser.deserialize_map(Members).map_err(|error| broken(&error)),
            _ => text.parse().map(Shape::Number),
        }
    }
}

/// Collects the members of a list or a record, unread, and keeps keys that come twice.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Shape<&'a RawValue>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list or a record")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while items.len() <= limits::POSITIONS {
            let Some(item) = list.next_element()? else { return Ok(Shape::List(items)) };
            items.push(item);
        }
        while list.next_element::<IgnoredAny>()?.is_some() {}
        Ok(Shape::List(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut record: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| record.next_entry().transpose()).collect::<Result<_, _>>().map(Shape::Record)
    }
}

/// `text` as a JSON string.
pub(crate) fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

pub(super) fn write(problem: &Problem) -> String {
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
