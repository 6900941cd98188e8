//! The `Explain` job, which works out the details of the solution that the card shows. Those are the value of each
//! rule, and for a choice or an assignment a small table of the chosen rows with their totals.

use super::{assignment, description::measure};
use crate::{
    Column, Constraint, Number, Problem, Ranking, Relation, Rule,
    app::{
        text::{
            format::{for_reading, places_to_read, readable, shortened},
            wording::{Kind, Wording},
        },
        worker::protocol::{ChosenColumn, ChosenRows, Explanation, RuleValue},
    },
    order::Level,
    text::{fields::Fields, files::table::NAME_JOINT, formulas::table_column::TableColumn},
};
use std::borrow::Cow;

/// The most chosen rows that are listed.
pub(super) const MOST_ROWS: usize = 200;
/// The most columns of the table that are shown beside their names.
const MOST_COLUMNS: usize = 5;
/// The most characters of a group's label that go beside its value.
const GROUP_LETTERS: usize = 20;

pub(super) fn explain(ranking: &Ranking, fields: &Fields, levels: &[Level]) -> Explanation {
    let problem = ranking.problem();
    let x: Vec<Number> = levels.iter().map(|&level| ranking.elements()[usize::from(level)].clone()).collect();
    let has_rows = Kind::of(problem) == Kind::Choice && (problem.names().is_some() || !problem.columns().is_empty());
    Explanation {
        rules: problem.rules().map(|rule| rule_value(rule, &x)).collect(),
        chosen: match problem.costs() {
            Some(costs) => Some(assignment::table(ranking, costs, fields, levels)),
            None => has_rows.then(|| chosen_rows(problem, fields, &x)),
        },
    }
}

fn rule_value(rule: Rule, x: &[Number]) -> RuleValue {
    // Of several constraints, the one with the least room says the most.
    let broken = rule.constraints().iter().find(|constraint| !constraint.holds(x));
    let telling = broken.or_else(|| rule.constraints().iter().min_by_key(|constraint| constraint.slack(x)));
    let value = telling.filter(|_| rule.is_comparison()).map(|constraint| sides(constraint, x));
    RuleValue { value: value.unwrap_or_default(), holds: broken.is_none() }
}

/// The value that a constraint bounds, or both its sides if both depend on x.
fn sides(constraint: &Constraint, x: &[Number]) -> String {
    let (left, relation, right) = constraint.sides(x);
    let sign = match relation {
        _ if !constraint.holds(x) => "against",
        Relation::AtMost => "≤",
        Relation::AtLeast => "≥",
        other => other.as_str(),
    };
    let value = match constraint.varying_sides() {
        (true, true) => format!("{} {sign} {}", readable(&left), readable(&right)),
        (false, true) => readable(&right),
        (_, false) => readable(&left),
    };
    match constraint.group() {
        Some(group) => format!("{value} for {}", shortened(group, GROUP_LETTERS)),
        None => value,
    }
}

fn chosen_rows(problem: &Problem, fields: &Fields, x: &[Number]) -> ChosenRows {
    let filled = problem.rules().find_map(|rule| Some((rule.slots(x)?, rule.headers())));
    let rows: Vec<usize> = match &filled {
        Some((slots, _)) => slots.iter().map(|(_, row)| *row).collect(),
        None => (0..x.len()).filter(|&row| !x[row].is_zero()).collect(),
    };
    let shown = &rows[..rows.len().min(MOST_ROWS)];

    let mut columns = Vec::new();
    if let Some((slots, _)) = &filled {
        columns.push(text_column("Slot", slots.iter().map(|(slot, _)| (*slot).into()).collect()));
    }
    let names = Wording::names_of(problem);
    let names_column = columns.len();
    columns
        .push(text_column(&super::cells::names_header(fields), shown.iter().map(|&row| names[row].clone()).collect()));

    let measure = measure(problem, fields);
    for column in used_columns(problem, &measure, filled.as_ref().map_or(&[], |(_, headers)| headers)) {
        let is_summed = problem.rules().any(|rule| rule.adds_up(column.header()));
        let is_summed = is_summed || problem.objective_headers.0.iter().any(|header| header == column.header());
        let view = TableColumn::new(Cow::Borrowed(column), problem.cell_decimal.0);
        let mut listed = match column.numbers() {
            Some(numbers) => number_column(column.header(), numbers, shown),
            None => {
                let texts = column.texts();
                text_column(column.header(), shown.iter().map(|&row| texts[row].to_string()).collect())
            }
        };
        if let Some((values, _)) = view.numbers().ok().filter(|_| is_summed) {
            listed.is_numeric = true;
            listed.total = Some(total(values, &rows, shown));
        }
        // A column of labels says nothing if they are blank, or are a part of the names.
        let is_in_name =
            |(cell, &row): (&String, &usize)| cell.is_empty() || names[row].split(NAME_JOINT).any(|part| part == cell);
        if listed.is_numeric || !listed.cells.iter().zip(shown).all(is_in_name) {
            columns.push(listed);
        }
    }
    if !problem.coefficients().iter().all(Number::is_zero) {
        let mut last =
            number_column(if measure == "L" { "Coefficient" } else { &measure }, problem.coefficients(), shown);
        last.total = Some(total(problem.coefficients(), &rows, shown));
        columns.push(last);
    }
    ChosenRows { columns, names_column, more: rows.len() - shown.len() }
}

/// The columns that the problem uses, with those of labels first. The `measure` and the column of the slots show
/// elsewhere.
fn used_columns<'a>(problem: &'a Problem, measure: &str, of_slots: &[String]) -> Vec<&'a Column> {
    let is_used = |column: &&Column| {
        let mut used = problem.objective_headers.0.iter().chain(problem.rules().flat_map(|rule| rule.headers()));
        column.header() != measure
            && !of_slots.iter().any(|header| header == column.header())
            && used.any(|header| header == column.header())
    };
    let is_summed =
        |column: &&Column| column.numbers().is_some() || problem.rules().any(|rule| rule.adds_up(column.header()));
    let (numeric, labels): (Vec<&Column>, Vec<&Column>) =
        problem.columns().iter().filter(is_used).take(MOST_COLUMNS).partition(is_summed);
    [labels, numeric].concat()
}

pub(super) fn text_column(header: &str, cells: Vec<String>) -> ChosenColumn {
    ChosenColumn { header: header.into(), cells, is_numeric: false, total: None, marked: Vec::new() }
}

/// The decimal places that suit all the `rows` of a column.
fn places(values: &[Number], rows: &[usize]) -> usize {
    rows.iter().map(|&row| places_to_read(&values[row])).max().unwrap_or(0)
}

fn number_column(header: &str, values: &[Number], rows: &[usize]) -> ChosenColumn {
    let places = places(values, rows);
    let cells = rows.iter().map(|&row| for_reading(&values[row], places)).collect();
    ChosenColumn { is_numeric: true, ..text_column(header, cells) }
}

fn total(values: &[Number], rows: &[usize], shown: &[usize]) -> String {
    for_reading(&rows.iter().map(|&row| values[row].clone()).sum(), places(values, shown))
}
