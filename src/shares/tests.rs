//! The estimates, forced on problems that are small enough for the brute force.

use super::{
    Share,
    size::{Size, Sizer},
};
use crate::{
    Problem, Ranking,
    brute::{Case, numbers},
    draw::{constrain, free, partial, seeded},
    order::{cutoff::Cutoff, model::space::Arrangement},
};
use num_bigint::BigInt;
use std::{cell::Cell, time::Duration};

/// Counts the intervals that hold the truth.
#[derive(Default)]
struct Coverage {
    held: Cell<u32>,
    all: Cell<u32>,
}

impl Coverage {
    fn note(&self, ln: f64, margin: f64, truth: f64) {
        assert!(
            margin > 0.0 && margin < 0.04 && (ln - truth.ln()).abs() < 2.5 * margin,
            "{} ± {margin} for {truth}",
            ln.exp()
        );
        self.held.set(self.held.get() + u32::from((ln - truth.ln()).abs() <= margin));
        self.all.set(self.all.get() + 1);
    }
}

fn estimated(ranking: &Ranking, stretch: super::estimate::Stretch) -> super::tally::Estimate {
    super::estimate::estimate(ranking, &[stretch], &mut Cutoff::new(Duration::MAX)).unwrap()[0].unwrap()
}

#[test]
fn intervals_cover_the_exact_counts() {
    let coverage = Coverage::default();
    seeded(150, |rng| {
        let case: Case = if rng.bool() { free(rng, 7) } else { partial(rng, 4, 3) };
        let case = if rng.u8(..5) == 0 { constrain(rng, case) } else { case };
        let (rows, ranking) = (case.listing(), Ranking::new(case.problem()).unwrap());
        if rows.len() < 200 {
            return;
        }
        // A rank that is spread evenly on a logarithmic scale, from either end.
        let rank = (rows.len() as f64).powf(rng.f64()) as usize;
        let mark = |index: usize| ranking.read(&numbers(&rows[index].1)).unwrap();
        let stretch = match rng.bool() {
            true => Arrangement::before(BigInt::ZERO)..Arrangement::before(mark(rank - 1).gap + 1),
            false => {
                Arrangement::before(mark(rows.len() - rank).gap)..Arrangement::before(&ranking.model.space.span + 1)
            }
        };
        let truth = (0..rows.len()).filter(|&index| stretch.contains(&mark(index))).count();
        if case.constraints.is_empty() || truth > 50 {
            let estimate = estimated(&ranking, stretch);
            coverage.note(estimate.ln, estimate.margin, truth as f64);
        }
    });
    assert!(coverage.all.get() > 50 && coverage.held.get() * 100 >= coverage.all.get() * 90);
}

/// The signs of 200 equal differences give a binomial law, and 2²⁰⁰ rows.
#[test]
fn a_deep_tail_of_a_partial_problem() {
    let ranking = Ranking::new(Problem::parse(&"1 ".repeat(200), "choose any").unwrap()).unwrap();
    let truth: f64 = (0..=30).map(|k| (0..k).map(|i| f64::from(200 - i) / f64::from(i + 1)).product::<f64>()).sum();
    let estimate = estimated(&ranking, Arrangement::before(BigInt::ZERO)..Arrangement::before(31.into()));
    Coverage::default().note(estimate.ln, estimate.margin, truth);
}

/// The law of Spearman's sum is symmetric, so its two tails are the same size.
#[test]
fn an_estimated_standing_keeps_its_order_and_does_not_look_exact() {
    let ranking = Ranking::new(Problem::parse("1..40", "").unwrap()).unwrap();
    let x: Vec<_> = (0..40).map(|place| (1 + (place * 7 + 3) % 40).into()).collect();
    let cutoff = &mut Cutoff::new(Duration::MAX);
    let sizes = Sizer { allowance: 0, ..Sizer::new(&ranking, cutoff) }.standing(&ranking.read(&x).unwrap()).unwrap();
    let [better, earlier, as_good, extreme] =
        [sizes.better, Size::Estimated(sizes.earlier.unwrap()), sizes.as_good, sizes.as_extreme.unwrap()]
            .map(|size| Share::of(&size, &sizes.all));
    assert!(better.value <= earlier.value && earlier.value <= as_good.value && better.value < as_good.value);
    assert!(as_good.count.is_none() && as_good.low < as_good.value && as_good.value < as_good.high);
    assert!((extreme.value / (2.0 * as_good.value.min(1.0 - better.value)) - 1.0).abs() < 0.06);
}
