//! Lets the page move forwards and backwards through the steps of the two-list method.
//!
//! Step k moves the best *candidate* to the *results*, where it has rank k, and makes its unseen neighbours candidates.
//! The method only ever runs forwards. But each stored vertex records the step that found it and the step that took
//! it, so the lists of any earlier step can be read off without undoing anything.

use super::{TwoLists, two_lists::Entry, vertex::Vertex};
use crate::{Error, Problem, Result, Sense, order::model::space::Space};
use num_bigint::BigInt;

/// The most steps that the page offers.
const MAX_STEPS: usize = 10_000;
/// The most neighbours that all the steps together may visit.
const MAX_VISITS: usize = 1_000_000;
/// The most memory for the stored vertices.
const MAX_BYTES: usize = 400 << 20;

/// The last step that the page can show.
pub(super) struct LastStep {
    pub step: usize,
    /// Whether every vertex is a result by then. Otherwise one of the limits above ends the steps.
    pub is_complete: bool,
}

impl Entry {
    /// The rank of this vertex, if it is a result by the end of `step`.
    pub fn rank_by(&self, step: usize) -> Option<usize> {
        self.taken_at.filter(|&taken_at| taken_at <= step)
    }

    /// Whether this vertex is a candidate at the end of `step`.
    pub fn is_candidate_after(&self, step: usize) -> bool {
        self.found_at <= step && self.rank_by(step).is_none()
    }
}

impl TwoLists {
    pub(super) fn problem(&self) -> &Problem {
        self.ranking.problem()
    }

    pub(super) fn space(&self) -> &Space<BigInt> {
        &self.ranking.model.space
    }

    pub(super) fn is_minimising(&self) -> bool {
        self.problem().sense() == Sense::Min
    }

    pub(super) fn is_constrained(&self) -> bool {
        !self.problem().constraints().is_empty()
    }

    /// Whether there are more elements than positions, so that some are left unused.
    pub(super) fn has_leftovers(&self) -> bool {
        !self.space().leftovers.is_empty()
    }

    /// Fails if even one step would pass the limits.
    pub(super) fn last_step(&self) -> Result<LastStep> {
        // Each visit to a neighbour may store one more vertex.
        let visits = MAX_VISITS.min(MAX_BYTES / self.bytes_per_vertex());
        let limit = MAX_STEPS.min(visits / self.max_degree.max(1));
        if limit == 0 {
            let cause = format!(
                "A vertex has up to {} neighbours, too many to step through. Use fewer positions.",
                self.max_degree
            );
            return Err(Error::limit(cause).in_field("elements"));
        }
        let vertices = self.ranking.arrangements_if_few().unwrap_or(usize::MAX);
        Ok(LastStep { step: limit.min(vertices), is_complete: vertices <= limit })
    }

    /// Clamps `step` to the steps that the page can show, runs the method at least that far, and returns that step.
    pub(super) fn run_to(&mut self, step: usize) -> Result<usize> {
        let step = step.clamp(1, self.last_step()?.step);
        while self.results.len() < step {
            if self.step()?.is_none() {
                break;
            }
        }
        Ok(step)
    }

    /// The vertex that `step` moved to the results. The method must have run that far.
    pub(super) fn result(&self, step: usize) -> &Entry {
        &self.entries[self.results[step - 1]]
    }

    /// The results and the candidates at the end of `step`. They are a prefix of `entries`, so indices stay valid.
    pub(super) fn stored_by(&self, step: usize) -> &[Entry] {
        let count = self.entries.partition_point(|entry| entry.found_at <= step);
        &self.entries[..count]
    }

    /// The line number of the first constraint that a vertex breaks, or `None` if the vertex is feasible.
    pub(super) fn broken_line(&self, vertex: &Vertex) -> Option<usize> {
        let constraints = self.ranking.system.as_ref()?;
        let sequence = vertex.sequence(&self.first);
        constraints.broken(|slot| sequence[slot])
    }

    fn is_result_feasible(&self, step: usize) -> bool {
        self.broken_line(&self.result(step).vertex).is_none()
    }

    /// Runs the method until a result is feasible, and returns that step. Returns `None` if the steps end first.
    pub(crate) fn first_feasible(&mut self) -> Result<Option<usize>> {
        for step in 1..=self.last_step()?.step {
            self.run_to(step)?;
            if self.is_result_feasible(step) {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// The rank of the first feasible result, if there are constraints and that result has been taken by `step`.
    pub(super) fn optimum_by(&self, step: usize) -> Option<usize> {
        if !self.is_constrained() {
            return None;
        }
        (1..=step).find(|&rank| self.is_result_feasible(rank))
    }
}
