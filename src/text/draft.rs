//! Builds a [`Problem`] from its parts as they were given, some of which are still text.
//!
//! The page's fields, links, JSON files and JavaScript objects all fill in a [`Draft`]. The parts depend on one
//! another, since a formula may use the names and the columns, so this file reads them in the right order and checks
//! that they agree.

use super::{
    elements::Elements,
    formulas::{
        objective::Objective,
        rules::{RuleReader, check_row, lines},
        scope::Scope,
    },
    numbers::{cells::mark_for_text_columns, marks::Place},
    roles::Role,
};
use crate::{
    Column, Constraint, Decimal, Error, Missing, Number, Problem, Result, Sense, limits,
    problem::{beside_costs, check_columns},
};

/// A list, or a text that is still to be read.
pub(super) enum Given {
    Text(String),
    Numbers(Vec<Number>),
}

/// The constraints, which are still to be read.
pub(super) enum GivenRules {
    Text(String),
    /// Each has its place in the list as its line.
    List(Vec<GivenRule>),
}

pub(super) enum GivenRule {
    Text(String),
    /// A constraint, and the number of coefficients that were given for it.
    Row(Constraint, usize),
}

pub(super) struct Draft {
    /// If this is set, it is the problem of a matrix of costs, and stands in place of the next two.
    pub of_costs: Option<Problem>,
    pub coefficients: Given,
    pub elements: Given,
    pub rules: GivenRules,
    pub sense: Option<Sense>,
    pub names: Option<Vec<String>>,
    pub columns: Vec<Column>,
    pub role_columns: Vec<Column>,
    /// Headers that stand for the coefficients, the elements and the names, in that order. Any may be empty.
    pub role_headers: Vec<String>,
    pub partial: bool,
    pub missing: Option<Missing>,
    /// The decimal mark of the numbers in columns of text.
    pub cell_decimal: Option<Decimal>,
    /// Settles all numbers that have two readings.
    pub decimal: Option<Decimal>,
}

/// Runs `read`, and blames `field` for any error.
pub(crate) fn within<T>(field: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    read().map_err(|error| error.in_field(field))
}

impl Draft {
    pub fn problem(mut self) -> Result<Problem> {
        if self.cell_decimal.is_none() && self.decimal.is_some() {
            self.cell_decimal = mark_for_text_columns(&self.columns, self.decimal, Place::List);
        }
        let (mut problem, exclusions) = match self.of_costs.take() {
            Some(problem) => (self.with_matrix(problem)?, Vec::new()),
            None => self.of_products()?,
        };
        if let Some(names) = self.names {
            problem = problem.with_names(names)?;
        }
        problem = problem.with_missing(self.missing).with_columns(self.columns)?;
        within("roleColumns", || check_columns(&self.role_columns, problem.positions()))?;
        problem.role_columns.0 = self.role_columns;
        for (role, header) in Role::ALL.into_iter().zip(&self.role_headers) {
            role.give_header(&mut problem, header);
        }
        problem.cell_decimal.0 = self.cell_decimal;
        constrain(problem, self.rules, exclusions, self.decimal)
    }

    fn with_matrix(&self, problem: Problem) -> Result<Problem> {
        let is_given = |given: &Given| !matches!(given, Given::Text(text) if text.trim().is_empty());
        let parts = [
            ("coefficients", is_given(&self.coefficients)),
            ("elements", is_given(&self.elements)),
            ("partial", self.partial),
        ];
        match parts.into_iter().find(|(_, is_given)| *is_given) {
            Some((field, _)) => Err(beside_costs(field)),
            None => Ok(problem.with_sense(self.sense.unwrap_or_default())),
        }
    }

    /// The problem of the coefficients and the elements, and the constraints that leave out the rows with gaps in its
    /// formula.
    fn of_products(&mut self) -> Result<(Problem, Vec<Constraint>)> {
        let elements = within("elements", || match &mut self.elements {
            Given::Text(text) => Elements::read(text, self.decimal),
            Given::Numbers(numbers) => Ok(Elements::Listed(std::mem::take(numbers))),
        })?;
        let (objective, positions) = self.objective(&elements)?;
        let sense = within("coefficients", || agreed_sense(&objective, self.sense))?;

        // A formula leaves out the positions whose coefficient is 0, so something else must say how many there are.
        let mut coefficients = objective.coefficients;
        let written = coefficients.len();
        if objective.is_formula {
            let listed = match &elements {
                Elements::Listed(elements) if !self.partial => elements.len(),
                _ => 0,
            };
            coefficients.resize(written.max(positions.unwrap_or(listed)), Number::default());
        }
        let padded_from = (positions.is_none() && coefficients.len() > written).then_some(written);

        let problem = Problem::new(coefficients)?.with_sense(sense).with_partial(self.partial)?;
        let mut problem = elements.arranged_in(problem)?;
        problem.padded_from.0 = padded_from;
        problem.objective_headers.0 = objective.headers;
        Ok((problem, objective.exclusions))
    }

    /// The objective, and the number of positions if the names or the columns give it.
    fn objective(&mut self, elements: &Elements) -> Result<(Objective, Option<usize>)> {
        let mut role_columns = self.role_columns.clone();
        if let Some(names) = &self.names
            && let Some(header) = self.role_headers.get(Role::Names as usize)
            && !header.is_empty()
        {
            role_columns.push(Column::from_text(header, names));
        }
        let scope = Scope::new(self.names.as_deref(), &self.columns, &role_columns, self.cell_decimal);
        let scope = scope.with_settings(elements.kind(), self.missing, self.decimal);
        let positions = scope.positions.unwrap_or_default();
        within("columns", || check_columns(&self.columns, positions))?;
        within("roleColumns", || check_columns(&self.role_columns, positions))?;
        let objective = within("coefficients", || match &mut self.coefficients {
            Given::Text(text) if text.trim().is_empty() && text.len() <= limits::TEXT_BYTES => {
                Ok(Objective::list(vec![Number::default(); positions]))
            }
            Given::Text(text) => Objective::read(text, &scope),
            Given::Numbers(numbers) => Ok(Objective::list(std::mem::take(numbers))),
        })?;
        Ok((objective, scope.positions))
    }
}

fn agreed_sense(objective: &Objective, given: Option<Sense>) -> Result<Sense> {
    match (objective.sense, given) {
        (Some(said), Some(given)) if said != given => {
            Err(Error::input(format!("The formula says {said}, but the sense is {given}. Change one of them.")))
        }
        _ => Ok(given.or(objective.sense).unwrap_or(if objective.suggests_max { Sense::Max } else { Sense::Min })),
    }
}

/// `problem` with the `rules`, and after them the `extra` constraints. It keeps the text for its links and files.
pub(super) fn constrain(
    problem: Problem,
    rules: GivenRules,
    extra: Vec<Constraint>,
    decimal: Option<Decimal>,
) -> Result<Problem> {
    let scope = Scope::of(&problem, decimal);
    let mut reader = RuleReader::new(&scope);
    let mut source = rules.text();
    let last_line = within("constraints", || rules.read_into(&mut reader, problem.positions()))?;
    for (constraint, line) in extra.into_iter().zip(last_line + 1..) {
        if let Some(source) = &mut source {
            *source = if source.is_empty() { constraint.to_string() } else { format!("{source}\n{constraint}") };
        }
        within("constraints", || reader.add(constraint, line))?;
    }
    let constraints = reader.finish();
    let mut problem = problem.with_constraints(constraints)?;
    // A text that needed telling its decimal mark might not read back.
    problem.source.0 = source.filter(|_| decimal.is_none());
    Ok(problem)
}

impl GivenRules {
    /// All the rules as one text, unless some are rows of numbers.
    fn text(&self) -> Option<String> {
        let typed = |rule: &GivenRule| if let GivenRule::Text(text) = rule { Some(text.clone()) } else { None };
        match self {
            Self::Text(text) => Some(text.clone()),
            Self::List(rules) => rules.iter().map(typed).collect::<Option<Vec<_>>>().map(|lines| lines.join("\n")),
        }
    }

    /// Returns the number of the last line.
    fn read_into(self, reader: &mut RuleReader, positions: usize) -> Result<usize> {
        let rules = match self {
            Self::Text(text) if text.is_empty() => return Ok(0),
            Self::Text(text) => return reader.read(&text, |line| line).map(|()| lines(&text).count()),
            Self::List(rules) => rules,
        };
        let count = rules.len();
        for (rule, place) in rules.into_iter().zip(1..) {
            match rule {
                GivenRule::Text(text) => reader.read(&text, |_| place),
                GivenRule::Row(constraint, length) => {
                    check_row(length, positions).and_then(|()| reader.add(constraint, place))
                }
            }
            .map_err(|error| error.on_line(place))?;
        }
        Ok(count)
    }
}

/// The constraints of `problem` as formulas in x that read back. If there are too many for a line each, those that came
/// from one line share one again.
pub(crate) fn write_constraints(problem: &Problem) -> Vec<String> {
    let constraints = problem.constraints();
    let must_share = constraints.len() > limits::CONSTRAINTS;
    let write_line = |line: &[Constraint]| line.iter().map(Constraint::to_string).collect::<Vec<_>>().join("; ");
    constraints.chunk_by(|one, other| must_share && one.shares_line_with(other)).map(write_line).collect()
}
