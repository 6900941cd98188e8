//! Lets several methods for one question take turns, until one of them has the answer.
//!
//! One method is the *leader*. Each of the others has a *handicap* h, and earns one part in 2ʰ of the work that the
//! leader does. Turns grow with the work so far, so a method that starts again at each turn wastes only a constant
//! factor. They are counted in work and not in time, so the outcome is the same on every machine.
//!
//! Say a second method has the handicap 2. After the leader has done 100 000 units of work, it gets 25 000. If it could
//! answer alone in the work w, the answer then costs about 5w. If the leader could, it costs 1.25w. This is known as an
//! algorithm portfolio (Gomes and Selman, "Algorithm portfolios", 2001).

use super::cutoff::Cutoff;
use crate::{Code, Result};

/// The work of the leader's first turn, which is under a millisecond. Most questions are answered within it.
const FIRST_TURN: u64 = 100_000;
/// A later turn is longer by the work so far, divided by this.
const TURN_DIVISOR: u64 = 4;
const LARGEST_HANDICAP: i32 = 5;
/// When the leader finds the answer, the handicaps of the others rise by this much.
const LEADER_REWARD: i32 = 1;
/// When another method finds it, that method gains this much on all the others.
const UPSET_REWARD: i32 = 3;

struct Contender {
    handicap: i32,
    /// The work that it has earned and not yet been given. It is negative if the method has had more than it earned.
    owed: i64,
    /// Whether it has run out of memory.
    is_out: bool,
}

#[derive(Default)]
pub(crate) struct Scheduler {
    contenders: Vec<Contender>,
}

#[derive(Clone, Copy)]
pub(crate) struct Turn {
    /// Whose turn it is, counted in the order of [`Scheduler::enter`].
    pub contender: usize,
    pub work: u64,
    /// Whether no other method is left. The turn may then go on past its work.
    pub is_alone: bool,
}

pub(crate) struct Finish {
    pub winner: usize,
    /// Whether more than one method had a turn.
    was_contested: bool,
}

/// Works for one turn, and says whether the answer has been found.
type Play<'a> = &'a mut dyn FnMut(Turn, &mut Cutoff) -> Result<bool>;

impl Scheduler {
    /// Adds a method. Unless it leads, it gets no turn until it has earned the work of its `set_up`.
    pub fn enter(&mut self, handicap: i32, set_up: usize) {
        self.contenders.push(Contender { handicap, owed: -(set_up as i64), is_out: false });
    }

    fn running(&self) -> impl Iterator<Item = usize> {
        (0..self.contenders.len()).filter(|&index| !self.contenders[index].is_out)
    }

    /// Gives out turns until one has the answer. A method that runs out of memory drops out, unless it is the last.
    pub fn run(&mut self, cutoff: &mut Cutoff, play: Play) -> Result<Finish> {
        let start = cutoff.spent();
        let mut was_contested = false;
        loop {
            let leader = self.running().min_by_key(|&index| self.contenders[index].handicap).unwrap_or(0);
            let work = FIRST_TURN + (cutoff.spent() - start) / TURN_DIVISOR;
            let Some(leader_work) = self.give_turn(leader, work, cutoff, play)? else {
                return Ok(Finish { winner: leader, was_contested });
            };
            let followers: Vec<usize> = self.running().filter(|&index| index != leader).collect();
            for index in followers {
                let follower = &mut self.contenders[index];
                follower.owed += leader_work >> follower.handicap;
                if follower.owed > 0 {
                    was_contested = true;
                    let work = follower.owed as u64;
                    match self.give_turn(index, work, cutoff, play)? {
                        Some(spent) => self.contenders[index].owed -= spent,
                        None => return Ok(Finish { winner: index, was_contested }),
                    }
                }
            }
        }
    }

    /// Returns the work that the turn counts as, or `None` if the turn has found the answer.
    fn give_turn(&mut self, contender: usize, work: u64, cutoff: &mut Cutoff, play: Play) -> Result<Option<i64>> {
        let before = cutoff.spent();
        let is_alone = self.running().count() == 1;
        match play(Turn { contender, work, is_alone }, cutoff) {
            Ok(true) => return Ok(None),
            Ok(false) => {}
            Err(error) if error.code() == Code::Limit && !is_alone => self.contenders[contender].is_out = true,
            Err(error) => return Err(error),
        }
        Ok(Some(work.max(cutoff.spent() - before) as i64))
    }

    /// Gives the winner more of the work next time, since the next question will be much like this one.
    pub fn reward(&mut self, Finish { winner, was_contested }: Finish) {
        if !was_contested {
            return;
        }
        let handicap = &mut self.contenders[winner].handicap;
        *handicap -= if *handicap == 0 { LEADER_REWARD } else { UPSET_REWARD };
        let least = (*handicap).min(0);
        for contender in &mut self.contenders {
            contender.handicap = (contender.handicap - least).min(LARGEST_HANDICAP);
        }
    }
}

/// One way to an answer. When its turn ends it fails with a time error, and it is called again for its next turn.
pub(crate) type Method<'a, V> = &'a mut dyn FnMut(&mut Cutoff) -> Result<V>;

/// The answer of whichever method gives one first. The first method is the leader, and the others get a quarter of its
/// work.
pub(crate) fn race<V>(cutoff: &mut Cutoff, methods: &mut [Method<V>]) -> Result<V> {
    const HANDICAP: i32 = 2;
    let mut scheduler = Scheduler::default();
    for index in 0..methods.len() {
        scheduler.enter(if index == 0 { 0 } else { HANDICAP }, 0);
    }
    let mut answer = None;
    scheduler.run(cutoff, &mut |turn, cutoff| {
        let work = if turn.is_alone { u64::MAX } else { turn.work };
        answer = cutoff.metered(work, |cutoff| methods[turn.contender](cutoff))?;
        Ok(answer.is_some())
    })?;
    Ok(answer.expect("the scheduler ends only once a turn has an answer"))
}
