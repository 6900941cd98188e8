//! Decodes the bytes of a file as text.
//!
//! UTF-8 and UTF-16 are recognised. Anything else is taken to be in a legacy Windows code page, which the bytes do not
//! identify. Such a file is read only if the unknown letters make no difference.

use super::options::ParseOptions;
use crate::{Error, Problem, Result, limits};
use std::char::REPLACEMENT_CHARACTER;

/// The text of a file, or `None` if it is in a code page.
pub(crate) fn unicode(bytes: &[u8]) -> Result<Option<String>> {
    limits::check_text(bytes.len())?;
    let wide = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err(Error::input(
                "This is a workbook or an archive, not text. Save the sheet as CSV, and open that.",
            ));
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Error::input("The file is in the UTF-32 encoding. Save it as UTF-8."));
        }
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ if bytes.contains(&0) => return Err(not_text()),
        _ => return Ok(str::from_utf8(bytes).ok().map(Into::into)),
    };
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(wide)).collect::<Result<String, _>>();
    text.ok().filter(|text| odd.is_empty() && !text.contains('\0')).ok_or_else(not_text).map(Some)
}

fn not_text() -> Error {
    Error::input("This is not text in UTF-8 or UTF-16. Save it as CSV or JSON, in UTF-8.")
}

pub(crate) fn which_code_page() -> Error {
    let cause = "The file is not in UTF-8 but in a Windows code page, and does not say which. \
                 Choose its encoding, or save it as “CSV UTF-8”.";
    Error::input(cause).in_field("encoding")
}

/// The text of bytes in a code page, with `stand_in` for each letter that differs from one to another.
pub(crate) fn in_any_code_page(bytes: &[u8], stand_in: char) -> String {
    let shared = |&byte: &u8| match byte {
        0..0x80 | 0xa0 => char::from(byte),
        0x85 => '…',
        0x96 => '–',
        _ => stand_in,
    };
    bytes.iter().map(shared).collect()
}

/// The bytes do not say which code page they are in, so the file is read only if that makes no difference to the names
/// and the numbers. With no `options`, another column may keep � for an unknown letter.
pub(crate) fn read_in_code_page(
    bytes: &[u8],
    options: &ParseOptions,
    read: fn(&str, &ParseOptions) -> Result<Problem>,
) -> Result<Problem> {
    let [one, other] =
        [REPLACEMENT_CHARACTER, '\u{e000}'].map(|stand_in| read(&in_any_code_page(bytes, stand_in), options));
    // In some code pages the second half of a letter looks like a backslash, which upsets JSON.
    let false_escape = bytes.windows(2).any(|pair| !pair[0].is_ascii() && pair[1] == b'\\');
    let unnamed = |problem: &Problem| problem.names().is_none_or(|names| names.iter().all(|name| name.is_ascii()));
    let asks_for_letters = options.all_headers().any(|header| !header.is_ascii());
    match &one {
        Ok(problem) if unnamed(problem) && (one == other || *options == ParseOptions::default()) => one,
        // An error that is the same whatever the unknown letters are is not of their making.
        Err(_) if one == other && !false_escape && !asks_for_letters => one,
        _ => Err(which_code_page()),
    }
}
