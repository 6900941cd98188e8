//! Explains why a problem is infeasible, by finding a small set of lines of rules that cannot all hold.
//!
//! The method is the *deletion filter*: leave out a line, and drop it for good if the rest are still infeasible. Take
//! the lines `x1 < x2`, `x3 > 1` and `x2 < x1`. Without the first or the third there is a solution, so they stay.
//! Without the second there is still none, so it is dropped.
//!
//! To find a few lines among many sooner, it first tries to drop half of the lines at once, then a quarter, and so on
//! down to single lines. Each try is one search for a solution, and n lines take on the order of n tries at worst. See
//! Chinneck and Dravnieks, "Locating minimal infeasible constraint sets in linear programs" (1991).

use crate::{Constraint, Detail, Ranking, Result, Ties};
use std::time::Duration;

#[derive(Clone, Copy)]
struct TimeLimits {
    /// The time after which no further try is started.
    in_all: Duration,
    /// The time for proving that one set of lines is infeasible.
    per_proof: Duration,
}

const TIME_LIMITS: TimeLimits = TimeLimits { in_all: Duration::from_secs(2), per_proof: Duration::from_millis(100) };

/// Returns the numbers of some lines that are infeasible by themselves. The problem must be infeasible.
///
/// Each of the lines is needed for the conflict, unless time ran out before it could be dropped.
pub(crate) fn conflict(ranking: &Ranking) -> Vec<usize> {
    conflict_within(ranking, TIME_LIMITS)
}

fn conflict_within(ranking: &Ranking, limits: TimeLimits) -> Vec<usize> {
    // One line can hold several constraints, as `x1 < x2 < x3` does.
    let mut lines: Vec<usize> = ranking.problem().constraints().iter().map(Constraint::line).collect();
    lines.dedup();

    let mut cutoff = ranking.cutoff_after(limits.in_all);
    // Reporting this much work makes the cutoff read the clock at once.
    let mut has_time_left = || cutoff.spend(usize::MAX).is_ok();
    let mut lines_per_try = lines.len().div_ceil(2);
    while lines_per_try > 0 {
        let mut start = 0;
        while start < lines.len() && has_time_left() {
            let end = lines.len().min(start + lines_per_try);
            let others = [&lines[..start], &lines[end..]].concat();
            // Without a proof in time, the lines have to stay.
            if is_infeasible(ranking, &others, limits.per_proof).unwrap_or(false) {
                lines = others;
            } else {
                start = end;
            }
        }
        lines_per_try /= 2;
    }
    lines
}

/// Whether the problem has no solution when only the rules on these `lines` apply.
fn is_infeasible(ranking: &Ranking, lines: &[usize], time_limit: Duration) -> Result<bool> {
    let problem = ranking.problem().keeping(|constraint| lines.contains(&constraint.line()));
    let relaxed = ranking.for_problem(problem)?.ties(Ties::Any);
    let best = relaxed.first_of(relaxed.batches(Detail::Exact), &mut relaxed.cutoff_after(time_limit))?;
    Ok(best.is_none())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    /// With these, the result does not depend on the speed of the machine.
    const UNLIMITED: TimeLimits = TimeLimits { in_all: Duration::MAX, per_proof: Duration::MAX };

    #[test]
    fn a_cycle_is_found_among_harmless_lines() {
        let rules = ["x5 < 4", "x1 < x2", "", "x6 > 1", "x2 < x3 < x1", "x4 > 2"].join("\n");
        let problem = Problem::parse("1..6", "").unwrap().subject_to(&rules).unwrap();
        let ranking = Ranking::new(problem).unwrap();
        assert_eq!(conflict_within(&ranking, UNLIMITED), [2, 5]);
    }
}
