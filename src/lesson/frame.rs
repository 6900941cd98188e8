//! Everything that the page shows at one step of the two-list method.

use super::{
    TwoLists,
    node::{Node, WRITTEN_OUT},
    picture::Picture,
};
use crate::{Error, Result, Sense, order::count::total::short_total};
use serde::{Deserialize, Serialize};

/// The most entries shown of each list.
const SHOWN: usize = 24;
/// The most steps, and the most neighbours that all steps together may visit.
const STEPS: usize = 10_000;
const VISITS: usize = 1_000_000;
/// The most memory for the vertices that are stored.
const BYTES: usize = 400 << 20;

#[derive(Serialize, Deserialize)]
pub(crate) struct Neighbour {
    pub node: Node,
    pub swap: String,
    pub change: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Frame {
    pub step: usize,
    pub last_step: usize,
    /// Whether the last step is that of the last vertex, and not a limit.
    pub complete: bool,
    pub sentence: String,
    /// The latest results, the best candidates, and the first neighbours of the latest result.
    pub results: Vec<Node>,
    pub candidates: Vec<Node>,
    pub neighbours: Vec<Neighbour>,
    pub degree: usize,
    /// The rank of the first feasible result, under constraints.
    pub optimum: Option<usize>,
    /// Whether elements are left over, which the paper does not cover.
    pub partial: bool,
    pub stored: usize,
    pub computed: usize,
    pub estimates: Estimates,
    pub picture: Picture,
}

/// What the paper expects for this n and N.
#[derive(Serialize, Deserialize)]
pub(crate) struct Estimates {
    pub stored: f64,
    pub computed: f64,
    pub operations: f64,
}

impl TwoLists {
    /// Runs on to `step`, or to the last one, and describes it. Going back takes no work.
    pub(crate) fn frame(&mut self, step: usize) -> Result<Frame> {
        let limit = STEPS.min(VISITS.min(BYTES / self.entry_bytes()) / self.degree.max(1));
        if limit == 0 {
            let cause = format!(
                "A vertex has up to {} neighbours, too many to step through. Use fewer positions.",
                self.degree
            );
            return Err(Error::limit(cause).in_field("elements"));
        }
        let total = short_total(&self.ranking.model.space).unwrap_or(usize::MAX);
        let step = step.clamp(1, limit.min(total));
        while self.results.len() < step && self.step()?.is_some() {}

        let stored = self.entries.partition_point(|entry| entry.found <= step);
        let mut best: Vec<usize> = Vec::new();
        for (index, entry) in
            self.entries[..stored].iter().enumerate().filter(|(_, entry)| entry.taken.is_none_or(|taken| taken > step))
        {
            let earlier =
                |&other: &usize| (&self.entries[other].gap, &self.entries[other].vertex) < (&entry.gap, &entry.vertex);
            best.insert(best.partition_point(earlier), index);
            best.truncate(SHOWN);
        }
        let latest = &self.results[step.saturating_sub(SHOWN)..step];
        let node = |&index: &usize| self.node(&self.entries[index].vertex, &self.entries[index].gap, step);
        let feasible = |&index: &usize| self.breaks(&self.entries[index].vertex).is_none();
        let constrained = !self.ranking.problem().constraints().is_empty();
        let optimum =
            constrained.then(|| self.results[..step].iter().position(feasible)).flatten().map(|index| index + 1);
        Ok(Frame {
            step,
            last_step: limit.min(total),
            complete: total <= limit,
            sentence: self.sentence(step, stored, optimum),
            results: latest.iter().map(node).collect(),
            candidates: best.iter().map(node).collect(),
            neighbours: self.neighbours(step),
            degree: self.computed[step - 1] - step.checked_sub(2).map_or(1, |before| self.computed[before]),
            optimum,
            partial: !self.ranking.model.space.leftovers.is_empty(),
            stored,
            computed: self.computed[step - 1],
            estimates: estimates(self.ranking.problem().positions(), step),
            picture: self.picture(step, &self.with_finders([latest, &best].concat())),
        })
    }

    /// Adds the result that found each entry, so that none is drawn without an edge.
    fn with_finders(&self, mut entries: Vec<usize>) -> Vec<usize> {
        for at in 0..entries.len() {
            let finder = self.entries[entries[at]].found.checked_sub(1).map(|rank| self.results[rank]);
            entries.extend(finder.filter(|finder| !entries.contains(finder)));
        }
        entries
    }

    fn neighbours(&self, step: usize) -> Vec<Neighbour> {
        let (model, taken) = (&self.ranking.model, &self.entries[self.results[step - 1]]);
        let neighbour = |swap: super::vertex::Swap| {
            let gap = &taken.gap + swap.cost(&model.space);
            let change = &model.scale.value(&gap) - &model.scale.value(&taken.gap);
            let [one, other] = [swap.level, swap.level + 1].map(|level| &model.elements[usize::from(level)]);
            Neighbour {
                node: self.node(&taken.vertex.after(swap, &self.first), &gap, step),
                swap: format!("{} ↔ {}", one.min(other), one.max(other)),
                change: format!("{}{change}", if change > 0.into() { "+" } else { "" }),
            }
        };
        taken.vertex.swaps(&model.space, &self.first).into_iter().take(SHOWN).map(neighbour).collect()
    }

    fn sentence(&self, step: usize, stored: usize, optimum: Option<usize>) -> String {
        let taken = &self.entries[self.results[step - 1]];
        let Node { label, value, breaks, .. } = self.node(&taken.vertex, &taken.gap, step);
        let (best, element) = match self.ranking.problem().sense() {
            Sense::Min => ("lowest", "smaller"),
            Sense::Max => ("highest", "larger"),
        };
        let label = if self.ranking.problem().positions() <= WRITTEN_OUT { label } else { "this vertex".into() };
        let tied =
            self.entries[..stored].iter().any(|entry| entry.gap == taken.gap && entry.taken.is_none_or(|at| at > step));
        let rule = if tied { " (first of its tie)" } else { "" };
        let why = match step {
            1 => format!(
                "Start at {label}, whose L = {value} is the {best} of all because each larger coefficient has a {element} element{}",
                if self.ranking.model.space.leftovers.is_empty() {
                    ""
                } else {
                    ", with the leftovers counted at coefficient 0"
                }
            ),
            _ => format!(
                "Take {label}, the {best} candidate at L = {value}{rule}: no unseen vertex comes sooner, \
                 because the improving swaps that lead from it to the results must pass a candidate"
            ),
        };
        match breaks {
            Some(line) => format!("{why}; it breaks constraint {line}."),
            None if optimum == Some(step) => format!("{why}; as the first feasible result, it is the optimum."),
            None => format!("{why}."),
        }
    }
}

/// The count of operations is the paper's unexpanded one: its expanded form drops a factor N.
fn estimates(positions: usize, rows: usize) -> Estimates {
    let (n, rows) = (positions as f64, rows as f64);
    let stored = rows * (n - 2.0).max(0.0);
    let operations = stored * n * (2.0 * n - 1.0) + rows * ((n - 1.0) * (2.0 + 2.0 * rows.log10()) + n + 1.0);
    Estimates { stored, computed: stored * n, operations }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Ranking};

    fn lists(coefficients: &str, elements: &str, constraints: &str) -> TwoLists {
        TwoLists::new(
            &Ranking::new(Problem::parse(coefficients, elements).unwrap().subject_to(constraints).unwrap()).unwrap(),
        )
    }

    #[test]
    fn going_back_shows_the_lists_as_they_were() {
        let mut lists = lists("9, 8.4, 7, 5.95", "", "x1 + x2 >= 6");
        assert_eq!(lists.frame(99).unwrap().optimum, Some(14));
        let frame = lists.frame(2).unwrap();
        let labels = |nodes: &[Node]| nodes.iter().map(|node| node.label.clone()).collect::<Vec<_>>();
        assert_eq!(labels(&frame.results), ["(1, 2, 3, 4)", "(2, 1, 3, 4)"]);
        assert_eq!(labels(&frame.candidates), ["(1, 2, 4, 3)", "(1, 3, 2, 4)", "(2, 1, 4, 3)", "(3, 1, 2, 4)"]);
        let neighbours: Vec<_> = frame.neighbours.iter().map(|one| (one.change.as_str(), one.node.new)).collect();
        assert_eq!(neighbours, [("-0.6", false), ("+2", true), ("+1.05", true)]);
        assert_eq!((frame.optimum, frame.stored), (None, 6));
    }

    #[test]
    fn the_polytope_has_equal_edges_and_l_as_its_height() {
        let picture = lists("7, 9, 5.95, 8.4", "", "").frame(1).unwrap().picture;
        for (from, to) in picture.edges {
            let ((one, a), (other, b)) = (&picture.nodes[from], &picture.nodes[to]);
            // Edges are √2 long and the radius is √5.
            assert!(((0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>() - 0.4).abs() < 1e-12);
            assert_eq!(one.value.parse::<f64>().unwrap() < other.value.parse().unwrap(), a[1] < b[1]);
        }
    }

    #[test]
    fn a_long_problem_stops_at_its_stated_step() {
        let frame = lists("1..2001", "", "").frame(3).unwrap();
        assert_eq!((frame.last_step, frame.complete, frame.candidates.len()), (500, false, SHOWN));
    }
}
