//! Questions that the engine refuses, because they are wrong or need too much memory.

use crate::support::{assert_cause, untimed};
use fastrand::Rng;
use permrank::{Code, Number, Problem};

#[test]
fn a_wrong_permutation_is_told_what_is_wrong() {
    // Constraints are numbered by their lines, so this one is constraint 2.
    let ranking = untimed(Problem::parse("3, 2, 1", "1, 1, 2").unwrap().subject_to("\nx1 >= 2").unwrap());
    let faults: [(&[i64], &str); 4] = [
        (&[1, 2], "2 numbers"),
        (&[1, 5, 2], "“5” is not one"),
        (&[2, 2, 1], "“2” occurs more"),
        (&[1, 1, 2], "constraint 2"),
    ];
    for (x, cause) in faults {
        let x: Vec<Number> = x.iter().copied().map(Number::from).collect();
        let error = ranking.next(&x).unwrap_err();
        assert_eq!(error.field(), "x", "{error}");
        assert_cause(&error, cause);
    }
}

#[test]
fn a_count_that_needs_too_much_memory_is_refused() {
    const POSITIONS: i64 = 3000;
    let mut rng = Rng::with_seed(3);
    let coefficients = (0..POSITIONS).map(|_| Number::from(rng.i64(0..1 << 30)));
    let ranking = untimed(Problem::new(coefficients).unwrap());
    let mut x: Vec<Number> = (1..=POSITIONS).map(Number::from).collect();
    rng.shuffle(&mut x);

    let error = ranking.rank_of(&x).unwrap_err();
    assert_eq!(error.code(), Code::Limit, "{error}");
    assert_cause(&error, "1 GiB");
}
