//! The table. Only the rows in view exist.

mod scroll;

use super::events::{Local, on};
use crate::app::{
    dom::{El, el, key, make, target_attribute},
    state::{Store, run::Run},
};
use scroll::{ROW, Scroll};
use std::ops::Range;
use wasm_bindgen::JsCast;

/// The rows beyond the view that exist too, on each side. Wide rows get fewer.
const SPARE: usize = 16;
/// The most positions that get a column each. A longer row lists how it differs from row 1.
const COLUMNS: usize = 40;

#[derive(Default)]
pub(super) struct Table {
    scroll: Scroll,
    drawn: Drawn,
}

/// All that the rows on the screen depend on.
#[derive(Default, PartialEq)]
struct Drawn {
    run: u32,
    version: u32,
    rows: Range<usize>,
    /// Whether a row follows them, which the last may tie with.
    followed: bool,
    selected: Option<usize>,
}

pub(super) fn wire() -> Local<Table> {
    on("rows", "scroll", |_, _| {});
    on("rows", "click", |store, event| {
        store.state.row = target_attribute(event, "data-row").and_then(|row| row.parse().ok()).or(store.state.row);
    });
    on("earlier", "click", |store, _| turn_to(store, |_| 0));
    on("later", "click", |store, _| turn_to(store, |run| run.len - 1));
    let table = Local::new(|_| Table::default());
    table.on("rows", "keydown", Table::press).on("curve", "keydown", Table::press).on(
        "rows",
        "wheel",
        |table, store, event| {
            let wheel: &web_sys::WheelEvent = event.unchecked_ref();
            if store.results.run().is_some_and(|run| Scroll::is_shrunken(run.len))
                && !wheel.ctrl_key()
                && wheel.delta_y().abs() > wheel.delta_x().abs()
            {
                event.prevent_default();
                table.scroll.nudge(wheel.delta_y() * if wheel.delta_mode() == 0 { 1.0 } else { ROW });
            }
        },
    )
}

/// Goes to a row of the table, which brings in the rows around it.
fn turn_to(store: &mut Store, row: fn(&Run) -> usize) {
    if let Some(run) = store.results.run().filter(|run| run.len > 0) {
        // A permutation is always in reach, where a deep rank may not be.
        let rank = run.rank(row(run));
        let shallow = rank.as_ref().filter(|rank| rank.bits() < 20 && !run.description.constrained);
        store
            .go_to(shallow.map_or_else(|| run.spelt(&run.levels(row(run)), usize::MAX), |rank| rank.to_string()), rank);
    }
}

impl Table {
    /// Moves the selection by key.
    fn press(&mut self, store: &mut Store, event: &web_sys::Event) {
        let Some(last) = store.results.run().and_then(|run| run.len.checked_sub(1)) else { return };
        let (row, page) = (store.selected(), || Scroll::rows_in_view() as isize - 2);
        let by = |rows: isize| row.map_or(self.scroll.first_row(), |row| row.saturating_add_signed(rows));
        let row = match key(event).as_str() {
            "ArrowDown" => by(1),
            "ArrowUp" => by(-1),
            "PageDown" => by(page()),
            "PageUp" => by(-page()),
            "Home" => 0,
            "End" => last,
            _ => return,
        };
        event.prevent_default();
        store.select(row.min(last));
    }

    /// Draws the rows in view, and says whether it made new ones. The `selected` row may be `chosen` by the reader, or
    /// be the destination. It takes `reveal` once that row has been shown.
    pub fn draw(&mut self, run: &Run, selected: Option<usize>, chosen: bool, reveal: &mut Option<usize>) -> bool {
        if self.drawn.run != run.id {
            self.scroll = Scroll::at_the_top();
        }
        let width: usize = run.description.names.iter().map(|name| 2 + name.chars().count()).sum();
        el("views").class("short", width <= 32);
        pager(run);

        // The destination is shown again until rows have come below it, unless the reader scrolls away first.
        if let Some(row) = reveal.filter(|&row| row < run.len) {
            let settled = chosen || run.milliseconds.is_some() || row + 2 * SPARE < run.len;
            let scrolled_away = !settled && self.scroll.has_moved();
            if !scrolled_away {
                self.scroll.show(row, chosen);
            }
            reveal.take_if(|_| settled || scrolled_away);
        }
        self.scroll.settle(run.len);

        let (first, spare) =
            (self.scroll.first_row(), if run.description.names.len() > 10 { SPARE / 4 } else { SPARE });
        let rows = first.saturating_sub(spare).min(run.len)..run.len.min(first + Scroll::rows_in_view() + spare);
        el("table").pixels("top", self.scroll.offset(rows.start));
        el("table").attribute("aria-rowcount", &(run.len + 1).to_string());
        let drawn =
            Drawn { run: run.id, version: run.version, rows: rows.clone(), followed: rows.end < run.len, selected };
        let new = self.drawn != drawn;
        if new {
            let body = make("tbody", "", "");
            body.fill(&rows.map(|row| line(run, row, selected == Some(row))).collect::<Vec<_>>());
            el("table").fill(&[head(run), body]);
            self.drawn = drawn;
        }
        new
    }
}

fn pager(run: &Run) {
    el("pager").show(run.destination.is_some());
    let Some(destination) = &run.destination else { return };
    let at_the_end = run.rank(run.len.saturating_sub(1)).is_some_and(|rank| rank == run.description.arrangements);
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
    let best = run.first.as_ref().map_or(&levels, |first| &first.levels);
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
