//! Works out, from the first rows of a text, which delimiter its table has and where that table starts.
//!
//! Real files often have titles or notes above the table. The rows are split at each possible delimiter, and searched
//! for a header that is known. If there is none, the shape of the rows decides.

use super::{options::ParseOptions, records::Record};
use crate::{
    Decimal, Number,
    text::{
        nearest::folded,
        numbers::{cells::is_number, single},
        roles::Role,
    },
};

/// The first rows of a text, split at one delimiter.
pub(super) struct Sample {
    pub delimiter: u8,
    pub rows: Vec<Record>,
}

pub(super) struct Layout {
    pub delimiter: u8,
    /// The index of the table's first row.
    pub start: usize,
    /// Whether that row is a header.
    pub has_header: bool,
}

/// `samples` has the commas first, and then the delimiters that are more seldom part of a cell.
pub(super) fn layout(samples: &[Sample], options: &ParseOptions) -> Layout {
    let known = match options.matrix {
        Some(_) => of_matrix(samples, options).or_else(|| by_corner(samples)),
        None => by_headers(samples, options),
    };
    known.unwrap_or_else(|| by_shape(samples))
}

/// Finds the first row that has a header which was given for a matrix or for its names.
fn of_matrix(samples: &[Sample], options: &ParseOptions) -> Option<Layout> {
    let given: Vec<String> = options.all_headers().map(|header| folded(header)).collect();
    let Sample { delimiter, rows } = likeliest_delimiter(samples);
    let start = rows
        .iter()
        .position(|row| row.cells.len() > 1 && row.cells.iter().any(|cell| given.contains(&folded(cell))))?;
    Some(Layout { delimiter: *delimiter, start, has_header: true })
}

/// Finds the header of a table that is labelled along two sides. Its first cell is empty, and may be followed by
/// numbers.
fn by_corner(samples: &[Sample]) -> Option<Layout> {
    let Sample { delimiter, rows } = likeliest_delimiter(samples);
    let start = titles(rows);
    let (header, below) = rows[start..].split_first()?;
    let is_corner = header.cell(0).is_empty() && header.filled() > 1 && header.filled() + 1 == header.cells.len();
    let is_labelled = |row: &Record| !row.cell(0).is_empty() && row.cells.len() <= header.cells.len();
    let has_labels = below.iter().any(|row| !is_number(row.cell(0))) || counts_up(header);
    (is_corner && has_labels && below.iter().all(is_labelled)).then_some(Layout {
        delimiter: *delimiter,
        start,
        has_header: true,
    })
}

/// Whether the cells after a row's first rise in equal steps, as headers like `1, 2, 3` and `9:00, 10:00, 11:00` do.
pub(super) fn counts_up(row: &Record) -> bool {
    let cells = row.cells.iter().skip(1).map(|cell| single::number(cell, Some(Decimal::Point)).ok());
    let numbers: Vec<Number> = cells.collect::<Option<_>>().unwrap_or_default();
    let steps: Vec<Number> = numbers.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
    match &steps[..] {
        [] => false,
        [step] => *step == 1.into() && numbers[0] <= 1.into(),
        [first, rest @ ..] => *first > 0.into() && rest.iter().all(|step| step == first),
    }
}

/// The column of a `row` that has a header given for the `role`, or if none is given, a usual one.
fn column_with(row: &Record, role: Role, options: &ParseOptions) -> Option<usize> {
    let given: Vec<String> = options.headers(role).iter().map(|header| folded(header)).collect();
    let has_role = |cell: &String| match given[..] {
        [] => Role::of_usual_header(cell) == Some(role),
        _ => given.contains(&folded(cell)),
    };
    row.cells.iter().position(has_role)
}

/// Finds the row that has the header of the coefficients.
fn by_headers(samples: &[Sample], options: &ParseOptions) -> Option<Layout> {
    // The right delimiter shows the most headers that have a role, and the most cells.
    let score = |row: &Record| {
        let roles = [Role::Elements, Role::Names].into_iter().filter(|&role| column_with(row, role, options).is_some());
        (roles.count(), row.cells.len())
    };
    // Each is the index of a row that has that header, and the column that it is in.
    let candidates = |sample: &Sample| -> Vec<(usize, usize)> {
        let column_in = |(index, row)| Some((index, column_with(row, Role::Coefficients, options)?));
        sample.rows.iter().enumerate().filter_map(column_in).collect()
    };
    let all = samples.iter().flat_map(|sample| candidates(sample).into_iter().map(move |(index, _)| (sample, index)));
    let (sample, best) = all.max_by_key(|&(sample, index)| score(&sample.rows[index]))?;

    // An earlier row with that header is a title, unless there are numbers under it. Then the table starts there.
    let heads_numbers = |pair: &&[(usize, usize)]| {
        let (index, column) = pair[0];
        let (next, _) = pair[1];
        let header = &sample.rows[index];
        let is_data = |row: &Record| is_number(row.cell(column)) && row.cells.len() <= header.width;
        let is_title = header.filled() == 1 && sample.rows[best].filled() > 1;
        index < best && !is_title && sample.rows[index + 1..=next].iter().any(is_data)
    };
    let start = candidates(sample).windows(2).find(heads_numbers).map_or(best, |pair| pair[0].0);
    Some(Layout { delimiter: sample.delimiter, start, has_header: true })
}

/// Finds the table when no header is known.
fn by_shape(samples: &[Sample]) -> Layout {
    let Sample { delimiter, rows } = likeliest_delimiter(samples);
    match first_full_row(rows).filter(|&first| is_header(&rows[first], &rows[first + 1..])) {
        Some(start) => Layout { delimiter: *delimiter, start, has_header: true },
        None => Layout { delimiter: *delimiter, start: titles(rows), has_header: false },
    }
}

/// Tabs and semicolons are seldom within a cell, so they separate the cells if most rows have them.
fn likeliest_delimiter(samples: &[Sample]) -> &Sample {
    let separates = |sample: &&Sample| {
        let rows = &sample.rows;
        let split_rows = rows.iter().filter(|row| row.width > 1).count();
        2 * split_rows > rows.len() || (rows.len() < 4 && rows.last().is_some_and(|row| row.cells.len() > 1))
    };
    if let Some(sample) = samples[1..].iter().rfind(separates) {
        return sample;
    }
    // One column of numbers may have decimal commas, as in 9 and 8,4.
    let by_comma = &samples[0];
    let unsplit = &samples[samples.len() - 1];
    let is_one_column = unsplit.rows[titles(&unsplit.rows)..].iter().all(|row| is_number(row.cell(0)))
        && by_comma.rows[titles(&by_comma.rows)..].iter().any(|row| row.cells.len() == 1);
    if is_one_column { unsplit } else { by_comma }
}

/// The first row that fills over half as many cells as the fullest, and over half of the columns that most rows fill.
/// Those above it are titles, notes, or something that stands beside the table.
fn first_full_row(rows: &[Record]) -> Option<usize> {
    let most_filled = rows.iter().map(Record::filled).max()?;
    let width = rows.iter().map(|row| row.cells.len()).max()?;
    let is_in_use = |&column: &usize| 2 * rows.iter().filter(|row| !row.cell(column).is_empty()).count() > rows.len();
    let columns: Vec<usize> = (0..width).filter(is_in_use).collect();
    let is_full = |row: &Record| {
        let covered = columns.iter().filter(|&&column| !row.cell(column).is_empty()).count();
        2 * row.filled() > most_filled
            && (2 * covered > columns.len() || columns.len() < 3 && !is_beside(row, &columns))
    };
    rows.iter().position(is_full)
}

/// Whether most of a row's cells are outside these `columns`, and it leaves one of those empty.
fn is_beside(row: &Record, columns: &[usize]) -> bool {
    let covered = columns.iter().filter(|&&column| !row.cell(column).is_empty()).count();
    covered < columns.len() && 2 * covered < row.filled()
}

/// Whether a row has no number, or has words above a column of numbers.
fn is_header(row: &Record, below: &[Record]) -> bool {
    let is_word = |&column: &usize| !row.cell(column).is_empty() && !is_number(row.cell(column));
    let words: Vec<usize> = (0..row.cells.len()).filter(is_word).collect();
    let heads_numbers = |&column: &usize| below.iter().all(|row| is_number(row.cell(column)));
    let has_no_number = words.len() == row.filled();
    !is_title(row) && (has_no_number || (words.len() > 1 && words.iter().any(heads_numbers)))
}

/// How many of the first rows are titles.
fn titles(rows: &[Record]) -> usize {
    rows.iter().take_while(|row| is_title(row)).count()
}

/// Whether a row is some words by themselves, and not the error value of a spreadsheet.
fn is_title(row: &Record) -> bool {
    let text = row.cell(0);
    let is_words = text.starts_with(|c: char| c.is_alphabetic() || c == '#') && text.len() > 4;
    row.cells.len() == 1 && is_words && !text.ends_with(['!', '?']) && text != "Infinity"
}
