//! Lists permutations in order of the objective L, by the two-list method of I. V. Grebennik and L. Yu. Yurchenko
//! (2007).
//!
//! The permutations are the *vertices* of a polytope. Two vertices are *neighbours* if they differ by a swap of two
//! consecutive elements, such as 2 and 3, wherever those stand. Every vertex except the best has a neighbour that comes
//! earlier in the order. So the next vertex is always a neighbour of one that has been listed already.
//!
//! The method keeps two lists. The *results* are the vertices listed so far, and the *candidates* are their neighbours
//! that are not results yet. Each *step* moves the best candidate to the results, and adds its unseen neighbours to the
//! candidates. For L = 5x₁ + 2x₂ + x₃ and the elements 1, 2, 3, it starts like this:
//!
//! | step | result | candidates afterwards |
//! |---|---|---|
//! | 1 | (1, 2, 3) with L = 12 | (1, 3, 2) with 13, and (2, 1, 3) with 15 |
//! | 2 | (1, 3, 2) with L = 13 | (2, 1, 3) with 15, and (2, 3, 1) with 17 |
//! | 3 | (2, 1, 3) with L = 15 | (2, 3, 1) with 17, and (3, 1, 2) with 19 |
//!
//! With n distinct elements, each vertex has n − 1 neighbours. Listing N vertices therefore stores O(N n) of them, and
//! takes as many heap operations. In place of L the code compares *gaps*: exact integers that measure how much worse a
//! vertex is than the best one.

use super::vertex::{Vertex, max_degree};
use crate::{
    Error, Problem, Ranking, Result, Row, limits,
    number::Int,
    order::model::space::{Arrangement, Level},
};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::BinaryHeap, fmt, iter::FusedIterator};

/// Lists every permutation in order, feasible or not, by the two-list method of Grebennik and Yurchenko (2007).
///
/// This is for teaching and for comparison. Without constraints, [`Ranking::rows`] returns the same permutations much
/// faster.
///
/// ```
/// # use permrank::{Problem, Ranking, TwoLists};
/// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
/// assert!(TwoLists::new(&ranking).eq(ranking.rows()));
/// # Ok::<(), permrank::Error>(())
/// ```
#[must_use = "listings are lazy and do nothing unless read"]
pub struct TwoLists {
    pub(super) ranking: Ranking,
    /// The sequence of the best vertex. Every [`Vertex`] is stored as its differences from this.
    pub(super) first: Vec<Level>,
    /// No vertex has more neighbours than this.
    pub(super) max_degree: usize,
    /// Every vertex seen so far, in the order in which they were found. None is ever removed.
    pub(super) entries: Vec<Entry>,
    /// The index in `entries` of each vertex seen so far.
    pub(super) seen: FxHashMap<Vertex, usize>,
    /// The results in order, as indices into `entries`. There is one for each step taken.
    pub(super) results: Vec<usize>,
    /// The candidates, with the best one on top.
    candidates: BinaryHeap<Reverse<Candidate>>,
    /// `computed[k]` is the number of values of L that were computed in the first k steps, counting the best vertex's.
    #[cfg(feature = "app")]
    pub(super) computed: Vec<usize>,
}

/// A vertex that is a candidate or a result, with its history. Steps are counted from 1.
pub(super) struct Entry {
    pub gap: BigInt,
    pub vertex: Vertex,
    /// The step that made it a candidate. This is 0 for the best vertex, which is a candidate from the start.
    #[cfg(feature = "app")]
    pub found_at: usize,
    /// The step that moved it to the results, which is also its rank.
    #[cfg(feature = "app")]
    pub taken_at: Option<usize>,
}

/// The derived comparison is the order of the ranking: by gap, and by vertex within a tie.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    gap: BigInt,
    vertex: Vertex,
    /// Its index in [`TwoLists::entries`].
    index: usize,
}

impl TwoLists {
    /// Starts with the best vertex as the only candidate. If the problem has a matrix of costs, the first step fails.
    pub fn new(ranking: &Ranking) -> Self {
        let space = &ranking.model.space;
        let mut lists = Self {
            ranking: ranking.clone(),
            first: space.arrangement(space.first.clone()).sequence,
            max_degree: max_degree(space),
            entries: Vec::new(),
            seen: FxHashMap::default(),
            results: Vec::new(),
            candidates: BinaryHeap::new(),
            #[cfg(feature = "app")]
            computed: vec![1],
        };
        lists.add_if_unseen(BigInt::ZERO, Vertex::first());
        lists
    }

    /// Moves the best candidate to the results, and makes its unseen neighbours candidates.
    ///
    /// Returns the index of its entry, or `None` if no candidate is left. None is left after an error either.
    pub(super) fn step(&mut self) -> Result<Option<usize>> {
        let Some(Reverse(best)) = self.candidates.pop() else { return Ok(None) };
        refuse_matrix(self.ranking.problem())?;
        let bytes_after_step = (self.entries.len() + self.max_degree).saturating_mul(self.bytes_per_vertex());
        if let Err(error) = limits::check_memory(bytes_after_step) {
            self.candidates.clear();
            return Err(error);
        }

        let model = self.ranking.model.clone();
        let swaps = best.vertex.swaps(&model.space, &self.first);
        self.results.push(best.index);
        #[cfg(feature = "app")]
        self.record_step(best.index, swaps.len());
        for swap in swaps {
            let gap = &best.gap + swap.cost(&model.space);
            self.add_if_unseen(gap, best.vertex.after(swap, &self.first));
        }
        Ok(Some(best.index))
    }

    /// Records the history that the page needs, for a step that has just taken the entry at `index`.
    #[cfg(feature = "app")]
    fn record_step(&mut self, index: usize, neighbours: usize) {
        let step = self.results.len();
        self.entries[index].taken_at = Some(step);
        self.computed.push(self.computed[step - 1] + neighbours);
    }

    /// Makes a vertex a candidate, unless it is a candidate or a result already.
    fn add_if_unseen(&mut self, gap: BigInt, vertex: Vertex) {
        let next_index = self.entries.len();
        let index = *self.seen.entry(vertex.clone()).or_insert(next_index);
        if index != next_index {
            return;
        }
        self.candidates.push(Reverse(Candidate { gap: gap.clone(), vertex: vertex.clone(), index }));
        self.entries.push(Entry {
            gap,
            vertex,
            #[cfg(feature = "app")]
            found_at: self.results.len(),
            #[cfg(feature = "app")]
            taken_at: None,
        });
    }

    /// Converts a vertex and its gap to the permutation and its value of L.
    pub(super) fn row(&self, vertex: &Vertex, gap: &BigInt) -> Row {
        let arrangement = Arrangement { gap: gap.clone(), sequence: vertex.sequence(&self.first) };
        self.ranking.model.row(&arrangement)
    }

    /// Roughly how much memory each stored vertex takes.
    pub(super) fn bytes_per_vertex(&self) -> usize {
        /// The vertex itself, and its places in the entries, the hash map and the heap.
        const BYTES_WITHOUT_GAPS: usize = 200;
        // The entry and the candidate each hold a copy of the gap, which is at most the span.
        BYTES_WITHOUT_GAPS + 2 * self.ranking.model.space.span.footprint()
    }
}

/// Fails if the problem has a matrix of costs. A vertex may then have no better neighbour without being the best.
fn refuse_matrix(problem: &Problem) -> Result<()> {
    if problem.costs().is_some() {
        return Err(Error::input(
            "The paper’s method needs each cost to be a product, of a coefficient and an element, \
             so it cannot follow a matrix of costs.",
        ));
    }
    Ok(())
}

impl Iterator for TwoLists {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.step() {
            Ok(Some(index)) => {
                let entry = &self.entries[index];
                Some(Ok(self.row(&entry.vertex, &entry.gap)))
            }
            Ok(None) => None,
            Err(error) => Some(Err(error)),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        if self.candidates.is_empty() {
            return (0, Some(0));
        }
        let unlisted = self.ranking.arrangements_if_few().map(|total| total - self.results.len());
        // An error ends the listing early, so only the next item is certain.
        (1, unlisted)
    }
}

impl FusedIterator for TwoLists {}

impl fmt::Debug for TwoLists {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TwoLists")
            .field("results", &self.results.len())
            .field("candidates", &self.candidates.len())
            .finish_non_exhaustive()
    }
}
