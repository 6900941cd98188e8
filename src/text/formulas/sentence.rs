//! Writes a rule as a plain English sentence, which the page shows beside it. For example, `count(Role = GK) <= 3`
//! becomes "At most 3 chosen rows have Role GK." The sentence is made from the syntax tree, so it shows what the parser
//! understood.

use super::{
    scope::Scope,
    syntax::tree::{
        Body, Call, Chain, Expr, Factor, Filter, Function, Node, Operator, Phrase, Pick, Placement, Term, Test,
    },
};
use crate::{Number, Relation, problem::ElementKind};

/// The most terms, comparisons or labels that a sentence spells out.
const MOST_ITEMS: usize = 12;

/// The sentence for a rule whose names have all been found in the `scope`.
pub(super) fn of_rule(body: &Body, scope: &Scope) -> String {
    let writer = Writer { scope };
    let clause = match body {
        Body::Chain(chain) => writer.chain(chain),
        Body::Fill { slots, header } => {
            let names = slots.iter().map(|slot| slot.text.clone()).collect();
            let slots = if slots.len() == 1 { "slot" } else { "slots" };
            format!(
                "the chosen rows fill the {slots} {}, one each, by their {}",
                listed(names, "and"),
                writer.header(header)
            )
        }
        Body::Implication { condition, consequence } => {
            format!("if {}, then {}", writer.pick(condition), writer.pick(consequence))
        }
        Body::Placement(placement) => writer.placement(placement),
    };
    capitalised(clause) + "."
}

/// Gives a clause its capital letter if it starts with one of the words used here. A name keeps its own spelling.
fn capitalised(mut clause: String) -> String {
    const OPENINGS: [&str; 8] = ["the ", "if ", "for each ", "at most ", "at least ", "exactly ", "no ", "from "];
    if OPENINGS.iter().any(|opening| clause.starts_with(opening)) {
        clause[..1].make_ascii_uppercase();
    }
    clause
}

/// `a, b and c`
fn listed(mut items: Vec<String>, conjunction: &str) -> String {
    if items.len() > MOST_ITEMS {
        let more = items.len() - (MOST_ITEMS - 1);
        items.splice(MOST_ITEMS - 1.., [format!("{more} more")]);
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// A number with narrow spaces between its thousands, from five digits up.
fn spaced(number: &Number) -> String {
    let text = number.to_string();
    let (whole, rest) = text.split_at(text.find(['.', '/']).unwrap_or(text.len()));
    let mut spaced = String::new();
    for (index, digit) in whole.char_indices() {
        if whole.len() > 4 && (whole.len() - index).is_multiple_of(3) && spaced.ends_with(|c: char| c.is_ascii_digit())
        {
            spaced.push('\u{202f}');
        }
        spaced.push(digit);
    }
    spaced + rest
}

struct Writer<'a> {
    scope: &'a Scope<'a>,
}

impl Writer<'_> {
    fn pick(&self, pick: &Pick) -> String {
        format!("{} is {}chosen", self.expression(&pick.position), if pick.is_chosen { "" } else { "not " })
    }

    fn placement(&self, Placement { position, elements, is_negated }: &Placement) -> String {
        let verb = match (self.scope.elements, is_negated) {
            (ElementKind::Columns, false) => "gets",
            (ElementKind::Columns, true) => "does not get",
            (_, false) if self.scope.is_order() => "is in place",
            (_, true) if self.scope.is_order() => "is not in place",
            (_, false) => "is",
            (_, true) => "is not",
        };
        let elements = listed(elements.iter().map(|element| self.element(element)).collect(), "or");
        match (verb, elements.as_str()) {
            ("does not get", "no column") => format!("{} gets a column", self.expression(position)),
            _ => format!("{} {verb} {elements}", self.expression(position)),
        }
    }

    /// An expression for an element, with the name of its column if it is just a column's number.
    fn element(&self, element: &Expr) -> String {
        let name = element.numeral().and_then(|numeral| self.scope.name_of_element(&numeral.value));
        name.unwrap_or_else(|| self.expression(element))
    }

    /// `Ash gets Wed` or `Ash gets an earlier column than Bay`, if the problem has a matrix of costs.
    fn assigning(&self, left: &Expr, relation: Relation, right: &Expr) -> Option<String> {
        let is_column = matches!(right.node, Node::Element(_))
            || right.numeral().is_some_and(|numeral| self.scope.name_of_element(&numeral.value).is_some());
        if self.scope.elements != ElementKind::Columns || !left.is_position() || !(is_column || right.is_position()) {
            return None;
        }
        let name = self.expression(left);
        let other = self.element(right);
        Some(match (relation, is_column) {
            (Relation::Equal, true) => format!("{name} gets {other}"),
            _ if other == "no column" => return None,
            (Relation::Equal, false) => format!("{name} gets the same column as {other}"),
            (Relation::Below, _) => format!("{name} gets an earlier column than {other}"),
            (Relation::Above, _) => format!("{name} gets a later column than {other}"),
            (Relation::AtMost, _) => format!("{name} gets no later column than {other}"),
            (Relation::AtLeast, _) => format!("{name} gets no earlier column than {other}"),
        })
    }

    fn chain(&self, chain: &Chain) -> String {
        let relations: Vec<Relation> = chain.comparisons.iter().map(|comparison| comparison.relation).collect();
        let clause = match (&chain.sides[..], &relations[..]) {
            ([low, middle, high], [Relation::AtMost, Relation::AtMost]) if low.is_constant() && high.is_constant() => {
                let range = format!("from {} to {}", self.expression(low), self.expression(high));
                self.counting(middle, &range, false)
                    .unwrap_or_else(|| format!("{} is {range}", self.expression(middle)))
            }
            _ => {
                let comparison =
                    |(pair, relation): (&[Expr], &Relation)| self.comparison(&pair[0], *relation, &pair[1]);
                listed(chain.sides.windows(2).zip(&relations).map(comparison).collect(), "and")
            }
        };
        match &chain.per {
            Some(header) => format!("for each {}, {clause}", self.header(header)),
            None => clause,
        }
    }

    fn comparison(&self, left: &Expr, relation: Relation, right: &Expr) -> String {
        if left.is_constant() && !right.is_constant() && left.node != Node::Ellipsis {
            return self.comparison(right, relation.flipped(), left);
        }
        let bound = right.numeral().map(|numeral| &numeral.value);
        let is = |value: i64| bound == Some(&value.into());
        if left.is_position()
            && self.scope.elements == ElementKind::Choice
            && relation == Relation::Equal
            && (is(0) || is(1))
        {
            return self.pick(&Pick { is_chosen: is(1), position: left.clone() });
        }
        if let Some(clause) = self.placing(left, relation, right).or_else(|| self.assigning(left, relation, right)) {
            return clause;
        }
        let amount = format!("{} {}", relation.in_words(), self.expression(right));
        let counting = match relation {
            Relation::Equal | Relation::AtMost if is(0) => self.counting(left, "no", true),
            Relation::Equal | Relation::AtMost | Relation::AtLeast if bound.is_some() => {
                self.counting(left, &amount, is(1))
            }
            _ => None,
        };
        counting.unwrap_or_else(|| match relation {
            Relation::Equal if !right.is_constant() => {
                format!("{} equals {}", self.expression(left), self.expression(right))
            }
            _ => format!("{} is {amount}", self.expression(left)),
        })
    }

    /// `dig comes before pour` or `dig is in place 3 or earlier`, if the problem is an order.
    fn placing(&self, left: &Expr, relation: Relation, right: &Expr) -> Option<String> {
        if !self.scope.is_order() || !left.is_position() || !(right.is_position() || right.numeral().is_some()) {
            return None;
        }
        let name = self.expression(left);
        let other = self.expression(right);
        Some(match (relation, right.is_position()) {
            (Relation::Below | Relation::AtMost, true) => format!("{name} comes before {other}"),
            (Relation::Above | Relation::AtLeast, true) => format!("{name} comes after {other}"),
            (Relation::Equal, true) => format!("{name} is in the same place as {other}"),
            (Relation::Below, false) => format!("{name} comes before place {other}"),
            (Relation::Above, false) => format!("{name} comes after place {other}"),
            (Relation::AtMost, false) => format!("{name} is in place {other} or earlier"),
            (Relation::AtLeast, false) => format!("{name} is in place {other} or later"),
            (Relation::Equal, false) => format!("{name} is in place {other}"),
        })
    }

    /// `at most 3 chosen rows have Role GK`, if the `side` is a count of rows.
    fn counting(&self, side: &Expr, amount: &str, is_singular: bool) -> Option<String> {
        let Node::Call(call) = &side.node else { return None };
        if call.header.is_some() || self.scope.elements != ElementKind::Choice {
            return None;
        }
        Some(match (call.filters.is_empty(), is_singular) {
            (true, true) => format!("{amount} row is chosen"),
            (true, false) => format!("{amount} rows are chosen"),
            (false, true) => format!("{amount} chosen row has {}", self.filters(&call.filters)),
            (false, false) => format!("{amount} chosen rows have {}", self.filters(&call.filters)),
        })
    }

    fn expression(&self, expression: &Expr) -> String {
        match &expression.node {
            Node::Number(numeral) if numeral.digits.contains(':') => format!("{} seconds", numeral.value),
            Node::Number(numeral) if numeral.digits.ends_with('%') => {
                spaced(&(&numeral.value * Number::from(100))) + "%"
            }
            Node::Number(numeral) => spaced(&numeral.value),
            Node::Variable(index) => self.scope.name_of(index.saturating_sub(1)),
            Node::Name(name) => self.scope.position(name).map_or_else(|_| name.clone(), |at| self.scope.name_of(at)),
            Node::Element(name) => {
                self.scope.element(name).ok().and_then(|number| self.scope.name_of_element(&number)).unwrap_or_default()
            }
            Node::Call(call) => self.call(call),
            Node::Row(row) => self.row(row),
            Node::Ellipsis => "…".into(),
            Node::Brackets(inner) => format!("({})", self.expression(inner)),
            Node::Sum(terms) => {
                joined_terms(terms.iter().map(|Term { is_negated, value }| (*is_negated, self.expression(value))))
            }
            Node::Product(first, rest) => {
                let factor = |Factor { operator, value }: &Factor| {
                    format!(" {} {}", if *operator == Operator::Over { '/' } else { '×' }, self.expression(value))
                };
                self.expression(first) + &rest.iter().map(factor).collect::<String>()
            }
        }
    }

    fn row(&self, row: &[Number]) -> String {
        let term = |(position, coefficient): (usize, &Number)| {
            let size = coefficient.abs();
            let factor = if size == 1.into() { String::new() } else { format!("{} × ", spaced(&size)) };
            (coefficient.is_negative(), factor + &self.scope.name_of(position))
        };
        joined_terms(row.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()).map(term))
    }

    fn call(&self, call: &Call) -> String {
        let is_choice = self.scope.elements == ElementKind::Choice;
        let element = if self.scope.is_order() { "place" } else { "x" };
        let header = call.header.as_ref().map(|header| self.header(header));
        let (whole, of_some) = match (call.function, header) {
            (Function::Average, header) => {
                (format!("the average {}", header.unwrap_or_default()), " of the chosen rows with")
            }
            (_, Some(header)) if is_choice => (format!("the total {header}"), " of the chosen rows with"),
            (_, Some(header)) => (format!("the sum of {header} × {element}"), " over the rows with"),
            (_, None) if is_choice => ("the number of chosen rows".into(), " with"),
            (_, None) => ("the sum of x".into(), " over the rows with"),
        };
        if call.filters.is_empty() { whole } else { format!("{whole}{of_some} {}", self.filters(&call.filters)) }
    }

    fn filters(&self, filters: &[Filter]) -> String {
        listed(filters.iter().map(|filter| self.filter(filter)).collect(), "and")
    }

    /// What the rows that pass have: `Role GK or DF`, `Age more than 30`.
    fn filter(&self, filter: &Filter) -> String {
        let header = self.header(&filter.header);
        let label = |label: &Phrase| if label.text.is_empty() { "blank".into() } else { label.text.clone() };
        match (&filter.test, filter.is_negated) {
            (Test::OneOf(labels), false) => format!("{header} {}", listed(labels.iter().map(label).collect(), "or")),
            (Test::OneOf(labels), true) => {
                format!("{header} other than {}", listed(labels.iter().map(label).collect(), "and"))
            }
            (Test::Has(listed), false) => format!("{} listed under {header}", listed.text),
            (Test::Has(listed), true) => format!("no {} listed under {header}", listed.text),
            (Test::Compared(Relation::Above, bound), _) => format!("{header} above {}", self.expression(bound)),
            (Test::Compared(Relation::Below, bound), _) => format!("{header} below {}", self.expression(bound)),
            (Test::Compared(relation, bound), _) => {
                format!("{header} {} {}", relation.in_words(), self.expression(bound))
            }
        }
    }

    /// A header as its column spells it.
    fn header(&self, header: &Phrase) -> String {
        self.scope.column(&header.text).map_or(header.text.as_str(), |column| column.header()).into()
    }
}

/// Terms with their signs between them. Each is given with whether it is negated.
fn joined_terms(mut terms: impl Iterator<Item = (bool, String)>) -> String {
    let mut sum = String::new();
    for (is_negated, term) in terms.by_ref().take(MOST_ITEMS) {
        let sign = match (sum.is_empty(), is_negated) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        sum.extend([sign, &term]);
    }
    if terms.next().is_some() {
        sum.push_str(" with further terms");
    }
    if sum.is_empty() { "0".into() } else { sum }
}
