//! The public types implement the standard traits correctly: arithmetic, `Hash`, `Iterator::size_hint` and `Debug`.

use crate::{
    brute::{number, ratio},
    draw::{self, seeded, whole},
    support::untimed,
};
use num_traits::Zero;
use permrank::{Detail, Number, Problem, Result, Row, TwoLists};
use std::collections::HashSet;

#[test]
fn operators_agree_with_the_ratio_library() {
    seeded(300, |rng| {
        // `x` and `y` are the fractions `a` and `b` in the crate's own type.
        let a = draw::list(rng, 1).remove(0);
        let b = draw::list(rng, 1).remove(0);
        let x = number(&a);
        let y = number(&b);

        // The operands mix values and references, since each mix has an implementation of its own.
        assert_eq!(ratio(&(x.clone() + y.clone())), &a + &b);
        assert_eq!(ratio(&(x.clone() - &y)), &a - &b);
        assert_eq!(ratio(&(&x * -y.clone())), &a * -&b);
        assert_eq!(ratio(&[x.clone(), y.clone()].into_iter().product()), &a * &b);

        let quotient = if b.is_zero() { None } else { Some(&a / &b) };
        assert_eq!(x.checked_div(&y).as_ref().map(ratio), quotient);

        let mut assigned = x.clone();
        assigned *= &y;
        assigned -= x;
        assigned /= Number::from(3);
        assert_eq!(ratio(&assigned), (&a * &b - &a) / whole(3));
    });
}

#[test]
fn equal_numbers_hash_alike() {
    let half: Number = "0.50".parse().unwrap();
    let third: Number = "2/6".parse().unwrap();
    let computed_zero = &half - &half;
    let computed_half = &half + &third - &third;
    let distinct = HashSet::from([Number::default(), computed_zero, half, computed_half, third]);
    assert_eq!(distinct.len(), 3);
}

/// Reads a listing of `solutions` to its end, and checks the hint before every step. At the start, the upper bound must
/// be the number of `permutations`, feasible or not.
fn check_size_hints(listing: &mut dyn Iterator<Item = Result<Row>>, solutions: usize, permutations: usize) {
    let (_, most) = listing.size_hint();
    assert_eq!(most, Some(permutations));
    for remaining in (0..=solutions).rev() {
        let (least, most) = listing.size_hint();
        assert!((least..=most.unwrap()).contains(&remaining));
        assert_eq!(listing.next().is_some(), remaining > 0);
    }
    assert_eq!(listing.size_hint(), (0, Some(0)));
}

#[test]
fn size_hints_bracket_what_is_left() {
    seeded(40, |rng| {
        let case = draw::sized(rng, 1..6, draw::constrained);
        let permutations = case.without_constraints().listing();
        let solutions = permutations.iter().filter(|(_, x)| case.feasible(x)).count();
        let ranking = untimed(case.problem());
        check_size_hints(&mut ranking.rows(), solutions, permutations.len());
        // The two-list method ignores constraints.
        check_size_hints(&mut TwoLists::new(&ranking), permutations.len(), permutations.len());
    });
}

#[test]
fn a_size_hint_has_no_upper_bound_past_usize() {
    let ranking = untimed(Problem::parse("1..30", "").unwrap());
    assert_eq!(ranking.rows().size_hint(), (0, None));
}

#[test]
fn debug_shows_what_a_caller_has_set() {
    let ranking = untimed(Problem::parse("9, 8.4", "").unwrap());
    assert!(format!("{ranking:?}").contains("coefficients: [9, 8.4]"));
    assert!(format!("{:?}", ranking.batches(Detail::Values)).contains("detail: Values"));
}
