//! The page's side of a web worker. A [`Client`] sends jobs of one kind to its worker, and passes the replies to a
//! callback. Each kind of job has its own worker, so that a slow job holds up no other. Only the replies to the latest
//! job count.
//!
//! A search cannot be interrupted from outside, so a worker that stays busy with a job that is no longer wanted is
//! replaced.

use super::protocol::{Fault, Job, Message, Request};
use crate::app::dom::after;
use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent, Worker};

/// The milliseconds that an unwanted job has to end by itself, which spares the worker and what it has kept.
const GRACE: i32 = 80;

const REFUSED: &str = "The browser would not start a worker, which the page needs for all its work. \
    If the host has a content policy, that must allow worker-src blob:.";

/// What a worker is made from: the compiled wasm, and the address of the script that starts it.
struct Recipe {
    module: JsValue,
    url: String,
}

thread_local! {
    static RECIPE: OnceCell<Recipe> = const { OnceCell::new() };
}

pub(crate) fn make_workers_from(module: JsValue, url: String) {
    RECIPE.with(|recipe| _ = recipe.set(Recipe { module, url }));
}

/// What comes of the job that is wanted.
pub(crate) enum Outcome<Reply> {
    Reply(Reply),
    Failed(Fault),
    Done,
}

pub(crate) struct Client<J> {
    wanted: Option<J>,
    channel: Shared,
}

impl<J: Job> Client<J> {
    /// `receive` is called from the event loop, never from within a method of the client.
    pub fn new(receive: impl Fn(Outcome<J::Reply>) + 'static) -> Self {
        let receive = Rc::new(move |message| {
            receive(match message {
                Message::Reply(reply) => serde_wasm_bindgen::from_value(reply)
                    .map_or_else(|error| Outcome::Failed(Fault::internal(error)), Outcome::Reply),
                Message::Failed(fault) => Outcome::Failed(fault),
                Message::Done => Outcome::Done,
            })
        });
        let channel = Channel { receive, worker: None, activity: Activity::Idle, posted: 0 };
        Self { wanted: None, channel: Rc::new(RefCell::new(channel)) }
    }

    /// Makes `job` the one whose replies count, unless it is already. Says whether that is a change.
    pub fn want(&mut self, job: Option<J>) -> bool
    where
        J: PartialEq,
    {
        let changed = self.wanted != job;
        if changed {
            self.run(job);
        }
        changed
    }

    /// Runs `job`, even if it is the same as the last.
    pub fn run(&mut self, job: Option<J>) {
        self.wanted.clone_from(&job);
        replace(&self.channel, job.map(Into::into));
    }

    pub fn is_busy(&self) -> bool {
        matches!(self.channel.borrow().activity, Activity::Working | Activity::Unwanted { next: Some(_) })
    }

    /// Ends the job, which is not run again until another has been wanted.
    pub fn stop(&self) {
        if self.is_busy() {
            self.channel.borrow_mut().terminate();
        }
    }
}

type Shared = Rc<RefCell<Channel>>;

/// A worker, and the listener that must live as long.
type Running = (Worker, Closure<dyn Fn(JsValue)>);

enum Activity {
    Idle,
    Working,
    /// The worker is at a job whose replies no longer count.
    Unwanted {
        next: Option<Request>,
    },
}

struct Channel {
    receive: Rc<dyn Fn(Message)>,
    worker: Option<Running>,
    activity: Activity,
    /// Counts the jobs, so that the timer of an earlier one does nothing.
    posted: u32,
}

impl Channel {
    /// Returns what the worker was at.
    fn terminate(&mut self) -> Activity {
        if let Some((worker, _)) = self.worker.take() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
        std::mem::replace(&mut self.activity, Activity::Idle)
    }
}

fn replace(shared: &Shared, request: Option<Request>) {
    let mut channel = shared.borrow_mut();
    match &mut channel.activity {
        Activity::Idle => post(shared, &mut channel, request),
        Activity::Unwanted { next } => *next = request,
        Activity::Working => {
            channel.activity = Activity::Unwanted { next: request };
            let shared = shared.clone();
            let posted = channel.posted;
            after(GRACE, move || {
                let mut channel = shared.borrow_mut();
                if channel.posted == posted
                    && matches!(channel.activity, Activity::Unwanted { .. })
                    && let Activity::Unwanted { next } = channel.terminate()
                {
                    post(&shared, &mut channel, next);
                }
            });
        }
    }
}

fn post(shared: &Shared, channel: &mut Channel, request: Option<Request>) {
    let Some(request) = request else { return };
    channel.activity = Activity::Working;
    channel.posted += 1;
    channel.worker = channel.worker.take().or_else(|| spawn(shared));
    let fault = match (&channel.worker, serde_wasm_bindgen::to_value(&request)) {
        (None, _) => Fault::general(REFUSED),
        (_, Err(error)) => Fault::internal(error),
        (Some((worker, _)), Ok(request)) => match worker.post_message(&request) {
            Ok(()) => return,
            Err(_) => Fault::internal("a job could not be sent"),
        },
    };
    let shared = shared.clone();
    after(0, move || hear(&shared, Err(fault)));
}

fn spawn(shared: &Shared) -> Option<Running> {
    let worker = RECIPE.with(|recipe| {
        let Recipe { module, url } = recipe.get()?;
        Worker::new(url).ok().filter(|worker| worker.post_message(module).is_ok())
    })?;
    let shared = shared.clone();
    let listener = Closure::<dyn Fn(JsValue)>::new(move |event| hear(&shared, message(&event)));
    worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
    worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
    Some((worker, listener))
}

/// An error event means that the worker has died, and a plain event that it never started.
fn message(event: &JsValue) -> Result<Message, Fault> {
    let died = "The worker stopped unexpectedly, perhaps for lack of memory. It starts again at your next edit.";
    let event = event
        .dyn_ref::<MessageEvent>()
        .ok_or_else(|| Fault::general(if event.has_type::<ErrorEvent>() { died } else { REFUSED }))?;
    serde_wasm_bindgen::from_value(event.data()).map_err(Fault::internal)
}

/// Takes in a message, or else gives up the worker for a fault.
fn hear(shared: &Shared, heard: Result<Message, Fault>) {
    let mut channel = shared.borrow_mut();
    let wanted = !matches!(channel.activity, Activity::Unwanted { .. });
    let ended = match heard {
        Ok(Message::Done) => Some(std::mem::replace(&mut channel.activity, Activity::Idle)),
        Ok(_) => None,
        Err(_) => Some(channel.terminate()),
    };
    if let Some(Activity::Unwanted { next }) = ended {
        post(shared, &mut channel, next);
    }
    let receive = channel.receive.clone();
    drop(channel);
    if wanted {
        receive(heard.unwrap_or_else(Message::Failed));
    }
}
