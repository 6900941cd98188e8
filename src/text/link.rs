//! Reads and writes the fragment of a link, such as `#coefficients=9,8.4,7&sense=max`, as a list of keys and values.
//!
//! In format 1 all values are plain. In format 2, marked `v=2`, the problem's keys are compressed into one value by
//! [`packing`]. Links are often cut off or mangled on their way, so reading reports any sign that a part of the problem
//! was lost.

use super::{nearest::distance, packing};
use crate::{Error, Result, error::quote, limits};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::fmt;

/// All but the marks that chat programs and Markdown leave alone within a link.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b',').remove(b'.').remove(b'-').remove(b'+').remove(b'/').remove(b'=').remove(b';');

/// The keys that hold the problem. The others only say how it is shown.
const KEYS: [&str; 12] = [
    "coefficients",
    "elements",
    "constraints",
    "sense",
    "names",
    "columns",
    "partial",
    "missing",
    "decimal",
    "headers",
    "matrix",
    "capacities",
];

/// A key that is one letter from one of these is taken for a slip. Links that have one near any other key must stay
/// valid.
const GUARDED_KEYS: &[&str] = KEYS.split_at(7).0;

/// The key that holds the packed part in format 2.
const PACKED: &str = "packed";

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Link(Vec<(String, String)>);

/// The part after `#`, if `text` is a link and not a file.
pub(super) fn fragment_of(text: &str) -> Option<&str> {
    let text = text.trim().trim_start_matches('\u{feff}');
    let (address, fragment) = text.split_once('#').unwrap_or(("", text));
    let is_url = text.trim_start_matches(|c: char| c.is_ascii_alphabetic()).starts_with("://");
    let key = fragment.split_once('=').map(|(key, _)| key);
    let has_keys =
        key.is_some_and(|key| key != "sep" && !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_lowercase()));
    (is_url || (has_keys && !address.contains(|c: char| c.is_whitespace() || "{\",;".contains(c)))).then_some(fragment)
}

impl Link {
    /// Reads as much as can be read, and says what is wrong with the rest.
    pub fn read(fragment: &str) -> (Self, Option<Error>) {
        let mut link = Self::default();
        if let Err(error) = limits::check_text(fragment.len()) {
            return (link, Some(error.in_field("link")));
        }
        let mut fault = None;
        for pair in fragment.trim_start_matches('#').split('&').filter(|pair| !pair.is_empty()) {
            let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
            // A link that went through HTML has `&amp;` for `&`.
            let key = key.trim_start_matches("amp;").to_ascii_lowercase();
            let hex = |rest: &str| rest.len() >= 2 && rest.bytes().take(2).all(|byte| byte.is_ascii_hexdigit());
            let decoded = percent_decode_str(value).decode_utf8().ok().filter(|_| value.split('%').skip(1).all(hex));
            fault = fault.or_else(|| link.loss(&key, pair));
            if decoded.is_none() && KEYS.contains(&key.as_str()) {
                let cause = "has a broken % escape, so the link may have been cut off. Ask for the whole link.";
                fault = Some(Error::input(format!("{} {cause}", quote(&key))));
            }
            if pair.contains('=') {
                link.0.push((key, decoded.unwrap_or_else(|| percent_decode_str(value).decode_utf8_lossy()).into()));
            }
        }
        // A link that was cut off in its packed part says more by that than by anything else.
        fault = link.unpack().err().or(fault);
        (link, fault.map(|error| error.in_field("link")))
    }

    /// Checks the format, and puts any packed keys before the plain ones.
    fn unpack(&mut self) -> Result<()> {
        match (self.get("v").unwrap_or("1"), self.get(PACKED)) {
            ("1", _) => Ok(()),
            ("2", Some(packed)) => {
                let mut pairs = packing::unpack(packed)?;
                pairs.append(&mut self.0);
                self.0 = pairs;
                Ok(())
            }
            ("2", None) => {
                Err(Error::input("The link is in format 2, but has no packed part. Ask for the whole link."))
            }
            (version, _) => {
                let version = quote(version);
                Err(Error::input(format!(
                    "The link is in format {version}, and this release reads 1 and 2. Use a newer one."
                )))
            }
        }
    }

    /// The same link in format 2. The problem and the texts about it are packed, and the keys of the view stay plain.
    pub fn compact(&self) -> Self {
        let is_packed = |(key, _): &(String, String)| KEYS.contains(&key.as_str()) || key == "title" || key == "note";
        let (packed, plain): (Vec<_>, Vec<_>) = self.0.iter().cloned().partition(is_packed);
        let mut link = Self::default();
        link.push("v", "2");
        link.push(PACKED, &packing::pack(&packed));
        link.0.extend(plain);
        link
    }

    /// The most bytes that its keys and values take when they are unpacked.
    pub fn size(&self) -> usize {
        let escapes = |value: &str| {
            value.bytes().map(|byte| if byte < b' ' { 5 } else { usize::from(b"\"\\".contains(&byte)) }).sum::<usize>()
        };
        self.0.iter().map(|(key, value)| key.len() + value.len() + escapes(value) + "[\"\",\"\"],".len()).sum::<usize>()
            + 1
    }

    /// Says so if passing over this `pair`, or an earlier one of its `key`, would lose a part of the problem.
    fn loss(&self, key: &str, pair: &str) -> Option<Error> {
        let is_key =
            pair.contains('=') && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte));
        let cause = match self.0.last().filter(|(last, _)| KEYS.contains(&last.as_str())) {
            Some((last, _)) if !is_key => format!(
                "{} follows {last} but is no key with a value. \
                 The link may have been cut off; an & within a value is written %26.",
                quote(pair)
            ),
            _ if key == "constraints" && self.get(key).is_some() => {
                "The key “constraints” comes twice. Join the two with %0A.".into()
            }
            _ if KEYS.contains(&key) => return None,
            _ => format!(
                "{} is not a known key. Write {}.",
                quote(key),
                GUARDED_KEYS.iter().find(|known| distance(known, key) == 1)?
            ),
        };
        Some(Error::input(cause))
    }

    /// The last value of `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().rev().find(|(other, _)| other == key).map(|(_, value)| value.as_str())
    }

    /// Whether a switch is on.
    pub fn is_on(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| ["1", "true", "yes", "on"].contains(&value))
    }

    /// Adds a key, unless its value is empty.
    pub fn push(&mut self, key: &str, value: &str) {
        if !value.is_empty() {
            self.0.push((key.into(), value.into()));
        }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (key, value)) in self.0.iter().enumerate() {
            // The packed part has only characters that need no escape.
            if key == PACKED {
                write!(f, "&{key}={value}")?;
                continue;
            }
            // Punctuation at the very end would be taken for the sentence's own.
            let last = value.char_indices().next_back().map_or(0, |(at, _)| at);
            let body = utf8_percent_encode(&value[..last], ESCAPED);
            let end = &value[last..];
            write!(
                f,
                "{}{key}={body}{}",
                if index == 0 { '#' } else { '&' },
                utf8_percent_encode(end, NON_ALPHANUMERIC)
            )?;
        }
        Ok(())
    }
}
