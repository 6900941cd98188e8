//! Decides which column of a table holds the coefficients, which the elements, which the names, and which the costs of
//! a matrix.
//!
//! It goes by the headers that the caller's options name, then by usual headers such as "coefficient", and in a table
//! without headers by the order of the columns. An [`Assignment`] here gives roles to columns, and has nothing to do
//! with an assignment problem.

use super::{options::ParseOptions, sheet::Sheet};
use crate::{
    Costs, Error, Number, Result,
    error::quote,
    problem::beside_costs,
    text::{
        nearest::{distance, folded, matches, nearest},
        numbers::cells::is_number,
        roles::Role,
    },
};

/// Which column holds what.
pub(crate) struct Assignment {
    /// Without this and without a matrix, the coefficients are all 0.
    pub coefficients: Option<usize>,
    /// The headers of the kept columns that are a matrix of costs.
    pub matrix: Vec<String>,
    pub elements: Option<usize>,
    /// The columns whose cells are joined to make the names.
    pub names: Vec<usize>,
    /// Those that become the problem's columns, each with its header.
    pub kept: Vec<(usize, String)>,
}

impl Assignment {
    /// The sheet has a header or a row.
    pub fn of(sheet: &Sheet, options: &ParseOptions) -> Result<Self> {
        let first_line = sheet.header.iter().chain(&sheet.rows).next().map_or(1, |row| row.line);
        let assignment = match sheet.header {
            _ if options.matrix.is_some() => of_matrix(sheet, options),
            None if options.all_headers().next().is_none() => without_header(sheet),
            _ => by_headers(sheet, options),
        };
        assignment.map_err(|error| {
            let line = error.line().unwrap_or(first_line);
            error.on_line(line)
        })
    }
}

fn by_headers(sheet: &Sheet, options: &ParseOptions) -> Result<Assignment> {
    let headers: Vec<&str> = (0..sheet.width()).map(|column| sheet.header(column)).collect();
    let coefficients = columns_for(Role::Coefficients, sheet, &headers, options)?;
    let elements = columns_for(Role::Elements, sheet, &headers, options)?;
    let names = columns_for(Role::Names, sheet, &headers, options)?;
    let is_numeric = |&column: &usize| !headers[column].is_empty() && sheet.is_mostly_numeric(column);
    let Some(&coefficients) = coefficients.first() else {
        let numeric: Vec<usize> = (0..headers.len()).filter(is_numeric).collect();
        return Err(no_coefficients(&headers, &numeric));
    };
    let elements = elements.first().copied();

    // Columns that make up the names together stay columns too, so that rules can use each of them.
    let has_role = |column: usize| column == coefficients || elements == Some(column) || names == [column];
    let may_be_elements = |&column: &usize| !has_role(column) && distance(&folded(headers[column]), "element") == 1;
    if elements.is_none()
        && options.coefficients.is_none()
        && let Some(column) = (0..headers.len()).filter(may_be_elements).find(is_numeric)
    {
        let advice = "Rename it, or name it with the option elements.";
        return Err(Error::input(format!(
            "The column {} may be the elements, misspelt. {advice}",
            quote(headers[column])
        )));
    }
    let is_unfilled_role = |column: usize| {
        matches!(Role::of_usual_header(headers[column]), Some(Role::Elements | Role::Names)) && !sheet.is_filled(column)
    };
    let is_kept =
        |(column, header): &(usize, String)| !header.is_empty() && !has_role(*column) && !is_unfilled_role(*column);
    let kept = distinct(&headers).into_iter().enumerate().filter(is_kept).collect();
    Ok(Assignment { coefficients: Some(coefficients), matrix: Vec::new(), elements, names, kept })
}

/// Unless the options say otherwise, the first column names the rows if it has words, or has no header where others do.
fn of_matrix(sheet: &Sheet, options: &ParseOptions) -> Result<Assignment> {
    if let Some(role) = [Role::Coefficients, Role::Elements].into_iter().find(|&role| !options.headers(role).is_empty())
    {
        return Err(beside_costs(role.key()));
    }
    if let Some(row) = sheet.possible_header() {
        return Err(Error::input(format!(
            "{} could be the header, or a row of costs. If it is the header, set the option names to {}. \
             Otherwise put a header above it.",
            row.quoted(),
            quote(row.cell(0))
        )));
    }
    let headers: Vec<&str> = (0..sheet.width()).map(|column| sheet.header(column)).collect();
    let given = options.matrix.as_deref().unwrap_or_default();
    let find = |header: &String| {
        matches(header, &headers).first().copied().ok_or_else(|| no_such_column(header, &headers).in_field("matrix"))
    };
    let mut costs = given.iter().map(find).collect::<Result<Vec<usize>>>()?;
    let used: Vec<usize> =
        (0..headers.len()).filter(|&column| !headers[column].is_empty() || sheet.is_filled(column)).collect();

    let mut names = columns_for(Role::Names, sheet, &headers, options)?;
    let is_labels = |&column: &usize| {
        let is_unheaded = sheet.header.is_some() && headers[column].is_empty();
        sheet.is_filled(column) && !costs.contains(&column) && (is_unheaded || !sheet.is_mostly_numeric(column))
    };
    if names.is_empty() {
        names.extend(used.first().copied().filter(is_labels));
    }
    if given.is_empty() {
        costs = used.iter().copied().filter(|column| !names.contains(column)).collect();
    }

    check_width(sheet, costs.iter().max().map_or(0, |last| last + 1))?;

    let label = |(column, header): (usize, &&str)| match costs.iter().position(|&cost| cost == column) {
        Some(place) if header.is_empty() => Costs::unnamed(place),
        _ => header.to_string(),
    };
    let labels: Vec<String> = headers.iter().enumerate().map(label).collect();
    let labels = distinct(&labels.iter().map(String::as_str).collect::<Vec<_>>());
    let matrix: Vec<String> = costs.iter().map(|&column| labels[column].clone()).collect();
    if matrix.is_empty() {
        return Err(Error::input("The table has no column of costs. Give one beside the names.").in_field("matrix"));
    }
    let kept =
        labels.into_iter().enumerate().filter(|(column, label)| !label.is_empty() && names != [*column]).collect();
    Ok(Assignment { coefficients: None, matrix, elements: None, names, kept })
}

/// Fails if a row ends before the last column of costs. Editors strip tabs from the ends of lines, so those may be
/// missing.
fn check_width(sheet: &Sheet, width: usize) -> Result<()> {
    let Some(row) = sheet.rows.iter().find(|row| row.width < width && sheet.delimiter != b'\t') else { return Ok(()) };
    let cause = format!(
        "This row ends after {} of the {width} columns. Give every cell, and leave one empty to forbid its pairing.",
        row.width
    );
    Err(Error::input(cause).on_line(row.line))
}

/// The columns whose headers were given for a role, or else the one that has a usual header for it.
fn columns_for(role: Role, sheet: &Sheet, headers: &[&str], options: &ParseOptions) -> Result<Vec<usize>> {
    let only_one = |found: Vec<usize>| match found[..] {
        [_, second, ..] => {
            Err(Error::input(format!("The column {} comes twice. Remove one of the two.", quote(headers[second]))))
        }
        _ => Ok(found.first().copied()),
    };
    if options.headers(role).is_empty() {
        let claimed: Vec<usize> = options.all_headers().flat_map(|given| matches(given, headers)).collect();
        let is_usual =
            |column: &usize| Role::of_usual_header(headers[*column]) == Some(role) && !claimed.contains(column);
        let usual = only_one((0..headers.len()).filter(is_usual).collect())?;
        return Ok(usual.into_iter().filter(|&column| role == Role::Coefficients || sheet.is_filled(column)).collect());
    }
    let find = |given: &String| {
        only_one(matches(given, headers))?.ok_or_else(|| no_such_column(given, headers).in_field(role.key()))
    };
    options.headers(role).iter().map(find).collect()
}

fn no_such_column(given: &str, headers: &[&str]) -> Error {
    let filled: Vec<String> =
        headers.iter().filter(|header| !header.is_empty()).take(20).map(|header| quote(header)).collect();
    let advice = match nearest(given, headers) {
        Some(nearest) => format!("The nearest is {}.", quote(nearest)),
        None if filled.is_empty() => "Put a header above the columns.".into(),
        None => format!("The headers are {}.", filled.join(", ")),
    };
    Error::input(format!("No column is called {}. {advice}", quote(given)))
}

fn no_coefficients(headers: &[&str], numeric: &[usize]) -> Error {
    let numeric: Vec<String> = numeric.iter().take(20).map(|&column| quote(headers[column])).collect();
    let choice = if numeric.is_empty() {
        "None holds numbers.".into()
    } else {
        format!("Those of numbers are {}.", numeric.join(", "))
    };
    let filled: Vec<&str> = headers.iter().copied().filter(|header| !header.is_empty()).collect();
    let header = quote(&filled.join(", "));
    let cause = format!(
        "{header} names no column “coefficient”. {choice} Name one with the option coefficients, or set matrix."
    );
    Error::input(cause).in_field("coefficients")
}

/// The headers, with its column's number after each that repeats an earlier one.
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

/// The first column of numbers has the coefficients, a second the elements, and a column of text the names.
fn without_header(sheet: &Sheet) -> Result<Assignment> {
    let unclear = |fault: &str| {
        let advice = "Put a header above the columns: coefficient, element, name.";
        Err(Error::input(format!("{} {fault}. {advice}", sheet.rows[0].quoted())))
    };
    let filled: Vec<usize> = (0..sheet.width()).filter(|&column| sheet.is_filled(column)).take(4).collect();
    // Beside a column of plain numbers, clock times or a few scattered numbers are more likely to be names.
    let is_plain = |column: usize| {
        let plain = sheet.column(column).into_iter().filter(|cell| is_number(cell) && !cell.contains(':'));
        2 * plain.count() >= sheet.rows.len()
    };
    let has_plain = filled.iter().any(|&column| is_plain(column));
    let is_numeric = |&column: &usize| if has_plain { is_plain(column) } else { sheet.is_mostly_numeric(column) };
    let (numeric, names): (Vec<_>, Vec<_>) = filled.iter().copied().partition(is_numeric);
    if !(1..=2).contains(&numeric.len()) || names.len() > 1 {
        return unclear("has columns whose meaning is not clear");
    }
    if may_be_one_column(sheet) {
        return unclear("could be a coefficient and an element, or one number with a decimal comma");
    }
    let elements = numeric.get(1).copied();
    Ok(Assignment { coefficients: Some(numeric[0]), matrix: Vec::new(), elements, names, kept: Vec::new() })
}

/// Whether each row is like `8,4`, and the second column is not plainly 1, 2, …, n.
fn may_be_one_column(sheet: &Sheet) -> bool {
    let counts_up = sheet.rows.iter().zip(1..).all(|(row, index)| row.cell(1).parse() == Ok(Number::from(index)));
    let are_numbers = sheet
        .rows
        .iter()
        .all(|row| row.is_tight && row.width <= 2 && !row.cell(0).is_empty() && is_number(&row.cells.join(",")));
    sheet.delimiter == b',' && sheet.width() == 2 && !counts_up && are_numbers
}
