//! The validated problem.

use crate::{Error, Number, Result, error::quote, limits};
use std::{borrow::Cow, cmp::Ordering, fmt, str::FromStr};

/// Which end of the order comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// By increasing L.
    #[default]
    Min,
    /// The exact reverse of `Min`.
    Max,
}

impl Sense {
    /// `"min"` or `"max"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
        }
    }
}

impl FromStr for Sense {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "min" | "minimise" | "minimize" => Ok(Self::Min),
            "max" | "maximise" | "maximize" => Ok(Self::Max),
            _ => Err(Error::input(format!("{} is not a sense. Write min or max.", quote(text))).in_field("sense")),
        }
    }
}

/// How the two sides of a [`Constraint`] compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    fn allows(self, left_to_right: Ordering) -> bool {
        match self {
            Self::AtMost => left_to_right.is_le(),
            Self::AtLeast => left_to_right.is_ge(),
            Self::Equal => left_to_right.is_eq(),
            Self::Below => left_to_right.is_lt(),
            Self::Above => left_to_right.is_gt(),
        }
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
#[derive(Clone, Debug)]
pub struct Constraint {
    /// By increasing position, and without zeros.
    terms: Vec<(usize, Number)>,
    relation: Relation,
    rhs: Number,
    /// Zero until a reader or a problem numbers it.
    line: usize,
}

impl Constraint {
    /// The constraint `Σ coefficients[i] × x[i]  relation  rhs`. Coefficients left off the end are zero.
    pub fn new(coefficients: impl IntoIterator<Item = Number>, relation: Relation, rhs: Number) -> Self {
        Self::sparse(coefficients.into_iter().enumerate(), relation, rhs)
    }

    /// From terms that come by increasing position.
    pub(crate) fn sparse(terms: impl Iterator<Item = (usize, Number)>, relation: Relation, rhs: Number) -> Self {
        Self { terms: terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect(), relation, rhs, line: 0 }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line, ..self }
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
        self.line
    }

    /// Whether `x` satisfies it.
    pub fn holds(&self, x: &[Number]) -> bool {
        self.relation.allows(self.sum(x).cmp(&self.rhs))
    }

    /// The room that `x` leaves: zero on the bound, and negative past it.
    pub fn slack(&self, x: &[Number]) -> Number {
        let excess = &self.sum(x) - &self.rhs;
        match self.relation {
            Relation::AtMost | Relation::Below => -&excess,
            Relation::AtLeast | Relation::Above => excess,
            Relation::Equal => -&excess.abs(),
        }
    }

    fn sum(&self, x: &[Number]) -> Number {
        self.terms.iter().filter_map(|(position, coefficient)| Some(coefficient * x.get(*position)?)).sum()
    }

    fn checked(self, positions: usize) -> Result<Self> {
        if let Some((position, _)) = self.terms.last().filter(|(position, _)| *position >= positions) {
            return Err(no_such_position(&format!("x{}", position + 1), Some(positions)));
        }
        for number in self.terms.iter().map(|(_, coefficient)| coefficient).chain([&self.rhs]) {
            number.clone().checked()?;
        }
        Ok(self)
    }
}

/// Where a constraint was typed is no part of what it says.
impl PartialEq for Constraint {
    fn eq(&self, other: &Self) -> bool {
        (&self.terms, self.relation, &self.rhs) == (&other.terms, other.relation, &other.rhs)
    }
}

impl Eq for Constraint {}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (position, coefficient)) in self.terms.iter().enumerate() {
            let signs = if index == 0 { ["", "-"] } else { [" + ", " - "] };
            let factor = match coefficient.abs().spelling() {
                one if one == "1" => String::new(),
                fraction if fraction.contains('/') => format!("({fraction})"),
                decimal => decimal,
            };
            write!(f, "{}{factor}x{}", signs[usize::from(coefficient.is_negative())], position + 1)?;
        }
        let empty = if self.terms.is_empty() { "0x1" } else { "" };
        write!(f, "{empty} {} {}", self.relation.as_str(), self.rhs.spelling())
    }
}

pub(crate) fn no_such_position(name: &str, positions: Option<usize>) -> Error {
    let mend = positions.map_or("Count from x1".into(), |last| format!("Use x1 to x{last}"));
    Error::input(format!("There is no {}. {mend}.", quote(name)))
}

/// Coefficients, elements, constraints and a sense, all within the limits.
///
/// ```
/// # use permrank::{Problem, Sense};
/// let problem = Problem::parse("9, 8.4, 7, 5.95", "1..4")?.subject_to("x1 + x2 >= 6")?.with_sense(Sense::Max);
/// assert_eq!(problem.constraints()[0].to_string(), "x1 + x2 >= 6");
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    coefficients: Vec<Number>,
    elements: Vec<Number>,
    constraints: Vec<Constraint>,
    sense: Sense,
    names: Option<Vec<String>>,
}

impl Problem {
    /// The problem of minimising `Σ coefficients[i] × x[i]` over the arrangements x of 1, …, n.
    pub fn new(coefficients: impl IntoIterator<Item = Number>) -> Result<Self> {
        let coefficients = checked_list(coefficients).map_err(|error| error.in_field("coefficients"))?;
        if coefficients.is_empty() {
            let error = Error::input("There are no numbers here. Give at least one, such as 9, 8.4, 7, 5.95.");
            return Err(error.in_field("coefficients"));
        }
        let elements = (1..=coefficients.len() as i64).map(Number::from).collect();
        Ok(Self { coefficients, elements, constraints: Vec::new(), sense: Sense::Min, names: None })
    }

    /// Arranges these elements in place of 1, …, n. Repeats are allowed.
    pub fn with_elements(self, elements: impl IntoIterator<Item = Number>) -> Result<Self> {
        let elements = checked_list(elements).map_err(|error| error.in_field("elements"))?;
        self.check_length(elements.len(), "elements")?;
        Ok(Self { elements, ..self })
    }

    /// Replaces the constraints.
    pub fn with_constraints(self, constraints: impl IntoIterator<Item = Constraint>) -> Result<Self> {
        let checked = |(index, constraint): (usize, Constraint)| {
            limits::check_constraints(index + 1)?;
            let line = if constraint.line == 0 { index + 1 } else { constraint.line };
            constraint.on_line(line).checked(self.positions()).map_err(|error| error.on_line(line))
        };
        let constraints: Result<_> = constraints.into_iter().enumerate().map(checked).collect();
        Ok(Self { constraints: constraints.map_err(|error| error.in_field("constraints"))?, ..self })
    }

    /// Sets which end of the order comes first.
    #[must_use]
    pub fn with_sense(self, sense: Sense) -> Self {
        Self { sense, ..self }
    }

    /// Labels the positions.
    pub fn with_names(self, names: Vec<String>) -> Result<Self> {
        limits::check_text(names.iter().map(String::len).sum()).map_err(|error| error.in_field("names"))?;
        self.check_length(names.len(), "names")?;
        Ok(Self { names: Some(names), ..self })
    }

    /// The number of positions, n.
    pub fn positions(&self) -> usize {
        self.coefficients.len()
    }

    /// The coefficients of L.
    pub fn coefficients(&self) -> &[Number] {
        &self.coefficients
    }

    /// The elements, as they were given.
    pub fn elements(&self) -> &[Number] {
        &self.elements
    }

    /// The constraints.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Which end of the order comes first.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The labels of the positions, if any were given.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// The label of a position counted from 0: its name, or else `x1`, `x2` and so on.
    pub fn name(&self, position: usize) -> Cow<'_, str> {
        match self.names().and_then(|names| names.get(position)).filter(|name| !name.is_empty()) {
            Some(name) => name.into(),
            None => format!("x{}", position + 1).into(),
        }
    }

    /// The first constraint that `x` breaks.
    pub fn broken_by(&self, x: &[Number]) -> Option<&Constraint> {
        self.constraints.iter().find(|constraint| !constraint.holds(x))
    }

    /// The same problem with only those constraints that `keep` passes.
    #[must_use]
    pub fn keeping(&self, keep: impl Fn(&Constraint) -> bool) -> Self {
        Self {
            coefficients: self.coefficients.clone(),
            elements: self.elements.clone(),
            constraints: self.constraints.iter().filter(|constraint| keep(constraint)).cloned().collect(),
            sense: self.sense,
            names: self.names.clone(),
        }
    }

    pub(crate) fn check_length(&self, length: usize, field: &str) -> Result<()> {
        let n = self.positions();
        if length == n {
            return Ok(());
        }
        let found = if field == "x" { "numbers in x" } else { field };
        let cause = format!("The counts differ: {n} coefficients but {length} {found}. Give one for each coefficient.");
        Err(Error::input(cause).in_field(field))
    }
}

fn checked_list(numbers: impl IntoIterator<Item = Number>) -> Result<Vec<Number>> {
    let checked = |(index, number): (usize, Number)| limits::check_positions(index + 1).and_then(|()| number.checked());
    numbers.into_iter().enumerate().map(checked).collect()
}
