//! Branch and bound: every feasible row within a budget, in no particular order.
//!
//! A node gives some slots their levels, and what is left is a smaller problem of the same kind. Its relaxation starts
//! from its parent's. Floating point only ever prunes, with a margin; what is kept is checked in integers.

use super::{
    branching::Choices,
    incumbents::Hunt,
    local_search::Repair,
    relaxation::{
        basis::{Corner, NOISE},
        simplex::{Matrix, Simplex},
    },
    system::System,
};
use crate::{
    Result, limits,
    number::{Int, Number},
    order::{cutoff::Watch, model::space::Level},
};
use num_bigint::BigInt;

#[derive(Default)]
struct Node<T> {
    corner: Corner,
    /// What the free slots may add to each row.
    residuals: Vec<T>,
    /// The gap, if the free slots added nothing.
    gap: T,
    /// The place in the corner of the slot to branch on, and the levels left to try there, the most promising last.
    place: usize,
    levels: Vec<Level>,
}

pub(super) struct Tree<T> {
    pub system: System<T>,
    /// For each slot, the rows that name it, each with the coefficient.
    columns: Vec<Vec<(u16, T)>>,
    matrix: Matrix,
    /// The powers of two that take the gap, and each row, to floating point.
    gap_shift: i64,
    row_shifts: Vec<i64>,
    root: Node<T>,
    path: Vec<Node<T>>,
    /// The level of each slot that the node in hand has fixed.
    reading: Vec<Level>,
    simplex: Simplex,
    tilted: Vec<f64>,
    spare: Corner,
    random: fastrand::Rng,
}

impl<T: Int> Tree<T> {
    pub fn new(system: System<T>) -> Self {
        let (space, rows) = (&system.space, &system.rows);
        let (weight_shift, height_shift) =
            (space.weights[0].bits() as i64, space.heights.last().map_or(0, T::bits) as i64);
        let mut columns = vec![Vec::new(); space.len()];
        let mut entries = vec![0.0; space.len() * rows.len()];
        let mut row_shifts = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let shift = row.terms.iter().map(|(_, term)| term.bits()).max().unwrap_or(0) as i64;
            for (slot, term) in &row.terms {
                columns[usize::from(*slot)].push((index as u16, term.clone()));
                entries[usize::from(*slot) * rows.len() + index] = term.scaled(shift);
            }
            row_shifts.push(shift + height_shift);
        }
        let matrix = Matrix {
            entries,
            equalities: rows.iter().map(|row| row.equality).collect(),
            weights: space.weights.iter().map(|weight| weight.scaled(weight_shift)).collect(),
            heights: space.heights.iter().map(|height| height.scaled(height_shift)).collect(),
            unit: T::one().scaled(weight_shift + height_shift).max(1e-200),
        };
        let root = Node {
            corner: Corner::new(&matrix, &space.first),
            residuals: rows.iter().map(|row| row.rhs.clone()).collect(),
            gap: -space.least_value(),
            ..Node::default()
        };
        let (reading, gap_shift) = (space.first.clone(), weight_shift + height_shift);
        let (path, simplex, tilted, spare) = Default::default();
        Self {
            system,
            columns,
            matrix,
            gap_shift,
            row_shifts,
            root,
            path,
            reading,
            simplex,
            tilted,
            spare,
            random: fastrand::Rng::with_seed(1),
        }
    }

    /// Changes the right-hand side of the last row.
    pub fn move_last_row(&mut self, rhs: T) {
        let row = self.system.rows.len() - 1;
        self.root.residuals[row] = rhs.clone();
        self.system.rows[row].rhs = rhs;
    }

    /// A gap that no feasible row is below. It is above the span if the relaxation shows that there is none.
    pub fn root_bound(&mut self, watch: &mut Watch) -> Result<BigInt> {
        let mut root = std::mem::take(&mut self.root);
        let relaxed = self.relax(&mut root, &self.system.space.span.clone(), watch);
        self.root = root;
        Ok((self.root.gap.to_big() + self.in_units(relaxed?.0).ceil()).max(BigInt::ZERO))
    }

    /// The exact value of a floating-point gap.
    pub fn in_units(&self, gap: f64) -> Number {
        &Number::from_bits(gap) * &(BigInt::from(1) << self.gap_shift).into()
    }

    /// Searches the rows that start with `prefix`.
    pub fn explore(&mut self, prefix: &[Level], hunt: &mut Hunt<T>, watch: &mut Watch) -> Result<()> {
        let mut path = std::mem::take(&mut self.path);
        let outcome = self.explore_along(&mut path, prefix, hunt, watch);
        self.path = path;
        outcome
    }

    fn explore_along(
        &mut self,
        path: &mut Vec<Node<T>>,
        prefix: &[Level],
        hunt: &mut Hunt<T>,
        watch: &mut Watch,
    ) -> Result<()> {
        let placed = self
            .root
            .corner
            .slots
            .iter()
            .enumerate()
            .filter_map(|(place, &slot)| Some((place, *prefix.get(usize::from(slot))?)));
        let (places, levels): (Vec<_>, Vec<_>) = placed.unzip();
        path.resize_with(path.len().max(1), Node::default);
        let root = std::mem::take(&mut self.root);
        self.derive(&mut path[0], &root, &places, &levels);
        self.root = root;
        self.open(&mut path[0], hunt, watch)?;

        let (mut depth, mut bytes) = (0, 0);
        while hunt.budget >= T::from_big(&hunt.after.gap) {
            let Some(level) = path[depth].levels.pop() else {
                if depth == 0 {
                    break;
                }
                depth -= 1;
                continue;
            };
            hunt.nodes += 1;
            if hunt.nodes >= 128 && hunt.nodes.is_power_of_two() {
                self.repair(prefix, hunt, watch)?;
            }
            if path.len() == depth + 1 {
                bytes = if bytes == 0 { path.iter().map(Node::bytes).sum() } else { bytes + path[depth].bytes() };
                limits::check_memory(bytes)?;
                path.push(Node::default());
            }
            let (parents, children) = path.split_at_mut(depth + 1);
            self.derive(&mut children[0], &parents[depth], &[parents[depth].place], &[level]);
            self.open(&mut children[0], hunt, watch)?;
            depth += 1;
        }
        Ok(())
    }

    /// Gives the local search a share of the work done so far, and a larger one while rows are lacking.
    fn repair(&mut self, prefix: &[Level], hunt: &mut Hunt<T>, watch: &mut Watch) -> Result<()> {
        let space = &self.system.space;
        let mut left = space.multiplicities();
        prefix.iter().for_each(|&level| left[usize::from(level)] -= 1);
        let left = left.into_iter().zip(0..).flat_map(|(count, level)| std::iter::repeat_n(level, count.into()));
        let free: Vec<u16> =
            self.root.corner.slots.iter().copied().filter(|&slot| usize::from(slot) >= prefix.len()).collect();
        let mut reading = [prefix, &space.first[prefix.len()..]].concat();
        free.iter().zip(left).for_each(|(&slot, level)| reading[usize::from(slot)] = level);
        let work = free.len() * (self.row_shifts.len() + 2);
        let rhs = self.root.residuals.iter().zip(&self.row_shifts).map(|(rhs, &shift)| rhs.scaled(shift));
        let mut repair = Repair::new(&self.matrix, reading, free, rhs);
        for _ in 0..if hunt.pool.worst().is_none() { hunt.nodes } else { hunt.nodes / 4 } {
            watch.spend(work)?;
            if repair.step(&mut self.random) && self.system.broken(|slot| repair.reading[slot]).is_none() {
                hunt.offer(space.gap(&repair.reading), &repair.reading, watch);
            }
        }
        Ok(())
    }

    /// Makes `node` the child of `parent` that has `levels` at `places`.
    fn derive(&mut self, node: &mut Node<T>, parent: &Node<T>, places: &[usize], levels: &[Level]) {
        node.residuals.clone_from(&parent.residuals);
        node.gap.clone_from(&parent.gap);
        self.fix(node, &parent.corner, places, levels);
    }

    /// Gives `node` the corner `source`, with `levels` put at `places`.
    fn fix(&mut self, node: &mut Node<T>, source: &Corner, places: &[usize], levels: &[Level]) {
        for (&place, &level) in places.iter().zip(levels) {
            let (slot, height) = (usize::from(source.slots[place]), self.system.space.height(level));
            self.reading[slot] = level;
            node.gap += self.system.space.weights[slot].times(height);
            self.columns[slot].iter().for_each(|(row, term)| node.residuals[usize::from(*row)] -= term.times(height));
        }
        if levels.is_sorted() {
            node.corner.copy_without(source, places, levels);
        } else {
            let mut levels = levels.to_vec();
            levels.sort_unstable();
            node.corner.copy_without(source, places, &levels);
        }
    }

    /// Solves a node's relaxation, as far as `budget` calls for. Gives a bound on the free slots' part, and its noise.
    fn relax(&mut self, node: &mut Node<T>, budget: &T, watch: &mut Watch) -> Result<(f64, f64)> {
        self.simplex.residuals.clear();
        self.simplex
            .residuals
            .extend(node.residuals.iter().zip(&self.row_shifts).map(|(rest, &shift)| rest.scaled(shift)));
        let room = |gap: &T| gap.minus(&node.gap).scaled(self.gap_shift) * (1.0 + 4.0 * NOISE) + 0.5 * self.matrix.unit;
        self.simplex.solve(&self.matrix, &mut node.corner, room(budget), room(&self.system.space.span), watch)?;
        let (bound, size) = self.simplex.certify(&self.matrix, &node.corner, &mut self.tilted);
        Ok((bound, size * NOISE))
    }

    /// Bounds a node, offers its vertex if that is feasible, and lists its children.
    fn open(&mut self, node: &mut Node<T>, hunt: &mut Hunt<T>, watch: &mut Watch) -> Result<()> {
        node.levels.clear();
        if node.corner.levels.first() == node.corner.levels.last() {
            self.offer(node, hunt, watch);
            return Ok(());
        }
        if !self.divisible(node) {
            return Ok(());
        }
        let (bound, noise) = self.relax(node, &hunt.budget, watch)?;
        let room = |gap: &T| gap.minus(&node.gap).scaled(self.gap_shift);
        let slack = |room: f64| room + room.abs() * 4.0 * f64::EPSILON - bound;
        let (slack, any_slack) = (slack(room(&hunt.budget)), slack(room(&self.system.space.span)));
        if slack < 0.0 {
            if any_slack >= 0.0 {
                hunt.pass_over(-slack);
            }
            return Ok(());
        }
        // Where doubles cannot tell the bound from the budget, integers can, and fixing the heavy slots clears the view.
        let blurred = slack < 4.0 * noise && noise > 0.25 * self.matrix.unit;
        if blurred && self.best_gap(node) > hunt.budget {
            hunt.pass_over(0.0);
            return Ok(());
        }
        if self.simplex.vertex_fits(&self.matrix) {
            self.offer(node, hunt, watch);
        }
        let mut choices = Choices::new(&self.matrix, &self.simplex, &node.corner, &self.tilted, slack);
        let mut frozen = Vec::new();
        let place = choices.place(blurred, &mut frozen);
        if let Some(place) = place {
            choices.levels(place, &mut node.levels);
        }
        hunt.pass_over(choices.overshoot);
        let Some(place) = place else { return Ok(()) };
        node.place = place - frozen.partition_point(|&other| other < place);
        if !frozen.is_empty() {
            let source = std::mem::replace(&mut node.corner, std::mem::take(&mut self.spare));
            let levels: Vec<Level> = frozen.iter().map(|&place| source.levels[place]).collect();
            self.fix(node, &source, &frozen, &levels);
            self.spare = source;
        }
        Ok(())
    }

    /// Whether each equality's residual is a multiple of what its free slots can add.
    fn divisible(&self, node: &Node<T>) -> bool {
        let rows = self.system.rows.iter().zip(&node.residuals).zip(0u16..);
        rows.filter(|((row, _), _)| row.equality).all(|((_, residual), row)| {
            let mut divisor = T::zero();
            for column in node.corner.slots.iter().map(|&slot| &self.columns[usize::from(slot)]) {
                if let Ok(index) = column.binary_search_by_key(&row, |term| term.0) {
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
        let mut slots = node.corner.slots.clone();
        slots.sort_unstable();
        self.gap_with(node, &slots)
    }

    fn gap_with(&self, node: &Node<T>, slots: &[u16]) -> T {
        let space = &self.system.space;
        let term = |(&slot, &level): (&u16, &Level)| space.weights[usize::from(slot)].times(space.height(level));
        slots.iter().zip(&node.corner.levels).map(term).fold(node.gap.clone(), |sum, term| sum + term)
    }

    /// Offers the row that pairs a node's free slots and levels in order.
    fn offer(&mut self, node: &Node<T>, hunt: &mut Hunt<T>, watch: &mut Watch) {
        node.corner
            .slots
            .iter()
            .zip(&node.corner.levels)
            .for_each(|(&slot, &level)| self.reading[usize::from(slot)] = level);
        if self.system.broken(|slot| self.reading[slot]).is_some() {
            return;
        }
        let gap = self.gap_with(node, &node.corner.slots);
        if gap > hunt.budget {
            hunt.pass_over(gap.minus(&hunt.budget).scaled(self.gap_shift));
        }
        hunt.offer(gap, &self.reading, watch);
    }
}

impl<T: Int> Node<T> {
    fn bytes(&self) -> usize {
        self.corner.bytes() + 2 * self.levels.capacity() + self.residuals.iter().map(T::footprint).sum::<usize>()
    }
}
