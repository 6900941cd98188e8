//! Bounds propagation, which narrows the range of *levels* (elements) that each *slot* (a position) may take.
//!
//! Two rules are applied until nothing changes:
//!
//! - A constraint drops the levels of a slot that would break it even with its other slots at their most favourable.
//! - A level whose copies have all been taken is dropped from the ends of every range.
//!
//! With the elements 1 to 5, the constraint x₁ + 2x₂ ≤ 5 leaves x₁ ≤ 3 and x₂ ≤ 2. If a branch then sets x₁ = 1, the
//! only copy of 1 is taken, so x₂ = 2. A constraint is looked at again only when one of its slots has been narrowed,
//! and a look takes one or two passes over its terms.

use crate::{
    Result,
    number::Int,
    order::{
        constrained::{holes::Holes, inequality::Inequality},
        cutoff::Cutoff,
        model::space::{Level, Space},
    },
};
use std::{collections::VecDeque, sync::Arc};

/// The work of looking at a constraint, in terms, besides its own terms.
const CONSTRAINT_OVERHEAD: usize = 2;
/// A term costs one unit of work for this many bytes of its integer type.
const BYTES_PER_WORK: usize = 4;
/// Dropping a level from the ends of the ranges costs one unit of work for this many slots.
const SLOTS_PER_WORK: usize = 2;

/// The levels that each slot may still take.
#[derive(Default)]
pub(crate) struct Domains {
    /// The least and the largest level of each slot. A slot with only one level has taken a copy of it.
    pub ranges: Vec<(Level, Level)>,
    /// The copies of each level that no slot has taken.
    pub left: Vec<u16>,
}

impl Domains {
    pub fn copy(&mut self, other: &Self) {
        self.ranges.clone_from(&other.ranges);
        self.left.clone_from(&other.left);
    }
}

pub(crate) struct Propagator<T> {
    pub constraints: Vec<Inequality<T>>,
    /// For each slot, the constraints that name it with others.
    pub watchers: Vec<Vec<u16>>,
    /// The element of each level, as an integer.
    heights: Vec<T>,
    /// The levels that single slots may not take. No range ends at one of these.
    holes: Arc<Holes>,
    /// The constraints to look at again.
    queue: VecDeque<u16>,
    /// For each constraint, whether it is in the queue.
    is_queued: Vec<bool>,
    /// The levels that have run out, and may still be at the end of a range.
    emptied: Vec<Level>,
}

impl<T: Int> Propagator<T> {
    pub fn new(space: &Space<T>, constraints: Vec<Inequality<T>>) -> Self {
        let mut watchers = vec![Vec::new(); space.len()];
        for (constraint, index) in constraints.iter().zip(0..).filter(|(constraint, _)| constraint.terms.len() > 1) {
            for (slot, _) in &constraint.terms {
                watchers[usize::from(*slot)].push(index);
            }
        }
        let is_queued = vec![false; constraints.len()];
        Self {
            constraints,
            watchers,
            heights: space.heights.clone(),
            holes: Arc::default(),
            queue: VecDeque::new(),
            is_queued,
            emptied: Vec::new(),
        }
    }

    pub fn with_holes(self, holes: &Arc<Holes>) -> Self {
        Self { holes: holes.clone(), ..self }
    }

    /// The domains that the constraints leave by themselves, unless they leave none.
    pub fn root(&mut self, space: &Space<T>, cutoff: &mut Cutoff) -> Result<Option<Domains>> {
        let top = space.heights.len() as Level - 1;
        let mut left = space.multiplicities();
        // With one level, every slot has taken its copy from the start.
        if top == 0 {
            left[0] = 0;
        }
        let mut domains = Domains { ranges: vec![(0, top); space.len()], left };
        for constraint in 0..self.constraints.len() {
            self.wake(constraint as u16);
        }
        let holes = self.holes.clone();
        let has_levels = holes.slots.iter().all(|&slot| self.narrow(&mut domains, slot, 0, top));
        Ok((has_levels && self.propagate(&mut domains, cutoff)?).then_some(domains))
    }

    /// Queues a constraint, unless it is queued already.
    #[inline(always)]
    pub fn wake(&mut self, constraint: u16) {
        if !std::mem::replace(&mut self.is_queued[usize::from(constraint)], true) {
            self.queue.push_back(constraint);
        }
    }

    /// Keeps a slot within `low..=high`, and returns whether it has a level left.
    #[inline(always)]
    pub fn narrow(&mut self, domains: &mut Domains, slot: usize, low: Level, high: Level) -> bool {
        let before = domains.ranges[slot];
        let mut low = low.max(before.0);
        let mut high = high.min(before.1);
        if before.0 == before.1 {
            return low <= high;
        }
        while low <= high && (domains.left[usize::from(low)] == 0 || self.holes.is_closed(slot, low)) {
            low += 1;
        }
        if low > high {
            return false;
        }
        while domains.left[usize::from(high)] == 0 || self.holes.is_closed(slot, high) {
            high -= 1;
        }
        if (low, high) != before {
            domains.ranges[slot] = (low, high);
            if low == high {
                domains.left[usize::from(low)] -= 1;
                if domains.left[usize::from(low)] == 0 {
                    self.emptied.push(low);
                }
            }
            for index in 0..self.watchers[slot].len() {
                self.wake(self.watchers[slot][index]);
            }
        }
        true
    }

    /// Drops what was still to be done for other domains.
    pub fn forget(&mut self) {
        while let Some(constraint) = self.queue.pop_front() {
            self.is_queued[usize::from(constraint)] = false;
        }
        self.emptied.clear();
    }

    /// Narrows the domains until nothing changes. Returns whether every slot still has a level.
    pub fn propagate(&mut self, domains: &mut Domains, cutoff: &mut Cutoff) -> Result<bool> {
        let constraints = std::mem::take(&mut self.constraints);
        let outcome = self.settle(&constraints, domains, cutoff);
        self.constraints = constraints;
        self.forget();
        outcome
    }

    fn settle(&mut self, constraints: &[Inequality<T>], domains: &mut Domains, cutoff: &mut Cutoff) -> Result<bool> {
        loop {
            if let Some(level) = self.emptied.pop() {
                cutoff.spend(domains.ranges.len() / SLOTS_PER_WORK)?;
                for slot in 0..domains.ranges.len() {
                    let (low, high) = domains.ranges[slot];
                    // A range with the level at both ends is that of a slot which holds a copy.
                    let ends_at_level = (low == level) != (high == level);
                    if ends_at_level && !self.narrow(domains, slot, low, high) {
                        return Ok(false);
                    }
                }
                continue;
            }
            let Some(index) = self.queue.pop_front() else { return Ok(true) };
            let constraint = &constraints[usize::from(index)];
            self.is_queued[usize::from(index)] = false;
            let bytes = (constraint.terms.len() + CONSTRAINT_OVERHEAD) * constraint.rhs.footprint();
            cutoff.spend(bytes / BYTES_PER_WORK)?;
            if !self.enforce(constraint, domains) {
                return Ok(false);
            }
        }
    }

    /// Narrows the slots of one constraint. Returns whether it can still hold.
    #[inline(always)]
    fn enforce(&mut self, constraint: &Inequality<T>, domains: &mut Domains) -> bool {
        // How far the sum may rise from its least.
        let mut rise = constraint.rhs.clone();
        // How far the whole sum can vary within the domains, and the most that one term can.
        let mut spread = T::zero();
        let mut widest = T::zero();
        for (slot, term) in &constraint.terms {
            let (low, high) = domains.ranges[usize::from(*slot)];
            let one = term.times(&self.heights[usize::from(low)]);
            let other = term.times(&self.heights[usize::from(high)]);
            let (least, width) = if one <= other { (one.clone(), other - one) } else { (other.clone(), one - other) };
            rise -= least;
            spread += &width;
            if width > widest {
                widest = width;
            }
        }
        // How far the sum may fall from its most. An inequality sets no limit, and `widest` is as good as none.
        let fall = if constraint.equality { spread - &rise } else { widest.clone() };
        if rise.is_negative() || fall.is_negative() {
            return false;
        }
        if widest <= rise && widest <= fall {
            return true;
        }
        for (slot, term) in &constraint.terms {
            let (low, high) = domains.ranges[usize::from(*slot)];
            if low == high {
                continue;
            }
            let size = term.abs();
            let heights = &self.heights[usize::from(low)..=usize::from(high)];
            // How far the term may move as the slot goes up from its bottom height, and down from its top.
            let (up, down) = if term.is_positive() { (&rise, &fall) } else { (&fall, &rise) };
            let bottom = &heights[0];
            let top = &heights[heights.len() - 1];
            let width = top.minus(bottom) * &size;
            // The slot keeps `heights[start..end]`.
            let end = if width <= *up {
                heights.len()
            } else {
                heights.partition_point(|height| height.minus(bottom) * &size <= *up)
            };
            let start =
                if width <= *down { 0 } else { heights.partition_point(|height| top.minus(height) * &size > *down) };
            if (start, end) != (0, heights.len())
                && !self.narrow(domains, usize::from(*slot), low + start as Level, low + end as Level - 1)
            {
                return false;
            }
        }
        true
    }
}
