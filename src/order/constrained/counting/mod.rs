//! Counts the feasible solutions without listing them, and ranks and unranks them by counting.
//!
//! A solution is a sequence with a *level* (the number of an element) in each *slot* (a position). Solutions are
//! ordered by *gap*, the distance from the unconstrained best value, and then by sequence. So the solutions before (2,
//! 1, 0) with the gap 7 are those with a gap up to 6, those with the gap 7 that start with 0 or 1, and those with the
//! gap 7 that start with 2, 0. Unranking finds the gap, and then each level, by bisection on such counts.
//!
//! In each count, the range of gaps is one more linear constraint, and the prefix limits the levels of the first slots.
//! Two dynamic programmes then take turns, since each merges states that the other cannot: [`by_slots`] fills the slots
//! one by one, and [`by_levels`] places the elements one by one. Both take exponential time at worst.

mod by_levels;
mod by_slots;
mod memo;
mod sums;

use super::{closing_order::closing_order, domains::propagation::Propagator, system::System};
use crate::{
    Result,
    number::{Int, with_int},
    order::{
        count::total::{copies, factorials},
        cutoff::Cutoff,
        model::{
            leftovers::without,
            space::{Arrangement, Level, Space},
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

/// The work of copying one cell of a matrix of costs into a question.
const CELL_WORK: usize = 4;

/// Some of the feasible solutions.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    gaps: RangeInclusive<BigInt>,
    /// The least and the largest level of each of the first slots.
    first_ranges: Vec<(Level, Level)>,
}

/// A count that goes on from where it was after an error.
type Resumable = Box<dyn FnMut(&mut Cutoff) -> Result<BigInt>>;

/// Counts the solutions of one system. It keeps its counts, so a call that was stopped goes on from about where it was.
pub(crate) struct Counting<'a> {
    system: &'a System<BigInt>,
    known: FxHashMap<Subset, BigInt>,
    /// The latest subset that had to be counted, and how far each method has got with it.
    under_way: Option<(Subset, Vec<Resumable>)>,
}

impl<'a> Counting<'a> {
    pub fn new(system: &'a System<BigInt>) -> Self {
        Self { system, known: FxHashMap::default(), under_way: None }
    }

    /// The number of feasible solutions with a gap in this range.
    pub fn count(&mut self, gaps: RangeInclusive<BigInt>, cutoff: &mut Cutoff) -> Result<BigInt> {
        self.subset(Subset { gaps, first_ranges: Vec::new() }, cutoff)
    }

    fn subset(&mut self, subset: Subset, cutoff: &mut Cutoff) -> Result<BigInt> {
        if let Some(count) = self.known.get(&subset) {
            return Ok(count.clone());
        }
        let (_, methods) = match self.under_way.take().filter(|(own, _)| *own == subset) {
            Some(same) => self.under_way.insert(same),
            None => {
                let methods = with_int!(self.system.width(), T => methods::<T>(self.system, &subset, cutoff)?);
                self.under_way.insert((subset.clone(), methods))
            }
        };
        let count = race(cutoff, &mut methods.iter_mut().map(|method| method as Method<_>).collect::<Vec<_>>())?;
        Ok(self.known.entry(subset).or_insert(count).clone())
    }

    /// The number of feasible solutions with this gap that start with `prefix`, and then a level below `level`.
    fn before(&mut self, gap: &BigInt, prefix: &[Level], level: Level, cutoff: &mut Cutoff) -> Result<BigInt> {
        let Some(high) = level.checked_sub(1) else { return Ok(BigInt::ZERO) };
        let first_ranges = prefix.iter().map(|&level| (level, level)).chain([(0, high)]).collect();
        self.subset(Subset { gaps: gap.clone()..=gap.clone(), first_ranges }, cutoff)
    }

    /// Whether a tie's order follows from its positions one by one. That fails if some positions come after the slots
    /// of the leftovers.
    pub fn can_rank(&self) -> bool {
        self.system.space.leftovers.is_empty() || self.system.space.leftovers.end == self.system.space.len()
    }

    /// The number of feasible solutions before `solution`.
    pub fn index_of(&mut self, solution: &Arrangement, cutoff: &mut Cutoff) -> Result<BigInt> {
        let mut index = self.count(BigInt::ZERO..=&solution.gap - 1, cutoff)?;
        for slot in 0..self.system.space.positions() {
            index += self.before(&solution.gap, &solution.sequence[..slot], solution.sequence[slot], cutoff)?;
        }
        Ok(index)
    }

    /// The feasible solution with `index` solutions before it, if there is one.
    pub fn solution_at(&mut self, index: &BigInt, cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        let space = &self.system.space;
        if self.count(BigInt::ZERO..=space.span.clone(), cutoff)? <= *index {
            return Ok(None);
        }
        let gap = self.gap_at(index, cutoff)?;
        // How many solutions before the one sought have its gap and start with `sequence`.
        let mut left = index - self.count(BigInt::ZERO..=&gap - 1, cutoff)?;
        let mut sequence = Vec::new();
        while sequence.len() < space.positions() {
            let mut level = 0;
            let mut above = space.heights.len() as Level;
            while level + 1 < above {
                let middle = level.midpoint(above);
                if self.before(&gap, &sequence, middle, cutoff)? <= left {
                    level = middle;
                } else {
                    above = middle;
                }
            }
            left -= self.before(&gap, &sequence, level, cutoff)?;
            sequence.push(level);
        }
        let mut used = sequence.clone();
        used.sort_unstable();
        sequence.extend(without(&space.first, &used));
        Ok(Some(space.arrangement(sequence)))
    }

    /// The gap of the feasible solution with `index` others before it, which must exist.
    fn gap_at(&mut self, index: &BigInt, cutoff: &mut Cutoff) -> Result<BigInt> {
        let mut low = BigInt::ZERO;
        let mut high = self.system.space.span.clone();
        while low < high {
            let middle: BigInt = (&low + &high) / 2;
            if self.count(BigInt::ZERO..=middle.clone(), cutoff)? > *index {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(low)
    }
}

/// The ways to count a subset.
fn methods<T: Int>(wide: &System<BigInt>, subset: &Subset, cutoff: &mut Cutoff) -> Result<Vec<Resumable>> {
    cutoff.spend(wide.space.table().map_or(0, |table| CELL_WORK * table.cells.len()))?;
    let Some(question) = question(&wide.narrowed::<T>(), subset, cutoff)? else {
        return Ok(vec![Box::new(|_| Ok(BigInt::ZERO))]);
    };
    let space = &wide.space;
    let question = Rc::new(question);
    let mut by_slots = Memo::new(Box::new(BySlots::new(question.clone())));
    let mut methods: Vec<Resumable> = vec![Box::new(move |cutoff| by_slots.count(cutoff))];
    // Telling copies apart counts every solution equally often, unless some of them are left over.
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

/// The question for a subset, unless it plainly has no solutions.
fn question<T: Int>(system: &System<T>, subset: &Subset, cutoff: &mut Cutoff) -> Result<Option<Question<T>>> {
    let Subset { gaps, first_ranges } = subset;
    let space = &system.space;
    let top = space.heights.len() as Level - 1;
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

    let mut sums: Vec<_> = several
        .map(|constraint| Sum {
            terms: constraint.terms.clone(),
            least: if constraint.equality { constraint.rhs.clone() } else { lowest(space, &constraint.terms) },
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
        let sum = gap_sum(space, gaps);
        order.extend(sum.terms.iter().map(|(slot, _)| usize::from(*slot)));
        sums.push(sum);
    }
    // A slot that only a prefix has narrowed goes first. Any other has lost only levels that those have taken.
    let mut listed = vec![false; space.len()];
    let first_mention = |&slot: &usize| !std::mem::replace(&mut listed[slot], true);
    order = (0..first_ranges.len()).chain(order).filter(first_mention).collect();
    let ranges =
        domains.ranges.iter().zip(listed).map(|(&range, listed)| if listed { range } else { (0, top) }).collect();
    Ok(Some(Question { space: space.clone(), sums, costs, holes: system.holes.clone(), ranges, order }))
}

/// A value that the sum of these terms is never below.
fn lowest<T: Int>(space: &Space<T>, terms: &[(u16, T)]) -> T {
    let top = &space.heights[space.heights.len() - 1];
    terms.iter().fold(T::zero(), |sum, (_, term)| sum + term.times(top).min(T::zero()))
}

/// A range of gaps as a linear sum, in a space without a matrix.
fn gap_sum<T: Int>(space: &Space<T>, gaps: &RangeInclusive<BigInt>) -> Sum<T> {
    // The gap is a sum over the positions alone, once the weight of the leftovers is taken from every weight.
    let leftovers = space.leftovers;
    let shift = space.weights.get(leftovers.start).filter(|_| !leftovers.is_empty()).cloned().unwrap_or_default();
    let shifted = (0..).zip(&space.weights).map(|(slot, weight)| (slot, weight.minus(&shift)));
    let terms: Vec<(u16, T)> = shifted.filter(|(_, term)| !term.is_zero()).collect();
    // The sum at the gap 0.
    let mut base = T::zero();
    for (slot, term) in &terms {
        base += term.times(space.height(space.first[usize::from(*slot)]));
    }
    let least = if gaps.start().is_positive() { T::from_big(gaps.start()) + &base } else { lowest(space, &terms) };
    Sum { terms, least, most: T::from_big(gaps.end()) + &base }
}

#[cfg(test)]
mod tests {
    use super::{super::tests::on_systems, *};

    #[test]
    fn each_way_to_count_agrees_with_brute_force() {
        on_systems(|system, solutions, rng, cutoff| {
            let mut gap = || rng.choice(solutions).map_or(BigInt::ZERO, |solution| solution.gap.clone());
            for gaps in [BigInt::ZERO..=system.space.span.clone(), BigInt::ZERO..=gap(), gap()..=gap()] {
                let expected = solutions.iter().filter(|solution| gaps.contains(&solution.gap)).count();
                let subset = Subset { gaps, first_ranges: Vec::new() };
                for mut method in methods::<BigInt>(system, &subset, cutoff).unwrap() {
                    assert_eq!(method(cutoff), Ok(expected.into()));
                }
            }
        });
    }
}
