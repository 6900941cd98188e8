//! Problems that are too large for the brute force. Here the engine's answers must agree with each other, or with what
//! can be seen by reasoning.

use crate::{
    brute::{Case, dot, numbers},
    draw::{self, pick, seeded, whole, wholes},
    support::{entries, entry, untimed},
};
use fastrand::Rng;
use num_traits::ToPrimitive;
use permrank::{BigUint, Detail, Number, Problem, Solution};
use std::collections::BTreeSet;

/// A problem in small whole numbers. Its values lie in a narrow range, so the engine can count them at any size.
fn with_small_numbers(rng: &mut Rng, n: usize) -> Case {
    let distinct_coefficients = pick(rng, &[1, 3, 40]);
    let distinct_elements = pick(rng, &[2, 5, 1000]);
    let coefficients = wholes(rng, n, 0..distinct_coefficients);
    let elements = (0..n as i64).map(|index| whole(index % distinct_elements)).collect();
    Case::unconstrained(coefficients, elements, rng.bool())
}

#[test]
fn previous_undoes_next() {
    seeded(40, |rng| {
        let case = draw::sized(rng, 15..60, with_small_numbers);
        let ranking = untimed(case.problem());
        let x = numbers(&draw::shuffled(rng, &case.elements));
        let next = ranking.next(&x).unwrap().unwrap();
        assert_eq!(ranking.previous(&next.x).unwrap().unwrap().x, x);

        let (next_value, next_x) = entry(next);
        assert_eq!(next_value, dot(&case.coefficients, &next_x));
    });
}

#[test]
fn rank_of_undoes_at() {
    seeded(25, |rng| {
        let ranking = untimed(draw::sized(rng, 10..14, with_small_numbers).problem());
        let last_rank = ranking.arrangements().to_u64().unwrap();
        let rank = BigUint::from(rng.u64(1..last_rank));
        let solution = ranking.at(&rank).unwrap().unwrap();
        assert_eq!(ranking.rank_of(&solution.x).unwrap(), rank);
        assert_eq!(ranking.next(&solution.x).unwrap(), ranking.at(&(rank + 1u32)).unwrap());
    });
}

#[test]
fn constraints_remove_solutions_and_keep_the_order_of_the_rest() {
    seeded(60, |rng| {
        let case = draw::sized(rng, 9..14, draw::constrained);
        let unconstrained = untimed(case.without_constraints().problem());
        let mut expected = entries(unconstrained.rows().take(1500));
        expected.retain(|(_, x)| case.feasible(x));
        assert!(entries(untimed(case.problem()).rows().take(expected.len())) == expected, "{case:?}");
    });
}

#[test]
fn ten_thousand_positions_list_their_first_solutions() {
    const POSITIONS: usize = 10_000;
    const LISTED: usize = 1000;
    let mut rng = Rng::with_seed(1);
    let long_decimals = (0..POSITIONS).map(|_| Number::try_from(rng.f64()).unwrap()).collect();
    let huge_and_tiny = (0..POSITIONS)
        .map(|index| {
            let digit = 1 + index % 7;
            let exponent = [15, -3][index % 2];
            format!("{digit}e{exponent}").parse().unwrap()
        })
        .collect();
    let all_equal = vec![Number::from(3); POSITIONS];

    for coefficients in [long_decimals, huge_and_tiny, all_equal] {
        let mut batches = untimed(Problem::new(coefficients).unwrap()).batches(Detail::Permutations);
        let batch = batches.next_full(LISTED).unwrap();
        let distinct: BTreeSet<&[u16]> = batch.indices().chunks(POSITIONS).collect();
        assert_eq!(distinct.len(), LISTED);
        assert!(batch.values().is_sorted());
    }
}

/// Solves a problem whose elements are 1, 2, 3 and so on.
fn solve(coefficients: &str, constraints: &str) -> Solution {
    let problem = Problem::parse(coefficients, "").unwrap().subject_to(constraints).unwrap();
    untimed(problem).solve().unwrap()
}

/// Trying the 22! permutations is out of the question, and the linear relaxation allows most of these constraints.
#[test]
fn infeasibility_is_proven_where_the_relaxation_cannot_see_it() {
    let impossible = [
        // The left side is even.
        "2x1 + 4x2 - 6x9 = 7",
        // No element occurs twice.
        "x7 = x19",
        "x4 = 2\nx9 = 2",
        // The two largest elements add up to 43.
        "x3 + x20 = 44",
        // The precedences form a cycle.
        "x1 < x2\nx2 < x3\nx3 < x1",
    ];
    for constraints in impossible {
        assert_eq!(solve("22..1", constraints), Solution::Infeasible, "{constraints}");
    }
}

/// All 22! permutations tie, and the only feasible one is the last of them.
#[test]
fn the_only_solution_is_found_at_the_far_end_of_a_tie() {
    let descending: Vec<String> = (1..22).map(|position| format!("x{position} > x{}", position + 1)).collect();
    let Solution::Optimal(best) = solve(&"0 ".repeat(22), &descending.join("\n")) else {
        panic!("there is a solution");
    };
    assert_eq!(best.x, (1..=22).rev().map(Number::from).collect::<Vec<_>>());
}
