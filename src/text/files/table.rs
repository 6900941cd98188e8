//! From a table, with one row a position, to a problem: which column holds what, and how its numbers are read.

use super::{
    options::ParseOptions,
    sheet::{Sheet, has_role},
    totals::totals,
};
use crate::{
    Column, Error, Number, Problem, Result,
    error::quote,
    problem::column::Cells,
    text::{
        nearest::{distance, folded, matches, nearest},
        numbers::{
            cells::{self, Reading, doubt, is_number},
            marks::Decimal,
        },
    },
};

/// The options that name the column of each role, which are also the fields at fault.
const OPTIONS: [&str; 3] = ["coefficients", "elements", "names"];

/// Which column holds what.
pub(crate) struct Roles {
    pub coefficients: usize,
    pub elements: Option<usize>,
    pub names: Option<usize>,
    /// Those that go to the problem's columns, each with its header.
    pub kept: Vec<(usize, String)>,
}

pub(crate) fn read(text: &str, options: &ParseOptions) -> Result<Problem> {
    let mut sheet = Sheet::find(text, &options.roles, None)?;
    if sheet.rows.is_empty() && sheet.header.is_none() {
        return Err(Error::input("There are no numbers in the file. Give a column headed “coefficient”."));
    }
    let roles = match sheet.header {
        None if options.roles == [None, None, None] => bare(&sheet)?,
        _ => headed(&sheet, &options.roles)?,
    };
    let totals = if options.totals == Some(false) { Vec::new() } else { totals(&sheet) };
    if let Some(row) = totals.first().map(|&row| &sheet.rows[row]).filter(|_| options.totals.is_none()) {
        let cause = format!(
            "{} seems to hold totals, and to be no position. Remove it, or say which with the option totals.",
            quote(&row.cells.join(", "))
        );
        return Err(Error::input(cause).in_field("totals").on_line(row.line));
    }
    sheet.remove(&totals);
    // A file with the headers “coefficient” and “element” opens whatever its other columns hold.
    let lenient = *options == ParseOptions::default() && roles.elements.is_some();
    problem(&sheet, &roles, options.decimal, lenient).map_err(|fault| match fault {
        Fault::Doubt(found) => {
            let Doubt { cell, line, point, comma } = *found;
            let advice = "Say which with the option decimal, as \".\" or \",\".";
            doubt(&cell, &point, &comma).advising(advice).in_field("decimal").on_line(line)
        }
        Fault::Other(error) => error,
    })
}

/// The roles by the headers that are `given` or known.
pub(crate) fn headed(sheet: &Sheet, given: &[Option<String>; 3]) -> Result<Roles> {
    let headers: Vec<_> = (0..sheet.width()).map(|column| sheet.header(column)).collect();
    let first = sheet.header.iter().chain(&sheet.rows).next();
    let fail = |cause: String| Error::input(cause).on_line(first.map_or(1, |row| row.line));
    let claimed: Vec<_> = given.iter().flatten().flat_map(|given| matches(given, &headers)).collect();
    let mut found = [None; 3];
    for (role, given) in given.iter().enumerate() {
        let known =
            || (0..headers.len()).filter(|at| has_role(headers[*at], role, None) && !claimed.contains(at)).collect();
        found[role] = match (&given.as_ref().map_or_else(known, |given| matches(given, &headers))[..], given) {
            (&[column], _) => Some(column).filter(|&column| role == 0 || given.is_some() || sheet.is_filled(column)),
            (&[_, second, ..], _) => {
                return Err(fail(format!("The column {} comes twice. Remove one of the two.", quote(headers[second]))));
            }
            ([], Some(given)) => {
                let mend = nearest(given, &headers).map_or("Put a header above the columns.".into(), |near| {
                    format!("The nearest is {}.", quote(near))
                });
                return Err(fail(format!("No column is called {}. {mend}", quote(given))).in_field(OPTIONS[role]));
            }
            ([], None) => None,
        };
    }
    let numeric =
        || (0..headers.len()).filter(|&column| !headers[column].is_empty() && sheet.is_mostly_numeric(column));
    let [Some(coefficients), elements, names] = found else {
        let numeric: Vec<_> = numeric().take(20).map(|column| quote(headers[column])).collect();
        let choice = if numeric.is_empty() {
            "None holds numbers.".into()
        } else {
            format!("Those of numbers are {}.", numeric.join(", "))
        };
        let cause = format!(
            "{} names no column “coefficient”. {choice} Name one with the option coefficients.",
            quote(&headers.join(", "))
        );
        return Err(fail(cause).in_field("coefficients"));
    };
    let misspelt =
        |&column: &usize| !found.contains(&Some(column)) && distance(&folded(headers[column]), "element") == 1;
    if let Some(column) = numeric().find(misspelt).filter(|_| elements.is_none() && given[0].is_none()) {
        let cause = format!(
            "The column {} may be the elements, misspelt. Rename it, or name it with the option elements.",
            quote(headers[column])
        );
        return Err(fail(cause));
    }
    let has_role = |column: usize| {
        found.contains(&Some(column))
            || (!sheet.is_filled(column) && (1..3).any(|role| has_role(headers[column], role, None)))
    };
    let kept =
        distinct(&headers).into_iter().enumerate().filter(|(column, header)| !header.is_empty() && !has_role(*column));
    Ok(Roles { coefficients, elements, names, kept: kept.collect() })
}

/// The headers, with a number after each that repeats an earlier one.
pub(crate) fn distinct(headers: &[&str]) -> Vec<String> {
    let mut distinct: Vec<String> = Vec::new();
    for (&header, number) in headers.iter().zip(1..) {
        let mut header = header.to_owned();
        while !header.is_empty() && distinct.contains(&header) {
            header = format!("{header} ({number})");
        }
        distinct.push(header);
    }
    distinct
}

/// The roles without a header: the first column of numbers has the coefficients, and a second the elements.
fn bare(sheet: &Sheet) -> Result<Roles> {
    let fail = |fault: &str| {
        let first = &sheet.rows[0];
        let cause = format!(
            "{} {fault}. Put a header above the columns: coefficient, element, name.",
            quote(&first.cells.join(", "))
        );
        Err(Error::input(cause).on_line(first.line))
    };
    let filled = (0..sheet.width()).filter(|&column| sheet.is_filled(column));
    let (numbers, texts): (Vec<_>, Vec<_>) = filled.take(4).partition(|&column| sheet.is_mostly_numeric(column));
    if !(1..=2).contains(&numbers.len()) || texts.len() > 1 {
        return fail("has columns whose meaning is not clear");
    }
    if may_be_one_column(sheet) {
        return fail("could be a coefficient and an element, or one number with a decimal comma");
    }
    Ok(Roles {
        coefficients: numbers[0],
        elements: numbers.get(1).copied(),
        names: texts.first().copied(),
        kept: Vec::new(),
    })
}

/// Whether each row is like `8,4`, and the second column is not plainly 1, 2, …, n.
pub(crate) fn may_be_one_column(sheet: &Sheet) -> bool {
    let counts_up = sheet.rows.iter().zip(1..).all(|(row, index)| row.cell(1).parse() == Ok(Number::from(index)));
    sheet.delimiter == b','
        && sheet.width() == 2
        && !counts_up
        && sheet
            .rows
            .iter()
            .all(|row| row.tight && row.width <= 2 && !row.cell(0).is_empty() && is_number(&row.cells.join(",")))
}

/// A cell that has two readings, with its value under each decimal mark.
pub(crate) struct Doubt {
    pub cell: String,
    pub line: usize,
    pub point: Number,
    pub comma: Number,
}

pub(crate) enum Fault {
    Doubt(Box<Doubt>),
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

/// The problem of a sheet. If it is `lenient`, a kept column in doubt holds labels that give both readings.
pub(crate) fn problem(sheet: &Sheet, roles: &Roles, told: Option<Decimal>, lenient: bool) -> Result<Problem, Fault> {
    let wanted =
        [roles.coefficients].into_iter().chain(roles.elements).chain(roles.kept.iter().map(|(column, _)| *column));
    let readings: Vec<_> = wanted.map(|column| (column, cells::read(&sheet.column(column)))).collect();
    let deciding = &readings[..if lenient { 2 } else { readings.len() }];
    let delimiter = if sheet.width() > 1 { sheet.delimiter } else { b',' };
    let shown = [Decimal::Point, Decimal::Comma]
        .map(|mark| deciding.iter().any(|(_, reading)| matches!(reading, Reading::Sure(_, Some(own)) if *own == mark)));
    let mut readings = readings.into_iter();
    let mut next = |field: Option<&str>| -> Result<Cells, Fault> {
        let Some((column, reading)) = readings.next() else { return Ok(Cells::Labels(Vec::new())) };
        let cells = sheet.column(column);
        Ok(match (reading, field) {
            // Beside decimal commas, a comma groups no thousands.
            (Reading::Sure(numbers, Some(Decimal::Point)), _) if shown[1] => {
                Cells::Numbers(cells::mixed(&cells).unwrap_or(numbers))
            }
            (Reading::Sure(numbers, _), _) => Cells::Numbers(numbers),
            (Reading::Labels { index, error }, Some(field)) => {
                return Err(error.in_field(field).on_line(sheet.rows[index].line).into());
            }
            (Reading::Labels { .. }, None) => Cells::Labels(cells.into_iter().map(Into::into).collect()),
            (Reading::Either { point, comma, index }, _) => match told.or_else(|| likely(&cells, delimiter, shown)) {
                Some(mark) => Cells::Numbers(if mark == Decimal::Point { point } else { comma }),
                None if lenient && field.is_none() => {
                    let both = |(point, comma): (&Number, &Number)| {
                        if point == comma { point.spelling() } else { format!("{point} or {comma}") }
                    };
                    Cells::Labels(point.iter().zip(&comma).map(both).collect())
                }
                None => {
                    let (cell, line) = (cells[index].into(), sheet.rows[index].line);
                    let (point, comma) = (point[index].clone(), comma[index].clone());
                    return Err(Fault::Doubt(Doubt { cell, line, point, comma }.into()));
                }
            },
        })
    };
    let numbers = |cells: Cells| if let Cells::Numbers(numbers) = cells { numbers } else { Vec::new() };

    let mut problem = Problem::new(numbers(next(Some("coefficients"))?))?;
    if roles.elements.is_some() {
        problem = problem.with_elements(numbers(next(Some("elements"))?))?;
    }
    if let Some(column) = roles.names {
        problem = problem.with_names(sheet.column(column).into_iter().map(Into::into).collect())?;
    }
    let columns = roles.kept.iter().map(|(_, header)| Ok(Column { header: header.clone(), cells: next(None)? }));
    Ok(problem.with_columns(columns.collect::<Result<Vec<_>, Fault>>()?)?)
}

/// The decimal mark of a column that reads with either, if the rest of the file leaves no doubt. `shown` says whether
/// other columns have decimal points, and decimal commas.
fn likely(cells: &[&str], delimiter: u8, shown: [bool; 2]) -> Option<Decimal> {
    let has_comma = cells.iter().any(|cell| cell.contains(','));
    // Whatever writes 950 without decimals would not write 12.000 with them.
    let padded = cells.iter().any(|cell| !cell.contains('.'))
        && cells.iter().any(|cell| cell.contains('.') && cell.ends_with('0'));
    match (shown, delimiter) {
        ([true, false], _) => Some(Decimal::Point),
        ([false, true], _) if has_comma => Some(Decimal::Comma),
        // A spreadsheet parts cells with semicolons just where it writes decimal commas.
        ([false, true], b';') => Some(Decimal::Comma),
        (_, b';') => has_comma.then_some(Decimal::Comma),
        ([_, false], _) if !has_comma && (delimiter == b',' || !padded) => Some(Decimal::Point),
        _ => None,
    }
}
