//! The two-list method of I. V. Grebennik and L. Yu. Yurchenko (2007).
//!
//! Every vertex but the first has a neighbour that comes earlier in the order. So the next row is always among the
//! *candidates*, the neighbours of the *results* so far. A step moves the best candidate to the results, and adds its
//! unseen neighbours to the candidates.

use super::vertex::{Vertex, degree};
use crate::{
    Error, Problem, Ranking, Result, Row, limits,
    number::Int,
    order::model::space::{Arrangement, Level},
};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::BinaryHeap, fmt, iter::FusedIterator};

/// A vertex that has been on the candidates list.
pub(super) struct Entry {
    pub gap: BigInt,
    pub vertex: Vertex,
    /// The step that added it, which is 0 for the first vertex.
    #[cfg(feature = "app")]
    pub found: usize,
    /// The step that moved it to the results, which is its rank.
    pub taken: Option<usize>,
}

/// Every arrangement in order, feasible or not, by the paper's method. It is here to be taught and compared with:
/// [`Ranking::rows`] gives the same rows far sooner.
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
    /// The sequence of the first vertex, and the most edges at any.
    pub(super) first: Vec<Level>,
    pub(super) degree: usize,
    /// In the order in which they were found. The lists refer to them by index.
    pub(super) entries: Vec<Entry>,
    pub(super) seen: FxHashMap<Vertex, usize>,
    pub(super) results: Vec<usize>,
    /// The values that have been computed by the end of each step.
    #[cfg(feature = "app")]
    pub(super) computed: Vec<usize>,
    candidates: BinaryHeap<Reverse<(BigInt, Vertex, usize)>>,
}

/// Fails if the problem has a matrix of costs.
pub(crate) fn check_products(problem: &Problem) -> Result<()> {
    let cause = "The paper’s method needs each cost to be a product, of a coefficient and an element, so it cannot follow a matrix of costs.";
    if problem.costs().is_some() { Err(Error::input(cause)) } else { Ok(()) }
}

impl TwoLists {
    /// Starts with the best vertex as the only candidate. For a problem with a matrix of costs, the first step is an error.
    pub fn new(ranking: &Ranking) -> Self {
        let (entries, seen, results, candidates) = Default::default();
        let first = ranking.model.space.arrangement(ranking.model.space.first.clone()).sequence;
        let degree = degree(&ranking.model.space);
        let mut lists = Self {
            ranking: ranking.clone(),
            first,
            degree,
            entries,
            seen,
            results,
            #[cfg(feature = "app")]
            computed: Vec::new(),
            candidates,
        };
        lists.add(BigInt::ZERO, Vertex::first());
        lists
    }

    fn add(&mut self, gap: BigInt, vertex: Vertex) {
        let index = self.entries.len();
        if *self.seen.entry(vertex.clone()).or_insert(index) == index {
            self.candidates.push(Reverse((gap.clone(), vertex.clone(), index)));
            self.entries.push(Entry {
                gap,
                vertex,
                #[cfg(feature = "app")]
                found: self.results.len(),
                taken: None,
            });
        }
    }

    pub(super) fn row(&self, vertex: &Vertex, gap: &BigInt) -> Row {
        let model = &self.ranking.model;
        model.row(&Arrangement { gap: gap.clone(), sequence: vertex.sequence(&self.first) })
    }

    /// The memory that a stored vertex takes, roughly.
    pub(super) fn entry_bytes(&self) -> usize {
        200 + 2 * self.ranking.model.space.span.footprint()
    }

    /// Takes the best candidate, if there is one, and gives its index.
    pub(super) fn step(&mut self) -> Result<Option<usize>> {
        let Some(Reverse((gap, vertex, index))) = self.candidates.pop() else { return Ok(None) };
        check_products(self.ranking.problem())?;
        let bytes = (self.entries.len() + self.degree).saturating_mul(self.entry_bytes());
        limits::check_memory(bytes).inspect_err(|_| self.candidates.clear())?;
        self.results.push(index);
        self.entries[index].taken = Some(self.results.len());
        let model = self.ranking.model.clone();
        let swaps = vertex.swaps(&model.space, &self.first);
        #[cfg(feature = "app")]
        self.computed.push(self.computed.last().unwrap_or(&1) + swaps.len());
        for swap in swaps {
            self.add(&gap + swap.cost(&model.space), vertex.after(swap, &self.first));
        }
        Ok(Some(index))
    }
}

impl Iterator for TwoLists {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.step().transpose()?.map(|index| self.row(&self.entries[index].vertex, &self.entries[index].gap)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // An error ends the listing early, so only the next item is certain.
        match self.candidates.is_empty() {
            true => (0, Some(0)),
            false => (1, self.ranking.arrangements_if_few().map(|total| total - self.results.len())),
        }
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
