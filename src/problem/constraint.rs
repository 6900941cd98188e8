//! A linear constraint.

use super::{aside::Aside, rule::Origin};
use crate::{Error, Number, Result, error::quote};
use std::{cmp::Ordering, fmt, str::FromStr, sync::Arc};

/// How the two sides of a [`Constraint`] compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `=`
    Equal,
    /// `<`
    Below,
    /// `>`
    Above,
}

impl Relation {
    /// The sign in ASCII.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Equal => "=",
            Self::Below => "<",
            Self::Above => ">",
        }
    }

    /// The relation that holds when the sides trade places.
    pub(crate) fn flipped(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
            Self::Below => Self::Above,
            Self::Above => Self::Below,
        }
    }

    /// The relation in a sentence: `x is … y`.
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::AtMost => "at most",
            Self::AtLeast => "at least",
            Self::Equal => "exactly",
            Self::Below => "less than",
            Self::Above => "more than",
        }
    }

    pub(crate) fn allows(self, left_to_right: Ordering) -> bool {
        match self {
            Self::AtMost => left_to_right.is_le(),
            Self::AtLeast => left_to_right.is_ge(),
            Self::Equal => left_to_right.is_eq(),
            Self::Below => left_to_right.is_lt(),
            Self::Above => left_to_right.is_gt(),
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Relation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim() {
            "<=" | "=<" | "≤" => Ok(Self::AtMost),
            ">=" | "=>" | "≥" => Ok(Self::AtLeast),
            "=" | "==" => Ok(Self::Equal),
            "<" => Ok(Self::Below),
            ">" => Ok(Self::Above),
            _ => Err(Error::input(format!("{} is not a linear comparison. Use <=, >=, =, < or >.", quote(text)))),
        }
    }
}

/// A linear constraint. It prints as a formula that reads back.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// By increasing position, and without zeros.
    terms: Vec<(usize, Number)>,
    relation: Relation,
    rhs: Number,
    /// Zero until a reader or a problem numbers it.
    line: Aside<usize>,
    written: Aside<Option<Arc<Written>>>,
}

/// How a constraint was typed. Its terms and its right-hand side are one of its sides less the other, the *moved* one.
#[derive(Debug)]
pub(crate) struct Written {
    pub text: String,
    pub moved_terms: Vec<(usize, Number)>,
    pub moved_constant: Number,
    /// Whether the moved side was the left one.
    pub flipped: bool,
    /// For a bound on an average, the positions that it is taken over. Both sides were multiplied by the sum of these.
    pub averaged: Vec<usize>,
    /// For a rule with `per`, the value whose rows this constraint is about.
    pub group: Option<String>,
    /// The rule that it is a part of.
    pub origin: Arc<Origin>,
}

impl Constraint {
    /// The constraint `Σ coefficients[i] × x[i]  relation  rhs`. Coefficients left off the end are zero.
    pub fn new(coefficients: impl IntoIterator<Item = Number>, relation: Relation, rhs: Number) -> Self {
        Self::sparse(coefficients.into_iter().enumerate(), relation, rhs)
    }

    /// From terms that come by increasing position.
    pub(crate) fn sparse(terms: impl Iterator<Item = (usize, Number)>, relation: Relation, rhs: Number) -> Self {
        Self {
            terms: terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect(),
            relation,
            rhs,
            line: Aside(0),
            written: Aside(None),
        }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Aside(line), ..self }
    }

    pub(crate) fn with_written(self, written: Written) -> Self {
        Self { written: Aside(Some(Arc::new(written))), ..self }
    }

    pub(super) fn origin(&self) -> Option<&Arc<Origin>> {
        self.written.0.as_ref().map(|written| &written.origin)
    }

    /// Whether both were read from the same line of text.
    pub(crate) fn shares_line_with(&self, other: &Self) -> bool {
        self.line() == other.line() && self.origin().is_some() && other.origin().is_some()
    }

    /// The label of its rule, such as `budget` in `budget: sum(Salary) <= 50k`.
    pub fn label(&self) -> Option<&str> {
        self.origin()?.label.as_deref()
    }

    /// For a rule such as `count <= 3 per Team`, the team that this constraint is about.
    pub fn group(&self) -> Option<&str> {
        self.written.0.as_ref()?.group.as_deref()
    }

    /// The constraint as it was typed, or else as it prints.
    pub fn text(&self) -> String {
        self.written.0.as_ref().map_or_else(|| self.to_string(), |written| written.text.clone())
    }

    /// The values at `x` of the two sides of [`text`](Self::text), and the relation that it puts between them.
    pub fn sides(&self, x: &[Number]) -> (Number, Relation, Number) {
        let Some(written) = &self.written.0 else { return (dot(&self.terms, x), self.relation, self.rhs.clone()) };
        let mut moved = dot(&written.moved_terms, x) + &written.moved_constant;
        let mut kept = dot(&self.terms, x) - &self.rhs + &moved;
        let count: Number = written.averaged.iter().filter_map(|&position| x.get(position).cloned()).sum();
        if !count.is_zero() {
            moved /= &count;
            kept /= &count;
        }
        if written.flipped { (moved, self.relation.flipped(), kept) } else { (kept, self.relation, moved) }
    }

    /// Whether the left side and the right side depend on x. A bound on an average does not.
    #[cfg(feature = "app")]
    pub(crate) fn varying_sides(&self) -> (bool, bool) {
        match self.written.0.as_deref() {
            Some(written) if written.flipped => (false, true),
            Some(written) => (true, !written.moved_terms.is_empty() && written.averaged.is_empty()),
            None => (true, false),
        }
    }

    /// The positions, counted from 0, whose coefficient is not zero, each with that coefficient.
    pub fn terms(&self) -> &[(usize, Number)] {
        &self.terms
    }

    /// How the sum compares with the right-hand side.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The right-hand side.
    pub fn rhs(&self) -> &Number {
        &self.rhs
    }

    /// The line that it was typed on, or its place in the list, counted from 1.
    pub fn line(&self) -> usize {
        self.line.0
    }

    /// Whether `x` satisfies it. A constraint does not know n, so entries missing from the end of `x` count as zero.
    ///
    /// ```
    /// # use permrank::{Constraint, Number, Relation};
    /// let constraint = Constraint::new([1, 1].map(Number::from), Relation::Equal, 3.into());
    /// assert!(constraint.holds(&[1.into(), 2.into()]) && constraint.holds(&[3.into()]));
    /// ```
    pub fn holds(&self, x: &[Number]) -> bool {
        self.relation.allows(dot(&self.terms, x).cmp(&self.rhs))
    }

    /// The room that `x` leaves: zero on the bound, and negative past it. Missing entries count as zero.
    pub fn slack(&self, x: &[Number]) -> Number {
        let excess = &dot(&self.terms, x) - &self.rhs;
        match self.relation {
            Relation::AtMost | Relation::Below => -&excess,
            Relation::AtLeast | Relation::Above => excess,
            Relation::Equal => -&excess.abs(),
        }
    }

    /// Gives it `line` unless it has one, and checks it against a problem of so many `positions`.
    pub(super) fn checked(self, line: usize, positions: usize) -> Result<Self> {
        let line = if self.line() == 0 { line } else { self.line() };
        self.check(positions).map_err(|error| error.on_line(line))?;
        Ok(self.on_line(line))
    }

    fn check(&self, positions: usize) -> Result<()> {
        if let Some((position, _)) = self.terms.last().filter(|(position, _)| *position >= positions) {
            return Err(no_such_position(&format!("x{}", position + 1), Some(positions)));
        }
        self.check_numbers()
    }

    pub(crate) fn check_numbers(&self) -> Result<()> {
        self.terms.iter().map(|(_, coefficient)| coefficient).chain([&self.rhs]).try_for_each(Number::check)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (position, coefficient)) in self.terms.iter().enumerate() {
            let signs = if index == 0 { ["", "-"] } else { [" + ", " - "] };
            let factor = factor(coefficient.abs().spelling());
            write!(f, "{}{factor}x{}", signs[usize::from(coefficient.is_negative())], position + 1)?;
        }
        let empty = if self.terms.is_empty() { "0x1" } else { "" };
        write!(f, "{empty} {} {}", self.relation.as_str(), self.rhs.spelling())
    }
}

fn dot(terms: &[(usize, Number)], x: &[Number]) -> Number {
    terms.iter().filter_map(|(position, coefficient)| Some(coefficient * x.get(*position)?)).sum()
}

/// The size of a coefficient as it is written before its variable.
pub(crate) fn factor(size: String) -> String {
    match size {
        one if one == "1" => String::new(),
        fraction if fraction.contains('/') => format!("({fraction})"),
        decimal => decimal,
    }
}

pub(crate) fn no_such_position(name: &str, positions: Option<usize>) -> Error {
    let advice = positions.map_or("Count from x1".into(), |last| format!("Use x1 to x{last}"));
    Error::input(format!("There is no {}. {advice}.", quote(name)))
}
