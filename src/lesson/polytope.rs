//! Draws the whole polytope whose vertices are the permutations of at most four elements.
//!
//! The six permutations of 1, 2, 3 form a hexagon, and the 24 permutations of 1, 2, 3, 4 form a truncated octahedron.
//! Repeated elements make vertices coincide, so that 0, 0, 1, 1 forms an octahedron.
//!
//! Each permutation is placed at its true point, so lengths and angles are right. The objective L is linear, and grows
//! in the direction of the vector of coefficients. The polytope is turned so that this direction points up.

use super::{
    TwoLists,
    geometry::{Point, RIGHT, Turn, clearest_spin, drop_dimension, unit},
    picture::{MAX_POLYTOPE_ELEMENTS, Picture},
    vertex::Vertex,
};
use crate::number::Int;
use num_bigint::BigInt;

/// Arbitrary coefficients whose direction points up in practice mode, where height must not reveal L.
const DECOY_WEIGHTS: [f64; MAX_POLYTOPE_ELEMENTS] = [0.35, 1.0, 0.0, 0.6];

/// The vertices and edges of a polytope, without their places in space.
struct Skeleton {
    vertices: Vec<Vertex>,
    /// How much worse each vertex is than the best one.
    gaps: Vec<BigInt>,
    /// The two ends of each edge, as indices into `vertices`.
    edges: Vec<(usize, usize)>,
}

impl Skeleton {
    /// The name of the shape. With at most four elements, the numbers of vertices and edges determine it.
    fn name(&self) -> &'static str {
        match (self.vertices.len(), self.edges.len()) {
            (1, _) => "A point",
            (2, _) => "A segment",
            (3, _) => "A triangle",
            (4, _) => "A tetrahedron",
            (6, 6) => "A hexagon",
            (6, _) => "An octahedron",
            (12, 18) => "A truncated tetrahedron",
            (12, _) => "A cuboctahedron",
            _ => "A truncated octahedron",
        }
    }
}

impl TwoLists {
    /// The whole polytope, with each vertex as it is at the end of `step`. If it is `veiled`, height does not show L.
    pub(super) fn whole_polytope(&self, step: usize, veiled: bool) -> Picture {
        let elements = self.space().len();
        let skeleton = self.skeleton();
        let mut points = self.upright_points(&skeleton.vertices, veiled);
        if elements == MAX_POLYTOPE_ELEMENTS {
            let spin = clearest_spin(&points, &skeleton.edges);
            for point in &mut points {
                *point = spin.apply(*point);
            }
        }

        let mut nodes = Vec::new();
        for (index, vertex) in skeleton.vertices.iter().enumerate() {
            nodes.push((self.node(vertex, &skeleton.gaps[index], step), points[index]));
        }
        let dimension = if nodes.len() == 1 { 0 } else { elements - 1 };
        let name = skeleton.name().into();
        Picture { nodes, edges: skeleton.edges, dimension: Some(dimension), name, sloped: self.is_sloped(veiled) }
    }

    /// Finds every vertex and edge, by a breadth-first search from the best vertex.
    fn skeleton(&self) -> Skeleton {
        let space = self.space();
        let mut vertices = vec![Vertex::first()];
        let mut gaps = vec![BigInt::ZERO];
        let mut edges = Vec::new();
        let mut from = 0;
        while from < vertices.len() {
            for swap in vertices[from].swaps(space, &self.first) {
                let neighbour = vertices[from].after(swap, &self.first);
                let to = match vertices.iter().position(|vertex| *vertex == neighbour) {
                    Some(known) => known,
                    None => {
                        vertices.push(neighbour);
                        gaps.push(&gaps[from] + swap.cost(space));
                        vertices.len() - 1
                    }
                };
                // Each edge is met from both of its ends, and is recorded the first time.
                if from < to {
                    edges.push((from, to));
                }
            }
            from += 1;
        }
        Skeleton { vertices, gaps, edges }
    }

    /// Places the vertices on the unit sphere, with L growing upwards unless the picture is `veiled`.
    ///
    /// This uses the engine's *weights* and *heights*, which are the coefficients and the elements, shifted and scaled
    /// to integers. Shifting and scaling do not change the shape.
    fn upright_points(&self, vertices: &[Vertex], veiled: bool) -> Vec<Point> {
        let space = self.space();
        let heights = fractions_of_largest(&space.heights);
        let weights = if veiled { DECOY_WEIGHTS[..space.len()].to_vec() } else { fractions_of_largest(&space.weights) };
        // If all coefficients are equal then L is constant, and any direction will do.
        let up = unit(drop_dimension(&weights)).unwrap_or(RIGHT);
        let upright = Turn::upright(up);

        let mut points = Vec::new();
        for vertex in vertices {
            let sequence = vertex.sequence(&self.first);
            let x: Vec<f64> = sequence.iter().map(|&level| self.upward_sign() * heights[usize::from(level)]).collect();
            // All vertices are equally far from the centre. If there is only one, it is the centre.
            let direction = unit(drop_dimension(&x)).unwrap_or_default();
            points.push(upright.apply(direction));
        }
        points
    }
}

/// Divides non-negative integers by the largest of them. They may be too large for a double.
fn fractions_of_largest(numbers: &[BigInt]) -> Vec<f64> {
    let largest = numbers.iter().max().cloned().unwrap_or_default();
    let divisor = largest.max(1.into());
    let shift = divisor.bits() as i64;
    numbers.iter().map(|number| number.scaled(shift) / divisor.scaled(shift)).collect()
}
