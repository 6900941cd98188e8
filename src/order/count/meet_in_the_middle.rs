//! Counting rows by meeting in the middle: a [`Layer`] grown from each end, joined across the one slot between them.
//!
//! Short coefficients make the lists short, since gaps coincide. Long ones leave about the square root of n! entries.

use super::dynamic_programme::{Layer, Multiset, choices};
use crate::{
    Result,
    number::{Int, Width, with_int},
    order::{cutoff::Cutoff, model::space::Space},
};
use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;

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
        let (counted, ratio) = match states(&transposed) < states(space) {
            true => (&transposed, (transposed.repeats(), space.repeats())),
            false => (space, (BigInt::one(), BigInt::one())),
        };
        let mut width = counted.width();
        loop {
            with_int!(width, T => if let Some(halves) = Halves::<T>::new(&counted.narrowed(), T::from_big(budget), cutoff)? {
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

struct Halves<T> {
    front: Layer<T>,
    /// Its counts are cumulative.
    back: Layer<T>,
    /// A state of each half, and what to add to a gap from each to get the gap of the whole row.
    pairs: Vec<(usize, usize, T)>,
    budget: T,
}

impl<T: Int> Halves<T> {
    /// Gives `None` if the counts outgrow `T`.
    fn new(space: &Space<T>, budget: T, cutoff: &mut Cutoff) -> Result<Option<Self>> {
        let backwards = space.backwards();
        let (mut front, mut back) = (Layer::empty_prefix(space), Layer::empty_prefix(&backwards));
        while front.depth + back.depth + 1 < space.len() {
            if front.bytes <= back.bytes {
                front = front.deeper(space, &budget, back.bytes, cutoff)?;
            } else {
                back = back.deeper(&backwards, &budget, front.bytes, cutoff)?;
            }
            // The join multiplies a count from each half.
            if !front.can_deepen()
                || !back.can_deepen()
                || Width::holding(front.count_bits + back.count_bits) > T::WIDTH
            {
                return Ok(None);
            }
        }

        let all = space.multiplicities();
        let used =
            |left: &Multiset| -> Multiset { all.iter().zip(left.iter().rev()).map(|(all, left)| all - left).collect() };
        let index: FxHashMap<Multiset, usize> = back.states.iter().map(|(left, _)| used(left)).zip(0..).collect();
        let mut pairs = Vec::new();
        for (source, (multiset, gaps)) in front.states.iter().enumerate() {
            let mut rest = multiset.clone();
            for (level, cost) in choices(space, front.depth, multiset, budget.minus(&gaps[0].0)) {
                rest[level] -= 1;
                pairs.extend(index.get(&rest).map(|&target| (source, target, cost - &back.states[target].1[0].0)));
                rest[level] += 1;
                cutoff.spend(rest.len())?;
            }
        }
        for (_, gaps) in &mut back.states {
            (1..gaps.len()).for_each(|i| gaps[i].1 = gaps[i].1.plus(&gaps[i - 1].1));
        }
        Ok(Some(Self { front, back, pairs, budget }))
    }

    fn join(&self, gap: &T, cutoff: &mut Cutoff) -> Result<Probe> {
        let mut census = Census::default();
        let (mut under, mut over) = (gap.clone(), self.budget.minus(gap) + T::one());
        for (source, target, offset) in &self.pairs {
            let (front, back) = (&self.front.states[*source].1, &self.back.states[*target].1);
            let room = gap.minus(offset);
            let (mut through, mut equal) = (T::zero(), T::zero());
            let (mut i, mut j) = (0, back.len());
            while i < front.len() && j > 0 {
                let ((early, count), (late, cumulative)) = (&front[i], &back[j - 1]);
                let spare = room.minus(early) - late;
                if spare.is_negative() {
                    over = over.min(-spare);
                    j -= 1;
                    continue;
                }
                through += count.times(cumulative);
                if spare.is_zero() {
                    equal += count.times(&if j > 1 { cumulative.minus(&back[j - 2].1) } else { cumulative.clone() });
                }
                under = under.min(spare);
                i += 1;
            }
            census.below += through.minus(&equal).to_big();
            census.equal += equal.to_big();
            cutoff.spend((front.len() + back.len()) * gap.footprint() / 8)?;
        }
        Ok(Probe { census, floor: gap.minus(&under).to_big(), ceiling: gap.plus(&over).to_big() })
    }
}
