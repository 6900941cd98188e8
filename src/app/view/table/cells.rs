//! Builds the heading and the rows of the ranking's table. A row shows one solution: its rank, its value, its distance
//! from the best, and then the solution itself in one of three [`Layout`]s.

use crate::app::{
    dom::{El, make},
    state::run::Run,
    text::wording::Kind,
    view::words,
};

/// The most positions that get a column each.
const COLUMNS: usize = 40;

/// How a solution's x is shown.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Layout {
    #[default]
    Columns,
    Differences,
    Words,
}

impl Layout {
    /// `vector` asks for numbers even where there are words.
    pub fn of(run: &Run, vector: bool) -> Self {
        match run.wording().kind {
            Kind::Choice | Kind::Order | Kind::Assignment if !vector => Self::Words,
            _ if run.wording().names.len() <= COLUMNS => Self::Columns,
            _ => Self::Differences,
        }
    }
}

pub(super) fn head(run: &Run, layout: Layout) -> Vec<El> {
    let measure = &run.description.measure;
    let mut cells = vec![make("th", "", "Rank"), make("th", "", measure), make("th", "", "Gap")];
    cells[1].attribute("title", measure);
    cells[2].attribute("title", "How far it is from the best");
    match layout {
        Layout::Columns => cells.extend(run.wording().names.iter().map(|name| make("th", "", name))),
        Layout::Words if words::shows_whole_order(run.wording()) => cells.push(make("th", "words", "Order")),
        Layout::Words | Layout::Differences => cells.push(make("th", "words", "Changes from the best")),
    }
    cells.extend(run.with_infeasible.then(|| make("th", "note", "Constraints")));
    cells
}

pub(super) fn line(run: &Run, layout: Layout, row: usize) -> El {
    let gap = run.gap(row);
    let (value, behind) = run.readable_at(row);
    let value_cell = make("td", "", &value);
    if value.starts_with('≈') {
        value_cell.attribute("title", &format!("Exactly {}", run.value(&gap)));
    }
    let gap_cell = make("td", "", "");
    if [row.wrapping_sub(1), row + 1].iter().any(|&other| other < run.len && run.gap(other) == gap) {
        gap_cell.add(&make("span", "tie", "tie"));
    }
    gap_cell.add(&make("span", "", &behind));
    let mut cells = vec![make("td", "", &run.label(row)), value_cell, gap_cell];
    cells.extend(solution(run, layout, &run.levels(row)));

    let (class, note) = match run.breaks(row) {
        Some(line) => ("infeasible", format!("breaks {}", run.rules_on(line))),
        None if run.optimal_row() == Some(row) => ("optimum", "★ first feasible".into()),
        None => ("", "feasible".into()),
    };
    cells.extend(run.with_infeasible.then(|| make("td", "note", &note)));
    let line = make("tr", class, "");
    line.attribute("data-row", &row.to_string()).attribute("aria-rowindex", &(row + 2).to_string()).fill(&cells);
    line
}

/// The cells that say which solution a row is.
fn solution(run: &Run, layout: Layout, levels: &[u16]) -> Vec<El> {
    let wording = run.wording();
    let best = run.first.as_ref().map_or(levels, |first| &first.levels);
    let in_one_cell = |parts: &[El]| vec![make("td", "words", "").fill(parts).clone()];
    match layout {
        Layout::Words => in_one_cell(&words::line(wording, levels, best)),
        Layout::Differences if levels == best => in_one_cell(&[make("span", "", &run.spelt(levels, 12))]),
        Layout::Differences => {
            in_one_cell(&[make("span", "", &wording.differences(levels, best, " = ", words::MOST_CHANGES))])
        }
        Layout::Columns => {
            let cell = |(position, element): (usize, &str)| {
                let cell = make("td", if levels[position] == best[position] { "" } else { "moved" }, element);
                cell.class(if element == "1" { "chosen" } else { "passed" }, wording.kind == Kind::Choice).clone()
            };
            wording.x(levels).into_iter().enumerate().map(cell).collect()
        }
    }
}
