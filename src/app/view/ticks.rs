//! A group of check boxes, with which the user picks the columns of a table that make up a matrix of costs. The form
//! and the import dialog each have one.

use crate::app::dom::{El, make};

pub(super) struct Tick<'a> {
    pub value: String,
    pub label: &'a str,
    pub is_on: bool,
}

/// The boxes are made again only if their labels change, so that the one with the focus keeps it.
pub(super) fn show(group: &El, ticks: &[Tick]) {
    let switch = |tick: &Tick| {
        let input = make("input", "", "");
        input.attribute("type", "checkbox").attribute("value", &tick.value);
        make("label", "switch", "").fill(&[input, make("span", "", tick.label)]).clone()
    };
    group.refill(&ticks.iter().map(switch).collect::<Vec<_>>());
    for (input, tick) in group.all("input").iter().zip(ticks) {
        input.set("checked", tick.is_on);
    }
}

/// The values of the boxes that are on.
pub(super) fn ticked(group: &El) -> Vec<String> {
    group.all("input:checked").iter().map(El::value).collect()
}
