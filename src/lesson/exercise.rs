//! "Another like this": a problem that is small enough to work by hand.

use crate::{Problem, Ranking, Result, Sense, app::text::wording::Kind, text::fields::Fields};
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::ops::RangeInclusive;

/// The ranks at which the first feasible row makes a fair exercise.
const FAIR: RangeInclusive<usize> = 3..=6;
const TRIES: usize = 200;

/// One with the same sense as `like`, and with repeats, leftovers, equal coefficients and a constraint where that has them.
pub(crate) fn another(like: &Problem, seed: u64) -> Result<Fields> {
    let (mut random, mut fields) = (Rng::with_seed(seed), Fields::default());
    for _ in 0..TRIES {
        fields = draw(like, &mut random);
        let problem = fields.problem(None)?;
        let rows = Ranking::new(problem.keeping(|_| false))?.rows().take(*FAIR.end()).collect::<Result<Vec<_>>>()?;
        let first_feasible = rows.iter().position(|row| problem.broken_by(&row.x).is_none());
        let fair = fields.constraints.is_empty() || first_feasible.is_some_and(|index| FAIR.contains(&(index + 1)));
        if fair && problem.coefficients() != like.coefficients() {
            break;
        }
    }
    Ok(fields)
}

fn draw(like: &Problem, random: &mut Rng) -> Fields {
    let repeats = |numbers: &[crate::Number]| numbers.iter().collect::<FxHashSet<_>>().len() < numbers.len();
    let leftovers = like.elements().len() > like.positions();
    let n = if like.positions() <= 3 { 3 } else { 4 };
    let (n, elements) = match Kind::of(like) {
        Kind::Choice if leftovers => (4, "choose any"),
        Kind::Choice => (4, "choose 2"),
        _ if leftovers => (3, "1..4"),
        _ if repeats(like.elements()) => (4, "1, 2, 2, 3"),
        _ => (n, ""),
    };
    let mut coefficients: Vec<u8> = (1..=12).collect();
    random.shuffle(&mut coefficients);
    if repeats(like.coefficients()) {
        coefficients[0] = coefficients[random.usize(1..n)];
    }
    let constraint = |_| {
        let (one, sign) = (random.usize(1..n), if random.bool() { "<=" } else { ">=" });
        let factor = if random.bool() { "2" } else { "" };
        format!("{factor}x{one} + x{} {sign} {}", random.usize(one + 1..=n), random.usize(1..=9))
    };
    Fields {
        coefficients: coefficients[..n].iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
        elements: elements.into(),
        constraints: like.constraints().first().map(constraint).unwrap_or_default(),
        sense: if like.sense() == Sense::Max { "max".into() } else { String::new() },
        partial: elements == "1..4",
        ..Fields::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exercises_are_small_varied_and_of_their_kind() {
        for elements in ["", "1 1 2 3 4 5", "choose 3", "choose any"] {
            let like = Problem::parse("9.1 8 7 5 3 1", elements).unwrap().subject_to("x1 < x2").unwrap();
            let drawn: Vec<_> = (0..20).map(|seed| another(&like, seed).unwrap()).collect();
            assert!(drawn.iter().map(|fields| &fields.coefficients).collect::<FxHashSet<_>>().len() > 15);
            for problem in drawn.iter().map(|fields| fields.problem(None).unwrap()) {
                let ranking = Ranking::new(problem.clone()).unwrap();
                let rank = ranking.unconstrained().rank_of(&ranking.rows().next().unwrap().unwrap().x).unwrap();
                assert!(FAIR.contains(&rank.try_into().unwrap()) && problem.positions() == 4);
                assert_eq!(Kind::of(&problem), Kind::of(&like));
            }
        }
    }
}
