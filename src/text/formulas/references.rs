//! Finds the names and the `sum(…)` calls in a formula as it was typed.
//!
//! Cleaning would change a name's letters, and a name may hold any sign. So each reference is looked up first, and
//! replaced by one character of a private-use plane, which the formula's reader takes for a variable.

use super::{
    scope::{Filter, Scope, Terms, first_word, in_word},
    variables::starts_with_variable,
};
use crate::{Error, Result, error::quote, text::numbers::clean::clean};

/// The character of the first reference. They run on to the end of Unicode.
const FIRST: u32 = 0xf_0000;

/// Each opening quotation mark, with those that may close it.
const QUOTES: [(char, &[char]); 7] = [
    ('"', &['"']),
    ('“', &['”', '“']),
    ('„', &['“', '”']),
    ('«', &['»']),
    ('\'', &['\'']),
    ('‘', &['’']),
    ('`', &['`']),
];

/// The references of one formula, each as it was typed and with what it stands for.
#[derive(Default)]
pub(super) struct References(Vec<(String, Meaning)>);

enum Meaning {
    Position(usize),
    /// Looked up only when it is used, so that a long formula does not hold many at once.
    Sum(Option<String>, Vec<Filter>),
}

impl References {
    /// Gives the references of `text`, and that text cleaned, with a character in place of each and without comments.
    pub fn find(text: &str, scope: &Scope) -> Result<(Self, String)> {
        let (mut references, mut plain, mut rest) = (Self::default(), String::new(), text);
        while let Some(next) = rest.chars().next() {
            let (length, meaning) = match next {
                '#' => {
                    rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
                    continue;
                }
                // A command of LaTeX is no name.
                '\\' => (1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count(), None),
                _ if u32::from(next) >= FIRST => {
                    (next.len_utf8(), Some(Meaning::Position(scope.position(&next.to_string())?)))
                }
                _ => token(rest, plain.ends_with(|c: char| c.is_ascii_digit() || c == '.'), scope)?,
            };
            let typed;
            (typed, rest) = rest.split_at(length);
            match meaning {
                None => plain.push_str(typed),
                Some(meaning) => {
                    let stand_in = char::from_u32(FIRST + references.0.len() as u32);
                    plain.push(stand_in.ok_or_else(|| Error::limit("This line has over 130 000 names. Use sum(…)."))?);
                    references.0.push((typed.into(), meaning));
                }
            }
        }
        Ok((references, clean(&plain)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn get(&self, stand_in: char) -> Option<&(String, Meaning)> {
        self.0.get(u32::from(stand_in).checked_sub(FIRST)? as usize)
    }

    pub fn has(&self, stand_in: char) -> bool {
        self.get(stand_in).is_some()
    }

    pub fn terms(&self, stand_in: char, scope: &Scope) -> Result<Terms> {
        match self.get(stand_in) {
            Some((_, Meaning::Position(position))) => Ok(vec![(*position, 1.into())]),
            Some((_, Meaning::Sum(header, filters))) => scope.sum(header.as_deref(), filters),
            None => Ok(Vec::new()),
        }
    }

    /// `text` with each reference as it was typed.
    pub fn restored(&self, text: &str) -> String {
        let mut restored = String::with_capacity(text.len());
        text.chars().for_each(|c| match self.get(c) {
            Some((typed, _)) => restored.push_str(typed),
            None => restored.push(c),
        });
        restored
    }

    pub fn restore_in(&self, error: Error) -> Error {
        Error::new(error.code(), self.restored(error.cause()))
    }
}

/// The length of what `text` starts with, and its meaning if it is a reference.
fn token(text: &str, after_digit: bool, scope: &Scope) -> Result<(usize, Option<Meaning>)> {
    let named = |length: usize, name: &str| Ok((length, Some(Meaning::Position(scope.position(name)?))));
    let (word, digit) = (first_word(text), |c: char| c.is_ascii_digit());
    // An apostrophe between digits groups thousands.
    if let Some((name, length)) =
        quoted(text).filter(|_| !(after_digit && text.starts_with('\'') && text[1..].starts_with(digit))).transpose()?
    {
        return named(length, &name);
    }
    let two_readings = |whole: &str| {
        Err(Error::input(format!(
            "{} could be one name or a formula. Put the name in quotation marks, or spaces in the formula.",
            quote(whole)
        )))
    };
    if word.is_empty() || word.starts_with(|c: char| c.is_numeric() || c == '_') && !word.contains(char::is_alphabetic)
    {
        return Ok((word.len().max(text.chars().next().map_or(0, char::len_utf8)), None));
    }
    if word.starts_with(char::is_numeric) {
        let factor = word.len() - word.trim_start_matches(|c: char| c.is_numeric() || c == '_').len();
        return match (scope.knows(word), scope.knows(&word[factor..])) {
            (true, true) => two_readings(word),
            (true, false) => named(word.len(), word),
            _ => Ok((factor, None)),
        };
    }
    let rest = &text[word.len()..];
    if after_digit && let Some(length) = exponent(word, rest, scope)? {
        return Ok((length, None));
    }
    let with_index = &text[..text.char_indices().nth(word.chars().count() + 12).map_or(text.len(), |(at, _)| at)];
    if word.starts_with(['x', 'X', 'х', 'Х', 'χ', '𝑥', '𝐱', '𝒙']) && starts_with_variable(&clean(with_index))
    {
        return Ok((word.len(), None));
    }
    if ["sum", "Σ"].iter().any(|call| word.eq_ignore_ascii_case(call)) && rest.trim_start().starts_with('(') {
        let (meaning, rest) = sum(text, &rest.trim_start()[1..])?;
        return Ok((text.len() - rest.len(), Some(meaning)));
    }
    match scope.longer_name(text) {
        Some(name) if scope.knows(word) && name[word.len()..].trim_start().starts_with(|c| "+-*/<=>".contains(c)) => {
            two_readings(name)
        }
        Some(name) => named(name.len(), name),
        None if word == "and" => Ok((word.len(), None)),
        None => named(word.len(), word),
    }
}

/// The length of the `e3` or the `e` of `e-3` that follows a number, unless it is a name.
fn exponent(word: &str, rest: &str, scope: &Scope) -> Result<Option<usize>> {
    let digit = |c: char| c.is_ascii_digit();
    let Some(digits) = word.strip_prefix(['e', 'E']) else { return Ok(None) };
    let signed = digits.is_empty() && rest.strip_prefix(['+', '-']).is_some_and(|rest| rest.starts_with(digit));
    if !signed && !digits.starts_with(digit) || scope.names.iter().any(|name| name == word) && signed {
        return Ok(None);
    }
    if scope.knows(word) {
        let cause = format!(
            "After a number, {} could be a name or a power of ten. Put a space before a name, and write the number out.",
            quote(word)
        );
        return Err(Error::input(cause));
    }
    Ok(Some(word.len() - digits.trim_start_matches(digit).len()))
}

/// What is within the quotation marks that `text` starts with, if it does, and the length with them. A mark within is doubled.
fn quoted(text: &str) -> Option<Result<(String, usize)>> {
    let (open, closing) = QUOTES.iter().find(|(open, _)| text.starts_with(*open))?;
    let (mut inner, mut chars) = (String::new(), text.char_indices().skip(1).peekable());
    while let Some((at, c)) = chars.next() {
        let apostrophe = matches!(c, '\'' | '’') && chars.peek().is_some_and(|(_, next)| in_word(*next));
        if closing.contains(&c) && !apostrophe && chars.next_if(|(_, next)| *next == c).is_none() {
            return Some(Ok((inner, at + c.len_utf8())));
        }
        inner.push(c);
    }
    Some(Err(Error::input(format!("The {open} of {} is never closed. Close it after the name.", quote(text)))))
}

/// Reads the arguments of the `call` of `sum`, from `rest` up to the closing bracket. Gives what follows too.
fn sum<'a>(call: &str, mut rest: &'a str) -> Result<(Meaning, &'a str)> {
    let fault = || {
        let forms = "sum(cost), sum(role = GK) or sum(cost, role = GK)";
        Error::input(format!("{} is not a whole sum. Write one like {forms}.", quote(call)))
    };
    let (mut weights, mut filters) = (Vec::new(), Vec::new());
    loop {
        let (header, is_quoted) = argument(&mut rest, &['=', '≠', '!', '<', '>'])?;
        match ["==", "=", "!=", "≠"].iter().find_map(|sign| Some((sign, rest.strip_prefix(sign)?))) {
            Some((sign, label)) => {
                rest = label;
                let (label, is_quoted) = argument(&mut rest, &[])?;
                (is_quoted || !label.is_empty()).then_some(()).ok_or_else(fault)?;
                filters.push(Filter { header, label, equal: sign.starts_with('=') });
            }
            None if header.is_empty() => return Err(fault()),
            None => {
                weights.push(Some(header).filter(|header| is_quoted || !["x", "X", "х"].contains(&header.as_str())))
            }
        }
        match rest.split_at_checked(1) {
            Some((")", rest)) if weights.len() <= 1 => {
                return Ok((Meaning::Sum(weights.pop().flatten(), filters), rest));
            }
            Some(("," | ";", after)) => rest = after,
            _ => return Err(fault()),
        }
    }
}

/// Takes a header or a label, and says whether it was quoted. Unquoted, it runs up to a comma, a bracket or an `end`.
fn argument(rest: &mut &str, ends: &[char]) -> Result<(String, bool)> {
    let text = rest.trim_start();
    if let Some((inner, length)) = quoted(text).transpose()? {
        *rest = text[length..].trim_start();
        return Ok((inner, true));
    }
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0 || (depth == 0 && (c == ',' || c == ';' || ends.contains(&c)))
    });
    let argument;
    (argument, *rest) = text.split_at(end.unwrap_or(text.len()));
    Ok((argument.trim().into(), false))
}
