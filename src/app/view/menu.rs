//! The menu "Save", which downloads the ranking, the problem, or a picture of the curve or the polytope.
//!
//! This file also closes both of the page's menus at Escape or at a click elsewhere.

use super::{
    canvas::Palette,
    curve::{self, Scene},
    events::{Local, listen, on},
    export,
    output::{NOTHING, download, download_text, may_download, toast},
    slide::Slide,
    steps::Steps,
};
use crate::{
    Decimal,
    app::{
        dom::{document, el, key, once, target_attribute, window},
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

const MENUS: [&str; 2] = ["save", "add-rule"];

pub(super) fn wire(steps: Local<Steps>) {
    on("save-app", "click", |_, _| _ = may_download());
    export::wire()
        .on("save-csv", "click", |export, store, _| export.begin(store, Format::Csv))
        .on("save-sheet", "click", |export, store, _| export.begin(store, spreadsheet_format()))
        .on("save-json", "click", |export, store, _| export.begin(store, Format::Json));
    let saver = Client::<Save>::new(|outcome| match outcome {
        Outcome::Reply(json) => download_text("problem.json", "application/json", &json),
        Outcome::Failed(fault) => toast(format!("The problem was not saved. {}", fault.message).as_str()),
        Outcome::Done => {}
    });
    Local::new(|_| saver).on("save-problem", "click", |saver, store, _| {
        let State { fields, title, note, .. } = store.state.clone();
        saver.run(Some(Save { fields, title, note }));
    });
    on("save-png", "click", |store, _| save_png("curve.png", curve::png(&Scene::of(store), &curve_slide(store))));
    on("save-svg", "click", |store, _| match curve::svg(&Scene::of(store), &curve_slide(store)) {
        Some(svg) => download_text("curve.svg", "image/svg+xml", &svg),
        None => toast(NOTHING),
    });
    steps.on("save-polytope", "click", |steps, store, _| {
        let slide = slide(store, "The two-list method");
        let frame = store.results.frame.as_ref().filter(|_| store.results.run().is_some());
        save_png("polytope.png", frame.and_then(|frame| steps.polytope.png(frame, &slide)));
    });

    // A menu closes at a click anywhere but on its own button or switches, and at Escape.
    listen(&document(), "click", |_, event| {
        let kept = target_attribute(event, "data-keeps-menu");
        for id in MENUS.into_iter().filter(|&id| kept.as_deref() != Some(id)) {
            el(id).set("open", false);
        }
    });
    listen(&document(), "keydown", |_, event| {
        for id in MENUS.into_iter().filter(|id| key(event) == "Escape" && el(id).get("open").is_truthy()) {
            el(id).set("open", false);
            el(&format!("{id}-button")).focus();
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

fn curve_slide(store: &Store) -> Slide {
    let of_table = store.results.run().filter(|run| run.description.is_from_table);
    slide(
        store,
        &of_table.map_or("The value L against rank".into(), |run| format!("{} by rank", run.description.measure)),
    )
}

fn slide(store: &Store, untitled: &str) -> Slide {
    Slide {
        title: Some(store.state.title.trim()).filter(|title| !title.is_empty()).unwrap_or(untitled).into(),
        subtitle: store.results.run().map(|run| run.description.statement.clone()).unwrap_or_default(),
        palette: Palette::of(&el(if el("dark-pictures").checked() { "dark" } else { "light" })),
    }
}

fn save_png(name: &'static str, canvas: Option<HtmlCanvasElement>) {
    match canvas {
        Some(canvas) => drop(canvas.to_blob(&once(Box::new(move |blob| _ = download(name, blob.unchecked_ref()))))),
        None => toast(NOTHING),
    }
}

/// The format for the browser's language, which is likely that of the spreadsheet too.
fn spreadsheet_format() -> Format {
    let format = Intl::NumberFormat::new(&Array::new(), &Object::new()).format();
    let half = format.call1(&JsValue::NULL, &0.5.into()).ok().and_then(|half| half.as_string());
    let decimal = if half.is_some_and(|half| half.contains(',')) { Decimal::Comma } else { Decimal::Point };
    Format::for_spreadsheet(&window().navigator().language().unwrap_or_default(), decimal)
}
