//! A *rule* is one statement as the user wrote it, which may have expanded to many constraints.
//!
//! For example, `count <= 3 per Team` becomes one linear constraint for each team. A problem stores only the
//! constraints. Those of one rule are adjacent and point to the same [`Origin`], so a [`Rule`] is just a view of such a
//! run.

use super::slots::Slots;
use crate::{Constraint, Number};
use std::sync::Arc;

/// What is known about a rule that was read from text. All of its constraints point to this.
#[derive(Debug, Default)]
pub(crate) struct Origin {
    /// The rule as it was typed. It is empty for a rule that the reader added, to exclude rows with missing numbers.
    pub text: String,
    /// Whether it is a chain of comparisons, whose sides have values worth showing.
    #[cfg_attr(not(feature = "app"), expect(dead_code))]
    pub is_comparison: bool,
    /// The `budget` of `budget: sum(Salary) <= 50k`.
    pub label: Option<String>,
    /// What it was understood to mean, in plain English.
    pub sentence: String,
    /// A note on what the user may have meant instead.
    pub hint: Option<String>,
    /// The headers of the columns that it uses.
    pub headers: Vec<String>,
    /// The headers of the columns that it adds up.
    #[cfg_attr(not(feature = "app"), expect(dead_code))]
    pub summed: Vec<String>,
    /// The slots to be filled, if it is a `fill` rule.
    pub slots: Option<Slots>,
}

/// One rule of a problem, such as `count <= 3 per Team`. [`Problem::rules`](crate::Problem::rules) lists them.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    /// There is at least one.
    constraints: &'a [Constraint],
}

impl<'a> Rule<'a> {
    /// Groups a problem's constraints into rules. A constraint that was not read from text is a rule by itself.
    pub(super) fn all_in(constraints: &'a [Constraint]) -> impl Iterator<Item = Self> {
        let same_rule = |one: &Constraint, other: &Constraint| match (one.origin(), other.origin()) {
            (Some(one), Some(other)) => Arc::ptr_eq(one, other),
            _ => false,
        };
        constraints.chunk_by(same_rule).map(|constraints| Self { constraints })
    }

    /// A constraint that was given as a list of coefficients has no origin.
    fn origin(&self) -> Option<&'a Origin> {
        self.constraints[0].origin().map(Arc::as_ref)
    }

    /// The constraints that it expands to.
    pub fn constraints(&self) -> &'a [Constraint] {
        self.constraints
    }

    /// The line that it was typed on, or its place in the list, counted from 1.
    pub fn line(&self) -> usize {
        self.constraints[0].line()
    }

    /// The `budget` of `budget: sum(Salary) <= 50k`.
    pub fn label(&self) -> Option<&'a str> {
        self.constraints[0].label()
    }

    /// The rule as it was typed, or else as its constraint prints.
    pub fn text(&self) -> String {
        match self.origin() {
            Some(origin) if !origin.text.is_empty() => origin.text.clone(),
            _ => self.constraints[0].to_string(),
        }
    }

    /// What it was understood to mean, in plain English.
    pub fn sentence(&self) -> String {
        if let Some(origin) = self.origin() {
            return origin.sentence.clone();
        }
        let constraint = &self.constraints[0];
        if let Some(placement) = constraint.placement() {
            let elements: Vec<String> = placement.elements.iter().map(Number::to_string).collect();
            let verb = if placement.are_allowed { "is" } else { "is not" };
            return format!("x{} {verb} {}.", placement.position + 1, elements.join(" or "));
        }
        // The sum is the part of the formula before its relation, and ends in a space.
        let formula = constraint.to_string();
        let (sum, _) = formula.split_once(['<', '>', '=']).unwrap_or_default();
        format!("{sum}is {} {}.", constraint.relation().in_words(), constraint.rhs())
    }

    /// A note on what its writer may have meant instead, if there is reason for one.
    pub fn hint(&self) -> Option<&'a str> {
        self.origin()?.hint.as_deref()
    }

    /// The headers of the columns that it uses.
    pub fn headers(&self) -> &'a [String] {
        self.origin().map_or(&[], |origin| &origin.headers)
    }

    /// Whether the user wrote it. The reader adds a rule of its own to exclude rows with missing numbers.
    #[cfg(feature = "app")]
    pub(crate) fn is_typed(&self) -> bool {
        self.origin().is_none_or(|origin| !origin.text.is_empty())
    }

    /// Whether it is a chain of comparisons, whose sides have values worth showing.
    #[cfg(feature = "app")]
    pub(crate) fn is_comparison(&self) -> bool {
        self.origin().is_none_or(|origin| origin.is_comparison)
    }

    /// Whether it adds up the column with this header.
    #[cfg(feature = "app")]
    pub(crate) fn adds_up(&self, header: &str) -> bool {
        self.origin().is_some_and(|origin| origin.summed.iter().any(|summed| summed == header))
    }

    /// For a `fill` rule that `x` satisfies: each slot, in the order written, with the position that fills it.
    ///
    /// ```
    /// # use permrank::{Column, Number, Problem};
    /// let role = Column::from_text("Role", ["GK/DF", "FW", "GK"]);
    /// let problem = Problem::parse("9, 7, 8", "choose 2")?.with_columns([role])?;
    /// let problem = problem.subject_to("fill GK, DF from Role")?;
    /// let slots = problem.rules().next().unwrap().slots(&[1, 0, 1].map(Number::from));
    /// assert_eq!(slots, Some(vec![("GK", 2), ("DF", 0)]));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn slots(&self, x: &[Number]) -> Option<Vec<(&'a str, usize)>> {
        let slots = self.origin()?.slots.as_ref()?;
        let chosen: Vec<usize> = (0..x.len()).filter(|&position| !x[position].is_zero()).collect();
        let occupants = slots.fill_with(&chosen)?;
        Some(slots.names.iter().map(String::as_str).zip(occupants).collect())
    }

    /// The number of slots, if this is a `fill` rule.
    #[cfg(feature = "app")]
    pub(crate) fn slot_count(&self) -> Option<usize> {
        Some(self.origin()?.slots.as_ref()?.names.len())
    }
}
