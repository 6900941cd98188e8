//! Scrolls through up to ten million rows of any heights, of which only a few exist at a time.
//!
//! The rows that exist stand in a tall box, with estimated room above and below them for the others. While the view is
//! over them the browser scrolls them by itself. Each frame then moves the window of rows along, and keeps the first
//! row in view exactly where it is. If the view has left them, as when the scroll bar is dragged, its place in the box
//! picks a new row.

use crate::app::{
    dom::{El, el},
    view::window::Window,
};
use std::ops::Range;

/// The least height of a row, in CSS pixels.
const ROW: f64 = 28.0;
/// The greatest height of a box that browsers allow.
const TALLEST: f64 = 8e6;

#[derive(Default)]
pub(super) struct Scroll {
    /// Where in the box the rows that exist start.
    top: f64,
    /// The browser's scroll position at the end of the last frame.
    position: f64,
    /// The first row in view then.
    first_row: usize,
}

/// A row, and how far below the top of the view it is to be.
#[derive(Clone, Copy, Default)]
pub(super) struct Anchor {
    pub row: usize,
    below_top: f64,
}

fn position() -> f64 {
    el("rows").get("scrollTop").as_f64().unwrap_or(0.0)
}

fn heading() -> f64 {
    el("table-head").height()
}

/// The height of the view below the table's heading.
fn view() -> f64 {
    (el("rows").size().1 - heading()).max(ROW)
}

/// How far a row that exists is below the first that does.
fn offset(line: &El) -> f64 {
    line.top() - el("lines").top()
}

/// The room for some `rows` that do not exist. The nearest ones get their full height even in a box that is squeezed.
fn room(rows: usize, all: usize) -> f64 {
    const NEAREST: usize = 100;
    (rows as f64 * ROW.min(TALLEST / all.max(1) as f64)).max(rows.min(NEAREST) as f64 * ROW)
}

impl Scroll {
    pub fn has_moved(&self) -> bool {
        (position() - self.position).abs() >= 1.0
    }

    pub fn first_row(&self) -> usize {
        self.first_row
    }

    /// The most rows that can be in view.
    pub fn rows_in_view() -> usize {
        (view() / ROW) as usize + 1
    }

    /// The first row in view, out of `all`, for where the browser has scrolled to.
    pub fn anchor(&self, window: &Window, all: usize) -> Anchor {
        let position = position();
        let reach = f64::from(el("rows").0.scroll_height()) - el("rows").size().1;
        let is_near = position >= self.top - view();
        let first_in_view = window.lines().find(|(_, line)| self.top + offset(line) + line.height() > position);
        match first_in_view.filter(|_| is_near) {
            // The listing gets shorter when ordered solutions replace a preview of their tie.
            Some((row, line)) => {
                Anchor { row: row.min(all.saturating_sub(1)), below_top: self.top + offset(line) - position }
            }
            None if position >= reach - 1.0 && position > 0.0 => Anchor { row: all.saturating_sub(1), below_top: 0.0 },
            None => Anchor {
                row: ((position / reach.max(1.0) * all as f64) as usize).min(all.saturating_sub(1)),
                below_top: 0.0,
            },
        }
    }

    /// The anchor that brings a `row` into view: by the least move if it exists and `is_gentle`, else a third of the
    /// way down.
    pub fn revealing(&self, window: &Window, row: usize, is_gentle: bool) -> Anchor {
        let below_top = match window.lines().find(|(other, _)| *other == row).filter(|_| is_gentle) {
            Some((_, line)) => (self.top + offset(line) - position()).min(view() - line.height()).max(0.0),
            None => (view() / 3.0 / ROW).round() * ROW,
        };
        Anchor { row, below_top }
    }

    /// The rows that must exist around an anchor, with some to `spare` on each side.
    pub fn rows_around(anchor: Anchor, spare: usize, all: usize) -> Range<usize> {
        // Near the end, the view fills up with earlier rows.
        let first = anchor
            .row
            .saturating_sub((anchor.below_top.max(0.0) / ROW) as usize)
            .min(all.saturating_sub(Self::rows_in_view()));
        first.saturating_sub(spare)..all.min(first + Self::rows_in_view() + 1 + spare)
    }

    /// Places the `rows` that now exist, so that the anchor is where it should be.
    pub fn settle(&mut self, window: &Window, rows: Range<usize>, anchor: Anchor, all: usize) {
        let anchor_offset = window.lines().find(|(row, _)| *row == anchor.row).map_or(0.0, |(_, line)| offset(line));
        let mut position = position();
        self.top = position + anchor.below_top - anchor_offset;
        // The scroll position is left alone if it can be, since setting it stops a flick on a touch screen.
        let estimate = room(rows.start, all);
        if (self.top - estimate).abs() > estimate / 4.0 {
            position += estimate - self.top;
            self.top = estimate;
        }
        el("table").pixels("top", self.top);
        el("extent").pixels("height", self.top + el("table").height() + room(all - rows.end, all));
        el("rows").set("scrollTop", position);
        self.position = self::position();
        self.first_row = anchor.row;
    }
}
