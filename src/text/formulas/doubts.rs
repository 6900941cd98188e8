//! Refuses a formula that the grammar accepts, but that its writer may well have meant in another way. For example,
//! `x1 <= 2 x2 >= 3` may be one chain or two rules. Each error names both readings. These checks run on the syntax
//! tree, before it becomes constraints.
//!
//! Most of these come from products without a sign. Mathematics writes `2 x2` and `4 (x1 + x2)`, so a lost separator or
//! an equation's number would otherwise pass for a factor.

use super::{
    advice,
    scope::Scope,
    syntax::tree::{Body, Chain, Comparison, Expr, Function, Node, Operator, Rule, Span, Test},
    words::written,
};
use crate::{Error, Relation, Result, error::quote, problem::ElementKind};

pub(super) fn check_chain(chain: &Chain, text: &str, scope: &Scope) -> Result<()> {
    check_rule_number(chain, text)?;
    check_bullet(&chain.sides[0], text)?;
    for side in &chain.sides {
        check_products(side, text)?;
        check_filters(side, text)?;
    }
    for (index, (pair, comparison)) in chain.sides.windows(2).zip(&chain.comparisons).enumerate() {
        check_bound(&pair[0], comparison.relation, &pair[1], text)?;
        check_arrow(chain, index, text, scope)?;
        if index > 0 {
            check_lost_separator(chain, index, text)?;
        }
    }
    Ok(())
}

/// A note for a rule that has only one meaning by the grammar, but whose writer may expect another.
pub(super) fn hint(rule: &Rule, previous: Option<&Rule>, text: &str, scope: &Scope) -> Option<String> {
    let joined = previous.filter(|previous| text[previous.span.end..rule.span.start].contains(['a', 'A', '&']));
    match (joined.map(|previous| &previous.body), &rule.body) {
        (Some(Body::Implication { .. }), Body::Chain(_)) => {
            Some("This always holds. It is no part of the “if” before it.".into())
        }
        (Some(Body::Chain(Chain { per: None, .. })), Body::Chain(Chain { per: Some(_), .. })) => {
            Some("“per” applies to this rule only, and not to the one before it.".into())
        }
        (_, Body::Chain(chain)) => {
            let is_unfiltered = |node: &Node| matches!(node, Node::Call(call) if call.filters.is_empty());
            let label = rule.label.as_deref().filter(|_| chain.sides.iter().any(|side| side.any(&is_unfiltered)))?;
            let column = scope.column_with_label(label)?;
            Some(format!(
                "A label only names the rule. For those rows alone, add the filter {} = {}.",
                written(column.header()),
                written(label)
            ))
        }
        _ => None,
    }
}

/// `- sum(Salary) <= 20000`, as an item of a list.
fn check_bullet(side: &Expr, text: &str) -> Result<()> {
    let terms = side.terms();
    let is_lone_call = matches!(terms[..], [Expr { node: Node::Call(_), .. }]);
    let before = &text[side.span.start..terms[0].span.start];
    if is_lone_call && before.ends_with(' ') && !before.starts_with('−') {
        let cause = "The dash could be a minus sign, or the bullet of a list. Remove it, or the space after it.";
        return Err(Error::input(cause).at(side.span.start..terms[0].span.start));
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

/// `count(Age >= 20–25)`
fn check_filters(side: &Expr, text: &str) -> Result<()> {
    let Node::Call(call) = &side.node else { return Ok(()) };
    call.filters.iter().try_for_each(|filter| match &filter.test {
        Test::Compared(relation, bound) => check_bound(side, *relation, bound, text),
        _ => Ok(()),
    })
}

/// Checks the number on the right of a comparison, given what it bounds.
fn check_bound(bounded: &Expr, relation: Relation, bound: &Expr, text: &str) -> Result<()> {
    let refuse = |cause: &str| Err(Error::input(format!("{} {cause}", quote(bound.span.of(text)))).at(bound.span));
    let is_call = matches!(bounded.node, Node::Call(_));
    // The bound of a filter stands within its call, and bounds a cell.
    let is_count = matches!(&bounded.node, Node::Call(call) if call.function == Function::Count)
        && bound.span.start >= bounded.span.end;
    let is_equality = relation == Relation::Equal;

    if is_equality && bound.bracketed_numeral().is_some_and(|numeral| numeral.digits.contains(',')) {
        return Err(advice::no_sets().at(bound.span));
    }
    if let Some(numeral) = bound.numeral() {
        return match numeral.digits.as_str() {
            digits if is_count && is_equality && digits.contains(',') && numeral.value.to_integer().is_none() => {
                Err(advice::no_sets().at(bound.span))
            }
            digits if is_count && digits.ends_with('%') => {
                refuse("is not a number of rows. For a part of the chosen rows, write 0.5 count.")
            }
            digits if is_call && digits.strip_suffix(".000").is_some_and(|whole| whole.len() <= 3 && whole != "0") => {
                refuse(&format!("could mean {0}, or {0}000. Write it with no point.", numeral.value))
            }
            _ => Ok(()),
        };
    }

    let Node::Sum(terms) = &bound.node else { return Ok(()) };
    let [first, second] = &terms[..] else { return Ok(()) };
    let Some(from) = first.value.numeral() else { return Ok(()) };
    let Some(to) = second.value.numeral() else { return Ok(()) };
    let sign = &text[first.value.span.end..second.value.span.start];
    let is_range_dash = is_call || sign.contains(['–', '—']) || (sign == "-" && is_equality);
    if is_call && sign.contains("+-") {
        refuse(
            "could be a tolerance, or a difference. \
             Write a tolerance as a chain, with the least and the most around the total.",
        )
    } else if to.digits.ends_with('%') && !from.digits.ends_with('%') {
        refuse(
            "could add a percentage of the first number, or a small fraction. Work it out, or write it like 1.1 * 200.",
        )
    } else if is_range_dash && !first.is_negated && second.is_negated && from.value < to.value {
        let from = &from.value;
        let to = &to.value;
        refuse(&format!(
            "could be a range, or the difference {}. Write a range as a chain, like {from} <= count <= {to}.",
            from - to
        ))
    } else {
        Ok(())
    }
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
///
/// A chain that goes one way is ordinary, so there only its first term is in doubt. One that turns is odd, and every
/// term is.
fn check_lost_separator(chain: &Chain, middle: usize, text: &str) -> Result<()> {
    let before = chain.comparisons[middle - 1];
    let after = chain.comparisons[middle];
    let side = &chain.sides[middle];
    let turns = direction(before.relation) != direction(after.relation);
    // Someone who puts spaces around signs would put one after a comma between rules too.
    let comma_may_separate = turns || before.span.end == side.span.start;

    // The first rule would have to name a position, so `0 <= 2 x1 <= 7` is a chain.
    let mut has_position = !chain.sides[middle - 1].is_constant();
    let mut previous_end = side.span.start;
    for term in side.terms().into_iter().take(if turns { usize::MAX } else { 1 }) {
        // A minus with a space before it and none after it looks like the start of a formula: `x1 <= 2 -x2 >= -3`.
        let sign = &text[previous_end..term.span.start];
        let at_sign = (sign.starts_with(char::is_whitespace) && sign.ends_with('-')).then_some(previous_end);
        if let Some(split) = at_sign.or_else(|| split_within(term, comma_may_separate, text)).filter(|_| has_position) {
            return Err(chain_or_two_rules(chain, middle, split, text));
        }
        has_position |= !term.is_constant();
        previous_end = term.span.end;
    }
    Ok(())
}

/// Where a term could be cut in two: between its factors, or at a comma or a space within its number.
fn split_within(term: &Expr, comma_may_separate: bool, text: &str) -> Option<usize> {
    let joints = Joint::all_in(term);
    if let Some(loose) = joints.iter().find(|joint| joint.has_space(text) || matches!(joint.right.node, Node::Call(_)))
    {
        return Some(loose.left.span.end);
    }
    let number = joints.first().map_or(term, |joint| joint.left);
    let typed = number.numeral().map(|_| number.span.of(text))?;
    let comma = typed.find(',').filter(|_| comma_may_separate && !typed.contains("{,}"));
    let space = typed.find(' ').filter(|_| !joints.is_empty());
    comma.or(space).map(|at| number.span.start + at)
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
