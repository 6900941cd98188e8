//! Reads the rules of a problem, line by line, into linear constraints.
//!
//! [`RuleReader`] parses each rule, checks that it is not ambiguous, and evaluates it. It adds the line to any error,
//! and enforces the limits on the numbers of rules, constraints and terms.

use super::{
    doubts,
    meaning::Evaluator,
    scope::Scope,
    syntax::{
        parser::Parser,
        tree::{Body, Rule, Span},
    },
};
use crate::{Constraint, Error, Number, Result, limits, text::numbers::spelling::is_line_end};

/// The lines of a text, with any of the line ends that a clipboard may have.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(is_line_end))
}

/// A line without the `subject to` that textbooks put before the first constraint.
fn without_lead(line: &str) -> &str {
    let line = line.trim();
    let starts_line = |lead: &&str| line.get(..lead.len()).is_some_and(|words| words.eq_ignore_ascii_case(lead));
    match ["s.t.", "subject to"].into_iter().find(starts_line) {
        Some(lead) => line[lead.len()..].trim_start_matches(':'),
        None => line,
    }
}

/// Checks that the number of coefficients `found` in a row is the number of positions.
pub(crate) fn check_row(found: usize, positions: usize) -> Result<()> {
    if found == positions {
        return Ok(());
    }
    let numbers = if found == 1 { "number" } else { "numbers" };
    Err(Error::input(format!(
        "The counts differ: {positions} positions but {found} {numbers} in this row. Give one for each."
    )))
}

/// Gathers the constraints of one problem, from texts and from rows of numbers.
pub(crate) struct RuleReader<'a> {
    scope: &'a Scope<'a>,
    evaluator: Evaluator<'a>,
    constraints: Vec<Constraint>,
    /// The lines that have held a rule, and the terms of all the constraints.
    lines: usize,
    terms: usize,
}

impl<'a> RuleReader<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self { scope, evaluator: Evaluator::new(scope), constraints: Vec::new(), lines: 0, terms: 0 }
    }

    /// Reads a text with any number of lines. `number` gives the line to record for each, counted from 1.
    pub fn read(&mut self, text: &str, number: impl Fn(usize) -> usize) -> Result<()> {
        limits::check_text(text.len())?;
        // A text that plainly has too many rules is refused before the work of reading the first thousand.
        let has_comparison = |line: &&str| line.split('#').next().is_some_and(|rule| rule.contains(['<', '>', '=']));
        limits::check_constraints(text.lines().filter(has_comparison).take(limits::CONSTRAINTS + 1).count())?;

        for (line, index) in lines(text).zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            let line = without_lead(line);
            let start = line.as_ptr().addr() - text.as_ptr().addr();
            let span = Span::new(start, start + line.len());
            self.read_line(text, span, number(index))
                .map_err(|error| error.at(span).in_text(text).on_line(number(index)))?;
        }
        Ok(())
    }

    fn read_line(&mut self, text: &str, span: Span, line: usize) -> Result<()> {
        let mut parser = Parser::new(text, span, self.scope)?;
        let mut previous: Option<Rule> = None;
        while let Some(rule) = parser.next_rule()? {
            let mut add = || {
                if let Body::Chain(chain) = &rule.body {
                    doubts::check_chain(chain, text, self.scope)?;
                }
                let constraints = self.evaluator.constraints(
                    &rule,
                    text,
                    doubts::hint(&rule, previous.as_ref(), text, self.scope),
                )?;
                constraints.into_iter().try_for_each(|constraint| self.push(constraint, line))
            };
            add().map_err(|error| error.at(rule.span).in_rule(rule.label.as_deref()))?;
            previous = Some(rule);
        }
        self.lines += usize::from(previous.is_some());
        limits::check_constraints(self.lines)
    }

    /// Adds a constraint that was not read from text, as a line of its own.
    pub fn add(&mut self, constraint: Constraint, line: usize) -> Result<()> {
        self.lines += 1;
        limits::check_constraints(self.lines)
            .and_then(|()| self.push(constraint, line))
            .map_err(|error| error.on_line(line))
    }

    fn push(&mut self, constraint: Constraint, line: usize) -> Result<()> {
        limits::grow_ahead(self.terms, constraint.size(), size_of::<(usize, Number)>());
        self.terms += constraint.size();
        constraint.check_numbers()?;
        self.constraints.push(constraint.on_line(line));
        limits::check_expansion(self.constraints.len(), self.terms)
    }

    pub fn finish(self) -> Vec<Constraint> {
        self.constraints
    }
}
