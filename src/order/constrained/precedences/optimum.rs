//! The least cost of ordering some jobs, where a job costs its weight times the number of jobs before it.
//!
//! The order must respect the precedences of a [`Graph`], which splits the jobs into *blocks* that some best order
//! takes one after another. With the weights 1, 9 and 4, where the first job must precede the second, the best order
//! costs 1·0 + 9·1 + 4·2 = 17.
//!
//! Jobs that fall into several blocks are ordered block by block. A single block tries each job that may come first,
//! and the rest usually falls into blocks again. This is a dynamic programme over sets of remaining jobs, and
//! exponential at worst.

use super::{graph::Graph, jobs::Jobs};
use crate::{Result, limits, order::cutoff::Cutoff};
use rustc_hash::FxHashMap;

/// What an entry of a table keyed by jobs takes, with the table's spare room.
pub(super) const ENTRY_BYTES: usize = 400;
/// The work of trying the first jobs of a block, for each job in it.
const JOB_WORK: usize = 20;

#[derive(Default)]
pub(super) struct Optima {
    known: FxHashMap<Jobs, i64>,
}

impl Optima {
    /// The least cost of any set of jobs. After an error, what has been worked out is kept.
    pub fn of(&mut self, graph: &mut Graph, jobs: Jobs, cutoff: &mut Cutoff) -> Result<i64> {
        if jobs.len() <= 1 {
            return Ok(0);
        }
        if let Some(&cost) = self.known.get(&jobs) {
            return Ok(cost);
        }
        let blocks = graph.blocks(jobs);
        cutoff.spend(std::mem::take(&mut graph.work))?;
        let mut cost = 0;
        let mut placed = 0;
        for block in blocks {
            cost += placed * graph.weight(block) + self.of_block(graph, block, cutoff)?;
            placed += block.len() as i64;
        }
        self.remember(jobs, cost)
    }

    /// The least cost of jobs that form one block.
    pub fn of_block(&mut self, graph: &mut Graph, block: Jobs, cutoff: &mut Cutoff) -> Result<i64> {
        if block.len() == 1 {
            return Ok(0);
        }
        if let Some(&cost) = self.known.get(&block) {
            return Ok(cost);
        }
        let available = graph.available(block);
        let weight = graph.weight(block);
        let mut least = i64::MAX;
        for job in available.iter() {
            if !available.iter().any(|other| dominates(graph, block, other, job)) {
                // Every other job has one more before it.
                let delay = weight - graph.weights[job];
                least = least.min(delay + self.of(graph, block - Jobs::only(job), cutoff)?);
            }
        }
        cutoff.spend(JOB_WORK * block.len())?;
        self.remember(block, least)
    }

    fn remember(&mut self, jobs: Jobs, cost: i64) -> Result<i64> {
        limits::check_memory(self.known.len() * ENTRY_BYTES)?;
        self.known.insert(jobs, cost);
        Ok(cost)
    }
}

/// Whether some best order of a block has `job` before `other`, which are both available. That is so if `job` weighs no
/// less and every successor of `other` is also one of its own, since the two can then trade places. The jobs are
/// numbered by descending weight.
fn dominates(graph: &Graph, block: Jobs, job: usize, other: usize) -> bool {
    debug_assert!(job >= other || graph.weights[job] >= graph.weights[other]);
    job < other && ((graph.after[other] & block) - graph.after[job]).is_empty()
}
