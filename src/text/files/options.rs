//! Defines [`ParseOptions`], with which a caller settles what a file leaves open, such as which column holds the
//! coefficients.

use crate::{Decimal, Missing, text::roles::Role};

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
    pub(crate) coefficients: Option<String>,
    pub(crate) elements: Option<String>,
    pub(crate) names: Vec<String>,
    /// The headers of the columns of costs, if the table is a matrix. An empty list stands for all but the names.
    pub(crate) matrix: Option<Vec<String>>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) totals: Option<bool>,
    pub(crate) missing: Option<Missing>,
    /// Whether the caller can decode a code page, so that no letter need be left unknown.
    pub(crate) can_decode: bool,
}

impl ParseOptions {
    /// The header of the column that holds the coefficients.
    pub fn coefficients(self, header: impl Into<String>) -> Self {
        Self { coefficients: Some(header.into()), ..self }
    }

    /// The header of the column that holds the elements.
    pub fn elements(self, header: impl Into<String>) -> Self {
        Self { elements: Some(header.into()), ..self }
    }

    /// The header of the column that holds the names.
    pub fn names(self, header: impl Into<String>) -> Self {
        self.names_from([header])
    }

    /// The headers of the columns that make up the names. Their cells are joined with ` · `.
    pub fn names_from(self, headers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { names: headers.into_iter().map(Into::into).collect(), ..self }
    }

    /// Reads the table as a matrix of costs: every column but the names. A blank cell forbids its pairing.
    ///
    /// ```
    /// # use permrank::{ParseOptions, Problem};
    /// let problem = Problem::from_text_with(",Mon,Tue\nAsh,4,\nBay,7,2", &ParseOptions::default().matrix())?;
    /// assert_eq!(problem.costs().unwrap().get(0, 1), None);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn matrix(self) -> Self {
        Self { matrix: Some(Vec::new()), ..self }
    }

    /// The same with only the columns that have these headers, in this order.
    pub fn matrix_from(self, headers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { matrix: Some(headers.into_iter().map(Into::into).collect()), ..self }
    }

    /// Settles numbers that have two readings, such as `1.250`.
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Whether rows that seem to hold the totals of the others do, and are left out.
    pub fn totals(self, totals: bool) -> Self {
        Self { totals: Some(totals), ..self }
    }

    /// What to do with a row whose coefficient is not a number: count that as 0, or drop the row. The problem keeps
    /// this setting for its rules.
    pub fn missing(self, missing: Missing) -> Self {
        Self { missing: Some(missing), ..self }
    }

    /// The headers that have been given for a role.
    pub(crate) fn headers(&self, role: Role) -> &[String] {
        match role {
            Role::Coefficients => self.coefficients.as_slice(),
            Role::Elements => self.elements.as_slice(),
            Role::Names => &self.names,
        }
    }

    pub(crate) fn all_headers(&self) -> impl Iterator<Item = &String> {
        Role::ALL.into_iter().flat_map(|role| self.headers(role)).chain(self.matrix.iter().flatten())
    }
}
