//! What the page asks of its workers, and what they answer. Big integers travel as decimal strings.

use crate::{
    Error,
    lesson::frame::Frame,
    survey::{overview::Overview, standing::Standing},
    text::fields::Fields,
};
use js_sys::{Uint8Array, Uint16Array};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Request {
    pub fields: Fields,
    /// Whether infeasible rows are listed too, so that ranks are those of the free problem.
    pub free: bool,
    pub job: Job,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Job {
    /// Lists so many rows from a place, both as typed.
    List(String, String),
    /// Judges the row with this level at each position, whose rank may be known.
    Judge(Vec<u16>, Option<String>),
    /// Gives the slack of each constraint at such a row.
    Slacks(Vec<u16>),
    Survey,
    Step(usize),
    Save,
    Open(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    Read(Description),
    /// A search's proven bound, and the best feasible row that it has met.
    Searching(String, Option<(String, Vec<u16>)>),
    /// The gap and the levels of row 1.
    First(String, Vec<u16>),
    /// The gap of the best feasible row, under constraints.
    Optimum(String),
    /// No row is feasible. A second reply gives a few lines that show it.
    Infeasible(Vec<usize>),
    Arrived(Destination),
    Rows(Chunk),
    Standing(Standing),
    /// Each constraint's line, its formula, and how it stands.
    Slacks(Vec<(usize, String, String)>),
    Overview(Overview),
    Frame(Box<Frame>),
    Saved(String),
    Opened(Fields),
    Failed(Fault),
    /// The last reply to every request, with the milliseconds that it took.
    Done(f64),
}

/// How the problem was read.
#[derive(Serialize, Deserialize)]
pub(crate) struct Description {
    pub formula: String,
    pub facts: String,
    pub names: Vec<String>,
    /// The element of each level.
    pub elements: Vec<String>,
    /// The parts of the [`Scale`](crate::order::model::scale::Scale).
    pub scale: [String; 3],
    pub constrained: bool,
    pub maximised: bool,
    pub arrangements: String,
    /// The number of rows to list, from the place on.
    pub wanted: usize,
}

/// Where "Go to" has led.
#[derive(Serialize, Deserialize)]
pub(crate) struct Destination {
    /// The index of that row, which is the number of earlier rows that are listed too.
    pub index: usize,
    pub rank: Option<String>,
    /// How the request was understood.
    pub note: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Chunk {
    pub rows: usize,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub levels: Uint16Array,
    /// As in a [`Batch`](crate::Batch).
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub gaps: Uint8Array,
    /// For each row the line that it breaks, or 0. Empty unless infeasible rows are listed.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub breaks: js_sys::Uint32Array,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub field: String,
    pub message: String,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let mut name = match error.field() {
            "count" => "How many".to_owned(),
            "goto" => "Go to".to_owned(),
            field => field.to_owned(),
        };
        name.get_mut(..1).map(str::make_ascii_uppercase);
        let line = error.line().map(|line| format!(", line {line}")).unwrap_or_default();
        Self { field: error.field().into(), message: format!("{name}{line}: {}", error.cause()) }
    }
}
