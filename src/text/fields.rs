//! A problem as the text of the page's fields, which is also what a link holds.

use super::{
    formulas::objective::Objective,
    link::{KEYS, Link},
    numbers::list,
};
use crate::{Error, Number, Problem, Result, Sense, limits};
use serde::{Deserialize, Serialize};

/// Any field but the first may be empty.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fields {
    pub coefficients: String,
    pub elements: String,
    pub constraints: String,
    pub sense: String,
    pub names: String,
}

impl Fields {
    /// The fields that a person would type for `problem`.
    pub fn of(problem: &Problem) -> Self {
        let join = |numbers: &[Number]| numbers.iter().map(Number::spelling).collect::<Vec<_>>().join(", ");
        let usual = problem.elements().iter().zip(1..).all(|(element, index)| *element == Number::from(index));
        Self {
            coefficients: join(problem.coefficients()),
            elements: if usual { String::new() } else { join(problem.elements()) },
            constraints: problem.constraints().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"),
            sense: if problem.sense() == Sense::Max { "max".into() } else { String::new() },
            names: problem.names().map(write_names).unwrap_or_default(),
        }
    }

    /// The same without spaces, which a link would have to escape.
    pub(super) fn compact(problem: &Problem) -> Self {
        let mut fields = Self::of(problem);
        for field in [&mut fields.coefficients, &mut fields.elements, &mut fields.constraints] {
            field.retain(|c| c != ' ');
        }
        fields
    }

    pub fn from_link(link: &Link) -> Self {
        let [coefficients, elements, constraints, sense, names] =
            KEYS.map(|key| link.get(key).unwrap_or_default().into());
        Self { coefficients, elements, constraints, sense, names }
    }

    pub fn to_link(&self) -> Link {
        let mut link = Link::default();
        let values = [&self.coefficients, &self.elements, &self.constraints, &self.sense, &self.names];
        KEYS.iter().zip(values).for_each(|(key, value)| link.push(key, value));
        link
    }

    pub fn problem(&self) -> Result<Problem> {
        let objective = Objective::read(&self.coefficients).map_err(|error| error.in_field("coefficients"))?;
        let elements = read_elements(&self.elements).map_err(|error| error.in_field("elements"))?;
        let sense = Some(self.sense.trim()).filter(|sense| !sense.is_empty()).map(str::parse).transpose()?;
        let problem = objective.problem(elements, sense)?.subject_to(&self.constraints)?;
        match read_names(&self.names).map_err(|error| error.in_field("names"))? {
            Some(names) => problem.with_names(names),
            None => Ok(problem),
        }
    }
}

pub(super) fn read_elements(text: &str) -> Result<Option<Vec<Number>>> {
    limits::check_text(text.len())?;
    (!text.trim().is_empty()).then(|| list::read(text)).transpose()
}

/// Names are parted by line ends or tabs if there are any, else by commas. A JSON array can hold any name at all.
pub(super) fn read_names(text: &str) -> Result<Option<Vec<String>>> {
    limits::check_text(text.len())?;
    let text = text.trim();
    if text.starts_with("[\"") {
        let cause = "This list of quoted names is not valid JSON. Mend it, or write the names with commas between.";
        return serde_json::from_str(text).map_err(|_| Error::input(cause));
    }
    let marks: &[char] = if text.contains(['\n', '\t']) { &['\n', '\t'] } else { &[','] };
    let names: Vec<_> = text.split(marks).take(limits::POSITIONS + 1).map(|name| name.trim().into()).collect();
    limits::check_positions(names.len())?;
    Ok(Some(names).filter(|_| !text.is_empty()))
}

fn write_names(names: &[String]) -> String {
    let plain = names.join(", ");
    let reads_back =
        !plain.contains(char::is_control) && read_names(&plain).is_ok_and(|read| read.as_deref() == Some(names));
    if reads_back { plain } else { serde_json::to_string(names).unwrap_or_default() }
}
