//! The matrix of costs of an assignment problem, in which each row is given a column.
//!
//! The rows are the problem's positions, and the numbers of the columns are its elements. With the rows [4, 9] and [7,
//! 2], the solution x = (2, 1) costs 9 + 7. Each column has a *capacity*, which is how many rows may take it.

use crate::{Error, Number, Result, error::plural, limits};
use std::{borrow::Cow, sync::Arc};

/// What it costs to give each column to each row. See [`Problem::from_costs`](crate::Problem::from_costs).
///
/// Rows and columns are counted from 0 here. In a solution x, the columns are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Costs {
    /// Row by row, with `None` for a pairing that is forbidden.
    cells: Arc<Vec<Option<Number>>>,
    /// How many rows may take each column.
    capacities: Vec<usize>,
    /// A label for each column.
    names: Option<Vec<String>>,
}

impl Costs {
    /// Fails unless the rows form a rectangle that is not empty and is within the limits. Every capacity is 1.
    pub(super) fn new(rows: impl Iterator<Item = Vec<Option<Number>>>) -> Result<Self> {
        let mut cells = Vec::new();
        let mut columns = 0;
        for (row, number) in rows.zip(1..) {
            if number == 1 {
                columns = row.len();
            }
            limits::check_matrix(number, row.len())?;
            if row.len() != columns {
                return Err(Error::input(format!(
                    "Row {number} has {}, but row 1 has {columns}. Give every row one for each column.",
                    plural(row.len(), "cost")
                )));
            }
            for cost in row.iter().flatten() {
                cost.check()?;
            }
            limits::grow_ahead(cells.len(), columns, size_of::<Option<Number>>());
            cells.extend(row);
        }
        if cells.is_empty() {
            return Err(Error::input("There are no costs here. Give a list of rows, such as [[4, 9], [7, 2]]."));
        }
        Ok(Self { cells: Arc::new(cells), capacities: vec![1; columns], names: None })
    }

    pub(super) fn with_capacities(self, capacities: Vec<usize>) -> Result<Self> {
        self.check_length(capacities.len(), "capacities")?;
        Ok(Self { capacities, ..self })
    }

    pub(super) fn with_names(self, names: Vec<String>) -> Result<Self> {
        limits::check_text(names.iter().map(String::len).sum())?;
        self.check_length(names.len(), "element names")?;
        Ok(Self { names: Some(names), ..self })
    }

    /// Fails unless a list of `length` items has one for each column. The message calls them `items`.
    fn check_length(&self, length: usize, items: &str) -> Result<()> {
        if length == self.columns() {
            return Ok(());
        }
        let columns = plural(self.columns(), "column");
        Err(Error::input(format!(
            "The counts differ: {columns} of costs but {length} {items}. Give one for each column."
        )))
    }

    /// The number of rows, which are the positions.
    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.capacities.len()
    }

    /// The cost of a pairing. It is `None` if that is forbidden, or lies outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<&Number> {
        if row < self.rows() && column < self.columns() { self.row(row)[column].as_ref() } else { None }
    }

    /// How many rows may take each column.
    pub fn capacities(&self) -> &[usize] {
        &self.capacities
    }

    /// The labels of the columns, if any were given.
    pub fn element_names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    pub(crate) fn row(&self, row: usize) -> &[Option<Number>] {
        &self.cells[row * self.columns()..][..self.columns()]
    }

    /// The label of a column: its name, or else `Column 1`, `Column 2` and so on.
    pub(crate) fn name(&self, column: usize) -> Cow<'_, str> {
        match self.names.as_ref().map(|names| &names[column]).filter(|name| !name.is_empty()) {
            Some(name) => name.into(),
            None => Self::unnamed(column).into(),
        }
    }

    /// The label of a column that has no name.
    pub(crate) fn unnamed(column: usize) -> String {
        format!("Column {}", column + 1)
    }

    /// The column that an element of x stands for. The element 0 stands for none.
    pub(crate) fn column_of(&self, element: &Number) -> Option<usize> {
        let number = usize::try_from(element.to_integer()?).ok()?;
        number.checked_sub(1).filter(|&column| column < self.columns())
    }

    /// Whether any capacity is other than 1.
    pub(crate) fn has_capacities(&self) -> bool {
        self.capacities.iter().any(|&capacity| capacity != 1)
    }

    pub(crate) fn has_forbidden_cells(&self) -> bool {
        self.cells.iter().any(Option::is_none)
    }

    /// The elements that x permutes: each column's number once for each row that may take it, and a 0 for each row that
    /// cannot get a column. So four rows and the capacities 2, 1 have the elements 0, 1, 1, 2.
    pub(super) fn places(&self) -> Result<Vec<Number>> {
        let usable = || self.capacities.iter().map(|&capacity| capacity.min(self.rows()));
        let places: usize = usable().sum();
        limits::check_places(places)?;
        let mut elements = vec![Number::default(); self.rows().saturating_sub(places)];
        for (capacity, number) in usable().zip(1..) {
            elements.extend(std::iter::repeat_n(Number::from(number), capacity));
        }
        Ok(elements)
    }
}
