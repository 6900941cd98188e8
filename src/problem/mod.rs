//! A problem as the user states it, checked against the limits.
//!
//! A problem has n *positions*, each with a *coefficient* αᵢ, and a list of *elements*. A solution x puts one element
//! at each position, and has the value L(x) = Σ αᵢxᵢ. *Constraints* rule some solutions out, and the *sense* says
//! whether low or high values come first. There are two variations:
//!
//! - A *partial* problem has more elements than positions, so each solution leaves some of them unused.
//! - A matrix of [`Costs`] can replace the products αᵢxᵢ, with any cost for each element at each position.
//!
//! A problem often comes from a table. Its positions are then the table's rows, and rules may refer to its [`Column`]s.
//! Each method that builds a problem checks what it adds, so a [`Problem`] is always valid. Reading one from text is
//! the job of the module `text`, and solving it that of `order`.

mod aside;
pub(crate) mod column;
pub(crate) mod constraint;
mod costs;
pub(crate) mod element_kind;
mod end;
mod missing;
mod placement;
pub(crate) mod rule;
pub(crate) mod slots;

pub use {
    column::Column,
    constraint::{Constraint, Relation},
    costs::Costs,
    end::End,
    missing::Missing,
    placement::Placement,
    rule::Rule,
};
pub(crate) use {constraint::no_such_position, element_kind::ElementKind};

use crate::{
    Decimal, Error, Number, Result,
    error::{plural, quote},
    limits,
};
use aside::Aside;
use std::{borrow::Cow, fmt, str::FromStr};

/// Which end of the order comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sense {
    /// By increasing L.
    #[default]
    Min,
    /// By decreasing L. This is the exact reverse of `Min`, even within ties.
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

impl fmt::Display for Sense {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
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

/// Coefficients and elements, or else a matrix of costs, with constraints and a sense. All are within the limits.
///
/// ```
/// # use permrank::{Problem, Sense};
/// let problem = Problem::parse("9, 8.4, 7, 5.95", "1..4")?.subject_to("x1 + x2 >= 6")?.with_sense(Sense::Max);
/// assert_eq!(problem.constraints()[0].to_string(), "x1 + x2 >= 6");
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    /// One for each position. There is at least one.
    coefficients: Vec<Number>,
    /// There are as many as positions, or more if the problem is partial.
    elements: Vec<Number>,
    /// If this is set, the coefficients are all 0, and the elements are the numbers of its columns.
    costs: Option<Costs>,
    constraints: Vec<Constraint>,
    /// Whether there may be more elements than positions.
    partial: bool,
    sense: Sense,
    /// A label for each position.
    names: Option<Vec<String>>,
    /// Further data about the positions, which rules may use.
    columns: Vec<Column>,
    /// What rules do with a cell that should be a number and is not. `None` makes that an error.
    missing: Option<Missing>,
    /// The columns of a table that became the coefficients, the elements or the names. Rules may use them too.
    pub(crate) role_columns: Aside<Vec<Column>>,
    /// The decimal mark of the numbers in columns of text, if the file that they came from settled it.
    pub(crate) cell_decimal: Aside<Option<Decimal>>,
    /// The headers of the columns that a formula for L has used.
    pub(crate) objective_headers: Aside<Vec<String>>,
    /// The title from a problem file, for the page to show.
    pub(crate) title: Aside<String>,
    /// The description from a problem file, for the page to show.
    pub(crate) note: Aside<String>,
    /// The text that the constraints were read from. Any change that could alter the meaning of that text clears it.
    pub(crate) source: Aside<Option<String>>,
    /// If a formula for L was padded with zero coefficients to match the elements, how many it had before that.
    pub(crate) padded_from: Aside<Option<usize>>,
}

impl Problem {
    /// The problem of minimising `Σ coefficients[i] × x[i]` over the permutations x of 1, …, n.
    pub fn new(coefficients: impl IntoIterator<Item = Number>) -> Result<Self> {
        let coefficients =
            checked_list(coefficients, limits::check_positions).map_err(|error| error.in_field("coefficients"))?;
        if coefficients.is_empty() {
            let error = Error::input("There are no numbers here. Give at least one, such as 9, 8.4, 7, 5.95.");
            return Err(error.in_field("coefficients"));
        }
        let elements = (1..=coefficients.len() as i64).map(Number::from).collect();
        Ok(Self {
            coefficients,
            elements,
            costs: None,
            constraints: Vec::new(),
            sense: Sense::Min,
            names: None,
            columns: Vec::new(),
            missing: None,
            role_columns: Aside(Vec::new()),
            cell_decimal: Aside(None),
            objective_headers: Aside(Vec::new()),
            title: Aside::default(),
            note: Aside::default(),
            partial: false,
            padded_from: Aside(None),
            source: Aside(None),
        })
    }

    /// The problem of giving each row of a matrix a column, at the least total cost. `None` forbids a pairing.
    ///
    /// The rows are the positions, and `x[i]` is the number of row i's column, counted from 1. If the columns have too
    /// few places for the rows, every place is filled. Each row that is left over then has 0 in x, and costs nothing.
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let rows = [[4, 9, 3], [7, 2, 8]].map(|row| row.map(Number::from));
    /// let best = Ranking::new(Problem::from_costs(rows)?)?.rows().next().unwrap()?;
    /// assert_eq!((best.x, best.value), (vec![3.into(), 2.into()], 5.into()));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn from_costs<Row, Cost>(rows: impl IntoIterator<Item = Row>) -> Result<Self>
    where
        Row: IntoIterator<Item = Cost>,
        Cost: Into<Option<Number>>,
    {
        // One cell past the limit is enough to report it, and keeps an endless row from using up the memory.
        let rows = rows.into_iter().map(|row| row.into_iter().take(limits::COLUMNS + 1).map(Into::into).collect());
        let costs = Costs::new(rows).map_err(|error| error.in_field("costs"))?;
        Self::new(vec![Number::default(); costs.rows()])?.with_costs(costs)
    }

    /// Sets how many rows of the costs may take each column. The default is 1 for every column.
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let problem = Problem::from_costs([[4, 9], [2, 7], [2, 2]].map(|row| row.map(Number::from)))?;
    /// assert_eq!(Ranking::new(problem.with_capacities([2, 1])?)?.count(None, None)?, 3u32.into());
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn with_capacities(self, capacities: impl IntoIterator<Item = usize>) -> Result<Self> {
        let capacities = capacities.into_iter().take(limits::ELEMENTS + 1).collect();
        let costs = self.cloned_costs().and_then(|costs| costs.with_capacities(capacities));
        costs.and_then(|costs| self.with_costs(costs)).map_err(|error| error.in_field("capacities"))
    }

    /// Labels the columns of the costs. Rules that are read afterwards may use the labels, as in `Ash != Monday`.
    pub fn with_element_names(self, names: Vec<String>) -> Result<Self> {
        let costs = self.cloned_costs().and_then(|costs| costs.with_names(names));
        self.with_costs(costs.map_err(|error| error.in_field("elementNames"))?)
    }

    /// Fails if the problem has no costs.
    fn cloned_costs(&self) -> Result<Costs> {
        self.costs.clone().ok_or_else(without_costs)
    }

    /// Sets the costs, and the elements that follow from them.
    fn with_costs(self, costs: Costs) -> Result<Self> {
        let elements = costs.places()?;
        let partial = elements.len() > costs.rows();
        Ok(Self { elements, partial, costs: Some(costs), source: Aside(None), ..self })
    }

    /// Fails if the problem has costs, because they determine `field`, which therefore cannot be set.
    fn refuse_costs(&self, field: &str) -> Result<()> {
        if self.costs.is_some() { Err(beside_costs(field)) } else { Ok(()) }
    }

    /// Uses these elements instead of 1, …, n. Repeats are allowed.
    pub fn with_elements(self, elements: impl IntoIterator<Item = Number>) -> Result<Self> {
        self.refuse_costs("elements")?;
        let elements = checked_list(elements, limits::check_list).map_err(|error| error.in_field("elements"))?;
        // What a rule means, and whether it is allowed, depends on the kind of elements.
        let same_kind = ElementKind::of(&elements) == ElementKind::of(&self.elements);
        let source = if same_kind { self.source } else { Aside(None) };
        Self { elements, source, ..self }.with_checked_element_count()
    }

    /// Sets whether there may be more elements than positions. x then runs over the distinct ways to fill the
    /// positions, with each element used at most as often as it is listed. Set it before the elements.
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let problem = Problem::parse("2, 3, 1", "")?.with_partial(true)?.with_elements((1..=5).map(Number::from))?;
    /// assert_eq!(Ranking::new(problem)?.count(None, None)?, 60u32.into());
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn with_partial(self, partial: bool) -> Result<Self> {
        self.refuse_costs("partial")?;
        Self { partial, ..self }.with_checked_element_count()
    }

    /// Fails if there are fewer elements than positions, or if there are more and the problem is not partial.
    fn with_checked_element_count(self) -> Result<Self> {
        let count = self.elements.len();
        let Err(mismatch) = self.check_length(count, "elements") else { return Ok(self) };
        if count < self.positions() {
            return Err(mismatch);
        }
        if self.partial {
            return Ok(self);
        }
        // The advice to add coefficients would be wrong if there cannot be that many.
        limits::check_positions(count).map_err(|error| error.in_field("elements").advising("Or set partial."))?;
        Err(mismatch.advising("Or set partial, to leave some out."))
    }

    /// Replaces the constraints.
    pub fn with_constraints(self, constraints: impl IntoIterator<Item = Constraint>) -> Result<Self> {
        let constraints = self.checked_constraints(constraints).map_err(|error| error.in_field("constraints"))?;
        Ok(Self { constraints, source: Aside(None), ..self })
    }

    /// Checks each constraint, and the limits on them all. It stops at the first fault, so the iterator may be endless.
    fn checked_constraints(&self, constraints: impl IntoIterator<Item = Constraint>) -> Result<Vec<Constraint>> {
        let mut checked: Vec<Constraint> = Vec::new();
        let mut lines = 0;
        let mut terms = 0;
        for constraint in constraints {
            if !checked.last().is_some_and(|last| last.shares_line_with(&constraint)) {
                lines += 1;
            }
            limits::check_constraints(lines)?;
            let constraint = constraint.checked(checked.len() + 1, self.positions())?;
            terms += constraint.size();
            limits::check_expansion(checked.len() + 1, terms)?;
            checked.push(constraint);
        }
        Ok(checked)
    }

    /// Sets what to do when a rule needs a number from a cell that has none. It applies to rules that are read
    /// afterwards.
    ///
    /// ```
    /// # use permrank::{Column, Missing, Problem};
    /// let sugar = Column::from_text("Sugar", ["4", "traces", "3"]);
    /// let problem = Problem::parse("9, 7, 8", "choose 2")?.with_columns([sugar])?;
    /// assert!(problem.clone().subject_to("sum(Sugar) < 5").is_err());
    /// let problem = problem.with_missing(Missing::Zero).subject_to("sum(Sugar) < 5")?;
    /// assert_eq!(problem.constraints()[0].to_string(), "4x1 + 3x3 < 5");
    /// # Ok::<(), permrank::Error>(())
    /// ```
    #[must_use]
    pub fn with_missing(self, missing: impl Into<Option<Missing>>) -> Self {
        Self { missing: missing.into(), source: Aside(None), ..self }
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
        Ok(Self { names: Some(names), source: Aside(None), ..self })
    }

    /// Replaces the columns. Constraints that are read afterwards may use them, as in `sum(cost) <= 60`.
    ///
    /// ```
    /// # use permrank::{Column, Problem};
    /// let columns = [Column::from_text("cost", ["4", "2.5", "3"]), Column::from_text("kind", ["a", "b", "a"])];
    /// let problem = Problem::parse("9, 7, 8", "choose 2")?.with_columns(columns)?;
    /// let problem = problem.subject_to("sum(cost, kind = a) < 5")?;
    /// assert_eq!(problem.constraints()[0].to_string(), "4x1 + 3x3 < 5");
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn with_columns(self, columns: impl IntoIterator<Item = Column>) -> Result<Self> {
        let columns: Vec<_> = columns.into_iter().take(limits::COLUMNS + 1).collect();
        // A link holds the costs as further columns, so the two count together.
        limits::check_columns(columns.len() + self.costs().map_or(0, Costs::columns))
            .and_then(|()| check_columns(&columns, self.positions()))
            .map_err(|error| error.in_field("columns"))?;
        Ok(Self { columns, source: Aside(None), ..self })
    }

    /// The number of positions, n.
    pub fn positions(&self) -> usize {
        self.coefficients.len()
    }

    /// The coefficients of L. They are all 0 in a problem that has [`costs`](Self::costs) instead.
    pub fn coefficients(&self) -> &[Number] {
        &self.coefficients
    }

    /// The matrix that replaces the coefficients and the elements, if there is one.
    pub fn costs(&self) -> Option<&Costs> {
        self.costs.as_ref()
    }

    /// Whether any permutation may be ruled out, by a constraint or by a forbidden cell.
    pub(crate) fn is_restricted(&self) -> bool {
        !self.constraints.is_empty() || self.costs().is_some_and(Costs::has_forbidden_cells)
    }

    /// The elements, as they were given. With [`costs`](Self::costs), they are the column numbers that x can hold.
    pub fn elements(&self) -> &[Number] {
        &self.elements
    }

    /// Whether there may be more elements than positions.
    pub fn is_partial(&self) -> bool {
        self.partial
    }

    /// The constraints.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The constraints grouped by the rule that they came from, each of which can be read back as a sentence.
    ///
    /// ```
    /// # use permrank::{Column, Problem};
    /// let team = Column::from_text("Team", ["Red", "Blue", "Red"]);
    /// let problem = Problem::parse("9, 7, 8", "choose 2")?.with_columns([team])?.subject_to("count <= 1 per Team")?;
    /// let rule = problem.rules().next().unwrap();
    /// assert_eq!(rule.sentence(), "For each Team, at most 1 row is chosen.");
    /// assert_eq!(rule.constraints().len(), 2);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
        Rule::all_in(&self.constraints)
    }

    /// What is done when a rule needs a number from a cell that has none. `None` makes that an error.
    pub fn missing(&self) -> Option<Missing> {
        self.missing
    }

    /// Which end of the order comes first.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The labels of the positions, if any were given.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// The columns of further data about the positions, which rules may use.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The label of a position counted from 0: its name, or else `x1`, `x2` and so on.
    pub fn name(&self, position: usize) -> Cow<'_, str> {
        match self.names().and_then(|names| names.get(position)).filter(|name| !name.is_empty()) {
            Some(name) => name.into(),
            None => format!("x{}", position + 1).into(),
        }
    }

    /// The first constraint that `x` breaks. It does not check `x` itself: entries missing from its end count as zero.
    pub fn broken_by(&self, x: &[Number]) -> Option<&Constraint> {
        self.constraints.iter().find(|constraint| !constraint.holds(x))
    }

    /// The same problem with only the constraints for which `keep` returns true.
    #[must_use]
    pub fn keeping(&self, keep: impl Fn(&Constraint) -> bool) -> Self {
        Self {
            coefficients: self.coefficients.clone(),
            elements: self.elements.clone(),
            costs: self.costs.clone(),
            constraints: self.constraints.iter().filter(|constraint| keep(constraint)).cloned().collect(),
            sense: self.sense,
            names: self.names.clone(),
            columns: self.columns.clone(),
            missing: self.missing,
            role_columns: self.role_columns.clone(),
            cell_decimal: self.cell_decimal.clone(),
            objective_headers: self.objective_headers.clone(),
            title: self.title.clone(),
            note: self.note.clone(),
            partial: self.partial,
            padded_from: self.padded_from.clone(),
            source: Aside(None),
        }
    }

    /// Fails unless `length`, which is the length of the list in `field`, equals the number of positions.
    pub(crate) fn check_length(&self, length: usize, field: &str) -> Result<()> {
        let n = self.positions();
        if length == n {
            return Ok(());
        }
        let found = if field == "x" { "numbers in x" } else { field };
        let cause = match self.costs {
            Some(_) => {
                format!("The counts differ: {} of costs but {length} {found}. Give one for each row.", plural(n, "row"))
            }
            None => format!("The counts differ: {n} coefficients but {length} {found}. Give one for each coefficient."),
        };
        Err(Error::input(cause).in_field(field))
    }
}

/// The error for a `field` that is given together with costs.
pub(crate) fn beside_costs(field: &str) -> Error {
    let cause = "A matrix of costs stands in place of the coefficients, the elements and partial. Give it alone.";
    Error::input(cause).in_field(field)
}

/// The error for capacities or element names in a problem that has no costs.
pub(crate) fn without_costs() -> Error {
    Error::input("This is about the columns of a matrix, but the problem has no costs. Give costs, or leave this out.")
}

/// Collects a list, and checks each number and the length so far. It stops at the first fault, so the list may be
/// endless.
fn checked_list(
    numbers: impl IntoIterator<Item = Number>,
    check_count: fn(usize) -> Result<()>,
) -> Result<Vec<Number>> {
    let mut list = Vec::new();
    for number in numbers {
        check_count(list.len() + 1)?;
        list.push(number.checked()?);
    }
    Ok(list)
}

/// Checks that the columns are within the limits, have distinct headers, and have one cell for each position.
pub(crate) fn check_columns(columns: &[Column], positions: usize) -> Result<()> {
    limits::check_columns(columns.len())?;
    limits::check_text(columns.iter().flat_map(Column::labels).flatten().map(String::len).sum())?;
    for (index, column) in columns.iter().enumerate() {
        let header = column.header();
        if header.trim().is_empty() {
            return Err(Error::input(format!("Column {} has no header. Give it one.", index + 1)));
        }
        if columns[..index].iter().any(|earlier| earlier.header() == header) {
            return Err(Error::input(format!("Column {} comes twice. Rename one.", quote(header))));
        }
        if column.len() != positions {
            return Err(Error::input(format!(
                "Column {} has {} cells for {positions} positions. Give one for each.",
                quote(header),
                column.len()
            )));
        }
        for number in column.numbers().unwrap_or_default() {
            number.check()?;
        }
    }
    Ok(())
}
