//! Reads the options of the JavaScript calls `parse` and `toLink`, which convert a problem and do not search it.
//!
//! These are more lenient than the options of the searches. Unknown keys are ignored, and so is an argument that is not
//! an object, because `texts.map(parse)` passes an index as the second argument.

use super::options::{OptionReader, read_flag};
use crate::{
    Decimal, Error, Missing, ParseOptions, Result,
    text::{
        document::{Shape, Value, expected, text, texts},
        draft::within,
    },
};
use wasm_bindgen::JsValue;

/// The keys and values of an options object.
struct Entries(Vec<(String, JsValue)>);

impl Entries {
    /// Anything but a plain object has no entries.
    fn of(options: &JsValue) -> Result<Self> {
        if options.is_object()
            && let Shape::Record(entries) = within("options", || options.shape())?
        {
            return Ok(Self(entries));
        }
        Ok(Self(Vec::new()))
    }

    fn get(&self, wanted: &str) -> Option<JsValue> {
        self.0.iter().find(|(key, _)| key == wanted).map(|(_, value)| value.clone())
    }
}

/// Reads `compact`, the only option of `toLink`.
pub(super) fn wants_compact_link(options: &JsValue) -> Result<bool> {
    let entries = Entries::of(options)?;
    let reader = OptionReader { look_up: &|key| entries.get(key) };
    Ok(reader.read("compact", read_flag)?.unwrap_or(false))
}

pub(super) fn for_parse(options: &JsValue) -> Result<ParseOptions> {
    let entries = Entries::of(options)?;
    // This is an easy mistake to make, and ignoring it would silently give every column the capacity 1.
    if entries.get("matrix").is_some() && entries.get("capacities").is_some() {
        let cause = "This is a key of the problem, and not an option. Add it to what parse gives.";
        return Err(Error::input(cause).in_field("capacities"));
    }
    let reader = OptionReader { look_up: &|key| entries.get(key) };
    Ok(ParseOptions {
        coefficients: reader.read("coefficients", read_header)?,
        elements: reader.read("elements", read_header)?,
        names: reader.read("names", read_headers)?.unwrap_or_default(),
        matrix: reader.read("matrix", read_matrix_headers)?.flatten(),
        decimal: reader.read("decimal", read_decimal_mark)?,
        totals: reader.read("totals", read_flag)?,
        missing: reader.read("missing", read_missing)?,
        // `index.js` does the decoding, so only the presence of this option matters here.
        can_decode: entries.get("encoding").is_some_and(|encoding| !encoding.is_null_or_undefined()),
    })
}

fn read_header(value: &JsValue) -> Result<String> {
    text(value.shape()?, "the header of a column")
}

/// Reads either one header or a list of them.
fn read_headers(value: &JsValue) -> Result<Vec<String>> {
    if value.is_object() { texts(value.shape()?) } else { Ok(vec![read_header(value)?]) }
}

/// Reads the headers of the columns that form a matrix of costs. `true` asks for a matrix without naming its columns,
/// and becomes an empty list. `false` means that there is no matrix, and becomes `None`.
fn read_matrix_headers(value: &JsValue) -> Result<Option<Vec<String>>> {
    match value.shape()? {
        Shape::Flag(true) => Ok(Some(Vec::new())),
        Shape::Flag(false) => Ok(None),
        Shape::List(headers) if !headers.is_empty() => texts(Shape::List(headers)).map(Some),
        _ => Err(expected("true, or a list of headers")),
    }
}

fn read_decimal_mark(value: &JsValue) -> Result<Decimal> {
    Decimal::read(&text(value.shape()?, "\".\" or \",\"")?)
}

fn read_missing(value: &JsValue) -> Result<Missing> {
    text(value.shape()?, "\"zero\" or \"exclude\"")?.parse()
}
