//! A list of numbers as people type or paste it.
//!
//! A comma or a space between digits may separate two numbers, or stand within one: `1,5` and `1 500`. So the text is
//! first split into *cells*, at the marks that surely separate. Each way that someone may have meant to split those
//! into words is a *cut*. Every cut is read in every style that fits it, and the list is accepted only if all readings
//! agree.

use super::{
    clean::{clean, shown},
    lookalikes,
    marks::{Decimal, Evidence, Place, two_readings},
    progression::{Colon, Sequence, numerals},
    repeats,
    spelling::{FIRM_COMMA, GROUP, POINT_CURRENCIES},
    style::{Style, is_digits},
    wrappers::unwrap,
};
use crate::{Code, Error, Number, Result, limits, number::past_limit};

/// A piece of the cleaned text, and the line that it is on.
#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    line: usize,
}

type Cut<'a> = Vec<Word<'a>>;

/// Reads a list. `told` settles the numbers that have two readings.
pub(crate) fn read(text: &str, told: Option<Decimal>) -> Result<Vec<Number>> {
    read_checked(text, told, |_| Ok(()))
}

/// Reads the coefficients. Unlike the elements, they are data: seldom a run of ranges, and often cut out of a table.
pub(crate) fn read_coefficients(text: &str, told: Option<Decimal>) -> Result<Vec<Number>> {
    read_checked(text, told, |cleaned| {
        lookalikes::refuse_matrix(cleaned)?;
        lookalikes::refuse_index_column(cleaned)?;
        lookalikes::refuse_times_or_ranges(cleaned)
    })
}

fn read_checked(text: &str, told: Option<Decimal>, check: fn(&str) -> Result<()>) -> Result<Vec<Number>> {
    check_size(text)?;
    let read = || {
        repeats::refuse_products(text)?;
        let has_amounts = text.contains(POINT_CURRENCIES) && told != Some(Decimal::Comma);
        let cleaned = if has_amounts { clean(&lookalikes::with_grouped_amounts(text)) } else { clean(text) };
        let cleaned = lookalikes::without_item_numbers(&cleaned)?;
        check(&cleaned)?;
        read_cleaned(&cleaned, told)
    };
    read().map_err(|error| {
        let error = error.at_quotation_in(text);
        if text.trim().contains(['\n', '\r']) { error } else { error.on_no_line() }
    })
}

/// Refuses at a glance what is far too long.
pub(crate) fn check_size(text: &str) -> Result<()> {
    const MOST_RUNS_IN_A_NUMBER: usize = 30;
    const LONGEST_RUN: usize = 1000;
    limits::check_text(text.len())?;
    let mut runs_of_digits = 0;
    let mut length = 0;
    for (at, byte) in text.bytes().enumerate() {
        length = if byte.is_ascii_digit() { length + 1 } else { 0 };
        runs_of_digits += usize::from(length == 1);
        if length == LONGEST_RUN {
            return Err(past_limit(&text[at + 1 - length..]));
        }
        limits::check_list(runs_of_digits / MOST_RUNS_IN_A_NUMBER)?;
    }
    Ok(())
}

fn read_cleaned(text: &str, told: Option<Decimal>) -> Result<Vec<Number>> {
    let text = tightened(&unwrap(&repeats::joined(text)?)?);
    let cells = cells(&text)?;
    refuse_mixed_numbers(&cells)?;
    let grouped: Vec<String> = cells.iter().map(|cell| cell.text.replace(' ', &GROUP.to_string())).collect();
    let grouped: Cut = grouped.iter().zip(&cells).map(|(text, cell)| Word { text, line: cell.line }).collect();
    let cuts = space_cuts(&cells, grouped, &text)?;
    let cuts: Vec<Cut> = cuts.into_iter().flat_map(|words| comma_cuts(words, &text)).collect();
    agreed(&cuts, told)
}

/// Takes out the spaces that separate nothing, as in `- 3` and `1 / 3`, and leaves single ones elsewhere.
fn tightened(text: &str) -> String {
    let mut tight = String::with_capacity(text.len());
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let before_sign = tight.strip_suffix(['-', '+']).map(|head| head.trim_end_matches(' '));
        let follows_sign = before_sign.is_some_and(|head| head.is_empty() || head.ends_with([',', ';', '\t', '\n']));
        let is_bound = follows_sign || tight.ends_with(['/', ':']) || word.starts_with(['/', ':', '%']);
        if !is_bound && !tight.is_empty() {
            tight.push(' ');
        }
        tight.push_str(word);
    }
    tight
}

/// Splits the text at every mark that surely separates numbers, other than a space.
fn cells(text: &str) -> Result<Cut<'_>> {
    let mut cells = Vec::new();
    for (line, number) in text.split('\n').map(str::trim).zip(1..) {
        let mut start = 0;
        let mut last_mark = None;
        for (at, mark) in line.char_indices().chain([(line.len(), '\n')]) {
            if !surely_separates(line, at, mark) {
                continue;
            }
            let cell = line[start..at].trim();
            // A tab beside another mark only lines the numbers up.
            let repeats_mark = last_mark.map_or(cells.is_empty(), |last| (last == '\t') == (mark == '\t'));
            if !cell.is_empty() {
                cells.push(Word { text: cell, line: number });
                limits::check_list(cells.len() / 2)?;
            } else if mark != '\n' && repeats_mark {
                let before = line[..at].rsplit([' ', '\t']).next().unwrap_or_default();
                let near = shown(&line[at - before.len()..=at]);
                let cause = format!("A number is missing at {near}. Fill it in, or remove a separator.");
                return Err(Error::input(cause).on_line(number));
            }
            start = at + 1;
            last_mark = Some(mark);
        }
    }
    Ok(cells)
}

fn surely_separates(line: &str, at: usize, mark: char) -> bool {
    let touches = |neighbour: Option<char>| neighbour.is_some_and(|c| !" \t;,&".contains(c));
    match mark {
        ',' => !touches(line[..at].chars().next_back()) || !touches(line[at + 1..].chars().next()),
        _ => ";\t&\n".contains(mark),
    }
}

/// Refuses a list such as `1 1/2, 2`.
fn refuse_mixed_numbers(cells: &[Word]) -> Result<()> {
    let is_mixed_number = |cell: &Word| {
        let Some((whole, fraction)) = cell.text.trim_start_matches('-').split_once(' ') else { return false };
        is_digits(whole) && fraction.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below))
    };
    let mut spaced = cells.iter().filter(|cell| cell.text.contains(' '));
    match spaced.next() {
        Some(cell) if cells.len() > 1 && is_mixed_number(cell) && spaced.all(is_mixed_number) => {
            let cause = "could be one number or two. Write it as one fraction, or add a comma.";
            Err(Error::input(format!("{} {cause}", shown(cell.text))).on_line(cell.line))
        }
        _ => Ok(()),
    }
}

fn split_at<'a>(words: &[Word<'a>], mark: char) -> Cut<'a> {
    words.iter().flat_map(|word| word.text.split(mark).map(|text| Word { text, line: word.line })).collect()
}

/// The ways to take the spaces within `cells`: as grouping thousands, which gives the cut `grouped`, or as separators.
fn space_cuts<'a>(cells: &[Word<'a>], grouped: Cut<'a>, text: &str) -> Result<Vec<Cut<'a>>> {
    let words = split_at(cells, ' ');
    let padded = cells.iter().find(|cell| has_padded_part(cell.text, ' '));
    let may_group = words.len() > cells.len()
        && (cells.len() > 1 || padded.is_some())
        && cells.iter().filter(|cell| cell.text.contains(' ')).all(|cell| is_grouped_by_spaces(cell.text));
    // Spaces separate numbers along with other marks only in the rows of a matrix, or in lines that were wrapped.
    let may_be_rows = !text.contains('\t')
        && !text.contains(", ")
        && (!text.contains(';') || words.len().is_multiple_of(cells.len()));
    match (may_group, padded) {
        (true, None) if may_be_rows => Ok(vec![grouped, words]),
        (true, _) => Ok(vec![grouped]),
        (false, None) => Ok(vec![words]),
        (false, Some(cell)) => {
            let cause = "seems to group thousands with spaces. Put semicolons between the numbers.";
            Err(Error::input(format!("{} {cause}", shown(cell.text))).on_line(cell.line))
        }
    }
}

fn is_grouped_by_spaces(cell: &str) -> bool {
    let whole = cell.split(['.', ',']).next().unwrap_or_default();
    !cell[whole.len()..].contains(' ') && Style::Mixed.read(&cell.replace(' ', &GROUP.to_string())).is_ok()
}

/// Whether splitting at `mark` leaves a part like the `000` of `1,000`, which nobody writes as a number of its own.
fn has_padded_part(text: &str, mark: char) -> bool {
    let is_padded = |part: &str| part.starts_with('0') && part[1..].starts_with(|c: char| c.is_ascii_digit());
    !is_padded(text) && text.split(mark).any(is_padded)
}

/// The ways to take the commas within `words`, the likeliest first.
fn comma_cuts<'a>(words: Cut<'a>, text: &str) -> Vec<Cut<'a>> {
    // Unbreakable spaces may separate the numbers of a list that has no other marks.
    if let [word] = words[..]
        && word.text.contains(GROUP)
        && !word.text.contains([',', FIRM_COMMA, '…', ':'])
    {
        return vec![split_at(&words, GROUP), words];
    }
    let commas: Vec<usize> = words.iter().map(|word| word.text.matches(',').count()).collect();
    if commas.iter().all(|&count| count == 0) || words.iter().any(|word| has_padded_part(word.text, ',')) {
        return vec![words];
    }
    let [first, .., last] = commas[..] else { return vec![split_at(&words, ',')] };

    let other_commas_separate = text.trim_end_matches([',', ' ', '\n']).matches(',').count() > commas.iter().sum();
    let is_wrapped = last < first && words.windows(2).all(|pair| pair[0].line < pair[1].line);
    let are_rows = commas[..commas.len() - 1].iter().all(|&count| count == first) && (last == first || is_wrapped);
    let style = styles(&words, None)[0];
    let are_numbers = words.iter().flat_map(|word| numerals(word.text)).all(|numeral| style.read(numeral).is_ok());
    if other_commas_separate || (are_rows && (first > 1 || !are_numbers)) {
        vec![split_at(&words, ','), words]
    } else {
        vec![words]
    }
}

fn styles(words: &[Word], told: Option<Decimal>) -> Vec<Style> {
    Evidence::of(words.iter().flat_map(|word| numerals(word.text))).decide(told, Place::List).styles()
}

/// One cut, read in one style.
struct Reading<'a> {
    numbers: Vec<Number>,
    words: &'a [Word<'a>],
    style: Style,
}

impl Reading<'_> {
    fn bears_out(&self, told: Option<Decimal>) -> bool {
        match told {
            Some(Decimal::Point) => self.style == Style::Point,
            Some(Decimal::Comma) => self.style == Style::Comma && self.words.iter().any(|word| word.text.contains(',')),
            None => false,
        }
    }
}

/// The one list that the `cuts` can be read as.
fn agreed(cuts: &[Cut], told: Option<Decimal>) -> Result<Vec<Number>> {
    let mut readings = Vec::new();
    let mut first_failure = None;
    for words in cuts {
        for style in styles(words, told) {
            match sequence(words, style) {
                Ok(numbers) => readings.push(Reading { numbers, words, style }),
                Err(error) if error.code() == Code::Limit => return Err(error),
                Err(error) => first_failure = first_failure.or(Some(error)),
            }
        }
    }
    if readings.iter().any(|reading| reading.bears_out(told)) {
        readings.retain(|reading| reading.bears_out(told));
    }
    let mut readings = readings.into_iter();
    let Some(first) = readings.next() else { return first_failure.map_or(Ok(Vec::new()), Err) };
    match readings.find(|other| other.numbers != first.numbers) {
        Some(other) => Err(disagreement(&first, &other)),
        None => Ok(first.numbers),
    }
}

/// The error that names the first word on which two readings differ, and gives both.
fn disagreement(one: &Reading, other: &Reading) -> Error {
    let agreed = one.numbers.iter().zip(&other.numbers).take_while(|(one, other)| one == other).count();
    let coarser = if one.words.len() < other.words.len() { one.words } else { other.words };
    let has_mark = |word: &&Word| word.text.contains([',', '.', FIRM_COMMA, GROUP]);
    let word = coarser.iter().skip(agreed).find(has_mark).or(coarser.iter().find(has_mark)).unwrap_or(&coarser[0]);
    let meaning = |reading: &Reading| {
        let parts = if reading.words.len() > coarser.len() { 2 } else { 1 };
        reading.numbers.iter().skip(agreed).take(parts).map(Number::to_string).collect::<Vec<_>>().join(" and ")
    };
    two_readings(word.text, &meaning(one), &meaning(other)).on_line(word.line)
}

fn sequence(words: &[Word], style: Style) -> Result<Vec<Number>> {
    let has_times = words.iter().any(|word| lookalikes::is_surely_a_time(word.text));
    let mut sequence = Sequence::new(style, if has_times { Colon::Time } else { Colon::Range });
    for word in words {
        sequence.push(word.text).map_err(|error| error.on_line(word.line))?;
    }
    sequence.finish().map_err(|error| error.on_line(words.last().map_or(1, |word| word.line)))
}
