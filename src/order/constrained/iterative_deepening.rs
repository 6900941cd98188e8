//! Iterative deepening: the feasible rows that follow a given one, in order, from [`BranchAndBound`] within a budget
//! that grows.
//!
//! A search that ends with too few rows proves its budget to be a lower bound. A tie that is too large to hold is listed
//! one row at a time instead, by fixing each slot to the least level for which a feasible row, a *witness*, exists.

use super::{
    incumbents::Incumbents,
    relaxation::branch_and_bound::BranchAndBound,
    system::{Inequality, System},
};
use crate::{
    Result,
    number::{Int, with_int},
    order::{
        cutoff::Cutoff,
        growth::Growth,
        model::space::{Arrangement, Level},
        pool::{Pool, Search},
    },
};
use num_bigint::BigInt;

/// A search of the feasible rows. If it is `deep`, there may be too many rows before its start to pass them one by one.
pub(crate) fn deepening(system: &System<BigInt>, deep: bool) -> Box<dyn Search> {
    with_int!(system.width(), T => Box::new(IterativeDeepening::<T>::new(system.narrowed(), deep)))
}

/// The offers beyond those wanted at which a tie counts as too large to hold.
const PATIENCE: usize = 256;
/// The logarithm of the factor by which each search should outgrow the last. Repeated work then stays near a quarter.
const LN_GROWTH: f64 = 1.5;

struct IterativeDeepening<T> {
    tree: BranchAndBound<T>,
    /// Whether the system ends with one more constraint, which sets a least gap.
    deep: bool,
    /// Whether the tie of the last row may have more rows, to be listed one at a time.
    tied: bool,
    /// No row still to come has a smaller gap, but for those of the last row's tie.
    floor: BigInt,
}

impl<T: Int> IterativeDeepening<T> {
    fn new(mut system: System<T>, deep: bool) -> Self {
        if deep {
            let terms = (0..).zip(&system.space.weights).map(|(slot, weight)| (slot, -weight.clone())).collect();
            system.constraints.push(Inequality { terms, rhs: T::zero(), equality: false, line: 0 });
        }
        let tied = deep || system.space.span.is_zero();
        Self { tree: BranchAndBound::new(system), deep, tied, floor: BigInt::ZERO }
    }

    fn require_gap(&mut self, gap: &BigInt) {
        if self.deep {
            self.tree.set_last_rhs(-(self.tree.system.space.least_value() + T::from_big(gap)));
        }
    }

    /// The best `wanted` rows that come after `after`, and whether their last tie may lack some.
    fn best_after(&mut self, after: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<(Pool, bool)> {
        self.require_gap(&after.gap);
        let span = self.tree.system.space.span.to_big();
        let relaxed = self.tree.root_bound(cutoff)?;
        let mut budget = (&relaxed).max(&after.gap).clone();
        let origin = if self.deep { budget.clone() } else { relaxed };
        cutoff.progress.bound = budget.clone();

        let mut pool = Pool::new(wanted);
        let mut growth = Growth::default();
        let mut incumbents = Incumbents {
            after,
            prefix: &[],
            budget: T::zero(),
            pool: &mut pool,
            patience: PATIENCE,
            nodes: 0,
            overshoot: 0.0,
        };
        while cutoff.progress.bound <= span {
            (incumbents.budget, incumbents.nodes, incumbents.overshoot) =
                (T::from_big((&budget).min(&span)), 0, f64::INFINITY);
            incumbents.tighten();
            self.tree.explore(&[], &mut incumbents, cutoff)?;
            if incumbents.overshoot.is_infinite() || incumbents.pool.worst().is_some_and(|(gap, _)| *gap <= budget) {
                break;
            }
            cutoff.progress.bound = &budget + 1;
            let size = (incumbents.nodes as f64 + 1.0).ln();
            let raised = &origin + growth.raise(&(&budget - &origin), size, size + LN_GROWTH);
            budget = raised.max(budget + self.tree.in_units(incumbents.overshoot).ceil());
        }
        let crowded = incumbents.crowded();
        Ok((pool, crowded))
    }

    /// The row after `last` in its tie. A `last` with no reading stands before the whole tie.
    fn next_in_tie(&mut self, last: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        self.require_gap(&last.gap);
        let start = Arrangement::before(last.gap.clone());
        let mut witness = if last.reading.is_empty() { self.witness(&start, &[], cutoff)? } else { None };
        let mut rest = Vec::new();
        let mut settled = 0;
        for (slot, &level) in last.reading.iter().enumerate().rev() {
            rest.insert(rest.partition_point(|&other| other < level), level);
            witness = self.least_witness(&start, &last.reading[..slot], &rest, level + 1..Level::MAX, cutoff)?;
            if witness.is_some() {
                settled = slot + 1;
                break;
            }
        }
        let Some(mut best) = witness else { return Ok(None) };
        let mut rest = best.reading[settled..].to_vec();
        rest.sort_unstable();
        for slot in settled..best.reading.len() {
            let (prefix, level) = (&best.reading[..slot], best.reading[slot]);
            best = self.least_witness(&start, prefix, &rest, 0..level, cutoff)?.unwrap_or(best);
            rest.remove(rest.partition_point(|&other| other < best.reading[slot]));
        }
        Ok(Some(best))
    }

    /// A row of the tie that follows `prefix` with the least level in `range` that it can. `rest` is what is left.
    fn least_witness(
        &mut self,
        tie: &Arrangement,
        prefix: &[Level],
        rest: &[Level],
        range: std::ops::Range<Level>,
        cutoff: &mut Cutoff,
    ) -> Result<Option<Arrangement>> {
        let (slot, leftovers) = (prefix.len(), self.tree.system.space.leftovers);
        // With no back, the front decides the leftovers.
        if leftovers.contains(slot) && leftovers.end == slot + rest.len() {
            return Ok(None);
        }
        // The leftovers are sorted, and there must be enough levels beyond this one to fill their block.
        let sorts = |level: Level| match leftovers.descending {
            _ if !leftovers.contains(slot) => true,
            true => (slot == leftovers.start || level <= prefix[slot - 1]) && level >= rest[leftovers.end - slot - 1],
            false => {
                (slot == leftovers.start || level >= prefix[slot - 1])
                    && level <= rest[rest.len() + slot - leftovers.end]
            }
        };
        let mut reading = [prefix, rest].concat();
        cutoff.spend(reading.len())?;
        for partner in (slot..reading.len()).take_while(|&partner| rest[partner - slot] < range.end) {
            if partner > slot && reading[partner] == reading[slot] {
                continue;
            }
            reading.swap(slot, partner);
            if reading[slot] >= range.start && sorts(reading[slot]) {
                if self.tree.system.space.gap(&reading).to_big() > tie.gap {
                    break;
                }
                if let Some(found) = self.witness(tie, &reading[..=slot], cutoff)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// Any feasible row of the tie that starts with `prefix`.
    fn witness(&mut self, tie: &Arrangement, prefix: &[Level], cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        let mut pool = Pool::new(1);
        let budget = T::from_big(&tie.gap);
        let mut incumbents =
            Incumbents { after: tie, prefix, budget, pool: &mut pool, patience: 0, nodes: 0, overshoot: 0.0 };
        cutoff.spend(self.tree.system.space.len())?;
        self.tree.explore(prefix, &mut incumbents, cutoff)?;
        Ok(pool.best())
    }
}

impl<T: Int> Search for IterativeDeepening<T> {
    fn following(&mut self, last: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<Vec<Arrangement>> {
        if self.tied {
            cutoff.progress.bound = last.gap.clone();
            if let Some(next) = self.next_in_tie(last, cutoff)? {
                return Ok(vec![next]);
            }
            (self.tied, self.floor) = (false, &last.gap + 1);
        }
        let after = Arrangement::before(self.floor.clone()).max(last.clone());
        if after.gap > self.tree.system.space.span.to_big() {
            return Ok(Vec::new());
        }
        let (pool, crowded) = self.best_after(&after, wanted, cutoff)?;
        let mut rows: Vec<_> = pool.into_rows().collect();
        let Some(worst) = rows.last().map(|row| row.gap.clone()) else { return Ok(rows) };
        if crowded {
            rows.retain(|row| row.gap < worst);
            if rows.is_empty() {
                cutoff.progress.bound = worst.clone();
                rows.extend(self.next_in_tie(&Arrangement::before(worst.clone()).max(after), cutoff)?);
                self.tied = true;
            }
        }
        self.floor = if crowded { worst } else { worst + 1 };
        Ok(rows)
    }
}
