//! Counting the feasible rows without listing them, and from that ranking and unranking them.
//!
//! A range of gaps is one more sum, and a prefix is some narrow domains. Two counts then take turns, one filling the
//! slots and one placing the elements, as each merges states that the other cannot.

mod by_levels;
mod by_slots;
mod memo;
mod sums;

use super::{domains::propagation::Propagator, implied::closing_order, system::System};
use crate::{
    Result,
    number::{Int, with_int},
    order::{
        count::total::{copies, factorials},
        cutoff::Cutoff,
        model::{
            leftovers::without,
            space::{Arrangement, Level},
        },
        scheduler::{Method, race},
    },
};
use by_levels::ByLevels;
use by_slots::BySlots;
use memo::Memo;
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::{ops::RangeInclusive, rc::Rc};
use sums::{Question, Sum};

/// The rows within a range of gaps whose first slots have levels in these ranges.
type Subset = (RangeInclusive<BigInt>, Vec<(Level, Level)>);
/// A count that goes on from where it was after an error.
type Resumable = Box<dyn FnMut(&mut Cutoff) -> Result<BigInt>>;

/// It keeps what it has counted, so a call that was stopped goes on from about where it was.
pub(crate) struct Counting<'a> {
    system: &'a System<BigInt>,
    known: FxHashMap<Subset, BigInt>,
    under_way: Option<(Subset, Vec<Resumable>)>,
}

impl<'a> Counting<'a> {
    pub fn new(system: &'a System<BigInt>) -> Self {
        Self { system, known: FxHashMap::default(), under_way: None }
    }

    /// The feasible rows with a gap in this range.
    pub fn count(&mut self, gaps: RangeInclusive<BigInt>, cutoff: &mut Cutoff) -> Result<BigInt> {
        self.subset((gaps, Vec::new()), cutoff)
    }

    fn subset(&mut self, subset: Subset, cutoff: &mut Cutoff) -> Result<BigInt> {
        if let Some(count) = self.known.get(&subset) {
            return Ok(count.clone());
        }
        let (_, methods) = match self.under_way.take().filter(|(own, _)| *own == subset) {
            Some(same) => self.under_way.insert(same),
            None => self.under_way.insert((
                subset.clone(),
                with_int!(self.system.width(), T => methods::<T>(self.system, &subset, cutoff)?),
            )),
        };
        let count = race(cutoff, &mut methods.iter_mut().map(|method| method as Method<_>).collect::<Vec<_>>())?;
        Ok(self.known.entry(subset).or_insert(count).clone())
    }

    /// The rows of a tie that start with `prefix`, and then a level below `level`.
    fn before(&mut self, gap: &BigInt, prefix: &[Level], level: Level, cutoff: &mut Cutoff) -> Result<BigInt> {
        let Some(high) = level.checked_sub(1) else { return Ok(BigInt::ZERO) };
        self.subset(
            (gap.clone()..=gap.clone(), prefix.iter().map(|&level| (level, level)).chain([(0, high)]).collect()),
            cutoff,
        )
    }

    /// Whether a tie's order follows from its positions one by one. With a back, the leftovers come between them.
    pub fn can_rank(&self) -> bool {
        self.system.space.leftovers.is_empty() || self.system.space.leftovers.end == self.system.space.len()
    }

    /// The number of feasible rows before `row`.
    pub fn index_of(&mut self, row: &Arrangement, cutoff: &mut Cutoff) -> Result<BigInt> {
        let mut index = self.count(BigInt::ZERO..=&row.gap - 1, cutoff)?;
        for slot in 0..self.system.space.positions() {
            index += self.before(&row.gap, &row.sequence[..slot], row.sequence[slot], cutoff)?;
        }
        Ok(index)
    }

    /// The feasible row with `index` rows before it, if there is one.
    pub fn solution_at(&mut self, index: &BigInt, cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        let space = &self.system.space;
        if self.count(BigInt::ZERO..=space.span.clone(), cutoff)? <= *index {
            return Ok(None);
        }
        let (mut low, mut high) = (BigInt::ZERO, space.span.clone());
        while low < high {
            let middle: BigInt = (&low + &high) / 2;
            if self.count(BigInt::ZERO..=middle.clone(), cutoff)? > *index { high = middle } else { low = middle + 1 }
        }
        let (mut left, mut sequence) = (index - self.count(BigInt::ZERO..=&low - 1, cutoff)?, Vec::new());
        while sequence.len() < space.positions() {
            let (mut level, mut above) = (0, space.heights.len() as Level);
            while level + 1 < above {
                let middle = level.midpoint(above);
                if self.before(&low, &sequence, middle, cutoff)? <= left { level = middle } else { above = middle }
            }
            left -= self.before(&low, &sequence, level, cutoff)?;
            sequence.push(level);
        }
        let mut used = sequence.clone();
        used.sort_unstable();
        sequence.extend(without(&space.first, &used));
        Ok(Some(space.arrangement(sequence)))
    }
}

/// The ways to count a subset.
fn methods<T: Int>(
    wide: &System<BigInt>,
    (gaps, first_ranges): &Subset,
    cutoff: &mut Cutoff,
) -> Result<Vec<Resumable>> {
    cutoff.spend(wide.space.table().map_or(0, |table| 4 * table.cells.len()))?;
    let Some(question) = question(&wide.narrowed::<T>(), gaps, first_ranges, cutoff)? else {
        return Ok(vec![Box::new(|_| Ok(BigInt::ZERO))]);
    };
    let (space, question) = (&wide.space, Rc::new(question));
    let mut by_slots = Memo::new(Box::new(BySlots::new(question.clone())));
    let mut methods: Vec<Resumable> = vec![Box::new(move |cutoff| by_slots.count(cutoff))];
    // Telling copies apart counts every row equally often, unless some of them are left over.
    if question.costs.is_none() && (space.leftovers.is_empty() || !space.has_repeats()) {
        let others = space.len() - question.order.len();
        let orders: Vec<_> = copies(space).chain([space.leftovers.len()]).collect();
        let mut by_levels = Memo::new(Box::new(ByLevels::new(question)));
        methods.push(Box::new(move |cutoff| {
            Ok(by_levels.count(cutoff)? * factorials([others]) / factorials(orders.iter().copied()))
        }));
    }
    Ok(methods)
}

/// The question for a subset, unless it plainly has no rows.
fn question<T: Int>(
    system: &System<T>,
    gaps: &RangeInclusive<BigInt>,
    first_ranges: &[(Level, Level)],
    cutoff: &mut Cutoff,
) -> Result<Option<Question<T>>> {
    let (space, leftovers, top) = (&system.space, system.space.leftovers, system.space.heights.len() as Level - 1);
    let mut propagator = Propagator::new(space, system.constraints.clone()).with_holes(&system.holes);
    let Some(mut domains) = propagator.root(space, cutoff)?.filter(|_| !gaps.is_empty()) else { return Ok(None) };
    let narrows = |(slot, &(low, high)): (usize, &(Level, Level))| propagator.narrow(&mut domains, slot, low, high);
    if !first_ranges.iter().enumerate().all(narrows) || !propagator.propagate(&mut domains, cutoff)? {
        return Ok(None);
    }

    // The slots that no constraint names are counted in closed form, so nothing that is implied of them is of use.
    let mut order = closing_order(space.len(), &system.constraints);
    let implied = system
        .implied
        .iter()
        .filter(|implied| implied.terms.iter().all(|(slot, _)| order.contains(&usize::from(*slot))));
    let several = system.constraints.iter().chain(implied).filter(|constraint| constraint.terms.len() > 1);
    let lowest = |terms: &[(u16, T)]| {
        terms.iter().fold(T::zero(), |sum, (_, term)| sum + term.times(space.height(top)).min(T::zero()))
    };
    let mut sums: Vec<_> = several
        .map(|constraint| Sum {
            terms: constraint.terms.clone(),
            least: if constraint.equality { constraint.rhs.clone() } else { lowest(&constraint.terms) },
            most: constraint.rhs.clone(),
        })
        .collect();
    order.extend(&system.holes.slots);
    let gaps_matter = *gaps != (BigInt::ZERO..=space.span.to_big()) && !space.span.is_zero();
    let mut costs = None;
    if gaps_matter && space.matrix.is_some() {
        order.extend(0..space.positions());
        costs = Some(Sum { terms: Vec::new(), least: T::from_big(gaps.start()), most: T::from_big(gaps.end()) });
    } else if gaps_matter {
        // The gap is a sum over the positions once the weight of the leftovers is taken from every weight.
        let shift = space.weights.get(leftovers.start).filter(|_| !leftovers.is_empty()).cloned().unwrap_or_default();
        let terms: Vec<_> = (0..)
            .zip(&space.weights)
            .map(|(slot, weight)| (slot, weight.minus(&shift)))
            .filter(|(_, term)| !term.is_zero())
            .collect();
        let base = terms
            .iter()
            .fold(T::zero(), |sum, (slot, term)| sum + term.times(space.height(space.first[usize::from(*slot)])));
        order.extend(terms.iter().map(|(slot, _)| usize::from(*slot)));
        let least = if gaps.start().is_positive() { T::from_big(gaps.start()) + &base } else { lowest(&terms) };
        sums.push(Sum { terms, least, most: T::from_big(gaps.end()) + &base });
    }
    // A slot that only a prefix has narrowed goes first. Any other has lost only levels that those have taken.
    let mut listed = vec![false; space.len()];
    order = (0..first_ranges.len()).chain(order).filter(|&slot| !std::mem::replace(&mut listed[slot], true)).collect();
    let ranges =
        domains.ranges.iter().zip(listed).map(|(&range, listed)| if listed { range } else { (0, top) }).collect();
    Ok(Some(Question { space: space.clone(), sums, costs, holes: system.holes.clone(), ranges, order }))
}

#[cfg(test)]
mod tests {
    use super::{super::tests::on_systems, *};

    #[test]
    fn each_way_to_count_agrees_with_brute_force() {
        on_systems(|system, rows, rng, cutoff| {
            let mut gap = || rng.choice(rows).map_or(BigInt::ZERO, |row| row.gap.clone());
            for gaps in [BigInt::ZERO..=system.space.span.clone(), BigInt::ZERO..=gap(), gap()..=gap()] {
                let expected = rows.iter().filter(|row| gaps.contains(&row.gap)).count();
                for mut method in methods::<BigInt>(system, &(gaps, Vec::new()), cutoff).unwrap() {
                    assert_eq!(method(cutoff), Ok(expected.into()));
                }
            }
        });
    }
}
