//! Depth-first counting that remembers the count under each state, at the depths where states have been meeting.
//! Where they meet it is a dynamic programme, and where they do not it is plain backtracking.

use crate::{Result, limits, number::Int, order::cutoff::Cutoff};
use num_bigint::BigInt;
use num_traits::Zero;
use rustc_hash::FxHashMap;

/// A depth goes on remembering past so many look-ups only while its hits save more work than all of them cost.
const TRIAL: u64 = 4096;
/// The most memory of one count. Two may be under way.
const BYTES: usize = limits::SEARCH_BYTES / 4;
/// What an entry takes beyond its key and its count, with the room that its table keeps free.
const ENTRY_BYTES: usize = 64;
/// The work of a step and of a look-up, whatever their size.
const STEP_WORK: usize = 8;
const LOOKUP_WORK: usize = 300;

/// A tree whose leaves are counted.
pub(super) trait Tree<T> {
    fn height(&self) -> usize;

    /// Makes the first choice from `from` on at `depth` that may lead to a leaf, and gives it. Adds the work to `work`.
    fn choose(&mut self, depth: usize, from: usize, work: &mut usize) -> Option<usize>;

    fn undo(&mut self, depth: usize, choice: usize);

    /// Writes all that the count below depends on.
    fn key(&self, depth: usize, key: &mut Vec<T>);

    /// The rows that a leaf stands for.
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
    tables: Vec<Table<T>>,
    bytes: usize,
    /// Where the count is: the states from the root down, and the first choice that is still to be tried below them.
    path: Vec<Frame>,
    from: usize,
    work: u64,
}

/// A state on the path.
#[derive(Default)]
struct Frame {
    choice: usize,
    count: BigInt,
    /// The work so far when it was entered, if it is to be remembered.
    entered: Option<u64>,
}

impl<T: Int> Memo<T> {
    pub fn new(tree: Box<dyn Tree<T>>) -> Self {
        let (tables, root) = ((0..=tree.height()).map(|_| Table::default()).collect(), Frame::default());
        Self { tables, tree, bytes: 0, path: vec![root], from: 0, work: 0 }
    }

    /// After an error, the next call goes on from where this one was.
    pub fn count(&mut self, cutoff: &mut Cutoff) -> Result<BigInt> {
        let (height, mut key, mut work) = (self.tree.height(), Vec::new(), 0);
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
                    (table.lookups, work) = (table.lookups + 1, work + LOOKUP_WORK + 4 * key.len());
                    if let Some(count) = table.counts.get(&key[..]) {
                        self.path[depth].count += count;
                        self.tree.undo(depth, choice);
                        (table.hits, self.from) = (table.hits + 1, choice + 1);
                        continue;
                    }
                }
                self.path.push(Frame { choice, count: BigInt::ZERO, entered: remembered.then_some(self.work) });
                self.from = 0;
                continue;
            }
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
