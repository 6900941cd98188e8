//! The Lagrangian relaxation of the constraints over the permutation polytope, which bounds each node of the search.
//!
//! The problem is to minimise w·x, where the *weights* w are the coefficients and x is an arrangement of the *heights*
//! h, which are the elements. Under the constraints Ax ≤ b, any multipliers λ ≥ 0 (of either sign on an equality) give
//!
//! ```text
//! w·x  ≥  g(λ)  =  min over all arrangements x of (w + Aᵀλ)·x − λ·b
//! ```
//!
//! for every feasible x. The *tilted weights* are t = w + Aᵀλ. By the rearrangement inequality, the minimum pairs t in
//! descending order with h in ascending order, so g costs one sort. Its maximum over λ equals the bound of the linear
//! programme over the polytope (Geoffrion, "Lagrangean relaxation for integer programming", 1974).
//!
//! Take w = (4, 3, 0), h = (0, 1, 3) and the constraint −x₀ ≤ −1. Without it the least value is 3. With λ = 1 the
//! tilted weights are (3, 3, 0), so g = 3·0 + 3·1 + 0·3 + 1 = 4. The feasible x = (1, 0, 3) has the value 4, and so is
//! the best.
//!
//! [`simplex`] maximises g, [`branch_and_bound`] grows the tree, and [`local_search`] supplies it with early solutions.

mod basis;
pub(super) mod branch_and_bound;
mod branching;
mod local_search;
mod matrix;
mod simplex;
