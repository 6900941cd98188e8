//! Everything that the page shows at one step of the two-list method.

use super::{
    TwoLists,
    node::{Node, Status},
    picture::Picture,
};
use crate::{Error, Result};
use serde::{Deserialize, Serialize};

/// The most entries shown of each list.
const SHOWN: usize = 24;
/// The same for the candidates in practice, where the best may be any of them.
const OFFERED: usize = 60;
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
    /// Whether all that would give the next row away is hidden.
    pub veiled: bool,
    pub sentence: String,
    /// The latest results, the best candidates, and the first neighbours of the latest result.
    pub results: Vec<Node>,
    pub candidates: Vec<Node>,
    pub neighbours: Vec<Neighbour>,
    pub degree: usize,
    pub constrained: bool,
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

impl Frame {
    fn veil(&mut self) {
        self.candidates.iter_mut().chain(self.picture.nodes.iter_mut().map(|(node, _)| node)).for_each(Node::veil);
        for Neighbour { node, change, .. } in &mut self.neighbours {
            node.veil();
            if node.status == Status::Candidate {
                change.clear();
            }
        }
    }
}

impl TwoLists {
    /// The last step that the page can show, and whether that is of the last vertex.
    fn last_step(&self) -> Result<(usize, bool)> {
        let limit = STEPS.min(VISITS.min(BYTES / self.entry_bytes()) / self.degree.max(1));
        if limit == 0 {
            let cause = format!(
                "A vertex has up to {} neighbours, too many to step through. Use fewer positions.",
                self.degree
            );
            return Err(Error::limit(cause).in_field("elements"));
        }
        let total = self.ranking.arrangements_if_few().unwrap_or(usize::MAX);
        Ok((limit.min(total), total <= limit))
    }

    /// Runs on to `step`, or to the last one, and gives that. Going back takes no work.
    pub(super) fn run_to(&mut self, step: usize) -> Result<usize> {
        let step = step.clamp(1, self.last_step()?.0);
        while self.results.len() < step && self.step()?.is_some() {}
        Ok(step)
    }

    /// The step of the first feasible result, unless that lies past the last.
    pub(crate) fn first_feasible(&mut self) -> Result<Option<usize>> {
        for step in 1..=self.last_step()?.0 {
            self.run_to(step)?;
            if self.breaks(&self.entries[self.results[step - 1]].vertex).is_none() {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// Describes `step`, or the last one.
    pub(crate) fn frame(&mut self, step: usize, veiled: bool) -> Result<Frame> {
        let ((last_step, complete), step) = (self.last_step()?, self.run_to(step)?);
        let stored = self.entries.partition_point(|entry| entry.found <= step);
        let waiting = (0..stored).filter(|&index| self.entries[index].taken.is_none_or(|taken| taken > step));
        let candidates = if veiled { waiting.take(OFFERED).collect() } else { self.best_of(waiting) };
        let latest = &self.results[step.saturating_sub(SHOWN)..step];
        let node = |&index: &usize| self.node(&self.entries[index].vertex, &self.entries[index].gap, step);
        let mut frame = Frame {
            step,
            last_step,
            complete,
            veiled,
            sentence: self.sentence(step, stored),
            results: latest.iter().map(node).collect(),
            candidates: candidates.iter().map(node).collect(),
            neighbours: self.neighbours(step),
            degree: self.computed[step - 1] - step.checked_sub(2).map_or(1, |before| self.computed[before]),
            constrained: !self.ranking.problem().constraints().is_empty(),
            optimum: self.optimum(step),
            partial: !self.ranking.model.space.leftovers.is_empty(),
            stored,
            computed: self.computed[step - 1],
            estimates: estimates(self.ranking.problem().positions(), step),
            picture: self.picture(step, &self.with_finders([latest, &candidates].concat()), veiled),
        };
        if veiled {
            frame.veil();
        }
        Ok(frame)
    }

    /// The first few of these entries, in order.
    fn best_of(&self, entries: impl Iterator<Item = usize>) -> Vec<usize> {
        let (mut best, key) = (Vec::new(), |index: usize| (&self.entries[index].gap, &self.entries[index].vertex));
        for index in entries {
            best.insert(best.partition_point(|&other| key(other) < key(index)), index);
            best.truncate(SHOWN);
        }
        best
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
        assert_eq!(lists.frame(99, false).unwrap().optimum, Some(14));
        let frame = lists.frame(2, false).unwrap();
        let labels = |nodes: &[Node]| nodes.iter().map(|node| node.label.clone()).collect::<Vec<_>>();
        assert_eq!(labels(&frame.results), ["(1, 2, 3, 4)", "(2, 1, 3, 4)"]);
        assert_eq!(labels(&frame.candidates), ["(1, 2, 4, 3)", "(1, 3, 2, 4)", "(2, 1, 4, 3)", "(3, 1, 2, 4)"]);
        let neighbours: Vec<_> = frame.neighbours.iter().map(|one| (one.change.as_str(), one.node.new)).collect();
        assert_eq!(neighbours, [("-0.6", false), ("+2", true), ("+1.05", true)]);
        assert_eq!((frame.optimum, frame.stored), (None, 6));
    }

    #[test]
    fn the_first_feasible_row_is_that_of_the_paper_s_table() {
        assert_eq!(lists("9, 8.4, 7, 5.95", "", "x1 + x2 >= 6").first_feasible(), Ok(Some(14)));
        assert_eq!(lists("9, 8.4, 7, 5.95", "", "x1 + x2 >= 8").first_feasible(), Ok(None));
    }

    #[test]
    fn a_veiled_frame_is_the_same_whichever_candidate_is_next() {
        let seen = |coefficients: &str, constraint: &str| {
            let frame = lists(coefficients, "", constraint).frame(1, true).unwrap();
            let others: Vec<_> =
                frame.picture.nodes.iter().filter(|(node, _)| node.status != Status::Result(1)).collect();
            serde_json::to_string(&(&frame.candidates, &frame.neighbours, others)).unwrap()
        };
        assert_eq!(seen("9 8 5 1", "x1 > 1"), seen("9 5 2 1", "x4 < 4"));
        assert_eq!(seen("20 19 9 5 1", "x1 > 1"), seen("20 9 5 2 1", "x5 < 5"));
    }

    #[test]
    fn the_polytope_has_equal_edges_and_l_as_its_height() {
        let picture = lists("7, 9, 5.95, 8.4", "", "").frame(1, false).unwrap().picture;
        for (from, to) in picture.edges {
            let ((one, a), (other, b)) = (&picture.nodes[from], &picture.nodes[to]);
            // Edges are √2 long and the radius is √5.
            assert!(((0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>() - 0.4).abs() < 1e-12);
            assert_eq!(one.value.parse::<f64>().unwrap() < other.value.parse().unwrap(), a[1] < b[1]);
        }
    }

    #[test]
    fn a_long_problem_stops_at_its_stated_step() {
        let frame = lists("1..2001", "", "").frame(3, false).unwrap();
        assert_eq!((frame.last_step, frame.complete, frame.candidates.len()), (500, false, SHOWN));
    }
}
