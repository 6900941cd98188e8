//! The page. Each of these uses only those before it: `dom`, `text`, `files`, `worker`, `state`, `view`.

mod dom;
mod files;
mod state;
pub(crate) mod text;
mod view;
mod worker;

use wasm_bindgen::prelude::*;

/// Starts the page. Its workers run the script at `worker_url`, on the compiled `module`.
#[wasm_bindgen]
pub fn start(module: JsValue, worker_url: String) {
    worker::client::make_workers_from(module, worker_url);
    let views = view::Views::wire();
    state::start(view::home(), Box::new(move |store| views.draw(store)));
}
