//! The page. An event changes the [`State`]; the state decides what the workers are asked; their replies are stored; and
//! the next frame draws everything from what is stored.

mod dom;
mod state;
mod view;
mod worker;

use crate::{lesson::frame::Frame, survey::overview::Overview};
use dom::{el, listen, window};
use state::{
    address,
    link::{State, Tab},
    run::Run,
};
use std::{cell::RefCell, rc::Rc};
use view::{card, curve, export, form, import, share, steps, summary, table, tabs};
use wasm_bindgen::prelude::*;
use worker::{
    client::{Lane, Workers},
    protocol::{Fault, Job, Reply, Request},
};

struct App {
    state: State,
    workers: Workers,
    address: address::Address,
    stored: Stored,
    /// While the link that was opened is broken, nothing is worked out from it.
    broken_link: Option<Fault>,
    table: table::Table,
    curve: curve::Curve,
    steps: steps::Steps,
    import: import::Import,
    exports: export::Exports,
    frame_requested: bool,
}

/// The workers' replies.
#[derive(Default)]
struct Stored {
    run: Option<Run>,
    /// Whether `run` is of an earlier request, and only stays in view until there is something to replace it.
    outdated: bool,
    stopped: bool,
    /// What is wrong with the problem, and what has gone wrong in another lane.
    fault: Option<Fault>,
    side_fault: Option<(Lane, Fault)>,
    slacks: Vec<(usize, String, String)>,
    overview: Option<Overview>,
    frame: Option<Rc<Frame>>,
    /// Counts the changes to `run`, other than more rows.
    version: u32,
}

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
}

#[wasm_bindgen]
pub fn start(module: JsValue, worker_url: String) {
    let (state, address, stored, table, curve, steps, import, exports) = Default::default();
    let workers = Workers::new(module, worker_url);
    APP.set(Some(App {
        state,
        workers,
        address,
        stored,
        broken_link: None,
        table,
        curve,
        steps,
        import,
        exports,
        frame_requested: false,
    }));
    for wire in [
        form::wire,
        tabs::wire,
        summary::wire,
        table::wire,
        card::wire,
        curve::wire,
        steps::wire,
        import::wire,
        share::wire,
    ] {
        wire();
    }
    watch_the_screen();
    update(&mut address::wire);
}

/// Redraws when the theme, the pixel ratio or the room for a view changes.
fn watch_the_screen() {
    listen(&window(), "resize", |_, _| {});
    if let Ok(Some(theme)) = window().match_media("(prefers-color-scheme: dark)") {
        listen(&theme, "change", |_, _| {});
    }
    let redraw = Closure::<dyn Fn(JsValue)>::new(|_| update(&mut |_| {})).into_js_value();
    if let Ok(observer) = web_sys::ResizeObserver::new(redraw.unchecked_ref()) {
        ["curve", "polytope", "rows"].iter().for_each(|id| observer.observe(&el(id).0));
    }
}

/// Runs `action`, and then whatever follows from it. An event that an action itself sets off is dropped.
fn update(action: &mut dyn FnMut(&mut App)) {
    APP.with(|app| {
        let Ok(mut app) = app.try_borrow_mut() else { return };
        let Some(app) = app.as_mut() else { return };
        action(app);
        app.ask();
        app.address.keep(&app.state);
        app.request_frame();
    });
}

impl App {
    /// Replaces the whole state, as a link, an example or a file does.
    fn load(&mut self, state: State) {
        form::write(&state);
        self.address.settle();
        self.table.reveal = state.row;
        self.steps.pause();
        (self.state, self.broken_link) = (state, None);
    }

    /// The run, if it is of the problem in the form.
    fn run(&self) -> Option<&Run> {
        self.stored.run.as_ref().filter(|_| !self.stored.outdated)
    }

    /// The selected row, or else the one that "Go to" has led to.
    fn selected(&self) -> Option<usize> {
        let run = self.stored.run.as_ref()?;
        self.state.row.or(run.destination.as_ref().map(|destination| destination.index)).filter(|&row| row < run.len)
    }

    fn select(&mut self, row: usize) {
        (self.state.row, self.table.reveal) = (Some(row), Some(row));
    }

    fn go_to(&mut self, destination: String) {
        el("goto").set("value", &destination);
        (self.state.goto, self.state.row) = (destination, None);
    }

    /// Asks each lane what the state calls for, and forgets the answers to anything else.
    fn ask(&mut self) {
        let state = &self.state;
        let request = |job, free| Request { fields: state.fields.clone(), free, job };
        let free = state.infeasible && !state.fields.constraints.trim().is_empty();
        let sound = self.broken_link.is_none();
        let listing = sound.then(|| request(Job::List(state.count.clone(), state.goto.clone()), free));
        if self.workers.want(Lane::Listing, listing) {
            (self.stored.outdated, self.stored.stopped, self.stored.side_fault) = (true, false, None);
            self.exports.cancel();
        }
        if self.workers.want(Lane::Overview, (sound && state.all).then(|| request(Job::Survey, free))) {
            self.stored.overview = None;
        }
        self.workers
            .want(Lane::Lesson, (sound && state.tab == Tab::Steps).then(|| request(Job::Step(state.step), false)));

        let destination = self
            .run()
            .and_then(|run| Some((run, run.destination.as_ref().filter(|destination| destination.index < run.len)?)));
        let judge = destination.map(|(run, destination)| {
            request(Job::Judge(run.levels(destination.index), destination.rank.clone()), free)
        });
        let selected = self.run().filter(|run| run.description.constrained).zip(self.selected());
        let slacks = selected.map(|(run, row)| request(Job::Slacks(run.levels(row)), false));
        self.workers.want(Lane::Standing, judge);
        if self.workers.want(Lane::Slacks, slacks) {
            self.stored.slacks.clear();
        }
    }

    fn receive(&mut self, lane: Lane, reply: Reply) {
        let stored = &mut self.stored;
        match (lane, reply) {
            (Lane::Files, reply) => import::receive(self, reply),
            (Lane::Listing, Reply::Failed(fault)) => stored.fault = Some(fault),
            (_, Reply::Failed(fault)) => stored.side_fault = Some((lane, fault)),
            (_, Reply::Read(description)) => {
                (stored.run, stored.outdated, stored.fault) = (Some(Run::new(description)), false, None);
                stored.version += 1;
                self.curve.zoom = None;
                self.table.restart();
            }
            (_, Reply::Slacks(slacks)) => stored.slacks = slacks,
            (_, Reply::Overview(overview)) => stored.overview = Some(overview),
            (_, Reply::Frame(frame)) => {
                self.state.step = frame.step;
                (stored.frame, stored.side_fault) = (Some(frame.into()), None);
            }
            (Lane::Listing, mut reply) | (_, mut reply @ Reply::Standing(_)) => {
                if let Reply::Arrived(destination) = &mut reply {
                    self.table.arrive(destination, &self.state);
                }
                stored.version += u32::from(!matches!(reply, Reply::Searching(..) | Reply::Rows(_) | Reply::Done(_)));
                if let Some(run) = stored.run.as_mut().filter(|_| !stored.outdated) {
                    run.receive(reply);
                }
            }
            _ => {}
        }
    }

    fn request_frame(&mut self) {
        if !std::mem::replace(&mut self.frame_requested, true) {
            let draw = dom::once(Box::new(|_| APP.with_borrow_mut(|app| app.iter_mut().for_each(App::draw))));
            let _ = window().request_animation_frame(&draw);
        }
    }

    fn draw(&mut self) {
        self.frame_requested = false;
        form::draw(self);
        tabs::draw(self);
        match self.state.tab {
            Tab::Ranking => {
                summary::draw(self);
                card::draw(self);
                // New rows and the curve would make one long frame, so the curve waits for the next, but only once.
                self.curve.waiting = table::draw(self) && !self.curve.waiting;
                if self.curve.waiting { self.request_frame() } else { curve::draw(self) }
            }
            Tab::Steps => steps::draw(self),
            Tab::About => {}
        }
    }
}
