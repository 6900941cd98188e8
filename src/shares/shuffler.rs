//! Seeded uniform draws of the arrangements.
//!
//! A shuffle serves, unless elements both repeat and are left over. Then taking t copies of a level must be 1/t! times
//! as likely as taking none. So the copies are drawn from truncated Poisson laws until they add up to n: a Boltzmann
//! sampler (Duchon, Flajolet, Louchard and Schaeffer, 2004).

use crate::order::model::{
    leftovers::without,
    space::{Level, Space},
};
use num_bigint::BigInt;

pub(super) struct Shuffler<'a> {
    space: &'a Space<BigInt>,
    random: fastrand::Rng,
    /// For each level, the cumulative weights of taking 0, 1, … copies. Empty where a shuffle serves.
    laws: Vec<Vec<f64>>,
}

/// The weights of taking 0 to `copies` of a level, where the rate's logarithm is `ln_rate`.
fn poisson(copies: u16, ln_rate: f64) -> Vec<f64> {
    let next = |log: &mut f64, taken: u16| Some(std::mem::replace(log, *log + ln_rate - f64::from(taken + 1).ln()));
    let logs: Vec<f64> = (0..=copies).scan(0.0, next).collect();
    let top = logs.iter().copied().fold(0.0, f64::max);
    logs.into_iter().map(|log| (log - top).exp()).collect()
}

impl<'a> Shuffler<'a> {
    pub fn new(space: &'a Space<BigInt>) -> Self {
        let mut laws = Vec::new();
        if !space.leftovers.is_empty() && space.has_repeats() {
            // Any rate is right, and the one whose mean is n is quickest.
            let (copies, (mut low, mut high)) = (space.multiplicities(), (-20.0f64, 20.0));
            let mean = |weights: Vec<f64>| {
                weights.iter().zip(0..).map(|(weight, taken)| weight * f64::from(taken)).sum::<f64>()
                    / weights.iter().sum::<f64>()
            };
            while high - low > 1e-4 {
                let middle = low.midpoint(high);
                let short =
                    copies.iter().map(|&copies| mean(poisson(copies, middle))).sum::<f64>() < space.positions() as f64;
                *(if short { &mut low } else { &mut high }) = middle;
            }
            let add = |sum: &mut f64, weight: f64| {
                *sum += weight;
                Some(*sum)
            };
            laws = copies.iter().map(|&copies| poisson(copies, low).into_iter().scan(0.0, add).collect()).collect();
        }
        Self { space, random: fastrand::Rng::with_seed(1), laws }
    }

    /// Drawing 32 bits gives the same shuffle whatever the width of `usize`.
    fn shuffle(&mut self, levels: &mut [Level]) {
        (1..levels.len()).for_each(|slot| levels.swap(slot, self.random.u32(..=slot as u32) as usize));
    }

    /// Replaces a sequence with the next draw.
    pub fn draw(&mut self, sequence: &mut Vec<Level>) {
        if self.laws.is_empty() {
            return self.shuffle(sequence);
        }
        let mut copies = vec![0; self.laws.len()];
        while copies.iter().sum::<usize>() != self.space.positions() {
            for (copies, law) in copies.iter_mut().zip(&self.laws) {
                let drawn = self.random.f64() * law[law.len() - 1];
                *copies = law.partition_point(|&sum| sum <= drawn).min(law.len() - 1);
            }
        }
        *sequence =
            copies.into_iter().zip(0..).flat_map(|(copies, level)| std::iter::repeat_n(level, copies)).collect();
        let (block, start): (Vec<_>, _) = (without(&self.space.first, sequence).collect(), self.space.leftovers.start);
        self.shuffle(sequence);
        sequence.splice(start..start, block);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Ranking};
    use rustc_hash::FxHashMap;

    /// Four positions take one to three ones in 4 + 6 + 4 ways.
    #[test]
    fn each_partial_arrangement_is_as_likely() {
        let space = &Ranking::new(Problem::parse("2, -1, 3, 0", "choose 1..3").unwrap()).unwrap().model.space.clone();
        let (mut shuffler, mut sequence, mut seen) = (Shuffler::new(space), Vec::new(), FxHashMap::default());
        for _ in 0..14_000 {
            shuffler.draw(&mut sequence);
            *seen.entry(sequence.clone()).or_insert(0) += 1;
        }
        assert!(seen.len() == 14 && seen.values().all(|draws| (880..1120).contains(draws)), "{seen:?}");
    }
}
