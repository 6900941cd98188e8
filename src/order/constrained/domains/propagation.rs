//! Bounds propagation. Each constraint narrows its slots to the levels that it can afford with the others at their best,
//! and a level whose copies are all taken leaves the ends of every range. That goes on until nothing changes.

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

/// The least and the largest level of each slot. A slot with only one has taken its copy of it.
#[derive(Default)]
pub(crate) struct Domains {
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
    heights: Vec<T>,
    /// No range ends at one of these.
    holes: Arc<Holes>,
    /// The constraints to look at again, and the levels that have run out.
    queue: VecDeque<u16>,
    queued: Vec<bool>,
    emptied: Vec<Level>,
}

impl<T: Int> Propagator<T> {
    pub fn new(space: &Space<T>, constraints: Vec<Inequality<T>>) -> Self {
        let mut watchers = vec![Vec::new(); space.len()];
        for (constraint, index) in constraints.iter().zip(0..).filter(|(constraint, _)| constraint.terms.len() > 1) {
            constraint.terms.iter().for_each(|(slot, _)| watchers[usize::from(*slot)].push(index));
        }
        let queued = vec![false; constraints.len()];
        Self {
            constraints,
            watchers,
            heights: space.heights.clone(),
            holes: Arc::default(),
            queue: VecDeque::new(),
            queued,
            emptied: Vec::new(),
        }
    }

    pub fn with_holes(self, holes: &Arc<Holes>) -> Self {
        Self { holes: holes.clone(), ..self }
    }

    /// The domains that the constraints leave by themselves, unless they leave none.
    pub fn root(&mut self, space: &Space<T>, cutoff: &mut Cutoff) -> Result<Option<Domains>> {
        let (top, mut left) = (space.heights.len() as Level - 1, space.multiplicities());
        // With one level, every slot has taken its copy from the start.
        left[0] *= u16::from(top > 0);
        let mut domains = Domains { ranges: vec![(0, top); space.len()], left };
        (0..self.constraints.len()).for_each(|constraint| self.wake(constraint as u16));
        let holes = self.holes.clone();
        let has_levels = holes.slots.iter().all(|&slot| self.narrow(&mut domains, slot, 0, top));
        Ok((has_levels && self.propagate(&mut domains, cutoff)?).then_some(domains))
    }

    #[inline(always)]
    pub fn wake(&mut self, constraint: u16) {
        if !std::mem::replace(&mut self.queued[usize::from(constraint)], true) {
            self.queue.push_back(constraint);
        }
    }

    /// Keeps a slot within `low..=high`, and says whether it has a level left.
    #[inline(always)]
    pub fn narrow(&mut self, domains: &mut Domains, slot: usize, low: Level, high: Level) -> bool {
        let before = domains.ranges[slot];
        let (mut low, mut high) = (low.max(before.0), high.min(before.1));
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
            self.queued[usize::from(constraint)] = false;
        }
        self.emptied.clear();
    }

    /// Says whether every slot still has a level.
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
                cutoff.spend(domains.ranges.len() / 2)?;
                for slot in 0..domains.ranges.len() {
                    let (low, high) = domains.ranges[slot];
                    if ((low == level) ^ (high == level)) && !self.narrow(domains, slot, low, high) {
                        return Ok(false);
                    }
                }
                continue;
            }
            let Some(index) = self.queue.pop_front() else { return Ok(true) };
            let constraint = &constraints[usize::from(index)];
            self.queued[usize::from(index)] = false;
            cutoff.spend((constraint.terms.len() + 2) * constraint.rhs.footprint() / 4)?;
            if !self.enforce(constraint, domains) {
                return Ok(false);
            }
        }
    }

    #[inline(always)]
    fn enforce(&mut self, constraint: &Inequality<T>, domains: &mut Domains) -> bool {
        // How far the sum may rise from its least, and for an equality fall from its most.
        let (mut rise, mut spread, mut widest) = (constraint.rhs.clone(), T::zero(), T::zero());
        for (slot, term) in &constraint.terms {
            let (low, high) = domains.ranges[usize::from(*slot)];
            let (one, other) =
                (term.times(&self.heights[usize::from(low)]), term.times(&self.heights[usize::from(high)]));
            let (least, width) = if one <= other { (one.clone(), other - one) } else { (other.clone(), one - other) };
            rise -= least;
            spread += &width;
            if width > widest {
                widest = width;
            }
        }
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
            let (size, heights) = (term.abs(), &self.heights[usize::from(low)..=usize::from(high)]);
            let (up, down) = if term.is_positive() { (&rise, &fall) } else { (&fall, &rise) };
            let (bottom, top) = (&heights[0], &heights[heights.len() - 1]);
            let width = top.minus(bottom) * &size;
            let kept = if width <= *up {
                heights.len()
            } else {
                heights.partition_point(|height| height.minus(bottom) * &size <= *up)
            };
            let dropped =
                if width <= *down { 0 } else { heights.partition_point(|height| top.minus(height) * &size > *down) };
            if (dropped, kept) != (0, heights.len())
                && !self.narrow(domains, usize::from(*slot), low + dropped as Level, low + kept as Level - 1)
            {
                return false;
            }
        }
        true
    }
}
