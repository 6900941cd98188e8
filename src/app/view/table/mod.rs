//! The table. Only the rows in view exist.

mod scroll;

use crate::app::{
    App,
    dom::{El, el, key, make, target_attribute},
    state::{link::State, run::Run},
    worker::protocol::Destination,
};
use scroll::{ROW, Scroll};
use std::ops::Range;
use wasm_bindgen::JsCast;

/// The rows beyond the view that exist too, on each side. Wide rows get fewer.
const SPARE: usize = 16;
/// The most positions that get a column each. A longer row lists how it differs from row 1.
const COLUMNS: usize = 40;

#[derive(Default)]
pub(crate) struct Table {
    scroll: Scroll,
    /// A row to bring into view once it has come.
    pub reveal: Option<usize>,
    /// The state that a turn of the page has led to, and the rank of its place, which need not be counted again.
    turned: Option<(State, String)>,
    /// The rows that exist, whether one follows them, the version of the run, and the selection.
    drawn: Option<(Range<usize>, bool, u32, Option<usize>)>,
}

impl Table {
    pub fn restart(&mut self) {
        self.scroll = Scroll::at_the_top();
    }

    /// Takes in the place that `state` has asked for.
    pub fn arrive(&mut self, destination: &mut Destination, state: &State) {
        self.reveal = state.row.or(Some(destination.index));
        if let Some((_, rank)) = self.turned.take().filter(|(turned, _)| turned == state) {
            destination.rank = Some(rank);
        }
    }
}

pub(crate) fn wire() {
    el("rows").on("scroll", |_, _| {}).on("keydown", step).on("click", |app, event| {
        app.state.row = target_attribute(event, "data-row").and_then(|row| row.parse().ok()).or(app.state.row);
    });
    el("rows").on("wheel", |app, event| {
        let wheel: &web_sys::WheelEvent = event.unchecked_ref();
        if app.run().is_some_and(|run| Scroll::is_shrunken(run.len))
            && !wheel.ctrl_key()
            && wheel.delta_y().abs() > wheel.delta_x().abs()
        {
            event.prevent_default();
            app.table.scroll.nudge(wheel.delta_y() * if wheel.delta_mode() == 0 { 1.0 } else { ROW });
        }
    });
    el("earlier").on("click", |app, _| turn_to(app, |_| 0));
    el("later").on("click", |app, _| turn_to(app, |run| run.len - 1));
}

/// Moves the selection by key.
pub(crate) fn step(app: &mut App, event: &web_sys::Event) {
    let Some(last) = app.run().and_then(|run| run.len.checked_sub(1)) else { return };
    let (row, page) = (app.selected(), Scroll::rows_in_view() as isize - 2);
    let by = |rows: isize| row.map_or(app.table.scroll.first_row(), |row| row.saturating_add_signed(rows));
    let row = match key(event).as_str() {
        "ArrowDown" => by(1),
        "ArrowUp" => by(-1),
        "PageDown" => by(page),
        "PageUp" => by(-page),
        "Home" => 0,
        "End" => last,
        _ => return,
    };
    event.prevent_default();
    app.select(row.min(last));
}

/// Goes to a row of the table, which brings in the rows around it.
fn turn_to(app: &mut App, row: fn(&Run) -> usize) {
    if let Some(run) = app.run().filter(|run| run.len > 0) {
        // A permutation is always in reach, where a deep rank may not be.
        let rank = run.rank(row(run));
        let shallow = rank.as_ref().filter(|rank| rank.bits() < 20 && !run.description.constrained);
        app.go_to(shallow.map_or_else(|| run.spelt(&run.levels(row(run)), usize::MAX), |rank| rank.to_string()));
        app.table.turned = rank.map(|rank| (app.state.clone(), rank.to_string()));
    }
}

/// Says whether it made new rows.
pub(crate) fn draw(app: &mut App) -> bool {
    let selected = app.selected();
    let (Some(run), table) = (&app.stored.run, &mut app.table) else { return false };
    let width: usize = run.description.names.iter().map(|name| 2 + name.chars().count()).sum();
    el("views").class("short", width <= 32);
    pager(run);

    // The place that was gone to is shown again until rows have come below it, unless the reader scrolls away first.
    if let Some(row) = table.reveal.filter(|&row| row < run.len) {
        let settled = app.state.row.is_some() || run.milliseconds.is_some() || row + 2 * SPARE < run.len;
        let scrolled_away = !settled && table.scroll.has_moved();
        if !scrolled_away {
            table.scroll.show(row, app.state.row.is_some());
        }
        table.reveal.take_if(|_| settled || scrolled_away);
    }
    table.scroll.settle(run.len);

    let (first, spare) = (table.scroll.first_row(), if run.description.names.len() > 10 { SPARE / 4 } else { SPARE });
    let rows = first.saturating_sub(spare).min(run.len)..run.len.min(first + Scroll::rows_in_view() + spare);
    el("table").pixels("top", table.scroll.offset(rows.start));
    el("table").attribute("aria-rowcount", &(run.len + 1).to_string());
    let drawn = Some((rows.clone(), rows.end < run.len, app.stored.version, selected));
    let new = table.drawn != drawn;
    if new {
        let body = make("tbody", "", "");
        body.fill(&rows.map(|row| line(run, row, selected == Some(row))).collect::<Vec<_>>());
        el("table").fill(&[head(run), body]);
        table.drawn = drawn;
    }
    new
}

fn pager(run: &Run) {
    el("pager").show(run.destination.is_some());
    let Some(destination) = &run.destination else { return };
    let at_the_end =
        run.rank(run.len.saturating_sub(1)).is_some_and(|rank| rank.to_string() == run.description.arrangements);
    el("earlier").set("disabled", run.first_rank == Some(1.into()));
    el("later").set("disabled", at_the_end || run.len < destination.index + run.description.wanted);
}

fn head(run: &Run) -> El {
    let names = &run.description.names;
    let mut cells = ["Rank", "L", "Gap"].map(|title| make("th", "", title)).to_vec();
    match names.len() {
        ..=COLUMNS => cells.extend(names.iter().map(|name| make("th", "", name))),
        _ => cells.push(make("th", "words", "x, where it differs from row 1")),
    }
    cells.extend(run.with_infeasible.then(|| make("th", "note", "Constraints")));
    make("thead", "", "").add(make("tr", "", "").attribute("aria-rowindex", "1").fill(&cells)).clone()
}

fn line(run: &Run, row: usize, selected: bool) -> El {
    let (gap, levels) = (run.gap(row), run.levels(row));
    let best = run.first.as_ref().map_or(&levels, |(_, best)| best);
    let gap_cell = make("td", "", "");
    if [row.wrapping_sub(1), row + 1].iter().any(|&other| other < run.len && run.gap(other) == gap) {
        gap_cell.add(&make("span", "tie", "tie"));
    }
    gap_cell.add(&make("span", "", &run.behind_best(&gap)));
    let mut cells = vec![make("td", "", &run.label(row)), make("td", "", &run.value(&gap)), gap_cell];

    let element = |position: usize| run.description.elements[usize::from(levels[position])].as_str();
    if levels.len() <= COLUMNS {
        cells.extend(
            (0..levels.len()).map(|at| make("td", if levels[at] == best[at] { "" } else { "moved" }, element(at))),
        );
    } else {
        let moved: Vec<usize> = (0..levels.len()).filter(|&at| levels[at] != best[at]).collect();
        let changes: Vec<_> =
            moved.iter().take(10).map(|&at| format!("{} = {}", run.description.names[at], element(at))).collect();
        let text = match moved.len() {
            0 => run.spelt(&levels, 12),
            1..=10 => changes.join(", "),
            all => format!("{} and {} more", changes.join(", "), all - 10),
        };
        cells.push(make("td", "words", &text));
    }
    let (class, note) = match run.breaks(row) {
        Some(line) => ("infeasible", format!("breaks line {line}")),
        None if run.optimal_row() == Some(row) => ("optimum", "★ first feasible".into()),
        None => ("", "feasible".into()),
    };
    cells.extend(run.with_infeasible.then(|| make("td", "note", &note)));
    let line = make("tr", class, "");
    line.attribute("data-row", &row.to_string()).attribute("aria-rowindex", &(row + 2).to_string());
    line.attribute("aria-selected", &selected.to_string()).fill(&cells);
    line
}
