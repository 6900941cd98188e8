//! Branch and bound on the Lagrangian relaxation. It finds every feasible solution within a budget, in no particular
//! order.
//!
//! The *budget* limits the *gap*, which is a solution's distance from the unconstrained best value. A node fixes the
//! *levels* (the elements) of some *slots* (the positions), and what is left is a smaller problem of the same kind.
//! Opening a node takes three steps:
//!
//! 1. Solve its relaxation, starting from the parent's basis, and prune the node if the bound is over the budget.
//! 2. Try its *vertex*, the solution that attains the bound, in case that is feasible.
//! 3. Fix the slots that can afford only one level. Pick another slot, and make a child for each level that it can
//!    afford.
//!
//! The time is exponential at worst. Floating point only ever prunes, with a margin. What is kept is checked in
//! integers.

use super::{
    basis::{Basis, NOISE},
    branching::Choices,
    local_search::LocalSearch,
    matrix::Matrix,
    simplex::{Certificate, Simplex},
};
use crate::{
    Result, limits,
    number::Int,
    order::{
        constrained::{incumbents::Incumbents, inequality::Inequality, search::TreeSearch, system::System},
        cutoff::Cutoff,
        model::{
            floats::{FloatTerms, FloatUnits},
            space::Level,
        },
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

/// The nodes that are opened before the local search first runs. Most searches end sooner.
const NODES_BEFORE_LOCAL_SEARCH: u64 = 128;
/// What a node costs whatever its size.
const NODE_WORK: usize = 100;
/// Once a solution is known, the local search gets one step per this many nodes. Until then it gets one per node.
const NODES_PER_LOCAL_STEP: u64 = 4;
/// The work of trying one swap in the local search, besides one unit for each constraint.
const SWAP_WORK: usize = 2;
/// With very long numbers the unit of the gaps would underflow, so it is raised to this.
const LEAST_UNIT: f64 = 1e-200;

#[derive(Default)]
struct Node<T> {
    basis: Basis,
    /// What the free slots may add to each constraint.
    residuals: Vec<T>,
    /// The gap, if the free slots added nothing.
    gap: T,
    /// The index in the basis of the slot to branch on.
    place: usize,
    /// The levels that are still to be tried there, with the most promising last.
    levels: Vec<Level>,
}

/// What the relaxation says of a node's free slots.
struct Relaxed {
    /// They add at least this to the gap.
    bound: f64,
    /// How much higher the bound might be without the noise in the weights.
    noise: f64,
}

pub(crate) struct BranchAndBound<T> {
    system: Arc<System<T>>,
    /// For each slot, the constraints that name it, each with the coefficient.
    columns: Vec<Vec<(u16, T)>>,
    matrix: Matrix,
    floats: FloatUnits,
    /// For each constraint, the power of two that its residual is divided by in floating point.
    constraint_shifts: Vec<i64>,
    root: Node<T>,
    /// The current node and its ancestors, by depth. Further ones are kept only for their memory.
    path: Vec<Node<T>>,
    /// The depth of the node whose children are being opened, once the search has opened its first node.
    depth: Option<usize>,
    /// How many nodes the search under way has opened.
    nodes: u64,
    /// The memory that the path takes.
    path_bytes: usize,
    /// The level of each slot that the current node has fixed.
    sequence: Vec<Level>,
    /// A buffer for the residuals of a whole solution.
    rest: Vec<T>,
    simplex: Simplex,
    /// The tilted weights of the latest relaxation.
    tilted: Vec<f64>,
    /// An unused basis, kept for its memory.
    spare: Basis,
    /// The generator of the local search.
    random: fastrand::Rng,
}

impl<T: Int> TreeSearch for BranchAndBound<T> {
    fn solve_root(&mut self, cutoff: &mut Cutoff) -> Result<Option<BigInt>> {
        let span = self.system.space.span.clone();
        let mut root = std::mem::take(&mut self.root);
        let relaxed = self.relax(&mut root, &span, cutoff);
        self.root = root;
        let bound = self.root.gap.to_big() + self.system.floats().integer_gap(relaxed?.bound);
        Ok((bound <= span.to_big()).then_some(bound))
    }

    fn set_floor(&mut self, gap: &BigInt) {
        if let Some(floor) = self.root.residuals.get_mut(self.system.constraints.len()) {
            *floor = -self.system.space.least_value() - T::from_big(gap);
        }
    }

    fn start(&mut self, incumbents: &mut Incumbents) {
        let mut places = Vec::new();
        let mut levels = Vec::new();
        for (place, &slot) in self.root.basis.slots.iter().enumerate() {
            if let Some(&level) = incumbents.prefix.get(usize::from(slot)) {
                places.push(place);
                levels.push(level);
            }
        }
        let root = std::mem::take(&mut self.root);
        let mut first = std::mem::take(&mut self.path[0]);
        self.derive(&mut first, &root, &places, &levels);
        self.root = root;
        self.path[0] = first;
        self.depth = None;
        self.nodes = 0;
    }

    fn step(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<bool> {
        let mut path = std::mem::take(&mut self.path);
        let outcome = self.step_along(&mut path, incumbents, cutoff);
        self.path = path;
        outcome
    }
}

impl<T: Int> BranchAndBound<T> {
    /// If it `has_floor`, the relaxation gets one more constraint after those of the system, which sets a least gap.
    pub fn new(system: Arc<System<T>>, has_floor: bool) -> Self {
        let space = &system.space;
        let floor = has_floor.then(|| {
            let terms = (0..).zip(&space.weights).map(|(slot, weight)| (slot, -weight.clone())).collect();
            Inequality { terms, rhs: T::zero(), equality: false, line: 0 }
        });
        let constraints: Vec<&Inequality<T>> = system.constraints.iter().chain(&floor).collect();
        let floats = system.floats();
        let mut columns = vec![Vec::new(); space.len()];
        let mut entries = vec![0.0; space.len() * constraints.len()];
        let mut constraint_shifts = Vec::new();
        for (index, constraint) in constraints.iter().enumerate() {
            for (slot, term) in &constraint.terms {
                columns[usize::from(*slot)].push((index as u16, term.clone()));
            }
            let FloatTerms { terms, sum_bits } = floats.terms(&constraint.terms);
            for (slot, term) in terms {
                entries[usize::from(slot) * constraints.len() + index] = term;
            }
            constraint_shifts.push(sum_bits);
        }
        let matrix = Matrix {
            entries,
            equalities: constraints.iter().map(|constraint| constraint.equality).collect(),
            weights: floats.weights(space),
            heights: floats.heights(space),
            unit: floats.gap(&T::one()).max(LEAST_UNIT),
        };
        let root = Node {
            basis: Basis::new(&matrix, &space.first),
            residuals: constraints.iter().map(|constraint| constraint.rhs.clone()).collect(),
            gap: -space.least_value(),
            ..Node::default()
        };
        Self {
            columns,
            matrix,
            floats,
            constraint_shifts,
            root,
            path: vec![Node::default()],
            depth: None,
            nodes: 0,
            path_bytes: 0,
            sequence: space.first.clone(),
            rest: Vec::new(),
            simplex: Simplex::default(),
            tilted: Vec::new(),
            spare: Basis::default(),
            random: fastrand::Rng::with_seed(1),
            system,
        }
    }

    /// Opens the next node, and returns whether there was one.
    fn step_along(
        &mut self,
        path: &mut Vec<Node<T>>,
        incumbents: &mut Incumbents,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        let Some(mut depth) = self.depth else {
            self.depth = Some(0);
            self.open(&mut path[0], incumbents, cutoff)?;
            return Ok(true);
        };
        while depth > 0 && path[depth].levels.is_empty() {
            depth -= 1;
        }
        let Some(level) = path[depth].levels.pop() else { return Ok(false) };
        self.nodes += 1;
        // The local search only seeks ever better solutions, which is of no use to a search for runners-up.
        if self.nodes >= NODES_BEFORE_LOCAL_SEARCH && self.nodes.is_power_of_two() && incumbents.pool.wanted == 1 {
            self.search_locally(incumbents, cutoff)?;
        }
        if path.len() == depth + 1 {
            self.path_bytes += path[depth].bytes();
            limits::check_memory(self.path_bytes)?;
            path.push(Node::default());
        }
        let (parents, children) = path.split_at_mut(depth + 1);
        self.derive(&mut children[0], &parents[depth], &[parents[depth].place], &[level]);
        self.depth = Some(depth + 1);
        self.open(&mut children[0], incumbents, cutoff)?;
        Ok(true)
    }

    /// Runs the local search for a fraction of the work done so far, and for a larger one while no solution is known.
    fn search_locally(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        // It starts from the prefix, with the other levels in the order of the root's relaxation.
        let space = &self.system.space;
        let prefix = incumbents.prefix;
        let mut left = space.multiplicities();
        for &level in prefix {
            left[usize::from(level)] -= 1;
        }
        let left = left.into_iter().zip(0..).flat_map(|(count, level)| std::iter::repeat_n(level, count.into()));
        let free: Vec<u16> =
            self.root.basis.slots.iter().copied().filter(|&slot| usize::from(slot) >= prefix.len()).collect();
        let mut sequence = [prefix, &space.first[prefix.len()..]].concat();
        for (&slot, level) in free.iter().zip(left) {
            sequence[usize::from(slot)] = level;
        }

        let work = free.len() * (self.constraint_shifts.len() + SWAP_WORK);
        let rhs = self.root.residuals.iter().zip(&self.constraint_shifts).map(|(rhs, &shift)| rhs.scaled(shift));
        let mut search = LocalSearch::new(&self.matrix, sequence, free, rhs);
        let steps = if incumbents.pool.worst_gap().is_none() { self.nodes } else { self.nodes / NODES_PER_LOCAL_STEP };
        for _ in 0..steps {
            cutoff.spend(work)?;
            if search.step(&mut self.random) {
                incumbents.offer_if_feasible(&self.system, &search.sequence, cutoff);
            }
        }
        Ok(())
    }

    /// Makes `node` the child of `parent` that has `levels` at `places`.
    fn derive(&mut self, node: &mut Node<T>, parent: &Node<T>, places: &[usize], levels: &[Level]) {
        node.residuals.clone_from(&parent.residuals);
        node.gap.clone_from(&parent.gap);
        self.fix(node, &parent.basis, places, levels);
    }

    /// Gives `node` the basis `source`, with `levels` put at `places`.
    fn fix(&mut self, node: &mut Node<T>, source: &Basis, places: &[usize], levels: &[Level]) {
        for (&place, &level) in places.iter().zip(levels) {
            let slot = usize::from(source.slots[place]);
            let height = self.system.space.height(level);
            self.sequence[slot] = level;
            node.gap += self.system.space.weights[slot].times(height);
            for (constraint, term) in &self.columns[slot] {
                node.residuals[usize::from(*constraint)] -= term.times(height);
            }
        }
        if levels.is_sorted() {
            node.basis.copy_without(source, places, levels);
        } else {
            let mut levels = levels.to_vec();
            levels.sort_unstable();
            node.basis.copy_without(source, places, &levels);
        }
    }

    /// Solves a node's relaxation, as far as `budget` calls for.
    fn relax(&mut self, node: &mut Node<T>, budget: &T, cutoff: &mut Cutoff) -> Result<Relaxed> {
        self.simplex.residuals.clear();
        self.simplex
            .residuals
            .extend(node.residuals.iter().zip(&self.constraint_shifts).map(|(rest, &shift)| rest.scaled(shift)));
        // What the free slots may add within a gap, with a margin for the noise in the weights.
        let room = |gap: &T| self.floats.gap(&gap.minus(&node.gap)) * (1.0 + 4.0 * NOISE) + 0.5 * self.matrix.unit;
        self.simplex.solve(&self.matrix, &mut node.basis, room(budget), room(&self.system.space.span), cutoff)?;
        let Certificate { bound, size } = self.simplex.certify(&self.matrix, &node.basis, &mut self.tilted);
        Ok(Relaxed { bound, noise: size * NOISE })
    }

    /// Bounds a node, offers its vertex if that is feasible, and lists its children.
    fn open(&mut self, node: &mut Node<T>, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        node.levels.clear();
        cutoff.spend(NODE_WORK + node.basis.table.len())?;
        let left_over = |&slot: &u16| self.system.space.leftovers.contains(slot.into());
        if node.basis.levels.first() == node.basis.levels.last() || node.basis.slots.iter().all(left_over) {
            self.offer(node, incumbents, cutoff);
            return Ok(());
        }
        if !self.is_divisible(node) {
            return Ok(());
        }
        let Relaxed { bound, noise } = self.relax(node, &incumbents.budget(), cutoff)?;
        let room = |gap: &T| self.floats.gap(&gap.minus(&node.gap));
        let slack_in = |room: f64| room + room.abs() * 4.0 * f64::EPSILON - bound;
        let slack = slack_in(room(&incumbents.budget()));
        if slack < 0.0 {
            if slack_in(room(&self.system.space.span)) >= 0.0 {
                incumbents.pass_over(-slack);
            }
            return Ok(());
        }
        // Weights of very different sizes can leave the slack within the rounding error. Then the unconstrained bound
        // is tried in integers, and the largest weights are branched on first, which takes their error out of the
        // bound.
        let is_imprecise = slack < 4.0 * noise && noise > 0.25 * self.matrix.unit;
        if is_imprecise && self.best_gap(node) > incumbents.budget() {
            incumbents.pass_over(0.0);
            return Ok(());
        }
        if self.simplex.vertex_fits(&self.matrix) {
            self.offer(node, incumbents, cutoff);
        }
        self.branch(node, slack, is_imprecise, incumbents);
        Ok(())
    }

    /// Lists the children of a node whose relaxation has just been solved, and fixes the slots that can afford only one
    /// level.
    #[inline(always)]
    fn branch(&mut self, node: &mut Node<T>, slack: f64, is_imprecise: bool, incumbents: &mut Incumbents) {
        let mut choices = Choices::new(&self.matrix, &self.simplex, &node.basis, &self.tilted, slack);
        let mut frozen = Vec::with_capacity(node.basis.slots.len());
        let place = choices.place(is_imprecise, self.system.space.leftovers, &mut frozen);
        if let Some(place) = place {
            choices.levels(place, &mut node.levels);
        }
        incumbents.pass_over(choices.overshoot);
        let Some(place) = place else { return };
        node.place = place - frozen.partition_point(|&other| other < place);
        if !frozen.is_empty() {
            let source = std::mem::replace(&mut node.basis, std::mem::take(&mut self.spare));
            let levels: Vec<Level> = frozen.iter().map(|&place| source.levels[place]).collect();
            self.fix(node, &source, &frozen, &levels);
            self.spare = source;
        }
    }

    /// Whether each equality's residual is a multiple of what its free slots can add.
    fn is_divisible(&self, node: &Node<T>) -> bool {
        let constraints = self.system.constraints.iter().zip(&node.residuals).zip(0u16..);
        constraints.filter(|((constraint, _), _)| constraint.equality).all(|((_, residual), constraint)| {
            let mut divisor = T::zero();
            for column in node.basis.slots.iter().map(|&slot| &self.columns[usize::from(slot)]) {
                if let Ok(index) = column.binary_search_by_key(&constraint, |term| term.0) {
                    divisor = divisor.gcd(&column[index].1);
                    if divisor.is_one() {
                        return true;
                    }
                }
            }
            residual.is_multiple_of(&divisor)
        })
    }

    /// The gap of a node's best completion, feasible or not.
    fn best_gap(&self, node: &Node<T>) -> T {
        let mut slots = node.basis.slots.clone();
        slots.sort_unstable();
        self.gap_with(node, &slots)
    }

    /// The gap if these `slots` get a node's free levels in ascending order.
    fn gap_with(&self, node: &Node<T>, slots: &[u16]) -> T {
        let space = &self.system.space;
        let term = |(&slot, &level): (&u16, &Level)| space.weights[usize::from(slot)].times(space.height(level));
        slots.iter().zip(&node.basis.levels).map(term).fold(node.gap.clone(), |sum, term| sum + term)
    }

    /// Offers the solution that pairs a node's free slots and levels in order.
    fn offer(&mut self, node: &Node<T>, incumbents: &mut Incumbents, cutoff: &mut Cutoff) {
        for (&slot, &level) in node.basis.slots.iter().zip(&node.basis.levels) {
            self.sequence[usize::from(slot)] = level;
        }
        // The fixed slots are in the residuals already.
        self.rest.clone_from(&node.residuals);
        for (&slot, &level) in node.basis.slots.iter().zip(&node.basis.levels) {
            for (constraint, term) in &self.columns[usize::from(slot)] {
                self.rest[usize::from(*constraint)] -= term.times(self.system.space.height(level));
            }
        }
        let breaks = |(rest, &is_equality): (&T, &bool)| rest.is_negative() || (is_equality && !rest.is_zero());
        if !self.rest.iter().zip(&self.matrix.equalities).any(breaks) {
            incumbents.offer(&self.system, self.gap_with(node, &node.basis.slots), &self.sequence, cutoff);
        }
    }
}

impl<T: Int> Node<T> {
    fn bytes(&self) -> usize {
        self.basis.bytes()
            + size_of::<Level>() * self.levels.capacity()
            + self.residuals.iter().map(T::footprint).sum::<usize>()
    }
}
