//! Splits a formula into tokens, each with its span.
//!
//! The parser asks for one token at a time, because headers and labels are not made of tokens: the label in
//! `count(Game = LAC@NO 12/03)` is simply the text up to the bracket.

use super::{
    letters::Letters,
    numeral,
    tree::{Numeral, Span},
};
use crate::{
    Error, Number, Relation, Result,
    error::quote,
    text::{
        formulas::{
            scope::Scope,
            words::{first_word, in_word, is_opening_quote, quoted},
        },
        numbers::{
            marks::mark_of_currency,
            spelling::{self, CURRENCIES, GROUP},
        },
    },
};

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Number(Numeral),
    /// `x3`, with its index as it was written.
    Variable(usize),
    /// A keyword, an unknown word, or a position's name, which may have several words.
    Word,
    Quoted(String),
    Relation(Relation),
    /// Any other character, in its plain form. `->` is `→`, `!=` is `≠`, and `&&` is `&`.
    Sign(char),
    End,
}

#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    letters: Letters<'a>,
    scope: &'a Scope<'a>,
    /// Whether a name may take over what would otherwise be part of a number.
    names_apply: bool,
}

impl<'a> Scanner<'a> {
    /// Scans the `span` of `text`.
    ///
    /// A formula that has no word in it means the same whatever names there are. So `x1 <= 2E+3` has the number 2000
    /// even if a position is called E, whereas `100E+10N = 3Y` has that position.
    pub fn new(text: &'a str, span: Span, scope: &'a Scope<'a>) -> Self {
        let letters = Letters { text: &text[..span.end], at: span.start };
        let mut scanner = Self { letters, scope, names_apply: false };
        if scope.has_names() {
            let is_word = |token: Token| match token.kind {
                Kind::Word => token.span.of(text) != "and",
                kind => matches!(kind, Kind::Quoted(_)),
            };
            scanner.names_apply = scanner.tokens().any(is_word);
        }
        scanner
    }

    /// The whole text, up to where the scanner stops.
    pub fn text(&self) -> &'a str {
        self.letters.text
    }

    pub fn move_to(&mut self, byte: usize) {
        self.letters.at = byte;
    }

    /// The tokens from here on, up to the end or to the first that is faulty.
    pub fn tokens(mut self) -> impl Iterator<Item = Token> {
        std::iter::from_fn(move || self.next_token().ok().filter(|token| token.kind != Kind::End))
    }

    pub fn next_token(&mut self) -> Result<Token> {
        self.skip_blanks();
        let start = self.letters.at;
        let kind = self.next_kind()?;
        Ok(Token { kind, span: Span::new(start, self.letters.at) })
    }

    /// Skips spaces, comments and currency signs. The last are also how LaTeX opens and closes a formula.
    fn skip_blanks(&mut self) {
        loop {
            if self.letters.accept('#') {
                let rest = self.letters.rest();
                self.letters.at += rest.find(spelling::is_line_end).unwrap_or(rest.len());
            }
            let is_blank = |c: char| c.is_ascii_whitespace() || c == GROUP || CURRENCIES.contains(&c);
            if self.letters.next_if(is_blank).is_none() && !self.letters.skip_invisible() {
                return;
            }
        }
    }

    fn next_kind(&mut self) -> Result<Kind> {
        let rest = self.letters.rest();
        let Some(first) = rest.chars().next() else { return Ok(Kind::End) };
        if is_opening_quote(first) {
            return self.quoted().map(Kind::Quoted);
        }
        if let Some(index) = self.variable() {
            return Ok(Kind::Variable(index));
        }
        if !self.is_at_name_with_digits()?
            && let Some(numeral) = self.number()?
        {
            return Ok(Kind::Number(numeral));
        }
        if first_word(rest).contains(char::is_alphabetic) {
            self.letters.at += self.word()?.len();
            return Ok(Kind::Word);
        }
        Ok(self.sign())
    }

    fn error_here(&self, length: usize, cause: String) -> Error {
        Error::input(cause).at(self.letters.at..self.letters.at + length)
    }

    /// Takes a text in quotation marks.
    pub fn quoted(&mut self) -> Result<String> {
        let rest = self.letters.rest();
        let Some((inner, length)) = quoted(rest) else {
            let cause = format!("The quotation mark of {} is never closed. Close it after the name.", quote(rest));
            return Err(self.error_here(rest.len(), cause));
        };
        self.letters.at += length;
        Ok(inner)
    }

    /// Takes `x3`, `x₃`, `x_3`, `x 3`, `x_{3}`, `x[3]` or `x(3)`, and returns the 3.
    fn variable(&mut self) -> Option<usize> {
        let mut ahead = self.letters;
        ahead.next_if(|c| c == 'x' || c == 'X')?;
        ahead.next_if(|c| c == '_' || c == ' ' || c == GROUP);
        let closing = ahead.next_if(|c| "([{".contains(c)).map(closing_bracket);
        let mut digits = ahead.take_digits();
        if digits.is_empty() {
            let lowered = std::iter::from_fn(|| ahead.next_if(|c| spelling::subscript(c).is_some()));
            digits = lowered.filter_map(spelling::subscript).collect();
        }
        let is_complete = match closing {
            Some(bracket) => ahead.accept(bracket),
            None => !ahead.peek().is_some_and(in_word),
        };
        if digits.is_empty() || !is_complete {
            return None;
        }
        self.letters = ahead;
        Some(digits.parse().unwrap_or(usize::MAX))
    }

    /// Whether a name such as `3M` starts here.
    fn is_at_name_with_digits(&self) -> Result<bool> {
        let word = first_word(self.letters.rest());
        let after_digits = word.trim_start_matches(|c: char| c.is_numeric() || c == '_');
        if !self.names_apply || after_digits.is_empty() || after_digits == word || !self.scope.knows(word) {
            return Ok(false);
        }
        if self.scope.knows(after_digits) { Err(self.name_or_formula(word)) } else { Ok(true) }
    }

    fn name_or_formula(&self, name: &str) -> Error {
        let cause = "could be one name or a formula. Put the name in quotation marks, or spaces in the formula.";
        self.error_here(name.len(), format!("{} {cause}", quote(name)))
    }

    fn number(&mut self) -> Result<Option<Numeral>> {
        let start = self.letters.at;
        let mut digits = match self.letters.next_if(|c| spelling::fraction(c).is_some()).and_then(spelling::fraction) {
            Some(fraction) => fraction.into(),
            None => numeral::take_mantissa(&mut self.letters),
        };
        if digits.is_empty() {
            return Ok(None);
        }
        if digits == "10"
            && let Some(power) = numeral::take_power(&mut self.letters)
        {
            digits = format!("1e{power}");
        } else if let Some(exponent) = self.exponent()? {
            digits = format!("{digits}e{exponent}");
        }
        if self.letters.accept('%') {
            digits.push('%');
        }
        let in_thousands = first_word(self.letters.rest()).eq_ignore_ascii_case("k") && !self.scope.knows("k");
        if in_thousands {
            self.letters.at += 1;
        }
        let is_latex = self.text().trim_end().ends_with('$');
        let beside =
            [self.text()[..start].trim_end().chars().next_back(), self.letters.rest().trim_start().chars().next()];
        let currency_mark = beside.into_iter().flatten().find_map(mark_of_currency).filter(|_| !is_latex);
        Ok(Some(Numeral { digits, in_thousands, currency_mark, value: Number::default() }))
    }

    /// Takes the exponent of a number, unless its `E` is a name.
    fn exponent(&mut self) -> Result<Option<String>> {
        let mut ahead = self.letters;
        let Some(exponent) = numeral::take_exponent(&mut ahead) else { return Ok(None) };
        let word = first_word(self.letters.rest());
        if self.names_apply && self.scope.knows(word) {
            if exponent.starts_with(['+', '-']) && self.scope.knows_exactly(word) {
                return Ok(None);
            }
            let advice = "Put a space before a name, and write the number out.";
            let cause = format!("After a number, {} could be a name or a power of ten. {advice}", quote(word));
            return Err(self.error_here(word.len(), cause));
        }
        self.letters = ahead;
        Ok(Some(exponent))
    }

    /// The longest name that starts here, or else one word.
    fn word(&self) -> Result<&'a str> {
        let rest = self.letters.rest();
        let word = first_word(rest);
        let is_sum = word.eq_ignore_ascii_case("sum") && rest[word.len()..].trim_start().starts_with('(');
        let Some(name) = self.scope.longer_name(rest).filter(|_| !is_sum) else { return Ok(word) };
        let has_operator = name[word.len()..].trim_start().starts_with(['+', '-', '*', '/', '<', '=', '>']);
        if has_operator && self.scope.knows(word) { Err(self.name_or_formula(name)) } else { Ok(name) }
    }

    fn sign(&mut self) -> Kind {
        let Some(first) = self.letters.next() else { return Kind::End };
        let mut ahead = self.letters;
        // The two characters of `<=` may have spaces between them.
        while "<>=".contains(first) && ahead.accept(' ') {}
        if let Some(kind) = ahead.next().and_then(|second| pair(first, second)) {
            self.letters = ahead;
            return kind;
        }
        single(first)
    }

    /// Takes the sign of a filter, in which a label may follow at once: `Size=<5` has the label `<5`.
    pub fn filter_sign(&mut self) -> Kind {
        let Some(first) = self.letters.next() else { return Kind::End };
        match self.letters.peek().filter(|&second| first != '=' || second == '=').and_then(|second| pair(first, second))
        {
            Some(kind) => {
                self.letters.next();
                kind
            }
            None => single(first),
        }
    }

    /// Where the text that has been scanned ends.
    pub fn position(&self) -> usize {
        self.letters.at
    }
}

fn pair(first: char, second: char) -> Option<Kind> {
    match (first, second) {
        ('<', '=') | ('=', '<') => Some(Kind::Relation(Relation::AtMost)),
        ('>', '=') | ('=', '>') => Some(Kind::Relation(Relation::AtLeast)),
        ('=', '=') => Some(Kind::Relation(Relation::Equal)),
        ('!', '=') | ('<', '>') => Some(Kind::Sign('≠')),
        ('-', '>') => Some(Kind::Sign('→')),
        ('&', '&') => Some(Kind::Sign('&')),
        _ => None,
    }
}

fn single(sign: char) -> Kind {
    match sign {
        '≤' => Kind::Relation(Relation::AtMost),
        '≥' => Kind::Relation(Relation::AtLeast),
        '=' => Kind::Relation(Relation::Equal),
        '<' => Kind::Relation(Relation::Below),
        '>' => Kind::Relation(Relation::Above),
        _ => Kind::Sign(sign),
    }
}

pub(super) fn closing_bracket(opening: char) -> char {
    match opening {
        '[' => ']',
        '{' => '}',
        _ => ')',
    }
}
