//! A depth-first walk over every assignment whose gap is within a budget, in no useful order.
//!
//! An assignment gives each row of a matrix of costs a *level*, which is a column. Its *gap* is its cost above the
//! best. A *spare* is a place in a column that no row has taken, and moves between levels as a row does.
//!
//! Any assignment is the best one changed along *cycles*: a row moves to another level, a row of that level moves on,
//! and so forth until one moves to the level that the first left. The gap is the sum of the reduced costs of those
//! moves, and none is negative. From `Ash → Mon, Bay → Tue, Elm → Wed`, the cycle "Ash to Tue, Bay to Mon" gives a
//! second assignment, and "Ash to Tue, Bay to Wed, Elm to Mon" a third. Two vertices of the assignment polytope are
//! neighbours if they differ by one cycle (Balinski and Russakoff, "On the assignment polytope", 1974).
//!
//! Three rules make the walk meet each assignment once, even where a level holds several rows:
//!
//! 1. Each cycle starts at the first row that is still to move.
//! 2. The rows of a level leave it in their order, and its spares leave last.
//! 3. Spares go to levels in ascending order, and no level both gains and loses one.
//!
//! A move is made only if the shortest way back to the cycle's start is within the budget too. So there are few dead
//! ends, and an assignment usually costs some tens of steps.

use crate::{
    Error,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{matrix::Table, space::Level},
        sorting::sorted_by,
    },
};
use std::{collections::VecDeque, sync::Arc};

/// The walk recurses at each move. This keeps it within the stack, and is more than the longest cycle without a
/// repeated level.
const MOST_MOVES: usize = 1100;
/// A walk starts with the allowance of moves that it would earn by visiting this many assignments.
const FIRST_SOLUTIONS: u64 = 1000;
/// The work of one move.
const MOVE_WORK: usize = 4;
/// Scanning the cells of the table, or the moves to a level, costs one unit of work for this many of them.
const SCANNED_PER_WORK: usize = 2;
/// Clearing the distances costs one unit of work for this many levels.
const CLEARED_PER_WORK: usize = 4;

/// Why a walk has ended early.
pub(crate) enum Stop {
    /// The visitor has asked it to stop.
    Enough,
    /// It has met too many dead ends, or gone too deep.
    Stuck,
    Failed(Error),
}

type Walked = Result<(), Stop>;

/// Is given the gap and the level of each row, and returns whether the walk is to go on.
type Visitor<'a, T> = &'a mut dyn FnMut(&T, &[Level]) -> bool;

pub(crate) struct Cycles<T> {
    table: Arc<Table<T>>,
}

impl<T: Int> Cycles<T> {
    pub fn new(table: Arc<Table<T>>) -> Self {
        Self { table }
    }

    /// Visits every assignment within the `budget`. It gives up past `patience` moves for each of them.
    pub fn walk(&self, budget: &T, patience: u64, visit: Visitor<T>, cutoff: &mut Cutoff) -> Walked {
        let table = &*self.table;
        cutoff.spend(table.cells.len() / SCANNED_PER_WORK).map_err(Stop::Failed)?;
        let graph = Graph::new(table, budget);
        let mut trail = Trail::new(table, patience, visit);
        trail.visit(&T::zero())?;

        // Later rows come first, so that a budget which holds too much shows that before most distances are worked out.
        let mut starts: Vec<Start<T>> = Vec::new();
        for row in (0..table.positions).rev().filter(|&row| !graph.moves[row].is_empty()) {
            let Some(start) = graph.start_at(row, &starts, cutoff).map_err(Stop::Failed)? else { continue };
            starts.push(start);
            let mut walk = Walk { graph: &graph, starts: &starts, trail: &mut trail, cutoff };
            walk.move_row(row, starts.len() - 1, budget)?;
        }
        Ok(())
    }
}

#[derive(Clone)]
struct Move<T> {
    cost: T,
    /// The level that it goes to. In [`Graph::arrivals`], the row that makes it.
    other: usize,
}

/// The moves that a budget can afford.
struct Graph<'a, T> {
    table: &'a Table<T>,
    budget: &'a T,
    /// For each row and then for the spares, with the cheapest first.
    moves: Vec<Vec<Move<T>>>,
    /// For each level, the moves to it, with the spares and the later rows first.
    arrivals: Vec<Vec<Move<T>>>,
    /// For each level, those of its rows that have any move, in order.
    movers: Vec<Vec<usize>>,
    levels_with_spares: Vec<usize>,
}

/// A row that some cycle within the budget starts at.
struct Start<T> {
    row: usize,
    level: usize,
    /// For each level, the least cost of a way back from it by later rows. It is over the budget if there is none.
    way_back: Vec<T>,
    /// The least cost of its cycles.
    cheapest: T,
    /// One past the index of the start at the nearest later row that has a cheaper cycle. The starts are listed from
    /// the last row to the first, so that index is lower than this start's own.
    cheaper: usize,
}

impl<'a, T: Int> Graph<'a, T> {
    fn new(table: &'a Table<T>, budget: &'a T) -> Self {
        let (rows, spares) = table.best.split_at(table.positions);
        let mut levels_with_spares: Vec<usize> = spares.iter().map(|&level| level.into()).collect();
        levels_with_spares.dedup();
        let mut has_rows = vec![false; table.levels];
        for &level in rows {
            has_rows[usize::from(level)] = true;
        }

        let mut moves = vec![Vec::new(); rows.len() + 1];
        let mut arrivals = vec![Vec::new(); table.levels];
        for row in (0..rows.len() + usize::from(!spares.is_empty())).rev() {
            let mut affordable = Vec::new();
            for (level, cost) in table.row(row).iter().enumerate() {
                // A spare only goes where a row makes room for it.
                if cost <= budget && rows.get(row).map_or(has_rows[level], |&own| level != usize::from(own)) {
                    affordable.push(Move { cost: cost.clone(), other: level });
                    arrivals[level].push(Move { cost: cost.clone(), other: row });
                }
            }
            moves[row] = sorted_by(affordable, |a, b| a.cost.cmp(&b.cost));
        }
        let mut movers = vec![Vec::new(); table.levels];
        for (row, &level) in rows.iter().enumerate().filter(|(row, _)| !moves[*row].is_empty()) {
            movers[usize::from(level)].push(row);
        }
        Self { table, budget, moves, arrivals, movers, levels_with_spares }
    }

    /// The start at a row, if any cycle within the budget starts there. `later` has the starts at later rows.
    fn start_at(&self, row: usize, later: &[Start<T>], cutoff: &mut Cutoff) -> crate::Result<Option<Start<T>>> {
        let way_back = self.ways_back(row, cutoff)?;
        let cycles = self.moves[row].iter().map(|step| step.cost.plus(&way_back[step.other]));
        let Some(cheapest) = cycles.min().filter(|cheapest| cheapest <= self.budget) else { return Ok(None) };
        let mut cheaper = later.len();
        while cheaper > 0 && later[cheaper - 1].cheapest >= cheapest {
            cheaper = later[cheaper - 1].cheaper;
        }
        Ok(Some(Start { row, level: self.table.best[row].into(), way_back, cheapest, cheaper }))
    }

    /// Shortest paths to the level of `start`, by the method of Bellman, Ford and Moore.
    fn ways_back(&self, start: usize, cutoff: &mut Cutoff) -> crate::Result<Vec<T>> {
        let too_far = self.budget.plus(&T::one());
        let mut distances = vec![too_far.clone(); self.table.levels];
        let mut distance_of_spares = too_far;
        let mut is_queued = vec![false; distances.len()];
        let origin = usize::from(self.table.best[start]);
        distances[origin] = T::zero();
        let mut queue = VecDeque::from([origin]);
        cutoff.spend(distances.len() / CLEARED_PER_WORK)?;
        while let Some(level) = queue.pop_front() {
            is_queued[level] = false;
            cutoff.spend(MOVE_WORK + self.arrivals[level].len() / SCANNED_PER_WORK)?;
            for Move { cost, other: row } in self.arrivals[level].iter().take_while(|step| step.other > start) {
                let distance = distances[level].plus(cost);
                let sources = if *row < self.table.positions {
                    &[usize::from(self.table.best[*row])][..]
                } else if distance < distance_of_spares {
                    distance_of_spares = distance.clone();
                    &self.levels_with_spares
                } else {
                    continue;
                };
                for &source in sources {
                    if distance < distances[source] {
                        distances[source] = distance.clone();
                        if !std::mem::replace(&mut is_queued[source], true) {
                            queue.push_back(source);
                        }
                    }
                }
            }
        }
        Ok(distances)
    }
}

/// The moves that have been made, and what they rule out.
struct Trail<'a, T> {
    level_of: Vec<Level>,
    /// For each level, the first row that may still leave it.
    undecided: Vec<usize>,
    /// For each level, the spares that it may still lose.
    spares: Vec<u16>,
    /// The last level that a spare went to.
    last_gain: usize,
    /// How many moves lead from the best assignment to this state.
    moves: usize,
    /// How many more moves the walk may try for each assignment that it visits.
    patience: u64,
    /// How many moves it may still try before it gives up.
    moves_left: u64,
    visitor: Visitor<'a, T>,
}

impl<'a, T: Int> Trail<'a, T> {
    fn new(table: &Table<T>, patience: u64, visitor: Visitor<'a, T>) -> Self {
        let mut spares = vec![0; table.levels];
        for &level in &table.best[table.positions..] {
            spares[usize::from(level)] += 1;
        }
        Self {
            level_of: table.best[..table.positions].to_vec(),
            undecided: vec![0; table.levels],
            spares,
            last_gain: 0,
            moves: 0,
            patience,
            moves_left: patience.saturating_mul(FIRST_SOLUTIONS),
            visitor,
        }
    }

    #[inline(always)]
    fn visit(&mut self, gap: &T) -> Walked {
        self.moves_left = self.moves_left.saturating_add(self.patience);
        if (self.visitor)(gap, &self.level_of) { Ok(()) } else { Err(Stop::Enough) }
    }
}

/// The recursion that tries every set of cycles from one first start.
///
/// In each method, `start` is the index of the start of the cycle under way, and `room` is what is left of the budget.
struct Walk<'w, 'v, 'c, T> {
    graph: &'w Graph<'w, T>,
    starts: &'w [Start<T>],
    trail: &'w mut Trail<'v, T>,
    cutoff: &'w mut Cutoff<'c>,
}

impl<T: Int> Walk<'_, '_, '_, T> {
    /// Tries each move of a row.
    #[inline(always)]
    fn move_row(&mut self, row: usize, start: usize, room: &T) -> Walked {
        let own = self.trail.level_of[row];
        let undecided = std::mem::replace(&mut self.trail.undecided[usize::from(own)], row + 1);
        let way_back = &self.starts[start].way_back;
        for Move { cost, other: level } in &self.graph.moves[row] {
            if cost > room {
                break;
            }
            let room = room.minus(cost);
            if way_back[*level] <= room {
                self.trail.level_of[row] = *level as Level;
                self.arrive(*level, start, &room)?;
            }
        }
        self.trail.level_of[row] = own;
        self.trail.undecided[usize::from(own)] = undecided;
        Ok(())
    }

    /// Tries each move of a spare of the level `own`.
    fn move_spare(&mut self, own: usize, start: usize, room: &T) -> Walked {
        let undecided = std::mem::replace(&mut self.trail.undecided[own], usize::MAX);
        let last_gain = self.trail.last_gain;
        self.trail.spares[own] -= 1;
        for Move { cost, other: level } in &self.graph.moves[self.graph.table.positions] {
            if cost > room {
                break;
            }
            let room = room.minus(cost);
            if *level >= last_gain && *level != own && self.starts[start].way_back[*level] <= room {
                self.trail.last_gain = *level;
                let spares = std::mem::take(&mut self.trail.spares[*level]);
                self.arrive(*level, start, &room)?;
                self.trail.spares[*level] = spares;
            }
        }
        self.trail.spares[own] += 1;
        self.trail.last_gain = last_gain;
        self.trail.undecided[own] = undecided;
        Ok(())
    }

    /// Goes on after something has moved to a level. That closes the cycle, or something else must leave.
    fn arrive(&mut self, level: usize, start: usize, room: &T) -> Walked {
        if self.trail.moves == MOST_MOVES || self.trail.moves_left == 0 {
            return Err(Stop::Stuck);
        }
        self.trail.moves += 1;
        self.trail.moves_left -= 1;
        self.cutoff.spend(MOVE_WORK).map_err(Stop::Failed)?;
        if level == self.starts[start].level {
            self.trail.visit(&self.graph.budget.minus(room))?;
            self.start_later_cycles(start, room)?;
        } else {
            let first = self.trail.undecided[level].max(self.starts[start].row + 1);
            for &row in &self.graph.movers[level] {
                if row >= first {
                    self.move_row(row, start, room)?;
                }
            }
            if self.trail.spares[level] > 0 {
                self.move_spare(level, start, room)?;
            }
        }
        self.trail.moves -= 1;
        Ok(())
    }

    /// Tries the starts at later rows, which have lower indices, and jumps over those that are too expensive.
    #[inline(always)]
    fn start_later_cycles(&mut self, start: usize, room: &T) -> Walked {
        let mut end = start;
        while end > 0 {
            let next = &self.starts[end - 1];
            if next.cheapest > *room {
                end = next.cheaper;
                continue;
            }
            end -= 1;
            if next.row >= self.trail.undecided[next.level] {
                self.move_row(next.row, end, room)?;
            }
        }
        Ok(())
    }
}
