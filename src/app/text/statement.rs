//! States the problem in one sentence, so that the user can check how it was read.
//!
//! A problem from a table is stated in the table's words: "The 2 of 3 rows with the highest total Points, under 1
//! rule." Any other is stated as mathematics: "Minimise L(x) = −2x₁ + 3x₂ over the ways to arrange 1, 2."

use super::{
    format::{counted, grouped, shortened, subscript},
    wording::Kind,
};
use crate::{Costs, Number, Problem, Sense, problem::constraint::factor, text::formulas::words::written};

/// The most terms or elements that are written out.
const MOST_ITEMS: usize = 8;
/// The most characters that are written out, be it of the constraints or of a formula for the total.
const MOST_LETTERS: usize = 70;

/// Whether the text of the coefficients is just the column with this header.
pub(crate) fn is_sum_of(coefficients: &str, header: &str) -> bool {
    let text = coefficients.trim();
    let inner = text.strip_prefix("sum(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text).trim();
    inner == header || inner == written(header)
}

/// The fewest and the most rows that a choice may have.
pub(crate) fn choice_sizes(problem: &Problem) -> (usize, usize) {
    let ones = problem.elements().iter().filter(|element| !element.is_zero()).count();
    let zeros = problem.elements().len() - ones;
    (problem.positions().saturating_sub(zeros), ones.min(problem.positions()))
}

/// `coefficients` is the text that L was read from.
pub(crate) fn statement(problem: &Problem, coefficients: &str) -> String {
    if let Some(costs) = problem.costs() {
        return format!("{}{}.", assignment(costs, problem.sense()), constraints(problem));
    }
    let is_flat = problem.coefficients().iter().all(Number::is_zero);
    let sentence = match problem.objective_headers.0.first() {
        Some(header) => in_words_of_table(problem, header, coefficients),
        None if is_flat => format!("Find every way to {}", task(problem)),
        None => {
            let verb = if problem.sense() == Sense::Max { "Maximise" } else { "Minimise" };
            format!("{verb} L(x) = {} over the ways to {}", formula(problem), task(problem))
        }
    };
    format!("{sentence}{}.", constraints(problem))
}

fn assignment(costs: &Costs, sense: Sense) -> String {
    let best = if sense == Sense::Max { "highest" } else { "lowest" };
    let rows = counted(costs.rows(), "row");
    let columns = counted(costs.columns(), "column");
    let places = costs.capacities().iter().fold(0usize, |places, &capacity| places.saturating_add(capacity));
    let task = match (places >= costs.rows(), costs.has_capacities()) {
        (true, false) => format!("Assign each of the {rows} to a different one of {columns}"),
        (true, true) => format!("Assign each of the {rows} to one of {columns}, within their capacities"),
        (false, false) => format!("Assign {} of the {rows} to the {columns}, one to each", grouped(places)),
        (false, true) => format!("Assign {} of the {rows} to the {columns}, filling their capacities", grouped(places)),
    };
    format!("{task}, for the {best} total")
}

fn in_words_of_table(problem: &Problem, header: &str, coefficients: &str) -> String {
    let best = if problem.sense() == Sense::Max { "highest" } else { "lowest" };
    let is_column = is_sum_of(coefficients, header);
    let total = |weight: &str| {
        if is_column { format!("total {header}{weight}") } else { shortened(coefficients.trim(), MOST_LETTERS) }
    };
    let n = grouped(problem.positions());
    match (Kind::of(problem), choice_sizes(problem)) {
        (Kind::Choice, (1, 1)) => {
            format!("The one row of {n} with the {best} {}", if is_column { header.into() } else { total("") })
        }
        (Kind::Choice, (least, most)) if least == most => {
            format!("The {} of {n} rows with the {best} {}", grouped(most), total(""))
        }
        (Kind::Choice, (0, most)) if most == problem.positions() => {
            format!("Any of the {n} rows, for the {best} {}", total(""))
        }
        (Kind::Choice, (least, most)) => {
            format!("From {} to {} of the {n} rows, for the {best} {}", grouped(least), grouped(most), total(""))
        }
        (Kind::Order, _) => format!("The order of the {n} rows with the {best} {}", total(" × place")),
        _ => format!("The way to give out {} with the {best} {}", elements(problem), total(" × element")),
    }
}

/// What a solution does, after "to".
fn task(problem: &Problem) -> String {
    let n = problem.positions();
    match (Kind::of(problem), choice_sizes(problem)) {
        (Kind::Choice, (least, most)) if least == most => format!("choose {} of {}", grouped(most), grouped(n)),
        (Kind::Choice, (least, most)) => {
            format!("choose from {} to {} of {}", grouped(least), grouped(most), grouped(n))
        }
        _ if problem.elements().len() > n => format!("fill {} from {}", counted(n, "position"), elements(problem)),
        _ => format!("arrange {}", elements(problem)),
    }
}

fn constraints(problem: &Problem) -> String {
    let count = problem.rules().filter(|rule| rule.is_typed()).count();
    if count == 0 {
        return String::new();
    }
    if !problem.columns().is_empty() || problem.costs().is_some() {
        return format!(", under {}", counted(count, "rule"));
    }
    let texts: Vec<String> = problem.rules().take(MOST_ITEMS + 1).map(|rule| rule.text()).collect();
    let listed = texts.join(" and ").replace("<=", "≤").replace(">=", "≥");
    // A bare row of coefficients would not read as a formula within a sentence.
    let are_formulas = texts.iter().all(|text| text.contains(char::is_alphabetic));
    if are_formulas && listed.chars().count() <= MOST_LETTERS {
        format!(", subject to {listed}")
    } else {
        format!(", under {}", counted(count, "constraint"))
    }
}

/// The first three of many items, a `gap` and the last, or else all of them.
fn abridged<T>(items: &[T], gap: &str, write: impl Fn(&T) -> String) -> Vec<String> {
    match items {
        [first, second, third, .., last] if items.len() > MOST_ITEMS => {
            vec![write(first), write(second), write(third), gap.into(), write(last)]
        }
        _ => items.iter().map(write).collect(),
    }
}

fn elements(problem: &Problem) -> String {
    abridged(problem.elements(), "…", Number::to_string).join(", ")
}

fn formula(problem: &Problem) -> String {
    let terms: Vec<_> = problem.coefficients().iter().zip(1..).collect();
    let term = |&(coefficient, index): &(&Number, usize)| {
        let sign = if coefficient.is_negative() { '−' } else { '+' };
        format!("{sign}\u{a0}{}{}", factor(coefficient.abs().to_string()), subscript("x", index))
    };
    abridged(&terms, "+\u{a0}…", term).join(" ").trim_start_matches("+\u{a0}").replacen(
        "−\u{a0}",
        if terms[0].0.is_negative() { "−" } else { "−\u{a0}" },
        1,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sentences here are model-labelled.
    #[test]
    fn each_kind_of_problem_is_stated_in_its_own_words() {
        let table = "&names=a,b,c&columns=Points:5,3,2";
        let pairs = [
            (
                "-2,3",
                "&constraints=x1<=1",
                "Minimise L(x) = −2x₁ + 3x₂ over the ways to arrange 1, 2, subject to x1≤1.",
            ),
            ("0,0", "&elements=0..9&partial=1", "Find every way to fill 2 positions from 0, 1, 2, …, 9."),
            (
                "sum(Points)",
                &format!("{table}&elements=choose 2&sense=max&constraints=a=1"),
                "The 2 of 3 rows with the highest total Points, under 1 rule.",
            ),
            ("Points", &format!("{table}&elements=choose any"), "Any of the 3 rows, for the lowest total Points."),
            ("Points", table, "The order of the 3 rows with the lowest total Points × place."),
        ];
        for (coefficients, rest, sentence) in pairs {
            let problem = Problem::from_text(&format!("#coefficients={coefficients}{rest}")).unwrap();
            assert_eq!(statement(&problem, coefficients).replace('\u{a0}', " "), sentence);
        }
    }
}
