//! The search under precedences, such as x₁ < x₅, where all the elements differ.
//!
//! Think of the positions (the engine's slots) as *jobs*, and of the elements (its levels) as *places* in time. A job
//! costs its coefficient, or *weight*, times the element of its place. The search fills the places in ascending order,
//! each with a job whose predecessors are placed. With evenly spaced elements its [`Bound`] knows the best order of the
//! remaining jobs nearly exactly, so under precedences alone it hardly ever takes a wrong turn. Other constraints are
//! propagated, and the bound still holds.
//!
//! Once a node has been searched, the least bound among its children is remembered for its set of remaining jobs, and
//! prunes the other orders that lead to that set.
//!
//! The bound takes time exponential in the size of the largest *block*, a group of jobs that the [`Graph`] cannot
//! split, and cannot tell apart weights that differ only past their tenth digit or so. The other searches run beside
//! this one for such cases, and alone past [`MOST_JOBS`].

mod bound;
mod graph;
mod jobs;
mod optimum;

use super::{
    domains::propagation::{Domains, Propagator},
    incumbents::Incumbents,
    inequality::Inequality,
    search::TreeSearch,
    system::System,
};
use crate::{
    Result, limits,
    number::{Int, power_of_two},
    order::{cutoff::Cutoff, model::space::Level},
};
use bound::{Bound, Rest};
use graph::Graph;
use jobs::{Jobs, MOST_JOBS};
use num_bigint::BigInt;
use optimum::ENTRY_BYTES;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Longer weights are rounded down to this many bits, so that no sum over all jobs and places overflows.
const WEIGHT_BITS: u64 = 44;
/// The work of finding the jobs that may come next, for each job.
const JOB_WORK: usize = 4;

/// The slot that must have the lower level and the one that must have the higher, if a constraint says so.
fn as_precedence<T: Int>(constraint: &Inequality<T>) -> Option<(usize, usize)> {
    let [(one, first), (other, second)] = &constraint.terms[..] else { return None };
    if !first.plus(second).is_zero() || constraint.rhs.is_positive() {
        return None;
    }
    let (early, late) = if first.is_positive() { (one, other) } else { (other, one) };
    Some((usize::from(*early), usize::from(*late)))
}

/// The precedences of a system. There are none if this search cannot take the system.
pub(super) fn precedences<T: Int>(system: &System<T>) -> Vec<(usize, usize)> {
    let space = &system.space;
    if space.len() > MOST_JOBS || space.has_repeats() || !space.leftovers.is_empty() {
        return Vec::new();
    }
    system.constraints.iter().filter_map(as_precedence).collect()
}

/// A job that may come next, with a bound on what it and the jobs after it cost.
#[derive(Clone, Copy)]
struct Child {
    job: usize,
    bound: f64,
}

#[derive(Default)]
struct Node {
    remaining: Jobs,
    domains: Domains,
    /// What the placed jobs cost.
    cost: f64,
    /// The children that are still to be opened.
    children: Vec<Child>,
    /// The least bound among the others, which becomes the bound of the node.
    least: f64,
    /// The job that led to this node, and the state of its block before that.
    arrival: Option<(usize, Rest)>,
}

pub(super) struct PrecedenceSearch<T> {
    system: Arc<System<T>>,
    /// This is absent if the precedences form a cycle.
    bound: Option<Bound>,
    /// What a cost here is multiplied by to give the system's floating-point units.
    unit: f64,
    /// The value from which gaps are measured.
    least_value: T,
    /// The bound at the root.
    root_bound: f64,
    /// The places that each job may take at the root.
    root: Domains,
    propagator: Propagator<T>,
    /// Whether the jobs that are left decide by themselves if they can be placed. A sum over several jobs spoils that.
    is_memoryless: bool,
    /// The first `depth` nodes are the path. The depth of a node is the place that its children fill.
    path: Vec<Node>,
    /// The length of the path.
    depth: usize,
    is_started: bool,
    /// For sets of remaining jobs, a bound on their cost. It must hold whichever way the other jobs were placed. So
    /// unless the system is memoryless, a child that the constraints rule out still counts with its bound.
    learnt: FxHashMap<Jobs, f64>,
    sequence: Vec<Level>,
}

impl<T: Int> PrecedenceSearch<T> {
    pub fn new(system: Arc<System<T>>) -> Self {
        let space = &system.space;
        let floats = system.floats();
        let dropped = (floats.weight_bits as u64).saturating_sub(WEIGHT_BITS);
        let weights = space.weights.iter().map(|weight| (weight.clone() >> dropped).to_i64().unwrap_or(0)).collect();
        let heights = floats.heights(space);
        let least_rise = space.heights.windows(2).map(|pair| pair[1].minus(&pair[0])).min().unwrap_or_default();
        let only_orders = |constraint: &Inequality<T>| {
            as_precedence(constraint).is_some() && !constraint.equality && constraint.rhs.abs() <= least_rise
        };
        Self {
            bound: Graph::new(weights, &precedences(&system)).map(|graph| Bound::new(graph, heights)),
            unit: power_of_two(dropped as i64 - floats.weight_bits),
            least_value: space.least_value(),
            root_bound: 0.0,
            root: Domains::default(),
            propagator: Propagator::new(space, system.constraints.clone()),
            is_memoryless: system
                .constraints
                .iter()
                .all(|constraint| constraint.terms.len() <= 1 || only_orders(constraint)),
            path: (0..=space.len()).map(|_| Node::default()).collect(),
            depth: 0,
            is_started: false,
            learnt: FxHashMap::default(),
            sequence: space.first.clone(),
            system,
        }
    }

    /// The most that a solution within the `budget` costs, rounded up.
    fn room(&self, budget: &T) -> f64 {
        let margin = self.bound.as_ref().map_or(0.0, |bound| bound.margin);
        let value = self.system.floats().gap(&budget.plus(&self.least_value));
        value / self.unit * (1.0 + 4.0 * f64::EPSILON) + margin
    }

    /// Makes the root the only node of the path, with the incumbents' prefix in its domains.
    fn open_root(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        let root = &mut self.path[0];
        root.remaining = (0..self.sequence.len()).collect();
        root.domains.copy(&self.root);
        self.propagator.forget();
        let mut prefix = incumbents.prefix.iter().enumerate();
        if prefix.all(|(slot, &level)| self.propagator.narrow(&mut root.domains, slot, level, level))
            && self.propagator.propagate(&mut root.domains, cutoff)?
        {
            self.depth = 1;
            self.list_children(incumbents, cutoff)?;
        }
        Ok(())
    }

    /// Bounds each job that may come next at the last node of the path, and keeps those within the budget.
    fn list_children(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        let place = self.depth - 1;
        let room = self.room(&incumbents.budget()) - self.path[place].cost;
        let Some(bound) = &mut self.bound else { return Ok(()) };
        let node = &mut self.path[place];
        node.children.clear();
        node.least = f64::INFINITY;
        cutoff.spend(JOB_WORK * self.sequence.len())?;
        for job in bound.graph().available(node.remaining).iter() {
            let (low, high) = node.domains.ranges[job];
            let is_allowed = usize::from(low) <= place && place <= usize::from(high);
            if !is_allowed && self.is_memoryless {
                continue;
            }
            cutoff.spend(bound.work())?;
            let own = bound.cost(job, place);
            let before = bound.take(job);
            let mut value = own + bound.value(place + 1);
            if value <= room && is_allowed {
                let refined = bound.refine(job, cutoff);
                let learnt = self.learnt.get(&(node.remaining - Jobs::only(job)));
                value = own + learnt.map_or(bound.value(place + 1), |&learnt| learnt.max(bound.value(place + 1)));
                bound.put_back(job, before);
                refined?;
            } else {
                bound.put_back(job, before);
            }
            if is_allowed && value.is_finite() {
                node.children.push(Child { job, bound: value });
            } else {
                node.least = node.least.min(value);
            }
        }
        Ok(())
    }

    /// Takes the most promising child of the last node, if one is within the budget.
    fn next_child(&mut self, incumbents: &mut Incumbents) -> Option<Child> {
        let room = self.room(&incumbents.budget());
        let node = &mut self.path[self.depth - 1];
        let best =
            (0..node.children.len()).min_by(|&a, &b| node.children[a].bound.total_cmp(&node.children[b].bound))?;
        let child = node.children.remove(best);
        if node.cost + child.bound <= room {
            return Some(child);
        }
        incumbents.pass_over((node.cost + child.bound - room) * self.unit);
        node.least = node.least.min(child.bound);
        None
    }

    /// Places a child's job, unless the constraints rule that out.
    fn descend(&mut self, child: Child, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        let place = self.depth - 1;
        let Some(bound) = &mut self.bound else { return Ok(()) };
        let [parent, node, ..] = &mut self.path[place..] else { return Ok(()) };
        node.domains.copy(&parent.domains);
        self.propagator.forget();
        let level = place as Level;
        if !self.propagator.narrow(&mut node.domains, child.job, level, level)
            || !self.propagator.propagate(&mut node.domains, cutoff)?
        {
            if !self.is_memoryless {
                parent.least = parent.least.min(child.bound);
            }
            return Ok(());
        }
        self.sequence[child.job] = level;
        node.remaining = parent.remaining - Jobs::only(child.job);
        if node.remaining.is_empty() {
            parent.least = parent.least.min(child.bound);
            incumbents.offer_if_feasible(&self.system, &self.sequence, cutoff);
            return Ok(());
        }
        node.cost = parent.cost + bound.cost(child.job, place);
        node.arrival = Some((child.job, bound.take(child.job)));
        self.depth += 1;
        bound.refine(child.job, cutoff)?;
        self.list_children(incumbents, cutoff)
    }

    /// Leaves the last node of the path, and passes its bound to its parent.
    fn ascend(&mut self) {
        self.depth -= 1;
        let Node { least, arrival, .. } = self.path[self.depth];
        if let Some((job, before)) = arrival
            && let Some(bound) = &mut self.bound
        {
            bound.put_back(job, before);
            let parent = &mut self.path[self.depth - 1];
            parent.least = parent.least.min(least + bound.cost(job, self.depth - 1));
        }
    }
}

impl<T: Int> TreeSearch for PrecedenceSearch<T> {
    fn solve_root(&mut self, cutoff: &mut Cutoff) -> Result<Option<BigInt>> {
        while self.depth > 0 {
            self.ascend();
        }
        let Some(bound) = &mut self.bound else { return Ok(None) };
        bound.solve_blocks(cutoff)?;
        let Some(root) = self.propagator.root(&self.system.space, cutoff)? else { return Ok(None) };
        self.root = root;
        self.root_bound = bound.value(0);
        let value = self.system.floats().integer_gap((self.root_bound - bound.margin) * self.unit);
        Ok(Some(value - self.least_value.to_big()))
    }

    fn rule_out_levels(&self, slot: usize, budget: &BigInt, is_possible: &mut [bool]) {
        let budget = &T::from_big(budget);
        let Some(bound) = &self.bound else { return };
        let slack = self.room(budget) - self.root_bound + bound.margin;
        for (is_possible, penalty) in is_possible.iter_mut().zip(bound.penalties(slot)) {
            *is_possible &= penalty <= slack;
        }
    }

    fn start(&mut self, _: &mut Incumbents) {
        while self.depth > 0 {
            self.ascend();
        }
        self.is_started = false;
        // What was learnt may depend on the last question's prefix.
        self.learnt.clear();
    }

    fn step(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<bool> {
        if !std::mem::replace(&mut self.is_started, true) {
            self.open_root(incumbents, cutoff)?;
        } else if self.depth == 0 {
            return Ok(false);
        } else if let Some(child) = self.next_child(incumbents) {
            self.descend(child, incumbents, cutoff)?;
        } else {
            let node = &self.path[self.depth - 1];
            // A full table takes no more entries, which only costs time.
            if self.learnt.len() * ENTRY_BYTES < limits::SEARCH_BYTES {
                self.learnt.insert(node.remaining, node.least);
            }
            self.ascend();
        }
        Ok(true)
    }
}
