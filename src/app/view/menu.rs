//! "Copy link", and the Save menu.

use super::{
    curve::{Curve, Scene},
    events::{Local, listen, on},
    export,
    output::{NOTHING, copy, download, download_text, toast},
};
use crate::{
    Decimal,
    app::{
        dom::{document, el, key, once, window},
        worker::{
            client::{Client, Outcome},
            protocol::Save,
        },
    },
    text::files::export::Format,
};
use js_sys::{Array, Intl, Object};
use wasm_bindgen::{JsCast, JsValue};

/// Chromium opens no longer address.
const LINK_BYTES: usize = 2_000_000;

pub(super) fn wire(curve: Local<Curve>) {
    on("copy-link", "click", |store, _| {
        let (address, fragment) = (window().location().href().unwrap_or_default(), store.state.fragment());
        if fragment.len() > LINK_BYTES {
            return toast("This problem is too large for a link. Save it as JSON instead.");
        }
        copy(&format!("{}{fragment}", address.split('#').next().unwrap_or_default()), "The link is copied.");
    });
    export::wire()
        .on("save-csv", "click", |export, store, _| export.begin(store, Format::Csv))
        .on("save-sheet", "click", |export, store, _| export.begin(store, Format::Spreadsheet(decimal_mark())))
        .on("save-json", "click", |export, store, _| export.begin(store, Format::Json));
    let saver = Client::<Save>::new(|outcome| match outcome {
        Outcome::Reply(json) => download_text("problem.json", "application/json", &json),
        Outcome::Failed(fault) => toast(&format!("The problem was not saved. {}", fault.message)),
        Outcome::Done => {}
    });
    Local::new(|_| saver)
        .on("save-problem", "click", |saver, store, _| saver.run(Some(Save { fields: store.state.fields.clone() })));
    curve
        .on("save-png", "click", |curve, store, _| match curve.png(&Scene::of(store)) {
            Some(canvas) => drop(canvas.to_blob(&once(Box::new(|blob| download("curve.png", blob.unchecked_ref()))))),
            None => toast(NOTHING),
        })
        .on("save-svg", "click", |curve, store, _| match curve.svg(&Scene::of(store)) {
            Some(svg) => download_text("curve.svg", "image/svg+xml", &svg),
            None => toast(NOTHING),
        });

    listen(&document(), "click", |_, event| {
        if event.target().as_ref() != Some(&el("save-button").0) {
            el("save").set("open", false);
        }
    });
    on("save", "keydown", |_, event| {
        if key(event) == "Escape" {
            el("save").set("open", false);
            el("save-button").focus();
        }
    });
}

/// The decimal mark of the browser's language, which is likely that of the spreadsheet too.
fn decimal_mark() -> Decimal {
    let format = Intl::NumberFormat::new(&Array::new(), &Object::new()).format();
    let half = format.call1(&JsValue::NULL, &0.5.into()).ok().and_then(|half| half.as_string());
    if half.is_some_and(|half| half.contains(',')) { Decimal::Comma } else { Decimal::Point }
}
