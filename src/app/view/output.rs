//! The ways out of the page: a passing message, the clipboard, and a download.

use crate::app::dom::{after, el, make, when, window};
use js_sys::{Array, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag, Url};

/// The milliseconds for which a message shows, and for which a file is kept for the browser to start saving it.
const TOAST_TIME: i32 = 3000;
const DOWNLOAD_TIME: i32 = 60_000;

pub(super) const NOTHING: &str = "There are no rows to save.";

pub(super) fn toast(text: &str) {
    el("toast").text(text);
    let text = text.to_owned();
    after(TOAST_TIME, move || {
        if el("toast").0.text_content() == Some(text) {
            el("toast").text("");
        }
    });
}

pub(super) fn copy(text: &str, done: &'static str) {
    let text = text.to_owned();
    let by_hand = {
        let text = text.clone();
        move || {
            drop(window().prompt_with_message_and_default("The browser keeps its clipboard shut. Copy this:", &text))
        }
    };
    // A page from a plain http:// host has no clipboard.
    if Reflect::get(&window().navigator(), &"clipboard".into()).is_ok_and(|clipboard| clipboard.is_undefined()) {
        return by_hand();
    }
    when(
        &window().navigator().clipboard().write_text(&text),
        move |kept| if kept.is_some() { toast(done) } else { by_hand() },
    );
}

pub(super) fn blob(parts: &Array, kind: &str) -> JsValue {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    Blob::new_with_str_sequence_and_options(parts, &options).map(Into::into).unwrap_or_default()
}

pub(super) fn download_text(name: &str, kind: &str, text: &str) {
    download(name, blob(&Array::of1(&text.into()), kind).unchecked_ref());
}

pub(super) fn download(name: &str, blob: &Blob) {
    let Ok(url) = Url::create_object_url_with_blob(blob) else { return toast("The browser could not make the file.") };
    make("a", "", "").attribute("href", &url).attribute("download", name).0.click();
    after(DOWNLOAD_TIME, move || drop(Url::revoke_object_url(&url)));
}
