//! Converts between a matrix of costs and the columns of a table, which is how tables, links and the page's fields hold
//! one.
//!
//! Such a matrix defines an assignment problem: each cell is the cost of giving that column to that row. A blank cell
//! forbids the pairing, and a column's *capacity* is the number of rows that may take it.

use super::{
    formulas::table_column::TableColumn,
    nearest::matches,
    numbers::{cells::describe_gaps, list},
};
use crate::{Column, Costs, Decimal, Error, Missing, Number, Problem, Result, error::quote, limits};
use std::borrow::Cow;

/// Takes the columns with these `headers` out of `columns`, in the order of the headers.
pub(super) fn take_columns(columns: &mut Vec<Column>, headers: &[String]) -> Result<Vec<Column>> {
    let mut taken = Vec::new();
    for header in headers {
        let exact = columns.iter().position(|column| column.header() == header);
        let similar = || matches(header, &columns.iter().map(Column::header).collect::<Vec<_>>()).first().copied();
        let Some(index) = exact.or_else(similar) else {
            return Err(Error::input(format!(
                "No column is called {}. Pick the columns of costs again.",
                quote(header)
            )));
        };
        taken.push(columns.remove(index));
    }
    Ok(taken)
}

/// The problem whose costs are these columns. A blank cell is forbidden, and `missing` settles any other that is no
/// number.
pub(super) fn problem(columns: Vec<Column>, missing: Option<Missing>, decimal: Option<Decimal>) -> Result<Problem> {
    let count = columns.first().map_or(0, Column::len);
    limits::check_matrix(count, columns.len())?;
    let mut rows = vec![Vec::new(); count];
    let mut names = Vec::new();
    for column in columns {
        if column.len() != count {
            let header = quote(column.header());
            return Err(Error::input(format!(
                "Column {header} has {} cells for {count} rows. Give one for each.",
                column.len()
            )));
        }
        let is_unnamed = column.header() == Costs::unnamed(names.len());
        names.push(if is_unnamed { String::new() } else { column.header().into() });
        for (row, cost) in rows.iter_mut().zip(costs_in(&column, missing, decimal)?) {
            row.push(cost);
        }
    }
    let problem = Problem::from_costs(rows)?;
    if names.iter().all(String::is_empty) { Ok(problem) } else { problem.with_element_names(names) }
}

fn costs_in(column: &Column, missing: Option<Missing>, decimal: Option<Decimal>) -> Result<Vec<Option<Number>>> {
    let header = quote(column.header());
    let view = TableColumn::new(Cow::Borrowed(column), decimal);
    let cells = column.labels().unwrap_or_default();
    if view.holds_only_words() {
        return Err(Error::input(format!(
            "The column {header} holds no numbers, so it cannot hold costs. Leave it out of the matrix."
        )));
    }
    let (values, gaps) = view.numbers()?;
    let words: Vec<usize> = gaps.iter().copied().filter(|&row| !cells[row].trim().is_empty()).collect();
    if let Some(&first) = words.first().filter(|_| missing.is_none()) {
        let gaps = describe_gaps(
            &format!("The column {header}"),
            words.len(),
            &cells[first],
            &format!("in row {}", first + 1),
        );
        let advice =
            "Leave a cell empty to forbid its pairing. A program may set missing to \"exclude\" or \"zero\" instead.";
        return Err(Error::input(gaps).advising(advice));
    }
    let mut costs: Vec<Option<Number>> = values.iter().cloned().map(Some).collect();
    for &row in gaps.iter().filter(|&&row| missing != Some(Missing::Zero) || cells[row].trim().is_empty()) {
        costs[row] = None;
    }
    Ok(costs)
}

/// The cells of one column of costs, as texts that read back.
pub(super) fn cells_of(costs: &Costs, column: usize) -> Vec<Cow<'static, str>> {
    (0..costs.rows()).map(|row| costs.get(row, column).map(Number::spelling).unwrap_or_default().into()).collect()
}

/// Gives a problem its capacities. A single number is that of every column, unless it `is_list`.
pub(super) fn with_capacities(problem: Problem, numbers: &[Number], is_list: bool) -> Result<Problem> {
    let whole = |number: &Number| {
        let capacity = number.to_integer().and_then(|integer| u32::try_from(integer).ok());
        capacity.map(|capacity| capacity as usize).ok_or_else(|| {
            let cause = "is not a number of rows. Give whole numbers from 0 up, such as 2.";
            Error::input(format!("{} {cause}", quote(&number.to_string()))).in_field("capacities")
        })
    };
    let capacities = numbers.iter().map(whole).collect::<Result<Vec<_>>>()?;
    match (&capacities[..], problem.costs().map(Costs::columns)) {
        (&[capacity], Some(columns)) if !is_list => problem.with_capacities(vec![capacity; columns]),
        _ => problem.with_capacities(capacities),
    }
}

/// Reads the field of the capacities. They are whole numbers, so a comma always separates two of them.
pub(super) fn read_capacities(text: &str) -> Result<Vec<Number>> {
    list::read(&text.replace(',', ", "), Some(Decimal::Point))
        .map_err(|error| error.at_no_span().in_field("capacities"))
}

/// The field of the capacities. It is empty if they are all 1.
pub(super) fn write_capacities(costs: &Costs, joint: &str) -> String {
    match costs.capacities() {
        _ if !costs.has_capacities() => String::new(),
        [first, rest @ ..] if rest.iter().all(|other| other == first) => first.to_string(),
        capacities => capacities.iter().map(usize::to_string).collect::<Vec<_>>().join(joint),
    }
}
