//! The picture beside the lists: the whole polytope up to n = 4, and beyond that the graph explored so far.

use super::{
    TwoLists,
    geometry::{Point, Turn, clearest, flattened, unit},
    node::{Node, Status},
    vertex::Vertex,
};
use crate::{Sense, number::Int, order::sorting::sorted_indices};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

/// Weights in no order, whose direction is up where L is veiled.
const ASKEW: [f64; 4] = [0.35, 1.0, 0.0, 0.6];
/// The most vertices on one line of a graph.
const ABREAST: usize = 8;

#[derive(Serialize, Deserialize)]
pub(crate) struct Picture {
    /// Each within the unit ball, or for a graph the unit square.
    pub nodes: Vec<(Node, Point)>,
    pub edges: Vec<(usize, usize)>,
    /// The dimension of the polytope, if the whole of it is drawn.
    pub dimension: Option<usize>,
    pub name: String,
    /// Whether L grows upwards.
    pub sloped: bool,
}

impl TwoLists {
    /// The picture at `step`. A graph shows the entries `listed`. In one that is `veiled`, height says nothing of L.
    pub(super) fn picture(&self, step: usize, listed: &[usize], veiled: bool) -> Picture {
        let space = &self.ranking.model.space;
        let whole = space.len() <= 4 && space.leftovers.is_empty();
        let mut vertices: Vec<(Vertex, BigInt)> = match whole {
            true => vec![(Vertex::first(), BigInt::ZERO)],
            false => listed
                .iter()
                .map(|&index| (self.entries[index].vertex.clone(), self.entries[index].gap.clone()))
                .collect(),
        };
        let (mut edges, mut from) = (Vec::new(), 0);
        while let Some((vertex, gap)) = vertices.get(from).cloned() {
            // Only the results have had their edges followed.
            let followed = whole || matches!(self.status(&vertex, step), Status::Result(_));
            for swap in if followed { vertex.swaps(space, &self.first) } else { Vec::new() } {
                let neighbour = vertex.after(swap, &self.first);
                let known = vertices.iter().position(|(other, _)| *other == neighbour);
                if whole || known.is_some() {
                    let to = known.unwrap_or(vertices.len());
                    vertices.extend(known.is_none().then(|| (neighbour, &gap + swap.cost(space))));
                    edges.extend((to > from).then_some((from, to)));
                }
            }
            from += 1;
        }
        let mut points = if whole { self.solid(&vertices, veiled) } else { self.graph(&vertices, veiled) };
        if whole && space.len() == 4 {
            let turn = clearest(&points, &edges);
            points.iter_mut().for_each(|point| *point = turn.apply(*point));
        }
        let name = match (whole, vertices.len(), edges.len()) {
            (false, ..) => "The latest part of the graph explored so far",
            (_, 1, _) => "A point",
            (_, 2, _) => "A segment",
            (_, 3, _) => "A triangle",
            (_, 4, _) => "A tetrahedron",
            (_, 6, 6) => "A hexagon",
            (_, 6, _) => "An octahedron",
            (_, 12, 18) => "A truncated tetrahedron",
            (_, 12, _) => "A cuboctahedron",
            _ => "A truncated octahedron",
        };
        Picture {
            nodes: vertices.iter().map(|(vertex, gap)| self.node(vertex, gap, step)).zip(points).collect(),
            edges,
            dimension: whole.then(|| if vertices.len() == 1 { 0 } else { space.len() - 1 }),
            name: name.into(),
            sloped: !veiled && space.span > BigInt::ZERO,
        }
    }

    /// Which way a growing gap takes L.
    fn rise(&self) -> f64 {
        if self.ranking.problem().sense() == Sense::Min { 1.0 } else { -1.0 }
    }

    fn solid(&self, vertices: &[(Vertex, BigInt)], veiled: bool) -> Vec<Point> {
        let space = &self.ranking.model.space;
        let heights = shares(space.heights.iter());
        let weights = if veiled { ASKEW[..space.len()].to_vec() } else { shares(space.weights.iter()) };
        let turn = Turn::upright(unit(flattened(&weights)).unwrap_or([1.0, 0.0, 0.0]));
        let point = |(vertex, _): &(Vertex, _)| {
            let x: Vec<f64> =
                vertex.sequence(&space.first).iter().map(|&level| self.rise() * heights[usize::from(level)]).collect();
            turn.apply(unit(flattened(&x)).unwrap_or_default())
        };
        vertices.iter().map(point).collect()
    }

    /// Across, the vertices stand evenly in the order of a fixed projection, which keeps neighbours near each other.
    /// Upwards they stand in the order of L, with a large tie on several lines. Where L is `veiled`, the order is that of
    /// the steps that found them.
    fn graph(&self, vertices: &[(Vertex, BigInt)], veiled: bool) -> Vec<Point> {
        let first = &self.first;
        let lean =
            |(slot, level): (usize, u16)| (f64::from(level) - f64::from(first[slot])) * (slot as f64 * 2.4).sin();
        let leans: Vec<f64> = vertices.iter().map(|(vertex, _)| vertex.differences().map(lean).sum()).collect();
        let height = |(vertex, gap): &(Vertex, BigInt)| {
            if veiled { self.entries[self.seen[vertex]].found.into() } else { gap.clone() }
        };
        let heights: Vec<BigInt> = vertices.iter().map(height).collect();
        let order = sorted_indices(heights.len(), &|a, b| heights[a].cmp(&heights[b]));
        let (mut points, mut below) = (vec![Point::default(); order.len()], 0);
        let spread = |before: usize, own: usize| (2 * before + own) as f64 / order.len() as f64 - 1.0;
        for line in order.chunk_by(|&a, &b| heights[a] == heights[b]).flat_map(|tie| tie.chunks(ABREAST)) {
            for &index in line {
                let left = leans.iter().zip(0..).filter(|&(other, at)| (*other, at) < (leans[index], index)).count();
                points[index] = [spread(left, 1), self.rise() * spread(below, line.len()), 0.0];
            }
            below += line.len();
        }
        points
    }
}

/// Each number, none of them negative, as a share of the largest.
fn shares<'a>(numbers: impl Iterator<Item = &'a BigInt> + Clone) -> Vec<f64> {
    let largest = numbers.clone().max().cloned().unwrap_or_default().max(1.into());
    let shift = largest.bits() as i64;
    numbers.map(|number| number.scaled(shift) / largest.scaled(shift)).collect()
}
