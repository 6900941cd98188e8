//! The problem in integers: the translation between a [`Problem`] and the [`Space`] that the searches work in.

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
use space::{Arrangement, Level, Space, levels, slowdown};
use std::time::Duration;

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
    /// The position of each slot. Those of the leftovers run on from n.
    pub positions: Vec<usize>,
    /// The element of each level. They descend when maximising, which turns `max` into `min`.
    pub elements: Vec<Number>,
    /// What one unit of height adds to an element.
    pub rise: Number,
    /// The sum of the elements in all the slots.
    pub sum: Number,
    /// Why a matrix of costs has no assignment, if it has none. The space then has no matrix.
    pub shortage: Option<Shortage>,
}

impl Model {
    pub fn new(problem: &Problem, cutoff: &mut Cutoff) -> Result<Self> {
        let mut ranked = descending(problem.elements());
        if problem.sense() == Sense::Min {
            ranked.reverse();
        }
        let (elements, all) = levels(ranked.iter().map(|&index| problem.elements()[index].clone()));
        // More copies of an element than there are positions are always left over, and change nothing.
        let n = problem.positions();
        let first: Vec<_> =
            all.chunk_by(Level::eq).flat_map(|copies| &copies[..copies.len().min(n)]).copied().collect();

        let mut coefficients = problem.coefficients().to_vec();
        coefficients.resize(first.len(), Number::default());
        let positions = descending(&coefficients);
        let by_slot = || positions.iter().map(|&position| &coefficients[position]);
        let least = &coefficients[positions[positions.len() - 1]];
        let weights = Lattice::new(by_slot(), least).map_err(|error| error.in_field("coefficients"))?;
        let start = positions.iter().position(|&position| position >= n).unwrap_or(n);
        let leftovers = Leftovers { start, end: start + first.len() - n, descending: problem.sense() == Sense::Max };
        let Lattice { multiples: mut heights, step: mut rise } =
            Lattice::new(elements.iter(), &elements[0]).map_err(|error| error.in_field("elements"))?;
        if problem.sense() == Sense::Max {
            heights.iter_mut().for_each(|height| *height = -&*height);
            rise = -&rise;
        }

        // The sums are taken over the integers, since adding up fractions would reduce each partial sum.
        let mut weight_sum = BigInt::ZERO;
        let mut height_sum = BigInt::ZERO;
        let mut product_sum = BigInt::ZERO;
        for (weight, &level) in weights.multiples.iter().zip(&first) {
            let height = &heights[usize::from(level)];
            cutoff.spend(50 * slowdown(weight, height))?;
            weight_sum += weight;
            height_sum += height;
            product_sum += weight * height;
        }
        let weighted = |weight_sum: BigInt, product_sum: BigInt| {
            &elements[0] * Number::from(weight_sum) + &rise * Number::from(product_sum)
        };
        let sum = weighted(first.len().into(), height_sum);
        let best = least * &sum + &weights.step * weighted(weight_sum, product_sum);
        let mut scale = Scale::new(&best, &(&weights.step * &rise));
        let mut space = Space::new(weights.multiples, heights, first, leftovers);

        // A problem with costs has only zeros as coefficients. So its slots are its rows in order, and then the leftovers.
        let mut shortage = None;
        if let Some(costs) = problem.costs() {
            match matrix::reduce(problem, costs, &elements, &mut space, cutoff)? {
                Ok(of_costs) => scale = of_costs,
                Err(found) => shortage = Some(found),
            }
        }
        Ok(Self { space, scale, positions, elements, rise, sum, shortage })
    }

    /// A cutoff that suits the length of this model's numbers.
    pub fn cutoff(&self, time_limit: Duration) -> Cutoff<'static> {
        Cutoff::new(time_limit).slowed(self.space.slowdown())
    }

    /// The level at each position.
    pub fn by_position(&self, reading: &[Level]) -> Vec<Level> {
        let mut levels = vec![0; reading.len()];
        self.positions.iter().zip(reading).for_each(|(&position, &level)| levels[position] = level);
        levels.truncate(self.space.positions());
        levels
    }

    /// The row with this level at each position.
    pub fn arrangement(&self, levels: &[Level]) -> Arrangement {
        self.space.arrangement(reading(&self.space.first, self.positions.iter().copied(), levels))
    }

    pub fn row(&self, found: &Arrangement) -> Row {
        self.row_of(&self.by_position(&found.reading), &found.gap)
    }

    /// The row with this level at each position, and this gap.
    pub fn row_of(&self, levels: &[Level], gap: &BigInt) -> Row {
        Row {
            x: levels.iter().map(|&level| self.elements[usize::from(level)].clone()).collect(),
            value: self.scale.value(gap),
        }
    }

    /// Reads `x`, of the right length, which must be an arrangement of the elements.
    pub fn read(&self, x: &[Number]) -> Result<Arrangement> {
        let mut left = self.space.multiplicities();
        let level_of = |element: &Number| {
            let fault = match self.level(element) {
                Some(level) if left[level] > 0 => {
                    left[level] -= 1;
                    return Ok(level as Level);
                }
                Some(_) => "occurs more often than it does among the elements",
                None => "is not one of the elements",
            };
            let cause = format!("{} {fault}. Give an arrangement of the elements.", quote(&element.to_string()));
            Err(Error::input(cause).in_field("x"))
        };
        Ok(self.arrangement(&x.iter().map(level_of).collect::<Result<Vec<_>>>()?))
    }

    pub fn level(&self, element: &Number) -> Option<usize> {
        let falling = self.rise.is_negative();
        self.elements.binary_search_by(|other| if falling { element.cmp(other) } else { other.cmp(element) }).ok()
    }
}

/// The level in each slot, from the `positions` of the slots and the level at each of the n real ones. What is left of
/// `all` levels goes to the others, ascending.
pub(crate) fn reading(all: &[Level], positions: impl Iterator<Item = usize>, levels: &[Level]) -> Vec<Level> {
    let mut padded = levels.to_vec();
    if all.len() > levels.len() {
        let mut used = levels.to_vec();
        used.sort_unstable();
        padded.extend(without(all, &used));
    }
    positions.map(|position| padded[position]).collect()
}

/// The indices from the largest number to the smallest; among equal numbers, the lower index first.
fn descending(numbers: &[Number]) -> Vec<usize> {
    sorted_indices(numbers.len(), &|a, b| numbers[b].cmp(&numbers[a]))
}
