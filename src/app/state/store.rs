//! The page's update loop, and the [`Store`] that holds all shared state.
//!
//! Every change goes through [`update`]. An event handler changes the store. The store then asks each worker for what
//! the new state calls for, writes the state to the address bar, and requests an animation frame. A worker's reply is
//! stored through `update` too. In the frame, the views draw themselves from the store.

use super::{
    address::{self, Address},
    link::{State, Tab},
    results::Results,
    run::Run,
};
use crate::text::fields::Fields;
use crate::{
    Error,
    app::{
        dom::{after, listen, once, window},
        text::wording::Kind,
        worker::{
            client::{Client, Outcome},
            protocol::{
                Count, Entry, Explain, Fault, Finding, Job, Judge, List, Listed, Sketch, Step, Subject, Survey,
            },
        },
    },
};
use num_bigint::BigInt;
use std::{cell::RefCell, rc::Rc};

pub(crate) struct Store {
    pub state: State,
    pub results: Results,
    pub workers: Workers,
    /// Counts the times that the whole state was replaced.
    pub loads: u32,
    /// A row for the table to bring into view once it has come.
    pub reveal: Option<usize>,
    /// The fraction of a ranking that has been saved, while that is under way. Taking it away cancels the saving.
    pub saving: Option<f64>,
    /// The rank of the destination in some state, which then need not be counted.
    known_rank: Option<(State, BigInt)>,
    address: Address,
    /// Whether a timer is set to try the address again.
    address_awaited: bool,
    /// The state that the workers were last asked about, and how far its run had come.
    asked: Option<(State, Option<Progress>)>,
    frame_requested: bool,
}

pub(crate) struct Workers {
    pub listing: Client<List>,
    pub standing: Client<Judge>,
    explanation: Client<Explain>,
    outline: Client<Sketch>,
    feasible: Client<Count>,
    pub overview: Client<Survey>,
    pub lesson: Client<Step>,
}

impl Workers {
    /// Whether there is a search for Stop to end.
    pub fn are_searching(&self) -> bool {
        self.listing.is_busy() || self.standing.is_busy() || self.overview.is_busy()
    }
}

/// How far a run has come. Any change in this may call for new jobs.
#[derive(Clone, Copy, PartialEq)]
struct Progress {
    id: u32,
    version: u32,
    len: usize,
    is_finished: bool,
}

impl Progress {
    fn of(run: &Run) -> Self {
        Self { id: run.id, version: run.version, len: run.len, is_finished: run.milliseconds.is_some() }
    }
}

type Draw = Box<dyn FnMut(&mut Store)>;

thread_local! {
    static PAGE: RefCell<Option<(Store, Draw)>> = const { RefCell::new(None) };
}

/// Opens the address, or the fragment `home` where it has no problem, and from then on calls `draw` after each change.
pub(crate) fn start(home: String, draw: Draw) {
    PAGE.set(Some((Store::new(), draw)));
    update(&mut |store| store.open_address(&home));
    for event in ["hashchange", "popstate"] {
        let home = home.clone();
        let follow = move |store: &mut Store| {
            if store.address.has_moved() {
                store.open_address(&home);
            }
        };
        listen(&window(), event, Box::new(move |_| update(&mut &follow)));
    }
}

/// Runs `action`, and then whatever follows from it. An event that an action or a frame itself sets off is ignored.
pub(crate) fn update(action: &mut dyn FnMut(&mut Store)) {
    PAGE.with(|page| {
        if let Ok(Some((store, _))) = page.try_borrow_mut().as_deref_mut() {
            action(store);
            store.ask();
            store.keep_address();
            store.request_frame();
        }
    });
}

/// Draws the frame that was requested.
fn draw_frame() {
    PAGE.with_borrow_mut(|page| {
        if let Some((store, draw)) = page {
            store.frame_requested = false;
            draw(store);
        }
    });
}

/// Whether a fragment asks for practice or an embed of no problem in particular.
fn has_only_a_mode(fragment: &str) -> bool {
    fragment.trim_start_matches('#').split('&').all(|pair| ["practice=1", "embed=1", "tab=steps"].contains(&pair))
}

/// A client whose replies go to `receive`, and whose faults to the place that `fault` picks.
fn client<J: Job>(
    receive: fn(&mut Store, J::Reply) -> Result<(), Fault>,
    fault: fn(&mut Results) -> &mut Option<Fault>,
) -> Client<J> {
    Client::new(move |outcome| {
        let mut outcome = Some(outcome);
        update(&mut |store| {
            let handled = match outcome.take() {
                Some(Outcome::Reply(reply)) => receive(store, reply),
                Some(Outcome::Failed(fault)) => Err(fault),
                Some(Outcome::Done) | None => Ok(()),
            };
            if let Err(found) = handled {
                *fault(&mut store.results) = Some(found);
            }
        });
    })
}

impl Store {
    fn new() -> Self {
        let beside: fn(&mut Results) -> &mut Option<Fault> = |results| &mut results.ranking_fault;
        let workers = Workers {
            listing: client(Self::receive_listed, |results| {
                results.is_reading = false;
                &mut results.listing_fault
            }),
            standing: client(|store, standing| store.results.run_mut().map(|run| run.judge(standing)), beside),
            explanation: client(
                |store, explanation| {
                    store.results.explanation = Some((store.results.run_mut()?.id, explanation));
                    store.results.is_explained = true;
                    Ok(())
                },
                beside,
            ),
            outline: client(
                |store, outline| {
                    store.results.outline = outline;
                    store.results.is_outlined = true;
                    Ok(())
                },
                beside,
            ),
            feasible: client(
                |store, count| {
                    store.results.feasible = Some(count);
                    Ok(())
                },
                beside,
            ),
            overview: client(
                |store, overview| {
                    store.results.overview = Some(overview);
                    Ok(())
                },
                beside,
            ),
            lesson: client::<Step>(
                |store, frame| {
                    store.state.step = frame.step;
                    store.results.frame = Some(frame.into());
                    store.results.lesson_fault = None;
                    Ok(())
                },
                |results| &mut results.lesson_fault,
            ),
        };
        Self {
            state: State::default(),
            results: Results::default(),
            workers,
            loads: 0,
            reveal: None,
            saving: None,
            known_rank: None,
            address: Address::default(),
            address_awaited: false,
            asked: None,
            frame_requested: false,
        }
    }

    fn open_address(&mut self, home: &str) {
        let fragment = address::fragment();
        let (state, fault) = match &fragment {
            Some(fragment) if has_only_a_mode(fragment) => {
                State::read(&format!("{home}&{}", fragment.trim_start_matches('#')))
            }
            Some(fragment) => State::read(if fragment.contains('=') { fragment } else { home }),
            None => (
                State::read("").0,
                Some(Error::input("The problem was too long for this address. Ask for it as a file.").in_field("link")),
            ),
        };
        self.load(state);
        self.results.link_fault = fault.map(Into::into);
        self.address.opened(&self.state);
    }

    fn keep_address(&mut self) {
        if let Some(wait) = self.address.keep(&self.state).filter(|_| !self.address_awaited) {
            self.address_awaited = true;
            after(wait as i32, || update(&mut |store| store.address_awaited = false));
        }
    }

    /// Replaces the whole state, as a link, an example or a file does.
    pub fn load(&mut self, state: State) {
        self.address.settle();
        self.reveal = state.row;
        self.loads += 1;
        self.asked = None;
        self.state = state;
        self.results.link_fault = None;
        self.results.explanation = None;
        self.results.typing = None;
    }

    /// Loads another problem into the page as it is set up.
    pub fn bring(&mut self, state: State) {
        let State { practice, embed, .. } = self.state;
        self.load(State { practice, embed, ..state });
    }

    /// The selected row, or else the one that "Go to" has led to.
    pub fn selected(&self) -> Option<usize> {
        let run = self.results.shown.as_ref()?;
        self.state.row.or(run.destination.as_ref().map(|destination| destination.index)).filter(|&row| row < run.len)
    }

    pub fn select(&mut self, row: usize) {
        self.state.row = Some(row);
        self.reveal = Some(row);
    }

    pub fn go_to(&mut self, destination: String, known_rank: Option<BigInt>) {
        self.state.goto = destination;
        self.state.row = None;
        self.known_rank = known_rank.map(|rank| (self.state.clone(), rank));
    }

    pub fn stop(&mut self) {
        self.results.stopped |= self.workers.listing.is_busy();
        self.workers.listing.stop();
        self.workers.standing.stop();
        self.workers.overview.stop();
        self.saving = None;
    }

    pub fn request_frame(&mut self) {
        if !std::mem::replace(&mut self.frame_requested, true) {
            let frame = once(Box::new(|_| draw_frame()));
            let _ = window().request_animation_frame(&frame);
        }
    }

    /// Asks each worker what the state calls for, and forgets the answers to anything else.
    fn ask(&mut self) {
        let progress = self.results.run().map(Progress::of);
        if self.asked.as_ref().is_some_and(|(state, reached)| *state == self.state && *reached == progress) {
            return;
        }
        if let Some((before, _)) = &self.asked {
            self.state.follow(before);
        }
        // A new listing makes the run outdated, which the jobs after it must see.
        self.ask_for_listing();
        if self.asked.as_ref().is_none_or(|(before, _)| !before.has_same_table(&self.state)) {
            self.ask_for_outline();
        }
        self.ask_for_overview();
        self.ask_for_lesson();
        self.ask_for_standing();
        self.ask_for_explanation();
        self.ask_for_count();
        self.asked = Some((self.state.clone(), progress));
    }

    /// Whether the form holds all of its problem. It does not after a damaged link, and nothing is worked out then.
    fn is_sound(&self) -> bool {
        self.results.link_fault.is_none()
    }

    /// The listing that the form asks for.
    fn subject(&self) -> Subject {
        let with_infeasible = self.state.infeasible && self.state.fields.can_show_infeasible();
        Subject { fields: self.state.fields.clone(), with_infeasible }
    }

    fn ask_for_listing(&mut self) {
        let is_sound = self.is_sound();
        let job = is_sound.then(|| List {
            subject: self.subject(),
            count: self.state.count.clone(),
            goto: self.state.goto.clone(),
        });
        if self.workers.listing.want(job) {
            self.results.outdated = true;
            self.results.coming = None;
            self.results.is_reading = is_sound;
            self.results.stopped = false;
            self.results.ranking_fault = None;
            self.saving = None;
        }
    }

    /// Asks for the headers and labels of the problem's table, which the form offers.
    fn ask_for_outline(&mut self) {
        let Fields { names, columns, matrix, .. } = &*self.state.fields;
        let table = Rc::new(Fields {
            names: names.clone(),
            columns: columns.clone(),
            matrix: matrix.clone(),
            ..Fields::default()
        });
        let has_table = !names.is_empty() || !columns.is_empty();
        if self.workers.outline.want(has_table.then_some(Sketch { fields: table })) {
            self.results.is_outlined = false;
        }
        if !has_table {
            self.results.outline = Default::default();
        }
    }

    /// Asks for the curve of all ranks, if that is shown.
    fn ask_for_overview(&mut self) {
        let is_shown = self.is_sound() && self.state.all && !self.state.practice;
        let job = is_shown.then(|| Survey { subject: self.subject() });
        if self.workers.overview.want(job) {
            self.results.overview = None;
        }
    }

    /// Asks for the current step of "Step by step", if that tab is open.
    fn ask_for_lesson(&mut self) {
        let state = &self.state;
        let is_shown = self.is_sound() && state.tab == Tab::Steps && !state.fields.has_matrix();
        let job = is_shown.then(|| Step { fields: state.fields.clone(), step: state.step, veiled: state.practice });
        self.workers.lesson.want(job);
    }

    /// Asks how good the solution is that "Go to" has led to, once that solution has arrived.
    fn ask_for_standing(&mut self) {
        let job = self.results.run().and_then(|run| {
            let destination = run.destination.as_ref().filter(|destination| destination.index < run.len)?;
            Some(Judge {
                subject: self.subject(),
                levels: run.levels(destination.index),
                known_rank: destination.rank.clone(),
            })
        });
        self.workers.standing.want(job);
    }

    /// Asks for the values of the rules, and the chosen rows, of the solution that the card shows.
    fn ask_for_explanation(&mut self) {
        let needs_explaining =
            |run: &&Run| run.description.constrained || matches!(run.wording().kind, Kind::Choice | Kind::Assignment);
        let featured = self.results.run().filter(needs_explaining).and_then(|run| run.featured(self.selected()));
        let job = featured.map(|Entry { levels, .. }| Explain { fields: self.state.fields.clone(), levels });
        if self.workers.explanation.want(job) {
            self.results.is_explained = false;
        }
    }

    /// Asks for the number of feasible solutions. This waits until the listing has finished, so as not to slow it.
    fn ask_for_count(&mut self) {
        let is_countable = self.results.run().is_some_and(|run| run.optimum.is_some() && run.milliseconds.is_some());
        let job = is_countable.then(|| Count { fields: self.state.fields.clone() });
        if self.workers.feasible.want(job) {
            self.results.feasible = None;
        }
    }

    fn receive_listed(&mut self, listed: Listed) -> Result<(), Fault> {
        let results = &mut self.results;
        match listed {
            Listed::Read(description) => {
                let id = results.shown.as_ref().map_or(1, |run| run.id + 1);
                results.coming = Some(Run::new(id, *description));
                results.is_reading = false;
                results.listing_fault = None;
            }
            Listed::Found(mut finding) => {
                if let Some(run) = results.coming.take() {
                    results.shown = Some(run);
                    results.outdated = false;
                }
                if let Finding::Arrived(destination) = &mut finding {
                    self.reveal = self.state.row.or(Some(destination.index));
                    let known = self.known_rank.take().filter(|(state, _)| *state == self.state);
                    destination.rank = known.map(|(_, rank)| rank).or(destination.rank.take());
                }
                results.run_mut()?.receive(finding);
            }
        }
        Ok(())
    }
}
