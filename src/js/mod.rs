//! What `www/package/index.js` builds the JavaScript API from. Each export only converts and delegates.

mod listing;
mod options;
mod output;
mod parsed;
mod value;

use crate::{
    Code, Error, Number, Problem, Ranking, Result, Standing, TwoLists, limits,
    order::cutoff::Cutoff,
    text::{
        document::{self, Shape, Value},
        draft::within,
    },
};
use js_sys::Uint8Array;
use options::{Call, Options};
use output::{Permutation, to_js};
use std::time::Duration;
use wasm_bindgen::prelude::*;

/// So much of the time to set a problem up counts as reading it, and not against the time limit.
const FREE_SET_UP: Duration = Duration::from_millis(200);
/// Beyond that, setting up gets one part in this many of the time limit. A search starts with a few steps that take about as
/// long and cannot be stopped, so those must fit as well.
const SET_UP_DIVISOR: u32 = 5;

fn prepare(problem: &JsValue, options: &JsValue, call: Call) -> Result<(Ranking, Options)> {
    let problem = document::problem(problem, None)?;
    let options = Options::read(options, problem.sense(), call)?;
    let mut cutoff = Cutoff::new(options.time_limit / SET_UP_DIVISOR + FREE_SET_UP);
    let ranking = Ranking::set_up(problem, &mut cutoff).map_err(|error| {
        let cause =
            "This problem is too large to set up within the time limit. Allow more time, or use fewer rules or digits.";
        if error.code() == Code::Time { Error::limit(cause).in_field("timeLimitMs") } else { error }
    })?;
    // Each step of a listing has the whole time limit, and setting it up is a step of its own.
    let used = if call == Call::Listing { Duration::ZERO } else { cutoff.elapsed().saturating_sub(FREE_SET_UP) };
    Ok((ranking.time_limit(options.time_limit.saturating_sub(used)).ties(options.ties), options))
}

/// Reads a permutation. A row's own `x` must read back, so a double stands for the one element that rounds to it.
fn permutation(ranking: &Ranking, x: &JsValue) -> Result<Vec<Number>> {
    let mut x = within("x", || document::numbers(x.shape()?, None))?;
    let mut doubles = None;
    for number in x.iter_mut().filter(|number| ranking.model.level(number).is_none()) {
        let doubles = doubles.get_or_insert_with(|| ranking.elements().iter().map(Number::to_f64).collect::<Vec<_>>());
        let double = number.to_f64();
        let mut matches = doubles.iter().zip(ranking.elements()).filter(|(other, _)| **other == double);
        if let (Some((_, element)), None) = (matches.next(), matches.next())
            && Number::try_from(double).as_ref() == Ok(number)
        {
            *number = element.clone();
        }
    }
    Ok(x)
}

#[wasm_bindgen]
pub fn solve(problem: &JsValue, options: &JsValue) -> Result<JsValue> {
    Ok(to_js(&output::Solution::from(prepare(problem, options, Call::Solve)?.0.solve()?)))
}

#[wasm_bindgen]
pub fn neighbour(problem: &JsValue, x: &JsValue, options: &JsValue, later: bool) -> Result<JsValue> {
    let (ranking, _) = prepare(problem, options, Call::Lookup)?;
    let x = permutation(&ranking, x)?;
    Ok(to_js(&if later { ranking.next(&x) } else { ranking.previous(&x) }?.map(Permutation::from)))
}

#[wasm_bindgen(js_name = rankOf)]
pub fn rank_of(problem: &JsValue, x: &JsValue, options: &JsValue) -> Result<String> {
    let (ranking, _) = prepare(problem, options, Call::Lookup)?;
    Ok(ranking.rank_of(&permutation(&ranking, x)?)?.to_string())
}

#[wasm_bindgen]
pub fn at(problem: &JsValue, rank: &JsValue, options: &JsValue) -> Result<JsValue> {
    let (ranking, _) = prepare(problem, options, Call::Lookup)?;
    let rank = within("rank", || value::long_number(rank)?.to_rank())?;
    Ok(to_js(&ranking.at(&rank)?.map(Permutation::from)))
}

#[wasm_bindgen]
pub fn count(problem: &JsValue, options: &JsValue) -> Result<String> {
    let (ranking, options) = prepare(problem, options, Call::Counting)?;
    Ok(ranking.count(options.at_least.as_ref(), options.at_most.as_ref())?.to_string())
}

#[wasm_bindgen]
pub fn share(problem: &JsValue, options: &JsValue) -> Result<JsValue> {
    let (ranking, options) = prepare(problem, options, Call::Counting)?;
    Ok(to_js(&output::Share::from(ranking.share(options.at_least.as_ref(), options.at_most.as_ref())?)))
}

#[wasm_bindgen]
pub fn standing(problem: &JsValue, x: &JsValue, options: &JsValue) -> Result<JsValue> {
    let (ranking, _) = prepare(problem, options, Call::Lookup)?;
    let Standing { better, as_good, as_extreme } = ranking.standing(&permutation(&ranking, x)?)?;
    Ok(to_js(&[Some(better), Some(as_good), as_extreme].map(|share| share.map(output::Share::from))))
}

#[wasm_bindgen]
pub fn parse(input: &JsValue, options: &JsValue) -> Result<JsValue> {
    let options = options::for_parse(options)?;
    let problem = match within("file", || input.is_string().then(|| input.shape()).transpose())? {
        Some(Shape::Text(text)) => Problem::from_text_with(&text, &options),
        _ => document::problem(input, options.decimal),
    };
    Ok(parsed::problem(&problem?))
}

#[wasm_bindgen(js_name = parseBytes)]
pub fn parse_bytes(bytes: &Uint8Array, options: &JsValue) -> Result<JsValue> {
    within("file", || limits::check_text(bytes.length() as usize))?;
    Ok(parsed::problem(&Problem::from_bytes_with(&bytes.to_vec(), &options::for_parse(options)?)?))
}

#[wasm_bindgen(js_name = readBack)]
pub fn read_back(problem: &JsValue) -> Result<JsValue> {
    Ok(parsed::rules(&document::problem(problem, None)?))
}

#[wasm_bindgen(js_name = toLink)]
pub fn to_link(problem: &JsValue, options: &JsValue) -> Result<String> {
    let problem = document::problem(problem, None)?;
    if options::is_compact(options)? { problem.to_compact_link() } else { problem.to_link() }
}

/// Lists so many rows by the paper's method, and gives the last value. The benchmark uses it; the API does not.
#[wasm_bindgen(js_name = twoLists)]
pub fn two_lists(problem: &JsValue, rows: usize) -> Result<Option<f64>> {
    let lists = TwoLists::new(&Ranking::new(document::problem(problem, None)?)?);
    lists.take(rows).try_fold(None, |_, row| Ok(Some(row?.value.to_f64())))
}
