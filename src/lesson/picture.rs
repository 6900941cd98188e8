//! The picture that the page draws beside the two lists.
//!
//! The permutations of n elements are the vertices of a polytope in n − 1 dimensions. Up to n = 4 that fits into
//! ordinary space, so the picture is the whole polytope. For a larger n, or if some elements are left unused, it is a
//! flat graph of the vertices that the lists show. Either way, larger values of L are drawn higher up.
//!
//! In practice mode the picture is *veiled*: height must then say nothing about L, which the learner has to work out.

use super::{TwoLists, geometry::Point, node::Node};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

/// The most elements whose polytope fits into three dimensions.
pub(super) const MAX_POLYTOPE_ELEMENTS: usize = 4;

#[derive(Serialize, Deserialize)]
pub(crate) struct Picture {
    /// Each vertex with its point. A polytope lies within the unit ball, and a graph within the square from −1 to 1.
    pub nodes: Vec<(Node, Point)>,
    /// The two ends of each edge, as indices into `nodes`.
    pub edges: Vec<(usize, usize)>,
    /// The dimension of the polytope, or `None` for a graph.
    pub dimension: Option<usize>,
    /// What is drawn, such as `A hexagon`.
    pub name: String,
    /// Whether L grows upwards.
    pub sloped: bool,
}

impl TwoLists {
    /// The picture at the end of `step`. `listed` has the indices of the entries that the page's two lists show.
    pub(super) fn picture(&self, step: usize, listed: Vec<usize>, veiled: bool) -> Picture {
        if self.space().len() <= MAX_POLYTOPE_ELEMENTS && !self.has_leftovers() {
            self.whole_polytope(step, veiled)
        } else {
            self.explored_graph(step, listed, veiled)
        }
    }

    /// Whether L grows upwards in the picture. It does not if it is hidden, or if all vertices have the same value.
    pub(super) fn is_sloped(&self, veiled: bool) -> bool {
        !veiled && self.space().span > BigInt::ZERO
    }

    /// 1 if worse vertices have a larger L, and so are drawn higher up. Otherwise −1.
    pub(super) fn upward_sign(&self) -> f64 {
        if self.is_minimising() { 1.0 } else { -1.0 }
    }
}
