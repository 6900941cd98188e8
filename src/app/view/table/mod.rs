//! The table of the ranking, with one row per solution. This file handles selecting a row and paging, and decides what
//! to redraw.
//!
//! There may be millions of solutions, so only the rows in or near the view exist in the DOM. `scroll` works out which
//! those are, and `cells` builds them.

mod cells;
mod scroll;

use super::{
    chrome::NARROW,
    events::{Local, on},
    window::Window,
    words::shows_whole_order,
};
use crate::app::{
    dom::{el, key, screen_is, target_attribute, window},
    state::{Store, run::Run},
    text::wording::Kind,
};
use cells::{Layout, head, line};
use scroll::{Anchor, Scroll};
use wasm_bindgen::JsCast;
use web_sys::MouseEvent;

/// The rows beyond the view that exist too, on each side. Wide rows get fewer.
const SPARE: usize = 16;
/// The most characters in the headings of x that leave room for the curve beside the table.
const SHORT: usize = 32;

#[derive(Default)]
pub(super) struct Table {
    scroll: Scroll,
    window: Window,
    drawn: Drawn,
    /// The length of the run when it was drawn. Its last row may tie with one that has come since.
    len: usize,
}

/// What the rows that exist are of.
#[derive(Clone, Copy, Default, PartialEq)]
struct Drawn {
    run: u32,
    version: u32,
    layout: Layout,
}

/// The part of the store that the table shows.
pub(super) struct Rows<'a> {
    pub run: &'a Run,
    pub selected: Option<usize>,
    /// Whether the reader has selected that row, which is otherwise the destination.
    pub chosen: bool,
    pub vector: bool,
    /// Taken once that row has been brought into view.
    pub reveal: &'a mut Option<usize>,
}

pub(super) fn wire() -> Local<Table> {
    on("rows", "scroll", |_, _| {});
    on("rows", "click", |store, event| {
        store.state.row = target_attribute(event, "data-row").and_then(|row| row.parse().ok()).or(store.state.row);
    });
    // On a phone the card of a selected row floats at one end of the screen. That must be the end away from the finger.
    on("views", "pointerdown", |_, event| {
        let height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or_default();
        if target_attribute(event, "data-card").is_none() {
            el("card").class("above", f64::from(event.unchecked_ref::<MouseEvent>().client_y()) > height / 2.0);
        }
    });
    on("vector", "input", |store, _| store.state.vector = el("vector").checked());
    on("earlier", "click", |store, _| turn_to(store, |_| 0));
    on("later", "click", |store, _| turn_to(store, |run| run.len - 1));
    Local::new(|_| Table::default()).on("rows", "keydown", Table::press).on("curve", "keydown", Table::press)
}

/// Keeps the table under the finger while what stands above it changes its height.
pub(super) fn hold_still(change: impl FnOnce()) {
    let top = || el("rows").top();
    let before = (el("rows").has_focus() && screen_is(NARROW)).then(top);
    change();
    if let Some(shift) = before.map(|before| top() - before).filter(|shift| shift.abs() >= 1.0) {
        window().scroll_by_with_x_and_y(0.0, shift);
    }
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
        let row = store.selected();
        let page = || (Scroll::rows_in_view() as isize - 2).max(1);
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

    /// Draws the rows in view, and says whether it made many.
    pub fn draw(&mut self, Rows { run, selected, chosen, vector, reveal }: Rows) -> bool {
        let drawn = Drawn { run: run.id, version: run.version, layout: Layout::of(run, vector) };
        let mut anchor =
            if drawn.run == self.drawn.run { self.scroll.anchor(&self.window, run.len) } else { Anchor::default() };
        // The destination is shown again until rows have come below it, unless the reader scrolls away first.
        if let Some(row) = reveal.filter(|&row| row < run.len) {
            let is_settled = chosen || run.milliseconds.is_some() || row + 2 * SPARE < run.len;
            let has_scrolled_away = !is_settled && drawn.run == self.drawn.run && self.scroll.has_moved();
            if !has_scrolled_away {
                anchor = self.scroll.revealing(&self.window, row, chosen && drawn == self.drawn);
            }
            if is_settled || has_scrolled_away {
                *reveal = None;
            }
        }

        if std::mem::replace(&mut self.drawn, drawn) != drawn {
            draw_frame(run, drawn.layout);
            self.window.keep(0..0);
        }
        if self.len != run.len {
            self.window.keep(0..self.len.saturating_sub(1));
            self.len = run.len;
        }
        let underlines =
            drawn.layout == Layout::Columns || (drawn.layout == Layout::Words && shows_whole_order(run.wording()));
        el("marking").show(underlines && (run.len > 1 || run.destination.is_some()));
        pager(run);

        let spare = if run.wording().names.len() > 10 { SPARE / 2 } else { SPARE };
        let rows = Scroll::rows_around(anchor, spare, run.len);
        let made = self.window.show(&el("lines"), rows.clone(), &|row| line(run, drawn.layout, row));
        for (row, line) in self.window.lines() {
            line.attribute("aria-selected", if selected == Some(row) { "true" } else { "false" });
        }
        el("table").attribute("aria-rowcount", &(run.len + 1).to_string());
        self.scroll.settle(&self.window, rows, anchor, run.len);
        made > SPARE / 4
    }
}

/// Draws the heading, and lays out the views to suit the kind of solution.
fn draw_frame(run: &Run, layout: Layout) {
    let wording = run.wording();
    let width: usize = wording.names.iter().map(|name| 2 + name.chars().count()).sum();
    let has_table = matches!(wording.kind, Kind::Choice | Kind::Assignment);
    el("ranking").class("flat", run.description.flat);
    el("views").class("choice", has_table).class("short", !has_table && width <= SHORT);
    el("table-head").fill(&head(run, layout));
    el("table").class("worded", layout != Layout::Columns);
    el("vector-switch").show(Layout::of(run, false) == Layout::Words);
    el("goto").set(
        "placeholder",
        if run.description.is_from_table {
            "a rank, or names"
        } else if run.description.flat {
            "a rank, or a permutation"
        } else {
            "rank, permutation, L = 75"
        },
    );
}

fn pager(run: &Run) {
    el("pager").show(run.destination.is_some());
    let Some(destination) = &run.destination else { return };
    let at_the_end = run.rank(run.len.saturating_sub(1)).is_some_and(|rank| Some(rank) == run.description.arrangements);
    el("earlier").set("disabled", run.first_rank == Some(1.into()));
    el("later").set("disabled", at_the_end || run.len < destination.index + run.description.wanted);
}
