//! Saves the whole ranking, in slices of time so that the page stays alive.

use super::share::{NOTHING, blob, download, toast};
use crate::{
    app::{
        App,
        dom::{after, el},
        worker::client::Lane,
    },
    text::{
        files::export::{Format, Record},
        format::{counted, grouped, subscript},
    },
};
use js_sys::{Array, Date};
use wasm_bindgen::JsCast;

#[derive(Default)]
pub(crate) struct Exports {
    export: Option<Export>,
    /// Counts the exports begun, so that the steps of an abandoned one do nothing.
    id: u32,
}

/// A ranking that is being written.
struct Export {
    format: Format,
    parts: Array,
    written: usize,
    rows: usize,
}

impl Exports {
    pub fn progress(&self) -> Option<f64> {
        self.export.as_ref().map(|export| export.written as f64 / export.rows.max(1) as f64)
    }

    pub fn cancel(&mut self) {
        if self.export.take().is_some() {
            toast("The file was not saved.");
        }
    }
}

pub(crate) fn begin(app: &mut App, format: Format) {
    let Some(run) = app.run().filter(|run| run.len > 0) else { return toast(NOTHING) };
    // A file has plain x1, x2, … where the page has subscripts.
    let plain = |(name, index): (&String, usize)| {
        if *name == subscript("x", index) { format!("x{index}") } else { name.clone() }
    };
    let names: Vec<_> = run.description.names.iter().zip(1..).map(plain).collect();
    let parts = Array::of1(&format.head(&names, run.with_infeasible).into());
    app.exports = Exports { export: Some(Export { format, parts, written: 0, rows: run.len }), id: app.exports.id + 1 };
    write(app, app.exports.id);
}

fn write(app: &mut App, id: u32) {
    let Some(export) = app.exports.export.as_mut().filter(|_| app.exports.id == id) else { return };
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
    app.exports.export = None;
}
