//! The number of distinct arrangements.

use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
        sorting::{sorted_by, sorted_by_key},
    },
};
use num_bigint::BigInt;
use num_traits::One;
use std::time::Duration;

pub(crate) fn factorials(counts: impl IntoIterator<Item = usize>) -> BigInt {
    counts.into_iter().flat_map(|count| 2..=count as u32).fold(BigInt::one(), |product, factor| product * factor)
}

/// The copies of each level.
pub(crate) fn copies(space: &Space<BigInt>) -> impl Iterator<Item = usize> {
    space.first.chunk_by(Level::eq).map(<[_]>::len)
}

pub(crate) fn total(space: &Space<BigInt>, cutoff: &mut Cutoff) -> Result<BigInt> {
    sequences(&copies(space).collect::<Vec<_>>(), space.positions(), cutoff)
}

/// The sequences of r = `length` levels, with at most c of one that has c copies: r! [xʳ] Π (1 + x + … + xᶜ/c!).
pub(crate) fn sequences(stock: &[usize], length: usize, cutoff: &mut Cutoff) -> Result<BigInt> {
    let copies = || stock.iter().copied();
    if copies().sum::<usize>() == length {
        return Ok(factorials([length]) / factorials(copies()));
    }
    let mut factors: Vec<_> = copies().filter(|&copies| 1 < copies && copies < length).map(Factor::Copies).collect();
    let unlimited = copies().filter(|&copies| copies >= length).count();
    let single = stock.len() - unlimited - factors.len();
    factors.extend(
        [(single > 0).then_some(Factor::Singles(single)), (unlimited > 0).then_some(Factor::Unlimited(unlimited))]
            .into_iter()
            .flatten(),
    );
    // The first and the last factor take time linear in r, so they are the two longest.
    let mut factors = sorted_by_key(factors, |factor| factor.most(length));
    factors.rotate_right(1);

    // The sequences of each length that the factors so far can make, from the shortest that can still be completed.
    let (mut ways, mut shortest) = (vec![BigInt::one()], 0);
    let mut later: usize = factors.iter().map(|factor| factor.most(length)).sum();
    for factor in factors {
        later -= factor.most(length);
        let (least, most) = (length.saturating_sub(later), length.min(shortest + ways.len() - 1 + factor.most(length)));
        let mut next = vec![BigInt::ZERO; most + 1 - least];
        let mut interleavings = Binomial::default();
        for (index, before) in ways.iter().enumerate() {
            // Adding t elements to a sequence of s gives C(s + t, t) interleavings.
            let had = shortest + index;
            let first = least.saturating_sub(had);
            if first > factor.most(length) {
                continue;
            }
            let mut term = before * interleavings.of(had + first, had) * factor.sequences(first);
            for added in first..=factor.most(length).min(most - had) {
                cutoff.spend(term.footprint())?;
                next[had + added - least] += &term;
                term = term * ((had + added + 1) as u64 * factor.choices(added) as u64) / (added as u32 + 1);
            }
        }
        (ways, shortest) = (next, least);
    }
    Ok(ways.swap_remove(0))
}

/// The same, however long it takes. That is long only with thousands of positions and several levels of many copies.
pub(crate) fn patient_total(space: &Space<BigInt>) -> BigInt {
    total(space, &mut Cutoff::new(Duration::MAX)).unwrap_or_default()
}

/// The copies of each level in the most even way to fill the positions, which has the most arrangements.
pub(crate) fn evenest(space: &Space<BigInt>) -> Vec<usize> {
    let mut taken = sorted_by(copies(space).collect(), Ord::cmp);
    let (mut left, levels) = (space.positions(), taken.len());
    for (copies, done) in taken.iter_mut().zip(0..) {
        *copies = (*copies).min(left / (levels - done));
        left -= *copies;
    }
    taken
}

/// The total if it fits. Where it does not, that shows without long arithmetic.
pub(crate) fn short_total(space: &Space<BigInt>) -> Option<usize> {
    let copies = evenest(space).into_iter().flat_map(|copies| 1..=copies as u128);
    let least = copies
        .zip(1..)
        .try_fold(1, |total: usize, (copy, slots)| usize::try_from(total as u128 * slots / copy).ok())?;
    if space.leftovers.is_empty() { Some(least) } else { patient_total(space).try_into().ok() }
}

/// Some levels, taken together.
#[derive(Clone, Copy)]
enum Factor {
    /// One level with so many copies.
    Copies(usize),
    /// So many levels with one copy each.
    Singles(usize),
    /// So many levels that cannot run out.
    Unlimited(usize),
}

impl Factor {
    /// The most elements that it gives to a sequence of `length`.
    fn most(self, length: usize) -> usize {
        match self {
            Self::Copies(most) | Self::Singles(most) => most.min(length),
            Self::Unlimited(_) => length,
        }
    }

    /// The choices for one more element, after it has given so many.
    fn choices(self, given: usize) -> usize {
        match self {
            Self::Copies(_) => 1,
            Self::Singles(levels) => levels - given,
            Self::Unlimited(levels) => levels,
        }
    }

    fn sequences(self, length: usize) -> BigInt {
        match self {
            Self::Copies(_) => BigInt::one(),
            Self::Singles(levels) => (0..length).fold(BigInt::one(), |product, given| product * (levels - given)),
            Self::Unlimited(levels) => BigInt::from(levels).pow(length as u32),
        }
    }
}

/// A binomial coefficient, which is quick to move along one row of Pascal's triangle.
#[derive(Default)]
struct Binomial(Option<(usize, usize, BigInt)>);

impl Binomial {
    fn of(&mut self, all: usize, some: usize) -> &BigInt {
        let start = self.0.take().filter(|(row, at, _)| *row == all && *at <= some);
        let (_, from, value) = start.unwrap_or((all, if some == all { all } else { 0 }, BigInt::one()));
        &self.0.insert((all, some, (from..some).fold(value, |value, at| value * (all - at) / (at + 1)))).2
    }
}
