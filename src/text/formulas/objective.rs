//! The coefficients, as a list or as the formula of L.

use super::linear;
use crate::{
    Error, Number, Problem, Result, Sense,
    text::numbers::{clean::clean, list},
};

pub(crate) struct Objective {
    coefficients: Vec<Number>,
    /// A formula may leave out the last positions, whose coefficients are zero.
    formula: bool,
    /// What a formula says, as in `max 2x1 + x2`.
    sense: Option<Sense>,
}

impl Objective {
    pub fn list(coefficients: Vec<Number>) -> Self {
        Self { coefficients, formula: false, sense: None }
    }

    pub fn read(text: &str) -> Result<Self> {
        list::check_size(text)?;
        let plain = clean(text);
        let (body, sense) = without_sense(&plain);
        // The left side may name the variables too, as in `L(x1, x2) =`.
        let body =
            body.split_once('=').filter(|(left, _)| !left.contains(['+', '<', '>'])).map_or(body, |(_, right)| right);
        if !linear::has_variable(body) {
            return list::read(text).map(Self::list);
        }
        let linear = linear::read(body.trim_end().trim_end_matches(['.', ',', ';']), None)?;
        if !linear.constant.is_zero() {
            let constant = &linear.constant;
            return Err(Error::input(format!("L has the constant term {constant}. Remove it: it changes no rank.")));
        }
        let mut coefficients = vec![Number::default(); linear.terms.last_key_value().map_or(0, |(last, _)| last + 1)];
        linear.terms.into_iter().for_each(|(position, coefficient)| coefficients[position] = coefficient);
        Ok(Self { coefficients, formula: true, sense })
    }

    /// The problem of this objective, with whatever else was given.
    pub fn problem(mut self, elements: Option<Vec<Number>>, sense: Option<Sense>) -> Result<Problem> {
        if let Some(elements) =
            elements.as_ref().filter(|elements| self.formula && elements.len() > self.coefficients.len())
        {
            self.coefficients.resize(elements.len(), Number::default());
        }
        if let (Some(said), Some(chosen)) = (self.sense, sense)
            && said != chosen
        {
            let (said, chosen) = (said.as_str(), chosen.as_str());
            let cause = format!("The formula says {said}, but the sense is {chosen}. Change one of them.");
            return Err(Error::input(cause).in_field("coefficients"));
        }
        let problem = Problem::new(self.coefficients)?.with_sense(sense.or(self.sense).unwrap_or_default());
        match elements {
            Some(elements) => problem.with_elements(elements),
            None => Ok(problem),
        }
    }
}

/// Splits off a leading `max` or a closing `-> max`.
fn without_sense(text: &str) -> (&str, Option<Sense>) {
    let text = text.trim();
    if let Some((body, Ok(sense))) =
        text.rsplit_once("->").map(|(body, end)| (body, end.trim_end_matches(['.', ',']).parse()))
    {
        return (body, Some(sense));
    }
    let (word, body) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    word.parse().map_or((text, None), |sense| (body.trim_start_matches(':'), Some(sense)))
}
