//! A *part* of a choice: the solutions that agree with some decisions.
//!
//! A choice is a problem with two distinct elements, and a *slot* (a position) is *chosen* if it has the larger one. A
//! part might be "slot 0 is chosen, slot 3 is not, and 4 or 5 slots are chosen in all". If there are more elements than
//! positions, extra slots hold the *leftovers*, and the number of chosen slots can vary.

use crate::{
    number::Int,
    order::model::space::{Level, Space},
};

#[derive(Clone)]
pub(super) struct Part {
    /// For each slot, whether it is chosen, if that is decided. The leftovers count as decided, and as not chosen.
    pub decided: Vec<Option<bool>>,
    /// The fewest slots that are chosen, including the decided ones.
    pub fewest: usize,
    /// The most slots that are chosen, including the decided ones.
    pub most: usize,
}

/// The level of a chosen slot. It is that of the larger element, which is the lower level when maximising.
pub(super) fn chosen_level<T>(space: &Space<T>) -> Level {
    Level::from(!space.leftovers.descending)
}

/// How many copies there are of the chosen element.
pub(super) fn chosen_copies<T>(space: &Space<T>) -> usize {
    space.first.iter().filter(|&&level| level == chosen_level(space)).count()
}

impl Part {
    /// The solutions whose sequences start with `prefix`, which is no more than the elements allow.
    pub fn starting_with<T: Int>(space: &Space<T>, prefix: &[Level]) -> Self {
        let leftovers = space.leftovers;
        let is_chosen = |&level: &Level| level == chosen_level(space);
        let decide = |slot: usize| if leftovers.contains(slot) { Some(false) } else { prefix.get(slot).map(is_chosen) };

        // The chosen element is the larger, so its spare copies come last among the leftovers. A prefix that reaches
        // the first of them says how many there are.
        let known = &prefix[leftovers.start.min(prefix.len())..leftovers.end.min(prefix.len())];
        let most_spare = leftovers.len() - known.iter().filter(|level| !is_chosen(level)).count();
        let fewest_spare = if known.iter().any(is_chosen) { most_spare } else { 0 };
        let copies = chosen_copies(space);
        Self {
            decided: (0..space.len()).map(decide).collect(),
            fewest: copies.saturating_sub(most_spare),
            most: copies.saturating_sub(fewest_spare).min(space.positions()),
        }
    }

    /// How many slots are decided to be chosen.
    pub fn chosen(&self) -> usize {
        self.decided.iter().filter(|&&decision| decision == Some(true)).count()
    }

    /// The two parts in which an open `slot` is and is not chosen.
    pub fn split_at_slot(&self, slot: usize) -> Vec<Self> {
        let with = |is_chosen: bool| {
            let mut part = self.clone();
            part.decided[slot] = Some(is_chosen);
            part
        };
        vec![with(true), with(false)]
    }

    /// The parts with fewer chosen slots than `count`, with more, and last with exactly that many.
    pub fn split_at_count(&self, count: usize) -> Vec<Self> {
        let count = count.clamp(self.fewest, self.most);
        let ranges = [self.fewest..count, count + 1..self.most + 1, count..count + 1];
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        ranges.map(|range| Self { decided: self.decided.clone(), fewest: range.start, most: range.end - 1 }).collect()
    }
}
