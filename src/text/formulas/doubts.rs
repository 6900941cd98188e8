//! Refuses what the grammar accepts, but its writer may well have meant in another way. Each error names both readings.
//!
//! Most of these come from products without a sign. Mathematics writes `2 x2` and `4 (x1 + x2)`, so a lost separator or an
//! equation's number would otherwise pass for a factor.

use super::{
    advice,
    scope::Scope,
    syntax::tree::{Chain, Comparison, Expr, Node, Operator, Span},
};
use crate::{Error, Relation, Result, error::quote, problem::ElementKind};

pub(super) fn check_chain(chain: &Chain, text: &str, scope: &Scope) -> Result<()> {
    check_rule_number(chain, text)?;
    for (index, side) in chain.sides.iter().enumerate() {
        check_products(side, text)?;
        if index > 0 {
            check_set(chain.comparisons[index - 1], side)?;
            check_range(chain.comparisons[index - 1], side, text)?;
            check_arrow(chain, index - 1, text, scope)?;
        }
        if index > 0 && index < chain.comparisons.len() {
            check_lost_separator(chain, index, text)?;
        }
    }
    Ok(())
}

/// Two factors with no sign between them.
struct Joint<'a> {
    left: &'a Expr,
    right: &'a Expr,
}

impl Joint<'_> {
    fn all_in(term: &Expr) -> Vec<Joint<'_>> {
        let Node::Product(first, rest) = &term.node else { return Vec::new() };
        let lefts = [first.as_ref()].into_iter().chain(rest.iter().map(|factor| &factor.value));
        let beside = lefts.zip(rest).filter(|(_, factor)| factor.operator == Operator::Beside);
        beside.map(|(left, factor)| Joint { left, right: &factor.value }).collect()
    }

    fn has_space(&self, text: &str) -> bool {
        text[self.left.span.end..self.right.span.start].contains(char::is_whitespace)
    }
}

/// `2. x1 + x2 <= 4`, `(2) x1 + x2 <= 4` and `x1 + x2 <= 4 (2)`
fn check_rule_number(chain: &Chain, text: &str) -> Result<()> {
    let first_term = chain.sides[0].terms()[0];
    if let Some(joint) = Joint::all_in(first_term).first().filter(|joint| joint.has_space(text))
        && joint.left.span.start == chain.sides[0].span.start
    {
        let ends_in_point = joint.left.numeral().is_some_and(|numeral| numeral.digits.ends_with('.'));
        let is_bracketed = joint.left.bracketed_numeral().is_some_and(|numeral| !numeral.digits.starts_with('0'));
        if ends_in_point || is_bracketed {
            return Err(advice::numbered_rule(joint.left.span.of(text)).at(joint.left.span));
        }
    }
    let last_term = chain.sides.last().and_then(|side| side.terms().pop());
    match last_term.and_then(|term| Joint::all_in(term).pop().filter(|joint| joint.right.span.end == term.span.end)) {
        Some(Joint { right, .. }) if right.bracketed_numeral().is_some() => {
            Err(advice::numbered_rule(right.span.of(text)).at(right.span))
        }
        _ => Ok(()),
    }
}

/// `4 (1 + 2)`, which may be a remark, and `2\frac{1}{2}`, which may be a mixed number.
pub(super) fn check_products(expression: &Expr, text: &str) -> Result<()> {
    for Joint { left, right } in Joint::all_in(expression) {
        let touches_bracket = text[left.span.end..].trim_start_matches("\\left").starts_with(['(', '[', '{']);
        if right.is_constant() && !touches_bracket {
            let span = left.span.to(right.span);
            let cause = "could be a product, or two things side by side. Write a product with *, or remove a part.";
            return Err(Error::input(format!("{} {cause}", quote(span.of(text)))).at(span));
        }
    }
    match &expression.node {
        Node::Brackets(inner) => check_products(inner, text),
        Node::Sum(terms) => terms.iter().try_for_each(|term| check_products(&term.value, text)),
        Node::Product(first, rest) => {
            check_products(first, text)?;
            rest.iter().try_for_each(|factor| check_products(&factor.value, text))
        }
        _ => Ok(()),
    }
}

/// `x1 = {1,2}`
fn check_set(comparison: Comparison, side: &Expr) -> Result<()> {
    match side.bracketed_numeral() {
        Some(numeral) if comparison.relation == Relation::Equal && numeral.digits.contains(',') => {
            Err(advice::no_sets().at(side.span))
        }
        _ => Ok(()),
    }
}

/// `count = 1–2`
fn check_range(comparison: Comparison, side: &Expr, text: &str) -> Result<()> {
    let Node::Sum(terms) = &side.node else { return Ok(()) };
    let [low, high] = &terms[..] else { return Ok(()) };
    let (Some(from), Some(to)) = (low.value.numeral(), high.value.numeral()) else { return Ok(()) };
    let dash = &text[low.value.span.end..high.value.span.start];
    let is_range_dash = dash.contains(['–', '—']) || (dash == "-" && comparison.relation == Relation::Equal);
    if low.is_negated || !high.is_negated || from.value >= to.value || !is_range_dash {
        return Ok(());
    }
    let (from, to) = (&from.value, &to.value);
    let typed = quote(side.span.of(text));
    let cause =
        format!("{typed} could be a range, or the difference {}. Write a range as {from} <= … <= {to}.", from - to);
    Err(Error::input(cause).at(side.span))
}

/// `Ash => Bay` and `x1 = 1 => x2 = 3`, where the arrow may mean “implies”.
fn check_arrow(chain: &Chain, index: usize, text: &str, scope: &Scope) -> Result<()> {
    let is_arrow =
        |comparison: &Comparison| comparison.span.of(text).starts_with('=') && comparison.relation == Relation::AtLeast;
    let arrow = chain.comparisons[index];
    if !is_arrow(&arrow) {
        return Ok(());
    }
    let only_positions = |side: &Expr| side.terms().into_iter().all(Expr::is_position);
    let links_rows = scope.elements == ElementKind::Choice && chain.sides[index..=index + 1].iter().all(only_positions);
    let neighbours = chain.comparisons[index.saturating_sub(1)..].iter().take(if index == 0 { 2 } else { 3 });
    let links_rules = neighbours.into_iter().any(|neighbour| !is_arrow(neighbour));
    if links_rows || links_rules {
        let cause =
            "“=>” could mean “at least”, or “implies”. Write >= for the first, and if Ash then Bay for the second.";
        return Err(Error::input(cause).at(arrow.span));
    }
    Ok(())
}

/// `x1 <= 2 x2 >= 3` and `x1<=2,3x2>=9`, whose middle side may be the end of one rule and the start of the next.
fn check_lost_separator(chain: &Chain, middle: usize, text: &str) -> Result<()> {
    let (before, after) = (chain.comparisons[middle - 1], chain.comparisons[middle]);
    let side = &chain.sides[middle];
    // `0 <= 2 x1 <= 7` is no two rules, since the first would name no position.
    let follows_position = !chain.sides[middle - 1].is_constant();
    let turns = direction(before.relation) != direction(after.relation);
    let is_cramped = before.span.end == side.span.start;

    let mut has_position = follows_position;
    let mut previous_end = side.span.start;
    for (index, term) in side.terms().into_iter().enumerate() {
        let may_split = has_position && (turns || index == 0);
        // A sign with a space before it and none after it looks like the start of a formula: `x1 <= 2 -x2 >= -3`.
        let sign = &text[previous_end..term.span.start];
        let mut split =
            (index > 0 && sign.starts_with(char::is_whitespace) && sign.ends_with('-')).then_some(previous_end);
        for joint in Joint::all_in(term) {
            if joint.has_space(text) || matches!(joint.right.node, Node::Call(_)) {
                split = Some(joint.left.span.end);
            } else if joint.left.numeral().is_some() {
                // The number itself may hold the separator, as a comma or as a space.
                let typed = joint.left.span.of(text);
                let comma = typed.find(',').filter(|_| (turns || is_cramped) && !typed.contains("{,}"));
                split = split.or(comma.or(typed.find(' ')).map(|at| joint.left.span.start + at));
            }
        }
        if let Some(split) = split.filter(|_| may_split) {
            return Err(chain_or_two_rules(chain, middle, split, text));
        }
        has_position |= !term.is_constant();
        previous_end = term.span.end;
    }
    Ok(())
}

fn direction(relation: Relation) -> i8 {
    match relation {
        Relation::AtMost | Relation::Below => -1,
        Relation::Equal => 0,
        Relation::AtLeast | Relation::Above => 1,
    }
}

fn chain_or_two_rules(chain: &Chain, middle: usize, split: usize, text: &str) -> Error {
    let first = Span::new(chain.sides[middle - 1].span.start, split).of(text);
    let second = Span::new(split, chain.sides[middle + 1].span.end).of(text).trim_start_matches(',');
    let side = chain.sides[middle].span;
    Error::input(format!(
        "This could be one chain with {} in the middle, or the two rules {} and {}. \
         Put each rule on its own line, or put the middle of the chain in brackets.",
        quote(side.of(text)),
        quote(first),
        quote(second)
    ))
    .at(side)
}
