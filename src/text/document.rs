//! A problem as nested data, be it a JSON file or a JavaScript object.

use super::{
    fields,
    formulas::{constraints, objective::Objective},
    link::KEYS,
    numbers::{list, marks},
};
use crate::{Constraint, Error, Number, Problem, Result, error::quote, limits};

/// What a value is, one level deep.
pub(crate) enum Shape<V> {
    /// Null, or absent.
    Missing,
    Number(Number),
    Text(String),
    /// A list need not be read past one more item than the most positions.
    List(Vec<V>),
    Record(Vec<(String, V)>),
    Other,
}

pub(crate) trait Value: Sized {
    fn shape(&self) -> Result<Shape<Self>>;
}

pub(crate) fn problem<V: Value>(value: &V) -> Result<Problem> {
    let what = "a problem like { coefficients: [9, 8.4, 7, 5.95] }";
    let [coefficients, elements, constraints, sense, names] = within("problem", || record(value.shape()?, KEYS, what))?;
    let objective = within("coefficients", || match coefficients? {
        Shape::Text(text) => Objective::read(&text),
        other => numbers(other).map(Objective::list),
    })?;
    let elements = within("elements", || match elements? {
        Shape::Missing => Ok(None),
        Shape::Text(text) => fields::read_elements(&text),
        other => numbers(other).map(Some),
    })?;
    let sense = within("sense", || match sense? {
        Shape::Missing => Ok(None),
        Shape::Text(text) => text.parse().map(Some),
        _ => Err(expected("\"min\" or \"max\"")),
    })?;
    let problem = objective.problem(elements, sense)?;
    let constraints = within("constraints", || match constraints? {
        Shape::Missing => Ok(Vec::new()),
        Shape::Text(text) => constraints::read(&text, problem.positions()),
        Shape::List(items) => rows(&items, problem.positions()),
        _ => Err(expected("a list of constraints, or a text with one a line")),
    })?;
    let problem = problem.with_constraints(constraints)?;
    within("names", || match names? {
        Shape::Missing => Ok(problem),
        Shape::List(items) => {
            limits::check_positions(items.len())?;
            problem.with_names(items.iter().map(|item| text(item.shape()?, "a list of texts")).collect::<Result<_>>()?)
        }
        _ => Err(expected("a list of texts")),
    })
}

pub(crate) fn within<T>(field: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    read().map_err(|error| error.in_field(field))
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

fn record<V: Value, const N: usize>(shape: Shape<V>, keys: [&str; N], what: &str) -> Result<[Result<Shape<V>>; N]> {
    Ok(entries(shape, keys, what)?.map(|value| value.map_or(Ok(Shape::Missing), |value| value.shape())))
}

pub(crate) fn numbers<V: Value>(shape: Shape<V>) -> Result<Vec<Number>> {
    let items = match shape {
        Shape::Text(text) => return list::read(&text),
        Shape::List(items) => items,
        _ => return Err(expected("a list of numbers, such as [9, 8.4, 7, 5.95]")),
    };
    limits::check_positions(items.len())?;
    let numbered =
        |index: usize, error: Error| Error::new(error.code(), format!("Item {}: {}", index + 1, error.cause()));
    items
        .iter()
        .enumerate()
        .map(|(index, item)| item.shape().and_then(number).map_err(|error| numbered(index, error)))
        .collect()
}

fn number<V>(shape: Shape<V>) -> Result<Number> {
    match shape {
        Shape::Number(number) => number.checked(),
        Shape::Text(text) => marks::number(&text),
        _ => Err(expected("a number")),
    }
}

pub(crate) fn text<V>(shape: Shape<V>, what: &str) -> Result<String> {
    if let Shape::Text(text) = shape { Ok(text) } else { Err(expected(what)) }
}

fn rows<V: Value>(items: &[V], positions: usize) -> Result<Vec<Constraint>> {
    limits::check_constraints(items.len())?;
    let mut rows = Vec::new();
    for (item, line) in items.iter().zip(1..) {
        let read = item.shape().and_then(|shape| row(shape, positions));
        let read = read.map_err(|error| Error::new(error.code(), error.cause()).on_line(line))?;
        rows.extend(read.into_iter().map(|constraint| constraint.on_line(line)));
        limits::check_constraints(rows.len())?;
    }
    Ok(rows)
}

fn row<V: Value>(shape: Shape<V>, positions: usize) -> Result<Vec<Constraint>> {
    if let Shape::Text(text) = shape {
        return constraints::read(&text, positions);
    }
    let what = "a formula, or a row like { coefficients: [1, 1, 0], op: \"<=\", rhs: 5 }";
    let [coefficients, op, rhs] = record(shape, ["coefficients", "op", "rhs"], what)?;
    let coefficients = numbers(coefficients?)?;
    constraints::check_row(&coefficients, positions)?;
    let relation = text(op?, "an op of \"<=\", \">=\", \"=\", \"<\" or \">\"")?.parse()?;
    let rhs = match rhs? {
        Shape::Missing => return Err(expected("an rhs")),
        rhs => number(rhs)?,
    };
    Ok(vec![Constraint::new(coefficients, relation, rhs)])
}

pub(crate) fn expected(what: &str) -> Error {
    Error::input(format!("This is missing or of the wrong kind. Give {what}."))
}
