//! The options of the calls. One object can serve several calls, since each passes over those that cannot change its answer.

use super::value::long_number;
use crate::{
    Decimal, End, Error, Number, ParseOptions, Ranking, Result, Sense, Ties,
    text::{
        document::{Record, Shape, Value, expected, flag, text, texts},
        draft::within,
        ending,
    },
};
use std::time::Duration;
use wasm_bindgen::JsValue;

const KEYS: [&str; 10] =
    ["timeLimitMs", "limit", "size", "after", "valuesOnly", "atLeast", "atMost", "until", "within", "ties"];

/// The kinds of call, as far as their options differ.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Call {
    /// `enumerate` and `batches`
    Listing,
    /// `count` and `share`
    Counting,
    Solve,
    /// A call about one permutation or one rank.
    Lookup,
}

pub(super) struct Options {
    pub time_limit: Duration,
    pub limit: u64,
    pub size: Option<u64>,
    pub after: Option<JsValue>,
    pub values_only: bool,
    pub at_least: Option<Number>,
    pub at_most: Option<Number>,
    pub until: Option<End>,
    pub within: Option<End>,
    pub ties: Ties,
}

impl Options {
    pub fn read(options: &JsValue, sense: Sense, call: Call) -> Result<Self> {
        let shape = if options.is_null_or_undefined() { Ok(Shape::Record(Vec::new())) } else { options.shape() };
        let record = within("options", || Record::new(shape?, &KEYS, "options like { limit: 10 }"))?;
        let given = Given(&|key| record.get(key).cloned());
        let worst = if sense == Sense::Min { f64::INFINITY } else { f64::NEG_INFINITY };
        let options = Self {
            time_limit: given.read("timeLimitMs", duration)?.unwrap_or(Ranking::DEFAULT_TIME_LIMIT),
            until: given.bound("until", worst, |value| long_number(value).map(End::Until))?,
            within: given.bound("within", f64::INFINITY, reach)?,
            ties: given.read("ties", ties)?.unwrap_or_default(),
            limit: given.read("limit", |value| whole(value, 0))?.unwrap_or(u64::MAX),
            size: given.read("size", |value| whole(value, 1))?,
            after: given.read("after", |value| Ok(value.clone()))?,
            values_only: given.read("valuesOnly", |value| flag(value.shape()?))?.unwrap_or(false),
            at_least: given.bound("atLeast", f64::NEG_INFINITY, long_number)?,
            at_most: given.bound("atMost", f64::INFINITY, long_number)?,
        };
        options.check_for(call).map(|()| options)
    }

    /// Refuses an option that narrows the solutions, if this call would not honour it.
    fn check_for(&self, call: Call) -> Result<()> {
        let for_listings = "It is for enumerate and batches. To count within a range of L, use atLeast and atMost.";
        let for_counts = "It is for count and share. To end a listing at a value of L, use until.";
        let misplaced = [
            ("after", self.after.is_some() && call != Call::Listing, for_listings),
            ("until", self.until.is_some() && call != Call::Listing, for_listings),
            // The best solution is within any distance of itself.
            ("within", self.within.is_some() && call != Call::Listing && call != Call::Solve, for_listings),
            ("atLeast", self.at_least.is_some() && call != Call::Counting, for_counts),
            ("atMost", self.at_most.is_some() && call != Call::Counting, for_counts),
        ];
        match misplaced.into_iter().find(|(_, is_misplaced, _)| *is_misplaced) {
            Some((key, _, advice)) => {
                Err(Error::input(format!("This call does not take that option. {advice}")).in_field(key))
            }
            None => Ok(()),
        }
    }
}

/// Looks up the value of an option.
struct Given<'a>(&'a dyn Fn(&str) -> Option<JsValue>);

impl Given<'_> {
    /// Reads an option unless it is null or absent, and blames it for any error.
    fn read<T>(&self, key: &str, read: impl Fn(&JsValue) -> Result<T>) -> Result<Option<T>> {
        let value = (self.0)(key).filter(|value| !value.is_null_or_undefined());
        within(key, || value.as_ref().map(read).transpose())
    }

    /// Reads a bound on L. One at `infinity` is no bound.
    fn bound<T>(&self, key: &str, infinity: f64, read: impl Fn(&JsValue) -> Result<T>) -> Result<Option<T>> {
        let bound = self.read(key, |value| (value.as_f64() != Some(infinity)).then(|| read(value)).transpose())?;
        Ok(bound.flatten())
    }
}

/// The options of `parse` or `toLink`. Options that are no object are passed over, since `map(parse)` gives an index.
fn loose_entries(options: &JsValue) -> Result<Vec<(String, JsValue)>> {
    let shape = if options.is_object() { within("options", || options.shape())? } else { Shape::Missing };
    Ok(if let Shape::Record(entries) = shape { entries } else { Vec::new() })
}

fn find(entries: &[(String, JsValue)], key: &str) -> Option<JsValue> {
    entries.iter().find(|(own, _)| own == key).map(|(_, value)| value.clone())
}

pub(super) fn is_compact(options: &JsValue) -> Result<bool> {
    let entries = loose_entries(options)?;
    Ok(Given(&|key| find(&entries, key)).read("compact", |value| flag(value.shape()?))?.unwrap_or(false))
}

pub(super) fn for_parse(options: &JsValue) -> Result<ParseOptions> {
    let entries = loose_entries(options)?;
    let given = Given(&|key| find(&entries, key));
    let header = |value: &JsValue| text(value.shape()?, "the header of a column");
    let headers =
        |value: &JsValue| if value.is_object() { texts(value.shape()?) } else { header(value).map(|one| vec![one]) };
    if find(&entries, "matrix").is_some() && find(&entries, "capacities").is_some() {
        let cause = "This is a key of the problem, and not an option. Add it to what parse gives.";
        return Err(Error::input(cause).in_field("capacities"));
    }
    Ok(ParseOptions {
        coefficients: given.read("coefficients", header)?,
        elements: given.read("elements", header)?,
        names: given.read("names", headers)?.unwrap_or_default(),
        matrix: given.read("matrix", matrix)?.flatten(),
        decimal: given.read("decimal", |value| Decimal::read(&text(value.shape()?, "\".\" or \",\"")?))?,
        totals: given.read("totals", |value| flag(value.shape()?))?,
        missing: given.read("missing", |value| text(value.shape()?, "\"zero\" or \"exclude\"")?.parse())?,
        can_decode: given.read("encoding", |_| Ok(()))?.is_some(),
    })
}

/// The headers of a matrix. They are none if it is `true`, and there is no matrix if it is `false`.
fn matrix(value: &JsValue) -> Result<Option<Vec<String>>> {
    match value.shape()? {
        Shape::Flag(is_matrix) => Ok(is_matrix.then(Vec::new)),
        Shape::List(headers) if !headers.is_empty() => texts(Shape::List(headers)).map(Some),
        _ => Err(expected("true, or a list of headers")),
    }
}

fn duration(value: &JsValue) -> Result<Duration> {
    let milliseconds =
        value.as_f64().filter(|&time| time >= 0.0).ok_or_else(|| expected("a number of milliseconds"))?;
    Ok(Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or(Duration::MAX))
}

fn ties(value: &JsValue) -> Result<Ties> {
    match value.as_string().as_deref() {
        Some("ordered") => Ok(Ties::Ordered),
        Some("any") => Ok(Ties::Any),
        _ => Err(expected("\"ordered\" or \"any\"")),
    }
}

fn reach(value: &JsValue) -> Result<End> {
    ending::within(long_number(value)?, &value.as_string().unwrap_or_default())
}

/// A count from `least` up, which may be infinite.
fn whole(value: &JsValue, least: u8) -> Result<u64> {
    let count = if value.is_bigint() { Some(long_number(value)?.to_f64()) } else { value.as_f64() };
    let count = count.filter(|&count| count >= least.into() && count == count.trunc());
    count.map(|count| count as u64).ok_or_else(|| expected(&format!("a whole number from {least} up")))
}
