//! Makes up a problem for the "Another like this" button of practice mode.
//!
//! The exercise is small enough to work by hand, with three or four positions and coefficients from 1 to 12. It keeps
//! the features of the learner's current problem: the sense, repeated elements, unused elements, equal coefficients,
//! and whether there is a constraint. Problems are drawn at random until one makes a fair exercise.

use crate::{Number, Problem, Ranking, Result, Sense, app::text::wording::Kind, text::fields::Fields};
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::ops::RangeInclusive;

/// An exercise with a constraint is fair if its first feasible permutation has one of these ranks. The constraint then
/// matters, but the learner does not have to list many permutations.
const FAIR_RANKS: RangeInclusive<usize> = 3..=6;
/// The most problems that are drawn. If none is fair, the last one is used.
const MAX_DRAWS: usize = 200;
const COEFFICIENTS: RangeInclusive<u8> = 1..=12;
/// The right-hand sides that a constraint may have.
const BOUNDS: RangeInclusive<usize> = 1..=9;

/// Returns the form's fields for an exercise that resembles the problem `like`, but has other coefficients.
pub(crate) fn another(like: &Problem, seed: u64) -> Result<Fields> {
    let mut random = Rng::with_seed(seed);
    let mut fields = Fields::default();
    for _ in 0..MAX_DRAWS {
        fields = draw_fields(like, &mut random);
        let problem = fields.problem(None)?;
        if is_fair(&problem)? && problem.coefficients() != like.coefficients() {
            break;
        }
    }
    Ok(fields)
}

fn is_fair(problem: &Problem) -> Result<bool> {
    if problem.constraints().is_empty() {
        return Ok(true);
    }
    let unconstrained = Ranking::new(problem.keeping(|_| false))?;
    for (permutation, rank) in unconstrained.rows().take(*FAIR_RANKS.end()).zip(1..) {
        if problem.broken_by(&permutation?.x).is_none() {
            return Ok(FAIR_RANKS.contains(&rank));
        }
    }
    Ok(false)
}

/// The part of an exercise that is not random.
struct Template {
    positions: usize,
    /// The text of the elements field. If it is empty, the elements are 1, …, n.
    elements: &'static str,
    /// Whether the form's "partial" option must be on, which allows more elements than positions.
    partial: bool,
}

impl Template {
    fn resembling(like: &Problem) -> Self {
        let has_unused_elements = like.elements().len() > like.positions();
        if Kind::of(like) == Kind::Choice {
            let elements = if has_unused_elements { "choose any" } else { "choose 2" };
            Self { positions: 4, elements, partial: false }
        } else if has_unused_elements {
            Self { positions: 3, elements: "1..4", partial: true }
        } else if has_repeats(like.elements()) {
            Self { positions: 4, elements: "1, 2, 2, 3", partial: false }
        } else {
            Self { positions: like.positions().clamp(3, 4), elements: "", partial: false }
        }
    }
}

fn draw_fields(like: &Problem, random: &mut Rng) -> Fields {
    let Template { positions, elements, partial } = Template::resembling(like);

    let mut coefficients: Vec<u8> = COEFFICIENTS.collect();
    random.shuffle(&mut coefficients);
    coefficients.truncate(positions);
    if has_repeats(like.coefficients()) {
        coefficients[0] = coefficients[random.usize(1..positions)];
    }
    let coefficients: Vec<String> = coefficients.iter().map(ToString::to_string).collect();

    let constraints = if like.constraints().is_empty() { String::new() } else { draw_constraint(positions, random) };
    Fields {
        coefficients: coefficients.join(", "),
        elements: elements.into(),
        constraints,
        sense: if like.sense() == Sense::Max { "max".into() } else { String::new() },
        partial,
        ..Fields::default()
    }
}

/// Draws a constraint on two positions, such as `2x1 + x3 <= 7`.
fn draw_constraint(positions: usize, random: &mut Rng) -> String {
    let first = random.usize(1..positions);
    let relation = if random.bool() { "<=" } else { ">=" };
    let factor = if random.bool() { "2" } else { "" };
    let second = random.usize(first + 1..=positions);
    let bound = random.usize(BOUNDS);
    format!("{factor}x{first} + x{second} {relation} {bound}")
}

fn has_repeats(numbers: &[Number]) -> bool {
    let distinct: FxHashSet<&Number> = numbers.iter().collect();
    distinct.len() < numbers.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exercises_are_small_varied_and_of_their_kind() {
        for elements in ["", "1 1 2 3 4 5", "choose 3", "choose any"] {
            let like = Problem::parse("9.1 8 7 5 3 1", elements).unwrap().subject_to("x1 < x2").unwrap();
            let drawn: Vec<_> = (0..20).map(|seed| another(&like, seed).unwrap()).collect();
            let distinct: FxHashSet<_> = drawn.iter().map(|fields| &fields.coefficients).collect();
            assert!(distinct.len() > 15);
            for problem in drawn.iter().map(|fields| fields.problem(None).unwrap()) {
                let ranking = Ranking::new(problem.clone()).unwrap();
                let optimum = ranking.rows().next().unwrap().unwrap();
                let rank = ranking.unconstrained().rank_of(&optimum.x).unwrap();
                assert!(FAIR_RANKS.contains(&rank.try_into().unwrap()));
                assert_eq!(problem.positions(), 4);
                assert_eq!(Kind::of(&problem), Kind::of(&like));
            }
        }
    }
}
