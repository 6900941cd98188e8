//! The WebAssembly exports from which `www/package/index.js` builds the JavaScript API.
//!
//! Each export converts its JavaScript arguments, calls the Rust API, and converts the answer. An error is thrown as a
//! plain object, which `index.js` turns into a `PermrankError`. Ranks and counts are returned as decimal strings, which
//! it turns into bigints. The API itself is documented in `www/package/types.d.ts`.
//!
//! | export | what it returns |
//! |---|---|
//! | `Listing` | the solutions in order, a few at a time, for `enumerate` and `batches` |
//! | `solve` | the best solution, or what is known about it when the time runs out |
//! | `neighbour` | the solution just after x if `later` is true, and otherwise the one just before it |
//! | `rankOf`, `at` | the rank of a solution, and the solution at a rank |
//! | `count`, `share` | the number and the fraction of the solutions whose value is in a range |
//! | `standing` | the fractions that are better than x, as good as x, and as extreme as x, in an array |
//! | `parse`, `parseBytes` | the problem in a text, an object or a file, as a plain object |
//! | `readBack` | each rule of a problem, with a sentence that says how it was understood |
//! | `toLink` | a link that opens the problem in the page |
//! | `twoLists` | a value from the two-list method. Only the benchmark uses it. |
//!
//! The exports are described here because wasm-bindgen copies their doc comments into the file that users download.

mod arguments;
mod listing;
mod options;
mod output;
mod parse_options;
mod parsed;
mod value;

use crate::{
    Problem, Ranking, Result, Standing, TwoLists, limits,
    text::{document, draft::within},
};
use arguments::{Request, read_permutation};
use js_sys::Uint8Array;
use options::Call;
use output::{Permutation, to_js};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn solve(problem: &JsValue, options: &JsValue) -> Result<JsValue> {
    let ranking = Request::read(problem, options, Call::Solve)?.ranking;
    let solution = ranking.solve()?;
    Ok(to_js(&output::Solution::from(solution)))
}

#[wasm_bindgen]
pub fn neighbour(problem: &JsValue, x: &JsValue, options: &JsValue, later: bool) -> Result<JsValue> {
    let ranking = Request::read(problem, options, Call::Lookup)?.ranking;
    let x = read_permutation(&ranking, x)?;
    let neighbour = if later { ranking.next(&x) } else { ranking.previous(&x) };
    Ok(to_js(&neighbour?.map(Permutation::from)))
}

#[wasm_bindgen(js_name = rankOf)]
pub fn rank_of(problem: &JsValue, x: &JsValue, options: &JsValue) -> Result<String> {
    let ranking = Request::read(problem, options, Call::Lookup)?.ranking;
    let x = read_permutation(&ranking, x)?;
    Ok(ranking.rank_of(&x)?.to_string())
}

#[wasm_bindgen]
pub fn at(problem: &JsValue, rank: &JsValue, options: &JsValue) -> Result<JsValue> {
    let ranking = Request::read(problem, options, Call::Lookup)?.ranking;
    let rank = within("rank", || value::long_number(rank)?.to_rank())?;
    Ok(to_js(&ranking.at(&rank)?.map(Permutation::from)))
}

#[wasm_bindgen]
pub fn count(problem: &JsValue, options: &JsValue) -> Result<String> {
    let Request { ranking, options } = Request::read(problem, options, Call::Counting)?;
    let count = ranking.count(options.at_least.as_ref(), options.at_most.as_ref())?;
    Ok(count.to_string())
}

#[wasm_bindgen]
pub fn share(problem: &JsValue, options: &JsValue) -> Result<JsValue> {
    let Request { ranking, options } = Request::read(problem, options, Call::Counting)?;
    let share = ranking.share(options.at_least.as_ref(), options.at_most.as_ref())?;
    Ok(to_js(&output::Share::from(share)))
}

#[wasm_bindgen]
pub fn standing(problem: &JsValue, x: &JsValue, options: &JsValue) -> Result<JsValue> {
    let ranking = Request::read(problem, options, Call::Lookup)?.ranking;
    let x = read_permutation(&ranking, x)?;
    let Standing { better, as_good, as_extreme } = ranking.standing(&x)?;
    let shares = [Some(better), Some(as_good), as_extreme];
    Ok(to_js(&shares.map(|share| share.map(output::Share::from))))
}

#[wasm_bindgen]
pub fn parse(input: &JsValue, options: &JsValue) -> Result<JsValue> {
    let options = parse_options::for_parse(options)?;
    let problem = if input.is_string() {
        let text = within("file", || value::read_string(input.unchecked_ref()))?;
        Problem::from_text_with(&text, &options)?
    } else {
        document::problem(input, options.decimal)?
    };
    Ok(parsed::problem(&problem))
}

#[wasm_bindgen(js_name = parseBytes)]
pub fn parse_bytes(bytes: &Uint8Array, options: &JsValue) -> Result<JsValue> {
    // The size is checked before the bytes are copied into wasm memory, which never shrinks.
    within("file", || limits::check_text(bytes.length() as usize))?;
    let bytes = bytes.to_vec();
    let options = parse_options::for_parse(options)?;
    Ok(parsed::problem(&Problem::from_bytes_with(&bytes, &options)?))
}

#[wasm_bindgen(js_name = readBack)]
pub fn read_back(problem: &JsValue) -> Result<JsValue> {
    let problem = document::problem(problem, None)?;
    let rules: Vec<_> = problem.rules().map(output::ReadBack::from).collect();
    Ok(to_js(&rules))
}

#[wasm_bindgen(js_name = toLink)]
pub fn to_link(problem: &JsValue, options: &JsValue) -> Result<String> {
    let problem = document::problem(problem, None)?;
    if parse_options::wants_compact_link(options)? { problem.to_compact_link() } else { problem.to_link() }
}

/// Lists `count` permutations by the two-list method, and returns the value of the last one.
#[wasm_bindgen(js_name = twoLists)]
pub fn two_lists(problem: &JsValue, count: usize) -> Result<Option<f64>> {
    let ranking = Ranking::new(document::problem(problem, None)?)?;
    let mut last_value = None;
    for permutation in TwoLists::new(&ranking).take(count) {
        last_value = Some(permutation?.value.to_f64());
    }
    Ok(last_value)
}
