//! The walk's moves in a partial problem: those at the back, then those that change the selection, then those at the front.
//!
//! With the front filled, the best selection is the k largest levels left, ascending. Each move lowers one member of it
//! to the next level that there is, and gives the best selection that has the members decided so far. As with slots,
//! the members that are moved never go back, so each selection is reached once, through selections no worse than it.
//!
//! For the blocks to come in lexicographic order, the members are decided from the least up where blocks ascend, and
//! from the largest down where they descend.

use super::{Walk, pass_over};
use crate::{number::Int, order::model::leftovers::Leftovers};

/// A move that changed the selection.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    /// The length of the path after it, and the swaps that it took.
    depth: usize,
    swaps: usize,
    /// The member that it lowered, counted from the least.
    member: usize,
    /// Where blocks descend: how many slots of the block hold the least levels still, which lie below every member.
    untouched: usize,
}

impl<T: Int> Walk<T> {
    /// [`advance`](Self::advance), with the moves at slots from `below` on ruled out.
    pub(super) fn advance_with_leftovers(&mut self, mut below: usize) -> bool {
        let Leftovers { start, end, descending } = self.space.leftovers;
        // Whether the moves at the back are still to be tried; those of the selection; and the member tried last.
        let (mut back, mut selection, mut tried) = (true, end < self.space.len(), None);
        loop {
            let last = self.selections.last().copied().filter(|last| last.depth == self.path.len());
            let slot = usize::from(self.here.slot);
            let at_back = last.is_none() && slot >= end;
            if back && below > end && self.move_within(if at_back { slot } else { end }, below, at_back) {
                return true;
            }
            if selection && !at_back {
                // With two levels, both orders of the blocks are the same.
                let from_top = descending && self.space.heights.len() > 2;
                if if from_top { self.lower_from_top(last, tried) } else { self.lower_from_bottom(last, tried) } {
                    return true;
                }
            }
            if last.is_none() && slot < start && self.move_within(slot, below.min(start), true) {
                return true;
            }
            if let Some(last) = last {
                self.selections.pop();
                (0..last.swaps).for_each(|_| _ = self.undo());
                (back, selection, tried, below) =
                    (false, true, Some(last.member), self.reach.max(self.here.clean.into()));
            } else if let Some(slot) = self.undo() {
                (back, selection, tried, below) = (slot >= end, slot >= end, None, slot);
            } else {
                return false;
            }
        }
    }

    /// Makes the last affordable move at a slot from `floor` up to `below`, and says whether there is one.
    #[inline(always)]
    fn move_within(&mut self, floor: usize, below: usize, at_floor: bool) -> bool {
        let mut found = self.clean_move(below).filter(|(slot, ..)| *slot >= floor);
        if found.is_none() {
            found = self.disturbed_move(floor, below, at_floor);
        }
        let Some((slot, partner, gap)) = found else { return false };
        self.make(slot, partner, gap, self.reading[partner]);
        true
    }

    /// Lowers a member from the `last` one lowered up, the largest first, by a swap that keeps the block ascending.
    fn lower_from_bottom(&mut self, last: Option<Selection>, tried: Option<usize>) -> bool {
        let (Leftovers { start, end, .. }, least) = (self.space.leftovers, last.map_or(0, |last| last.member));
        let (block, members) = self.reading[start..self.space.len()].split_at(end - start);
        // A member can fall only to a level of the block that the member before it has not passed.
        let mut above = tried.unwrap_or_else(|| {
            members.len().min(members.partition_point(|&level| level <= block[block.len() - 1]) + 1)
        });
        while above > least {
            let level = members[above - 1];
            let member = members[least..above].partition_point(|&other| other < level) + least;
            let lower = block.partition_point(|&other| other < level).checked_sub(1);
            if let Some(lower) = lower.filter(|&lower| member == 0 || block[lower] >= members[member - 1]) {
                let gap = self.space.swap_cost(start, end + member, block[lower], level) + &self.here.gap;
                if gap <= self.budget {
                    self.make(start + lower, end + member, gap, block[lower]);
                    self.selections.push(Selection { depth: self.path.len(), swaps: 1, member, untouched: 0 });
                    return true;
                }
                pass_over(&mut self.beyond, &gap, &T::zero());
            }
            above = member;
        }
        false
    }

    /// Lowers a member from the `last` one lowered down, the least first. The members below it are the levels just below
    /// it, before and after, so they all slide down the ascending list of what is left.
    fn lower_from_top(&mut self, last: Option<Selection>, tried: Option<usize>) -> bool {
        let Leftovers { start, end, .. } = self.space.leftovers;
        let (count, untouched) =
            last.map_or((self.space.len() - end, end - start), |last| (last.member + 1, last.untouched));
        let mut member = tried.map_or(0, |tried| tried + 1);
        while member < count {
            let (block, members) = (&self.reading[start..start + untouched], &self.reading[end..end + count]);
            let level = members[member];
            let run = members.partition_point(|&other| other < level);
            let slide =
                member + 1 - run + if run == 0 { untouched - block.partition_point(|&other| other < level) } else { 0 };
            let source =
                |index: usize| if index >= slide { end + index - slide } else { start + untouched + index - slide };
            if slide <= untouched {
                let cost = |index: usize| {
                    self.space.swap_cost(start, end + index, self.reading[source(index)], members[index])
                };
                let gap = (0..=member).fold(self.here.gap.clone(), |gap, index| gap + cost(index));
                if gap <= self.budget {
                    let before = self.path.len();
                    for index in (0..=member).rev() {
                        if self.reading[source(index)] != self.reading[end + index] {
                            self.make(source(index), end + index, gap.clone(), self.reading[source(index)]);
                        }
                    }
                    let depth = self.path.len();
                    self.selections.push(Selection {
                        depth,
                        swaps: depth - before,
                        member,
                        untouched: untouched - slide,
                    });
                    return true;
                }
                pass_over(&mut self.beyond, &gap, &T::zero());
            }
            // The cost rises along a run of equal members, and from the start of one run to the next, after the first.
            if member == run && run > 0 {
                break;
            }
            member = members.partition_point(|&other| other <= level);
        }
        false
    }
}
