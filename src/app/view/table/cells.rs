//! The heading and the rows of the table.

use crate::app::{
    dom::{El, make},
    state::run::Run,
    text::wording::Kind,
    view::words,
};

/// The most positions that get a column each, and the most differences that a longer row lists.
const COLUMNS: usize = 40;
const DIFFERENCES: usize = 10;

/// How a row's x is shown.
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
            Kind::Choice | Kind::Order if !vector => Self::Words,
            _ if run.wording().names.len() <= COLUMNS => Self::Columns,
            _ => Self::Differences,
        }
    }
}

pub(super) fn head(run: &Run, layout: Layout) -> El {
    let mut cells = ["Rank", "L", "Gap"].map(|title| make("th", "", title)).to_vec();
    match (layout, run.wording().kind) {
        (Layout::Columns, _) => cells.extend(run.wording().names.iter().map(|name| make("th", "", name))),
        (Layout::Differences, _) => cells.push(make("th", "words", "x, where it differs from row 1")),
        (Layout::Words, Kind::Choice) => cells.push(make("th", "words", "Choice, and changes to it")),
        (Layout::Words, _) => cells.push(make("th", "words", "Order")),
    }
    cells.extend(run.with_infeasible.then(|| make("th", "note", "Constraints")));
    make("thead", "", "").add(make("tr", "", "").attribute("aria-rowindex", "1").fill(&cells)).clone()
}

pub(super) fn line(run: &Run, layout: Layout, row: usize) -> El {
    let (gap, levels, wording) = (run.gap(row), run.levels(row), run.wording());
    let best = run.first.as_ref().map_or(&levels, |first| &first.levels);
    let gap_cell = make("td", "", "");
    if [row.wrapping_sub(1), row + 1].iter().any(|&other| other < run.len && run.gap(other) == gap) {
        gap_cell.add(&make("span", "tie", "tie"));
    }
    gap_cell.add(&make("span", "", &run.behind_best(&gap)));
    let mut cells = vec![make("td", "", &run.label(row)), make("td", "", &run.readable(&gap)), gap_cell];

    let x = wording.x(&levels);
    match layout {
        Layout::Words => cells
            .push(make("td", "words", "").add(make("div", "", "").fill(&words::line(wording, &levels, best))).clone()),
        Layout::Columns => cells.extend((0..x.len()).map(|at| {
            let cell = make("td", if levels[at] == best[at] { "" } else { "moved" }, x[at]);
            if wording.kind == Kind::Choice {
                cell.class(if x[at] == "1" { "chosen" } else { "passed" }, true);
            }
            cell
        })),
        Layout::Differences => {
            let moved: Vec<usize> = (0..x.len()).filter(|&at| levels[at] != best[at]).collect();
            let changes: Vec<_> =
                moved.iter().take(DIFFERENCES).map(|&at| format!("{} = {}", wording.names[at], x[at])).collect();
            let text = match moved.len() {
                0 => run.spelt(&levels, 12),
                1..=DIFFERENCES => changes.join(", "),
                all => format!("{} and {} more", changes.join(", "), all - DIFFERENCES),
            };
            cells.push(make("td", "words", &text));
        }
    }
    let (class, note) = match run.breaks(row) {
        Some(line) => ("infeasible", format!("breaks line {line}")),
        None if run.optimal_row() == Some(row) => ("optimum", "★ first feasible".into()),
        None => ("", "feasible".into()),
    };
    cells.extend(run.with_infeasible.then(|| make("td", "note", &note)));
    let line = make("tr", class, "");
    line.attribute("data-row", &row.to_string()).attribute("aria-rowindex", &(row + 2).to_string()).fill(&cells);
    line
}
