//! The prefix that the search for neighbours stands on.

use super::selections::Selections;
use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::space::{Level, Space},
    },
};

/// The choice made at one slot, or at the last slot of the leftovers for them all.
pub(super) struct Choice<T> {
    slot: usize,
    /// The gaps of the best and the worst completion.
    pub best: T,
    pub worst: T,
    /// The slot that the last swap was with. Every later slot holds no less than this slot does.
    partner: usize,
}

/// The prefix that a search stands on, followed by the rest in ascending order.
pub(super) struct Path<'a, T> {
    space: &'a Space<T>,
    pub x: Vec<Level>,
    pub choices: Vec<Choice<T>>,
    /// Present once the prefix has passed the leftovers.
    selections: Option<Selections<'a, T>>,
}

impl<'a, T: Int> Path<'a, T> {
    pub fn new(space: &'a Space<T>) -> Self {
        Self { space, x: space.first.clone(), choices: Vec::new(), selections: None }
    }

    pub fn depth(&self) -> usize {
        self.choices.last().map_or(0, |choice| choice.slot + 1)
    }

    /// Whether the last choice is that of a selection.
    fn is_selecting(&self) -> bool {
        self.selections.is_some() && self.depth() == self.space.leftovers.end
    }

    /// Gives the next slot the least level left. At the leftovers it takes the `selection`, or else the best.
    pub fn descend(&mut self, selection: Option<&[Level]>) {
        let (slot, leftovers) = (self.depth(), self.space.leftovers);
        let best = self.choices.last().map_or_else(T::zero, |choice| choice.best.clone());
        if leftovers.contains(slot) {
            let selections =
                Selections::new(self.space, &self.x[slot..], best, selection.unwrap_or(&self.x[leftovers.end..]));
            let (best, worst) = self.selections.insert(selections).write(&mut self.x[slot..]);
            self.choices.push(Choice { slot: leftovers.end - 1, best, worst, partner: slot });
        } else {
            self.choices.push(Choice {
                slot,
                worst: self.space.spread(slot + 1, &self.x[slot + 1..]) + &best,
                best,
                partner: slot,
            });
        }
    }

    /// Gives the last chosen slot the next larger level left, if there is one.
    fn raise(&mut self) -> bool {
        let (Some(choice), x) = (self.choices.last_mut(), &mut self.x) else { return false };
        let slot = choice.slot;
        let Some(partner) = (choice.partner + 1..x.len()).find(|&other| x[other] > x[slot]) else { return false };
        choice.best += self.space.swap_cost(slot, partner, x[slot], x[partner]);
        choice.worst += self.space.swap_cost(slot, x.len() + slot - partner, x[slot], x[partner]);
        choice.partner = partner;
        x.swap(slot, partner);
        true
    }

    /// Moves the last choice on to one that may reach the window, or else takes it back and says so.
    pub fn step(&mut self, low: &T, high: &T, cutoff: &mut Cutoff) -> Result<bool> {
        let (depth, start, selecting) = (self.depth(), self.space.leftovers.start, self.is_selecting());
        if let Some((selections, choice)) = self.selections.as_mut().zip(self.choices.last_mut()).filter(|_| selecting)
        {
            if selections.advance(low, high, cutoff)? {
                (choice.best, choice.worst) = selections.write(&mut self.x[start..]);
                return Ok(true);
            }
            self.x[start..].copy_from_slice(&selections.stock);
            self.selections = None;
        } else if self.choices.last().is_some_and(|choice| choice.best <= *high) && self.raise() {
            return Ok(true);
        } else {
            let place = self.x[depth..].partition_point(|&level| level < self.x[depth - 1]);
            self.x[depth - 1..depth + place].rotate_left(1);
        }
        self.choices.pop();
        Ok(false)
    }

    /// Goes down to the whole sequence `start`.
    pub fn follow(&mut self, start: &[Level], cutoff: &mut Cutoff) -> Result<()> {
        let mut selection = start[self.space.leftovers.end..].to_vec();
        selection.sort_unstable();
        while self.depth() < start.len() {
            let slot = self.depth();
            self.descend(Some(&selection));
            while !self.is_selecting() && self.x[slot] < start[slot] && self.raise() {}
            cutoff.spend(start.len() - slot)?;
        }
        Ok(())
    }
}
