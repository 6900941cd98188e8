//! A [`Scope`] holds what a formula may refer to: the positions and the elements by name, and the table's columns by
//! header.
//!
//! Letter case matters only where it tells two names apart. A failed look-up returns an error that suggests what may
//! have been meant.

use super::{
    table_column::{TableColumn, offer},
    words::{first_word, in_word, written},
};
use crate::{
    Column, Costs, Decimal, Error, Missing, Number, Problem, Result,
    error::quote,
    problem::ElementKind,
    text::{
        nearest::{folded, matches, nearest},
        roles::Role,
    },
};
use rustc_hash::FxHashMap;
use std::{borrow::Cow, cell::OnceCell};

/// A name with more characters than this needs its quotation marks.
const LONGEST_UNQUOTED: usize = 60;

#[derive(Default)]
pub(crate) struct Scope<'a> {
    /// Absent while the objective is read, unless names or columns give it.
    pub positions: Option<usize>,
    pub elements: ElementKind,
    pub missing: Option<Missing>,
    /// Settles the numbers in the formula that have two readings.
    pub decimal: Option<Decimal>,
    /// The decimal mark of the table that the columns came from, if the problem has kept it.
    pub cell_decimal: Option<Decimal>,
    names: &'a [String],
    element_names: &'a [String],
    name_index: OnceCell<FxHashMap<String, NameEntry>>,
    columns: Vec<TableColumn<'a>>,
    /// Columns that became the coefficients, the elements or the names. A header is looked for here next.
    role_columns: Vec<TableColumn<'a>>,
    /// Last of all, the usual header of a role, such as `Name`, stands for that part of the problem.
    problem: Option<&'a Problem>,
    parts: [OnceCell<Option<TableColumn<'static>>>; 3],
}

/// What is known about a name, or about the first word of a longer one, once its letter case is folded.
#[derive(Default)]
struct NameEntry {
    /// The positions that have this name.
    positions: Vec<usize>,
    /// The columns of costs that have it.
    elements: Vec<usize>,
    /// The most characters in a longer name that starts with this word.
    longest: usize,
}

impl<'a> Scope<'a> {
    pub fn new(
        names: Option<&'a [String]>,
        columns: &'a [Column],
        role_columns: &'a [Column],
        cell_decimal: Option<Decimal>,
    ) -> Self {
        let view = |column| TableColumn::new(Cow::Borrowed(column), cell_decimal);
        Self {
            positions: names.map(<[_]>::len).or(columns.iter().chain(role_columns).next().map(Column::len)),
            cell_decimal,
            names: names.unwrap_or_default(),
            columns: columns.iter().map(view).collect(),
            role_columns: role_columns.iter().map(view).collect(),
            ..Self::default()
        }
    }

    pub fn of(problem: &'a Problem, decimal: Option<Decimal>) -> Self {
        let scope = Self::new(problem.names(), problem.columns(), &problem.role_columns.0, problem.cell_decimal.0);
        let elements =
            if problem.costs().is_some() { ElementKind::Columns } else { ElementKind::of(problem.elements()) };
        Self {
            positions: Some(problem.positions()),
            element_names: problem.costs().and_then(Costs::element_names).unwrap_or_default(),
            problem: Some(problem),
            ..scope.with_settings(elements, problem.missing(), decimal)
        }
    }

    pub fn with_settings(self, elements: ElementKind, missing: Option<Missing>, decimal: Option<Decimal>) -> Self {
        Self { elements, missing, decimal, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty() && self.columns.is_empty() && self.role_columns.is_empty()
    }

    pub(super) fn has_names(&self) -> bool {
        !self.names.is_empty() || !self.element_names.is_empty()
    }

    /// Whether a number is one of the problem's elements.
    pub(super) fn has_element(&self, number: &Number) -> bool {
        self.problem.is_some_and(|problem| problem.elements().contains(number))
    }

    /// What a sentence calls an element, if it is the number of a column of costs or the 0 that stands for none.
    pub(super) fn name_of_element(&self, element: &Number) -> Option<String> {
        let costs = self.problem?.costs()?;
        let none = element.is_zero().then(|| "no column".into());
        costs.column_of(element).map(|column| costs.name(column).into()).or(none)
    }

    /// What a sentence calls a position.
    pub(super) fn name_of(&self, position: usize) -> String {
        let name = self.names.get(position).filter(|name| !name.is_empty());
        name.cloned().unwrap_or_else(|| format!("x{}", position + 1))
    }

    fn entry(&self, name: &str) -> Option<&NameEntry> {
        let index = self.name_index.get_or_init(|| {
            let mut index = FxHashMap::<String, NameEntry>::default();
            let names = self.names.iter().chain(self.element_names).map(|name| folded(name)).enumerate();
            for (place, name) in names.filter(|(_, name)| !name.is_empty()) {
                if first_word(&name) != name {
                    let entry = index.entry(first_word(&name).into()).or_default();
                    entry.longest = entry.longest.max(name.chars().count());
                }
                let entry = index.entry(name).or_default();
                match place.checked_sub(self.names.len()) {
                    Some(column) => entry.elements.push(column),
                    None => entry.positions.push(place),
                }
            }
            index
        });
        if index.is_empty() { None } else { index.get(&folded(name)) }
    }

    /// The positions that have this name, in any letter case.
    fn positions_called(&self, name: &str) -> &[usize] {
        self.entry(name).map_or(&[], |entry| &entry.positions)
    }

    /// Whether some position or element has this name, in any letter case.
    pub(super) fn knows(&self, name: &str) -> bool {
        !self.positions_called(name).is_empty() || self.knows_element(name)
    }

    pub(super) fn knows_element(&self, name: &str) -> bool {
        !self.element_names.is_empty() && self.entry(name).is_some_and(|entry| !entry.elements.is_empty())
    }

    /// The number of the one column of costs that has this name.
    pub fn element(&self, name: &str) -> Result<Number> {
        let mut found = self.entry(name).map_or(Vec::new(), |entry| entry.elements.clone());
        if found.iter().any(|&column| self.element_names[column] == name) {
            found.retain(|&column| self.element_names[column] == name);
        }
        match found[..] {
            [] => Err(Error::input(format!("No column of costs is called {}. Check its spelling.", quote(name)))),
            [column] => Ok(Number::from(column as i64 + 1)),
            [one, other, ..] => Err(Error::input(format!(
                "{} stands for more than one column. Write its number, {} or {}.",
                quote(name),
                one + 1,
                other + 1
            ))),
        }
    }

    pub(super) fn knows_exactly(&self, name: &str) -> bool {
        self.positions_called(name).iter().any(|&position| self.names[position] == name)
    }

    /// The longest name of more than one word that `text` starts with.
    pub(super) fn longer_name<'t>(&self, text: &'t str) -> Option<&'t str> {
        let word = first_word(text);
        let longest = self.entry(word)?.longest.min(LONGEST_UNQUOTED);
        let ends = text.char_indices().take(longest).filter(|(_, last)| !last.is_whitespace());
        let ends = ends.map(|(at, last)| at + last.len_utf8());
        let ends = ends.filter(|&end| end > word.len() && !text[end..].starts_with(in_word));
        ends.map(|end| &text[..end]).filter(|name| self.knows(name)).last()
    }

    /// The one position with this name. Letter case matters only where it tells two names apart.
    pub fn position(&self, name: &str) -> Result<usize> {
        let mut found = self.positions_called(name).to_vec();
        if self.knows_exactly(name) {
            found.retain(|&position| self.names[position] == name);
        }
        match found[..] {
            [] if self.knows_element(name) => Err(Error::input(format!(
                "{} is a column. Put a row here, as in x1 != {}.",
                quote(name),
                written(name)
            ))),
            [] if self.elements == ElementKind::Columns => {
                Err(Error::input(format!("No row or column is called {}. {}", quote(name), self.advice_for(name))))
            }
            [] => Err(Error::input(format!("No position is called {}. {}", quote(name), self.advice_for(name)))),
            [position] => Ok(position),
            [one, other, ..] => {
                let are_twins = self.names[one] == self.names[other];
                let spelling = |at: usize| if are_twins { format!("x{}", at + 1) } else { written(&self.names[at]) };
                let choice = format!("Write {} or {}.", spelling(one), spelling(other));
                Err(Error::input(format!("{} stands for more than one position. {choice}", quote(name))))
            }
        }
    }

    /// Whether the positions are named things that are put in order.
    pub fn is_order(&self) -> bool {
        self.elements == ElementKind::Places && !self.names.is_empty()
    }

    /// What someone may have meant by a `name` that no position has.
    fn advice_for(&self, name: &str) -> String {
        let counting = if self.elements == ElementKind::Choice { "count" } else { "sum" };
        if let Ok(column) = self.column(name) {
            let header = written(column.header());
            return match column.numbers() {
                Ok(_) if self.elements == ElementKind::Choice => format!(
                    "For that column’s total, write sum({header}). \
                     For a limit on each chosen row, write one like count({header} > 10) = 0."
                ),
                Ok(_) => format!("For that column’s total, write sum({header})."),
                Err(_) => format!("To count by that column, write {counting}({header} = …)."),
            };
        }
        if let Some(column) = self.column_with_label(name) {
            return format!("For that label, write {counting}({} = {}).", written(column.header()), written(name));
        }
        let names: Vec<&str> = self.names.iter().chain(self.element_names).map(String::as_str).collect();
        match nearest(name, &names) {
            Some(nearest) => format!("The nearest name is {}.", written(nearest)),
            None if names.is_empty() => "Name the positions, or write x1, x2 and so on.".into(),
            None => "Check its spelling, or write x1, x2 and so on.".into(),
        }
    }

    /// The first column of text in which some cell is this label.
    pub(super) fn column_with_label(&self, label: &str) -> Option<&TableColumn<'a>> {
        self.columns.iter().find(|column| column.has_label(label))
    }

    /// The columns that a header may stand for.
    fn columns_called(&self, header: &str) -> Vec<&TableColumn<'a>> {
        for columns in [&self.columns, &self.role_columns] {
            let headers: Vec<&str> = columns.iter().map(TableColumn::header).collect();
            let found = matches(header, &headers);
            if !found.is_empty() {
                return found.into_iter().map(|index| &columns[index]).collect();
            }
        }
        let part = Role::of_usual_header(header).and_then(|role| {
            let view = || Some(TableColumn::new(Cow::Owned(role.column_of(self.problem?, role.usual_header())?), None));
            self.parts[role as usize].get_or_init(view).as_ref()
        });
        part.into_iter().collect()
    }

    pub(super) fn has_column(&self, header: &str) -> bool {
        !self.columns_called(header).is_empty()
    }

    /// The one column with this header.
    pub(super) fn column(&self, header: &str) -> Result<&TableColumn<'a>> {
        let headers = || self.columns.iter().chain(&self.role_columns).map(TableColumn::header).collect::<Vec<_>>();
        let typed = quote(header);
        Err(Error::input(match self.columns_called(header)[..] {
            [column] => return Ok(column),
            [one, other, ..] => {
                format!(
                    "More than one column is called {typed}. Write {} or {}.",
                    written(one.header()),
                    written(other.header())
                )
            }
            [] if headers().is_empty() => {
                format!("No column is called {typed}. Bring a table that has it, or write sum(x) for all positions.")
            }
            [] => format!("No column is called {typed}. {}", offer(header, &headers())),
        }))
    }
}
