//! A list of numbers as people type or paste it.
//!
//! A comma or a space between digits may part two numbers or stand within one. Each way to cut the text that someone
//! may have meant is tried, and the list is read only if all that work agree.

use super::{
    clean::{FIRM_COMMA, GROUP, clean},
    marks::{Decimal, Style, shown, styles, two_readings},
    progression::{Sequence, numerals},
    repeats,
    wrappers::unwrap,
};
use crate::{Code, Error, Number, Result, limits, number::past_limit};

/// A word, and the line that it is on.
type Word<'a> = (&'a str, usize);

/// Reads a list. `told` settles the numbers that have two readings.
pub(crate) fn read(text: &str, told: Option<Decimal>) -> Result<Vec<Number>> {
    check_size(text)?;
    let numbers = repeats::refuse_products(text).and_then(|()| read_clean(&clean(text), told));
    if text.trim().contains(['\n', '\r']) { numbers } else { numbers.map_err(Error::on_no_line) }
}

/// Refuses at a glance what is far too long. No number has more than 30 runs of digits, or a run of 1 000.
pub(crate) fn check_size(text: &str) -> Result<()> {
    limits::check_text(text.len())?;
    let (mut runs, mut length) = (0, 0);
    for (at, byte) in text.bytes().enumerate() {
        length = if byte.is_ascii_digit() { length + 1 } else { 0 };
        runs += usize::from(length == 1);
        if length == 1000 {
            return Err(past_limit(&text[at + 1 - length..]));
        }
        limits::check_list(runs / 30)?;
    }
    Ok(())
}

pub(crate) fn read_clean(text: &str, told: Option<Decimal>) -> Result<Vec<Number>> {
    let text = tightened(&unwrap(&repeats::joined(text)?)?);
    let cells = cells(&text)?;
    let spaced = |cell: &&Word| cell.0.contains(' ');
    if let Some((cell, line)) = cells.iter().find(spaced).filter(|_| cells.len() > 1)
        && cells.iter().filter(spaced).all(|cell| is_mixed_number(cell.0))
    {
        let cause = format!("{} could be one number or two. Write it as one fraction, or add a comma.", shown(cell));
        return Err(Error::input(cause).on_line(*line));
    }
    let words: Vec<Word> =
        cells.iter().flat_map(|&(cell, line)| cell.split(' ').map(move |word| (word, line))).collect();
    let joined: Vec<_> = cells.iter().map(|(cell, _)| cell.replace(' ', &GROUP.to_string())).collect();
    let joined: Vec<Word> = joined.iter().zip(&cells).map(|(word, cell)| (word.as_str(), cell.1)).collect();

    let mut cuts = Vec::new();
    let padded = cells.iter().any(|cell| has_padded_part(cell.0, ' '));
    if words.len() > cells.len()
        && (cells.len() > 1 || padded)
        && cells.iter().filter(spaced).all(|cell| is_grouped(cell.0))
    {
        cuts.push(joined);
    }
    // Spaces part numbers along with other marks only in the rows of a matrix, or in lines that were wrapped.
    let rows = !text.contains('\t')
        && !text.contains(", ")
        && (!text.contains(';') || words.len().is_multiple_of(cells.len()));
    if !padded && (cuts.is_empty() || rows) {
        cuts.push(words);
    } else if let Some((cell, line)) = cells.iter().find(|cell| cuts.is_empty() && has_padded_part(cell.0, ' ')) {
        let cause =
            format!("{} seems to group thousands with spaces. Put semicolons between the numbers.", shown(cell));
        return Err(Error::input(cause).on_line(*line));
    }
    let cuts: Vec<_> = cuts.into_iter().flat_map(|words| comma_cuts(words, &text)).collect();
    agreed(&cuts, told)
}

/// Takes out the spaces that part nothing, and leaves single ones.
fn tightened(text: &str) -> String {
    let mut tight = String::with_capacity(text.len());
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let sign = tight.strip_suffix(['-', '+']).map(|head| head.trim_end_matches(' '));
        let signed = sign.is_some_and(|head| head.is_empty() || head.ends_with([',', ';', '\t', '\n']));
        let bound = signed || tight.is_empty() || tight.ends_with(['/', ':']) || word.starts_with(['/', ':', '%']);
        tight.extend([if bound { "" } else { " " }, word]);
    }
    tight
}

/// Cuts at every mark that surely parts numbers, other than a space.
fn cells(text: &str) -> Result<Vec<Word<'_>>> {
    let mut cells = Vec::new();
    for (line, number) in text.split('\n').zip(1..) {
        let (line, mut start, mut last_mark) = (line.trim(), 0, None);
        for (at, mark) in line.char_indices().chain([(line.len(), '\n')]) {
            let tight = |side: Option<char>| side.is_some_and(|c| !" \t;,&".contains(c));
            let loose = mark == ',' && !(tight(line[..at].chars().next_back()) && tight(line[at + 1..].chars().next()));
            if !loose && !";\t&\n".contains(mark) {
                continue;
            }
            let cell = line[start..at].trim();
            if !cell.is_empty() {
                cells.push((cell, number));
                limits::check_list(cells.len() / 2)?;
            } else if mark != '\n' && last_mark.map_or(cells.is_empty(), |last| (last == '\t') == (mark == '\t')) {
                let near = line[..at].rsplit([' ', '\t']).next().unwrap_or_default();
                let near = shown(&line[at - near.len()..=at]);
                let cause = format!("A number is missing at {near}. Fill it in, or remove a separator.");
                return Err(Error::input(cause).on_line(number));
            }
            (start, last_mark) = (at + 1, Some(mark));
        }
    }
    Ok(cells)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_grouped(cell: &str) -> bool {
    let units = cell.split(['.', ',']).next().unwrap_or_default();
    !cell[units.len()..].contains(' ') && Style::Mixed.read(&cell.replace(' ', &GROUP.to_string())).is_ok()
}

fn is_mixed_number(cell: &str) -> bool {
    let parts =
        cell.trim_start_matches('-').split_once(' ').and_then(|(whole, rest)| Some((whole, rest.split_once('/')?)));
    parts.is_some_and(|(whole, (above, below))| [whole, above, below].into_iter().all(is_digits))
}

/// Whether cutting at `mark` leaves a part like the `000` of `1,000`, which nobody writes as a number of its own.
fn has_padded_part(text: &str, mark: char) -> bool {
    let padded = |part: &str| part.starts_with('0') && part[1..].starts_with(|c: char| c.is_ascii_digit());
    !padded(text) && text.split(mark).any(padded)
}

/// The ways to take the commas within `words`, the likeliest first.
fn comma_cuts<'a>(words: Vec<Word<'a>>, text: &str) -> Vec<Vec<Word<'a>>> {
    let split = |mark: char| -> Vec<Word> {
        words.iter().flat_map(|&(word, line)| word.split(mark).map(move |part| (part, line))).collect()
    };
    let commas: Vec<usize> = words.iter().map(|(word, _)| word.matches(',').count()).collect();
    if let [(word, _)] = words[..]
        && word.contains(GROUP)
        && !word.contains([',', FIRM_COMMA, '…', ':'])
    {
        return vec![split(GROUP), words];
    }
    if commas.iter().all(|&count| count == 0) || words.iter().any(|word| has_padded_part(word.0, ',')) {
        return vec![words];
    }
    if words.len() == 1 {
        return vec![split(',')];
    }
    let others_part = text.trim_end_matches([',', ' ', '\n']).matches(',').count() > commas.iter().sum();
    let (last, full) = (commas[commas.len() - 1], &commas[..commas.len() - 1]);
    let wrapped = last < commas[0] && words.windows(2).all(|pair| pair[0].1 < pair[1].1);
    let rows = full.iter().all(|&count| count == commas[0]) && (last == commas[0] || wrapped);
    let whole = styles(words.iter().flat_map(|word| numerals(word.0)), None);
    let readable = words.iter().flat_map(|word| numerals(word.0)).all(|numeral| whole[0].read(numeral).is_ok());
    if others_part || (rows && (commas[0] > 1 || !readable)) { vec![split(','), words] } else { vec![words] }
}

/// The one list that the `cuts` can be read as.
fn agreed(cuts: &[Vec<Word>], told: Option<Decimal>) -> Result<Vec<Number>> {
    let mut readings = Vec::new();
    let mut failure = None;
    for words in cuts {
        for style in styles(words.iter().flat_map(|word| numerals(word.0)), told) {
            match sequence(words, style) {
                Ok(numbers) => readings.push((numbers, words, style)),
                Err(error) if error.code() == Code::Limit => return Err(error),
                Err(error) => failure = failure.or(Some(error)),
            }
        }
    }
    let as_told = |(_, words, style): &(_, &Vec<Word>, Style)| {
        told.is_some_and(|told| {
            *style == told.into() && (told == Decimal::Point || words.iter().any(|word| word.0.contains(',')))
        })
    };
    if readings.iter().any(as_told) {
        readings.retain(as_told);
    }
    let Some((numbers, words, _)) = readings.first() else { return failure.map_or(Ok(Vec::new()), Err) };
    let Some((others, other_words, _)) = readings.iter().find(|(others, ..)| others != numbers) else {
        return Ok(readings.swap_remove(0).0);
    };
    let at = numbers.iter().zip(others).take_while(|(one, other)| one == other).count();
    let coarser = if words.len() < other_words.len() { words } else { other_words };
    let doubtful = |word: &&Word| word.0.contains([',', '.', FIRM_COMMA, GROUP]);
    let (word, line) = coarser.iter().skip(at).find(doubtful).or(coarser.iter().find(doubtful)).unwrap_or(&coarser[0]);
    let reading = |numbers: &[Number], words: &[Word]| {
        let parts = if words.len() > coarser.len() { 2 } else { 1 };
        numbers.iter().skip(at).take(parts).map(Number::to_string).collect::<Vec<_>>().join(" and ")
    };
    Err(two_readings(word, &reading(numbers, words), &reading(others, other_words)).on_line(*line))
}

fn sequence(words: &[Word], style: Style) -> Result<Vec<Number>> {
    let mut sequence = Sequence::default();
    for (word, line) in words {
        sequence.push(word, style).map_err(|error| error.on_line(*line))?;
    }
    sequence.finish().map_err(|error| error.on_line(words.last().map_or(1, |word| word.1)))
}
