//! One constraint on a solution x. It is either a linear comparison, or a *placement* such as `x1 != 3`.
//!
//! A linear constraint is stored with its terms on the left and a constant on the right. So `x1 + 2 <= x3` becomes
//! `x1 - x3 <= -2`. If it was read from text, it also remembers how it was [`Written`], so that it can be explained in
//! the user's own terms. One *rule* of that text can expand to many constraints.

use super::{aside::Aside, placement::Placement, rule::Origin};
use crate::{Error, Number, Result, error::quote, order::sorting::sorted_by};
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

    /// The relation that holds when the two sides are swapped.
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

    /// Whether the relation holds, given how the left side compares with the right.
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

/// A linear constraint, or a [`Placement`]. It prints as a formula that can be parsed again.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// Pairs of a position and its coefficient, by increasing position. No coefficient is zero.
    terms: Vec<(usize, Number)>,
    relation: Relation,
    rhs: Number,
    /// If this is set, the linear part is 0 ≤ 0.
    placement: Option<Box<Placement>>,
    /// Its line number, counted from 1. It is 0 until a reader or a problem assigns one.
    line: Aside<usize>,
    /// How it was typed, if it was read from text.
    written: Aside<Option<Arc<Written>>>,
}

/// How a constraint was typed.
///
/// The stored constraint is the result of subtracting one typed side, the *moved* side, from both. Adding the moved
/// side back recovers the two sides as they were typed.
#[derive(Debug)]
pub(crate) struct Written {
    /// The comparison as text.
    pub text: String,
    /// The positions on the moved side, each with its coefficient.
    pub moved_terms: Vec<(usize, Number)>,
    /// The constant on the moved side.
    pub moved_constant: Number,
    /// Whether the moved side was the left one.
    pub flipped: bool,
    /// For a bound on an average, the positions that it is taken over. To make the bound linear, both sides were
    /// multiplied by the sum of x at these positions.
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

    /// A linear constraint from pairs of a position and its coefficient, which must come by increasing position.
    pub(crate) fn sparse(terms: impl Iterator<Item = (usize, Number)>, relation: Relation, rhs: Number) -> Self {
        Self {
            terms: terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect(),
            relation,
            rhs,
            placement: None,
            line: Aside(0),
            written: Aside(None),
        }
    }

    /// The constraint that a `position`, counted from 0, takes one of these elements.
    ///
    /// ```
    /// # use permrank::{Constraint, Number};
    /// assert_eq!(Constraint::one_of(0, [4, 1].map(Number::from)).to_string(), "x1 in (1, 4)");
    /// assert_eq!(Constraint::none_of(1, [3.into()]).to_string(), "x2 != 3");
    /// ```
    pub fn one_of(position: usize, elements: impl IntoIterator<Item = Number>) -> Self {
        Self::placing(position, elements.into_iter().collect(), true)
    }

    /// The constraint that a `position`, counted from 0, takes none of these elements.
    pub fn none_of(position: usize, elements: impl IntoIterator<Item = Number>) -> Self {
        Self::placing(position, elements.into_iter().collect(), false)
    }

    /// A placement. The position must take one of the elements if they `are_allowed`, and otherwise none of them.
    pub(crate) fn placing(position: usize, elements: Vec<Number>, are_allowed: bool) -> Self {
        let mut elements = sorted_by(elements, Number::cmp);
        elements.dedup();
        let placement = Placement { position, elements, are_allowed };
        Self { placement: Some(placement.into()), ..Self::new([], Relation::AtMost, Number::default()) }
    }

    /// The placement, if this constraint is one. Its [`terms`](Self::terms) are then empty, and its right-hand side is
    /// 0.
    pub fn placement(&self) -> Option<&Placement> {
        self.placement.as_deref()
    }

    /// The position that it is about, if there is just one.
    pub(crate) fn only_position(&self) -> Option<usize> {
        match (self.placement(), &self.terms[..]) {
            (Some(placement), _) => Some(placement.position),
            (None, [(position, _)]) => Some(*position),
            (None, _) => None,
        }
    }

    /// Whether it holds when its [`only_position`](Self::only_position) takes this element.
    pub(crate) fn admits(&self, element: &Number) -> bool {
        match self.placement() {
            Some(placement) => placement.admits(element),
            None => self.relation.allows((&self.terms[0].1 * element).cmp(&self.rhs)),
        }
    }

    /// How many terms it has, or how many elements if it is a placement. Both count towards the limit on terms.
    pub(crate) fn size(&self) -> usize {
        self.placement().map_or(self.terms.len(), |placement| placement.elements.len())
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Aside(line), ..self }
    }

    pub(crate) fn with_written(self, written: Written) -> Self {
        Self { written: Aside(Some(Arc::new(written))), ..self }
    }

    /// The rule that it came from, if it was read from text.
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
        // For an average, undo the multiplication that made the constraint linear.
        let count: Number = written.averaged.iter().filter_map(|&position| x.get(position).cloned()).sum();
        if !count.is_zero() {
            moved /= &count;
            kept /= &count;
        }
        if written.flipped { (moved, self.relation.flipped(), kept) } else { (kept, self.relation, moved) }
    }

    /// Whether the left side and whether the right side depend on x, as typed. The bound on an average does not.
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
        match self.placement() {
            Some(placement) => placement.admits(x.get(placement.position).unwrap_or(&Number::default())),
            None => self.relation.allows(dot(&self.terms, x).cmp(&self.rhs)),
        }
    }

    /// How far `x` is from the bound. This is zero on the bound, and negative past it. Missing entries count as zero.
    ///
    /// A placement returns 0 if it holds, and −1 if it does not.
    pub fn slack(&self, x: &[Number]) -> Number {
        if self.placement.is_some() {
            return Number::from(if self.holds(x) { 0 } else { -1 });
        }
        let excess = &dot(&self.terms, x) - &self.rhs;
        match self.relation {
            Relation::AtMost | Relation::Below => -&excess,
            Relation::AtLeast | Relation::Above => excess,
            Relation::Equal => -&excess.abs(),
        }
    }

    /// Assigns it the number `line` unless it has one, and checks that it suits a problem with this many `positions`.
    pub(super) fn checked(self, line: usize, positions: usize) -> Result<Self> {
        let line = if self.line() == 0 { line } else { self.line() };
        self.check(positions).map_err(|error| error.on_line(line))?;
        Ok(self.on_line(line))
    }

    fn check(&self, positions: usize) -> Result<()> {
        let last = self.only_position().or(self.terms.last().map(|(position, _)| *position));
        if let Some(position) = last.filter(|&position| position >= positions) {
            return Err(no_such_position(&format!("x{}", position.saturating_add(1)), Some(positions)));
        }
        if self.placement().is_some_and(|placement| placement.elements.is_empty()) {
            return Err(Error::input("This placement lists no elements. Give at least one."));
        }
        self.check_numbers()
    }

    /// Fails if any of its numbers is past the limits on digits and magnitude.
    pub(crate) fn check_numbers(&self) -> Result<()> {
        if let Some(placement) = self.placement() {
            for element in &placement.elements {
                element.check()?;
            }
        }
        for (_, coefficient) in &self.terms {
            coefficient.check()?;
        }
        self.rhs.check()
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(placement) = self.placement() {
            return placement.fmt(f);
        }
        for (index, (position, coefficient)) in self.terms.iter().enumerate() {
            let (plus, minus) = if index == 0 { ("", "-") } else { (" + ", " - ") };
            let sign = if coefficient.is_negative() { minus } else { plus };
            let factor = factor(coefficient.abs().spelling());
            write!(f, "{sign}{factor}x{}", position + 1)?;
        }
        if self.terms.is_empty() {
            f.write_str("0x1")?;
        }
        write!(f, " {} {}", self.relation.as_str(), self.rhs.spelling())
    }
}

/// The sum of the terms at `x`. A position past the end of `x` adds nothing.
fn dot(terms: &[(usize, Number)], x: &[Number]) -> Number {
    terms.iter().filter_map(|(position, coefficient)| Some(coefficient * x.get(*position)?)).sum()
}

/// Writes the magnitude of a coefficient as it stands before its variable, as in `x1`, `2.5x1` or `(1/3)x1`.
pub(crate) fn factor(magnitude: String) -> String {
    if magnitude == "1" {
        String::new()
    } else if magnitude.contains('/') {
        format!("({magnitude})")
    } else {
        magnitude
    }
}

/// The error for a variable, such as `x9`, that is out of range. The number of `positions` may not be known yet.
pub(crate) fn no_such_position(name: &str, positions: Option<usize>) -> Error {
    let advice = positions.map_or("Count from x1".into(), |last| format!("Use x1 to x{last}"));
    Error::input(format!("There is no {}. {advice}.", quote(name)))
}
