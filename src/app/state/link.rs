//! All that the page is showing, which is all that a link holds.

use crate::{
    Error,
    text::{fields::Fields, link::Link},
};
use std::rc::Rc;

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
    pub fields: Rc<Fields>,
    pub count: String,
    pub goto: String,
    pub infeasible: bool,
    pub log: bool,
    pub all: bool,
    /// Whether the table shows x as numbers, where it could in words.
    pub vector: bool,
    /// The index of the selected row in the table.
    pub row: Option<usize>,
    pub tab: Tab,
    pub step: usize,
}

impl State {
    /// Reads what it can of a fragment, and says what is wrong with the rest.
    pub fn read(fragment: &str) -> (Self, Option<Error>) {
        let (link, fault) = Link::read(fragment);
        let text = |key| link.get(key).unwrap_or_default();
        let on = |key| link.is_on(key);
        let state = Self {
            fields: Fields::from_link(&link).into(),
            count: text("count").into(),
            goto: text("goto").into(),
            infeasible: on("infeasible"),
            log: on("log"),
            all: on("all"),
            vector: on("vector"),
            row: text("row").parse::<usize>().ok().and_then(|row| row.checked_sub(1)),
            tab: Tab::ALL.iter().find(|(_, name)| *name == text("tab")).map_or(Tab::Ranking, |(tab, _)| *tab),
            step: text("step").parse().unwrap_or(1).max(1),
        };
        (state, fault)
    }

    /// The fields, to be changed.
    pub fn edit(&mut self) -> &mut Fields {
        self.row = None;
        Rc::make_mut(&mut self.fields)
    }

    pub fn fragment(&self) -> String {
        let mut link = self.fields.to_link();
        let flag = |on: bool| if on { "1" } else { "" };
        let past_first = |number: usize| if number > 1 { number.to_string() } else { String::new() };
        let tab = Tab::ALL[1..].iter().find(|(tab, _)| *tab == self.tab).map_or("", |(_, name)| name);
        let row = self.row.map(|row| (row + 1).to_string()).unwrap_or_default();
        let keys = [
            ("count", &self.count[..]),
            ("infeasible", flag(self.infeasible)),
            ("goto", &self.goto),
            ("row", &row),
            ("log", flag(self.log)),
            ("all", flag(self.all)),
            ("vector", flag(self.vector)),
            ("tab", tab),
            ("step", &past_first(self.step)),
        ];
        keys.iter().for_each(|(key, value)| link.push(key, value));
        // An empty fragment would stand for the first example.
        Some(link.to_string()).filter(|fragment| !fragment.is_empty()).unwrap_or("#v=1".into())
    }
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
}
