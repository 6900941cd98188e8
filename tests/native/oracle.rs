//! Compares the engine's answers about one problem with the brute force's listing of all its solutions.
//!
//! The listing answers every question: a rank is an index into it, a count is a filter on it, and so on.
//! A *tie* is a set of solutions with the same value.

use crate::{
    brute::{Case, Entry, Ratio, numbers, ratio},
    draw::whole,
    support::{doubles, entries, entry, untimed},
};
use fastrand::Rng;
use num_traits::{Signed, ToPrimitive};
use permrank::{BigUint, Detail, End, Number, Ranking, Share, Solution, Ties};
use std::{cell::OnceCell, collections::BTreeSet};

/// The solutions at which [`Oracle::check_queries`] asks its questions.
#[derive(Clone, Copy)]
pub enum Sample {
    Every,
    /// At most this many, drawn at random.
    Random(usize),
}

impl Sample {
    /// Enough for a problem whose listing is too long to check everywhere.
    pub const FEW: Self = Self::Random(5);

    /// The indices to check in a listing of `len` solutions.
    pub fn indices(self, rng: &mut Rng, len: usize) -> Vec<usize> {
        match self {
            Self::Every => (0..len).collect(),
            Self::Random(most) => (0..most.min(len)).map(|_| rng.usize(..len)).collect(),
        }
    }
}

/// A problem, with the engine's ranking and the brute force's listing. It prints the problem if a test fails.
pub struct Oracle {
    pub case: Case,
    pub ranking: Ranking,
    /// Every solution, in order.
    pub expected: Vec<Entry>,
    /// The mean value of the solutions, once a check has needed it.
    mean: OnceCell<Ratio>,
}

impl Drop for Oracle {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("failed on {:?}", self.case);
        }
    }
}

impl Oracle {
    pub fn new(case: Case) -> Self {
        Self { ranking: untimed(case.problem()), expected: case.listing(), case, mean: OnceCell::new() }
    }

    /// Checks every way of listing the solutions from the start.
    pub fn check_listings(&self, rng: &mut Rng) {
        // The limit may lie a little past the end.
        let limit = rng.usize(..self.expected.len() + 3);
        let batch_size = rng.usize(1..50);
        let values = doubles(&self.expected);

        assert!(entries(self.ranking.rows()) == self.expected);
        check_solve(&self.ranking, &self.expected);
        self.check_batches_of_permutations(&values, limit, batch_size);
        self.check_batches_of_values(&values, batch_size);
        self.check_ties_in_any_order(&values, limit);
    }

    fn check_batches_of_permutations(&self, values: &[f64], limit: usize, batch_size: usize) {
        let mut batches = self.ranking.batches(Detail::Permutations).limit(limit as u64);
        let listed = limit.min(self.expected.len());
        for start in (0..listed).step_by(batch_size) {
            let end = listed.min(start + batch_size);
            let batch = batches.next_full(batch_size).unwrap();
            assert_eq!(batch.values(), &values[start..end]);
            self.check_indices(batch.indices(), &self.expected[start..end]);
        }
        assert!(batches.next_full(batch_size).unwrap().values().is_empty());
    }

    /// Checks that `indices`, which is how batches hold permutations, spells out these `solutions` one after another.
    pub fn check_indices(&self, indices: &[u16], solutions: &[Entry]) {
        let elements: Vec<Ratio> = self.ranking.elements().iter().map(ratio).collect();
        let found = indices.iter().map(|&index| &elements[usize::from(index)]);
        assert!(found.eq(solutions.iter().flat_map(|(_, x)| x)));
    }

    fn check_batches_of_values(&self, values: &[f64], batch_size: usize) {
        let mut batches = self.ranking.batches(Detail::Values);
        let mut found: Vec<f64> = Vec::new();
        for _ in 0..=values.len() / batch_size {
            found.extend_from_slice(batches.next_full(batch_size).unwrap().values());
        }
        assert!(found == values);
    }

    fn check_ties_in_any_order(&self, values: &[f64], limit: usize) {
        let ranking = self.ranking.clone().ties(Ties::Any);
        check_same_but_for_ties(&entries(ranking.rows()), &self.expected);

        // A limit may cut a tie short. The solutions that are listed must still be distinct.
        let mut batches = ranking.batches(Detail::Permutations).limit(limit as u64);
        let batch = batches.next_full(limit + 1).unwrap();
        assert!(batch.values() == &values[..limit.min(values.len())]);
        let distinct: BTreeSet<&[u16]> = batch.indices().chunks(self.case.positions()).collect();
        assert_eq!(distinct.len(), batch.values().len());

        let Some((best_value, first)) = self.expected.first() else { return };
        let Solution::Optimal(best) = ranking.solve().unwrap() else { panic!("there is a solution") };
        let best = entry(best);
        assert_eq!(&best.0, best_value);
        assert!(self.expected.contains(&best));

        // Ranks still refer to the fixed order, and a listing that would depend on that order is refused.
        assert_eq!(ranking.rank_of(&numbers(first)).unwrap(), 1u32.into());
        assert_eq!(ranking.rows_after(&numbers(first)).unwrap_err().field(), "ties");
    }

    /// Checks every call that starts from a solution, a rank or a value, at each solution of the `sample`.
    pub fn check_queries(&self, rng: &mut Rng, sample: Sample) {
        /// How many of the solutions after each one are compared.
        const FOLLOWING: usize = 40;

        let len = self.expected.len();
        assert_eq!(self.ranking.count(None, None).unwrap(), len.into());
        assert_eq!(self.ranking.at(&(len + 1).into()).unwrap(), None);
        for index in sample.indices(rng, len) {
            let other_index = rng.usize(..len);
            check_rank_and_neighbours(&self.ranking, &self.expected, index, FOLLOWING);
            self.check_ranges(&self.value_at(index), &self.value_at(other_index));
            self.check_standing(index);
            self.check_ending(rng, index, other_index);
        }
    }

    /// Checks counts and shares over ranges of values. If `low` is above `high`, the range between them is empty.
    fn check_ranges(&self, low: &Number, high: &Number) {
        let exact_low = ratio(low);
        let range = exact_low.clone()..=ratio(high);
        let in_range = self.count(&|value| range.contains(value));
        assert_eq!(self.ranking.count(Some(low), Some(high)).unwrap(), in_range);
        assert_eq!(self.exact_count(self.ranking.share(Some(low), Some(high)).unwrap()), in_range);

        assert_eq!(self.ranking.count(Some(low), Some(low)).unwrap(), self.count(&|value| *value == exact_low));

        // A bound need not be the value of any solution.
        let just_above = high + &"1e-50".parse::<Number>().unwrap();
        let exact_just_above = ratio(&just_above);
        let above = self.count(&|value| *value >= exact_just_above);
        assert_eq!(self.ranking.count(Some(&just_above), None).unwrap(), above);
    }

    fn check_standing(&self, index: usize) {
        let (own, x) = &self.expected[index];
        let standing = self.ranking.standing(&numbers(x)).unwrap();
        assert_eq!(self.exact_count(standing.better), self.count(&|value| self.beats(value, own)));
        assert_eq!(self.exact_count(standing.as_good), self.count(&|value| !self.beats(own, value)));

        // The two-sided probability exists only without constraints.
        let as_extreme = standing.as_extreme.map(|share| self.exact_count(share));
        if self.case.constraints.is_empty() {
            let mean = self.mean.get_or_init(|| mean_value(&self.expected));
            assert_eq!(as_extreme, Some(count_as_extreme(&self.expected, mean, own).into()));
        } else {
            assert_eq!(as_extreme, None);
        }
    }

    /// Checks a random kind of [`End`], from the start and from after the solution at `index`.
    /// An end that needs a value takes that of the solution at `end_index`.
    fn check_ending(&self, rng: &mut Rng, index: usize, end_index: usize) {
        let (best, _) = &self.expected[0];
        let (last, _) = &self.expected[end_index];
        let count_leading = |keeps: &dyn Fn(&Ratio) -> bool| self.expected.partition_point(|(value, _)| keeps(value));
        let count_within = |distance: Ratio| count_leading(&|value| (value - best).abs() <= distance);
        let (end, kept) = match rng.usize(..4) {
            0 => (End::Until(self.value_at(end_index)), count_leading(&|value| !self.beats(last, value))),
            1 => (End::Before(self.value_at(end_index)), count_leading(&|value| self.beats(value, last))),
            2 => (End::Within(1.into()), count_within(whole(1))),
            _ => (End::WithinShare("0.2".parse().unwrap()), count_within(best.abs() / whole(5))),
        };

        assert!(entries(self.ranking.rows().ending(end.clone())) == self.expected[..kept], "{end:?}");

        let (_, x) = &self.expected[index];
        let rest = entries(self.ranking.rows_after(&numbers(x)).unwrap().ending(end.clone()));
        assert!(rest == self.expected[kept.min(index + 1)..kept], "{end:?}");

        let mut batches = self.ranking.batches(Detail::Values).ending(end);
        assert_eq!(batches.next_full(self.expected.len()).unwrap().values().len(), kept);
    }

    /// The value of the solution at `index`. It is added up as a `Number`, since it may have too many digits to parse.
    fn value_at(&self, index: usize) -> Number {
        let (_, x) = &self.expected[index];
        let coefficients = numbers(&self.case.coefficients);
        coefficients.iter().zip(&numbers(x)).map(|(coefficient, element)| coefficient * element).sum()
    }

    /// Whether `value` is strictly better than `other`.
    fn beats(&self, value: &Ratio, other: &Ratio) -> bool {
        if self.case.maximise { value > other } else { value < other }
    }

    /// The number of solutions whose value passes the `test`.
    fn count(&self, test: &dyn Fn(&Ratio) -> bool) -> BigUint {
        self.expected.iter().filter(|(value, _)| test(value)).count().into()
    }

    /// Checks that a share is exact and that its fields agree, and returns its number of solutions.
    fn exact_count(&self, share: Share) -> BigUint {
        let count = share.count.expect("a small problem is counted, not estimated");
        let fraction = count.to_f64().unwrap() / self.expected.len() as f64;
        assert_eq!([share.low, share.value, share.high], [fraction; 3]);
        assert_eq!(share.log10, fraction.log10());
        count
    }
}

// The checks below need only a ranking and its expected listing, so they serve for cost matrices too.

/// Checks that `solve` finds the first solution, or proves that there is none.
pub fn check_solve(ranking: &Ranking, expected: &[Entry]) {
    match ranking.solve().unwrap() {
        Solution::Optimal(best) => assert_eq!(Some(&entry(best)), expected.first()),
        Solution::Infeasible => assert!(expected.is_empty()),
        Solution::Stopped { .. } => panic!("there is no time limit"),
    }
}

/// Checks that two listings have the same values in the same order, and that no solution is repeated or skipped.
pub fn check_same_but_for_ties(found: &[Entry], expected: &[Entry]) {
    assert!(found.iter().map(|(value, _)| value).eq(expected.iter().map(|(value, _)| value)));
    assert!(BTreeSet::from_iter(found) == BTreeSet::from_iter(expected));
}

/// Checks the rank of the solution at `index`, the solution before it, and up to `following` solutions after it.
pub fn check_rank_and_neighbours(ranking: &Ranking, expected: &[Entry], index: usize, following: usize) {
    let (_, x) = &expected[index];
    let x = numbers(x);
    let rank = BigUint::from(index + 1);
    assert_eq!(ranking.rank_of(&x).unwrap(), rank);
    assert_eq!(ranking.at(&rank).unwrap().map(entry).as_ref(), Some(&expected[index]));

    let earlier = &expected[..index];
    let later = &expected[index + 1..];
    assert_eq!(ranking.previous(&x).unwrap().map(entry).as_ref(), earlier.last());
    assert_eq!(ranking.next(&x).unwrap().map(entry).as_ref(), later.first());
    assert!(entries(ranking.rows_after(&x).unwrap().take(following)) == later[..following.min(later.len())]);
}

/// The mean value of a listing that is not empty.
pub fn mean_value(listing: &[Entry]) -> Ratio {
    listing.iter().map(|(value, _)| value).sum::<Ratio>() / whole(listing.len() as i64)
}

/// The number of solutions whose value is at least as far from the `mean` as `own` is, on either side.
pub fn count_as_extreme(listing: &[Entry], mean: &Ratio, own: &Ratio) -> usize {
    let distance = (own - mean).abs();
    let low = mean - &distance;
    let high = mean + &distance;
    listing.iter().filter(|(value, _)| *value <= low || *value >= high).count()
}
