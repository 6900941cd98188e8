//! Helps the scanner find where a number ends within a formula, as in `50 000`, `8,4` or `1e-3`. What its points and
//! commas mean is decided later, once the other numbers on its side of the comparison are known.

use super::letters::Letters;
use crate::text::numbers::spelling::{self, FIRM_COMMA, GROUP};

/// Takes the digits and marks of `8.4`, `50 000` or `1:05.32`, up to any exponent. They are empty if no number starts
/// here.
pub(super) fn take_mantissa(letters: &mut Letters) -> String {
    let mut digits = letters.take_digits();
    let mut last_run = digits.len();
    loop {
        let mut ahead = *letters;
        let Some(mark) = ahead.next() else { return digits };
        let run = ahead.take_digits();
        let follows_digit = last_run > 0;
        let mark = match mark {
            '.' if !run.is_empty() => '.',
            // A whole number may end in a point, as NumPy writes it.
            '.' if follows_digit && last_run == digits.len() => '.',
            ',' | FIRM_COMMA if follows_digit && !run.is_empty() => mark,
            ':' if follows_digit && run.len() == 2 => ':',
            ' ' | GROUP | '\'' | '_' if (1..=3).contains(&last_run) && run.len() == 3 => GROUP,
            _ => return digits,
        };
        digits.push(mark);
        digits.push_str(&run);
        last_run = run.len();
        *letters = ahead;
    }
}

/// Takes the `e-3` of `1e-3`, and returns `-3`.
pub(super) fn take_exponent(letters: &mut Letters) -> Option<String> {
    let mut ahead = *letters;
    // The last two are Cyrillic.
    ahead.next_if(|c| matches!(c, 'e' | 'E' | 'е' | 'Е'))?;
    let exponent = take_signed_digits(&mut ahead)?;
    // An exponent is whole, so in `2E+4.5x1` the E can only be a name.
    if ahead.rest().strip_prefix('.').is_some_and(|places| places.starts_with(|c: char| c.is_ascii_digit())) {
        return None;
    }
    *letters = ahead;
    Some(exponent)
}

/// Takes the `^-3`, `^{-3}` or `⁻³` that follows a 10, and returns `-3`.
pub(super) fn take_power(letters: &mut Letters) -> Option<String> {
    let mut ahead = *letters;
    let power = if ahead.accept('^') {
        let is_braced = ahead.accept('{');
        take_signed_digits(&mut ahead).filter(|_| !is_braced || ahead.accept('}'))?
    } else {
        let raised = std::iter::from_fn(|| ahead.next_if(|c| spelling::superscript(c).is_some()));
        raised.filter_map(spelling::superscript).collect()
    };
    power.parse::<i32>().ok()?;
    *letters = ahead;
    Some(power)
}

fn take_signed_digits(letters: &mut Letters) -> Option<String> {
    let sign = letters.next_if(|c| c == '+' || c == '-');
    let digits = letters.take_digits();
    (!digits.is_empty()).then(|| sign.into_iter().chain(digits.chars()).collect())
}
