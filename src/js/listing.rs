//! The state behind the JavaScript generators `enumerate` and `batches`, which list solutions in order.
//!
//! A call from JavaScript into wasm is slow, so solutions cross in batches. The generator calls [`Listing::step`] to
//! find the next batch and get its values. It then calls [`Listing::x`] and [`Listing::exact`] if it needs the
//! permutations and the exact values too. `batches` yields each batch whole, and `enumerate` one solution at a time.

use super::{
    arguments::{Request, read_permutation},
    options::{Call, Options},
};
use crate::{Batches, Detail, Error, Number, Ranking, Result, limits};
use js_sys::Float64Array;
use wasm_bindgen::prelude::*;

/// How many doubles are copied to JavaScript at a time. A chunk of this size stays in the cache.
const CHUNK_DOUBLES: usize = 1 << 13;
/// About how many doubles a batch has, unless the option `size` says otherwise.
const DEFAULT_BATCH_DOUBLES: u64 = 1 << 16;
/// The most memory for the doubles of one batch.
const MAX_BATCH_BYTES: u64 = limits::MEMORY_BYTES as u64 / 4;
/// The batches of `enumerate` start with one solution and grow by this factor, so that stopping early wastes little.
const BATCH_GROWTH: usize = 4;

#[derive(Debug)]
#[wasm_bindgen]
pub struct Listing {
    batches: Batches,
    /// What is wanted of each solution. It is `Exact` for `enumerate`, and less for `batches`.
    detail: Detail,
    /// The distinct elements as doubles. A batch refers to them by index.
    elements: Vec<f64>,
    /// The most solutions in the next batch.
    batch_size: usize,
    /// The number of positions.
    #[wasm_bindgen(readonly)]
    pub positions: usize,
    /// Whether the listing starts at rank 1.
    #[wasm_bindgen(readonly)]
    pub ranked: bool,
}

#[wasm_bindgen]
impl Listing {
    /// A listing for `enumerate` if `exact` is true, and otherwise for `batches`.
    #[wasm_bindgen(constructor)]
    pub fn new(problem: &JsValue, options: &JsValue, exact: bool) -> Result<Self> {
        let Request { ranking, options } = Request::read(problem, options, Call::Listing)?;
        let detail = if exact {
            Detail::Exact
        } else if options.values_only {
            Detail::Values
        } else {
            Detail::Permutations
        };
        let batch_size = if exact { 1 } else { fixed_batch_size(&ranking, &options, detail)? };
        let ranked = options.after.is_none();
        Ok(Self {
            batches: start_batches(&ranking, options, detail)?,
            detail,
            elements: ranking.elements().iter().map(Number::to_f64).collect(),
            batch_size,
            positions: ranking.problem().positions(),
            ranked,
        })
    }

    /// Finds the next batch, and returns its values. There are none at the end.
    pub fn step(&mut self) -> Result<Float64Array> {
        let size = self.batch_size;
        let batch = if self.detail == Detail::Exact {
            let solutions_per_chunk = 1 + CHUNK_DOUBLES / self.positions;
            self.batch_size = (BATCH_GROWTH * size).min(solutions_per_chunk);
            // The caller of `enumerate` does not see batches, so there is no reason to wait until one is full.
            self.batches.next_ready(size)?
        } else {
            self.batches.next_full(size)?
        };
        Ok(batch.values().into())
    }

    /// The permutations of the current batch, one after another, unless only values are wanted.
    pub fn x(&self) -> Option<Float64Array> {
        if self.detail == Detail::Values {
            return None;
        }
        let indices = self.batches.current().indices();
        let x = Float64Array::new_with_length(indices.len() as u32);
        let mut doubles = Vec::with_capacity(CHUNK_DOUBLES);
        let mut start = 0;
        for chunk in indices.chunks(CHUNK_DOUBLES) {
            doubles.clear();
            doubles.extend(chunk.iter().map(|&index| self.elements[usize::from(index)]));
            let end = start + chunk.len() as u32;
            x.subarray(start, end).copy_from(&doubles);
            start = end;
        }
        Some(x)
    }

    /// The exact values of the current batch, each followed by a comma. Repeats are left out: 7, 7, 8 is `7,,8,`.
    pub fn exact(&self) -> String {
        let mut text = String::new();
        for (value, tied) in self.batches.current().exact_values() {
            text.push_str(&value);
            text.push_str(&",".repeat(tied));
        }
        text
    }
}

/// The number of solutions in each batch of `batches`. Fails if such a batch would take too much memory.
fn fixed_batch_size(ranking: &Ranking, options: &Options, detail: Detail) -> Result<usize> {
    let doubles_per_solution = if detail == Detail::Values { 1 } else { 1 + ranking.problem().positions() as u64 };
    let default_size = 1 + DEFAULT_BATCH_DOUBLES / doubles_per_solution;
    let size = options.size.unwrap_or(default_size).min(options.limit);
    let max_size = MAX_BATCH_BYTES / (size_of::<f64>() as u64 * doubles_per_solution);
    // A huge size does no harm if the problem has too few solutions to fill it.
    if size > max_size && ranking.arrangements_if_few().is_none_or(|total| total as u64 > max_size) {
        return Err(Error::limit("A batch of this size would take over 256 MiB. Use a smaller one.").in_field("size"));
    }
    Ok(size.min(max_size) as usize)
}

/// Makes the listing start and end where the options say.
fn start_batches(ranking: &Ranking, options: Options, detail: Detail) -> Result<Batches> {
    let mut batches = match &options.after {
        Some(x) => batches_after(ranking, x, detail).map_err(blame_after)?,
        None => ranking.batches(detail),
    };
    batches = batches.limit(options.limit);
    if let Some(end) = options.until {
        batches = batches.ending(end);
    }
    if let Some(end) = options.within {
        batches = batches.ending(end);
    }
    Ok(batches)
}

fn batches_after(ranking: &Ranking, x: &JsValue, detail: Detail) -> Result<Batches> {
    ranking.batches_after(&read_permutation(ranking, x)?, detail)
}

/// An error in a permutation names the argument `x`, but a listing gets its permutation from the option `after`.
fn blame_after(error: Error) -> Error {
    if error.field() == "x" { error.blaming("after") } else { error }
}
