//! Finds the rows of a table that only add up the others.

use super::sheet::Sheet;
use crate::{
    Number,
    text::{nearest::folded, numbers::cells},
};
use std::cell::LazyCell;

/// What such a row is called, in some languages, and what rows of averages are.
const WORDS: &str = "total totals subtotal sum summe gesamt gesamtsumme insgesamt totale totaux somme totaal suma soma somma \
    summa totalt razem łącznie ogółem celkem spolu součet összesen toplam yhteensä kokku ukupno σύνολο разом всього усього \
    сума підсумок итого итог всего сумма общо 合计 总计 合計 總計 합계 총계 المجموع कुल jumlah tổng σ ∑ average mean avg";

/// With this many rows above it, a named last row that equals their sum is no coincidence.
const TELLING_ROWS: usize = 5;

/// The indices of the rows that seem to hold totals.
pub(crate) fn totals(sheet: &Sheet) -> Vec<usize> {
    let Some(last) = sheet.rows.len().checked_sub(1).filter(|&last| last >= 2) else { return Vec::new() };
    let (numeric, labels): (Vec<_>, Vec<_>) = (0..sheet.width())
        .filter(|&column| sheet.is_filled(column))
        .partition(|&column| sheet.is_mostly_numeric(column));
    // Labels are looked for in the first columns, where such rows have them.
    let texts = |row: usize| {
        sheet.rows[row]
            .cells
            .iter()
            .filter(|cell| !cell.is_empty())
            .take(2)
            .filter(|cell| cell.len() < 40)
            .map(|cell| folded(cell))
    };
    let is_word = |word: &str| !word.is_empty() && WORDS.contains(word) && WORDS.split(' ').any(|known| known == word);
    let says_so =
        |row: usize| texts(row).any(|text| text.split(|c: char| c.is_whitespace() || "():*".contains(c)).any(is_word));
    let says_only_so =
        |row: usize| texts(row).any(|text| is_word(text.trim_start_matches("grand ").trim_end_matches([':', '.'])));

    let mut totals: Vec<usize> = (0..=last).filter(|&row| says_so(row)).collect();
    // Where many rows say so, it is part of what they are called.
    if 2 * totals.len() > sheet.rows.len() {
        totals.clear();
    }
    let mut suspects = totals.clone();
    suspects.extend((totals.last() != Some(&last)).then_some(last));
    // The first column usually settles it, so the others are only added up when asked.
    let sums_in = |&column: &usize| {
        let suspects = &suspects;
        LazyCell::new(move || sums(&sheet.column(column), suspects))
    };
    let sums: Vec<_> = numeric.iter().map(sums_in).collect();
    let one_adds_up = |index: usize| sums.iter().any(|sums| sums[index]);
    let all_add_up = |index: usize| sums.len() > 1 && last > 2 && sums.iter().all(|sums| sums[index]);

    let unlabelled = labels.iter().any(|&column| {
        sheet.rows[last].cell(column).is_empty() && sheet.rows[..last].iter().all(|row| !row.cell(column).is_empty())
    });
    let set_apart = labels.first().is_some_and(|&column| {
        let label = sheet.rows[last].cell(column);
        label.ends_with(':') || (last >= TELLING_ROWS && label.chars().count() > 1 && !label.contains(char::is_numeric))
    });
    let is_total = |&(index, &row): &(usize, &usize)| match totals.contains(&row) {
        true => one_adds_up(index) || (says_only_so(row) && suspects[index..].len() == sheet.rows.len() - row),
        false if unlabelled || set_apart => one_adds_up(index),
        false => all_add_up(index),
    };
    suspects.iter().enumerate().filter(is_total).map(|(_, &row)| row).collect()
}

/// For each of the `suspects`, whether its cell is the sum of all other rows, or of those since the suspect before it.
fn sums(cells: &[&str], suspects: &[usize]) -> Vec<bool> {
    let filled: Vec<_> = cells.iter().map(|&cell| if cell.is_empty() { "0" } else { cell }).collect();
    let mut found = vec![false; suspects.len()];
    let readings = match cells::read(&filled) {
        cells::Reading::Sure(numbers, _) => vec![numbers],
        cells::Reading::Either { point, comma, .. } => vec![point, comma],
        cells::Reading::Labels { .. } => Vec::new(),
    };
    for numbers in readings {
        let starts = [0].into_iter().chain(suspects.iter().map(|row| row + 1));
        let runs: Vec<Number> = starts
            .zip(suspects.iter().chain([&numbers.len()]))
            .map(|(start, &end)| numbers[start..end].iter().cloned().sum())
            .collect();
        let all: Number = runs.iter().cloned().sum();
        for (index, &row) in suspects.iter().enumerate() {
            // A total that comes first adds up the last row too.
            let with_last = &all + &numbers[numbers.len() - 1];
            found[index] |= !numbers[row].is_zero()
                && [&all, &runs[index], &with_last].contains(&&numbers[row])
                && (row == 0 || numbers[row] != with_last);
        }
    }
    found
}
