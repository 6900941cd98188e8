//! The "Step by step" tab: its controls, and the tie between the lists and the picture.

mod lists;
mod pen;
mod polytope;

use crate::{
    app::{
        App,
        dom::{after, document, el, key, listen, target_attribute},
        state::link::Tab,
        worker::client::Lane,
    },
    lesson::frame::Frame,
    text::format::grouped,
};
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Steps {
    playing: bool,
    /// Counts the plays, so that the timer of an earlier one does nothing.
    play: u32,
    /// The keys of the vertex under the pointer, and of the one that was selected.
    hovered: Option<String>,
    selected: Option<String>,
    /// The frame that the lists show.
    listed: Option<Rc<Frame>>,
    polytope: polytope::Polytope,
}

impl Steps {
    pub fn pause(&mut self) {
        (self.playing, self.play) = (false, self.play + 1);
    }

    fn linked(&self) -> Option<&String> {
        self.hovered.as_ref().or(self.selected.as_ref())
    }
}

pub(crate) fn wire() {
    el("next").on("click", |app, _| go(app, app.state.step.saturating_add(1)));
    el("back").on("click", |app, _| go(app, app.state.step - 1));
    el("reset").on("click", |app, _| go(app, 1));
    el("step").on("input", |app, _| go(app, el("step").value().parse().unwrap_or(1)));
    el("play").on("click", |app, _| {
        let playing = app.steps.playing;
        go(app, if !playing && app.state.step >= last_step(app) { 1 } else { app.state.step });
        app.steps.playing = !playing;
        schedule(app.steps.play);
    });
    listen(&document(), "keydown", |app, event| {
        let typing =
            document().active_element().is_some_and(|focus| focus.matches("input, textarea, select").unwrap_or(false));
        if app.state.tab == Tab::Steps && !typing && !event.default_prevented() {
            match key(event).as_str() {
                "ArrowRight" => go(app, app.state.step.saturating_add(1)),
                "ArrowLeft" => go(app, app.state.step - 1),
                _ => return,
            }
            event.prevent_default();
        }
    });
    el("lists")
        .on("pointerover", |app, event| app.steps.hovered = target_attribute(event, "data-key"))
        .on("pointerleave", |app, _| app.steps.hovered = None)
        .on("click", |app, event| app.steps.selected = target_attribute(event, "data-key"))
        .on("keydown", lists::choose);
    polytope::wire();
}

fn last_step(app: &App) -> usize {
    app.stored.frame.as_ref().map_or(usize::MAX, |frame| frame.last_step)
}

fn go(app: &mut App, step: usize) {
    app.steps.pause();
    app.state.step = step.clamp(1, last_step(app));
}

fn schedule(play: u32) {
    after(el("speed").value().parse().unwrap_or(1000), move |app| {
        if app.steps.playing && app.steps.play == play {
            app.state.step += usize::from(app.state.step < last_step(app) && !app.workers.is_busy(Lane::Lesson));
            app.steps.playing = app.state.step < last_step(app);
            schedule(play);
        }
    });
}

pub(crate) fn draw(app: &mut App) {
    el("play").text(if app.steps.playing { "Pause" } else { "Play" });
    let Some(frame) = app.stored.frame.clone() else { return };
    let (step, last) = (frame.step, frame.last_step);
    el("step").set("max", last.to_string()).set("value", app.state.step.to_string());
    el("step-count").text(&format!(
        "Step {} of {}{}",
        grouped(step),
        if frame.complete { "" } else { "at most " },
        grouped(last)
    ));
    // A disabled button would drop the keyboard's focus.
    for (id, end) in [("reset", 1), ("back", 1), ("next", last)] {
        el(id).attribute("aria-disabled", &(step == end).to_string());
    }
    el("sentence").text(if el("board").get("inert").is_truthy() { "" } else { &frame.sentence });
    if app.steps.listed.replace(frame.clone()).is_none_or(|listed| !Rc::ptr_eq(&listed, &frame)) {
        lists::draw(&frame);
    }
    lists::link(app.steps.linked());
    polytope::draw(&mut app.steps, &frame);
}
