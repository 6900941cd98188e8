//! A parser by recursive descent, with one token of lookahead.
//!
//! This file has its state and its small steps. The grammar itself is in `rule`, `row`, `expression` and `arguments`,
//! with one method for each production.

use super::{
    scanner::{Kind, Scanner, Token},
    tree::Span,
};
use crate::{
    Error, Result,
    error::quote,
    text::formulas::{advice, scope::Scope},
};

/// How deep brackets may be nested. This also bounds the recursion of everything that walks the tree.
const MOST_DEPTH: usize = 16;

pub(crate) struct Parser<'a> {
    /// It stands just after `token`.
    pub(super) scanner: Scanner<'a>,
    pub(super) scope: &'a Scope<'a>,
    /// The next token, which has not been taken yet.
    pub(super) token: Token,
    /// Where the last thing that was taken ends.
    pub(super) taken_to: usize,
    /// Whether the current rule has had a comparison sign.
    pub(super) has_compared: bool,
    /// The label of the current rule.
    pub(super) label: Option<String>,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// Parses the `span` of `text`.
    pub fn new(text: &'a str, span: Span, scope: &'a Scope<'a>) -> Result<Self> {
        let mut scanner = Scanner::new(text, span, scope);
        let token = scanner.next_token()?;
        Ok(Self { scanner, scope, token, taken_to: span.start, has_compared: false, label: None, depth: 0 })
    }

    pub(super) fn text(&self) -> &'a str {
        self.scanner.text()
    }

    /// The next token as it was typed.
    pub(super) fn token_text(&self) -> &'a str {
        self.token.span.of(self.text())
    }

    /// Takes the next token.
    pub(super) fn advance(&mut self) -> Result<Token> {
        let following = self.scanner.next_token()?;
        self.taken_to = self.token.span.end;
        Ok(std::mem::replace(&mut self.token, following))
    }

    /// Goes on from a `byte`, after the text before it has been read in some other way than as tokens.
    pub(super) fn resume_at(&mut self, byte: usize) -> Result<()> {
        self.scanner.move_to(byte);
        self.token = self.scanner.next_token()?;
        self.taken_to = byte;
        Ok(())
    }

    /// The kind of the token after the next.
    pub(super) fn second_kind(&self) -> Kind {
        self.scanner.tokens().next().map_or(Kind::End, |token| token.kind)
    }

    pub(super) fn is_at(&self, sign: char) -> bool {
        self.token.kind == Kind::Sign(sign)
    }

    pub(super) fn is_at_any(&self, signs: &str) -> bool {
        matches!(self.token.kind, Kind::Sign(sign) if signs.contains(sign))
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.token.kind == Kind::End
    }

    /// Takes the next token if it is `sign`, and says whether it was.
    pub(super) fn take(&mut self, sign: char) -> Result<bool> {
        if self.is_at(sign) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn is_at_word(&self, word: &str) -> bool {
        self.token.kind == Kind::Word && self.token_text().eq_ignore_ascii_case(word)
    }

    /// Whether the next token is this keyword. If a position has the same name, the word is that position wherever a
    /// position could stand, which is anywhere but directly before another word or a number.
    pub(super) fn is_at_keyword(&self, keyword: &str) -> bool {
        if !self.is_at_word(keyword) {
            return false;
        }
        if !self.scope.knows(keyword) || self.token_text() == "and" {
            return true;
        }
        self.scanner.tokens().next().is_some_and(|following| match following.kind {
            Kind::Word => !["and", "then"].contains(&following.span.of(self.text())),
            kind => matches!(kind, Kind::Quoted(_) | Kind::Variable(_) | Kind::Number(_)),
        })
    }

    pub(super) fn take_keyword(&mut self, keyword: &str) -> Result<bool> {
        if self.is_at_keyword(keyword) { self.advance().map(|_| true) } else { Ok(false) }
    }

    /// The span from `start` to the end of what has been taken.
    pub(super) fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.taken_to.max(start))
    }

    /// Runs `parse` one level of brackets deeper.
    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MOST_DEPTH {
            return Err(
                Error::input("The brackets are more than 16 deep. Multiply some of them out.").at(self.token.span)
            );
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// The advice for the unknown word that is the next token, if it is one that people try.
    pub(super) fn advice_for_words(&self) -> Option<String> {
        let (before, rest) = self.text().split_at(self.token.span.start);
        advice::for_words(rest, before.trim_end().ends_with(|c: char| c.is_ascii_digit()))
    }

    /// The error for a next token that is not `wanted`.
    pub(super) fn expected(&self, wanted: &str) -> Error {
        if self.is_at_end() {
            let last = self.text()[..self.taken_to].chars().next_back().map_or(0, char::len_utf8);
            return Error::input(format!("The formula ends too soon. Add {wanted}."))
                .at(self.taken_to - last..self.taken_to);
        }
        let rest = &self.text()[self.token.span.start..];
        let advice = match self.token.kind {
            Kind::Sign(sign) => advice::for_sign(sign, rest),
            Kind::Word if self.depth > 0 && self.is_at_word("and") => Some(advice::JOINING_FILTERS.into()),
            Kind::Word if !self.scope.knows(self.token_text()) => self.advice_for_words(),
            _ => None,
        };
        let cause =
            advice.unwrap_or_else(|| format!("Something is missing before {}. Put {wanted} there.", quote(rest)));
        Error::input(cause).at(self.token.span)
    }
}
