//! Turns a chain of comparisons, such as `1 <= count <= 3 per Team`, into linear constraints.
//!
//! Each comparison becomes one constraint. With `per`, it becomes one for each group of rows that have the same cell in
//! that column. The example therefore has two constraints for each team.

use super::{
    Evaluator, Part,
    evaluate::average_not_alone,
    linear::{Linear, Terms, run_between},
};
use crate::{
    Constraint, Error, Number, Relation, Result,
    error::quote,
    limits,
    problem::ElementKind,
    text::formulas::{
        advice,
        syntax::tree::{Chain, Expr, Function, Node, Phrase, Span},
        table_column::Groups,
    },
};

/// One side of a comparison, worked out.
#[derive(Clone)]
struct Side {
    text: String,
    span: Span,
    /// For an average, this is the sum.
    value: Linear,
    is_average: bool,
    is_constant: bool,
}

impl Evaluator<'_> {
    pub(super) fn chain(&mut self, chain: &Chain, text: &str) -> Result<Vec<Part>> {
        let groups = chain.per.as_ref().map(|header| self.groups(chain, header)).transpose()?;
        if self.scope.elements == ElementKind::Columns {
            self.check_assignment(chain)?;
        }
        let mut parts = Vec::new();
        let mut terms = 0;
        let mut left = self.side(&chain.sides[0], text)?;
        for (index, comparison) in chain.comparisons.iter().enumerate() {
            let rights = match chain.sides[index + 1].node {
                Node::Ellipsis => self.elided_sides(chain, index + 1)?,
                _ => vec![self.side(&chain.sides[index + 1], text)?],
            };
            for right in rights {
                let first_new = parts.len();
                match groups {
                    Some(groups) => self.compare_in_groups(&left, comparison.relation, &right, groups, &mut parts)?,
                    None => parts.push(compare(left, comparison.relation, right.clone())?),
                }
                terms += parts[first_new..].iter().map(|part| part.constraint.terms().len()).sum::<usize>();
                limits::check_expansion(parts.len(), terms)?;
                left = right;
            }
        }
        Ok(parts)
    }

    fn side(&mut self, side: &Expr, text: &str) -> Result<Side> {
        let (value, is_average) = match &side.node {
            Node::Call(call) if call.function == Function::Average => {
                (Linear { summed: self.call(call, side.span, text)?, ..Linear::default() }, true)
            }
            _ => (self.linear(side, text)?, false),
        };
        Ok(Side {
            text: side.span.of(text).into(),
            span: side.span,
            value,
            is_average,
            is_constant: side.is_constant(),
        })
    }

    /// The sides that the `…` at `index` stands for in `x1 < … < x4`.
    fn elided_sides(&self, chain: &Chain, index: usize) -> Result<Vec<Side>> {
        let span = chain.sides[index].span;
        let position_at = |offset: isize| {
            let side = index.checked_add_signed(offset).and_then(|at| chain.sides.get(at));
            side.filter(|side| side.is_position()).map(|side| self.position(side)).transpose()
        };
        let relation_at = |at: usize| chain.comparisons.get(at).map(|comparison| comparison.relation);
        let run = match (position_at(-1)?, position_at(1)?) {
            (Some(from), Some(to)) if relation_at(index - 1) == relation_at(index) => {
                run_between(position_at(-2)?, from, to)
            }
            _ => None,
        };
        let side = |position: usize| Side {
            text: format!("x{}", position + 1),
            span,
            value: Linear::position(position, 1.into()),
            is_average: false,
            is_constant: false,
        };
        Ok(run.ok_or_else(|| advice::no_run().at(span))?.into_iter().map(side).collect())
    }

    /// Adds the comparison for each value in a column, with every sum taken over that value's rows.
    fn compare_in_groups(
        &mut self,
        left: &Side,
        relation: Relation,
        right: &Side,
        groups: &Groups,
        parts: &mut Vec<Part>,
    ) -> Result<()> {
        let named_terms = left.value.terms.len() + right.value.terms.len();
        limits::check_expansion(parts.len() + groups.values.len(), named_terms * groups.values.len())?;
        self.spend((named_terms + left.text.len() + right.text.len()) * groups.values.len())?;
        let pairs = left.split(groups).into_iter().zip(right.split(groups));
        for (value, (left, right)) in groups.values.iter().zip(pairs).filter(|(value, _)| !value.trim().is_empty()) {
            let mut part = compare(left, relation, right)?;
            part.text = format!("{} for {value}", part.text);
            part.group = Some(value.clone());
            parts.push(part);
        }
        Ok(())
    }
}

impl<'a> Evaluator<'a> {
    /// The groups of the column after `per`.
    fn groups(&mut self, chain: &Chain, header: &Phrase) -> Result<&'a Groups> {
        let groups = self.column(header)?.groups();
        let cause = if !chain.sides.iter().any(|side| side.any(&|node| matches!(node, Node::Call(_)))) {
            "“per” splits a sum, a count or an average, and this rule has none. Write one like count <= 3 per Team."
                .into()
        } else if groups.values.iter().all(|value| value.trim().is_empty()) {
            format!("The column {} is empty, so it has no groups. Use another column.", quote(&header.text))
        } else {
            return Ok(groups);
        };
        Err(Error::input(cause).at(header.span))
    }
}

impl Side {
    /// This side for each group, with only that group's rows in its sums.
    fn split(&self, groups: &Groups) -> Vec<Self> {
        let mut summed = vec![Terms::new(); groups.values.len()];
        for (row, coefficient) in &self.value.summed {
            summed[groups.of_row[*row]].push((*row, coefficient.clone()));
        }
        let side = |summed: Terms| Self {
            text: self.text.clone(),
            value: Linear { terms: self.value.terms.clone(), summed, constant: self.value.constant.clone() },
            ..*self
        };
        summed.into_iter().map(side).collect()
    }
}

/// The constraint `left relation right`, with every term moved to one side and the constant to the other.
fn compare(left: Side, relation: Relation, right: Side) -> Result<Part> {
    let text = format!("{} {relation} {}", left.text, right.text);
    // `2 <= x1` keeps the signs of its variables, as `x1 >= 2`.
    let flipped = left.is_constant && !right.is_constant;
    let (kept, relation, moved) = if flipped { (right, relation.flipped(), left) } else { (left, relation, right) };
    if moved.is_average || (kept.is_average && !moved.is_constant) {
        return Err(average_not_alone().at(if moved.is_average { moved.span } else { kept.span }));
    }

    // An average is at most 25 where its sum is at most 25 times the count.
    let averaged: Vec<usize> = kept.value.summed.iter().filter(|_| kept.is_average).map(|(row, _)| *row).collect();
    let mut moved = moved.value;
    if kept.is_average {
        let bound: Number = std::mem::take(&mut moved.constant);
        moved.terms = averaged.iter().map(|&row| (row, bound.clone())).collect();
    }
    let moved = moved.merged()?;

    let mut difference = kept.value;
    difference.add(moved.clone().negated())?;
    let Linear { terms, constant, .. } = difference.merged()?;
    let constraint = Constraint::sparse(terms.into_iter(), relation, -constant);
    Ok(Part { constraint, text, moved, flipped, averaged, group: None })
}
