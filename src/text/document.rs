//! Reads a problem from nested data, such as `{ coefficients: [9, 8.4, 7], sense: "max" }`.
//!
//! The data may be a JSON file or a JavaScript object. Each implements [`Value`], so both get the same keys, checks and
//! errors. This file collects the parts in a [`Draft`], which then builds the problem.

use super::{
    draft::{Draft, Given, GivenRule, GivenRules, within},
    formulas::rules::lines,
    matrix,
    numbers::{list, single},
};
use crate::{
    Column, Constraint, Decimal, Error, Number, Problem, Result, error::quote, limits, problem::without_costs,
};

/// What a value is, one level deep.
pub(crate) enum Shape<V> {
    /// Null, or absent.
    Missing,
    Number(Number),
    Text(String),
    Flag(bool),
    /// A list need not be read past one more item than the most elements.
    List(Vec<V>),
    Record(Vec<(String, V)>),
    /// Such as a function.
    #[cfg(feature = "js")]
    Other,
}

pub(crate) trait Value: Sized {
    fn shape(&self) -> Result<Shape<Self>>;

    /// A list that has only finite doubles, where there is a quicker way to them than item by item.
    fn doubles(&self) -> Option<Vec<f64>> {
        None
    }

    /// The same for a list that has only texts.
    fn texts(&self) -> Option<Vec<String>> {
        None
    }
}

/// A record whose keys are all known, and each there once.
pub(crate) struct Record<V>(Vec<(String, V)>);

impl<V: Value> Record<V> {
    /// Any key but the `known` ones is an error, so that a misspelt one is not dropped. `what` describes a good record.
    pub fn new(shape: Shape<V>, known: &[&str], what: &str) -> Result<Self> {
        let Shape::Record(entries) = shape else { return Err(expected(what)) };
        for (index, (key, _)) in entries.iter().enumerate() {
            let cause = if !known.contains(&key.as_str()) {
                format!("{} is not a known key. Use {}.", quote(key), known.join(", "))
            } else if entries[..index].iter().any(|(earlier, _)| earlier == key) {
                format!("The key {} comes twice. Remove one.", quote(key))
            } else {
                continue;
            };
            return Err(Error::input(cause).in_field(key));
        }
        Ok(Self(entries))
    }

    pub fn get(&self, key: &str) -> Option<&V> {
        self.0.iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    fn shape(&self, key: &str) -> Result<Shape<V>> {
        self.get(key).map_or(Ok(Shape::Missing), V::shape)
    }

    /// Reads the value of `key` unless it is null or absent, and blames the key for any error.
    fn read<T>(&self, key: &str, read: impl FnOnce(Shape<V>) -> Result<T>) -> Result<Option<T>> {
        within(key, || match self.shape(key)? {
            Shape::Missing => Ok(None),
            shape => read(shape).map(Some),
        })
    }

    /// The value of `key`, if it is a list of doubles. Anything else, faults included, is left to [`numbers`].
    fn plain_numbers(&self, key: &str) -> Option<Vec<Number>> {
        plain_numbers(self.get(key)?)
    }
}

fn plain_numbers<V: Value>(list: &V) -> Option<Vec<Number>> {
    let exact = |double: f64| if double == 0.0 { Some(Number::default()) } else { Number::try_from(double).ok() };
    list.doubles()?.into_iter().map(exact).collect()
}

const KEYS: [&str; 16] = [
    "coefficients",
    "elements",
    "constraints",
    "sense",
    "names",
    "columns",
    "partial",
    "costs",
    "elementNames",
    "capacities",
    "missing",
    "decimal",
    "roleColumns",
    "moreConstraints",
    "title",
    "note",
];

/// Reads a problem. `decimal` settles the numbers that have two readings.
pub(crate) fn problem<V: Value>(value: &V, decimal: Option<Decimal>) -> Result<Problem> {
    let what = "a problem like { coefficients: [9, 8.4, 7, 5.95] }";
    let record = within("problem", || Record::new(value.shape()?, &KEYS, what))?;
    let draft = Draft {
        of_costs: of_costs(&record, decimal)?,
        coefficients: given(&record, "coefficients", decimal)?,
        elements: given(&record, "elements", decimal)?,
        partial: record.read("partial", flag)?.unwrap_or(false),
        sense: record.read("sense", |shape| text(shape, "\"min\" or \"max\"")?.parse())?,
        names: record.read("names", texts)?,
        columns: record.read("columns", |shape| columns(shape, decimal))?.unwrap_or_default(),
        role_columns: record.read("roleColumns", |shape| columns(shape, decimal))?.unwrap_or_default(),
        role_headers: Vec::new(),
        missing: record.read("missing", |shape| text(shape, "\"zero\" or \"exclude\"")?.parse())?,
        cell_decimal: record.read("decimal", |shape| Decimal::read(&text(shape, "\".\" or \",\"")?))?,
        rules: all_rules(&record, decimal)?,
        decimal,
    };
    let mut problem = draft.problem()?;
    problem.title.0 = record.read("title", |shape| text(shape, "a text"))?.unwrap_or_default();
    problem.note.0 = record.read("note", |shape| text(shape, "a text"))?.unwrap_or_default();
    Ok(problem)
}

/// The problem of the `costs`, with their element names and capacities, if the record has any.
fn of_costs<V: Value>(record: &Record<V>, decimal: Option<Decimal>) -> Result<Option<Problem>> {
    let names = record.read("elementNames", texts)?;
    let capacities = record.read("capacities", |shape| match shape {
        Shape::List(_) => Ok((numbers(shape, decimal)?, true)),
        Shape::Text(text) => Ok((matrix::read_capacities(&text)?, false)),
        single => Ok((vec![number(single, decimal)?], false)),
    })?;
    let Some(mut problem) = record.read("costs", |shape| costs(shape, decimal))? else {
        let stray = names.map(|_| "elementNames").or(capacities.map(|_| "capacities"));
        return stray.map_or(Ok(None), |field| Err(without_costs().in_field(field)));
    };
    if let Some(names) = names {
        problem = problem.with_element_names(names)?;
    }
    if let Some((numbers, is_list)) = capacities {
        problem = matrix::with_capacities(problem, &numbers, is_list)?;
    }
    Ok(Some(problem))
}

fn costs<V: Value>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<Problem> {
    let what = "a list of rows, such as [[4, 9], [7, null]]";
    let lists = items(shape, what)?;
    let mut rows: Vec<Vec<Option<Number>>> = Vec::new();
    for (list, row) in lists.iter().zip(1..) {
        let cost = |(item, column): (&V, usize)| {
            let cost = item.shape().and_then(|shape| match shape {
                Shape::Missing => Ok(None),
                shape => number(shape, decimal).map(Some),
            });
            let place = format!("Row {row}, column {column}");
            cost.map_err(|error| {
                Error::new(error.code(), format!("{place}: {}", error.cause()))
                    .advising("Write null to forbid a pairing.")
            })
        };
        let costs = match plain_numbers(list) {
            Some(numbers) => numbers.into_iter().map(Some).collect(),
            None => items(list.shape()?, what)?.iter().zip(1..).map(cost).collect::<Result<Vec<_>>>()?,
        };
        limits::check_matrix(lists.len(), costs.len())?;
        limits::grow_ahead(rows.len() * costs.len(), costs.len(), size_of::<Option<Number>>());
        rows.push(costs);
    }
    Problem::from_costs(rows)
}

fn given<V: Value>(record: &Record<V>, key: &str, decimal: Option<Decimal>) -> Result<Given> {
    if let Some(numbers) = record.plain_numbers(key) {
        return Ok(Given::Numbers(numbers));
    }
    let given = record.read(key, |shape| match shape {
        Shape::Text(text) => Ok(Given::Text(text)),
        other => numbers(other, decimal).map(Given::Numbers),
    })?;
    Ok(given.unwrap_or(Given::Text(String::new())))
}

fn items<V>(shape: Shape<V>, what: &str) -> Result<Vec<V>> {
    let Shape::List(items) = shape else { return Err(expected(what)) };
    limits::check_list(items.len()).map(|()| items)
}

pub(crate) fn flag<V>(shape: Shape<V>) -> Result<bool> {
    if let Shape::Flag(flag) = shape { Ok(flag) } else { Err(expected("true or false")) }
}

pub(crate) fn text<V>(shape: Shape<V>, what: &str) -> Result<String> {
    if let Shape::Text(text) = shape { Ok(text) } else { Err(expected(what)) }
}

pub(crate) fn texts<V: Value>(shape: Shape<V>) -> Result<Vec<String>> {
    let what = "a list of texts";
    items(shape, what)?.iter().map(|item| text(item.shape()?, what)).collect()
}

fn number<V>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<Number> {
    match shape {
        Shape::Number(number) => number.checked(),
        Shape::Text(text) => single::number(&text, decimal),
        _ => Err(expected("a number")),
    }
}

pub(crate) fn numbers<V: Value>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<Vec<Number>> {
    let items = match shape {
        Shape::Text(text) => return list::read(&text, decimal),
        other => items(other, "a list of numbers, such as [9, 8.4, 7, 5.95]")?,
    };
    let read = |(item, place): (&V, usize)| {
        let number = item.shape().and_then(|shape| number(shape, decimal));
        number.map_err(|error| Error::new(error.code(), format!("Item {place}: {}", error.cause())))
    };
    items.iter().zip(1..).map(read).collect()
}

fn columns<V: Value>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<Vec<Column>> {
    let Shape::Record(columns) = shape else {
        return Err(expected("a list for each header, like { cost: [4, 2.5], role: [\"GK\", \"DF\"] }"));
    };
    limits::check_columns(columns.len())?;
    let read = |(header, cells): &(String, V)| {
        let column = column(header.clone(), cells, decimal);
        column.map_err(|error| Error::new(error.code(), format!("Column {}: {}", quote(header), error.cause())))
    };
    columns.iter().map(read).collect()
}

fn column<V: Value>(header: String, cells: &V, decimal: Option<Decimal>) -> Result<Column> {
    if let Some(texts) = cells.texts() {
        return Ok(Column::read(header, texts, decimal));
    }
    let cells = items(cells.shape()?, "a list of numbers or labels")?;
    let shapes = cells.iter().map(V::shape).collect::<Result<Vec<_>>>()?;
    if shapes.iter().all(|shape| matches!(shape, Shape::Number(_))) {
        let numbers = shapes.into_iter().map(|shape| number(shape, None)).collect::<Result<Vec<_>>>()?;
        return Ok(Column::new(header, numbers));
    }
    // The point of a number that was given as one is a decimal point, whatever the texts have.
    let has_decimals =
        shapes.iter().any(|shape| matches!(shape, Shape::Number(number) if number.to_integer().is_none()));
    let label = |shape: Shape<V>| match shape {
        Shape::Number(number) => Ok(number.spelling()),
        Shape::Missing => Ok(String::new()),
        other => text(other, "numbers or labels"),
    };
    let labels = shapes.into_iter().map(label).collect::<Result<_>>()?;
    Ok(Column::read(header, labels, decimal.filter(|_| !has_decimals)))
}

/// The `constraints`, followed by any `moreConstraints`.
fn all_rules<V: Value>(record: &Record<V>, decimal: Option<Decimal>) -> Result<GivenRules> {
    let rules = record.read("constraints", |shape| rules(shape, decimal))?.unwrap_or(GivenRules::List(Vec::new()));
    let Some(more) = record.read("moreConstraints", texts)? else { return Ok(rules) };
    let mut rules = match rules {
        GivenRules::Text(text) => lines(&text).map(|line| GivenRule::Text(line.into())).collect(),
        GivenRules::List(rules) => rules,
    };
    rules.extend(more.into_iter().map(GivenRule::Text));
    Ok(GivenRules::List(rules))
}

fn rules<V: Value>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<GivenRules> {
    let items = match shape {
        Shape::Text(text) => return Ok(GivenRules::Text(text)),
        Shape::List(items) => items,
        _ => return Err(expected("a list of constraints, or a text with one per line")),
    };
    limits::check_constraints(items.len())?;
    let read = |(item, place): (&V, usize)| {
        let rule = item.shape().and_then(|shape| match shape {
            Shape::Text(text) => Ok(GivenRule::Text(text)),
            other => row(other, decimal),
        });
        rule.map_err(|error| Error::new(error.code(), error.cause()).on_line(place))
    };
    items.iter().zip(1..).map(read).collect::<Result<_>>().map(GivenRules::List)
}

fn row<V: Value>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<GivenRule> {
    let what = "a formula, or a row like { coefficients: [1, 1, 0], op: \"<=\", rhs: 5 }";
    let row = Record::new(shape, &["coefficients", "op", "rhs"], what)?;
    let coefficients = match row.plain_numbers("coefficients") {
        Some(coefficients) => coefficients,
        None => numbers(row.shape("coefficients")?, decimal)?,
    };
    let relation = text(row.shape("op")?, "an op of \"<=\", \">=\", \"=\", \"<\" or \">\"")?.parse()?;
    let rhs = row.read("rhs", |rhs| number(rhs, decimal))?.ok_or_else(|| expected("an rhs"))?;
    let length = coefficients.len();
    Ok(GivenRule::Row(Constraint::new(coefficients, relation, rhs), length))
}

pub(crate) fn expected(what: &str) -> Error {
    Error::input(format!("This is missing or of the wrong kind. Give {what}."))
}
