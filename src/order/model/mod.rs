//! Translates a [`Problem`] into the integers that the searches work on, and their results back into exact numbers.
//!
//! Take the coefficients 7, 9, 8.5 and the elements 10, 20, 40, to be minimised.
//!
//! 1. The positions are sorted by descending coefficient, and are then called *slots*: 9, 8.5, 7.
//! 2. The coefficients are shifted and scaled to the smallest integers that start from 0. These are the *weights*: 4,
//!    3, 0.
//! 3. The distinct elements are numbered upwards as *levels*, and are shifted and scaled in the same way to *heights*:
//!    0, 1, 3.
//!
//! Neither step changes the order of the solutions. The best one has L = 540, and a solution whose sum of weights times
//! heights is larger by g has L = 540 + 5g. That integer g is its *gap*. [`Space`] holds the integers, and [`Scale`]
//! the way back from a gap to L. To maximise, the levels are numbered downwards instead, so every search only ever
//! minimises.

pub(crate) mod floats;
pub(crate) mod leftovers;
pub(crate) mod matching;
pub(crate) mod matrix;
pub(crate) mod rounding;
pub(crate) mod scale;
pub(crate) mod space;

use super::{cutoff::Cutoff, sorting::sorted_indices};
use crate::{Error, Number, Problem, Result, Sense, error::quote, number::Lattice};
use leftovers::{Leftovers, without};
use matching::Shortage;
use num_bigint::BigInt;
use scale::Scale;
use space::{Arrangement, Level, Space, distinct_levels, slowdown};

/// A permutation with its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Row {
    /// The element at each position.
    pub x: Vec<Number>,
    /// L(x), exactly.
    pub value: Number,
}

pub(crate) struct Model {
    pub space: Space<BigInt>,
    pub scale: Scale,
    /// The position of each slot. A problem with n positions and some elements left over has further slots for those
    /// leftovers, whose positions are numbered from n on.
    pub positions: Vec<usize>,
    /// The element of each level. They ascend when minimising, and descend when maximising.
    pub elements: Vec<Number>,
    /// What one unit of height adds to an element. It is negative when maximising.
    pub rise: Number,
    /// The sum of the elements in all the slots.
    pub sum: Number,
    /// Why a matrix of costs has no assignment, if it has none. The space then has no matrix.
    pub shortage: Option<Shortage>,
}

impl Model {
    pub fn new(problem: &Problem, cutoff: &mut Cutoff) -> Result<Self> {
        let n = problem.positions();
        let is_maximised = problem.sense() == Sense::Max;
        let (elements, first) = number_the_elements(problem);

        // Each element that is left over gets a slot with the coefficient 0.
        let mut coefficients = problem.coefficients().to_vec();
        coefficients.resize(first.len(), Number::default());
        let positions = descending(&coefficients);
        let start = positions.iter().position(|&position| position >= n).unwrap_or(n);
        let leftovers = Leftovers { start, end: start + first.len() - n, descending: is_maximised };

        // A coefficient is `least + weights.step × weight`, and an element is `elements[0] + rise × height`.
        let least = &coefficients[positions[positions.len() - 1]];
        let by_slot = positions.iter().map(|&position| &coefficients[position]);
        let weights = Lattice::new(by_slot, least).map_err(|error| error.in_field("coefficients"))?;
        let Lattice { multiples: mut heights, step: mut rise } =
            Lattice::new(elements.iter(), &elements[0]).map_err(|error| error.in_field("elements"))?;
        if is_maximised {
            for height in &mut heights {
                *height = -&*height;
            }
            rise = -&rise;
        }

        let totals = Totals::new(&weights.multiples, &heights, &first, cutoff)?;
        let sum = &elements[0] * Number::from(first.len() as i64) + &rise * Number::from(totals.heights);
        let weighted_sum = &elements[0] * Number::from(totals.weights) + &rise * Number::from(totals.products);
        let best_value = least * &sum + &weights.step * weighted_sum;
        let mut scale = Scale::new(&best_value, &(&weights.step * &rise));
        let mut space = Space::new(weights.multiples, heights, first, leftovers);

        // A problem with costs has only zeros as coefficients. So its slots are its rows in order, and then the
        // leftovers.
        let mut shortage = None;
        if let Some(costs) = problem.costs() {
            match matrix::reduce(problem, costs, &elements, &mut space, cutoff)? {
                Ok(scale_of_costs) => scale = scale_of_costs,
                Err(found) => shortage = Some(found),
            }
        }
        Ok(Self { space, scale, positions, elements, rise, sum, shortage })
    }

    /// Converts the level in each slot to the level at each position. Leftovers are dropped.
    pub fn by_position(&self, sequence: &[Level]) -> Vec<Level> {
        let mut levels = vec![0; sequence.len()];
        for (&position, &level) in self.positions.iter().zip(sequence) {
            levels[position] = level;
        }
        levels.truncate(self.space.positions());
        levels
    }

    /// The solution that has these levels at its positions.
    pub fn arrangement(&self, levels: &[Level]) -> Arrangement {
        self.space.arrangement(sequence_of(&self.space.first, self.positions.iter().copied(), levels))
    }

    /// A solution in exact numbers.
    pub fn row(&self, found: &Arrangement) -> Row {
        self.row_of(&self.by_position(&found.sequence), &found.gap)
    }

    /// The solution that has these levels at its positions and this gap, in exact numbers.
    pub fn row_of(&self, levels: &[Level], gap: &BigInt) -> Row {
        Row {
            x: levels.iter().map(|&level| self.elements[usize::from(level)].clone()).collect(),
            value: self.scale.value(gap),
        }
    }

    /// Converts `x`, which has the right length. Fails unless it is an arrangement of the elements.
    pub fn read(&self, x: &[Number]) -> Result<Arrangement> {
        let refusal = |message: String| Error::input(message).in_field("x");
        let mut copies_left = self.space.multiplicities();
        let mut levels = Vec::with_capacity(x.len());
        for element in x {
            let Some(level) = self.level(element) else {
                let element = quote(&element.to_string());
                return Err(refusal(format!(
                    "{element} is not one of the elements. Give an arrangement of the elements."
                )));
            };
            if copies_left[level] == 0 {
                let element = quote(&element.to_string());
                return Err(refusal(format!(
                    "{element} occurs more often than it does among the elements. Give an arrangement of the elements."
                )));
            }
            copies_left[level] -= 1;
            levels.push(level as Level);
        }
        Ok(self.arrangement(&levels))
    }

    /// The level of a number, if it is one of the elements.
    pub fn level(&self, element: &Number) -> Option<usize> {
        let descend = self.rise.is_negative();
        self.elements.binary_search_by(|other| if descend { element.cmp(other) } else { other.cmp(element) }).ok()
    }
}

/// Returns the element of each level, and the level of every copy of an element, in ascending order.
fn number_the_elements(problem: &Problem) -> (Vec<Number>, Vec<Level>) {
    let mut order = descending(problem.elements());
    if problem.sense() == Sense::Min {
        order.reverse();
    }
    let (elements, levels) = distinct_levels(order.iter().map(|&index| problem.elements()[index].clone()));

    // Copies of an element beyond the number of positions are always left over and change nothing, so they are dropped.
    let mut kept = Vec::new();
    for copies in levels.chunk_by(Level::eq) {
        kept.extend_from_slice(&copies[..copies.len().min(problem.positions())]);
    }
    (elements, kept)
}

/// Sums over the slots of the best solution. They are taken in integers, since a sum of fractions is reduced at every
/// step.
#[derive(Default)]
struct Totals {
    weights: BigInt,
    heights: BigInt,
    products: BigInt,
}

impl Totals {
    fn new(weights: &[BigInt], heights: &[BigInt], first: &[Level], cutoff: &mut Cutoff) -> Result<Self> {
        /// One product and three sums of big integers, with their allocations.
        const WORK_PER_SLOT: usize = 50;
        let mut totals = Self::default();
        for (weight, &level) in weights.iter().zip(first) {
            let height = &heights[usize::from(level)];
            cutoff.spend(WORK_PER_SLOT * slowdown(weight, height))?;
            totals.weights += weight;
            totals.heights += height;
            totals.products += weight * height;
        }
        Ok(totals)
    }
}

/// Converts the level at each position to the level in each slot, given the position of each slot.
///
/// Those of `all_levels` that the positions do not use go to the slots of the leftovers, in ascending order.
pub(crate) fn sequence_of(
    all_levels: &[Level],
    positions: impl Iterator<Item = usize>,
    levels: &[Level],
) -> Vec<Level> {
    let mut padded = levels.to_vec();
    if all_levels.len() > levels.len() {
        let mut used = levels.to_vec();
        used.sort_unstable();
        padded.extend(without(all_levels, &used));
    }
    positions.map(|position| padded[position]).collect()
}

/// The indices from the largest number to the smallest. Among equal numbers, the lower index comes first.
fn descending(numbers: &[Number]) -> Vec<usize> {
    sorted_indices(numbers.len(), &|a, b| numbers[b].cmp(&numbers[a]))
}
