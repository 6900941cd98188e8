//! The web page, written in Rust against the DOM of `index.html`.
//!
//! The user describes a problem in a form. Its *solutions* are the ways to put its elements in its positions, and the
//! page lists them in order of their value L, which is a linear function. Web workers do all reading and searching.
//!
//! Each module uses only those above it in this list:
//!
//! - `dom` has helpers over the browser's API.
//! - `text` reads and writes the texts that only the page has.
//! - `files` previews a table that is being opened, and writes saved rankings.
//! - `worker` has the jobs, and the messages that carry them to the workers and back.
//! - `state` holds what the user has entered and what the workers have answered.
//! - `view` draws that state and handles events.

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
