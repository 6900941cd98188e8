//! A [`Part`] as a 0/1 programme in machine integers, with a variable for each slot that is still open.
//!
//! A part is the solutions of a problem with two distinct elements that agree with some decisions. A *slot* is a
//! position, and its variable is 1 if it is *chosen*, meaning that it has the larger element.
//!
//! Every solution of the part is a solution of the programme, at no higher a cost. The two are the same unless numbers
//! are longer than [`BITS`]. Those are rounded so as to allow more, and the search checks what it finds against the
//! system.

use super::part::{Part, chosen_copies, chosen_level};
use crate::{
    Result,
    number::{Int, power_of_two},
    order::{constrained::system::System, cutoff::Cutoff},
};
use num_bigint::BigInt;
use num_integer::Integer;

/// The sizes of the terms in one sum add up to at most 2 to this power, and twice that once they are centred. So
/// doubles hold every partial sum exactly.
const BITS: u64 = 51;
/// The work of setting up the variables and their costs, for each slot.
const SLOT_WORK: usize = 4;
/// The work of translating a constraint, whatever its size.
const CONSTRAINT_WORK: usize = 4;
/// The work of translating one of its terms.
const TERM_WORK: usize = 2;

/// `least ≤ Σ coefficient × variable ≤ most`
pub(super) struct Constraint {
    pub terms: Vec<(u32, i64)>,
    pub least: i64,
    pub most: i64,
    /// The size of its largest coefficient.
    pub largest: i64,
}

/// What the costs of a programme leave out of the gap: `gap ≥ base + 2^shift × cost`.
pub(super) struct Offset<T> {
    base: T,
    shift: u64,
}

impl<T: Int> Offset<T> {
    /// The highest cost of a solution whose gap is within the `budget`.
    pub fn room(&self, budget: &T) -> f64 {
        clamped(budget.minus(&self.base) >> self.shift) as f64
    }

    /// The gap that a `cost` of this programme adds, in the floating-point units of the `system`.
    pub fn scaled(&self, cost: f64, system: &System<T>) -> f64 {
        cost * power_of_two(self.shift as i64 - system.floats().gap_bits())
    }

    /// The least gap of a solution that has at least this `cost`.
    pub fn gap(&self, cost: f64) -> BigInt {
        self.base.to_big() + (BigInt::from(cost.ceil() as i64) << self.shift)
    }
}

#[derive(Default)]
pub(super) struct Programme {
    /// The slot of each variable.
    pub slots: Vec<u16>,
    pub costs: Vec<i64>,
    pub constraints: Vec<Constraint>,
    /// Whether some constraint, other than the count of chosen slots, names at least half of the variables.
    pub has_dense_constraint: bool,
    /// The terms, variable by variable, each as its constraint and its coefficient.
    pub entries: Vec<(u32, i64)>,
    /// Where the entries of each variable begin, and then their number.
    pub starts: Vec<usize>,
}

/// A number as an `i64`. One that is beyond the reach of any sum in a programme stays beyond it.
fn clamped<T: Int>(number: T) -> i64 {
    const FAR: i64 = 1 << 60;
    number.to_i64().unwrap_or(if number.is_negative() { -FAR } else { FAR }).clamp(-FAR, FAR)
}

/// A linear form in the open variables: `constant + 2^shift × Σ term × variable`, with each term rounded down.
struct Form<T> {
    terms: Vec<(u32, i64)>,
    constant: T,
    shift: u64,
}

/// Translates sums over the levels of slots into forms in the open variables of a part.
struct Translator<'a> {
    part: &'a Part,
    /// The variable of each open slot.
    variables: Vec<u32>,
    /// The number of open slots.
    open: usize,
    /// How many of the open slots are chosen, if the part says so exactly.
    count: Option<usize>,
    /// Whether a chosen slot has level 0, so that its level is 1 less its variable.
    is_mirrored: bool,
}

impl Translator<'_> {
    fn form<T: Int>(&self, level_terms: &[(u16, T)]) -> Form<T> {
        let mut constant = T::zero();
        let mut terms = Vec::new();
        for (slot, coefficient) in level_terms {
            let decision = self.part.decided[usize::from(*slot)];
            if decision.unwrap_or(false) != self.is_mirrored {
                constant += coefficient;
            }
            if decision.is_none() {
                let term = if self.is_mirrored { -coefficient.clone() } else { coefficient.clone() };
                terms.push((self.variables[usize::from(*slot)], term));
            }
        }
        // With a fixed count, what all the terms have in common is a constant. Taking it out saves their last digits.
        if let Some(count) = self.count.filter(|_| terms.len() == self.open)
            && let Some(common) = terms.iter().map(|(_, term)| term).min_by_key(|term| term.bits()).cloned()
        {
            for (_, term) in &mut terms {
                *term -= &common;
            }
            constant += common * T::from(count as i64);
        }
        let bits = terms.iter().map(|(_, term)| term.bits()).max().unwrap_or(0) + (self.open as i64).bits();
        let shift = bits.saturating_sub(BITS);
        let terms = terms.into_iter().map(|(variable, term)| (variable, clamped(term >> shift))).collect();
        Form { terms, constant, shift }
    }
}

impl Programme {
    /// The programme of a part, or `None` if it plainly has no solution. Its solutions have a gap of `floor` or more.
    pub fn new<T: Int>(
        system: &System<T>,
        part: &Part,
        floor: Option<&T>,
        cutoff: &mut Cutoff,
    ) -> Result<Option<(Self, Offset<T>)>> {
        let space = &system.space;
        let (mut programme, translator) = Self::with_variables(part, chosen_level(space) == 0);
        cutoff.spend(SLOT_WORK * space.len())?;
        if programme.constrain_count(part).is_none() {
            return Ok(None);
        }

        for constraint in &system.constraints {
            cutoff.spend(CONSTRAINT_WORK + TERM_WORK * constraint.terms.len())?;
            let Form { terms, constant, shift } = translator.form(&constraint.terms);
            let most = clamped(constraint.rhs.minus(&constant) >> shift);
            // Rounding takes less than 1 from each term.
            let lost = if shift > 0 { terms.len() as i64 } else { 0 };
            let least = if constraint.equality { most - lost } else { i64::MIN / 4 };
            if programme.constrain(terms, least, most, translator.count).is_none() {
                return Ok(None);
            }
        }

        // The leftovers all have one weight, and hold the copies of level 1 that the positions do not.
        let spare_weight = space.leftovers.slots().next().map(|slot| space.weights[slot].clone()).unwrap_or_default();
        let positions = (0..).zip(&space.weights).filter(|(slot, _)| !space.leftovers.contains(usize::from(*slot)));
        let weights: Vec<(u16, T)> = positions.map(|(slot, weight)| (slot, weight.minus(&spare_weight))).collect();
        let ones = if translator.is_mirrored { space.len() - chosen_copies(space) } else { chosen_copies(space) };
        let Form { terms, constant, shift } = translator.form(&weights);
        let base = constant + spare_weight * T::from(ones as i64) - space.least_value();
        programme.costs = terms.iter().map(|&(_, cost)| cost).collect();
        if let Some(floor) = floor {
            let lost = if shift > 0 { terms.len() as i64 } else { 0 };
            let least = clamped(floor.minus(&base) >> shift) - lost;
            if programme.constrain(terms, least, i64::MAX / 4, translator.count).is_none() {
                return Ok(None);
            }
        }
        programme.list_entries();
        Ok(Some((programme, Offset { base, shift })))
    }

    fn with_variables(part: &Part, is_mirrored: bool) -> (Self, Translator<'_>) {
        let mut slots = Vec::new();
        let mut variables = vec![u32::MAX; part.decided.len()];
        for slot in (0..part.decided.len()).filter(|&slot| part.decided[slot].is_none()) {
            variables[slot] = slots.len() as u32;
            slots.push(slot as u16);
        }
        let count = part.most.checked_sub(part.chosen()).filter(|_| part.fewest == part.most);
        let translator = Translator { part, variables, open: slots.len(), count, is_mirrored };
        (Self { slots, ..Self::default() }, translator)
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn column(&self, variable: usize) -> &[(u32, i64)] {
        &self.entries[self.starts[variable]..self.starts[variable + 1]]
    }

    /// Adds the constraint on the number of chosen slots. Returns `None` if it cannot hold.
    fn constrain_count(&mut self, part: &Part) -> Option<()> {
        let chosen = part.chosen() as i64;
        let terms = (0..self.len() as u32).map(|variable| (variable, 1)).collect();
        self.constrain(terms, part.fewest as i64 - chosen, part.most as i64 - chosen, None)?;
        self.has_dense_constraint = false;
        Some(())
    }

    /// Adds a constraint in its tightest form, unless it always holds. Returns `None` if it never does.
    fn constrain(
        &mut self,
        mut terms: Vec<(u32, i64)>,
        mut least: i64,
        mut most: i64,
        count: Option<usize>,
    ) -> Option<()> {
        let is_dense = 2 * terms.len() >= self.len();
        let is_uniform = terms.iter().all(|&(_, term)| term == terms[0].1);
        if let Some(count) = count.filter(|count| is_dense && !is_uniform && (1..=self.len()).contains(count)) {
            let removed = self.centre(&mut terms, count) * count as i64;
            least -= removed;
            most -= removed;
        }
        terms.retain(|&(_, term)| term != 0);

        let lowest: i64 = terms.iter().map(|&(_, term)| term.min(0)).sum();
        let highest: i64 = terms.iter().map(|&(_, term)| term.max(0)).sum();
        if least <= lowest && most >= highest {
            return Some(());
        }
        if least.max(lowest) > most.min(highest) {
            return None;
        }
        // In 9a + 2b + 2c ≤ 11, the sum can pass 11 by only 2, so 2a + 2b + 2c ≤ 4 has the same solutions.
        if least <= lowest {
            let excess = highest - most;
            for (_, term) in &mut terms {
                *term = (*term).clamp(-excess, excess);
            }
            least = terms.iter().map(|&(_, term)| term.min(0)).sum();
            most = terms.iter().map(|&(_, term)| term.max(0)).sum::<i64>() - excess;
        } else if most >= highest {
            let need = least - lowest;
            for (_, term) in &mut terms {
                *term = (*term).clamp(-need, need);
            }
            least = terms.iter().map(|&(_, term)| term.min(0)).sum::<i64>() + need;
            most = terms.iter().map(|&(_, term)| term.max(0)).sum();
        }

        let divisor = common_divisor(terms.iter().map(|&(_, term)| term));
        if divisor > 1 {
            for (_, term) in &mut terms {
                *term /= divisor;
            }
            least = Integer::div_ceil(&least, &divisor);
            most = Integer::div_floor(&most, &divisor);
        }
        let largest = terms.iter().map(|&(_, term)| term.abs()).max()?;
        self.has_dense_constraint |= is_dense && largest > 1;
        self.constraints.push(Constraint { terms, least, most, largest });
        (least <= most).then_some(())
    }

    /// Subtracts the `count`-th smallest coefficient from that of every variable, and returns it. The negative terms
    /// are then the cheapest way to choose `count` variables, so that propagation sees the constraint and the count
    /// together.
    fn centre(&self, terms: &mut Vec<(u32, i64)>, count: usize) -> i64 {
        let mut coefficients = vec![0; self.len()];
        for &(variable, term) in terms.iter() {
            coefficients[variable as usize] = term;
        }
        // Offsetting them lets this reuse the sort that other code needs anyway.
        let mut keys: Vec<u64> = coefficients.iter().map(|&term| term.abs_diff(i64::MIN)).collect();
        keys.sort_unstable();
        let centre = i64::MIN.wrapping_add_unsigned(keys[count - 1]);
        *terms = (0..).zip(coefficients).map(|(variable, term)| (variable, term - centre)).collect();
        centre
    }

    /// Fills `entries` and `starts` from the constraints.
    fn list_entries(&mut self) {
        self.starts = vec![0; self.len() + 1];
        for &(variable, _) in self.constraints.iter().flat_map(|constraint| &constraint.terms) {
            self.starts[variable as usize + 1] += 1;
        }
        for variable in 0..self.len() {
            self.starts[variable + 1] += self.starts[variable];
        }
        let mut ends = self.starts.clone();
        self.entries = vec![(0, 0); self.starts[self.len()]];
        for (index, constraint) in (0..).zip(&self.constraints) {
            for &(variable, term) in &constraint.terms {
                self.entries[ends[variable as usize]] = (index, term);
                ends[variable as usize] += 1;
            }
        }
    }
}

/// The greatest common divisor, which is 0 for no numbers.
pub(super) fn common_divisor(numbers: impl Iterator<Item = i64>) -> i64 {
    let mut divisor = 0;
    for number in numbers {
        divisor = divisor.gcd(&number);
        if divisor == 1 {
            break;
        }
    }
    divisor
}
