//! Saves the whole ranking, in slices of time so that the page stays alive.

use super::{
    events::Local,
    output::{NOTHING, blob, download, toast},
};
use crate::{
    app::{
        dom::{after, el},
        state::Store,
    },
    text::{
        files::export::{Format, Record},
        format::{counted, grouped, subscript},
    },
};
use js_sys::{Array, Date, Uint8Array};
use wasm_bindgen::JsCast;

/// The milliseconds of one slice, and of the wait for more rows to come.
const SLICE: f64 = 30.0;
const WAIT: i32 = 100;

pub(super) struct Export {
    this: Local<Self>,
    /// While there is one, its next slice is scheduled.
    file: Option<File>,
}

/// A ranking that is being written.
struct File {
    format: Format,
    parts: Array,
    written: usize,
}

pub(super) fn wire() -> Local<Export> {
    Local::new(|this| Export { this, file: None })
}

impl Export {
    pub fn begin(&mut self, store: &mut Store, format: Format) {
        let Some(run) = store.results.run().filter(|run| run.len > 0) else { return toast(NOTHING) };
        // A file has plain x1, x2, … where the page has subscripts.
        let plain = |(name, index): (&String, usize)| {
            if *name == subscript("x", index) { format!("x{index}") } else { name.clone() }
        };
        let names: Vec<_> = run.description.names.iter().zip(1..).map(plain).collect();
        let parts = Array::of1(&format.head(&names, run.with_infeasible).into());
        store.saving = Some(0.0);
        if self.file.replace(File { format, parts, written: 0 }).is_none() {
            self.write(store);
        }
    }

    fn write(&mut self, store: &mut Store) {
        let (Some(mut file), Some(run), Some(_)) = (self.file.take(), store.results.run(), store.saving.take()) else {
            return toast("The file was not saved.");
        };
        let (started, mut text) = (Date::now(), String::new());
        while file.written < run.len && (file.written % 16 != 15 || Date::now() - started < SLICE || text.is_empty()) {
            let (row, gap) = (file.written, run.gap(file.written));
            let record = Record {
                rank: run.rank(row).map(|rank| rank.to_string()),
                value: run.value(&gap),
                gap: run.behind_best(&gap),
                x: run.elements(&run.levels(row)),
                breaks: run.with_infeasible.then(|| run.breaks(row).unwrap_or(0)),
            };
            text += &file.format.row(&record, row == 0);
            file.written += 1;
        }
        // A Blob lets the browser keep a part outside this tab's memory.
        file.parts.push(&blob(&Array::of1(&Uint8Array::from(text.as_bytes())), ""));
        if file.written < run.len || store.workers.listing.is_busy() {
            el("toast").text(&format!("Saving: {} of {} rows", grouped(file.written), grouped(run.len)));
            (store.saving, self.file) = (Some(file.written as f64 / run.len as f64), Some(file));
            let this = self.this;
            return after(if text.is_empty() { WAIT } else { 0 }, move || this.update(Self::write));
        }
        let (name, kind) =
            if file.format == Format::Csv { ("ranking.csv", "text/csv") } else { ("ranking.json", "application/json") };
        file.parts.push(&file.format.foot().into());
        download(name, blob(&file.parts, kind).unchecked_ref());
        toast(&format!("Saved {}.", counted(run.len, "row")));
    }
}
