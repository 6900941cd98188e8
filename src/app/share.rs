//! What leaves the page: links, rows and files.

use super::{
    App, curve,
    dom::{after, callback, document, el, key, listen, make, when, window},
    protocol::{Job, Request},
    workers::Lane,
};
use crate::{
    limits,
    text::{
        export::{Format, Record},
        format::{counted, grouped},
    },
};
use js_sys::{Array, Date, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag, Url};

#[derive(Default)]
pub(super) struct Sharing {
    export: Option<Export>,
    /// Counts the exports begun, so that the steps of an abandoned one do nothing.
    id: u32,
}

/// A ranking that is being written, a slice of time at a time.
struct Export {
    format: Format,
    parts: Array,
    written: usize,
    rows: usize,
}

impl Sharing {
    pub fn progress(&self) -> Option<f64> {
        self.export.as_ref().map(|export| export.written as f64 / export.rows.max(1) as f64)
    }

    pub fn cancel(&mut self) {
        if self.export.take().is_some() {
            toast("The file was not saved.");
        }
    }
}

pub(super) fn wire() {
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

const NOTHING: &str = "There are no rows to save.";

pub(super) fn toast(text: &str) {
    el("toast").text(text);
    let text = text.to_owned();
    after(3000, move |_| {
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
        move |_, kept| if kept.is_some() { toast(done) } else { by_hand() },
    );
}

fn blob(parts: &Array, kind: &str) -> JsValue {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    Blob::new_with_str_sequence_and_options(parts, &options).map(Into::into).unwrap_or_default()
}

pub(super) fn download_text(name: &str, kind: &str, text: &str) {
    download(name, blob(&Array::of1(&text.into()), kind).unchecked_ref());
}

fn download(name: &str, blob: &Blob) {
    let Ok(url) = Url::create_object_url_with_blob(blob) else { return toast("The browser could not make the file.") };
    make("a", "", "").attribute("href", &url).attribute("download", name).0.click();
    after(60_000, move |_| drop(Url::revoke_object_url(&url)));
}

fn begin(app: &mut App, format: Format) {
    let Some(run) = app.run().filter(|run| run.len > 0) else { return toast(NOTHING) };
    // A file has plain x1, x2, … where the page has subscripts.
    let plain = |(name, index): (&String, usize)| {
        if *name == crate::text::format::subscript("x", index) { format!("x{index}") } else { name.clone() }
    };
    let names: Vec<_> = run.echo.names.iter().zip(1..).map(plain).collect();
    let parts = Array::of1(&format.head(&names, run.with_infeasible).into());
    app.sharing = Sharing { export: Some(Export { format, parts, written: 0, rows: run.len }), id: app.sharing.id + 1 };
    write(app, app.sharing.id);
}

fn write(app: &mut App, id: u32) {
    let Some(export) = app.sharing.export.as_mut().filter(|_| app.sharing.id == id) else { return };
    let Some(run) = &app.stored.run else { return };
    let (started, mut text) = (Date::now(), String::new());
    while export.written < run.len && (export.written % 16 != 15 || Date::now() - started < 30.0 || text.is_empty()) {
        let (row, gap) = (export.written, run.gap(export.written));
        let record = Record {
            rank: run.rank(row).map(|rank| rank.to_string()),
            value: run.value(&gap),
            gap: run.behind_best(&gap),
            x: run.elements(&run.levels(row)),
            breaks: run.with_infeasible.then(|| run.breaks(row).unwrap_or(0)),
        };
        text += &export.format.row(&record, row == 0);
        export.written += 1;
    }
    // A Blob lets the browser keep a part outside this tab's memory.
    export.parts.push(&blob(&Array::of1(&js_sys::Uint8Array::from(text.as_bytes())), ""));
    export.rows = run.len;
    if export.written < run.len || app.workers.is_busy(Lane::Listing) {
        el("toast").text(&format!("Saving: {} of {} rows", grouped(export.written), grouped(run.len)));
        return after(if text.is_empty() { 100 } else { 0 }, move |app| write(app, id));
    }
    let (name, kind) =
        if export.format == Format::Csv { ("ranking.csv", "text/csv") } else { ("ranking.json", "application/json") };
    export.parts.push(&export.format.foot().into());
    download(name, blob(&export.parts, kind).unchecked_ref());
    toast(&format!("Saved {}.", counted(run.len, "row")));
    app.sharing.export = None;
}
