//! Counts the leaves of a tree depth first, and remembers the count under each *state*.
//!
//! The state of a node is all that the count below it depends on. If only the set of elements used so far matters, for
//! example, the prefixes 1, 2 and 2, 1 have the same state, and the second takes its count from a table. Where states
//! repeat, this is a dynamic programme. A depth at which they seldom repeat stops using its table, which leaves plain
//! backtracking.

use crate::{Result, limits, number::Int, order::cutoff::Cutoff};
use num_bigint::BigInt;
use num_traits::Zero;
use rustc_hash::FxHashMap;

/// After this many misses, a depth uses its table only while the hits save more work than all the look-ups cost.
const TRIAL: u64 = 4096;
/// The most memory of one count. Two may be under way.
const BYTES: usize = limits::SEARCH_BYTES / 4;
/// What an entry takes beyond its key and its count, with the room that its table keeps free.
const ENTRY_BYTES: usize = 64;
/// The work of a step, whatever its size.
const STEP_WORK: usize = 8;
/// The work of a look-up, whatever its size.
const LOOKUP_WORK: usize = 300;
/// The work of writing and hashing one number of a key.
const KEY_WORK: usize = 4;

/// A tree whose leaves are counted.
pub(super) trait Tree<T> {
    /// The depth of the leaves.
    fn height(&self) -> usize;

    /// Makes the first choice from `from` on at `depth` that may lead to a leaf, and returns it. Adds the work to
    /// `work`.
    fn choose(&mut self, depth: usize, from: usize, work: &mut usize) -> Option<usize>;

    fn undo(&mut self, depth: usize, choice: usize);

    /// Writes all that the count below depends on.
    fn key(&self, depth: usize, key: &mut Vec<T>);

    /// The number of solutions that a leaf stands for.
    fn leaf(&mut self, cutoff: &mut Cutoff) -> Result<BigInt>;
}

#[derive(Default)]
struct Table<T> {
    counts: FxHashMap<Box<[T]>, BigInt>,
    lookups: u64,
    hits: u64,
    /// The work under the states that were missed.
    work: u64,
}

impl<T> Table<T> {
    fn pays(&self) -> bool {
        let misses = self.lookups - self.hits;
        misses < TRIAL || (self.work / misses).saturating_mul(self.hits) >= self.lookups * LOOKUP_WORK as u64
    }
}

pub(super) struct Memo<T> {
    tree: Box<dyn Tree<T>>,
    /// The remembered counts at each depth.
    tables: Vec<Table<T>>,
    /// The memory that they take.
    bytes: usize,
    /// The states from the root down to the current one.
    path: Vec<Frame>,
    /// The first choice that is still to be tried below the current state.
    from: usize,
    /// The work so far.
    work: u64,
}

/// A state on the path.
#[derive(Default)]
struct Frame {
    /// The choice that led to it.
    choice: usize,
    /// The solutions that have been counted below it so far.
    count: BigInt,
    /// The work so far when it was entered, if it is to be remembered.
    entered: Option<u64>,
}

impl<T: Int> Memo<T> {
    pub fn new(tree: Box<dyn Tree<T>>) -> Self {
        let tables = (0..=tree.height()).map(|_| Table::default()).collect();
        Self { tables, tree, bytes: 0, path: vec![Frame::default()], from: 0, work: 0 }
    }

    /// After an error, the next call goes on from where this one was.
    pub fn count(&mut self, cutoff: &mut Cutoff) -> Result<BigInt> {
        let height = self.tree.height();
        let mut key = Vec::new();
        let mut work = 0;
        loop {
            self.work += work as u64;
            cutoff.spend(std::mem::replace(&mut work, STEP_WORK))?;
            let depth = self.path.len() - 1;
            if depth == height {
                self.path[depth].count = self.tree.leaf(cutoff)?;
            } else if let Some(choice) = self.tree.choose(depth, self.from, &mut work) {
                let table = &mut self.tables[depth + 1];
                let remembered = depth + 1 < height && table.pays();
                if remembered {
                    key.clear();
                    self.tree.key(depth + 1, &mut key);
                    table.lookups += 1;
                    work += LOOKUP_WORK + KEY_WORK * key.len();
                    if let Some(count) = table.counts.get(&key[..]) {
                        self.path[depth].count += count;
                        self.tree.undo(depth, choice);
                        table.hits += 1;
                        self.from = choice + 1;
                        continue;
                    }
                }
                self.path.push(Frame { choice, count: BigInt::ZERO, entered: remembered.then_some(self.work) });
                self.from = 0;
                continue;
            }
            // The current state is fully counted.
            let Some(Frame { choice, count, entered }) = self.path.pop_if(|_| depth > 0) else {
                return Ok(self.path[0].count.clone());
            };
            if !count.is_zero() {
                self.path[depth - 1].count += &count;
            }
            if let Some(entered) = entered {
                self.tables[depth].work += self.work - entered;
                self.remember(depth, &mut key, count);
            }
            self.tree.undo(depth - 1, choice);
            self.from = choice + 1;
        }
    }

    /// Once the memory is spent, the count goes on with what it has.
    fn remember(&mut self, depth: usize, key: &mut Vec<T>, count: BigInt) {
        if self.bytes < BYTES {
            key.clear();
            self.tree.key(depth, key);
            self.bytes += key.iter().map(T::footprint).sum::<usize>() + count.footprint() + ENTRY_BYTES;
            self.tables[depth].counts.insert(key[..].into(), count);
        }
    }
}
