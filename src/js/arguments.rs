//! Reads the arguments that most JavaScript calls share: a problem with its options, and a permutation x.

use super::options::{Call, Options};
use crate::{
    Code, Error, Number, Ranking, Result,
    order::cutoff::Cutoff,
    text::{
        document::{self, Value},
        draft::within,
    },
};
use std::time::Duration;
use wasm_bindgen::JsValue;

/// Setting a problem up may take this long without counting against the time limit.
const FREE_SET_UP_TIME: Duration = Duration::from_millis(200);
/// Beyond that, setting up may take the time limit divided by this. A search starts with a few steps that each take
/// about as long as setting up and cannot be interrupted, so there must be time left for those.
const SET_UP_DIVISOR: u32 = 5;

/// A problem that is ready to be searched, and the options of the call.
pub(super) struct Request {
    /// It has the call's order of ties, and what remains of its time limit.
    pub ranking: Ranking,
    pub options: Options,
}

impl Request {
    pub fn read(problem: &JsValue, options: &JsValue, call: Call) -> Result<Self> {
        let problem = document::problem(problem, None)?;
        let options = Options::read(options, problem.sense(), call)?;

        let mut cutoff = Cutoff::new(options.time_limit / SET_UP_DIVISOR + FREE_SET_UP_TIME);
        let ranking = Ranking::set_up(problem, &mut cutoff).map_err(explain_slow_set_up)?;

        let time_left = if call == Call::Listing {
            // Each step of a listing has the whole time limit, and setting up is a step of its own.
            options.time_limit
        } else {
            let time_used = cutoff.elapsed().saturating_sub(FREE_SET_UP_TIME);
            options.time_limit.saturating_sub(time_used)
        };
        Ok(Self { ranking: ranking.time_limit(time_left).ties(options.ties), options })
    }
}

/// Reports running out of time during set-up as a problem that is too large. Other errors stay as they are.
fn explain_slow_set_up(error: Error) -> Error {
    if error.code() != Code::Time {
        return error;
    }
    let cause =
        "This problem is too large to set up within the time limit. Allow more time, or use fewer rules or digits.";
    Error::limit(cause).in_field("timeLimitMs")
}

/// Reads the argument x.
///
/// The API returns permutations as doubles, and must accept them again. But the element 1/3 is returned as
/// 0.3333333333333333, which is no element. So such a double is replaced by the element that rounds to it.
pub(super) fn read_permutation(ranking: &Ranking, x: &JsValue) -> Result<Vec<Number>> {
    let mut x = within("x", || document::numbers(x.shape()?, None))?;
    let elements = ranking.elements();
    // Most calls never need the elements as doubles, so those are computed at their first use.
    let mut doubles: Option<Vec<f64>> = None;
    for number in &mut x {
        let is_element = ranking.model.level(number).is_some();
        if is_element {
            continue;
        }
        let doubles = doubles.get_or_insert_with(|| elements.iter().map(Number::to_f64).collect());
        let double = number.to_f64();
        // The second test leaves alone an exact number, such as a long decimal string, that is merely close to an
        // element.
        if let Some(index) = only_index_of(double, doubles)
            && Number::try_from(double).as_ref() == Ok(number)
        {
            *number = elements[index].clone();
        }
    }
    Ok(x)
}

/// The index of `wanted` in `doubles`, if it occurs exactly once.
fn only_index_of(wanted: f64, doubles: &[f64]) -> Option<usize> {
    let index = doubles.iter().position(|&double| double == wanted)?;
    if doubles[index + 1..].contains(&wanted) { None } else { Some(index) }
}
