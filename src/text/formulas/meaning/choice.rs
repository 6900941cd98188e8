//! Turns the rules `fill` and `if … then` into linear constraints. Both need a *choice*, in which x is 1 for a chosen
//! row and 0 for any other.
//!
//! `fill GK, DF, DF from Role` says that the chosen rows can be matched to those slots, one each. `if Ash then Bay`
//! says that Ash is chosen only together with Bay.

use super::{Evaluator, Part, linear::Linear};
use crate::{
    Constraint, Error, Relation, Result,
    problem::slots::{Condition, SlotSet, Slots},
    text::formulas::{
        syntax::tree::{Phrase, Pick, Span},
        table_column::labels_in,
    },
};
use rustc_hash::FxHashMap;

/// People write `2 DF` or `DF x2` for two slots of a kind.
fn with_advice_on_repeats(error: Error, label: &str) -> Error {
    if label.contains(|c: char| c.is_ascii_digit()) {
        error.advising("For two slots of a kind, write it twice.")
    } else {
        error
    }
}

impl Evaluator<'_> {
    /// As many rows are chosen as there are slots, and Hall's conditions hold. See [`Slots`].
    pub(super) fn fill(&mut self, written: &[Phrase], header: &Phrase, span: Span) -> Result<Vec<Part>> {
        self.require_choice("fill", span)?;
        let slots = self.slots(written, header)?;
        let count = written.len();
        let mut parts =
            vec![Part::counting(0..slots.fits.len(), Relation::Equal, count, format!("chosen rows = {count} slots"))];
        for Condition { set, rows, most } in slots.conditions()? {
            self.spend(slots.fits.len())?;
            let names: Vec<&str> =
                (0..count).filter(|slot| set >> slot & 1 == 1).map(|slot| slots.names[slot].as_str()).collect();
            let fit = if names.is_empty() { "no slot".into() } else { format!("only {}", names.join(", ")) };
            parts.push(Part::counting(rows, Relation::AtMost, most, format!("rows that fit {fit} <= {most}")));
        }
        self.notes.slots = Some(slots);
        Ok(parts)
    }

    fn slots(&mut self, written: &[Phrase], header: &Phrase) -> Result<Slots> {
        let column = self.column(header)?;
        let groups = column.groups();
        let mut slots_of_label = FxHashMap::<&str, SlotSet>::default();
        for (index, slot) in written.iter().enumerate() {
            if labels_in(&slot.text).next().is_none() {
                return Err(Error::input("This slot has no label. Write one like PG or SF/C.").at(slot.span));
            }
            for label in labels_in(&slot.text) {
                self.spend(groups.values.len())?;
                let label =
                    column.listed_label(label).map_err(|error| with_advice_on_repeats(error, label).at(slot.span))?;
                *slots_of_label.entry(label).or_default() |= 1 << index;
            }
        }
        let fits_of_cell =
            |cell: &String| labels_in(cell).filter_map(|label| slots_of_label.get(label)).fold(0, |all, set| all | set);
        let fits_of_group: Vec<SlotSet> = groups.values.iter().map(fits_of_cell).collect();
        Ok(Slots {
            names: written.iter().map(|slot| slot.text.clone()).collect(),
            fits: groups.of_row.iter().map(|&group| fits_of_group[group]).collect(),
        })
    }

    /// `if Ash then Bay` is Ash ≤ Bay, where `not Bay` stands for 1 − Bay.
    pub(super) fn implication(&mut self, condition: &Pick, consequence: &Pick, span: Span) -> Result<Part> {
        self.require_choice("if", span)?;
        let (left_text, mut difference) = self.truth(condition)?;
        let (right_text, moved) = self.truth(consequence)?;
        difference.add(moved.clone().negated())?;
        let Linear { terms, constant, .. } = difference.merged()?;
        Ok(Part {
            constraint: Constraint::sparse(terms.into_iter(), Relation::AtMost, -constant),
            text: format!("{left_text} <= {right_text}"),
            moved,
            flipped: false,
            averaged: Vec::new(),
            group: None,
        })
    }

    /// The form that is 1 where a pick holds and 0 where it does not, and its text.
    fn truth(&self, pick: &Pick) -> Result<(String, Linear)> {
        let position = self.position(&pick.position)?;
        let name = self.scope.name_of(position);
        Ok(if pick.is_chosen {
            (name, Linear::position(position, 1.into()))
        } else {
            (format!("1 - {name}"), Linear { constant: 1.into(), ..Linear::position(position, (-1).into()) })
        })
    }
}
