//! Counts solutions by placing the elements in ascending order, each in some empty *slot* (a position).
//!
//! The constraints are linear sums, and a sum is *open* while it may still end either inside or outside its range. A
//! state is the set of filled slots and the values of the open sums, and each state is counted once. This suits
//! precedences: x₁ < x₂ is safe as soon as x₁ is filled first, since every later element is larger. Only the sets of
//! filled slots are then left as states.
//!
//! Copies of an element are told apart here, and the caller divides by the number of their orders.

use super::{
    memo::Tree,
    sums::{Outlook, Packed, Question},
};
use crate::{
    Result,
    number::Int,
    order::{cutoff::Cutoff, model::space::Level},
};
use num_bigint::BigInt;
use std::rc::Rc;

/// The work of updating and checking one term of a sum.
const TERM_WORK: usize = 10;

/// The state of one sum.
#[derive(Clone, Default)]
struct Running<T> {
    /// What its filled slots add up to.
    so_far: T,
    /// The total of the positive coefficients of its empty slots.
    positive: T,
    /// The total of the negative ones.
    negative: T,
    /// How many of its slots are filled.
    filled: usize,
}

/// The tree of placements. Its choices are the slots that the question restricts, and after them any other slot.
pub(super) struct ByLevels<T> {
    question: Rc<Question<T>>,
    /// For each restricted slot, the sums that name it, each with the coefficient.
    columns: Vec<Vec<(usize, T)>>,
    /// Whether each restricted slot is filled.
    is_filled: Vec<bool>,
    /// The same, packed for use in a key.
    filled: Packed,
    /// How many of the other slots are empty.
    others: usize,
    sums: Vec<Running<T>>,
}

impl<T: Int> ByLevels<T> {
    pub fn new(question: Rc<Question<T>>) -> Self {
        let columns = question.columns();
        let filled = Packed::new(question.order.iter().map(|_| 1));
        let mut sums = vec![Running::<T>::default(); question.sums.len()];
        for (sum, coefficient) in columns.iter().flatten() {
            let sum = &mut sums[*sum];
            if coefficient.is_positive() {
                sum.positive += coefficient;
            } else {
                sum.negative += coefficient;
            }
        }
        let is_filled = vec![false; columns.len()];
        let others = question.space.len() - columns.len();
        Self { question, columns, is_filled, filled, others, sums }
    }

    /// How a sum stands once the first `placed` elements have their slots.
    #[inline(always)]
    fn outlook(&self, sum: usize, placed: usize) -> Outlook {
        let space = &self.question.space;
        let Running { so_far, positive, negative, .. } = &self.sums[sum];
        let bottom = space.height(space.first[placed.min(space.len() - 1)]);
        let top = space.height(space.first[space.len() - 1]);
        let least = positive.times(bottom) + negative.times(top);
        let most = positive.times(top) + negative.times(bottom);
        self.question.sums[sum].outlook(so_far, &least, &most)
    }

    /// Fills a restricted slot with `level`, or empties it.
    #[inline(always)]
    fn set(&mut self, choice: usize, level: Level, filled: bool) {
        self.is_filled[choice] = filled;
        self.filled.add(choice, if filled { 1 } else { -1 });
        for (sum, coefficient) in &self.columns[choice] {
            let sum = &mut self.sums[*sum];
            let change = if filled { coefficient.clone() } else { -coefficient.clone() };
            sum.so_far += change.times(self.question.space.height(level));
            if coefficient.is_positive() {
                sum.positive -= change;
            } else {
                sum.negative -= change;
            }
            sum.filled = if filled { sum.filled + 1 } else { sum.filled - 1 };
        }
    }
}

impl<T: Int> Tree<T> for ByLevels<T> {
    fn height(&self) -> usize {
        self.question.space.len()
    }

    fn choose(&mut self, depth: usize, from: usize, work: &mut usize) -> Option<usize> {
        let question = self.question.clone();
        let restricted = self.columns.len();
        let level = question.space.first[depth];
        let next = question.space.first.get(depth + 1);
        let range = |choice: usize| question.ranges[question.order[choice]];
        // A slot whose domain ends here must be filled now.
        let is_due = |&choice: &usize| !self.is_filled[choice] && next.is_none_or(|&next| range(choice).1 < next);
        let due = (0..restricted).find(is_due);
        *work += restricted;
        for choice in due.map_or(from..restricted, |due| from.max(due)..due + 1) {
            let is_in_range = (range(choice).0..=range(choice).1).contains(&level);
            if !self.is_filled[choice] && is_in_range && !question.holes.is_closed(question.order[choice], level) {
                self.set(choice, level, true);
                *work += TERM_WORK * self.columns[choice].len();
                if self.columns[choice].iter().all(|(sum, _)| self.outlook(*sum, depth + 1) != Outlook::Broken) {
                    return Some(choice);
                }
                self.set(choice, level, false);
            }
        }
        // The last choice is a slot that nothing restricts.
        if from > restricted || due.is_some() || self.others == 0 {
            return None;
        }
        self.others -= 1;
        Some(restricted)
    }

    fn undo(&mut self, depth: usize, choice: usize) {
        if choice == self.columns.len() {
            self.others += 1
        } else {
            self.set(choice, self.question.space.first[depth], false)
        }
    }

    fn key(&self, depth: usize, key: &mut Vec<T>) {
        self.filled.write(key);
        for (index, sum) in self.sums.iter().enumerate().filter(|(_, sum)| sum.filled > 0) {
            if self.outlook(index, depth) != Outlook::Safe {
                key.extend([T::from(index as i32), sum.so_far.clone()]);
            }
        }
    }

    fn leaf(&mut self, _: &mut Cutoff) -> Result<BigInt> {
        Ok(1.into())
    }
}
