//! Describes the results of an assignment problem, in which each row of a matrix of costs gets a column.
//!
//! [`table`] lays out one assignment as a small table for the card. [`shortage`] says in a sentence why there is no
//! assignment at all.

use super::{
    cells::names_header,
    explanation::{MOST_ROWS, text_column},
};
use crate::{
    Costs, Number, Ranking,
    app::{
        text::{
            format::{counted, for_reading, grouped, places_to_read},
            wording::Wording,
        },
        worker::protocol::{ChosenColumn, ChosenRows},
    },
    order::Level,
    text::fields::Fields,
};

/// The most columns of a matrix that fits the card.
const MOST_COLUMNS: usize = 10;
/// The most characters in a row of such a matrix, with its name.
const MOST_LETTERS: usize = 66;
/// The characters that the space between two columns is worth.
const SPACING: usize = 2;
/// The most rows or columns that a sentence names.
const MOST_NAMED: usize = 8;

/// Each row that has a column, with its whole row of the matrix if that fits, and else with its one cost.
pub(super) fn table(ranking: &Ranking, costs: &Costs, fields: &Fields, levels: &[Level]) -> ChosenRows {
    let wording = Wording::new(ranking.problem(), ranking.elements());
    let rows = wording.positions(levels);
    let shown = &rows[..rows.len().min(MOST_ROWS)];
    let column_of = |row: usize| costs.column_of(&ranking.elements()[usize::from(levels[row])]);
    let paid = |row: usize| column_of(row).and_then(|column| costs.get(row, column));
    let places = shown.iter().filter_map(|&row| paid(row)).map(places_to_read).max().unwrap_or(0);
    let written =
        |cost: Option<&Number>| cost.map_or("–".into(), |cost| for_reading(cost, places.max(places_to_read(cost))));
    let numbers = |header: &str, cells: Vec<String>| ChosenColumn { is_numeric: true, ..text_column(header, cells) };

    let pairings = text_column(&names_header(fields), shown.iter().map(|&row| wording.pairing(row, levels)).collect());
    let whole_column = |column: usize| ChosenColumn {
        marked: (0..shown.len()).filter(|&line| column_of(shown[line]) == Some(column)).collect(),
        ..numbers(&costs.name(column), shown.iter().map(|&row| written(costs.get(row, column))).collect())
    };
    let mut columns = vec![pairings];
    columns.extend((0..costs.columns().min(MOST_COLUMNS)).map(whole_column));
    if costs.columns() > MOST_COLUMNS || columns.iter().map(letters).sum::<usize>() > MOST_LETTERS {
        columns.truncate(1);
        let total = for_reading(&rows.iter().filter_map(|&row| paid(row).cloned()).sum(), places);
        columns.push(ChosenColumn {
            total: Some(total),
            ..numbers("Value", shown.iter().map(|&row| written(paid(row))).collect())
        });
    }
    ChosenRows { columns, names_column: 0, more: rows.len() - shown.len() }
}

/// The width of a column in characters. A header may break between its words.
fn letters(column: &ChosenColumn) -> usize {
    let texts = column.cells.iter().map(String::as_str).chain(column.header.split(' '));
    SPACING + texts.map(|text| text.chars().count()).max().unwrap_or(0)
}

/// Names some rows that have too few columns between them, or some columns that too few rows may take.
pub(super) fn shortage(ranking: &Ranking) -> Option<String> {
    let shortage = ranking.shortage()?;
    let costs = ranking.problem().costs()?;
    let names = Wording::names_of(ranking.problem());
    let elements = ranking.elements();
    let rows = |is_stuck: bool| -> Vec<String> {
        let rows = (0..names.len()).filter(|row| shortage.positions.binary_search(row).is_ok() == is_stuck);
        rows.map(|row| names[row].clone()).collect()
    };
    let mut is_reached = vec![false; costs.columns()];
    for column in shortage.levels.iter().filter_map(|&level| costs.column_of(&elements[level])) {
        is_reached[column] = true;
    }
    let columns = |wanted: bool| -> (Vec<String>, usize) {
        let columns =
            (0..costs.columns()).filter(|&column| is_reached[column] == wanted && costs.capacities()[column] > 0);
        (
            columns.clone().map(|column| costs.name(column).into()).collect(),
            columns.map(|column| costs.capacities()[column].min(names.len())).sum(),
        )
    };

    // If the rows that are stuck may also go without a column, they are most of the rows. The other side is then the
    // shorter.
    if shortage.levels.iter().any(|&level| elements[level].is_zero()) {
        let (columns, places) = columns(false);
        let need = format!(
            "{} {} {}",
            listed(&columns),
            if columns.len() == 1 { "needs" } else { "need" },
            counted(places, "row")
        );
        return Some(match &rows(false)[..] {
            [] => format!("{need}, but no row is allowed there."),
            able => format!("{need}, but only {} may go there.", listed(able)),
        });
    }
    Some(match columns(true) {
        (_, 0) => format!("{} has no column that is allowed.", listed(&rows(true))),
        (columns, places) => {
            let stuck = rows(true);
            format!(
                "{} may only have {}: that is {} for {}.",
                listed(&stuck),
                listed(&columns),
                counted(places, "place"),
                counted(stuck.len(), "row")
            )
        }
    })
}

/// `Ash, Bay and Elm`
fn listed(names: &[String]) -> String {
    match names {
        _ if names.len() > MOST_NAMED => {
            format!("{} and {} more", names[..MOST_NAMED].join(", "), grouped(names.len() - MOST_NAMED))
        }
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
