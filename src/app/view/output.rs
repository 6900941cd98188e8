//! Helpers with which any view can show a brief message (a *toast*), copy a text to the clipboard, or download a file.
//!
//! A browser may refuse the last two, especially in an embedded page. The user is then told so, or shown the text to
//! copy by hand.

use super::events::on;
use crate::app::dom::{after, document, el, is_framed, make, when, window};
use js_sys::{Array, Reflect};
use std::cell::Cell;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag, HtmlDialogElement, HtmlDocument, Url};

/// The milliseconds for which even the shortest message shows.
const TOAST_TIME: i32 = 2500;
/// The further milliseconds for each of its letters.
const TIME_PER_LETTER: i32 = 60;
/// The milliseconds for which a file is kept, for the browser to start saving it.
const DOWNLOAD_TIME: i32 = 60_000;

pub(super) const NOTHING: &str = "There are no solutions to save.";

/// A passing message.
#[derive(Clone)]
pub(super) struct Toast {
    pub text: String,
    /// Whether it has the button that copies the link again, with the columns that were left out.
    pub offers_all_columns: bool,
}

impl From<&str> for Toast {
    fn from(text: &str) -> Self {
        Self { text: text.into(), offers_all_columns: false }
    }
}

thread_local! {
    /// Counts the messages, so that the timer of an earlier one does nothing.
    static TOASTS: Cell<u32> = const { Cell::new(0) };
}

pub(super) fn toast(toast: impl Into<Toast>) {
    let Toast { text, offers_all_columns } = toast.into();
    el("toast").text(&text);
    el("all-columns").show(offers_all_columns);
    TOASTS.set(TOASTS.get() + 1);
    let number = TOASTS.get();
    let reading_time = TOAST_TIME + TIME_PER_LETTER * text.len() as i32;
    after(if offers_all_columns { 3 * reading_time } else { reading_time }, move || {
        if TOASTS.get() == number && !el("all-columns").has_focus() {
            el("toast").text("");
            el("all-columns").show(false);
        }
    });
}

/// The address of this page with a `fragment`.
pub(super) fn address_of(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{fragment}", address.split('#').next().unwrap_or_default())
}

pub(super) fn wire() {
    on("hand-copy", "click", |_, _| copy(&el("hand-text").value(), "It is copied.".into()));
    on("hand-close", "click", |_, _| hand().close());
}

fn hand() -> HtmlDialogElement {
    el("hand").0.unchecked_into()
}

/// Shows a text, selected, for the reader to copy.
pub(super) fn by_hand(why: &str, text: &str) {
    el("hand-title").text(why);
    el("hand-copy").show(true);
    let _ = hand().show_modal();
    let field = el("hand-text");
    field.set("value", text).focus();
    field.set("selectionStart", 0).set("selectionEnd", field.get("textLength")).set("scrollTop", 0);
}

pub(super) fn copy(text: &str, done: Toast) {
    let own = text.to_owned();
    let finish = move |copied: bool| {
        // A frame may be refused the clipboard, and still be allowed to copy what is selected.
        let by_command = || {
            by_hand("The browser does not let this page copy. Copy this yourself.", &own);
            el("hand-copy").show(false);
            document().unchecked_into::<HtmlDocument>().exec_command("copy").unwrap_or(false)
        };
        if copied || by_command() {
            hand().close();
            toast(done.clone());
        }
    };
    // A page from a plain http:// host has no clipboard.
    let clipboard = Reflect::get(&window().navigator(), &"clipboard".into());
    if clipboard.is_ok_and(|clipboard| clipboard.is_undefined()) {
        finish(false);
    } else {
        when(&window().navigator().clipboard().write_text(text), move |kept| finish(kept.is_some()));
    }
}

pub(super) fn blob(parts: &Array, kind: &str) -> JsValue {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    Blob::new_with_str_sequence_and_options(parts, &options).map(Into::into).unwrap_or_default()
}

pub(super) fn download_text(name: &str, kind: &str, text: &str) {
    download(name, blob(&Array::of1(&text.into()), kind).unchecked_ref());
}

/// Says whether the file is sure to be saved. A frame may forbid that without a sign, and the reader is then told so.
pub(super) fn download(name: &str, blob: &Blob) -> bool {
    let Ok(url) = Url::create_object_url_with_blob(blob) else {
        toast("The browser could not make the file.");
        return false;
    };
    make("a", "", "").attribute("href", &url).attribute("download", name).0.click();
    after(DOWNLOAD_TIME, move || drop(Url::revoke_object_url(&url)));
    may_download()
}

pub(super) fn may_download() -> bool {
    if is_framed() {
        toast("If no file came, this frame cannot save. Use “Open in full”.");
    }
    !is_framed()
}
