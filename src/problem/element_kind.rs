//! Classifies the elements of a problem.
//!
//! The kind of elements decides which rules are allowed, and how a rule is put into words. For example, `x1 = 1` says
//! that the first row of a table is chosen if the elements are 0 and 1, but that it comes first if they are 1, …, n.

use crate::Number;

/// What the elements allow a rule to say.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum ElementKind {
    /// They are 0 and 1, so that each position is chosen or not.
    Choice,
    /// The least of them is 0, so that a position can be left out.
    FromZero,
    /// They are 1, …, n, so that they can be read as the places in an order.
    Places,
    /// They are the numbers of the columns of a matrix of costs.
    Columns,
    #[default]
    Other,
}

impl ElementKind {
    /// The first kind that fits, of `Choice`, `Places` and `FromZero`. The elements alone never show that it is
    /// `Columns`.
    pub fn of(elements: &[Number]) -> Self {
        let one = Number::from(1);
        if elements.iter().all(|element| element.is_zero() || *element == one) {
            Self::Choice
        } else if are_one_to_n(elements) {
            Self::Places
        } else if elements.iter().min().is_some_and(Number::is_zero) {
            Self::FromZero
        } else {
            Self::Other
        }
    }
}

/// Whether the n elements are 1, …, n in some order.
fn are_one_to_n(elements: &[Number]) -> bool {
    let mut is_seen = vec![false; elements.len()];
    for element in elements {
        let Some(place) = element.to_integer().and_then(|integer| usize::try_from(integer).ok()) else { return false };
        if !(1..=elements.len()).contains(&place) || is_seen[place - 1] {
            return false;
        }
        is_seen[place - 1] = true;
    }
    true
}
