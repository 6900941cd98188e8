//! *Holes*: the levels (the distinct elements) that single slots (the positions) may not take, where a bound cannot say
//! so.
//!
//! With the elements 1 to 5, the rule x₁ ≠ 3 makes a hole, whereas x₁ ≠ 5 is just the bound x₁ ≤ 4. The forbidden cells
//! of a cost matrix are holes too. A level is *closed* for a slot if it is a hole there, and *open* otherwise.

use crate::order::model::space::Level;

#[derive(Default)]
pub(crate) struct Holes {
    /// The slots that have any holes.
    pub slots: Vec<usize>,
    /// For each slot, a bit for each level that is closed. The list stops at the last word that has one.
    closed: Vec<Vec<u64>>,
    /// For each slot, the input line of each rule on it, with the bits of the levels that the rule closes.
    lines: Vec<Vec<(usize, Vec<u64>)>>,
}

#[inline(always)]
fn has_bit(words: &[u64], level: Level) -> bool {
    words.get(usize::from(level / 64)).is_some_and(|word| word >> (level % 64) & 1 == 1)
}

impl Holes {
    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// Closes the levels of a slot that are not open. `line` is that of the constraint which does so, or else 0.
    pub fn close(&mut self, slot: usize, is_open: &[bool], line: usize) {
        let mut words = Vec::new();
        for level in (0..is_open.len()).filter(|&level| !is_open[level]) {
            words.resize(level / 64 + 1, 0);
            words[level / 64] |= 1 << (level % 64);
        }
        if words.is_empty() {
            return;
        }
        if self.closed.len() <= slot {
            self.closed.resize(slot + 1, Vec::new());
            self.lines.resize(slot + 1, Vec::new());
        }
        let closed = &mut self.closed[slot];
        if closed.is_empty() {
            self.slots.push(slot);
        }
        closed.resize(closed.len().max(words.len()), 0);
        for (all, word) in closed.iter_mut().zip(&words) {
            *all |= word;
        }
        self.lines[slot].push((line, words));
    }

    #[inline(always)]
    pub fn is_closed(&self, slot: usize, level: Level) -> bool {
        self.closed.get(slot).is_some_and(|words| has_bit(words, level))
    }

    /// The line that closes a level of the sequence with `level(slot)` in each slot, if any does.
    pub fn broken(&self, level: &dyn Fn(usize) -> Level) -> Option<usize> {
        let slot = *self.slots.iter().find(|&&slot| self.is_closed(slot, level(slot)))?;
        self.lines[slot].iter().find(|(_, words)| has_bit(words, level(slot))).map(|(line, _)| *line)
    }
}
