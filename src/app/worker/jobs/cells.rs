//! The [`Browse`] job, which serves the dialog that edits the problem's table. It applies the dialog's edits and
//! returns a range of rows, so that the page itself holds only the few rows that are in view.

use crate::{
    Result,
    app::worker::protocol::{Browse, Cells, Edit, Heading},
    text::{
        fields::Fields,
        labels::{Labelled, read_columns, read_names, write_column, write_names},
        roles::Role,
    },
};

/// The most columns that are shown. Rules may use the others all the same.
const MOST_SHOWN: usize = 60;
/// A column's width is judged by this many cells.
const MEASURED_ROWS: usize = 100;

/// The names, if there are any, and then the columns.
struct Table {
    columns: Vec<Labelled>,
    has_names: bool,
    /// The headers of the columns of costs.
    matrix: Vec<String>,
}

pub(super) fn browse(job: &Browse) -> Result<Cells> {
    let mut table = Table::read(&job.fields)?;
    for edit in &job.edits {
        table.edit(edit);
    }
    let shown = &table.columns[..table.columns.len().min(MOST_SHOWN)];
    let heading = |(header, cells): &Labelled| Heading {
        text: header.clone(),
        letters: cells.iter().take(MEASURED_ROWS).chain([header]).map(|cell| cell.chars().count()).max().unwrap_or(0),
    };
    let row = |row: usize| shown.iter().map(|(_, cells)| cells.get(row).cloned().unwrap_or_default()).collect();
    let range = job.rows.start.min(table.rows())..job.rows.end.min(table.rows());
    Ok(Cells {
        edited: (!job.edits.is_empty()).then(|| table.write()),
        headings: shown.iter().map(heading).collect(),
        has_names: table.has_names,
        columns: table.columns.len(),
        rows: table.rows(),
        first_row: range.start,
        cells: range.map(row).collect(),
    })
}

/// The header by which rules know the names.
pub(super) fn names_header(fields: &Fields) -> String {
    let headers = read_names(&fields.headers).ok().flatten().unwrap_or_default();
    headers.get(Role::Names as usize).filter(|header| !header.is_empty()).cloned().unwrap_or("Name".into())
}

impl Table {
    fn read(fields: &Fields) -> Result<Self> {
        let names = read_names(&fields.names)?.map(|names| (names_header(fields), names));
        Ok(Self {
            has_names: names.is_some(),
            matrix: read_names(&fields.matrix)?.unwrap_or_default(),
            columns: names.into_iter().chain(read_columns(&fields.columns)?).collect(),
        })
    }

    fn rows(&self) -> usize {
        self.columns.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0)
    }

    fn edit(&mut self, edit: &Edit) {
        let rows = self.rows();
        for (index, (header, cells)) in self.columns.iter_mut().enumerate() {
            cells.resize(rows, String::new());
            match edit {
                Edit::Header { column, text } if *column == index => {
                    if let Some(of_costs) = self.matrix.iter_mut().find(|of_costs| *of_costs == header) {
                        of_costs.clone_from(text);
                    }
                    header.clone_from(text);
                }
                Edit::Cell { column, row, text } if *column == index && *row < rows => cells[*row].clone_from(text),
                Edit::AddRow => cells.push(String::new()),
                Edit::RemoveRow(row) if *row < rows && rows > 1 => {
                    cells.remove(*row);
                }
                _ => {}
            }
        }
    }

    fn write(&self) -> Fields {
        let (names, columns) = self.columns.split_at(usize::from(self.has_names));
        let line =
            |(header, cells): &Labelled| write_column(header, &cells.iter().map(Into::into).collect::<Vec<_>>(), ", ");
        let names = names.first().map(|(_, names)| write_names(names)).unwrap_or_default();
        let columns = columns.iter().map(line).collect::<Vec<_>>().join("\n");
        let matrix = if self.matrix.is_empty() { String::new() } else { write_names(&self.matrix) };
        Fields { names, columns, matrix, ..Fields::default() }
    }
}
