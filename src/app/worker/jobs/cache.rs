//! Keeps the last problem that a worker has read, because most jobs are about the same problem as the job before.
//!
//! Reading a large table and setting up its [`Ranking`] would otherwise be repeated for every job.

use crate::{Error, Problem, Ranking, Result, TwoLists, app::worker::protocol::Subject, text::fields::Fields};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Ends a search whose worker the page has terminated. It is defined in `www/boot.js`, which says why it is needed.
    #[wasm_bindgen(js_name = throwIfTerminated)]
    fn throw_if_terminated();
}

pub(super) struct Cache {
    last: Option<Prepared>,
}

/// A problem that has been read.
struct Prepared {
    /// The text that it was read from.
    fields: Rc<Fields>,
    ranking: Ranking,
    /// The state of the method that "Step by step" teaches, once a job has needed it.
    lesson: Option<TwoLists>,
}

impl Cache {
    pub const EMPTY: Self = Self { last: None };

    /// The ranking of the problem in `fields`.
    pub fn ranking(&mut self, fields: &Rc<Fields>) -> Result<&Ranking> {
        Ok(&self.prepared(fields)?.ranking)
    }

    /// The ranking that the page lists. It has no constraints if the page shows infeasible permutations too.
    pub fn listed(&mut self, subject: &Subject) -> Result<Ranking> {
        let ranking = self.ranking(&subject.fields)?;
        Ok(if subject.with_infeasible { ranking.unconstrained() } else { ranking.clone() })
    }

    /// The two-list method on the problem in `fields`, as the last job left it.
    pub fn lesson(&mut self, fields: &Rc<Fields>) -> Result<&mut TwoLists> {
        let Prepared { ranking, lesson, .. } = self.prepared(fields)?;
        Ok(lesson.get_or_insert_with(|| TwoLists::new(ranking)))
    }

    /// Reads the problem in `fields`, unless it is the last one.
    fn prepared(&mut self, fields: &Rc<Fields>) -> Result<&mut Prepared> {
        // Any other problem is dropped here, so that the two are never in memory together.
        let same = self.last.take().filter(|last| last.fields == *fields);
        let prepared = match same {
            Some(same) => same,
            None => {
                let ranking = Ranking::calling(read(fields)?, throw_if_terminated)?;
                Prepared { fields: fields.clone(), ranking, lesson: None }
            }
        };
        Ok(self.last.insert(prepared))
    }
}

/// Reads a problem. If leaving some elements out would fix an error, that error blames the field `partial`, so that the
/// page can offer this setting.
fn read(fields: &Fields) -> Result<Problem> {
    fields.problem(None).map_err(|error| {
        if blames_elements(&error) && elements_fit_if_partial(fields) { error.blaming("partial") } else { error }
    })
}

fn blames_elements(error: &Error) -> bool {
    error.field() == "elements"
}

/// Whether the elements would be accepted if a solution could leave some of them out.
fn elements_fit_if_partial(fields: &Fields) -> bool {
    let partial = Fields { partial: true, ..fields.clone() };
    !partial.problem(None).is_err_and(|error| blames_elements(&error))
}
