//! The basis of the dual simplex method: as many *tight* constraints as *basic* variables, and the inverse of the
//! square matrix in which they meet.
//!
//! A tight constraint has its sum held at one of its limits, and the basic variables are solved for to keep it there. A
//! constraint with room to spare is not in the basis. So a thousand rules of which ten bind cost a matrix of ten by
//! ten.

/// A constraint whose sum is held at one of its ends.
#[derive(Clone, Copy)]
pub(super) struct Tight {
    pub constraint: usize,
    /// Its dual value. A positive price holds the sum at its least, and a negative one at its most.
    pub price: f64,
    /// Whether the sum is held at its most.
    pub is_at_most: bool,
}

#[derive(Default)]
pub(super) struct Basis {
    /// The basic variables. An index in this list is a *place*.
    pub variables: Vec<usize>,
    pub tight: Vec<Tight>,
    /// Row `b` says how basic variable `b` changes with the sum of each tight constraint.
    inverse: Vec<f64>,
    /// The distance between the starts of two rows, which leaves them room to grow.
    stride: usize,
}

impl Basis {
    pub fn len(&self) -> usize {
        self.tight.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<f64>() * self.inverse.len()
    }

    pub fn copy(&mut self, other: &Self) {
        self.variables.clone_from(&other.variables);
        self.tight.clone_from(&other.tight);
        self.inverse.clone_from(&other.inverse);
        self.stride = other.stride;
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.inverse[index * self.stride..][..self.len()]
    }

    /// Adds a constraint, with its own sum as a basic variable. That has no number, and the next pivot must replace it.
    /// `row` says how that sum changes with the sums of the other tight constraints.
    pub fn add(&mut self, tight: Tight, row: &[f64]) {
        let size = self.len();
        if size == self.stride {
            self.widen(size + 8 + size / 4);
        }
        for index in 0..size {
            self.inverse[index * self.stride + size] = 0.0;
        }
        self.inverse.extend_from_slice(row);
        self.inverse.push(-1.0);
        self.inverse.resize((size + 1) * self.stride, 0.0);
        self.variables.push(usize::MAX);
        self.tight.push(tight);
    }

    fn widen(&mut self, stride: usize) {
        let mut inverse = vec![0.0; self.len() * stride];
        for index in 0..self.len() {
            inverse[index * stride..][..self.len()].copy_from_slice(self.row(index));
        }
        self.inverse = inverse;
        self.stride = stride;
    }

    /// Puts a variable in the place of the basic one at `leaving`. `column` is the inverse times the newcomer's column.
    /// Returns the number of entries that have changed.
    pub fn pivot(&mut self, leaving: usize, variable: usize, column: &[f64]) -> usize {
        let size = self.len();
        let stride = self.stride;
        let (before, rest) = self.inverse.split_at_mut(leaving * stride);
        let (own, after) = rest.split_at_mut(stride);
        let own = &mut own[..size];
        let scale = 1.0 / column[leaving];
        for entry in own.iter_mut() {
            *entry *= scale;
        }

        let mut changed = size;
        for (rows, factors) in [(before, &column[..leaving]), (after, &column[leaving + 1..])] {
            for (row, &factor) in rows.chunks_exact_mut(stride).zip(factors) {
                if factor.abs() > NEGLIGIBLE {
                    for (entry, own) in row.iter_mut().zip(&*own) {
                        *entry -= factor * own;
                    }
                    changed += size;
                }
            }
        }
        self.variables[leaving] = variable;
        changed
    }

    /// Drops the tight constraint at `index`, whose sum has just become the basic variable at `place`.
    pub fn remove(&mut self, place: usize, index: usize) {
        let last = self.len() - 1;
        let stride = self.stride;
        self.inverse.copy_within(last * stride.., place * stride);
        self.inverse.truncate(last * stride);
        for row in self.inverse.chunks_exact_mut(stride) {
            row[index] = row[last];
        }
        self.variables.swap_remove(place);
        self.tight.swap_remove(index);
    }
}

/// An entry this small is what rounding has left of a zero.
pub(super) const NEGLIGIBLE: f64 = 1e-13;
