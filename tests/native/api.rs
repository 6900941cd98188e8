//! What the Rust API guidelines ask of the public types.

use crate::{
    brute::{number, ratio},
    draw::{self, seeded},
};
use num_traits::Zero;
use permrank::{BigInt, Detail, Number, Problem, Ranking, TwoLists};
use std::collections::HashSet;

#[test]
fn operators_agree_with_the_ratio_library() {
    seeded(300, |rng| {
        let (a, b) = (draw::list(rng, 1).remove(0), draw::list(rng, 1).remove(0));
        let (x, y) = (number(&a), number(&b));
        assert_eq!(ratio(&(x.clone() + y.clone())), &a + &b);
        assert_eq!(ratio(&(x.clone() - &y)), &a - &b);
        assert_eq!(ratio(&(&x * -y.clone())), &a * -&b);
        assert_eq!(ratio(&[x.clone(), y.clone()].into_iter().product()), &a * &b);
        assert_eq!(x.checked_div(&y).as_ref().map(ratio), (!b.is_zero()).then(|| &a / &b));
        let mut z = x.clone();
        z *= &y;
        z -= x;
        z /= Number::from(3);
        assert_eq!(ratio(&z), (&a * &b - &a) / BigInt::from(3));
    });
}

#[test]
fn equal_numbers_hash_alike() {
    let [half, third]: [Number; 2] = ["0.50", "2/6"].map(|text| text.parse().unwrap());
    let numbers = HashSet::from([&half - &half, Number::default(), &half + &third - &third, half, third]);
    assert_eq!(numbers.len(), 3);
}

#[test]
fn size_hints_bracket_what_is_left() {
    fn check(mut rows: impl Iterator, left: usize, arrangements: usize) {
        assert_eq!(rows.size_hint().1, Some(arrangements));
        for left in (0..=left).rev() {
            let (least, most) = rows.size_hint();
            assert!((least..=most.unwrap()).contains(&left));
            assert_eq!(rows.next().is_some(), left > 0);
        }
        assert_eq!(rows.size_hint(), (0, Some(0)));
    }
    seeded(40, |rng| {
        let case = draw::constrained(&mut rng.fork(), rng.usize(1..6));
        let arrangements = crate::brute::Case { constraints: vec![], ..case.clone() }.listing().len();
        let ranking = Ranking::new(case.problem()).unwrap();
        check(ranking.rows(), case.listing().len(), arrangements);
        check(TwoLists::new(&ranking), arrangements, arrangements);
    });
    assert_eq!(Ranking::new(Problem::parse("1..30", "").unwrap()).unwrap().rows().size_hint(), (0, None));
}

#[test]
fn debug_shows_what_a_caller_has_set() {
    let ranking = Ranking::new(Problem::parse("9, 8.4", "").unwrap()).unwrap();
    assert!(format!("{ranking:?}").contains("coefficients: [9, 8.4]"));
    assert!(format!("{:?}", ranking.batches(Detail::Values)).contains("detail: Values"));
}
