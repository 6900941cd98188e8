//! The constraints as integer rows on the heights.

use crate::{
    Constraint, Number, Problem, Relation, Result, limits,
    number::{Int, Lattice, Width},
    order::{
        batch::Batch,
        model::{
            Chart,
            space::{Level, Space},
        },
    },
};
use num_bigint::BigInt;
use num_traits::Signed;

/// `Σ coefficient × height at slot ≤ rhs`, or `= rhs`.
#[derive(Clone)]
pub(crate) struct Inequality<T> {
    pub terms: Vec<(u16, T)>,
    pub rhs: T,
    pub equality: bool,
    /// The line of the constraint that it comes from.
    pub line: usize,
}

#[derive(Clone)]
pub(crate) struct System<T> {
    pub space: Space<T>,
    pub rows: Vec<Inequality<T>>,
}

impl<T: Int> System<T> {
    /// The line of the first row that is broken by the reading with `level(slot)` in each slot.
    #[inline]
    pub fn broken(&self, level: impl Fn(usize) -> Level) -> Option<usize> {
        let broken = self.rows.iter().find(|row| {
            let term = |(slot, coefficient): &(u16, T)| coefficient.times(self.space.height(level(usize::from(*slot))));
            let sum = row.terms.iter().fold(T::zero(), |sum, next| sum + term(next));
            sum > row.rhs || (sum < row.rhs && row.equality)
        });
        broken.map(|row| row.line)
    }

    /// The same for a row of a batch.
    pub fn broken_in(&self, batch: &Batch, row: usize) -> Option<usize> {
        let levels = batch.levels_of(row);
        self.broken(|slot| levels[usize::from(batch.positions[slot])])
    }
}

impl System<BigInt> {
    pub fn new(problem: &Problem, chart: &Chart) -> Result<Self> {
        let mut slots = vec![0; problem.positions()];
        chart.positions.iter().zip(0..).for_each(|(&position, slot)| slots[position] = slot);
        let sum: Number = problem.elements().iter().cloned().sum();
        let (mut rows, mut bytes) = (Vec::new(), 0);
        for constraint in problem.constraints() {
            let row = inequality(constraint, chart, &slots, &sum);
            let row = row.map_err(|error| error.in_field("constraints").on_line(constraint.line()))?;
            // A search holds the terms by row and by column.
            bytes += row.iter().flat_map(|row| &row.terms).map(|(_, term)| 2 * term.footprint()).sum::<usize>();
            limits::check_memory(bytes)?;
            rows.extend(row);
        }
        Ok(Self { space: chart.space.clone(), rows })
    }

    pub fn width(&self) -> Width {
        let largest = self.rows.iter().flat_map(|row| &row.terms).map(|(_, term)| term.bits()).max().unwrap_or(0);
        let top = self.space.heights.last().map_or(0, BigInt::bits);
        Width::holding(self.space.bits().max(largest + top + (self.space.len() as i64).bits()))
    }

    pub fn narrowed<T: Int>(&self) -> System<T> {
        let narrow = |row: &Inequality<BigInt>| Inequality {
            terms: row.terms.iter().map(|(slot, term)| (*slot, T::from_big(term))).collect(),
            rhs: T::from_big(&row.rhs),
            equality: row.equality,
            line: row.line,
        };
        System { space: self.space.narrowed(), rows: self.rows.iter().map(narrow).collect() }
    }
}

/// The row of a constraint, unless it plainly always holds. The elements add up to `sum`.
///
/// The coefficients end up coprime and the right-hand side is rounded to match. That turns strict rows into weak ones,
/// and exposes equalities that divisibility rules out.
fn inequality(
    constraint: &Constraint,
    chart: &Chart,
    slots: &[u16],
    sum: &Number,
) -> Result<Option<Inequality<BigInt>>> {
    let terms = constraint.terms();
    // As the sum of x is fixed, a row that names every position can shed what its coefficients have in common.
    let zero = Number::default();
    let shared = if terms.len() == slots.len() { &terms[0].1 } else { &zero };
    let Lattice { multiples, step } = Lattice::new(terms.iter().map(|(_, coefficient)| coefficient), shared)?;
    let constant = &(shared * sum) + &(&(&step * &chart.elements[0]) * &multiples.iter().sum::<BigInt>().into());

    let reversed = matches!(constraint.relation(), Relation::AtLeast | Relation::Above);
    let rest = if reversed { &constant - constraint.rhs() } else { constraint.rhs() - &constant };
    let bound = rest.divided_by(&(&step * &chart.rise.abs())).unwrap_or_default();
    let negated = reversed != chart.rise.is_negative();
    let terms: Vec<_> = (terms.iter().zip(multiples))
        .filter(|(_, multiple)| *multiple != BigInt::ZERO)
        .map(|((position, _), multiple)| (slots[*position], if negated { -multiple } else { multiple }))
        .collect();

    let (equality, line) = (constraint.relation() == Relation::Equal, constraint.line());
    let rhs = match constraint.relation() {
        Relation::Below | Relation::Above => bound.ceil() - 1,
        _ => bound.floor(),
    };
    let reach =
        terms.iter().map(|(_, term)| term.abs()).sum::<BigInt>() * &chart.space.heights[chart.elements.len() - 1];
    let impossible = rhs < -&reach || (equality && (rhs > reach || bound.to_integer().is_none()));
    Ok(match impossible {
        true => Some(Inequality { terms: Vec::new(), rhs: BigInt::from(-1), equality: false, line }),
        false => (equality || rhs < reach).then_some(Inequality { terms, rhs, equality, line }),
    })
}
