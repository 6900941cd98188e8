//! Stopping. Every search takes a [`Cutoff`], tells it of the work that it does, and ends when that gives an error.

use super::model::space::Arrangement;
use crate::{Code, Error, Result};
use num_bigint::BigInt;
use std::time::Duration;
#[cfg(not(target_arch = "wasm32"))]
use std::time::Instant;
#[cfg(target_arch = "wasm32")]
use web_time::Instant;

#[cfg(feature = "app")]
thread_local! {
    /// Called whenever any search looks at the clock.
    pub(crate) static HEARTBEAT: std::cell::Cell<fn()> = std::cell::Cell::new(|| ());
}

/// What a constrained search knows before it has its answer.
#[derive(Clone, Default)]
pub(crate) struct Progress {
    /// No row still to come has a smaller gap.
    pub bound: BigInt,
    /// The best feasible row met so far.
    pub incumbent: Option<Arrangement>,
}

pub(crate) struct Cutoff<'a> {
    limit: Duration,
    /// Read at the first look at the clock, so that a quick step never reads it.
    started: Option<Instant>,
    unchecked: usize,
    pub progress: Progress,
    listener: Option<&'a mut dyn FnMut(&Progress)>,
}

impl<'a> Cutoff<'a> {
    /// The work between looks at the clock, in units of some nanoseconds.
    const STRIDE: usize = 20_000;

    pub fn new(limit: Duration) -> Self {
        Self { limit, started: None, unchecked: 0, progress: Progress::default(), listener: None }
    }

    /// Calls `listener` at every look at the clock.
    #[cfg(feature = "app")]
    pub fn reporting(limit: Duration, listener: &'a mut dyn FnMut(&Progress)) -> Self {
        Self { listener: Some(listener), ..Self::new(limit) }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.unchecked = self.unchecked.saturating_add(work);
        if self.unchecked < Self::STRIDE { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Result<()> {
        self.unchecked = 0;
        #[cfg(feature = "app")]
        HEARTBEAT.get()();
        if let Some(listener) = &mut self.listener {
            listener(&self.progress);
        }
        if self.started.get_or_insert_with(Instant::now).elapsed() < self.limit {
            return Ok(());
        }
        let cause = format!("There was no exact answer within {} ms. Allow more time.", self.limit.as_millis());
        Err(Error::new(Code::Time, cause).in_field("time_limit"))
    }
}
