//! The search for choices, which are problems with two distinct elements: knapsacks, line-ups, coverings and the like.
//!
//! Each position is a variable that is 1 if the position is *chosen*, meaning that it has the larger element. The
//! search lists every solution within a *budget*, a limit on its distance from the unconstrained best value, by branch
//! and bound on the linear relaxation. Before it grows a tree, it narrows the problem in two ways:
//!
//! - **Reduction to a core.** A tight budget cannot afford to change a variable with a large reduced cost. Those
//!   variables are fixed, and the programme is built again from the others. Of 2 000 items in a knapsack, some dozens
//!   remain.
//! - **A split by count.** Under a dense constraint, the choices of each size are searched apart. Take items that are
//!   each worth their weight plus 100, of which at most 10 fit. The relaxation packs 10.6 items, and overestimates by
//!   60. Once the count is 10 or 11, it is exact or has no solution.
//!
//! Neither drops a solution within the budget. The time is exponential in the size of the core at worst. See Pisinger,
//! "Core problems in knapsack algorithms" (1999), and Vasquez and Hao, "A hybrid approach for the 0–1 multidimensional
//! knapsack problem" (2001).

mod basis;
mod fixings;
mod part;
mod programme;
mod pseudo_costs;
mod ratio_test;
mod simplex;
mod tree;

use super::{incumbents::Incumbents, search::TreeSearch, system::System};
use crate::{
    Result,
    number::Int,
    order::{cutoff::Cutoff, model::space::Level},
};
use num_bigint::BigInt;
use part::{Part, chosen_copies, chosen_level};
use programme::{Offset, Programme};
use pseudo_costs::PseudoCosts;
use std::sync::Arc;
use tree::{Event, INTEGRALITY, Tree};

/// A programme with no more variables than this is not worth narrowing.
const SMALL: usize = 16;

/// A part, with its programme and the tree on that.
struct Core<T> {
    part: Part,
    offset: Offset<T>,
    tree: Tree,
}

/// What it would cost to give an open slot its more expensive value.
struct Penalty {
    slot: usize,
    /// How far the bound would then be over the budget. It is not positive if both values are affordable.
    excess: f64,
    /// The slot's other, cheaper value.
    cheaper: bool,
}

enum Task<T> {
    /// Bound a part, and reduce or split it.
    Narrow(Part),
    /// Open the next node of a tree.
    Explore(Box<Core<T>>),
}

pub(super) struct ChoiceSearch<T> {
    system: Arc<System<T>>,
    /// The whole problem. It is built by `solve_root`, which drops it again if there is no solution.
    root: Option<Core<T>>,
    /// The least gap of interest, if there may be too many solutions below it to pass one by one.
    floor: Option<T>,
    /// What is left of the search under way, with the next task last.
    tasks: Vec<Task<T>>,
    pseudo_costs: PseudoCosts,
}

impl<T: Int> Core<T> {
    fn new(system: &System<T>, part: Part, floor: Option<&T>, cutoff: &mut Cutoff) -> Result<Option<Self>> {
        let built = Programme::new(system, &part, floor, cutoff)?;
        Ok(built.map(|(programme, offset)| Self { part, offset, tree: Tree::new(programme) }))
    }

    /// The part that the current node stands for.
    fn node(&self) -> Part {
        let mut part = self.part.clone();
        for (&slot, &value) in self.tree.programme.slots.iter().zip(&self.tree.fixings.values) {
            part.decided[usize::from(slot)] = value;
        }
        part
    }

    /// Tells the incumbents how near to the budget the tree has pruned.
    fn report_overshoot(&mut self, system: &System<T>, incumbents: &mut Incumbents) {
        let overshoot = std::mem::replace(&mut self.tree.overshoot, f64::INFINITY);
        if overshoot.is_finite() {
            incumbents.pass_over(self.offset.scaled(overshoot, system));
        }
    }

    /// The sequence that chooses the variables whose relaxed values are above `threshold`, unless the elements do not
    /// allow that number of them.
    fn sequence(&self, system: &System<T>, threshold: f64) -> Option<Vec<Level>> {
        let space = &system.space;
        let mut is_chosen: Vec<bool> = self.part.decided.iter().map(|&decision| decision == Some(true)).collect();
        for (variable, &slot) in self.tree.programme.slots.iter().enumerate() {
            is_chosen[usize::from(slot)] = self.tree.relaxed(variable) > threshold;
        }
        let count = is_chosen.iter().filter(|&&is_chosen| is_chosen).count();
        let spare = chosen_copies(space).checked_sub(count).filter(|&spare| spare <= space.leftovers.len())?;
        is_chosen[space.leftovers.end - spare..space.leftovers.end].fill(true);
        let chosen = chosen_level(space);
        Some(is_chosen.into_iter().map(|is_chosen| if is_chosen { chosen } else { 1 - chosen }).collect())
    }
}

impl<T: Int> ChoiceSearch<T> {
    pub fn new(system: Arc<System<T>>) -> Self {
        let pseudo_costs = PseudoCosts::new(system.space.len());
        Self { system, root: None, floor: None, tasks: Vec::new(), pseudo_costs }
    }

    /// The penalty of each open slot of the root, under a `budget`.
    fn penalties<'a>(root: &'a Core<T>, budget: &T) -> impl Iterator<Item = Penalty> + use<'a, T> {
        let tree = &root.tree;
        let slack = root.offset.room(budget) - tree.bound;
        tree.programme.slots.iter().enumerate().map(move |(variable, &slot)| {
            let (penalty, cheaper) =
                tree.fixings.values[variable].map_or_else(|| tree.penalty(variable), |value| (f64::INFINITY, value));
            Penalty { slot: usize::from(slot), excess: penalty - slack, cheaper }
        })
    }

    /// Bounds a part. Then replaces it by its core, or by smaller parts, or else starts a tree on it.
    fn narrow(&mut self, part: Part, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        let Some(mut core) = Core::new(&self.system, part, self.floor.as_ref(), cutoff)? else { return Ok(()) };
        core.tree.room = core.offset.room(&incumbents.budget());
        let is_alive = core.tree.relax(cutoff)? && core.tree.fix_by_reduced_costs();
        core.report_overshoot(&self.system, incumbents);
        if !is_alive {
            return Ok(());
        }

        // Rounding down meets most budgets, and rounding up most coverings. A stopped call can show the result.
        for threshold in [1.0 - INTEGRALITY, INTEGRALITY] {
            if cutoff.progress.incumbent.is_none()
                && let Some(sequence) = core.sequence(&self.system, threshold)
            {
                incumbents.offer_if_feasible(&self.system, &sequence, cutoff);
            }
        }

        let Core { part, tree, .. } = &core;
        let is_large = tree.programme.len() > SMALL;
        let free = tree.fixings.free();
        let costliest = free.iter().max_by_key(|&&variable| tree.programme.costs[variable as usize].abs());
        let is_imprecise = tree.is_imprecise() && costliest.is_some();
        let parts = if is_large && 2 * free.len() <= tree.programme.len() {
            vec![core.node()]
        } else if part.fewest < part.most && (is_imprecise || (is_large && tree.programme.has_dense_constraint)) {
            core.node().split_at_count(part.chosen() + tree.relaxed_count().round() as usize)
        } else if let Some(&costliest) = costliest.filter(|_| is_imprecise) {
            // Without the largest costs, the next programmes can see the differences between the others.
            core.node().split_at_slot(tree.programme.slots[costliest as usize].into())
        } else {
            self.tasks.push(Task::Explore(Box::new(core)));
            return Ok(());
        };
        self.tasks.extend(parts.into_iter().map(Task::Narrow));
        Ok(())
    }

    /// Opens one node of a core's tree.
    fn explore(&mut self, mut core: Box<Core<T>>, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<()> {
        core.tree.room = core.offset.room(&incumbents.budget());
        let event = core.tree.step(&mut self.pseudo_costs, cutoff)?;
        core.report_overshoot(&self.system, incumbents);
        let mut follow_up = None;
        match event {
            Event::Nothing => {}
            Event::Finished => return Ok(()),
            Event::Imprecise => follow_up = Some(Task::Narrow(core.node())),
            Event::Solution => {
                cutoff.spend(self.system.checking_work())?;
                if let Some(sequence) = core.sequence(&self.system, 0.5)
                    && !incumbents.offer_if_feasible(&self.system, &sequence, cutoff)
                    && let Some(slot) = self.slot_to_blame(&core.part, &sequence)
                {
                    self.tasks.extend(core.part.split_at_slot(slot).into_iter().map(Task::Narrow));
                    return Ok(());
                }
            }
        }
        self.tasks.push(Task::Explore(core));
        self.tasks.extend(follow_up);
        Ok(())
    }

    /// A sequence that the programme allows may break a constraint whose small terms were lost beside a huge one. This
    /// returns the open slot of that term. Once the slot is decided, a new programme has the small terms again.
    fn slot_to_blame(&self, part: &Part, sequence: &[Level]) -> Option<usize> {
        /// The relaxation cannot see a term that is this many bits shorter than the largest.
        const VISIBLE_BITS: u64 = 24;
        let broken = self.system.first_broken(|slot| sequence[slot])?;
        let open = broken.terms.iter().filter(|(slot, _)| part.decided[usize::from(*slot)].is_none());
        let (slot, largest) = open.clone().max_by_key(|(_, term)| term.bits())?;
        let smallest = open.map(|(_, term)| term.bits()).min()?;
        (largest.bits() > smallest + VISIBLE_BITS).then_some(usize::from(*slot))
    }
}

impl<T: Int> TreeSearch for ChoiceSearch<T> {
    fn solve_root(&mut self, cutoff: &mut Cutoff) -> Result<Option<BigInt>> {
        if self.root.is_none() {
            let whole = Part::starting_with(&self.system.space, &[]);
            // Building it cannot be resumed, so it must not be cut short at the end of a turn.
            self.root = cutoff.unmetered(|cutoff| Core::new(&self.system, whole, None, cutoff))?;
        }
        let Some(root) = &mut self.root else { return Ok(None) };
        if !root.tree.relax(cutoff)? {
            self.root = None;
            return Ok(None);
        }
        Ok(Some(root.offset.gap(root.tree.bound)))
    }

    fn set_floor(&mut self, gap: &BigInt) {
        self.floor = Some(T::from_big(gap));
    }

    fn rule_out_levels(&self, slot: usize, budget: &BigInt, is_possible: &mut [bool]) {
        let budget = &T::from_big(budget);
        let Some(root) = &self.root else { return };
        let Ok(variable) = root.tree.programme.slots.binary_search(&(slot as u16)) else { return };
        if let Some(Penalty { excess, cheaper, .. }) = Self::penalties(root, budget).nth(variable)
            && excess > 0.0
        {
            let chosen = chosen_level(&self.system.space);
            is_possible[usize::from(if cheaper { 1 - chosen } else { chosen })] = false;
        }
    }

    fn start(&mut self, incumbents: &mut Incumbents) {
        self.tasks.clear();
        let Some(root) = &self.root else { return };
        let mut part = Part::starting_with(&self.system.space, incumbents.prefix);
        let mut overshoot = f64::INFINITY;
        for Penalty { slot, excess, cheaper } in Self::penalties(root, &incumbents.budget()) {
            if excess > 0.0 {
                overshoot = overshoot.min(excess);
                part.decided[slot].get_or_insert(cheaper);
            }
        }
        if overshoot.is_finite() {
            incumbents.pass_over(root.offset.scaled(overshoot, &self.system));
        }
        self.tasks.push(Task::Narrow(part));
    }

    fn step(&mut self, incumbents: &mut Incumbents, cutoff: &mut Cutoff) -> Result<bool> {
        match self.tasks.pop() {
            None => return Ok(false),
            Some(Task::Narrow(part)) => self.narrow(part, incumbents, cutoff)?,
            Some(Task::Explore(core)) => self.explore(core, incumbents, cutoff)?,
        }
        Ok(true)
    }
}
