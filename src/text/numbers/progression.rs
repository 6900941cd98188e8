//! Expands the ranges (`1..22`, `1:2:9`), ellipses (`2, 4, …, 10`) and repeats within a list.

use super::{
    clean::shown,
    repeats::{NEXT, TIMES},
    style::Style,
};
use crate::{Error, Number, Result, limits};
use num_traits::ToPrimitive;

/// The numbers in a word, which is a number, a range, or holds an ellipsis.
pub(super) fn numerals(word: &str) -> impl Iterator<Item = &str> + Clone {
    word.split(['…', ':', NEXT, TIMES])
        .flat_map(|part| part.split(".."))
        .map(|part| part.trim_start_matches('='))
        .filter(|part| !part.is_empty())
}

/// What a colon between digits means in a list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Colon {
    /// `1:10`, or with a step `1:2:9`
    Range,
    /// `1:05.32`
    Time,
}

/// A list that is read a word at a time.
pub(super) struct Sequence {
    style: Style,
    colon: Colon,
    numbers: Vec<Number>,
    /// Where the numbers start that were written out since the last range or ellipsis.
    run: usize,
    /// Whether an ellipsis waits for its last number.
    open: bool,
    /// Where the last ellipsis ended, if three numbers led it, as they do when NumPy shortens an array.
    shortened: Option<usize>,
}

impl Sequence {
    pub fn new(style: Style, colon: Colon) -> Self {
        Self { style, colon, numbers: Vec::new(), run: 0, open: false, shortened: None }
    }

    pub fn push(&mut self, word: &str) -> Result<()> {
        if let Some((items, times)) = word.split_once(TIMES) {
            return self.repeat(items, times);
        }
        let word = if word == ".." { "…" } else { word };
        for (index, part) in word.split('…').enumerate() {
            self.open |= index > 0;
            let ends = match part.split_once("..") {
                Some((first, last)) => vec![first, last.trim_start_matches('=')],
                None if self.colon == Colon::Time => vec![part],
                None => part.splitn(4, ':').collect(),
            };
            match ends[..] {
                [""] => {}
                [number] if self.open => self.close(self.style.read(number)?)?,
                [number] => self.numbers.push(self.style.read(number)?),
                _ if self.open || ends.contains(&"") => return Err(not_a_range(part)),
                [first, last] => self.range(part, first, None, last)?,
                [first, step, last] => self.range(part, first, Some(step), last)?,
                _ => return Err(not_a_range(part)),
            }
        }
        limits::check_list(self.numbers.len())
    }

    fn range(&mut self, typed: &str, first: &str, given_step: Option<&str>, last: &str) -> Result<()> {
        let first = self.style.read(first)?;
        let last = self.style.read(last)?;
        let step = match given_step {
            Some(step) => self.style.read(step)?,
            None => unit_step(&first, &last),
        };
        // Only a range with its own step may stop short of its end.
        let is_valid = |steps: &Number| !steps.is_negative() && (given_step.is_some() || steps.to_integer().is_some());
        let steps = (&last - &first).checked_div(&step).filter(is_valid).ok_or_else(|| not_a_range(typed))?;
        self.numbers.push(first);
        self.extend(&step, &steps)
    }

    fn repeat(&mut self, items: &str, times: &str) -> Result<()> {
        if self.open || items.contains('…') {
            return Err(no_progression());
        }
        if times.contains(|c: char| !c.is_ascii_digit()) {
            return Err(Error::input("Something runs into the end of a repeat. Put a comma and a space after it."));
        }
        let start = self.numbers.len();
        items.split(NEXT).try_for_each(|item| self.push(item))?;
        let once = self.numbers.split_off(start);
        let length = once.len().saturating_mul(times.parse().unwrap_or(usize::MAX));
        limits::check_list(length.saturating_add(start))?;
        self.numbers.extend(once.into_iter().cycle().take(length));
        self.run = self.numbers.len();
        Ok(())
    }

    /// Fills in the numbers that an ellipsis stands for, up to `last`.
    fn close(&mut self, last: Number) -> Result<()> {
        let run = &self.numbers[self.run..];
        let Some(latest) = run.last() else { return Err(no_progression()) };
        let step = if let [first, second, ..] = run { second - first } else { unit_step(latest, &last) };
        let steps =
            (&last - latest).checked_div(&step).filter(|steps| steps.to_integer().is_some() && *steps > 0.into());
        let steps = steps.filter(|_| steps_evenly(run)).ok_or_else(no_progression)?;
        let led_by_three = run.len() == 3;
        self.extend(&step, &steps)?;
        self.open = false;
        self.shortened = led_by_three.then_some(self.run);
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
