//! What happens when the time runs out.
//!
//! These tests pass on a machine of any speed. Each time error that they rely on comes from a limit of zero, which
//! stops a search after a fixed amount of work, or from a question that no machine can answer.

use crate::{
    brute::numbers,
    draw::{self, seeded},
    oracle::Oracle,
    support::{assert_cause, untimed},
};
use fastrand::Rng;
use permrank::{Code, Detail, Number, Problem, Result};
use std::time::Duration;

/// With 40 coefficients of 50 bits, the middle of the order is out of reach of every exact method.
#[test]
fn a_question_out_of_reach_ends_in_a_time_error() {
    let mut rng = Rng::with_seed(2);
    let coefficients = (0..40).map(|_| Number::from(rng.i64(0..1 << 50)));
    let ranking = untimed(Problem::new(coefficients).unwrap()).time_limit(Duration::from_millis(20));
    let deep_rank = ranking.arrangements() / 3u32;
    assert_eq!(ranking.at(&deep_rank).unwrap_err().code(), Code::Time);
}

#[test]
fn a_time_error_names_the_rust_setting_and_advises_only_what_applies() {
    let coefficients = (1..=40).map(|base: i64| Number::from(base.pow(9) + base));
    let ranking = untimed(Problem::new(coefficients).unwrap()).time_limit(Duration::ZERO);

    let of_rank = ranking.at(&(ranking.arrangements() / 3u32)).unwrap_err();
    assert_eq!(of_rank.field(), "time_limit");
    assert_cause(&of_rank, "nearer to an end");

    // A listing from the start is already at an end.
    let of_listing = ranking.rows().find_map(Result::err).unwrap();
    assert_eq!(of_listing.field(), "time_limit");
    assert!(!of_listing.cause().contains("nearer"), "{of_listing}");
}

/// Checks the listing after the first `skipped` solutions, while interrupting it as often as possible. Each step has no
/// time at first, and about twice as much after each time error. Returns the number of time errors.
fn check_interrupted_listing(oracle: &Oracle, skipped: usize) -> usize {
    const FIRST_RETRY: Duration = Duration::from_micros(50);

    let total = oracle.expected.len();
    let listing = match oracle.expected[..skipped].last() {
        Some((_, x)) => oracle.ranking.batches_after(&numbers(x), Detail::Exact).unwrap(),
        None => oracle.ranking.batches(Detail::Exact),
    };
    let mut batches = listing.limit(total as u64);
    let mut indices = Vec::new();
    let mut errors = 0;
    let mut time_limit = Duration::ZERO;
    loop {
        batches = batches.time_limit(time_limit);
        match batches.next_ready(total) {
            Ok(batch) if batch.values().is_empty() => break,
            Ok(batch) => {
                indices.extend_from_slice(batch.indices());
                time_limit = Duration::ZERO;
            }
            Err(error) => {
                assert_eq!(error.code(), Code::Time);
                errors += 1;
                time_limit = 2 * time_limit + FIRST_RETRY;
            }
        }
    }
    oracle.check_indices(&indices, &oracle.expected[skipped..]);
    errors
}

#[test]
fn a_listing_continues_from_the_same_solution_after_a_time_error() {
    let mut errors_from_start = 0;
    let mut errors_from_middle = 0;
    let mut errors_under_constraints = 0;
    seeded(6, |rng| {
        let free = Oracle::new(draw::free(rng, 8));
        errors_from_start += check_interrupted_listing(&free, 0);
        errors_from_middle += check_interrupted_listing(&free, free.expected.len().div_ceil(2));
        errors_under_constraints += check_interrupted_listing(&Oracle::new(draw::constrained(rng, 8)), 0);
    });
    // Without any interruption, the test would prove nothing.
    assert_ne!(errors_from_start, 0);
    assert_ne!(errors_from_middle, 0);
    assert_ne!(errors_under_constraints, 0);
}
