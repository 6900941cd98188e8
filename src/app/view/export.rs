//! Saves the listed solutions as a CSV or JSON file, in the format that `files::export` defines.
//!
//! There may be millions, so the file is written in short slices of time, between which the page responds. If the
//! listing is still running, the saving waits for the rest of it.

use super::{
    events::Local,
    output::{NOTHING, blob, download, toast},
};
use crate::app::{
    dom::{after, el},
    files::export::{Format, Record},
    state::{Store, run::Run},
    text::{
        format::{counted, grouped, subscript},
        wording::{Kind, Wording},
    },
};
use js_sys::{Array, Date, Uint8Array};
use wasm_bindgen::JsCast;

/// The milliseconds of one slice of writing.
const SLICE: f64 = 30.0;
/// The milliseconds to wait for more solutions to come.
const WAIT: i32 = 100;

pub(super) struct Export {
    this: Local<Self>,
    /// While there is one, its next slice is scheduled.
    file: Option<File>,
}

/// A ranking that is being written.
struct File {
    format: Format,
    wording: Wording,
    parts: Array,
    written: usize,
}

pub(super) fn wire() -> Local<Export> {
    Local::new(|this| Export { this, file: None })
}

impl Export {
    pub fn begin(&mut self, store: &mut Store, format: Format) {
        let Some(run) = store.results.run().filter(|run| run.ordered() > 0) else { return toast(NOTHING) };
        // A file has plain x1, x2, … where the page has subscripts.
        let mut wording = run.description.wording.clone();
        for (name, index) in wording.names.iter_mut().zip(1..).filter(|(name, index)| **name == subscript("x", *index))
        {
            *name = format!("x{index}");
        }
        let parts =
            Array::of1(&format.head(&run.description.measure, &wording.names, &record(run, &wording, 0)).into());
        store.saving = Some(0.0);
        if self.file.replace(File { format, wording, parts, written: 0 }).is_none() {
            self.write(store);
        }
    }

    fn write(&mut self, store: &mut Store) {
        let file = self.file.take();
        let is_wanted = store.saving.take().is_some();
        let Some((mut file, run)) = file.zip(store.results.run()).filter(|_| is_wanted) else {
            return toast("The file was not saved.");
        };
        let started = Date::now();
        let mut text = String::new();
        while file.written < run.ordered()
            && (file.written % 16 != 15 || Date::now() - started < SLICE || text.is_empty())
        {
            text += &file.format.row(&record(run, &file.wording, file.written), file.written == 0);
            file.written += 1;
        }
        // A Blob lets the browser keep a part outside this tab's memory.
        file.parts.push(&blob(&Array::of1(&Uint8Array::from(text.as_bytes())), ""));
        if file.written < run.ordered() || store.workers.listing.is_busy() {
            el("toast").text(&format!("Saving: {} of {} solutions", grouped(file.written), grouped(run.ordered())));
            store.saving = Some(file.written as f64 / run.ordered() as f64);
            self.file = Some(file);
            let this = self.this;
            return after(if text.is_empty() { WAIT } else { 0 }, move || this.update(Self::write));
        }
        let (name, kind) = if file.format == Format::Json {
            ("ranking.json", "application/json")
        } else {
            ("ranking.csv", "text/csv")
        };
        file.parts.push(&file.format.foot().into());
        if download(name, blob(&file.parts, kind).unchecked_ref()) {
            toast(format!("Saved {}.", counted(run.ordered(), "solution")).as_str());
        }
    }
}

fn record<'a>(run: &Run, wording: &'a Wording, row: usize) -> Record<'a> {
    let gap = run.gap(row);
    let levels = run.levels(row);
    Record {
        rank: run.rank(row).map(|rank| rank.to_string()),
        value: run.value(&gap),
        gap: run.behind_best(&gap),
        x: wording.x(&levels),
        breaks: run.with_infeasible.then(|| run.breaks(row).unwrap_or(0)),
        answer: (wording.kind != Kind::Vector).then(|| wording.say(&levels, usize::MAX)),
    }
}
