//! The table. Only the rows in view exist.

mod cells;
mod scroll;

use super::{
    chrome::NARROW,
    events::{Local, on},
    window::Window,
};
use crate::app::{
    dom::{el, key, screen_is, target_attribute, window},
    state::{Store, run::Run},
    text::wording::Kind,
};
use cells::{Layout, head, line};
use scroll::{ROW, Scroll};
use wasm_bindgen::JsCast;

/// The rows beyond the view that exist too, on each side. Wide rows get fewer.
const SPARE: usize = 16;
/// The most characters in the headings of x, or in an order, that leave room for the curve beside the table.
const SHORT: usize = 32;

#[derive(Default)]
pub(super) struct Table {
    scroll: Scroll,
    window: Window,
    /// The id and the version of the run that the rows are of, and how they show it.
    drawn: (u32, u32, Layout),
    /// The length of the run then. Its last row may tie with one that has come since.
    len: usize,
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
    on("vector", "input", |store, _| store.state.vector = el("vector").checked());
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

/// Keeps the table under the finger while what stands above it changes its height.
pub(super) fn hold_still(change: impl FnOnce()) {
    let top = || el("rows").0.get_bounding_client_rect().top();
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

    /// Draws the rows in view, and says whether it made many.
    pub fn draw(&mut self, Rows { run, selected, chosen, vector, reveal }: Rows) -> bool {
        let (wording, layout) = (run.wording(), Layout::of(run, vector));
        let before = std::mem::replace(&mut self.drawn, (run.id, run.version, layout));
        if before.0 != run.id {
            self.scroll = Scroll::at_the_top();
        }
        if before != self.drawn {
            let width: usize = wording.names.iter().map(|name| 2 + name.chars().count()).sum();
            el("ranking").class("flat", run.description.flat);
            el("views").class("short", width <= SHORT || (layout, wording.kind) == (Layout::Words, Kind::Choice));
            el("table").0.first_element_child().map(|old| old.replace_with_with_node_1(&head(run, layout).0));
            el("vector-switch").show(Layout::of(run, false) == Layout::Words);
            self.window.keep(0..0);
        }
        let underlines = layout == Layout::Columns || (layout, wording.kind) == (Layout::Words, Kind::Order);
        el("marking").show(underlines && (run.len > 1 || run.destination.is_some()));
        if self.len != run.len {
            self.window.keep(0..std::mem::replace(&mut self.len, run.len).saturating_sub(1));
        }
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

        let (first, spare) = (self.scroll.first_row(), if wording.names.len() > 10 { SPARE / 4 } else { SPARE });
        let rows = first.saturating_sub(spare).min(run.len)..run.len.min(first + Scroll::rows_in_view() + spare);
        el("table").pixels("top", self.scroll.offset(rows.start));
        el("table").attribute("aria-rowcount", &(run.len + 1).to_string());
        let made = self.window.show(&el("lines"), rows, &|row| line(run, layout, row));
        for (row, line) in self.window.lines() {
            line.attribute("aria-selected", if selected == Some(row) { "true" } else { "false" });
        }
        made > SPARE / 4
    }
}

fn pager(run: &Run) {
    el("pager").show(run.destination.is_some());
    let Some(destination) = &run.destination else { return };
    let at_the_end = run.rank(run.len.saturating_sub(1)).is_some_and(|rank| Some(rank) == run.description.arrangements);
    el("earlier").set("disabled", run.first_rank == Some(1.into()));
    el("later").set("disabled", at_the_end || run.len < destination.index + run.description.wanted);
}
