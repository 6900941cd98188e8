//! Every way of listing a small problem from its best solution must agree with the brute force.

use crate::{
    draw::{self, Draw, seeded},
    oracle::{Oracle, Sample},
    support::{entries, untimed},
};
use permrank::TwoLists;
use std::ops::Range;

/// Checks the listings of one problem per seed.
fn check_problems(seeds: u64, sizes: Range<usize>, draw_case: Draw) {
    seeded(seeds, |rng| {
        let case = draw::sized(rng, sizes.clone(), draw_case);
        Oracle::new(case).check_listings(rng);
    });
}

#[test]
fn without_constraints() {
    check_problems(150, 1..7, draw::free);
}

#[test]
fn under_constraints() {
    check_problems(300, 1..7, draw::constrained);
    seeded(12, |rng| Oracle::new(draw::constrained(rng, 7)).check_listings(rng));
}

#[test]
fn under_bounds_precedences_and_equalities() {
    check_problems(200, 2..7, draw::posed);
}

/// These two kinds of problem have searches of their own.
#[test]
fn of_choices_and_schedules() {
    seeded(120, |rng| {
        let case = if rng.bool() { draw::choice(rng) } else { draw::schedule(rng) };
        let oracle = Oracle::new(case);
        oracle.check_listings(rng);
        oracle.check_queries(rng, Sample::Random(1));
    });
}

/// `TwoLists` is the method that the lesson teaches. It is separate from the engine's own way of listing.
#[test]
fn the_two_list_method_lists_the_same_solutions() {
    seeded(60, |rng| {
        let small = draw::sized(rng, 1..6, draw::free);
        assert!(entries(TwoLists::new(&untimed(small.problem()))) == small.listing(), "{small:?}");

        let large = untimed(draw::sized(rng, 6..45, draw::free).problem());
        assert!(TwoLists::new(&large).take(200).eq(large.rows().take(200)));
    });
}
