//! JavaScript values, as the reader of problems sees them.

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
    #[wasm_bindgen(catch, js_namespace = Object)]
    fn keys(object: &JsValue) -> Result<Array, JsValue>;

    /// Unlike those of `js_sys`, these calls catch what a getter or a proxy throws.
    type List;
    #[wasm_bindgen(catch, method)]
    fn every(list: &List, test: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn length(list: &List) -> Result<JsValue, JsValue>;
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
            return text(self.unchecked_ref()).map(Shape::Text);
        }
        if let Some(double) = self.as_f64() {
            return Number::try_from(double).map(Shape::Number);
        }
        if self.is_bigint() {
            return integer(self.unchecked_ref()).map(Shape::Number);
        }
        if !self.is_object() {
            return Ok(if self.is_null_or_undefined() {
                Shape::Missing
            } else {
                self.as_bool().map_or(Shape::Other, Shape::Flag)
            });
        }
        members(self).map_err(|_| Error::input("Reading this threw an exception. Give plain data."))
    }

    fn doubles(&self) -> Option<Vec<f64>> {
        let list = self.is_object().then(|| self.unchecked_ref::<List>())?;
        let length = list.length().ok()?.as_f64().filter(|&length| length <= limits::ELEMENTS as f64)?;
        if !IS_FINITE.with(|test| list.every(test)).ok()?.is_truthy() || !Array::is_array(self) {
            return None;
        }
        // A getter may shorten the list meanwhile. What is then not copied stays no number.
        let mut doubles = vec![f64::NAN; length as usize];
        copy_list(&mut doubles, list).ok().map(|()| doubles)
    }

    /// One JSON text crosses several times quicker than each item by itself.
    fn texts(&self) -> Option<Vec<String>> {
        let list = self.is_object().then(|| self.unchecked_ref::<List>())?;
        list.length().ok()?.as_f64().filter(|&length| length <= limits::ELEMENTS as f64 && Array::is_array(self))?;
        Reflect::get_u32(self, 0).ok().filter(JsValue::is_string)?;
        let json = JSON::stringify(self).ok().filter(|json| json.is_string())?;
        serde_json::from_str(&text(&json).ok()?).ok()
    }
}

fn text(string: &JsString) -> Result<String> {
    limits::check_text(string.length() as usize)?;
    // The usual way copies a character at a time, which is slow on megabytes.
    Ok(match string.length() {
        ..10_000 => string.into(),
        _ => String::from_utf8(TextEncoder::new().encode(string).to_vec()).unwrap_or_default(),
    })
}

fn members(object: &JsValue) -> Result<Shape<JsValue>, JsValue> {
    // This goes first because it can fail, where the other calls would throw through the wasm stack.
    let length = object.unchecked_ref::<List>().length()?.as_f64();
    if let Some(length) = length.filter(|_| Array::is_array(object) || ArrayBuffer::is_view(object)) {
        let items = (0..(length as u32).min(limits::ELEMENTS as u32 + 1)).map(|index| Reflect::get_u32(object, index));
        return items.collect::<Result<_, _>>().map(Shape::List);
    }
    // A Map or a Set has entries but no keys, and would pass for an empty record.
    if Reflect::get(object, &Symbol::iterator())?.is_function() {
        return Ok(Shape::Other);
    }
    let keys = keys(object)?;
    let entry = |key: JsValue| Ok((key.as_string().unwrap_or_default(), Reflect::get(object, &key)?));
    keys.iter().take(limits::COLUMNS + 1).map(entry).collect::<Result<_, _>>().map(Shape::Record)
}

fn integer(value: &js_sys::BigInt) -> Result<Number> {
    // Hexadecimal takes linear time to write and to read.
    let digits = value.to_string(16).ok().filter(|digits| digits.length() < 100_000).map(String::from);
    let integer = digits.and_then(|digits| BigInt::parse_bytes(digits.as_bytes(), 16));
    integer.map(Number::from).ok_or_else(|| Error::limit("This integer is far too long. Use a shorter one."))
}

/// Reads a rank or a value of L, which may be far longer than a number in a problem.
pub(super) fn long_number(value: &JsValue) -> Result<Number> {
    if let Some(double) = value.as_f64() {
        return Number::parse_long(&format!("{double:e}"));
    }
    match value.shape()? {
        Shape::Number(number) => Ok(number),
        Shape::Text(text) => single::long_number(&text),
        _ => Err(expected("a number")),
    }
}
