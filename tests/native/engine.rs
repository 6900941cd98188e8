//! Seeded property tests of the engine.

use crate::{
    brute::{Case, Ratio, dot, number, numbers, ratio},
    draw::{self, seeded, whole},
};
use fastrand::Rng;
use num_traits::{Signed, ToPrimitive};
use permrank::{BigUint, Code, Detail, End, Number, Problem, Ranking, Result, Row, Share, Solution, Ties, TwoLists};
use std::{collections::BTreeSet, time::Duration};

type Plain = (Ratio, Vec<Ratio>);

fn plain(row: Row) -> Plain {
    (ratio(&row.value), row.x.iter().map(ratio).collect())
}

pub fn collect(rows: impl Iterator<Item = Result<Row>>) -> Vec<Plain> {
    rows.map(|row| plain(row.unwrap())).collect()
}

/// A value of L as a `Number`, though it may be too long for a problem.
fn value(case: &Case, x: &[Ratio]) -> Number {
    numbers(&case.coefficients).iter().zip(numbers(x)).map(|(coefficient, element)| coefficient * &element).sum()
}

pub fn check_listing(case: &Case, rng: &mut Rng) {
    let (expected, ranking) = (case.listing(), Ranking::new(case.problem()).unwrap());
    assert!(collect(ranking.rows()) == expected, "{case:?}");
    match ranking.solve().unwrap() {
        Solution::Optimal(best) => assert_eq!(Some(&plain(best)), expected.first()),
        other => assert_eq!((other, expected.len()), (Solution::Infeasible, 0)),
    }
    let (limit, size) = (rng.usize(..expected.len() + 3), rng.usize(1..50));
    let mut batches = ranking.batches(Detail::Permutations).limit(limit as u64);
    for chunk in expected[..limit.min(expected.len())].chunks(size) {
        let batch = batches.next_full(size).unwrap();
        assert_eq!(batch.values(), chunk.iter().map(|row| row.0.to_f64().unwrap()).collect::<Vec<_>>());
        let x = batch.indices().iter().map(|&index| ratio(&ranking.elements()[usize::from(index)]));
        assert!(x.eq(chunk.iter().flat_map(|row| row.1.clone())));
    }
    assert!(batches.next_full(size).unwrap().values().is_empty());
    let mut batches = ranking.batches(Detail::Values);
    let values: Vec<f64> =
        (0..=expected.len() / size).flat_map(|_| batches.next_full(size).unwrap().values().to_vec()).collect();
    assert!(values.into_iter().eq(expected.iter().map(|row| row.0.to_f64().unwrap())));
    check_any_ties(ranking.ties(Ties::Any), &expected, limit);
}

/// With ties in any order, the values are the same, and no solution is repeated or skipped.
fn check_any_ties(ranking: Ranking, expected: &[Plain], limit: usize) {
    let sorted = |rows: &[Plain]| rows.iter().cloned().collect::<BTreeSet<_>>();
    let all = collect(ranking.rows());
    assert!(all.iter().map(|row| &row.0).eq(expected.iter().map(|row| &row.0)));
    assert!(sorted(&all) == sorted(expected));

    let mut batches = ranking.batches(Detail::Permutations).limit(limit as u64);
    let batch = batches.next_full(limit + 1).unwrap();
    assert!(batch.values().iter().copied().eq(expected.iter().take(limit).map(|row| row.0.to_f64().unwrap())));
    let permutations: BTreeSet<_> = batch.indices().chunks(ranking.problem().positions()).collect();
    assert_eq!(permutations.len(), batch.values().len());

    if let Some(first) = expected.first() {
        let Solution::Optimal(best) = ranking.solve().unwrap() else { panic!("there is a solution") };
        let best = plain(best);
        assert!(best.0 == first.0 && expected.contains(&best));
        assert_eq!(ranking.rank_of(&numbers(&first.1)).unwrap(), 1u32.into());
        assert_eq!(ranking.rows_after(&numbers(&first.1)).unwrap_err().field(), "ties");
    }
}

/// Checks every call at each of the rows with these `indices`.
pub fn check_calls(case: &Case, rng: &mut Rng, indices: impl Fn(&mut Rng, usize) -> Vec<usize>) {
    let (expected, ranking) = (case.listing(), Ranking::new(case.problem()).unwrap());
    assert_eq!(ranking.count(None, None).unwrap(), expected.len().into());
    assert_eq!(ranking.at(&(expected.len() + 1).into()).unwrap(), None);
    for index in indices(rng, expected.len()) {
        let x = numbers(&expected[index].1);
        assert_eq!(ranking.rank_of(&x).unwrap(), (index + 1).into(), "{case:?}");
        assert_eq!(ranking.at(&(index + 1).into()).unwrap().map(plain).as_ref(), Some(&expected[index]));
        assert_eq!(ranking.next(&x).unwrap().map(plain).as_ref(), expected.get(index + 1), "{case:?}");
        assert_eq!(ranking.previous(&x).unwrap().map(plain).as_ref(), expected.get(index.wrapping_sub(1)));
        let following = &expected[index + 1..expected.len().min(index + 41)];
        assert!(collect(ranking.rows_after(&x).unwrap().take(40)) == following, "{case:?}");

        let (low, high) = (&expected[index], &expected[rng.usize(..expected.len())]);
        let count =
            |within: &dyn Fn(&Ratio) -> bool| BigUint::from(expected.iter().filter(|row| within(&row.0)).count());
        let (at_least, at_most) = (value(case, &low.1), value(case, &high.1));
        assert_eq!(ranking.count(Some(&at_least), Some(&at_most)).unwrap(), count(&|l| low.0 <= *l && *l <= high.0));
        assert_eq!(ranking.count(Some(&at_least), Some(&at_least)).unwrap(), count(&|l| low.0 == *l));
        let between = &at_most + &"1e-50".parse().unwrap();
        assert_eq!(ranking.count(Some(&between), None).unwrap(), count(&|l| *l >= ratio(&between)));

        let exact = |share: Share| {
            let value = share.count.as_ref().unwrap().to_f64().unwrap() / expected.len() as f64;
            assert_eq!([share.low, share.value, share.high, share.log10], [value, value, value, value.log10()]);
            share.count.unwrap()
        };
        assert_eq!(
            exact(ranking.share(Some(&at_least), Some(&at_most)).unwrap()),
            count(&|l| low.0 <= *l && *l <= high.0)
        );
        let beats = |one: &Ratio, other: &Ratio| if case.maximise { one > other } else { one < other };
        let standing = ranking.standing(&x).unwrap();
        assert_eq!(exact(standing.better), count(&|l| beats(l, &low.0)));
        assert_eq!(exact(standing.as_good), count(&|l| !beats(&low.0, l)));
        let mean = expected.iter().map(|row| &row.0).sum::<Ratio>() / whole(expected.len() as i64);
        let extreme = case.constraints.is_empty().then(|| count(&|l| (l - &mean).abs() >= (&low.0 - &mean).abs()));
        assert_eq!(standing.as_extreme.map(exact), extreme, "{case:?}");

        let distance = |l: &Ratio| (l - &expected[0].0).abs();
        type Keeps<'a> = &'a dyn Fn(&Ratio) -> bool;
        let ends: [(End, Keeps); 4] = [
            (End::Until(at_most.clone()), &|l| !beats(&high.0, l)),
            (End::Before(at_most), &|l| beats(l, &high.0)),
            (End::Within(1.into()), &|l| distance(l) <= whole(1)),
            (End::WithinShare("0.2".parse().unwrap()), &|l| distance(l) * whole(5) <= expected[0].0.abs()),
        ];
        let (end, keeps) = &ends[rng.usize(..4)];
        let kept = expected.partition_point(|row| keeps(&row.0));
        assert!(collect(ranking.rows().ending(end.clone())) == expected[..kept], "{end:?} {case:?}");
        let rest = collect(ranking.rows_after(&x).unwrap().ending(end.clone()));
        assert!(rest == expected[kept.min(index + 1)..kept], "{end:?} {case:?}");
        let mut values = ranking.batches(Detail::Values).ending(end.clone());
        assert_eq!(values.next_full(expected.len()).unwrap().values().len(), kept);
    }
}

pub fn every(_: &mut Rng, rows: usize) -> Vec<usize> {
    (0..rows).collect()
}

pub fn some(rng: &mut Rng, rows: usize) -> Vec<usize> {
    (0..rows.min(5)).map(|_| rng.usize(..rows)).collect()
}

#[test]
fn the_free_listing_agrees_with_brute_force() {
    seeded(150, |rng| check_listing(&draw::free(&mut rng.fork(), rng.usize(1..7)), rng));
}

#[test]
fn the_feasible_listing_agrees_with_brute_force() {
    seeded(300, |rng| check_listing(&draw::constrained(&mut rng.fork(), rng.usize(1..7)), rng));
    seeded(12, |rng| check_listing(&draw::constrained(rng, 7), rng));
}

#[test]
fn every_call_agrees_with_brute_force_at_every_row() {
    seeded(60, |rng| check_calls(&draw::free(&mut rng.fork(), rng.usize(1..6)), rng, every));
    seeded(80, |rng| check_calls(&draw::constrained(&mut rng.fork(), rng.usize(1..6)), rng, every));
}

#[test]
fn calls_agree_with_brute_force_where_tables_take_over_from_walking() {
    seeded(20, |rng| check_calls(&draw::free(rng, 7), rng, some));
    seeded(12, |rng| check_calls(&draw::constrained(rng, 7), rng, some));
}

#[test]
fn bounds_precedences_and_equalities_agree_with_brute_force() {
    seeded(200, |rng| check_listing(&draw::posed(&mut rng.fork(), rng.usize(2..7)), rng));
    seeded(80, |rng| check_calls(&draw::posed(&mut rng.fork(), rng.usize(2..8)), rng, some));
}

#[test]
fn a_rank_sum_agrees_with_brute_force_on_either_side() {
    seeded(8, |rng| {
        let (ones, n) = (rng.i64(5..8), 13);
        let (ranks, groups) =
            ((0..n).map(|i| whole(3 * i - 7)).collect(), (0..n).map(|i| whole(2 * i64::from(i < ones))).collect());
        let case = Case { coefficients: ranks, elements: groups, constraints: Vec::new(), maximise: rng.bool() };
        check_calls(&case, rng, some);
        // Trading the two lists multiplies every count by the orders within the groups.
        let traded = Case { coefficients: case.elements.clone(), elements: case.coefficients.clone(), ..case.clone() };
        let bound = whole(rng.i64(60..200));
        let rows = case.listing().iter().filter(|row| row.0 <= bound).count() as u64;
        let orders: u64 = (1..=ones as u64).chain(1..=(n - ones) as u64).product();
        assert_eq!(
            Ranking::new(traded.problem()).unwrap().count(None, Some(&number(&bound))).unwrap(),
            (rows * orders).into()
        );
    });
}

#[test]
fn a_tie_too_large_to_hold_is_listed_in_order() {
    seeded(10, |rng| {
        let mut case = draw::posed(rng, 7);
        case.coefficients.iter_mut().for_each(|coefficient| *coefficient = whole(rng.i64(0..6) / 5));
        case.constraints.truncate(2);
        check_listing(&case, rng);
        check_calls(&case, rng, some);
    });
}

#[test]
fn calls_agree_with_brute_force_at_eight_and_nine_positions() {
    seeded(2, |rng| check_calls(&draw::free(rng, 8), rng, some));
    seeded(2, |rng| check_calls(&draw::constrained(rng, 8), rng, some));
    seeded(2, |rng| {
        let elements = (0..9).map(|index| whole(index % 5)).collect();
        check_calls(&Case { elements, ..draw::free(rng, 9) }, rng, some);
    });
}

fn short_case(rng: &mut Rng, n: usize) -> Case {
    let (spread, kinds) = (rng.choice([1, 3, 40]).unwrap(), rng.choice([2, 5, 1000]).unwrap());
    let coefficients = (0..n).map(|_| whole(rng.i64(0..spread))).collect();
    Case {
        coefficients,
        elements: (0..n as i64).map(|i| whole(i % kinds)).collect(),
        constraints: vec![],
        maximise: rng.bool(),
    }
}

#[test]
fn previous_undoes_next_on_large_problems() {
    seeded(40, |rng| {
        let case = short_case(&mut rng.fork(), rng.usize(15..60));
        let ranking = Ranking::new(case.problem()).unwrap();
        let x = numbers(&draw::shuffled(rng, &case.elements));
        let next = ranking.next(&x).unwrap().unwrap();
        assert_eq!(ratio(&next.value), dot(&case.coefficients, &plain(next.clone()).1));
        assert_eq!(ranking.previous(&next.x).unwrap().unwrap().x, x);
    });
}

#[test]
fn rank_of_undoes_at_on_large_problems() {
    seeded(25, |rng| {
        let case = short_case(&mut rng.fork(), rng.usize(10..14));
        let ranking = Ranking::new(case.problem()).unwrap();
        let rank = BigUint::from(rng.u64(1..ranking.arrangements().to_u64().unwrap()));
        let row = ranking.at(&rank).unwrap().unwrap();
        assert_eq!(ranking.rank_of(&row.x).unwrap(), rank);
        assert_eq!(ranking.next(&row.x).unwrap(), ranking.at(&(rank + 1u32)).unwrap());
    });
}

#[test]
fn constraints_only_remove_rows_on_large_problems() {
    seeded(60, |rng| {
        let case = draw::constrained(&mut rng.fork(), rng.usize(9..14));
        let free = Ranking::new(Case { constraints: vec![], ..case.clone() }.problem()).unwrap();
        let mut expected = collect(free.rows().take(1500));
        expected.retain(|row| case.feasible(&row.1));
        let ranking = Ranking::new(case.problem()).unwrap();
        assert!(collect(ranking.rows().take(expected.len())) == expected, "{case:?}");
    });
}

#[test]
fn ten_thousand_positions_list_their_first_rows() {
    let rng = &mut Rng::with_seed(1);
    let doubles = (0..10_000).map(|_| Number::try_from(rng.f64()).unwrap()).collect();
    let mixed = (0..10_000).map(|i| format!("{}e{}", 1 + i % 7, [15, -3][i % 2]).parse().unwrap()).collect();
    for coefficients in [doubles, mixed, vec![Number::from(3); 10_000]] {
        let ranking = Ranking::new(Problem::new(coefficients).unwrap()).unwrap();
        let mut batches = ranking.batches(Detail::Permutations);
        let batch = batches.next_full(1000).unwrap();
        let distinct: std::collections::BTreeSet<_> = batch.indices().chunks(10_000).collect();
        assert!(distinct.len() == 1000 && batch.values().is_sorted());
    }
}

fn solve(coefficients: &str, constraints: &str) -> Solution {
    Ranking::new(Problem::parse(coefficients, "").unwrap().subject_to(constraints).unwrap()).unwrap().solve().unwrap()
}

#[test]
fn infeasibility_is_proven_where_the_relaxation_cannot_see_it() {
    for constraints in
        ["2x1 + 4x2 - 6x9 = 7", "x7 = x19", "x3 + x20 = 44", "x1 < x2\nx2 < x3\nx3 < x1", "x4 = 2\nx9 = 2"]
    {
        assert_eq!(solve("22..1", constraints), Solution::Infeasible, "{constraints}");
    }
}

#[test]
fn a_tied_objective_finds_its_deep_first_row() {
    let descending: Vec<_> = (1..22).map(|i| format!("x{i} > x{}", i + 1)).collect();
    let Solution::Optimal(best) = solve(&"0 ".repeat(22), &descending.join("\n")) else { panic!() };
    assert_eq!(best.x, (1..=22).rev().map(Number::from).collect::<Vec<_>>());
}

#[test]
fn a_question_out_of_reach_ends_in_a_time_error() {
    let rng = &mut Rng::with_seed(2);
    let problem = Problem::new((0..40).map(|_| Number::from(rng.i64(0..1 << 50)))).unwrap();
    let ranking = Ranking::new(problem).unwrap().time_limit(Duration::from_millis(20));
    assert_eq!(ranking.at(&(ranking.arrangements() / 3u32)).unwrap_err().code(), Code::Time);
}

#[test]
fn a_wrong_permutation_is_told_what_is_wrong() {
    let problem = Problem::parse("3, 2, 1", "1, 1, 2").unwrap().subject_to("\nx1 >= 2").unwrap();
    let ranking = Ranking::new(problem).unwrap();
    let faults: [(&[i64], _); 4] = [
        (&[1, 2], "2 numbers"),
        (&[1, 5, 2], "“5” is not one"),
        (&[2, 2, 1], "“2” occurs more"),
        (&[1, 1, 2], "constraint 2"),
    ];
    for (x, fault) in faults {
        let error = ranking.next(&x.iter().copied().map(Number::from).collect::<Vec<_>>()).unwrap_err();
        assert!(error.field() == "x" && error.cause().contains(fault), "{error}");
    }
}

#[test]
fn the_two_list_method_gives_the_same_rows() {
    seeded(60, |rng| {
        let case = draw::free(&mut rng.fork(), rng.usize(1..6));
        assert!(collect(TwoLists::new(&Ranking::new(case.problem()).unwrap())) == case.listing(), "{case:?}");
        let ranking = Ranking::new(draw::free(&mut rng.fork(), rng.usize(6..45)).problem()).unwrap();
        assert!(TwoLists::new(&ranking).take(200).eq(ranking.rows().take(200)));
    });
}

#[test]
fn a_time_error_names_the_rust_setting_and_advises_only_what_applies() {
    let problem = Problem::new((1..=40).map(|base: i64| Number::from(base.pow(9) + base))).unwrap();
    let ranking = Ranking::new(problem).unwrap().time_limit(Duration::ZERO);
    let listing = ranking.rows().find_map(Result::err).unwrap();
    let deep = ranking.at(&(ranking.arrangements() / 3u32)).unwrap_err();
    assert_eq!((listing.field(), deep.field()), ("time_limit", "time_limit"));
    assert!(deep.cause().contains("nearer to an end") && !listing.cause().contains("nearer"));
}

#[test]
fn a_count_that_needs_too_much_memory_is_refused() {
    let rng = &mut Rng::with_seed(3);
    let problem = Problem::new((0..3000).map(|_| Number::from(rng.i64(0..1 << 30)))).unwrap();
    let ranking = Ranking::new(problem).unwrap().time_limit(Duration::MAX);
    let mut x: Vec<_> = (1..=3000).map(Number::from).collect();
    rng.shuffle(&mut x);
    let error = ranking.rank_of(&x).unwrap_err();
    assert!(error.code() == Code::Limit && error.cause().contains("1 GiB"), "{error}");
}

/// Gives each step no time at first, and twice as much after each time error. Returns the rows and the errors.
fn interrupted(ranking: &Ranking, after: Option<&[Number]>, rows: usize) -> (Vec<u16>, usize) {
    let start =
        || after.map_or_else(|| ranking.batches(Detail::Exact), |x| ranking.batches_after(x, Detail::Exact).unwrap());
    let (mut batches, mut indices, mut errors) = (start().limit(rows as u64), Vec::new(), 0);
    let mut time = Duration::ZERO;
    loop {
        batches = batches.time_limit(time);
        match batches.next_ready(rows) {
            Ok(batch) if batch.values().is_empty() => return (indices, errors),
            Ok(batch) => {
                indices.extend(batch.indices());
                time = Duration::ZERO;
            }
            Err(error) => {
                assert_eq!(error.code(), Code::Time);
                (errors, time) = (errors + 1, 2 * time + Duration::from_micros(50));
            }
        }
    }
}

#[test]
fn a_listing_goes_on_from_the_same_row_after_a_time_error() {
    let errors = std::cell::RefCell::new([0; 3]);
    seeded(6, |rng| {
        let cases = [draw::free(rng, 8), draw::constrained(rng, 8)];
        for (kind, case) in [0, 0, 1].map(|case| &cases[case]).into_iter().enumerate() {
            let (listing, ranking) = (case.listing(), Ranking::new(case.problem()).unwrap());
            let skipped = if kind == 1 { listing.len().div_ceil(2) } else { 0 };
            let after = skipped.checked_sub(1).map(|last| numbers(&listing[last].1));
            let (indices, count) = interrupted(&ranking, after.as_deref(), listing.len());
            let x = indices.iter().map(|&index| ratio(&ranking.elements()[usize::from(index)]));
            assert!(x.eq(listing[skipped..].iter().flat_map(|row| row.1.clone())), "{case:?}");
            errors.borrow_mut()[kind] += count;
        }
    });
    assert!(!errors.borrow().contains(&0), "{errors:?}");
}

#[test]
fn choices_and_schedules_agree_with_brute_force() {
    seeded(120, |rng| {
        let case = if rng.bool() { draw::choice(rng) } else { draw::schedule(rng) };
        check_listing(&case, rng);
        check_calls(&case, rng, |rng, len| rng.choice(0..len).into_iter().collect());
    });
}

#[test]
fn a_tie_that_is_too_large_to_hold_is_listed_whole_in_either_order() {
    seeded(12, |rng| {
        let n = 13;
        let row = |rng: &mut Rng, most| (0..n).map(|_| whole(rng.i64(0..most))).collect::<Vec<_>>();
        let fewest = rng.usize(4..7);
        let case = Case {
            coefficients: (0..n)
                .map(|_| whole(rng.choice([1, 1, 1, 1, 1, 0, 2]).unwrap() - rng.i64(0..9) / 8))
                .collect(),
            elements: [vec![whole(1); 6], vec![whole(0); n - fewest]].concat(),
            constraints: vec![(row(rng, 9), "<=", whole(25)), (row(rng, 2), ">=", whole(2))],
            maximise: rng.bool(),
        };
        check_listing(&case, rng);
    });
}
