//! The best feasible rows that a branch and bound has met, and the budget that they leave for the rest of its search.

use crate::{
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::Leftovers,
            space::{Arrangement, Level},
        },
        pool::Pool,
    },
};

pub(crate) struct Incumbents<'a, T> {
    /// Only rows that come after this one count.
    pub after: &'a Arrangement,
    /// And only those that start with this.
    pub prefix: &'a [Level],
    /// The largest gap of interest. It falls as the pool fills.
    pub budget: T,
    pub pool: &'a mut Pool,
    /// How many rows beyond those wanted the pool may hold before the search gives up its worst tie. With none, rows
    /// over the budget are not kept either.
    pub patience: usize,
    /// The nodes that have been opened.
    pub nodes: u64,
    /// The least that a pruned node was over the budget by, if one was that might hold a feasible row.
    pub overshoot: f64,
}

impl<'a, T: Int> Incumbents<'a, T> {
    pub fn new(after: &'a Arrangement, prefix: &'a [Level], budget: T, pool: &'a mut Pool, patience: usize) -> Self {
        Self { after, prefix, budget, pool, patience, nodes: 0, overshoot: 0.0 }
    }

    /// Whether the pool's worst tie was given up, and so may lack rows.
    pub fn crowded(&self) -> bool {
        self.pool.worst().is_some_and(|(_, surplus)| surplus >= self.patience)
    }

    /// Lowers the budget to the gap of the worst row that is still wanted.
    pub fn tighten(&mut self) {
        if let Some((gap, _)) = self.pool.worst() {
            self.budget = self.budget.clone().min(T::from_big(gap) - T::from(i32::from(self.crowded())));
        }
    }

    /// Takes in a feasible row, whose gap is `gap`.
    pub fn offer(&mut self, gap: T, reading: &[Level], leftovers: Leftovers, cutoff: &mut Cutoff) {
        let beaten = self.patience == 0 || self.pool.worst().is_some();
        if gap > self.budget && beaten && self.pool.worst().is_none_or(|(worst, _)| gap > T::from_big(worst)) {
            return;
        }
        let mut found = Arrangement { gap: gap.to_big(), reading: reading.to_vec() };
        leftovers.sort(&mut found.reading);
        if found > *self.after && found.reading.starts_with(self.prefix) {
            if cutoff.progress.incumbent.as_ref().is_none_or(|best| found < *best) {
                cutoff.progress.incumbent = Some(found.clone());
            }
            self.pool.offer(found);
            self.tighten();
        }
    }

    /// Notes that a node was pruned for being this far over the budget.
    #[inline]
    pub fn pass_over(&mut self, overshoot: f64) {
        self.overshoot = self.overshoot.min(overshoot);
    }
}
