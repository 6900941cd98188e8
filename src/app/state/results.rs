//! [`Results`] holds the latest replies and errors from all the workers, for the views to draw.
//!
//! An old result usually stays in view, marked as outdated, until its replacement arrives. That keeps the page from
//! blinking while the user types.

use super::run::Run;
use crate::{
    app::{
        text::outline::Outline,
        worker::protocol::{Explanation, Fault},
    },
    lesson::frame::Frame,
    survey::overview::Overview,
};
use num_bigint::BigInt;
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Results {
    /// The latest run, which stays in view until there is one to replace it.
    pub shown: Option<Run>,
    /// The run that replaces it, once that has found anything. So the views do not blink at each keystroke.
    pub(super) coming: Option<Run>,
    /// Whether the run in view is of an earlier problem than the one in the form.
    pub outdated: bool,
    /// Whether the user has stopped the listing.
    pub stopped: bool,
    /// Whether the worker has yet to say if it can read the form.
    pub is_reading: bool,
    /// The latest explanation, with the id of its run. It stays in view until there is one to replace it.
    pub explanation: Option<(u32, Explanation)>,
    /// Whether that is of the solution that the card shows.
    pub is_explained: bool,
    pub outline: Outline,
    /// Whether that is of the table in the form.
    pub is_outlined: bool,
    /// The line of the constraints that is being typed. An error in it is not shown yet.
    pub typing: Option<Typing>,
    /// The number of feasible solutions.
    pub feasible: Option<BigInt>,
    /// The curve of all ranks.
    pub overview: Option<Overview>,
    /// What "Step by step" shows.
    pub frame: Option<Rc<Frame>>,
    /// What is wrong with the link that was opened. Until that is fixed, nothing is worked out.
    pub link_fault: Option<Fault>,
    pub listing_fault: Option<Fault>,
    /// What has gone wrong beside the listing, in each tab.
    pub ranking_fault: Option<Fault>,
    pub lesson_fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Typing {
    pub line: usize,
    /// The time of the last keystroke.
    pub since: f64,
}

impl Results {
    /// The run, if it is of the problem in the form.
    pub fn run(&self) -> Option<&Run> {
        self.shown.as_ref().filter(|_| !self.outdated)
    }

    /// The same for a reply to go into, or else the fault that it came out of turn.
    pub(super) fn run_mut(&mut self) -> Result<&mut Run, Fault> {
        self.shown.as_mut().filter(|_| !self.outdated).ok_or_else(|| Fault::internal("a reply came out of turn"))
    }

    /// What is wrong with the problem.
    pub fn fault(&self) -> Option<&Fault> {
        self.link_fault.as_ref().or(self.listing_fault.as_ref()).filter(|_| !self.is_fault_held())
    }

    /// Whether what is wrong is in the line that is still being typed.
    pub fn is_fault_held(&self) -> bool {
        let at_fault =
            self.listing_fault.as_ref().filter(|fault| fault.field == "constraints").and_then(|fault| fault.line);
        self.typing.is_some_and(|typing| at_fault == Some(typing.line))
    }

    pub fn explanation_of(&self, run: &Run) -> Option<&Explanation> {
        self.explanation.as_ref().filter(|(id, _)| *id == run.id).map(|(_, explanation)| explanation)
    }
}
