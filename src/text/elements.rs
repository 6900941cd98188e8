//! Reads and writes the text of a problem's elements, the numbers that a solution puts in its positions.
//!
//! An empty text means 1, …, n. Any other is a list, or a *choice* such as `choose 5`, `choose 2..5` or `choose any`.
//! The elements of a choice are ones for the chosen positions and zeros for the rest.

use super::numbers::list;
use crate::{Decimal, Error, Number, Problem, Result, error::quote, limits, problem::ElementKind};

pub(super) enum Elements {
    /// 1, …, n
    Usual,
    Listed(Vec<Number>),
    /// This number of ones, and zeros for the rest.
    Chosen(usize),
    /// From the first number of ones to the second, which may be past n.
    Between(usize, usize),
}

impl Elements {
    pub fn read(text: &str, decimal: Option<Decimal>) -> Result<Self> {
        limits::check_text(text.len())?;
        let text = text.trim_end();
        let (word, count) = text.trim_start().split_at_checked("choose".len()).unwrap_or_default();
        if text.is_empty() {
            return Ok(Self::Usual);
        }
        if !word.eq_ignore_ascii_case("choose") {
            return list::read(text, decimal).map(Self::Listed);
        }
        Self::choice(count).ok_or_else(|| {
            let cause = format!("{} does not say how many. Write choose 5, choose 2..5 or choose any.", quote(text));
            Error::input(cause).at_quotation_in(text)
        })
    }

    /// Reads what follows `choose`.
    fn choice(count: &str) -> Option<Self> {
        let number = |text: &str| text.trim().parse::<usize>().ok();
        if count.trim().eq_ignore_ascii_case("any") {
            return Some(Self::Between(0, usize::MAX));
        }
        let Some((least, most)) = ["..", "…", "-", "–", "to"].iter().find_map(|joint| count.split_once(joint))
        else {
            return number(count).map(Self::Chosen);
        };
        let least = number(least)?;
        let most = number(most)?;
        (least <= most).then_some(Self::Between(least, most))
    }

    pub fn kind(&self) -> ElementKind {
        match self {
            Self::Usual => ElementKind::Places,
            Self::Listed(elements) => ElementKind::of(elements),
            Self::Chosen(_) | Self::Between(..) => ElementKind::Choice,
        }
    }

    pub fn arranged_in(self, problem: Problem) -> Result<Problem> {
        let n = problem.positions();
        match self {
            Self::Usual => Ok(problem),
            Self::Listed(elements) => problem.with_elements(elements),
            Self::Chosen(count) | Self::Between(count, _) if count > n => {
                let cause = format!("There are only {n} positions to choose {count} from. Choose fewer.");
                Err(Error::input(cause).in_field("elements"))
            }
            Self::Chosen(count) => problem.with_elements(ones_and_zeros(count, n - count)),
            Self::Between(least, most) => {
                problem.with_partial(true)?.with_elements(ones_and_zeros(most.min(n), n - least))
            }
        }
    }
}

fn ones_and_zeros(ones: usize, zeros: usize) -> impl Iterator<Item = Number> {
    (0..ones + zeros).map(move |index| i64::from(index < ones).into())
}

/// The elements of `problem` as a person would type them, with `joint` between the items of a list.
pub(super) fn write_elements(problem: &Problem, joint: &str) -> String {
    let elements = problem.elements();
    let n = problem.positions();
    let ones = elements.iter().take_while(|element| **element == 1.into()).count();
    let zeros = elements.len() - ones;
    let is_usual =
        elements.len() == n && elements.iter().zip(1..).all(|(element, index)| *element == Number::from(index));
    let is_choice = (1..=n).contains(&ones) && (1..=n).contains(&zeros) && elements[ones..].iter().all(Number::is_zero);
    if is_usual {
        String::new()
    } else if !is_choice {
        write_list(elements, joint)
    } else if elements.len() == n {
        format!("choose {ones}")
    } else if elements.len() == 2 * n {
        "choose any".into()
    } else {
        format!("choose {}..{ones}", n - zeros)
    }
}

pub(super) fn write_list(numbers: &[Number], joint: &str) -> String {
    numbers.iter().map(Number::spelling).collect::<Vec<_>>().join(joint)
}
