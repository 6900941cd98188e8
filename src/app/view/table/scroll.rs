//! Which rows are in view. They scroll within a box as tall as all of them, or as tall as browsers allow.

use crate::app::dom::el;

/// In CSS pixels.
pub(crate) const ROW: f64 = 28.0;
const TALLEST: f64 = 8e6;

#[derive(Default)]
pub(crate) struct Scroll {
    /// How far down the view is, had the box its full height.
    top: f64,
    /// The browser's scroll position that stands for `top`.
    actual: f64,
}

fn actual() -> f64 {
    el("rows").get("scrollTop").as_f64().unwrap_or(0.0)
}

fn view() -> f64 {
    el("rows").size().1
}

impl Scroll {
    pub fn at_the_top() -> Self {
        Self { top: 0.0, actual: actual() }
    }

    /// Whether so many rows need a shrunken box, in which a turn of the wheel would skip some.
    pub fn is_shrunken(rows: usize) -> bool {
        rows as f64 * ROW > TALLEST
    }

    pub fn has_moved(&self) -> bool {
        actual() != self.actual
    }

    pub fn first_row(&self) -> usize {
        (self.top / ROW) as usize
    }

    pub fn rows_in_view() -> usize {
        (view() / ROW) as usize
    }

    pub fn nudge(&mut self, pixels: f64) {
        self.top += pixels;
    }

    /// Brings a row into view: by the least move if it is near and that is `gentle`, else to a third of the way down.
    pub fn show(&mut self, row: usize, gentle: bool) {
        let (above, below) = (row as f64 * ROW, (row + 2) as f64 * ROW - view());
        let near = gentle && (below - 2.0 * ROW..=above + 2.0 * ROW).contains(&self.top);
        self.top = if near { self.top.max(below).min(above) } else { above - (view() / 3.0 / ROW).round() * ROW };
        self.actual = actual();
    }

    /// Sizes the box for so many rows and a heading, and follows the scroll bar, or else moves it.
    pub fn settle(&mut self, rows: usize) {
        let full = (rows + 1) as f64 * ROW;
        let moved = self.has_moved();
        el("extent").pixels("height", full.min(TALLEST));
        let (reach, actual_reach) = ((full - view()).max(1.0), (full.min(TALLEST) - view()).max(1.0));
        if moved {
            self.top = if actual() >= actual_reach - 1.0 { reach } else { actual() * reach / actual_reach };
        }
        self.top = self.top.clamp(0.0, reach);
        if (actual() - self.top * actual_reach / reach).abs() >= 1.0 {
            el("rows").set("scrollTop", self.top * actual_reach / reach);
        }
        self.actual = actual();
    }

    /// Where in the box a row stands.
    pub fn offset(&self, row: usize) -> f64 {
        self.actual - self.top + row as f64 * ROW
    }
}
