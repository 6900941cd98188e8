//! A seeded uniform sample of the arrangements, from which ranks are estimated.

use super::shuffler::Shuffler;
use crate::{
    Ranking,
    number::log10,
    order::{count::total::patient_total, cutoff::Cutoff, model::space::Arrangement},
};
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The elements and terms that all draws together may touch, which takes some tenths of a second.
const WORK: usize = 4_000_000;
const LEAST_DRAWS: usize = 400;
const MOST_DRAWS: usize = 100_000;

/// A figure with its 95% interval, all three as logarithms to base 10, since a rank may be past any double.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Estimate {
    pub low: f64,
    pub likely: f64,
    pub high: f64,
}

impl Estimate {
    /// The share `hits / draws`, with Wilson's score interval.
    pub fn share(hits: usize, draws: usize) -> Self {
        const Z: f64 = 1.96;
        let (count, draws) = (hits as f64, draws.max(1) as f64);
        let (centre, reach) = (count + Z * Z / 2.0, Z * (count * (draws - count) / draws + Z * Z / 4.0).sqrt());
        let end = |count: f64| (count / (draws + Z * Z)).min(1.0).log10();
        let low = if hits == 0 { f64::NEG_INFINITY } else { end(centre - reach) };
        Self { low, likely: (count / draws).log10(), high: end(centre + reach) }
    }
}

pub(crate) struct Sample {
    pub draws: usize,
    /// The feasible draws, in order.
    pub rows: Vec<Arrangement>,
    /// The logarithm of the number of arrangements.
    pub total: f64,
}

impl Sample {
    pub fn new(ranking: &Ranking) -> Self {
        let space = &ranking.model.space;
        let terms: usize =
            ranking.system.iter().flat_map(|system| &system.constraints).map(|row| row.terms.len()).sum();
        let work = (space.len() + terms / 4) * (1 + space.bits() as usize / 256);
        let (mut shuffler, mut reading) = (Shuffler::new(space), space.first.clone());
        let (mut draws, mut rows) = (0, Vec::new());
        // The time limit is a last resort: the number of draws is what keeps the sample the same for everyone.
        let mut cutoff = Cutoff::new(Duration::from_secs(10));
        while draws < (WORK / work).clamp(LEAST_DRAWS, MOST_DRAWS) && cutoff.spend(work).is_ok() {
            draws += 1;
            shuffler.draw(&mut reading);
            if ranking.system.as_ref().is_none_or(|system| system.broken(|slot| reading[slot]).is_none()) {
                rows.push(space.arrangement(reading.clone()));
            }
        }
        rows.sort_unstable();
        Self { draws, rows, total: log10(&patient_total(space)) }
    }

    /// The rank of a row that has `earlier` rows of the sample before it.
    pub fn rank(&self, earlier: usize) -> Estimate {
        let share = Estimate::share(earlier, self.draws);
        let [low, likely, high] = [share.low, share.likely, share.high].map(|share| (share + self.total).max(0.0));
        Estimate { low, likely, high }
    }

    /// A row near the rank `10^log`, unless the sample is too coarse for that.
    pub fn near(&self, log: f64) -> Option<&Arrangement> {
        let index = (10f64.powf(log - self.total) * self.draws as f64) as usize;
        self.rows.get(index).filter(|_| index > 0 && index + 1 < self.draws)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    /// Newcombe, Statistics in Medicine 17 (1998), table II.
    #[test]
    fn the_interval_is_wilsons() {
        for (hits, draws, low, high) in [(81, 263, 0.2553, 0.3662), (0, 20, 0.0, 0.1611), (1, 29, 0.0061, 0.1718)] {
            let share = Estimate::share(hits, draws);
            assert!((10f64.powf(share.low) - low).abs() < 1e-4 && (10f64.powf(share.high) - high).abs() < 1e-4);
        }
    }

    /// With equal coefficients the order is lexicographic, so the rows that start with 4 begin at rank 3 × 11! + 1.
    #[test]
    fn the_interval_holds_a_known_rank() {
        let sample = Sample::new(&Ranking::new(Problem::parse(&"1 ".repeat(12), "").unwrap()).unwrap());
        let rank = sample.rank(sample.rows.partition_point(|row| row.reading[0] < 3));
        assert!((rank.low..rank.high).contains(&(3.0 * 39_916_800f64).log10()) && rank.high - rank.low < 0.01);
    }
}
