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
    /// Some solutions of the tie that comes next, while that is being put in order.
    pub unordered: Vec<Arrangement>,
}

pub(crate) struct Cutoff<'a> {
    limit: Duration,
    /// Read at the first look at the clock, so that a quick step never reads it.
    started: Option<Instant>,
    /// The work before and since the last look at the clock, and the most that it may come to.
    checked: u64,
    unchecked: usize,
    allowance: u64,
    /// The work between looks at the clock.
    stride: usize,
    pub progress: Progress,
    listener: Option<&'a mut dyn FnMut(&Progress)>,
}

impl<'a> Cutoff<'a> {
    /// The usual work between looks at the clock. A unit of work takes some nanoseconds on short numbers.
    const STRIDE: usize = 20_000;

    pub fn new(limit: Duration) -> Self {
        Self {
            limit,
            started: None,
            checked: 0,
            unchecked: 0,
            allowance: u64::MAX,
            stride: Self::STRIDE,
            progress: Progress::default(),
            listener: None,
        }
    }

    /// Looks at the clock more often, to match numbers so long that each unit of work is `slowdown` times slower.
    pub fn slowed(self, slowdown: usize) -> Self {
        Self { stride: Self::STRIDE / slowdown.max(1), ..self }
    }

    /// The time since the first look at the clock.
    #[cfg(feature = "js")]
    pub fn elapsed(&self) -> Duration {
        self.started.map_or(Duration::ZERO, |started| started.elapsed())
    }

    /// Calls `listener` at every look at the clock.
    #[cfg(feature = "app")]
    pub fn reporting(limit: Duration, listener: &'a mut dyn FnMut(&Progress)) -> Self {
        Self { listener: Some(listener), ..Self::new(limit) }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.unchecked = self.unchecked.saturating_add(work);
        if self.unchecked < self.stride { Ok(()) } else { self.look() }
    }

    /// The work so far. Unlike the time, it is the same on every machine.
    pub fn spent(&self) -> u64 {
        self.checked.saturating_add(self.unchecked as u64)
    }

    /// Runs `search` for about so much `work`. Gives `None` if that is not enough.
    pub fn metered<V>(&mut self, work: u64, search: impl FnOnce(&mut Self) -> Result<V>) -> Result<Option<V>> {
        let (own, outer) = (self.spent().saturating_add(work), self.allowance);
        self.allowance = own.min(outer);
        let outcome = search(self);
        self.allowance = outer;
        match outcome {
            Err(error) if error.code() == Code::Time && self.checked > own => self.look().map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    /// Runs a step that cannot be resumed, so that only the clock can stop it.
    pub fn unmetered<V>(&mut self, step: impl FnOnce(&mut Self) -> Result<V>) -> Result<V> {
        let allowance = std::mem::replace(&mut self.allowance, u64::MAX);
        let outcome = step(self);
        self.allowance = allowance;
        outcome
    }

    #[cold]
    fn look(&mut self) -> Result<()> {
        self.checked = self.checked.saturating_add(std::mem::take(&mut self.unchecked) as u64);
        #[cfg(feature = "app")]
        HEARTBEAT.get()();
        if let Some(listener) = &mut self.listener {
            listener(&self.progress);
        }
        if self.started.get_or_insert_with(Instant::now).elapsed() < self.limit && self.checked <= self.allowance {
            return Ok(());
        }
        let cause = format!("There was no exact answer within {} ms. Allow more time.", self.limit.as_millis());
        Err(Error::new(Code::Time, cause).in_field("time_limit"))
    }
}
