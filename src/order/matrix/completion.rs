//! The cheapest way to complete a prefix, kept up to date while the prefix grows and shrinks by one row at a time.
//!
//! An assignment gives each row of a matrix of costs a *level*, which is a column, and a *prefix* does so for the first
//! rows. The *gap* is the cost above the best assignment. A *spare* is a place in a column that no row has taken.
//!
//! Each level has a *price*, such that every later row has the level whose cost plus price is least for it. What
//! another level would cost that row beyond its own is the *reduced cost* of the move.
//!
//! Say the next row has the level `own` in the cheapest completion. To give it another level, a later row must leave
//! that one, and so on until one moves to `own`. One run of Dijkstra's method, backwards from `own`, finds that chain
//! for every level at once. Adding the distances to the prices keeps every reduced cost at 0 or more, and makes those
//! along the chains 0. So the next row's own reduced costs then say exactly what each level adds to the gap.
//!
//! For example, let the completion be `Ash → Mon, Bay → Tue`, where Bay would pay 3 more for Mon. Then Tue's price
//! rises by 3. If Ash's own cost for Tue is 2 more than for Mon, giving Ash Tue adds 5 to the gap.
//!
//! That takes up to (rows left) × (levels left) steps. It is the repair step of Miller, Stone and Cox, "Optimizing
//! Murty's ranked assignment method" (1997).

use crate::{
    number::Int,
    order::model::{matrix::Table, space::Level},
};
use std::sync::Arc;

pub(super) struct Completion<T> {
    table: Arc<Table<T>>,
    /// The level of each row: those of the prefix, and then those of its cheapest completion.
    pub level_of: Vec<Level>,
    /// The spares of each level in that completion.
    pub spares: Vec<u16>,
    /// One for each row that has been opened.
    frames: Vec<Frame<T>>,
    /// The queue of Dijkstra's method.
    pending: Vec<Pending<T>>,
    /// Whether each level's chain is known. It is all `false` between uses.
    is_settled: Vec<bool>,
    /// The settled levels that the pending rows have not yet tried to move to.
    newly_settled: Vec<Level>,
}

/// What is known while one row tries its levels. Only the entries of the levels that are left mean anything.
struct Frame<T> {
    /// The gap of the cheapest completion, less the cost and the price of the level that this row has in it.
    base: T,
    /// The level that this row has in the cheapest completion.
    own: Level,
    /// The price of each level.
    prices: Vec<T>,
    /// For each level, the first step of its chain.
    exits: Vec<Step>,
    /// The steps that undo the chain that has been taken.
    undoing: Vec<(Step, Level)>,
}

/// A row, or a spare, moves to a level.
#[derive(Clone, Copy, Default)]
struct Step {
    row: u16,
    to: Level,
}

/// A row whose level has no chain yet, or the spares.
struct Pending<T> {
    /// Its cheapest step so far.
    step: Step,
    /// The cost of the whole chain that starts with that step.
    distance: T,
    /// The cost plus the price of the level that it has.
    paid: T,
}

impl<T: Int> Completion<T> {
    pub fn new(table: Arc<Table<T>>) -> Self {
        let mut completion = Self {
            level_of: Vec::new(),
            spares: vec![0; table.levels],
            frames: Vec::new(),
            pending: Vec::new(),
            is_settled: vec![false; table.levels],
            newly_settled: Vec::new(),
            table,
        };
        completion.restart();
        completion
    }

    /// Goes back to the empty prefix.
    pub fn restart(&mut self) {
        let (rows, spares) = self.table.best.split_at(self.table.positions);
        self.level_of = rows.to_vec();
        self.spares.fill(0);
        for &level in spares {
            self.spares[usize::from(level)] += 1;
        }
    }

    /// The gap of the cheapest completion if an open `row` takes a `level`. It is exact if it is within the budget.
    #[inline(always)]
    pub fn gap_with(&self, row: usize, level: Level) -> T {
        let frame = &self.frames[row];
        frame.base.plus(&self.table.row(row)[usize::from(level)]) + &frame.prices[usize::from(level)]
    }

    /// Prepares the `row` after the prefix to try the `levels` that are left. Returns the work that this took.
    pub fn open(&mut self, row: usize, levels: &[Level], budget: &T) -> usize {
        if self.frames.len() == row {
            let count = self.table.levels;
            let prices = vec![T::zero(); count];
            let exits = vec![Step::default(); count];
            self.frames.push(Frame { base: T::zero(), own: 0, prices, exits, undoing: Vec::new() });
        }
        let gap = row.checked_sub(1).map_or(T::zero(), |before| self.gap_with(before, self.level_of[before]));
        let (earlier, frames) = self.frames.split_at_mut(row);
        let frame = &mut frames[0];
        let costs = self.table.row(row);
        frame.own = self.level_of[row];
        let mut cheapest_other: Option<T> = None;
        for level in levels.iter().map(|&level| usize::from(level)) {
            frame.prices[level] = earlier.last().map_or(T::zero(), |before| before.prices[level].clone());
            let paid = costs[level].plus(&frame.prices[level]);
            if level == usize::from(frame.own) {
                frame.base = gap.minus(&paid);
            } else if cheapest_other.as_ref().is_none_or(|cheapest| paid < *cheapest) {
                cheapest_other = Some(paid);
            }
        }
        // Taking a level gives the gap base + paid + chain. So a chain that costs this much breaks the budget even
        // where `paid` is least, and the search need not find it.
        let too_costly = cheapest_other.map(|paid| budget.minus(&frame.base) - paid + T::one());
        levels.len()
            + too_costly.filter(T::is_positive).map_or(0, |too_costly| self.find_chains(row, levels, too_costly))
    }

    /// Finds the chains that cost less than `too_costly`, and adds their costs to the prices.
    fn find_chains(&mut self, row: usize, levels: &[Level], too_costly: T) -> usize {
        let Self { table, level_of, spares, pending, is_settled, newly_settled, .. } = self;
        let frame = &mut self.frames[row];
        let waiting = |row: usize, level: Level| Pending {
            step: Step { row: row as u16, to: level },
            distance: too_costly.clone(),
            paid: table.row(row)[usize::from(level)].plus(&frame.prices[usize::from(level)]),
        };
        pending.clear();
        for (later, &level) in level_of.iter().enumerate().skip(row + 1).filter(|(_, level)| **level != frame.own) {
            pending.push(waiting(later, level));
        }
        let has_spares = |level: &Level| spares[usize::from(*level)] > 0;
        pending.extend(levels.iter().copied().find(has_spares).map(|level| waiting(table.positions, level)));

        let mut work = 0;
        is_settled[usize::from(frame.own)] = true;
        newly_settled.push(frame.own);
        loop {
            work += pending.len() * (1 + newly_settled.len());
            for to in newly_settled.drain(..) {
                let price = &frame.prices[usize::from(to)];
                for mover in pending.iter_mut() {
                    let distance = table.row(mover.step.row.into())[usize::from(to)].plus(price) - &mover.paid;
                    if distance < mover.distance {
                        mover.distance = distance;
                        mover.step.to = to;
                    }
                }
            }
            let Some(index) = nearest(pending, &too_costly) else { break };
            let Pending { step, distance, .. } = pending.swap_remove(index);
            match level_of.get(usize::from(step.row)) {
                Some(&level) => newly_settled.push(level),
                None => newly_settled
                    .extend(levels.iter().filter(|level| has_spares(level) && !is_settled[usize::from(**level)])),
            }
            for level in newly_settled.iter().map(|&level| usize::from(level)) {
                is_settled[level] = true;
                frame.prices[level] += &distance;
                frame.exits[level] = step;
            }
            let is_waiting =
                |row: u16| level_of.get(usize::from(row)).is_none_or(|&level| !is_settled[usize::from(level)]);
            pending.retain(|mover| is_waiting(mover.step.row));
        }
        for level in levels.iter().map(|&level| usize::from(level)) {
            if !std::mem::take(&mut is_settled[level]) {
                frame.prices[level] += &too_costly;
            }
        }
        work
    }

    /// Gives an open `row` a `level` that is within the budget, and moves the later rows along its chain.
    pub fn take(&mut self, row: usize, level: Level) {
        self.frames[row].undoing.clear();
        self.level_of[row] = level;
        let mut crowded = level;
        while crowded != self.frames[row].own {
            let step = self.frames[row].exits[usize::from(crowded)];
            self.make(step, crowded);
            self.frames[row].undoing.push((Step { to: crowded, ..step }, step.to));
            crowded = step.to;
        }
    }

    /// Undoes [`take`](Self::take).
    pub fn give_back(&mut self, row: usize) {
        while let Some((step, from)) = self.frames[row].undoing.pop() {
            self.make(step, from);
        }
        self.level_of[row] = self.frames[row].own;
    }

    #[inline(always)]
    fn make(&mut self, step: Step, from: Level) {
        match self.level_of.get_mut(usize::from(step.row)) {
            Some(level) => *level = step.to,
            None => {
                self.spares[usize::from(from)] -= 1;
                self.spares[usize::from(step.to)] += 1;
            }
        }
    }
}

/// The index of the mover with the least distance, if that is below `too_costly`.
#[inline(always)]
fn nearest<T: Int>(pending: &[Pending<T>], too_costly: &T) -> Option<usize> {
    let mut nearest = None;
    let mut least = too_costly;
    for (index, mover) in pending.iter().enumerate() {
        if mover.distance < *least {
            nearest = Some(index);
            least = &mover.distance;
        }
    }
    nearest
}
