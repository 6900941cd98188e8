//! Exact arithmetic on linear forms such as 2·x1 − x2 + 6, which are the values of the expressions in a formula.
//!
//! A form keeps its terms in a list, in which a position may occur several times until the form is merged.

use crate::{Number, Result};

/// Positions, each with its coefficient.
pub(crate) type Terms = Vec<(usize, Number)>;

/// `Σ coefficient × x[position] + constant`
#[derive(Clone, Default)]
pub(crate) struct Linear {
    /// The terms of positions that were named one by one.
    pub terms: Terms,
    /// The terms that came from calls such as `sum(Salary)`. They are kept apart because `per` splits only these.
    pub summed: Terms,
    pub constant: Number,
}

impl Linear {
    pub fn constant(constant: Number) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn position(position: usize, coefficient: Number) -> Self {
        Self { terms: vec![(position, coefficient)], ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.terms.len() + self.summed.len()
    }

    /// The position and the coefficient, if it is one term and nothing else.
    pub fn single(&self) -> Option<&(usize, Number)> {
        self.terms.first().filter(|_| self.len() == 1 && self.constant.is_zero())
    }

    pub fn add(&mut self, mut other: Self) -> Result<()> {
        /// More terms than this must repeat positions, and merging those keeps a long formula from filling the memory.
        const MOST_UNMERGED: usize = 4 * crate::limits::POSITIONS;
        self.terms.append(&mut other.terms);
        self.summed.append(&mut other.summed);
        self.constant = bounded(&self.constant + other.constant)?;
        if self.len() > MOST_UNMERGED {
            merge(&mut self.terms)?;
            merge(&mut self.summed)?;
        }
        Ok(())
    }

    pub fn negated(mut self) -> Self {
        for (_, coefficient) in self.terms.iter_mut().chain(&mut self.summed) {
            *coefficient = -std::mem::take(coefficient);
        }
        Self { constant: -self.constant, ..self }
    }

    pub fn times(mut self, factor: &Number) -> Result<Self> {
        for (_, coefficient) in self.terms.iter_mut().chain(&mut self.summed) {
            *coefficient = bounded(factor * &*coefficient)?;
        }
        Ok(Self { constant: bounded(factor * self.constant)?, ..self })
    }

    /// The same with all its terms in `terms`, one for each position and in order.
    pub fn merged(mut self) -> Result<Self> {
        if self.terms.is_empty() {
            std::mem::swap(&mut self.terms, &mut self.summed);
        }
        self.terms.append(&mut self.summed);
        merge(&mut self.terms)?;
        Ok(self)
    }
}

fn merge(terms: &mut Terms) -> Result<()> {
    if terms.is_sorted_by(|earlier, later| earlier.0 < later.0) {
        return Ok(());
    }
    terms.sort_unstable_by_key(|(position, _)| *position);
    let mut merged = Terms::new();
    for (position, coefficient) in terms.drain(..) {
        match merged.last_mut() {
            Some((last, sum)) if *last == position => *sum = bounded(&*sum + coefficient)?,
            _ => merged.push((position, coefficient)),
        }
    }
    *terms = merged;
    Ok(())
}

/// Stops arithmetic that has run far past the limits on a number, before it gets slow.
pub(super) fn bounded(number: Number) -> Result<Number> {
    const MOST_BITS: u64 = 2000;
    if number.numerator().bits() + number.denominator().bits() < MOST_BITS { Ok(number) } else { number.checked() }
}

/// The positions that `…` stands for between `from` and `to`, if that is clear. `earlier` is the one before `from`.
pub(super) fn run_between(earlier: Option<usize>, from: usize, to: usize) -> Option<Vec<usize>> {
    // In x1 + x3 + … + x9 the run may go in steps of two, or start at x3.
    let may_stride = earlier.is_some_and(|earlier| earlier.abs_diff(from) > 1 && (earlier < from) == (from < to));
    if may_stride || from == to {
        None
    } else if from < to {
        Some((from + 1..to).collect())
    } else {
        Some((to + 1..from).rev().collect())
    }
}
