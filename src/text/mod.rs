//! Lists, formulas, files and links, to and from a [`Problem`]. `docs/input.md` says what is read and what is refused.

pub(crate) mod document;
pub(crate) mod fields;
pub(crate) mod files;
#[cfg(feature = "app")]
pub(crate) mod format;
mod formulas;
pub(crate) mod link;
pub(crate) mod numbers;

use crate::{Error, Problem, Result, limits};
use fields::Fields;
use files::{encoding, json, table};
use formulas::constraints;
use link::Link;

impl Problem {
    /// Reads the coefficients and the elements as the page's fields do. Empty elements mean 1, …, n.
    ///
    /// ```
    /// # use permrank::Problem;
    /// let typed = Problem::parse("9, 8.4, 7, 5.95", "")?;
    /// assert_eq!(typed, Problem::parse("L(x) = 9x₁ + 8,4x₂ + 7x₃ + 5,95x₄", "{1, 2, …, 4}")?);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn parse(coefficients: &str, elements: &str) -> Result<Self> {
        Fields { coefficients: coefficients.into(), elements: elements.into(), ..Fields::default() }.problem()
    }

    /// Replaces the constraints with those in `text`, one a line.
    pub fn subject_to(self, text: &str) -> Result<Self> {
        let constraints = constraints::read(text, self.positions()).map_err(|error| error.in_field("constraints"))?;
        self.with_constraints(constraints)
    }

    /// Reads a link, or the text of a JSON, CSV or TSV file.
    ///
    /// ```
    /// # use permrank::Problem;
    /// let problem = Problem::from_text("Coefficient;Element\n8,4;1\n7;5\n")?;
    /// assert_eq!(problem.to_link()?, "#coefficients=8.4,7&elements=1,5");
    /// assert_eq!(Problem::from_text(&problem.to_json())?, problem);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn from_text(text: &str) -> Result<Self> {
        if let Some(fragment) = link::fragment_of(text) {
            let (link, fault) = Link::read(fragment);
            return fault.map_or_else(|| Fields::from_link(&link).problem(), Err);
        }
        let read = || {
            limits::check_text(text.len())?;
            let text = text.trim_start_matches('\u{feff}');
            match text.trim_start().strip_prefix('{').map(str::trim_start) {
                Some(rest) if !rest.starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c)) => {
                    json::read(text)
                }
                _ if text.trim().is_empty() => Err(Error::input("The file is empty. Give a JSON, CSV or TSV file.")),
                _ => table::read(text),
            }
        };
        read().map_err(|error| error.in_field("file"))
    }

    /// Reads the bytes of a JSON, CSV or TSV file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        encoding::read(bytes).map_err(|error| error.in_field("file"))
    }

    /// The fragment of a link to this problem, starting with `#`. It fails only if it would be too long to read back.
    pub fn to_link(&self) -> Result<String> {
        let fragment = Fields::compact(self).to_link().to_string();
        limits::check_text(fragment.len()).map_err(|error| error.in_field("link"))?;
        Ok(fragment)
    }

    /// The problem as a JSON file that [`from_text`](Self::from_text) reads back.
    pub fn to_json(&self) -> String {
        json::write(self)
    }
}
