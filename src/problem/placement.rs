//! A placement, which restricts the elements that one position may take. It is the only constraint that is not linear.

use crate::Number;
use std::fmt;

/// The elements that one position may take, or may not: `x1 in (1, 4, 5)` or `x1 != 3`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Placement {
    /// The position, counted from 0.
    pub position: usize,
    /// The listed elements, in ascending order and without repeats.
    pub elements: Vec<Number>,
    /// Whether the position must take one of these elements. Otherwise it must take none of them.
    pub are_allowed: bool,
}

impl Placement {
    /// Whether the position may take this element.
    pub fn admits(&self, element: &Number) -> bool {
        self.elements.binary_search(element).is_ok() == self.are_allowed
    }
}

impl fmt::Display for Placement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let elements = self.elements.iter().map(Number::spelling).collect::<Vec<_>>().join(", ");
        let variable = self.position + 1;
        if self.are_allowed {
            write!(f, "x{variable} in ({elements})")
        } else if self.elements.len() == 1 {
            write!(f, "x{variable} != {elements}")
        } else {
            write!(f, "x{variable} not in ({elements})")
        }
    }
}
