//! The state behind a generator.

use super::{options::Call, permutation, prepare};
use crate::{Batches, Detail, Error, Number, Result, limits};
use js_sys::Float64Array;
use wasm_bindgen::prelude::*;

/// The doubles that cross to JavaScript at a time. So few stay in the cache on their way.
const STRIDE: usize = 1 << 13;

#[derive(Debug)]
#[wasm_bindgen]
pub struct Listing {
    batches: Batches,
    detail: Detail,
    elements: Vec<f64>,
    /// The rows of the next step.
    size: usize,
    /// The number of positions.
    #[wasm_bindgen(readonly)]
    pub positions: usize,
    /// Whether the listing starts at row 1.
    #[wasm_bindgen(readonly)]
    pub ranked: bool,
}

#[wasm_bindgen]
impl Listing {
    /// A listing for `enumerate` if it is `exact`, else for `batches`.
    #[wasm_bindgen(constructor)]
    pub fn new(problem: &JsValue, options: &JsValue, exact: bool) -> Result<Self> {
        let (ranking, options) = prepare(problem, options, Call::Listing)?;
        let positions = ranking.problem().positions();
        let (detail, doubles) = match (exact, options.values_only) {
            (true, _) => (Detail::Exact, positions),
            (false, true) => (Detail::Values, 1),
            (false, false) => (Detail::Permutations, positions + 1),
        };
        let size = if exact { 1 } else { options.size.unwrap_or(1 + (1 << 16) / doubles as u64).min(options.limit) };
        let most = limits::MEMORY_BYTES as u64 / 4 / (8 * doubles as u64);
        if size > most && ranking.arrangements_if_few().is_none_or(|total| total as u64 > most) {
            return Err(
                Error::limit("A batch of this size would take over 256 MiB. Use a smaller one.").in_field("size")
            );
        }
        let after = |x| ranking.batches_after(&permutation(&ranking, x)?, detail);
        let batches = options.after.as_ref().map_or_else(|| Ok(ranking.batches(detail)), after);
        let batches = batches
            .map_err(|error| if error.field() == "x" { error.blaming("after") } else { error })?
            .limit(options.limit);
        let batches = options.until.into_iter().chain(options.within).fold(batches, Batches::ending);
        let elements = ranking.elements().iter().map(Number::to_f64).collect();
        Ok(Self {
            batches,
            detail,
            elements,
            size: size.min(most) as usize,
            positions,
            ranked: options.after.is_none(),
        })
    }

    /// Finds the next rows, and gives their values. There are none at the end.
    pub fn step(&mut self) -> Result<Float64Array> {
        if self.detail < Detail::Exact {
            return Ok(self.batches.next_full(self.size)?.values().into());
        }
        // Whoever stops after a few rows should not pay for many.
        let size = self.size;
        self.size = (4 * size).min(1 + STRIDE / self.positions);
        Ok(self.batches.next_ready(size)?.values().into())
    }

    /// The permutations of the last step, row by row.
    pub fn x(&self) -> Option<Float64Array> {
        let indices = self.batches.current().indices();
        let x = (self.detail > Detail::Values).then(|| Float64Array::new_with_length(indices.len() as u32))?;
        let mut doubles = Vec::with_capacity(STRIDE);
        for (chunk, start) in indices.chunks(STRIDE).zip((0..).step_by(STRIDE)) {
            doubles.clear();
            doubles.extend(chunk.iter().map(|&index| self.elements[usize::from(index)]));
            x.subarray(start, start + chunk.len() as u32).copy_from(&doubles);
        }
        Some(x)
    }

    /// The exact values of the last step, each followed by a comma. A row that ties with the one before has none.
    pub fn exact(&self) -> String {
        self.batches.current().exact_values().map(|(exact, rows)| exact + &",".repeat(rows)).collect()
    }
}
