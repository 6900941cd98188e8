//! The moves of the walk in a problem that leaves some elements over.
//!
//! The slots are then in three parts: the *front*, the *block* of leftovers, and the *back*. With the front filled, the
//! levels that go to the back are the *selection*, and each of them is a *member*. The back has the lowest weights, so
//! the best selection is the largest levels that remain, in ascending order.
//!
//! A selection move lowers one member to the next level that is available, and leads to the best selection that keeps
//! the members decided so far. As with slots, the walk never returns to a member that it has passed. So it reaches each
//! selection once, and only through selections that are no worse. Choosing two of the levels 0 to 3 gives this tree:
//!
//! ```text
//! 23 ── 13 ─┬─ 12
//!           └─ 03 ── 02 ── 01
//! ```
//!
//! Solutions must come in lexicographic order of the front, then the block, then the back. So the walk tries the moves
//! at the back first, then selection moves, and then moves at the front. For the blocks to come in order, the members
//! are decided from the least up if blocks are sorted ascending, as above, and from the largest down if they are sorted
//! descending.

use super::{Move, Start, Walk, note_unaffordable};
use crate::{number::Int, order::model::leftovers::Leftovers};
use std::ops::Range;

/// A selection move on the current path.
#[derive(Clone, Copy)]
pub(super) struct SelectionMove {
    /// The length of the path after the move.
    depth: usize,
    /// The number of swaps that the move took. Each is one step of the path.
    swaps: usize,
    /// The member that it lowered, counted from the least.
    member: usize,
    /// If blocks descend: how many slots at the start of the block are unchanged. They hold no more than any member
    /// does.
    untouched: usize,
}

/// The first kind of move that is still to be tried from the current sequence. The later kinds follow it.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Back,
    /// The move of the member `tried`, and all that come before that move, have been tried.
    Selection {
        tried: usize,
    },
    Front,
}

impl<T: Int> Walk<T> {
    /// Like [`advance`](Self::advance). The moves at slots from `untried_end` on are ruled out already.
    pub(super) fn advance_with_leftovers(&mut self, mut untried_end: usize) -> bool {
        let Leftovers { start: front_end, end: back_start, .. } = self.space.leftovers;
        let has_back = back_start < self.space.len();
        let mut stage = Stage::Back;
        loop {
            // The move that led here was a selection move, a move at the back, or a move at the front.
            let selection_move = self.selection_moves.last().copied().filter(|last| last.depth == self.path.len());
            let last_slot = usize::from(self.current.slot);
            let came_by_back = selection_move.is_none() && last_slot >= back_start;
            let came_by_front = selection_move.is_none() && last_slot < front_end;

            if stage == Stage::Back && untried_end > back_start {
                let has_moved = if came_by_back {
                    self.move_within(last_slot..untried_end, Start::AtLastMove)
                } else {
                    self.move_within(back_start..untried_end, Start::AtUnmovedSlot)
                };
                if has_moved {
                    return true;
                }
            }
            if stage != Stage::Front && has_back && !came_by_back {
                let tried = if let Stage::Selection { tried } = stage { Some(tried) } else { None };
                if self.lower_a_member(selection_move, tried) {
                    return true;
                }
            }
            if came_by_front && self.move_within(last_slot..untried_end.min(front_end), Start::AtLastMove) {
                return true;
            }

            // No move is left here, so take back the one that led here.
            if let Some(last) = selection_move {
                self.selection_moves.pop();
                for _ in 0..last.swaps {
                    self.undo();
                }
                stage = Stage::Selection { tried: last.member };
                untried_end = self.affordable_end.max(self.current.clean_from.into());
            } else if let Some(slot) = self.undo() {
                stage = if slot >= back_start { Stage::Back } else { Stage::Front };
                untried_end = slot;
            } else {
                return false;
            }
        }
    }

    /// Makes the last affordable move at one of these `slots`, and says whether there is one.
    #[inline(always)]
    fn move_within(&mut self, slots: Range<usize>, start: Start) -> bool {
        let mut found = self.last_clean_move(slots.end).filter(|found| found.slot >= slots.start);
        if found.is_none() {
            found = self.last_changed_move(slots, start);
        }
        let Some(found) = found else { return false };
        let taken_level = self.sequence[found.partner];
        self.make(found, taken_level);
        true
    }

    /// Makes the next affordable selection move, and says whether there is one. `last` is the selection move that led
    /// here, if one did, and `tried` is the member that was lowered from here most recently, if any was.
    #[inline(always)]
    fn lower_a_member(&mut self, last: Option<SelectionMove>, tried: Option<usize>) -> bool {
        // With only two levels, both ways to sort the blocks give the same order, and the first way is quicker.
        if self.space.leftovers.descending && self.space.heights.len() > 2 {
            self.lower_from_top(last, tried)
        } else {
            self.lower_from_bottom(last, tried)
        }
    }

    /// For ascending blocks. It tries the members from the largest down to the one that `last` lowered. A member swaps
    /// with the largest lower level in the block, which keeps the block ascending.
    fn lower_from_bottom(&mut self, last: Option<SelectionMove>, tried: Option<usize>) -> bool {
        let Leftovers { start, end, .. } = self.space.leftovers;
        let (block, members) = self.sequence[start..self.space.len()].split_at(end - start);
        let first_free = last.map_or(0, |last| last.member);
        // A member cannot fall below the member before it. So of those above the whole block, only the first can move.
        let mut untried_end = tried.unwrap_or_else(|| {
            let within_block = members.partition_point(|&level| level <= block[block.len() - 1]);
            members.len().min(within_block + 1)
        });
        while untried_end > first_free {
            // Of several equal members, only the first can fall.
            let level = members[untried_end - 1];
            let member = first_free + members[first_free..untried_end].partition_point(|&other| other < level);
            if let Some(lower) = block.partition_point(|&other| other < level).checked_sub(1)
                && (member == 0 || block[lower] >= members[member - 1])
            {
                let gap = self.space.swap_cost(start, end + member, block[lower], level) + &self.current.gap;
                if gap <= self.budget {
                    self.make(Move { slot: start + lower, partner: end + member, gap }, block[lower]);
                    self.selection_moves.push(SelectionMove { depth: self.path.len(), swaps: 1, member, untouched: 0 });
                    return true;
                }
                note_unaffordable(&mut self.least_beyond, &gap, &T::zero());
            }
            untried_end = member;
        }
        false
    }

    /// For descending blocks. It tries the members from the least up to the one that `last` lowered.
    ///
    /// The untouched part of the block, followed by the members that are still free, is one ascending list. The members
    /// below the one that falls must stay as large as they can, so they all slide down that list with it. With the
    /// block 0, 1 and the members 2, 3, 4, lowering the 3 gives the members 1, 2, 4.
    fn lower_from_top(&mut self, last: Option<SelectionMove>, tried: Option<usize>) -> bool {
        let Leftovers { start, end, .. } = self.space.leftovers;
        let free_members = last.map_or(self.space.len() - end, |last| last.member + 1);
        let untouched = last.map_or(end - start, |last| last.untouched);
        let mut member = tried.map_or(0, |tried| tried + 1);
        while member < free_members {
            let block = &self.sequence[start..start + untouched];
            let members = &self.sequence[end..end + free_members];
            let level = members[member];
            let first_equal = members.partition_point(|&other| other < level);

            // The member slides past every copy of its own level. If the least member is one, the block may hold more.
            let mut slide = member + 1 - first_equal;
            if first_equal == 0 {
                slide += untouched - block.partition_point(|&other| other < level);
            }
            // The slot from which the member at `index` gets its new level.
            let source =
                |index: usize| if index >= slide { end + index - slide } else { start + untouched + index - slide };

            if slide <= untouched {
                let mut gap = self.current.gap.clone();
                for (index, &old_level) in members[..=member].iter().enumerate() {
                    gap += self.space.swap_cost(start, end + index, self.sequence[source(index)], old_level);
                }
                if gap <= self.budget {
                    let depth_before = self.path.len();
                    for index in (0..=member).rev() {
                        let new_level = self.sequence[source(index)];
                        if new_level != self.sequence[end + index] {
                            self.make(Move { slot: source(index), partner: end + index, gap: gap.clone() }, new_level);
                        }
                    }
                    self.selection_moves.push(SelectionMove {
                        depth: self.path.len(),
                        swaps: self.path.len() - depth_before,
                        member,
                        untouched: untouched - slide,
                    });
                    return true;
                }
                note_unaffordable(&mut self.least_beyond, &gap, &T::zero());
            }

            // This move failed. The rest of its run of equal members would cost more still. So would every later run,
            // if this was the start of a run other than the first.
            if member == first_equal && first_equal > 0 {
                break;
            }
            member = members.partition_point(|&other| other <= level);
        }
        false
    }
}
