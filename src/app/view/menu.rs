//! "Copy link", and the Save menu.

use super::{
    canvas::Palette,
    curve::{self, Scene},
    events::{Local, listen, on},
    export,
    output::{NOTHING, address_of, by_hand, copy, download, download_text, may_download, toast},
    slide::Slide,
    steps::Steps,
    words::statement,
};
use crate::{
    Decimal,
    app::{
        dom::{document, el, key, once, target_attribute},
        files::export::Format,
        state::{
            Store,
            link::{State, Tab},
        },
        worker::{
            client::{Client, Outcome},
            protocol::Save,
        },
    },
};
use js_sys::{Array, Intl, Object};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::HtmlCanvasElement;

/// Firefox opens no longer address.
const LINK_BYTES: usize = 1 << 20;

pub(super) fn wire(steps: Local<Steps>) {
    on("copy-link", "click", |store, _| link(&store.state).iter().for_each(|link| copy(link, "The link is copied.")));
    on("embed-code", "click", |store, _| {
        if let Some(link) = link(&State { embed: true, ..store.state.clone() }) {
            let title = Some(store.state.title.trim()).filter(|title| !title.is_empty()).unwrap_or("permrank");
            let [link, title] = [&link, title].map(in_attribute);
            let code = format!(
                r#"<iframe src="{link}" title="{title}" width="800" height="600" style="max-width: 100%; border: 1px solid #ccc" allow="clipboard-write"></iframe>"#
            );
            by_hand("Paste this into the HTML of your page.", &code);
        }
    });
    on("save-app", "click", |_, _| _ = may_download());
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
    on("save-png", "click", |store, _| {
        save_png("curve.png", curve::png(&Scene::of(store), &slide(store, "The value L against rank")));
    });
    on("save-svg", "click", |store, _| {
        match curve::svg(&Scene::of(store), &slide(store, "The value L against rank")) {
            Some(svg) => download_text("curve.svg", "image/svg+xml", &svg),
            None => toast(NOTHING),
        }
    });
    steps.on("save-polytope", "click", |steps, store, _| {
        let slide = slide(store, "The two-list method");
        let frame = store.results.frame.as_ref().filter(|_| store.results.run().is_some());
        save_png("polytope.png", frame.and_then(|frame| steps.polytope.png(frame, &slide)));
    });

    listen(&document(), "click", |_, event| {
        if target_attribute(event, "data-keeps-menu").is_none() {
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

/// Offers what can be saved in this state.
pub(super) fn draw(state: &State) {
    for id in ["save-csv", "save-sheet", "save-json", "save-png", "save-svg"] {
        el(id).show(!state.practice);
    }
    el("save-polytope").show(state.tab == Tab::Steps);
}

/// The link to a state, or else a word on why there is none.
fn link(state: &State) -> Option<String> {
    let link = Some(address_of(state)).filter(|link| link.len() <= LINK_BYTES);
    if link.is_none() {
        toast("This problem is too large for a link. Save it as JSON instead.");
    }
    link
}

fn in_attribute(text: &str) -> String {
    text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;").replace('>', "&gt;")
}

fn slide(store: &Store, untitled: &str) -> Slide {
    Slide {
        title: Some(store.state.title.trim()).filter(|title| !title.is_empty()).unwrap_or(untitled).into(),
        subtitle: store.results.run().map(|run| statement(&store.state.fields, &run.description)).unwrap_or_default(),
        palette: Palette::of(&el(if el("dark-pictures").checked() { "dark" } else { "light" })),
    }
}

fn save_png(name: &'static str, canvas: Option<HtmlCanvasElement>) {
    match canvas {
        Some(canvas) => drop(canvas.to_blob(&once(Box::new(move |blob| _ = download(name, blob.unchecked_ref()))))),
        None => toast(NOTHING),
    }
}

/// The decimal mark of the browser's language, which is likely that of the spreadsheet too.
fn decimal_mark() -> Decimal {
    let format = Intl::NumberFormat::new(&Array::new(), &Object::new()).format();
    let half = format.call1(&JsValue::NULL, &0.5.into()).ok().and_then(|half| half.as_string());
    if half.is_some_and(|half| half.contains(',')) { Decimal::Comma } else { Decimal::Point }
}
