//! The selections for the back of a partial problem, in the order of their blocks, within a window of gaps.

use crate::{
    Result,
    number::Int,
    order::{
        cutoff::Cutoff,
        model::{
            leftovers::without,
            space::{Level, Space},
        },
    },
};

pub(super) struct Selections<'a, T> {
    space: &'a Space<T>,
    /// What the front has left, ascending, and the gap of its best completion.
    pub stock: Vec<Level>,
    base: T,
    /// The index in the stock of each member, in the order in which they are decided: from the least up where blocks
    /// ascend, else from the largest down. Each is the copy of its level that leaves the later members most choice.
    picks: Vec<usize>,
}

impl<'a, T: Int> Selections<'a, T> {
    /// Stands on the ascending `selection`.
    pub fn new(space: &'a Space<T>, stock: &[Level], base: T, selection: &[Level]) -> Self {
        let mut selections = Self { space, stock: stock.to_vec(), base, picks: Vec::new() };
        for decided in 0..selection.len() {
            selections
                .pick(selection[if space.leftovers.descending { selection.len() - 1 - decided } else { decided }]);
        }
        selections
    }

    fn size(&self) -> usize {
        self.stock.len() - self.space.leftovers.len()
    }

    fn pick(&mut self, level: Level) {
        let last = self.picks.last().copied();
        self.picks.push(match self.space.leftovers.descending {
            true => self.stock.partition_point(|&other| other <= level).min(last.unwrap_or(usize::MAX)) - 1,
            false => self.stock.partition_point(|&other| other < level).max(last.map_or(0, |last| last + 1)),
        });
    }

    /// The best or the `worst` selection that has the members picked, ascending.
    fn completed(&self, worst: bool) -> Vec<Level> {
        let (missing, stock) = (self.size() - self.picks.len(), &self.stock);
        let picked = self.picks.iter().map(|&index| stock[index]);
        match (self.space.leftovers.descending, self.picks.last()) {
            (_, None) => Vec::new(),
            (true, Some(&last)) => {
                stock[if worst { 0 } else { last - missing }..][..missing].iter().copied().chain(picked.rev()).collect()
            }
            (false, Some(&last)) => picked
                .chain(stock[if worst { last + 1 } else { stock.len() - missing }..][..missing].iter().copied())
                .collect(),
        }
    }

    /// The gaps of the best and the worst arrangement of an ascending selection.
    fn gaps(&self, selection: &[Level]) -> (T, T) {
        let (leftovers, top) = (self.space.leftovers, &self.stock[self.space.leftovers.len()..]);
        let fall =
            |index: usize| self.space.swap_cost(leftovers.start, leftovers.end + index, selection[index], top[index]);
        let best = (0..selection.len()).fold(self.base.clone(), |gap, index| gap + fall(index));
        let worst = self.space.spread(leftovers.end, selection) + &best;
        (best, worst)
    }

    /// Writes the block and the selection into `tail`, and gives the gaps of its best and its worst arrangement.
    pub fn write(&self, tail: &mut [Level]) -> (T, T) {
        let selection = self.completed(false);
        tail.iter_mut()
            .zip(without(&self.stock, &selection).chain(selection.iter().copied()))
            .for_each(|(slot, level)| *slot = level);
        self.gaps(&selection)
    }

    /// Goes on to the next selection that may have rows from gap `low` to `high`, and says whether there is one.
    pub fn advance(&mut self, low: &T, high: &T, cutoff: &mut Cutoff) -> Result<bool> {
        while let Some(index) = self.picks.pop() {
            cutoff.spend(self.size() * low.footprint())?;
            let below = self.stock.partition_point(|&other| other < self.stock[index]);
            let needed = match self.space.leftovers.descending {
                true => self.size() - self.picks.len(),
                false => self.picks.last().map_or(1, |last| last + 2),
            };
            if below < needed {
                continue;
            }
            self.pick(self.stock[below - 1]);
            let selection = self.completed(false);
            let (best, worst) = self.gaps(&selection);
            if best > *high {
                self.picks.pop();
            } else if self.gaps(&self.completed(true)).1 >= *low {
                self.picks = Self::new(self.space, &self.stock, self.base.clone(), &selection).picks;
                if worst >= *low {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
