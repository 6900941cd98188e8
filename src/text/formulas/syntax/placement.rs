//! The part of the parser that reads a *placement*. That is a rule that says which elements one position may take, such
//! as `x1 != 3` or `Elm in (Mon, Fri)`.
//!
//! ```text
//! placement = position, "!=", element | position, ["not"], "in", "(", element, { ",", element }, ")"
//! ```

use super::{
    parser::Parser,
    scanner::{Kind, closing_bracket},
    tree::{Expr, Node, Numeral, Placement, Span},
};
use crate::{Error, Number, Result, error::quote, limits, text::numbers::list};

impl Parser<'_> {
    /// The rule that starts here, if it is a placement.
    pub(super) fn placement(&mut self) -> Result<Option<Placement>> {
        if !self.is_at_placement() {
            return Ok(None);
        }
        let position = self.position("a position")?;
        self.has_compared = true;
        if self.take('≠')? {
            return Ok(Some(Placement { position, elements: vec![self.element()?], is_negated: true }));
        }
        let is_negated = self.is_at_word("not") || self.is_at('∉');
        if self.is_at_word("not") {
            self.advance()?;
        }
        self.advance()?;
        Ok(Some(Placement { position, elements: self.nested(Self::elements)?, is_negated }))
    }

    fn is_at_placement(&self) -> bool {
        let is_position = match self.token.kind {
            Kind::Variable(_) | Kind::Quoted(_) => true,
            Kind::Word => self.scope.knows(self.token_text()) || !self.is_at_word("count"),
            _ => false,
        };
        let mut following = self.scanner.tokens().map(|token| match token.kind {
            Kind::Sign('≠') => "≠".into(),
            Kind::Sign('∈' | '∉') => "in".into(),
            Kind::Sign('(' | '[' | '{') => "(".into(),
            _ => token.span.of(self.text()).to_lowercase(),
        });
        is_position
            && match following.next().as_deref() {
                Some("≠") => true,
                // A position may be called `in`, and follow a keyword.
                Some("in") => !self.scope.knows("in") || following.next().as_deref() == Some("("),
                Some("not") => following.next().as_deref() == Some("in") && !self.is_at_keyword("if"),
                _ => false,
            }
    }

    /// The name of an element, or a formula for a number. No position could stand here, so a name that both have is
    /// clear.
    fn element(&mut self) -> Result<Expr> {
        match self.name().filter(|name| self.scope.knows_element(name)) {
            Some(name) if !matches!(self.second_kind(), Kind::Sign('+' | '-')) => {
                Ok(Expr { node: Node::Element(name), span: self.advance()?.span })
            }
            _ => self.side(),
        }
    }

    /// A list of elements in brackets.
    fn elements(&mut self) -> Result<Vec<Expr>> {
        let Kind::Sign(opening @ ('(' | '[' | '{')) = self.token.kind else {
            return Err(self.expected("a list in brackets, such as (1, 4, 5),"));
        };
        let closing = closing_bracket(opening);
        let start = self.token.span.start;
        let mut elements = Vec::new();
        if let Some(span) = self.list_of_numbers(closing) {
            elements = self.numbers(span)?;
            self.resume_at(span.end)?;
        }
        while elements.is_empty() || self.is_at_any(",;") {
            self.advance()?;
            elements.push(self.element()?);
            limits::check_list(elements.len())?;
        }
        if !self.take(closing)? {
            return Err(self.expected(&format!("a comma or the closing bracket {closing}")));
        }
        // Mathematics writes an interval just like this.
        if opening == '['
            && let [low, high] = &elements[..]
        {
            let typed =
                |end: &Expr| end.numeral().map_or(end.span.of(self.text()), |numeral| &numeral.digits).to_owned();
            let low = typed(low);
            let high = typed(high);
            let span = self.span_from(start);
            let advice =
                format!("Write ({low}, {high}) for the two, or a chain like {low} <= x1 <= {high} for the range.");
            let cause = format!(
                "{} could be two elements, or all from one to the other. {advice}",
                quote(span.of(self.text()))
            );
            return Err(Error::input(cause).at(span));
        }
        Ok(elements)
    }

    /// The text from after the next token up to the `closing` bracket, if that has no names.
    fn list_of_numbers(&self, closing: char) -> Option<Span> {
        let is_name = |kind: &Kind| matches!(kind, Kind::Word | Kind::Quoted(_) | Kind::Variable(_) | Kind::Sign('('));
        let last = self.scanner.tokens().find(|token| token.kind == Kind::Sign(closing) || is_name(&token.kind))?;
        let span = Span::new(self.token.span.end, last.span.start);
        (last.kind == Kind::Sign(closing) && !span.of(self.text()).trim().is_empty()).then_some(span)
    }

    /// Reads a list as the field of the elements would, so that `1,4,5` and `1..3` mean what they do there.
    fn numbers(&self, span: Span) -> Result<Vec<Expr>> {
        let text = span.of(self.text());
        let numbers = match text.trim().split_once(',') {
            // The elements tell whether `1,5` is two of them or one.
            Some((whole, part)) if [whole, part].iter().all(|digits| digits.parse::<u64>().is_ok()) => {
                let as_decimal: Number = format!("{whole}.{part}").parse()?;
                let may_be_decimal = as_decimal.to_integer().is_none() && self.scope.has_element(&as_decimal);
                if may_be_decimal || (part.len() > 1 && part.starts_with('0')) {
                    let cause = format!(
                        "{} could be one number or two. Write {whole}.{part}, or {whole}, {part}.",
                        quote(text)
                    );
                    return Err(Error::input(cause).at(span));
                }
                list::read(&format!("{whole}, {part}"), None)
            }
            _ => list::read(text, self.scope.decimal),
        };
        let expression = |value: Number| {
            let numeral = Numeral { digits: value.spelling(), in_thousands: false, currency_mark: None, value };
            Expr { node: Node::Number(numeral), span }
        };
        Ok(numbers.map_err(|error| error.at_no_span().at(span))?.into_iter().map(expression).collect())
    }
}
