//! How the problem was read, in words and formulas short enough to take in.

use crate::{
    Column, Number, Problem, Ranking, Rule, Sense,
    app::{
        text::{
            format::{count, counted, grouped, subscript},
            wording::{Kind, Wording},
        },
        worker::protocol::{Description, Reading, Words},
    },
    order::{count::total::total, cutoff::Cutoff},
    problem::constraint::factor,
    text::formulas::words::written,
};
use std::time::Duration;

/// The most items that are written out.
const SHOWN: usize = 8;
/// The time for counting the arrangements, which only a huge partial problem needs more of.
const COUNTING: Duration = Duration::from_millis(300);

pub(crate) fn describe(ranking: &Ranking, wanted: usize, ends_at_value: bool) -> Description {
    let (problem, scale) = (ranking.problem(), &ranking.model.scale);
    let total = total(&ranking.model.space, &mut Cutoff::new(COUNTING)).ok();
    let terms: Vec<_> = problem.coefficients().iter().cloned().enumerate().collect();
    let (n, given, wording) = (problem.positions(), problem.rules().count(), Wording::new(problem, ranking.elements()));
    let so_many = |one: &str, more: &str| match &total {
        Some(total) if *total == 1.into() => format!("1 {one}"),
        Some(total) => format!("{} {more}", count(total)),
        None => format!("a great many {more}"),
    };
    let elements = shortened(problem.elements(), "…", &|element| element.to_string()).join(", ");
    let arranged = match wording.kind {
        Kind::Choice => {
            let ones = problem.elements().iter().filter(|element| !element.is_zero()).count();
            let (least, most) = (n.saturating_sub(problem.elements().len() - ones), ones.min(n));
            let size =
                if least == most { grouped(most) } else { format!("from {} to {}", grouped(least), grouped(most)) };
            format!("{} to choose {size}", so_many("way", "ways"))
        }
        _ if problem.elements().len() > n => {
            format!("{} to fill the positions from {elements}", so_many("way", "ways"))
        }
        _ => format!("the elements {elements} have {}", so_many("permutation", "distinct permutations")),
    };
    let constraints = if given > 0 { format!(", under {}", counted(given, "constraint")) } else { String::new() };
    let padding = |written: usize| {
        let last = subscript("x", written);
        format!(
            "L stops at {last}, but there are {} elements. So it is read with that many positions, and 0 as the other coefficients.",
            grouped(n)
        )
    };
    Description {
        formula: format!("L(x) = {}", sum(&terms)),
        facts: format!("n = {}; {arranged}{constraints}.", grouped(n)),
        wording,
        padding: problem.padded_from.0.map(padding),
        flat: problem.coefficients().iter().all(Number::is_zero),
        coefficients: problem.coefficients().iter().map(Number::to_string).collect(),
        readings: problem.rules().map(reading).collect(),
        vocabulary: vocabulary(problem),
        scale: scale.clone(),
        constrained: given > 0,
        maximised: problem.sense() == Sense::Max,
        arrangements: total,
        wanted,
        ends_at_value,
    }
}

fn reading(rule: Rule) -> Reading {
    Reading {
        line: rule.line(),
        label: rule.label().map(Into::into),
        sentence: rule.sentence(),
        hint: rule.hint().map(Into::into),
    }
}

/// The names, the sums of the columns, and the counts by label.
fn vocabulary(problem: &Problem) -> Vec<Words> {
    /// The most words of each kind, and the most labels of a column whose labels are offered.
    const OFFERED: usize = 12;
    let names = problem.names().into_iter().flatten().filter(|name| !name.is_empty()).map(|name| written(name));
    let numeric = problem.columns().iter().filter(|column| column.numbers().is_some());
    let counts = |column: &Column| {
        let mut labels: Vec<&String> = Vec::new();
        for label in column.labels().into_iter().flatten().filter(|label| !label.is_empty()) {
            labels.extend((labels.len() <= OFFERED && !labels.contains(&label)).then_some(label));
        }
        // Labels that are nearly all different, such as ids, make no groups. One of them shows the form.
        labels.truncate(if labels.len() > OFFERED.min(problem.positions() / 2) { 1 } else { OFFERED });
        labels
            .into_iter()
            .map(|label| format!("sum({} = {})", written(column.header()), written(label)))
            .collect::<Vec<_>>()
    };
    let mut groups: Vec<_> = problem.columns().iter().take(100).map(counts).collect();
    let single: Vec<_> = groups.extract_if(.., |group| group.len() == 1).collect();
    let kinds: [(_, &mut dyn Iterator<Item = String>); 3] = [
        ("Totals", &mut numeric.map(|column| format!("sum({})", written(column.header())))),
        ("Counts", &mut groups.into_iter().chain(single).flatten()),
        ("Names", &mut { names }),
    ];
    let words = kinds.map(|(title, all)| Words {
        title: title.into(),
        words: (&mut *all).take(OFFERED).collect(),
        more: all.next().is_some(),
    });
    words.into_iter().filter(|words| !words.words.is_empty()).collect()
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
