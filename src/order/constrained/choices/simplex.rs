//! The linear relaxation of a 0/1 programme, by the dual simplex method on variables between 0 and 1.
//!
//! Give each constraint i a *price* yᵢ, and let dⱼ = cⱼ − Σᵢ yᵢaᵢⱼ be the *reduced cost* of variable j. Then every
//! solution costs at least
//!
//! ```text
//! Σⱼ min(dⱼ, 0)  +  Σᵢ yᵢ × (the least sum of constraint i if yᵢ > 0, and else its most)
//! ```
//!
//! and |dⱼ| more if variable j is not at its cheaper end. The method raises that bound. One iteration takes a basic
//! variable or a constraint that the relaxed solution breaks, and moves the prices until it is within its limits.
//! Everything here is bounded at both ends, so any basis will do as a start. An iteration costs one pass over the terms
//! of the free variables, and the square of the size of the [`Basis`]. See Koberstein, "The dual simplex method"
//! (2005).
//!
//! None of this needs to be accurate: [`Simplex::certify`] derives a safe bound afresh from whatever prices it is
//! given.

use super::{
    basis::{Basis, NEGLIGIBLE, Tight},
    fixings::Fixings,
    programme::Programme,
    ratio_test::{Breakpoint, Quantity, blocking},
};
use crate::{
    Result,
    number::{Int, power_of_two},
    order::cutoff::Cutoff,
};

/// A violation below this is taken for rounding error. Each constraint is scaled so that its largest term is about 1.
const TOLERANCE: f64 = 1e-9;
/// A smaller rate of change is too small to pivot on.
const LEAST_PIVOT: f64 = 1e-9;
/// If a tight constraint stays this far from its end, the inverse has drifted, and the method starts again.
const MOST_DRIFT: f64 = 1e-5;
/// Each cost is changed by up to this fraction, so that steps do not stall on equal ones.
const NOISE: f64 = 1e-9;
/// The most tight constraints. The inverse then takes about 25 MB.
const LARGEST_BASIS: usize = 1600;

// Estimates of work, in the units of `Cutoff::spend`.
/// A pass over the free variables, whatever its size.
const PASS_WORK: usize = 20;
/// Starting from new fixings counts as this many passes.
const START_PASSES: usize = 2;
/// A dot product costs one unit for this many entries.
const PRODUCTS_PER_WORK: usize = 2;
/// Setting up a dot product costs as much as this many entries.
const PRODUCT_OVERHEAD: usize = 2;
/// Finding the rates, for each tight constraint.
const TIGHT_WORK: usize = 4;
/// A pivot costs one unit for this many entries of the inverse that it changes.
const UPDATES_PER_WORK: usize = 4;

/// A constraint in floating point.
struct Scaled {
    /// What its integers are multiplied by.
    scale: f64,
    /// The sum of the sizes of its terms.
    size: f64,
    /// The inverse of the sum of their squares.
    weight: f64,
    /// The least that the free variables may add.
    least: f64,
    /// The most that they may add.
    most: f64,
}

pub(super) struct Simplex {
    pub basis: Basis,
    /// The relaxed solution.
    pub values: Vec<f64>,
    /// The reduced costs of the free variables: with noise while iterating, and without it once they are certified.
    pub reduced: Vec<f64>,
    /// Whether the relaxed solution breaks nothing.
    pub is_optimal: bool,
    constraints: Vec<Scaled>,
    /// What the free variables add to each constraint in the relaxed solution.
    sums: Vec<f64>,
    /// What they add to its cost.
    cost: f64,
    /// The cost of each variable, with [`NOISE`].
    noisy_costs: Vec<f64>,
    /// The sum of the sizes of the costs.
    cost_size: f64,
    /// The programme's entries, scaled.
    entries: Vec<(u32, f64)>,
    is_basic: Vec<bool>,
    /// A number for each constraint, which is zero between uses.
    by_constraint: Vec<f64>,
    /// How the leaving quantity changes with the sum of each tight constraint.
    row: Vec<f64>,
    /// How it changes with each free variable.
    rates: Vec<f64>,
    /// The output of [`apply_inverse`](Self::apply_inverse).
    column: Vec<f64>,
    /// Its input: indices of tight constraints, each with a number.
    sparse: Vec<(usize, f64)>,
    breakpoints: Vec<Breakpoint>,
    /// Prices that prove that there is no relaxed solution, by constraint. They belong to no basis.
    ray: Vec<(usize, f64)>,
    /// The work that has not yet been reported to the cutoff.
    work: usize,
}

/// What leaves the basis.
#[derive(Clone, Copy)]
struct Leaving {
    /// The place of a basic variable, or `None` if it is the sum of a constraint.
    place: Option<usize>,
    /// The number of that constraint, or 0 for a variable.
    constraint: usize,
    /// How far it must rise to be within its ends. This is negative if it must fall.
    shortfall: f64,
}

/// How far `value` must rise to lie within `least..=most`.
#[inline(always)]
fn shortfall(value: f64, least: f64, most: f64) -> f64 {
    if value < least {
        least - value
    } else if value > most {
        most - value
    } else {
        0.0
    }
}

/// The ends of a variable.
#[inline(always)]
fn ends(fixings: &Fixings, variable: usize) -> (f64, f64) {
    fixings.values[variable].map_or((0.0, 1.0), |value| (value.into(), value.into()))
}

impl Simplex {
    pub fn new(programme: &Programme) -> Self {
        let mut constraints = Vec::with_capacity(programme.constraints.len());
        for constraint in &programme.constraints {
            let scale = power_of_two(1 - constraint.largest.bits() as i64);
            let terms = constraint.terms.iter().map(|&(_, term)| term as f64 * scale);
            let size = terms.clone().map(f64::abs).sum();
            let weight = 1.0 / terms.map(|term| term * term).sum::<f64>();
            constraints.push(Scaled { scale, size, weight, least: 0.0, most: 0.0 });
        }
        let scaled = |&(index, term): &(u32, i64)| (index, term as f64 * constraints[index as usize].scale);
        let cost_size: f64 = programme.costs.iter().map(|cost| cost.abs() as f64).sum();
        let typical_cost = 1.0 + cost_size / programme.len().max(1) as f64;
        let mut random = fastrand::Rng::with_seed(1);
        let noisy = |&cost: &i64| cost as f64 + NOISE * typical_cost * (0.5 + 0.5 * random.f64());
        Self {
            basis: Basis::default(),
            values: vec![0.0; programme.len()],
            reduced: vec![0.0; programme.len()],
            is_optimal: false,
            sums: vec![0.0; constraints.len()],
            cost: 0.0,
            noisy_costs: programme.costs.iter().map(noisy).collect(),
            cost_size,
            entries: programme.entries.iter().map(scaled).collect(),
            is_basic: vec![false; programme.len()],
            by_constraint: vec![0.0; constraints.len()],
            constraints,
            row: Vec::new(),
            rates: vec![0.0; programme.len()],
            column: Vec::new(),
            sparse: Vec::new(),
            breakpoints: Vec::new(),
            ray: Vec::new(),
            work: 0,
        }
    }

    /// A cost that no solution passes.
    pub fn highest_cost(&self) -> f64 {
        self.cost_size
    }

    /// The bound cannot be relied on to tell apart two costs that are nearer than this.
    pub fn resolution(&self) -> f64 {
        NOISE * self.cost_size
    }

    /// Goes on from another basis.
    pub fn restore(&mut self, basis: &Basis) {
        for &variable in &self.basis.variables {
            self.is_basic[variable] = false;
        }
        self.basis.copy(basis);
        for &variable in &self.basis.variables {
            self.is_basic[variable] = true;
        }
    }

    /// Raises the bound on what the free variables cost, until it is greatest, passes `enough`, or has used up its
    /// `iterations`. After an error it goes on from where it was.
    pub fn solve(
        &mut self,
        programme: &Programme,
        fixings: &Fixings,
        enough: f64,
        iterations: usize,
        cutoff: &mut Cutoff,
    ) -> Result<()> {
        self.start(programme, fixings);
        for _ in 0..iterations {
            let Some(leaving) = self.leaving(fixings) else {
                self.is_optimal = true;
                break;
            };
            // Costs are whole numbers, so half a unit more leaves room for the noise.
            if self.cost > enough + 0.5 || !self.iterate(programme, fixings, leaving) {
                break;
            }
            cutoff.spend(std::mem::take(&mut self.work))?;
        }
        cutoff.spend(std::mem::take(&mut self.work))
    }

    /// A cost that the free variables of no solution are below. Where a variable is not at its cheaper end, the size of
    /// its [`reduced`](Self::reduced) cost may be added to that.
    pub fn certify(&mut self, programme: &Programme, fixings: &Fixings) -> f64 {
        let mut prices = std::mem::take(&mut self.ray);
        if prices.is_empty() {
            prices.extend(self.basis.tight.iter().map(|tight| (tight.constraint, tight.price)));
        }
        let mut bound = 0.0;
        let mut size = self.cost_size;
        for &(index, price) in &prices {
            let constraint = &self.constraints[index];
            let end = if price > 0.0 { constraint.least } else { constraint.most };
            bound += price * end;
            size += price.abs() * (constraint.size + end.abs());
            self.by_constraint[index] = price;
        }
        for variable in fixings.free().iter().map(|&variable| variable as usize) {
            let reduced = programme.costs[variable] as f64 - self.times_column(programme, variable);
            self.reduced[variable] = reduced;
            bound += if reduced < 0.0 { reduced } else { 0.0 };
        }
        let operations = (fixings.free().len() + prices.len() + 8) as f64;
        for (index, _) in prices.drain(..) {
            self.by_constraint[index] = 0.0;
        }
        self.ray = prices;
        if size.is_finite() {
            bound - 4.0 * f64::EPSILON * operations * size
        } else {
            self.restore(&Basis::default());
            self.certify(programme, fixings)
        }
    }

    /// The product of `by_constraint` and the column of a variable.
    #[inline(always)]
    fn times_column(&self, programme: &Programme, variable: usize) -> f64 {
        let column = &self.entries[programme.starts[variable]..programme.starts[variable + 1]];
        let mut product = 0.0;
        for &(index, entry) in column {
            product += self.by_constraint[index as usize] * entry;
        }
        product
    }

    #[inline(always)]
    fn add_to(&mut self, programme: &Programme, variable: usize, change: f64) {
        self.values[variable] += change;
        self.cost += change * self.noisy_costs[variable];
        for &(index, entry) in &self.entries[programme.starts[variable]..programme.starts[variable + 1]] {
            self.sums[index as usize] += change * entry;
        }
    }

    /// Finds the relaxed solution of the current basis, under new fixings.
    fn start(&mut self, programme: &Programme, fixings: &Fixings) {
        self.ray.clear();
        self.is_optimal = false;
        for ((scaled, constraint), sum) in self.constraints.iter_mut().zip(&programme.constraints).zip(&fixings.sums) {
            scaled.least = (constraint.least - sum.fixed).max(sum.lowest) as f64 * scaled.scale;
            scaled.most = (constraint.most - sum.fixed).min(sum.highest) as f64 * scaled.scale;
        }
        self.sums.fill(0.0);
        self.cost = 0.0;
        for &variable in &self.basis.variables {
            self.values[variable] = ends(fixings, variable).0;
        }
        for tight in &self.basis.tight {
            self.by_constraint[tight.constraint] = tight.price;
        }
        for variable in fixings.free().iter().map(|&variable| variable as usize) {
            self.values[variable] = 0.0;
            self.reduced[variable] = self.noisy_costs[variable] - self.times_column(programme, variable);
            if self.reduced[variable] < 0.0 && !self.is_basic[variable] {
                self.add_to(programme, variable, 1.0);
            }
        }
        for tight in &self.basis.tight {
            self.by_constraint[tight.constraint] = 0.0;
        }
        self.work += START_PASSES * self.pass_work(fixings);
        self.fit_basic_variables(programme);
    }

    /// About the work of one pass over the terms of the free variables.
    fn pass_work(&self, fixings: &Fixings) -> usize {
        let column_len = self.entries.len() / self.values.len().max(1);
        PASS_WORK + self.sums.len() + fixings.free().len() * (PRODUCT_OVERHEAD + column_len) / PRODUCTS_PER_WORK
    }

    /// How far the sum of a tight constraint is below its end.
    #[inline(always)]
    fn lack(&self, tight: &Tight) -> f64 {
        let constraint = &self.constraints[tight.constraint];
        (if tight.is_at_most { constraint.most } else { constraint.least }) - self.sums[tight.constraint]
    }

    /// Changes the basic variables so that the sum of each tight constraint is at its end.
    fn fit_basic_variables(&mut self, programme: &Programme) {
        self.sparse.clear();
        for (index, tight) in self.basis.tight.iter().enumerate() {
            let lack = self.lack(tight);
            if lack.abs() > 0.01 * TOLERANCE {
                self.sparse.push((index, lack));
            }
        }
        self.apply_inverse();
        for place in 0..self.basis.len() {
            if self.column[place].abs() > NEGLIGIBLE {
                self.add_to(programme, self.basis.variables[place], self.column[place]);
            }
        }
    }

    /// Makes `column` the inverse times `sparse`.
    fn apply_inverse(&mut self) {
        self.column.clear();
        for place in 0..self.basis.len() {
            let row = self.basis.row(place);
            let mut product = 0.0;
            for &(index, entry) in &self.sparse {
                product += row[index] * entry;
            }
            self.column.push(product);
        }
        self.work += self.basis.len() * (PRODUCT_OVERHEAD + self.sparse.len()) / PRODUCTS_PER_WORK;
    }

    /// The quantity that is furthest outside its ends, for the length of the step that would repair it.
    fn leaving(&mut self, fixings: &Fixings) -> Option<Leaving> {
        let mut best = None;
        let mut best_score = 0.0;
        for (place, &variable) in self.basis.variables.iter().enumerate() {
            let (least, most) = ends(fixings, variable);
            let shortfall = shortfall(self.values[variable], least, most);
            if shortfall.abs() > TOLERANCE {
                let row = self.basis.row(place);
                let score = shortfall * shortfall / row.iter().map(|entry| entry * entry).sum::<f64>();
                self.work += row.len() / PRODUCTS_PER_WORK;
                if score > best_score {
                    best = Some(Leaving { place: Some(place), constraint: 0, shortfall });
                    best_score = score;
                }
            }
        }
        for (index, (constraint, &sum)) in self.constraints.iter().zip(&self.sums).enumerate() {
            let shortfall = shortfall(sum, constraint.least, constraint.most);
            let score = shortfall * shortfall * constraint.weight;
            if shortfall.abs() > TOLERANCE
                && score > best_score
                && self.basis.tight.iter().all(|tight| tight.constraint != index)
            {
                best = Some(Leaving { place: None, constraint: index, shortfall });
                best_score = score;
            }
        }
        best
    }

    /// Fills `row` and `rates`. The rates are signed so that a positive one repairs the leaving quantity.
    fn find_rates(&mut self, programme: &Programme, fixings: &Fixings, leaving: Leaving) {
        self.row.clear();
        match leaving.place {
            Some(place) => self.row.extend_from_slice(self.basis.row(place)),
            None => {
                self.row.resize(self.basis.len(), 0.0);
                for (place, &variable) in self.basis.variables.iter().enumerate() {
                    let column = &self.entries[programme.starts[variable]..programme.starts[variable + 1]];
                    if let Ok(at) = column.binary_search_by_key(&(leaving.constraint as u32), |entry| entry.0) {
                        let other = self.basis.row(place);
                        for (entry, other) in self.row.iter_mut().zip(other) {
                            *entry += column[at].1 * other;
                        }
                    }
                }
                self.by_constraint[leaving.constraint] = -1.0;
            }
        }
        for (tight, &entry) in self.basis.tight.iter().zip(&self.row) {
            self.by_constraint[tight.constraint] = entry;
        }
        let sign = leaving.shortfall.signum();
        for (index, &variable) in fixings.free().iter().enumerate() {
            self.rates[index] = -sign * self.times_column(programme, variable as usize);
        }
        for tight in &self.basis.tight {
            self.by_constraint[tight.constraint] = 0.0;
        }
        self.by_constraint[leaving.constraint] = 0.0;
        self.work += self.pass_work(fixings) + TIGHT_WORK * self.basis.len();
    }

    /// Lists the quantities that could repair the leaving one by moving away from the end that they are at.
    fn list_breakpoints(&mut self, fixings: &Fixings, sign: f64) {
        self.breakpoints.clear();
        for (&variable, &rate) in fixings.free().iter().zip(&self.rates) {
            let inwards = if self.values[variable as usize] > 0.5 { -rate } else { rate };
            if inwards > LEAST_PIVOT && !self.is_basic[variable as usize] {
                let step = self.reduced[variable as usize] / rate;
                self.breakpoints.push(Breakpoint { quantity: Quantity::Variable(variable), step, loss: inwards });
            }
        }
        for (index, (tight, entry)) in (0..).zip(self.basis.tight.iter().zip(&self.row)) {
            let rate = sign * entry;
            let inwards = if tight.is_at_most { -rate } else { rate };
            if inwards > LEAST_PIVOT {
                let constraint = &self.constraints[tight.constraint];
                let loss = inwards * (constraint.most - constraint.least);
                self.breakpoints.push(Breakpoint { quantity: Quantity::Sum(index), step: tight.price / rate, loss });
            }
        }
    }

    /// Brings the leaving quantity within its ends. Returns whether the bound can rise further.
    fn iterate(&mut self, programme: &Programme, fixings: &Fixings, leaving: Leaving) -> bool {
        if leaving.place.is_none() && self.basis.len() == LARGEST_BASIS {
            return false;
        }
        let sign = leaving.shortfall.signum();
        self.find_rates(programme, fixings, leaving);
        self.list_breakpoints(fixings, sign);
        let Some(passed) = blocking(&mut self.breakpoints, leaving.shortfall.abs() - 0.5 * TOLERANCE) else {
            self.follow_ray(leaving);
            return false;
        };
        let entering = self.breakpoints[passed];
        let step = entering.step.max(0.0);
        for (&variable, rate) in fixings.free().iter().zip(&self.rates) {
            self.reduced[variable as usize] -= step * rate;
        }
        for (tight, entry) in self.basis.tight.iter_mut().zip(&self.row) {
            tight.price -= step * sign * entry;
        }
        for index in 0..passed {
            match self.breakpoints[index].quantity {
                Quantity::Variable(variable) => {
                    let change = if self.values[variable as usize] > 0.5 { -1.0 } else { 1.0 };
                    self.add_to(programme, variable as usize, change);
                }
                Quantity::Sum(index) => self.basis.tight[index as usize].is_at_most ^= true,
            }
        }

        let place = leaving.place.unwrap_or(self.basis.len());
        if leaving.place.is_some() {
            let variable = self.basis.variables[place];
            let (least, most) = ends(fixings, variable);
            let end = if sign > 0.0 { least } else { most };
            self.add_to(programme, variable, end - self.values[variable]);
            self.is_basic[variable] = false;
            self.reduced[variable] = step * sign;
        } else {
            let tight = Tight { constraint: leaving.constraint, price: step * sign, is_at_most: sign < 0.0 };
            self.basis.add(tight, &self.row);
        }
        self.pivot(programme, place, entering.quantity);
        self.fit_basic_variables(programme);
        if !self.basis.tight.iter().all(|tight| self.lack(tight).abs() < MOST_DRIFT) {
            self.restore(&Basis::default());
            self.start(programme, fixings);
        }
        true
    }

    /// Puts the entering quantity at a place in the basis.
    fn pivot(&mut self, programme: &Programme, place: usize, entering: Quantity) {
        self.sparse.clear();
        match entering {
            Quantity::Variable(variable) => {
                let variable = variable as usize;
                let column = &self.entries[programme.starts[variable]..programme.starts[variable + 1]];
                for &(index, entry) in column {
                    self.by_constraint[index as usize] = entry;
                }
                let entries = self.basis.tight.iter().map(|tight| self.by_constraint[tight.constraint]);
                self.sparse.extend(entries.enumerate().filter(|&(_, entry)| entry != 0.0));
                for &(index, _) in column {
                    self.by_constraint[index as usize] = 0.0;
                }
            }
            Quantity::Sum(index) => self.sparse.push((index as usize, -1.0)),
        }
        self.apply_inverse();
        match entering {
            Quantity::Variable(variable) => {
                self.work += self.basis.pivot(place, variable as usize, &self.column) / UPDATES_PER_WORK;
                self.is_basic[variable as usize] = true;
            }
            Quantity::Sum(index) => {
                self.work += self.basis.pivot(place, usize::MAX, &self.column) / UPDATES_PER_WORK;
                self.basis.remove(place, index as usize);
            }
        }
    }

    /// There is no relaxed solution. Goes so far in the direction that shows it that the bound passes every cost.
    fn follow_ray(&mut self, leaving: Leaving) {
        let lost: f64 = self.breakpoints.iter().map(|point| point.loss).sum();
        let last = self.breakpoints.iter().fold(0.0, |last: f64, point| last.max(point.step));
        let length = last + (4.0 * self.cost_size + 4.0) / (leaving.shortfall.abs() - lost);
        let step = length * leaving.shortfall.signum();
        let moved = |(tight, entry): (&Tight, &f64)| (tight.constraint, tight.price - step * entry);
        self.ray.extend(self.basis.tight.iter().zip(&self.row).map(moved));
        if leaving.place.is_none() {
            self.ray.push((leaving.constraint, step));
        }
    }
}
