//! Finds the table within a text: its delimiter, its header and its rows.

use super::records::{MARKDOWN, Record, is_rule, prepared, records};
use crate::{
    Error, Result, limits,
    text::{nearest::folded, numbers::cells::is_number},
};

/// The headers that say by themselves that a column holds the coefficients, the elements or the names.
const KNOWN: [&[&str]; 3] = [
    &["coefficient", "coefficients", "coef", "coeff", "alpha", "α", "коэффициент", "коэффициенты"],
    &["element", "elements", "элемент", "элементы"],
    &["name", "names", "label", "имя", "название"],
];

/// The delimiter and the header are chosen by so many rows at the top.
const SAMPLE: usize = 100;

pub(crate) struct Sheet {
    pub delimiter: u8,
    /// The rows above the table, such as a title.
    #[cfg(feature = "app")]
    pub above: Vec<Record>,
    pub header: Option<Record>,
    pub rows: Vec<Record>,
}

/// Whether a header is the `given` one for a role, or if none is given, a known one.
pub(crate) fn has_role(header: &str, role: usize, given: Option<&str>) -> bool {
    match given {
        Some(given) => folded(header) == folded(given),
        None => header.len() < 40 && KNOWN[role].contains(&folded(header.trim_end_matches([':', '.'])).as_str()),
    }
}

impl Sheet {
    /// `roles` has the headers that the caller has named. `headed` says whether there is a header, if the caller knows.
    pub fn find(text: &str, roles: &[Option<String>; 3], headed: Option<bool>) -> Result<Self> {
        let text = prepared(text)?;
        let markdown = text.lines().take(SAMPLE).any(is_rule);
        let delimiters = if markdown { &[MARKDOWN][..] } else { b",;\t" };
        let samples: Vec<_> =
            delimiters.iter().map(|&delimiter| (delimiter, records(&text, delimiter, SAMPLE))).collect();
        let (delimiter, start, found) = by_headers(&samples, roles).unwrap_or_else(|| by_shape(&samples));

        let mut above = records(&text, delimiter, limits::POSITIONS + SAMPLE + 2);
        above.iter().try_for_each(Record::check)?;
        let mut rows = above.split_off(start);
        let header = (headed.unwrap_or(found || markdown) && !rows.is_empty()).then(|| rows.remove(0));
        limits::check_positions(rows.len())?;
        if let Some((header, row)) =
            header.as_ref().and_then(|header| Some((header, rows.iter().find(|row| row.cells.len() > header.width)?)))
        {
            let (cells, headers) = (row.cells.len(), header.width);
            let cause =
                format!("This row has {cells} cells but the header has {headers}. Quote any cell that holds a comma.");
            return Err(Error::input(cause).on_line(row.line));
        }
        Ok(Self {
            delimiter,
            #[cfg(feature = "app")]
            above,
            header,
            rows,
        })
    }

    /// Leaves out the rows with these indices, which ascend.
    pub fn remove(&mut self, rows: &[usize]) {
        let mut indices = 0..;
        self.rows.retain(|_| indices.next().is_some_and(|index| rows.binary_search(&index).is_err()));
    }

    pub fn width(&self) -> usize {
        self.header.iter().chain(&self.rows).map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub fn header(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    pub fn column(&self, column: usize) -> Vec<&str> {
        self.rows.iter().map(|row| row.cell(column)).collect()
    }

    pub fn is_filled(&self, column: usize) -> bool {
        self.rows.iter().any(|row| !row.cell(column).is_empty())
    }

    /// Whether at least half of a column's cells are numbers, so that the others are likely slips.
    pub fn is_mostly_numeric(&self, column: usize) -> bool {
        is_mostly_numeric(&self.rows[..self.rows.len().min(SAMPLE)], column)
    }
}

fn is_mostly_numeric(rows: &[Record], column: usize) -> bool {
    !rows.is_empty() && 2 * rows.iter().filter(|row| is_number(row.cell(column))).count() >= rows.len()
}

/// A delimiter, the index of the table's first row, and whether that is a header.
type Layout = (u8, usize, bool);

/// The row with the header of the coefficients. The right delimiter shows the most headers that have a role. A title
/// may be such a word too, and comes earlier.
fn by_headers(samples: &[(u8, Vec<Record>)], roles: &[Option<String>; 3]) -> Option<Layout> {
    let has = |row: &Record, role: usize| row.cells.iter().any(|cell| has_role(cell, role, roles[role].as_deref()));
    let mut best: Option<((usize, usize), &Record, Layout)> = None;
    for (delimiter, rows) in samples {
        for (index, row) in rows.iter().enumerate().filter(|(_, row)| has(row, 0)) {
            let score = ((1..3).filter(|&role| has(row, role)).count(), row.cells.len());
            // Where the header comes again below some rows, those are not to be passed over.
            let again = |(_, earlier, (same, at, _)): &(_, &Record, Layout)| {
                same == delimiter
                    && earlier.cells == row.cells
                    && rows[*at..index]
                        .iter()
                        .any(|row| row.cells.iter().any(|cell| is_number(cell)) && row.width == earlier.width)
            };
            if best.as_ref().is_none_or(|best| score >= best.0 && !again(best)) {
                best = Some((score, row, (*delimiter, index, true)));
            }
        }
    }
    best.map(|(.., layout)| layout)
}

/// Tabs and semicolons are seldom within a cell, so they part the cells if most rows have them.
fn by_shape(samples: &[(u8, Vec<Record>)]) -> Layout {
    let parts = |rows: &[Record]| {
        2 * rows.iter().filter(|row| row.width > 1).count() > rows.len()
            || rows.len() < 4 && rows.last().is_some_and(|row| row.cells.len() > 1)
    };
    let (whole, by_comma) = (&samples[samples.len() - 1], &samples[0]);
    let body = |rows: &'_ [Record]| rows.iter().take_while(|row| is_title(row)).count();
    // One column may have decimal commas, as 9 and 8,4.
    let one_column = whole.1[body(&whole.1)..].iter().all(|row| is_number(row.cell(0)))
        && by_comma.1[body(&by_comma.1)..].iter().any(|row| row.cells.len() == 1);
    let (delimiter, rows) =
        samples[1..].iter().rev().find(|(_, rows)| parts(rows)).unwrap_or(if one_column { whole } else { by_comma });

    // Above a header, any row with under half its cells filled is a title or a note.
    let width = rows.iter().map(Record::filled).max().unwrap_or(0);
    let first = rows.iter().position(|row| 2 * row.filled() > width).unwrap_or(0);
    let numeric = |column: usize| rows[first + 1..].iter().all(|row| is_number(row.cell(column)));
    let headed = rows.get(first).is_some_and(|row| {
        let is_word = |column: usize| !row.cell(column).is_empty() && !is_number(row.cell(column));
        let words: Vec<_> = (0..row.cells.len()).filter(|&column| is_word(column)).collect();
        (words.len() > 1 && words.into_iter().any(numeric)) || !row.cells.iter().any(|cell| is_number(cell))
    });
    if headed && !is_title(&rows[first]) { (*delimiter, first, true) } else { (*delimiter, body(rows), false) }
}

/// Whether a row is some words by themselves, and no error value of a spreadsheet.
fn is_title(row: &Record) -> bool {
    let text = row.cell(0);
    let words = text.starts_with(|c: char| c.is_alphabetic() || c == '#') && text.len() > 4;
    row.cells.len() == 1 && words && !text.ends_with(['!', '?']) && text != "Infinity"
}
