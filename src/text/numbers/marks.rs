//! What the points and commas within numbers mean. Numbers that were written together are read in one style.

use super::clean::{FIRM_COMMA, GROUP, clean};
use crate::{Code, Error, Number, Result, error::quote};

/// The mark between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub enum Decimal {
    /// `1,250.5`
    Point,
    /// `1.250,5`
    Comma,
}

impl From<Decimal> for Style {
    fn from(decimal: Decimal) -> Self {
        if decimal == Decimal::Point { Self::Point } else { Self::Comma }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
    /// Either mark is a decimal one.
    Mixed,
}

impl Style {
    pub fn read(self, word: &str) -> Result<Number> {
        if let Some(share) = word.strip_suffix('%').filter(|share| !share.ends_with('%')) {
            return (&self.read(share)? * &Number::ratio(1.into(), 100.into())).checked();
        }
        // R marks its integers with an L, and JavaScript its long ones with an n.
        let bare = word.strip_suffix(['L', 'n']).filter(|_| word.len() > 1).unwrap_or(word);
        let sides: Option<Vec<_>> = bare.replace("//", "/").split('/').map(|side| self.plain(side)).collect();
        match sides.map(|sides| sides.join("/").parse()) {
            Some(Ok(number)) => Ok(number),
            Some(Err(error)) if error.code() == Code::Limit || word.contains('/') => Err(error),
            _ => Err(not_a_number(word)),
        }
    }

    /// A decimal with a point and no grouping, if `side` is in this style.
    fn plain(self, side: &str) -> Option<String> {
        let side = side.replace(FIRM_COMMA, ",");
        let (decimal, groups): (&[char], &[char]) = match self {
            Self::Point => (&['.'], &[',', GROUP]),
            Self::Comma => (&[','], &['.', GROUP]),
            Self::Mixed => (&['.', ','], &[GROUP]),
        };
        let (units, places) =
            side.split_once(decimal).map_or((side.as_str(), None), |(units, rest)| (units, Some(rest)));
        let mut parts = units.trim_start_matches(['+', '-']).split(groups);
        let first = parts.next()?;
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let grouped = parts.all(|part| leads && part.len() == 3 && part.bytes().all(|byte| byte.is_ascii_digit()));
        let places = places.map(|places| format!(".{}", places.replace(GROUP, "")));
        grouped.then(|| units.replace(groups, "") + &places.unwrap_or_default())
    }
}

fn not_a_number(word: &str) -> Error {
    Error::input(format!("{} is not a number. Write one like 8.4, -3, 1e-3 or 1/3.", shown(word)))
}

/// Cleaned text in quotation marks, as it was typed.
pub(crate) fn shown(text: &str) -> String {
    quote(&as_typed(&text.chars().take(200).collect::<String>()))
}

pub(crate) fn as_typed(text: &str) -> String {
    text.replace(FIRM_COMMA, ",").replace(GROUP, " ")
}

/// The styles that a writer may have had in mind for `words`. If none reads them all, the one to report a fault in.
pub(crate) fn styles<'a>(words: impl Iterator<Item = &'a str>, told: Option<Decimal>) -> Vec<Style> {
    let doubtful: Vec<_> = words.filter(|word| word.contains([',', '.', FIRM_COMMA])).collect();
    styles_of(&doubtful, told)
}

fn styles_of(doubtful: &[&str], told: Option<Decimal>) -> Vec<Style> {
    let doubtful = doubtful.iter().copied();
    if let Some(told) = told.map(Style::from).filter(|told| doubtful.clone().all(|word| told.read(word).is_ok())) {
        return vec![told];
    }
    if !doubtful
        .clone()
        .any(|word| word.contains([',', FIRM_COMMA]) || word.split('/').any(|side| side.matches('.').count() > 1))
    {
        return vec![Style::Point];
    }
    let fit = |style: Style| {
        let fits = |word: &&str| style.read(word).err().is_none_or(|error| error.code() == Code::Limit);
        doubtful.clone().take_while(fits).count()
    };
    let (all, fits) =
        (doubtful.clone().count(), [Style::Mixed, Style::Comma, Style::Point].map(|style| (style, fit(style))));
    match fits.map(|(_, count)| count == all) {
        [_, true, true] => vec![Style::Comma, Style::Point],
        [_, false, true] => vec![Style::Point],
        // A lone 1.234 is a plain decimal everywhere else, so it takes more than a comma nearby to make it 1234.
        [true, true, false] if told.is_none() => vec![Style::Comma, Style::Mixed],
        [true, true, false] => vec![Style::Mixed],
        _ => fits.into_iter().max_by_key(|(_, count)| *count).map(|(style, _)| style).into_iter().collect(),
    }
}

/// Reads `words` in the one style that fits them.
pub(crate) fn read_all(words: &[&str], told: Option<Decimal>) -> Result<Vec<Number>> {
    let styles = styles(words.iter().copied(), told);
    let read = |word: &&str| {
        let number = styles[0].read(word)?;
        match styles.get(1).and_then(|other| other.read(word).ok()).filter(|other| *other != number) {
            Some(other) => Err(two_readings(word, &number.to_string(), &other.to_string())),
            None => Ok(number),
        }
    };
    words.iter().map(read).collect()
}

pub(crate) fn two_readings(text: &str, one: &str, other: &str) -> Error {
    Error::input(format!(
        "{} could mean {one}, or {other}. Write decimals with a point and thousands with no mark, \
         and put a comma and a space between numbers.",
        shown(text)
    ))
}

/// The one word of a cell or an argument that holds one number.
pub(crate) fn word(text: &str) -> String {
    let text = clean(text);
    let text = text.trim();
    let text = text.strip_prefix('\'').unwrap_or(text);
    text.replace(" %", "%").replace(" / ", "/").replace("- ", "-").replace(' ', &GROUP.to_string())
}

/// Reads one number, in any style that leaves no doubt.
pub(crate) fn number(text: &str, told: Option<Decimal>) -> Result<Number> {
    match text.parse() {
        Ok(number) if told.is_none() => Ok(number),
        _ => Ok(read_all(&[&word(text)], told)?.remove(0)),
    }
}

/// Reads a rank or a value of L, which may be far longer than a number in a problem.
#[cfg(feature = "web")]
pub(crate) fn long_number(text: &str) -> Result<Number> {
    crate::limits::check_text(text.len())?;
    Number::parse_long(text.trim()).or_else(|_| number(text, None))
}

/// Reads a count or a rank. That is whole, so `1,000` leaves no doubt.
#[cfg(feature = "app")]
pub(crate) fn whole(text: &str) -> Option<num_bigint::BigUint> {
    let word = if text.len() <= 100 { word(text) } else { String::new() };
    Style::Point.read(&word).or_else(|_| long_number(text)).ok()?.to_rank().ok()
}
