//! The packed part of a compact link, which is format 2.
//!
//! The keys and values are written as a JSON array of pairs, compressed as a zlib stream, and spelt in URL-safe Base64.
//! The stream's checksum shows any damage. A last letter follows, because chat programs drop a `-` or `_` that ends a
//! link.

use crate::{Error, Result, limits};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{
    deflate::compress_to_vec_zlib,
    inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit},
};

const LAST_LETTER: char = 'z';

pub(super) fn pack(pairs: &[(String, String)]) -> String {
    /// The best compression takes about a second for each megabyte, and a link that long cannot be sent anyway.
    const MOST_BYTES_PACKED_TIGHTLY: usize = 200_000;
    let json = serde_json::to_vec(pairs).unwrap_or_default();
    let level = if json.len() <= MOST_BYTES_PACKED_TIGHTLY { 9 } else { 2 };
    format!("{}{LAST_LETTER}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&json, level)))
}

pub(super) fn unpack(text: &str) -> Result<Vec<(String, String)>> {
    let damaged = || {
        Error::input("The link is damaged or cut off, so it cannot be unpacked. Ask for the whole link, or for a file.")
    };
    let stream =
        text.strip_suffix(LAST_LETTER).and_then(|text| URL_SAFE_NO_PAD.decode(text).ok()).ok_or_else(damaged)?;
    match decompress_to_vec_zlib_with_limit(&stream, limits::TEXT_BYTES) {
        Ok(json) => serde_json::from_slice(&json).map_err(|_| damaged()),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => {
            Err(Error::limit("The link unpacks to more than 10 MB. Ask for a smaller problem."))
        }
        Err(_) => Err(damaged()),
    }
}
