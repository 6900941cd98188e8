//! Counting rows by meeting in the middle: a [`Layer`] grown from each end, joined across the one slot between them.
//!
//! Short coefficients make the lists short, since gaps coincide. Long ones leave about the square root of n! entries.
//!
//! With leftovers the halves share out all positions, and every two states that fit into the elements together are joined.

use super::{
    dynamic_programme::{Layer, Multiset, choices},
    gaussian_binomial::GaussianBinomial,
    total::{copies, factorials},
};
use crate::{
    Result, limits,
    number::{Int, Width, with_int},
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::Leftovers,
            space::{Level, Space},
        },
    },
};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The numbers of rows below and at one gap.
#[derive(Default)]
pub(crate) struct Census {
    /// The rows with a smaller gap.
    pub below: BigInt,
    /// The rows with this gap.
    pub equal: BigInt,
}

impl Census {
    pub fn through(&self) -> BigInt {
        &self.below + &self.equal
    }
}

/// A [`Census`], and the gaps on either side of it within the counter's budget.
pub(crate) struct Probe {
    pub census: Census,
    /// The largest gap of a row that is no larger than the one asked about.
    pub floor: BigInt,
    /// A larger gap than the one asked about, with no row in between.
    pub ceiling: BigInt,
}

type Join = dyn Fn(&BigInt, &mut Cutoff) -> Result<Probe>;

/// Counts rows at any gap from 0 to its budget.
pub(crate) struct Counter {
    join: Box<Join>,
    /// The fraction that turns a count of the counted space into one of the space asked about.
    ratio: (BigInt, BigInt),
}

impl Counter {
    pub fn new(space: &Space<BigInt>, budget: &BigInt, cutoff: &mut Cutoff) -> Result<Self> {
        // Repeats shrink the states, and for counting it does not matter which side has them.
        let states = |space: &Space<BigInt>| -> f64 {
            space.multiplicities().iter().map(|&count| f64::from(count).ln_1p()).sum()
        };
        let transposed = space.transposed();
        // The leftovers have the same number of orders in every row only if no element repeats.
        let (counted, ratio) =
            match (space.leftovers.is_empty() || !space.has_repeats()) && states(&transposed) < states(space) {
                true => (
                    &transposed,
                    (factorials(copies(&transposed)), factorials(copies(space).chain([space.leftovers.len()]))),
                ),
                false => (space, (BigInt::one(), BigInt::one())),
            };
        if let Some(closed) = GaussianBinomial::new(counted, budget, cutoff)? {
            return Ok(Self { join: Box::new(move |gap, _| Ok(closed_probe(&closed, gap))), ratio });
        }
        let mut width = counted.width();
        loop {
            with_int!(width, T => if let Some(halves) = Halves::<T>::new(&counted.narrowed(), T::from_big(budget), true, cutoff)? {
                return Ok(Self { join: Box::new(move |gap, cutoff| halves.join(&T::from_big(gap), cutoff)), ratio });
            });
            width = if width == Width::Word { Width::Double } else { Width::Big };
        }
    }

    pub fn probe(&self, gap: &BigInt, cutoff: &mut Cutoff) -> Result<Probe> {
        let mut probe = (self.join)(gap, cutoff)?;
        for count in [&mut probe.census.below, &mut probe.census.equal] {
            *count = &*count * &self.ratio.0 / &self.ratio.1;
        }
        Ok(probe)
    }
}

fn closed_probe(GaussianBinomial { step, through }: &GaussianBinomial, gap: &BigInt) -> Probe {
    let index = (gap / step).to_usize().unwrap_or(usize::MAX).min(through.len() - 1);
    let (floor, rows) = (step * index, BigInt::from(through[index].clone()));
    let below = match index.checked_sub(1) {
        _ if floor < *gap => rows.clone(),
        before => before.map(|index| through[index].clone().into()).unwrap_or_default(),
    };
    Probe { census: Census { equal: rows - &below, below }, ceiling: (&floor + step).max(gap + 1), floor }
}

/// For a space with no front: each selection that has rows at `gap`, ascending, with their number.
pub(crate) fn selections(
    space: &Space<BigInt>,
    gap: &BigInt,
    cutoff: &mut Cutoff,
) -> Result<FxHashMap<Vec<Level>, BigInt>> {
    let (all, mut found) = (space.multiplicities(), FxHashMap::<_, BigInt>::default());
    let Some(halves) = Halves::new(space, gap.clone(), false, cutoff)? else { return Ok(found) };
    for pair in &halves.pairs {
        let rows = halves.join_pair(pair, gap, &mut Default::default()).equal;
        let (front, back) = (&halves.front.states[pair.0], &halves.back.states[pair.1]);
        cutoff.spend(8 * (front.1.len() + back.1.len()) + all.len())?;
        if rows.is_positive() {
            let used = all
                .iter()
                .zip(&front.0)
                .zip(back.0.iter().rev())
                .map(|((all, front), back)| all - front + (all - back));
            *found
                .entry(used.zip(0..).flat_map(|(copies, level)| std::iter::repeat_n(level, copies.into())).collect())
                .or_default() += rows;
            limits::check_memory(found.len().saturating_mul(2 * space.positions() + 100))?;
        }
    }
    Ok(found)
}

/// With leftovers, the pairs of states are many. So the back half grows only while it has so few states, counted once
/// for each level, and the front has lists of this length on average, which halving would shorten.
const BACK_STATES: usize = 256;
const LONG_LISTS: usize = 4;

/// A state of each half, and what to add to a gap from each to get the gap of the whole row.
type Pair<T> = (usize, usize, T);

struct Halves<T> {
    front: Layer<T>,
    /// Its counts are cumulative.
    back: Layer<T>,
    pairs: Vec<Pair<T>>,
    budget: T,
    /// Whether the product of two counts is past `T`.
    wide: bool,
}

impl<T: Int> Halves<T> {
    /// Gives `None` if the counts outgrow `T`.
    fn new(space: &Space<T>, budget: T, merging: bool, cutoff: &mut Cutoff) -> Result<Option<Self>> {
        let (backwards, partial) = (space.backwards(), !space.leftovers.is_empty());
        let (mut front, mut back) = (Layer::empty_prefix(space, merging), Layer::empty_prefix(&backwards, merging));
        while front.depth + back.depth + usize::from(!partial) < space.positions() {
            let entries = || front.states.iter().map(|(_, gaps)| gaps.len()).sum::<usize>();
            let joinable = !partial
                || (back.states.len() * space.heights.len() <= BACK_STATES
                    && entries() >= LONG_LISTS * front.states.len());
            match (front.can_deepen(), back.can_deepen() && joinable) {
                (true, back_can) if !back_can || front.bytes <= back.bytes => {
                    front = front.deeper(space, &budget, back.bytes, cutoff)?
                }
                (_, true) => back = back.deeper(&backwards, &budget, front.bytes, cutoff)?,
                _ => return Ok(None),
            }
            // Starting again with the next machine integer is quicker than a join with big ones.
            if T::WIDTH == Width::Word && Width::holding(front.count_bits + back.count_bits) > T::WIDTH {
                return Ok(None);
            }
        }
        let wide = Width::holding(front.count_bits + back.count_bits) > T::WIDTH;
        let mut halves = Self { front, back, pairs: Vec::new(), budget, wide };
        if partial {
            halves.pair_across_leftovers(space, merging, cutoff)?
        } else {
            halves.pair_across_one_slot(space, cutoff)?
        }
        for (_, gaps) in &mut halves.back.states {
            (1..gaps.len()).for_each(|i| gaps[i].1 = gaps[i].1.plus(&gaps[i - 1].1));
        }
        Ok(Some(halves))
    }

    fn pair_across_one_slot(&mut self, space: &Space<T>, cutoff: &mut Cutoff) -> Result<()> {
        let all = space.multiplicities();
        let used =
            |left: &Multiset| -> Multiset { all.iter().zip(left.iter().rev()).map(|(all, left)| all - left).collect() };
        let index: FxHashMap<Multiset, usize> = self.back.states.iter().map(|(left, _)| used(left)).zip(0..).collect();
        for (source, (multiset, gaps)) in self.front.states.iter().enumerate() {
            let mut rest = multiset.clone();
            for (level, cost) in choices(space, self.front.depth, multiset, self.budget.minus(&gaps[0].0)) {
                rest[level] -= 1;
                self.pairs
                    .extend(index.get(&rest).map(|&target| (source, target, cost - &self.back.states[target].1[0].0)));
                rest[level] += 1;
                cutoff.spend(rest.len())?;
            }
        }
        Ok(())
    }

    /// A half's gap counts the best way to fill the other half's positions, so a pair's offset takes both of those off.
    fn pair_across_leftovers(&mut self, space: &Space<T>, merging: bool, cutoff: &mut Cutoff) -> Result<()> {
        let (all, split, count) = (space.multiplicities(), self.front.depth, space.positions());
        let least = least_value(space, 0..count, &all);
        let unmirrored = |(left, _): &(Multiset, _)| -> (Vec<u16>, T) {
            let left: Vec<_> = left.iter().rev().copied().collect();
            let offset = least.minus(&least_value(space, 0..split, &left));
            (left, offset)
        };
        let backs: Vec<_> = self.back.states.iter().map(unmirrored).collect();
        // A multiset that was cut down has enough of that level for the whole of the other half.
        let enough = |copies: u16, positions: usize| merging && usize::from(copies) == positions;
        for (source, (left, gaps)) in self.front.states.iter().enumerate() {
            let own = least_value(space, split..count, left);
            for (target, (other, offset)) in backs.iter().enumerate() {
                let fits = |level: usize| {
                    left[level] + other[level] >= all[level]
                        || enough(left[level], count - split)
                        || enough(other[level], split)
                };
                let offset = offset.minus(&own);
                if offset.plus(&gaps[0].0) + &self.back.states[target].1[0].0 <= self.budget && (0..all.len()).all(fits)
                {
                    self.pairs.push((source, target, offset));
                }
            }
            cutoff.spend(count + backs.len() * all.len())?;
            limits::check_memory(self.front.bytes + self.back.bytes + 2 * self.pairs.len() * size_of::<Pair<T>>())?;
        }
        Ok(())
    }

    fn join(&self, gap: &T, cutoff: &mut Cutoff) -> Result<Probe> {
        let (mut census, mut nearest) = (Census::default(), (gap.clone(), self.budget.minus(gap) + T::one()));
        for pair in &self.pairs {
            let Census { below, equal } = self.join_pair(pair, gap, &mut nearest);
            (census.below, census.equal) = (census.below + below, census.equal + equal);
            cutoff
                .spend((self.front.states[pair.0].1.len() + self.back.states[pair.1].1.len()) * gap.footprint() / 8)?;
        }
        Ok(Probe { census, floor: gap.minus(&nearest.0).to_big(), ceiling: gap.plus(&nearest.1).to_big() })
    }

    /// The census of one pair. It lowers the distances from `gap` to the nearest rows `under` and `over` it.
    #[inline(always)]
    fn join_pair(&self, (source, target, offset): &Pair<T>, gap: &T, (under, over): &mut (T, T)) -> Census {
        let (front, back, room) = (&self.front.states[*source].1, &self.back.states[*target].1, gap.minus(offset));
        let (mut through, mut equal) = (Sum::default(), Sum::default());
        let (mut i, mut j) = (0, back.len());
        while i < front.len() && j > 0 {
            let ((early, count), (late, cumulative)) = (&front[i], &back[j - 1]);
            let spare = room.minus(early) - late;
            if spare.is_negative() {
                *over = std::mem::take(over).min(-spare);
                j -= 1;
                continue;
            }
            through.add(count, cumulative, self.wide);
            if spare.is_zero() {
                equal.add(count, &if j > 1 { cumulative.minus(&back[j - 2].1) } else { cumulative.clone() }, self.wide);
            }
            *under = std::mem::take(under).min(spare);
            i += 1;
        }
        let equal = equal.total();
        Census { below: through.total() - &equal, equal }
    }
}

/// The least that these `positions`, numbered as slots without the block, add to the value if the block added nothing.
fn least_value<T: Int>(space: &Space<T>, positions: Range<usize>, multiset: &[u16]) -> T {
    let Leftovers { start, end, .. } = space.leftovers;
    let levels =
        || multiset.iter().enumerate().flat_map(|(level, &copies)| std::iter::repeat_n(level as Level, copies.into()));
    let front = (positions.start..positions.end.min(start)).zip(levels());
    let back =
        (positions.start.max(start)..positions.end).rev().map(|position| position + end - start).zip(levels().rev());
    front.chain(back).fold(T::zero(), |sum, (slot, level)| {
        sum + space.weights[slot].minus(&space.weights[start]) * space.height(level)
    })
}

/// A sum of products, in `T` unless they are `wide`.
#[derive(Default)]
struct Sum<T>(T, BigInt);

impl<T: Int> Sum<T> {
    #[inline(always)]
    fn add(&mut self, one: &T, other: &T, wide: bool) {
        if wide { self.1 += one.to_big() * other.to_big() } else { self.0 += one.times(other) }
    }

    fn total(self) -> BigInt {
        self.0.to_big() + self.1
    }
}
