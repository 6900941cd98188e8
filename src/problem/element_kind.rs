//! The kinds of elements, which decide what a rule may say and how it is read back.

use crate::Number;

/// What the elements allow a rule to say.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum ElementKind {
    /// They are 0 and 1, so that each row is chosen or not.
    Choice,
    /// The least of them is 0, so that a row can be left out.
    FromZero,
    /// They are 1, …, n, so that they can be read as the places in an order.
    Places,
    /// They are the numbers of the columns of a matrix.
    Columns,
    #[default]
    Other,
}

impl ElementKind {
    pub fn of(elements: &[Number]) -> Self {
        let one = Number::from(1);
        let mut is_taken = vec![false; elements.len()];
        let is_new_place = |element: &Number| {
            let index = element.to_integer().and_then(|place| usize::try_from(place).ok()?.checked_sub(1));
            index.and_then(|index| is_taken.get_mut(index)).is_some_and(|is_taken| !std::mem::replace(is_taken, true))
        };
        if elements.iter().all(|element| element.is_zero() || *element == one) {
            Self::Choice
        } else if elements.iter().all(is_new_place) {
            Self::Places
        } else if elements.iter().min().is_some_and(Number::is_zero) {
            Self::FromZero
        } else {
            Self::Other
        }
    }
}
