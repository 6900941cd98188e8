//! Draws random problems from seeds, so that every run of the tests sees the same ones.
//!
//! The problems are meant to be awkward: they have ties, repeated elements, fractions, numbers of very different sizes,
//! and constraints that only just hold. Most constraints are fitted to a *witness*, a random permutation of the
//! elements, so that the problem usually has a solution.
//!
//! Adding, removing or reordering a draw changes the problem that each seed stands for. The crate's unit tests include
//! this file too.

use crate::brute::{Case, Comparison, Ratio, dot};
use fastrand::Rng;
use num_bigint::BigInt;
use std::{cmp::Ordering, ops::Range};

/// Runs `test` once for each seed below `seeds`, and prints the seed if it fails.
/// The environment variable `PERMRANK_SEEDS` multiplies the number of seeds.
pub fn seeded(seeds: u64, mut test: impl FnMut(&mut Rng)) {
    for seed in 0..seeds * seed_factor() {
        let _reporter = SeedReporter { seed };
        test(&mut Rng::with_seed(seed));
    }
}

fn seed_factor() -> u64 {
    match std::env::var("PERMRANK_SEEDS") {
        Ok(factor) => factor.parse().expect("PERMRANK_SEEDS is a whole number"),
        Err(_) => 1,
    }
}

/// Prints its seed if it is dropped by a panic.
struct SeedReporter {
    seed: u64,
}

impl Drop for SeedReporter {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("failed with seed {}", self.seed);
        }
    }
}

// Numbers and lists

pub fn whole(value: i64) -> Ratio {
    Ratio::from_integer(value.into())
}

pub fn power_of_ten(exponent: i32) -> Ratio {
    Ratio::from_integer(BigInt::from(10)).pow(exponent)
}

/// Returns `true` with the probability 1 / `chances`.
pub fn one_in(rng: &mut Rng, chances: u8) -> bool {
    rng.u8(..chances) == 0
}

/// One of the `options`, each as likely as any other. Repeat an option to make it more likely.
pub fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

pub fn shuffled(rng: &mut Rng, elements: &[Ratio]) -> Vec<Ratio> {
    let mut x = elements.to_vec();
    rng.shuffle(&mut x);
    x
}

/// `n` whole numbers from the `range`.
pub fn wholes(rng: &mut Rng, n: usize, range: Range<i64>) -> Vec<Ratio> {
    (0..n).map(|_| whole(rng.i64(range.clone()))).collect()
}

/// The numbers from 1 to `n`.
fn one_to(n: usize) -> Vec<Ratio> {
    (1..=n as i64).map(whole).collect()
}

/// `n` numbers, all in the same randomly chosen style.
pub fn list(rng: &mut Rng, n: usize) -> Vec<Ratio> {
    let style = rng.u8(..11);
    let draw_number = |index: usize| match style {
        // 1, 2, 3 and so on.
        0 => whole(index as i64 + 1),
        // Zeros and ones.
        1 => whole(rng.i64(0..2)),
        // A few values of either sign, which repeat often.
        2 => whole(rng.i64(-2..3)),
        // Small numbers of either sign.
        3 => whole(rng.i64(-50..50)),
        // Two decimal places.
        4 => whole(rng.i64(-999..999)) * power_of_ten(-2),
        // Fractions with different denominators.
        5 => whole(rng.i64(-9..9)) / whole(rng.i64(1..8)),
        // 17 decimal places, like a printed double.
        6 => whole(rng.i64(..) / 100) * power_of_ten(-17),
        // Very different sizes in one list.
        7 => whole(rng.i64(-3..4)) * power_of_ten(pick(rng, &[15, 0, -3])),
        // Very different sizes within one number.
        8 => whole(rng.i64(-3..4)) * power_of_ten(pick(rng, &[-12, 0, 9])) + whole(rng.i64(0..2)),
        // All equal.
        9 => whole(7),
        // Positive numbers that seldom repeat.
        _ => whole(rng.i64(1..1000)),
    };
    (0..n).map(draw_number).collect()
}

/// Like [`list`], but often with numbers that a double cannot hold or cannot tell apart.
fn awkward_list(rng: &mut Rng, n: usize) -> Vec<Ratio> {
    let large = power_of_ten(pick(rng, &[6, 14, 20, 40]));
    match rng.u8(..8) {
        // Numbers that differ only in their last digits.
        0 => (0..n).map(|_| &large + whole(rng.i64(0..20))).collect(),
        // Small clusters that lie far apart.
        1 => (0..n).map(|_| &large * whole(rng.i64(0..3)) + whole(rng.i64(-9..9))).collect(),
        // Numbers of up to 126 bits.
        2 => (0..n).map(|_| whole(rng.i64(..)) * whole(rng.i64(..))).collect(),
        3 | 4 => wholes(rng, n, 1..30),
        _ => list(rng, n),
    }
}

/// Whether a right-hand side is short enough for the crate, which takes 60 digits, or about 199 bits.
fn is_short_enough(rhs: &Ratio) -> bool {
    const MOST_BITS: u64 = 190;
    rhs.numer().bits() < MOST_BITS
}

// Problems with no particular structure

/// A function that draws a problem of a given size.
pub type Draw = fn(&mut Rng, usize) -> Case;

/// Picks a size, and draws a problem of that size. The problem uses a fork of `rng`, so it does not affect later draws.
pub fn sized(rng: &mut Rng, sizes: Range<usize>, draw: Draw) -> Case {
    let mut fork = rng.fork();
    let n = rng.usize(sizes);
    draw(&mut fork, n)
}

/// A problem with `n` positions, `n` elements and no constraints.
pub fn free(rng: &mut Rng, n: usize) -> Case {
    let coefficients = list(rng, n);
    let elements = list(rng, n);
    Case::unconstrained(coefficients, elements, rng.bool())
}

/// A problem with `n` positions, `n + extra` elements and no constraints. Half of them have few distinct elements.
pub fn partial(rng: &mut Rng, n: usize, extra: usize) -> Case {
    let mut case = free(rng, n);
    let distinct_elements = rng.i64(2..5);
    if rng.bool() {
        case.elements = list(rng, n + extra);
    } else {
        case.elements = (0..n + extra).map(|_| whole(rng.i64(0..distinct_elements) * 3 - 2)).collect();
    }
    // Coefficients around 0 test where the leftover elements go, since those count as having the coefficient 0.
    if one_in(rng, 3) {
        case.coefficients = wholes(rng, n, -2..2);
    }
    case
}

/// A [`free`] problem with the constraints of [`constrain`].
pub fn constrained(rng: &mut Rng, n: usize) -> Case {
    let case = free(rng, n);
    constrain(rng, case)
}

/// Adds up to four constraints. Some permutation meets each right-hand side exactly, or misses it by 10⁻¹⁰.
pub fn constrain(rng: &mut Rng, mut case: Case) -> Case {
    let mut witness = shuffled(rng, &case.elements);
    for _ in 0..rng.usize(1..5) {
        let coefficients = left_hand_side(rng, &case);
        if one_in(rng, 4) {
            witness = shuffled(rng, &case.elements);
        }
        let mut rhs = dot(&coefficients, &witness);
        if one_in(rng, 8) {
            rhs += power_of_ten(-10) * whole(rng.i64(-1..2));
        }
        if is_short_enough(&rhs) {
            let relation = pick(rng, &["<=", "<=", ">=", ">=", "=", "<", ">"]);
            case.constraints.push(Comparison { coefficients, relation, rhs });
        }
    }
    case
}

/// The coefficients of a further constraint for `case`.
fn left_hand_side(rng: &mut Rng, case: &Case) -> Vec<Ratio> {
    let n = case.positions();
    let mut coefficients = match (rng.u8(..10), case.constraints.first()) {
        // A constraint that holds always or never.
        (0, _) => vec![whole(0); n],
        // A bound on the objective itself.
        (1, _) => case.coefficients.clone(),
        // A constraint that is parallel to the first.
        (2, Some(first)) => first.coefficients.iter().map(|coefficient| coefficient * whole(-2)).collect(),
        _ => list(rng, n),
    };
    if one_in(rng, 3) {
        // Keep about two of the terms.
        for coefficient in &mut coefficients {
            if rng.usize(..n) > 1 {
                *coefficient = whole(0);
            }
        }
    }
    coefficients
}

// Problems with constraints as people pose them

/// The shape of a constraint in a [`posed`] problem.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// A limit on one position.
    Bound,
    /// A limit on the difference between two positions.
    Precedence,
    /// An exact sum over a group of positions.
    GroupSum,
    /// A limit on a weighted sum of all the positions.
    Budget,
}

/// A problem of size `n` under bounds, precedences, sums over groups and budgets. Elements may repeat or be left
/// over. Nearly all the constraints hold at the same witness.
pub fn posed(rng: &mut Rng, n: usize) -> Case {
    const SHAPES: [Shape; 5] = [Shape::Bound, Shape::Bound, Shape::Precedence, Shape::GroupSum, Shape::Budget];

    let extra = pick(rng, &[0, 0, 0, 1, 2]);
    let positions = n - extra.min(n - 1);
    let mut case = partial(rng, positions, extra);
    if rng.bool() {
        case.elements = one_to(case.elements.len());
    }
    let witness = shuffled(rng, &case.elements);

    // The shapes take turns, but a problem uses only those whose bit is set here.
    let shapes_in_use = rng.u8(1..1 << SHAPES.len());
    for turn in 0..rng.usize(1..SHAPES.len() * positions) {
        let index = turn % SHAPES.len();
        if shapes_in_use & (1 << index) != 0 {
            let constraint = posed_constraint(rng, SHAPES[index], &case, &witness);
            case.constraints.push(constraint);
        }
    }
    case
}

fn posed_constraint(rng: &mut Rng, shape: Shape, case: &Case, witness: &[Ratio]) -> Comparison {
    let n = case.positions();
    let mut coefficients = vec![whole(0); n];
    match shape {
        Shape::Bound => coefficients[rng.usize(..n)] = whole(1),
        Shape::Precedence => {
            coefficients[rng.usize(..n)] += whole(1);
            coefficients[rng.usize(..n)] -= whole(1);
        }
        Shape::GroupSum => {
            for coefficient in &mut coefficients {
                if rng.u8(..5) < 2 {
                    *coefficient = whole(1);
                }
            }
        }
        Shape::Budget => coefficients = wholes(rng, n, 0..30),
    }

    let at_witness = dot(&coefficients, witness);
    let elsewhere = dot(&coefficients, &shuffled(rng, &case.elements));
    if shape == Shape::GroupSum {
        let rhs = if one_in(rng, 20) { elsewhere } else { at_witness };
        return Comparison { coefficients, relation: "=", rhs };
    }
    let relation = if at_witness < elsewhere { "<" } else { ">=" };
    Comparison { coefficients, relation, rhs: elsewhere }
}

/// A problem with two distinct elements, so that a solution is a choice of positions. The number chosen may be fixed or
/// lie in a range. The constraints are budgets, quotas, coverings and equalities.
pub fn choice(rng: &mut Rng) -> Case {
    // The engine narrows only problems of over 16 positions. The brute force can take those if few are chosen.
    let is_long = one_in(rng, 3);
    let n = rng.usize(if is_long { 17..20 } else { 2..10 });
    let most_chosen = rng.usize(if is_long { 1..4 } else { 1..10 }).min(n);
    let fewest_chosen = if rng.bool() { most_chosen } else { rng.usize(0..=most_chosen) };
    let [unchosen, chosen] = pick(rng, &[[0, 1], [0, 1], [1, 0], [-2, 5]]).map(whole);
    let elements = [vec![chosen; most_chosen], vec![unchosen; n - fewest_chosen]].concat();
    let coefficients = awkward_list(rng, n);
    let mut case = Case::unconstrained(coefficients, elements, rng.bool());

    let witness = shuffled(rng, &case.elements);
    for _ in 0..rng.usize(1..7) {
        let constraint = choice_constraint(rng, &case, &witness);
        if is_short_enough(&constraint.rhs) {
            case.constraints.push(constraint);
        }
    }
    case
}

fn choice_constraint(rng: &mut Rng, case: &Case, witness: &[Ratio]) -> Comparison {
    let n = case.positions();
    let coefficients: Vec<Ratio> = match rng.u8(..6) {
        // A budget that follows the objective closely, as in a hard knapsack problem.
        0 => case.coefficients.iter().map(|coefficient| coefficient - whole(3)).collect(),
        // A budget that has nothing to do with the objective.
        1 | 2 => awkward_list(rng, n),
        // Small coefficients, among which a few dominate.
        3 => (0..n).map(|_| whole(pick(rng, &[0, 0, 1, -1, 2, 20]))).collect(),
        // A quota on a group of positions.
        _ => (0..n).map(|_| whole(i64::from(one_in(rng, 3)))).collect(),
    };
    let at_witness = dot(&coefficients, witness);
    let rhs = if rng.bool() { at_witness.clone() } else { dot(&coefficients, &shuffled(rng, &case.elements)) };
    let relation = match at_witness.cmp(&rhs) {
        Ordering::Less => "<",
        Ordering::Greater => ">",
        Ordering::Equal => pick(rng, &["<=", "<=", ">=", ">=", "=", "=", "<"]),
    };
    Comparison { coefficients, relation, rhs }
}

/// A problem whose positions are jobs and whose elements are times. Most constraints say that one job precedes another.
pub fn schedule(rng: &mut Rng) -> Case {
    let n = rng.usize(3..8);
    let elements = if rng.bool() { one_to(n) } else { awkward_list(rng, n) };
    let coefficients = awkward_list(rng, n);
    let mut case = Case::unconstrained(coefficients, elements, rng.bool());

    let witness = shuffled(rng, &case.elements);
    for _ in 0..rng.usize(1..2 * n) {
        case.constraints.push(schedule_constraint(rng, &witness));
    }
    // Some schedules also have a constraint on all the jobs.
    if one_in(rng, 4) {
        let coefficients = list(rng, n);
        let rhs = dot(&coefficients, &witness);
        if is_short_enough(&rhs) {
            case.constraints.push(Comparison { coefficients, relation: "<=", rhs });
        }
    }
    case
}

/// A constraint between two random jobs. If they are the same job, it is a deadline or a release time.
fn schedule_constraint(rng: &mut Rng, witness: &[Ratio]) -> Comparison {
    let n = witness.len();
    let job = rng.usize(..n);
    let other_job = rng.usize(..n);
    let variant = rng.u8(..20);

    let mut coefficients = vec![whole(0); n];
    coefficients[job] = whole(1);
    if job == other_job {
        return Comparison { coefficients, relation: pick(rng, &["<=", ">="]), rhs: witness[job].clone() };
    }
    coefficients[other_job] = whole(-1);
    let (relation, rhs) = match variant {
        // The lag between the two jobs in the witness.
        0 => (pick(rng, &["<=", ">=", "="]), dot(&coefficients, witness)),
        // A precedence that ignores the witness, and so may close a cycle.
        1 => ("<", whole(0)),
        // The order of the two jobs in the witness.
        _ if witness[job] < witness[other_job] => (pick(rng, &["<", "<="]), whole(0)),
        _ => (">", whole(0)),
    };
    Comparison { coefficients, relation, rhs }
}
