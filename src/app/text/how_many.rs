//! Parses the field "How many", which says where the listing ends.
//!
//! It takes a number of solutions such as `100`, a distance from the best such as `within 5%`, or a bound on the value
//! such as `L <= 75`.

use crate::{
    BigUint, End, Error, Result, Sense,
    error::quote,
    text::{
        ending::within,
        numbers::{clean::clean, single},
    },
};

#[derive(Debug, PartialEq)]
pub(crate) enum HowMany {
    Solutions(BigUint),
    Ending(End),
}

pub(crate) fn how_many(text: &str, sense: Sense) -> Result<HowMany> {
    if let Some(count) = single::whole(text).filter(|_| !text.contains('%')) {
        return Ok(HowMany::Solutions(count));
    }
    let (sign, other) = if sense == Sense::Min { ('<', '>') } else { ('>', '<') };
    let lower = clean(text).to_lowercase().replace('≤', "<=").replace('≥', ">=");
    let lower = lower.trim();
    if let Some(distance) = lower.strip_prefix("within") {
        return within(single::long_number(distance)?, distance).map(HowMany::Ending);
    }
    let bound =
        lower.trim_start_matches("until").trim_start().trim_start_matches('l').trim_start_matches("(x)").trim_start();
    let end = match bound.strip_prefix(sign) {
        Some(value) if value.starts_with('=') => End::Until(single::long_number(&value[1..])?),
        Some(value) => End::Before(single::long_number(value)?),
        None if bound.starts_with(other) => {
            let cause =
                format!("The best solutions come first, so write L {sign}= to end at a value. “Go to” starts at one.");
            return Err(Error::input(cause));
        }
        None if lower.starts_with("until") => End::Until(single::long_number(bound.trim_start_matches('='))?),
        None => {
            return Err(Error::input(format!(
                "{} is not a number of solutions. Give a whole one from 1 up, or an end such as within 5% or \
                 L {sign}= 75.",
                quote(text)
            )));
        }
    };
    Ok(HowMany::Ending(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_is_read_or_refused() {
        let number = |text: &str| text.parse().unwrap();
        for (text, sense, end) in [
            ("Within 5 %", Sense::Min, End::WithinShare(number("1/20"))),
            ("within 2", Sense::Max, End::Within(number("2"))),
            ("L <= 75", Sense::Min, End::Until(number("75"))),
            ("L(x) ≥ −7,5", Sense::Max, End::Until(number("-7.5"))),
            ("<75", Sense::Min, End::Before(number("75"))),
            ("until 75", Sense::Max, End::Until(number("75"))),
        ] {
            assert_eq!(how_many(text, sense), Ok(HowMany::Ending(end)), "{text}");
        }
        assert_eq!(how_many("1,000", Sense::Min), Ok(HowMany::Solutions(1000u32.into())));
        for text in ["L >= 75", "within -1", "within", "L = 75", "5%", "100%", "0", "L <= 7 8"] {
            assert!(how_many(text, Sense::Min).is_err(), "{text}");
        }
    }
}
