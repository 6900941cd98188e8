//! Ranking and unranking within one tie.

use super::{
    census::{Wide, census},
    meet_in_the_middle::selections,
};
use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{leftovers::without, space::Level},
        sorting::sorted_by,
    },
};
use num_bigint::BigInt;

/// Which way a [`Descent`] goes.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    /// To this row.
    Sequence(&'a [Level]),
    /// To the row with this many of the tie before it.
    Index(&'a BigInt),
}

/// Goes through one tie a slot at a time, counting the rows under each choice that it passes over.
pub(super) struct Descent<'a> {
    space: &'a Wide,
    /// The choices made, and the levels left, ascending.
    pub sequence: Vec<Level>,
    pub rest: Vec<Level>,
    /// The gap that the remaining slots must make.
    gap: BigInt,
    /// The rows of the tie that start with the choices made, and those before them.
    pub rows: BigInt,
    pub passed: BigInt,
}

impl<'a> Descent<'a> {
    pub fn new(space: &'a Wide, gap: BigInt, rows: BigInt) -> Self {
        Self { space, sequence: Vec::new(), rest: space.first.clone(), gap, rows, passed: BigInt::ZERO }
    }

    /// Fills the next slot, or all those of the leftovers.
    pub fn choose(&mut self, goal: Goal, cutoff: &mut Cutoff) -> Result<()> {
        let (space, slot) = (self.space, self.sequence.len());
        cutoff.spend(self.rest.len() + self.rows.footprint())?;
        if space.leftovers.contains(slot) {
            return self.select(goal, cutoff);
        }
        let evenly = space.leftovers.is_empty() || slot >= space.leftovers.end || !space.has_repeats();
        if space.weights[slot] == space.weights[space.len() - 1] && evenly {
            self.choose_freely(goal);
            return Ok(());
        }
        loop {
            let level = self.rest[0];
            let larger = self.rest.iter().position(|&other| other > level);
            let step = larger.map(|k| (k, space.swap_cost(slot, slot + k, level, self.rest[k])));
            let Some((partner, cost)) = step.filter(|(_, cost)| *cost <= self.gap) else { break };
            let rows = census(&space.tail(slot + 1, self.rest[1..].to_vec()), &self.gap, cutoff)?.equal;
            if self.takes(goal, rows, &|sequence| sequence[slot] == level) {
                break;
            }
            self.gap -= cost;
            self.rest.swap(0, partner);
        }
        self.sequence.push(self.rest.remove(0));
        Ok(())
    }

    /// Whether the goal is among the `rows` of a choice. If not, passes over them.
    fn takes(&mut self, goal: Goal, rows: BigInt, is_of: &dyn Fn(&[Level]) -> bool) -> bool {
        let taken = match goal {
            Goal::Sequence(sequence) => is_of(sequence),
            Goal::Index(index) => &self.passed + &rows > *index,
        };
        if taken {
            self.rows = rows;
        } else {
            self.rows -= &rows;
            self.passed += rows;
        }
        taken
    }

    /// Chooses the selection for the back, and so the leftovers.
    fn select(&mut self, goal: Goal, cutoff: &mut Cutoff) -> Result<()> {
        let (leftovers, tail) = (self.space.leftovers, self.space.tail(self.sequence.len(), self.rest.clone()));
        let choices: Vec<_> = selections(&tail, &self.gap, cutoff)?.into_iter().collect();
        let choices = sorted_by(choices, |one, other| leftovers.compare(&one.0, &other.0));
        let mut wanted =
            if let Goal::Sequence(sequence) = goal { sequence[leftovers.end..].to_vec() } else { Vec::new() };
        wanted.sort_unstable();
        let taken =
            choices.into_iter().find(|(selection, rows)| self.takes(goal, rows.clone(), &|_| *selection == wanted));
        let selection = taken.unwrap_or_default().0;
        let block: Vec<_> = without(&self.rest, &selection).collect();
        self.gap -= tail.gap(&[&block[..], &selection].concat());
        self.sequence.extend(block);
        self.rest = selection;
        Ok(())
    }

    /// Where the remaining weights are equal, every arrangement ties, so each element leads an equal share of the rows.
    fn choose_freely(&mut self, goal: Goal) {
        let left = self.rest.len();
        let level = match goal {
            Goal::Sequence(sequence) => sequence[self.sequence.len()],
            Goal::Index(index) => self.rest[i64::from_big(&((index - &self.passed) * left / &self.rows)) as usize],
        };
        let start = self.rest.partition_point(|&other| other < level);
        let copies = self.rest.partition_point(|&other| other <= level) - start;
        self.passed += &self.rows * start / left;
        self.rows = &self.rows * copies / left;
        self.sequence.push(self.rest.remove(start));
    }
}
