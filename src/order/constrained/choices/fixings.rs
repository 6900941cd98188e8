//! The 0/1 variables that a node of the tree has fixed, and those that the constraints then force.
//!
//! Under 5a + 4b + 2c ≤ 7, fixing a = 1 leaves room for only 2 more, which forces b = 0. Each constraint keeps the
//! range that its sum can still reach, so fixing a variable or undoing that takes one pass over the variable's terms.

use super::programme::{Programme, common_divisor};

/// The work of fixing a variable, besides one unit for each of its terms.
const FIX_WORK: usize = 2;
/// Scanning a constraint costs one unit of work for this many terms.
const TERMS_PER_WORK: usize = 2;

/// A constraint's sum, as far as the fixed variables decide it.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    /// What the fixed variables add.
    pub fixed: i64,
    /// The least that the free variables can add.
    pub lowest: i64,
    /// The most that they can add.
    pub highest: i64,
}

pub(super) struct Fixings {
    /// The value of each variable that is fixed.
    pub values: Vec<Option<bool>>,
    /// The sum of each constraint.
    pub sums: Vec<Sum>,
    /// What the fixed variables cost.
    pub cost: i64,
    /// The free variables, and then the fixed ones from the latest to the first. So a count of free variables marks a
    /// state to go back to.
    variables: Vec<u32>,
    /// The number of free variables.
    free: usize,
    /// Where each variable is in that list.
    indices: Vec<u32>,
    /// The constraints whose sums have changed since they were last looked at.
    queue: Vec<u32>,
    is_queued: Vec<bool>,
    /// The terms that have been looked at, which is the measure of work here.
    pub work: usize,
}

impl Fixings {
    /// Nothing is fixed, and every constraint is still to be looked at.
    pub fn new(programme: &Programme) -> Self {
        let sum = |terms: &[(u32, i64)]| Sum {
            fixed: 0,
            lowest: terms.iter().map(|&(_, term)| term.min(0)).sum(),
            highest: terms.iter().map(|&(_, term)| term.max(0)).sum(),
        };
        Self {
            values: vec![None; programme.len()],
            sums: programme.constraints.iter().map(|constraint| sum(&constraint.terms)).collect(),
            cost: 0,
            variables: (0..programme.len() as u32).collect(),
            free: programme.len(),
            indices: (0..programme.len() as u32).collect(),
            queue: (0..programme.constraints.len() as u32).collect(),
            is_queued: vec![true; programme.constraints.len()],
            work: 0,
        }
    }

    #[inline(always)]
    pub fn free(&self) -> &[u32] {
        &self.variables[..self.free]
    }

    /// The variables that have been fixed since the number of free ones was `free`.
    pub fn fixed_since(&self, free: usize) -> &[u32] {
        &self.variables[self.free..free]
    }

    /// Fixes a free variable. It trades places with the last of [`free`](Self::free).
    pub fn fix(&mut self, programme: &Programme, variable: usize, value: bool) {
        debug_assert!(self.values[variable].is_none());
        self.free -= 1;
        let index = self.indices[variable] as usize;
        self.variables.swap(index, self.free);
        self.indices[self.variables[index] as usize] = index as u32;
        self.indices[variable] = self.free as u32;

        self.values[variable] = Some(value);
        self.cost += i64::from(value) * programme.costs[variable];
        self.work += FIX_WORK + programme.column(variable).len();
        for &(constraint, term) in programme.column(variable) {
            let sum = &mut self.sums[constraint as usize];
            sum.fixed += i64::from(value) * term;
            sum.lowest -= term.min(0);
            sum.highest -= term.max(0);
            if !std::mem::replace(&mut self.is_queued[constraint as usize], true) {
                self.queue.push(constraint);
            }
        }
    }

    /// Undoes the latest fixings, until the number of free variables is `free`.
    pub fn undo(&mut self, programme: &Programme, free: usize) {
        for constraint in self.queue.drain(..) {
            self.is_queued[constraint as usize] = false;
        }
        for &variable in &self.variables[self.free..free] {
            let value = i64::from(self.values[variable as usize].take() == Some(true));
            self.cost -= value * programme.costs[variable as usize];
            for &(constraint, term) in programme.column(variable as usize) {
                let sum = &mut self.sums[constraint as usize];
                sum.fixed -= value * term;
                sum.lowest += term.min(0);
                sum.highest += term.max(0);
            }
        }
        self.free = free;
    }

    /// Fixes every variable that some constraint can only afford one way. Returns whether all can still hold.
    pub fn propagate(&mut self, programme: &Programme) -> bool {
        while let Some(index) = self.queue.pop() {
            self.is_queued[index as usize] = false;
            let constraint = &programme.constraints[index as usize];
            let sum = self.sums[index as usize];
            // How far the sum may rise from its lowest, and fall from its highest.
            let rise = constraint.most - sum.fixed - sum.lowest;
            let fall = sum.fixed + sum.highest - constraint.least;
            let room = rise.min(fall);
            if room < 0 {
                return false;
            }
            if room < constraint.largest && room < sum.highest - sum.lowest {
                self.work += constraint.terms.len() / TERMS_PER_WORK;
                for &(variable, term) in &constraint.terms {
                    if term.abs() > room && self.values[variable as usize].is_none() {
                        let must_stay_low = term.abs() > rise;
                        self.fix(programme, variable as usize, must_stay_low == (term < 0));
                    }
                }
            }
            if constraint.least == constraint.most && constraint.largest > 1 {
                let free_terms = constraint.terms.iter().filter(|term| self.values[term.0 as usize].is_none());
                let divisor = common_divisor(free_terms.map(|&(_, term)| term));
                if divisor > 1 && (constraint.most - self.sums[index as usize].fixed) % divisor != 0 {
                    return false;
                }
            }
        }
        true
    }
}
