//! Estimates ranks all along the order, from random draws that are pushed ever further towards each end.
//!
//! Say there are a million solutions, and 10 000 are drawn uniformly. The 100th best draw then has a rank of about
//! 10 000. But an estimate needs dozens of draws, so these say nothing about ranks below a few thousand. To go further,
//! the draws are *tilted* by a number θ. That makes their probability fall as exp(−θ × depth), where the *depth* of a
//! solution is how far its value lies from one end of the order.
//!
//! The draws at one θ are a *rung* of the ladder, and estimate the ranks around their own depths. The first rung is
//! uniform. Each later one raises θ by enough to move the draws one and a half standard deviations towards the end, so
//! that the rungs overlap. For N permutations, each end takes on the order of √(ln N) rungs.

use super::{
    sampler::{Draw, Moments, Sampler, Side},
    tally::{Estimate, Tally},
};
use crate::{
    Ranking, Result,
    order::{
        cutoff::Cutoff,
        model::space::{Arrangement, Level, Space},
        sorting::sorted_by,
    },
};
use num_bigint::BigInt;
use std::ops::RangeInclusive;

/// The distance between two rungs, in standard deviations of the depth.
const RUNG_SPACING: f64 = 1.5;
/// For N permutations, about this many times √(ln N) tilted rungs are expected on each side.
const RUNGS_PER_ROOT: f64 = 1.3;
/// The work that is divided among the expected rungs of one side.
const PLANNED_WORK: f64 = 2.2e8;
/// A side gets no further rung once it has taken more work than this.
const MOST_WORK: u64 = 800_000_000;
/// The fewest draws in a rung, if memory allows.
const LEAST_DRAWS: usize = 400;
/// The most draws in a rung.
const MOST_DRAWS: usize = 100_000;
/// The most slots in all the draws of a rung together. This limits its memory.
const MOST_SLOTS: usize = 20_000_000;
/// A tilted rung uses only this fraction of its draws, those of least depth. Each deeper draw stands for too many
/// solutions, which would make the estimates erratic.
const TRUSTED_FRACTION: f64 = 0.78;
/// After k draws, the next point is at most about k divided by this further on. So the first draws of a rung get more
/// points, which they need because the logarithm of the rank rises fastest there.
const EARLY_DENSITY: usize = 4;
/// A tie is large if it has more draws than about the usual distance between points divided by this.
const LARGE_TIE_DIVISOR: usize = 4;

/// A solution that was drawn, and an estimate of a rank that has the same value.
pub(crate) struct Point {
    pub rank: Estimate,
    pub solution: Arrangement,
}

/// Returns points in order of rank, about `points_per_rung` from each rung.
///
/// Rungs are added until they reach both ends of `gaps`, or the work runs out. A *gap* is a depth from the best end, as
/// an exact integer. Under constraints, the ladder only leads towards the best end.
pub(crate) fn ladder(
    ranking: &Ranking,
    gaps: &RangeInclusive<BigInt>,
    points_per_rung: usize,
    cutoff: &mut Cutoff,
) -> Result<Vec<Point>> {
    let from_best = climb(ranking, Side::Best, gaps.start(), points_per_rung, cutoff)?;
    if ranking.system.is_some() {
        // The number of feasible solutions is unknown, so a rank from the worst end could not be converted.
        return Ok(from_best.points);
    }
    let from_worst = climb(ranking, Side::Worst, gaps.end(), points_per_rung, cutoff)?;

    // Each side supplies its own half of the order.
    let ln_total = from_worst.ln_total;
    let ln_half = ln_total - 2f64.ln();
    let mut points = from_best.points;
    points.retain(|point| point.rank.ln <= ln_half);
    for Point { rank, solution } in from_worst.points.into_iter().rev() {
        let is_in_order = points.last().is_none_or(|last| last.solution.gap <= solution.gap);
        if rank.ln < ln_half && is_in_order {
            points.push(Point { rank: from_other_end(rank, ln_total), solution });
        }
    }
    Ok(points)
}

/// Subtracts a rank from the total number of solutions. The absolute error stays the same.
fn from_other_end(rank: Estimate, ln_total: f64) -> Estimate {
    let fraction = (rank.ln - ln_total).exp();
    Estimate { ln: ln_total + (-fraction).ln_1p(), margin: rank.margin * fraction / (1.0 - fraction) }
}

/// What the rungs towards one end of the order have found.
struct Climb {
    /// The points by ascending depth. Their ranks are counted from that end.
    points: Vec<Point>,
    /// The logarithm of the number of permutations, feasible or not.
    ln_total: f64,
}

/// Adds rungs towards one `side` of the order, until their draws pass `goal_gap`.
fn climb(
    ranking: &Ranking,
    side: Side,
    goal_gap: &BigInt,
    points_per_rung: usize,
    cutoff: &mut Cutoff,
) -> Result<Climb> {
    let space = &ranking.model.space;
    let mut sampler = Sampler::new(ranking, side, cutoff)?;
    let work_at_start = cutoff.spent();
    let goal_depth = sampler.depth_of(goal_gap);
    let mut points: Vec<Point> = Vec::new();
    let mut theta = 0.0;
    loop {
        let draws = draws_per_rung(&sampler, space);
        let rung = Rung::draw(&mut sampler, draws, cutoff)?;
        let trusted_depth = if theta > 0.0 { rung.quantile(TRUSTED_FRACTION) } else { f64::INFINITY };
        let new_points = rung.points(space, trusted_depth, points_per_rung);

        // Where the rungs overlap, the new one is more accurate, so its points replace the old ones.
        let Some(deepest) = new_points.last() else { break };
        let deepest_depth = sampler.depth_of(&deepest.solution.gap);
        points.retain(|old| sampler.depth_of(&old.solution.gap) > deepest_depth && old.rank.ln > deepest.rank.ln);
        points.splice(0..0, new_points);

        let has_reached_goal = rung.quantile(1.0 - TRUSTED_FRACTION) <= goal_depth;
        if has_reached_goal || cutoff.spent() - work_at_start > MOST_WORK {
            break;
        }
        // Raising θ by d lowers the mean depth by about d times the variance.
        theta += RUNG_SPACING / rung.standard_deviation;
        if !theta.is_finite() || !sampler.try_tilt(theta, cutoff)? {
            break;
        }
    }
    Ok(Climb { points, ln_total: sampler.ln_total() })
}

/// How many draws the next rung can afford.
fn draws_per_rung(sampler: &Sampler, space: &Space<BigInt>) -> usize {
    let expected_rungs = 1.0 + RUNGS_PER_ROOT * sampler.ln_total().sqrt();
    let work_per_rung = (PLANNED_WORK / expected_rungs) as usize;
    let draws = (work_per_rung / sampler.work_per_draw()).clamp(LEAST_DRAWS, MOST_DRAWS);
    draws.min(MOST_SLOTS / space.len())
}

/// The draws at one θ.
struct Rung {
    /// The depth of every draw, feasible or not, in ascending order.
    depths: Vec<f64>,
    /// The standard deviation of those depths.
    standard_deviation: f64,
    /// The feasible draws, by ascending depth.
    feasible: Vec<FeasibleDraw>,
    /// The sequences of the feasible draws, one after another. A sequence has the level (the element) in each slot.
    sequences: Vec<Level>,
}

struct FeasibleDraw {
    draw: Draw,
    /// Where its sequence starts in [`Rung::sequences`].
    start: usize,
}

impl FeasibleDraw {
    /// Whether the `next` draw by depth has the same value, as far as rounding errors can tell.
    fn ties_with(&self, next: &Self) -> bool {
        next.draw.depth - self.draw.depth <= 2.0 * next.draw.depth_error
    }
}

impl Rung {
    fn draw(sampler: &mut Sampler, draws: usize, cutoff: &mut Cutoff) -> Result<Self> {
        let mut depths = Vec::new();
        let mut feasible = Vec::new();
        let mut sequences = Vec::new();
        for _ in 0..draws {
            let draw = sampler.draw(cutoff)?;
            depths.push(draw.depth);
            if sampler.is_feasible(cutoff)? {
                feasible.push(FeasibleDraw { draw, start: sequences.len() });
                sequences.extend_from_slice(sampler.sequence());
            }
        }
        Ok(Self {
            standard_deviation: Moments::of(&depths).standard_deviation(),
            depths: sorted_by(depths, f64::total_cmp),
            feasible: sorted_by(feasible, |a, b| a.draw.depth.total_cmp(&b.draw.depth)),
            sequences,
        })
    }

    /// The depth that this fraction of the draws lie below. The fraction must be less than 1.
    fn quantile(&self, fraction: f64) -> f64 {
        self.depths[(fraction * self.depths.len() as f64) as usize]
    }

    /// Picks about `wanted` of the draws, none deeper than `trusted_depth`, and estimates their ranks.
    ///
    /// A *tie* is a set of draws with the same value, and its point has the last rank of that value. A large tie also
    /// gets a point at its first rank.
    fn points(&self, space: &Space<BigInt>, trusted_depth: f64, wanted: usize) -> Vec<Point> {
        let all_draws = self.depths.len();
        let draws_per_point = 1 + self.feasible.len() / wanted;
        let mut points = Vec::new();
        let mut tally = Tally::default();
        let mut draws_passed = 0;
        let mut next_point_at = 0;
        for tie in self.feasible.chunk_by(FeasibleDraw::ties_with) {
            let first = &tie[0];
            if first.draw.depth - first.draw.depth_error > trusted_depth {
                break;
            }
            let is_large = tie.len() > draws_per_point / LARGE_TIE_DIVISOR + 1;
            let first_rank = if is_large { tally.estimate(all_draws) } else { None };
            for member in tie {
                tally.add(member.draw.ln_importance);
            }
            draws_passed += tie.len();
            let Some(last_rank) = tally.estimate(all_draws) else { continue };

            let is_last_tie = draws_passed == self.feasible.len();
            if draws_passed >= next_point_at || first_rank.is_some() || is_last_tie {
                let solution = space.arrangement(self.sequences[first.start..][..space.len()].to_vec());
                if let Some(rank) = first_rank {
                    points.push(Point { rank, solution: solution.clone() });
                }
                points.push(Point { rank: last_rank, solution });
                next_point_at = draws_passed + draws_per_point.min(1 + draws_passed / EARLY_DENSITY);
            }
        }
        points
    }
}
