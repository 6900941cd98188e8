//! Builds the [`Description`] that opens every listing. It has what the page needs in order to show the solutions, such
//! as their names and the scale of their values, and sentences that say how the problem and its rules were read.

use super::assignment::shortage;
use crate::{
    Number, Problem, Ranking, Rule, Sense,
    app::{
        text::{
            format::{counted, grouped, shortened, subscript},
            statement::{choice_sizes, is_sum_of, statement},
            wording::{Kind, Wording},
        },
        worker::protocol::{Description, Reading},
    },
    text::{fields::Fields, labels::read_columns},
};
use std::time::Duration;

/// The time for counting the arrangements, which only a huge partial problem needs more of.
const COUNTING: Duration = Duration::from_millis(300);
/// The most characters of a rule that name it in a message.
const NAMING_LETTERS: usize = 36;

pub(crate) fn describe(ranking: &Ranking, fields: &Fields, wanted: usize, ends_at_value: bool) -> Description {
    let problem = ranking.problem();
    let is_used = |header: &str| {
        let mut used = problem.objective_headers.0.iter().chain(problem.rules().flat_map(|rule| rule.headers()));
        used.any(|used| used == header)
    };
    let padding = |written: usize| {
        format!(
            "L stops at {}, but there are {} elements. \
             So it is read with that many positions, and 0 as the other coefficients.",
            subscript("x", written),
            grouped(problem.positions())
        )
    };
    let mut used_columns: Vec<bool> = problem.columns().iter().map(|column| is_used(column.header())).collect();
    if let Some(costs) = problem.costs() {
        let is_used =
            |header: &str| is_used(header) || problem.columns().iter().all(|column| column.header() != header);
        let is_of_costs = |header: &str| (0..costs.columns()).any(|column| costs.name(column) == header);
        let columns = read_columns(&fields.columns).unwrap_or_default();
        used_columns = columns.iter().map(|(header, _)| is_used(header) || is_of_costs(header)).collect();
    }
    Description {
        statement: statement(problem, &fields.coefficients),
        measure: measure(problem, fields),
        is_from_table: !problem.objective_headers.0.is_empty() || problem.costs().is_some(),
        readings: problem.rules().map(|rule| reading(rule, problem)).collect(),
        used_columns,
        wording: Wording::new(problem, ranking.elements()),
        padding: problem.padded_from.0.map(padding),
        flat: problem.costs().is_none() && problem.coefficients().iter().all(Number::is_zero),
        coefficients: problem.coefficients().iter().map(Number::to_string).collect(),
        scale: ranking.scale().clone(),
        constrained: problem.is_restricted(),
        shortage: shortage(ranking),
        maximised: problem.sense() == Sense::Max,
        arrangements: ranking.arrangements_within(COUNTING).ok(),
        wanted,
        ends_at_value,
    }
}

/// What the page calls the value of a solution.
pub(super) fn measure(problem: &Problem, fields: &Fields) -> String {
    match problem.objective_headers.0.first() {
        Some(header) if is_sum_of(&fields.coefficients, header) && Kind::of(problem) == Kind::Choice => header.clone(),
        Some(_) => "Total".into(),
        None if problem.costs().is_some() => "Total".into(),
        None => "L".into(),
    }
}

/// What is wrong, if a `fill` rule has more or fewer slots than a choice can have rows.
fn slots_hint(rule: Rule, problem: &Problem) -> Option<String> {
    let slots = rule.slot_count()?;
    let (least, most) = choice_sizes(problem);
    let size = if slots < least { least } else { most };
    (!(least..=most).contains(&slots)).then(|| {
        format!("It has {}, but you pick {}. Make the two agree.", counted(slots, "slot"), counted(size, "row"))
    })
}

fn reading(rule: Rule, problem: &Problem) -> Reading {
    let name = rule.label().map_or_else(|| rule.text(), Into::into);
    Reading {
        line: rule.line(),
        name: rule.is_typed().then(|| shortened(&name, NAMING_LETTERS)),
        label: rule.label().map(Into::into),
        sentence: rule.sentence(),
        hint: slots_hint(rule, problem).or(rule.hint().map(Into::into)),
    }
}
