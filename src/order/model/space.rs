//! The problem as every search sees it: integers, in sorted order, to be minimised.
//!
//! A *slot* is a position, numbered by descending coefficient. A *level* is a distinct element, numbered upwards. A
//! *reading* gives the level in each slot, and its *gap* is how far its value lies above the minimum. The one order is
//! then by gap, and among equal gaps by reading. In a partial problem, some slots hold the [`Leftovers`].
//!
//! Putting a level in a slot costs the slot's weight times the level's height, or else what a [`Matrix`] says. Methods that
//! need the product, such as the paper's, run only where there is no matrix. All others go through [`Space::gap`] and
//! [`Space::table`].

use super::{
    leftovers::Leftovers,
    matrix::{Matrix, Table},
};
use crate::number::{Int, Width};
use num_bigint::BigInt;

/// A level's number.
pub(crate) type Level = u16;

/// A row in the engine's terms. The derived order is the one order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arrangement {
    pub gap: BigInt,
    pub reading: Vec<Level>,
}

impl Arrangement {
    /// A mark that sorts just before every row of this gap.
    pub fn before(gap: BigInt) -> Self {
        Self { gap, reading: Vec::new() }
    }
}

#[derive(Clone)]
pub(crate) struct Space<T> {
    /// The coefficient in each slot: descending, and not negative.
    pub weights: Vec<T>,
    /// The element of each level: increasing, and not negative.
    pub heights: Vec<T>,
    /// The ascending reading. It is the first solution, unless there is a matrix.
    pub first: Vec<Level>,
    /// The gap of the last row.
    pub span: T,
    pub leftovers: Leftovers,
    /// If this is set, the weights are all 0.
    pub matrix: Option<Matrix<T>>,
}

impl<T: Int> Space<T> {
    pub fn new(weights: Vec<T>, heights: Vec<T>, first: Vec<Level>, leftovers: Leftovers) -> Self {
        let mut space = Self { weights, heights, first, span: T::zero(), leftovers, matrix: None };
        space.span = space.spread(0, &space.first);
        space
    }

    pub fn len(&self) -> usize {
        self.first.len()
    }

    #[inline]
    pub fn height(&self, level: Level) -> &T {
        &self.heights[usize::from(level)]
    }

    /// What the gap gains when slot `early` gives up `low` to slot `late`, and takes `high` from it.
    #[inline(always)]
    pub fn swap_cost(&self, early: usize, late: usize, low: Level, high: Level) -> T {
        self.weights[early].minus(&self.weights[late]) * self.height(high).minus(self.height(low))
    }

    /// The worst arrangement less the best, of the ascending `tail` that starts at slot `from`.
    pub fn spread(&self, from: usize, tail: &[Level]) -> T {
        let last = tail.len().saturating_sub(1);
        (0..tail.len() / 2)
            .fold(T::zero(), |sum, i| sum + self.swap_cost(from + i, from + last - i, tail[i], tail[last - i]))
    }

    /// What each pairing of a slot and a level adds to the gap, if that is no product.
    pub fn table(&self) -> Option<&Table<T>> {
        self.matrix.as_ref().map(|matrix| &*matrix.from_best)
    }

    /// A reading whose gap is 0.
    pub fn best(&self) -> &[Level] {
        self.table().map_or(&self.first, |table| &table.best)
    }

    /// The powers of two that bring the largest weight and the largest height to about 1. Together they bring any one cost
    /// to at most 1.
    pub fn shifts(&self) -> (i64, i64) {
        let heights = self.heights.last().map_or(0, T::bits) as i64;
        let weights = match self.matrix {
            Some(_) => self.span.bits() as i64 - heights,
            None => self.weights[0].bits() as i64,
        };
        (weights, heights)
    }

    /// It is past the span if the reading has a pairing that the matrix forbids.
    pub fn gap(&self, reading: &[Level]) -> T {
        if let Some(table) = self.table() {
            let costs = reading.iter().enumerate().map(|(slot, &level)| &table.row(slot)[usize::from(level)]);
            return costs.fold(T::zero(), |sum, cost| sum + cost);
        }
        let slots = self.weights.iter().zip(reading.iter().zip(&self.first));
        slots.filter(|(_, (level, first))| level != first).fold(T::zero(), |sum, (weight, (&level, &first))| {
            sum + self.height(level).minus(self.height(first)) * weight
        })
    }

    /// The sum of weight times height over the first row, from which gaps are measured.
    pub fn least_value(&self) -> T {
        self.weights
            .iter()
            .zip(&self.first)
            .fold(T::zero(), |sum, (weight, &level)| sum + weight.times(self.height(level)))
    }

    /// The row of a reading, whose leftovers may be in any order.
    pub fn arrangement(&self, mut reading: Vec<Level>) -> Arrangement {
        self.leftovers.sort(&mut reading);
        Arrangement { gap: self.gap(&reading).to_big(), reading }
    }

    /// How many slots hold each level.
    pub fn multiplicities(&self) -> Vec<u16> {
        let mut counts = vec![0; self.heights.len()];
        self.first.iter().for_each(|&level| counts[usize::from(level)] += 1);
        counts
    }

    /// The space whose order is the exact reverse of this one.
    pub fn mirrored(&self) -> Self {
        let mut first = self.mirror(&self.first);
        first.reverse();
        Self {
            weights: self.weights.clone(),
            heights: reflected(&self.heights),
            first,
            span: self.span.clone(),
            leftovers: Leftovers { descending: !self.leftovers.descending, ..self.leftovers },
            matrix: self.matrix.as_ref().map(Matrix::mirrored),
        }
    }

    /// The same arrangement as read in the mirrored space, or back.
    fn mirror(&self, reading: &[Level]) -> Vec<Level> {
        reading.iter().map(|level| self.heights.len() as Level - 1 - level).collect()
    }

    /// The same row as found in the mirrored space, or back.
    pub fn opposite(&self, row: &Arrangement) -> Arrangement {
        Arrangement { gap: self.span.to_big() - &row.gap, reading: self.mirror(&row.reading) }
    }

    /// The same gaps, with the slots taken from the last to the first and the levels mirrored.
    pub fn backwards(&self) -> Self {
        let (Leftovers { start, end, descending }, n) = (self.leftovers, self.len());
        let leftovers =
            if start == end { self.leftovers } else { Leftovers { start: n - end, end: n - start, descending } };
        Self { weights: reflected(&self.weights), leftovers, ..self.mirrored() }
    }

    /// The space of the slots from `slot` on, which is not within the block, and the ascending levels `rest`.
    pub fn tail(&self, slot: usize, rest: Vec<Level>) -> Self {
        let Leftovers { start, end, descending } = self.leftovers;
        let leftovers = if slot > start {
            Leftovers::none(rest.len())
        } else {
            Leftovers { start: start - slot, end: end - slot, descending }
        };
        Self::new(self.weights[slot..].to_vec(), self.heights.clone(), rest, leftovers)
    }

    /// The number of slots that are positions.
    pub fn positions(&self) -> usize {
        self.len() - self.leftovers.len()
    }

    pub fn has_repeats(&self) -> bool {
        self.first.windows(2).any(|pair| pair[0] == pair[1])
    }
}

impl Space<BigInt> {
    /// The bits in a bound on the value of any reading, which also bounds each weight and height.
    pub fn bits(&self) -> u64 {
        let largest = |numbers: &[BigInt]| numbers.iter().map(BigInt::bits).max().unwrap_or(0);
        let weight = if self.matrix.is_some() { self.span.bits() + 1 } else { largest(&self.weights) };
        weight + largest(&self.heights) + (self.len() as i64).bits()
    }

    pub fn width(&self) -> Width {
        Width::holding(self.bits())
    }

    /// About how many times slower the product of a weight and a height is than one of short numbers.
    pub fn slowdown(&self) -> usize {
        let weight = if self.matrix.is_some() { &self.span } else { &self.weights[0] };
        slowdown(weight, &self.heights[self.heights.len() - 1])
    }

    pub fn narrowed<T: Int>(&self) -> Space<T> {
        let narrow = |numbers: &[BigInt]| numbers.iter().map(T::from_big).collect();
        Space {
            weights: narrow(&self.weights),
            heights: narrow(&self.heights),
            first: self.first.clone(),
            span: T::from_big(&self.span),
            leftovers: self.leftovers,
            matrix: self.matrix.as_ref().map(Matrix::narrowed),
        }
    }

    /// The space in which coefficients and elements have traded roles, with the leftovers in any order. Its permutations have the same gaps.
    pub fn transposed(&self) -> Self {
        let weights = self.first.iter().rev().map(|&level| self.height(level).clone()).collect();
        let (heights, first) = levels(self.weights.iter().rev());
        Self {
            leftovers: Leftovers::none(self.len()),
            weights,
            heights: heights.into_iter().cloned().collect(),
            first,
            span: self.span.clone(),
            matrix: None,
        }
    }
}

/// About how many times slower the product of two numbers is than one of short numbers.
pub(super) fn slowdown(one: &BigInt, other: &BigInt) -> usize {
    const SHORT_BITS: u64 = 256;
    ((1 + one.bits() / SHORT_BITS) * (1 + other.bits() / SHORT_BITS)) as usize
}

/// The distinct members of a sorted list, and the level of each member.
pub(crate) fn levels<V: PartialEq>(sorted: impl Iterator<Item = V>) -> (Vec<V>, Vec<Level>) {
    let mut distinct = Vec::new();
    let level_of = |value| {
        if distinct.last() != Some(&value) {
            distinct.push(value);
        }
        distinct.len() as Level - 1
    };
    let reading = sorted.map(level_of).collect();
    (distinct, reading)
}

/// The distances from the largest number, in reverse order.
fn reflected<T: Int>(sorted: &[T]) -> Vec<T> {
    let top = sorted.first().max(sorted.last()).cloned().unwrap_or_default();
    sorted.iter().rev().map(|number| top.minus(number)).collect()
}
