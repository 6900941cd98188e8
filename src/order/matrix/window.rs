//! Finds the assignments of a matrix of costs that follow any given one, however deep in the order.
//!
//! Assignments are ordered by *gap*, their cost above the best, and those that *tie* are in lexicographic order. This
//! scans [`Prefixes`] for the rest of the given one's tie, and then for ever wider *windows* of the gaps above it.
//! After the gap 100, the windows are 101, then 102 to 106, then 107 to 131, and so on. Deep in the order ties are
//! large, so a scan usually changes only the last few rows of the matrix. Where they are not, it may take as long as a
//! listing.

use super::prefixes::Prefixes;
use crate::{
    Result, Ties,
    number::{Int, with_int},
    order::{
        constrained::System,
        cutoff::Cutoff,
        model::{
            Model,
            matrix::Matrix,
            space::{Arrangement, Level},
        },
        pool::Pool,
        rounds::{Following, Search},
    },
};
use num_bigint::BigInt;
use std::sync::Arc;

/// Each window is about this many times as wide as all the earlier ones together.
const WIDENING: u32 = 4;

/// The search for the assignments that satisfy `system` and follow a given one.
pub(crate) fn window(model: &Arc<Model>, matrix: &Matrix<BigInt>, system: &Arc<System<BigInt>>) -> Box<dyn Search> {
    let span = &model.space.span;
    let walk: Box<dyn Scanner> = with_int!(model.space.width(), T => {
        let Matrix { from_best, from_worst } = matrix.narrowed::<T>();
        Box::new(Prefixes::new(from_best, Some(from_worst), T::from_big(span)))
    });
    Box::new(Window { model: model.clone(), system: system.clone(), walk, scan: None, ceiling: span.clone() })
}

/// [`Prefixes`] on any width of integer.
trait Scanner: Send {
    /// Starts on the gaps from `low` to `high`, after the assignment `after` unless that is empty.
    fn start(&mut self, low: &BigInt, high: &BigInt, after: &[Level]);
    /// Lowers the high end of the window.
    fn lower(&mut self, high: &BigInt);
    /// The column of each row in the next assignment that satisfies the `system`, if there is one.
    fn next(&mut self, system: &System<BigInt>, cutoff: &mut Cutoff) -> Result<Option<&[Level]>>;
}

impl<T: Int> Scanner for Prefixes<T> {
    fn start(&mut self, low: &BigInt, high: &BigInt, after: &[Level]) {
        self.restart(T::from_big(low), T::from_big(high), after);
    }

    fn lower(&mut self, high: &BigInt) {
        self.high = T::from_big(high);
    }

    fn next(&mut self, system: &System<BigInt>, cutoff: &mut Cutoff) -> Result<Option<&[Level]>> {
        let has_next = self.advance(&|prefix| system.is_broken_at_end_of(prefix), cutoff)?;
        Ok(if has_next { Some(self.levels()) } else { None })
    }
}

struct Window {
    model: Arc<Model>,
    system: Arc<System<BigInt>>,
    walk: Box<dyn Scanner>,
    /// The scan that was interrupted, if one was.
    scan: Option<Scan>,
    /// The largest gap that the caller wants.
    ceiling: BigInt,
}

struct Scan {
    /// The best solutions so far.
    pool: Pool,
    /// The largest gap of the window that is being scanned.
    high: BigInt,
}

impl Window {
    /// Scans on until the pool is full of the best solutions after `last`, or has all that there are.
    fn fill(&mut self, scan: &mut Scan, last: &Arrangement, cutoff: &mut Cutoff) -> Result<()> {
        loop {
            while let Some(levels) = self.walk.next(&self.system, cutoff)? {
                scan.pool.offer(self.model.arrangement(levels));
                if let Some(worst) = scan.pool.worst_gap() {
                    // A solution that ties with it, and is met later, also comes later in the order.
                    self.walk.lower(&(worst - 1));
                }
            }
            if scan.pool.worst_gap().is_some() || scan.high >= self.ceiling {
                return Ok(());
            }
            let low = &scan.high + 1u32;
            scan.high = (&low + (&scan.high - &last.gap) * WIDENING).min(self.ceiling.clone());
            self.walk.start(&low, &scan.high, &[]);
        }
    }
}

impl Search for Window {
    fn following(&mut self, last: &Arrangement, wanted: usize, _: Ties, cutoff: &mut Cutoff) -> Result<Following> {
        // A call after an error has the same `last`.
        let mut scan = self.scan.take().unwrap_or_else(|| {
            let rows = last.sequence.len().min(self.model.space.positions());
            self.walk.start(&last.gap, &last.gap, &last.sequence[..rows]);
            Scan { pool: Pool::new(wanted), high: last.gap.clone() }
        });
        let outcome = self.fill(&mut scan, last, cutoff);
        // The first window is the tie of `last`, and the second the one gap after it. So their solutions are met in
        // order and need not wait for more.
        let is_one_gap = scan.high <= &last.gap + 1;
        if let Err(error) = outcome
            && (!is_one_gap || scan.pool.within(&scan.high) == 0)
        {
            self.scan = Some(scan);
            return Err(error);
        }
        let wanted = scan.pool.wanted;
        let found = scan.pool.into_solutions().take(wanted).take_while(|found| found.gap <= self.ceiling);
        Ok(Following::in_order(found.collect()))
    }

    fn ceiling(&mut self) -> &mut BigInt {
        &mut self.ceiling
    }
}
