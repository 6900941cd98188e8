//! Converts between a solution and its index within its *tie*, which is the set of solutions with the same value.
//!
//! A solution is a sequence with a *level* (the number of an element) in each *slot*, and a tie is in dictionary order.
//! A *descent* fills the slots from the first. At each slot it tries the levels in ascending order, and counts the
//! solutions of the tie that would start that way. It passes over those choices until one contains its goal.
//!
//! Say the tie is 0231, 0312, 1203 and 2013, and the goal is the index 2. Two solutions start with the level 0, so the
//! descent passes over them. One starts with the level 1, and that must be the goal.
//!
//! Each count is a [`census`] of the smaller problem in the later slots. A descent takes at most one for each slot and
//! level.

use super::{census::census, selections::selections};
use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::without,
            space::{Arrangement, Level, Space},
        },
    },
};
use num_bigint::BigInt;
use num_traits::One;

/// The number of solutions that tie with `solution` and come before it. The tie has `tie_size` solutions.
pub(super) fn index_in_tie(
    space: &Space<BigInt>,
    solution: &Arrangement,
    tie_size: BigInt,
    cutoff: &mut Cutoff,
) -> Result<BigInt> {
    let mut descent = Descent::new(space, Goal::Sequence(&solution.sequence), solution.gap.clone(), tie_size);
    // Once the goal is the only candidate, there is nothing more to pass over.
    while !descent.candidates.is_one() {
        descent.advance(cutoff)?;
    }
    Ok(descent.passed)
}

/// The solution at `index` within the tie that lies `gap` above the best value. The tie has `tie_size` solutions.
pub(super) fn solution_in_tie(
    space: &Space<BigInt>,
    gap: BigInt,
    tie_size: BigInt,
    index: &BigInt,
    cutoff: &mut Cutoff,
) -> Result<Arrangement> {
    let mut descent = Descent::new(space, Goal::Index(index), gap, tie_size);
    while !descent.rest.is_empty() {
        descent.advance(cutoff)?;
    }
    Ok(space.arrangement(descent.prefix))
}

/// The solution that a descent is looking for.
#[derive(Clone, Copy)]
enum Goal<'a> {
    /// The solution with this sequence.
    Sequence(&'a [Level]),
    /// The solution that has this many others of the tie before it.
    Index(&'a BigInt),
}

struct Descent<'a> {
    space: &'a Space<BigInt>,
    goal: Goal<'a>,
    /// The levels in the slots that are filled.
    prefix: Vec<Level>,
    /// The levels that are left. Between steps they ascend, which is their best order.
    rest: Vec<Level>,
    /// How much the value of the tie exceeds that of `prefix` followed by `rest`.
    missing_gap: BigInt,
    /// How many solutions of the tie start with `prefix` and have not been passed over. The goal is one of them.
    candidates: BigInt,
    /// How many solutions of the tie come before all the candidates.
    passed: BigInt,
}

impl<'a> Descent<'a> {
    fn new(space: &'a Space<BigInt>, goal: Goal<'a>, gap: BigInt, tie_size: BigInt) -> Self {
        Self {
            space,
            goal,
            prefix: Vec::new(),
            rest: space.first.clone(),
            missing_gap: gap,
            candidates: tie_size,
            passed: BigInt::ZERO,
        }
    }

    /// Fills the next slot. If that is the first of the slots for unused elements, it fills all of those.
    fn advance(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        cutoff.spend(self.rest.len() + self.candidates.footprint())?;
        let slot = self.prefix.len();
        if self.space.leftovers.contains(slot) {
            self.fill_block(cutoff)
        } else if self.is_symmetric_from(slot) {
            self.fill_slot_by_symmetry();
            Ok(())
        } else {
            self.fill_slot_by_counting(cutoff)
        }
    }

    /// Tries the levels for the next slot in ascending order, and keeps the one that leads to the goal.
    fn fill_slot_by_counting(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        let slot = self.prefix.len();
        // The level that is being tried is `rest[0]`, and the levels after it ascend. The last level that the tie can
        // have here needs no count, because all the remaining candidates start with it.
        while let Some(larger_at) = self.rest.iter().position(|&other| other > self.rest[0]) {
            let level = self.rest[0];
            let cost_of_larger = self.space.swap_cost(slot, slot + larger_at, level, self.rest[larger_at]);
            if cost_of_larger > self.missing_gap {
                break;
            }
            let tail = self.space.tail(slot + 1, self.rest[1..].to_vec());
            let solutions = census(&tail, &self.missing_gap, cutoff)?.equal;
            let contains_goal = match self.goal {
                Goal::Sequence(sequence) => sequence[slot] == level,
                Goal::Index(index) => self.is_among_next(index, &solutions),
            };
            if contains_goal {
                self.candidates = solutions;
                break;
            }
            self.pass_over(&solutions);
            self.missing_gap -= cost_of_larger;
            self.rest.swap(0, larger_at);
        }
        self.prefix.push(self.rest.remove(0));
        Ok(())
    }

    /// Whether every element that is left goes to `slot` in the same number of candidates.
    ///
    /// That holds if all the remaining weights are equal, since every order then ties. The exception is a choice of
    /// unused elements that is still to come and involves repeats, because such choices differ in their numbers of
    /// orders.
    fn is_symmetric_from(&self, slot: usize) -> bool {
        let space = self.space;
        let is_block_ahead = !space.leftovers.is_empty() && slot < space.leftovers.end;
        let are_weights_equal = space.weights[slot] == space.weights[space.len() - 1];
        are_weights_equal && !(is_block_ahead && space.has_repeats())
    }

    /// Fills the next slot without counting, where each remaining element starts an equal fraction of the candidates.
    fn fill_slot_by_symmetry(&mut self) {
        let elements = self.rest.len();
        let level = match self.goal {
            Goal::Sequence(sequence) => sequence[self.prefix.len()],
            Goal::Index(index) => {
                let element = (index - &self.passed) * elements / &self.candidates;
                self.rest[i64::from_big(&element) as usize]
            }
        };
        let smaller = self.rest.partition_point(|&other| other < level);
        let copies = self.rest.partition_point(|&other| other <= level) - smaller;
        self.passed += &self.candidates * smaller / elements;
        self.candidates = &self.candidates * copies / elements;
        self.prefix.push(self.rest.remove(smaller));
    }

    /// Fills the *block*, which is the slots for the unused elements. It does that by choosing the *selection*, which
    /// is the levels that go to the slots after the block. Those are the slots with negative coefficients, since the
    /// block has the coefficient 0.
    fn fill_block(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        let tail = self.space.tail(self.prefix.len(), self.rest.clone());
        let selection = self.find_selection(&tail, cutoff)?;
        let block: Vec<Level> = without(&self.rest, &selection).collect();
        self.missing_gap -= tail.gap(&[&block[..], &selection].concat());
        self.prefix.extend(block);
        self.rest = selection;
        Ok(())
    }

    /// Passes over the selections before that of the goal, and returns that one in ascending order. `tail` is the
    /// problem from the block on.
    fn find_selection(&mut self, tail: &Space<BigInt>, cutoff: &mut Cutoff) -> Result<Vec<Level>> {
        let mut known_selection = Vec::new();
        if let Goal::Sequence(sequence) = self.goal {
            known_selection.extend_from_slice(&sequence[self.space.leftovers.end..]);
            known_selection.sort_unstable();
        }
        for selection in selections(tail, &self.missing_gap, cutoff)? {
            let contains_goal = match self.goal {
                Goal::Sequence(_) => selection.levels == known_selection,
                Goal::Index(index) => self.is_among_next(index, &selection.solutions),
            };
            if contains_goal {
                self.candidates = selection.solutions;
                return Ok(selection.levels);
            }
            self.pass_over(&selection.solutions);
        }
        // This is not reached, because the goal is one of the candidates.
        Ok(Vec::new())
    }

    /// Whether the solution at `index` of the tie is among the first `count` candidates.
    fn is_among_next(&self, index: &BigInt, count: &BigInt) -> bool {
        *index < &self.passed + count
    }

    /// Rules out the first `count` candidates.
    fn pass_over(&mut self, count: &BigInt) {
        self.candidates -= count;
        self.passed += count;
    }
}
