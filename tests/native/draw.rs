//! Seeded random problems, of every kind that has tripped such engines up.

use crate::brute::{Case, Ratio, dot};
use fastrand::Rng;
use num_bigint::BigInt;

/// Runs `test` on so many seeds, or on `PERMRANK_SEEDS` times as many, and names the seed that fails.
pub fn seeded(seeds: u64, test: impl Fn(&mut Rng)) {
    struct Report(u64);
    impl Drop for Report {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }
    let times = std::env::var("PERMRANK_SEEDS").map_or(1, |times| times.parse().unwrap());
    for seed in 0..seeds * times {
        let _report = Report(seed);
        test(&mut Rng::with_seed(seed));
    }
}

pub fn whole(value: i64) -> Ratio {
    Ratio::from_integer(value.into())
}

fn power(exponent: i32) -> Ratio {
    Ratio::from_integer(BigInt::from(10)).pow(exponent)
}

pub fn list(rng: &mut Rng, n: usize) -> Vec<Ratio> {
    let kind = rng.u8(..11);
    let draw = |index: usize| match kind {
        0 => whole(index as i64 + 1),
        1 => whole(rng.i64(0..2)),
        2 => whole(rng.i64(-2..3)),
        3 => whole(rng.i64(-50..50)),
        4 => whole(rng.i64(-999..999)) * power(-2),
        5 => whole(rng.i64(-9..9)) / whole(rng.i64(1..8)),
        6 => whole(rng.i64(..) / 100) * power(-17),
        7 => whole(rng.i64(-3..4)) * power(rng.choice([15, 0, -3]).unwrap()),
        8 => whole(rng.i64(-3..4)) * power(rng.choice([-12, 0, 9]).unwrap()) + whole(rng.i64(0..2)),
        9 => whole(7),
        _ => whole(rng.i64(1..1000)),
    };
    (0..n).map(draw).collect()
}

pub fn free(rng: &mut Rng, n: usize) -> Case {
    Case { coefficients: list(rng, n), elements: list(rng, n), constraints: Vec::new(), maximise: rng.bool() }
}

pub fn shuffled(rng: &mut Rng, elements: &[Ratio]) -> Vec<Ratio> {
    let mut x = elements.to_vec();
    rng.shuffle(&mut x);
    x
}

/// Each right-hand side is met exactly by some arrangement, or misses one by a hair.
pub fn constrained(rng: &mut Rng, n: usize) -> Case {
    let case = free(rng, n);
    constrain(rng, case)
}

/// A problem with `extra` more elements than positions. Half of them have few kinds of element.
pub fn partial(rng: &mut Rng, n: usize, extra: usize) -> Case {
    let (case, kinds) = (free(rng, n), rng.i64(2..5));
    let elements = if rng.bool() {
        list(rng, n + extra)
    } else {
        (0..n + extra).map(|_| whole(rng.i64(0..kinds) * 3 - 2)).collect()
    };
    let coefficients =
        if rng.u8(..3) == 0 { (0..n).map(|_| whole(rng.i64(-2..2))).collect() } else { case.coefficients };
    Case { elements, coefficients, ..case }
}

pub fn constrain(rng: &mut Rng, mut case: Case) -> Case {
    let n = case.coefficients.len();
    let mut witness = shuffled(rng, &case.elements);
    for _ in 0..rng.usize(1..5) {
        let mut row = match rng.u8(..10) {
            0 => vec![whole(0); n],
            1 => case.coefficients.clone(),
            2 if !case.constraints.is_empty() => case.constraints[0].0.iter().map(|entry| entry * whole(-2)).collect(),
            _ => list(rng, n),
        };
        if rng.u8(..3) == 0 {
            row.iter_mut().filter(|_| rng.usize(..n) > 1).for_each(|entry| *entry = whole(0));
        }
        if rng.u8(..4) == 0 {
            witness = shuffled(rng, &case.elements);
        }
        let rhs = dot(&row, &witness) + if rng.u8(..8) == 0 { power(-10) * whole(rng.i64(-1..2)) } else { whole(0) };
        if rhs.numer().bits() < 190 {
            case.constraints.push((row, rng.choice(["<=", "<=", ">=", ">=", "=", "<", ">"]).unwrap(), rhs));
        }
    }
    case
}

/// Constraints as people pose them: bounds, windows, precedences, sums over groups and a budget. Elements may repeat or
/// be left over. Most hold at one arrangement.
pub fn posed(rng: &mut Rng, n: usize) -> Case {
    let extra = rng.choice([0, 0, 0, 1, 2]).unwrap();
    let mut case = partial(rng, n - extra.min(n - 1), extra);
    let (n, plain) = (case.coefficients.len(), rng.bool());
    case.elements.iter_mut().zip(1..).filter(|_| plain).for_each(|(element, place)| *element = whole(place));
    let (x, kinds) = (shuffled(rng, &case.elements), rng.u8(1..32));
    for kind in (0..rng.usize(1..5 * n)).map(|index| index % 5).filter(|kind| kinds >> kind & 1 == 1) {
        let mut row = vec![whole(0); n];
        match kind {
            0 | 1 => row[rng.usize(..n)] = whole(1),
            2 => [1, -1].into_iter().for_each(|sign| row[rng.usize(..n)] += whole(sign)),
            3 => row.iter_mut().filter(|_| rng.u8(..5) < 2).for_each(|entry| *entry = whole(1)),
            _ => row.iter_mut().for_each(|entry| *entry = whole(rng.i64(0..30))),
        }
        let other = shuffled(rng, &case.elements);
        let (own, rhs) = (dot(&row, &x), dot(&row, &other));
        let op = match own.cmp(&rhs) {
            _ if kind == 3 => "=",
            std::cmp::Ordering::Less => "<",
            _ => ">=",
        };
        case.constraints.push((row, op, if kind == 3 && rng.u8(..20) > 0 { own } else { rhs }));
    }
    case
}

/// Numbers that are hard on floating point: long ones, ones that differ only in their last digits, and mixed scales.
fn awkward_list(rng: &mut Rng, n: usize) -> Vec<Ratio> {
    let large = power(rng.choice([6, 14, 20, 40]).unwrap());
    let kind = rng.u8(..8);
    let draw = |_| match kind {
        0 => &large + whole(rng.i64(0..20)),
        1 => &large * whole(rng.i64(0..3)) + whole(rng.i64(-9..9)),
        2 => whole(rng.i64(..)) * whole(rng.i64(..)),
        _ => whole(rng.i64(1..30)),
    };
    if kind < 5 { (0..n).map(draw).collect() } else { list(rng, n) }
}

/// A problem with two distinct elements: budgets, quotas, coverings and equalities, with any range of counts.
pub fn choice(rng: &mut Rng) -> Case {
    // The engine narrows only problems of over 16 positions. The brute force can take those if few are chosen.
    let (n, most) =
        if rng.u8(..3) == 0 { (rng.usize(17..20), rng.usize(1..4)) } else { (rng.usize(2..10), rng.usize(1..10)) };
    let most = most.min(n);
    let fewest = if rng.bool() { most } else { rng.usize(0..=most) };
    let [low, high] = rng.choice([[0, 1], [0, 1], [1, 0], [-2, 5]]).unwrap().map(whole);
    let elements = [vec![high; most], vec![low; n - fewest]].concat();
    let mut case = Case { coefficients: awkward_list(rng, n), elements, constraints: Vec::new(), maximise: rng.bool() };
    let witness = shuffled(rng, &case.elements);
    for _ in 0..rng.usize(1..7) {
        let row = match rng.u8(..6) {
            0 => case.coefficients.iter().map(|coefficient| coefficient - whole(3)).collect(),
            1 | 2 => awkward_list(rng, n),
            3 => (0..n).map(|_| whole(rng.choice([0, 0, 1, -1, 2, 20]).unwrap())).collect(),
            _ => (0..n).map(|_| whole(i64::from(rng.u8(..3) == 0))).collect::<Vec<_>>(),
        };
        let own = dot(&row, &witness);
        let rhs = if rng.bool() { own.clone() } else { dot(&row, &shuffled(rng, &case.elements)) };
        let op = match own.cmp(&rhs) {
            std::cmp::Ordering::Less => "<",
            std::cmp::Ordering::Greater => ">",
            std::cmp::Ordering::Equal => rng.choice(["<=", "<=", ">=", ">=", "=", "=", "<"]).unwrap(),
        };
        if rhs.numer().bits() < 190 {
            case.constraints.push((row, op, rhs));
        }
    }
    case
}

/// Jobs under precedences, some with lags, and at times with other constraints too.
pub fn schedule(rng: &mut Rng) -> Case {
    let n = rng.usize(3..8);
    let elements = if rng.bool() { (1..=n as i64).map(whole).collect() } else { awkward_list(rng, n) };
    let mut case = Case { coefficients: awkward_list(rng, n), elements, constraints: Vec::new(), maximise: rng.bool() };
    let witness = shuffled(rng, &case.elements);
    for _ in 0..rng.usize(1..2 * n) {
        let mut row = vec![whole(0); n];
        let (one, other) = (rng.usize(..n), rng.usize(..n));
        row[one] = whole(1);
        if one != other {
            row[other] = whole(-1);
        }
        let is_below = witness[one] < witness[other];
        let constraint = match rng.u8(..20) {
            _ if one == other => (rng.choice(["<=", ">="]).unwrap(), witness[one].clone()),
            0 => (rng.choice(["<=", ">=", "="]).unwrap(), dot(&row, &witness)),
            1 => ("<", whole(0)),
            _ => (if is_below { rng.choice(["<", "<="]).unwrap() } else { ">" }, whole(0)),
        };
        case.constraints.push((row, constraint.0, constraint.1));
    }
    if rng.u8(..4) == 0 {
        let row = list(rng, n);
        let rhs = dot(&row, &witness);
        case.constraints.extend((rhs.numer().bits() < 190).then_some((row, "<=", rhs)));
    }
    case
}
