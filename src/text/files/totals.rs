//! Finds the rows of a table that only add up the others.
//!
//! A row is a suspect if it is labelled as a total, or if it is the last and holds the sum in most columns of numbers.
//! One column that adds up among many is a coincidence.

use super::{records::Record, sheet::Sheet};
use crate::{
    Number,
    text::{
        nearest::folded,
        numbers::{
            cells::{Numerals, is_number},
            marks::{Decision, Place},
        },
    },
};
use rustc_hash::FxHashSet;

/// What such a row is called in some languages, and what a row of averages is called.
const WORDS: &str = "total totals subtotal sum summe gesamt gesamtsumme gesamtergebnis insgesamt totale \
    totaux somme totaal suma soma somma summa totalt razem łącznie ogółem celkem spolu součet összesen \
    toplam yhteensä kokku ukupno σύνολο разом всього усього сума підсумок итого итог всего сумма общо 合计 \
    总计 合計 總計 합계 총계 المجموع कुल jumlah tổng σ ∑ average mean avg";

/// With this many rows above it, a named last row that equals their sum is no coincidence, even in a single column.
const TELLING_ROWS: usize = 5;

/// A row with no such label is cleared if none of its first `CLEARING_COLUMNS` numbers is a sum. That saves adding up a
/// whole table.
const CLEARING_COLUMNS: usize = 4;

/// A total may be followed by rows such as a minimum and a maximum. Together they are at most this many.
const CLOSING_ROWS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Label {
    /// `Total`, `Grand total:` or `Team totals`
    Total,
    /// `Subtotal A`, but also `Total Recall`
    MentionsTotal,
    Other,
}

/// The indices of the rows that seem to hold totals.
pub(crate) fn totals(sheet: &Sheet) -> Vec<usize> {
    // Footnotes may follow the last row that has a number.
    let count =
        sheet.rows.iter().rposition(|row| row.cells.iter().any(|cell| is_number(cell))).map_or(0, |last| last + 1);
    if count < 3 {
        return Vec::new();
    }
    let rows = &sheet.rows[..count];
    let words: FxHashSet<&str> = WORDS.split(' ').collect();
    let mut labels: Vec<Label> = rows.iter().map(|row| label(&row.cells, &words)).collect();
    // Where many rows say so, it is part of what they are called.
    if 2 * labels.iter().filter(|&&label| label != Label::Other).count() > count {
        labels.fill(Label::Other);
    }
    let suspects: Vec<usize> = (0..count).filter(|&row| labels[row] != Label::Other || row == count - 1).collect();
    let filled = (0..sheet.width()).filter(|&column| sheet.is_filled(column));
    let (numeric, textual): (Vec<usize>, Vec<usize>) = filled.partition(|&column| sheet.is_mostly_numeric(column));

    let mut tallies = vec![Tally::default(); suspects.len()];
    for &column in &numeric {
        count_sums(&sheet.column(column)[..count], &suspects, &mut tallies);
        if suspects.len() == 1
            && labels[count - 1] == Label::Other
            && tallies[0].sums == 0
            && tallies[0].others >= CLEARING_COLUMNS
        {
            break;
        }
    }

    let is_total = |&(tally, &row): &(&Tally, &usize)| {
        let mostly_sums = tally.sums > tally.others;
        match labels[row] {
            // Its numbers may be rounded sums or averages, so it is enough that it stands among the last rows.
            Label::Total => {
                let is_closing =
                    labels[row..].iter().filter(|&&label| label == Label::Other).count() < CLOSING_ROWS && row >= 2;
                tally.sums > 0 || is_closing
            }
            Label::MentionsTotal => mostly_sums,
            Label::Other => mostly_sums && ((tally.sums > 1 && count > 3) || is_last_row_set_apart(rows, &textual)),
        }
    };
    tallies.iter().zip(&suspects).filter(is_total).map(|(_, &row)| row).collect()
}

/// Such a label is in one of the first two filled cells of its row.
fn label(cells: &[String], words: &FxHashSet<&str>) -> Label {
    const LONGEST: usize = 40;
    let mut label = Label::Other;
    for cell in cells.iter().filter(|cell| !cell.is_empty()).take(2) {
        let text = if cell.len() < LONGEST { folded(cell) } else { String::new() };
        let parts: Vec<&str> =
            text.trim_end_matches('.').split([' ', '(', ')', ':', '*']).filter(|part| !part.is_empty()).collect();
        let is_whole_label = matches!(parts[..], [word] if words.contains(word))
            || matches!(parts[..], [_, "total" | "totals" | "average"]);
        // After a name, such a word is more likely the value of a column, as in `Size: Average`.
        let follows_name =
            cells.iter().find(|cell| !cell.is_empty()).is_some_and(|first| first != cell && !is_number(first));
        if is_whole_label && !follows_name {
            return Label::Total;
        }
        if parts.iter().any(|part| words.contains(part)) {
            label = Label::MentionsTotal;
        }
    }
    label
}

/// Whether the last row lacks a name that all the others have, or has one that could be a word for a total.
fn is_last_row_set_apart(rows: &[Record], textual_columns: &[usize]) -> bool {
    let Some((last, others)) = rows.split_last() else { return false };
    let lacks_name =
        |&column: &usize| last.cell(column).is_empty() && others.iter().all(|row| !row.cell(column).is_empty());
    let name = textual_columns.first().map_or("", |&column| last.cell(column));
    let is_a_word = name.chars().count() > 1 && !name.contains(char::is_numeric);
    textual_columns.iter().any(lacks_name) || name.ends_with(':') || (is_a_word && others.len() >= TELLING_ROWS)
}

/// In how many columns a row holds a sum, and in how many it holds some other number.
#[derive(Clone, Copy, Default)]
struct Tally {
    sums: usize,
    others: usize,
}

/// Adds one column to the tally of each of the `suspects`.
fn count_sums(cells: &[&str], suspects: &[usize], tallies: &mut [Tally]) {
    let numerals = Numerals::new(cells);
    let styles = numerals.evidence.decide(None, Place::Unknown).styles();
    let readings: Vec<Vec<Number>> =
        styles.into_iter().filter_map(|style| numerals.read(Decision::Sure(style)).ok()).collect();
    // A column of zeros adds up whatever the row is.
    if readings.iter().flatten().all(Number::is_zero) {
        return;
    }
    let verdicts: Vec<Vec<bool>> = readings.iter().map(|numbers| are_sums(numbers, suspects)).collect();
    for (index, tally) in tallies.iter_mut().enumerate() {
        if verdicts.iter().any(|are_sums| are_sums[index]) {
            tally.sums += 1;
        } else if !cells[suspects[index]].is_empty() {
            tally.others += 1;
        }
    }
}

/// For each of the `suspects`, whether its number is the sum of all other rows, or of those since the suspect before
/// it.
fn are_sums(numbers: &[Number], suspects: &[usize]) -> Vec<bool> {
    let starts = [0].into_iter().chain(suspects.iter().map(|row| row + 1));
    let runs: Vec<Number> =
        starts.zip(suspects).map(|(start, &end)| numbers[start..end].iter().cloned().sum()).collect();
    let all: Number = runs.iter().cloned().sum();
    // The last row is always a suspect, but a total that comes first adds it up too.
    let with_last = &all + &numbers[numbers.len() - 1];
    let is_sum = |(&row, run): (&usize, &Number)| {
        let number = &numbers[row];
        let totals_rows_below = row == 0 && *number == with_last;
        // A row that equals `with_last` further down would be the last row itself, with nothing but zeros above it.
        let totals_rows_above = *number != with_last && (*number == all || number == run);
        !number.is_zero() && (totals_rows_below || totals_rows_above)
    };
    suspects.iter().zip(&runs).map(is_sum).collect()
}
