//! The code that runs inside a web worker. All reading and searching happen here, so that no input can freeze the page.
//!
//! The worker's script passes each message from the page to [`serve`]. A message holds one job, of a kind that
//! [`protocol`](super::protocol) defines. The job sends any number of replies through an [`Outbox`], and then the
//! worker reports that it is done. Short jobs are in this file, and the longer ones have modules of their own.

mod assignment;
mod cache;
mod cells;
mod description;
mod destination;
mod explanation;
mod listing;
mod outbox;
mod tie_preview;

use super::protocol::{
    Browse, Check, Count, Explain, Fault, Judge, List, Message, Open, Request, Save, Seek, Sketch, Step, Survey, Vary,
};
use crate::{
    Result,
    app::{
        files::{
            paste,
            preview::{self, Opened},
        },
        text::outline::Outline,
    },
    lesson::exercise::another,
    survey::{overview::overview, standing},
};
use cache::Cache;
use outbox::{Outbox, post};
use std::{cell::RefCell, time::Duration};
use wasm_bindgen::prelude::*;

/// The time limit for counting the feasible solutions. It is short, because the user has not asked for that count.
const COUNTING_TIME: Duration = Duration::from_secs(2);

thread_local! {
    static CACHE: RefCell<Cache> = const { RefCell::new(Cache::EMPTY) };
}

/// Runs the job in `request`. The last message that it posts is [`Message::Done`], even after an error.
#[wasm_bindgen]
pub fn serve(request: JsValue) {
    let outcome = match serde_wasm_bindgen::from_value(request) {
        Ok(request) => CACHE.with_borrow_mut(|cache| run(request, cache)).map_err(Fault::from),
        Err(error) => Err(Fault::internal(error)),
    };
    if let Err(fault) = outcome {
        post(&Message::Failed(fault));
    }
    post(&Message::Done);
}

fn run(request: Request, cache: &mut Cache) -> Result<()> {
    match request {
        Request::List(job) => list(&job, cache),
        Request::Judge(job) => judge(job, cache),
        Request::Explain(job) => explain(&job, cache),
        Request::Count(job) => count(&job, cache),
        Request::Survey(job) => survey(&job, cache),
        Request::Step(job) => step(&job, cache),
        Request::Seek(job) => seek(&job, cache),
        Request::Check(job) => check(&job, cache),
        Request::Vary(job) => vary(&job),
        Request::Sketch(job) => {
            sketch(&job);
            Ok(())
        }
        Request::Save(job) => save(&job),
        Request::Open(job) => open(&job),
        Request::Browse(job) => browse(&job),
    }
}

/// Sends the solutions that the form asks for.
fn list(job: &List, cache: &mut Cache) -> Result<()> {
    let started = js_sys::Date::now();
    let listed = cache.listed(&job.subject)?;
    let ranking = cache.ranking(&job.subject.fields)?;
    listing::list(job, ranking, &listed, started)
}

/// Sends the rank of one solution and how it compares with the others, again each time that more is known.
fn judge(job: Judge, cache: &mut Cache) -> Result<()> {
    let outbox = Outbox::of(&job);
    let listed = cache.listed(&job.subject)?;
    let solution = listed.solution_with(&job.levels);
    standing::judge(&listed, &solution, job.known_rank, |known| outbox.send(known));
    Ok(())
}

/// Sends the value of each rule at one solution.
fn explain(job: &Explain, cache: &mut Cache) -> Result<()> {
    let ranking = cache.ranking(&job.fields)?;
    Outbox::of(job).send(&explanation::explain(ranking, &job.fields, &job.levels));
    Ok(())
}

/// Sends the number of feasible solutions, or nothing if they cannot be counted in time.
fn count(job: &Count, cache: &mut Cache) -> Result<()> {
    let ranking = cache.ranking(&job.fields)?.clone().time_limit(COUNTING_TIME);
    if let Ok(solutions) = ranking.count(None, None) {
        Outbox::of(job).send(&solutions.into());
    }
    Ok(())
}

/// Sends the points of the curve of all ranks.
fn survey(job: &Survey, cache: &mut Cache) -> Result<()> {
    let listed = cache.listed(&job.subject)?;
    Outbox::of(job).send(&overview(&listed));
    Ok(())
}

/// Sends what "Step by step" shows at one step.
fn step(job: &Step, cache: &mut Cache) -> Result<()> {
    let frame = cache.lesson(&job.fields)?.frame(job.step, job.veiled)?;
    Outbox::of(job).send(&frame);
    Ok(())
}

/// Sends the step at which "Step by step" reaches its first feasible solution, if it reaches one.
fn seek(job: &Seek, cache: &mut Cache) -> Result<()> {
    let step = cache.lesson(&job.fields)?.first_feasible()?;
    Outbox::of(job).send(&step);
    Ok(())
}

/// Sends the verdict on a learner's attempt to name the next solution, or nothing if there is no next one.
fn check(job: &Check, cache: &mut Cache) -> Result<()> {
    if let Some(verdict) = cache.lesson(&job.fields)?.mark(job.step, &job.attempt)? {
        Outbox::of(job).send(&verdict);
    }
    Ok(())
}

/// Sends a random exercise of the same kind as the problem.
fn vary(job: &Vary) -> Result<()> {
    let problem = job.fields.problem(None)?;
    Outbox::of(job).send(&another(&problem, job.seed.into())?);
    Ok(())
}

/// Sends the outline of the problem's table. It is empty if the table cannot be read, which the listing reports.
fn sketch(job: &Sketch) {
    let outline = Outline::of(&job.fields).unwrap_or_default();
    Outbox::of(job).send(&outline);
}

/// Sends the problem as the text of a JSON file.
fn save(job: &Save) -> Result<()> {
    let mut problem = job.fields.problem(None)?;
    problem.title.0.clone_from(&job.title);
    problem.note.0.clone_from(&job.note);
    Outbox::of(job).send(&problem.to_json());
    Ok(())
}

/// Sends the problem in a file, or a preview if the file is a table that the user must answer questions about.
fn open(job: &Open) -> Result<()> {
    let opened = read_file(job).map_err(|error| error.in_field("file"))?;
    Outbox::of(job).send(&opened);
    Ok(())
}

fn read_file(job: &Open) -> Result<Opened> {
    let mut text = preview::decoded(&job.bytes.to_vec())?;
    if job.is_aligned {
        text = paste::with_tabs(&text);
    }
    preview::open(&text, job.choices.clone())
}

/// Applies some edits to the problem's table, and sends the rows that were asked for.
fn browse(job: &Browse) -> Result<()> {
    Outbox::of(job).send(&cells::browse(job)?);
    Ok(())
}
