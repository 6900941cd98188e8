//! The table. Only the rows in view exist, within a box as tall as all of them, or as tall as browsers allow.

use super::{
    App,
    dom::{El, el, key, make, target_attribute},
    run::Run,
};
use std::ops::Range;
use wasm_bindgen::JsCast;

/// In CSS pixels.
const ROW: f64 = 28.0;
const TALLEST: f64 = 8e6;
/// The rows beyond the view that exist too, on each side.
const SPARE: usize = 16;
/// The most positions that get a column each. A longer row lists how it differs from row 1.
const COLUMNS: usize = 40;

#[derive(Default)]
pub(super) struct Table {
    /// How far down the view is, had the box its full height.
    top: f64,
    /// The scroll position that stands for `top`.
    scrolled: f64,
    /// A row to bring into view once it has come.
    pub reveal: Option<usize>,
    /// The rows that exist, the version of the run, and the selection.
    drawn: Option<(Range<usize>, u32, Option<usize>)>,
}

impl Table {
    pub fn restart(&mut self) {
        (self.top, self.scrolled) = (0.0, scroll_top());
    }
}

fn scroll_top() -> f64 {
    el("rows").get("scrollTop").as_f64().unwrap_or(0.0)
}

pub(super) fn wire() {
    el("rows").on("scroll", |_, _| {}).on("keydown", step).on("click", |app, event| {
        app.state.row = target_attribute(event, "data-row").and_then(|row| row.parse().ok()).or(app.state.row);
    });
    // In a shrunken box a turn of the wheel would skip rows.
    el("rows").on("wheel", |app, event| {
        let wheel: &web_sys::WheelEvent = event.unchecked_ref();
        if app.run().is_some_and(|run| run.len as f64 * ROW > TALLEST)
            && !wheel.ctrl_key()
            && wheel.delta_y().abs() > wheel.delta_x().abs()
        {
            event.prevent_default();
            app.table.top += wheel.delta_y() * if wheel.delta_mode() == 0 { 1.0 } else { ROW };
        }
    });
    el("earlier").on("click", |app, _| turn_to(app, |_| 0));
    el("later").on("click", |app, _| turn_to(app, |run| run.len - 1));
}

/// Moves the selection by key.
pub(super) fn step(app: &mut App, event: &web_sys::Event) {
    let Some(last) = app.run().and_then(|run| run.len.checked_sub(1)) else { return };
    let (row, page) = (app.selected(), (el("rows").size().1 / ROW) as isize - 2);
    let by = |rows: isize| row.map_or((app.table.top / ROW) as usize, |row| row.saturating_add_signed(rows));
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
        let rank = run.rank(row(run)).filter(|rank| rank.bits() < 20 && !run.echo.constrained);
        app.go_to(rank.map_or_else(|| run.spelt(&run.levels(row(run)), usize::MAX), |rank| rank.to_string()));
    }
}

pub(super) fn draw(app: &mut App) {
    let selected = app.selected();
    let (Some(run), table) = (&app.stored.run, &mut app.table) else { return };
    let width: usize = run.echo.names.iter().map(|name| 2 + name.chars().count()).sum();
    el("views").class("short", width <= 32);
    let (earlier, ends) = (
        run.first_rank != Some(1.into()),
        run.rank(run.len).is_some_and(|rank| (rank - 1u32).to_string() == run.echo.arrangements),
    );
    let later = !ends && run.len >= run.echo.wanted + run.place.as_ref().map_or(0, |place| place.index);
    el("pager").show(run.place.is_some());
    el("earlier").set("disabled", !earlier);
    el("later").set("disabled", !later);

    let full = (run.len + 1) as f64 * ROW;
    el("extent").pixels("height", full.min(TALLEST));
    let view = el("rows").size().1;
    let (reach, scroll_reach) = ((full - view).max(1.0), (full.min(TALLEST) - view).max(1.0));
    if scroll_top() != table.scrolled {
        table.top = if scroll_top() >= scroll_reach - 1.0 { reach } else { scroll_top() * reach / scroll_reach };
    }
    if let Some(row) = table.reveal.take_if(|row| {
        *row < run.len && (run.milliseconds.is_some() || *row + SPARE < run.len || app.state.row.is_some())
    }) {
        let (above, below) = (row as f64 * ROW, (row + 2) as f64 * ROW - view);
        let near = (below - 2.0 * ROW..=above + 2.0 * ROW).contains(&table.top);
        table.top = if near { table.top.max(below).min(above) } else { (above - view / 3.0) / ROW }.round()
            * if near { 1.0 } else { ROW };
    }
    table.top = table.top.clamp(0.0, reach);
    if (scroll_top() - table.top * scroll_reach / reach).abs() >= 1.0 {
        el("rows").set("scrollTop", table.top * scroll_reach / reach);
    }
    table.scrolled = scroll_top();

    let first = (table.top / ROW) as usize;
    let rows = first.saturating_sub(SPARE).min(run.len)..run.len.min(first + (view / ROW) as usize + SPARE);
    el("table").pixels("top", table.scrolled - table.top + rows.start as f64 * ROW);
    el("table").attribute("aria-rowcount", &(run.len + 1).to_string());
    let drawn = Some((rows.clone(), app.stored.version, selected));
    if table.drawn != drawn {
        let body = make("tbody", "", "");
        body.fill(&rows.map(|row| line(run, row, selected == Some(row))).collect::<Vec<_>>());
        el("table").fill(&[head(run), body]);
        table.drawn = drawn;
    }
}

fn head(run: &Run) -> El {
    let names = &run.echo.names;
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

    let element = |position: usize| run.echo.elements[usize::from(levels[position])].as_str();
    if levels.len() <= COLUMNS {
        cells.extend(
            (0..levels.len()).map(|at| make("td", if levels[at] == best[at] { "" } else { "moved" }, element(at))),
        );
    } else {
        let moved: Vec<usize> = (0..levels.len()).filter(|&at| levels[at] != best[at]).collect();
        let changes: Vec<_> =
            moved.iter().take(10).map(|&at| format!("{} = {}", run.echo.names[at], element(at))).collect();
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
