//! How the problem was read, in words and formulas short enough to take in.

use crate::{
    Constraint, Number, Ranking, Relation, Sense,
    app::worker::protocol::Description,
    problem::constraint::factor,
    text::format::{count, counted, grouped, name, subscript},
};

/// The most items that are written out.
const SHOWN: usize = 8;

pub(crate) fn describe(ranking: &Ranking, wanted: usize) -> Description {
    let (problem, scale, total) = (ranking.problem(), &ranking.model.scale, ranking.model.space.total());
    let terms: Vec<_> = problem.coefficients().iter().cloned().enumerate().collect();
    let elements = shortened(problem.elements(), "…", &|element| element.to_string()).join(", ");
    let (n, given) = (problem.positions(), problem.constraints().len());
    let permutations = if total == 1.into() { "permutation" } else { "distinct permutations" };
    let constraints = if given > 0 { format!(", under {}", counted(given, "constraint")) } else { String::new() };
    Description {
        formula: format!("L(x) = {}", sum(&terms)),
        facts: format!(
            "n = {}; the elements {elements} have {} {permutations}{constraints}.",
            grouped(n),
            count(&total)
        ),
        names: (0..n).map(|position| name(problem, position)).collect(),
        elements: ranking.elements().iter().map(Number::to_string).collect(),
        scale: scale.clone(),
        constrained: given > 0,
        maximised: problem.sense() == Sense::Max,
        arrangements: total,
        wanted,
    }
}

pub(crate) fn constraint(constraint: &Constraint) -> String {
    let relation = match constraint.relation() {
        Relation::AtMost => "≤",
        Relation::AtLeast => "≥",
        other => other.as_str(),
    };
    format!("{} {relation} {}", sum(constraint.terms()), constraint.rhs())
}

fn shortened<T>(items: &[T], gap: &str, write: &dyn Fn(&T) -> String) -> Vec<String> {
    match items {
        [first, second, third, .., last] if items.len() > SHOWN => {
            vec![write(first), write(second), write(third), gap.into(), write(last)]
        }
        _ => items.iter().map(write).collect(),
    }
}

fn sum(terms: &[(usize, Number)]) -> String {
    let term = |(position, coefficient): &(usize, Number)| {
        let factor = factor(coefficient.abs().to_string());
        format!("{} {factor}{}", if coefficient.is_negative() { '−' } else { '+' }, subscript("x", position + 1))
    };
    let text = shortened(terms, "+ …", &term).join(" ");
    text.strip_prefix("− ").map_or_else(|| text.strip_prefix("+ ").unwrap_or("0").into(), |rest| format!("−{rest}"))
}
