//! Branch and bound on domains. It suits deadlines, windows and equalities, where one decision narrows many slots.
//!
//! It finds every solution whose *gap*, the distance from the unconstrained best value, is within a *budget*. A node
//! gives each *slot* (a position) a *domain*, which is a range of *levels* (elements).
//!
//! A node propagates first. It then bounds itself by the cheapest matching of slots to levels within the domains, and
//! drops the levels whose reduced costs it cannot afford. With x₁ ≤ 2 and x₂ ≤ 2, for instance, the matching sees that
//! no other slot can have the elements 1 and 2, which no single constraint says. A matching costs up to n² for each
//! slot that must move, so it is solved only at the depths where it has been pruning.

use super::{
    assignment::{Assignment, Dual},
    branching::{Branching, free_slots},
    propagation::{Domains, Propagator},
    root::Root,
};
use crate::{
    Result, limits,
    number::Int,
    order::{
        constrained::{incumbents::Incumbents, search::TreeSearch, system::System},
        cutoff::Cutoff,
        model::space::Level,
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

/// The subgradient steps at a node.
const NODE_STEPS: u32 = 2;
/// The matching pays at a depth if it decides at least one node in this many.
const TRIES_PER_SUCCESS: u32 = 2;
/// Where it does not pay, it is still solved at one node in this many, to see whether it has begun to.
const NODES_PER_TRIAL: u64 = 64;
/// The record of a depth is halved once it has this many tries, so that old ones fade.
const REMEMBERED_TRIES: u32 = 64;
/// The work of opening a node, besides one unit for each slot.
const NODE_WORK: usize = 30;
/// The memory that a node takes for each slot.
const BYTES_PER_SLOT: usize = 60;
/// The bits after the point in the fixed-point ratio that picks the slot to branch on.
const URGENCY_BITS: u32 = 8;

#[derive(Default)]
struct Node {
    domains: Domains,
    /// The depth of the node whose `dual` is the latest for this one, which may be its own.
    dual_depth: usize,
    /// The matching, with its prices and multipliers. It is stale unless `dual_depth` is this node's depth.
    dual: Dual,
    branching: Branching,
}

/// How often the matching was solved with some number of free slots, and how often that decided the node.
#[derive(Clone, Copy, Default)]
struct Payoff {
    tries: u32,
    successes: u32,
}

impl Payoff {
    fn pays(self) -> bool {
        self.tries <= TRIES_PER_SUCCESS * (self.successes + 1)
    }

    fn note(&mut self, is_success: bool) {
        if self.tries >= REMEMBERED_TRIES {
            self.tries /= 2;
            self.successes /= 2;
        }
        self.tries += 1;
        self.successes += u32::from(is_success);
    }
}

/// What the matching has shown about a node.
struct Verdict {
    /// Whether the node may still hold a solution within the budget.
    is_alive: bool,
    /// Whether the matching meets every constraint.
    is_feasible: bool,
}

pub(crate) struct DomainSearch<T> {
    root: Root,
    /// The first node is a copy of the root, and the second the start of the search under way.
    path: Vec<Node>,
    /// The depth of the node whose children are being opened. It is 0 until the first step.
    depth: usize,
    opener: Opener<T>,
}

/// What it takes to open a node.
struct Opener<T> {
    system: Arc<System<T>>,
    propagator: Propagator<T>,
    assignment: Assignment,
    /// Whether the search only seeks one solution, by following the matching down.
    is_diving: bool,
    /// How many nodes have been opened.
    nodes: u64,
    /// How well the matching has paid, for each number of free slots.
    payoffs: Vec<Payoff>,
    /// The dual that the subgradient steps work on.
    trial: Dual,
    /// The levels of the latest matching that lost to another, if there is one at this node.
    rival: Vec<Level>,
    /// A buffer for the level of each slot.
    sequence: Vec<Level>,
}

/// A budget in floating point, rounded up.
fn room<T: Int>(system: &System<T>, budget: &T) -> f64 {
    system.floats().gap(budget) * (1.0 + 4.0 * f64::EPSILON)
}

impl<T: Int> DomainSearch<T> {
    pub fn new(system: Arc<System<T>>, is_diving: bool) -> Self {
        let assignment = Assignment::new(&system, &system.constraints);
        let root = Root::new(assignment.first(system.space.best()));
        let constraints = [&system.constraints[..], &system.implied].concat();
        let opener = Opener {
            propagator: Propagator::new(&system.space, constraints).with_holes(&system.holes),
            assignment,
            is_diving,
            nodes: 0,
            payoffs: vec![Payoff::default(); system.space.len() + 1],
            trial: Dual::default(),
            rival: Vec::new(),
            sequence: system.space.first.clone(),
            system,
        };
        Self { root, path: vec![Node::default(), Node::default()], depth: 0, opener }
    }

    /// Opens the node whose solutions are those that start with the incumbents' prefix.
    fn open_first(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        let leftovers = self.opener.system.space.leftovers;
        let prefix = incumbents.prefix;
        let mut ranges: Vec<(usize, (Level, Level))> = prefix.iter().map(|&level| (level, level)).enumerate().collect();
        // The leftovers are sorted, so a prefix that ends among them bounds the rest of them.
        if let Some(&last) = prefix.last().filter(|_| leftovers.contains(prefix.len() - 1)) {
            let range = if leftovers.descending { (0, last) } else { (last, Level::MAX) };
            ranges.extend((prefix.len()..leftovers.end).map(|slot| (slot, range)));
        }
        self.depth = 1;
        self.opener.open(&mut self.path[..2], &ranges, incumbents, cutoff)
    }
}

impl<T: Int> TreeSearch for DomainSearch<T> {
    fn solve_root(&mut self, cutoff: &mut Cutoff) -> Result<Option<BigInt>> {
        let Opener { system, propagator, assignment, .. } = &mut self.opener;
        let span = room(system, &system.space.span);
        self.root.solve(&system.space, span, propagator, assignment, cutoff)?;
        self.path[0].domains.copy(&self.root.domains);
        self.path[0].dual.copy(&self.root.dual);
        Ok((self.root.dual.bound <= span).then(|| system.floats().integer_gap(self.root.dual.bound)))
    }

    fn rule_out_levels(&self, slot: usize, budget: &BigInt, is_possible: &mut [bool]) {
        let budget = &T::from_big(budget);
        let Root { domains, dual, .. } = &self.root;
        let slack = room(&self.opener.system, budget) - dual.bound;
        let mut is_affordable = vec![false; is_possible.len()];
        if slack >= 0.0 {
            self.opener.assignment.mark_affordable(dual, slot, domains.ranges[slot], slack, &mut is_affordable);
        }
        for (is_possible, is_affordable) in is_possible.iter_mut().zip(is_affordable) {
            *is_possible &= is_affordable;
        }
    }

    fn start(&mut self, _: &mut Incumbents) {
        self.depth = 0;
    }

    fn step(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<bool> {
        if self.depth == 0 {
            self.open_first(incumbents, cutoff)?;
            return Ok(true);
        }
        while self.depth > 1 && self.path[self.depth].branching.ranges.is_empty() {
            self.depth -= 1;
        }
        let branching = &mut self.path[self.depth].branching;
        let Some(range) = branching.ranges.pop() else { return Ok(false) };
        let narrowed = [(branching.slot, range)];
        self.depth += 1;
        if self.path.len() == self.depth {
            limits::check_memory(self.depth.saturating_mul(BYTES_PER_SLOT * self.opener.sequence.len()))?;
            self.path.push(Node::default());
        }
        self.opener.open(&mut self.path[..=self.depth], &narrowed, incumbents, cutoff)?;
        Ok(true)
    }
}

impl<T: Int> Opener<T> {
    /// Makes the last node of `path` its parent with some slots `narrowed`, bounds it, and lists its children.
    fn open(
        &mut self,
        path: &mut [Node],
        narrowed: &[(usize, (Level, Level))],
        incumbents: &mut Incumbents,
        cutoff: &mut Cutoff,
    ) -> Result<()> {
        let Some((node, ancestors)) = path.split_last_mut() else { return Ok(()) };
        let depth = ancestors.len();
        node.domains.copy(&ancestors[depth - 1].domains);
        node.dual_depth = ancestors[depth - 1].dual_depth;
        node.branching.ranges.clear();
        self.nodes += 1;
        self.rival.clear();
        self.propagator.forget();
        cutoff.spend(NODE_WORK + self.sequence.len())?;
        if !narrowed.iter().all(|&(slot, (low, high))| self.propagator.narrow(&mut node.domains, slot, low, high)) {
            return Ok(());
        }

        // Propagation and the reduced costs narrow the domains in turn, until the matching survives both. The first
        // node must solve its matching even if the root's fits, since the root has narrowed nothing by the budget.
        let mut must_match = depth == 1;
        while self.propagator.propagate(&mut node.domains, cutoff)? {
            let free = free_slots(&node.domains, self.system.space.leftovers).count();
            if free == 0 {
                self.offer_fixed(&node.domains, incumbents, cutoff);
                break;
            }
            let dual = ancestors.get(node.dual_depth).map_or(&node.dual, |ancestor| &ancestor.dual);
            if !must_match && self.assignment.fits(dual, &node.domains) {
                self.branch(&mut node.branching, &node.domains, Some(dual));
                break;
            }
            if depth > 1 && !self.is_diving && !self.payoffs[free].pays() && !self.nodes.is_multiple_of(NODES_PER_TRIAL)
            {
                self.branch(&mut node.branching, &node.domains, None);
                break;
            }
            if let Some(ancestor) = ancestors.get(node.dual_depth) {
                node.dual.copy(&ancestor.dual);
                node.dual_depth = depth;
            }
            let verdict = self.relax(node, incumbents, cutoff)?;
            self.payoffs[free].note(!verdict.is_alive || verdict.is_feasible);
            if !verdict.is_alive {
                break;
            }
            must_match = false;
        }
        Ok(())
    }

    /// Solves the matching of a node, and narrows the node by its reduced costs.
    fn relax(&mut self, node: &mut Node, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<Verdict> {
        let Node { domains, dual, .. } = node;
        let enough = room(&self.system, &incumbents.budget());
        self.assignment.solve(dual, domains, enough, cutoff)?;
        let mut is_feasible = false;
        if dual.bound <= enough {
            self.assignment.read(dual, &mut self.sequence);
            is_feasible = incumbents.offer_if_feasible(&self.system, &self.sequence, cutoff);
        }
        let was_solved_last = self.is_diving || self.ascend(dual, domains, incumbents, cutoff)?;

        let slack = room(&self.system, &incumbents.budget()) - dual.bound;
        if slack < 0.0 {
            if dual.bound <= room(&self.system, &self.system.space.span) {
                incumbents.pass_over(-slack);
            }
            return Ok(Verdict { is_alive: false, is_feasible });
        }
        if !was_solved_last {
            // The assignment knows the reduced costs only of the dual that it has solved last.
            self.assignment.solve(dual, domains, f64::INFINITY, cutoff)?;
        }
        for slot in 0..self.sequence.len() {
            let range = domains.ranges[slot];
            let (low, high) = self.assignment.affordable(dual, slot, range, slack, &mut incumbents.overshoot);
            if (low, high) != range && !self.propagator.narrow(domains, slot, low, high) {
                return Ok(Verdict { is_alive: false, is_feasible });
            }
        }
        Ok(Verdict { is_alive: true, is_feasible })
    }

    /// Tries some subgradient steps, and keeps the best `dual`. Returns whether that is the one that was solved last.
    fn ascend(
        &mut self,
        dual: &mut Dual,
        domains: &Domains,
        incumbents: &mut Incumbents,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        let mut was_solved_last = true;
        for step in 0..NODE_STEPS {
            let enough = room(&self.system, &incumbents.budget());
            if dual.bound > enough {
                break;
            }
            if step == 0 {
                self.trial.copy(dual);
            }
            // A step aims as far past the budget as the bound is short of it.
            let target = enough + (enough - dual.bound).max(self.system.floats().gap(&T::one()));
            if !self.assignment.step(&mut self.trial, domains, target, cutoff)? {
                break;
            }
            self.assignment.solve(&mut self.trial, domains, f64::INFINITY, cutoff)?;
            self.assignment.read(&self.trial, &mut self.sequence);
            incumbents.offer_if_feasible(&self.system, &self.sequence, cutoff);

            was_solved_last = self.trial.bound > dual.bound;
            if (0..self.sequence.len()).any(|slot| self.assignment.level(dual, slot) != self.sequence[slot]) {
                self.assignment.read(if was_solved_last { dual } else { &self.trial }, &mut self.rival);
            }
            if was_solved_last {
                dual.copy(&self.trial);
            }
        }
        Ok(was_solved_last)
    }

    /// Offers the solution of domains in which only leftovers are free.
    fn offer_fixed(&mut self, domains: &Domains, incumbents: &mut Incumbents, cutoff: &mut Cutoff) {
        let mut left =
            domains.left.iter().zip(0..).flat_map(|(&copies, level)| std::iter::repeat_n(level, copies.into()));
        for (level, &(low, high)) in self.sequence.iter_mut().zip(&domains.ranges) {
            *level = if low == high { low } else { left.next().unwrap_or(low) };
        }
        incumbents.offer_if_feasible(&self.system, &self.sequence, cutoff);
    }

    /// Lists the children of a node that has a free slot. The `matching` is given if it fits the domains.
    fn branch(&mut self, branching: &mut Branching, domains: &Domains, matching: Option<&Dual>) {
        let leftovers = self.system.space.leftovers;
        if let Some(dual) = matching.filter(|_| !self.rival.is_empty()) {
            self.assignment.read(dual, &mut self.sequence);
            if branching.between(&self.sequence, &self.rival, domains, leftovers) {
                return;
            }
        }
        let level = |slot: usize| matching.map_or(domains.ranges[slot].0, |dual| self.assignment.level(dual, slot));
        // A dive fills the levels from the lowest up. The exact search takes the slot with the fewest levels for its
        // constraints.
        let urgency = |&slot: &usize| {
            if self.is_diving {
                return u32::from(level(slot));
            }
            let (low, high) = domains.ranges[slot];
            (u32::from(high - low) << URGENCY_BITS) / (1 + self.propagator.watchers[slot].len() as u32)
        };
        if let Some(slot) = free_slots(domains, leftovers).min_by_key(urgency) {
            branching.around(slot, level(slot), domains);
        }
    }
}
