//! Splits the gap of a solution into one cost for each slot, so that no cost is negative.
//!
//! A solution puts a *level* (a distinct element, whose size is its *height*) in each slot (a position, whose
//! coefficient is its *weight*). Its *gap* is how far its sum of weight × height lies above the least possible sum,
//! which belongs to the ascending order of the levels.
//!
//! The *reduced cost* of a level in a slot is weight × height, less a price for the slot and a price for the level.
//! From one level to the next, the price rises by their difference in height, times the mean weight of the two slots
//! where they meet in the ascending order. A slot's price makes its own level in that order cost 0. With the weights 4,
//! 3, 0 and the heights 0, 1, 3, the reduced costs are:
//!
//! ```text
//! height       0    1    3
//! weight 4     0    0.5  5.5      The heights (1, 0, 3) have the gap 0.5 + 0.5 + 0 = 1.
//! weight 3     0.5  0    3        The heights (3, 1, 0) have the gap 5.5 + 0 + 6.5 = 12.
//! weight 0     6.5  3    0
//! ```
//!
//! Each row takes time linear in the number of slots. A problem with a matrix of costs has such a table already.

use crate::order::model::{floats::FloatUnits, matrix::Table, space::Space};
use num_bigint::BigInt;

/// The reduced costs of a problem, as doubles.
pub(super) struct ReducedCosts {
    /// The cost of each level, in one row for each position. If some elements are left over, they share one more row.
    pub cells: Vec<f64>,
    /// The indices of the cells that a matrix forbids. Their costs are set to 0.
    pub forbidden: Vec<usize>,
}

impl ReducedCosts {
    /// `position_slots` are the slots of `space` that do not hold leftovers.
    pub fn new(space: &Space<BigInt>, position_slots: &[usize], floats: FloatUnits) -> Self {
        if let Some(table) = space.table() {
            return Self {
                cells: allowed_costs(table, &space.span, floats),
                forbidden: (0..table.cells.len()).filter(|&cell| table.cells[cell] > space.span).collect(),
            };
        }
        let falls: Vec<f64> = space.weights.windows(2).map(|pair| floats.weight(&(&pair[0] - &pair[1]))).collect();
        let rises: Vec<f64> = space.heights.windows(2).map(|pair| floats.height(&(&pair[1] - &pair[0]))).collect();
        let mut cells = Vec::new();
        for &slot in position_slots {
            cells.extend(costs_in_slot(space, slot, &falls, &rises));
        }
        if !space.leftovers.is_empty() {
            cells.extend(costs_in_slot(space, space.leftovers.start, &falls, &rises));
        }
        Self { cells, forbidden: Vec::new() }
    }
}

/// The cells of a matrix as doubles, with 0 for the forbidden ones, which are those above `span`.
///
/// A draw that uses a forbidden cell is discarded later. Until then, the 0 keeps it from distorting the mean gap.
pub(super) fn allowed_costs(table: &Table<BigInt>, span: &BigInt, floats: FloatUnits) -> Vec<f64> {
    table.cells.iter().map(|cell| if cell > span { 0.0 } else { floats.gap(cell) }).collect()
}

/// The reduced cost of each level in `slot`.
///
/// `falls` has the fall in weight from each slot to the next, and `rises` the rise in height from each level to the
/// next. The function walks the ascending order away from `slot`, in both directions. It only adds terms that are not
/// negative, so the costs are accurate however much the numbers differ in size.
fn costs_in_slot(space: &Space<BigInt>, slot: usize, falls: &[f64], rises: &[f64]) -> Vec<f64> {
    let mut costs = vec![0.0; space.heights.len()];

    // The levels above the slot's own. `distance` is the difference in weight between `slot` and the slot reached.
    let mut distance = 0.0;
    let mut cost = 0.0;
    for (left, fall) in falls.iter().enumerate().skip(slot) {
        let lower = usize::from(space.first[left]);
        let upper = usize::from(space.first[left + 1]);
        if lower != upper {
            cost += (distance + fall / 2.0) * rises[lower];
            costs[upper] = cost;
        }
        distance += fall;
    }

    // The levels below the slot's own.
    let mut distance = 0.0;
    let mut cost = 0.0;
    for (left, fall) in falls[..slot].iter().enumerate().rev() {
        let lower = usize::from(space.first[left]);
        let upper = usize::from(space.first[left + 1]);
        if lower != upper {
            cost += (distance + fall / 2.0) * rises[lower];
            costs[lower] = cost;
        }
        distance += fall;
    }
    costs
}
