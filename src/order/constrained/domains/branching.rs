//! Which slot a node of the search by domains branches on, and how it divides that slot's range.

use super::propagation::Domains;
use crate::order::model::{leftovers::Leftovers, space::Level};

#[derive(Default)]
pub(super) struct Branching {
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
    /// Where two matchings have nearly the same bound, the relaxed solution lies between them. This parts them at the slot
    /// where they differ most, and says whether there is one.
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

    /// Gives a slot this `level`, then any lower one, and then any higher one. That is Murty's partition.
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
