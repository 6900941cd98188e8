//! The ways to treat a cell of a table that should hold a number and does not.

use crate::{Error, Result, error::quote};
use std::{fmt, str::FromStr};

/// What to do with a cell that is used as a number and is not one, such as a blank, `NA` or `traces`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Missing {
    /// Count it as 0.
    Zero,
    /// Never choose its row.
    Exclude,
}

impl Missing {
    /// The last sentence of an error about such cells. The page recognises the error by it, and offers the two choices.
    pub(crate) const ADVICE: &str =
        "Set missing to \"zero\" to count such cells as 0, or to \"exclude\" to leave their rows out.";

    /// `"zero"` or `"exclude"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Zero => "zero",
            Self::Exclude => "exclude",
        }
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Missing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "zero" => Ok(Self::Zero),
            "exclude" => Ok(Self::Exclude),
            _ => {
                let cause = format!("{} is not a way to treat missing cells. Write zero or exclude.", quote(text));
                Err(Error::input(cause).in_field("missing"))
            }
        }
    }
}
