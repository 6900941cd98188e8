//! Opening a file, by button or by drop. The form changes only once the file has been read whole.

use super::{
    events::{Local, on},
    output::toast,
};
use crate::{
    app::{
        dom::{El, document, el, make, target_attribute, when, window},
        state::{Store, link::State},
        worker::{
            client::{Client, Outcome},
            protocol::{Fault, Open},
        },
    },
    limits,
    text::fields::Fields,
};
use js_sys::Uint8Array;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, File, FileList, TextDecoder};

const CODE_PAGES: [(&str, &str); 3] =
    [("windows-1252", "Western"), ("windows-1251", "Cyrillic"), ("windows-1250", "Central European")];

pub(super) struct Import {
    this: Local<Self>,
    client: Client<Open>,
    name: String,
    bytes: Uint8Array,
    /// The fields as they were when the file failed. Why it did is shown until they change.
    failed_at: Option<Rc<Fields>>,
}

pub(super) fn wire() -> Local<Import> {
    let import = Local::new(|this: Local<Import>| {
        let client = Client::new(move |outcome| this.update(|import, store| import.receive(store, outcome)));
        Import { this, client, name: String::new(), bytes: Uint8Array::default(), failed_at: None }
    });
    on("open", "click", |_, _| el("file").0.click());
    for name in ["dragover", "dragleave", "drop"] {
        import.listen(&window(), name, |import, store, event| {
            let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
            if let Some(transfer) = transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0)) {
                event.prevent_default();
                document().body().map(|body| El(body).class("dropping", event.type_() == "dragover").clone());
                import
                    .open(store, transfer.files().and_then(|files| files.item(0)).filter(|_| event.type_() == "drop"));
            }
        });
    }
    import
        .on("file", "change", |import, store, _| {
            import.open(store, el("file").get("files").unchecked_into::<FileList>().item(0));
            el("file").set("value", "");
        })
        .on("file-trouble", "click", |import, _, event| {
            if let Some(text) = target_attribute(event, "data-encoding").and_then(|label| import.decode(&label)) {
                import.read(text.as_bytes().into());
            }
        })
}

impl Import {
    fn open(&mut self, store: &Store, file: Option<File>) {
        let Some(file) = file else { return };
        self.name = file.name();
        if let Err(error) = limits::check_text(file.size() as usize) {
            return self.fail(store, &error.in_field("file").into());
        }
        let this = self.this;
        when(&file.array_buffer(), move |bytes| {
            this.update(|import, store| match bytes {
                Some(bytes) => import.read(Uint8Array::new(&bytes)),
                None => import.fail(store, &Fault::general("The browser could not read it.")),
            });
        });
    }

    fn read(&mut self, bytes: Uint8Array) {
        self.bytes = bytes.clone();
        self.client.run(Some(Open { bytes }));
    }

    fn decode(&self, label: &str) -> Option<String> {
        TextDecoder::new_with_label(label).ok()?.decode_with_buffer_source(&self.bytes).ok()
    }

    fn receive(&mut self, store: &mut Store, outcome: Outcome<Fields>) {
        match outcome {
            Outcome::Reply(fields) => {
                let State { count, tab, .. } = store.state.clone();
                store.load(State { fields: fields.into(), count, tab, step: 1, ..State::default() });
                toast(&format!("Opened {}.", self.name));
                self.failed_at = None;
            }
            Outcome::Failed(fault) => self.fail(store, &fault),
            Outcome::Done => {}
        }
    }

    /// Says why the file was not opened, with a choice of encodings if that is the cause.
    fn fail(&mut self, store: &Store, fault: &Fault) {
        let choice = |(label, region): &(&str, &str)| {
            let text = self.decode(label).unwrap_or_default();
            let words = text.split(['\n', '\r', '\t', ',', ';', '"']).filter(|word| !word.is_ascii()).take(2);
            let preview: String = words.collect::<Vec<_>>().join(", ").chars().take(30).collect();
            make("button", "", &format!("{region}: {preview}")).attribute("data-encoding", label).clone()
        };
        el("file-trouble").fill(&[make("p", "", &format!("{} was not opened. {}", self.name, fault.message))]);
        CODE_PAGES
            .iter()
            .filter(|_| fault.field == "encoding")
            .for_each(|page| _ = el("file-trouble").add(&choice(page)));
        self.failed_at = Some(store.state.fields.clone());
    }

    pub fn draw(&mut self, fields: &Rc<Fields>) {
        self.failed_at.take_if(|failed_at| failed_at != fields);
        el("file-trouble").show(self.failed_at.is_some());
    }
}
