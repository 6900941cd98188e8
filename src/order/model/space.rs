//! The problem as every search sees it: sorted integers, and a sum to be minimised. The whole engine uses these words.
//!
//! | word | meaning |
//! |---|---|
//! | slot | A position. Slots are numbered by descending coefficient. |
//! | weight | The coefficient of a slot, as an integer that is not negative. |
//! | level | A distinct element. Levels go by ascending element, or by descending element when maximising. |
//! | height | The element of a level, as an integer that is not negative. |
//! | sequence | The level in each slot. It describes one solution. |
//! | gap | How far the sum of weight × height lies above its minimum. |
//! | span | The largest gap. |
//!
//! Take the weights 4, 3, 0 and the heights 0, 1, 3. The ascending sequence (0, 1, 2) has the least sum, 4·0 + 3·1 +
//! 0·3 = 3. The sequence (1, 0, 2) has the sum 4, and so the gap 1. The descending one has the sum 15, so the span is
//! 12.
//!
//! Solutions are ordered by gap, and those that tie are ordered by sequence, as words are in a dictionary. Ranks refer
//! to this order, and links store ranks, so it must never change.
//!
//! Two things extend this. If there are more elements than positions, extra slots hold the [`Leftovers`]. And a
//! [`Matrix`] can give the cost of each level in each slot, in place of weight × height. Methods that need the product
//! run only where there is no matrix, and all others use [`Space::gap`] and [`Space::table`].

use super::{
    leftovers::Leftovers,
    matrix::{Matrix, Table},
};
use crate::number::{Int, Width};
use num_bigint::BigInt;

/// The number of a level.
pub(crate) type Level = u16;

/// A solution in the engine's terms. The derived comparison is the order of the ranking.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arrangement {
    pub gap: BigInt,
    pub sequence: Vec<Level>,
}

impl Arrangement {
    /// A *mark*, which is no solution but sorts just before every solution with this gap.
    pub fn before(gap: BigInt) -> Self {
        Self { gap, sequence: Vec::new() }
    }

    pub fn is_mark(&self) -> bool {
        self.sequence.is_empty()
    }
}

/// `T` is an integer type that is wide enough for every sum. See [`Space::width`].
#[derive(Clone)]
pub(crate) struct Space<T> {
    /// The weight of each slot. They descend, and may repeat.
    pub weights: Vec<T>,
    /// The height of each level. They strictly increase.
    pub heights: Vec<T>,
    /// The ascending sequence, which has each level as often as its element occurs. Without a matrix it is the best
    /// solution.
    pub first: Vec<Level>,
    /// The gap of the worst solution.
    pub span: T,
    pub leftovers: Leftovers,
    /// If there is a matrix, the weights are all 0.
    pub matrix: Option<Matrix<T>>,
}

impl<T: Int> Space<T> {
    pub fn new(weights: Vec<T>, heights: Vec<T>, first: Vec<Level>, leftovers: Leftovers) -> Self {
        debug_assert!(weights.len() == first.len(), "each slot has one weight and one level");
        debug_assert!(weights.iter().rev().is_sorted() && heights.is_sorted() && first.is_sorted());
        let mut space = Self { weights, heights, first, span: T::zero(), leftovers, matrix: None };
        space.span = space.spread(0, &space.first);
        space
    }

    /// The number of slots, including those of the leftovers.
    pub fn len(&self) -> usize {
        self.first.len()
    }

    /// The number of slots that are positions of the problem.
    pub fn positions(&self) -> usize {
        self.len() - self.leftovers.len()
    }

    #[inline]
    pub fn height(&self, level: Level) -> &T {
        &self.heights[usize::from(level)]
    }

    /// How many slots hold each level.
    pub fn multiplicities(&self) -> Vec<u16> {
        let mut counts = vec![0; self.heights.len()];
        for &level in &self.first {
            counts[usize::from(level)] += 1;
        }
        counts
    }

    /// Whether some element occurs more than once.
    pub fn has_repeats(&self) -> bool {
        self.first.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// How much the gap grows when slot `early`, which holds `low`, swaps levels with slot `late`, which holds `high`.
    #[inline(always)]
    pub fn swap_cost(&self, early: usize, late: usize, low: Level, high: Level) -> T {
        self.weights[early].minus(&self.weights[late]) * self.height(high).minus(self.height(low))
    }

    /// How much the gap grows when the ascending levels `tail`, in the slots that start at `from`, are reversed. That
    /// is the difference between their worst and their best order.
    pub fn spread(&self, from: usize, tail: &[Level]) -> T {
        let mut spread = T::zero();
        for early in 0..tail.len() / 2 {
            let late = tail.len() - 1 - early;
            spread += self.swap_cost(from + early, from + late, tail[early], tail[late]);
        }
        spread
    }

    /// What each level adds to the gap in each slot, if there is a matrix.
    pub fn table(&self) -> Option<&Table<T>> {
        self.matrix.as_ref().map(|matrix| &*matrix.from_best)
    }

    /// A sequence whose gap is 0.
    pub fn best(&self) -> &[Level] {
        self.table().map_or(&self.first, |table| &table.best)
    }

    /// The gap of a sequence. It is larger than the span if the sequence uses a cell that the matrix forbids.
    pub fn gap(&self, sequence: &[Level]) -> T {
        let mut gap = T::zero();
        if let Some(table) = self.table() {
            for (slot, &level) in sequence.iter().enumerate() {
                gap += &table.row(slot)[usize::from(level)];
            }
            return gap;
        }
        for (slot, &level) in sequence.iter().enumerate() {
            if level != self.first[slot] {
                gap += self.height(level).minus(self.height(self.first[slot])) * &self.weights[slot];
            }
        }
        gap
    }

    /// The sum of weight × height over the ascending sequence. Gaps are measured from this.
    pub fn least_value(&self) -> T {
        let mut sum = T::zero();
        for (weight, &level) in self.weights.iter().zip(&self.first) {
            sum += weight.times(self.height(level));
        }
        sum
    }

    /// The solution of a sequence whose leftovers may be in any order.
    pub fn arrangement(&self, mut sequence: Vec<Level>) -> Arrangement {
        self.leftovers.sort(&mut sequence);
        Arrangement { gap: self.gap(&sequence).to_big(), sequence }
    }

    /// The space with its levels numbered from the other end. Its order is the exact reverse of this one's.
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

    /// Numbers the levels of a sequence from the other end.
    fn mirror(&self, sequence: &[Level]) -> Vec<Level> {
        let top = self.heights.len() as Level - 1;
        sequence.iter().map(|level| top - level).collect()
    }

    /// Converts a solution of this space to the same solution in the [`mirrored`](Self::mirrored) space, or back.
    pub fn opposite(&self, solution: &Arrangement) -> Arrangement {
        Arrangement { gap: self.span.to_big() - &solution.gap, sequence: self.mirror(&solution.sequence) }
    }

    /// The space with both its slots and its levels numbered from the other end. Every solution keeps its gap, so a
    /// method that fills slots from the front can use this to fill them from the back.
    pub fn backwards(&self) -> Self {
        let mut leftovers = self.leftovers;
        if !leftovers.is_empty() {
            leftovers.start = self.len() - self.leftovers.end;
            leftovers.end = self.len() - self.leftovers.start;
        }
        Self { weights: reflected(&self.weights), leftovers, ..self.mirrored() }
    }

    /// The smaller problem of putting the ascending levels `rest` into the slots from `slot` on.
    pub fn tail(&self, slot: usize, rest: Vec<Level>) -> Self {
        let Leftovers { start, end, descending } = self.leftovers;
        debug_assert!(slot <= start || slot >= end, "a tail has all of the leftovers or none");
        let leftovers = if slot > start {
            Leftovers::none(rest.len())
        } else {
            Leftovers { start: start - slot, end: end - slot, descending }
        };
        Self::new(self.weights[slot..].to_vec(), self.heights.clone(), rest, leftovers)
    }
}

impl Space<BigInt> {
    /// The number of bits that holds the sum of any sequence, and so also any weight or height.
    pub fn bits(&self) -> u64 {
        let longest = |numbers: &[BigInt]| numbers.iter().map(BigInt::bits).max().unwrap_or(0);
        let weight_bits = if self.matrix.is_some() { self.span.bits() + 1 } else { longest(&self.weights) };
        weight_bits + longest(&self.heights) + (self.len() as i64).bits()
    }

    /// The narrowest integer type that the searches can use for this space.
    pub fn width(&self) -> Width {
        Width::holding(self.bits())
    }

    /// About how many times as long the product of a weight and a height takes as a product of short numbers.
    pub fn slowdown(&self) -> usize {
        let weight = if self.matrix.is_some() { &self.span } else { &self.weights[0] };
        slowdown(weight, &self.heights[self.heights.len() - 1])
    }

    /// The same space in the integer type `T`, which must be at least as wide as [`width`](Self::width).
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

    /// The space in which the weights and the heights have traded roles. Its permutations have the same gaps, so either
    /// can be counted. Any leftovers become ordinary slots, whose order counts.
    pub fn transposed(&self) -> Self {
        let weights = self.first.iter().rev().map(|&level| self.height(level).clone()).collect();
        let (heights, first) = distinct_levels(self.weights.iter().rev());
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

/// About how many times as long the product of two numbers takes as a product of short numbers.
pub(super) fn slowdown(one: &BigInt, other: &BigInt) -> usize {
    const SHORT_BITS: u64 = 256;
    ((1 + one.bits() / SHORT_BITS) * (1 + other.bits() / SHORT_BITS)) as usize
}

/// Returns the distinct members of a sorted list, and the level of each member. So 3, 3, 7 gives `([3, 7], [0, 0, 1])`.
pub(crate) fn distinct_levels<V: PartialEq>(sorted: impl Iterator<Item = V>) -> (Vec<V>, Vec<Level>) {
    let mut distinct = Vec::new();
    let mut levels = Vec::new();
    for value in sorted {
        if distinct.last() != Some(&value) {
            distinct.push(value);
        }
        levels.push(distinct.len() as Level - 1);
    }
    (distinct, levels)
}

/// The distance of each number from the largest, in reverse order. So 0, 1, 3 gives 0, 2, 3.
fn reflected<T: Int>(sorted: &[T]) -> Vec<T> {
    let largest = sorted.first().max(sorted.last()).cloned().unwrap_or_default();
    sorted.iter().rev().map(|number| largest.minus(number)).collect()
}
