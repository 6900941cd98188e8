//! Stores many long permutations in 8 bytes each, as a tree of the moves that lead to them from the best one.
//!
//! A walk reaches every solution by one move from a solution that it has visited before. So a solution is stored as
//! that move and a link to that parent. To rebuild it, follow the links to the root, and then make the moves in reverse
//! order.

use crate::order::model::space::Level;

/// What one move does to a permutation.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    /// Two slots swap their levels.
    Swap { slot: u16, partner: u16 },
    /// A slot swaps with an element that was left over. The leftovers are not stored, so only the slot's new level
    /// matters.
    Take { slot: u16, level: Level },
}

/// A [`Change`] and its parent, packed into 8 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    parent: u32,
    slot: u16,
    /// The other slot of a swap, or else [`Self::IS_LEVEL`] plus the level that is taken.
    partner: u16,
}

impl Node {
    /// No slot or level is large enough to need this bit.
    const IS_LEVEL: u16 = 1 << 15;

    #[inline(always)]
    pub fn change(self) -> Change {
        match self.partner.checked_sub(Self::IS_LEVEL) {
            Some(level) => Change::Take { slot: self.slot, level },
            None => Change::Swap { slot: self.slot, partner: self.partner },
        }
    }
}

#[derive(Default)]
pub(crate) struct MoveTree {
    nodes: Vec<Node>,
}

impl MoveTree {
    pub const BYTES_PER_NODE: usize = size_of::<Node>();
    /// The number of the best solution. It takes no move, so it has no node.
    pub const ROOT: u32 = u32::MAX;

    pub fn clear(&mut self) {
        self.nodes.clear();
    }

    /// Adds the solution that `change` makes from the solution `parent`, and returns its number.
    #[inline(always)]
    pub fn add(&mut self, parent: u32, change: Change) -> u32 {
        self.nodes.push(match change {
            Change::Swap { slot, partner } => Node { parent, slot, partner },
            Change::Take { slot, level } => Node { parent, slot, partner: Node::IS_LEVEL | level },
        });
        self.nodes.len() as u32 - 1
    }

    /// Lists the nodes on the paths from these `solutions` to the root, each with the index of its solution in the
    /// slice. A node comes before its parent.
    ///
    /// All the paths are followed together, a step at a time. Their cache misses then overlap, which is several times
    /// quicker.
    pub fn paths_backwards(&self, solutions: &[u32]) -> Vec<(u32, Node)> {
        let mut found = Vec::with_capacity(solutions.len());
        for (index, &solution) in solutions.iter().enumerate() {
            if let Some(node) = self.nodes.get(solution as usize) {
                found.push((index as u32, *node));
            }
        }
        let mut next = 0;
        while let Some(&(index, node)) = found.get(next) {
            if let Some(parent) = self.nodes.get(node.parent as usize) {
                found.push((index, *parent));
            }
            next += 1;
        }
        found
    }
}
