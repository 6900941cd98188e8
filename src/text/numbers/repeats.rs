//! Repeats within a list: `1 (5 times)`, Python's `[1]*5`, R's `rep(1, 5)` and Rust's `vec![1; 5]`.
//!
//! Each is joined into one word, such as `1⊕2⊗3` for 1, 2 three times over. The list is then cut as any other.

use super::clean::shown;
use crate::{Error, Number, Result, error::quote};

/// Separates the items that are repeated.
pub(super) const NEXT: char = '⊕';
/// Comes between the items and their count.
pub(super) const TIMES: char = '⊗';

const FORMS: &str = "Write a repeat as 1 (5 times), as [1]*5, or as rep(1, 5).";

/// Refuses `1×5` in a text as it was typed.
pub(super) fn refuse_products(text: &str) -> Result<()> {
    let digit = |c: char| c.is_ascii_digit();
    for (at, sign) in text.match_indices(['*', '×', '·', '⋅', '∙', '∗']) {
        let before = text[..at].trim_end_matches(' ');
        let after = text[at + sign.len()..].trim_start_matches(' ');
        let start = before.trim_end_matches(|c| digit(c) || c == '.');
        let rest = after.trim_start_matches(digit);
        let power = rest.starts_with(['^', '⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻', '⁺']);
        if before.ends_with(digit) && after.starts_with(digit) && !power {
            let product = quote(&text[start.len()..text.len() - rest.len()]);
            let cause = format!("In {product} either number could be the count. {FORMS}");
            return Err(Error::input(cause).on_line(1 + start.matches('\n').count()));
        }
    }
    match text.find([NEXT, TIMES]) {
        Some(at) => Err(Error::input(format!("{} is not a number. {FORMS}", quote(&text[at..])))),
        None => Ok(()),
    }
}

/// Cleaned `text`, with each repeat as one word.
pub(super) fn joined(text: &str) -> Result<String> {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find(['(', '[']) {
        plain.push_str(&rest[..at]);
        rest = &rest[at..];
        let forms = [in_words, python, r, rust];
        let Some(repeat) = forms.iter().find_map(|form| form(&plain, rest)) else {
            plain.push_str(&rest[..1]);
            rest = &rest[1..];
            continue;
        };
        let line = || 1 + plain.matches('\n').count();
        let word = repeat.word.ok_or_else(|| {
            let typed = shown(&[&plain[repeat.kept..], &rest[..rest.len() - repeat.rest.len()]].concat());
            Error::input(format!("{typed} is not plainly a repeat. {FORMS}")).on_line(line())
        })?;
        plain.truncate(repeat.kept);
        plain.push_str(&word);
        rest = repeat.rest;
    }
    plain.push_str(rest);
    Ok(if plain.contains(TIMES) { without_sums(&plain) } else { plain })
}

/// A repeat at a bracket.
struct Repeat<'a> {
    /// How much of the text before the bracket is no part of it.
    kept: usize,
    /// Absent if it may mean something else.
    word: Option<String>,
    rest: &'a str,
}

/// The most bytes between the brackets of a repeat, which keeps the search for its end short.
const LONGEST: usize = 2000;

/// What is between the bracket that `text` starts with and its partner, and what follows.
fn bracketed(text: &str, open: u8, close: u8) -> Option<(&str, &str)> {
    let mut depth = 0;
    let ends = |byte: u8| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0 || depth > 2
    };
    let end = text.bytes().take(LONGEST).position(ends).filter(|&end| end > 0 && text.as_bytes()[end] == close)?;
    Some((&text[1..end], &text[end + 1..]))
}

fn count(text: &str) -> Option<&str> {
    let text = text.trim().trim_end_matches('L');
    (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())).then_some(text)
}

/// The word for the comma-separated `items` of a program, repeated `times` times.
fn word(items: &str, times: &str) -> Option<String> {
    let items: Vec<_> = items.split(',').map(str::trim).collect();
    let plain = |item: &&str| item.split(':').all(|end| end.trim_end_matches('L').parse::<Number>().is_ok());
    items.iter().all(plain).then_some(format!("{}{TIMES}{}", items.join(&NEXT.to_string()), count(times)?))
}

/// `1 (5 times)`
fn in_words<'a>(before: &str, text: &'a str) -> Option<Repeat<'a>> {
    let (inner, rest) = bracketed(text, b'(', b')')?;
    let times = ["times", "time"].iter().find_map(|word| count(inner.trim_end().strip_suffix(word)?))?;
    let number = before.trim_end_matches(' ');
    let follows =
        number.ends_with(|c: char| c.is_ascii_digit() || c == '%') && !rest.starts_with(char::is_alphanumeric);
    Some(Repeat { kept: number.len(), word: follows.then(|| format!("{TIMES}{times}")), rest })
}

/// `[1]*5`, `[1, 2]*5` and `5*[1]`. In mathematics, `5*[1, 2]` and `[1 2]*5` multiply each number.
fn python<'a>(before: &str, text: &'a str) -> Option<Repeat<'a>> {
    let (items, rest) = bracketed(text, b'[', b']')?;
    if let Some(after) = rest.trim_start_matches(' ').strip_prefix('*').map(|after| after.trim_start_matches(' ')) {
        let (times, rest) = after.split_at(after.find(|c| " +,;)]\n".contains(c)).unwrap_or(after.len()));
        return Some(Repeat { kept: before.len(), word: word(items, times), rest });
    }
    let factor = before.trim_end_matches(' ').strip_suffix('*')?.trim_end_matches(' ');
    let kept = factor.trim_end_matches(|c: char| c.is_alphanumeric() || "./-".contains(c)).len();
    Some(Repeat { kept, word: word(items, &factor[kept..]).filter(|_| !items.contains(',')), rest })
}

/// `rep(1, 5)`, `rep(c(1, 2), times = 5)`, `rep(c(1, 0), c(5, 25))` and `rep(c(1, 2), each = 5)`
fn r<'a>(before: &str, text: &'a str) -> Option<Repeat<'a>> {
    let kept = before.strip_suffix("rep").filter(|head| !head.ends_with(char::is_alphanumeric))?.len();
    let (arguments, rest) = bracketed(text, b'(', b')')?;
    let arguments = arguments.replace(' ', "");
    let vector =
        |text: &str| text.strip_prefix("c(").and_then(|text| text.strip_suffix(')')).unwrap_or(text).to_owned();
    let read = || {
        let comma = arguments.strip_prefix("c(").map_or(arguments.find(','), |_| Some(arguments.find("),")? + 1))?;
        let items = vector(&arguments[..comma]);
        let times = &arguments[comma + 1..];
        let counts = match times.strip_prefix("each=") {
            Some(each) => vec![each; items.split(',').count()].join(","),
            None if times.ends_with(')') => vector(times.trim_start_matches("times=")),
            None => return word(&items, times.trim_start_matches("times=")),
        };
        let paired = !items.contains(':') && items.split(',').count() == counts.split(',').count();
        let words = items.split(',').zip(counts.split(',')).map(|(item, times)| word(item, times));
        Some(words.collect::<Option<Vec<_>>>().filter(|_| paired)?.join(", "))
    };
    Some(Repeat { kept, word: read(), rest })
}

/// `vec![1; 5]`
fn rust<'a>(before: &str, text: &'a str) -> Option<Repeat<'a>> {
    let kept = before.strip_suffix("vec!")?.len();
    let (inner, rest) = bracketed(text, b'[', b']')?;
    inner.split_once(';').map(|(item, times)| Repeat { kept, word: word(item, times), rest })
}

/// Where there are repeats, a plus between them or between lists is Python's, which joins them.
fn without_sums(text: &str) -> String {
    let is_repeat = |word: Option<&str>| word.is_some_and(|word| word.contains(TIMES));
    let parts: Vec<_> = text.split('+').collect();
    let joint = |pair: &[&str]| {
        let left = pair[0].trim_end();
        let right = pair[1].trim_start();
        let after_list = left.ends_with(']') || is_repeat(left.rsplit([' ', ',', ';']).next());
        if after_list && (right.starts_with('[') || is_repeat(right.split([' ', ',', ';']).next())) {
            ", "
        } else {
            "+"
        }
    };
    parts.windows(2).fold(parts[0].to_owned(), |text, pair| text + joint(pair) + pair[1])
}
