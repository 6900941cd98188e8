//! Formats numbers and counts for people to read, such as `49 900`, `≈ 25.08` and `1.12·10²¹`.
//!
//! These forms may be rounded. Files and the clipboard get exact strings instead.

use crate::{Number, Problem, number::log10};
use num_bigint::BigInt;

/// A decimal with more places than this is rounded for reading.
pub(crate) const MOST_EXACT_PLACES: usize = 4;

fn in_digits(number: i64, digits: &str) -> String {
    number.to_string().bytes().filter_map(|byte| digits.chars().nth(usize::from(byte - b'0'))).collect()
}

/// `x₁₂`
pub(crate) fn subscript(name: &str, index: usize) -> String {
    name.to_owned() + &in_digits(index as i64, "₀₁₂₃₄₅₆₇₈₉")
}

/// What the page calls a position: its name, or `x₁₂` if it has none.
pub(crate) fn name(problem: &Problem, position: usize) -> String {
    let given = problem.names().map(|names| &names[position]).filter(|name| !name.is_empty());
    given.cloned().unwrap_or_else(|| subscript("x", position + 1))
}

/// A whole number in full, with narrow spaces between its thousands from five digits up.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let gap = |at: usize| digits.len() > 4 && at > 0 && (digits.len() - at).is_multiple_of(3);
    digits.char_indices().flat_map(|(at, digit)| gap(at).then_some('\u{202f}').into_iter().chain([digit])).collect()
}

/// `10^log` to three digits, such as `1.12·10²¹`.
pub(crate) fn scientific(log: f64) -> String {
    let exponent = (log + 2e-4).floor();
    let power =
        format!("10{}{}", if exponent < 0.0 { "⁻" } else { "" }, in_digits(exponent.abs() as i64, "⁰¹²³⁴⁵⁶⁷⁸⁹"));
    match (100.0 * 10f64.powf(log - exponent)).round() / 100.0 {
        1.0 => power,
        mantissa => format!("{mantissa}·{power}"),
    }
}

/// `10^log` to three digits, in plain figures where those are short.
pub(crate) fn rough(log: f64) -> String {
    match log {
        f64::NEG_INFINITY => "0".into(),
        -4.0..2.0 => format!("{:.*}", (2.0 - log.floor()) as usize, 10f64.powf(log))
            .trim_end_matches('0')
            .trim_end_matches('.')
            .into(),
        2.0..6.0 => {
            let step = 10f64.powf(log.floor() - 2.0);
            grouped((10f64.powf(log) / step).round() * step)
        }
        _ => scientific(log),
    }
}

/// `value` with `digits` more digits after its first, with an exponent only where plain figures would be long.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let text = format!("{value:.digits$e}");
    let plain = text.parse::<Number>().ok().filter(|_| value == 0.0 || (1e-6..1e15).contains(&value.abs()));
    plain.map_or(text, |number| number.to_string())
}

/// The decimal places to show of a number: all if they are few, and otherwise two, or enough for three digits.
pub(crate) fn places_to_read(number: &Number) -> usize {
    let is_whole_at = |&places: &usize| (number * Number::from(10i64.pow(places as u32))).to_integer().is_some();
    (0..=MOST_EXACT_PLACES)
        .find(is_whole_at)
        .unwrap_or_else(|| (2.0 - number.abs().to_f64().log10().floor()).clamp(2.0, 130.0) as usize)
}

/// A number rounded to `places` decimal places, with its thousands grouped. It starts with `≈` if that is not its exact
/// value.
pub(crate) fn for_reading(number: &Number, places: usize) -> String {
    let scaled = number.abs() * Number::from(BigInt::from(10).pow(places as u32));
    let digits = (&scaled + Number::ratio(1.into(), 2.into())).floor().to_string();
    let digits = format!("{digits:0>width$}", width = places + 1);
    let (whole, decimals) = digits.split_at(digits.len() - places);
    let about = if scaled.to_integer().is_some() { "" } else { "≈\u{a0}" };
    let sign = if number.is_negative() { "−" } else { "" };
    format!("{about}{sign}{}{}{decimals}", grouped(whole), if places > 0 { "." } else { "" })
}

pub(crate) fn readable(number: &Number) -> String {
    for_reading(number, places_to_read(number))
}

/// A count in full, or marked as rounded if it is too long to read.
pub(crate) fn count(number: &BigInt) -> String {
    if number.bits() <= 80 { grouped(number) } else { format!("about {}", scientific(log10(number))) }
}

/// `text`, cut off after `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// `1 row`, `24 rows`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_round_to_three_digits() {
        let shown = [0.0, 0.000_012_34, 0.25, 10.0, 99.96, 123_456.0, 9.999e8, 1.124e21]
            .map(|figure: f64| rough(figure.log10()));
        assert_eq!(shown, ["0", "1.23·10⁻⁵", "0.25", "10", "100", "123\u{202f}000", "10⁹", "1.12·10²¹"]);
    }

    #[test]
    fn a_rounded_number_says_so() {
        let shown = ["49900", "-2.5", "25.081817626953125", "2/3", "0.0000123456", "9.99999"]
            .map(|text| readable(&text.parse().unwrap()));
        assert_eq!(
            shown.map(|text| text.replace(char::is_whitespace, " ")),
            ["49 900", "−2.5", "≈ 25.08", "≈ 0.667", "≈ 0.0000123", "≈ 10.00"]
        );
    }

    #[test]
    fn only_long_figures_get_an_exponent() {
        let shown = [0.0, -17.0 / 3.0, 1250.0, 2e-9 / 3.0, 1e200].map(|figure| rounded(figure, 2));
        assert_eq!(shown, ["0", "-5.67", "1250", "6.67e-10", "1.00e200"]);
    }
}
