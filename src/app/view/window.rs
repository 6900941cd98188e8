//! A sliding window over the rows of a long table. Only the rows in the window exist in the DOM, and moving it makes
//! only those that are new to it. The ranking and the editor of the problem's table both use one.

use crate::app::dom::El;
use std::{collections::VecDeque, ops::Range};

#[derive(Default)]
pub(super) struct Window {
    start: usize,
    lines: VecDeque<El>,
}

impl Window {
    /// Makes `rows` the children of `body`. Those that exist stay, with any focus within them. Returns the number made.
    pub fn show(&mut self, body: &El, rows: Range<usize>, line: &dyn Fn(usize) -> El) -> usize {
        self.keep(rows.clone());
        if self.lines.is_empty() {
            self.start = rows.start;
        }
        let made = rows.len() - self.lines.len();
        for row in (rows.start..self.start).rev() {
            self.lines.push_front(line(row));
            let _ = body.0.prepend_with_node_1(&self.lines[0].0);
        }
        self.start = rows.start;
        for row in rows.start + self.lines.len()..rows.end {
            self.lines.push_back(line(row));
            body.add(&self.lines[row - rows.start]);
        }
        made
    }

    /// Removes all rows but these.
    pub fn keep(&mut self, rows: Range<usize>) {
        let early = rows.start.saturating_sub(self.start).min(self.lines.len());
        for line in self.lines.drain(..early) {
            line.0.remove();
        }
        self.start += early;
        let kept = rows.end.saturating_sub(self.start).min(self.lines.len());
        for line in self.lines.drain(kept..) {
            line.0.remove();
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = (usize, &El)> {
        (self.start..).zip(&self.lines)
    }
}
