//! Guesses what the user means by a table: which column to rank by, which one names the rows, and what to find.
//!
//! The guesses go by the words in the headers and by the cells. A column headed "Points", for example, is probably to
//! be maximised. They are only the default answers in the import dialog, where the user can change them. No call of the
//! library relies on them.

use crate::{
    Decimal, Sense,
    text::{
        files::sheet::Sheet,
        numbers::{cells::is_number, single},
        roles::Role,
    },
};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// Words in the header of something that people want much of.
const GAINS: &str = "points pts fppg projection projected proj score value profit gain rating utility benefit return \
    revenue relevance overall total goals protein proteine proteins nutzen punkte";
/// Words in the header of something that people want little of.
const COSTS: &str = "cost price time duration penalty distance risk";
/// Words in the header of what it costs a job to wait.
const URGENCIES: &str = "weight priority urgency";
const JOBS: &str = "job task activity step";
const NAMES: &str = "name nickname player job task item product project title";
/// Words in the header of numbers that only identify a row.
const IDENTIFIERS: &str = "id ids no nr № # index i row position rank rk year code zip key sku isbn phone unnamed";

/// The rows that a choice has at first, unless that is over half of them.
const CHOSEN: usize = 5;

/// What is to be found.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Task {
    Choose(usize),
    ChooseAny,
    Order,
    /// Arrange the numbers of this column among the rows.
    Arrange(usize),
    /// Give each row a column.
    Assign,
}

/// The lower-case words of a header, which may be written as `AvgPointsPerGame` or `protein[g]`.
fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in header.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() || "№#".contains(c) { c } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

pub(crate) fn has_word(header: &str, known: &str) -> bool {
    words(header).iter().any(|word| known.split(' ').any(|known| known == word))
}

fn with_usual_header(sheet: &Sheet, role: Role) -> Option<usize> {
    (0..sheet.width())
        .find(|&column| Role::of_usual_header(sheet.header(column)) == Some(role) && sheet.is_filled(column))
}

pub(crate) fn names_an_identifier(header: &str) -> bool {
    has_word(header, IDENTIFIERS) && !has_word(header, GAINS)
}

/// Whether a column only numbers the rows, by its header or because its cells count up.
fn is_identifier(sheet: &Sheet, column: usize) -> bool {
    const TELLING_ROWS: usize = 8;
    let header = sheet.header(column);
    let numbers: Option<Vec<i64>> = sheet.column(column).iter().map(|cell| cell.parse().ok()).collect();
    let counts_up =
        numbers.is_some_and(|numbers| numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])));
    let is_unheaded = sheet.header.is_some() && header.is_empty();
    is_unheaded || names_an_identifier(header) || (counts_up && sheet.rows.len() >= TELLING_ROWS)
}

/// The column of the elements. A table has one if a header says so, or if it is just two columns of numbers.
pub(super) fn elements(sheet: &Sheet) -> Option<usize> {
    let is_pair = sheet.header.is_none() && sheet.width() == 2 && (0..2).all(|column| sheet.is_mostly_numeric(column));
    with_usual_header(sheet, Role::Elements).or(is_pair.then_some(1))
}

/// The column to rank by, among the `numeric` ones.
pub(super) fn rank_by(sheet: &Sheet, numeric: &[usize]) -> Option<usize> {
    let elements = elements(sheet);
    let candidates: Vec<usize> = numeric.iter().copied().filter(|&column| Some(column) != elements).collect();
    let measures: Vec<usize> = candidates.iter().copied().filter(|&column| !is_identifier(sheet, column)).collect();
    // The earlier a word is in its list, the surer a sign it is.
    let called = |known: &str| {
        known.split(' ').find_map(|word| measures.iter().copied().find(|&column| has_word(sheet.header(column), word)))
    };
    let numbers_in = |&column: &usize| sheet.column(column).into_iter().filter(|cell| is_number(cell)).count();
    // Under headers a result tends to come last, and without them the main thing comes first.
    let by_place = if sheet.header.is_some() {
        measures.iter().copied().max_by_key(numbers_in)
    } else {
        measures.first().copied()
    };
    let by_header =
        with_usual_header(sheet, Role::Coefficients).or_else(|| [GAINS, URGENCIES, COSTS].into_iter().find_map(called));
    by_header.or(by_place).or(candidates.last().copied())
}

/// The column that names the rows, or two if it takes both to tell the rows apart.
pub(super) fn names(sheet: &Sheet, numeric: &[usize]) -> Vec<usize> {
    /// Pairs are tried among this many columns.
    const PAIRED: usize = 6;
    let distinct = |columns: &[usize]| {
        let name = |row: usize| columns.iter().map(|&column| sheet.rows[row].cell(column)).collect::<Vec<_>>();
        (0..sheet.rows.len()).map(name).collect::<FxHashSet<_>>().len()
    };
    let tells_apart = |columns: &[usize]| 10 * distinct(columns) > 8 * sheet.rows.len();
    let textual: Vec<usize> =
        (0..sheet.width()).filter(|column| sheet.is_filled(*column) && !numeric.contains(column)).collect();
    let (identifiers, labels): (Vec<usize>, Vec<usize>) = textual
        .iter()
        .partition(|&&column| sheet.header.is_some() && has_word(sheet.header(column), "id ids code key url link"));
    let unique: Vec<usize> = labels.iter().copied().filter(|&column| tells_apart(&[column])).collect();
    let is_called_name = |&&column: &&usize| has_word(sheet.header(column), NAMES);
    let is_whole_name = |&&column: &&usize| !has_word(sheet.header(column), "first last");
    let called = unique.iter().filter(is_called_name).find(is_whole_name);
    if let Some(column) = with_usual_header(sheet, Role::Names).or(called.or(unique.first()).copied()) {
        return vec![column];
    }
    let first = &labels[..labels.len().min(PAIRED)];
    let pairs = (0..first.len()).flat_map(|second| (0..second).map(move |index| vec![first[index], first[second]]));
    let best = pairs.rev().max_by_key(|pair| distinct(pair));
    let single = labels.iter().chain(&identifiers).copied().rev().max_by_key(|&column| distinct(&[column]));
    match (best, single) {
        (Some(pair), Some(single)) if distinct(&pair) > distinct(&[single]) => pair,
        (_, single) => single.into_iter().collect(),
    }
}

/// Whether a first row like `Worker, 1, 2, 3` is the header. It is not if the next row has the same numbers in some
/// order, as the rows of a table of preferences do.
pub(super) fn has_numbered_header(sheet: &Sheet) -> bool {
    let Some(first) = sheet.possible_header() else { return false };
    let Some(second) = sheet.rows.get(1) else { return false };
    !first.cells[1..].iter().all(|cell| second.cells.contains(cell))
}

/// The columns that would be the costs of a matrix. They are the `numeric` ones, and any whose text is only the marks
/// that those have too, such as `x`. The names are left out, and so is a first column that numbers the rows.
pub(super) fn costs(sheet: &Sheet, numeric: &[usize], names: &[usize]) -> Vec<usize> {
    // Headers such as `Position 1` and `Position 2` are no identifiers.
    let numbers_rows = |column: usize| column == 0 && is_identifier(sheet, 0) && !names_an_identifier(sheet.header(1));
    let texts = |column: usize| sheet.column(column).into_iter().filter(|cell| !cell.is_empty() && !is_number(cell));
    let marks: FxHashSet<&str> = numeric.iter().flat_map(|&column| texts(column)).collect();
    let holds_costs = |column: usize| {
        numeric.contains(&column) || (sheet.is_filled(column) && texts(column).all(|text| marks.contains(text)))
    };
    (0..sheet.width())
        .filter(|&column| holds_costs(column) && !names.contains(&column) && !numbers_rows(column))
        .collect()
}

/// The `costs` without a last column that sums up the others.
pub(super) fn without_totals(sheet: &Sheet, mut costs: Vec<usize>) -> Vec<usize> {
    let is_total = |column: usize| has_word(sheet.header(column), "total sum average avg mean");
    if costs.iter().filter(|&&column| is_total(column)).count() == 1 {
        costs.pop_if(|column| is_total(*column));
    }
    costs
}

/// The sense of a matrix, if the table looks like one. Its `costs` are then all one kind of thing, and none stands out.
pub(super) fn matrix(sheet: &Sheet, costs: &[usize]) -> Option<Sense> {
    /// The typical numbers of its columns differ by at most this factor.
    const SPREAD: f64 = 5.0;
    let headed = |known: &str| costs.iter().filter(|&&column| has_word(sheet.header(column), known)).count();
    let stands_out = [GAINS, COSTS, URGENCIES].into_iter().any(|known| (1..costs.len()).contains(&headed(known)));
    let has_roles =
        [Role::Coefficients, Role::Elements].into_iter().any(|role| with_usual_header(sheet, role).is_some());
    let has_corner = sheet.header.is_some() && sheet.header(0).is_empty() && !sheet.is_mostly_numeric(0);
    let is_square = costs.len() == sheet.rows.len();
    if stands_out || has_roles || costs.len() < if has_corner && is_square { 2 } else { 3 } {
        return None;
    }

    let is_of_times = |&column: &usize| sheet.column(column).iter().any(|cell| cell.contains(':') && is_number(cell));
    let sizes: Vec<f64> = costs.iter().map(|&column| mean_size(sheet, column)).collect();
    let are_alike = sizes.iter().all(|size| sizes.iter().all(|other| *size <= SPREAD * other));
    let is_only_numbers = costs.len() + 1 >= sheet.width();
    let is_matrix =
        costs.iter().all(is_of_times) || (is_only_numbers && (are_alike || has_corner || sheet.header.is_none()));
    let mut titles = sheet.above.iter().chain(&sheet.header).map(|row| row.cell(0));
    let is_gain = headed(GAINS) > 0 || titles.any(|title| has_word(title, GAINS));
    is_matrix.then_some(if is_gain { Sense::Max } else { Sense::Min })
}

/// The mean size of the first numbers in a column.
fn mean_size(sheet: &Sheet, column: usize) -> f64 {
    const SAMPLE: usize = 50;
    let numbers = sheet.rows.iter().filter_map(|row| single::number(row.cell(column), Some(Decimal::Point)).ok());
    let sizes: Vec<f64> = numbers.take(SAMPLE).map(|number| number.to_f64().abs()).collect();
    sizes.iter().sum::<f64>() / sizes.len().max(1) as f64
}

/// The default is a choice with the highest total, unless the table suggests something else.
pub(super) fn aim(sheet: &Sheet, rank_by: Option<usize>, names: &[usize]) -> (Task, Sense) {
    let header = rank_by.map_or("", |column| sheet.header(column));
    let are_jobs = names.iter().any(|&column| has_word(sheet.header(column), JOBS)) && has_word(header, URGENCIES);
    let is_plain_list = Role::of_usual_header(header) == Some(Role::Coefficients) || sheet.width() == 1;
    let has_times =
        rank_by.is_some_and(|column| sheet.column(column).iter().any(|cell| cell.contains(':') && is_number(cell)));
    let is_cost = has_times || (has_word(header, COSTS) && !has_word(header, "points score value profit"));
    match elements(sheet) {
        Some(column) => (Task::Arrange(column), Sense::Min),
        None if are_jobs || is_plain_list => (Task::Order, Sense::Min),
        None => (Task::Choose(CHOSEN.min(sheet.rows.len().div_ceil(2))), if is_cost { Sense::Min } else { Sense::Max }),
    }
}
