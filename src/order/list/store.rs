//! The permutations of a band, kept until their turn comes.

use super::walk::{Move, SHORT, Walk};
use crate::{
    number::Int,
    order::{batch::Batch, model::space::Level},
};

pub(crate) enum Store {
    /// Only values are wanted.
    Nothing,
    /// Each reading in full, which is quickest where they are short.
    Copies(Vec<[u8; SHORT]>),
    /// A move and a parent for each reading, however long it is.
    Moves(Vec<Move>),
}

impl Store {
    pub fn new(positions: usize) -> Self {
        if positions <= SHORT { Self::Copies(Vec::new()) } else { Self::Moves(Vec::new()) }
    }

    pub fn bytes_per_row(&self) -> usize {
        match self {
            Self::Nothing => 0,
            Self::Copies(_) => SHORT,
            Self::Moves(_) => size_of::<Move>(),
        }
    }

    pub fn clear(&mut self) {
        match self {
            Self::Nothing => {}
            Self::Copies(copies) => copies.clear(),
            Self::Moves(tree) => tree.clear(),
        }
    }

    /// Keeps the reading that `walk` stands on. The numbers that this gives rise with the walk.
    #[inline(always)]
    pub fn keep<T: Int>(&mut self, walk: &mut Walk<T>) -> u32 {
        match self {
            Self::Nothing => 0,
            Self::Copies(copies) => {
                copies.push(walk.short_reading());
                copies.len() as u32 - 1
            }
            Self::Moves(tree) => walk.record(tree),
        }
    }

    /// Adds the permutations that were kept under these numbers to `batch`.
    pub fn write(&self, first: &[Level], numbers: &[u32], batch: &mut Batch) {
        match self {
            Self::Nothing => {}
            Self::Copies(copies) => write_copies(copies, numbers, batch),
            Self::Moves(tree) => write_moves(tree, first, numbers, batch),
        }
    }
}

fn write_copies(copies: &[[u8; SHORT]], numbers: &[u32], Batch { levels, positions, width, .. }: &mut Batch) {
    let mut slots = vec![0; positions.len()];
    positions.iter().zip(0u8..).for_each(|(&position, slot)| slots[usize::from(position)] = slot);
    slots.truncate(*width);
    let start = levels.len();
    levels.resize(start + numbers.len() * slots.len(), 0);
    // Fetching first, in a loop that does nothing else, lets the cache misses overlap.
    let readings: Vec<_> = numbers.iter().map(|&number| copies[number as usize]).collect();
    for (row, reading) in levels[start..].chunks_exact_mut(slots.len()).zip(&readings) {
        for (level, &slot) in row.iter_mut().zip(&slots) {
            *level = reading[usize::from(slot) % SHORT].into();
        }
    }
}

/// Makes the moves of each row on a copy of the first one.
fn write_moves(tree: &[Move], first: &[Level], nodes: &[u32], Batch { levels, positions, width, .. }: &mut Batch) {
    let mut template = vec![0; first.len()];
    positions.iter().zip(first).for_each(|(&position, &level)| template[usize::from(position)] = level);
    template.truncate(*width);
    let start = levels.len();
    nodes.iter().for_each(|_| levels.extend_from_slice(&template));
    for (row, node) in Move::moves(tree, nodes).iter().rev() {
        let place = |slot: u16| start + *row as usize * *width + usize::from(positions[usize::from(slot)]);
        match node.partner.checked_sub(Move::LEVEL) {
            Some(level) => levels[place(node.slot)] = level,
            None => levels.swap(place(node.slot), place(node.partner)),
        }
    }
}
