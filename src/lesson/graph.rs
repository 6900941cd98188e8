//! Draws the listed vertices as a flat graph, when the whole polytope has too many dimensions to draw.
//!
//! A vertex is a permutation, and an edge is a swap of two consecutive elements. The graph has the *results* and the
//! *candidates* that the page's lists show, and the result from which each of those was found.
//!
//! Both coordinates are ranks and not true values, so the vertices spread evenly over the square from −1 to 1:
//!
//! - From the bottom up, the vertices are in order of the objective L. Those that tie share a line.
//! - From left to right, they are in order of a fixed linear projection, which tends to keep neighbours close together.

use super::{
    TwoLists,
    geometry::Point,
    picture::Picture,
    two_lists::Entry,
    vertex::{Difference, Vertex},
};
use crate::order::sorting::sorted_indices;
use num_bigint::BigInt;

/// The most vertices on one line. A larger tie takes several lines.
const MAX_PER_LINE: usize = 8;
/// About the golden angle, in radians. The sines of its multiples are scattered between −1 and 1 without repeating.
const GOLDEN_ANGLE: f64 = 2.4;

impl TwoLists {
    /// The graph of the entries with the indices `listed`, at the end of `step`. If it is `veiled`, height does not
    /// show L.
    pub(super) fn explored_graph(&self, step: usize, listed: Vec<usize>, veiled: bool) -> Picture {
        let drawn: Vec<&Entry> = self.with_finders(listed).into_iter().map(|index| &self.entries[index]).collect();
        let nodes = drawn.iter().map(|entry| self.node(&entry.vertex, &entry.gap, step));
        Picture {
            nodes: nodes.zip(self.lay_out(&drawn, veiled)).collect(),
            edges: self.followed_edges(&drawn, step),
            dimension: None,
            name: "The latest part of the graph explored so far".into(),
            sloped: self.is_sloped(veiled),
        }
    }

    /// Appends the result from which each listed entry was found, unless it is there already.
    fn with_finders(&self, mut listed: Vec<usize>) -> Vec<usize> {
        // The range is fixed at the start, so the finders' own finders are not added.
        for place in 0..listed.len() {
            let found_at = self.entries[listed[place]].found_at;
            let is_best_vertex = found_at == 0;
            if is_best_vertex {
                continue;
            }
            let finder = self.results[found_at - 1];
            if !listed.contains(&finder) {
                listed.push(finder);
            }
        }
        listed
    }

    /// The edges from each result to the other vertices in `drawn`, as pairs of indices into `drawn`.
    fn followed_edges(&self, drawn: &[&Entry], step: usize) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        for (from, entry) in drawn.iter().enumerate() {
            // The method has not followed the edges of a candidate yet.
            if entry.is_candidate_after(step) {
                continue;
            }
            for swap in entry.vertex.swaps(self.space(), &self.first) {
                let neighbour = entry.vertex.after(swap, &self.first);
                // An edge between two results is met from both ends, and is kept only once.
                if let Some(to) = drawn.iter().position(|other| other.vertex == neighbour)
                    && (from < to || drawn[to].is_candidate_after(step))
                {
                    edges.push((from, to));
                }
            }
        }
        edges
    }

    /// Chooses a point for each entry. If the picture is `veiled`, the step that found an entry takes the place of L.
    fn lay_out(&self, drawn: &[&Entry], veiled: bool) -> Vec<Point> {
        let count = drawn.len();
        let projections: Vec<f64> = drawn.iter().map(|entry| self.projection(&entry.vertex)).collect();
        let vertical_key = |entry: &&Entry| if veiled { entry.found_at.into() } else { entry.gap.clone() };
        let keys: Vec<BigInt> = drawn.iter().map(vertical_key).collect();
        let order = sorted_indices(count, &|a, b| keys[a].cmp(&keys[b]));

        let mut points = vec![Point::default(); count];
        let mut placed = 0;
        for tie in order.chunk_by(|&a, &b| keys[a] == keys[b]) {
            for line in tie.chunks(MAX_PER_LINE) {
                let y = self.upward_sign() * middle_of_cells(placed, line.len(), count);
                for &index in line {
                    let x = middle_of_cells(count_before(&projections, index), 1, count);
                    points[index] = [x, y, 0.0];
                }
                placed += line.len();
            }
        }
        points
    }

    /// Projects a vertex onto a fixed direction, measured from the best vertex. A swap changes the result only a
    /// little.
    fn projection(&self, vertex: &Vertex) -> f64 {
        let mut sum = 0.0;
        for Difference { slot, level } in vertex.differences() {
            let change = f64::from(level) - f64::from(self.first[slot]);
            sum += change * (slot as f64 * GOLDEN_ANGLE).sin();
        }
        sum
    }
}

/// How many values would come before the one at `index` after a stable sort.
fn count_before(values: &[f64], index: usize) -> usize {
    (0..values.len()).filter(|&other| (values[other], other) < (values[index], index)).count()
}

/// Divides the range from −1 to 1 into `total` equal cells, and returns the middle of `count` cells from `start` on.
fn middle_of_cells(start: usize, count: usize, total: usize) -> f64 {
    (2 * start + count) as f64 / total as f64 - 1.0
}
