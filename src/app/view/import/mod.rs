//! Opens a file or a table that the user has picked, dropped or pasted.
//!
//! A worker reads the bytes. A saved problem is loaded at once. A table goes to the import dialog, and is read again
//! after each answer there. The form changes only once the user has accepted it.

mod dialog;

use super::{
    events::{Local, on},
    output::toast,
};
use crate::{
    Sense,
    app::{
        dom::{El, after, document, el, make, target_attribute, when, window},
        files::{
            guess::Task,
            paste::{Columns, columns_of},
            preview::{Choices, Opened, Preview},
        },
        state::{Store, link::State},
        text::{statement::is_sum_of, templates::chosen},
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
use web_sys::{ClipboardEvent, DragEvent, Event, File, FileList, TextDecoder};

const CODE_PAGES: [(&str, &str); 3] =
    [("windows-1252", "Western"), ("windows-1251", "Cyrillic"), ("windows-1250", "Central European")];

pub(super) struct Import {
    this: Local<Self>,
    client: Client<Open>,
    name: String,
    bytes: Uint8Array,
    /// Whether those are a pasted text whose columns are lined up with spaces.
    is_aligned: bool,
    /// Whether "Use this table" was pressed while a change was still being read.
    is_accepted: bool,
    /// The table that the dialog shows.
    preview: Option<Box<Preview>>,
    /// If it was pasted into a field: what lets it go there after all.
    pasted: Option<Box<dyn FnOnce()>>,
    /// The fields as they were when the file failed. Why it did is shown until they change.
    failed_at: Option<Rc<Fields>>,
}

pub(super) fn wire() -> Local<Import> {
    let import = Local::new(|this: Local<Import>| {
        let client = Client::new(move |outcome| this.update(|import, store| import.receive(store, outcome)));
        Import {
            this,
            client,
            name: String::new(),
            bytes: Uint8Array::default(),
            is_aligned: false,
            is_accepted: false,
            preview: None,
            pasted: None,
            failed_at: None,
        }
    });
    on("open", "click", |_, _| el("file").0.click());
    for name in ["dragover", "dragleave", "drop"] {
        import.listen(&window(), name, |import, store, event| {
            let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
            if let Some(transfer) = transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0)) {
                event.prevent_default();
                if let Some(body) = document().body() {
                    El(body).class("dropping", event.type_() == "dragover");
                }
                if event.type_() == "drop" {
                    import.open(store, transfer.files().and_then(|files| files.item(0)));
                }
            }
        });
    }
    import
        .listen(&document(), "paste", |import, _, event| _ = import.paste(event))
        .on("preview", "input", |import, _, event| {
            let Some(preview) = &mut import.preview else { return };
            if let Some(choices) = dialog::edited(preview, event) {
                preview.choices = choices.clone();
                import.read(import.bytes.clone(), Some(choices));
            }
        })
        // A sandboxed frame submits no form, so this is on the button, which Enter clicks too.
        .on("accept", "click", |import, store, event| {
            event.prevent_default();
            import.accept(store);
        })
        .on("as-matrix", "click", |import, store, _| {
            import.start("Matrix".into());
            let choices = Choices { task: Some(Task::Assign), ..Choices::default() };
            import.read(store.state.fields.coefficients.as_bytes().into(), Some(choices));
        })
        .on("cancel", "click", |_, _, _| dialog::close())
        .on("as-list", "click", |import, _, _| import.keep_as_list())
        .on("file", "change", |import, store, _| {
            import.open(store, el("file").get("files").unchecked_into::<FileList>().item(0));
            el("file").set("value", "");
        })
        .on("file-trouble", "click", |import, _, event| {
            if let Some(text) = target_attribute(event, "data-encoding").and_then(|label| import.decode(&label)) {
                import.read(text.as_bytes().into(), None);
            }
        })
}

/// An action that puts `text` into a field in place of what is selected now, as the paste would have.
fn insertion(field: El, text: String) -> Box<dyn FnOnce()> {
    let selection = field.selection();
    Box::new(move || field.replace_text(selection, &text))
}

/// The answers that the form has now, if the `preview` is a newer version of its table: one with all its columns.
fn earlier_choices(store: &Store, preview: &Preview) -> Option<Choices> {
    let fields = &store.state.fields;
    let has_column = |header: &str| preview.columns.iter().any(|column| column.header == header);
    if !store.results.outline.columns.iter().all(|column| has_column(&column.header)) {
        return None;
    }
    let is_highest = Some(fields.sense.parse() == Ok(Sense::Max));
    if fields.has_matrix() {
        let of_costs = preview.columns.iter().filter(|column| store.results.outline.matrix.contains(&column.header));
        let costs = Some(of_costs.map(|column| column.index).collect());
        let capacities = fields.capacities.clone();
        return Some(Choices { task: Some(Task::Assign), costs, capacities, is_highest, ..preview.choices.clone() });
    }
    let rank_by = preview.columns.iter().find(|column| is_sum_of(&fields.coefficients, &column.header))?;
    let task = match fields.elements.trim() {
        "" => Task::Order,
        "choose any" => Task::ChooseAny,
        elements => Task::Choose(chosen(elements)?.min(preview.rows)),
    };
    Some(Choices { rank_by: Some(rank_by.index), task: Some(task), is_highest, ..preview.choices.clone() })
}

impl Import {
    /// Forgets the last file.
    fn start(&mut self, name: String) {
        self.name = name;
        self.is_aligned = false;
        self.is_accepted = false;
        self.pasted = None;
        self.preview = None;
    }

    /// Loads the table as the dialog has it, once that has been read.
    fn accept(&mut self, store: &mut Store) {
        self.is_accepted = self.client.is_busy();
        if let Some(Ok(mut fields)) =
            self.preview.as_ref().filter(|_| !self.is_accepted).map(|preview| preview.outcome.clone())
        {
            dialog::close();
            if el("keep-rules").checked() {
                fields.constraints.clone_from(&store.state.fields.constraints);
                fields.missing.clone_from(&store.state.fields.missing);
            }
            // Under rules the later solutions of a real table take a while, and few people read past the first hundred.
            let count = if fields.columns.is_empty() { "" } else { "100" };
            self.load(store, State { fields: fields.into(), count: count.into(), ..State::default() });
        }
    }

    fn open(&mut self, store: &Store, file: Option<File>) {
        let Some(file) = file else { return };
        dialog::close();
        self.start(file.name());
        if let Err(error) = limits::check_text(file.size() as usize) {
            return self.fail(store, &error.in_field("file").into());
        }
        let this = self.this;
        when(&file.array_buffer(), move |bytes| {
            this.update(|import, store| match bytes {
                Some(bytes) => import.read(Uint8Array::new(&bytes), None),
                None => import.fail(store, &Fault::general("The browser could not read it.")),
            });
        });
    }

    /// Takes a paste that may be a table, unless it goes to a field that holds none.
    fn paste(&mut self, event: &Event) -> Option<()> {
        let text = event.unchecked_ref::<ClipboardEvent>().clipboard_data()?.get_data("text/plain").ok()?;
        let target = El(event.target()?.dyn_into().ok()?);
        let (to_list, keen) = match target.0.id().as_str() {
            "coefficients" => (true, true),
            "elements" | "names" => (true, false),
            "constraints" | "count" | "goto" | "chosen" | "size" | "capacities" | "preview-capacities" | "title"
            | "note" | "attempt" | "hand-text" => {
                return None;
            }
            _ => (false, true),
        };
        let columns = columns_of(&text, keen)?;
        event.prevent_default();
        dialog::close();
        self.start("Pasted table".into());
        self.is_aligned = columns == Columns::Aligned;
        self.read(text.as_bytes().into(), Some(Choices::default()));
        self.pasted = to_list.then(|| insertion(target, text));
        Some(())
    }

    fn read(&mut self, bytes: Uint8Array, choices: Option<Choices>) {
        self.bytes = bytes.clone();
        self.client.run(Some(Open { bytes, is_aligned: self.is_aligned, choices }));
    }

    fn load(&mut self, store: &mut Store, state: State) {
        if state.fields.columns.is_empty() {
            store.bring(State { tab: store.state.tab, step: 1, ..state });
        } else {
            // Whoever opens a table wants its answers, so this goes to the ranking from any tab.
            store.bring(State { table: self.name.clone(), step: 1, ..state });
        }
        self.failed_at = None;
    }

    /// Lets the paste go to its field after all.
    fn keep_as_list(&mut self) {
        dialog::close();
        if let Some(insertion) = self.pasted.take() {
            after(0, insertion);
        }
    }

    fn decode(&self, label: &str) -> Option<String> {
        TextDecoder::new_with_label(label).ok()?.decode_with_buffer_source(&self.bytes).ok()
    }

    fn receive(&mut self, store: &mut Store, outcome: Outcome<Opened>) {
        match outcome {
            // A paste that turns out to be one list is the field's to read.
            Outcome::Reply(Opened::Problem { .. }) if self.pasted.is_some() && !dialog::is_open() => {
                self.keep_as_list()
            }
            Outcome::Reply(Opened::Problem { fields, title, note }) => {
                self.load(store, State { fields: Rc::new(*fields), title, note, ..State::default() });
                toast(format!("Opened {}.", self.name).as_str());
            }
            // The dialog was closed while this change to it was being read.
            Outcome::Reply(Opened::Table(_)) if self.preview.is_some() && !dialog::is_open() => {}
            Outcome::Reply(Opened::Table(mut preview)) => {
                if self.preview.is_none() {
                    let earlier = earlier_choices(store, &preview);
                    let has_rules = earlier.is_some() && !store.state.fields.constraints.trim().is_empty();
                    el("keep-rules-switch").show(has_rules);
                    el("keep-rules").set("checked", has_rules);
                    if let Some(choices) = earlier {
                        preview.choices = choices.clone();
                        self.read(self.bytes.clone(), Some(choices));
                    }
                }
                dialog::show(&preview, &self.name, self.pasted.is_some());
                self.preview = Some(preview);
                self.failed_at = None;
            }
            Outcome::Failed(fault) => {
                dialog::close();
                self.fail(store, &fault);
            }
            Outcome::Done if self.is_accepted && dialog::is_open() => self.accept(store),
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
        let message = if fault.field == "encoding" {
            format!("{} does not say which alphabet it is in. Pick the one in which its words look right.", self.name)
        } else {
            format!("{} was not opened. {}", self.name, fault.message)
        };
        el("file-trouble").fill(&[make("p", "", &message)]);
        if fault.field == "encoding" {
            for page in &CODE_PAGES {
                el("file-trouble").add(&choice(page));
            }
        }
        self.failed_at = Some(store.state.fields.clone());
        el("file-trouble").show(true).reveal();
    }

    pub fn draw(&mut self, fields: &Rc<Fields>) {
        self.failed_at.take_if(|failed_at| failed_at != fields);
        el("file-trouble").show(self.failed_at.is_some());
    }
}
