//! The one error type: what kind of failure, where it is, and how to fix it.

use std::{fmt, ops::Range};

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

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    code: Code,
    field: String,
    line: Option<usize>,
    /// The label of the rule at fault.
    label: Option<String>,
    /// The bytes at fault in the field's text.
    span: Option<Range<usize>>,
    /// The same in UTF-16 code units, which is how a browser counts.
    utf16_span: Option<Range<usize>>,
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

    /// Blames `field`, unless a reader nearer to the fault has blamed one already.
    pub(crate) fn in_field(mut self, field: &str) -> Self {
        if self.0.field.is_empty() {
            self.0.field = field.chars().take(40).collect();
        }
        self
    }

    /// Blames `field`, whichever was blamed before.
    #[cfg(feature = "web")]
    pub(crate) fn blaming(mut self, field: &str) -> Self {
        self.0.field.clear();
        self.in_field(field)
    }

    /// Blames `line`, in place of any line of a smaller piece of text.
    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    pub(crate) fn on_no_line(mut self) -> Self {
        self.0.line = None;
        self
    }

    pub(crate) fn in_rule(mut self, label: Option<&str>) -> Self {
        self.0.label = label.map(Into::into);
        self
    }

    /// Blames some bytes of the text being read, unless a reader nearer to the fault has blamed some already.
    pub(crate) fn at(mut self, span: impl Into<Range<usize>>) -> Self {
        self.0.span.get_or_insert(span.into());
        self
    }

    /// Forgets the span, because it is in a text that the caller does not have.
    pub(crate) fn at_no_span(mut self) -> Self {
        self.0.span = None;
        self.0.utf16_span = None;
        self
    }

    /// Blames the part of `text` that the message quotes first, or failing that the whole line at fault.
    ///
    /// This is for readers that rewrite their text, and so cannot tell where a piece of it came from.
    pub(crate) fn at_quotation_in(self, text: &str) -> Self {
        let line = self.line().and_then(|line| text.lines().nth(line - 1)).unwrap_or(text).trim();
        let line_start = line.as_ptr().addr() - text.as_ptr().addr();
        let quotation = self.cause().split(['“', '”']).nth(1).filter(|quotation| !quotation.is_empty());
        let within_line = quotation.and_then(|quotation| line.find(quotation).map(|at| at..at + quotation.len()));
        let Range { start, end } = within_line.unwrap_or(0..line.len());
        self.at(line_start + start..line_start + end).in_text(text)
    }

    /// Says which `text` the span is in. A span is complete only after this.
    pub(crate) fn in_text(mut self, text: &str) -> Self {
        let units = |bytes: usize| text.get(..bytes).unwrap_or(text).encode_utf16().count();
        self.0.utf16_span = self.span().map(|span| units(span.start)..units(span.end));
        self
    }

    /// Adds a sentence of advice.
    pub(crate) fn advising(mut self, advice: &str) -> Self {
        self.0.cause.extend([" ", advice]);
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

/// A user's text in quotation marks, cut to a length that suits a message.
pub(crate) fn quote(text: &str) -> String {
    let mut chars = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let head: String = chars.by_ref().take(48).collect();
    format!("“{head}{}”", if chars.next().is_some() { "…" } else { "" })
}

/// `1 row` or `3 rows`.
pub(crate) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
