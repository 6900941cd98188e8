//! A depth-first walk over every reading whose gap is within a budget, in lexicographic order.
//!
//! A prefix followed by the rest in ascending order is the best completion of that prefix. A *move* at a slot whose
//! tail is ascending swaps it with the first larger level in that tail. The tail stays ascending and the gap does not
//! fall, so moves made at slots that never decrease reach each reading exactly once, through readings no worse than it.
//! Trying later slots first gives lexicographic order. No reading is stored and none is looked up.
//!
//! No move is made at a slot of the leftovers. In their place come the moves of [`selection`].

mod selection;

use crate::{
    number::Int,
    order::model::space::{Level, Space},
};
use selection::Selection;

/// The most slots in a reading that counts as short.
pub(crate) const SHORT: usize = 32;

/// A move in a tree of moves, from which a reading can be rebuilt.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    parent: u32,
    pub slot: u16,
    pub partner: u16,
}

impl Move {
    /// The node of the first reading, which takes no move.
    const ROOT: u32 = u32::MAX;
    /// In a `partner`, says that the rest of it is a level, which `slot` has taken from the leftovers.
    pub const LEVEL: u16 = 1 << 15;
    /// Marks a step that is not in the tree.
    const NONE: u32 = u32::MAX - 1;

    /// Lists the moves of each of `nodes`, with its index among them. A move comes before those that lead up to it.
    ///
    /// Following all the chains a step at a time lets their loads overlap, which is several times quicker.
    pub fn moves(tree: &[Move], nodes: &[u32]) -> Vec<(u32, Move)> {
        let mut moves: Vec<_> =
            (0..).zip(nodes).filter_map(|(row, &node)| Some((row, *tree.get(node as usize)?))).collect();
        let mut next = 0;
        while let Some(&(row, node)) = moves.get(next) {
            if let Some(parent) = tree.get(node.parent as usize) {
                moves.push((row, *parent));
            }
            next += 1;
        }
        moves
    }
}

/// A reading on the path from the first one, and the move that made it.
#[derive(Clone)]
struct Step<T> {
    gap: T,
    slot: u16,
    partner: u16,
    /// From this slot on, the reading is still the first one.
    clean: u16,
    /// If the move was with a slot of the leftovers, the level that the other slot took.
    level: Level,
    node: u32,
}

/// The move at one slot of the first reading, which stays the same while that part is clean.
struct Opening<T> {
    /// Above the span if there is no move.
    cost: T,
    /// The least cost at this slot or a later one.
    cheapest: T,
    partner: u16,
    /// One past the nearest earlier slot with a lower cost.
    cheaper: u16,
}

pub(crate) struct Walk<T> {
    pub space: Space<T>,
    /// One for each slot, and one past the end.
    openings: Vec<Opening<T>>,
    /// The current reading, and then entries larger than any level.
    reading: Vec<Level>,
    here: Step<T>,
    path: Vec<Step<T>>,
    budget: T,
    /// No clean slot from here on has a move within the budget.
    reach: usize,
    /// The least gap seen beyond the budget, or above the span if none was. Absent if it is not being tracked.
    beyond: Option<T>,
    /// The moves on the path that changed the selection.
    selections: Vec<Selection>,
}

impl<T: Int> Walk<T> {
    /// A walk that stands on the first reading.
    pub fn new(space: Space<T>, budget: T) -> Self {
        let here = Step { gap: T::zero(), slot: 0, partner: 0, clean: 0, level: 0, node: Move::ROOT };
        let (openings, reading, path) = (openings(&space), Vec::new(), Vec::new());
        let mut walk = Self {
            space,
            openings,
            reading,
            here,
            path,
            budget: T::zero(),
            reach: 0,
            beyond: None,
            selections: Vec::new(),
        };
        walk.restart(budget, true);
        walk
    }

    /// Goes back to the first reading, with a new budget of at most the span. With `look_out` it tracks the next gap.
    pub fn restart(&mut self, budget: T, look_out: bool) {
        self.reading.clone_from(&self.space.first);
        self.reading.resize(SHORT.max(self.space.len() + 1), Level::MAX);
        if let Some(root) = self.path.drain(..).next() {
            self.here = root;
        }
        self.selections.clear();
        self.reach = self.openings.partition_point(|opening| opening.cheapest <= budget);
        self.beyond = look_out.then(|| self.space.span.plus(&T::one()));
        self.budget = budget;
    }

    #[inline]
    pub fn gap(&self) -> &T {
        &self.here.gap
    }

    /// The reading, with its leftovers in any order.
    pub fn reading(&self) -> &[Level] {
        &self.reading[..self.space.len()]
    }

    /// The reading in a fixed size, which takes a few vector instructions to copy.
    #[inline(always)]
    pub fn short_reading(&self) -> [u8; SHORT] {
        let mut short = [0; SHORT];
        for (byte, &level) in short.iter_mut().zip(&self.reading[..SHORT]) {
            *byte = level as u8;
        }
        short
    }

    /// After a whole walk, a gap above the budget with no reading in between, unless there is no reading left.
    pub fn next_gap(&self) -> Option<T> {
        Some(self.beyond.clone().unwrap_or_else(|| self.budget.plus(&T::one()))).filter(|gap| *gap <= self.space.span)
    }

    /// Steps to the next reading within the budget. Gives `false` at the end, where it must be restarted.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        let mut below = self.reach.max(self.here.clean.into());
        pass_over(&mut self.beyond, &self.here.gap, &self.openings[below].cheapest);
        if !self.space.leftovers.is_empty() {
            return self.advance_with_leftovers(below);
        }
        loop {
            let mut found = self.clean_move(below);
            if found.is_none() {
                found = self.disturbed_move(self.here.slot.into(), below, true);
            }
            if let Some((slot, partner, gap)) = found {
                self.make(slot, partner, gap, 0);
                return true;
            }
            let Some(slot) = self.undo() else { return false };
            below = slot;
        }
    }

    #[inline(always)]
    fn make(&mut self, slot: usize, partner: usize, gap: T, level: Level) {
        self.reading.swap(slot, partner);
        let (slot, partner) = (slot as u16, partner as u16);
        let step = Step { gap, slot, partner, clean: self.here.clean.max(partner + 1), level, node: Move::NONE };
        self.path.push(std::mem::replace(&mut self.here, step));
    }

    /// Takes back the last move, if there is one, and gives its slot.
    #[inline(always)]
    fn undo(&mut self) -> Option<usize> {
        let undone = std::mem::replace(&mut self.here, self.path.pop()?);
        self.reading.swap(undone.slot.into(), undone.partner.into());
        Some(undone.slot.into())
    }

    /// The last affordable move before slot `below` in the clean part, found by jumping over dearer ones.
    #[inline(always)]
    fn clean_move(&mut self, mut below: usize) -> Option<(usize, usize, T)> {
        let clean = usize::from(self.here.clean);
        if below <= clean {
            return None;
        }
        let room = self.budget.minus(&self.here.gap);
        let mut least = &self.openings[clean].cheapest;
        let mut found = None;
        if *least <= room {
            least = &self.openings[self.space.len()].cost;
            while below > clean {
                let opening = &self.openings[below - 1];
                if opening.cost <= room {
                    found = Some((below - 1, opening.partner.into(), self.here.gap.plus(&opening.cost)));
                    break;
                }
                (least, below) = (&opening.cost, opening.cheaper.into());
            }
        }
        pass_over(&mut self.beyond, &self.here.gap, least);
        found
    }

    /// The last affordable move before slot `below`, among the slots from `floor` up to the clean part. The last move
    /// may have been `at_floor`.
    #[inline(always)]
    fn disturbed_move(&mut self, floor: usize, below: usize, at_floor: bool) -> Option<(usize, usize, T)> {
        let below = below.min(self.here.clean.into());
        let mut partner = 0;
        for slot in (floor..below).rev() {
            let level = self.reading[slot];
            if slot == floor && at_floor {
                partner = self.first_above(level, usize::from(self.here.partner) + 1);
            } else if level < self.reading[slot + 1] {
                partner = slot + 1;
            } else if partner == 0 {
                partner = self.first_above(level, slot + 1);
            }
            if partner < self.space.len() {
                let gap = self.space.swap_cost(slot, partner, level, self.reading[partner]) + &self.here.gap;
                if gap <= self.budget {
                    return Some((slot, partner, gap));
                }
                pass_over(&mut self.beyond, &gap, &T::zero());
            }
        }
        None
    }

    /// The first slot from `slot` on that holds more than `level`, where none of them holds less.
    #[inline(always)]
    fn first_above(&self, level: Level, mut slot: usize) -> usize {
        while self.reading[slot] == level {
            slot = if slot < self.here.clean.into() { slot + 1 } else { self.openings[slot].partner.into() };
        }
        slot
    }

    /// Adds the current reading to `tree`, with whatever part of its path is not there yet.
    #[inline]
    pub fn record(&mut self, tree: &mut Vec<Move>) -> u32 {
        let Some(known) = self.path.iter().rposition(|step| step.node != Move::NONE) else { return Move::ROOT };
        let (mut parent, leftovers) = (self.path[known].node, self.space.leftovers);
        let mut add = |step: &mut Step<T>| {
            step.node = tree.len() as u32;
            let (slot, partner) = match (leftovers.contains(step.slot.into()), leftovers.contains(step.partner.into()))
            {
                (true, _) => (step.partner, Move::LEVEL | step.level),
                (_, true) => (step.slot, Move::LEVEL | step.level),
                _ => (step.slot, step.partner),
            };
            tree.push(Move { parent, slot, partner });
            parent = step.node;
        };
        self.path[known + 1..].iter_mut().for_each(&mut add);
        add(&mut self.here);
        self.here.node
    }

    /// Prepares for [`record`](Self::record) to be given an empty tree.
    pub fn forget_records(&mut self) {
        self.path.iter_mut().chain([&mut self.here]).skip(1).for_each(|step| step.node = Move::NONE);
    }
}

/// Notes a move of this `cost` from `gap`, which was not made.
#[inline(always)]
fn pass_over<T: Int>(beyond: &mut Option<T>, gap: &T, cost: &T) {
    if let Some(beyond) = beyond {
        *beyond = std::mem::take(beyond).min(gap.plus(cost));
    }
}

fn openings<T: Int>(space: &Space<T>) -> Vec<Opening<T>> {
    let (n, first) = (space.len(), &space.first);
    let never = space.span.plus(&T::one());
    let mut openings: Vec<Opening<T>> = Vec::with_capacity(n + 1);
    let mut partner = 0;
    for slot in 0..=n {
        while partner < n && (partner <= slot || first[partner] == first[slot]) {
            partner += 1;
        }
        let cost = if partner < n && !space.leftovers.contains(slot) {
            space.swap_cost(slot, partner, first[slot], first[partner])
        } else {
            never.clone()
        };
        let mut cheaper = slot;
        while cheaper > 0 && openings[cheaper - 1].cost >= cost {
            cheaper = openings[cheaper - 1].cheaper.into();
        }
        openings.push(Opening { cheapest: cost.clone(), cost, partner: partner as u16, cheaper: cheaper as u16 });
    }
    for slot in (0..n).rev() {
        openings[slot].cheapest = (&openings[slot].cost).min(&openings[slot + 1].cheapest).clone();
    }
    openings
}
