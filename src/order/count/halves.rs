//! Counts solutions by joining a table of their prefixes with a table of their suffixes.
//!
//! Each table is a [`Layer`] of the dynamic programme, grown from one end of the solution. A *state* of a layer stands
//! for all the orders of one set of elements, and lists how many of them have each *gap*, or distance from the best
//! value. A [`Pair`] is a state of each layer such that the two can form a solution together. The gap of that solution
//! is the gap of its prefix, plus the gap of its suffix, plus an offset that depends only on the pair.
//!
//! Say a pair has the offset 0, prefixes with the gaps 0, 2, 5, and suffixes with the gaps 0, 3, 4. For a total of at
//! most 5, the first prefix can take three suffixes, the second two and the third one, which makes 6 solutions. As the
//! prefix gets worse, the last suffix that fits only moves down. So a pair is counted in one pass over both lists.

use super::{
    census::Census,
    dynamic_programme::{Copies, Layer, State},
    meet_in_the_middle::Probe,
    pairs::{Pair, pairs_across_leftovers, pairs_across_one_slot},
};
use crate::{
    Result,
    number::{Int, Width},
    order::{cutoff::Cutoff, model::space::Space},
};
use num_bigint::BigInt;

/// With leftovers, the suffixes grow only while their states times the distinct elements are at most this.
const MOST_SUFFIX_CELLS: usize = 256;
/// With leftovers, the suffixes grow only while the states of the prefixes average at least this many gaps.
const LEAST_AVERAGE_GAPS: usize = 4;
/// Counting a pair takes one unit of work for this many bytes of gaps.
const JOIN_BYTES_PER_WORK: usize = 8;

/// The prefixes and the suffixes of all the solutions whose gap is within a budget.
pub(super) struct Halves<T> {
    prefixes: Layer<T>,
    /// A layer of the [`backwards`](Space::backwards) space, in which the elements are numbered from the other end.
    /// Its counts are cumulative: each is the number of the state's suffixes that have at most that gap.
    suffixes: Layer<T>,
    pub pairs: Vec<Pair<T>>,
    /// The largest gap that can be counted.
    budget: T,
    /// Whether the product of a prefix count and a suffix count can overflow `T`.
    has_big_products: bool,
}

/// The distances from a gap to the nearest solutions that have been seen on either side of it.
#[derive(Default)]
pub(super) struct Nearest<T> {
    /// The distance down, which is 0 if a solution has that very gap.
    down: T,
    /// The distance up to a strictly larger gap.
    up: T,
}

impl<T: Int> Halves<T> {
    /// Builds the tables for all gaps up to `budget`. Returns `None` if the counts need a wider type than `T`.
    pub fn new(space: &Space<T>, budget: T, copies: Copies, cutoff: &mut Cutoff) -> Result<Option<Self>> {
        let backwards = space.backwards();
        let has_leftovers = !space.leftovers.is_empty();
        // Without leftovers, the layers stop one slot short of each other, and pairing them fills that slot.
        let unfilled = if has_leftovers { 0 } else { 1 };

        let mut prefixes = Layer::empty_prefix(space, copies);
        let mut suffixes = Layer::empty_prefix(&backwards, copies);
        while prefixes.depth + suffixes.depth + unfilled < space.positions() {
            let can_grow_suffixes =
                suffixes.can_deepen() && (!has_leftovers || do_longer_suffixes_pay(space, &prefixes, &suffixes));
            // If both layers can grow, the smaller one does.
            if prefixes.can_deepen() && (!can_grow_suffixes || prefixes.bytes <= suffixes.bytes) {
                prefixes = prefixes.deeper(space, &budget, suffixes.bytes, cutoff)?;
            } else if can_grow_suffixes {
                suffixes = suffixes.deeper(&backwards, &budget, prefixes.bytes, cutoff)?;
            } else {
                return Ok(None);
            }
            // Starting again with the wider machine integer is quicker than multiplying big integers in every probe.
            if T::WIDTH == Width::Word && can_products_overflow(&prefixes, &suffixes) {
                return Ok(None);
            }
        }

        let pairs = if has_leftovers {
            pairs_across_leftovers(space, &prefixes, &suffixes, &budget, cutoff)?
        } else {
            pairs_across_one_slot(space, &prefixes, &suffixes, &budget, cutoff)?
        };
        let has_big_products = can_products_overflow(&prefixes, &suffixes);
        accumulate_counts(&mut suffixes);
        Ok(Some(Self { prefixes, suffixes, pairs, budget, has_big_products }))
    }

    /// The state that holds the prefixes of a pair.
    #[inline(always)]
    pub fn prefix_state(&self, pair: &Pair<T>) -> &State<T> {
        &self.prefixes.states[pair.prefix]
    }

    /// The state that holds the suffixes of a pair.
    #[inline(always)]
    pub fn suffix_state(&self, pair: &Pair<T>) -> &State<T> {
        &self.suffixes.states[pair.suffix]
    }

    /// The number of gaps in both states of a pair, which is the most steps that counting it takes.
    #[inline(always)]
    pub fn entries(&self, pair: &Pair<T>) -> usize {
        self.prefix_state(pair).gaps.len() + self.suffix_state(pair).gaps.len()
    }

    /// Counts the solutions below and at `gap`, which must lie from 0 to the budget.
    pub fn probe(&self, gap: &T, cutoff: &mut Cutoff) -> Result<Probe> {
        let mut census = Census::default();
        // The best solution has the gap 0, and nothing is known past the budget.
        let mut nearest = Nearest { down: gap.clone(), up: self.budget.minus(gap) + T::one() };
        for pair in &self.pairs {
            let Census { below, equal } = self.count_pair(pair, gap, &mut nearest);
            census.below += below;
            census.equal += equal;
            cutoff.spend(self.entries(pair) * gap.footprint() / JOIN_BYTES_PER_WORK)?;
        }
        Ok(Probe { census, floor: gap.minus(&nearest.down).to_big(), ceiling: gap.plus(&nearest.up).to_big() })
    }

    /// Counts one pair's solutions below and at `gap`, and updates `nearest` with the solutions that it sees.
    #[inline(always)]
    pub fn count_pair(&self, pair: &Pair<T>, gap: &T, nearest: &mut Nearest<T>) -> Census {
        let prefixes = &self.prefix_state(pair).gaps;
        let suffixes = &self.suffix_state(pair).gaps;
        let room = gap.minus(&pair.offset);
        let mut through = SumOfProducts::new(self.has_big_products);
        let mut equal = SumOfProducts::new(self.has_big_products);

        // The suffixes from `suffix_end` on are too large for the current prefix, and so for every later one.
        let mut prefix_index = 0;
        let mut suffix_end = suffixes.len();
        while prefix_index < prefixes.len() && suffix_end > 0 {
            let prefix = &prefixes[prefix_index];
            let suffix = &suffixes[suffix_end - 1];
            let slack = room.minus(&prefix.gap) - &suffix.gap;
            if slack.is_negative() {
                lower_to(&mut nearest.up, -slack);
                suffix_end -= 1;
                continue;
            }
            // The count of a suffix is cumulative, so this adds all the suffixes that fit.
            through.add(&prefix.count, &suffix.count);
            if slack.is_zero() {
                let mut tied_suffixes = suffix.count.clone();
                if suffix_end > 1 {
                    tied_suffixes -= &suffixes[suffix_end - 2].count;
                }
                equal.add(&prefix.count, &tied_suffixes);
            }
            lower_to(&mut nearest.down, slack);
            prefix_index += 1;
        }

        let equal = equal.total();
        Census { below: through.total() - &equal, equal }
    }
}

/// Whether it pays to make the suffixes longer, in a problem with more elements than positions.
///
/// In such a problem every prefix state is tested against every suffix state. That is affordable only while the suffix
/// states are few, and it saves time only if the prefixes have long lists of gaps, which splitting would shorten.
fn do_longer_suffixes_pay<T>(space: &Space<T>, prefixes: &Layer<T>, suffixes: &Layer<T>) -> bool {
    if suffixes.states.len() * space.heights.len() > MOST_SUFFIX_CELLS {
        return false;
    }
    let prefix_gaps: usize = prefixes.states.iter().map(|state| state.gaps.len()).sum();
    prefix_gaps >= LEAST_AVERAGE_GAPS * prefixes.states.len()
}

/// Whether the number of solutions in one pair can be too large for `T`.
fn can_products_overflow<T: Int>(prefixes: &Layer<T>, suffixes: &Layer<T>) -> bool {
    Width::holding(prefixes.count_bits + suffixes.count_bits) > T::WIDTH
}

/// Replaces the counts of each state with their running totals.
fn accumulate_counts<T: Int>(layer: &mut Layer<T>) {
    for State { gaps, .. } in &mut layer.states {
        for index in 1..gaps.len() {
            gaps[index].count = gaps[index].count.plus(&gaps[index - 1].count);
        }
    }
}

/// Sets `least` to the smaller of itself and `candidate`.
#[inline(always)]
fn lower_to<T: Int>(least: &mut T, candidate: T) {
    *least = std::mem::take(least).min(candidate);
}

/// A sum of products, which uses big integers only if it has to.
struct SumOfProducts<T> {
    /// Whether the sum can overflow `T`.
    is_big: bool,
    /// The sum if it cannot overflow, and otherwise 0.
    small: T,
    /// The sum if it can overflow, and otherwise 0.
    big: BigInt,
}

impl<T: Int> SumOfProducts<T> {
    #[inline(always)]
    fn new(is_big: bool) -> Self {
        Self { is_big, small: T::zero(), big: BigInt::ZERO }
    }

    /// Adds the product of two numbers.
    #[inline(always)]
    fn add(&mut self, one: &T, other: &T) {
        if self.is_big {
            self.big += one.to_big() * other.to_big();
        } else {
            self.small += one.times(other);
        }
    }

    #[inline(always)]
    fn total(self) -> BigInt {
        self.small.to_big() + self.big
    }
}
