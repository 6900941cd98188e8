//! Rounds the values of a [`Run`]'s solutions for display.
//!
//! A rounded value starts with `≈`, and has enough digits to tell it from its neighbours in the ranking. For example,
//! 1.23456 is usually shown as ≈ 1.23, but beside 1.23111 it is shown as ≈ 1.235.

use super::run::Run;
use crate::{
    Number,
    app::text::format::{MOST_EXACT_PLACES, for_reading, places_to_read},
};
use num_bigint::BigInt;

/// The most characters of a fraction whose size is plain to see.
const SHORT_FRACTION: usize = 5;
/// Neighbours are told apart with up to this many more decimal places than a value needs by itself.
const MOST_EXTRA_PLACES: usize = 60;

impl Run {
    /// L at a gap.
    pub fn readable(&self, gap: &BigInt) -> String {
        let value = self.description.scale.value(gap);
        self.show(&value, places_to_read(&value))
    }

    /// L of the solution in a row of the table, and how far that is from the best.
    pub fn readable_at(&self, row: usize) -> (String, String) {
        let scale = &self.description.scale;
        let value = scale.value(&self.gap(row));
        let behind = self.first.as_ref().map(|first| (&value - scale.value(&first.gap)).abs()).unwrap_or_default();
        let neighbours = [row.wrapping_sub(1), row + 1].into_iter().filter(|&other| other < self.len);
        let neighbours: Vec<Number> =
            neighbours.map(|other| scale.value(&self.gap(other))).filter(|other| *other != value).collect();
        let digits =
            |number: &Number, places: usize| for_reading(number, places).replace('≈', "").trim_start().to_owned();
        let tells_apart =
            |&places: &usize| neighbours.iter().all(|other| digits(other, places) != digits(&value, places));
        let least = places_to_read(&value);
        let places = (least..least + MOST_EXTRA_PLACES).find(tells_apart).unwrap_or(least);
        (self.show(&value, places), self.show(&behind, places.max(2)))
    }

    /// A short value is shown exactly, and any other rounded to `places` decimal places.
    fn show(&self, value: &Number, places: usize) -> String {
        let exact = value.to_string();
        let exact_places = exact.split_once('.').map_or(0, |(_, places)| places.len());
        if exact.contains('/') {
            if exact.len() <= SHORT_FRACTION { exact } else { for_reading(value, places) }
        } else if exact_places > MOST_EXACT_PLACES.max(places) {
            for_reading(value, places)
        } else if self.description.is_from_table {
            // The values of a table all get the same places if those are few, so that their points line up.
            let step = Number::ratio(1.into(), self.description.scale.denominator.clone());
            let common = places_to_read(&step);
            for_reading(value, if common <= MOST_EXACT_PLACES { common.max(exact_places) } else { exact_places })
        } else {
            exact
        }
    }
}
