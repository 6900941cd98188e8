//! [`State`] is everything that the user has entered or chosen: the problem's fields, the tab, the selection, the zoom
//! and so on.
//!
//! A link holds exactly this, so opening a link restores the page. This file reads a state from the *fragment* of a
//! link, which is the part from `#` on, and writes it back. Results are not part of the state, since they can be worked
//! out again.

use crate::{
    Error, Number,
    app::text::format::rounded,
    text::{fields::Fields, link::Link},
};
use std::{ops::Range, rc::Rc};

/// A plain link that is longer than this is compressed. A shorter one stays readable.
pub(crate) const LONGEST_PLAIN: usize = 2000;

/// In practice: the questions that were answered rightly at the first try, those that were tried, and all hints.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Score {
    pub right: usize,
    pub tried: usize,
    pub hints: usize,
}

impl Score {
    fn read(text: &str) -> Option<Self> {
        let counts: Vec<u16> = text.split(',').map(|count| count.parse().ok()).collect::<Option<_>>()?;
        let [right, tried, hints] = counts[..] else { return None };
        (right <= tried).then_some(Self { right: right.into(), tried: tried.into(), hints: hints.into() })
    }

    fn write(self) -> String {
        if self == Self::default() { String::new() } else { format!("{},{},{}", self.right, self.tried, self.hints) }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Tab {
    #[default]
    Ranking,
    Steps,
    About,
}

impl Tab {
    pub const ALL: [(Self, &str); 3] = [(Self::Ranking, "ranking"), (Self::Steps, "steps"), (Self::About, "about")];
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct State {
    /// The problem, as the text of the form.
    pub fields: Rc<Fields>,
    /// The name of the file that the table came from.
    pub table: String,
    pub title: String,
    pub note: String,
    /// The field "How many", as typed.
    pub count: String,
    /// The field "Go to", as typed.
    pub goto: String,
    /// Whether permutations that break the constraints are listed too.
    pub infeasible: bool,
    /// Whether the curve's axis of ranks is logarithmic.
    pub log: bool,
    /// Whether the curve shows all ranks, and not only the listed solutions.
    pub all: bool,
    /// What the curve shows of its axis of ranks, which on the log scale is in logarithms.
    pub zoom: Option<Range<f64>>,
    /// Whether the table shows x as numbers, where it could in words.
    pub vector: bool,
    /// The index of the selected row in the table.
    pub row: Option<usize>,
    pub tab: Tab,
    /// The step that "Step by step" shows, counted from 1.
    pub step: usize,
    /// Whether "Step by step" asks the learner for each step, which also hides the ranking.
    pub practice: bool,
    pub score: Score,
    /// Whether the page has the compact look for embedding in another.
    pub embed: bool,
}

impl State {
    /// Reads what it can of a fragment, and says what is wrong with the rest.
    pub fn read(fragment: &str) -> (Self, Option<Error>) {
        let (link, fault) = Link::read(fragment);
        let text = |key| link.get(key).unwrap_or_default();
        let on = |key| link.is_on(key);
        let home_tab = if on("practice") { Tab::Steps } else { Tab::Ranking };
        let state = Self {
            fields: Fields::from_link(&link).into(),
            table: text("table").into(),
            title: text("title").into(),
            note: text("note").into(),
            count: text("count").into(),
            goto: text("goto").into(),
            infeasible: on("infeasible"),
            log: on("log"),
            all: on("all"),
            zoom: read_range(text("zoom")),
            vector: on("vector"),
            row: text("row").parse::<usize>().ok().and_then(|row| row.checked_sub(1)),
            tab: Tab::ALL.iter().find(|(_, name)| *name == text("tab")).map_or(home_tab, |(tab, _)| *tab),
            step: text("step").parse().unwrap_or(1).max(1),
            practice: on("practice"),
            score: Score::read(text("score")).unwrap_or_default(),
            embed: on("embed"),
        };
        (state, fault)
    }

    /// The fields, to be changed.
    pub fn edit(&mut self) -> &mut Fields {
        self.row = None;
        Rc::make_mut(&mut self.fields)
    }

    /// Drops what no longer applies, after an edit of the state `before`.
    pub fn follow(&mut self, before: &Self) {
        let edited = self.fields != before.fields;
        let other_axis = (self.log, self.all, self.infeasible) != (before.log, before.all, before.infeasible);
        let other_rows = !self.all && (&self.count, &self.goto) != (&before.count, &before.goto);
        if edited || other_axis || other_rows {
            self.zoom = None;
        }
        if edited && self.practice {
            self.step = 1;
            self.score = Score::default();
        }
    }

    pub fn has_same_table(&self, other: &Self) -> bool {
        self.fields.has_same_table(&other.fields)
    }

    /// The fragment for the address bar. That is written at every edit, so a huge problem is not worth compressing.
    pub fn fragment(&self) -> String {
        const MOST_BYTES_COMPRESSED: usize = 150_000;
        let link = self.link();
        if link.size() <= MOST_BYTES_COMPRESSED { self.short_fragment() } else { link.to_string() }
    }

    /// The fragment to give to someone else.
    pub fn short_fragment(&self) -> String {
        let link = self.link();
        match link.to_string() {
            // An empty fragment would stand for the first example.
            plain if plain.is_empty() => "#v=1".into(),
            plain if plain.len() <= LONGEST_PLAIN => plain,
            _ => link.compact().to_string(),
        }
    }

    pub fn link(&self) -> Link {
        let mut link = self.fields.to_link();
        let flag = |on: bool| if on { "1" } else { "" };
        let past_first = |number: usize| if number > 1 { number.to_string() } else { String::new() };
        let tab = Tab::ALL[1..].iter().find(|(tab, _)| *tab == self.tab).map_or("", |(_, name)| name);
        let row = self.row.map(|row| (row + 1).to_string()).unwrap_or_default();
        let zoom = self.zoom.as_ref().map(write_range).unwrap_or_default();
        let keys = [
            ("table", self.table.as_str()),
            ("title", &self.title),
            ("note", &self.note),
            ("count", &self.count),
            ("infeasible", flag(self.infeasible)),
            ("goto", &self.goto),
            ("row", &row),
            ("log", flag(self.log)),
            ("all", flag(self.all)),
            ("zoom", &zoom),
            ("vector", flag(self.vector)),
            ("tab", tab),
            ("step", &past_first(self.step)),
            ("practice", flag(self.practice)),
            ("score", &self.score.write()),
            ("embed", flag(self.embed)),
        ];
        for (key, value) in keys {
            link.push(key, value);
        }
        link
    }
}

fn read_range(text: &str) -> Option<Range<f64>> {
    let (start, end) = text.split_once("..")?;
    // The standard reader of doubles would add 14 KB to the page.
    let read = |end| Number::parse_long(end).ok().map(|end| end.to_f64());
    Some(read(start)?..read(end)?).filter(|range| range.start < range.end && (range.end - range.start).is_finite())
}

/// With the digits that place each end to within a pixel.
fn write_range(range: &Range<f64>) -> String {
    let write = |end: f64| {
        let digits = ((end.abs() / (range.end - range.start)).log10() + 4.0).clamp(0.0, 16.0) as usize;
        rounded(end, digits)
    };
    format!("{}..{}", write(range.start), write(range.end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_of_format_1_is_kept() {
        let fragment =
            "#coefficients=1,2&constraints=x1%3C2&count=5&infeasible=1&goto=L=3&row=2&log=1&all=1&tab=steps&step=7";
        let (state, fault) = State::read(fragment);
        assert_eq!((state.fragment().as_str(), state.row, fault), (fragment, Some(1), None));
    }

    #[test]
    fn a_shared_exercise_is_kept() {
        let fragment =
            "#coefficients=1,2&title=A%20%26%20B&note=1%0A2&zoom=-2.5..14&tab=steps&practice=1&score=2,3,1&embed=1";
        assert_eq!(State::read(fragment).0.fragment(), fragment);
        for zoom in ["NaN..1", "2..1", "0..inf", "1", "-1e308..1e308"] {
            assert!(read_range(zoom).is_none(), "{zoom}");
        }
    }
}
