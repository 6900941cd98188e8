//! The options of all calls. Each call uses those that it knows, so one object can serve several.

use super::value::long_number;
use crate::{
    Decimal, End, Number, ParseOptions, Ranking, Result, Sense,
    text::{
        document::{Shape, Value, entries, expected, text},
        draft::within,
        ending,
    },
};
use std::time::Duration;
use wasm_bindgen::JsValue;

pub(super) struct Options {
    pub time_limit: Duration,
    pub limit: u64,
    pub size: Option<u64>,
    pub after: Option<JsValue>,
    pub values_only: bool,
    pub at_least: Option<Number>,
    pub at_most: Option<Number>,
    pub ends: Vec<End>,
}

impl Options {
    pub fn read(options: &JsValue, sense: Sense) -> Result<Self> {
        let keys = ["timeLimitMs", "limit", "size", "after", "valuesOnly", "atLeast", "atMost", "until", "within"];
        let values = match options.is_null_or_undefined() {
            true => Default::default(),
            false => within("options", || entries(options.shape()?, keys, "options like { limit: 10 }"))?,
        };
        let [time_limit, limit, size, after, values_only, at_least, at_most, until, distance] =
            values.map(|value| value.filter(|value| !value.is_null_or_undefined()));
        let time_limit = optional("timeLimitMs", time_limit, |value| {
            let time =
                value.as_f64().filter(|&time| time >= 0.0).ok_or_else(|| expected("a number of milliseconds"))?;
            Ok(Duration::try_from_secs_f64(time / 1000.0).unwrap_or(Duration::MAX))
        })?;
        let open = |value: Option<JsValue>, end: f64| value.filter(|value| value.as_f64() != Some(end));
        let worst = if sense == Sense::Min { f64::INFINITY } else { f64::NEG_INFINITY };
        let until = optional("until", open(until, worst), |value| long_number(value).map(End::Until))?;
        Ok(Self {
            ends: until.into_iter().chain(optional("within", open(distance, f64::INFINITY), reach)?).collect(),
            time_limit: time_limit.unwrap_or(Ranking::DEFAULT_TIME_LIMIT),
            limit: optional("limit", limit, |value| whole(value, 0))?.unwrap_or(u64::MAX),
            size: optional("size", size, |value| whole(value, 1))?,
            after,
            values_only: optional("valuesOnly", values_only, flag)?.unwrap_or(false),
            at_least: optional("atLeast", open(at_least, f64::NEG_INFINITY), long_number)?,
            at_most: optional("atMost", open(at_most, f64::INFINITY), long_number)?,
        })
    }
}

/// The options of `parse`. Other keys are passed over, as are options that are no object: `map(parse)` gives an index.
pub(super) fn for_parse(options: &JsValue) -> Result<ParseOptions> {
    let Shape::Record(entries) =
        within("options", || if options.is_object() { options.shape() } else { Ok(Shape::Missing) })?
    else {
        return Ok(ParseOptions::default());
    };
    let get = |key: &str| {
        entries
            .iter()
            .find(|(other, value)| other == key && !value.is_null_or_undefined())
            .map(|(_, value)| value.clone())
    };
    let header = |key: &str| optional(key, get(key), |value| text(value.shape()?, "the header of a column"));
    let decimal = |value: &JsValue| match value.as_string().as_deref() {
        Some(".") => Ok(Decimal::Point),
        Some(",") => Ok(Decimal::Comma),
        _ => Err(expected("\".\" or \",\"")),
    };
    Ok(ParseOptions {
        roles: [header("coefficients")?, header("elements")?, header("names")?],
        decimal: optional("decimal", get("decimal"), decimal)?,
        totals: optional("totals", get("totals"), flag)?,
        can_decode: get("encoding").is_some(),
    })
}

fn reach(value: &JsValue) -> Result<End> {
    ending::within(long_number(value)?, &value.as_string().unwrap_or_default())
}

fn flag(value: &JsValue) -> Result<bool> {
    value.as_bool().ok_or_else(|| expected("true or false"))
}

fn optional<T>(field: &str, value: Option<JsValue>, read: impl Fn(&JsValue) -> Result<T>) -> Result<Option<T>> {
    within(field, || value.as_ref().map(read).transpose())
}

/// A count from `least` up, which may be infinite.
fn whole(value: &JsValue, least: u8) -> Result<u64> {
    let count = if value.is_bigint() { Some(long_number(value)?.to_f64()) } else { value.as_f64() };
    let count = count.filter(|&count| count >= least.into() && count == count.trunc());
    count.map(|count| count as u64).ok_or_else(|| expected(&format!("a whole number from {least} up")))
}
