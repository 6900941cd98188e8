//! Depth-first branch and bound on one 0/1 programme. It finds every solution whose cost is within a limit, called the
//! *room*, in no particular order. The *relaxation* lets each variable take any value from 0 to 1, which bounds the
//! cost from below.
//!
//! A node propagates, solves the relaxation, and fixes the variables whose reduced costs it cannot afford. It then
//! branches on a fractional variable. If there is none, the relaxed solution is reported, and the node branches all the
//! same to find the others.

use super::{
    basis::Basis,
    fixings::Fixings,
    programme::Programme,
    pseudo_costs::{PseudoCosts, score},
    simplex::Simplex,
};
use crate::{Result, order::cutoff::Cutoff};

/// A relaxed value this near to 0 or 1 counts as whole.
pub(super) const INTEGRALITY: f64 = 1e-6;
/// The most iterations for each variable and constraint. It only guards against cycling, as any prices give a bound.
const ITERATIONS: usize = 20;
/// The most variables that one node tries out before it branches.
const TRIALS: usize = 8;
/// The simplex iterations that each side of a trial gets.
const TRIAL_ITERATIONS: usize = 15;
/// Restoring a basis costs one unit of work for this many bytes.
const COPIED_BYTES_PER_WORK: usize = 32;
/// The most memory for the bases on the path. Past that, a second child starts from the basis of the node before it.
const SAVED_BYTES: usize = 64 << 20;

/// The result of opening a node.
#[derive(PartialEq)]
pub(super) enum Event {
    Nothing,
    /// The relaxed solution is whole, and so a solution of the programme.
    Solution,
    /// The bound is too coarse to decide the current node. The tree leaves it to the caller.
    Imprecise,
    Finished,
}

/// A child that is still to be opened.
#[derive(Clone, Copy)]
struct Child {
    variable: usize,
    value: bool,
    /// The parent's number of free variables.
    free: usize,
    /// The parent's bound on the whole cost.
    bound: f64,
    /// The variable's value in the parent's relaxed solution.
    relaxed: f64,
    /// Whether the child holds a solution that an ancestor has reported.
    holds_reported: bool,
    /// Whether the parent's basis is the latest of the saved ones.
    has_saved_basis: bool,
}

pub(super) struct Tree {
    pub programme: Programme,
    pub fixings: Fixings,
    simplex: Simplex,
    /// The highest cost of interest. The caller sets it, and may lower it at any time.
    pub room: f64,
    /// The least by which something that was pruned passed the room, if it might hold a solution.
    pub overshoot: f64,
    /// No solution in the current node costs less than this.
    pub bound: f64,
    is_started: bool,
    children: Vec<Child>,
    /// The bases that second children start from. Those past `saved` are kept only for their memory.
    bases: Vec<Basis>,
    /// How many of the bases are in use.
    saved: usize,
    /// The memory that those take.
    saved_bytes: usize,
    /// The basis of the node that is trying out variables.
    before_trial: Basis,
    /// That node's fractional variables, with their relaxed values.
    fractional: Vec<(usize, f64)>,
}

impl Tree {
    pub fn new(programme: Programme) -> Self {
        Self {
            fixings: Fixings::new(&programme),
            simplex: Simplex::new(&programme),
            programme,
            room: f64::INFINITY,
            overshoot: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            is_started: false,
            children: Vec::new(),
            bases: Vec::new(),
            saved: 0,
            saved_bytes: 0,
            before_trial: Basis::default(),
            fractional: Vec::new(),
        }
    }

    /// The value of a variable in the relaxed solution.
    pub fn relaxed(&self, variable: usize) -> f64 {
        self.fixings.values[variable].map_or(self.simplex.values[variable], f64::from)
    }

    /// How many variables the relaxed solution chooses.
    pub fn relaxed_count(&self) -> f64 {
        (0..self.programme.len()).map(|variable| self.relaxed(variable)).sum()
    }

    /// What it adds to the bound to give a free variable its more expensive value, and which its cheaper value is.
    pub fn penalty(&self, variable: usize) -> (f64, bool) {
        let reduced = self.simplex.reduced[variable];
        (reduced.abs(), reduced < 0.0)
    }

    /// Whether the room that the node has left is within the error of its bound, and that error is over a unit.
    pub fn is_imprecise(&self) -> bool {
        let resolution = self.simplex.resolution();
        resolution > 1.0 && self.room - self.bound < resolution
    }

    /// Propagates and bounds the current node. Returns whether it may hold a solution within the room.
    pub fn relax(&mut self, cutoff: &mut Cutoff) -> Result<bool> {
        self.relax_for(ITERATIONS * (self.programme.len() + self.programme.constraints.len()), cutoff)
    }

    fn relax_for(&mut self, iterations: usize, cutoff: &mut Cutoff) -> Result<bool> {
        if !self.fixings.propagate(&self.programme) {
            self.bound = f64::INFINITY;
            return Ok(false);
        }
        cutoff.spend(std::mem::take(&mut self.fixings.work))?;
        let fixed_cost = self.fixings.cost as f64;
        self.simplex.solve(&self.programme, &self.fixings, self.room - fixed_cost, iterations, cutoff)?;
        let free_cost = self.simplex.certify(&self.programme, &self.fixings);
        self.bound = if free_cost > self.simplex.highest_cost() { f64::INFINITY } else { fixed_cost + free_cost };
        if self.bound > self.room {
            self.overshoot = self.overshoot.min(self.bound - self.room);
        }
        Ok(self.bound <= self.room && self.bound.is_finite())
    }

    /// Fixes the variables whose more expensive values the node cannot afford, and propagates. Returns whether the node
    /// may still hold a solution.
    pub fn fix_by_reduced_costs(&mut self) -> bool {
        let slack = self.room - self.bound;
        for index in (0..self.fixings.free().len()).rev() {
            let variable = self.fixings.free()[index] as usize;
            let (penalty, cheaper) = self.penalty(variable);
            if penalty > slack {
                self.overshoot = self.overshoot.min(penalty - slack);
                self.fixings.fix(&self.programme, variable, cheaper);
            }
        }
        self.fixings.propagate(&self.programme)
    }

    /// Opens the next node.
    pub fn step(&mut self, pseudo_costs: &mut PseudoCosts, cutoff: &mut Cutoff) -> Result<Event> {
        if !std::mem::replace(&mut self.is_started, true) {
            return self.open(None, pseudo_costs, cutoff);
        }
        let Some(child) = self.children.pop() else { return Ok(Event::Finished) };
        if child.has_saved_basis {
            self.saved -= 1;
            self.saved_bytes -= self.bases[self.saved].bytes();
            self.simplex.restore(&self.bases[self.saved]);
        }
        if child.bound > self.room {
            self.overshoot = self.overshoot.min(child.bound - self.room);
            return Ok(Event::Nothing);
        }
        self.fixings.undo(&self.programme, child.free);
        self.fixings.fix(&self.programme, child.variable, child.value);
        self.open(Some(child), pseudo_costs, cutoff)
    }

    fn open(&mut self, origin: Option<Child>, pseudo_costs: &mut PseudoCosts, cutoff: &mut Cutoff) -> Result<Event> {
        let mut is_alive = self.relax(cutoff)?;
        if let Some(child) = origin.filter(|child| is_fractional(child.relaxed)) {
            self.note_gain(pseudo_costs, child.variable, child.value, child.relaxed, child.bound);
        }
        while is_alive {
            let free = self.fixings.free().len();
            if !self.fix_by_reduced_costs() {
                break;
            }
            if self.fixings.free().is_empty() {
                return Ok(Event::Solution);
            }
            if self.has_lost_relaxed_solution(free) {
                is_alive = self.relax(cutoff)?;
                continue;
            }
            // A new programme can do better only if something has been fixed.
            if self.is_imprecise() && self.fixings.free().len() < self.programme.len() {
                return Ok(Event::Imprecise);
            }
            self.list_fractional();
            if self.fractional.is_empty() {
                return Ok(self.branch_on_whole(origin.is_some_and(|child| child.holds_reported)));
            }
            if self.branch_on_fractional(pseudo_costs, cutoff)? {
                break;
            }
            is_alive = self.relax(cutoff)?;
        }
        Ok(Event::Nothing)
    }

    /// Whether a variable that has been fixed since the number of free ones was `free` differs from its relaxed value.
    fn has_lost_relaxed_solution(&self, free: usize) -> bool {
        let differs = |&variable: &u32| {
            let value = self.fixings.values[variable as usize].map_or(0.0, f64::from);
            (value - self.simplex.values[variable as usize]).abs() > INTEGRALITY
        };
        self.fixings.fixed_since(free).iter().any(differs)
    }

    fn list_fractional(&mut self) {
        let is_free = |&&variable: &&usize| self.fixings.values[variable].is_none();
        let values = self.simplex.basis.variables.iter().filter(is_free).map(|&at| (at, self.simplex.values[at]));
        self.fractional.clear();
        self.fractional.extend(values.filter(|&(_, value)| is_fractional(value)));
    }

    /// Records what the current node has gained over its `parent_bound`. A pruned node gains all the room.
    fn note_gain(&self, pseudo_costs: &mut PseudoCosts, variable: usize, value: bool, relaxed: f64, parent_bound: f64) {
        let bound = self.bound.min(self.room + 1.0).min(self.simplex.highest_cost());
        pseudo_costs.note(self.programme.slots[variable], value, relaxed, bound - parent_bound);
    }

    /// Branches where no relaxed value is fractional. A chosen variable rules out more than one that is not chosen, and
    /// a large penalty soon ends the child that differs from the relaxed solution.
    fn branch_on_whole(&mut self, is_reported: bool) -> Event {
        let mut best = (false, f64::NEG_INFINITY, 0);
        for variable in self.fixings.free().iter().map(|&variable| variable as usize) {
            let merit = (self.relaxed(variable) > 0.5, self.penalty(variable).0, variable);
            if merit > best {
                best = merit;
            }
        }
        let (value, _, variable) = best;
        let is_solution = self.simplex.is_optimal;
        self.branch(variable, f64::from(value), value, is_solution);
        if is_solution && !is_reported { Event::Solution } else { Event::Nothing }
    }

    /// Branches on the fractional variable that promises most, and returns `true`. If trying one out shows that it can
    /// have only one value, it is fixed instead.
    fn branch_on_fractional(&mut self, pseudo_costs: &mut PseudoCosts, cutoff: &mut Cutoff) -> Result<bool> {
        let mut trials = 0;
        let mut best_index = 0;
        let mut best_score = f64::NEG_INFINITY;
        for index in 0..self.fractional.len() {
            let (variable, relaxed) = self.fractional[index];
            let slot = self.programme.slots[variable];
            if trials < TRIALS && self.fractional.len() > 1 && !pseudo_costs.is_reliable(slot) {
                trials += 1;
                if let Some(value) = self.try_out(variable, relaxed, pseudo_costs, cutoff)? {
                    self.fixings.fix(&self.programme, variable, value);
                    return Ok(false);
                }
            }
            let score = score(pseudo_costs.gains(slot, relaxed));
            if score > best_score {
                best_score = score;
                best_index = index;
            }
        }
        let (variable, relaxed) = self.fractional[best_index];
        let [down, up] = pseudo_costs.gains(self.programme.slots[variable], relaxed);
        self.branch(variable, relaxed, up <= down, false);
        Ok(true)
    }

    /// Bounds both children of a branching, and comes back. If one is pruned, returns the variable's value in the
    /// other.
    fn try_out(
        &mut self,
        variable: usize,
        relaxed: f64,
        pseudo_costs: &mut PseudoCosts,
        cutoff: &mut Cutoff,
    ) -> Result<Option<bool>> {
        let free = self.fixings.free().len();
        let bound = self.bound;
        self.before_trial.copy(&self.simplex.basis);
        for value in [true, false] {
            self.fixings.fix(&self.programme, variable, value);
            let is_alive = self.relax_for(TRIAL_ITERATIONS, cutoff)?;
            self.note_gain(pseudo_costs, variable, value, relaxed, bound);
            self.fixings.undo(&self.programme, free);
            self.simplex.restore(&self.before_trial);
            self.bound = bound;
            cutoff.spend(self.before_trial.bytes() / COPIED_BYTES_PER_WORK)?;
            if !is_alive {
                return Ok(Some(!value));
            }
        }
        Ok(None)
    }

    /// Lists both children. The one where the variable has the value `first` is opened next.
    fn branch(&mut self, variable: usize, relaxed: f64, first: bool, first_holds_reported: bool) {
        let has_saved_basis = self.saved_bytes < SAVED_BYTES;
        if has_saved_basis {
            if self.saved == self.bases.len() {
                self.bases.push(Basis::default());
            }
            self.bases[self.saved].copy(&self.simplex.basis);
            self.saved += 1;
            self.saved_bytes += self.simplex.basis.bytes();
        }
        let free = self.fixings.free().len();
        let bound = self.bound;
        let second = Child { variable, value: !first, free, bound, relaxed, holds_reported: false, has_saved_basis };
        self.children.push(second);
        self.children.push(Child {
            value: first,
            holds_reported: first_holds_reported,
            has_saved_basis: false,
            ..second
        });
    }
}

fn is_fractional(value: f64) -> bool {
    value > INTEGRALITY && value < 1.0 - INTEGRALITY
}
