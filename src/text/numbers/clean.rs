//! *Cleans* a list or a cell, which is the first step in reading it. Cleaning rewrites Unicode and LaTeX in plain
//! signs, and drops currency signs: `−1.5 × 10⁻³` becomes `-1.5e-3`. Every line stays where it was, so that errors can
//! name the right one.

use super::spelling::{self, CURRENCIES, Command, FIRM_COMMA, GROUP, SOFT_HYPHEN, latex_argument, latex_command};
use crate::error::quote;

pub(crate) fn clean(text: &str) -> String {
    let mut text = plain_characters(text);
    if text.contains(['\\', '{']) {
        text = without_latex(&text);
    }
    if text.contains('^') {
        text = with_exponents(&text);
    }
    if text.contains([GROUP, '\'', '_']) {
        text = with_group_marks(&text);
    }
    text
}

/// Cleaned text in quotation marks, with its commas and spaces as they were typed.
pub(crate) fn shown(text: &str) -> String {
    let start: String = text.chars().take(200).collect();
    quote(&start.replace(FIRM_COMMA, ",").replace(GROUP, " "))
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

fn plain_characters(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut before = ' ';
    for (at, c) in text.char_indices() {
        let digit_follows = || text[at + c.len_utf8()..].starts_with(is_digit);
        match c {
            '\n' if before == '\r' => {}
            // Dropping these would run two numbers into one, or lose a minus sign. They stay, and are refused later.
            _ if CURRENCIES.contains(&c) && plain.ends_with(is_digit) && digit_follows() => plain.push(c),
            SOFT_HYPHEN if !before.is_alphanumeric() && digit_follows() => plain.push(c),
            _ if CURRENCIES.contains(&c) || c == SOFT_HYPHEN || spelling::is_invisible(c) => {}
            _ if c.is_ascii() => plain.push(spelling::plain(c)),
            _ => push_unicode(&mut plain, c, before),
        }
        before = c;
    }
    if plain.contains("...") || plain.contains(". .") {
        plain = plain.replace(". . .", "…").replace("...", "…");
    }
    plain
}

fn push_unicode(plain: &mut String, c: char, before: char) {
    if let Some(raised) = spelling::superscript(c) {
        if spelling::superscript(before).is_none() {
            plain.push('^');
        }
        plain.push(raised);
    } else if let Some(digit) = spelling::subscript(c).filter(|_| !is_digit(before)) {
        plain.push(digit);
    } else if let Some(fraction) = spelling::fraction(c).filter(|_| !before.is_numeric()) {
        plain.extend([fraction, " "]);
    } else if matches!(c, 'е' | 'Е') && is_digit(before) {
        // A Cyrillic letter marks the exponent.
        plain.push('e');
    } else {
        plain.push(spelling::plain(c));
    }
}

fn without_latex(text: &str) -> String {
    let text = text.replace("{,}", &FIRM_COMMA.to_string());
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some((before, from_name)) = rest.split_once('\\') {
        plain.push_str(before);
        let (command, after) = latex_command(from_name);
        rest = after;
        match command {
            Command::Sign(sign) => plain.push(sign),
            Command::Word(word) => plain.push_str(word),
            Command::Layout => {}
            Command::Fraction => match fraction(after, &plain) {
                Some((fraction, after_arguments)) => {
                    plain.push_str(&fraction);
                    rest = after_arguments;
                }
                None => plain.push_str("\\frac"),
            },
            Command::Unknown => plain.extend(["\\", &from_name[..from_name.len() - after.len()]]),
        }
    }
    plain + rest
}

/// The arguments of `\frac` as `3/4 `, and the text after them.
///
/// There is none if the text `before` ends in a digit, which would run into the numerator.
fn fraction<'a>(arguments: &'a str, before: &str) -> Option<(String, &'a str)> {
    let (above, rest) = latex_argument(arguments)?;
    let (below, rest) = latex_argument(rest)?;
    let is_one_number = |side: &str| !side.trim_start_matches('-').contains(['+', '-', '*', '/']);
    let is_plain = is_one_number(above) && is_one_number(below) && !before.trim_end_matches(' ').ends_with(is_digit);
    is_plain.then(|| (format!("{}/{} ", above.trim(), below.trim()), rest))
}

/// Writes `1.5 * 10^{-3}` as `1.5e-3`, and `10^3` as `1e3`. Any other power stays as it is.
fn with_exponents(text: &str) -> String {
    let mut pieces = text.split('^');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (exponent, rest) = split_exponent(piece);
        let ends_in_number =
            |head: &str| head.ends_with(|c: char| in_mantissa(c) || c.is_alphabetic() || c == FIRM_COMMA);
        match plain.strip_suffix("10") {
            Some(head) if !ends_in_number(head) && exponent.parse::<i32>().is_ok() => {
                let (kept, joint) = mantissa_end(head).map_or((head.len(), "1e"), |end| (end, "e"));
                plain.truncate(kept);
                // Digits that follow `10^{3}` must not lengthen the exponent.
                let barrier = if rest.starts_with(in_mantissa) { "^" } else { "" };
                plain.extend([joint, exponent, barrier, rest]);
            }
            _ => plain.extend(["^", piece]),
        }
    }
    plain
}

fn in_mantissa(c: char) -> bool {
    is_digit(c) || c == '.'
}

/// Splits the text after a `^` into the exponent and the rest.
fn split_exponent(text: &str) -> (&str, &str) {
    if let Some(braced) = latex_argument(text).filter(|_| text.starts_with('{')) {
        return braced;
    }
    let rest = text.strip_prefix(['+', '-']).unwrap_or(text).trim_start_matches(is_digit);
    text.split_at(text.len() - rest.len())
}

/// Where the `1.5` ends in a text that ends with `1.5 * `. The denominator of a fraction is no mantissa.
fn mantissa_end(text: &str) -> Option<usize> {
    let factor = text.trim_end_matches([' ', GROUP]).strip_suffix('*')?.trim_end_matches([' ', GROUP]);
    let before = factor.trim_end_matches(|c| in_mantissa(c) || c == ',' || c == FIRM_COMMA).trim_end();
    let stands_alone = !before.ends_with(|c: char| c.is_alphabetic() || "/_".contains(c));
    (factor.ends_with(in_mantissa) && stands_alone).then_some(factor.len())
}

/// Writes as [`GROUP`] just those marks that stand between one to three digits and three more.
fn with_group_marks(text: &str) -> String {
    let mark = |(at, c): (usize, char)| {
        let digits_before = || text[..at].bytes().rev().take(4).take_while(u8::is_ascii_digit).count();
        let digits_after = || text[at + c.len_utf8()..].bytes().take(4).take_while(u8::is_ascii_digit).count();
        match c {
            GROUP | '\'' | '_' if (1..=3).contains(&digits_before()) && digits_after() == 3 => GROUP,
            GROUP => ' ',
            _ => c,
        }
    };
    text.char_indices().map(mark).collect()
}
