//! Counts solutions without listing them, and converts between a solution and its rank. There are no constraints here.
//!
//! Solutions are ordered by *gap*, which is the distance of their value from the best value. Those with the same gap
//! form a *tie*, and are in dictionary order. So the number of solutions before a given one is the number with a
//! smaller gap, plus the number that come earlier in its tie. The other terms are defined in `model::space`.
//!
//! | module | what it does |
//! |---|---|
//! | `total` | counts all the solutions |
//! | `generating_function` | does that where some elements are left over |
//! | `census` | counts the solutions below and at one gap, and picks the method for that |
//! | `unrank` | finds the rank of a solution, and the solution at a rank |
//! | `descent` | does that within one tie |
//! | `selections` | splits a tie by the elements that it leaves over |
//! | `meet_in_the_middle` | prepares to count at any gap up to a limit |
//! | `gaussian_binomial` | counts in closed form, for problems like a rank sum |
//! | `halves`, `pairs` | count by joining tables of prefixes and of suffixes |
//! | `dynamic_programme`, `choices`, `gap_counts` | build those tables |

pub(crate) mod census;
mod choices;
mod descent;
pub(crate) mod dynamic_programme;
pub(crate) mod gap_counts;
mod gaussian_binomial;
mod generating_function;
mod halves;
pub(crate) mod meet_in_the_middle;
mod pairs;
mod selections;
pub(crate) mod total;
pub(crate) mod unrank;
