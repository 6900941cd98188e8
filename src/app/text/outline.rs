//! Summarises the problem's table for the form: its names and headers, which columns hold numbers, and the labels in
//! the others.
//!
//! The menu "Rank by", the completions and the templates of rules are filled from this [`Outline`]. A worker works it
//! out, so the page itself never has to read a large table.

use crate::{
    Column, Decimal, Number, Result,
    app::files::guess::names_an_identifier,
    order::sorting::sorted_indices,
    text::{
        fields::Fields,
        formulas::table_column::{TableColumn, labels_in},
        labels::{read_columns, read_names},
    },
};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// The most labels that are offered for one column.
const MOST_LABELS: usize = 300;
/// The most columns that are outlined.
const MOST_COLUMNS: usize = 200;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Outline {
    pub rows: usize,
    pub names: Vec<String>,
    /// The headers of the columns of costs, if there is a matrix.
    pub matrix: Vec<String>,
    pub columns: Vec<ColumnOutline>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ColumnOutline {
    pub header: String,
    /// The mean, if most of its filled cells are numbers.
    pub mean: Option<f64>,
    /// Whether its numbers only identify the rows.
    pub is_identifier: bool,
    /// How many different cells it has.
    pub distinct: usize,
    /// The labels that its cells list, the commonest first.
    pub labels: Vec<String>,
    /// Whether a cell may list several labels, as `PG/SG` does.
    pub has_lists: bool,
}

impl Outline {
    pub fn of(fields: &Fields) -> Result<Self> {
        let names = read_names(&fields.names)?.unwrap_or_default();
        let columns = read_columns(&fields.columns)?;
        let rows = columns.first().map_or(names.len(), |(_, cells)| cells.len());
        let outline = |(header, cells): (String, Vec<String>)| ColumnOutline::of(Column::read(header, cells, None));
        let matrix = read_names(&fields.matrix)?.unwrap_or_default();
        Ok(Self { rows, names, matrix, columns: columns.into_iter().take(MOST_COLUMNS).map(outline).collect() })
    }
}

impl ColumnOutline {
    fn of(column: Column) -> Self {
        /// Slots have short labels. A longer text with a slash in it is one label, such as a date or a category.
        const LONGEST_LISTED: usize = 8;
        let filled = column.labels().map_or(column.len(), |cells| cells.iter().filter(|cell| !cell.is_empty()).count());
        // The mean only suggests a bound, so the decimal mark of a column with gaps may be guessed.
        let view = TableColumn::new(Cow::Owned(column), Some(Decimal::Point));
        let mean = view.numbers().ok().and_then(|(values, gaps)| {
            let count = values.len() - gaps.len();
            (count > 0 && 2 * count >= filled).then(|| values.iter().map(Number::to_f64).sum::<f64>() / count as f64)
        });
        let groups = view.groups();
        let is_short_list = |cell: &String| labels_in(cell).all(|label| label.len() <= LONGEST_LISTED);
        let has_lists = mean.is_none()
            && groups.values.iter().all(is_short_list)
            && groups.values.iter().any(|cell| labels_in(cell).nth(1).is_some());

        let mut counts: Vec<(&str, usize)> = Vec::new();
        for cell in groups
            .of_row
            .iter()
            .map(|&group| groups.values[group].as_str())
            .filter(|cell| mean.is_none() && !cell.is_empty())
        {
            for label in if has_lists { labels_in(cell).collect() } else { vec![cell] } {
                match counts.iter().position(|(known, _)| *known == label) {
                    Some(index) => counts[index].1 += 1,
                    None if counts.len() < MOST_LABELS => counts.push((label, 1)),
                    None => {}
                }
            }
        }
        let order = sorted_indices(counts.len(), &|a, b| counts[b].1.cmp(&counts[a].1));
        Self {
            header: view.header().into(),
            mean,
            is_identifier: names_an_identifier(view.header()),
            distinct: groups.values.len(),
            labels: order.into_iter().map(|index| counts[index].0.into()).collect(),
            has_lists,
        }
    }
}
