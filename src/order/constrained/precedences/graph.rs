//! Weighted jobs under precedences, and Sidney's decomposition of them into blocks.
//!
//! A *down-set* is a set of jobs that holds all the predecessors of its members, so that an order can start with it.
//! The first block is a down-set with the highest mean weight. The second is such a set among the other jobs, and so
//! on. Some best order takes the blocks one after another: Sidney, "Decomposition algorithms for single-machine
//! sequencing with precedence relations and deferral costs" (1975).
//!
//! With the weights 1, 9 and 4, where the first job must precede the second, the blocks are {1, 9} and then {4}.

use super::jobs::Jobs;

// Estimates of the work of a minimum cut, in the units of `Cutoff::spend`.
/// Clearing its buffers costs one unit for this many jobs of the graph.
const CLEARED_JOBS_PER_WORK: usize = 2;
/// Setting it up, for each job of the set that is cut.
const SET_UP_WORK: usize = 8;
/// One search for an augmenting path, whatever its size.
const PATH_WORK: usize = 10;
/// Each job that such a search reaches.
const VISIT_WORK: usize = 4;

pub(super) struct Graph {
    pub weights: Vec<i64>,
    /// For each job, all that must come before it, however indirectly.
    pub before: Vec<Jobs>,
    /// For each job, all that must come after it, however indirectly.
    pub after: Vec<Jobs>,
    /// The flow from one job to another, at `from × jobs + to`. It is zero between uses.
    flows: Vec<i64>,
    /// The work that has not yet been reported to the cutoff.
    pub work: usize,
}

impl Graph {
    /// Each pair is a job and one that must come later. Returns `None` if they form a cycle.
    pub fn new(weights: Vec<i64>, pairs: &[(usize, usize)]) -> Option<Self> {
        let jobs = weights.len();
        let mut before = vec![Jobs::default(); jobs];
        for &(early, late) in pairs {
            before[late] = before[late] | Jobs::only(early);
        }
        // Warshall's transitive closure.
        for middle in 0..jobs {
            for late in 0..jobs {
                if before[late].contains(middle) {
                    before[late] = before[late] | before[middle];
                }
            }
        }
        let after = (0..jobs).map(|early| (0..jobs).filter(|&late| before[late].contains(early)).collect()).collect();
        let is_acyclic = (0..jobs).all(|job| !before[job].contains(job));
        is_acyclic.then(|| Self { weights, before, after, flows: vec![0; jobs * jobs], work: 0 })
    }

    pub fn weight(&self, jobs: Jobs) -> i64 {
        jobs.iter().map(|job| self.weights[job]).sum()
    }

    /// Those of the `jobs` that no other of them must precede.
    pub fn available(&self, jobs: Jobs) -> Jobs {
        jobs.iter().filter(|&job| (self.before[job] & jobs).is_empty()).collect()
    }

    /// The blocks of some jobs, in order. Their mean weights do not rise, and no down-set of a block has a higher mean
    /// than the block itself.
    pub fn blocks(&mut self, jobs: Jobs) -> Vec<Jobs> {
        let mut blocks = Vec::new();
        let mut pending = vec![jobs];
        while let Some(set) = pending.pop() {
            let heavy = self.heavy_down_set(set);
            if !heavy.is_empty() {
                pending.extend([set - heavy, heavy]);
                continue;
            }
            // A job of just the mean weight that may come first is a block too. Equal weights thus leave no large
            // block.
            let size = set.len() as i64;
            let total = self.weight(set);
            if let Some(job) = self.available(set).iter().find(|&job| size > 1 && self.weights[job] * size == total) {
                pending.push(set - Jobs::only(job));
                blocks.push(Jobs::only(job));
                continue;
            }
            // Parts that no precedence links have the same mean, and are blocks by themselves.
            let mut rest = set;
            while let Some(job) = rest.first() {
                let part = self.linked(job, rest);
                blocks.push(part);
                rest = rest - part;
            }
        }
        blocks
    }

    /// The jobs that precedences within a `set` link to one job.
    fn linked(&self, job: usize, set: Jobs) -> Jobs {
        let mut found = Jobs::only(job);
        let mut unvisited = found;
        while let Some(next) = unvisited.first() {
            let new = ((self.before[next] | self.after[next]) & set) - found;
            found = found | new;
            unvisited = (unvisited | new) - Jobs::only(next);
        }
        found
    }

    /// The down-set of a `set` whose weights pass the set's mean by the most in total. It is empty if none passes it.
    ///
    /// This is a minimum cut. Each job above the mean passes its surplus to predecessors that are below it, along
    /// shortest augmenting paths. What a remaining surplus can reach is the down-set.
    fn heavy_down_set(&mut self, set: Jobs) -> Jobs {
        let jobs = self.weights.len();
        let size = set.len() as i64;
        let total = self.weight(set);
        let mut surpluses = vec![0; jobs];
        for job in set.iter() {
            surpluses[job] = self.weights[job] * size - total;
        }
        let mut lacking: Jobs = set.iter().filter(|&job| surpluses[job] < 0).collect();
        // For each job, those that have passed something to it. A path may take that back.
        let mut givers = vec![Jobs::default(); jobs];
        let mut sources = vec![0; jobs];
        let mut queue = Vec::new();
        let mut stuck = Jobs::default();
        self.work += jobs / CLEARED_JOBS_PER_WORK + SET_UP_WORK * set.len();

        for source in set.iter() {
            while surpluses[source] > 0 && !stuck.contains(source) {
                let mut reached = stuck | Jobs::only(source);
                let mut sink = None;
                queue.clear();
                queue.push(source);
                let mut visited = 0;
                while sink.is_none() && visited < queue.len() {
                    let job = queue[visited];
                    visited += 1;
                    let new = ((self.before[job] & set) | givers[job]) - reached;
                    reached = reached | new;
                    sink = (new & lacking).first();
                    for next in sink.map_or(new, Jobs::only).iter() {
                        sources[next] = job;
                        queue.push(next);
                    }
                }
                self.work += PATH_WORK + VISIT_WORK * queue.len();
                let Some(sink) = sink else {
                    stuck = reached;
                    break;
                };
                let amount = self.augment(source, sink, surpluses[source].min(-surpluses[sink]), &sources, &mut givers);
                surpluses[source] -= amount;
                surpluses[sink] += amount;
                if surpluses[sink] == 0 {
                    lacking = lacking - Jobs::only(sink);
                }
            }
        }
        for taker in set.iter() {
            for giver in givers[taker].iter() {
                self.flows[giver * jobs + taker] = 0;
            }
        }
        stuck
    }

    /// Passes up to `most` along the path that `sources` traces back from the sink. Returns the amount passed.
    fn augment(&mut self, source: usize, sink: usize, most: i64, sources: &[usize], givers: &mut [Jobs]) -> i64 {
        let jobs = self.weights.len();
        let steps = || {
            let back = |&(from, _): &(usize, usize)| (from != source).then(|| (sources[from], from));
            std::iter::successors(Some((sources[sink], sink)), back)
        };
        // A step to a predecessor can carry any amount. A step to a successor only takes back what that has passed.
        let taken_back = steps().filter(|&(from, to)| !self.before[from].contains(to));
        let amount = taken_back.map(|(from, to)| self.flows[to * jobs + from]).fold(most, i64::min);
        for (from, to) in steps() {
            if self.before[from].contains(to) {
                self.flows[from * jobs + to] += amount;
                givers[to] = givers[to] | Jobs::only(from);
            } else {
                self.flows[to * jobs + from] -= amount;
                if self.flows[to * jobs + from] == 0 {
                    givers[from] = givers[from] - Jobs::only(to);
                }
            }
        }
        amount
    }
}
