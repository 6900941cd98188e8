//! The messages between the page and its workers.
//!
//! The page sends a [`Request`], which holds one [`Job`]. The worker answers with any number of [`Message`]s, of which
//! the last is `Done`. Each kind of job has its own type of reply.
//!
//! A solution is sent as its *levels*, the index of the element at each position, and its *gap*, the distance of its
//! value from the best value without constraints, scaled to an integer.

use crate::{
    Error, Missing,
    app::{
        files::preview::{Choices, Opened},
        text::{outline::Outline, wording::Wording},
    },
    lesson::{
        frame::Frame,
        practice::{Attempt, Verdict},
    },
    order::{Level, Scale},
    survey::{overview::Overview, standing::Judgement},
    text::fields::Fields,
};
use js_sys::{Uint8Array, Uint16Array, Uint32Array};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_wasm_bindgen::preserve;
use std::{fmt::Display, ops::Range, rc::Rc};
use wasm_bindgen::JsValue;

pub(crate) trait Job: Clone + Into<Request> + 'static {
    /// A job may send any number of these.
    type Reply: Serialize + DeserializeOwned;
}

macro_rules! jobs {
    ($($job:ident => $reply:ty,)*) => {
        /// Any job, on its way to a worker.
        #[derive(Serialize, Deserialize)]
        pub(crate) enum Request {
            $($job($job),)*
        }

        $(impl Job for $job {
            type Reply = $reply;
        }

        impl From<$job> for Request {
            fn from(job: $job) -> Self {
                Self::$job(job)
            }
        })*
    };
}

jobs! {
    List => Listed,
    Judge => Judgement,
    Explain => Explanation,
    Sketch => Outline,
    Count => BigInt,
    Survey => Overview,
    Step => Frame,
    Seek => Option<usize>,
    Check => Verdict,
    Vary => Fields,
    Save => String,
    Open => Opened,
    Browse => Cells,
}

/// What a worker posts.
#[derive(Serialize, Deserialize)]
pub(crate) enum Message {
    /// A [`Job::Reply`].
    Reply(#[serde(with = "preserve")] JsValue),
    Failed(Fault),
    /// The last message of every job.
    Done,
}

/// The listing that a job is about.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Subject {
    /// Shared, so that an unchanged problem is neither copied nor compared.
    pub fields: Rc<Fields>,
    /// Whether infeasible permutations are listed too, so that ranks are those of the unconstrained problem.
    pub with_infeasible: bool,
}

/// Lists the solutions that "How many" and "Go to" ask for, both as typed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct List {
    pub subject: Subject,
    /// The text of "How many".
    pub count: String,
    /// The text of "Go to".
    pub goto: String,
}

/// Says how good a solution is.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Judge {
    pub subject: Subject,
    pub levels: Vec<Level>,
    pub known_rank: Option<BigInt>,
}

/// Works out each rule at a solution, and lists the rows of a choice.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Explain {
    pub fields: Rc<Fields>,
    pub levels: Vec<Level>,
}

/// Outlines the table of these fields, which need have nothing else.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sketch {
    pub fields: Rc<Fields>,
}

/// Counts the feasible solutions. There is no reply unless that is cheap.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Count {
    pub fields: Rc<Fields>,
}

/// Works out the curve of all ranks.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Survey {
    pub subject: Subject,
}

/// Runs the paper's method up to a step.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Step {
    pub fields: Rc<Fields>,
    pub step: usize,
    /// Whether to hide all that would give the next solution away.
    pub veiled: bool,
}

/// Finds the step of the first feasible solution.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Seek {
    pub fields: Rc<Fields>,
}

/// Marks an attempt at the solution after a step. There is no reply after the last.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Check {
    pub fields: Rc<Fields>,
    pub step: usize,
    pub attempt: Attempt,
}

/// Draws a small problem of the same kind.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Vary {
    pub fields: Rc<Fields>,
    pub seed: u32,
}

/// Writes the problem as JSON.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Save {
    pub fields: Rc<Fields>,
    pub title: String,
    pub note: String,
}

/// Reads a file.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Open {
    #[serde(with = "preserve")]
    pub bytes: Uint8Array,
    /// Whether it is a pasted text whose columns are lined up with spaces.
    pub is_aligned: bool,
    pub choices: Option<Choices>,
}

/// Applies some edits to the problem's table, and returns some of its rows.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Browse {
    pub fields: Rc<Fields>,
    pub edits: Vec<Edit>,
    pub rows: Range<usize>,
}

/// The names count as the first column, if there are any.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Edit {
    Header { column: usize, text: String },
    Cell { column: usize, row: usize, text: String },
    AddRow,
    RemoveRow(usize),
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Cells {
    /// The fields after the edits, if there were any. Only the names, the columns and the matrix are set.
    pub edited: Option<Fields>,
    /// Those of the columns that are shown.
    pub headings: Vec<Heading>,
    pub has_names: bool,
    pub columns: usize,
    pub rows: usize,
    /// The rows that were asked for, from `first_row` on.
    pub first_row: usize,
    pub cells: Vec<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Heading {
    pub text: String,
    /// The characters that the column needs.
    pub letters: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Listed {
    /// Comes before all else.
    Read(Box<Description>),
    Found(Finding),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Finding {
    /// How far a search has come.
    Progress {
        bound: BigInt,
        incumbent: Option<Entry>,
    },
    /// The solution at rank 1.
    First(Entry),
    /// The best feasible solution, under constraints.
    Optimum(Entry),
    /// No solution is feasible. This comes again with a few lines that show it.
    Infeasible {
        lines: Vec<usize>,
    },
    Arrived(Destination),
    /// Even the best solution lies past the value in "How many".
    NoneWithin,
    /// The next solutions, in order.
    Rows(Chunk),
    /// Some solutions of the tie that comes next, to show while it is being put in order. The next ordered ones replace
    /// them.
    Unordered(Chunk),
    Finished {
        milliseconds: f64,
    },
}

/// A solution, with the level at each position.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub gap: BigInt,
    pub levels: Vec<Level>,
}

/// How the problem was read.
#[derive(Serialize, Deserialize)]
pub(crate) struct Description {
    /// The problem in one sentence.
    pub statement: String,
    /// What the value of a solution is called: `L`, or the header of the column that it adds up.
    pub measure: String,
    /// Whether that value comes from the columns of a table.
    pub is_from_table: bool,
    /// For each column, whether the objective or a rule uses it.
    pub used_columns: Vec<bool>,
    /// How a formula with fewer terms than there are elements was read.
    pub padding: Option<String>,
    /// Whether every coefficient is 0, so that L says nothing.
    pub flat: bool,
    pub wording: Wording,
    /// As exact strings.
    pub coefficients: Vec<String>,
    pub readings: Vec<Reading>,
    pub scale: Scale,
    /// Whether a constraint or a forbidden cell may rule an arrangement out.
    pub constrained: bool,
    /// If a matrix has no assignment, a sentence that says why.
    pub shortage: Option<String>,
    pub maximised: bool,
    pub arrangements: Option<BigInt>,
    /// The most solutions to list, from the destination on.
    pub wanted: usize,
    /// Whether "How many" names a value, so that those are as many as the page holds.
    pub ends_at_value: bool,
}

/// How one rule was read.
#[derive(Serialize, Deserialize)]
pub(crate) struct Reading {
    pub line: usize,
    /// Its label, or else the start of its text. A rule that the reader added has none.
    pub name: Option<String>,
    pub label: Option<String>,
    pub sentence: String,
    pub hint: Option<String>,
}

/// Where "Go to" has led.
#[derive(Serialize, Deserialize)]
pub(crate) struct Destination {
    /// The index of that solution in the listing, which is the number of earlier solutions that are listed too.
    pub index: usize,
    pub rank: Option<BigInt>,
    /// How the request was understood.
    pub note: String,
}

/// Consecutive solutions, laid out as in a [`Batch`](crate::Batch).
#[derive(Serialize, Deserialize)]
pub(crate) struct Chunk {
    pub rows: usize,
    #[serde(with = "preserve")]
    pub levels: Uint16Array,
    #[serde(with = "preserve")]
    pub gaps: Uint8Array,
    /// For each permutation the line of the rule that it breaks, or 0. Empty unless infeasible permutations are listed.
    #[serde(with = "preserve")]
    pub breaks: Uint32Array,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Explanation {
    /// One for each of [`Description::readings`].
    pub rules: Vec<RuleValue>,
    pub chosen: Option<ChosenRows>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct RuleValue {
    /// What the rule bounds, such as `49 900` or `3 for Red`. It is empty for a rule that is no comparison.
    pub value: String,
    pub holds: bool,
}

/// The rows of a choice or an assignment, as a small table.
#[derive(Serialize, Deserialize)]
pub(crate) struct ChosenRows {
    pub columns: Vec<ChosenColumn>,
    /// The index of the column that has the names.
    pub names_column: usize,
    /// The chosen rows that are not listed.
    pub more: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ChosenColumn {
    pub header: String,
    pub cells: Vec<String>,
    pub is_numeric: bool,
    pub total: Option<String>,
    /// The indices of the cells that an assignment has chosen.
    pub marked: Vec<usize>,
}

/// An error as the page shows it.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Fault {
    /// The id of the field at fault, if it is one.
    pub field: String,
    pub message: String,
    pub line: Option<usize>,
    /// The characters at fault in that field, in UTF-16 code units.
    pub span: Option<Range<usize>>,
    /// Whether it is about cells that are no numbers, which the person can have left out or counted as 0.
    pub is_of_gaps: bool,
}

impl Fault {
    pub fn general(message: impl Into<String>) -> Self {
        Self { field: String::new(), message: message.into(), line: None, span: None, is_of_gaps: false }
    }

    /// The two sides of the protocol disagree, which no input should bring about.
    pub fn internal(detail: impl Display) -> Self {
        Self::general(format!("The page and its worker did not understand each other ({detail}). Reload the page."))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        // These fields are labelled in two ways, and their errors stand right under them.
        let place = match error.field() {
            "coefficients" | "elements" | "partial" | "constraints" => {
                error.place_in_field().trim_start_matches(", ").to_owned()
            }
            "count" => "How many".into(),
            "goto" => "Go to".into(),
            field => field.replace('_', " ") + &error.place_in_field(),
        };
        let mut lead = if place.is_empty() { place } else { place + ": " };
        if let Some(first) = lead.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        // The page has buttons for what the message would have a program do.
        let without_advice = error.cause().strip_suffix(Missing::ADVICE);
        Self {
            field: error.field().into(),
            message: lead + without_advice.unwrap_or(error.cause()).trim_end(),
            line: error.line(),
            span: error.utf16_span(),
            is_of_gaps: without_advice.is_some(),
        }
    }
}
