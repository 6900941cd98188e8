//! From a file's bytes to its text.

use crate::{Error, Problem, Result, limits};
use std::char::REPLACEMENT_CHARACTER;

pub(crate) fn read(bytes: &[u8]) -> Result<Problem> {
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
        _ => return str::from_utf8(bytes).map_or_else(|_| in_code_page(bytes), Problem::from_text),
    };
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(wide)).collect::<Result<String, _>>();
    Problem::from_text(&text.ok().filter(|text| odd.is_empty() && !text.contains('\0')).ok_or_else(not_text)?)
}

fn not_text() -> Error {
    Error::input("This is not text in UTF-8 or UTF-16. Save it as CSV or JSON, in UTF-8.")
}

/// The bytes do not say which code page they are in, so the file is read only if that makes no difference.
fn in_code_page(bytes: &[u8]) -> Result<Problem> {
    let read = |stand_in: char| {
        let shared = |&byte: &u8| match byte {
            0..0x80 | 0xa0 => char::from(byte),
            0x85 => '…',
            0x96 => '–',
            _ => stand_in,
        };
        Problem::from_text(&bytes.iter().map(shared).collect::<String>())
    };
    // In some code pages the second half of a letter looks like a backslash, which upsets JSON.
    let false_escape = bytes.windows(2).any(|pair| !pair[0].is_ascii() && pair[1] == b'\\');
    match read(REPLACEMENT_CHARACTER) {
        Ok(problem) if problem.names().is_none_or(|names| names.iter().all(|name| name.is_ascii())) => Ok(problem),
        // An error that is the same whatever the unknown letters are is not of their making.
        Err(error) if !false_escape && read('\u{e000}').err().as_ref() == Some(&error) => Err(error),
        _ => {
            let cause = "The file is not in UTF-8 but in a Windows code page, and does not say which. \
                         Choose its encoding, or save it as “CSV UTF-8”.";
            Err(Error::input(cause).in_field("encoding"))
        }
    }
}
