//! The worker's side: all reading and all searching happen here, so that no input can freeze the page.

mod description;
mod destination;
mod listing;

use super::protocol::{Job, Reply, Request};
use crate::{
    Constraint, Number, Problem, Ranking, Relation, Result, TwoLists,
    survey::{overview::overview, standing::standing},
    text::fields::Fields,
};
use js_sys::{Array, Date, Uint8Array};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: &JsValue, transfer: &Array);
}

fn reply(reply: Reply) {
    let moved = match &reply {
        Reply::Rows(chunk) => Array::of2(&chunk.levels.buffer(), &chunk.gaps.buffer()),
        _ => Array::new(),
    };
    post_message(&serde_wasm_bindgen::to_value(&reply).unwrap_or_default(), &moved);
}

/// What is kept of the last problem, since most requests are about the same one.
struct Kept {
    fields: Fields,
    ranking: Ranking,
    lesson: Option<TwoLists>,
}

thread_local! {
    static KEPT: RefCell<Option<Kept>> = const { RefCell::new(None) };
}

#[wasm_bindgen]
pub fn serve(request: JsValue) -> Result<(), JsValue> {
    let started = Date::now();
    let request = serde_wasm_bindgen::from_value(request)?;
    if let Err(error) = KEPT.with_borrow_mut(|kept| answer(request, kept)) {
        reply(Reply::Failed(error.into()));
    }
    reply(Reply::Done(Date::now() - started));
    Ok(())
}

fn answer(Request { fields, free, job }: Request, kept: &mut Option<Kept>) -> Result<()> {
    if let Job::Open(bytes) = &job {
        reply(Reply::Opened(Fields::of(&Problem::from_bytes(&Uint8Array::new(bytes).to_vec())?)));
        return Ok(());
    }
    let Kept { ranking, lesson, .. } = match kept.take().filter(|kept| kept.fields == fields) {
        Some(same) => kept.insert(same),
        None => kept.insert(Kept { ranking: Ranking::new(fields.problem()?)?, fields, lesson: None }),
    };
    let listed = if free { ranking.unconstrained() } else { ranking.clone() };
    reply(match job {
        Job::List(count, destination) => return listing::list(ranking, &listed, free, &count, &destination),
        Job::Judge(levels, rank) => {
            let rank = rank.and_then(|rank| rank.parse().ok());
            let meanwhile = |estimate| reply(Reply::Standing(estimate));
            Reply::Standing(standing(&listed, &ranking.model.arrangement(&levels), rank, meanwhile))
        }
        Job::Slacks(levels) => {
            let x = ranking.model.row(&ranking.model.arrangement(&levels)).x;
            Reply::Slacks(ranking.problem().constraints().iter().map(|constraint| slack(constraint, &x)).collect())
        }
        Job::Survey => Reply::Overview(overview(&listed)),
        Job::Step(step) => Reply::Frame(Box::new(lesson.get_or_insert_with(|| TwoLists::new(ranking)).frame(step)?)),
        Job::Save | Job::Open(_) => Reply::Saved(ranking.problem().to_json()),
    });
    Ok(())
}

fn slack(constraint: &Constraint, x: &[Number]) -> (usize, String, String) {
    let slack = constraint.slack(x);
    let state = match (constraint.holds(x), slack.is_zero()) {
        (true, true) if constraint.relation() == Relation::Equal => "slack 0, met",
        (true, true) => "slack 0, on the bound",
        (true, false) => &format!("slack {slack}"),
        (false, _) => &format!("slack {slack}, broken"),
    };
    (constraint.line(), description::constraint(constraint), state.into())
}
