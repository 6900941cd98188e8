//! Ranks, neighbours, counts, shares and listings that start or end midway must agree with the brute force.
//!
//! The engine answers a question about a short listing by walking through it, and one about a longer listing from
//! tables of counts. The sizes here cover both.

use crate::{
    brute::{Case, number},
    draw::{self, Draw, seeded, whole},
    oracle::{Oracle, Sample},
    support::untimed,
};
use std::ops::Range;

/// Checks the queries on one problem per seed, with a size drawn from `sizes`.
fn check_problems(seeds: u64, sizes: Range<usize>, draw_case: Draw, sample: Sample) {
    seeded(seeds, |rng| {
        let case = draw::sized(rng, sizes.clone(), draw_case);
        Oracle::new(case).check_queries(rng, sample);
    });
}

/// Checks the queries at a few solutions of one problem per seed.
fn check_problems_of_size(seeds: u64, n: usize, draw_case: Draw) {
    seeded(seeds, |rng| Oracle::new(draw_case(rng, n)).check_queries(rng, Sample::FEW));
}

#[test]
fn at_every_solution_of_small_problems() {
    check_problems(60, 1..6, draw::free, Sample::Every);
    check_problems(80, 1..6, draw::constrained, Sample::Every);
}

#[test]
fn under_bounds_precedences_and_equalities() {
    check_problems(80, 2..8, draw::posed, Sample::FEW);
}

#[test]
fn at_seven_positions_where_tables_take_over_from_walking() {
    check_problems_of_size(20, 7, draw::free);
    check_problems_of_size(12, 7, draw::constrained);
}

#[test]
fn at_eight_positions() {
    check_problems_of_size(2, 8, draw::free);
    check_problems_of_size(2, 8, draw::constrained);
}

#[test]
fn at_nine_positions_with_repeated_elements() {
    check_problems_of_size(2, 9, |rng, n| {
        let elements = (0..n as i64).map(|index| whole(index % 5)).collect();
        Case { elements, ..draw::free(rng, n) }
    });
}

/// In a rank-sum test, one list is equally spaced and the other marks two groups. Either can be the coefficients.
#[test]
fn a_rank_sum_is_counted_with_its_lists_in_either_role() {
    const SIZE: i64 = 13;
    let factorial = |n: i64| (1..=n as u64).product::<u64>();
    seeded(8, |rng| {
        let group_size = rng.i64(5..8);
        let ranks: Vec<_> = (0..SIZE).map(|index| whole(3 * index - 7)).collect();
        let groups: Vec<_> = (0..SIZE).map(|index| whole(if index < group_size { 2 } else { 0 })).collect();
        let maximise = rng.bool();
        let oracle = Oracle::new(Case::unconstrained(ranks.clone(), groups.clone(), maximise));
        oracle.check_queries(rng, Sample::FEW);

        // With the ranks as elements, each order within a group is a solution of its own. That multiplies every count.
        let traded = untimed(Case::unconstrained(groups, ranks, maximise).problem());
        let orders_within_groups = factorial(group_size) * factorial(SIZE - group_size);
        let bound = whole(rng.i64(60..200));
        let within_bound = oracle.expected.iter().filter(|(value, _)| *value <= bound).count() as u64;
        assert_eq!(traded.count(None, Some(&number(&bound))).unwrap(), (within_bound * orders_within_groups).into());
    });
}
