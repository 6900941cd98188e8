//! A problem as nested data, be it a JSON file or a JavaScript object.

use super::{
    draft::{Draft, Given, constrain, within},
    formulas::{constraints, scope::Scope},
    link::KEYS,
    numbers::{
        list,
        marks::{self, Decimal},
    },
};
use crate::{Column, Constraint, Error, Number, Problem, Result, error::quote, limits};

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
}

/// Reads a problem. `decimal` settles the numbers that have two readings.
pub(crate) fn problem<V: Value>(value: &V, decimal: Option<Decimal>) -> Result<Problem> {
    let what = "a problem like { coefficients: [9, 8.4, 7, 5.95] }";
    let [coefficients, elements, constraints, sense, names, columns, partial] =
        within("problem", || entries(value.shape()?, KEYS, what))?;
    let given = |list: Option<V>| match plain_numbers(&list) {
        Some(numbers) => Ok(Given::Numbers(numbers)),
        None => match shape_of(list)? {
            Shape::Missing => Ok(Given::Text(String::new())),
            Shape::Text(text) => Ok(Given::Text(text)),
            other => numbers(other, decimal).map(Given::Numbers),
        },
    };
    let draft = Draft {
        coefficients: within("coefficients", || given(coefficients))?,
        elements: within("elements", || given(elements))?,
        partial: within("partial", || match shape_of(partial)? {
            Shape::Missing => Ok(false),
            Shape::Flag(partial) => Ok(partial),
            _ => Err(expected("true or false")),
        })?,
        sense: within("sense", || match shape_of(sense)? {
            Shape::Missing => Ok(None),
            other => text(other, "\"min\" or \"max\"")?.parse().map(Some),
        })?,
        names: within("names", || match shape_of(names)? {
            Shape::Missing => Ok(None),
            other => items(other, "a list of texts")?
                .iter()
                .map(|item| text(item.shape()?, "a list of texts"))
                .collect::<Result<_>>()
                .map(Some),
        })?,
        columns: within("columns", || match shape_of(columns)? {
            Shape::Missing => Ok(Vec::new()),
            Shape::Record(columns) => {
                limits::check_columns(columns.len())?;
                columns.into_iter().map(|(header, cells)| column(header, &cells, decimal)).collect()
            }
            _ => Err(expected("a list for each header, like { cost: [4, 2.5], role: [\"GK\", \"DF\"] }")),
        })?,
        decimal,
    };
    let problem = draft.problem()?;
    within("constraints", || match shape_of(constraints)? {
        Shape::Missing => Ok(problem),
        Shape::Text(text) => constrain(problem, &text, decimal),
        Shape::List(items) => constrain_by_list(problem, &items, decimal),
        _ => Err(expected("a list of constraints, or a text with one a line")),
    })
}

fn items<V>(shape: Shape<V>, what: &str) -> Result<Vec<V>> {
    let Shape::List(items) = shape else { return Err(expected(what)) };
    limits::check_list(items.len()).map(|()| items)
}

fn column<V: Value>(header: String, cells: &V, decimal: Option<Decimal>) -> Result<Column> {
    let in_column = |error: Error| Error::new(error.code(), format!("Column {}: {}", quote(&header), error.cause()));
    let shapes =
        || items(cells.shape()?, "a list of numbers or labels")?.iter().map(V::shape).collect::<Result<Vec<_>>>();
    let shapes = shapes().map_err(in_column)?;
    if shapes.iter().all(|shape| matches!(shape, Shape::Number(_))) {
        let numbers: Result<Vec<_>> = shapes.into_iter().map(|shape| number(shape, None)).collect();
        return Ok(Column::new(header.clone(), numbers.map_err(in_column)?));
    }
    let label = |shape: Shape<V>| match shape {
        Shape::Number(number) => Ok(number.spelling()),
        Shape::Missing => Ok(String::new()),
        other => text(other, "numbers or labels"),
    };
    // The point of a number that was given as one is a decimal point, whatever the texts have.
    let mixed = shapes.iter().any(|shape| matches!(shape, Shape::Number(number) if number.to_integer().is_none()));
    let labels = shapes.into_iter().map(label).collect::<Result<_>>().map_err(in_column)?;
    Ok(Column::read(header, labels, decimal.filter(|_| !mixed)))
}

/// The value of each of `keys`. Any other key is an error, so that a misspelt one is not dropped.
pub(crate) fn entries<V, const N: usize>(shape: Shape<V>, keys: [&str; N], what: &str) -> Result<[Option<V>; N]> {
    let Shape::Record(entries) = shape else { return Err(expected(what)) };
    let mut values = keys.map(|_| None);
    for (key, value) in entries {
        let fault = match keys.iter().position(|known| *known == key) {
            Some(index) if values[index].replace(value).is_none() => continue,
            Some(_) => format!("The key {} comes twice. Remove one.", quote(&key)),
            None => format!("{} is not a known key. Use {}.", quote(&key), keys.join(", ")),
        };
        return Err(Error::input(fault).in_field(&key));
    }
    Ok(values)
}

fn shape_of<V: Value>(value: Option<V>) -> Result<Shape<V>> {
    value.map_or(Ok(Shape::Missing), |value| value.shape())
}

/// The numbers of a list of doubles. Anything else, faults included, is left to [`numbers`].
fn plain_numbers<V: Value>(list: &Option<V>) -> Option<Vec<Number>> {
    let exact = |double: f64| if double == 0.0 { Some(Number::default()) } else { Number::try_from(double).ok() };
    list.as_ref()?.doubles()?.into_iter().map(exact).collect()
}

pub(crate) fn numbers<V: Value>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<Vec<Number>> {
    let items = match shape {
        Shape::Text(text) => return list::read(&text, decimal),
        other => items(other, "a list of numbers, such as [9, 8.4, 7, 5.95]")?,
    };
    let numbered =
        |index: usize, error: Error| Error::new(error.code(), format!("Item {}: {}", index + 1, error.cause()));
    items
        .iter()
        .enumerate()
        .map(|(index, item)| {
            item.shape().and_then(|shape| number(shape, decimal)).map_err(|error| numbered(index, error))
        })
        .collect()
}

fn number<V>(shape: Shape<V>, decimal: Option<Decimal>) -> Result<Number> {
    match shape {
        Shape::Number(number) => number.checked(),
        Shape::Text(text) => marks::number(&text, decimal),
        _ => Err(expected("a number")),
    }
}

pub(crate) fn text<V>(shape: Shape<V>, what: &str) -> Result<String> {
    if let Shape::Text(text) = shape { Ok(text) } else { Err(expected(what)) }
}

/// `problem` with a list of constraints. Each has its place in the list as its line.
fn constrain_by_list<V: Value>(problem: Problem, items: &[V], decimal: Option<Decimal>) -> Result<Problem> {
    limits::check_constraints(items.len())?;
    let (scope, mut constraints, mut texts) = (Scope::of(&problem, decimal), Vec::new(), Vec::new());
    for (item, line) in items.iter().zip(1..) {
        let read = item.shape().and_then(|shape| match shape {
            Shape::Text(text) => constraints::read(&text, &scope).inspect(|_| texts.push(text)),
            other => row(other, problem.positions(), decimal).map(|constraint| vec![constraint]),
        });
        let read = read.map_err(|error| Error::new(error.code(), error.cause()).on_line(line))?;
        constraints.extend(read.into_iter().map(|constraint| constraint.on_line(line)));
        limits::check_constraints(constraints.len())?;
    }
    let mut problem = problem.with_constraints(constraints)?;
    problem.source.0 = (texts.len() == items.len() && decimal.is_none()).then(|| texts.join("\n"));
    Ok(problem)
}

fn row<V: Value>(shape: Shape<V>, positions: usize, decimal: Option<Decimal>) -> Result<Constraint> {
    let what = "a formula, or a row like { coefficients: [1, 1, 0], op: \"<=\", rhs: 5 }";
    let [row, op, rhs] = entries(shape, ["coefficients", "op", "rhs"], what)?;
    let coefficients = plain_numbers(&row).map_or_else(|| numbers(shape_of(row)?, decimal), Ok)?;
    constraints::check_row(&coefficients, positions)?;
    let relation = text(shape_of(op)?, "an op of \"<=\", \">=\", \"=\", \"<\" or \">\"")?.parse()?;
    let rhs = match shape_of(rhs)? {
        Shape::Missing => return Err(expected("an rhs")),
        rhs => number(rhs, decimal)?,
    };
    Ok(Constraint::new(coefficients, relation, rhs))
}

pub(crate) fn expected(what: &str) -> Error {
    Error::input(format!("This is missing or of the wrong kind. Give {what}."))
}
