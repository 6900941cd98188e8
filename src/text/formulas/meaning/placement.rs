//! Turns a *placement* into a constraint. That is a rule that says which elements one position may take, such as
//! `x1 != 3` or `Elm in (Mon, Fri)`.
//!
//! This file also checks the comparisons of an assignment problem, where an element is the number of a column and is
//! easily misread. In the examples, Ash and Elm are rows of a matrix of costs, and Mon and Fri are its columns.

use super::{Evaluator, Part, linear::Linear};
use crate::{
    Constraint, Error, Number, Relation, Result,
    error::quote,
    text::formulas::syntax::tree::{Chain, Expr, Node, Placement},
};

/// Only this many elements at the start of a list are looked up, to warn of one that the problem lacks.
const MOST_CHECKED: usize = 20;

impl Evaluator<'_> {
    /// `typed` is the rule's own part of the `text`.
    pub(super) fn placement(&mut self, placement: &Placement, typed: &str, text: &str) -> Result<Part> {
        let position = self.position(&placement.position)?;
        let mut elements = Vec::new();
        for element in &placement.elements {
            self.check_column_number(&placement.position, element)?;
            elements.push(self.element(element, text)?);
        }
        if let Some(unknown) = elements.iter().take(MOST_CHECKED).find(|element| !self.scope.has_element(element)) {
            let name = self.scope.name_of_element(unknown).unwrap_or_else(|| unknown.to_string());
            self.notes.hint.get_or_insert(format!("No solution has {name} anywhere, so naming it changes nothing."));
        }
        Ok(Part {
            constraint: Constraint::placing(position, elements, !placement.is_negated),
            text: typed.into(),
            moved: Linear::default(),
            flipped: false,
            averaged: Vec::new(),
            group: None,
        })
    }

    fn element(&mut self, element: &Expr, text: &str) -> Result<Number> {
        let value = self.linear(element, text)?;
        if element.is_constant() {
            return Ok(value.constant);
        }
        let cause = format!(
            "“Not equal” and “in” compare a position with elements, and {} is not an element. \
             Write a rule like x1 != 3, or use < or > between two positions.",
            quote(element.span.of(text))
        );
        Err(Error::input(cause).at(element.span))
    }

    /// Checks a comparison in an assignment, where x is the number of a column and not a count of anything.
    pub(super) fn check_assignment(&mut self, chain: &Chain) -> Result<()> {
        let side_with = |test: &dyn Fn(&Node) -> bool| chain.sides.iter().find(|side| side.any(&test));
        if let Some(side) = side_with(&|node| matches!(node, Node::Element(_)))
            && chain.sides.iter().all(Expr::is_constant)
        {
            let cause = "This rule names a column but no row. Write one like Ash != Mon. \
                         To say how many rows may take a column, give it a capacity.";
            return Err(Error::input(cause).at(side.span));
        }
        let fixes_row_to_column = chain.comparisons.iter().all(|comparison| comparison.relation == Relation::Equal)
            && chain.sides.iter().any(Expr::is_constant)
            && chain.sides.iter().any(Expr::is_position);
        if side_with(&|node| matches!(node, Node::Call(_))).is_some() {
            self.notes.hint = Some("This sum counts each row by the number of its column, and not once.".into());
        } else if !fixes_row_to_column && self.scope.has_element(&Number::default()) {
            self.notes.hint = Some("A row that gets no column counts as 0 here, which is before every column.".into());
        }
        for pair in chain.sides.windows(2) {
            self.check_column_number(&pair[0], &pair[1])?;
            self.check_column_number(&pair[1], &pair[0])?;
        }
        Ok(())
    }

    /// Refuses `Ash = 2` if a column other than the second is named “2”.
    ///
    /// `x1 = 2` only gets a hint, because saved problems use that form for the column's number.
    pub(super) fn check_column_number(&mut self, position: &Expr, element: &Expr) -> Result<()> {
        let Some(numeral) = element.numeral().filter(|_| position.is_position()) else { return Ok(()) };
        let name = &numeral.digits;
        if !self.scope.knows_element(name) || self.scope.element(name).is_ok_and(|number| number == numeral.value) {
            return Ok(());
        }
        if !matches!(position.node, Node::Name(_)) {
            self.notes.hint = Some(format!(
                "Here {name} counts the columns from 1. For the column that is called {name}, write \"{name}\"."
            ));
            return Ok(());
        }
        let cause = format!(
            "{} could be the name of a column, or a column’s number. \
             Write \"{name}\" for the name, or the row as x1, x2 and so on for the number.",
            quote(name)
        );
        Err(Error::input(cause).at(element.span))
    }
}
