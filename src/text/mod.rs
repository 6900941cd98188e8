//! Reads a [`Problem`] from text, and writes it back: lists, formulas, files and links. `docs/input.md` says what is
//! read and what is refused. Text that could mean two things is refused, with an error that gives both.
//!
//! ```text
//! the page's fields, a link ── fields ───┐
//! JavaScript, a JSON file ──── document ─┴─ draft ──► Problem ◄── files::table ── CSV, TSV or Markdown
//! ```
//!
//! [`draft`] reads lists with [`numbers`], and the objective and the rules with [`formulas`].

pub(crate) mod document;
pub(crate) mod draft;
mod elements;
#[cfg(feature = "web")]
pub(crate) mod ending;
pub(crate) mod fields;
pub(crate) mod files;
pub(crate) mod formulas;
pub(crate) mod labels;
pub(crate) mod link;
pub(crate) mod matrix;
pub(crate) mod nearest;
pub(crate) mod numbers;
mod packing;
pub(crate) mod roles;

use crate::{Problem, Result, limits};
use fields::Fields;
use files::{encoding, json, options::ParseOptions};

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
        Fields { coefficients: coefficients.into(), elements: elements.into(), ..Fields::default() }.problem(None)
    }

    /// Replaces the constraints with the rules in `text`, one per line. They may use the names and the columns that it
    /// has.
    pub fn subject_to(self, text: &str) -> Result<Self> {
        draft::constrain(self, draft::GivenRules::Text(text.into()), Vec::new(), None)
    }

    /// Reads a link, or the text of a JSON, CSV, TSV or Markdown file.
    ///
    /// ```
    /// # use permrank::Problem;
    /// let problem = Problem::from_text("Coefficient;Element\n8,4;1\n7;5\n")?;
    /// assert_eq!(problem.to_link()?, "#coefficients=8.4,7&elements=1,5");
    /// assert_eq!(Problem::from_text(&problem.to_json())?, problem);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn from_text(text: &str) -> Result<Self> {
        files::read(text, &ParseOptions::default())
    }

    /// The same, with `options` for what the file leaves open.
    pub fn from_text_with(text: &str, options: &ParseOptions) -> Result<Self> {
        files::read(text, options)
    }

    /// Reads the bytes of a JSON, CSV, TSV or Markdown file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, &ParseOptions::default())
    }

    /// The same, with `options` for what the file leaves open.
    pub fn from_bytes_with(bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        match encoding::unicode(bytes).map_err(|error| error.in_field("file"))? {
            Some(text) => files::read(&text, options),
            None => encoding::read_in_code_page(bytes, options, files::read),
        }
    }

    /// The fragment of a link to this problem, starting with `#`. It fails only if it would be too long to read back.
    pub fn to_link(&self) -> Result<String> {
        let fragment = self.link().to_string();
        limits::check_text(fragment.len()).map_err(|error| error.in_field("link"))?;
        Ok(fragment)
    }

    /// The same link compressed, which for a table is several times shorter.
    ///
    /// ```
    /// # use permrank::Problem;
    /// let problem = Problem::parse("1..1000", "choose 5")?;
    /// let link = problem.to_compact_link()?;
    /// assert!(link.len() < problem.to_link()?.len());
    /// assert_eq!(Problem::from_text(&link)?, problem);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn to_compact_link(&self) -> Result<String> {
        let link = self.link();
        limits::check_text(link.size()).map_err(|error| error.in_field("link"))?;
        Ok(link.compact().to_string())
    }

    fn link(&self) -> link::Link {
        let mut link = Fields::of(self, ",").to_link();
        link.push("title", &self.title.0);
        link.push("note", &self.note.0);
        link
    }

    /// The problem as a JSON file that [`from_text`](Self::from_text) reads back.
    pub fn to_json(&self) -> String {
        json::write(self)
    }
}
