//! Posts a job's replies from the worker to the page. An [`Outbox`] accepts only the type of reply that the protocol
//! gives its job, so a mismatch is caught at compile time.

use crate::{
    Error,
    app::worker::protocol::{Fault, Job, Message},
};
use js_sys::Array;
use std::marker::PhantomData;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: &JsValue, transfer: &Array);
}

/// Takes only the type of reply that the job has.
pub(super) struct Outbox<J>(PhantomData<J>);

impl<J: Job> Outbox<J> {
    pub fn of(_: &J) -> Self {
        Self(PhantomData)
    }

    pub fn send(&self, reply: &J::Reply) {
        self.transfer(reply, &Array::new());
    }

    /// Hands over the `buffers` within the reply, in place of copying them.
    pub fn transfer(&self, reply: &J::Reply, buffers: &Array) {
        match serde_wasm_bindgen::to_value(reply) {
            Ok(reply) => post_moving(&Message::Reply(reply), buffers),
            Err(error) => post(&Message::Failed(Fault::internal(error))),
        }
    }

    /// Reports an error after which the job goes on.
    pub fn warn(&self, error: Error) {
        post(&Message::Failed(error.into()));
    }
}

pub(super) fn post(message: &Message) {
    post_moving(message, &Array::new());
}

/// A message that cannot be encoded goes as `undefined`, which the page reports.
fn post_moving(message: &Message, buffers: &Array) {
    post_message(&serde_wasm_bindgen::to_value(message).unwrap_or_default(), buffers);
}
