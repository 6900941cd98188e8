//! A lower bound on what the jobs that are still to be placed will cost, under precedences.
//!
//! A job costs its *weight* times the *height* of its place, and the heights ascend. A *down-set* is a set of jobs that
//! an order can start with. The [`Graph`] splits the jobs into *blocks*, each a down-set of the remaining jobs with the
//! highest mean weight.
//!
//! Write each weight as the mean of its block plus a deviation. The means cost least if the jobs are taken block by
//! block. The deviations of the jobs that a block has left add up to its *backlog*, which is never negative, because no
//! down-set of a block is above its mean. Each step from one height to the next costs that rise times all the backlogs.
//! A block must pass through its own states, and [`Optima`] gives the least that its backlogs then add up to.
//!
//! Take the weights 1, 9 and 4 and the heights 0, 1 and 2, where the first job must precede the second. The blocks {1,
//! 9} and {4} have the means 5 and 4, which cost 5·0 + 5·1 + 4·2 = 13. The first job leaves a backlog of 4, so the
//! bound is 17.
//!
//! With evenly spaced heights, the bound is exact at the start, and wherever at most one block is partly placed.

use super::{graph::Graph, jobs::Jobs, optimum::Optima};
use crate::{Result, order::cutoff::Cutoff};

/// The work of [`Bound::value`], besides one unit for each block.
const VALUE_WORK: usize = 10;

/// What is left of one block.
#[derive(Clone, Copy)]
pub(super) struct Rest {
    pub jobs: Jobs,
    count: usize,
    mean: f64,
    backlog: f64,
    /// No order of those jobs has a smaller sum of the backlogs after each of them.
    later_backlogs: f64,
}

pub(super) struct Bound {
    graph: Graph,
    optima: Optima,
    /// The state of each block, in the order of the blocks.
    rests: Vec<Rest>,
    /// The block of each job.
    block_of: Vec<usize>,
    /// The first place of each block, if the blocks are taken one after another.
    starts: Vec<usize>,
    /// The mean weight of the block that each place then has.
    means: Vec<f64>,
    /// The height of each place.
    pub heights: Vec<f64>,
    /// For each place, the sum of the heights before it.
    height_sums: Vec<f64>,
    /// For each place, the least rise between two heights from it on.
    least_rises: Vec<f64>,
    /// Rounding makes no cost or bound here wrong by as much as this.
    pub margin: f64,
}

impl Bound {
    /// The weights descend and the heights ascend, and none is negative.
    pub fn new(mut graph: Graph, heights: Vec<f64>) -> Self {
        let jobs = heights.len();
        let mut height_sums = vec![0.0; jobs + 1];
        let mut least_rises = vec![0.0; jobs + 1];
        for place in 0..jobs {
            height_sums[place + 1] = height_sums[place] + heights[place];
            least_rises[place] =
                heights[place..].windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min).unwrap_or(0.0);
        }
        let mut block_of = vec![0; jobs];
        let mut rests = Vec::new();
        let mut starts = Vec::new();
        let mut means = Vec::new();
        for (index, block) in graph.blocks((0..jobs).collect()).into_iter().enumerate() {
            for job in block.iter() {
                block_of[job] = index;
            }
            let mean = graph.weight(block) as f64 / block.len() as f64;
            starts.push(means.len());
            means.resize(means.len() + block.len(), mean);
            rests.push(Rest { jobs: block, count: block.len(), mean, backlog: 0.0, later_backlogs: 0.0 });
        }
        // No figure is larger than the largest weight at every height, or comes from more than a few steps for each
        // job.
        let largest = graph.weights[0] as f64 * jobs as f64 * heights[jobs - 1];
        let margin = 16.0 * f64::EPSILON * jobs as f64 * largest;
        Self {
            graph,
            optima: Optima::default(),
            rests,
            block_of,
            starts,
            means,
            heights,
            height_sums,
            least_rises,
            margin,
        }
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Works out the optimum of each block. No job has been placed.
    pub fn solve_blocks(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        for block in 0..self.rests.len() {
            let optimum = self.optima.of_block(&mut self.graph, self.rests[block].jobs, cutoff)?;
            self.rests[block].set_optimum(optimum);
        }
        Ok(())
    }

    /// What a job costs at a place.
    pub fn cost(&self, job: usize, place: usize) -> f64 {
        self.graph.weights[job] as f64 * self.heights[place]
    }

    /// The bound for the jobs that are left, of which the first goes to `place`.
    pub fn value(&self, place: usize) -> f64 {
        let Some(&height) = self.heights.get(place) else { return 0.0 };
        let mut value = 0.0;
        let mut start = place;
        for rest in &self.rests {
            let end = start + rest.count;
            value += rest.mean * (self.height_sums[end] - self.height_sums[start]);
            value += rest.backlog * height + rest.later_backlogs * self.least_rises[place];
            start = end;
        }
        value
    }

    /// The work of [`value`](Self::value).
    pub fn work(&self) -> usize {
        VALUE_WORK + self.rests.len()
    }

    /// Takes an available job out of its block, and returns what [`put_back`](Self::put_back) needs. The bound is
    /// valid, but weaker than it is after [`refine`](Self::refine).
    pub fn take(&mut self, job: usize) -> Rest {
        let rest = &mut self.rests[self.block_of[job]];
        let before = *rest;
        rest.jobs = rest.jobs - Jobs::only(job);
        rest.count -= 1;
        rest.backlog -= self.graph.weights[job] as f64 - rest.mean;
        // The old sum was the least over all first jobs, so it is at most this job's backlog plus the new sum.
        rest.later_backlogs = (rest.later_backlogs - rest.backlog).max(0.0);
        before
    }

    /// Works out the optimum of what is left of a job's block.
    pub fn refine(&mut self, job: usize, cutoff: &mut Cutoff) -> Result<()> {
        let rest = &mut self.rests[self.block_of[job]];
        rest.set_optimum(self.optima.of(&mut self.graph, rest.jobs, cutoff)?);
        Ok(())
    }

    pub fn put_back(&mut self, job: usize, before: Rest) {
        self.rests[self.block_of[job]] = before;
    }

    /// For each place, the least that it adds to the bound at the start to put a job there. Outside the places of its
    /// block, the job trades places with jobs of other means.
    pub fn penalties(&self, job: usize) -> Vec<f64> {
        let start = self.starts[self.block_of[job]];
        let means = &self.means;
        let mut penalties = vec![0.0; means.len()];
        for place in start + 1..means.len() {
            let rise = self.heights[place] - self.heights[place - 1];
            penalties[place] = penalties[place - 1] + (means[start] - means[place]) * rise;
        }
        for place in (0..start).rev() {
            let rise = self.heights[place + 1] - self.heights[place];
            penalties[place] = penalties[place + 1] + (means[place] - means[start]) * rise;
        }
        penalties
    }
}

impl Rest {
    fn set_optimum(&mut self, optimum: i64) {
        // The optimum counts each job once for every job before it. The mean accounts for this many such pairs.
        let pairs = self.count * self.count.saturating_sub(1) / 2;
        self.later_backlogs = optimum as f64 - self.mean * pairs as f64;
    }
}
