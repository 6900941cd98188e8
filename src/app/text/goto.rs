//! Parses the field "Go to", which names the place in the ranking that the listing jumps to.
//!
//! It takes a rank such as `1000`, a value such as `L = 75`, a percentage such as `50%`, a word such as `last`, or a
//! solution. A solution may be a list of elements, or be in names as the page writes it. `worker::jobs::destination`
//! then finds the place.

use super::wording::Kind;
use crate::{
    BigInt, Error, Number, Problem, Result,
    error::quote,
    text::{
        formulas::scope::Scope,
        numbers::{
            list,
            single::{long_number, whole},
        },
    },
};

#[derive(Debug, PartialEq)]
pub(crate) enum Goto {
    Permutation(Vec<Number>),
    Value(Number),
    /// The solution at this fraction of the way through the ranking, from 0 to 1.
    Share(Number),
    Last,
    /// A rank if there is one; or else the permutation that its `digits` spell, if they are n; or else a value.
    Number {
        number: Number,
        digits: Option<Vec<Number>>,
    },
}

pub(crate) fn read(text: &str, problem: &Problem) -> Result<Goto> {
    let lower = text.to_lowercase();
    match lower.as_str() {
        "last" | "end" | "worst" => return Ok(Goto::Last),
        "first" | "best" => return Ok(Goto::Number { number: 1.into(), digits: None }),
        "median" | "middle" => return Ok(Goto::Share(Number::ratio(1.into(), 2.into()))),
        _ => {}
    }
    let is_value = |rest: &&str| !rest.starts_with(char::is_alphabetic);
    let value = text
        .strip_prefix(['L', 'l'])
        .filter(is_value)
        .map(|rest| long_number(rest.trim_start_matches("(x)").trim_start_matches([' ', '=', ':'])));
    let bare = lower.trim_start_matches("rank").trim_start_matches([' ', '#']);
    let number = whole(bare).map_or_else(|| long_number(bare), |rank| Ok(BigInt::from(rank).into()));
    match (value, list::read(text, None), number) {
        (Some(Ok(value)), ..) => Ok(Goto::Value(value)),
        (_, _, Ok(_)) if text.ends_with('%') => match long_number(text)? {
            share if (Number::default()..=1.into()).contains(&share) => Ok(Goto::Share(share)),
            _ => Err(Error::input(format!(
                "{} is not a percentage of the solutions. Give one from 0% to 100%.",
                quote(text)
            ))),
        },
        (_, Ok(x), number) if x.len() > 1 && (x.len() == problem.positions() || number.is_err()) => {
            Ok(Goto::Permutation(x))
        }
        (_, _, Ok(number)) => {
            let digits: Option<Vec<_>> =
                text.chars().map(|digit| Some(i64::from(digit.to_digit(10)?).into())).collect();
            Ok(Goto::Number { number, digits: digits.filter(|digits| digits.len() == problem.positions()) })
        }
        _ if problem.costs().is_some() && !text.contains('=') && text.contains([',', '→', '>']) => {
            paired(text, problem)
        }
        _ if problem.names().is_some()
            && text.contains(char::is_alphabetic)
            && !text.contains('=')
            && matches!(Kind::of(problem), Kind::Choice | Kind::Order) =>
        {
            named(text, problem)
        }
        (None, Err(error), _) if text.contains([',', ';']) => Err(error),
        _ => Err(Error::input(format!(
            "{} is no place in the order. Give a rank, a permutation, L = 75, 50% or last.",
            quote(text)
        ))),
    }
}

/// An assignment, written as the page writes it. A row that is not named gets no column.
fn paired(text: &str, problem: &Problem) -> Result<Goto> {
    let scope = Scope::of(problem, None);
    let text = text.replace("->", "→");
    let mut x = vec![Number::default(); problem.positions()];
    // Rows and columns that have no names of their own are called `Row 2` and `Column 3`.
    let numbered = |name: &str, word: &str| name.strip_prefix(word)?.trim().parse::<u16>().ok();
    for pairing in text.split(if text.contains(';') { ';' } else { ',' }) {
        let Some((row, column)) = pairing.split_once('→').map(|(row, column)| (row.trim(), column.trim())) else {
            return Err(Error::input(format!(
                "{} is not a row with its column. Write it like Ash → Monday.",
                quote(pairing.trim())
            )));
        };
        let index = numbered(row, "Row").map(usize::from).filter(|number| (1..=x.len()).contains(number));
        let position = scope.position(row).or_else(|error| index.map(|number| number - 1).ok_or(error))?;
        let element = scope
            .element(column)
            .or_else(|error| numbered(column, "Column").map(|number| i64::from(number).into()).ok_or(error))?;
        if !std::mem::replace(&mut x[position], element).is_zero() {
            return Err(Error::input(format!("{} comes twice. Remove one.", quote(row))));
        }
    }
    let with_column = |elements: &[Number]| elements.iter().filter(|element| !element.is_zero()).count();
    let wanted = with_column(problem.elements()).min(x.len());
    if with_column(&x) != wanted {
        return Err(Error::input(format!(
            "A solution has {wanted} pairs, and this has {}. Give them all.",
            with_column(&x)
        )));
    }
    Ok(Goto::Permutation(x))
}

/// A choice or an order, written as the page writes it.
fn named(text: &str, problem: &Problem) -> Result<Goto> {
    let scope = Scope::of(problem, None);
    let choice = Kind::of(problem) == Kind::Choice;
    let text = text.replace("->", "→");
    let mut x = vec![Number::default(); problem.positions()];
    let names: Vec<_> =
        text.split(['→', ';'].into_iter().find(|&joint| text.contains(joint)).unwrap_or(',')).map(str::trim).collect();
    for (name, place) in names.iter().zip(1..) {
        if !std::mem::replace(&mut x[scope.position(name)?], if choice { 1 } else { place }.into()).is_zero() {
            return Err(Error::input(format!("{} comes twice. Remove one.", quote(name))));
        }
    }
    match problem.elements().iter().filter(|element| !element.is_zero()).count() {
        wanted if wanted != names.len() && problem.elements().len() == x.len() => {
            Err(Error::input(format!("A solution has {wanted} names, and this has {}. Give them all.", names.len())))
        }
        _ => Ok(Goto::Permutation(x)),
    }
}
