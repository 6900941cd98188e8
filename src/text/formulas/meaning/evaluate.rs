//! Evaluates the syntax tree of an expression as a [`Linear`] form, which is a coefficient for each position and a
//! constant.
//!
//! For example, `2(x1 + 3) - x2` becomes 2·x1 − x2 + 6. Anything that is not linear, such as `x1 * x2`, is an error.

use super::{
    Evaluator,
    linear::{Linear, Terms, bounded, run_between},
};
use crate::{
    Error, Number, Result,
    error::quote,
    limits,
    problem::no_such_position,
    text::formulas::{
        advice,
        rules::check_row,
        syntax::tree::{Call, Expr, Factor, Function, Node, Operator, Span, Term},
    },
};

impl Evaluator<'_> {
    /// The value of an `expression` that was parsed from `text`.
    pub fn linear(&mut self, expression: &Expr, text: &str) -> Result<Linear> {
        let linear = match &expression.node {
            Node::Number(numeral) => Ok(Linear::constant(numeral.value.clone())),
            Node::Variable(_) | Node::Name(_) => self.position(expression).map(|at| Linear::position(at, 1.into())),
            Node::Element(name) => self.scope.element(name).map(Linear::constant),
            Node::Call(call) if call.function == Function::Average => Err(average_not_alone()),
            Node::Call(call) => {
                self.call(call, expression.span, text).map(|summed| Linear { summed, ..Linear::default() })
            }
            Node::Row(row) => self.row(row),
            Node::Ellipsis => Err(advice::no_run()),
            Node::Brackets(inner) => self.linear(inner, text),
            Node::Sum(terms) => self.sum(terms, text),
            Node::Product(first, rest) => self.product(first, rest, text),
        };
        let counted = linear.and_then(|linear| self.spend(linear.len()).map(|()| linear));
        counted.map_err(|error| error.at(expression.span))
    }

    /// The position, counted from 0, of a variable or a name.
    pub(super) fn position(&self, expression: &Expr) -> Result<usize> {
        let position = match expression.node {
            Node::Name(ref name) => self.scope.position(name),
            Node::Variable(index) if index == 0 || self.scope.positions.is_some_and(|last| index > last) => {
                Err(no_such_position(&format!("x{index}"), self.scope.positions))
            }
            Node::Variable(index) => limits::check_positions(index).map(|()| index - 1),
            _ => Err(Error::input("This is not a position. Write a name, or a variable such as x1.")),
        };
        position.map_err(|error| error.at(expression.span))
    }

    fn row(&self, row: &[Number]) -> Result<Linear> {
        check_row(row.len(), self.scope.positions.unwrap_or_default())?;
        let terms = row.iter().cloned().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()).collect();
        Ok(Linear { terms, ..Linear::default() })
    }

    /// A term for each row that passes the call's filters. Its coefficient is the row's cell, or else 1.
    pub(super) fn call(&mut self, call: &Call, span: Span, text: &str) -> Result<Terms> {
        match call.function {
            Function::Sum => {}
            Function::Count => self.require_choice("count", span)?,
            Function::Average => self.require_choice("avg", span)?,
        }
        let cells = call.header.as_ref().map(|header| self.numbers(header)).transpose()?;
        if let Some(header) = call.header.as_ref().filter(|_| call.function == Function::Sum) {
            let header = self.column(header)?.header();
            if !self.notes.summed.iter().any(|summed| summed == header) {
                self.notes.summed.push(header.into());
            }
        }
        let rows = self.rows_that_pass(&call.filters, text)?;
        Ok(rows.into_iter().map(|row| (row, cells.map_or_else(|| 1.into(), |cells| cells[row].clone()))).collect())
    }

    fn sum(&mut self, terms: &[Term], text: &str) -> Result<Linear> {
        if terms.iter().filter(|term| !term.is_negated && matches!(term.value.node, Node::Element(_))).count() > 1 {
            return Err(Error::input("This adds up the names of columns. For any of several, write x1 in (Mon, Fri)."));
        }
        let mut sum = Linear::default();
        for (index, term) in terms.iter().enumerate() {
            let value = match term.value.node {
                Node::Ellipsis => self.elided_terms(terms, index, text).map_err(|error| error.at(term.value.span))?,
                _ => self.term(term, text)?,
            };
            sum.add(value)?;
        }
        Ok(sum)
    }

    fn term(&mut self, term: &Term, text: &str) -> Result<Linear> {
        let value = self.linear(&term.value, text)?;
        Ok(if term.is_negated { value.negated() } else { value })
    }

    /// The terms that the `…` at `index` stands for. Those on either side of it must have the same coefficient.
    fn elided_terms(&mut self, terms: &[Term], index: usize, text: &str) -> Result<Linear> {
        let mut single_at = |offset: isize| -> Result<Option<(usize, Number)>> {
            let term = index.checked_add_signed(offset).and_then(|at| terms.get(at));
            match term.filter(|term| !term.value.any(&|node| *node == Node::Ellipsis)) {
                Some(term) => Ok(self.term(term, text)?.single().cloned()),
                None => Ok(None),
            }
        };
        let before = single_at(-1)?;
        let after = single_at(1)?;
        let (from, coefficient) = before.ok_or_else(advice::no_run)?;
        let (to, last_coefficient) = after.ok_or_else(advice::no_run)?;
        let earlier = single_at(-2)?.filter(|(_, other)| *other == coefficient).map(|(position, _)| position);
        let is_even = coefficient == last_coefficient && terms[index].is_negated == terms[index + 1].is_negated;
        let run = run_between(earlier, from, to).filter(|_| is_even).ok_or_else(advice::no_run)?;
        self.spend(run.len())?;
        Ok(Linear {
            terms: run.into_iter().map(|position| (position, coefficient.clone())).collect(),
            ..Linear::default()
        })
    }

    /// A product may have one factor that names positions. The others are multiplied out first.
    fn product(&mut self, first: &Expr, rest: &[Factor], text: &str) -> Result<Linear> {
        let mut scale = Number::from(1);
        let mut variable_factor = None;
        let factors = rest.iter().map(|factor| (factor.operator, &factor.value));
        for (operator, factor) in [(Operator::Times, first)].into_iter().chain(factors) {
            let value = self.linear(factor, text)?;
            let not_linear = |fault: &str| {
                let span = first.span.to(factor.span);
                Error::input(format!("{} {fault}", quote(span.of(text)))).at(span)
            };
            match (operator, factor.is_constant()) {
                _ if matches!(factor.node, Node::Element(_)) => {
                    return Err(not_linear(
                        "multiplies the name of a column. For several columns, write one like x1 in (Mon, Fri).",
                    ));
                }
                (Operator::Over, true) => {
                    let quotient = scale.checked_div(&value.constant);
                    scale = bounded(quotient.ok_or_else(|| not_linear("divides by zero. Change the divisor."))?)?;
                }
                (_, true) => scale = bounded(scale * value.constant)?,
                (Operator::Over, false) => {
                    return Err(not_linear(
                        "divides by a variable, which is not linear. Multiply both sides by it, or use avg.",
                    ));
                }
                (_, false) if variable_factor.is_some() => {
                    return Err(not_linear(
                        "multiplies two variables, which is not linear. Put + or - between them, or start a new line.",
                    ));
                }
                (_, false) => variable_factor = Some(value),
            }
        }
        variable_factor.unwrap_or_else(|| Linear::constant(1.into())).times(&scale)
    }
}

pub(super) fn average_not_alone() -> Error {
    Error::input("An average stands alone on its side and is compared with a number, as in avg(Age) <= 25.")
}
