//! Lets the reader of problems inspect JavaScript values.
//!
//! The same reader handles JSON files and JavaScript objects, through the trait [`Value`]. It asks for the *shape* of a
//! value, which says what the value is, one level deep: a number, a text, a list of values, and so on.
//!
//! Two things need care here. Any property may be a getter or a proxy that throws, and an exception that unwound
//! through wasm would skip Rust's destructors, so such calls must catch. And each call into JavaScript is slow, so long
//! lists and long strings are copied in one piece.

use crate::{
    Error, Number, Result, limits,
    text::{
        document::{Shape, Value, expected},
        numbers::single,
    },
};
use js_sys::{Array, ArrayBuffer, JSON, JsString, Reflect, Symbol, Uint8Array};
use num_bigint::BigInt;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    // Unlike their counterparts in `js_sys`, the next four functions catch exceptions.
    #[wasm_bindgen(catch, js_namespace = Object)]
    fn keys(object: &JsValue) -> Result<Array, JsValue>;

    /// Any object that may turn out to be an array.
    type List;
    #[wasm_bindgen(catch, method)]
    fn every(list: &List, test: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn length(list: &List) -> Result<JsValue, JsValue>;
    /// Calls `into.set(list)`, which copies the list straight into wasm memory.
    #[wasm_bindgen(catch, js_namespace = ["Float64Array", "prototype", "set"], js_name = call)]
    fn copy_list(into: &mut [f64], list: &List) -> Result<(), JsValue>;

    #[wasm_bindgen(thread_local_v2, js_namespace = Number, js_name = isFinite)]
    static IS_FINITE: JsValue;

    type TextEncoder;
    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;
    #[wasm_bindgen(method)]
    fn encode(encoder: &TextEncoder, text: &JsString) -> Uint8Array;
}

impl Value for JsValue {
    fn shape(&self) -> Result<Shape<Self>> {
        if self.is_string() {
            read_string(self.unchecked_ref()).map(Shape::Text)
        } else if let Some(double) = self.as_f64() {
            Number::try_from(double).map(Shape::Number)
        } else if self.is_bigint() {
            read_bigint(self.unchecked_ref()).map(Shape::Number)
        } else if self.is_object() {
            shape_of_object(self).map_err(|_| Error::input("Reading this threw an exception. Give plain data."))
        } else if self.is_null_or_undefined() {
            Ok(Shape::Missing)
        } else if let Some(flag) = self.as_bool() {
            Ok(Shape::Flag(flag))
        } else {
            Ok(Shape::Other)
        }
    }

    /// Copies an array of finite numbers in one call. Returns `None` for anything else.
    fn doubles(&self) -> Option<Vec<f64>> {
        let length = length_within_limit(self)?;
        let list: &List = self.unchecked_ref();
        let are_all_finite = IS_FINITE.with(|is_finite| list.every(is_finite)).ok()?.is_truthy();
        if !are_all_finite || !Array::is_array(self) {
            return None;
        }
        // A getter may have shortened the array by now. The items that are then not copied stay NaN, which is no
        // number.
        let mut doubles = vec![f64::NAN; length];
        copy_list(&mut doubles, list).ok()?;
        Some(doubles)
    }

    /// Copies an array of strings as one JSON text, which is several times faster than copying each string. Returns
    /// `None` for anything else.
    fn texts(&self) -> Option<Vec<String>> {
        length_within_limit(self)?;
        if !Array::is_array(self) {
            return None;
        }
        // Looking at the first item avoids serialising most arrays of other things.
        if !Reflect::get_u32(self, 0).ok()?.is_string() {
            return None;
        }
        let json = JSON::stringify(self).ok()?;
        // A `toJSON` method can make the result undefined.
        if !json.is_string() {
            return None;
        }
        serde_json::from_str(&read_string(&json).ok()?).ok()
    }
}

/// The `length` of an object, if it has one that a list in a problem may have.
fn length_within_limit(value: &JsValue) -> Option<usize> {
    if !value.is_object() {
        return None;
    }
    let length = value.unchecked_ref::<List>().length().ok()?.as_f64()?;
    if length <= limits::ELEMENTS as f64 { Some(length as usize) } else { None }
}

/// Reads the items of an array or the entries of a plain object. The error is whatever JavaScript threw.
///
/// It reads at most one more item or entry than the limits allow, which is enough for the caller to report the excess.
fn shape_of_object(object: &JsValue) -> Result<Shape<JsValue>, JsValue> {
    // `is_array` throws on a revoked proxy, and does not catch. Reading the length first catches that case.
    let length = object.unchecked_ref::<List>().length()?.as_f64();
    if let Some(length) = length
        && (Array::is_array(object) || ArrayBuffer::is_view(object))
    {
        let mut items = Vec::new();
        for index in 0..(length as u32).min(limits::ELEMENTS as u32 + 1) {
            items.push(Reflect::get_u32(object, index)?);
        }
        return Ok(Shape::List(items));
    }

    // A Map or a Set has no keys of its own, and would otherwise be mistaken for an empty object.
    let is_iterable = Reflect::get(object, &Symbol::iterator())?.is_function();
    if is_iterable {
        return Ok(Shape::Other);
    }

    let mut entries = Vec::new();
    for key in keys(object)?.iter().take(limits::COLUMNS + 1) {
        entries.push((key.as_string().unwrap_or_default(), Reflect::get(object, &key)?));
    }
    Ok(Shape::Record(entries))
}

/// Copies a string into wasm memory, unless it is past the limit on text.
pub(super) fn read_string(string: &JsString) -> Result<String> {
    /// wasm-bindgen copies a string one character at a time. From this length on, a `TextEncoder` is used instead.
    const LONG_STRING: u32 = 10_000;
    let length = string.length();
    limits::check_text(length as usize)?;
    if length < LONG_STRING {
        return Ok(string.into());
    }
    let bytes = TextEncoder::new().encode(string).to_vec();
    Ok(String::from_utf8(bytes).unwrap_or_default())
}

/// Converts a bigint by way of hexadecimal, which unlike decimal takes linear time to write and to read.
fn read_bigint(value: &js_sys::BigInt) -> Result<Number> {
    const TOO_MANY_HEX_DIGITS: u32 = 100_000;
    if let Ok(digits) = value.to_string(16)
        && digits.length() < TOO_MANY_HEX_DIGITS
        && let Some(integer) = BigInt::parse_bytes(String::from(digits).as_bytes(), 16)
    {
        return Ok(integer.into());
    }
    Err(Error::limit("This integer is far too long. Use a shorter one."))
}

/// Reads a rank or a value of the objective, either of which may be far longer than a number in a problem.
pub(super) fn long_number(value: &JsValue) -> Result<Number> {
    // The shape of a double is subject to the limits on a number in a problem, so doubles are handled first.
    if let Some(double) = value.as_f64() {
        return Number::parse_long(&format!("{double:e}"));
    }
    match value.shape()? {
        Shape::Number(number) => Ok(number),
        Shape::Text(text) => single::long_number(&text),
        _ => Err(expected("a number")),
    }
}
