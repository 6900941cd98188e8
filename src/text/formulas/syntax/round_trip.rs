//! A test of the parser. It draws random syntax trees, prints them, and checks that parsing the text returns the same
//! tree.

use super::{parser::Parser, tree::*};
use crate::{
    Column, Relation,
    draw::seeded,
    text::formulas::{scope::Scope, words::written},
};
use fastrand::Rng;

const NAMES: [&str; 9] = ["Ash", "Bay leaf", "O'Neil \"#1\"", "per", "if", "Хід", "3M", "x1", "a+b"];
const HEADERS: [&str; 7] = ["Age", "Can play", "Time in office", "Cost ($)", "has", "a, b", "x"];
const LABELS: [&str; 7] = ["GK", "New York", "from", "<5", "a)b", "7", "it's"];
const NUMBERS: [&str; 5] = ["0", "7", "2.5", "1250", "1e-3"];
const RELATIONS: [Relation; 5] =
    [Relation::AtMost, Relation::AtLeast, Relation::Equal, Relation::Below, Relation::Above];

fn expr(node: Node) -> Expr {
    Expr { node, span: Span::default() }
}

/// Draws each part of a rule together with its text.
struct Drawer<'a>(&'a mut Rng);

impl Drawer<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn some<T>(&mut self, least: usize, joint: &str, draw: impl Fn(&mut Self) -> (T, String)) -> (Vec<T>, String) {
        let (items, texts): (Vec<T>, Vec<String>) = (0..self.0.usize(least..least + 3)).map(|_| draw(self)).unzip();
        (items, texts.join(joint))
    }

    fn keyword(&mut self, keyword: &str) -> String {
        if self.0.bool() { keyword.into() } else { keyword.to_uppercase() }
    }

    fn phrase(&mut self, choices: &[&str]) -> (Phrase, String) {
        let text = self.pick(choices);
        (Phrase { text: text.into(), span: Span::default() }, written(text))
    }

    fn number(&mut self) -> (Expr, String) {
        let digits = self.pick(&NUMBERS);
        let in_thousands = self.0.u8(..4) == 0;
        let value = digits.parse::<crate::Number>().unwrap() * crate::Number::from(if in_thousands { 1000 } else { 1 });
        let numeral = Numeral { digits: digits.into(), in_thousands, currency_mark: None, value };
        (expr(Node::Number(numeral)), format!("{digits}{}", if in_thousands { "k" } else { "" }))
    }

    fn position(&mut self) -> (Expr, String) {
        if self.0.bool() {
            let index = self.0.usize(1..10);
            return (expr(Node::Variable(index)), format!("x{index}"));
        }
        let name = self.pick(&NAMES);
        (expr(Node::Name(name.into())), written(name))
    }

    fn filter(&mut self) -> (Filter, String) {
        let (header, column) = self.phrase(&HEADERS);
        let mut is_negated = self.0.bool();
        let not = if is_negated { self.keyword("not ") } else { String::new() };
        let (test, text) = match self.0.u8(..4) {
            0 => {
                let (label, text) = self.phrase(&LABELS);
                (Test::OneOf(vec![label]), format!("{} {text}", if is_negated { "!=" } else { "=" }))
            }
            1 => {
                let (labels, text) = self.some(1, ", ", |drawer| drawer.phrase(&LABELS));
                (Test::OneOf(labels), format!("{not}{} ({text})", self.keyword("in")))
            }
            2 => {
                let (label, text) = self.phrase(&LABELS);
                (Test::Has(label), format!("{not}{} {text}", self.keyword("has")))
            }
            _ => {
                is_negated = false;
                let relation = self.pick(&[Relation::AtMost, Relation::AtLeast, Relation::Below, Relation::Above]);
                let (bound, text) = self.number();
                (Test::Compared(relation, bound.into()), format!("{relation} {text}"))
            }
        };
        (Filter { header, test, is_negated, span: Span::default() }, format!("{column} {text}"))
    }

    fn call(&mut self) -> (Expr, String) {
        let (function, word) =
            self.pick(&[(Function::Sum, "sum"), (Function::Count, "count"), (Function::Average, "avg")]);
        let (header, values) = (function != Function::Count).then(|| self.phrase(&HEADERS)).unzip();
        let (filters, conditions) = self.some(0, ", ", Self::filter);
        let arguments: Vec<String> = values.into_iter().chain((!filters.is_empty()).then_some(conditions)).collect();
        let brackets = if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(", ")) };
        (expr(Node::Call(Call { function, header, filters })), self.keyword(word) + &brackets)
    }

    fn atom(&mut self, depth: usize) -> (Expr, String) {
        match self.0.u8(..if depth > 0 { 4 } else { 3 }) {
            0 => self.number(),
            1 => self.position(),
            2 => self.call(),
            _ => {
                let (inner, text) = self.sum(depth - 1);
                (expr(Node::Brackets(inner.into())), format!("({text})"))
            }
        }
    }

    fn product(&mut self, depth: usize) -> (Expr, String) {
        let (first, mut text) = self.atom(depth);
        let mut rest = Vec::new();
        for _ in 0..self.0.usize(..3) {
            let (value, factor) = self.atom(depth);
            let may_stand_beside = rest.is_empty() && first.numeral().is_some() && value.numeral().is_none();
            let operators = [(Operator::Times, " * "), (Operator::Over, "/"), (Operator::Beside, " ")];
            let (operator, sign) = self.pick(&operators[..2 + usize::from(may_stand_beside)]);
            rest.push(Factor { operator, value });
            text += &format!("{sign}{factor}");
        }
        (if rest.is_empty() { first } else { expr(Node::Product(first.into(), rest)) }, text)
    }

    fn sum(&mut self, depth: usize) -> (Expr, String) {
        let (mut terms, text) = self.some(1, " ", |drawer| {
            let is_negated = drawer.0.bool();
            let (value, text) = drawer.product(depth);
            (Term { is_negated, value }, format!("{} {text}", if is_negated { '-' } else { '+' }))
        });
        let is_one_term = matches!(terms[..], [Term { is_negated: false, .. }]);
        (if is_one_term { terms.remove(0).value } else { expr(Node::Sum(terms)) }, text.trim_start_matches("+ ").into())
    }

    fn chain(&mut self) -> (Body, String) {
        // A rule that names no position would be a row of a matrix.
        let (first, mut text) = std::iter::repeat_with(|| self.sum(2)).find(|(side, _)| !side.is_constant()).unwrap();
        let mut chain = Chain { sides: vec![first], comparisons: Vec::new(), per: None };
        for _ in 0..self.0.usize(1..3) {
            let relation = self.pick(&RELATIONS);
            let (side, side_text) = self.sum(1);
            chain.comparisons.push(Comparison { relation, span: Span::default() });
            chain.sides.push(side);
            text += &format!(" {relation} {side_text}");
        }
        if self.0.bool() {
            let (header, column) = self.phrase(&HEADERS);
            chain.per = Some(header);
            text += &format!(" {} {column}", self.keyword("per"));
        }
        (Body::Chain(chain), text)
    }

    fn chosen_or_not(&mut self) -> (Pick, String) {
        let is_chosen = self.0.bool();
        let (position, text) = self.position();
        (Pick { is_chosen, position }, if is_chosen { text } else { self.keyword("not ") + &text })
    }

    fn placement(&mut self) -> (Body, String) {
        let (position, name) = self.position();
        let is_negated = self.0.bool();
        let (elements, list) = self.some(1, ", ", |drawer| {
            std::iter::repeat_with(|| drawer.number()).find(|(_, text)| !text.contains(['k', 'e'])).unwrap()
        });
        let text = match (is_negated, elements.len()) {
            (true, 1) => format!("{name} != {list}"),
            _ => format!("{name} {} ({list})", self.keyword(if is_negated { "not in" } else { "in" })),
        };
        (Body::Placement(Placement { position, elements, is_negated }), text)
    }

    fn rule(&mut self) -> (Rule, String) {
        let (body, text) = match self.0.u8(..7) {
            0 => {
                let (slots, list) = self.some(1, ", ", |drawer| drawer.phrase(&LABELS));
                let (header, column) = self.phrase(&HEADERS);
                (
                    Body::Fill { slots, header },
                    format!("{} {list} {} {column}", self.keyword("fill"), self.keyword("from")),
                )
            }
            1 => {
                let (condition, first) = self.chosen_or_not();
                let (consequence, second) = self.chosen_or_not();
                (
                    Body::Implication { condition, consequence },
                    format!("{} {first} {} {second}", self.keyword("if"), self.keyword("then")),
                )
            }
            2 => self.placement(),
            _ => self.chain(),
        };
        let label = self.pick(&[None, None, Some("budget"), Some("Rule 2")]);
        let text = label.map(|label| format!("{label}: ")).unwrap_or_default() + &text;
        (Rule { label: label.map(Into::into), body, span: Span::default() }, text)
    }
}

#[test]
fn a_printed_line_of_rules_parses_to_the_same_trees() {
    let names = NAMES.map(String::from);
    let columns = HEADERS.map(|header| Column::from_text(header, NAMES));
    let scope = Scope::new(Some(&names), &columns, &[], None);
    seeded(5000, |rng| {
        let mut drawer = Drawer(rng);
        let joint = drawer.pick(&[" and ", " AND ", "; ", " && ", " & "]);
        let (rules, text) = drawer.some(1, joint, Drawer::rule);
        let mut parser = Parser::new(&text, Span::new(0, text.len()), &scope).unwrap();
        let parsed: crate::Result<Vec<Rule>> = std::iter::from_fn(|| parser.next_rule().transpose()).take(9).collect();
        assert!(parsed.as_ref() == Ok(&rules), "{text}\n{:?}", parsed.err());
    });
}
