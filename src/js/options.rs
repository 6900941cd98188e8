//! Reads the options object of the JavaScript calls that search a problem, such as `{ limit: 10, timeLimitMs: 500 }`.
//!
//! One object can serve several calls, because a call ignores any option that could not change its answer. For example,
//! `solve` ignores `size`. But `count` refuses `until`, since ignoring it would count solutions that the caller meant
//! to leave out. An unknown key is always an error, and an option that is null counts as absent.

use super::value::long_number;
use crate::{
    End, Error, Number, Ranking, Result, Sense, Ties,
    text::{
        document::{Record, Shape, Value, expected, flag},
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
    /// `enumerate` and `batches`.
    Listing,
    /// `count` and `share`.
    Counting,
    /// `solve`.
    Solve,
    /// A call about one permutation or one rank, such as `rankOf` or `at`.
    Lookup,
}

/// The options of one call. L is the objective.
pub(super) struct Options {
    /// The time for the call, or for each step of a listing.
    pub time_limit: Duration,
    /// The most solutions to list.
    pub limit: u64,
    /// The number of solutions in each batch.
    pub size: Option<u64>,
    /// The permutation after which a listing starts. It is read later, when the elements are ready to look up.
    pub after: Option<JsValue>,
    /// Whether batches leave out the permutations.
    pub values_only: bool,
    /// The lowest value of L that is counted.
    pub at_least: Option<Number>,
    /// The highest value of L that is counted.
    pub at_most: Option<Number>,
    /// Ends a listing at a value of L.
    pub until: Option<End>,
    /// Ends a listing at a distance from the best value.
    pub within: Option<End>,
    /// Whether solutions with equal values must come in their fixed order.
    pub ties: Ties,
}

impl Options {
    pub fn read(options: &JsValue, sense: Sense, call: Call) -> Result<Self> {
        let record = within("options", || {
            let shape = if options.is_null_or_undefined() { Shape::Record(Vec::new()) } else { options.shape()? };
            Record::new(shape, &KEYS, "options like { limit: 10 }")
        })?;
        let reader = OptionReader { look_up: &|key| record.get(key).cloned() };
        let worst_value = if sense == Sense::Min { f64::INFINITY } else { f64::NEG_INFINITY };
        let options = Self {
            time_limit: reader.read("timeLimitMs", read_duration)?.unwrap_or(Ranking::DEFAULT_TIME_LIMIT),
            until: reader.read_bound("until", worst_value, |value| long_number(value).map(End::Until))?,
            within: reader.read_bound("within", f64::INFINITY, read_distance)?,
            ties: reader.read("ties", read_ties)?.unwrap_or_default(),
            limit: reader.read("limit", |value| read_count(value, 0))?.unwrap_or(u64::MAX),
            size: reader.read("size", |value| read_count(value, 1))?,
            after: reader.read("after", |value| Ok(value.clone()))?,
            values_only: reader.read("valuesOnly", read_flag)?.unwrap_or(false),
            at_least: reader.read_bound("atLeast", f64::NEG_INFINITY, long_number)?,
            at_most: reader.read_bound("atMost", f64::INFINITY, long_number)?,
        };
        options.check_for(call)?;
        Ok(options)
    }

    /// Refuses any option that leaves out some solutions, if this call would not honour it.
    fn check_for(&self, call: Call) -> Result<()> {
        if call != Call::Listing {
            let advice = "It is for enumerate and batches. To count within a range of L, use atLeast and atMost.";
            if self.after.is_some() {
                return Err(misplaced("after", advice));
            }
            if self.until.is_some() {
                return Err(misplaced("until", advice));
            }
            // `solve` can ignore this option, because the best solution is within any distance of itself.
            if self.within.is_some() && call != Call::Solve {
                return Err(misplaced("within", advice));
            }
        }
        if call != Call::Counting {
            let advice = "It is for count and share. To end a listing at a value of L, use until.";
            if self.at_least.is_some() {
                return Err(misplaced("atLeast", advice));
            }
            if self.at_most.is_some() {
                return Err(misplaced("atMost", advice));
            }
        }
        Ok(())
    }
}

/// The error for an option that belongs to other calls.
fn misplaced(key: &str, advice: &str) -> Error {
    Error::input(format!("This call does not take that option. {advice}")).in_field(key)
}

/// Reads single options out of an options object.
pub(super) struct OptionReader<'a> {
    /// Returns the value of a key, if the object has that key.
    pub look_up: &'a dyn Fn(&str) -> Option<JsValue>,
}

impl OptionReader<'_> {
    /// Converts the value of `key`, unless it is null or absent. Any error names the key as its field.
    pub fn read<T>(&self, key: &str, convert: impl Fn(&JsValue) -> Result<T>) -> Result<Option<T>> {
        match (self.look_up)(key) {
            Some(value) if !value.is_null_or_undefined() => within(key, || convert(&value).map(Some)),
            _ => Ok(None),
        }
    }

    /// Like [`read`](Self::read), for a bound on L. The infinity `no_bound` leaves nothing out, so it counts as absent.
    fn read_bound<T>(&self, key: &str, no_bound: f64, convert: impl Fn(&JsValue) -> Result<T>) -> Result<Option<T>> {
        let is_unbounded = (self.look_up)(key).is_some_and(|value| value.as_f64() == Some(no_bound));
        if is_unbounded { Ok(None) } else { self.read(key, convert) }
    }
}

pub(super) fn read_flag(value: &JsValue) -> Result<bool> {
    flag(value.shape()?)
}

/// Reads a number of milliseconds, which may be infinite.
fn read_duration(value: &JsValue) -> Result<Duration> {
    match value.as_f64() {
        Some(milliseconds) if milliseconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or(Duration::MAX))
        }
        _ => Err(expected("a number of milliseconds")),
    }
}

fn read_ties(value: &JsValue) -> Result<Ties> {
    match value.as_string().as_deref() {
        Some("ordered") => Ok(Ties::Ordered),
        Some("any") => Ok(Ties::Any),
        _ => Err(expected("\"ordered\" or \"any\"")),
    }
}

/// Reads a distance from the best value, which is either a number or a percentage such as `"5%"`.
fn read_distance(value: &JsValue) -> Result<End> {
    let distance = long_number(value)?;
    let as_written = value.as_string().unwrap_or_default();
    ending::within(distance, &as_written)
}

/// Reads a whole number that is at least `least`. Infinity becomes `u64::MAX`.
fn read_count(value: &JsValue, least: u8) -> Result<u64> {
    let count = if value.is_bigint() { Some(long_number(value)?.to_f64()) } else { value.as_f64() };
    match count {
        Some(count) if count >= f64::from(least) && count == count.trunc() => Ok(count as u64),
        _ => Err(expected(&format!("a whole number from {least} up"))),
    }
}
