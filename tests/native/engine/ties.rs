//! Problems with large *ties*, which are sets of solutions with the same value.
//!
//! The engine lists a tie that is too large to hold by other means than a small one. And a listing of values alone can
//! count a tie without visiting its solutions, which takes care when the listing starts inside that tie.

use crate::{
    brute::{Case, Comparison, numbers},
    draw::{self, one_in, pick, seeded, whole, wholes},
    oracle::{Oracle, Sample},
    support::doubles,
};
use fastrand::Rng;
use permrank::Detail;

#[test]
fn a_tie_too_large_to_hold_is_listed_in_order() {
    seeded(10, |rng| {
        let mut case = draw::posed(rng, 7);
        // One coefficient in six is 1, and the others are 0.
        for coefficient in &mut case.coefficients {
            *coefficient = whole(i64::from(rng.i64(0..6) == 5));
        }
        case.constraints.truncate(2);
        let oracle = Oracle::new(case);
        oracle.check_listings(rng);
        oracle.check_queries(rng, Sample::FEW);
    });
}

#[test]
fn a_large_tie_of_choices_is_listed_whole_in_either_order() {
    const POSITIONS: usize = 13;
    const MOST_CHOSEN: usize = 6;
    seeded(12, |rng| {
        let fewest_chosen = rng.usize(4..=MOST_CHOSEN);
        let elements = [vec![whole(1); MOST_CHOSEN], vec![whole(0); POSITIONS - fewest_chosen]].concat();
        // Most coefficients are 1, and the others lie from −1 to 2.
        let mut coefficients = Vec::new();
        for _ in 0..POSITIONS {
            let usual = pick(rng, &[1, 1, 1, 1, 1, 0, 2]);
            let is_lowered = rng.i64(0..9) == 8;
            coefficients.push(whole(usual - i64::from(is_lowered)));
        }
        let budget = Comparison { coefficients: wholes(rng, POSITIONS, 0..9), relation: "<=", rhs: whole(25) };
        let quota = Comparison { coefficients: wholes(rng, POSITIONS, 0..2), relation: ">=", rhs: whole(2) };
        let case = Case { coefficients, elements, constraints: vec![budget, quota], maximise: rng.bool() };
        Oracle::new(case).check_listings(rng);
    });
}

/// A problem with at most four distinct coefficients, and so with many ties. It may have repeated elements, leftover
/// elements or constraints.
fn tied_case(rng: &mut Rng) -> Case {
    let positions = rng.usize(2..8);
    let leftovers = if positions <= 5 { rng.usize(..3) } else { 0 };
    let lowest = rng.i64(-1..=0);
    let highest = rng.i64(0..=2);
    let coefficients = wholes(rng, positions, lowest..highest + 1);
    let distinct_elements = pick(rng, &[2, 3, 7]);
    let elements = (0..positions + leftovers).map(|index| whole(index as i64 % distinct_elements)).collect();
    let case = Case::unconstrained(coefficients, elements, rng.bool());
    if one_in(rng, 3) { draw::constrain(rng, case) } else { case }
}

#[test]
fn the_values_after_a_solution_skip_no_part_of_a_tie() {
    seeded(120, |rng| {
        let oracle = Oracle::new(tied_case(rng));
        let values = doubles(&oracle.expected);
        let sample = if values.len() <= 30 { Sample::Every } else { Sample::FEW };
        for index in sample.indices(rng, values.len()) {
            let (_, x) = &oracle.expected[index];
            let batch_size = pick(rng, &[1, 7, 100, 10_000]);
            let mut batches = oracle.ranking.batches_after(&numbers(x), Detail::Values).unwrap();
            for expected in values[index + 1..].chunks(batch_size) {
                assert_eq!(batches.next_full(batch_size).unwrap().values(), expected, "after index {index}");
            }
            assert!(batches.next_full(batch_size).unwrap().values().is_empty(), "after index {index}");
        }
    });
}
