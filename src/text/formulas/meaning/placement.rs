//! Turns `x1 != 3` and `Elm in (Mon, Fri)` into constraints.

use super::{Evaluator, Part, linear::Linear};
use crate::{
    Constraint, Error, Number, Result,
    error::quote,
    text::formulas::syntax::tree::{Expr, Node, Placement},
};

/// Past so many elements, a list is not searched for ones that the problem lacks.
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
        if let Some(stranger) = elements.iter().take(MOST_CHECKED).find(|element| !self.scope.has_element(element)) {
            let name = self.scope.name_of_element(stranger).unwrap_or_else(|| stranger.to_string());
            self.notes.hint = Some(format!("No solution has {name} anywhere, so naming it changes nothing."));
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
            "“Not equal” and “in” compare a position with elements, and {} is none. \
             Write one like x1 != 3, or use < or > between two positions.",
            quote(element.span.of(text))
        );
        Err(Error::input(cause).at(element.span))
    }

    /// Refuses `Ash = 2` where another column than the second is called “2”. Beside a variable, a number is always a number.
    pub(super) fn check_column_number(&self, position: &Expr, element: &Expr) -> Result<()> {
        let Some(numeral) = element.numeral().filter(|_| matches!(position.node, Node::Name(_))) else { return Ok(()) };
        let name = &numeral.digits;
        if !self.scope.knows_element(name) || self.scope.element(name).is_ok_and(|number| number == numeral.value) {
            return Ok(());
        }
        let cause = format!(
            "{} could be the name of a column, or a column’s number. Write \"{name}\" for the name, or the row as x1, x2 and so on for the number.",
            quote(name)
        );
        Err(Error::input(cause).at(element.span))
    }
}
