//! Branch and bound on domains: every feasible row within a budget, in no particular order.
//!
//! A node propagates first. It solves the assignment only where that has been paying, and fixes by its reduced costs.
//! Where the matching is feasible, the children keep one slot as it is or move it either way, which is Murty's partition.

use super::{
    assignment::{Assignment, Dual},
    propagation::{Domains, Propagator},
};
use crate::{
    Result, limits,
    number::Int,
    order::{
        constrained::{incumbents::Incumbents, system::System},
        cutoff::Cutoff,
        model::space::Level,
    },
};

/// The subgradient steps at the root, at most, and at any other node.
const ROOT_STEPS: u32 = 60;
const NODE_STEPS: u32 = 2;
/// The root's first step aims this share of the span above the bound. It ends once its aim has shrunk by the second share.
const FIRST_AIM: f64 = 0.01;
const LAST_AIM: f64 = 1e-3;
/// The assignment is solved at nodes with so many free slots while it prunes one in `PAYING` of them, and else at one
/// node in `TRIAL`, to see whether it has begun to. Each count is halved when it reaches `MEMORY`.
const PAYING: u32 = 2;
const TRIAL: u64 = 64;
const MEMORY: u32 = 64;
/// What a node costs whatever its size.
const NODE_WORK: usize = 30;

#[derive(Default)]
struct Node {
    domains: Domains,
    /// The depth of the node whose `dual` is the latest for this one, which may be its own.
    solved: usize,
    dual: Dual,
    /// The slot to branch on, and the ranges left to try there, the most promising last.
    slot: usize,
    ranges: Vec<(Level, Level)>,
}

pub(crate) struct DomainSearch<T> {
    propagator: Propagator<T>,
    assignment: Assignment,
    /// Whether it only seeks one feasible row, by following the matching down.
    diving: bool,
    root: Root,
    /// The first node is the root, and the second the start of the search under way.
    path: Vec<Node>,
    depth: usize,
    nodes: u64,
    /// By the number of free slots: how often the assignment was solved, and how often that pruned.
    payoffs: Vec<(u32, u32)>,
    trial: Dual,
    /// The matching of the last step that was not kept, as levels.
    rival: Vec<Level>,
    reading: Vec<Level>,
}

/// How far the root has been solved, so that an interruption loses little.
#[derive(Clone, Copy, PartialEq)]
enum Root {
    Unpropagated,
    Unmatched,
    Ascending { steps: u32, aim: f64 },
    Solved,
}

impl<T: Int> DomainSearch<T> {
    /// `floored` says that the last constraint has a right-hand side that changes from search to search.
    pub fn new(system: &System<T>, floored: bool, diving: bool) -> Self {
        let lasting = &system.constraints[..system.constraints.len() - usize::from(floored)];
        let assignment = Assignment::new(system, lasting);
        Self {
            propagator: Propagator::new(&system.space, [lasting, &system.implied].concat()),
            path: vec![Node { dual: assignment.first(), ..Node::default() }, Node::default()],
            assignment,
            diving,
            root: Root::Unpropagated,
            depth: 0,
            nodes: 0,
            payoffs: vec![(0, 0); system.space.len() + 1],
            trial: Dual::default(),
            rival: Vec::new(),
            reading: system.space.first.clone(),
        }
    }

    /// A floating-point gap that no feasible row is below. It is infinite if there is none.
    pub fn root_bound(&mut self, system: &System<T>, cutoff: &mut Cutoff) -> Result<f64> {
        let (Node { domains, dual, .. }, span) = (&mut self.path[0], room(system, &system.space.span));
        loop {
            self.root = match self.root {
                _ if dual.bound > span => return Ok(f64::INFINITY),
                Root::Solved => return Ok(dual.bound),
                Root::Unpropagated => {
                    let found = self.propagator.root(&system.space, cutoff)?;
                    dual.bound = if found.is_some() { dual.bound } else { f64::INFINITY };
                    *domains = found.unwrap_or_default();
                    Root::Unmatched
                }
                Root::Unmatched => {
                    self.assignment.solve(dual, domains, f64::INFINITY, cutoff)?;
                    Root::Ascending { steps: 0, aim: FIRST_AIM * span }
                }
                Root::Ascending { steps, aim } if steps == ROOT_STEPS || aim <= LAST_AIM * FIRST_AIM * span => {
                    Root::Solved
                }
                Root::Ascending { steps, aim } => {
                    // A step goes on from the last even if that was worse, which gets it past the creases of the bound.
                    if steps == 0 || !self.assignment.fits(&self.trial, domains) {
                        self.trial.copy(dual);
                    }
                    if !self.assignment.step(&mut self.trial, domains, dual.bound + aim, cutoff)? {
                        self.root = Root::Solved;
                        continue;
                    }
                    self.assignment.solve(&mut self.trial, domains, f64::INFINITY, cutoff)?;
                    let gain = self.trial.bound - dual.bound;
                    if gain > 0.0 {
                        dual.copy(&self.trial);
                    }
                    Root::Ascending {
                        steps: steps + 1,
                        aim: aim
                            * if gain > aim / 2.0 {
                                1.5
                            } else if gain > 0.0 {
                                1.0
                            } else {
                                0.6
                            },
                    }
                }
            };
        }
    }

    /// For each level, whether the root's reduced costs let a slot have it within a budget. The root has been solved.
    pub fn levels_within(&self, system: &System<T>, slot: usize, budget: &T) -> Vec<bool> {
        let (Node { domains, dual, .. }, mut levels) = (&self.path[0], vec![false; system.space.heights.len()]);
        let slack = room(system, budget) - dual.bound;
        if slack >= 0.0 {
            self.assignment.mark_affordable(dual, slot, domains.ranges[slot], slack, &mut levels);
        }
        levels
    }

    /// Prepares for a new search. The root has been solved.
    pub fn start(&mut self) {
        self.depth = 0;
    }

    /// Searches on until the `cutoff` has seen the work `until`. Says whether the search has ended.
    pub fn run(
        &mut self,
        system: &System<T>,
        until: u64,
        incumbents: &mut Incumbents<T>,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        let mut path = std::mem::take(&mut self.path);
        let outcome = self.run_along(&mut path, system, until, incumbents, cutoff);
        self.path = path;
        outcome
    }

    fn run_along(
        &mut self,
        path: &mut Vec<Node>,
        system: &System<T>,
        until: u64,
        incumbents: &mut Incumbents<T>,
        cutoff: &mut Cutoff,
    ) -> Result<bool> {
        let (space, least) = (&system.space, T::from_big(&incumbents.after.gap));
        if self.depth == 0 {
            if path[0].dual.bound > room(system, &space.span) {
                return Ok(true);
            }
            let fixed = incumbents.prefix.iter().map(|&level| (level, level));
            // A prefix that ends among the leftovers bounds the rest of them.
            let last = incumbents.prefix.last().filter(|_| space.leftovers.contains(incumbents.prefix.len() - 1));
            let sorted = last.map(|&last| if space.leftovers.descending { (0, last) } else { (last, Level::MAX) });
            let bounded = (incumbents.prefix.len()..space.leftovers.end).filter_map(|_| sorted);
            self.open(&mut path[..2], &mut fixed.chain(bounded).enumerate(), system, incumbents, cutoff)?;
            self.depth = 1;
        }
        while incumbents.budget >= least {
            if cutoff.spent() >= until {
                return Ok(false);
            }
            let Some(range) = path[self.depth].ranges.pop() else {
                self.depth -= 1;
                if self.depth == 0 {
                    break;
                }
                continue;
            };
            if path.len() == self.depth + 1 {
                limits::check_memory(path.len().saturating_mul(60 * space.len()))?;
                path.push(Node::default());
            }
            let slot = path[self.depth].slot;
            self.depth += 1;
            self.open(&mut path[..=self.depth], &mut [(slot, range)].into_iter(), system, incumbents, cutoff)?;
        }
        Ok(true)
    }

    /// Makes the last node of `path` its parent with some slots narrowed, bounds it, and lists its children.
    fn open(
        &mut self,
        path: &mut [Node],
        narrowed: &mut dyn Iterator<Item = (usize, (Level, Level))>,
        system: &System<T>,
        incumbents: &mut Incumbents<T>,
        cutoff: &mut Cutoff,
    ) -> Result<()> {
        let (space, depth) = (&system.space, path.len() - 1);
        let (ancestors, [node]) = path.split_at_mut(depth) else { return Ok(()) };
        (incumbents.nodes, self.nodes, node.solved) =
            (incumbents.nodes + 1, self.nodes + 1, ancestors[depth - 1].solved);
        node.domains.copy(&ancestors[depth - 1].domains);
        node.ranges.clear();
        self.propagator.forget();
        cutoff.spend(NODE_WORK + space.len())?;
        for (slot, (low, high)) in narrowed {
            if !self.propagator.narrow(&mut node.domains, slot, low, high) {
                return Ok(());
            }
        }

        let mut fresh = depth == 1;
        self.rival.clear();
        let matched = loop {
            if !self.propagator.propagate(&mut node.domains, cutoff)? {
                return Ok(());
            }
            let free = free_slots(&node.domains, system).count();
            if free == 0 {
                self.offer_fixed(&node.domains, system, incumbents, cutoff);
                return Ok(());
            }
            let latest = ancestors.get(node.solved).map_or(&node.dual, |ancestor| &ancestor.dual);
            if !std::mem::take(&mut fresh) && self.assignment.fits(latest, &node.domains) {
                break true;
            }
            let (tries, prunes) = self.payoffs[free];
            if tries > PAYING * (prunes + 1) && !self.nodes.is_multiple_of(TRIAL) && !self.diving && depth > 1 {
                break false;
            }
            if let Some(ancestor) = ancestors.get(std::mem::replace(&mut node.solved, depth)) {
                node.dual.copy(&ancestor.dual);
            }
            let (holds, feasible) = self.relax(node, system, incumbents, cutoff)?;
            let halving = u32::from(tries >= MEMORY);
            self.payoffs[free] = ((tries >> halving) + 1, (prunes >> halving) + u32::from(!holds || feasible));
            if !holds {
                return Ok(());
            }
        };
        let dual = ancestors.get(node.solved).map_or(&node.dual, |ancestor| &ancestor.dual);
        node.slot = self.branch(&node.domains, matched.then_some(dual), system, &mut node.ranges);
        Ok(())
    }

    /// Solves the assignment of a node, and narrows it by the reduced costs. Says whether the node may still hold a row
    /// within the budget, and whether its matching is feasible.
    fn relax(
        &mut self,
        node: &mut Node,
        system: &System<T>,
        incumbents: &mut Incumbents<T>,
        cutoff: &mut Cutoff,
    ) -> Result<(bool, bool)> {
        let room = |incumbents: &Incumbents<T>| room(system, &incumbents.budget);
        let Node { domains, dual, .. } = node;
        self.assignment.solve(dual, domains, room(incumbents), cutoff)?;
        let feasible = dual.bound <= room(incumbents) && self.offer_matching(dual, system, incumbents, cutoff);
        let mut certified = true;
        for step in 0..if self.diving { 0 } else { NODE_STEPS } {
            let enough = room(incumbents);
            if step == 0 && dual.bound <= enough {
                self.trial.copy(dual);
            }
            let target = enough + (enough - dual.bound).max(system.scaled(&T::one()));
            if dual.bound > enough || !self.assignment.step(&mut self.trial, domains, target, cutoff)? {
                break;
            }
            self.assignment.solve(&mut self.trial, domains, f64::INFINITY, cutoff)?;
            let trial = std::mem::take(&mut self.trial);
            self.offer_matching(&trial, system, incumbents, cutoff);
            self.trial = trial;
            certified = self.trial.bound > dual.bound;
            let loser = if certified { &*dual } else { &self.trial };
            if (0..self.reading.len())
                .any(|slot| self.assignment.level(dual, slot) != self.assignment.level(&self.trial, slot))
            {
                self.rival.clear();
                self.rival.extend((0..self.reading.len()).map(|slot| self.assignment.level(loser, slot)));
            }
            if certified {
                dual.copy(&self.trial);
            }
        }
        let slack = room(incumbents) - dual.bound;
        if slack < 0.0 {
            if dual.bound <= self::room(system, &system.space.span) {
                incumbents.pass_over(-slack);
            }
            return Ok((false, feasible));
        }
        if !certified {
            self.assignment.solve(dual, domains, f64::INFINITY, cutoff)?;
        }
        let narrows = |slot: usize| {
            let (low, high) =
                self.assignment.affordable(dual, slot, domains.ranges[slot], slack, &mut incumbents.overshoot);
            (low, high) == domains.ranges[slot] || self.propagator.narrow(domains, slot, low, high)
        };
        Ok(((0..system.space.len()).all(narrows), feasible))
    }

    /// Offers the reading in hand if it is feasible, and says whether it is.
    fn offer(&self, system: &System<T>, incumbents: &mut Incumbents<T>, cutoff: &mut Cutoff) -> bool {
        let feasible = system.broken(|slot| self.reading[slot]).is_none();
        if feasible {
            incumbents.offer(system.space.gap(&self.reading), &self.reading, system.space.leftovers, cutoff);
        }
        feasible
    }

    fn offer_matching(
        &mut self,
        dual: &Dual,
        system: &System<T>,
        incumbents: &mut Incumbents<T>,
        cutoff: &mut Cutoff,
    ) -> bool {
        self.reading.iter_mut().enumerate().for_each(|(slot, level)| *level = self.assignment.level(dual, slot));
        self.offer(system, incumbents, cutoff)
    }

    /// Offers the row of domains in which only leftovers are free.
    fn offer_fixed(
        &mut self,
        domains: &Domains,
        system: &System<T>,
        incumbents: &mut Incumbents<T>,
        cutoff: &mut Cutoff,
    ) {
        let mut left =
            domains.left.iter().zip(0..).flat_map(|(&copies, level)| std::iter::repeat_n(level, copies.into()));
        for (level, &(low, high)) in self.reading.iter_mut().zip(&domains.ranges) {
            *level = if low == high { low } else { left.next().unwrap_or(low) };
        }
        self.offer(system, incumbents, cutoff);
    }

    /// Picks the slot to branch on, and lists its `ranges`. Where two matchings have nearly the same bound, the
    /// relaxed solution lies between them, so it parts them at the slot where they differ most. Otherwise it takes the
    /// slot with the fewest levels for its constraints.
    fn branch(
        &self,
        domains: &Domains,
        matching: Option<&Dual>,
        system: &System<T>,
        ranges: &mut Vec<(Level, Level)>,
    ) -> usize {
        let matched = |slot: usize| matching.map_or(domains.ranges[slot].0, |dual| self.assignment.level(dual, slot));
        if matching.is_some() && !self.rival.is_empty() {
            let rival = |slot: usize| self.rival[slot].clamp(domains.ranges[slot].0, domains.ranges[slot].1);
            let distance = |&slot: &usize| matched(slot).abs_diff(rival(slot));
            if let Some(slot) = free_slots(domains, system).max_by_key(distance).filter(|slot| distance(slot) > 0) {
                let middle = matched(slot).midpoint(rival(slot));
                ranges.extend([(0, middle), (middle + 1, Level::MAX)]);
                ranges.rotate_left(usize::from(matched(slot) <= middle));
                return slot;
            }
        }
        let (mut slot, mut fewest) = (0, u32::MAX);
        for other in free_slots(domains, system) {
            let (low, high) = domains.ranges[other];
            let score = match self.diving {
                true => u32::from(matched(other)),
                false => (u32::from(high - low) << 8) / (1 + self.propagator.watchers[other].len() as u32),
            };
            if score < fewest {
                (slot, fewest) = (other, score);
            }
        }
        let (level, (low, high)) = (matched(slot), domains.ranges[slot]);
        ranges.extend((level < high).then(|| (level + 1, high)));
        ranges.extend((low < level).then(|| (low, level - 1)));
        ranges.push((level, level));
        slot
    }
}

/// A budget in floating point, rounded up.
fn room<T: Int>(system: &System<T>, budget: &T) -> f64 {
    system.scaled(budget) * (1.0 + 4.0 * f64::EPSILON)
}

/// The positions that have more than one level.
#[inline(always)]
fn free_slots<T>(domains: &Domains, system: &System<T>) -> impl Iterator<Item = usize> {
    let leftovers = system.space.leftovers;
    domains
        .ranges
        .iter()
        .enumerate()
        .filter(move |(slot, (low, high))| low < high && !leftovers.contains(*slot))
        .map(|(slot, _)| slot)
}
