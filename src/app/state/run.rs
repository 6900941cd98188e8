//! A [`Run`] collects what a worker has sent for one listing: the solutions so far, the best one, and the progress of
//! the search.
//!
//! The views ask for a solution by its `row`, which is its index in the table on the screen. That is not its rank,
//! because after "Go to" the table starts in the middle of the ranking. A solution consists of its *levels*, the index
//! of the element at each position, and its *gap*, the distance of its value from the best value without constraints,
//! scaled to an integer.
//!
//! There may be millions of solutions, so they stay in the JavaScript arrays that they arrived in, outside wasm's
//! memory.

use crate::{
    app::{
        text::{format::grouped, wording::Wording},
        worker::protocol::{Chunk, Description, Destination, Entry, Finding},
    },
    order::Printer,
    shares::size::Size,
    survey::standing::Judgement,
};
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

pub(crate) struct Run {
    /// Differs from that of every earlier run.
    pub id: u32,
    /// Counts the changes that make the table redraw its rows. The arrival of more solutions is not one.
    pub version: u32,
    pub description: Description,
    /// Writes the value at a gap exactly.
    values: Printer,
    /// Writes the difference between two values exactly.
    differences: Printer,
    /// The solutions, in chunks. Each chunk comes with the row at which it starts.
    chunks: Vec<(usize, Chunk)>,
    /// The number of solutions that have arrived.
    pub len: usize,
    /// How many of the last solutions are tied and not yet in order. They are the last chunk, and have no ranks.
    pub unordered: usize,
    /// The solution at rank 1.
    pub first: Option<Entry>,
    /// The best feasible solution, under constraints.
    pub optimum: Option<Entry>,
    /// Once it is known that no solution is feasible: the lines that conflict, if those are known too.
    pub conflict: Option<Vec<usize>>,
    /// A gap that no solution beats, according to a search that is under way or was stopped.
    pub bound: Option<BigInt>,
    /// The best solution that this search has found.
    pub incumbent: Option<Entry>,
    /// Where "Go to" has led.
    pub destination: Option<Destination>,
    /// How good the solution at the destination is.
    pub standing: Option<Judgement>,
    /// The rank of the first row of the table, if it is known exactly.
    pub first_rank: Option<BigInt>,
    /// The row of the first feasible solution, if infeasible permutations are listed too.
    first_feasible: Option<usize>,
    /// Whether infeasible permutations are listed too.
    pub with_infeasible: bool,
    /// Whether even the best solution lies past the value in "How many".
    pub none_within: bool,
    /// The time that the listing took, once it has finished.
    pub milliseconds: Option<f64>,
}

impl Run {
    pub fn new(id: u32, description: Description) -> Self {
        let scale = description.scale.clone();
        Self {
            id,
            version: 0,
            values: Printer::new(&scale),
            differences: Printer::new(&scale.of_distances()),
            description,
            chunks: Vec::new(),
            len: 0,
            unordered: 0,
            first: None,
            optimum: None,
            conflict: None,
            bound: None,
            incumbent: None,
            destination: None,
            standing: None,
            first_rank: Some(1.into()),
            first_feasible: None,
            with_infeasible: false,
            none_within: false,
            milliseconds: None,
        }
    }

    pub fn receive(&mut self, finding: Finding) {
        if !matches!(finding, Finding::Progress { .. } | Finding::Rows(_) | Finding::Finished { .. }) {
            self.version += 1;
        }
        match finding {
            Finding::Progress { bound, incumbent } => {
                self.bound = Some(bound);
                self.incumbent = incumbent;
            }
            Finding::First(first) => self.first = Some(first),
            Finding::Optimum(best) => self.optimum = Some(best),
            Finding::Infeasible { lines } => self.conflict = Some(lines),
            Finding::Arrived(destination) => {
                self.first_rank = destination.rank.as_ref().map(|rank| rank - destination.index);
                self.destination = Some(destination);
            }
            Finding::NoneWithin => self.none_within = true,
            Finding::Unordered(chunk) => {
                self.drop_unordered();
                self.unordered = chunk.rows;
                self.append(chunk);
            }
            Finding::Rows(chunk) => {
                self.drop_unordered();
                self.with_infeasible = chunk.breaks.length() > 0;
                if self.first_feasible.is_none() {
                    self.first_feasible =
                        chunk.breaks.to_vec().iter().position(|&line| line == 0).map(|row| self.len + row);
                }
                self.append(chunk);
            }
            Finding::Finished { milliseconds } => self.milliseconds = Some(milliseconds),
        }
    }

    fn append(&mut self, chunk: Chunk) {
        let start = self.len;
        self.len += chunk.rows;
        self.chunks.push((start, chunk));
    }

    fn drop_unordered(&mut self) {
        if self.unordered > 0 {
            self.len -= std::mem::take(&mut self.unordered);
            self.chunks.pop();
            self.version += 1;
        }
    }

    /// How many solutions are in order, and so have ranks.
    pub fn ordered(&self) -> usize {
        self.len - self.unordered
    }

    /// Whether the best value is proven, although the first of the solutions that have it is not known yet.
    pub fn is_breaking_tie(&self) -> bool {
        let is_at_bound = self.incumbent.as_ref().is_some_and(|best| Some(&best.gap) == self.bound.as_ref());
        self.optimum.is_none() && is_at_bound
    }

    /// Takes in the standing of the destination.
    pub fn judge(&mut self, standing: Judgement) {
        if let Some(Size::Exact(rank)) = &standing.rank {
            self.first_rank = Some(rank - self.destination_row());
        }
        self.standing = Some(standing);
        self.version += 1;
    }

    /// What a difference of `gaps` in the gap adds to L, as a double.
    pub fn rise(&self, gaps: &BigInt) -> f64 {
        self.description.scale.rise(gaps)
    }

    /// The chunk of a row that exists, and its index there.
    fn locate(&self, row: usize) -> (&Chunk, u32) {
        let (start, chunk) = &self.chunks[self.chunks.partition_point(|(start, _)| *start <= row) - 1];
        (chunk, (row - start) as u32)
    }

    pub fn levels(&self, row: usize) -> Vec<u16> {
        let (chunk, index) = self.locate(row);
        let n = self.wording().names.len() as u32;
        chunk.levels.subarray(index * n, (index + 1) * n).to_vec()
    }

    pub fn gap(&self, row: usize) -> BigInt {
        let (chunk, index) = self.locate(row);
        let bytes = chunk.gaps.length() / chunk.rows as u32;
        BigInt::from_bytes_le(Sign::Plus, &chunk.gaps.subarray(index * bytes, (index + 1) * bytes).to_vec())
    }

    /// The line of the rule that the permutation in this row breaks, if it breaks one.
    pub fn breaks(&self, row: usize) -> Option<usize> {
        let (chunk, index) = self.locate(row);
        self.with_infeasible.then(|| chunk.breaks.get_index(index) as usize).filter(|&line| line > 0)
    }

    /// What to call the rules on a line.
    pub fn rules_on(&self, line: usize) -> String {
        let on_line = self.description.readings.iter().filter(|reading| reading.line == line);
        let names: Vec<&str> = on_line.filter_map(|reading| reading.name.as_deref()).take(3).collect();
        if names.is_empty() { "the rule on rows with no number".into() } else { names.join(", ") }
    }

    /// The row at which the paper's procedure ends: the first feasible one of the whole order.
    pub fn optimal_row(&self) -> Option<usize> {
        let from_start = self.first_rank == Some(1.into());
        self.first_feasible.filter(|&row| {
            from_start
                || self.optimum.as_ref().is_some_and(|Entry { gap, .. }| self.gap(0) < *gap && self.gap(row) == *gap)
        })
    }

    /// The row of the table that is known to hold the best feasible solution.
    pub fn best_row(&self) -> Option<usize> {
        if self.with_infeasible {
            self.optimal_row()
        } else {
            (self.ordered() > 0 && self.first_rank == Some(1.into())).then_some(0)
        }
    }

    /// L as an exact string.
    pub fn value(&self, gap: &BigInt) -> String {
        self.values.exact(gap)
    }

    /// How far the value at a gap is from the best, as an exact string.
    pub fn behind_best(&self, gap: &BigInt) -> String {
        self.differences.exact(&(gap - self.first.as_ref().map_or(gap, |first| &first.gap)).abs())
    }

    pub fn rank(&self, row: usize) -> Option<BigInt> {
        let is_unordered = (self.ordered()..self.len).contains(&row);
        self.first_rank.as_ref().filter(|_| !is_unordered).map(|first| first + row)
    }

    /// The row that "Go to" has led to, or else the first.
    pub fn destination_row(&self) -> usize {
        self.destination.as_ref().map_or(0, |destination| destination.index)
    }

    /// Whether constraints have removed permutations from the listing.
    pub fn is_filtered(&self) -> bool {
        self.description.constrained && !self.with_infeasible
    }

    /// A row's rank, or where that is not known or too long, how far it is from the destination.
    pub fn label(&self, row: usize) -> String {
        let destination = self.destination_row();
        match self.rank(row).filter(|rank| rank.to_u128().is_some()) {
            Some(rank) => grouped(rank),
            None if self.unordered > 0 => "–".into(),
            None if row == destination => "here".into(),
            None => {
                format!("here {} {}", if row < destination { '−' } else { '+' }, grouped(row.abs_diff(destination)))
            }
        }
    }

    pub fn wording(&self) -> &Wording {
        &self.description.wording
    }

    /// The solution that the card is about: the one in the `selected` row, or else the best feasible one that is known.
    pub fn featured(&self, selected: Option<usize>) -> Option<Entry> {
        let best = if self.description.constrained {
            self.optimum.as_ref().or(self.incumbent.as_ref())
        } else {
            self.first.as_ref()
        };
        selected.map(|row| Entry { gap: self.gap(row), levels: self.levels(row) }).or_else(|| best.cloned())
    }

    /// The elements in order, cut off after `most`.
    pub fn spelt(&self, levels: &[u16], most: usize) -> String {
        self.wording().x(&levels[..most.min(levels.len())]).join(", ") + if levels.len() > most { ", …" } else { "" }
    }
}
