//! The part of the parser that reads an arithmetic expression, such as `2x1 + 3(Ash - Bay)`. An expression is the
//! objective, or one side of a comparison.
//!
//! ```text
//! sum     = term, { ("+" | "-"), term }
//! term    = atom, { ("*" | "/"), atom | atom that starts with a name or a bracket }
//! atom    = number | variable | name | element | call | "…" | "(", sum, ")" | "\frac", "{", sum, "}", "{", sum, "}"
//! ```

use super::{
    letters::FRACTION,
    parser::Parser,
    scanner::{Kind, closing_bracket},
    tree::{Expr, Factor, Function, Node, Numeral, Operator, Span, Term},
};
use crate::{
    Decimal, Error, Number, Result,
    error::quote,
    text::{
        formulas::{
            advice,
            words::{is_keyword, written},
        },
        numbers::marks::{Evidence, Place},
    },
};

impl Parser<'_> {
    /// The whole text as one expression, with the punctuation that may end a sentence or a statement.
    pub fn objective(mut self) -> Result<Expr> {
        let formula = self.side()?;
        while self.is_at_any(".,;") {
            self.advance()?;
        }
        if self.is_at_end() { Ok(formula) } else { Err(self.expected("+ or -")) }
    }

    /// An expression whose numbers were written together, and so have one decimal mark.
    pub(super) fn side(&mut self) -> Result<Expr> {
        let mut side = self.sum()?;
        let mut numerals = Vec::new();
        side.gather_numerals(&mut numerals);
        let mut evidence = Evidence::of(numerals.iter().map(|(numeral, _)| numeral.digits.as_str()));
        evidence.currency_mark = numerals.iter().find_map(|(numeral, _)| numeral.currency_mark);
        // Beside a table with decimal commas, neither 3.000 nor 3,000 can be taken for granted.
        let place = if self.scope.cell_decimal == Some(Decimal::Comma) { Place::Unknown } else { Place::Formula };
        let decision = evidence.decide(self.scope.decimal, place);
        for (numeral, span) in numerals {
            let value = decision.read(&numeral.digits).map_err(|error| error.at(span))?;
            numeral.value = if numeral.in_thousands { value * Number::from(1000) } else { value };
        }
        Ok(side)
    }

    fn sum(&mut self) -> Result<Expr> {
        let start = self.token.span.start;
        let mut terms = Vec::new();
        loop {
            let is_negated = self.signs()?;
            terms.push(Term { is_negated, value: self.product()? });
            // LaTeX lines signs up with `&`. After a comparison it may instead start the next rule.
            if self.is_at('&') && !self.has_compared && matches!(self.second_kind(), Kind::Sign('+' | '-')) {
                self.advance()?;
            }
            if !self.is_at_any("+-") {
                break;
            }
        }
        if let [Term { is_negated: false, .. }] = terms[..] {
            return Ok(terms.remove(0).value);
        }
        Ok(Expr { node: Node::Sum(terms), span: self.span_from(start) })
    }

    /// Takes any plus and minus signs, and says whether they make a minus.
    fn signs(&mut self) -> Result<bool> {
        let mut is_minus = false;
        while self.is_at_any("+-") {
            is_minus ^= self.is_at('-');
            self.advance()?;
            self.take('&')?;
        }
        Ok(is_minus)
    }

    fn product(&mut self) -> Result<Expr> {
        let first = self.atom()?;
        let mut rest = Vec::new();
        loop {
            let operator = if self.take('*')? {
                Operator::Times
            } else if self.take('/')? {
                Operator::Over
            } else if self.is_at_factor() {
                Operator::Beside
            } else {
                break;
            };
            rest.push(Factor { operator, value: self.signed_atom()? });
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(Expr { span: self.span_from(first.span.start), node: Node::Product(first.into(), rest) })
    }

    /// Whether the next token may multiply what is before it without a sign. A number may not.
    fn is_at_factor(&self) -> bool {
        match self.token.kind {
            Kind::Variable(_) | Kind::Quoted(_) | Kind::Sign('(' | '[' | '{' | FRACTION | '∑') => true,
            Kind::Word => !self.is_at_keyword("and") && !self.is_at_keyword("per"),
            _ => false,
        }
    }

    /// The `-3` of `x1 * -3`.
    fn signed_atom(&mut self) -> Result<Expr> {
        let start = self.token.span.start;
        let is_negated = self.signs()?;
        let value = self.atom()?;
        if is_negated {
            return Ok(Expr { node: Node::Sum(vec![Term { is_negated, value }]), span: self.span_from(start) });
        }
        Ok(value)
    }

    fn atom(&mut self) -> Result<Expr> {
        if let Some(function) = self.function() {
            return self.nested(|parser| parser.call(function));
        }
        let node = match &self.token.kind {
            Kind::Number(numeral) => Node::Number(numeral.clone()),
            Kind::Sign('…') => Node::Ellipsis,
            Kind::Sign('(' | '[' | '{') => return self.nested(Self::brackets),
            Kind::Sign(FRACTION) => return self.nested(Self::fraction),
            _ => match self.element_name()? {
                Some(name) => Node::Element(name),
                None => return self.position("a number or a variable"),
            },
        };
        Ok(Expr { node, span: self.advance()?.span })
    }

    /// The text of the next token, if it could be a name.
    pub(super) fn name(&self) -> Option<String> {
        match &self.token.kind {
            Kind::Quoted(name) => Some(name.clone()),
            Kind::Word => Some(self.token_text().into()),
            _ => None,
        }
    }

    /// The name of an element, if the next token is one. A name that a position has too is that position, before the
    /// comparison sign. After it, it could be either.
    fn element_name(&self) -> Result<Option<String>> {
        let Some(name) = self.name().filter(|name| self.scope.knows_element(name)) else { return Ok(None) };
        match self.scope.position(&name) {
            Ok(position) if self.has_compared => {
                let advice = format!(
                    "Write x{} for the row, or the column in a list, as in x1 in ({}).",
                    position + 1,
                    written(&name)
                );
                Err(Error::input(format!("{} could be the row or the column of that name. {advice}", quote(&name)))
                    .at(self.token.span))
            }
            Ok(_) => Ok(None),
            Err(_) => Ok(Some(name)),
        }
    }

    /// The function that the next token calls, if it calls one.
    fn function(&self) -> Option<Function> {
        let function = if self.is_at_word("sum") || self.is_at_word("Σ") || self.is_at('∑') {
            Function::Sum
        } else if self.is_at_word("count") {
            Function::Count
        } else if self.is_at_word("avg") || self.is_at_word("average") {
            Function::Average
        } else {
            return None;
        };
        let is_bare_count = function == Function::Count && !self.scope.knows("count");
        (is_bare_count || self.second_kind() == Kind::Sign('(')).then_some(function)
    }

    /// A variable or a name. Otherwise the error asks for what is `wanted`.
    pub(super) fn position(&mut self, wanted: &str) -> Result<Expr> {
        let node = match &self.token.kind {
            Kind::Variable(index) => Node::Variable(*index),
            Kind::Quoted(name) => Node::Name(name.clone()),
            Kind::Word if self.scope.knows(self.token_text()) && self.token_text() != "and" => {
                Node::Name(self.token_text().into())
            }
            Kind::Word => return self.unknown_name(),
            _ => return Err(self.expected(wanted)),
        };
        Ok(Expr { node, span: self.advance()?.span })
    }

    /// Takes a run of words as one name, so that the error for `Amber Albatros` is about the whole of it.
    fn unknown_name(&mut self) -> Result<Expr> {
        let start = self.token.span.start;
        loop {
            if let Some(advice) = self.advice_for_words() {
                return Err(Error::input(advice).at(self.token.span));
            }
            self.advance()?;
            if self.token.kind != Kind::Word || is_keyword(self.token_text()) {
                let span = self.span_from(start);
                return Ok(Expr { node: Node::Name(span.of(self.text()).into()), span });
            }
        }
    }

    fn brackets(&mut self) -> Result<Expr> {
        let opening = self.advance()?;
        let Kind::Sign(bracket) = opening.kind else { return Err(self.expected("a bracket")) };
        let inner = self.sum()?;
        if self.is_at_any(",;") && inner.is_constant() {
            return Err(advice::no_sets().at(opening.span.to(self.token.span)));
        }
        let closing = closing_bracket(bracket);
        if !self.take(closing)? {
            return Err(self.expected(&format!("the closing bracket {closing}")));
        }
        Ok(Expr { node: Node::Brackets(inner.into()), span: self.span_from(opening.span.start) })
    }

    /// `\frac{x_1}{2}`, or `\frac12`.
    fn fraction(&mut self) -> Result<Expr> {
        let start = self.advance()?.span.start;
        let above = self.latex_argument()?;
        let below = self.latex_argument()?;
        let span = self.span_from(start);
        let quotient = Node::Product(above.into(), vec![Factor { operator: Operator::Over, value: below }]);
        Ok(Expr { node: Node::Brackets(Expr { node: quotient, span }.into()), span })
    }

    fn latex_argument(&mut self) -> Result<Expr> {
        if self.is_at('{') {
            return self.brackets();
        }
        if !self.token_text().starts_with(|c: char| c.is_ascii_digit()) {
            return Err(self.expected("an argument in braces"));
        }
        let span = Span::new(self.token.span.start, self.token.span.start + 1);
        let digits = span.of(self.text()).into();
        self.resume_at(span.end)?;
        let numeral = Numeral { digits, in_thousands: false, currency_mark: None, value: Number::default() };
        Ok(Expr { node: Node::Number(numeral), span })
    }
}
