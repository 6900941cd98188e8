//! What settles how a file is read.

use crate::text::numbers::marks::Decimal;

/// Settles what a file leaves open. Start from `default()`, and set what is needed.
///
/// ```
/// # use permrank::{ParseOptions, Problem};
/// let options = ParseOptions::default().coefficients("Points").names("Robot");
/// let problem = Problem::from_text_with("Robot,Cost,Points\nAtlas,4,17.5\nBolt,3,9", &options)?;
/// assert_eq!(problem.columns()[0].header(), "Cost");
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct ParseOptions {
    /// The headers of the coefficients, the elements and the names.
    pub(crate) roles: [Option<String>; 3],
    pub(crate) decimal: Option<Decimal>,
    pub(crate) totals: Option<bool>,
    /// Whether the caller can decode a code page, so that no letter need be left unknown.
    pub(crate) can_decode: bool,
}

impl ParseOptions {
    fn role(mut self, role: usize, header: String) -> Self {
        self.roles[role] = Some(header);
        self
    }

    /// The header of the column that holds the coefficients.
    pub fn coefficients(self, header: impl Into<String>) -> Self {
        self.role(0, header.into())
    }

    /// The header of the column that holds the elements.
    pub fn elements(self, header: impl Into<String>) -> Self {
        self.role(1, header.into())
    }

    /// The header of the column that holds the names.
    pub fn names(self, header: impl Into<String>) -> Self {
        self.role(2, header.into())
    }

    /// Settles numbers that have two readings, such as `1.250`.
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Whether rows that seem to hold the totals of the others do, and are left out.
    pub fn totals(self, totals: bool) -> Self {
        Self { totals: Some(totals), ..self }
    }
}
