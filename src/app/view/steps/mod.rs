//! The "Step by step" tab: its controls, and the tie between the lists and the picture.

mod lists;
mod pen;
mod polytope;

use super::events::Local;
use crate::{
    app::{
        dom::{after, capture, document, el, key, pointer, target_attribute},
        state::{Store, link::Tab},
    },
    lesson::frame::Frame,
    text::format::grouped,
};
use polytope::Polytope;
use std::rc::Rc;

pub(super) struct Steps {
    this: Local<Self>,
    /// While it plays: the count of loads when that began, since a new problem ends it.
    playing: Option<u32>,
    /// Counts the plays, so that the timer of an earlier one does nothing.
    plays: u32,
    pointed: Pointed,
    /// The frame that the lists show.
    listed: Option<Rc<Frame>>,
    polytope: Polytope,
}

/// The keys of the vertex under the pointer, and of the one that was selected.
#[derive(Default)]
struct Pointed {
    hovered: Option<String>,
    selected: Option<String>,
}

pub(super) fn wire() -> Local<Steps> {
    let (playing, plays, pointed, listed, polytope) = Default::default();
    Local::new(|this| Steps { this, playing, plays, pointed, listed, polytope })
        .on("next", "click", |steps, store, _| steps.go(store, store.state.step.saturating_add(1)))
        .on("back", "click", |steps, store, _| steps.go(store, store.state.step - 1))
        .on("reset", "click", |steps, store, _| steps.go(store, 1))
        .on("step", "input", |steps, store, _| steps.go(store, el("step").value().parse().unwrap_or(1)))
        .on("play", "click", |steps, store, _| steps.play_or_pause(store))
        .listen(&document(), "keydown", Steps::press)
        .on("lists", "pointerover", |steps, _, event| steps.pointed.hovered = target_attribute(event, "data-key"))
        .on("lists", "pointerleave", |steps, _, _| steps.pointed.hovered = None)
        .on("lists", "click", |steps, _, event| steps.pointed.selected = target_attribute(event, "data-key"))
        .on("lists", "keydown", |steps, _, event| {
            if let Some(key) = lists::choose(steps.pointed.selected.as_ref(), event) {
                steps.pointed = Pointed { hovered: None, selected: Some(key) };
            }
        })
        .on("polytope", "pointerdown", |steps, _, event| {
            capture(&el("polytope"), event);
            steps.polytope.dragged_from = Some(pointer(event));
            steps.pointed.selected = steps.polytope.vertex_at(pointer(event));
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
        if store.state.tab == Tab::Steps && !typing && !event.default_prevented() {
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

    fn play_or_pause(&mut self, store: &mut Store) {
        if self.playing.take() != Some(store.loads) {
            self.go(store, if store.state.step >= last_step(store) { 1 } else { store.state.step });
            (self.playing, self.plays) = (Some(store.loads), self.plays + 1);
            self.schedule();
        }
    }

    fn schedule(&self) {
        let (this, play) = (self.this, self.plays);
        let advance = move |steps: &mut Self, store: &mut Store| {
            if steps.plays == play && steps.playing.take() == Some(store.loads) && store.state.tab == Tab::Steps {
                store.state.step += usize::from(store.state.step < last_step(store) && !store.workers.lesson.is_busy());
                steps.playing = (store.state.step < last_step(store)).then_some(store.loads);
                steps.schedule();
            }
        };
        after(el("speed").value().parse().unwrap_or(1000), move || this.update(advance));
    }

    /// Draws `frame`, which may lag behind the `wanted` step.
    pub fn draw(&mut self, frame: Option<&Rc<Frame>>, wanted: usize, loads: u32) {
        el("play").text(if self.playing == Some(loads) { "Pause" } else { "Play" });
        let Some(frame) = frame else { return };
        let (step, last) = (frame.step, frame.last_step);
        el("step").set("max", last.to_string()).set("value", wanted.to_string());
        let at_most = if frame.complete { "" } else { "at most " };
        el("step-count").text(&format!("Step {} of {at_most}{}", grouped(step), grouped(last)));
        // A disabled button would drop the keyboard's focus.
        for (id, end) in [("reset", 1), ("back", 1), ("next", last)] {
            el(id).attribute("aria-disabled", &(step == end).to_string());
        }
        el("beyond").show(frame.partial);
        el("sentence").text(if el("board").get("inert").is_truthy() { "" } else { &frame.sentence });
        if self.listed.replace(frame.clone()).is_none_or(|listed| !Rc::ptr_eq(&listed, frame)) {
            lists::draw(frame);
        }
        let highlighted = self.pointed.hovered.as_ref().or(self.pointed.selected.as_ref());
        lists::highlight(highlighted);
        self.polytope.draw(frame, highlighted);
    }
}
