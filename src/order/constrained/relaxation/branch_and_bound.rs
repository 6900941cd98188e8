//! Branch and bound: every feasible row within a budget, in no particular order.
//!
//! A node gives some slots their levels, and what is left is a smaller problem of the same kind. Its relaxation starts
//! from its parent's. Floating point only ever prunes, with a margin; what is kept is checked in integers.

use super::{
    basis::{Basis, NOISE},
    branching::Choices,
    local_search::LocalSearch,
    matrix::Matrix,
    simplex::Simplex,
};
use crate::{
    Result, limits,
    number::Int,
    order::{
        constrained::{incumbents::Incumbents, inequality::Inequality, system::System},
        cutoff::Cutoff,
        model::space::Level,
    },
};
use num_bigint::BigInt;

/// The nodes that are opened before the local search first runs. Most searches end sooner.
const NODES_BEFORE_LOCAL_SEARCH: u64 = 128;
/// What a node costs whatever its size.
const NODE_WORK: usize = 100;
/// Once the pool is full, the local search gets one step for so many nodes. Until then it gets one for each.
const NODES_PER_LOCAL_STEP: u64 = 4;

#[derive(Default)]
struct Node<T> {
    basis: Basis,
    /// What the free slots may add to each constraint.
    residuals: Vec<T>,
    /// The gap, if the free slots added nothing.
    gap: T,
    /// The place in the basis of the slot to branch on, and the levels left to try there, the most promising last.
    place: usize,
    levels: Vec<Level>,
}

pub(crate) struct BranchAndBound<T> {
    pub system: System<T>,
    /// For each slot, the constraints that name it, each with the coefficient.
    columns: Vec<Vec<(u16, T)>>,
    matrix: Matrix,
    /// The powers of two that take the gap, and each constraint, to floating point.
    gap_shift: i64,
    constraint_shifts: Vec<i64>,
    root: Node<T>,
    path: Vec<Node<T>>,
    /// How far down the path the search is, once it has opened its first node, and the nodes that it has opened.
    depth: Option<usize>,
    nodes: u64,
    /// The level of each slot that the node in hand has fixed.
    reading: Vec<Level>,
    rest: Vec<T>,
    simplex: Simplex,
    tilted: Vec<f64>,
    spare: Basis,
    random: fastrand::Rng,
}

impl<T: Int> BranchAndBound<T> {
    pub fn new(system: System<T>) -> Self {
        let (space, constraints) = (&system.space, &system.constraints);
        let (weight_shift, height_shift) = system.shifts();
        let mut columns = vec![Vec::new(); space.len()];
        let mut entries = vec![0.0; space.len() * constraints.len()];
        let mut constraint_shifts = Vec::new();
        for (index, constraint) in constraints.iter().enumerate() {
            let shift = constraint.terms.iter().map(|(_, term)| term.bits()).max().unwrap_or(0) as i64;
            for (slot, term) in &constraint.terms {
                columns[usize::from(*slot)].push((index as u16, term.clone()));
                entries[usize::from(*slot) * constraints.len() + index] = term.scaled(shift);
            }
            constraint_shifts.push(shift + height_shift);
        }
        let matrix = Matrix {
            entries,
            equalities: constraints.iter().map(|constraint| constraint.equality).collect(),
            weights: space.weights.iter().map(|weight| weight.scaled(weight_shift)).collect(),
            heights: space.heights.iter().map(|height| height.scaled(height_shift)).collect(),
            unit: T::one().scaled(weight_shift + height_shift).max(1e-200),
        };
        let root = Node {
            basis: Basis::new(&matrix, &space.first),
            residuals: constraints.iter().map(|constraint| constraint.rhs.clone()).collect(),
            gap: -space.least_value(),
            ..Node::default()
        };
        let (reading, gap_shift) = (space.first.clone(), weight_shift + height_shift);
        let (path, rest, simplex, tilted, spare) = Default::default();
        Self {
            system,
            columns,
            matrix,
            gap_shift,
            constraint_shifts,
            root,
            path,
            depth: None,
            nodes: 0,
            reading,
            rest,
            simplex,
            tilted,
            spare,
            random: fastrand::Rng::with_seed(1),
        }
    }

    /// Changes the right-hand side of the last constraint.
    pub fn set_last_rhs(&mut self, rhs: T) {
        let constraint = self.system.constraints.len() - 1;
        self.root.residuals[constraint] = rhs.clone();
        self.system.constraints[constraint].rhs = rhs;
    }

    /// A gap that no feasible row is below. It is above the span if the relaxation shows that there is none.
    pub fn root_bound(&mut self, cutoff: &mut Cutoff) -> Result<BigInt> {
        let mut root = std::mem::take(&mut self.root);
        let relaxed = self.relax(&mut root, &self.system.space.span.clone(), cutoff);
        self.root = root;
        Ok((self.root.gap.to_big() + self.system.in_units(relaxed?.0)).max(BigInt::ZERO))
    }

    /// Prepares to search the rows that start with `prefix`.
    pub fn start(&mut self, prefix: &[Level]) {
        let placed = self
            .root
            .basis
            .slots
            .iter()
            .enumerate()
            .filter_map(|(place, &slot)| Some((place, *prefix.get(usize::from(slot))?)));
        let (places, levels): (Vec<_>, Vec<_>) = placed.unzip();
        let (mut path, root) = (std::mem::take(&mut self.path), std::mem::take(&mut self.root));
        path.resize_with(path.len().max(1), Node::default);
        self.derive(&mut path[0], &root, &places, &levels);
        (self.path, self.root, self.depth, self.nodes) = (path, root, None, 0);
    }

    /// Searches on until the `cutoff` has seen the work `until`. Says whether the search has ended.
    pub fn run(&mut self, until: u64, incumbents: &mut Incumbents<T>, cutoff: &mut Cutoff) -> Result<bool> {
        let mut path = std::mem::take(&mut self.path);
        let outcome = self.run_along(&mut path, until, incumbents, cutoff);
        self.path = path;
        outcome
    }

    fn run_along(
        &mut self,
        path: &mut Vec<Node<T>>,
        until: u64,
        incumbents: &mut Incumbents<T>,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        if self.depth.is_none() {
            self.open(&mut path[0], incumbents, cutoff)?;
        }
        let (mut depth, mut bytes, least) = (self.depth.unwrap_or(0), 0, T::from_big(&incumbents.after.gap));
        while incumbents.budget >= least {
            if cutoff.spent() >= until {
                self.depth = Some(depth);
                return Ok(false);
            }
            let Some(level) = path[depth].levels.pop() else {
                if depth == 0 {
                    break;
                }
                depth -= 1;
                continue;
            };
            (incumbents.nodes, self.nodes) = (incumbents.nodes + 1, self.nodes + 1);
            // It only seeks ever better rows, which is of no use to a search for runners-up.
            if self.nodes >= NODES_BEFORE_LOCAL_SEARCH && self.nodes.is_power_of_two() && incumbents.pool.wanted == 1 {
                self.search_locally(incumbents, cutoff)?;
            }
            if path.len() == depth + 1 {
                bytes = if bytes == 0 { path.iter().map(Node::bytes).sum() } else { bytes + path[depth].bytes() };
                limits::check_memory(bytes)?;
                path.push(Node::default());
            }
            let (parents, children) = path.split_at_mut(depth + 1);
            self.derive(&mut children[0], &parents[depth], &[parents[depth].place], &[level]);
            self.open(&mut children[0], incumbents, cutoff)?;
            depth += 1;
        }
        Ok(true)
    }

    /// Gives the local search a share of the work done so far, and a larger one while rows are lacking.
    fn search_locally(&mut self, incumbents: &mut Incumbents<T>, cutoff: &mut Cutoff) -> Result<()> {
        let (space, prefix) = (&self.system.space, incumbents.prefix);
        let mut left = space.multiplicities();
        prefix.iter().for_each(|&level| left[usize::from(level)] -= 1);
        let left = left.into_iter().zip(0..).flat_map(|(count, level)| std::iter::repeat_n(level, count.into()));
        let free: Vec<u16> =
            self.root.basis.slots.iter().copied().filter(|&slot| usize::from(slot) >= prefix.len()).collect();
        let mut reading = [prefix, &space.first[prefix.len()..]].concat();
        free.iter().zip(left).for_each(|(&slot, level)| reading[usize::from(slot)] = level);
        let work = free.len() * (self.constraint_shifts.len() + 2);
        let rhs = self.root.residuals.iter().zip(&self.constraint_shifts).map(|(rhs, &shift)| rhs.scaled(shift));
        let mut search = LocalSearch::new(&self.matrix, reading, free, rhs);
        for _ in 0..if incumbents.pool.worst().is_none() { self.nodes } else { self.nodes / NODES_PER_LOCAL_STEP } {
            cutoff.spend(work)?;
            if search.step(&mut self.random) && self.system.broken(|slot| search.reading[slot]).is_none() {
                incumbents.offer(space.gap(&search.reading), &search.reading, space.leftovers, cutoff);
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
            let (slot, height) = (usize::from(source.slots[place]), self.system.space.height(level));
            self.reading[slot] = level;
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

    /// Solves a node's relaxation, as far as `budget` calls for. Gives a bound on the free slots' part, and its noise.
    fn relax(&mut self, node: &mut Node<T>, budget: &T, cutoff: &mut Cutoff) -> Result<(f64, f64)> {
        self.simplex.residuals.clear();
        self.simplex
            .residuals
            .extend(node.residuals.iter().zip(&self.constraint_shifts).map(|(rest, &shift)| rest.scaled(shift)));
        let room = |gap: &T| gap.minus(&node.gap).scaled(self.gap_shift) * (1.0 + 4.0 * NOISE) + 0.5 * self.matrix.unit;
        self.simplex.solve(&self.matrix, &mut node.basis, room(budget), room(&self.system.space.span), cutoff)?;
        let (bound, size) = self.simplex.certify(&self.matrix, &node.basis, &mut self.tilted);
        Ok((bound, size * NOISE))
    }

    /// Bounds a node, offers its vertex if that is feasible, and lists its children.
    fn open(&mut self, node: &mut Node<T>, incumbents: &mut Incumbents<T>, cutoff: &mut Cutoff) -> Result<()> {
        node.levels.clear();
        cutoff.spend(NODE_WORK + node.basis.table.len())?;
        let left_over = |&slot: &u16| self.system.space.leftovers.contains(slot.into());
        if node.basis.levels.first() == node.basis.levels.last() || node.basis.slots.iter().all(left_over) {
            self.offer(node, incumbents, cutoff);
            return Ok(());
        }
        if !self.divisible(node) {
            return Ok(());
        }
        let (bound, noise) = self.relax(node, &incumbents.budget, cutoff)?;
        let room = |gap: &T| gap.minus(&node.gap).scaled(self.gap_shift);
        let slack = |room: f64| room + room.abs() * 4.0 * f64::EPSILON - bound;
        let (slack, any_slack) = (slack(room(&incumbents.budget)), slack(room(&self.system.space.span)));
        if slack < 0.0 {
            if any_slack >= 0.0 {
                incumbents.pass_over(-slack);
            }
            return Ok(());
        }
        // Weights of very different sizes can leave the slack within the rounding error. Then the unconstrained bound is
        // tried in integers, and the largest weights are branched on first, which takes their error out of the bound.
        let imprecise = slack < 4.0 * noise && noise > 0.25 * self.matrix.unit;
        if imprecise && self.best_gap(node) > incumbents.budget {
            incumbents.pass_over(0.0);
            return Ok(());
        }
        if self.simplex.vertex_fits(&self.matrix) {
            self.offer(node, incumbents, cutoff);
        }
        let mut choices = Choices::new(&self.matrix, &self.simplex, &node.basis, &self.tilted, slack);
        let mut frozen = Vec::with_capacity(node.basis.slots.len());
        let place = choices.place(imprecise, self.system.space.leftovers, &mut frozen);
        if let Some(place) = place {
            choices.levels(place, &mut node.levels);
        }
        incumbents.pass_over(choices.overshoot);
        let Some(place) = place else { return Ok(()) };
        node.place = place - frozen.partition_point(|&other| other < place);
        if !frozen.is_empty() {
            let source = std::mem::replace(&mut node.basis, std::mem::take(&mut self.spare));
            let levels: Vec<Level> = frozen.iter().map(|&place| source.levels[place]).collect();
            self.fix(node, &source, &frozen, &levels);
            self.spare = source;
        }
        Ok(())
    }

    /// Whether each equality's residual is a multiple of what its free slots can add.
    fn divisible(&self, node: &Node<T>) -> bool {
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

    fn gap_with(&self, node: &Node<T>, slots: &[u16]) -> T {
        let space = &self.system.space;
        let term = |(&slot, &level): (&u16, &Level)| space.weights[usize::from(slot)].times(space.height(level));
        slots.iter().zip(&node.basis.levels).map(term).fold(node.gap.clone(), |sum, term| sum + term)
    }

    /// Offers the row that pairs a node's free slots and levels in order.
    fn offer(&mut self, node: &Node<T>, incumbents: &mut Incumbents<T>, cutoff: &mut Cutoff) {
        node.basis
            .slots
            .iter()
            .zip(&node.basis.levels)
            .for_each(|(&slot, &level)| self.reading[usize::from(slot)] = level);
        // The fixed slots are in the residuals already.
        self.rest.clone_from(&node.residuals);
        for (&slot, &level) in node.basis.slots.iter().zip(&node.basis.levels) {
            for (constraint, term) in &self.columns[usize::from(slot)] {
                self.rest[usize::from(*constraint)] -= term.times(self.system.space.height(level));
            }
        }
        let breaks =
            |(rest, constraint): (&T, &Inequality<T>)| rest.is_negative() || (constraint.equality && !rest.is_zero());
        if self.rest.iter().zip(&self.system.constraints).any(breaks) {
            return;
        }
        let gap = self.gap_with(node, &node.basis.slots);
        if gap > incumbents.budget {
            incumbents.pass_over(gap.minus(&incumbents.budget).scaled(self.gap_shift));
        }
        incumbents.offer(gap, &self.reading, self.system.space.leftovers, cutoff);
    }
}

impl<T: Int> Node<T> {
    fn bytes(&self) -> usize {
        self.basis.bytes() + 2 * self.levels.capacity() + self.residuals.iter().map(T::footprint).sum::<usize>()
    }
}
