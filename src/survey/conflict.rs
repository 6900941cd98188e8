//! A small set of lines that conflict, by the deletion filter: drop each line that infeasibility does not need.

use crate::{Constraint, Detail, Ranking, Ties};
use std::time::Duration;

/// The time for the whole filter, and for the proof that one set of lines is infeasible.
const TIME: Duration = Duration::from_secs(2);
const TIME_PER_PROOF: Duration = Duration::from_millis(100);

/// Lines of an infeasible problem that are infeasible by themselves. If time is short, some may be needless.
pub(crate) fn conflict(ranking: &Ranking) -> Vec<usize> {
    let mut lines: Vec<usize> = ranking.problem().constraints().iter().map(Constraint::line).collect();
    lines.dedup();
    let mut cutoff = ranking.cutoff_after(TIME);
    // Dropping runs of lines first finds a few among many sooner.
    let mut run = lines.len().div_ceil(2);
    while run > 0 {
        let mut start = 0;
        while start < lines.len() && cutoff.spend(usize::MAX).is_ok() {
            let rest = [&lines[..start], &lines[lines.len().min(start + run)..]].concat();
            if is_infeasible(ranking, &rest) { lines = rest } else { start += run }
        }
        run /= 2;
    }
    lines
}

fn is_infeasible(ranking: &Ranking, lines: &[usize]) -> bool {
    let first = ranking
        .for_problem(ranking.problem().keeping(|constraint| lines.contains(&constraint.line())))
        .map(|ranking| ranking.ties(Ties::Any))
        .and_then(|ranking| {
            ranking.first_of(ranking.batches(Detail::Exact), &mut ranking.cutoff_after(TIME_PER_PROOF))
        });
    first == Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    #[test]
    fn a_cycle_is_found_among_harmless_lines() {
        let problem =
            Problem::parse("1..6", "").unwrap().subject_to("x5 < 4\nx1 < x2\n\nx6 > 1\nx2 < x3 < x1\nx4 > 2").unwrap();
        assert_eq!(conflict(&Ranking::new(problem).unwrap()), [2, 5]);
    }
}
