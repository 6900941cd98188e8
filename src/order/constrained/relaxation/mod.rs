//! The Lagrangian relaxation of the constraints over the permutation polytope, which bounds each node of the search.
//!
//! With weights w, heights h and constraints Ax ≤ b, any multipliers λ ≥ 0 (of either sign on an equality) give
//!
//! ```text
//! w·x  ≥  g(λ)  =  min over all arrangements x of (w + Aᵀλ)·x − λ·b
//! ```
//!
//! for every feasible x. The *tilted weights* are t = w + Aᵀλ. By the rearrangement inequality, the minimum pairs t in
//! descending order with h in ascending order, so g costs one sort. Its maximum over λ equals the bound of the linear
//! programme over the polytope (Geoffrion, "Lagrangean relaxation for integer programming", 1974).

mod basis;
pub(super) mod branch_and_bound;
mod branching;
mod local_search;
mod matrix;
mod simplex;
