//! The update loop. An event changes the [`Store`]; its state decides what the workers are asked; their replies are
//! stored; and the next frame is drawn from what is stored.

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
    /// The share of a ranking that has been saved, while that is under way. Taking it away cancels the saving.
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

/// The id, the version and the length of a run, and whether it has finished.
type Progress = (u32, u32, usize, bool);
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
                |store, rows| {
                    store.results.feasible = Some(rows);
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
        (self.state.row, self.reveal) = (Some(row), Some(row));
    }

    pub fn go_to(&mut self, destination: String, known_rank: Option<BigInt>) {
        (self.state.goto, self.state.row) = (destination, None);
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
            let frame = |(store, draw): &mut (Store, Draw)| {
                store.frame_requested = false;
                draw(store);
            };
            let frame = once(Box::new(move |_| PAGE.with_borrow_mut(|page| page.iter_mut().for_each(frame))));
            let _ = window().request_animation_frame(&frame);
        }
    }

    /// Asks each worker what the state calls for, and forgets the answers to anything else.
    fn ask(&mut self) {
        let run = self.results.run().map(|run| (run.id, run.version, run.len, run.milliseconds.is_some()));
        if self.asked.as_ref().is_some_and(|asked| asked.0 == self.state && asked.1 == run) {
            return;
        }
        let selected = self.selected();
        let Self { state, results, workers, asked, .. } = self;
        if let Some((before, _)) = asked {
            state.follow(before);
        }
        let (fields, sound) = (|| state.fields.clone(), results.link_fault.is_none());
        let with_infeasible = state.infeasible && state.fields.can_show_infeasible();
        let subject = || Subject { fields: fields(), with_infeasible };

        let list = || List { subject: subject(), count: state.count.clone(), goto: state.goto.clone() };
        if workers.listing.want(sound.then(list)) {
            results.outdated = true;
            results.coming = None;
            results.is_reading = sound;
            results.stopped = false;
            results.ranking_fault = None;
            self.saving = None;
        }
        if asked.as_ref().is_none_or(|(before, _)| !before.has_same_table(state)) {
            let Fields { names, columns, matrix, .. } = &*state.fields;
            let table = Rc::new(Fields {
                names: names.clone(),
                columns: columns.clone(),
                matrix: matrix.clone(),
                ..Fields::default()
            });
            let has_table = !names.is_empty() || !columns.is_empty();
            if workers.outline.want(has_table.then_some(Sketch { fields: table })) {
                results.is_outlined = false;
            }
            if !has_table {
                results.outline = Default::default();
            }
        }
        if workers.overview.want((sound && state.all && !state.practice).then(|| Survey { subject: subject() })) {
            results.overview = None;
        }
        workers.lesson.want((sound && state.tab == Tab::Steps && !state.fields.has_matrix()).then(|| Step {
            fields: fields(),
            step: state.step,
            veiled: state.practice,
        }));
        workers.standing.want(results.run().and_then(|run| {
            let destination = run.destination.as_ref().filter(|destination| destination.index < run.len)?;
            Some(Judge {
                subject: subject(),
                levels: run.levels(destination.index),
                known_rank: destination.rank.clone(),
            })
        }));
        let needs_explaining =
            |run: &&Run| run.description.constrained || matches!(run.wording().kind, Kind::Choice | Kind::Assignment);
        let explained = results.run().filter(needs_explaining).and_then(|run| run.featured(selected));
        if workers.explanation.want(explained.map(|Entry { levels, .. }| Explain { fields: fields(), levels })) {
            results.is_explained = false;
        }
        // Counting waits for the listing, so as not to slow it.
        let countable = results.run().is_some_and(|run| run.optimum.is_some() && run.milliseconds.is_some());
        if workers.feasible.want(countable.then(|| Count { fields: fields() })) {
            results.feasible = None;
        }
        self.asked = Some((self.state.clone(), run));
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
