//! Divides a node of the search by domains into children.
//!
//! A node allows each *slot* (a position) a range of *levels* (elements), and its children divide the range of one
//! slot. Say that range is 0 to 9, and the node's cheapest matching has level 4 there. The children then get 4, 0 to 3,
//! and 5 to 9. If a second, nearly as cheap matching has level 8 there, they get 0 to 6 and 7 to 9 instead.

use super::propagation::Domains;
use crate::order::model::{leftovers::Leftovers, space::Level};

#[derive(Default)]
pub(super) struct Branching {
    /// The slot whose range is divided.
    pub slot: usize,
    /// The least and the largest level of each child that is still to be opened, with the most promising last.
    pub ranges: Vec<(Level, Level)>,
}

/// The positions that have more than one level.
#[inline(always)]
pub(super) fn free_slots(domains: &Domains, leftovers: Leftovers) -> impl Iterator<Item = usize> {
    let is_free = move |(slot, (low, high)): &(usize, &(Level, Level))| low < high && !leftovers.contains(*slot);
    domains.ranges.iter().enumerate().filter(is_free).map(|(slot, _)| slot)
}

impl Branching {
    /// Where two matchings have nearly the same bound, the relaxed solution lies between them. This separates them at
    /// the slot where they differ most, and returns whether there is one.
    pub fn between(&mut self, matched: &[Level], rival: &[Level], domains: &Domains, leftovers: Leftovers) -> bool {
        let rival = |slot: usize| rival[slot].clamp(domains.ranges[slot].0, domains.ranges[slot].1);
        let distance = |&slot: &usize| matched[slot].abs_diff(rival(slot));
        let Some(slot) = free_slots(domains, leftovers).max_by_key(distance).filter(|slot| distance(slot) > 0) else {
            return false;
        };
        let middle = matched[slot].midpoint(rival(slot));
        let lower = (0, middle);
        let upper = (middle + 1, Level::MAX);
        self.slot = slot;
        self.ranges.extend(if matched[slot] <= middle { [upper, lower] } else { [lower, upper] });
        true
    }

    /// Makes one child where `slot` has this `level`, one where it has a lower one, and one where it has a higher one.
    pub fn around(&mut self, slot: usize, level: Level, domains: &Domains) {
        let (low, high) = domains.ranges[slot];
        self.slot = slot;
        if level < high {
            self.ranges.push((level + 1, high));
        }
        if low < level {
            self.ranges.push((low, level - 1));
        }
        self.ranges.push((level, level));
    }
}
