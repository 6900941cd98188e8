//! Collects everything that the page shows at one step of the two-list method into a *frame*.
//!
//! Each step moves the best *candidate* to the *results*, and makes the unseen neighbours of that vertex candidates. A
//! frame has part of both lists, those neighbours, a sentence, a picture and some counters. The worker builds it and
//! sends it to the page, so it is plain data.
//!
//! In practice mode the learner has to work out the next result. The frame is then *veiled*: it has no values except
//! those of the results, and neither the order of the candidates nor the picture reveals which candidate is best.

use super::{
    TwoLists,
    node::{Node, Status},
    picture::Picture,
    two_lists::Entry,
    vertex::Swap,
};
use crate::Result;
use serde::{Deserialize, Serialize};

/// The most entries shown of each list.
const SHOWN: usize = 24;
/// The most candidates shown in a veiled frame. It needs more, because they are unsorted and any may be the best.
const SHOWN_WHEN_VEILED: usize = 60;

#[derive(Serialize, Deserialize)]
pub(crate) struct Frame {
    /// The step shown, counted from 1. It is also the number of results.
    pub step: usize,
    /// The last step that the page can show.
    pub last_step: usize,
    /// Whether every vertex is a result by the last step. Otherwise a limit on time or memory ends the steps.
    pub complete: bool,
    /// Whether everything that would reveal the next result is hidden.
    pub veiled: bool,
    /// What happened in this step, in words.
    pub sentence: String,
    /// The latest results, ending with the one that this step took.
    pub results: Vec<Node>,
    /// The best candidates in order. A veiled frame has those that were found first instead.
    pub candidates: Vec<Node>,
    /// The first few neighbours of the vertex that this step took.
    pub neighbours: Vec<Neighbour>,
    /// How many neighbours that vertex has in all.
    pub degree: usize,
    /// Whether the problem has constraints.
    pub constrained: bool,
    /// The rank of the first feasible result, if there are constraints and it has been reached.
    pub optimum: Option<usize>,
    /// Whether there are more elements than positions. The paper does not cover that case.
    pub partial: bool,
    /// The number of results and candidates together.
    pub stored: usize,
    /// How many values of L have been computed so far.
    pub computed: usize,
    pub estimates: Estimates,
    pub picture: Picture,
}

/// A neighbour of the vertex that a step took.
#[derive(Serialize, Deserialize)]
pub(crate) struct Neighbour {
    pub node: Node,
    /// The two elements that are swapped, as in `2 ↔ 3`.
    pub swap: String,
    /// How the swap changes L, as in `+1.05`. It is empty for a candidate in a veiled frame.
    pub change: String,
}

/// The paper's estimates of the cost of the steps so far, which the page shows beside the true counts.
#[derive(Serialize, Deserialize)]
pub(crate) struct Estimates {
    /// The number of vertices stored.
    pub stored: f64,
    /// The number of values of L computed.
    pub computed: f64,
    /// The number of operations.
    pub operations: f64,
}

impl Estimates {
    /// The paper also expands its formula for the operations, but loses a factor N in doing so. This is the formula
    /// before that expansion, with `steps` for N.
    fn new(positions: usize, steps: usize) -> Self {
        let n = positions as f64;
        let steps = steps as f64;
        let stored = steps * (n - 2.0).max(0.0);
        let computed = stored * n;
        // A value of L takes n multiplications and n − 1 additions.
        let operations_for_values = computed * (2.0 * n - 1.0);
        let other_operations = steps * ((n - 1.0) * (2.0 + 2.0 * steps.log10()) + n + 1.0);
        Self { stored, computed, operations: operations_for_values + other_operations }
    }
}

impl Frame {
    /// Removes the values that the learner has to work out.
    fn veil(&mut self) {
        for candidate in &mut self.candidates {
            candidate.veil();
        }
        for (node, _) in &mut self.picture.nodes {
            node.veil();
        }
        for neighbour in &mut self.neighbours {
            neighbour.node.veil();
            if neighbour.node.status == Status::Candidate {
                neighbour.change.clear();
            }
        }
    }
}

impl TwoLists {
    /// Runs the method to `step` if necessary, and describes that step. A step past the last one means the last one.
    pub(crate) fn frame(&mut self, step: usize, veiled: bool) -> Result<Frame> {
        let last = self.last_step()?;
        let step = self.run_to(step)?;
        let results = &self.results[step.saturating_sub(SHOWN)..step];
        let candidates = if veiled { self.oldest_candidates(step) } else { self.best_candidates(step) };
        let listed = [results, &candidates].concat();

        let mut frame = Frame {
            step,
            last_step: last.step,
            complete: last.is_complete,
            veiled,
            sentence: self.explain_step(step),
            results: self.nodes(results, step),
            candidates: self.nodes(&candidates, step),
            neighbours: self.neighbours(step),
            // A step computes one value for each neighbour.
            degree: self.computed[step] - self.computed[step - 1],
            constrained: self.is_constrained(),
            optimum: self.optimum_by(step),
            partial: self.has_leftovers(),
            stored: self.stored_by(step).len(),
            computed: self.computed[step],
            estimates: Estimates::new(self.problem().positions(), step),
            picture: self.picture(step, listed, veiled),
        };
        if veiled {
            frame.veil();
        }
        Ok(frame)
    }

    /// The candidates at the end of `step`, as indices into `entries`, in the order in which they were found.
    fn candidates_after(&self, step: usize) -> impl Iterator<Item = usize> {
        let stored = self.stored_by(step);
        (0..stored.len()).filter(move |&index| stored[index].is_candidate_after(step))
    }

    fn oldest_candidates(&self, step: usize) -> Vec<usize> {
        self.candidates_after(step).take(SHOWN_WHEN_VEILED).collect()
    }

    /// The best few candidates in order. So few are kept that inserting each into a sorted list is fast enough.
    fn best_candidates(&self, step: usize) -> Vec<usize> {
        let sort_key = |index: usize| (&self.entries[index].gap, &self.entries[index].vertex);
        let mut best = Vec::new();
        for candidate in self.candidates_after(step) {
            let place = best.partition_point(|&other| sort_key(other) < sort_key(candidate));
            best.insert(place, candidate);
            best.truncate(SHOWN);
        }
        best
    }

    /// Describes the entries with these indices, as they are at the end of `step`.
    fn nodes(&self, indices: &[usize], step: usize) -> Vec<Node> {
        let entries = indices.iter().map(|&index| &self.entries[index]);
        entries.map(|entry| self.node(&entry.vertex, &entry.gap, step)).collect()
    }

    /// The first few neighbours of the vertex that `step` took.
    fn neighbours(&self, step: usize) -> Vec<Neighbour> {
        let taken = self.result(step);
        let swaps = taken.vertex.swaps(self.space(), &self.first);
        swaps.into_iter().take(SHOWN).map(|swap| self.neighbour(taken, swap, step)).collect()
    }

    fn neighbour(&self, taken: &Entry, swap: Swap, step: usize) -> Neighbour {
        let model = &self.ranking.model;
        let vertex = taken.vertex.after(swap, &self.first);
        let gap = &taken.gap + swap.cost(&model.space);
        let change = &model.scale.value(&gap) - &model.scale.value(&taken.gap);
        let plus_sign = if change > 0.into() { "+" } else { "" };
        // When maximising, the lower level has the larger element.
        let one = &model.elements[usize::from(swap.level)];
        let other = &model.elements[usize::from(swap.level + 1)];
        Neighbour {
            node: self.node(&vertex, &gap, step),
            swap: format!("{} ↔ {}", one.min(other), one.max(other)),
            change: format!("{plus_sign}{change}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Ranking};

    fn lists(coefficients: &str, elements: &str, constraints: &str) -> TwoLists {
        let problem = Problem::parse(coefficients, elements).unwrap().subject_to(constraints).unwrap();
        TwoLists::new(&Ranking::new(problem).unwrap())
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
    fn the_first_feasible_result_matches_the_table_in_the_paper() {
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
            let (one, a) = &picture.nodes[from];
            let (other, b) = &picture.nodes[to];
            // Edges are √2 long, and the radius of √5 is scaled to 1.
            let squared_length: f64 = (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum();
            assert!((squared_length - 2.0 / 5.0).abs() < 1e-12);
            let has_lower_value = one.value.parse::<f64>().unwrap() < other.value.parse().unwrap();
            assert_eq!(has_lower_value, a[1] < b[1]);
        }
    }

    #[test]
    fn every_candidate_in_the_graph_has_an_edge() {
        let mut lists = lists("97, 61, 43, 29, 13, 5, 2", "", "");
        for step in [1, 30, 200] {
            let picture = lists.frame(step, false).unwrap().picture;
            for (index, (node, _)) in picture.nodes.iter().enumerate() {
                let has_edge = picture.edges.iter().any(|&(from, to)| from == index || to == index);
                assert!(has_edge || matches!(node.status, Status::Result(_)), "{} at step {step}", node.label);
            }
        }
    }

    #[test]
    fn a_long_problem_stops_at_its_stated_step() {
        let frame = lists("1..2001", "", "").frame(3, false).unwrap();
        assert_eq!((frame.last_step, frame.complete, frame.candidates.len()), (500, false, SHOWN));
    }
}
