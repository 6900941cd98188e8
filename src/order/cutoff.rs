//! Stops a search that has run out of time, or has used up its turn.
//!
//! Every search takes a [`Cutoff`] and reports its work to it, with `cutoff.spend(work)?`. One unit of work is about
//! one simple step on machine integers, which takes a few nanoseconds. The cutoff checks the clock only once in many
//! thousands of units, so a report is cheap enough for an inner loop. When the time is up, `spend` returns an error
//! with [`Code::Time`].
//!
//! Work is the same on every machine, and time is not. So any decision that can change a result, such as which method
//! gets the next turn, is based on work. See [`Cutoff::metered`].

use super::model::space::Arrangement;
use crate::{Code, Error, Result};
use num_bigint::BigInt;
use std::time::Duration;
#[cfg(not(target_arch = "wasm32"))]
use std::time::Instant;
#[cfg(target_arch = "wasm32")]
use web_time::Instant;

/// The work between two checks of the clock, where the numbers are short.
const USUAL_STRIDE: usize = 20_000;

/// What a constrained search knows before it has its answer. Gaps measure how far a value lies from the best possible
/// one.
#[derive(Clone, Default)]
pub(crate) struct Progress {
    /// No solution that is still to come has a smaller gap.
    pub bound: BigInt,
    /// The best feasible solution found so far.
    pub incumbent: Option<Arrangement>,
    /// Some solutions of the tie that comes next, while that tie is being put in order.
    pub unordered: Vec<Arrangement>,
}

/// The time limit of one call, and the work that the call has done.
pub(crate) struct Cutoff<'a> {
    limit: Duration,
    /// The time of the first check. A call that ends before that never reads the clock.
    started: Option<Instant>,
    /// The work done up to the last check.
    checked_work: u64,
    /// The work done since the last check.
    unchecked_work: usize,
    /// The total work at which the current turn ends. It is `u64::MAX` outside [`metered`](Self::metered).
    allowance: u64,
    /// The work between two checks.
    stride: usize,
    /// The search keeps this up to date, so that its caller can use it after a time error.
    pub progress: Progress,
    /// Called at every check.
    on_check: fn(),
    /// Given the progress at every check.
    listener: Option<&'a mut dyn FnMut(&Progress)>,
}

impl<'a> Cutoff<'a> {
    pub fn new(limit: Duration) -> Self {
        Self {
            limit,
            started: None,
            checked_work: 0,
            unchecked_work: 0,
            allowance: u64::MAX,
            stride: USUAL_STRIDE,
            progress: Progress::default(),
            on_check: || (),
            listener: None,
        }
    }

    /// Checks the clock more often, for numbers so long that each unit of work takes `slowdown` times as long as usual.
    pub fn slowed(self, slowdown: usize) -> Self {
        Self { stride: USUAL_STRIDE / slowdown.max(1), ..self }
    }

    /// Calls `on_check` at every check of the clock.
    pub fn calling(self, on_check: fn()) -> Self {
        Self { on_check, ..self }
    }

    /// The function that was given to [`calling`](Self::calling).
    pub fn on_check(&self) -> fn() {
        self.on_check
    }

    /// Gives the progress to `listener` at every check of the clock.
    #[cfg(feature = "app")]
    pub fn reporting_to(self, listener: &'a mut dyn FnMut(&Progress)) -> Self {
        Self { listener: Some(listener), ..self }
    }

    /// The time since the first check of the clock.
    #[cfg(feature = "js")]
    pub fn elapsed(&self) -> Duration {
        self.started.map_or(Duration::ZERO, |started| started.elapsed())
    }

    /// Counts some work. Fails if the time is up, or if the current turn is over.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.unchecked_work = self.unchecked_work.saturating_add(work);
        if self.unchecked_work < self.stride { Ok(()) } else { self.check() }
    }

    /// The work so far.
    pub fn spent(&self) -> u64 {
        self.checked_work.saturating_add(self.unchecked_work as u64)
    }

    /// Gives `search` a turn of about `work` units. Returns `None` if it did not finish within the turn.
    ///
    /// Turns can be nested. The end of an outer turn, like the end of the time, is passed on as an error.
    pub fn metered<V>(&mut self, work: u64, search: impl FnOnce(&mut Self) -> Result<V>) -> Result<Option<V>> {
        let own_allowance = self.spent().saturating_add(work);
        let outer_allowance = self.allowance;
        self.allowance = own_allowance.min(outer_allowance);
        let outcome = search(self);
        self.allowance = outer_allowance;
        match outcome {
            Ok(answer) => Ok(Some(answer)),
            Err(error) if error.code() == Code::Time && self.checked_work > own_allowance => {
                // This turn is over. The outer turn or the time may be over too.
                self.check()?;
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Runs a step that would lose its work if it were interrupted. Only the clock can stop it, and not the end of a
    /// turn.
    pub fn unmetered<V>(&mut self, step: impl FnOnce(&mut Self) -> Result<V>) -> Result<V> {
        let allowance = std::mem::replace(&mut self.allowance, u64::MAX);
        let outcome = step(self);
        self.allowance = allowance;
        outcome
    }

    #[cold]
    fn check(&mut self) -> Result<()> {
        self.checked_work = self.spent();
        self.unchecked_work = 0;
        (self.on_check)();
        if let Some(listener) = &mut self.listener {
            listener(&self.progress);
        }
        let elapsed = self.started.get_or_insert_with(Instant::now).elapsed();
        if elapsed < self.limit && self.checked_work <= self.allowance {
            return Ok(());
        }
        let message = format!("There was no exact answer within {} ms. Allow more time.", self.limit.as_millis());
        Err(Error::new(Code::Time, message).in_field("time_limit"))
    }
}
