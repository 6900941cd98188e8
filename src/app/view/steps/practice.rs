//! The practice mode of the tab "Step by step". The learner names each next solution, and under constraints also says
//! whether it is feasible.
//!
//! A worker marks each attempt and supplies the hints. This file asks the questions, shows the feedback and keeps the
//! score.

use crate::{
    app::{
        dom::{el, key},
        state::{
            Store,
            link::{Score, State},
        },
        text::format::{counted, grouped},
        view::{events::Local, output::toast},
        worker::{
            client::{Client, Outcome},
            protocol::{Check, Vary},
        },
    },
    lesson::{
        frame::Frame,
        practice::{Attempt, Verdict},
    },
    text::fields::Fields,
};
use std::rc::Rc;

pub(crate) struct Practice {
    marker: Client<Check>,
    drawer: Client<Vary>,
    /// The problem, the step and the count of loads that the sitting has come to. Any other starts a new one.
    place: (Rc<Fields>, usize, u32),
    sitting: Sitting,
    /// The attempt that is being marked.
    attempt: Attempt,
}

#[derive(Default)]
struct Sitting {
    question: Question,
    feedback: String,
    wrong: bool,
}

#[derive(Default)]
struct Question {
    tried: bool,
    hints: usize,
    /// Once the solution has been named: whether it is feasible, and why.
    feasibility: Option<(bool, String)>,
}

impl Sitting {
    /// Shows feedback that points out no mistake.
    fn tell(&mut self, feedback: String) {
        self.feedback = feedback;
        self.wrong = false;
    }

    /// Shows feedback on a mistake.
    fn tell_mistake(&mut self, feedback: String) {
        self.feedback = feedback;
        self.wrong = true;
    }

    /// Only the first try at a question counts.
    fn count(&mut self, score: &mut Score, is_right: bool) {
        if !std::mem::replace(&mut self.question.tried, true) {
            score.tried += 1;
            score.right += usize::from(is_right);
        }
    }
}

pub(super) fn wire() -> Local<Practice> {
    let practice = Local::new(|this: Local<Practice>| Practice {
        marker: Client::new(move |outcome| this.update(|practice, store| practice.receive(store, outcome))),
        drawer: Client::new(move |outcome| this.update(|_, store| take_another(store, outcome))),
        place: Default::default(),
        sitting: Sitting::default(),
        attempt: Attempt::Reveal,
    });
    practice
        .on("practise", "input", |practice, store, _| {
            let at_the_end = store.results.frame.as_ref().is_some_and(|frame| frame.step == frame.last_step);
            store.state.practice = el("practise").checked();
            practice.start_again(store);
            if at_the_end && store.state.practice {
                store.state.step = 1;
            }
        })
        .on("end-practice", "click", |_, store, _| {
            store.state.practice = false;
            store.state.score = Score::default();
            el("tab-ranking").focus();
        })
        .on("reset", "click", |practice, store, _| practice.start_again(store))
        .on("attempt", "keydown", |practice, store, event| {
            if key(event) == "Enter" {
                practice.submit(store);
            }
        })
        .on("check", "click", |practice, store, _| practice.submit(store))
        .on("feasible", "click", |practice, store, _| practice.judge(store, Some(true)))
        .on("infeasible-row", "click", |practice, store, _| practice.judge(store, Some(false)))
        .on("hint", "click", |practice, store, _| match practice.sitting.question.feasibility {
            Some(_) => practice.hint(store, "Put its elements into each constraint, and compare the two sides."),
            None => practice.try_out(store, Attempt::Hint(practice.sitting.question.hints)),
        })
        .on("reveal", "click", |practice, store, _| match practice.sitting.question.feasibility {
            Some(_) => practice.judge(store, None),
            None => practice.try_out(store, Attempt::Reveal),
        })
        .on("another", "click", |practice, store, _| {
            let seed = (js_sys::Math::random() * f64::from(u32::MAX)) as u32;
            practice.drawer.run(Some(Vary { fields: store.state.fields.clone(), seed }));
        })
}

fn take_another(store: &mut Store, outcome: Outcome<Fields>) {
    match outcome {
        Outcome::Reply(fields) => {
            // A note is about the problem that it came with, so only the title stays.
            let State { title, tab, .. } = store.state.clone();
            store.bring(State { fields: fields.into(), title, tab, step: 1, ..State::default() });
            el("attempt").set("value", "");
        }
        Outcome::Failed(fault) => toast(fault.message.as_str()),
        Outcome::Done => {}
    }
}

impl Practice {
    /// Starts a new sitting if anything but an answer has moved the page on.
    fn follow(&mut self, state: &State, loads: u32) {
        let place = (state.fields.clone(), state.step, loads);
        if std::mem::replace(&mut self.place, place) != self.place {
            self.sitting = Sitting::default();
            self.marker.run(None);
        }
    }

    fn start_again(&mut self, store: &mut Store) {
        self.sitting = Sitting::default();
        store.state.score = Score::default();
    }

    fn submit(&mut self, store: &mut Store) {
        let typed = el("attempt").value();
        match (&self.sitting.question.feasibility, typed.trim().to_lowercase().as_str()) {
            (_, "") => el("attempt").focus(),
            (None, _) => self.try_out(store, Attempt::Typed(typed)),
            (_, "y" | "yes" | "feasible") => self.judge(store, Some(true)),
            (_, "n" | "no" | "infeasible") => self.judge(store, Some(false)),
            _ => self.sitting.tell_mistake("Answer yes or no.".into()),
        }
    }

    /// Has an attempt at the next solution marked, if that is the question.
    pub fn try_out(&mut self, store: &Store, attempt: Attempt) {
        self.follow(&store.state, store.loads);
        if store.state.practice && self.sitting.question.feasibility.is_none() {
            self.attempt = attempt.clone();
            self.marker.run(Some(Check { fields: store.state.fields.clone(), step: store.state.step, attempt }));
        }
    }

    fn hint(&mut self, store: &mut Store, hint: &str) {
        let sitting = &mut self.sitting;
        let text = format!("Hint: {hint}");
        if sitting.feedback != text {
            store.state.score.hints += 1;
            sitting.question.hints += 1;
        }
        sitting.tell(text);
    }

    fn receive(&mut self, store: &mut Store, outcome: Outcome<Verdict>) {
        let sitting = &mut self.sitting;
        match outcome {
            Outcome::Reply(Verdict::Hint(hint)) => self.hint(store, &hint),
            Outcome::Reply(Verdict::Wrong(why)) => {
                sitting.count(&mut store.state.score, false);
                sitting.tell_mistake(format!("Not yet. {why}"));
            }
            Outcome::Reply(Verdict::Row { sentence, feasibility }) => {
                let named = self.attempt != Attempt::Reveal;
                sitting.count(&mut store.state.score, named);
                let lead = if named { "Right." } else { "The answer:" };
                sitting.tell(format!("{lead} {sentence}"));
                el("attempt").set("value", "");
                sitting.question = Question { feasibility, ..Question::default() };
                if sitting.question.feasibility.is_none() {
                    self.advance(store);
                }
            }
            Outcome::Failed(fault) => sitting.tell_mistake(fault.message),
            Outcome::Done => {}
        }
    }

    /// Takes what the learner has `said` of the solution's feasibility, which is nothing if they ask for the answer.
    fn judge(&mut self, store: &mut Store, said: Option<bool>) {
        let sitting = &mut self.sitting;
        let Some((feasible, why)) = sitting.question.feasibility.take() else { return };
        sitting.count(&mut store.state.score, said == Some(feasible));
        sitting.wrong = said == Some(!feasible);
        let lead = if said.is_none() {
            "The answer:"
        } else if sitting.wrong {
            "Not so."
        } else {
            "Right."
        };
        sitting.feedback = format!("{lead} {why}");
        sitting.question = Question::default();
        if el("verdicts").has_focus() {
            el("attempt").focus();
        }
        el("attempt").set("value", "");
        self.advance(store);
    }

    fn advance(&mut self, store: &mut Store) {
        store.state.step += 1;
        self.place.1 = store.state.step;
    }

    /// Draws the controls, and returns the sentence.
    pub fn draw(&mut self, frame: &Frame, state: &State, loads: u32) -> String {
        self.follow(state, loads);
        let Sitting { question, feedback, wrong } = &self.sitting;
        let Score { right, tried, hints } = &state.score;
        let judging = question.feasibility.is_some();
        let done = state.step >= frame.last_step;
        let hints = if *hints > 0 { format!(", with {}", counted(*hints, "hint")) } else { String::new() };
        el("score").text(&format!("Score: {right} of {tried}{hints}"));
        el("verdicts").show(judging);
        el("check").show(!judging);
        let first = frame.results.first().filter(|node| node.label.starts_with('('));
        let example = first
            .map_or("the whole solution".into(), |node| format!("such as {}", node.label.trim_matches(['(', ')'])));
        el("attempt").set("placeholder", if judging { "yes or no" } else { &example }).set("readOnly", done);
        for id in ["check", "hint", "reveal"] {
            el(id).attribute("aria-disabled", &done.to_string());
        }
        el("sentence").class("wrong", *wrong);
        let next = if judging {
            "Is it feasible?".into()
        } else if done {
            "That was the last step.".into()
        } else {
            format!("Which is solution {}? Type it, or pick its vertex.", grouped(state.step + 1))
        };
        format!("{} {next}", if feedback.is_empty() { &frame.sentence } else { feedback })
    }
}
