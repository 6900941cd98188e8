//! The coefficients, as a list or as the formula of L.

use super::{
    linear::{self, Linear},
    references::References,
    scope::{Scope, written},
    variables::{has_variable, starts_with_variable},
};
use crate::{
    Code, Error, Number, Result, Sense,
    text::numbers::{clean::clean, list, marks::shown, wrappers::is_arithmetic},
};

pub(crate) struct Objective {
    pub coefficients: Vec<Number>,
    /// A formula may leave out the last positions, whose coefficients are zero.
    pub formula: bool,
    /// What the text says, as in `max 2x1 + x2`.
    pub sense: Option<Sense>,
}

impl Objective {
    pub fn list(coefficients: Vec<Number>) -> Self {
        Self { coefficients, formula: false, sense: None }
    }

    /// A text that can be read without names means the same whatever names there are.
    pub fn read(text: &str, scope: &Scope) -> Result<Self> {
        list::check_size(text)?;
        let error = match Self::unnamed(text, scope) {
            Err(error) if error.code() == Code::Input && !scope.is_empty() && text.contains(char::is_alphabetic) => {
                error
            }
            outcome => return outcome,
        };
        let (body, sense) = without_sense(text);
        let labelled =
            body.split_once('=').filter(|(label, _)| !label.contains("sum") && !scope.knows(label) && is_label(label));
        let body = labelled.map_or(body, |(_, body)| body).trim();
        // A header by itself is its column.
        let body =
            scope.column(body).map_or_else(|_| body.into(), |column| format!("sum({})", written(column.header())));
        let listed =
            body.starts_with(|c: char| !c.is_alphabetic()) && (body.contains([';', '\t']) || body.contains(", "));
        let (references, plain) =
            References::find(&body, scope).map_err(|named| if listed { error.clone() } else { named })?;
        if references.is_empty() {
            return Err(error);
        }
        Self::formula(linear::read(&plain, &references, scope).map_err(|error| references.restore_in(error))?, sense)
    }

    fn unnamed(text: &str, scope: &Scope) -> Result<Self> {
        let plain = clean(text);
        let (body, sense) = without_sense(&plain);
        let sides = body.split_once('=').filter(|(left, _)| !left.contains(['<', '>']) && !left.contains("dtype"));
        let (label, right) = sides.unwrap_or(("", body));
        let equation = || {
            let cause =
                format!("{} is an equation, and not the formula of L. Move it to the constraints.", shown(body));
            Err(Error::input(cause))
        };
        if has_variable(right) {
            if !is_label(label) {
                return equation();
            }
            let formula = right.trim_end().trim_end_matches(['.', ',', ';']);
            let unbounded = Scope { decimal: scope.decimal, ..Scope::default() };
            return Self::formula(linear::read(formula, &References::default(), &unbounded)?, sense);
        }
        // The lines stay as they are, so that an error names the right one.
        let kept = "\n".repeat(plain[..body.as_ptr().addr() - plain.as_ptr().addr()].matches('\n').count()) + body;
        let list = list::read(if sense.is_some() { &kept } else { text }, scope.decimal);
        // A program may well call its list x1.
        let is_vector =
            starts_with_variable(label.trim()) && label.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
        if has_variable(label) && !is_label(label) && !(is_vector && list.as_ref().is_ok_and(|list| list.len() > 1)) {
            return equation();
        }
        Ok(Self { sense, ..Self::list(list?) })
    }

    fn formula(Linear { terms, constant }: Linear, sense: Option<Sense>) -> Result<Self> {
        if !constant.is_zero() {
            return Err(Error::input(format!("L has the constant term {constant}. Remove it: it changes no rank.")));
        }
        let mut coefficients = vec![Number::default(); terms.last().map_or(0, |(last, _)| last + 1)];
        terms.into_iter().for_each(|(position, coefficient)| coefficients[position] = coefficient);
        Ok(Self { coefficients, formula: true, sense })
    }
}

/// Whether the text before a `=` only names L. It may list the variables, as `f(x1, x2)` does.
fn is_label(text: &str) -> bool {
    let (name, arguments) = text.split_once('(').unwrap_or((text, ")"));
    !has_variable(name) && !is_arithmetic(name) && !text.contains('+') && arguments.trim_end().ends_with(')')
}

/// Splits off a leading `max` or a closing `-> max`. Within a label, only the whole verb is taken for a sense.
fn without_sense(text: &str) -> (&str, Option<Sense>) {
    let text = text.trim();
    if let Some((body, Ok(sense))) = text
        .rsplit_once("->")
        .or(text.rsplit_once('→'))
        .map(|(body, end)| (body, end.trim_end_matches(['.', ',']).parse()))
    {
        return (body, Some(sense));
    }
    let (word, body) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    // In `max_cost = …` and `max <- …` it is the name of a program's variable.
    if let Some(sense) = word.parse().ok().filter(|_| {
        !body.trim_start().starts_with("<-") && !body.starts_with(['_', '.', '('])
            || has_variable(body) && body.starts_with('(')
    }) {
        return (body.trim_start().trim_start_matches([':', '=']), Some(sense));
    }
    let label = text.split_once([':', '=']).map_or("", |(label, _)| label);
    (text, label.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 3).find_map(|word| word.parse().ok()))
}
