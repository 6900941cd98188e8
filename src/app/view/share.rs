//! What leaves the page: links, rows and files.

use super::{curve, export::begin};
use crate::{
    app::{
        dom::{after, callback, document, el, key, listen, make, when, window},
        worker::{
            client::Lane,
            protocol::{Job, Request},
        },
    },
    limits,
    text::files::export::Format,
};
use js_sys::{Array, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag, Url};

pub(crate) fn wire() {
    el("copy-link").on("click", |app, _| {
        let (address, fragment) = (window().location().href().unwrap_or_default(), app.state.fragment());
        // Chromium opens no address of over 2 MB.
        if fragment.len() > limits::TEXT_BYTES / 5 {
            return toast("This problem is too large for a link. Save it as JSON instead.");
        }
        copy(&format!("{}{fragment}", address.split('#').next().unwrap_or_default()), "The link is copied.");
    });
    el("save-csv").on("click", |app, _| begin(app, Format::Csv));
    el("save-json").on("click", |app, _| begin(app, Format::Json));
    el("save-problem").on("click", |app, _| {
        app.import = Default::default();
        app.workers.want(Lane::Files, Some(Request { fields: app.state.fields.clone(), free: false, job: Job::Save }));
    });
    el("save-png").on("click", |app, _| match curve::png(app) {
        Some(canvas) => drop(canvas.to_blob(&callback(|_, blob| download("curve.png", blob.unchecked_ref())))),
        None => toast(NOTHING),
    });
    el("save-svg").on("click", |app, _| match curve::svg(app) {
        Some(svg) => download_text("curve.svg", "image/svg+xml", &svg),
        None => toast(NOTHING),
    });
    listen(&document(), "click", |_, event| {
        if event
            .target()
            .is_none_or(|target| el("save").0.first_element_child().is_none_or(|summary| **summary != target))
        {
            el("save").set("open", false);
        }
    });
    el("save").on("keydown", |_, event| {
        if key(event) == "Escape" {
            el("save")
                .set("open", false)
                .0
                .first_element_child()
                .map(|summary| summary.unchecked_into::<web_sys::HtmlElement>().focus());
        }
    });
}

pub(crate) const NOTHING: &str = "There are no rows to save.";

pub(crate) fn toast(text: &str) {
    el("toast").text(text);
    let text = text.to_owned();
    after(3000, move |_| {
        if el("toast").0.text_content() == Some(text) {
            el("toast").text("");
        }
    });
}

pub(crate) fn copy(text: &str, done: &'static str) {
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
        move |_, kept| if kept.is_some() { toast(done) } else { by_hand() },
    );
}

pub(crate) fn blob(parts: &Array, kind: &str) -> JsValue {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    Blob::new_with_str_sequence_and_options(parts, &options).map(Into::into).unwrap_or_default()
}

pub(crate) fn download_text(name: &str, kind: &str, text: &str) {
    download(name, blob(&Array::of1(&text.into()), kind).unchecked_ref());
}

pub(crate) fn download(name: &str, blob: &Blob) {
    let Ok(url) = Url::create_object_url_with_blob(blob) else { return toast("The browser could not make the file.") };
    make("a", "", "").attribute("href", &url).attribute("download", name).0.click();
    after(60_000, move |_| drop(Url::revoke_object_url(&url)));
}
