//! Linear formulas such as `2(x1 - x_3)/5 + 8,4x₂`, by recursive descent.

use super::{
    references::References,
    scope::{Scope, Terms},
    variables::variable,
};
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
pub(super) struct Linear {
    /// In any order, and with a position more than once, until they are [`merged`](Self::merged).
    pub terms: Terms,
    pub constant: Number,
}

impl Linear {
    pub fn constant(constant: Number) -> Self {
        Self { terms: Vec::new(), constant }
    }

    /// Adds `factor × other`.
    pub fn add(&mut self, factor: &Number, mut other: Self) -> Result<()> {
        if *factor != Number::from(1) {
            for (_, coefficient) in &mut other.terms {
                *coefficient = bounded(factor * &*coefficient)?;
            }
        }
        self.terms.append(&mut other.terms);
        self.constant = bounded(&self.constant + factor * other.constant)?;
        if self.terms.len() > 4 * limits::POSITIONS {
            *self = std::mem::take(self).merged()?;
        }
        Ok(())
    }

    /// The same with one term for each position, in order.
    pub fn merged(mut self) -> Result<Self> {
        if self.terms.is_sorted_by(|a, b| a.0 < b.0) {
            return Ok(self);
        }
        let mut sums = BTreeMap::<usize, Number>::new();
        for (position, coefficient) in self.terms {
            let sum = sums.entry(position).or_default();
            *sum = bounded(&*sum + coefficient)?;
        }
        self.terms = sums.into_iter().collect();
        Ok(self)
    }

    /// The position and the coefficient, if it is one term and no more.
    pub fn single(&self) -> Option<&(usize, Number)> {
        self.terms.first().filter(|_| self.terms.len() == 1 && self.constant.is_zero())
    }
}

/// The positions that `…` stands for between `from` and `to`. `earlier` is the one before `from`, if the run has one.
pub(super) fn run(earlier: Option<usize>, from: usize, to: usize) -> Option<Vec<usize>> {
    // In x1 + x3 + … + x9 the run may go in steps of two, or start at x3.
    let strides = earlier.is_some_and(|earlier| earlier.abs_diff(from) > 1 && (earlier < from) == (from < to));
    (!strides && from != to).then(|| if from < to { (from + 1..to).collect() } else { (to + 1..from).rev().collect() })
}

pub(super) fn no_run() -> Error {
    Error::input(
        "It is not clear what “…” stands for. Put it between the ends of a run of like terms, as in x1 + … + x4.",
    )
}

/// Stops arithmetic that has run far past the limits, before it gets slow.
fn bounded(number: Number) -> Result<Number> {
    if number.numerator().bits() + number.denominator().bits() < 2000 { Ok(number) } else { number.checked() }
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
    /// The character that stands for a name or a sum.
    Reference(char),
    Sign(char),
}

/// Reads cleaned `text`, in which the `references` have been replaced.
pub(super) fn read(text: &str, references: &References, scope: &Scope) -> Result<Linear> {
    let positions = scope.positions;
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
        } else if references.has(next) {
            (Token::Reference(next), next.len_utf8())
        } else if next == '…' {
            (Token::Sign(next), next.len_utf8())
        } else if let Some(kind) = "+-*/()[]{}".find(next) {
            (Token::Sign(b"+-*/()()()"[kind].into()), 1)
        } else {
            let word = shown(rest.split_whitespace().next().unwrap_or_default());
            return Err(Error::input(format!("{word} has no place in a linear formula. Write one like 2x1 - x3.")));
        };
        tokens.push((token, rest));
        rest = rest[length..].trim_start();
    }
    let numbers = read_all(&numerals, scope.decimal)?;
    let mut parser = Parser { text, tokens: &tokens, numbers: &numbers, references, scope };
    let linear = parser.sum(0)?;
    if parser.tokens.is_empty() { linear.merged() } else { Err(parser.expected("+ or -")) }
}

struct Parser<'a> {
    text: &'a str,
    /// The tokens left, each with the text from there on.
    tokens: &'a [(Token, &'a str)],
    numbers: &'a [Number],
    references: &'a References,
    scope: &'a Scope<'a>,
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
        // The latest terms, while they are single variables.
        let mut singles: Vec<(usize, Number)> = Vec::new();
        loop {
            let elided =
                matches!(self.tokens, [(Token::Sign('+' | '-'), _), (Token::Sign('…'), _), ..]).then(|| self.peek());
            if let Some(sign) = elided {
                self.tokens = &self.tokens[2..];
                (self.peek() == sign).then_some(()).ok_or_else(no_run)?;
            }
            let ((factor, unscaled), mut term) = (self.product(depth)?, Linear::default());
            term.add(&factor, unscaled)?;
            if elided.is_some() {
                let (Some((to, coefficient)), Some((from, before))) = (term.single(), singles.pop()) else {
                    return Err(no_run());
                };
                let earlier = singles.last().filter(|(_, other)| other == coefficient).map(|(position, _)| *position);
                let between = run(earlier, from, *to).filter(|_| before == *coefficient).ok_or_else(no_run)?;
                sum.terms.extend(between.into_iter().map(|position| (position, coefficient.clone())));
            }
            singles.drain(
                ..if term.single().is_none() || elided.is_some() {
                    singles.len()
                } else {
                    singles.len().saturating_sub(1)
                },
            );
            singles.extend(term.single().cloned());
            sum.add(&1.into(), term)?;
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
            if !dividing
                && !self.take('*')
                && !matches!(self.peek(), Some(Token::Variable(_) | Token::Reference(_) | Token::Sign('(')))
            {
                return Ok((factor, term.unwrap_or_else(|| Linear::constant(1.into()))));
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Linear> {
        let atom = match self.peek() {
            Some(Token::Number(index)) => Linear::constant(self.numbers[index].clone()),
            Some(Token::Variable(position)) => Linear { terms: vec![(position, 1.into())], ..Linear::default() },
            Some(Token::Reference(stand_in)) => {
                Linear { terms: self.references.terms(stand_in, self.scope)?, ..Linear::default() }
            }
            Some(Token::Sign('…')) => return Err(no_run()),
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
