//! The assignment problem: give each row a level, within the levels' copies, at the least total cost.
//!
//! Rows are placed one at a time. Each level has a *price*, and every row that is placed sits where its cost plus the
//! price is least. A new row may take a full level and push one of its rows elsewhere, which may push another, until a
//! level has room. Dijkstra's method finds the cheapest such chain, and the levels that it passed rise in price so that
//! every row is content again. With the costs `[1, 5]` and `[2, 3]`, the second row could push the first away for 2 +
//! 4, and so takes the second level for 3. The first level's price rises to 1.
//!
//! It takes at most rows² × levels steps, and far fewer on most inputs. See Jonker and Volgenant, "A shortest
//! augmenting path algorithm for dense and sparse linear assignment problems" (1987).

use super::space::Level;
use crate::{Result, number::Int, order::cutoff::Cutoff};
use num_bigint::BigInt;

pub(super) enum Outcome {
    Solved(Optimum),
    Impossible(Shortage),
}

pub(super) struct Optimum {
    pub total: BigInt,
    /// The level of each row, and then the copies that are left over.
    pub sequence: Vec<Level>,
    /// The reduced cost of each cell, or −1 if it is forbidden. A last row has the cost of leaving a copy of each level
    /// over.
    pub reduced: Vec<BigInt>,
}

/// Why there is no assignment: these positions may take only these levels, which have fewer copies than that.
#[cfg_attr(not(feature = "app"), expect(dead_code, reason = "only the page explains it"))]
pub(crate) struct Shortage {
    pub positions: Vec<usize>,
    pub levels: Vec<usize>,
}

/// Solves the problem of `cells`, which has a row for each position, or of their negatives.
pub(super) fn cheapest<T: Int>(
    cells: &[Option<BigInt>],
    is_negated: bool,
    copies: &[u16],
    cutoff: &mut Cutoff,
) -> Result<Outcome> {
    let signed = |cell: &BigInt| if is_negated { -T::from_big(cell) } else { T::from_big(cell) };
    let mut matching = Matching {
        costs: cells.iter().map(|cell| cell.as_ref().map(signed)).collect(),
        copies,
        prices: vec![T::zero(); copies.len()],
        rows_at: vec![Vec::new(); copies.len()],
        level_of: Vec::new(),
    };
    for row in 0..cells.len() / copies.len() {
        if let Some(shortage) = matching.place(row, cutoff)? {
            return Ok(Outcome::Impossible(shortage));
        }
    }
    Ok(Outcome::Solved(matching.into_optimum()))
}

struct Matching<'a, T> {
    costs: Vec<Option<T>>,
    copies: &'a [u16],
    /// A level that has room costs nothing, and no price is negative.
    prices: Vec<T>,
    rows_at: Vec<Vec<usize>>,
    level_of: Vec<usize>,
}

/// The cheapest chain so far that ends with some row moving to a level.
#[derive(Clone)]
struct Chain<T> {
    level: usize,
    /// It is absent while no chain is known.
    cost: Option<T>,
    last_row: usize,
}

impl<T: Int> Matching<'_, T> {
    #[inline(always)]
    fn costs_of(&self, row: usize) -> &[Option<T>] {
        &self.costs[row * self.copies.len()..][..self.copies.len()]
    }

    #[inline(always)]
    fn has_room(&self, level: usize) -> bool {
        self.rows_at[level].len() < self.copies[level].into()
    }

    /// The cost and the price of a row's own level.
    fn paid_by(&self, row: usize) -> T {
        let level = self.level_of[row];
        self.costs_of(row)[level].clone().unwrap_or_default() + &self.prices[level]
    }

    /// Places the next row, unless there is a shortage.
    fn place(&mut self, row: usize, cutoff: &mut Cutoff) -> Result<Option<Shortage>> {
        let mut open: Vec<_> = (0..self.copies.len()).map(|level| Chain { level, cost: None, last_row: row }).collect();
        let mut settled: Vec<Chain<T>> = Vec::new();
        self.extend(&mut open, row, T::zero());
        loop {
            let Some(index) = self.nearest(&open) else { return Ok(Some(self.shortage(row, &settled))) };
            let chain = open.swap_remove(index);
            let level = chain.level;
            let cost = chain.cost.clone().unwrap_or_default();
            settled.push(chain);
            cutoff.spend((1 + self.rows_at[level].len()) * open.len() * cost.footprint() / 16)?;
            if self.has_room(level) {
                self.shift(row, &settled, &cost);
                return Ok(None);
            }
            for &pushed in &self.rows_at[level] {
                self.extend(&mut open, pushed, cost.minus(&self.paid_by(pushed)));
            }
        }
    }

    /// Notes the chains that go on with `row` moving to an `open` level. They cost `so_far` plus what it pays there.
    fn extend(&self, open: &mut [Chain<T>], row: usize, so_far: T) {
        let costs = self.costs_of(row);
        for chain in open {
            let Some(cost) = &costs[chain.level] else { continue };
            let cost = so_far.plus(cost) + &self.prices[chain.level];
            if chain.cost.as_ref().is_none_or(|known| cost < *known) {
                chain.cost = Some(cost);
                chain.last_row = row;
            }
        }
    }

    /// The index of the cheapest chain. Among equals, one that ends the search comes first.
    fn nearest(&self, open: &[Chain<T>]) -> Option<usize> {
        let mut nearest: Option<(usize, &T)> = None;
        for (index, chain) in open.iter().enumerate() {
            let Some(cost) = &chain.cost else { continue };
            if nearest.is_none_or(|(_, least)| cost < least || (cost == least && self.has_room(chain.level))) {
                nearest = Some((index, cost));
            }
        }
        nearest.map(|(index, _)| index)
    }

    /// Moves the rows along the last of the `settled` chains, which has this `cost`, and raises the prices.
    fn shift(&mut self, new_row: usize, settled: &[Chain<T>], cost: &T) {
        // A chain goes on from one that was settled before it, so one pass backwards follows it to its start.
        let mut vacancy = settled.last().map(|chain| chain.level);
        for Chain { level, cost: own_cost, last_row } in settled.iter().rev() {
            self.prices[*level] += cost.minus(own_cost.as_ref().unwrap_or(cost));
            if vacancy != Some(*level) {
                continue;
            }
            self.rows_at[*level].push(*last_row);
            if *last_row == new_row {
                self.level_of.push(*level);
                vacancy = None;
            } else {
                let left = std::mem::replace(&mut self.level_of[*last_row], *level);
                self.rows_at[left].retain(|row| row != last_row);
                vacancy = Some(left);
            }
        }
    }

    /// The new row and those at the `settled` levels can go nowhere else, and all those levels are full.
    fn shortage(&self, new_row: usize, settled: &[Chain<T>]) -> Shortage {
        let levels: Vec<usize> = settled.iter().map(|chain| chain.level).collect();
        let stuck = (0..new_row).filter(|&row| levels.contains(&self.level_of[row]));
        Shortage { positions: stuck.chain([new_row]).collect(), levels }
    }

    fn into_optimum(self) -> Optimum {
        let mut total = T::zero();
        let mut reduced = Vec::with_capacity(self.costs.len() + self.prices.len());
        for (row, &level) in self.level_of.iter().enumerate() {
            let paid = self.paid_by(row);
            total += paid.minus(&self.prices[level]);
            for (cost, price) in self.costs_of(row).iter().zip(&self.prices) {
                reduced.push(cost.as_ref().map_or(-T::one(), |cost| cost.plus(price) - &paid).to_big());
            }
        }
        reduced.extend(self.prices.iter().map(T::to_big));

        let mut sequence: Vec<Level> = self.level_of.iter().map(|&level| level as Level).collect();
        for ((rows, &copies), level) in self.rows_at.iter().zip(self.copies).zip(0..) {
            sequence.extend(std::iter::repeat_n(level, usize::from(copies) - rows.len()));
        }
        Optimum { total: total.to_big(), sequence, reduced }
    }
}
