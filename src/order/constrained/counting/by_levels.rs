//! Counting that places the elements in ascending order. A state is the set of slots filled, and the sums that are still
//! open. A precedence is safe as soon as its earlier slot is filled, so those states are just the down-sets.
//!
//! Copies of a level are told apart here, and the caller divides by their orders.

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

#[derive(Clone, Default)]
struct Running<T> {
    so_far: T,
    /// The total of the positive coefficients of the empty slots, and of the negative ones.
    positive: T,
    negative: T,
    filled: usize,
}

/// The choices are the restricted slots, and after them any other slot.
pub(super) struct ByLevels<T> {
    question: Rc<Question<T>>,
    columns: Vec<Vec<(usize, T)>>,
    is_filled: Vec<bool>,
    filled: Packed,
    /// How many of the other slots are empty.
    others: usize,
    sums: Vec<Running<T>>,
}

impl<T: Int> ByLevels<T> {
    pub fn new(question: Rc<Question<T>>) -> Self {
        let (columns, filled) = (question.columns(), Packed::new(question.order.iter().map(|_| 1)));
        let mut sums = vec![Running::<T>::default(); question.sums.len()];
        for (sum, coefficient) in columns.iter().flatten() {
            let sum = &mut sums[*sum];
            *(if coefficient.is_positive() { &mut sum.positive } else { &mut sum.negative }) += coefficient;
        }
        let (is_filled, others) = (vec![false; columns.len()], question.space.len() - columns.len());
        Self { question, columns, is_filled, filled, others, sums }
    }

    /// How a sum stands once so many elements are `placed`.
    #[inline(always)]
    fn outlook(&self, sum: usize, placed: usize) -> Outlook {
        let (space, Running { so_far, positive, negative, .. }) = (&self.question.space, &self.sums[sum]);
        let (bottom, top) =
            (space.height(space.first[placed.min(space.len() - 1)]), space.height(space.first[space.len() - 1]));
        self.question.sums[sum].outlook(
            so_far,
            &(positive.times(bottom) + negative.times(top)),
            &(positive.times(top) + negative.times(bottom)),
        )
    }

    /// Fills a restricted slot with `level`, or empties it.
    #[inline(always)]
    fn set(&mut self, choice: usize, level: Level, filled: bool) {
        self.is_filled[choice] = filled;
        self.filled.add(choice, if filled { 1 } else { -1 });
        for (sum, coefficient) in &self.columns[choice] {
            let (sum, change) = (&mut self.sums[*sum], if filled { coefficient.clone() } else { -coefficient.clone() });
            sum.so_far += change.times(self.question.space.height(level));
            *(if coefficient.is_positive() { &mut sum.positive } else { &mut sum.negative }) -= change;
            sum.filled = if filled { sum.filled + 1 } else { sum.filled - 1 };
        }
    }
}

impl<T: Int> Tree<T> for ByLevels<T> {
    fn height(&self) -> usize {
        self.question.space.len()
    }

    fn choose(&mut self, depth: usize, from: usize, work: &mut usize) -> Option<usize> {
        let (question, restricted) = (self.question.clone(), self.columns.len());
        let (level, next) = (question.space.first[depth], question.space.first.get(depth + 1));
        let range = |choice: usize| question.ranges[question.order[choice]];
        // A slot whose domain ends here must be filled now.
        let is_due = |&choice: &usize| !self.is_filled[choice] && next.is_none_or(|&next| range(choice).1 < next);
        let due = (0..restricted).find(is_due);
        *work += restricted;
        for choice in due.map_or(from..restricted, |due| from.max(due)..due + 1) {
            let is_in_range = (range(choice).0..=range(choice).1).contains(&level);
            if !self.is_filled[choice] && is_in_range && !question.holes.is_closed(question.order[choice], level) {
                self.set(choice, level, true);
                *work += 10 * self.columns[choice].len();
                if self.columns[choice].iter().all(|(sum, _)| self.outlook(*sum, depth + 1) != Outlook::Broken) {
                    return Some(choice);
                }
                self.set(choice, level, false);
            }
        }
        self.others = self.others.checked_sub(1).filter(|_| from <= restricted && due.is_none())?;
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
