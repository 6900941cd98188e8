//! CSV and TSV files, with one row a position.

use crate::{
    Error, Number, Problem, Result,
    error::quote,
    limits,
    text::numbers::marks::{self, Style},
};

/// The headings of the columns for coefficients, elements and names, and of those that only number the rows.
const HEADINGS: [&[&str]; 4] = [
    &["coefficient", "coefficients", "coef", "coeff", "alpha", "α", "коэффициент", "коэффициенты"],
    &["element", "elements", "элемент", "элементы"],
    &["name", "names", "label", "имя", "название"],
    &["", "#", "№", "no", "id", "index", "i", "position", "row"],
];

/// A row that is not empty.
struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn column(&self, kind: usize) -> Option<usize> {
        self.cells.iter().position(|cell| is_heading(cell, kind))
    }
}

fn is_heading(cell: &str, kind: usize) -> bool {
    // The standard library's full tables of case would add several kilobytes to the page.
    let lower = |c: char| {
        if ('А'..='Я').contains(&c) { char::from_u32(c as u32 + 32).unwrap_or(c) } else { c.to_ascii_lowercase() }
    };
    HEADINGS[kind].iter().any(|heading| cell.trim_end_matches([':', '.']).chars().map(lower).eq(heading.chars()))
}

fn is_number(cell: &str) -> bool {
    let word = marks::word(cell);
    [Style::Point, Style::Comma].iter().any(|style| style.read(&word).is_ok())
}

/// Where the coefficients, the elements and the names are.
type Columns = (usize, Option<usize>, Option<usize>);

pub(crate) fn read(text: &str) -> Result<Problem> {
    let text = with_plain_line_ends(text);
    // A spreadsheet may name its delimiter in a first line, which is left empty here to keep the others' numbers.
    let hint = text.get(..6).filter(|line| line.starts_with("sep=") && line.ends_with('\n')).map_or(0, |_| 5);
    let text = text[hint..].trim_end_matches('\u{1a}');
    if !text.trim().contains('\n')
        && let Ok(problem) = Problem::parse(text, "")
    {
        return Ok(problem);
    }
    let tables = [b',', b';', b'\t'].map(|delimiter| (delimiter, rows(text, delimiter)));
    // The right delimiter shows the most headings. A title may be a heading's word too, and comes earlier.
    let headers = tables.iter().flat_map(|table| (0..table.1.len().min(100)).map(move |index| (table, index)));
    let score =
        |row: &Row| (row.column(0).is_some(), (1..3).filter_map(|kind| row.column(kind)).count(), row.cells.len());
    let best = headers.max_by_key(|((_, rows), index)| score(&rows[*index]));
    let (delimiter, rows, columns) = match best.filter(|((_, rows), index)| rows[*index].column(0).is_some()) {
        Some(((delimiter, rows), index)) => (*delimiter, &rows[index + 1..], headed(&rows[index], &rows[index + 1..])?),
        None => bare(&tables)?,
    };
    limits::check_positions(rows.len())?;

    // A spreadsheet parts cells with semicolons just where it writes decimal commas.
    let style = (delimiter == b';').then_some(Style::Comma);
    let filled = |column: &usize| rows.iter().any(|row| !row.cell(*column).is_empty());
    let numeric: Vec<usize> = [columns.0].into_iter().chain(columns.1.filter(filled)).collect();
    let words: Vec<_> =
        numeric.iter().flat_map(|&column| rows.iter().map(move |row| marks::word(row.cell(column)))).collect();
    let mut numbers =
        marks::read_all(&words.iter().map(String::as_str).collect::<Vec<_>>(), style).map_err(|(index, error)| {
            let error = if words[index].is_empty() {
                Error::input("This cell is empty. Fill it in, or remove the row.")
            } else {
                error
            };
            error.in_field(["coefficients", "elements"][index / rows.len()]).on_line(rows[index % rows.len()].line)
        })?;
    let elements = numbers.split_off(rows.len());
    let problem = Problem::new(numbers)?;
    let problem = if elements.is_empty() { problem } else { problem.with_elements(elements)? };
    match columns.2.filter(filled) {
        Some(column) => problem.with_names(rows.iter().map(|row| row.cell(column).into()).collect()),
        None => Ok(problem),
    }
}

fn with_plain_line_ends(text: &str) -> String {
    let (mut plain, mut after_return) = (Vec::with_capacity(text.len()), false);
    for byte in text.bytes() {
        if !(after_return && byte == b'\n') {
            plain.push(if byte == b'\r' { b'\n' } else { byte });
        }
        after_return = byte == b'\r';
    }
    String::from_utf8(plain).unwrap_or_default()
}

/// The rows, up to a number that is past the limit, without empty cells at their ends.
fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    while rows.len() <= limits::POSITIONS + 100 && reader.read_record(&mut record).unwrap_or(false) {
        // A space after the delimiter hides a cell's quotation marks from the reader.
        let cell = |cell: &str| match cell.strip_prefix(" \"").and_then(|cell| cell.trim_end().strip_suffix('"')) {
            Some(quoted) => quoted.replace("\"\"", "\""),
            None => cell.trim().to_owned(),
        };
        let mut cells: Vec<String> = record.iter().take(1000).map(cell).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if let Some(start) = record.position().filter(|_| !cells.is_empty()) {
            let blank = text.as_bytes()[start.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
            rows.push(Row { line: start.line() as usize + blank, cells });
        }
    }
    rows
}

fn headed(header: &Row, rows: &[Row]) -> Result<Columns> {
    if let Some(row) = rows.iter().find(|row| row.cells.len() > header.cells.len()) {
        let (cells, headings) = (row.cells.len(), header.cells.len());
        let cause =
            format!("This row has {cells} cells but the header has {headings}. Quote any cell that holds a comma.");
        return Err(Error::input(cause).on_line(row.line));
    }
    for (column, heading) in header.cells.iter().enumerate() {
        let kind = (0..HEADINGS.len()).find(|&kind| is_heading(heading, kind));
        let fault = match kind {
            Some(kind @ ..3) if header.column(kind) != Some(column) => "comes twice. Remove one of the two",
            // Such a column may be the elements, misspelt.
            None if header.column(1).is_none() && rows.first().is_some_and(|row| is_number(row.cell(column))) => {
                "is not known. Call it “element”, or remove it"
            }
            _ => continue,
        };
        return Err(Error::input(format!("The column {} {fault}.", quote(heading))).on_line(header.line));
    }
    Ok((header.column(0).unwrap_or_default(), header.column(1), header.column(2)))
}

/// Reads a table without a header: the first column of numbers has the coefficients, and a second the elements.
fn bare(tables: &[(u8, Vec<Row>); 3]) -> Result<(u8, &[Row], Columns)> {
    let fail = |row: &Row, fault: &str| {
        let cause = format!(
            "{} {fault}. Put a header above the columns: coefficient, element, name.",
            quote(&row.cells.join(", "))
        );
        Err(Error::input(cause).on_line(row.line))
    };
    let is_title = |row: &Row| {
        let words = row.cell(0).starts_with(|c: char| c.is_alphabetic() || c == '#') && row.cell(0).len() > 4;
        row.cells.len() == 1 && words && !row.cell(0).ends_with(['!', '?']) && row.cell(0) != "Infinity"
    };
    let bodies = tables
        .each_ref()
        .map(|(delimiter, rows)| (*delimiter, &rows[rows.iter().take_while(|row| is_title(row)).count()..]));
    let width = |rows: &[Row]| rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let decimals = |rows: &[Row]| rows.iter().all(|row| is_number(row.cell(0)));
    let [by_comma, by_semicolon, by_tab] = bodies;
    let (delimiter, rows) = match () {
        () if by_tab.1.last().is_some_and(|row| row.cells.len() > 1) => by_tab,
        () if by_semicolon.1.last().is_some_and(|row| row.cells.len() > 1) => by_semicolon,
        () if decimals(by_tab.1) && !by_tab.1.is_empty() && by_comma.1.iter().any(|row| row.cells.len() == 1) => by_tab,
        () => by_comma,
    };
    let Some(first) = rows.first() else {
        return Err(Error::input("There are no numbers in the file. Give a column headed “coefficient”."));
    };
    let numeric = |&column: &usize| 2 * rows.iter().filter(|row| is_number(row.cell(column))).count() >= rows.len();
    let filled = (0..width(rows)).filter(|&column| rows.iter().any(|row| !row.cell(column).is_empty()));
    let (numbers, texts): (Vec<_>, Vec<_>) = filled.take(4).partition(numeric);
    if !first.cells.iter().any(|cell| is_number(cell)) {
        return fail(first, "names no column “coefficient”");
    }
    if !(1..=2).contains(&numbers.len()) || texts.len() > 1 {
        return fail(first, "has columns whose meaning is not clear");
    }
    if delimiter == b',' && width(rows) == 2 && !by_tab.1.is_empty() && decimals(by_tab.1) && !counts_up(rows) {
        return fail(first, "could be a coefficient and an element, or one number with a decimal comma");
    }
    Ok((delimiter, rows, (numbers[0], numbers.get(1).copied(), texts.first().copied())))
}

/// Whether the second column is 1, 2, …, n.
fn counts_up(rows: &[Row]) -> bool {
    rows.iter().zip(1..).all(|(row, index)| row.cell(1).parse() == Ok(Number::from(index)))
}
