//! Counting that fills the restricted slots one at a time. A state is the levels left, and the sums that are still open.
//! The other slots are counted at the end, in closed form.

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

/// What the slots after some depth can add to a sum.
#[derive(Clone, Default)]
struct Rest<T> {
    /// By their domains.
    low: T,
    high: T,
    /// The total of their positive coefficients, and of their negative ones.
    positive: T,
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
    terms: Vec<Vec<Term<T>>>,
    /// For each sum, the depths that name it, with the index of its term there.
    depths: Vec<Vec<(usize, usize)>>,
    left: Vec<u16>,
    taken: Packed,
    so_far: Vec<T>,
    /// If the question is about the costs in a matrix: those so far, and for each depth the most that may follow.
    cost: T,
    most_cost: Vec<T>,
    /// The levels that the sums allow at each depth of the path.
    allowed: Vec<Range<usize>>,
    /// The ways to fill the other slots, by the sorted copies that are left.
    endings: FxHashMap<Vec<u16>, BigInt>,
}

impl<T: Int> BySlots<T> {
    pub fn new(question: Rc<Question<T>>) -> Self {
        let (space, mut rests) = (&question.space, vec![Rest::<T>::default(); question.sums.len()]);
        let mut terms = Vec::new();
        for (column, &slot) in question.columns().into_iter().zip(&question.order).rev() {
            let term = |(sum, coefficient): (usize, T)| {
                let (rest, (low, high)) = (rests[sum].clone(), question.ranges[slot]);
                let (low, high, later) =
                    (coefficient.times(space.height(low)), coefficient.times(space.height(high)), &mut rests[sum]);
                later.low += (&low).min(&high);
                later.high += (&low).max(&high);
                *(if coefficient.is_positive() { &mut later.positive } else { &mut later.negative }) += &coefficient;
                Term { sum, coefficient, rest }
            };
            let column: Vec<_> = column.into_iter().map(term).collect();
            // The sums that this slot closes allow the fewest levels.
            terms.push(sorted_by_key(column, |term| term.rest.low != term.rest.high));
        }
        terms.reverse();
        let mut depths = vec![Vec::new(); question.sums.len()];
        for (depth, terms) in terms.iter().enumerate() {
            terms.iter().enumerate().for_each(|(index, term)| depths[term.sum].push((depth, index)));
        }
        let (left, so_far) = (space.multiplicities(), vec![T::zero(); depths.len()]);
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
        let (low, high) =
            (self.left.iter().position(|&copies| copies > 0), self.left.iter().rposition(|&copies| copies > 0));
        (&self.question.space.heights[low.unwrap_or(0)], &self.question.space.heights[high.unwrap_or(0)])
    }

    /// The levels that every sum allows at a depth. An equality with no other slot left allows one at most.
    fn allow(&self, depth: usize, work: &mut usize) -> Range<usize> {
        let (heights, ends) = (&self.question.space.heights, self.ends());
        let (low, high) = self.question.ranges[self.question.order[depth]];
        let (mut low, mut end) = (usize::from(low), usize::from(high) + 1);
        for Term { sum, coefficient, rest } in &self.terms[depth] {
            let ((least, most), limits, so_far) = (rest.range(ends), &self.question.sums[*sum], &self.so_far[*sum]);
            let (ceiling, floor) = (limits.most.minus(so_far) - least, limits.least.minus(so_far) - most);
            let (size, floor, ceiling) = if coefficient.is_positive() {
                (coefficient.clone(), floor, ceiling)
            } else {
                (-coefficient.clone(), -ceiling, -floor)
            };
            *work += 8 + end - low;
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
    let dearest =
        |slot: usize| table.row(slot).iter().filter(|cost| **cost <= space.span).max().cloned().unwrap_or_default();
    let mut most = vec![dearest(table.positions) * T::from(space.leftovers.len() as i32)];
    for &slot in question.order.iter().rev() {
        most.push(dearest(slot) + &most[most.len() - 1]);
    }
    most.reverse();
    most
}

impl<T: Int> Rest<T> {
    /// The least and the most, where the levels left have heights from `bottom` to `top`.
    #[inline(always)]
    fn range(&self, (bottom, top): (&T, &T)) -> (T, T) {
        let (low, high) = (
            self.positive.times(bottom) + self.negative.times(top),
            self.positive.times(top) + self.negative.times(bottom),
        );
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
        let (heights, Range { start, end }) = (&self.question.space.heights, self.allowed[depth].clone());
        let level = (from.max(start)..end).find(|&level| self.may_take(depth, level));
        if self.question.costs.is_some() {
            *work += level.unwrap_or(end).saturating_sub(from.max(start));
        }
        let level = level?;
        *work += 2 * self.terms[depth].len();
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
        for (sum, depths) in self
            .depths
            .iter()
            .enumerate()
            .filter(|(_, depths)| depths[0].0 < depth && depth <= depths[depths.len() - 1].0)
        {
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
        cutoff.spend(4 * self.left.len())?;
        if let Some(known) = self.endings.get(&copies) {
            return Ok(known.clone());
        }
        let ways = sequences(&copies.iter().map(|&copies| copies.into()).collect::<Vec<_>>(), others, cutoff)?;
        Ok(self.endings.entry(copies).or_insert(ways).clone())
    }
}
