//! Opening a file, by button or by drop. The form changes only once the file has been read whole.

use super::share;
use crate::{
    app::{
        App,
        dom::{El, document, el, listen, make, target_attribute, when, window},
        state::link::State,
        worker::{
            client::Lane,
            protocol::{Fault, Job, Reply, Request},
        },
    },
    limits,
};
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DragEvent, File, FileList, TextDecoder};

const CODE_PAGES: [(&str, &str); 3] =
    [("windows-1252", "Western"), ("windows-1251", "Cyrillic"), ("windows-1250", "Central European")];

#[derive(Default)]
pub(crate) struct Import {
    name: String,
    bytes: JsValue,
    pub fault: Option<Fault>,
    /// For a file in a code page: a few of its words in each.
    previews: Vec<String>,
}

pub(crate) fn wire() {
    el("open").on("click", |_, _| el("file").0.click());
    el("file").on("change", |app, _| {
        open(app, el("file").get("files").unchecked_into::<FileList>().item(0));
        el("file").set("value", "");
    });
    for name in ["dragover", "dragleave", "drop"] {
        listen(&window(), name, |app, event| {
            let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
            if let Some(transfer) = transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0)) {
                event.prevent_default();
                document().body().map(|body| El(body).class("dropping", event.type_() == "dragover").clone());
                open(app, transfer.files().and_then(|files| files.item(0)).filter(|_| event.type_() == "drop"));
            }
        });
    }
    el("trouble").on("click", |app, event| {
        if let Some(text) = target_attribute(event, "data-encoding").and_then(|label| decode(&app.import.bytes, &label))
        {
            read(app, Uint8Array::from(text.as_bytes()).buffer().into());
        }
    });
}

fn open(app: &mut App, file: Option<File>) {
    let Some(file) = file else { return };
    app.import.name = file.name();
    match limits::check_text(file.size() as usize) {
        Err(error) => app.import.fault = Some(error.in_field("file").into()),
        Ok(()) => when(&file.array_buffer(), |app, bytes| match bytes {
            Some(bytes) => read(app, bytes),
            None => {
                app.import.fault =
                    Some(Fault { field: "file".into(), message: "The browser could not read it.".into() })
            }
        }),
    }
}

fn read(app: &mut App, bytes: JsValue) {
    app.import.bytes = bytes.clone();
    app.workers.want(Lane::Files, Some(Request { fields: Default::default(), free: false, job: Job::Open(bytes) }));
}

fn decode(bytes: &JsValue, label: &str) -> Option<String> {
    TextDecoder::new_with_label(label).ok()?.decode_with_buffer_source(bytes.unchecked_ref()).ok()
}

pub(crate) fn receive(app: &mut App, reply: Reply) {
    match reply {
        Reply::Opened(fields) => {
            app.load(State { fields, count: app.state.count.clone(), tab: app.state.tab, step: 1, ..State::default() });
            share::toast(&format!("Opened {}.", app.import.name));
            app.import = Import::default();
        }
        Reply::Saved(json) => share::download_text("problem.json", "application/json", &json),
        Reply::Failed(fault) => {
            let preview = |(label, _): &(&str, &str)| {
                let text = decode(&app.import.bytes, label).unwrap_or_default();
                let words = text.split(['\n', '\r', '\t', ',', ';', '"']).filter(|word| !word.is_ascii()).take(2);
                words.collect::<Vec<_>>().join(", ").chars().take(30).collect()
            };
            app.import.previews = CODE_PAGES.iter().filter(|_| fault.field == "encoding").map(preview).collect();
            app.import.fault = Some(fault);
        }
        _ => drop(app.workers.want(Lane::Files, None)),
    }
}

/// Why the last file was not opened, with a choice of encodings if that is the cause.
pub(crate) fn trouble(app: &App) -> Option<Vec<El>> {
    let Import { name, fault, previews, .. } = &app.import;
    let fault = fault.as_ref()?;
    let choice = |((label, region), preview): (&(&str, &str), &String)| {
        make("button", "", &format!("{region}: {preview}")).attribute("data-encoding", label).clone()
    };
    let lead = if name.is_empty() { String::new() } else { format!("{name} was not opened. ") };
    let choices = CODE_PAGES.iter().zip(previews).filter(|_| fault.field == "encoding").map(choice);
    Some([make("p", "", &(lead + &fault.message))].into_iter().chain(choices).collect())
}
