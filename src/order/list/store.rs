//! Keeps the permutations that a walk has found, until their turn in the listing comes.
//!
//! A short permutation is copied whole. A long one would take too much memory, and differs from the best in only a few
//! slots. So it is kept as the swaps that lead to it, in a [`MoveTree`].

use super::walk::{
    SHORT, Walk,
    moves::{Change, MoveTree},
};
use crate::{
    number::Int,
    order::{batch::Batch, model::space::Level},
};

pub(super) enum Store {
    /// Only values are wanted.
    Nothing,
    /// The level in each slot, for each solution.
    Copies(Vec<[u8; SHORT]>),
    Moves(MoveTree),
}

impl Store {
    pub fn new(slots: usize) -> Self {
        if slots <= SHORT { Self::Copies(Vec::new()) } else { Self::Moves(MoveTree::default()) }
    }

    pub fn bytes_per_solution(&self) -> usize {
        match self {
            Self::Nothing => 0,
            Self::Copies(_) => SHORT,
            Self::Moves(_) => MoveTree::BYTES_PER_NODE,
        }
    }

    pub fn clear(&mut self) {
        match self {
            Self::Nothing => {}
            Self::Copies(copies) => copies.clear(),
            Self::Moves(tree) => tree.clear(),
        }
    }

    /// Keeps the current solution of `walk`, and returns the number to fetch it by.
    #[inline(always)]
    pub fn keep<T: Int>(&mut self, walk: &mut Walk<T>) -> u32 {
        match self {
            Self::Nothing => 0,
            Self::Copies(copies) => {
                copies.push(walk.short_sequence());
                copies.len() as u32 - 1
            }
            Self::Moves(tree) => walk.record(tree),
        }
    }

    /// Adds the permutations that are kept under these numbers to `batch`. `best` has the level in each slot of the
    /// best one.
    pub fn write(&self, best: &[Level], numbers: &[u32], batch: &mut Batch) {
        match self {
            Self::Nothing => {}
            Self::Copies(copies) => write_copies(copies, numbers, batch),
            Self::Moves(tree) => write_moves(tree, best, numbers, batch),
        }
    }
}

/// Reorders each copy from the order of the slots to the order of the positions.
fn write_copies(copies: &[[u8; SHORT]], numbers: &[u32], batch: &mut Batch) {
    let mut slot_of_position = vec![0u8; batch.positions.len()];
    for (slot, &position) in batch.positions.iter().enumerate() {
        slot_of_position[usize::from(position)] = slot as u8;
    }
    slot_of_position.truncate(batch.width);

    // Fetching first, in a loop that does nothing else, lets the cache misses overlap.
    let sequences: Vec<[u8; SHORT]> = numbers.iter().map(|&number| copies[number as usize]).collect();
    let start = batch.levels.len();
    batch.levels.resize(start + numbers.len() * batch.width, 0);
    for (permutation, sequence) in batch.levels[start..].chunks_exact_mut(batch.width).zip(&sequences) {
        for (level, &slot) in permutation.iter_mut().zip(&slot_of_position) {
            // The remainder changes nothing, but lets the compiler drop the bounds check.
            *level = sequence[usize::from(slot) % SHORT].into();
        }
    }
}

/// Writes a copy of the best permutation for each solution, and then makes that solution's moves on the copy.
fn write_moves(tree: &MoveTree, best: &[Level], nodes: &[u32], batch: &mut Batch) {
    let Batch { levels, positions, width, .. } = batch;
    let mut best_by_position = vec![0; best.len()];
    for (&position, &level) in positions.iter().zip(best) {
        best_by_position[usize::from(position)] = level;
    }
    best_by_position.truncate(*width);

    let start = levels.len();
    for _ in nodes {
        levels.extend_from_slice(&best_by_position);
    }
    for (solution, node) in tree.paths_backwards(nodes).iter().rev() {
        let offset = start + *solution as usize * *width;
        let place = |slot: u16| offset + usize::from(positions[usize::from(slot)]);
        match node.change() {
            Change::Swap { slot, partner } => levels.swap(place(slot), place(partner)),
            Change::Take { slot, level } => levels[place(slot)] = level,
        }
    }
}
