//! The levels that single slots may not take, where a bound cannot say so. They come from placements such as x₁ ≠ 3, and from
//! the forbidden cells of a matrix.

use crate::order::model::space::Level;

#[derive(Default)]
pub(crate) struct Holes {
    /// The slots that have any.
    pub slots: Vec<usize>,
    /// For each slot, a bit for each level that is closed. The list stops at the last word that has one.
    closed: Vec<Vec<u64>>,
    /// For each slot, the line of each placement on it, with the levels that it closes.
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
        closed.iter_mut().zip(&words).for_each(|(all, word)| *all |= word);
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
