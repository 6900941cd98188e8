//! What a person most likely means by a table. The page shows these guesses, and no call relies on them.

use crate::text::{
    files::sheet::{Sheet, has_role},
    nearest::folded,
};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// Words in the header of what is to be had the most of, of what is to be kept low, of names, and of mere numbering.
const GAINS: &str =
    "points pts fppg projection score value profit gain rating utility benefit return revenue relevance nutzen";
const COSTS: &str = "weight priority penalty cost urgency";
const NAMES: &str = "name nickname player job task item product project title";
const NUMBERING: &str = "id no nr № # index i row position rank year";

/// The rows that a choice has at first, unless that is over half of them.
const CHOSEN: usize = 5;

/// What is to be found.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Aim {
    /// A gain is likely maximised by a choice of rows, and anything else minimised by an order of them.
    pub gain: bool,
    pub chosen: usize,
}

fn has_word(header: &str, words: &str) -> bool {
    folded(header)
        .split(|c: char| c.is_whitespace() || "_-./()".contains(c))
        .any(|word| words.split(' ').any(|known| known == word))
}

pub(super) fn aim(header: &str, rows: usize) -> Aim {
    Aim { gain: has_word(header, GAINS), chosen: CHOSEN.min(rows.div_ceil(2)) }
}

/// The columns of the coefficients, the elements and the names.
pub(super) fn roles(sheet: &Sheet) -> [Option<usize>; 3] {
    let columns = || (0..sheet.width()).filter(|&column| sheet.is_filled(column));
    let known = |role: usize| columns().find(|&column| has_role(sheet.header(column), role, None));
    let (numeric, labels): (Vec<_>, Vec<_>) = columns().partition(|&column| sheet.is_mostly_numeric(column));
    let called =
        |among: &[usize], words: &str| among.iter().copied().find(|&column| has_word(sheet.header(column), words));
    let telling = |column: &usize| {
        sheet.header.is_none() || !(sheet.header(*column).is_empty() || has_word(sheet.header(*column), NUMBERING))
    };

    let pair = sheet.header.is_none() && labels.is_empty() && numeric.len() == 2;
    let elements = known(1).or(numeric.last().copied().filter(|_| pair));
    let measures: Vec<_> =
        numeric.iter().copied().filter(|&column| telling(&column) && Some(column) != elements).collect();
    let by_place = if sheet.header.is_some() { measures.last() } else { measures.first() };
    let coefficients = known(0).or(called(&measures, GAINS)).or(called(&measures, COSTS)).or(by_place.copied());

    // Names are all different, or nearly.
    let different =
        |&column: &usize| 10 * sheet.column(column).into_iter().collect::<FxHashSet<_>>().len() > 9 * sheet.rows.len();
    let labels: Vec<_> = labels.into_iter().filter(different).collect();
    let names =
        known(2).or(called(&labels, NAMES)).or(labels.iter().copied().find(telling)).or(labels.first().copied());
    [coefficients, elements, names]
}

/// A pasted text as a table with delimiters, if it may be one. Unless it is `keen`, commas and spaces do not count.
pub(crate) fn pasted_table(text: &str, keen: bool) -> Option<String> {
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(20).collect();
    let most_have = |mark: char| {
        lines.len() > 1
            && 2 * lines.iter().filter(|line| line.trim_end_matches(mark).contains(mark)).count() > lines.len()
    };
    if most_have('\t') || most_have('|') {
        return Some(text.into());
    }
    if !keen || lines.iter().any(|line| line.starts_with(['[', '(', '{', '+', '>', '\\']) || line.contains('=')) {
        return None;
    }
    // One number a line may have a decimal comma, and a wrapped list ends its lines with commas.
    let listed = |line: &&str| {
        line.ends_with(',')
            || (line.matches(',').count() <= 1 && !line.contains(|c: char| c == ' ' || c.is_alphabetic()))
    };
    if most_have(';') || (most_have(',') && !lines.iter().filter(|line| line.contains(',')).all(listed)) {
        return Some(text.into());
    }
    let words = |line: &str| line.split_ascii_whitespace().count();
    let aligned =
        most_have(' ') && !text.contains([',', '+']) && lines.iter().all(|line| words(line) == words(lines[0]));
    aligned
        .then(|| text.lines().map(|line| line.split_ascii_whitespace().collect::<Vec<_>>().join("\t") + "\n").collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// These are model-labelled.
    #[test]
    fn a_paste_is_a_table_only_if_it_has_columns() {
        for text in
            ["9\t1\n8\t2", "a,b\nx,1\ny,2", "9;1\n8;2", "9, 1\n8, 2", "9 1\n8 2", "| a | b |\n|--|--|\n| 1 | 2 |"]
        {
            assert!(pasted_table(text, true).is_some(), "{text}");
        }
        for text in ["9\t8\t7", "9\n8,4\n5,95", "9, 8,\n7, 6,", "[[9 8]\n [7 6]]", "9x1 + 8x2\n+ 7x3 + x4", "9\t\n8\t"]
        {
            assert!(pasted_table(text, true).is_none(), "{text}");
        }
    }
}
