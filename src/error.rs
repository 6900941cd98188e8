//! The error type of the whole crate.
//!
//! An error has a kind, a *cause* that says what went wrong and how to fix it, and a location. It prints like this:
//!
//! ```text
//! constraints, line 2 (budget): There is no “x9”. Use x1 to x4.
//! ```
//!
//! The code that finds a fault seldom knows its whole location. So it creates the error with only a cause, and its
//! callers add what they know as the error passes up: the span of text, the line, the rule's label and the field.

use std::{fmt, ops::Range};

/// The most characters of a field's name that an error keeps. The name can be a key that the user made up.
const MAX_FIELD_CHARS: usize = 40;
/// The most characters of the user's text that a message quotes.
const MAX_QUOTED_CHARS: usize = 48;

/// The result of every fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Code {
    /// The input cannot be read, or makes no sense.
    Input,
    /// The input or the work is past one of the [limits](crate::limits).
    Limit,
    /// The time limit ran out first.
    Time,
}

impl Code {
    /// The name that JavaScript sees: `"input"`, `"limit"` or `"time"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Limit => "limit",
            Self::Time => "time",
        }
    }
}

/// A failure. It prints as the field, the line, what went wrong and how to fix it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Parts>);

/// These are boxed to keep every `Result` small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    code: Code,
    /// The field or argument at fault. It is empty until a caller sets it.
    field: String,
    /// The line at fault, counted from 1.
    line: Option<usize>,
    /// The label of the rule at fault.
    label: Option<String>,
    /// The bytes at fault in the field's text.
    span: Option<Range<usize>>,
    /// The span in UTF-16 code units, which is how a browser counts.
    utf16_span: Option<Range<usize>>,
    /// What went wrong and how to fix it, in whole sentences.
    cause: String,
}

impl Error {
    pub(crate) fn new(code: Code, cause: impl Into<String>) -> Self {
        Self(Box::new(Parts {
            code,
            field: String::new(),
            line: None,
            label: None,
            span: None,
            utf16_span: None,
            cause: cause.into(),
        }))
    }

    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::new(Code::Input, cause)
    }

    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        Self::new(Code::Limit, cause)
    }

    /// Sets the field at fault, unless code nearer to the fault has set it already.
    pub(crate) fn in_field(mut self, field: &str) -> Self {
        if self.0.field.is_empty() {
            self.0.field = field.chars().take(MAX_FIELD_CHARS).collect();
        }
        self
    }

    /// Sets the field at fault, replacing any that was set before.
    #[cfg(feature = "web")]
    pub(crate) fn blaming(mut self, field: &str) -> Self {
        self.0.field.clear();
        self.in_field(field)
    }

    /// Sets the line at fault. This replaces any line that was counted within a smaller piece of text.
    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Removes the line, where a line number would not help the user.
    pub(crate) fn on_no_line(mut self) -> Self {
        self.0.line = None;
        self
    }

    /// Sets the label of the rule at fault.
    pub(crate) fn in_rule(mut self, label: Option<&str>) -> Self {
        self.0.label = label.map(Into::into);
        self
    }

    /// Sets the bytes at fault in the text being read, unless code nearer to the fault has set them already.
    pub(crate) fn at(mut self, span: impl Into<Range<usize>>) -> Self {
        self.0.span.get_or_insert(span.into());
        self
    }

    /// Removes the span, because it refers to a text that the caller does not have.
    pub(crate) fn at_no_span(mut self) -> Self {
        self.0.span = None;
        self.0.utf16_span = None;
        self
    }

    /// Sets the span to the part of `text` that the cause quotes first, or else to the whole line at fault.
    ///
    /// This is for readers that rewrite their text, and so cannot tell where a piece of it came from.
    pub(crate) fn at_quotation_in(self, text: &str) -> Self {
        let line = self.line().and_then(|line| text.lines().nth(line - 1)).unwrap_or(text).trim();
        // The line is a slice of the text, so the distance between their addresses is its offset.
        let line_start = line.as_ptr().addr() - text.as_ptr().addr();
        let quotation = self.cause().split(['“', '”']).nth(1).filter(|quotation| !quotation.is_empty());
        let within_line = quotation.and_then(|quotation| line.find(quotation).map(|at| at..at + quotation.len()));
        let Range { start, end } = within_line.unwrap_or(0..line.len());
        self.at(line_start + start..line_start + end).in_text(text)
    }

    /// Computes the UTF-16 span from the `text` that the span refers to. Call this after [`at`](Self::at).
    pub(crate) fn in_text(mut self, text: &str) -> Self {
        let utf16_offset = |bytes: usize| text.get(..bytes).unwrap_or(text).encode_utf16().count();
        self.0.utf16_span = self.span().map(|span| utf16_offset(span.start)..utf16_offset(span.end));
        self
    }

    /// Adds a sentence of advice.
    pub(crate) fn advising(mut self, advice: &str) -> Self {
        self.0.cause.push(' ');
        self.0.cause.push_str(advice);
        self
    }

    /// The kind of failure.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// The field or argument at fault, such as `"coefficients"`.
    pub fn field(&self) -> &str {
        &self.0.field
    }

    /// The line of the field or file at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The label of the rule at fault, such as `budget` in `budget: sum(Salary) <= 50k`.
    pub fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    /// The bytes at fault in the text of the field, if that is a formula or a list.
    ///
    /// ```
    /// # use permrank::Problem;
    /// let rules = "x1 < x2\nx3 <= abs(x1)";
    /// let error = Problem::parse("4, 3, 2, 1", "")?.subject_to(rules).unwrap_err();
    /// assert_eq!(error.span().map(|span| &rules[span]), Some("abs"));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// Like [`span`](Self::span), but as indices into a JavaScript string.
    #[cfg(feature = "web")]
    pub(crate) fn utf16_span(&self) -> Option<Range<usize>> {
        self.0.utf16_span.clone()
    }

    /// The line and the label, as in `, line 2 (budget)`. It is empty if there is neither.
    pub(crate) fn place_in_field(&self) -> String {
        let line = self.line().map(|line| format!(", line {line}"));
        let label = self.label().map(|label| format!(" ({label})"));
        line.into_iter().chain(label).collect()
    }

    /// What went wrong and how to fix it, without the field and the line.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.field() {
            "" => f.write_str(self.cause()),
            field => write!(f, "{field}{}: {}", self.place_in_field(), self.cause()),
        }
    }
}

impl std::error::Error for Error {}

/// Puts a user's text in quotation marks, shortened to suit a message. Control characters become spaces.
pub(crate) fn quote(text: &str) -> String {
    let mut chars = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let head: String = chars.by_ref().take(MAX_QUOTED_CHARS).collect();
    let ellipsis = if chars.next().is_some() { "…" } else { "" };
    format!("“{head}{ellipsis}”")
}

/// Writes a count with its noun, as in `1 row` or `3 rows`.
pub(crate) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
