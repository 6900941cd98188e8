//! Linear formulas such as `2(x1 - x_3)/5 + 8,4x₂`, by recursive descent.

use crate::{
    Error, Number, Result, limits,
    problem::no_such_position,
    text::numbers::{
        clean::{FIRM_COMMA, GROUP},
        marks::{read_all, shown},
    },
};
use std::collections::BTreeMap;

/// `Σ coefficient × x[position] + constant`.
#[derive(Clone, Default)]
pub(crate) struct Linear {
    pub terms: BTreeMap<usize, Number>,
    pub constant: Number,
}

impl Linear {
    pub fn constant(constant: Number) -> Self {
        Self { terms: BTreeMap::new(), constant }
    }

    /// Adds `factor × other`.
    pub fn add(&mut self, factor: &Number, other: &Self) -> Result<()> {
        for (position, coefficient) in &other.terms {
            let sum = self.terms.entry(*position).or_default();
            *sum = bounded(&*sum + &(factor * coefficient))?;
        }
        self.constant = bounded(&self.constant + &(factor * &other.constant))?;
        Ok(())
    }
}

/// Stops arithmetic that has run far past the limits, before it gets slow.
fn bounded(number: Number) -> Result<Number> {
    if number.numerator().bits() + number.denominator().bits() < 2000 { Ok(number) } else { number.checked() }
}

/// Whether `text` names a variable, such as `x1`, `x_{2}` or `x[3]`.
pub(crate) fn has_variable(text: &str) -> bool {
    let starts_word = |at: usize| !text[..at].ends_with(char::is_alphabetic);
    text.match_indices(['x', 'X']).any(|(at, _)| starts_word(at) && variable(&text[at..]).is_some())
}

/// The index of the variable that `text` starts with, and the length of its name.
fn variable(text: &str) -> Option<(&str, usize)> {
    let rest = text.strip_prefix(['x', 'X'])?;
    let rest = rest.strip_prefix(['_', ' ']).unwrap_or(rest);
    let close = rest.chars().next().and_then(|c| "([{".find(c)).map_or("", |kind| &")]}"[kind..=kind]);
    let rest = &rest[close.len()..];
    let (index, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    Some((index, text.len() - rest.strip_prefix(close)?.len())).filter(|_| !index.is_empty())
}

/// The length of the number that `text` starts with.
fn numeral(text: &str) -> usize {
    let digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let within = |&(at, c): &(usize, char)| match c {
        '0'..='9' | '.' => true,
        ',' | FIRM_COMMA | GROUP => at > 0 && digit(at + c.len_utf8()),
        'e' | 'E' => at > 0 && (digit(at + 1) || (text[at + 1..].starts_with(['+', '-']) && digit(at + 2))),
        '+' | '-' => text[..at].ends_with(['e', 'E']),
        '%' => at > 0,
        _ => false,
    };
    text.char_indices().find(|next| !within(next)).map_or(text.len(), |(at, _)| at)
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    /// An index into the formula's numbers.
    Number(usize),
    Variable(usize),
    Sign(char),
}

/// Reads cleaned `text`, for a problem whose number of `positions` may not be known yet.
pub(crate) fn read(text: &str, positions: Option<usize>) -> Result<Linear> {
    let (mut tokens, mut numerals) = (Vec::new(), Vec::new());
    let mut rest = text.trim_start();
    while let Some(next) = rest.chars().next() {
        let (token, length) = if let Some((index, length)) = variable(rest) {
            let index = index.parse().unwrap_or(usize::MAX);
            if index == 0 || positions.is_some_and(|positions| index > positions) {
                return Err(no_such_position(&rest[..length], positions));
            }
            limits::check_positions(index)?;
            (Token::Variable(index - 1), length)
        } else if let length @ 1.. = numeral(rest) {
            numerals.push(&rest[..length]);
            (Token::Number(numerals.len() - 1), length)
        } else if let Some(kind) = "+-*/()[]{}".find(next) {
            (Token::Sign(b"+-*/()()()"[kind].into()), 1)
        } else {
            let word = shown(rest.split_whitespace().next().unwrap_or_default());
            return Err(Error::input(format!("{word} has no place in a linear formula. Write one like 2x1 - x3.")));
        };
        tokens.push((token, rest));
        rest = rest[length..].trim_start();
    }
    let numbers = read_all(&numerals, None).map_err(|(_, error)| error)?;
    let mut parser = Parser { text, tokens: &tokens, numbers: &numbers };
    let linear = parser.sum(0)?;
    if parser.tokens.is_empty() { Ok(linear) } else { Err(parser.expected("+ or -")) }
}

struct Parser<'a> {
    text: &'a str,
    /// The tokens left, each with the text from there on.
    tokens: &'a [(Token, &'a str)],
    numbers: &'a [Number],
}

impl Parser<'_> {
    const DEPTH: usize = 16;

    fn peek(&self) -> Option<Token> {
        self.tokens.first().map(|(token, _)| *token)
    }

    fn take(&mut self, sign: char) -> bool {
        let found = self.peek() == Some(Token::Sign(sign));
        self.tokens = &self.tokens[usize::from(found)..];
        found
    }

    fn sum(&mut self, depth: usize) -> Result<Linear> {
        let mut sum = Linear::default();
        loop {
            let (factor, term) = self.product(depth)?;
            sum.add(&factor, &term)?;
            if !matches!(self.peek(), Some(Token::Sign('+' | '-'))) {
                return Ok(sum);
            }
        }
    }

    /// A product, as its numbers multiplied out and its one factor that has variables.
    fn product(&mut self, depth: usize) -> Result<(Number, Linear)> {
        let start = self.tokens.first().map_or("", |(_, text)| text);
        let fault =
            |what: &str| Error::input(format!("{} {what}. Write a linear formula, like 2x1 - x3.", shown(start)));
        let (mut factor, mut term, mut dividing) = (Number::from(1), None, false);
        loop {
            while let Some(Token::Sign(sign @ ('+' | '-'))) = self.peek() {
                self.take(sign);
                factor = if sign == '-' { -&factor } else { factor };
            }
            let atom = self.atom(depth)?;
            match (atom.terms.is_empty(), dividing) {
                (true, false) => factor = bounded(&factor * &atom.constant)?,
                (true, true) => {
                    factor = bounded(factor.checked_div(&atom.constant).ok_or_else(|| fault("divides by zero"))?)?
                }
                (false, true) => return Err(fault("divides by a variable")),
                (false, false) if term.replace(atom).is_some() => return Err(fault("multiplies two variables")),
                (false, false) => {}
            }
            dividing = self.take('/');
            if !dividing && !self.take('*') && !matches!(self.peek(), Some(Token::Variable(_) | Token::Sign('('))) {
                return Ok((factor, term.unwrap_or_else(|| Linear::constant(1.into()))));
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Linear> {
        let atom = match self.peek() {
            Some(Token::Number(index)) => Linear::constant(self.numbers[index].clone()),
            Some(Token::Variable(position)) => Linear { terms: [(position, 1.into())].into(), ..Linear::default() },
            Some(Token::Sign('(')) if depth == Self::DEPTH => {
                return Err(Error::input("The brackets are more than 16 deep. Multiply some of them out."));
            }
            _ if self.take('(') => {
                let inner = self.sum(depth + 1)?;
                return if self.take(')') { Ok(inner) } else { Err(self.expected("a closing bracket")) };
            }
            _ => return Err(self.expected("a number or a variable")),
        };
        self.tokens = &self.tokens[1..];
        Ok(atom)
    }

    fn expected(&self, what: &str) -> Error {
        Error::input(match self.tokens.first() {
            Some((_, rest)) => format!("Something is missing before {}. Put {what} there.", shown(rest)),
            None => format!("{} ends too soon. Add {what}.", shown(self.text)),
        })
    }
}
