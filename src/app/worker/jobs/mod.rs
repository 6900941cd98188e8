//! The worker's side: all reading and all searching happen here, so that no input can freeze the page.

mod assignment;
mod cells;
mod description;
mod destination;
mod explanation;
mod listing;
mod outbox;
mod tie_preview;

use super::protocol::{Fault, Message, Open, Request, Subject};
use crate::app::text::outline::Outline;
use crate::{
    Error, Problem, Ranking, Result, TwoLists,
    app::files::{
        paste,
        preview::{self, Opened},
    },
    lesson::exercise::another,
    survey::{overview::overview, standing::judge},
    text::fields::Fields,
};
use outbox::{Outbox, post};
use std::{cell::RefCell, rc::Rc, time::Duration};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Ends a search whose worker the page has terminated. It is defined in `www/boot.js`, which says why it is needed.
    #[wasm_bindgen(js_name = throwIfTerminated)]
    fn throw_if_terminated();
}

/// The time for a count that nobody asked for.
const CHEAP: Duration = Duration::from_secs(2);

/// What is kept of the last problem, since most jobs are about the same one.
struct Kept {
    fields: Rc<Fields>,
    ranking: Ranking,
    lesson: Option<TwoLists>,
}

impl Kept {
    fn of<'a>(fields: &Rc<Fields>, kept: &'a mut Option<Self>) -> Result<&'a mut Self> {
        Ok(match kept.take().filter(|kept| kept.fields == *fields) {
            Some(same) => kept.insert(same),
            None => {
                let ranking = Ranking::calling(read(fields)?, throw_if_terminated)?;
                kept.insert(Self { ranking, fields: fields.clone(), lesson: None })
            }
        })
    }

    fn lesson<'a>(fields: &Rc<Fields>, kept: &'a mut Option<Self>) -> Result<&'a mut TwoLists> {
        let Self { ranking, lesson, .. } = Self::of(fields, kept)?;
        Ok(lesson.get_or_insert_with(|| TwoLists::new(ranking)))
    }

    /// The ranking whose rows are listed.
    fn listed(subject: &Subject, kept: &mut Option<Self>) -> Result<Ranking> {
        let ranking = &Self::of(&subject.fields, kept)?.ranking;
        Ok(if subject.with_infeasible { ranking.unconstrained() } else { ranking.clone() })
    }
}

/// An error that leaving some elements out would fix blames `partial`, so that the page can offer that.
fn read(fields: &Fields) -> Result<Problem> {
    let of_elements = |error: &Error| error.field() == "elements";
    let mends = || !Fields { partial: true, ..fields.clone() }.problem(None).is_err_and(|error| of_elements(&error));
    fields.problem(None).map_err(|error| if of_elements(&error) && mends() { error.blaming("partial") } else { error })
}

thread_local! {
    static KEPT: RefCell<Option<Kept>> = const { RefCell::new(None) };
}

#[wasm_bindgen]
pub fn serve(request: JsValue) {
    let request = serde_wasm_bindgen::from_value(request).map_err(Fault::internal);
    if let Err(fault) = request.and_then(|request| Ok(KEPT.with_borrow_mut(|kept| answer(request, kept))?)) {
        post(&Message::Failed(fault));
    }
    post(&Message::Done);
}

fn answer(request: Request, kept: &mut Option<Kept>) -> Result<()> {
    match request {
        Request::List(job) => {
            let (started, listed) = (js_sys::Date::now(), Kept::listed(&job.subject, kept)?);
            listing::list(&job, &Kept::of(&job.subject.fields, kept)?.ranking, &listed, started)?;
        }
        Request::Judge(job) => {
            let (listed, out) = (Kept::listed(&job.subject, kept)?, Outbox::of(&job));
            let row = listed.solution_with(&job.levels);
            judge(&listed, &row, job.known_rank, |known| out.send(known));
        }
        Request::Explain(job) => {
            Outbox::of(&job).send(&explanation::explain(
                &Kept::of(&job.fields, kept)?.ranking,
                &job.fields,
                &job.levels,
            ));
        }
        Request::Count(job) => {
            if let Ok(rows) = Kept::of(&job.fields, kept)?.ranking.clone().time_limit(CHEAP).count(None, None) {
                Outbox::of(&job).send(&rows.into());
            }
        }
        Request::Survey(job) => Outbox::of(&job).send(&overview(&Kept::listed(&job.subject, kept)?)),
        Request::Step(job) => Outbox::of(&job).send(&Kept::lesson(&job.fields, kept)?.frame(job.step, job.veiled)?),
        Request::Seek(job) => Outbox::of(&job).send(&Kept::lesson(&job.fields, kept)?.first_feasible()?),
        Request::Check(job) => {
            if let Some(verdict) = Kept::lesson(&job.fields, kept)?.mark(job.step, &job.attempt)? {
                Outbox::of(&job).send(&verdict);
            }
        }
        Request::Vary(job) => Outbox::of(&job).send(&another(&job.fields.problem(None)?, job.seed.into())?),
        Request::Sketch(job) => Outbox::of(&job).send(&Outline::of(&job.fields).unwrap_or_default()),
        Request::Save(job) => {
            let mut problem = job.fields.problem(None)?;
            problem.title.0.clone_from(&job.title);
            problem.note.0.clone_from(&job.note);
            Outbox::of(&job).send(&problem.to_json());
        }
        Request::Open(job) => Outbox::of(&job).send(&open(&job).map_err(|error| error.in_field("file"))?),
        Request::Browse(job) => Outbox::of(&job).send(&cells::browse(&job)?),
    }
    Ok(())
}

fn open(job: &Open) -> Result<Opened> {
    let text = preview::decoded(&job.bytes.to_vec())?;
    preview::open(&if job.is_aligned { paste::with_tabs(&text) } else { text }, job.choices.clone())
}
