//! A depth-first walk over the assignments whose gaps lie in a window, in lexicographic order.
//!
//! An assignment gives each row of a matrix of costs a *level*, which is a column. Its *gap* is its cost above the
//! best, and a *window* is a range of gaps. The walk gives the rows their levels one by one. A prefix is kept only if
//! its cheapest [`Completion`] is not above the window, and its costliest is not below it. Those bounds are exact, so
//! for a window that starts at 0 there are no dead ends at all, however large the tie.

use super::completion::Completion;
use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{matrix::Table, space::Level},
    },
};
use std::sync::Arc;

/// The work of a step, whatever its size.
const STEP_WORK: usize = 10;
/// An operation on a cost counts as one unit of work for this many bytes of its integer type.
const BYTES_PER_WORK: usize = 8;

pub(crate) struct Prefixes<T> {
    cheapest: Completion<T>,
    /// It works on the table that is measured from the worst assignment.
    costliest: Option<Completion<T>>,
    /// The gap of the worst assignment.
    span: T,
    /// The least gap of the window.
    low: T,
    /// The largest gap of the window. The caller may lower it during the walk.
    pub high: T,
    /// The copies of each level that the prefix has not taken.
    left: Vec<u16>,
    /// One for each row of the prefix, and for the row after it. Further ones are kept only for their memory.
    choices: Vec<Choice>,
    /// The number of rows in the prefix.
    depth: usize,
    /// Whether the row after the prefix has been opened.
    is_open: bool,
    /// The walk goes down this assignment first, and returns only those after it. It is cleared once that is done.
    guide: Vec<Level>,
}

/// The levels that one row may try, in order, and how many of them it has tried.
#[derive(Default)]
struct Choice {
    levels: Vec<Level>,
    tried: usize,
}

impl<T: Int> Prefixes<T> {
    /// Without `from_worst` the walk passes all the assignments below the window too, which is quicker if those are
    /// few.
    pub fn new(from_best: Arc<Table<T>>, from_worst: Option<Arc<Table<T>>>, span: T) -> Self {
        Self {
            cheapest: Completion::new(from_best),
            costliest: from_worst.map(Completion::new),
            span,
            low: T::zero(),
            high: T::zero(),
            left: Vec::new(),
            choices: Vec::new(),
            depth: 0,
            is_open: false,
            guide: Vec::new(),
        }
    }

    /// Starts on the gaps from `low` to `high`, after the assignment `after`. That is in the window, unless it is
    /// empty.
    pub fn restart(&mut self, low: T, high: T, after: &[Level]) {
        self.cheapest.restart();
        if let Some(costliest) = &mut self.costliest {
            costliest.restart();
        }
        self.low = low;
        self.high = high;
        self.left.clone_from(&self.cheapest.spares);
        for &level in &self.cheapest.level_of {
            self.left[usize::from(level)] += 1;
        }
        self.depth = 0;
        self.is_open = false;
        self.guide = after.to_vec();
    }

    /// The level of each row in the assignment that the walk stands on.
    pub fn levels(&self) -> &[Level] {
        &self.cheapest.level_of
    }

    pub fn gap(&self) -> T {
        self.cheapest.gap_with(self.depth - 1, self.levels()[self.depth - 1])
    }

    /// Steps to the next assignment that has no prefix that `is_hopeless`, and returns whether there is one. After an
    /// error, the next call goes on from there.
    pub fn advance(&mut self, is_hopeless: &dyn Fn(&[Level]) -> bool, cutoff: &mut Cutoff) -> Result<bool> {
        let rows = self.levels().len();
        while self.low <= self.high {
            if self.depth < rows && !self.is_open {
                let work = self.open();
                cutoff.spend(STEP_WORK + work * self.span.footprint() / BYTES_PER_WORK)?;
            }
            let level = if self.depth < rows { self.next_level() } else { None };
            match level {
                Some(level) => self.take(level),
                None if self.depth == 0 => break,
                None => {
                    self.give_back();
                    continue;
                }
            }
            if is_hopeless(&self.levels()[..self.depth]) {
                self.give_back();
            } else if self.depth == rows && self.guide.is_empty() && self.gap() >= self.low {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Prepares the row after the prefix, and returns the work that this took.
    fn open(&mut self) -> usize {
        let row = self.depth;
        if self.choices.len() == row {
            self.choices.push(Choice::default());
        }
        let (earlier, choices) = self.choices.split_at_mut(row);
        let Choice { levels, tried } = &mut choices[0];
        levels.clear();
        match earlier.last() {
            Some(before) => levels.extend(before.levels.iter().filter(|&&level| self.left[usize::from(level)] > 0)),
            None => levels.extend(0..self.left.len() as Level),
        }
        *tried = self.guide.get(row).map_or(0, |guided| levels.partition_point(|level| level < guided));
        self.is_open = true;
        let shortfall = self.span.minus(&self.low);
        self.cheapest.open(row, levels, &self.high)
            + self.costliest.as_mut().map_or(0, |costliest| costliest.open(row, levels, &shortfall))
    }

    /// The next level with which the open row can reach the window.
    fn next_level(&mut self) -> Option<Level> {
        let row = self.depth;
        let Choice { levels, tried } = &mut self.choices[row];
        while let Some(&level) = levels.get(*tried) {
            *tried += 1;
            let reaches_low = |costliest: &Completion<T>| costliest.gap_with(row, level) + &self.low <= self.span;
            if self.cheapest.gap_with(row, level) <= self.high && self.costliest.as_ref().is_none_or(reaches_low) {
                return Some(level);
            }
        }
        None
    }

    fn take(&mut self, level: Level) {
        self.cheapest.take(self.depth, level);
        if let Some(costliest) = &mut self.costliest {
            costliest.take(self.depth, level);
        }
        self.left[usize::from(level)] -= 1;
        self.depth += 1;
        self.is_open = false;
    }

    fn give_back(&mut self) {
        self.depth -= 1;
        self.left[usize::from(self.cheapest.level_of[self.depth])] += 1;
        self.cheapest.give_back(self.depth);
        if let Some(costliest) = &mut self.costliest {
            costliest.give_back(self.depth);
        }
        self.is_open = true;
        self.guide.clear();
    }
}
