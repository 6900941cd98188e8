//! Goes through the choices of which elements to use, in a problem that has more elements than positions.
//!
//! The slots of such a problem form a *front*, a sorted *block* for the unused elements, and a *back* with the negative
//! coefficients. Once the front is filled, the *levels* (numbers of elements) that remain are the *stock*. Those that
//! go to the back are the *selection*, and the block gets the others.
//!
//! Selections are visited in the dictionary order of their blocks. For the stock 0, 1, 2, 3, a back of two slots, and
//! blocks that ascend:
//!
//! ```text
//! block       01  02  03  12  13  23
//! selection   23  13  12  03  02  01
//! ```
//!
//! This is a depth-first search that decides the members of the selection one by one, and tries the levels for each
//! from the top down. It decides the smallest member first if blocks ascend, and the largest first if they descend.
//! Lowering a member never improves the value. So the first few members bound the *gap*, or distance from the best
//! value, of every selection that has them, and the search skips all those that cannot reach a given window of gaps.

use super::{Reach, Window};
use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::without,
            space::{Level, Space},
        },
    },
};

/// How to choose the members of a selection that are not yet decided.
#[derive(Clone, Copy)]
enum Completion {
    /// Take the highest levels that are allowed. This selection has the least gap, and is the first to be visited.
    Best,
    /// Take the lowest levels that are allowed.
    Worst,
}

/// The current selection, from which the later ones can be reached.
pub(super) struct Selections<'a, T> {
    space: &'a Space<T>,
    /// The levels that the front has left, in ascending order.
    pub stock: Vec<Level>,
    /// The gap of the best completion of the front, which selects the highest levels of the stock.
    base_gap: T,
    /// The index in the stock of each member that is decided, in the order of deciding. Where a level has several
    /// copies, it is the copy that leaves the most choice for the later members.
    picks: Vec<usize>,
}

impl<'a, T: Int> Selections<'a, T> {
    /// Starts at `selection`. Both that and the stock must ascend.
    pub fn new(space: &'a Space<T>, stock: &[Level], base_gap: T, selection: &[Level]) -> Self {
        let mut selections = Self { space, stock: stock.to_vec(), base_gap, picks: Vec::new() };
        selections.pick_all(selection);
        selections
    }

    /// Writes the block and then the selection into `tail`, both in ascending order. Returns the gaps of the best and
    /// the worst order of the selection.
    pub fn write(&self, tail: &mut [Level]) -> Reach<T> {
        let selection = self.completed(Completion::Best);
        let levels = without(&self.stock, &selection).chain(selection.iter().copied());
        for (slot, level) in tail.iter_mut().zip(levels) {
            *slot = level;
        }
        self.reach(&selection)
    }

    /// Moves to the next selection whose range of gaps overlaps the window. Returns `false` if there is none.
    pub fn advance(&mut self, window: &Window<T>, cutoff: &mut Cutoff) -> Result<bool> {
        // Each round lowers the last member that is decided, or else leaves it undecided.
        while let Some(old_pick) = self.picks.pop() {
            cutoff.spend(self.size() * window.low.footprint())?;
            let Some(level) = self.next_level_below(self.stock[old_pick]) else { continue };
            self.pick(level);

            let selection = self.completed(Completion::Best);
            let reach = self.reach(&selection);
            if reach.best > window.high {
                // Lowering this member any further cannot help, so go back to the member before it.
                self.picks.pop();
                continue;
            }
            let worst_gap = self.reach(&self.completed(Completion::Worst)).worst;
            if worst_gap < window.low {
                // Every selection with these members lies below the window, so lower this member again.
                continue;
            }
            self.pick_all(&selection);
            if reach.worst >= window.low {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The number of members in a whole selection.
    #[inline(always)]
    fn size(&self) -> usize {
        self.stock.len() - self.space.leftovers.len()
    }

    /// Whether members are decided from the largest down, and not from the smallest up.
    #[inline(always)]
    fn is_largest_first(&self) -> bool {
        self.space.leftovers.descending
    }

    /// The highest level below `level` that the next member can have, if there is one.
    #[inline(always)]
    fn next_level_below(&self, level: Level) -> Option<Level> {
        let smaller_elements = self.stock.partition_point(|&other| other < level);
        let least_index = if self.is_largest_first() {
            // The members after the next one need room below it.
            self.size() - self.picks.len() - 1
        } else {
            self.picks.last().map_or(0, |last| last + 1)
        };
        if smaller_elements > least_index { Some(self.stock[smaller_elements - 1]) } else { None }
    }

    /// Decides that the next member has this level.
    fn pick(&mut self, level: Level) {
        let last_pick = self.picks.last().copied();
        let index = if self.is_largest_first() {
            // Take the last copy of the level that lies before the last pick.
            let end_of_copies = self.stock.partition_point(|&other| other <= level);
            end_of_copies.min(last_pick.unwrap_or(usize::MAX)) - 1
        } else {
            // Take the first copy of the level that lies after the last pick.
            let first_copy = self.stock.partition_point(|&other| other < level);
            first_copy.max(last_pick.map_or(0, |last| last + 1))
        };
        self.picks.push(index);
    }

    /// Makes the ascending `selection` the current one, with all its members decided.
    fn pick_all(&mut self, selection: &[Level]) {
        self.picks.clear();
        for decided in 0..selection.len() {
            let member = if self.is_largest_first() { selection.len() - 1 - decided } else { decided };
            self.pick(selection[member]);
        }
    }

    /// A whole selection that has the members decided so far, in ascending order.
    fn completed(&self, completion: Completion) -> Vec<Level> {
        // There is always a pick here, unless the back has no slots.
        let Some(&last_pick) = self.picks.last() else { return Vec::new() };
        let decided = self.picks.iter().map(|&index| self.stock[index]);
        let missing = self.size() - self.picks.len();
        let available = if self.is_largest_first() { &self.stock[..last_pick] } else { &self.stock[last_pick + 1..] };
        let undecided = match completion {
            Completion::Best => &available[available.len() - missing..],
            Completion::Worst => &available[..missing],
        };
        if self.is_largest_first() {
            undecided.iter().copied().chain(decided.rev()).collect()
        } else {
            decided.chain(undecided.iter().copied()).collect()
        }
    }

    /// The gaps of the best and the worst order of an ascending selection.
    fn reach(&self, selection: &[Level]) -> Reach<T> {
        let block = self.space.leftovers;
        let highest = &self.stock[block.len()..];
        let mut best = self.base_gap.clone();
        // Start from the best selection, and swap each of its members with the block to get the member of this one.
        for (member, &level) in selection.iter().enumerate() {
            best += self.space.swap_cost(block.start, block.end + member, level, highest[member]);
        }
        let worst = self.space.spread(block.end, selection) + &best;
        Reach { best, worst }
    }
}
