//! The parts of a problem as they were given, put together in the one way for fields, links, files and JavaScript.

use super::{
    formulas::{constraints, objective::Objective, scope::Scope},
    numbers::{list, marks::Decimal},
};
use crate::{Column, Error, Number, Problem, Result, Sense, error::quote, limits, problem::check_columns};

/// A list, or a text that is still to be read.
pub(super) enum Given {
    Text(String),
    Numbers(Vec<Number>),
}

/// All but the constraints, which are read against the problem that this gives.
pub(super) struct Draft {
    pub coefficients: Given,
    pub elements: Given,
    pub sense: Option<Sense>,
    pub names: Option<Vec<String>>,
    pub columns: Vec<Column>,
    pub partial: bool,
    pub decimal: Option<Decimal>,
}

enum Elements {
    /// 1, …, n
    Usual,
    Listed(Vec<Number>),
    /// So many ones, and zeros for the rest.
    Chosen(usize),
    /// From the first number of ones to the second, which may be past n.
    Between(usize, usize),
}

pub(crate) fn within<T>(field: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    read().map_err(|error| error.in_field(field))
}

impl Draft {
    pub fn problem(self) -> Result<Problem> {
        let scope = Scope::new(self.names.as_deref(), &self.columns, self.decimal);
        within("columns", || check_columns(&self.columns, scope.positions.unwrap_or_default()))?;
        let Objective { mut coefficients, formula, sense } = within("coefficients", || match self.coefficients {
            Given::Text(text) if text.trim().is_empty() && text.len() <= limits::TEXT_BYTES => {
                Ok(Objective::list(vec![Number::default(); scope.positions.unwrap_or(0)]))
            }
            Given::Text(text) => Objective::read(&text, &scope),
            Given::Numbers(numbers) => Ok(Objective::list(numbers)),
        })?;
        let elements = within("elements", || match self.elements {
            Given::Text(text) => Elements::read(&text, self.decimal),
            Given::Numbers(numbers) => Ok(Elements::Listed(numbers)),
        })?;
        let written = coefficients.len();
        if formula {
            let listed = match &elements {
                Elements::Listed(elements) if !self.partial => elements.len(),
                _ => 0,
            };
            coefficients.resize(written.max(scope.positions.unwrap_or(listed)), Number::default());
        }
        let padded_from = (scope.positions.is_none() && coefficients.len() > written).then_some(written);
        if let Some((said, chosen)) = sense.zip(self.sense).filter(|(said, chosen)| said != chosen) {
            let cause = format!("The formula says {said}, but the sense is {chosen}. Change one of them.");
            return Err(Error::input(cause).in_field("coefficients"));
        }

        let problem = Problem::new(coefficients)?
            .with_sense(self.sense.or(sense).unwrap_or_default())
            .with_partial(self.partial)?;
        let mut problem = elements.arranged_in(problem)?;
        problem.padded_from.0 = padded_from;
        match self.names {
            Some(names) => problem.with_names(names)?,
            None => problem,
        }
        .with_columns(self.columns)
    }
}

/// `problem` with the constraints in `text`, which it keeps for its links and files.
pub(super) fn constrain(problem: Problem, text: &str, decimal: Option<Decimal>) -> Result<Problem> {
    let constraints = within("constraints", || constraints::read(text, &Scope::of(&problem, decimal)))?;
    let mut problem = problem.with_constraints(constraints)?;
    // A text that needed telling its decimal mark might not read back.
    problem.source.0 = decimal.is_none().then(|| text.into());
    Ok(problem)
}

impl Elements {
    fn read(text: &str, decimal: Option<Decimal>) -> Result<Self> {
        limits::check_text(text.len())?;
        let text = text.trim_end();
        let (word, count) = text.trim_start().split_at_checked("choose".len()).unwrap_or_default();
        if !word.eq_ignore_ascii_case("choose") {
            return if text.is_empty() { Ok(Self::Usual) } else { list::read(text, decimal).map(Self::Listed) };
        }
        let number = |text: &str| text.trim().parse().ok();
        let range = ["..", "…", "-", "–", "to"].iter().find_map(|joint| count.split_once(joint));
        let chosen = match range {
            _ if count.trim().eq_ignore_ascii_case("any") => Some(Self::Between(0, usize::MAX)),
            Some((least, most)) => number(least)
                .zip(number(most))
                .filter(|(least, most)| least <= most)
                .map(|(least, most)| Self::Between(least, most)),
            None => number(count).map(Self::Chosen),
        };
        chosen.ok_or_else(|| {
            Error::input(format!("{} does not say how many. Write choose 5, choose 2..5 or choose any.", quote(text)))
        })
    }

    fn arranged_in(self, problem: Problem) -> Result<Problem> {
        let n = problem.positions();
        match self {
            Self::Usual => Ok(problem),
            Self::Listed(elements) => problem.with_elements(elements),
            Self::Chosen(count) | Self::Between(count, _) if count > n => {
                Err(Error::input(format!("There are only {n} positions to choose {count} from. Choose fewer."))
                    .in_field("elements"))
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

/// The elements of `problem` as a person would type them.
pub(super) fn write_elements(problem: &Problem, joint: &str) -> String {
    let (elements, n) = (problem.elements(), problem.positions());
    let ones = elements.iter().take_while(|element| **element == 1.into()).count();
    let zeros = elements.len() - ones;
    if elements.len() == n && elements.iter().zip(1..).all(|(element, index)| *element == Number::from(index)) {
        String::new()
    } else if !(1..=n).contains(&ones) || !(1..=n).contains(&zeros) || !elements[ones..].iter().all(Number::is_zero) {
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
