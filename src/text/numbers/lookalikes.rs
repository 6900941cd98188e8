//! Detects texts that could pass for a plain list of numbers, but whose writer meant something else.
//!
//! Examples are a numbered list, amounts such as `$50,500`, clock times, and a matrix. The reader of lists calls these
//! functions first. They rewrite the text where its meaning is clear, and refuse it otherwise.

use super::{
    clean::shown,
    spelling::{GROUP, POINT_CURRENCIES},
    style::{clock_time, is_digits},
};
use crate::{Error, Result};

/// Marks the commas of amounts such as `$50,500` as grouping thousands, so that they do not separate numbers.
pub(super) fn with_grouped_amounts(text: &str) -> String {
    let is_latex = text.matches('$').count() <= 4 && text.trim_end().trim_end_matches(['.', ',']).ends_with('$');
    if is_latex {
        return text.into();
    }
    let mut grouped = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((at, sign)) = rest.match_indices(POINT_CURRENCIES).next() {
        let (head, tail) = rest.split_at(at + sign.len());
        grouped.push_str(head);
        rest = tail;
        let mut digits = leading_digits(rest);
        let may_lead = (1..=3).contains(&digits) && !rest.starts_with('0');
        while may_lead && rest[digits..].strip_prefix(',').is_some_and(|group| leading_digits(group) == 3) {
            grouped.push_str(&rest[..digits]);
            grouped.push(GROUP);
            rest = &rest[digits + 1..];
            digits = 3;
        }
    }
    grouped + rest
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Takes the item numbers off a cleaned list whose lines start with `1. `, `2. ` and so on, or with `1) ` or `1: `.
pub(super) fn without_item_numbers(text: &str) -> Result<String> {
    let mut items = Vec::new();
    let mut count = 0;
    for line in text.split('\n').map(str::trim) {
        if line.is_empty() {
            items.push(line);
            continue;
        }
        count += 1;
        let item = line.strip_prefix(&count.to_string()).and_then(|rest| rest.strip_prefix(['.', ')', ':']));
        match item {
            // NumPy ends every whole number with a point, and not only the first of a line.
            Some(item) if item.starts_with([' ', '\t']) && !item.ends_with('.') => items.push(item.trim_start()),
            _ => return refuse_item_numbers_in_line(text).map(|()| text.into()),
        }
    }
    if count > 1 { Ok(items.join("\n")) } else { refuse_item_numbers_in_line(text).map(|()| text.into()) }
}

/// Refuses `1. 16, 2. 22, 3. 23`, and a numbered list that has a title or a gap.
fn refuse_item_numbers_in_line(text: &str) -> Result<()> {
    let words: Vec<&str> = text.split_whitespace().take(20).collect();
    // NumPy prints `[1. 5.5 2. 7.]`, and always in brackets.
    let is_numbered =
        |four: &&[&str]| four[0] == "1." && four[2] == "2." && !four[1].ends_with('.') && !text.contains('[');
    match words.windows(4).find(is_numbered) {
        Some(four) => Err(Error::input(format!(
            "In {} the numbers with a point could number the items, or be items. Remove them, or their points.",
            shown(&four.join(" "))
        ))),
        None => Ok(()),
    }
}

/// Whether a word is a clock time that nobody would write as a range, such as `1:05` or `2:30.5`.
pub(super) fn is_surely_a_time(word: &str) -> bool {
    let has_zero_in_front = |part: &str| part.len() > 1 && part.starts_with('0') && is_digits(&part[..2]);
    word.contains(':')
        && clock_time(word).is_some()
        && (word.contains(['.', ',']) || word.split(':').any(has_zero_in_front))
}

/// Refuses coefficients such as `2:30, 3:15`, which could be times or ranges. Ranges that follow one another are
/// ranges.
pub(super) fn refuse_times_or_ranges(text: &str) -> Result<()> {
    // A program's calls, such as `c(1:10, 1:10)`, show that these are ranges.
    if !text.contains(':') || text.contains('(') {
        return Ok(());
    }
    let words = text.split(|c: char| c.is_whitespace() || ",;[]{}\"'".contains(c));
    let words: Vec<&str> = words.filter(|word| word.starts_with(|c: char| c.is_ascii_digit())).collect();
    let with_colon: Vec<&str> = words.iter().copied().filter(|word| word.contains(':')).collect();
    let are_times = with_colon.iter().all(|word| clock_time(word).is_some());
    if !are_times || with_colon.iter().any(|word| is_surely_a_time(word)) {
        return Ok(());
    }
    let ends: Vec<u64> =
        with_colon.iter().flat_map(|word| word.split(':')).filter_map(|end| end.parse().ok()).collect();
    let in_a_column = words.len() > 1 && text.trim().lines().count() == words.len();
    let are_ranges = !in_a_column && (with_colon.len() == 1 || ends.is_sorted_by(|earlier, later| earlier < later));
    match with_colon.first() {
        Some(word) if !are_ranges => {
            let seconds = clock_time(word).unwrap_or_default();
            Err(Error::input(format!(
                "{} could be a time of {seconds} seconds, or a range of numbers. \
                 Write a time as {word}.0, or a range as 1..30.",
                shown(word)
            )))
        }
        _ => Ok(()),
    }
}

/// Refuses coefficients in nested brackets, such as `[[0, 5], [6, 1]]`. One row or one column of them is a list.
pub(super) fn refuse_matrix(text: &str) -> Result<()> {
    // For each open bracket, where its contents start. That is `None` for a call, such as `c(` or `Fraction(`.
    let mut open: Vec<Option<usize>> = Vec::new();
    let mut rows = 0;
    for (at, bracket) in text.match_indices(['(', '[', '{', ')', ']', '}']) {
        if "([{".contains(bracket) {
            let is_call = text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '}');
            open.push((!is_call).then_some(at + 1));
        } else if let Some(Some(start)) = open.pop()
            && matches!(open.last(), Some(Some(_)))
            // Neither `[1, 2]*3` nor `(3 times)` is a row.
            && !text[at + 1..].trim_start().starts_with('*')
            && !text[start..at].trim_end().ends_with(char::is_alphabetic)
        {
            let mut items = text[start..at].split([' ', ',', ';', '\t', '\n']).filter(|item| !item.is_empty());
            rows += usize::from(items.nth(1).is_some());
        }
        if rows > 1 {
            return Err(Error::input(
                "These brackets hold a matrix, but the coefficients are one list with a number for each position. \
                 If that is what you mean, remove the inner brackets.",
            ));
        }
    }
    Ok(())
}

/// Refuses coefficients in lines such as `1 16`, `2 22`, `3 23`, whose first numbers only count the lines.
pub(super) fn refuse_index_column(text: &str) -> Result<()> {
    const TELLING_LINES: usize = 3;
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let starts_with_count = |(line, count): (&str, usize)| {
        let words: Vec<&str> = line.split_whitespace().take(3).collect();
        words.len() == 2 && words[0].parse() == Ok(count) && !has_thousands(words[1])
    };
    if lines.clone().nth(TELLING_LINES - 1).is_some() && lines.zip(1..).all(starts_with_count) {
        return Err(Error::input(
            "The first number of each line could count the lines, or be a coefficient. \
             Remove those numbers, or write all the coefficients on one line.",
        ));
    }
    Ok(())
}

/// Whether a word that follows `1 ` may be the rest of the same number, as in `1 250,5`.
fn has_thousands(word: &str) -> bool {
    leading_digits(word) == 3
}
