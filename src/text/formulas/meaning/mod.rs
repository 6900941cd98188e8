//! Turns the syntax tree of a rule into linear constraints. This is where names, headers and labels are looked up.
//!
//! For example, if the column Cost holds 4, 2 and 7, then `sum(Cost) <= 9` becomes 4·x1 + 2·x2 + 7·x3 ≤ 9. One rule may
//! become many constraints. The [`Evaluator`] is defined here, and the submodules add its methods for each form of
//! rule.
//!
//! Each position of the problem is a *row* of its table. A *gap* here is a cell that holds no number.

mod chain;
mod choice;
mod evaluate;
mod filter;
pub(super) mod linear;
mod placement;

use super::{
    scope::Scope,
    syntax::tree::{Body, Phrase, Rule, Span},
    table_column::TableColumn,
};
use crate::{
    Constraint, Error, Missing, Number, Relation, Result,
    error::quote,
    limits,
    problem::{ElementKind, constraint::Written, rule::Origin, slots::Slots},
};
use std::sync::Arc;

/// How much work the formulas of one problem may take, counted in terms. It leaves room to handle each term that the
/// limit on expansion allows several times.
const MOST_WORK: usize = 8 * limits::EXPANDED_TERMS;

/// Works out the formulas of one problem.
pub(super) struct Evaluator<'a> {
    scope: &'a Scope<'a>,
    /// What the current rule has come upon.
    notes: Notes,
    /// The headers of the columns whose gaps have been excluded.
    excluded: Vec<String>,
    work: usize,
}

#[derive(Default)]
struct Notes {
    headers: Vec<String>,
    summed: Vec<String>,
    hint: Option<String>,
    slots: Option<Slots>,
    /// Each column with gaps that no earlier rule used, and the rows of those gaps.
    exclusions: Vec<(String, Vec<usize>)>,
}

/// A constraint, and how it was written, before it is known what its rule is called.
struct Part {
    constraint: Constraint,
    text: String,
    moved: linear::Linear,
    flipped: bool,
    averaged: Vec<usize>,
    group: Option<String>,
}

impl Part {
    /// The sum of x over some `rows`, compared with a `bound`.
    fn counting(rows: impl IntoIterator<Item = usize>, relation: Relation, bound: usize, text: String) -> Self {
        let bound = Number::from(bound as i64);
        let terms = rows.into_iter().map(|row| (row, Number::from(1)));
        let constraint = Constraint::sparse(terms, relation, bound.clone());
        Self {
            constraint,
            text,
            moved: linear::Linear::constant(bound),
            flipped: false,
            averaged: Vec::new(),
            group: None,
        }
    }

    fn of_rule(self, origin: &Arc<Origin>) -> Constraint {
        self.constraint.with_written(Written {
            text: self.text,
            moved_terms: self.moved.terms,
            moved_constant: self.moved.constant,
            flipped: self.flipped,
            averaged: self.averaged,
            group: self.group,
            origin: origin.clone(),
        })
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self { scope, notes: Notes::default(), excluded: Vec::new(), work: 0 }
    }

    /// The constraints of a `rule` that was parsed from `text`, followed by any that exclude the gaps in its columns.
    /// A `hint` about its wording comes before any about its columns.
    pub fn constraints(&mut self, rule: &Rule, text: &str, hint: Option<String>) -> Result<Vec<Constraint>> {
        let parts = match &rule.body {
            Body::Chain(chain) => self.chain(chain, text)?,
            Body::Fill { slots, header } => self.fill(slots, header, rule.span)?,
            Body::Implication { condition, consequence } => {
                vec![self.implication(condition, consequence, rule.span)?]
            }
            Body::Placement(placement) => vec![self.placement(placement, rule.span.of(text), text)?],
        };
        let origin = Arc::new(Origin {
            text: rule.span.of(text).into(),
            is_comparison: matches!(rule.body, Body::Chain(_)),
            label: rule.label.clone(),
            sentence: super::sentence::of_rule(&rule.body, self.scope),
            hint: hint.or(self.notes.hint.take()),
            headers: std::mem::take(&mut self.notes.headers),
            summed: std::mem::take(&mut self.notes.summed),
            slots: self.notes.slots.take(),
        });
        let mut constraints: Vec<Constraint> = parts.into_iter().map(|part| part.of_rule(&origin)).collect();
        constraints.extend(self.take_exclusions());
        Ok(constraints)
    }

    /// The headers of the columns that have been used since the last rule.
    pub fn take_headers(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes.headers)
    }

    /// The constraints that leave out the rows with gaps, for the columns that have been used since the last call.
    pub fn take_exclusions(&mut self) -> Vec<Constraint> {
        let exclusion = |(header, rows): (String, Vec<usize>)| {
            let sentence = match rows.len() {
                1 => format!("The row with no number in {header} is left out."),
                count => format!("The {count} rows with no number in {header} are left out."),
            };
            let text = format!("rows with no number in {header} = 0");
            let origin = Origin { sentence, headers: vec![header], ..Origin::default() };
            Part::counting(rows, Relation::Equal, 0, text).of_rule(&Arc::new(origin))
        };
        self.notes.exclusions.drain(..).map(exclusion).collect()
    }

    fn spend(&mut self, terms: usize) -> Result<()> {
        self.work += terms;
        if self.work > MOST_WORK {
            return Err(Error::limit(
                "The formulas have too many terms to work out. Use fewer sums, or a smaller table.",
            ));
        }
        Ok(())
    }

    /// Fails unless the elements are 0 and 1, which the `keyword` at `span` needs.
    fn require_choice(&self, keyword: &str, span: Span) -> Result<()> {
        if self.scope.elements == ElementKind::Choice {
            return Ok(());
        }
        if self.scope.elements == ElementKind::Columns {
            let advice = "Limit a column by its capacity, and a row by a rule such as Ash != Monday.";
            return Err(Error::input(format!(
                "“{keyword}” is about chosen rows, and an assignment has none. {advice}"
            ))
            .at(span));
        }
        let cause = format!(
            "“{keyword}” is about chosen rows, so it needs the elements 0 and 1. \
             Set the elements to a choice, such as choose 5."
        );
        Err(Error::input(cause).at(span))
    }

    fn column(&mut self, header: &Phrase) -> Result<&'a TableColumn<'a>> {
        let column = self.scope.column(&header.text).map_err(|error| error.at(header.span))?;
        if !self.notes.headers.iter().any(|used| used == column.header()) {
            self.notes.headers.push(column.header().into());
        }
        Ok(column)
    }

    /// The cells of a column that is used as numbers. Its gaps are 0, if the problem says what to do about them.
    fn numbers(&mut self, header: &Phrase) -> Result<&'a [Number]> {
        let column = self.column(header)?;
        let (values, gaps) = column.numbers().map_err(|error| error.at(header.span))?;
        match self.scope.missing {
            _ if gaps.is_empty() => {}
            Some(Missing::Zero) => {
                let cells = if gaps.len() == 1 {
                    "1 cell that is no number counts".into()
                } else {
                    format!("{} cells that are no numbers count", gaps.len())
                };
                self.notes.hint.get_or_insert(format!("In {}, {cells} as 0.", column.header()));
            }
            Some(Missing::Exclude) if !matches!(self.scope.elements, ElementKind::Choice | ElementKind::FromZero) => {
                let cause = format!(
                    "The rows with no number in {} cannot be left out, since no element is 0. \
                     Set the elements to a choice, or count those cells as zero.",
                    quote(column.header())
                );
                return Err(Error::input(cause).at(header.span));
            }
            Some(Missing::Exclude) if self.excluded.iter().any(|excluded| excluded == column.header()) => {}
            Some(Missing::Exclude) => {
                self.excluded.push(column.header().into());
                self.notes.exclusions.push((column.header().into(), gaps.to_vec()));
            }
            None => return Err(Error::input(column.describe_gaps(gaps)).advising(Missing::ADVICE).at(header.span)),
        }
        Ok(values)
    }
}
