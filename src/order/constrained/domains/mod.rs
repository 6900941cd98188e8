//! The search by domains, a branch and bound that suits deadlines such as `x3 <= 5`, windows such as `2 <= x3 <= 5`,
//! and equalities.
//!
//! Each *slot* (a position) has a *domain*, the range of *levels* (elements) that it may still take. [`propagation`]
//! narrows the domains by the constraints, and [`assignment`] bounds the value of the solutions within them. [`search`]
//! grows the tree from its [`root`], and [`branching`] divides a domain among the children of a node.

mod assignment;
mod branching;
pub(super) mod propagation;
mod root;
pub(super) mod search;
