//! Problems with more elements than positions.

use crate::{
    brute::{Case, numbers},
    draw::{self, seeded, whole},
    engine::{check_calls, check_listing, collect, every, some},
};
use fastrand::Rng;
use permrank::{BigUint, Code, Number, Problem, Ranking, TwoLists};

fn small(rng: &mut Rng) -> Case {
    draw::partial(&mut rng.fork(), rng.usize(1..5), rng.usize(1..4))
}

fn constrained(rng: &mut Rng, case: fn(&mut Rng) -> Case) -> Case {
    let case = case(rng);
    draw::constrain(rng, case)
}

/// Up to 20 000 rows, from few positions among many elements, or the other way round.
fn larger(rng: &mut Rng) -> Case {
    let (n, kinds, copies) = rng
        .choice([(2, 45, 1), (3, 14, 3), (4, 9, 2), (5, 8, 1), (6, 4, 3), (8, 3, 5), (12, 2, 12), (13, 2, 8)])
        .unwrap();
    let (elements, spread) = (
        (0..kinds * copies).map(|index| whole((index % kinds) * (index % kinds) - 3)).collect(),
        rng.choice([2, 5, 1000]).unwrap(),
    );
    let low = rng.choice([-spread, -spread, 0]).unwrap();
    let coefficients = (0..n).map(|_| whole(rng.i64(low..spread) * if rng.u8(..9) == 0 { -1 } else { 1 })).collect();
    Case { coefficients, elements, constraints: Vec::new(), maximise: rng.bool() }
}

#[test]
fn listings_agree_with_brute_force() {
    seeded(300, |rng| check_listing(&small(rng), rng));
    seeded(300, |rng| check_listing(&constrained(rng, small), rng));
    seeded(24, |rng| check_listing(&larger(rng), rng));
    seeded(12, |rng| check_listing(&constrained(rng, larger), rng));
}

#[test]
fn every_call_agrees_with_brute_force() {
    let tiny = |rng: &mut Rng| draw::partial(&mut rng.fork(), rng.usize(1..4), rng.usize(1..4));
    seeded(80, |rng| check_calls(&tiny(rng), rng, every));
    seeded(80, |rng| check_calls(&constrained(rng, tiny), rng, every));
    seeded(100, |rng| check_calls(&small(rng), rng, some));
}

#[test]
fn calls_agree_with_brute_force_where_tables_take_over_from_walking() {
    seeded(40, |rng| check_calls(&larger(rng), rng, some));
    seeded(10, |rng| check_calls(&constrained(rng, larger), rng, some));
}

#[test]
fn the_two_list_method_gives_the_same_rows() {
    seeded(150, |rng| {
        let case = small(rng);
        assert!(collect(TwoLists::new(&Ranking::new(case.problem()).unwrap())) == case.listing(), "{case:?}");
        let ranking =
            Ranking::new(draw::partial(&mut rng.fork(), rng.usize(5..25), rng.usize(1..30)).problem()).unwrap();
        assert!(TwoLists::new(&ranking).take(100).eq(ranking.rows().take(100)));
    });
}

#[test]
fn ranks_and_neighbours_undo_each_other_on_large_problems() {
    seeded(20, |rng| {
        let (n, kinds) = rng.choice([(30, 2), (16, 3), (7, 12)]).unwrap();
        let coefficients = (0..n).map(|_| whole(rng.i64(-9..9))).collect();
        let elements = (0..n + rng.i64(5..n)).map(|index| whole(index % kinds)).collect();
        let case = Case { coefficients, elements, constraints: Vec::new(), maximise: rng.bool() };
        let (ranking, x) =
            (Ranking::new(case.problem()).unwrap(), numbers(&draw::shuffled(rng, &case.elements)[..n as usize]));
        let (rank, next) = (ranking.rank_of(&x).unwrap(), ranking.next(&x).unwrap().unwrap());
        assert_eq!(ranking.at(&(rank + 1u32)).unwrap().as_ref(), Some(&next));
        assert_eq!(ranking.previous(&next.x).unwrap().unwrap().x, x);
    });
}

/// The paired differences of Darwin's maize, and the subsets of 10 000 items.
#[test]
fn known_counts() {
    let maize =
        Ranking::new(Problem::parse("6 8 14 16 23 24 28 29 41 48 49 56 60 67 75", "choose any").unwrap()).unwrap();
    // Fisher, The Design of Experiments (1935), section 21: 863 of the 32 768 reach the observed total.
    assert_eq!(maize.count(None, Some(&Number::from(48 + 67))).unwrap(), 863u32.into());
    let long = Ranking::new(Problem::parse("1..10000", "choose any").unwrap()).unwrap();
    assert_eq!(long.count(None, None).unwrap(), BigUint::from(1u32) << 10_000);
}

#[test]
fn the_counts_must_still_fit() {
    let read = |keys: &str| Problem::from_text(&format!("#{keys}"));
    assert!(read("coefficients=2,3,1&elements=1..5").unwrap_err().cause().contains("partial"));
    assert_eq!(read("coefficients=2,3,1&elements=1..2&partial=1").unwrap_err().code(), Code::Input);
    assert_eq!(read("coefficients=2x1+x3&elements=1..5&partial=1").unwrap().positions(), 3);
    assert_eq!(read("coefficients=2x1&names=a,b&elements=1..5&partial=1").unwrap().positions(), 2);
    assert_eq!(read("names=a,b&elements=0..9&partial=1").unwrap().coefficients(), [0.into(), 0.into()]);
    assert!(read("coefficients=1&elements=1..20000&partial=1").is_ok());
    assert_eq!(read("coefficients=1&elements=0..20000&partial=1").unwrap_err().code(), Code::Limit);
}
