//! The one error type: what kind of failure, where, and how to mend it.

use std::fmt;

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

/// A failure. It prints as the field, the line, the cause and the mend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    code: Code,
    field: String,
    line: Option<usize>,
    cause: String,
}

impl Error {
    pub(crate) fn new(code: Code, cause: impl Into<String>) -> Self {
        Self(Box::new(Parts { code, field: String::new(), line: None, cause: cause.into() }))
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

    /// Adds a sentence to the mend.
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

    /// The cause and the mend, without the field and the line.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.field(), self.line()) {
            ("", _) => f.write_str(self.cause()),
            (field, None) => write!(f, "{field}: {}", self.cause()),
            (field, Some(line)) => write!(f, "{field}, line {line}: {}", self.cause()),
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
