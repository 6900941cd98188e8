//! Iterative deepening: the feasible rows that follow a given one, in order, from the [`Portfolio`] within a budget
//! that grows.
//!
//! A search that ends with too few rows proves its budget to be a lower bound. A tie that is too large to hold is listed
//! by prefixes instead: each slot is fixed to the least level for which a feasible row, a *witness*, exists, until the
//! rows under the prefix are few enough.

use super::{incumbents::Incumbents, inequality::Inequality, portfolio::Portfolio, system::System};
use crate::{
    Result,
    number::{Int, with_int},
    order::{
        cutoff::Cutoff,
        growth::Growth,
        model::space::{Arrangement, Level, Space},
        pool::{Pool, Search},
    },
};
use num_bigint::BigInt;
use std::ops::Range;

/// A search of the feasible rows. If it is `deep`, there may be too many rows before its start to pass them one by one.
pub(crate) fn deepening(system: &System<BigInt>, deep: bool) -> Box<dyn Search> {
    with_int!(system.width(), T => Box::new(IterativeDeepening::<T>::new(system.narrowed(), deep)))
}

/// A tie counts as too large to hold with this many rows beyond those wanted, and this many more for each of those.
const PATIENCE: usize = 128;
const PATIENCE_PER_ROW: usize = 4;
/// Past so many rows wanted, the patience grows no more, which bounds the memory.
const MOST_PATIENT_ROWS: usize = 2000;
/// The most rows of such a tie that are sought at a time.
const TIE_ROWS: usize = 128;
/// The logarithm of the factor by which each search should outgrow the last. Repeated work then stays near a quarter.
const LN_GROWTH: f64 = 1.5;
/// With so many rows to go by, the last budget aims this factor past the rows wanted.
const TELLING_ROWS: usize = 16;
const ROWS_OVERSHOOT: f64 = 1.25;

struct IterativeDeepening<T> {
    tree: Portfolio<T>,
    /// Whether the system ends with one more constraint, which sets a least gap.
    deep: bool,
    /// Whether the tie of the last row may have more rows, to be listed by prefixes.
    tied: bool,
    /// No row still to come has a smaller gap, but for those of the last row's tie.
    floor: BigInt,
    /// The rows that have been given, which every later search passes again.
    given: usize,
    ceiling: BigInt,
    /// How the nodes and the rows have grown with the budget. A deep search starts it afresh, as its origin moves.
    growth: [Growth; 2],
}

/// Some rows of a tie that start with a prefix, in order, and whether they are all of those.
type Witnesses = (Vec<Arrangement>, bool);

impl<T: Int> IterativeDeepening<T> {
    fn new(mut system: System<T>, deep: bool) -> Self {
        if deep {
            let terms = (0..).zip(&system.space.weights).map(|(slot, weight)| (slot, -weight.clone())).collect();
            system.constraints.push(Inequality { terms, rhs: T::zero(), equality: false, line: 0 });
        }
        let (tied, ceiling) = (deep || system.space.span.is_zero(), system.space.span.to_big());
        Self {
            tree: Portfolio::new(system, deep),
            deep,
            tied,
            floor: BigInt::ZERO,
            given: 0,
            ceiling,
            growth: Default::default(),
        }
    }

    fn space(&self) -> &Space<T> {
        &self.tree.system().space
    }

    fn require_gap(&mut self, gap: &BigInt) {
        if self.deep {
            self.tree.set_floor(gap);
        }
    }

    /// The best `wanted` rows that come after `after`, and whether their last tie may lack some.
    fn best_after(&mut self, after: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<(Pool, bool)> {
        self.require_gap(&after.gap);
        self.tree.solve_root(cutoff)?;
        let mut origin = self.tree.bound();
        let mut budget = (&origin).max(&after.gap).clone();
        if self.deep {
            origin = budget.clone();
        }
        cutoff.progress.bound = budget.clone();

        let mut pool = Pool::new(wanted);
        if self.deep {
            self.growth = Default::default();
        }
        let patience = PATIENCE + PATIENCE_PER_ROW * wanted.min(MOST_PATIENT_ROWS);
        let mut incumbents = Incumbents::new(after, &[], T::zero(), &mut pool, patience);
        while cutoff.progress.bound <= self.ceiling {
            incumbents.budget = T::from_big((&budget).min(&self.ceiling));
            incumbents.tighten();
            self.tree.explore(&mut incumbents, cutoff)?;
            if incumbents.overshoot.is_infinite() || incumbents.pool.worst().is_some_and(|(gap, _)| *gap <= budget) {
                break;
            }
            if self.tree.bound() > budget {
                // The other search has solved its root, and found a better bound.
                (origin, budget, self.growth) = (self.tree.bound(), self.tree.bound(), Default::default());
                cutoff.progress.bound = budget.clone();
                continue;
            }
            cutoff.progress.bound = &budget + 1;
            let size = (incumbents.nodes as f64 + 1.0).ln();
            let (reach, rows) = (&budget - &origin, self.given + incumbents.pool.within(&budget));
            let [growth, row_growth] = &mut self.growth;
            let two_raises = growth.clone().raise(&reach, size, size + 2.0 * LN_GROWTH);
            let mut raised = growth.raise(&reach, size, size + LN_GROWTH);
            if rows >= TELLING_ROWS && !self.deep {
                let aim = ROWS_OVERSHOOT * (self.given + wanted) as f64;
                // A search that ends just short of the rows wanted is the dearest to repeat, so it is skipped.
                let enough = row_growth.raise(&reach, (rows as f64).ln(), aim.ln());
                raised = if enough <= two_raises { enough } else { raised };
            }
            budget = (&origin + raised).max(budget + self.tree.system().in_units(incumbents.overshoot));
        }
        let crowded = incumbents.crowded();
        Ok((pool, crowded))
    }

    /// Up to about `wanted` rows that follow `last` in its tie. A `last` with no reading stands before the whole tie.
    fn next_in_tie(&mut self, last: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<Vec<Arrangement>> {
        self.require_gap(&last.gap);
        let tie = Tie { start: Arrangement::before(last.gap.clone()), wanted: wanted.min(TIE_ROWS) };
        let mut found = if last.reading.is_empty() { self.witnesses(&tie, &[], cutoff)? } else { Witnesses::default() };
        let (mut rest, mut settled) = (Vec::new(), 0);
        for (slot, &level) in last.reading.iter().enumerate().rev() {
            rest.insert(rest.partition_point(|&other| other < level), level);
            found = self.least_witnesses(&tie, &last.reading[..slot], &rest, level + 1..Level::MAX, cutoff)?;
            if !found.0.is_empty() {
                settled = slot + 1;
                break;
            }
        }
        let Some(mut rest) = found.0.first().map(|row| row.reading[settled..].to_vec()) else { return Ok(Vec::new()) };
        rest.sort_unstable();
        for slot in settled..self.space().len() {
            let (mut rows, whole) = found;
            if whole {
                return Ok(rows);
            }
            let best = rows[0].reading.clone();
            found = self.least_witnesses(&tie, &best[..slot], &rest, 0..best[slot], cutoff)?;
            if found.0.is_empty() {
                // Once most of the witnesses have gone other ways, the rows under this prefix may be few enough.
                rows.retain(|row| row.reading[slot] == best[slot]);
                found = if 2 * rows.len() < tie.wanted {
                    self.witnesses(&tie, &best[..=slot], cutoff)?
                } else {
                    (rows, false)
                };
            }
            rest.remove(rest.partition_point(|&other| other < found.0[0].reading[slot]));
        }
        Ok(found.0)
    }

    /// Rows of the tie that follow `prefix` with the least level in `range` that any can. `rest` is what is left.
    fn least_witnesses(
        &mut self,
        tie: &Tie,
        prefix: &[Level],
        rest: &[Level],
        range: Range<Level>,
        cutoff: &mut Cutoff,
    ) -> Result<Witnesses> {
        let (slot, leftovers) = (prefix.len(), self.space().leftovers);
        // With no back, the front decides the leftovers.
        if leftovers.contains(slot) && leftovers.end == slot + rest.len() {
            return Ok(Witnesses::default());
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
        let (mut reading, affordable) = ([prefix, rest].concat(), self.tree.levels_within(slot, &tie.start.gap));
        cutoff.spend(reading.len())?;
        for partner in (slot..reading.len()).take_while(|&partner| rest[partner - slot] < range.end) {
            if partner > slot && reading[partner] == reading[slot] {
                continue;
            }
            reading.swap(slot, partner);
            let level = reading[slot];
            if level >= range.start
                && sorts(level)
                && affordable.as_ref().is_none_or(|levels| levels[usize::from(level)])
            {
                if self.space().gap(&reading).to_big() > tie.start.gap {
                    break;
                }
                let found = self.witnesses(tie, &reading[..=slot], cutoff)?;
                if !found.0.is_empty() {
                    return Ok(found);
                }
            }
        }
        Ok(Witnesses::default())
    }

    /// Any feasible rows of the tie that start with `prefix`.
    fn witnesses(&mut self, tie: &Tie, prefix: &[Level], cutoff: &mut Cutoff) -> Result<Witnesses> {
        let (mut pool, budget) = (Pool::new(tie.wanted), T::from_big(&tie.start.gap));
        let mut incumbents = Incumbents::new(&tie.start, prefix, budget, &mut pool, 0);
        cutoff.spend(self.space().len())?;
        self.tree.explore(&mut incumbents, cutoff)?;
        let whole = !incumbents.crowded();
        Ok((pool.into_rows().collect(), whole))
    }
}

/// A tie that is listed by prefixes, and how many of its rows to seek at a time.
struct Tie {
    start: Arrangement,
    wanted: usize,
}

impl<T: Int> Search for IterativeDeepening<T> {
    fn following(&mut self, last: &Arrangement, wanted: usize, cutoff: &mut Cutoff) -> Result<Vec<Arrangement>> {
        if self.tied {
            cutoff.progress.bound = last.gap.clone();
            let rows = self.next_in_tie(last, wanted, cutoff)?;
            if !rows.is_empty() {
                return Ok(rows);
            }
            (self.tied, self.floor) = (false, &last.gap + 1);
        }
        let after = Arrangement::before(self.floor.clone()).max(last.clone());
        if after.gap > self.ceiling {
            return Ok(Vec::new());
        }
        let (pool, crowded) = self.best_after(&after, wanted, cutoff)?;
        // The pool also has whatever was met by chance past the ceiling.
        let crowded = crowded && pool.worst().is_none_or(|(gap, _)| *gap <= self.ceiling);
        let mut rows: Vec<_> = pool.into_rows().take_while(|row| row.gap <= self.ceiling).collect();
        let Some(worst) = rows.last().map(|row| row.gap.clone()) else { return Ok(rows) };
        if crowded {
            rows.retain(|row| row.gap < worst);
            if rows.is_empty() {
                cutoff.progress.bound = worst.clone();
                rows = self.next_in_tie(&Arrangement::before(worst.clone()).max(after), wanted, cutoff)?;
                self.tied = true;
            }
        }
        (self.floor, self.given) = (if crowded { worst } else { worst + 1 }, self.given + rows.len());
        Ok(rows)
    }

    fn ceiling(&mut self) -> &mut BigInt {
        &mut self.ceiling
    }
}
