//! The tab "Step by step", which teaches the two-list method of ranking permutations.
//!
//! The permutations are the vertices of a polytope. Each step moves the best vertex from a list of *candidates* to a
//! list of *results*, and adds its unseen neighbours to the candidates. A worker runs the method, and sends a [`Frame`]
//! with all that is shown at one step.
//!
//! This file handles the controls, and highlights the same vertex in the lists (`lists`) and in the picture
//! (`polytope`). In `practice`, the learner predicts each step.

mod lists;
mod pen;
mod polytope;
mod practice;

use super::{events::Local, output::toast};
use crate::{
    app::{
        dom::{after, capture, document, el, is_main_button, key, pointer, target_attribute},
        state::{
            Results, Store,
            link::{State, Tab},
        },
        text::format::grouped,
        worker::{
            client::{Client, Outcome},
            protocol::Seek,
        },
    },
    lesson::{frame::Frame, practice::Attempt},
};
use polytope::Polytope;
use practice::Practice;
use std::rc::Rc;

pub(super) struct Steps {
    this: Local<Self>,
    /// While it plays: the count of loads when that began, since a new problem ends it.
    playing: Option<u32>,
    /// Counts the plays, so that the timer of an earlier one does nothing.
    plays: u32,
    pointed: Pointed,
    /// The frame that the lists show, and the height that the results had.
    listed: Option<Rc<Frame>>,
    height: f64,
    pub polytope: Polytope,
    practice: Local<Practice>,
    seeker: Client<Seek>,
    /// The problem whose first feasible solution is sought.
    sought: Option<Seek>,
}

/// The keys of the vertex under the pointer, and of the one that was selected.
#[derive(Default)]
struct Pointed {
    hovered: Option<String>,
    selected: Option<String>,
}

pub(super) fn wire() -> Local<Steps> {
    let steps = Local::new(|this: Local<Steps>| {
        let seeker = Client::new(move |outcome| this.update(|steps, store| steps.arrive(store, outcome)));
        Steps {
            this,
            playing: None,
            plays: 0,
            pointed: Pointed::default(),
            listed: None,
            height: 0.0,
            polytope: Polytope::default(),
            practice: practice::wire(),
            seeker,
            sought: None,
        }
    });
    steps
        .on("seek", "click", |steps, store, _| {
            steps.sought = Some(Seek { fields: store.state.fields.clone() });
            steps.seeker.run(steps.sought.clone());
        })
        .on("next", "click", |steps, store, _| steps.go(store, store.state.step.saturating_add(1)))
        .on("back", "click", |steps, store, _| steps.go(store, store.state.step - 1))
        .on("reset", "click", |steps, store, _| steps.go(store, 1))
        .on("step", "input", |steps, store, _| steps.go(store, el("step").value().parse().unwrap_or(1)))
        .on("play", "click", |steps, store, _| steps.play_or_pause(store))
        .listen(&document(), "keydown", Steps::press)
        .on("lists", "pointerover", |steps, _, event| steps.pointed.hovered = target_attribute(event, "data-key"))
        .on("lists", "pointerleave", |steps, _, _| steps.pointed.hovered = None)
        .on("lists", "click", |steps, store, event| steps.pick(store, target_attribute(event, "data-key")))
        .on("lists", "keydown", |steps, store, event| {
            if key(event) == "Enter" {
                steps.pick(store, steps.pointed.selected.clone());
            }
            if let Some(key) = lists::choose(steps.pointed.selected.as_ref(), event) {
                steps.pointed = Pointed { hovered: None, selected: Some(key) };
            }
        })
        .on("polytope", "pointerdown", |steps, _, event| {
            if is_main_button(event) {
                capture(&el("polytope"), event);
                steps.polytope.grab(pointer(event));
            }
        })
        .on("polytope", "click", |steps, store, event| {
            if !steps.polytope.was_turned() {
                steps.pick(store, steps.polytope.vertex_at(pointer(event)));
            }
        })
        .on("polytope", "pointermove", |steps, _, event| {
            if !steps.polytope.drag(pointer(event)) {
                steps.pointed.hovered = steps.polytope.vertex_at(pointer(event));
            }
        })
        .on("polytope", "lostpointercapture", |steps, _, _| steps.polytope.dragged_from = None)
        .on("polytope", "pointerleave", |steps, _, _| steps.pointed.hovered = None)
        .on("polytope", "keydown", |steps, _, event| steps.polytope.press(event))
}

fn last_step(store: &Store) -> usize {
    store.results.frame.as_ref().map_or(usize::MAX, |frame| frame.last_step)
}

impl Steps {
    fn press(&mut self, store: &mut Store, event: &web_sys::Event) {
        let typing =
            document().active_element().is_some_and(|focus| focus.matches("input, textarea, select").unwrap_or(false));
        if store.state.tab == Tab::Steps && !store.state.practice && !typing && !event.default_prevented() {
            match key(event).as_str() {
                "ArrowRight" => self.go(store, store.state.step.saturating_add(1)),
                "ArrowLeft" => self.go(store, store.state.step - 1),
                _ => return,
            }
            event.prevent_default();
        }
    }

    fn go(&mut self, store: &mut Store, step: usize) {
        self.playing = None;
        store.state.step = step.clamp(1, last_step(store));
    }

    /// Selects a vertex, which in practice is an answer.
    fn pick(&mut self, store: &Store, key: Option<String>) {
        if let Some(key) = &key {
            self.practice.get().try_out(store, Attempt::Picked(key.clone()));
        }
        self.pointed.selected = key;
    }

    /// Goes to the first feasible solution.
    fn arrive(&mut self, store: &mut Store, outcome: Outcome<Option<usize>>) {
        let wanted =
            self.sought.take().is_some_and(|sought| sought.fields == store.state.fields && !store.state.practice);
        match outcome {
            Outcome::Reply(Some(step)) if wanted => self.go(store, step),
            Outcome::Reply(None) if store.results.frame.as_ref().is_some_and(|frame| frame.complete) => {
                toast("No permutation is feasible.");
            }
            Outcome::Reply(None) => toast("No feasible permutation is within these steps. “Ranking” searches further."),
            Outcome::Failed(fault) => toast(fault.message.as_str()),
            _ => {}
        }
    }

    fn play_or_pause(&mut self, store: &mut Store) {
        if self.playing.take() != Some(store.loads) {
            self.go(store, if store.state.step >= last_step(store) { 1 } else { store.state.step });
            self.playing = Some(store.loads);
            self.plays += 1;
            self.schedule();
        }
    }

    fn schedule(&self) {
        let this = self.this;
        let play = self.plays;
        let advance = move |steps: &mut Self, store: &mut Store| {
            if steps.plays == play
                && steps.playing.take() == Some(store.loads)
                && store.state.tab == Tab::Steps
                && !store.state.practice
            {
                store.state.step += usize::from(store.state.step < last_step(store) && !store.workers.lesson.is_busy());
                steps.playing = (store.state.step < last_step(store)).then_some(store.loads);
                steps.schedule();
            }
        };
        after(el("speed").value().parse().unwrap_or(1000), move || this.update(advance));
    }

    /// Draws the latest frame, which may lag behind the step that is wanted.
    pub fn draw(&mut self, state: &State, results: &Results, loads: u32) {
        el("steps").class("practising", state.practice);
        el("practise").set("checked", state.practice);
        el("play").text(if self.playing == Some(loads) { "Pause" } else { "Play" });
        let Some(frame) = results.frame.as_ref().filter(|frame| frame.veiled == state.practice) else { return };
        let step = frame.step;
        let last = frame.last_step;
        el("step").set("max", last.to_string()).set("value", state.step.to_string());
        let at_most = if frame.complete { "" } else { "at most " };
        el("step-count").text(&format!("Step {} of {at_most}{}", grouped(step), grouped(last)));
        // A disabled button would drop the keyboard's focus.
        for (id, end) in [("reset", 1), ("back", 1), ("next", last)] {
            el(id).attribute("aria-disabled", &(step == end).to_string());
        }
        el("beyond").show(frame.partial);
        el("seek").show(frame.constrained);
        let sentence =
            if state.practice { self.practice.get().draw(frame, state, loads) } else { frame.sentence.clone() };
        el("sentence").text(if el("board").get("inert").is_truthy() { "" } else { &sentence });
        let is_new = self.listed.replace(frame.clone()).is_none_or(|listed| !Rc::ptr_eq(&listed, frame));
        if is_new {
            lists::draw(frame);
        }
        let latest = el("results-list");
        if std::mem::replace(&mut self.height, latest.size().1) != self.height || is_new {
            latest.0.set_scroll_top(latest.0.scroll_height());
        }
        let highlighted = self.pointed.hovered.as_ref().or(self.pointed.selected.as_ref());
        lists::highlight(highlighted);
        self.polytope.draw(frame, highlighted);
    }
}
