//! Estimated ranks all along the order, from a ladder of tilts.
//!
//! The draws of one θ, a *rung*, tell the ranks around their own depths. The first rung is uniform. From there θ rises
//! towards each end of the order, each time by enough to move the draws about one and a half deviations on.

use super::{
    sampler::{Draw, Sampler, Side, moments},
    tally::{Estimate, Tally},
};
use crate::{
    Ranking, Result,
    order::{
        cutoff::Cutoff,
        model::space::{Arrangement, Level},
        sorting::sorted_by,
    },
};
use num_bigint::BigInt;
use std::ops::RangeInclusive;

/// The deviations between rungs.
const SPACING: f64 = 1.5;
/// The work that the rungs of one side share out, and the most that they may take.
const WORK: f64 = 2.2e8;
const MOST_WORK: u64 = 800_000_000;
const DRAWS: RangeInclusive<usize> = 400..=100_000;
/// The most levels that the draws of a rung hold.
const MOST_LEVELS: usize = 20_000_000;
/// A tilted rung is trusted up to this share of its draws. Deeper ones are few and heavy.
const TRUSTED: f64 = 0.78;

/// A drawn row, and the estimate of a rank that its value has.
pub(crate) struct Point {
    pub rank: Estimate,
    pub row: Arrangement,
}

/// Points in the order of their ranks, about `per_rung` from each rung, until they reach both ends of these `gaps` or the
/// work runs out.
pub(crate) fn ladder(
    ranking: &Ranking,
    gaps: &RangeInclusive<BigInt>,
    per_rung: usize,
    cutoff: &mut Cutoff,
) -> Result<Vec<Point>> {
    let mut points = climb(ranking, Side::First, gaps.start(), per_rung, cutoff)?.0;
    // Under constraints there is no exact total to count back from.
    if ranking.system.is_none() {
        let (far, ln_total) = climb(ranking, Side::Last, gaps.end(), per_rung, cutoff)?;
        let half = ln_total - 2f64.ln();
        points.retain(|point| point.rank.ln <= half);
        for Point { rank: later, row } in far.into_iter().rev().filter(|point| point.rank.ln < half) {
            let share = (later.ln - ln_total).exp();
            let rank = Estimate { ln: ln_total + (-share).ln_1p(), margin: later.margin * share / (1.0 - share) };
            points.extend(points.last().is_none_or(|last| last.row.gap <= row.gap).then_some(Point { rank, row }));
        }
    }
    Ok(points)
}

/// The points from one `side`, with ranks counted from there, down to the gap `goal`. Gives the logarithm of the total too.
fn climb(
    ranking: &Ranking,
    side: Side,
    goal: &BigInt,
    per_rung: usize,
    cutoff: &mut Cutoff,
) -> Result<(Vec<Point>, f64)> {
    let (mut sampler, started) = (Sampler::new(ranking, side, cutoff)?, cutoff.spent());
    let (goal, rungs) = (sampler.depth_of(goal), 1.0 + 1.3 * sampler.ln_total.sqrt());
    let (mut points, mut theta) = (Vec::<Point>::new(), 0.0);
    loop {
        let draws = ((WORK / rungs) as usize / sampler.work()).clamp(*DRAWS.start(), *DRAWS.end());
        let mut rung = Rung::new(&mut sampler, draws.min(MOST_LEVELS / ranking.model.space.len()), cutoff)?;
        let (_, variance) = moments(&rung.depths);
        rung.depths = sorted_by(rung.depths, f64::total_cmp);
        let quantile = |share: f64| rung.depths[(share * rung.depths.len() as f64) as usize];
        let found = rung.points(ranking, if theta > 0.0 { quantile(TRUSTED) } else { f64::INFINITY }, per_rung);
        let Some(last) = found.last() else { break };
        let deepest = sampler.depth_of(&last.row.gap);
        points.retain(|point| sampler.depth_of(&point.row.gap) > deepest && point.rank.ln > last.rank.ln);
        points.splice(0..0, found);
        theta += SPACING / variance.sqrt();
        let ended = quantile(1.0 - TRUSTED) <= goal || cutoff.spent() - started > MOST_WORK;
        if ended || !theta.is_finite() || !sampler.tilt(theta, cutoff)? {
            break;
        }
    }
    Ok((points, sampler.ln_total))
}

struct Rung {
    /// The depth of every draw.
    depths: Vec<f64>,
    /// The feasible draws by depth, each with where its sequence starts in `levels`.
    feasible: Vec<(Draw, usize)>,
    levels: Vec<Level>,
}

impl Rung {
    fn new(sampler: &mut Sampler, draws: usize, cutoff: &mut Cutoff) -> Result<Self> {
        let mut rung = Self { depths: Vec::new(), feasible: Vec::new(), levels: Vec::new() };
        for _ in 0..draws {
            let draw = sampler.draw(cutoff)?;
            rung.depths.push(draw.depth);
            if sampler.is_feasible(cutoff)? {
                rung.feasible.push((draw, rung.levels.len()));
                rung.levels.extend(&sampler.sequence);
            }
        }
        rung.feasible = sorted_by(rung.feasible, |a, b| a.0.depth.total_cmp(&b.0.depth));
        Ok(rung)
    }

    /// About so `many` points down to the depth `trusted`. A tie of many draws has one at each of its ends.
    fn points(&self, ranking: &Ranking, trusted: f64, many: usize) -> Vec<Point> {
        let (space, stride) = (&ranking.model.space, 1 + self.feasible.len() / many);
        let (mut points, mut tally, mut passed, mut due) = (Vec::new(), Tally::default(), 0, 0);
        for tie in self.feasible.chunk_by(|a, b| b.0.depth - a.0.depth <= 2.0 * b.0.doubt) {
            let (Draw { depth, doubt, .. }, start) = tie[0];
            if depth - doubt > trusted {
                break;
            }
            let before = tally.estimate(self.depths.len()).filter(|_| tie.len() > stride / 4 + 1);
            tie.iter().for_each(|(draw, _)| tally.add(draw.ln_weight));
            passed += tie.len();
            let Some(through) = tally.estimate(self.depths.len()) else { continue };
            if passed >= due || before.is_some() || passed == self.feasible.len() {
                let row = space.arrangement(self.levels[start..][..space.len()].to_vec());
                points.extend(before.into_iter().chain([through]).map(|rank| Point { rank, row: row.clone() }));
                // The first draws are taken more densely, as the logarithm of the rank rises quickly there.
                due = passed + stride.min(1 + passed / 4);
            }
        }
        points
    }
}
