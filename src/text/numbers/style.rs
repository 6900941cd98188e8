//! Reads one number, once it is known what its points and commas mean. A [`Style`] says that: `1.250` is 1.25 in one
//! style and 1250 in another. The number has been cleaned to plain signs, and may be a decimal, a fraction, a
//! percentage or a clock time.

use super::{
    clean::shown,
    spelling::{FIRM_COMMA, GROUP},
};
use crate::{Code, Error, Number, Result};

/// A way to write numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
    /// Both marks are decimal ones, as in `1.5` beside `2,5`.
    Mixed,
}

impl Style {
    pub const ALL: [Self; 3] = [Self::Point, Self::Comma, Self::Mixed];

    /// Reads a decimal, a fraction, a percentage or a clock time.
    pub fn read(self, word: &str) -> Result<Number> {
        if plain_places(word).is_some_and(|places| places == 0 || self != Self::Comma) {
            return word.parse();
        }
        if let Some(percent) = word.strip_suffix('%').filter(|percent| !percent.ends_with('%')) {
            return (&self.read(percent)? / &Number::from(100)).checked();
        }
        if word.contains(':') {
            return clock_time(word).ok_or_else(|| not_a_number(word));
        }
        // R marks its integers with an L, JavaScript its long ones with an n, and Julia its fractions with `//`.
        let bare = word.strip_suffix(['L', 'n']).filter(|_| word.len() > 1).unwrap_or(word).replace("//", "/");
        let sides: Option<Vec<_>> = bare.split('/').map(|side| self.with_point(side)).collect();
        match sides.map(|sides| sides.join("/").parse()) {
            Some(Ok(number)) => Ok(number),
            Some(Err(error)) if error.code() == Code::Limit || word.contains('/') => Err(error),
            _ => Err(not_a_number(word)),
        }
    }

    /// Whether `word` is a number in this style, be it one that is too long or not.
    pub fn fits(self, word: &str) -> bool {
        match plain_places(word) {
            Some(places) if places == 0 || self != Self::Comma => true,
            // A point groups thousands only before three digits.
            Some(places) if places != 3 => false,
            _ => self.read(word).err().is_none_or(|error| error.code() == Code::Limit),
        }
    }

    /// A decimal in this style, rewritten with a point and no grouping.
    fn with_point(self, decimal: &str) -> Option<String> {
        let decimal = decimal.replace(FIRM_COMMA, ",");
        let (decimal_marks, group_marks): (&[char], &[char]) = match self {
            Self::Point => (&['.'], &[',', GROUP]),
            Self::Comma => (&[','], &['.', GROUP]),
            Self::Mixed => (&['.', ','], &[GROUP]),
        };
        let (whole, places) = match decimal.split_once(decimal_marks) {
            Some((whole, places)) => (whole, format!(".{}", places.replace(GROUP, ""))),
            None => (decimal.as_str(), String::new()),
        };
        let mut groups = whole.trim_start_matches(['+', '-']).split(group_marks);
        let first = groups.next()?;
        let may_lead = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let well_grouped = groups.all(|group| may_lead && group.len() == 3 && is_digits(group));
        well_grouped.then(|| whole.replace(group_marks, "") + &places)
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The number of decimal places, if `word` is as plain as `-12` or `0.5`. Most cells are, so this is their quick path.
pub(super) fn plain_places(word: &str) -> Option<usize> {
    let size = word.as_bytes().strip_prefix(b"-").unwrap_or(word.as_bytes());
    let whole = size.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match &size[whole..] {
        _ if whole == 0 => None,
        [] => Some(0),
        [b'.', places @ ..] if !places.is_empty() && places.iter().all(u8::is_ascii_digit) => Some(places.len()),
        _ => None,
    }
}

/// The seconds in a time such as `1:05.32` or `00:01:05,32`.
pub(super) fn clock_time(word: &str) -> Option<Number> {
    let (time, places) = word.split_once(['.', ',', FIRM_COMMA]).unwrap_or((word, "0"));
    let parts: Vec<&str> = time.splitn(4, ':').collect();
    let is_sixtieth = |part: &&str| part.len() == 2 && is_digits(part) && *part < "60";
    if !(2..=3).contains(&parts.len())
        || !is_digits(parts[0])
        || !parts[1..].iter().all(is_sixtieth)
        || !is_digits(places)
    {
        return None;
    }
    let mut seconds = Number::default();
    for part in parts {
        seconds = seconds * Number::from(60) + part.parse::<Number>().ok()?;
    }
    (seconds + format!("0.{places}").parse::<Number>().ok()?).checked().ok()
}

fn not_a_number(word: &str) -> Error {
    Error::input(format!("{} is not a number. Write one like 8.4, -3, 1e-3 or 1/3.", shown(word)))
}
