//! Expands the ranges (`1..22`, `1:2:9`), ellipses (`2, 4, …, 10`) and repeats within a list.

use super::{
    marks::{Style, shown},
    repeats::{NEXT, TIMES},
};
use crate::{Error, Number, Result, limits};
use num_traits::ToPrimitive;

/// The numbers in a word, which is a number, a range, or holds an ellipsis.
pub(crate) fn numerals(word: &str) -> impl Iterator<Item = &str> + Clone {
    word.split(['…', ':', NEXT, TIMES])
        .flat_map(|part| part.split(".."))
        .map(|part| part.trim_start_matches('='))
        .filter(|part| !part.is_empty())
}

/// A list that is read a word at a time.
#[derive(Default)]
pub(crate) struct Sequence {
    numbers: Vec<Number>,
    /// Where the numbers start that were written out since the last range or ellipsis.
    run: usize,
    /// Whether an ellipsis waits for its last number.
    open: bool,
    /// Where the last ellipsis ended, if three numbers led it, as they do when NumPy shortens an array.
    shortened: Option<usize>,
}

impl Sequence {
    pub fn push(&mut self, word: &str, style: Style) -> Result<()> {
        if let Some((items, times)) = word.split_once(TIMES) {
            return self.repeat(items, times, style);
        }
        for (index, part) in if word == ".." { "…" } else { word }.split('…').enumerate() {
            self.open |= index > 0;
            let range = part.split_once("..").map(|(first, last)| vec![first, last.trim_start_matches('=')]);
            match range.unwrap_or_else(|| part.splitn(4, ':').collect()).as_slice() {
                [""] => {}
                [number] if self.open => self.close(style.read(number)?)?,
                [number] => self.numbers.push(style.read(number)?),
                ends if self.open || ends.contains(&"") || ends.len() > 3 => return Err(not_a_range(part)),
                ends => {
                    let (first, last) = (style.read(ends[0])?, style.read(ends[ends.len() - 1])?);
                    let step = if ends.len() == 3 { style.read(ends[1])? } else { unit_step(&first, &last) };
                    let steps = (&last - &first).checked_div(&step).filter(|steps| !steps.is_negative());
                    // Only a range with its own step may stop short of its end.
                    let steps = steps.filter(|steps| ends.len() == 3 || steps.to_integer().is_some());
                    self.numbers.push(first);
                    self.extend(&step, &steps.ok_or_else(|| not_a_range(part))?)?;
                }
            }
        }
        limits::check_list(self.numbers.len())
    }

    fn repeat(&mut self, items: &str, times: &str, style: Style) -> Result<()> {
        if self.open || items.contains('…') {
            return Err(no_progression());
        }
        if times.contains(|c: char| !c.is_ascii_digit()) {
            return Err(Error::input("Something runs into the end of a repeat. Put a comma and a space after it."));
        }
        let start = self.numbers.len();
        items.split(NEXT).try_for_each(|item| self.push(item, style))?;
        let once = self.numbers.split_off(start);
        let length = once.len().saturating_mul(times.parse().unwrap_or(usize::MAX));
        limits::check_list(length.saturating_add(start))?;
        self.numbers.extend(once.into_iter().cycle().take(length));
        self.run = self.numbers.len();
        Ok(())
    }

    fn close(&mut self, last: Number) -> Result<()> {
        let run = &self.numbers[self.run..];
        let Some(latest) = run.last() else { return Err(no_progression()) };
        let step = if let [first, second, ..] = run { second - first } else { unit_step(latest, &last) };
        let steps =
            (&last - latest).checked_div(&step).filter(|steps| steps.to_integer().is_some() && *steps > 0.into());
        let steps = steps.filter(|_| steps_evenly(run)).ok_or_else(no_progression)?;
        let led_by_three = run.len() == 3;
        self.extend(&step, &steps)?;
        (self.open, self.shortened) = (false, led_by_three.then_some(self.run));
        Ok(())
    }

    fn extend(&mut self, step: &Number, steps: &Number) -> Result<()> {
        let steps = steps.floor().to_usize().unwrap_or(usize::MAX);
        limits::check_list(steps.saturating_add(self.numbers.len()))?;
        for _ in 0..steps {
            self.numbers.extend(self.numbers.last().map(|latest| latest + step));
        }
        self.run = self.numbers.len();
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<Number>> {
        let tail = self.shortened.filter(|end| end + 2 == self.numbers.len()).map(|end| &self.numbers[end - 2..]);
        if self.open || !tail.is_none_or(steps_evenly) { Err(no_progression()) } else { Ok(self.numbers) }
    }
}

fn unit_step(first: &Number, last: &Number) -> Number {
    if last < first { -1 } else { 1 }.into()
}

fn steps_evenly(run: &[Number]) -> bool {
    run.windows(3).all(|three| &three[1] - &three[0] == &three[2] - &three[1])
}

fn not_a_range(text: &str) -> Error {
    Error::input(format!("{} is not a range. Write one like 1..22, with ends a whole number apart.", shown(text)))
}

fn no_progression() -> Error {
    Error::input("The numbers around “…” do not rise or fall in equal steps, as 2, 4, …, 10 does. Write them all out.")
}
