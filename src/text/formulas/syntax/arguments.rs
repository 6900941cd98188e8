//! The part of the parser that reads a call such as `sum(Salary, Role = GK)`. A *header* names a column of the
//! problem's table, and a *label* is the text of a cell.
//!
//! ```text
//! call     = "count" | ("sum" | "count" | "avg"), "(", argument, { ",", argument }, ")"
//! argument = header | filter
//! filter   = header, ("=" | "!=" | ["not"] "has"), label
//!          | header, ["not"], "in", "(", label, { ",", label }, ")"
//!          | header, ("<" | "<=" | ">" | ">="), number
//! ```
//!
//! A header or a label without quotation marks is free text, and runs up to the next sign that could end it.

use super::{
    parser::Parser,
    scanner::Kind,
    tree::{Call, Expr, Filter, Function, Node, Phrase, Span, Test},
};
use crate::{
    Error, Relation, Result,
    error::quote,
    text::formulas::words::{first_word, is_opening_quote},
};

const SEPARATORS: &str = ",;";
const HEADER_ENDS: &str = ",;=≠!<>≤≥⩽⩾";

enum Argument {
    /// The `x` of `sum(x)`.
    Everything,
    Header(Phrase),
    Filter(Filter),
}

impl Parser<'_> {
    pub(super) fn call(&mut self, function: Function) -> Result<Expr> {
        let start = self.advance()?.span.start;
        let mut call = Call { function, header: None, filters: Vec::new() };
        if self.is_at('(') {
            self.arguments(&mut call)?;
        }
        let span = self.span_from(start);
        let cause = match (function, &call.header) {
            (Function::Count, Some(_)) if !call.filters.is_empty() => {
                "Each filter needs its own column. For several labels of one column, write count(Role in (GK, DF))."
            }
            (Function::Count, Some(_)) => {
                "count takes a filter, as in count(Role = GK). For each value of a column, write count <= 2 per Team."
            }
            (Function::Average, None) => "avg needs a column of numbers, as in avg(Age).",
            _ => return Ok(Expr { node: Node::Call(call), span }),
        };
        Err(Error::input(cause).at(span))
    }

    /// The next token is the opening bracket.
    fn arguments(&mut self, call: &mut Call) -> Result<()> {
        let mut has_values = false;
        if call.function == Function::Count && self.second_kind() == Kind::Sign(')') {
            self.advance()?;
        }
        while !self.is_at(')') {
            let start = self.token.span.end;
            match self.argument(start)? {
                Argument::Filter(filter) => call.filters.push(filter),
                _ if has_values => {
                    let span = self.span_from(start);
                    let cause = format!(
                        "{} would be a second column to add up. Write sum(a) + sum(b) for two columns, \
                         or Role in (GK, DF) for two labels.",
                        quote(span.of(self.text()))
                    );
                    return Err(Error::input(cause).at(span));
                }
                Argument::Everything => has_values = true,
                Argument::Header(header) => {
                    has_values = true;
                    call.header = Some(header);
                }
            }
            if !self.is_at_any(",;)") {
                return Err(self.expected("a comma or the closing bracket )"));
            }
        }
        self.advance().map(drop)
    }

    fn argument(&mut self, start: usize) -> Result<Argument> {
        let header = self.header_in_call(start)?;
        let end = header.span.end;
        self.resume_at(end)?;
        let is_negated = self.is_at('≠') || self.is_at_word("not");
        let test = match self.token.kind {
            Kind::Relation(_) | Kind::Sign('≠') => self.comparison_test()?,
            Kind::Word => self.keyword_test()?,
            _ if ["x", "X", "х", "*"].contains(&header.span.of(self.text())) => return Ok(Argument::Everything),
            _ => return Ok(Argument::Header(header)),
        };
        Ok(Argument::Filter(Filter { span: self.span_from(header.span.start), header, test, is_negated }))
    }

    /// A header may have the words `in` and `has` in it, so it ends before one of those only if the whole is no header.
    fn header_in_call(&mut self, start: usize) -> Result<Phrase> {
        const MOST_KEYWORDS: usize = 8;
        let whole = self.phrase(start, HEADER_ENDS, "a column")?;
        let typed = whole.span.of(self.text());
        if typed.starts_with(is_opening_quote) || self.scope.has_column(typed) {
            return Ok(whole);
        }
        let is_keyword = |at: &usize| {
            let word = first_word(&typed[at + 1..]);
            ["in", "not", "has"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
        };
        let keywords = typed.match_indices([' ', '\t']).map(|(at, _)| at).filter(is_keyword).take(MOST_KEYWORDS);
        let headers: Vec<&str> = keywords.map(|at| typed[..at].trim_end()).collect();
        let Some(header) = headers.iter().rfind(|header| self.scope.has_column(header)).or(headers.first()) else {
            return Ok(whole);
        };
        Ok(Phrase { text: (*header).into(), span: Span::new(whole.span.start, whole.span.start + header.len()) })
    }

    /// The `= GK` or `> 30` of a filter.
    fn comparison_test(&mut self) -> Result<Test> {
        self.scanner.move_to(self.token.span.start);
        let sign = self.scanner.filter_sign();
        let after_sign = self.scanner.position();
        match sign {
            Kind::Relation(relation) if relation != Relation::Equal => {
                self.resume_at(after_sign)?;
                let bound = self.side()?;
                if !bound.is_constant() || matches!(self.token.kind, Kind::Relation(_)) {
                    let cause = "A filter compares one column with one number, as in count(Age > 30). \
                                 For a range, write count(Age >= 20, Age <= 30).";
                    return Err(Error::input(cause).at(bound.span));
                }
                Ok(Test::Compared(relation, bound.into()))
            }
            _ => Ok(Test::OneOf(vec![self.label_at(after_sign)?])),
        }
    }

    /// The `has PG` or `not in (GK, DF)` of a filter.
    fn keyword_test(&mut self) -> Result<Test> {
        if self.is_at_word("has") {
            return self.label_at(self.token.span.end).map(Test::Has);
        }
        if self.is_at_word("not") {
            self.advance()?;
            if self.is_at_word("has") {
                return self.label_at(self.token.span.end).map(Test::Has);
            }
        }
        if !self.is_at_word("in") {
            return Err(self.expected("one of =, !=, <, >, in, not in and has"));
        }
        self.advance()?;
        if !self.is_at('(') {
            let cause = "The labels after “in” go in round brackets, as in Role in (GK, DF).";
            return Err(Error::input(cause).at(self.token.span));
        }
        let mut labels = vec![self.label_at(self.token.span.end)?];
        while self.is_at_any(SEPARATORS) {
            labels.push(self.label_at(self.token.span.end)?);
        }
        if self.take(')')? { Ok(Test::OneOf(labels)) } else { Err(self.expected("a comma or the closing bracket )")) }
    }

    /// Takes the label that follows the byte `start`.
    fn label_at(&mut self, start: usize) -> Result<Phrase> {
        let label = self.phrase(start, SEPARATORS, "a label")?;
        self.resume_at(label.span.end)?;
        Ok(label)
    }

    /// The text that follows the byte `start`: what is in quotation marks, or else all up to one of the `ends` or to a
    /// bracket that it did not open. The caller says where to resume.
    pub(super) fn phrase(&mut self, start: usize, ends: &str, wanted: &str) -> Result<Phrase> {
        let rest = self.text()[start..].trim_start();
        let phrase_start = self.text().len() - rest.len();
        if rest.starts_with(is_opening_quote) {
            self.scanner.move_to(phrase_start);
            let text = self.scanner.quoted()?;
            return Ok(Phrase { text, span: Span::new(phrase_start, self.scanner.position()) });
        }
        let mut depth = 0;
        let is_end = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth < 0 || (depth == 0 && ends.contains(c))
        };
        let text = rest[..rest.find(is_end).unwrap_or(rest.len())].trim_end();
        if text.is_empty() {
            self.resume_at(start)?;
            return Err(self.expected(wanted));
        }
        Ok(Phrase { text: text.into(), span: Span::new(phrase_start, phrase_start + text.len()) })
    }
}
