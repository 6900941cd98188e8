//! Constraints, one a line, as formulas or as rows of a matrix.

use super::linear::{self, Linear};
use crate::{
    Constraint, Error, Number, Relation, Result, limits,
    text::numbers::{
        clean::clean,
        list,
        marks::{self, shown},
    },
};

const SIGNS: [char; 4] = ['<', '>', '=', '!'];

pub(crate) fn read(text: &str, positions: usize) -> Result<Vec<Constraint>> {
    limits::check_text(text.len())?;
    let written = text.lines().filter(|line| without_comment(line).contains(SIGNS));
    limits::check_constraints(written.take(limits::CONSTRAINTS + 1).count())?;
    let mut constraints = Vec::new();
    for (line, number) in clean(text).split('\n').zip(1..) {
        for statement in statements(without_comment(line)) {
            let chain = chain(statement, positions).map_err(|error| error.on_line(number))?;
            constraints.extend(chain.into_iter().map(|constraint| constraint.on_line(number)));
            limits::check_constraints(constraints.len())?;
        }
    }
    Ok(constraints)
}

fn without_comment(line: &str) -> &str {
    let line = line.split('#').next().unwrap_or_default().trim();
    ["s.t.", "subject to"].iter().find_map(|lead| line.strip_prefix(lead)).unwrap_or(line)
}

/// The parts of a line such as `x1 <= 2, x2 >= 3`.
fn statements(line: &str) -> Vec<&str> {
    let line = line.trim_end_matches([',', ';', '.', ' ']);
    let parts = line.split(';').flat_map(|part| part.split(", ")).flat_map(|part| part.split(" and "));
    match parts.clone().all(|part| part.contains(SIGNS)) {
        true => parts.take(limits::CONSTRAINTS + 1).collect(),
        false => [line].into_iter().filter(|line| !line.trim().is_empty()).collect(),
    }
}

/// The constraints of `a <= b`, `a <= b <= c` and so on.
fn chain(text: &str, positions: usize) -> Result<Vec<Constraint>> {
    let (mut sides, mut relations, mut rest) = (Vec::new(), Vec::<Relation>::new(), text);
    while let Some(at) = rest.find(SIGNS) {
        let after = rest[at..].trim_start_matches(|c| SIGNS.contains(&c) || c == ' ');
        sides.push(&rest[..at]);
        relations.push(rest[at..rest.len() - after.len()].replace(' ', "").parse()?);
        limits::check_constraints(relations.len())?;
        rest = after;
    }
    sides.push(rest);
    let bare = |side: &&str| side.trim_matches([' ', '\t', ',', ';', '&']).replace('&', " ");
    let sides: Vec<_> = sides.iter().map(bare).collect();
    if relations.is_empty() || sides.iter().any(String::is_empty) {
        return Err(Error::input(format!("{} does not compare two sides. Write it like x1 + x2 <= 5.", shown(text))));
    }
    let in_words = linear::has_variable(text) || text.contains(|c: char| c.is_alphabetic() && !"eEcL".contains(c));
    let side = |(index, side): (usize, &String)| match in_words {
        true => linear::read(side, Some(positions)),
        false if index == sides.len() - 2 => matrix_row(side, positions),
        false => marks::number(side).map(Linear::constant),
    };
    let sides: Vec<_> = sides.iter().enumerate().map(side).collect::<Result<_>>()?;
    sides.windows(2).zip(relations).map(|(pair, relation)| constraint(&pair[0], relation, &pair[1])).collect()
}

fn matrix_row(text: &str, positions: usize) -> Result<Linear> {
    let row = list::read_clean(text)?;
    check_row(&row, positions)?;
    let terms = row.into_iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()).collect();
    Ok(Linear { terms, ..Linear::default() })
}

pub(crate) fn check_row(row: &[Number], positions: usize) -> Result<()> {
    if row.len() == positions {
        return Ok(());
    }
    let found = row.len();
    Err(Error::input(format!(
        "The counts differ: {positions} positions but {found} numbers in this row. Give one for each."
    )))
}

fn constraint(left: &Linear, relation: Relation, right: &Linear) -> Result<Constraint> {
    // `2 <= x1` keeps its variables' signs, as `x1 >= 2`.
    let (mut sum, other, relation) = match left.terms.is_empty() && !right.terms.is_empty() {
        true => (right.clone(), left, relation.flipped()),
        false => (left.clone(), right, relation),
    };
    sum.add(&Number::from(-1), other)?;
    Ok(Constraint::sparse(sum.terms.into_iter(), relation, -&sum.constant))
}
