//! Draws permutations at random, so that all distinct permutations are equally likely. It ignores constraints.
//!
//! A draw is a *sequence*, which has a *level* (a distinct element) in each slot. If there are more elements than
//! positions, the unused ones are the *leftovers*, and sit in a block of extra slots whose order does not count.
//!
//! Usually a plain shuffle is enough. It is not if elements both repeat and are left over. Take the elements 0, 0, 0, 1
//! and two positions. The permutations are (0, 0), (0, 1) and (1, 0), but a shuffle starts with (0, 0) half the time.
//!
//! In that case a draw first chooses how many copies of each level to use, and then shuffles those. A choice of t₁, t₂,
//! … copies for n positions has n! / (t₁! t₂! …) orders, so its probability must be proportional to 1 / (t₁! t₂! …). To
//! get that, each t is drawn from a Poisson distribution that is cut off at the number of copies, and the attempt is
//! repeated until they add up to n. This takes on the order of √n attempts. See Duchon, Flajolet, Louchard and
//! Schaeffer, "Boltzmann samplers for the random generation of combinatorial structures" (2004).

use crate::order::model::{
    leftovers::without,
    space::{Level, Space},
};
use num_bigint::BigInt;

/// The seed is fixed, so that the same question always gets the same answer.
const SEED: u64 = 1;
/// The logarithm of the Poisson rate is sought within this distance of 0.
const LN_RATE_LIMIT: f64 = 20.0;
/// The search for that logarithm ends when it is known this precisely.
const LN_RATE_PRECISION: f64 = 1e-4;

pub(super) struct Shuffler<'a> {
    space: &'a Space<BigInt>,
    random: fastrand::Rng,
    /// For each level, the running totals of the odds of using 0, 1, … copies. It is empty if a plain shuffle is
    /// enough.
    cumulative_odds: Vec<Vec<f64>>,
}

impl<'a> Shuffler<'a> {
    pub fn new(space: &'a Space<BigInt>) -> Self {
        let mut cumulative_odds = Vec::new();
        if !space.leftovers.is_empty() && space.has_repeats() {
            let multiplicities = space.multiplicities();
            let ln_rate = best_ln_rate(&multiplicities, space.positions());
            for &copies in &multiplicities {
                cumulative_odds.push(running_totals(poisson_odds(copies, ln_rate)));
            }
        }
        Self { space, random: fastrand::Rng::with_seed(SEED), cumulative_odds }
    }

    /// Replaces `sequence`, which must hold the levels of the space in some order, with the next draw.
    pub fn draw(&mut self, sequence: &mut Vec<Level>) {
        if self.cumulative_odds.is_empty() {
            self.shuffle(sequence);
            return;
        }
        sequence.clear();
        for (level, copies) in self.choose_copies().into_iter().enumerate() {
            sequence.extend(std::iter::repeat_n(level as Level, copies));
        }
        let leftovers: Vec<Level> = without(&self.space.first, sequence).collect();
        self.shuffle(sequence);
        let block_start = self.space.leftovers.start;
        sequence.splice(block_start..block_start, leftovers);
    }

    /// Chooses how many copies of each level to use, so that they exactly fill the positions.
    #[inline(always)]
    fn choose_copies(&mut self) -> Vec<usize> {
        let mut used = vec![0; self.cumulative_odds.len()];
        while used.iter().sum::<usize>() != self.space.positions() {
            for (copies, totals) in used.iter_mut().zip(&self.cumulative_odds) {
                let all_copies = totals.len() - 1;
                let drawn = self.random.f64() * totals[all_copies];
                *copies = totals.partition_point(|&total| total <= drawn).min(all_copies);
            }
        }
        used
    }

    /// The Fisher–Yates shuffle. It draws 32 bits at a time, so the result does not depend on the width of `usize`.
    fn shuffle(&mut self, levels: &mut [Level]) {
        for slot in 1..levels.len() {
            let other = self.random.u32(..=slot as u32) as usize;
            levels.swap(slot, other);
        }
    }
}

/// Finds by bisection the logarithm of the rate at which the mean number of copies used equals `positions`.
///
/// The draws are uniform at any rate, but this one needs the fewest attempts.
fn best_ln_rate(multiplicities: &[u16], positions: usize) -> f64 {
    let mut low = -LN_RATE_LIMIT;
    let mut high = LN_RATE_LIMIT;
    while high - low > LN_RATE_PRECISION {
        let middle = low.midpoint(high);
        let mean_used: f64 = multiplicities.iter().map(|&copies| mean_copies(&poisson_odds(copies, middle))).sum();
        if mean_used < positions as f64 {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

/// The odds rateᵗ / t! of using t copies, for each t from 0 to `copies`. They are scaled so that the largest is 1.
fn poisson_odds(copies: u16, ln_rate: f64) -> Vec<f64> {
    let mut logarithms = Vec::with_capacity(usize::from(copies) + 1);
    let mut logarithm = 0.0;
    for used in 0..=copies {
        logarithms.push(logarithm);
        logarithm = logarithm + ln_rate - f64::from(used + 1).ln();
    }
    let largest = logarithms.iter().copied().fold(0.0, f64::max);
    logarithms.into_iter().map(|logarithm| (logarithm - largest).exp()).collect()
}

/// The mean number of copies used, given the odds of using 0, 1, … copies.
fn mean_copies(odds: &[f64]) -> f64 {
    let moment: f64 = odds.iter().enumerate().map(|(used, odds)| odds * used as f64).sum();
    moment / odds.iter().sum::<f64>()
}

/// Adds to each number all those before it. So 1, 2, 3 becomes 1, 3, 6.
fn running_totals(mut numbers: Vec<f64>) -> Vec<f64> {
    let mut total = 0.0;
    for number in &mut numbers {
        total += *number;
        *number = total;
    }
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Ranking};
    use rustc_hash::FxHashMap;

    /// Four positions can hold one, two or three ones in 4 + 6 + 4 = 14 ways. Each should be drawn about 1 000 times.
    #[test]
    fn partial_permutations_are_equally_likely() {
        let ranking = Ranking::new(Problem::parse("2, -1, 3, 0", "choose 1..3").unwrap()).unwrap();
        let space = &ranking.model.space;
        let mut shuffler = Shuffler::new(space);
        let mut sequence = space.first.clone();
        let mut times_drawn = FxHashMap::default();
        for _ in 0..14_000 {
            shuffler.draw(&mut sequence);
            *times_drawn.entry(sequence.clone()).or_insert(0) += 1;
        }
        assert_eq!(times_drawn.len(), 14, "{times_drawn:?}");
        assert!(times_drawn.values().all(|times| (880..1120).contains(times)), "{times_drawn:?}");
    }
}
