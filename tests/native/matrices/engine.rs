//! The engine against a brute force, on matrices of costs and on *placements*, which are constraints that allow or
//! forbid some elements in one position.

use super::brute::{Matrix, Rule};
use crate::{
    brute::{Entry, Ratio, number, numbers, sense},
    draw::{self, one_in, pick, seeded, whole},
    oracle::{check_rank_and_neighbours, check_same_but_for_ties, check_solve, count_as_extreme, mean_value},
    support::{doubles, entries, untimed},
};
use fastrand::Rng;
use num_traits::Signed;
use permrank::{Detail, End, Number, Problem, Ranking, Ties};

/// Checks the whole listing of a problem, and every call that starts at one random solution.
fn check(problem: Problem, expected: &[Entry], rng: &mut Rng) {
    /// How many of the solutions after the random one are compared.
    const FOLLOWING: usize = 500;

    let ranking = untimed(problem);
    check_listings(&ranking, expected);
    if !expected.is_empty() {
        let index = rng.usize(..expected.len());
        check_rank_and_neighbours(&ranking, expected, index, FOLLOWING);
        check_counts_at(&ranking, expected, index);
        check_values_after(&ranking, expected, index);
    }
}

/// Checks a listing of values alone that starts after the solution at `index`, and so perhaps inside a tie.
fn check_values_after(ranking: &Ranking, expected: &[Entry], index: usize) {
    let (_, x) = &expected[index];
    let mut batches = ranking.batches_after(&numbers(x), Detail::Values).unwrap();
    assert!(batches.next_full(expected.len()).unwrap().values() == doubles(&expected[index + 1..]));
}

fn check_listings(ranking: &Ranking, expected: &[Entry]) {
    assert!(entries(ranking.rows()) == expected);
    assert!(ranking.batches(Detail::Values).next_full(expected.len() + 1).unwrap().values() == doubles(expected));
    check_same_but_for_ties(&entries(ranking.clone().ties(Ties::Any).rows()), expected);
    check_solve(ranking, expected);
    assert_eq!(ranking.count(None, None).unwrap(), expected.len().into());
}

/// Checks the calls whose answers depend on how many solutions beat the one at `index`, or tie with it.
fn check_counts_at(ranking: &Ranking, expected: &[Entry], index: usize) {
    let (best, _) = &expected[0];
    let (own, x) = &expected[index];
    let x = numbers(x);
    let better = expected.iter().take_while(|(value, _)| value != own).count();
    let tied = expected.iter().filter(|(value, _)| value == own).count();
    let as_good = better + tied;

    for end in [End::Until(number(own)), End::Within(number(&(own - best).abs()))] {
        assert_eq!(ranking.rows().ending(end.clone()).count(), as_good);
        assert_eq!(ranking.rows_after(&x).unwrap().ending(end).count(), as_good - index - 1);
    }
    assert_eq!(ranking.count(Some(&number(own)), Some(&number(own))).unwrap(), tied.into());

    let standing = ranking.standing(&x).unwrap();
    assert_eq!(standing.better.count, Some(better.into()));
    assert_eq!(standing.as_good.count, Some(as_good.into()));
    if let Some(as_extreme) = standing.as_extreme {
        assert_eq!(as_extreme.count, Some(count_as_extreme(expected, &mean_value(expected), own).into()));
    }
}

#[test]
fn every_call_agrees_with_brute_force() {
    seeded(500, |rng| {
        let matrix = Matrix::small(rng);
        check(matrix.problem(), &matrix.listing(), rng);
    });
}

/// With so few distinct costs, the ties are too large for the engine to collect and sort in one step.
#[test]
fn large_ties_come_in_order() {
    seeded(8, |rng| {
        let (rows, columns) = pick(rng, &[(8, 8), (5, 9), (10, 4), (8, 3)]);
        let mut matrix = Matrix::draw(rng, rows, columns);
        let high_cost = pick(rng, &[1, 1000]);
        for cell in matrix.costs.iter_mut().flatten() {
            let cost = high_cost * rng.i64(0..2);
            let surcharge = i64::from(one_in(rng, 20));
            *cell = Some(whole(cost + surcharge));
        }
        let capacity = if columns == 3 { 4 } else { 1 };
        matrix.capacities = vec![capacity; columns];
        check(matrix.problem(), &matrix.listing(), rng);
    });
}

#[test]
fn placements_apply_to_coefficients_and_elements_too() {
    const LARGEST_ELEMENT: usize = 5;
    seeded(300, |rng| {
        let positions = rng.usize(1..6);
        let mut case = if rng.bool() { draw::constrained(rng, positions) } else { draw::free(rng, positions) };
        case.constraints.truncate(1);
        let leftovers = rng.usize(..3);
        case.elements = draw::wholes(rng, positions + leftovers, 0..LARGEST_ELEMENT as i64 + 1);
        let placements: Vec<Rule> =
            (0..rng.usize(1..5)).map(|_| Rule::draw_placement(rng, positions, LARGEST_ELEMENT)).collect();

        let mut expected = case.listing();
        expected.retain(|(_, x)| placements.iter().all(|placement| placement.holds(x)));

        let problem = case.problem();
        let mut constraints = problem.constraints().to_vec();
        constraints.extend(placements.iter().map(Rule::constraint));
        let problem = problem.with_constraints(constraints).unwrap();

        let reopened = Problem::from_text(&problem.to_link().unwrap()).unwrap();
        assert_eq!(reopened.constraints(), problem.constraints());
        check(problem, &expected, rng);
    });
}

/// A matrix whose cells are coefficient × element is the same problem, but the engine solves it by other methods.
#[test]
fn a_matrix_of_products_has_the_values_of_its_coefficients_and_elements() {
    seeded(40, |rng| {
        let positions = rng.usize(2..30);
        let coefficients = draw::list(rng, positions);
        // The elements are distinct, as columns are.
        let columns = positions + rng.usize(..3);
        let elements: Vec<Ratio> = (0..columns as i64).map(|index| whole(3 * index - rng.i64(0..3))).collect();
        let sense = sense(rng.bool());

        let row_of = |coefficient: &Ratio| -> Vec<Number> {
            elements.iter().map(|element| number(&(coefficient * element))).collect()
        };
        let as_matrix = Problem::from_costs(coefficients.iter().map(row_of)).unwrap();
        let as_lists = Problem::new(numbers(&coefficients))
            .and_then(|problem| problem.with_partial(true))
            .and_then(|problem| problem.with_elements(numbers(&elements)))
            .unwrap();

        let first_values = |problem: Problem| -> Vec<Number> {
            untimed(problem.with_sense(sense)).rows().take(3000).map(|solution| solution.unwrap().value).collect()
        };
        assert!(first_values(as_matrix) == first_values(as_lists));
    });
}
