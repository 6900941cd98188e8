//! The types of a formula's syntax tree, from a whole [`Rule`] down to a [`Numeral`].
//!
//! The tree records what was written and where. What its names and headers stand for is left to `formulas::meaning`.

use crate::{Decimal, Number, Relation};
use std::ops::Range;

/// Where something is in the text, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
}

/// Two trees are equal if they say the same, wherever they stand in their texts.
impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

/// A header or a label, without any quotation marks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Phrase {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rule {
    pub label: Option<String>,
    pub body: Body,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Body {
    Chain(Chain),
    /// `fill PG, SF/C from Position`
    Fill {
        slots: Vec<Phrase>,
        header: Phrase,
    },
    /// `if Ash then not Bay`
    Implication {
        condition: Pick,
        consequence: Pick,
    },
    Placement(Placement),
}

/// `x1 != 3` or `Elm in (Mon, Fri)`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    /// A variable or a name.
    pub position: Expr,
    /// Each stands for a number.
    pub elements: Vec<Expr>,
    /// For `!=` and `not in`.
    pub is_negated: bool,
}

/// `1 <= count <= 3 per Team`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chain {
    pub sides: Vec<Expr>,
    /// One between each two sides.
    pub comparisons: Vec<Comparison>,
    pub per: Option<Phrase>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Comparison {
    pub relation: Relation,
    pub span: Span,
}

/// `Ash` or `not Ash`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pick {
    pub is_chosen: bool,
    /// A variable or a name.
    pub position: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expr {
    pub node: Node,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Number(Numeral),
    /// `x3`, with its index as it was written.
    Variable(usize),
    Name(String),
    /// The name of a column of costs, which stands for its number.
    Element(String),
    Call(Call),
    /// `1 1 0 0`, which has a coefficient for each position.
    Row(Vec<Number>),
    /// The `…` of `x1 + … + x4` or `x1 < … < x4`.
    Ellipsis,
    Brackets(Box<Expr>),
    /// Two terms or more, or one with a minus sign.
    Sum(Vec<Term>),
    /// The first factor, and then the others.
    Product(Box<Expr>, Vec<Factor>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub is_negated: bool,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Factor {
    pub operator: Operator,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Times,
    Over,
    /// A product with no sign, as in `2x1`.
    Beside,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Numeral {
    /// In plain characters, with its points and commas as they were written.
    pub digits: String,
    /// Whether it ends in the `k` of `50k`.
    pub in_thousands: bool,
    /// The decimal mark that goes with its currency sign, if it has one.
    pub currency_mark: Option<Decimal>,
    /// The parser sets this once it has seen the numbers nearby, which may show what a comma means.
    pub value: Number,
}

/// `sum(Salary, Role = GK)`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    pub function: Function,
    /// The column that is added up. Without one, each position counts once.
    pub header: Option<Phrase>,
    pub filters: Vec<Filter>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Sum,
    Count,
    Average,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Filter {
    pub header: Phrase,
    pub test: Test,
    /// For `!=` and `not in`.
    pub is_negated: bool,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    /// `= GK` or `in (GK, DF)`
    OneOf(Vec<Phrase>),
    /// `has PG`
    Has(Phrase),
    /// `> 30`
    Compared(Relation, Box<Expr>),
}

impl Expr {
    /// Whether `test` holds for this node, or for one of its terms or factors at any depth.
    pub fn any(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(&self.node)
            || match &self.node {
                Node::Brackets(inner) => inner.any(test),
                Node::Sum(terms) => terms.iter().any(|term| term.value.any(test)),
                Node::Product(first, rest) => first.any(test) || rest.iter().any(|factor| factor.value.any(test)),
                _ => false,
            }
    }

    /// Whether its value is the same for every x.
    pub fn is_constant(&self) -> bool {
        !self.any(&|node| matches!(node, Node::Variable(_) | Node::Name(_) | Node::Call(_) | Node::Row(_)))
    }

    pub fn is_position(&self) -> bool {
        matches!(self.node, Node::Variable(_) | Node::Name(_))
    }

    pub fn numeral(&self) -> Option<&Numeral> {
        if let Node::Number(numeral) = &self.node { Some(numeral) } else { None }
    }

    /// The number of `(2)`, if this is one number in brackets.
    pub fn bracketed_numeral(&self) -> Option<&Numeral> {
        if let Node::Brackets(inner) = &self.node { inner.numeral() } else { None }
    }

    /// Its terms without their signs, or itself if it is no sum.
    pub fn terms(&self) -> Vec<&Self> {
        match &self.node {
            Node::Sum(terms) => terms.iter().map(|term| &term.value).collect(),
            _ => vec![self],
        }
    }

    /// Gathers its numerals, other than those in filters.
    pub fn gather_numerals<'a>(&'a mut self, numerals: &mut Vec<(&'a mut Numeral, Span)>) {
        match &mut self.node {
            Node::Number(numeral) => numerals.push((numeral, self.span)),
            Node::Brackets(inner) => inner.gather_numerals(numerals),
            Node::Sum(terms) => {
                for term in terms {
                    term.value.gather_numerals(numerals);
                }
            }
            Node::Product(first, rest) => {
                first.gather_numerals(numerals);
                for factor in rest {
                    factor.value.gather_numerals(numerals);
                }
            }
            _ => {}
        }
    }
}
