//! The page's side of its workers. Each kind of question has its own, so that a slow one holds up no other.
//!
//! A search cannot be interrupted from outside, so a worker that is busy with a stale request is replaced.

use super::protocol::{Fault, Reply, Request};
use crate::app::{App, dom::after, update};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lane {
    Listing,
    Standing,
    Slacks,
    Overview,
    Lesson,
    Files,
}

/// A worker, and the listener that must live as long.
type Running = (Worker, Closure<dyn Fn(JsValue)>);

#[derive(Default)]
struct Channel {
    worker: Option<Running>,
    /// The request whose replies count.
    wanted: Option<Request>,
    /// Whether the worker is at a request, and whether that is no longer the one wanted.
    busy: bool,
    stale: bool,
    /// Counts the requests posted.
    id: u32,
}

pub(crate) struct Workers {
    module: JsValue,
    url: String,
    channels: [Channel; 6],
}

impl Workers {
    /// The milliseconds that a stale request has to end by itself, which spares the worker and what it has kept.
    const GRACE: i32 = 80;

    pub fn new(module: JsValue, url: String) -> Self {
        Self { module, url, channels: Default::default() }
    }

    /// Makes `request` the one that counts in its lane. Says whether that is a change.
    pub fn want(&mut self, lane: Lane, request: Option<Request>) -> bool {
        let channel = &mut self.channels[lane as usize];
        if channel.wanted == request {
            return false;
        }
        channel.wanted = request;
        if !channel.busy {
            self.post(lane);
        } else if !std::mem::replace(&mut channel.stale, true) {
            let id = channel.id;
            after(Self::GRACE, move |app| {
                let channel = &app.workers.channels[lane as usize];
                if channel.id == id && channel.stale {
                    app.workers.stop(lane);
                    app.workers.post(lane);
                }
            });
        }
        true
    }

    pub fn is_busy(&self, lane: Lane) -> bool {
        let channel = &self.channels[lane as usize];
        channel.busy && channel.wanted.is_some()
    }

    pub fn stop(&mut self, lane: Lane) {
        let channel = &mut self.channels[lane as usize];
        (channel.busy, channel.stale) = (false, false);
        if let Some((worker, _)) = channel.worker.take() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
    }

    fn post(&mut self, lane: Lane) {
        let channel = &mut self.channels[lane as usize];
        let Some(request) = &channel.wanted else { return };
        channel.worker = channel.worker.take().or_else(|| spawn(lane, &self.module, &self.url));
        let message = serde_wasm_bindgen::to_value(request).unwrap_or_default();
        (channel.busy, channel.id) = (true, channel.id + 1);
        if channel.worker.as_ref().is_none_or(|(worker, _)| worker.post_message(&message).is_err()) {
            after(0, move |app| hear(app, lane, &JsValue::NULL));
        }
    }
}

fn spawn(lane: Lane, module: &JsValue, url: &str) -> Option<Running> {
    let worker = Worker::new(url).ok()?;
    let listener = Closure::<dyn Fn(JsValue)>::new(move |event| update(&mut |app| hear(app, lane, &event)));
    worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
    worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
    worker.post_message(module).ok()?;
    Some((worker, listener))
}

/// Takes in a worker's event. Anything but a reply means that the worker has died.
fn hear(app: &mut App, lane: Lane, event: &JsValue) {
    let reply = event.dyn_ref::<MessageEvent>().and_then(|event| serde_wasm_bindgen::from_value(event.data()).ok());
    let channel = &mut app.workers.channels[lane as usize];
    let stale = channel.stale;
    match reply {
        Some(Reply::Done(_)) => (channel.busy, channel.stale) = (false, false),
        Some(_) => {}
        None => app.workers.stop(lane),
    }
    if !stale {
        let message = "The worker stopped unexpectedly, perhaps for lack of memory. It starts again at your next edit.";
        app.receive(
            lane,
            reply.unwrap_or_else(|| Reply::Failed(Fault { field: String::new(), message: message.into() })),
        );
    } else if !app.workers.channels[lane as usize].busy {
        app.workers.post(lane);
    }
}
