//! Counts solutions by filling the *slots* (the positions) one at a time, each with some *level* (an element) that is
//! left.
//!
//! The constraints are linear sums, and a sum is *open* while it may still end either inside or outside its range. A
//! state is the levels left and the values of the open sums, and each state is counted once. Under x₁ + x₂ + x₃ ≤ 9,
//! for example, the starts 1, 4 and 4, 1 lead to the same state.
//!
//! Only the slots that something restricts are filled, and a *depth* is an index in their order. The other slots are
//! counted at the end, in closed form.

use super::{
    memo::Tree,
    sums::{Outlook, Packed, Question, Sum},
};
use crate::{
    Result,
    number::Int,
    order::{count::total::sequences, cutoff::Cutoff, model::space::Level, sorting::sorted_by_key},
};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::{ops::Range, rc::Rc};

/// The work of finding the levels that one sum allows, besides one unit for each level.
const ALLOW_WORK: usize = 8;
/// The work of adding a term to its sum, and later taking it out.
const TERM_WORK: usize = 2;
/// The work of looking up the ways to fill the other slots, for each level.
const ENDING_WORK_PER_LEVEL: usize = 4;

/// What the slots after some depth can add to a sum.
#[derive(Clone, Default)]
struct Rest<T> {
    /// The least that their ranges of levels allow.
    low: T,
    /// The most that their ranges of levels allow.
    high: T,
    /// The total of their positive coefficients.
    positive: T,
    /// The total of their negative coefficients.
    negative: T,
}

/// A sum that names the slot at some depth.
struct Term<T> {
    sum: usize,
    coefficient: T,
    rest: Rest<T>,
}

pub(super) struct BySlots<T> {
    question: Rc<Question<T>>,
    /// For each depth, the terms at its slot.
    terms: Vec<Vec<Term<T>>>,
    /// For each sum, the depths that name it, with the index of its term there.
    depths: Vec<Vec<(usize, usize)>>,
    /// The copies of each level that are left.
    left: Vec<u16>,
    /// The copies of each level that are taken, packed for use in a key.
    taken: Packed,
    /// What the filled slots add to each sum.
    so_far: Vec<T>,
    /// What the filled slots cost, if the question is about the costs in a matrix.
    cost: T,
    /// For each depth, the most that the slots from there on can add to that cost.
    most_cost: Vec<T>,
    /// The levels that the sums allow at each depth of the path.
    allowed: Vec<Range<usize>>,
    /// The ways to fill the other slots, by the sorted copies that are left.
    endings: FxHashMap<Vec<u16>, BigInt>,
}

impl<T: Int> BySlots<T> {
    pub fn new(question: Rc<Question<T>>) -> Self {
        let space = &question.space;
        let mut rests = vec![Rest::<T>::default(); question.sums.len()];
        let mut terms = Vec::new();
        for (column, &slot) in question.columns().into_iter().zip(&question.order).rev() {
            let term = |(sum, coefficient): (usize, T)| {
                let rest = rests[sum].clone();
                let (low, high) = question.ranges[slot];
                let at_low = coefficient.times(space.height(low));
                let at_high = coefficient.times(space.height(high));
                let later = &mut rests[sum];
                later.low += (&at_low).min(&at_high);
                later.high += (&at_low).max(&at_high);
                if coefficient.is_positive() {
                    later.positive += &coefficient;
                } else {
                    later.negative += &coefficient;
                }
                Term { sum, coefficient, rest }
            };
            let column: Vec<_> = column.into_iter().map(term).collect();
            // The sums that this slot closes allow the fewest levels.
            terms.push(sorted_by_key(column, |term| term.rest.low != term.rest.high));
        }
        terms.reverse();
        let mut depths = vec![Vec::new(); question.sums.len()];
        for (depth, terms) in terms.iter().enumerate() {
            for (index, term) in terms.iter().enumerate() {
                depths[term.sum].push((depth, index));
            }
        }
        let left = space.multiplicities();
        let so_far = vec![T::zero(); depths.len()];
        let taken = Packed::new(left.iter().copied());
        Self {
            allowed: vec![0..0; terms.len()],
            cost: T::zero(),
            most_cost: most_costs(&question),
            question,
            terms,
            depths,
            left,
            taken,
            so_far,
            endings: FxHashMap::default(),
        }
    }

    /// The cost of a level at a depth, if the question is about those. The leftovers come at the depth after the last.
    #[inline(always)]
    fn cost_at(&self, depth: usize, level: usize) -> Option<&T> {
        let table = self.question.costs.as_ref().and(self.question.space.table())?;
        Some(&table.row(self.question.order.get(depth).copied().unwrap_or(table.positions))[level])
    }

    /// How the range of costs stands, if they come to `cost` before a depth.
    fn cost_outlook(&self, cost: &T, depth: usize) -> Outlook {
        let outlook = |range: &Sum<T>| range.outlook(cost, &T::zero(), &self.most_cost[depth]);
        self.question.costs.as_ref().map_or(Outlook::Safe, outlook)
    }

    #[inline(always)]
    fn may_take(&self, depth: usize, level: usize) -> bool {
        let is_affordable = |cost: &T| self.cost_outlook(&self.cost.plus(cost), depth + 1) != Outlook::Broken;
        self.left[level] > 0
            && !self.question.holes.is_closed(self.question.order[depth], level as Level)
            && self.cost_at(depth, level).is_none_or(is_affordable)
    }

    /// The heights of the least and the largest level left.
    #[inline(always)]
    fn ends(&self) -> (&T, &T) {
        let low = self.left.iter().position(|&copies| copies > 0);
        let high = self.left.iter().rposition(|&copies| copies > 0);
        (&self.question.space.heights[low.unwrap_or(0)], &self.question.space.heights[high.unwrap_or(0)])
    }

    /// The levels that every sum allows at a depth. An equality with no other slot left allows one at most.
    fn allow(&self, depth: usize, work: &mut usize) -> Range<usize> {
        let heights = &self.question.space.heights;
        let ends = self.ends();
        let (low, high) = self.question.ranges[self.question.order[depth]];
        let mut low = usize::from(low);
        let mut end = usize::from(high) + 1;
        for Term { sum, coefficient, rest } in &self.terms[depth] {
            let (least, most) = rest.range(ends);
            let limits = &self.question.sums[*sum];
            let so_far = &self.so_far[*sum];
            // This term must lie between the floor and the ceiling, or the later slots cannot bring the sum into range.
            let ceiling = limits.most.minus(so_far) - least;
            let floor = limits.least.minus(so_far) - most;
            let (size, floor, ceiling) = if coefficient.is_positive() {
                (coefficient.clone(), floor, ceiling)
            } else {
                (-coefficient.clone(), -ceiling, -floor)
            };
            *work += ALLOW_WORK + end - low;
            while low < end && (self.left[low] == 0 || size.times(&heights[low]) < floor) {
                low += 1;
            }
            if low == end || size.times(&heights[low]) > ceiling {
                return 0..0;
            }
            if floor == ceiling {
                end = low + 1;
            }
            while size.times(&heights[end - 1]) > ceiling {
                end -= 1;
            }
        }
        low..end
    }
}

/// For each depth, a bound on what the slots from there on and the leftovers cost, if the question is about that.
fn most_costs<T: Int>(question: &Question<T>) -> Vec<T> {
    let space = &question.space;
    let Some(table) = question.costs.as_ref().and(space.table()) else { return Vec::new() };
    let highest_cost =
        |slot: usize| table.row(slot).iter().filter(|cost| **cost <= space.span).max().cloned().unwrap_or_default();
    let mut most = vec![highest_cost(table.positions) * T::from(space.leftovers.len() as i32)];
    for &slot in question.order.iter().rev() {
        most.push(highest_cost(slot) + &most[most.len() - 1]);
    }
    most.reverse();
    most
}

impl<T: Int> Rest<T> {
    /// The least and the most, where the levels left have heights from `bottom` to `top`.
    #[inline(always)]
    fn range(&self, (bottom, top): (&T, &T)) -> (T, T) {
        let low = self.positive.times(bottom) + self.negative.times(top);
        let high = self.positive.times(top) + self.negative.times(bottom);
        (low.max(self.low.clone()), high.min(self.high.clone()))
    }
}

impl<T: Int> Tree<T> for BySlots<T> {
    fn height(&self) -> usize {
        self.terms.len()
    }

    fn choose(&mut self, depth: usize, from: usize, work: &mut usize) -> Option<usize> {
        if from == 0 {
            self.allowed[depth] = self.allow(depth, work);
        }
        let heights = &self.question.space.heights;
        let Range { start, end } = self.allowed[depth].clone();
        let level = (from.max(start)..end).find(|&level| self.may_take(depth, level));
        if self.question.costs.is_some() {
            *work += level.unwrap_or(end).saturating_sub(from.max(start));
        }
        let level = level?;
        *work += TERM_WORK * self.terms[depth].len();
        self.cost += self.cost_at(depth, level).cloned().unwrap_or_default();
        for Term { sum, coefficient, .. } in &self.terms[depth] {
            self.so_far[*sum] += coefficient.times(&heights[level]);
        }
        self.left[level] -= 1;
        self.taken.add(level, 1);
        Some(level)
    }

    fn undo(&mut self, depth: usize, level: usize) {
        self.cost -= self.cost_at(depth, level).cloned().unwrap_or_default();
        for Term { sum, coefficient, .. } in &self.terms[depth] {
            self.so_far[*sum] -= coefficient.times(&self.question.space.heights[level]);
        }
        self.left[level] += 1;
        self.taken.add(level, -1);
    }

    fn key(&self, depth: usize, key: &mut Vec<T>) {
        self.taken.write(key);
        if self.cost_outlook(&self.cost, depth) != Outlook::Safe {
            key.extend([-T::one(), self.cost.clone()]);
        }
        let ends = self.ends();
        for (sum, depths) in self.depths.iter().enumerate() {
            // Only a sum with some slots filled and some empty is a part of the state.
            if depth <= depths[0].0 || depth > depths[depths.len() - 1].0 {
                continue;
            }
            let (latest, index) = depths[depths.partition_point(|&(other, _)| other < depth) - 1];
            let (least, most) = self.terms[latest][index].rest.range(ends);
            if self.question.sums[sum].outlook(&self.so_far[sum], &least, &most) != Outlook::Safe {
                key.extend([T::from(sum as i32), self.so_far[sum].clone()]);
            }
        }
    }

    fn leaf(&mut self, cutoff: &mut Cutoff) -> Result<BigInt> {
        if let Some(range) = &self.question.costs {
            cutoff.spend(self.left.len())?;
            let mut cost = self.cost.clone();
            for (level, &copies) in self.left.iter().enumerate().filter(|(_, copies)| **copies > 0) {
                cost += self.cost_at(self.height(), level).cloned().unwrap_or_default() * T::from(i32::from(copies));
            }
            return Ok(u8::from(range.least <= cost && cost <= range.most).into());
        }
        let others = self.question.space.positions() - self.height();
        if others == 0 {
            return Ok(1.into());
        }
        let mut copies: Vec<_> = self.left.iter().copied().filter(|&copies| copies > 0).collect();
        copies.sort_unstable();
        cutoff.spend(ENDING_WORK_PER_LEVEL * self.left.len())?;
        if let Some(known) = self.endings.get(&copies) {
            return Ok(known.clone());
        }
        let ways = sequences(&copies.iter().map(|&copies| copies.into()).collect::<Vec<_>>(), others, cutoff)?;
        Ok(self.endings.entry(copies).or_insert(ways).clone())
    }
}
