//! What the workers have answered.

use super::run::Run;
use crate::{
    app::worker::protocol::{Fault, Slack},
    lesson::frame::Frame,
    survey::overview::Overview,
};
use num_bigint::BigInt;
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Results {
    /// The latest run, which stays in view until there is one to replace it.
    pub shown: Option<Run>,
    /// Whether that is of an earlier problem than the one in the form.
    pub outdated: bool,
    pub stopped: bool,
    pub slacks: Vec<Slack>,
    /// The number of feasible rows.
    pub feasible: Option<BigInt>,
    pub overview: Option<Overview>,
    pub frame: Option<Rc<Frame>>,
    /// What is wrong with the link that was opened. Until that is mended, nothing is worked out.
    pub link_fault: Option<Fault>,
    pub listing_fault: Option<Fault>,
    /// What has gone wrong beside the listing, in each tab.
    pub ranking_fault: Option<Fault>,
    pub lesson_fault: Option<Fault>,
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
        self.link_fault.as_ref().or(self.listing_fault.as_ref())
    }
}
