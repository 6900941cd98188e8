//! Tests the estimates on problems whose exact answers are known.
//!
//! The public methods would simply count such problems, so these tests call the estimator directly. They set no time
//! limit, and all draws are seeded, so the results do not depend on the machine.

use super::{
    Share,
    estimate::{Segment, estimate, gap_segment},
    size::{Size, Sizer},
    tally::Estimate,
};
use crate::{
    Number, Problem, Ranking,
    brute::{Case, numbers},
    draw::{constrain, free, partial, seeded},
    order::cutoff::Cutoff,
};
use fastrand::Rng;
use num_bigint::BigInt;
use std::{cell::Cell, time::Duration};

fn estimated(ranking: &Ranking, segment: Segment) -> Estimate {
    estimate(ranking, segment, &mut Cutoff::new(Duration::MAX)).unwrap().expect("enough draws hit the segment")
}

/// The distance between an estimate and the true count, as logarithms.
fn error_of(estimate: Estimate, truth: f64) -> f64 {
    (estimate.ln - truth.ln()).abs()
}

/// Checks that the interval is narrow, and that the truth is not far outside it.
#[track_caller]
fn assert_close(estimate: Estimate, truth: f64) {
    let Estimate { ln, margin } = estimate;
    let description = format!("{} ± {margin} for {truth}", ln.exp());
    assert!(margin > 0.0 && margin < 0.04, "{description}");
    assert!(error_of(estimate, truth) < 2.5 * margin, "{description}");
}

/// A problem that is small enough for the brute force. Half may leave elements over, and a fifth have constraints.
fn random_case(rng: &mut Rng) -> Case {
    let case = if rng.bool() { free(rng, 7) } else { partial(rng, 4, 3) };
    if rng.u8(..5) == 0 { constrain(rng, case) } else { case }
}

#[test]
fn intervals_cover_the_exact_counts() {
    let intervals = Cell::new(0u32);
    let covering = Cell::new(0u32);
    seeded(150, |rng| {
        let case = random_case(rng);
        let listing = case.listing();
        let ranking = Ranking::new(case.problem()).unwrap();
        if listing.len() < 200 {
            return;
        }
        let solution_at = |index: usize| {
            let (_, x) = &listing[index];
            ranking.read(&numbers(x)).unwrap()
        };

        // The segment is a tail at either end, whose length is spread evenly on a logarithmic scale.
        let length = (listing.len() as f64).powf(rng.f64()) as usize;
        let segment = if rng.bool() {
            gap_segment(&BigInt::ZERO, &solution_at(length - 1).gap)
        } else {
            gap_segment(&solution_at(listing.len() - length).gap, &ranking.model.space.span)
        };
        let truth = (0..listing.len()).filter(|&index| segment.contains(&solution_at(index))).count();
        // The draws are aimed without regard to constraints, so they may miss a very small feasible tail.
        if !case.constraints.is_empty() && truth <= 50 {
            return;
        }

        let estimate = estimated(&ranking, segment);
        assert_close(estimate, truth as f64);
        intervals.set(intervals.get() + 1);
        if error_of(estimate, truth as f64) <= estimate.margin {
            covering.set(covering.get() + 1);
        }
    });
    assert!(intervals.get() > 50);
    assert!(covering.get() * 100 >= intervals.get() * 90, "{} of {} cover", covering.get(), intervals.get());
}

/// There are 2²⁰⁰ ways to choose among 200 equal coefficients, and C(200, k) of them have the value k.
#[test]
fn a_deep_tail_of_a_partial_problem() {
    let ranking = Ranking::new(Problem::parse(&"1 ".repeat(200), "choose any").unwrap()).unwrap();
    let ways_to_choose = |k: i32| (0..k).map(|i| f64::from(200 - i) / f64::from(i + 1)).product::<f64>();
    let truth: f64 = (0..=30).map(ways_to_choose).sum();
    let estimate = estimated(&ranking, gap_segment(&BigInt::ZERO, &BigInt::from(30)));
    assert_close(estimate, truth);
}

#[test]
fn an_estimated_standing_keeps_its_order_and_does_not_look_exact() {
    let ranking = Ranking::new(Problem::parse("1..40", "").unwrap()).unwrap();
    let x: Vec<Number> = (0..40).map(|position| (1 + (position * 7 + 3) % 40).into()).collect();
    let solution = ranking.read(&x).unwrap();
    let cutoff = &mut Cutoff::new(Duration::MAX);
    let sizes = Sizer::new(&ranking, cutoff).with_allowance(0).standing(&solution).unwrap();

    let better = Share::of(&sizes.better, &sizes.all);
    let earlier = Share::of(&Size::Estimated(sizes.earlier.unwrap()), &sizes.all);
    let as_good = Share::of(&sizes.as_good, &sizes.all);
    let as_extreme = Share::of(&sizes.as_extreme.unwrap(), &sizes.all);
    assert!(better.value <= earlier.value && earlier.value <= as_good.value);
    assert!(better.value < as_good.value);
    assert!(as_good.count.is_none());
    assert!(as_good.low < as_good.value && as_good.value < as_good.high);

    // The value is Spearman's statistic, whose distribution is symmetric. So its two tails have the same size.
    let own_tail = as_good.value.min(1.0 - better.value);
    assert!((as_extreme.value / (2.0 * own_tail) - 1.0).abs() < 0.06);
}
