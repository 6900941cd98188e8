//! *Partial* problems, which have more elements than positions. Each solution leaves some of the elements over.

use crate::{
    brute::{Case, numbers},
    draw::{self, one_in, pick, seeded, whole, wholes},
    oracle::{Oracle, Sample},
    support::{assert_cause, entries, untimed},
};
use fastrand::Rng;
use permrank::{BigUint, Code, Number, Problem, Result, TwoLists};
use std::ops::Range;

/// A problem whose numbers of positions and of extra elements are drawn from these ranges.
fn sized(rng: &mut Rng, positions: Range<usize>, extra: Range<usize>) -> Case {
    let mut fork = rng.fork();
    let positions = rng.usize(positions);
    let extra = rng.usize(extra);
    draw::partial(&mut fork, positions, extra)
}

fn tiny(rng: &mut Rng) -> Case {
    sized(rng, 1..4, 1..4)
}

fn small(rng: &mut Rng) -> Case {
    sized(rng, 1..5, 1..4)
}

/// A problem with up to 20 000 solutions: few positions and many distinct elements, or the other way round.
fn larger(rng: &mut Rng) -> Case {
    let shapes = [(2, 45, 1), (3, 14, 3), (4, 9, 2), (5, 8, 1), (6, 4, 3), (8, 3, 5), (12, 2, 12), (13, 2, 8)];
    let (positions, distinct_elements, copies): (usize, i64, i64) = pick(rng, &shapes);
    let elements = (0..distinct_elements * copies).map(|index| whole((index % distinct_elements).pow(2) - 3)).collect();

    let high: i64 = pick(rng, &[2, 5, 1000]);
    let low = pick(rng, &[-high, -high, 0]);
    let mut coefficients = Vec::new();
    for _ in 0..positions {
        let coefficient = rng.i64(low..high);
        let sign = if one_in(rng, 9) { -1 } else { 1 };
        coefficients.push(whole(sign * coefficient));
    }
    Case::unconstrained(coefficients, elements, rng.bool())
}

/// Draws a problem, and adds constraints to it.
fn constrained(rng: &mut Rng, draw_case: fn(&mut Rng) -> Case) -> Case {
    let case = draw_case(rng);
    draw::constrain(rng, case)
}

fn check_listings(seeds: u64, draw_case: fn(&mut Rng) -> Case) {
    seeded(seeds, |rng| Oracle::new(draw_case(rng)).check_listings(rng));
}

fn check_queries(seeds: u64, sample: Sample, draw_case: fn(&mut Rng) -> Case) {
    seeded(seeds, |rng| Oracle::new(draw_case(rng)).check_queries(rng, sample));
}

#[test]
fn listings_agree_with_brute_force() {
    check_listings(300, small);
    check_listings(300, |rng| constrained(rng, small));
    check_listings(24, larger);
    check_listings(12, |rng| constrained(rng, larger));
}

#[test]
fn queries_agree_with_brute_force() {
    check_queries(80, Sample::Every, tiny);
    check_queries(80, Sample::Every, |rng| constrained(rng, tiny));
    check_queries(100, Sample::FEW, small);
}

/// The engine walks through a short listing, but answers questions about a longer one from tables of counts.
#[test]
fn queries_agree_with_brute_force_where_tables_take_over_from_walking() {
    check_queries(40, Sample::FEW, larger);
    check_queries(10, Sample::FEW, |rng| constrained(rng, larger));
}

#[test]
fn the_two_list_method_lists_the_same_solutions() {
    seeded(150, |rng| {
        let case = small(rng);
        assert!(entries(TwoLists::new(&untimed(case.problem()))) == case.listing(), "{case:?}");

        let large = untimed(sized(rng, 5..25, 1..30).problem());
        assert!(TwoLists::new(&large).take(100).eq(large.rows().take(100)));
    });
}

#[test]
fn ranks_and_neighbours_undo_each_other_on_large_problems() {
    seeded(20, |rng| {
        let (positions, distinct_elements): (usize, i64) = pick(rng, &[(30, 2), (16, 3), (7, 12)]);
        let coefficients = wholes(rng, positions, -9..9);
        let extra = rng.i64(5..positions as i64);
        let elements = (0..positions as i64 + extra).map(|index| whole(index % distinct_elements)).collect();
        let case = Case::unconstrained(coefficients, elements, rng.bool());
        let ranking = untimed(case.problem());

        let x = numbers(&draw::shuffled(rng, &case.elements)[..positions]);
        let rank = ranking.rank_of(&x).unwrap();
        let next = ranking.next(&x).unwrap().unwrap();
        assert_eq!(ranking.at(&(rank + 1u32)).unwrap().as_ref(), Some(&next));
        assert_eq!(ranking.previous(&next.x).unwrap().unwrap().x, x);
    });
}

/// Darwin measured 15 pairs of maize plants, and only the differences 48 and 67 were negative. Of the 32 768 ways to
/// choose the negative ones, 863 reach the observed total. See Fisher, The Design of Experiments (1935), section 21.
#[test]
fn the_count_of_fishers_test_on_darwins_maize() {
    let differences = "6 8 14 16 23 24 28 29 41 48 49 56 60 67 75";
    let ranking = untimed(Problem::parse(differences, "choose any").unwrap());
    assert_eq!(ranking.count(None, Some(&Number::from(48 + 67))).unwrap(), 863u32.into());
}

#[test]
fn the_subsets_of_ten_thousand_items_are_counted() {
    let ranking = untimed(Problem::parse("1..10000", "choose any").unwrap());
    assert_eq!(ranking.count(None, None).unwrap(), BigUint::from(1u32) << 10_000);
}

fn read_link(keys: &str) -> Result<Problem> {
    Problem::from_text(&format!("#{keys}"))
}

#[test]
fn the_numbers_of_positions_and_elements_must_fit_each_other() {
    // Extra elements must be asked for, and too few are never allowed.
    assert_cause(&read_link("coefficients=2,3,1&elements=1..5").unwrap_err(), "partial");
    assert_eq!(read_link("coefficients=2,3,1&elements=1..2&partial=1").unwrap_err().code(), Code::Input);

    // The formula or the names decide the number of positions, since the elements cannot.
    assert_eq!(read_link("coefficients=2x1+x3&elements=1..5&partial=1").unwrap().positions(), 3);
    assert_eq!(read_link("coefficients=2x1&names=a,b&elements=1..5&partial=1").unwrap().positions(), 2);
    assert_eq!(read_link("names=a,b&elements=0..9&partial=1").unwrap().coefficients(), [0.into(), 0.into()]);

    // There may be at most 20 000 elements.
    assert!(read_link("coefficients=1&elements=1..20000&partial=1").is_ok());
    assert_eq!(read_link("coefficients=1&elements=0..20000&partial=1").unwrap_err().code(), Code::Limit);
}
