//! Decides what the points and commas in numbers mean. This is the only place that does.
//!
//! Numbers that were written together, such as a list, a column or one side of a rule, share one [`Style`]. Most often
//! only one style fits them all: `1.250` is 1250 beside `2.000,5`, and 1.25 beside `0.5`. Where two fit, the caller may
//! have been told the mark, and the [`Place`] may give it away. Otherwise there are two readings, and the text is
//! refused.

use super::{
    clean::shown,
    spelling::{CURRENCIES, FIRM_COMMA, POINT_CURRENCIES},
    style::{Style, plain_places},
};
use crate::{Error, Number, Result};

/// The mark between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
pub enum Decimal {
    /// `1,250.5`
    Point,
    /// `1.250,5`
    Comma,
}

impl Decimal {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Point => ".",
            Self::Comma => ",",
        }
    }

    pub(crate) fn read(text: &str) -> Result<Self> {
        match text {
            "." => Ok(Self::Point),
            "," => Ok(Self::Comma),
            _ => Err(Error::input("This is not a decimal mark. Give \".\" or \",\".")),
        }
    }
}

/// Where numbers were written. Each place has its own habits.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// A list, a number by itself, or a column that was given as a list.
    List,
    Formula,
    /// A column that was kept as text, and that a formula now uses as numbers.
    TextColumn,
    /// A place whose habits are not known, so that nothing can be assumed.
    Unknown,
    /// A column of a file.
    Table {
        delimiter: u8,
        shown: Shown,
    },
}

/// The decimal marks that the columns of a table show beyond doubt.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shown {
    pub points: bool,
    pub commas: bool,
}

/// How to read some numbers.
#[derive(Clone, Copy)]
pub(crate) enum Decision {
    Sure(Style),
    /// It takes the writer to say whether the decimal mark is a point, which would mean this style, or a comma.
    Open {
        with_point: Style,
    },
}

/// What some cleaned numbers show about their style.
#[derive(Default)]
pub(crate) struct Evidence {
    /// For each of [`Style::ALL`], the index of the first number that is not in that style.
    misfits: [Option<usize>; 3],
    has_point: bool,
    has_comma: bool,
    /// Whether some number has no point, like `950`.
    has_whole: bool,
    /// Whether some number has a point and ends in a zero, like `1.250`.
    has_final_zero: bool,
    /// Whether some number has a comma and does not end in `,000`.
    has_uneven_comma: bool,
    /// The [mark of their currency](mark_of_currency), if they have one. Cleaning drops its sign, so the caller sets
    /// this.
    pub currency_mark: Option<Decimal>,
}

impl Evidence {
    /// Words that are numbers in no style say nothing, and are passed over.
    pub fn of<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        let mut evidence = Self::default();
        for (index, word) in words.into_iter().enumerate() {
            let places = plain_places(word);
            let has_point = places.map_or_else(|| word.contains('.'), |places| places > 0);
            let has_comma = places.is_none() && word.contains([',', FIRM_COMMA]);
            if !has_point && !has_comma {
                evidence.has_whole |= word.ends_with(|c: char| c.is_ascii_digit());
                continue;
            }
            let fits = Style::ALL.map(|style| style.fits(word));
            // A clock time means the same in every style.
            if fits == [false; 3] || (places.is_none() && word.contains(':')) {
                continue;
            }
            for (misfit, fits) in evidence.misfits.iter_mut().zip(fits) {
                if !fits {
                    misfit.get_or_insert(index);
                }
            }
            evidence.has_point |= has_point;
            evidence.has_comma |= has_comma;
            evidence.has_whole |= !has_point;
            evidence.has_final_zero |= has_point && word.ends_with('0');
            evidence.has_uneven_comma |= has_comma && !word.ends_with(",000");
        }
        evidence
    }

    fn fits(&self, style: Style) -> bool {
        self.misfits[style as usize].is_none()
    }

    /// The decision that the numbers allow by themselves.
    fn own_decision(&self) -> Decision {
        match (self.fits(Style::Point), self.fits(Style::Comma)) {
            (true, true) if self.has_point || self.has_comma => Decision::Open { with_point: Style::Point },
            (true, _) => Decision::Sure(Style::Point),
            // In `1.250; 2,5` the point may be a decimal one too.
            (false, true) if self.fits(Style::Mixed) && self.has_point => Decision::Open { with_point: Style::Mixed },
            (false, true) => Decision::Sure(Style::Comma),
            // If no style fits them all, the one that gets furthest shows which number is at fault.
            (false, false) => {
                let reach = |style: &Style| self.misfits[*style as usize].unwrap_or(usize::MAX);
                Decision::Sure(
                    [Style::Mixed, Style::Comma, Style::Point].into_iter().max_by_key(reach).unwrap_or(Style::Point),
                )
            }
        }
    }

    /// Adds the decimal mark that these numbers show beyond doubt, if there is one.
    pub fn add_to(&self, shown: &mut Shown) {
        match self.own_decision() {
            Decision::Sure(style) if !self.fits(style) => {}
            Decision::Sure(Style::Point) => shown.points |= self.has_point || self.has_comma,
            Decision::Sure(_) => shown.commas = true,
            Decision::Open { .. } => {}
        }
    }

    /// Whether the numbers have two readings by themselves.
    pub fn is_open(&self) -> bool {
        matches!(self.own_decision(), Decision::Open { .. })
    }

    pub fn decide(&self, told: Option<Decimal>, place: Place) -> Decision {
        let beside_commas = matches!(place, Place::Table { shown: Shown { commas: true, .. }, .. });
        match self.own_decision() {
            // Beside decimal commas, a comma groups no thousands.
            Decision::Sure(Style::Point) if beside_commas && self.fits(Style::Mixed) => Decision::Sure(Style::Mixed),
            Decision::Open { with_point } => match told.or_else(|| self.likely_mark(place)) {
                Some(Decimal::Point) => Decision::Sure(with_point),
                Some(Decimal::Comma) => Decision::Sure(Style::Comma),
                None => Decision::Open { with_point },
            },
            sure => sure,
        }
    }

    /// The decimal mark of numbers that have two readings, if nobody would mean the other one in this place.
    pub fn likely_mark(&self, place: Place) -> Option<Decimal> {
        if let Place::Table { shown, .. } = place
            && shown.points
            && !shown.commas
        {
            return Some(Decimal::Point);
        }
        if self.has_comma { self.mark_beside_commas(place) } else { self.mark_of_points(place) }
    }

    /// For numbers such as `2,500`, whose comma may be the decimal mark or may group thousands.
    fn mark_beside_commas(&self, place: Place) -> Option<Decimal> {
        let may_group = self.fits(Style::Point);
        let are_dollars = may_group && self.currency_mark == Some(Decimal::Point);
        match place {
            Place::Unknown | Place::List => None,
            Place::Table { shown: Shown { points: false, commas: true }, .. } => Some(Decimal::Comma),
            _ if are_dollars => Some(Decimal::Point),
            // A spreadsheet separates cells with semicolons just where it writes decimal commas.
            Place::Table { delimiter: b';', .. } => Some(Decimal::Comma),
            // Nobody writes fifty as 50,000.
            Place::Formula if may_group && !self.has_uneven_comma => Some(Decimal::Point),
            _ => None,
        }
    }

    /// For numbers such as `1.250`, whose point is the decimal mark unless something suggests that it groups thousands.
    fn mark_of_points(&self, place: Place) -> Option<Decimal> {
        // A program that writes 950 with no decimals would not write 1.25 as 1.250, and no price has three decimals.
        let looks_grouped = self.has_whole && self.has_final_zero;
        let are_euros = self.has_final_zero && self.currency_mark == Some(Decimal::Comma);
        match place {
            Place::List => Some(Decimal::Point),
            Place::Table { delimiter: b';', shown: Shown { points: false, commas: true } } => Some(Decimal::Comma),
            Place::Unknown
            | Place::Table { delimiter: b';', .. }
            | Place::Table { shown: Shown { commas: true, .. }, .. } => None,
            _ if are_euros => None,
            Place::Formula | Place::Table { delimiter: b',', .. } => Some(Decimal::Point),
            Place::TextColumn | Place::Table { .. } => (!looks_grouped).then_some(Decimal::Point),
        }
    }
}

/// The decimal mark that amounts are usually written with, if `sign` is that of a currency.
pub(crate) fn mark_of_currency(sign: char) -> Option<Decimal> {
    CURRENCIES.contains(&sign).then(|| if POINT_CURRENCIES.contains(&sign) { Decimal::Point } else { Decimal::Comma })
}

/// Why a word could not be read.
pub(crate) enum Unread {
    NoNumber(Error),
    /// Its values with a decimal point and with a decimal comma.
    TwoReadings {
        point: Box<Number>,
        comma: Box<Number>,
    },
}

impl Decision {
    /// The styles that the writer may have meant.
    pub fn styles(self) -> Vec<Style> {
        match self {
            Self::Sure(style) => vec![style],
            Self::Open { with_point } => vec![Style::Comma, with_point],
        }
    }

    /// Reads one of the words that this decision is about.
    pub fn try_read(self, word: &str) -> Result<Number, Unread> {
        let read = |style: Style| style.read(word).map_err(Unread::NoNumber);
        match self {
            Self::Sure(style) => read(style),
            Self::Open { with_point } => match (read(with_point)?, read(Style::Comma)?) {
                (point, comma) if point == comma => Ok(point),
                (point, comma) => Err(Unread::TwoReadings { point: point.into(), comma: comma.into() }),
            },
        }
    }

    /// Reads a word that someone typed, and can type in another way.
    pub fn read(self, word: &str) -> Result<Number> {
        self.try_read(word).map_err(|unread| match unread {
            Unread::NoNumber(error) => error,
            Unread::TwoReadings { point, comma } => two_readings(word, &comma.to_string(), &point.to_string()),
        })
    }
}

pub(crate) fn two_readings(text: &str, one: &str, other: &str) -> Error {
    Error::input(format!(
        "{} could mean {one}, or {other}. Write decimals with a point and thousands with no mark, \
         and put a comma and a space between numbers.",
        shown(text)
    ))
}
