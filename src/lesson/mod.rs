//! The two-list method of Grebennik and Yurchenko (2007), and the page's "Step by step" view of it.
//!
//! "The paper" in these files is theirs. Its method treats the permutations as the vertices of a polytope, and lists
//! them in order of the objective L by following edges from the best one. The engine lists the same permutations much
//! faster by other means, so this code exists only for teaching and for comparison.
//!
//! The method itself is part of the library:
//!
//! - `two_lists` runs it.
//! - `vertex` stores a vertex, and finds its neighbours.
//!
//! The other modules are compiled only for the page. They produce plain data, which `app::view::steps` draws:
//!
//! - `stepping` runs the method to a given step, and looks back at earlier steps.
//! - `frame` collects everything that is shown at one step.
//! - `node` describes one vertex, and `sentence` explains one step in words.
//! - `picture` is the drawing, which comes from `polytope` or from `graph`. `geometry` does the vector arithmetic.
//! - `practice` marks a learner's answers, and `exercise` makes up new problems.

mod two_lists;
mod vertex;

#[cfg(feature = "app")]
pub(crate) mod exercise;
#[cfg(feature = "app")]
pub(crate) mod frame;
#[cfg(feature = "app")]
pub(crate) mod geometry;
#[cfg(feature = "app")]
mod graph;
#[cfg(feature = "app")]
pub(crate) mod node;
#[cfg(feature = "app")]
pub(crate) mod picture;
#[cfg(feature = "app")]
mod polytope;
#[cfg(feature = "app")]
pub(crate) mod practice;
#[cfg(feature = "app")]
mod sentence;
#[cfg(feature = "app")]
mod stepping;

pub use two_lists::TwoLists;
