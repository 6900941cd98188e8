//! Constraints, one a line, as formulas or as rows of a matrix.

use super::{
    linear::{self, Linear},
    references::References,
    scope::Scope,
    variables::has_variable,
};
use crate::{
    Constraint, Error, Number, Relation, Result, limits,
    problem::constraint::Written,
    text::numbers::{
        clean::clean,
        list,
        marks::{self, shown},
    },
};

const SIGNS: [char; 4] = ['<', '>', '=', '!'];

/// The lines of a text, with any of the ends that a clipboard may have.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}']))
}

pub(crate) fn read(text: &str, scope: &Scope) -> Result<Vec<Constraint>> {
    limits::check_text(text.len())?;
    let written = text.lines().filter(|line| without_comment(line).contains(SIGNS));
    limits::check_constraints(written.take(limits::CONSTRAINTS + 1).count())?;
    let mut constraints = Vec::new();
    for (line, number) in lines(text).zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        let read = line_of(line, scope).map_err(|error| error.on_line(number))?;
        constraints.extend(read.into_iter().map(|constraint| constraint.on_line(number)));
        limits::check_constraints(constraints.len())?;
    }
    Ok(constraints)
}

/// A line that can be read without names means the same whatever names there are. So `x3` is always position 3.
fn line_of(line: &str, scope: &Scope) -> Result<Vec<Constraint>> {
    let read = |plain: &str, references: &References| {
        let (reader, mut constraints) = (Reader { references, scope }, Vec::new());
        for statement in statements(without_comment(plain)) {
            constraints.extend(reader.chain(statement)?);
            limits::check_constraints(constraints.len())?;
        }
        Ok(constraints)
    };
    let error = match read(&clean(line), &References::default()) {
        Ok(constraints) => return Ok(constraints),
        Err(error) => error,
    };
    if scope.is_empty() && !line.to_lowercase().contains("sum") {
        return Err(error);
    }
    let (references, plain) = References::find(without_lead(line), scope)?;
    read(&plain, &references).map_err(|error| references.restore_in(error))
}

fn without_comment(line: &str) -> &str {
    without_lead(line.split('#').next().unwrap_or_default())
}

fn without_lead(line: &str) -> &str {
    ["s.t.", "subject to"].iter().find_map(|lead| line.trim().strip_prefix(lead)).unwrap_or(line.trim())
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

struct Reader<'a> {
    references: &'a References,
    scope: &'a Scope<'a>,
}

/// One side of a comparison, as it was typed and as it is read.
#[derive(Clone)]
struct Side {
    text: String,
    linear: Linear,
}

impl Reader<'_> {
    /// The constraints of `a <= b`, `a <= b <= c`, `x1 < … < x4` and so on.
    fn chain(&self, text: &str) -> Result<Vec<Constraint>> {
        let (mut texts, mut relations, mut rest) = (Vec::new(), Vec::<Relation>::new(), text);
        while let Some(at) = rest.find(SIGNS) {
            let after = rest[at..].trim_start_matches(|c| SIGNS.contains(&c) || c == ' ');
            texts.push(&rest[..at]);
            relations.push(rest[at..rest.len() - after.len()].replace(' ', "").parse()?);
            limits::check_constraints(relations.len())?;
            rest = after;
        }
        texts.push(rest);
        let bare = |side: &&str| side.trim_matches([' ', '\t', ',', ';', '&']).replace('&', " ");
        let texts: Vec<_> = texts.iter().map(bare).collect();
        if relations.is_empty() || texts.iter().any(String::is_empty) {
            return Err(Error::input(format!(
                "{} does not compare two sides. Write it like x1 + x2 <= 5.",
                shown(text)
            )));
        }
        let in_words = has_variable(text)
            || text.contains(|c: char| self.references.has(c) || c.is_alphabetic() && !"eEcL".contains(c));
        let side = |index: usize| -> Result<Side> {
            let text = &texts[index];
            let linear = match in_words {
                true => linear::read(text, self.references, self.scope)?,
                false if index == texts.len() - 2 => self.matrix_row(text)?,
                false => Linear::constant(marks::number(text, self.scope.decimal)?),
            };
            Ok(Side { text: self.references.restored(&marks::as_typed(text)), linear })
        };

        let (mut constraints, mut left, mut earlier, mut index) = (Vec::new(), side(0)?, None, 0);
        while let Some(&relation) = relations.get(index) {
            let elided = texts[index + 1] == "…" && relations.get(index + 1) == Some(&relation);
            index += 1 + usize::from(elided);
            let right = side(index)?;
            let between = if elided { self.between(earlier, &left, &right)? } else { Vec::new() };
            for right in between.into_iter().chain([right]) {
                earlier = left.linear.single().map(|(position, _)| *position);
                constraints.push(constraint(std::mem::replace(&mut left, right.clone()), relation, right)?);
                limits::check_constraints(constraints.len())?;
            }
        }
        Ok(constraints)
    }

    /// The sides that `…` stands for in a chain.
    fn between(&self, earlier: Option<usize>, from: &Side, to: &Side) -> Result<Vec<Side>> {
        let variable =
            |side: &Side| side.linear.single().filter(|(_, factor)| *factor == 1.into()).map(|(position, _)| *position);
        let positions = variable(from).zip(variable(to)).and_then(|(from, to)| linear::run(earlier, from, to));
        let side = |position: usize| Side {
            text: format!("x{}", position + 1),
            linear: Linear { terms: vec![(position, 1.into())], ..Linear::default() },
        };
        Ok(positions.ok_or_else(linear::no_run)?.into_iter().map(side).collect())
    }

    fn matrix_row(&self, text: &str) -> Result<Linear> {
        let row = list::read_clean(text, self.scope.decimal)?;
        check_row(&row, self.scope.positions.unwrap_or_default())?;
        let terms = row.into_iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()).collect();
        Ok(Linear { terms, ..Linear::default() })
    }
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

fn constraint(left: Side, relation: Relation, right: Side) -> Result<Constraint> {
    let text = format!("{} {relation} {}", left.text, right.text);
    // `2 <= x1` keeps its variables' signs, as `x1 >= 2`.
    let flipped = left.linear.terms.is_empty() && !right.linear.terms.is_empty();
    let (mut sum, moved, relation) = match flipped {
        true => (right.linear, left.linear, relation.flipped()),
        false => (left.linear, right.linear, relation),
    };
    sum.add(&Number::from(-1), moved.clone())?;
    let Linear { terms, constant } = sum.merged()?;
    let written = Written { text, moved_terms: moved.terms, moved_constant: moved.constant, flipped };
    Ok(Constraint::sparse(terms.into_iter(), relation, -constant).with_written(written))
}
